"""The jobs that set other balances beside the one on the sheet."""

from contextlib import suppress
from dataclasses import replace

from alb_xl.base.clock import Clock
from alb_xl.errors import Fault, InputError
from alb_xl.model.settings import FEWEST_MOVES, Changes
from alb_xl.solve import answer
from alb_xl.studies import planning
from alb_xl.studies.confidences import at_confidences
from alb_xl.studies.frontier import frontier
from alb_xl.studies.hand_methods import hand_methods
from alb_xl.studies.trade_off import trade_off as find_trade_off
from alb_xl.workbook.inputs import question_of_settings
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs.job import Rows, check_and_show, options_as_u
from alb_xl.workbook.jobs.showing import turn_to
from alb_xl.workbook.sheets import (
    methods,
    options,
    periods,
    trade_off,
)
from alb_xl.workbook.state import known_balances
from alb_xl.workbook.state.saved_balance import OPTIMAL
from alb_xl.workbook.state.upgrade import need_sheet


def compare_options(inputs: Inputs) -> Rows:
    """Find the whole frontier, with all of the time limit."""
    book, settings, costs = inputs.book, inputs.settings, inputs.costs
    balance = check_and_show(inputs, valid=False).balance
    if settings.question != 3:
        unlimited: Changes = dict.fromkeys(("min_cycle", "max_cycle", "max_stations"))
        settings = replace(settings, question=3, min_stations=1, method="best-first", **unlimited)
    question = question_of_settings.question_of(settings, book.cell, inputs.roster.present)
    clock = Clock.start(question.time_limit, book.host.progress)
    share = clock.share(1 / 2 if settings.compare_u else 1)
    rows = frontier(inputs.line, question, share, around=balance.size)
    if not rows:
        answer.solve(inputs.line, question, Clock.start(question.time_limit))  # to raise the cause
    as_u = options_as_u(inputs, rows, clock)
    sure = {}
    with suppress(InputError):  # the question may not be complete yet
        sure = at_confidences(inputs.line, inputs.question, question.time_limit / 2)
    aim = options.Wish.of(inputs.settings)
    options.write(book, rows, balance, costs, aim, as_u, sure)
    turn_to(options.SHEET, inputs, balance)
    table = options.table(rows, costs, aim, as_u)
    if sure:
        table += [[], *options.confidence_table(sure)]
    return table


def plan_periods(inputs: Inputs) -> Rows:
    """Rebalance for each period on the Plan sheet."""
    book = inputs.book
    if not (by_row := periods.read(book, inputs.settings.hours)):
        message = "the plan has no periods. Enter each period and its demand here, and try again."
        raise InputError(
            Fault(message, book.block_cell("periods", book.area("periods").top + 1, 0))
        )
    periods.clear(book)
    balance = check_and_show(inputs, valid=False).balance
    question = question_of_settings.plan_question(inputs.settings, book.cell, inputs.roster.present)
    clock = Clock.start(question.time_limit, book.host.progress)
    results = list(planning.plan(inputs.reading.line, list(by_row.values()), question, clock))
    periods.write(book, inputs.line, by_row, results, question.counts)
    turn_to(periods.SHEET, inputs, balance)
    return periods.table(list(by_row.values()), results, question.counts)


def compare_moves(inputs: Inputs) -> Rows:
    """Find what each further move from today's stations would gain."""
    book, question, line = inputs.book, inputs.question, inputs.reading.line
    known = known_balances.valid_balances(inputs, line, question)
    balance = check_and_show(inputs, valid=False).balance
    clock = Clock.start(question.time_limit, book.host.progress)
    rows = trade_off.each_plan_once(find_trade_off(line, question, clock, known))
    need_sheet(book, "trade_off", "Trade-off")
    trade_off.write(book, rows)
    turn_to(trade_off.SHEET, inputs, balance)
    return [*trade_off.table(rows), [], *trade_off.move_lists(rows)]


def compare_hand_methods(inputs: Inputs) -> Rows:
    """Set the textbook rules beside the balance."""
    balance, *_, status = check_and_show(inputs)
    same_cycle = inputs.settings.gives_the_cycle
    optimal = status == OPTIMAL and inputs.settings.question != FEWEST_MOVES
    worked = hand_methods(balance, inputs.rules, same_cycle)
    rows = methods.write(inputs.book, balance, optimal, worked, same_cycle, inputs.rules.counts)
    turn_to(methods.SHEET, inputs, balance)
    return rows
