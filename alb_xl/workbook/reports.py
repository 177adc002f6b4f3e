"""The jobs that fill one sheet about the balance as it stands, and return a table to print."""

from collections.abc import Callable
from dataclasses import replace

from alb_xl import planning
from alb_xl.errors import Fault, InputError
from alb_xl.settings import Changes
from alb_xl.solve import answer
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.frontier import frontier
from alb_xl.solve.hand_methods import hand_methods
from alb_xl.solve.trade_off import trade_off as find_trade_off
from alb_xl.workbook import question_of_settings
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import Inputs
from alb_xl.workbook.job import Rows, current, options_as_u
from alb_xl.workbook.saved_balance import OPTIMAL
from alb_xl.workbook.sheets import (
    diagram,
    methods,
    options,
    periods,
    plan_view,
    stations,
    trade_off,
)


def _options(inputs: Inputs) -> Rows:
    """The whole frontier, with all of the time limit."""
    book, settings, costs = inputs.book, inputs.settings, inputs.costs
    balance = current(inputs, valid=False).balance
    if settings.question != 3:
        unlimited: Changes = dict.fromkeys(("min_cycle", "max_cycle", "max_stations"))
        settings = replace(settings, question=3, min_stations=1, method="best-first", **unlimited)
    question = question_of_settings.question_of(settings, book.cell)
    clock = Clock.start(question.time_limit, book.host.progress)
    share = clock.share(1 / 2 if settings.compare_u else 1)
    rows = frontier(inputs.line, question, share, around=balance.size)
    if not rows:
        answer.solve(inputs.line, question, Clock.start(question.time_limit))  # to raise the cause
    as_u = options_as_u(inputs, rows, clock)
    options.write(book, rows, balance, costs, None, as_u)
    book.reveal("options")
    return options.table(rows, costs, as_u)


def _plan(inputs: Inputs) -> Rows:
    book = inputs.book
    if not (by_row := periods.read(book, inputs.settings.hours)):
        message = "the plan has no periods. Enter each period and its demand here, and try again."
        raise InputError(
            Fault(message, book.block_cell("periods", book.area("periods").top + 1, 0))
        )
    current(inputs, valid=False)
    question = question_of_settings.plan_question(inputs.settings, book.cell)
    clock = Clock.start(question.time_limit, book.host.progress)
    results = list(planning.plan(inputs.reading.line, list(by_row.values()), question, clock))
    periods.write(book, inputs.line, by_row, results, question.counts)
    book.reveal("plan")
    return periods.table(list(by_row.values()), results, question.counts)


def _moves(inputs: Inputs) -> Rows:
    book, question = inputs.book, inputs.question
    current(inputs, valid=False)
    results = find_trade_off(
        inputs.reading.line, question, Clock.start(question.time_limit, book.host.progress)
    )
    _need_sheet(book, "trade_off", "Trade-off")
    trade_off.write(book, results)
    book.reveal("trade_off")
    return [*trade_off.table(results), [], *trade_off.move_lists(results)]


def _need_sheet(book: Book, key: str, sheet: str) -> None:
    """A workbook of an earlier format gets a newer sheet when it is first asked for."""
    if not book.has(key):
        from alb_xl.workbook.template import build_template

        book.add_sheets(build_template(book.host.sheet_names(), only=[sheet]))


def _stations(inputs: Inputs) -> Rows:
    stations.write(inputs.book, current(inputs).balance, inputs.settings.page_per_station)
    inputs.book.reveal("station_sheets")
    return []


def _methods(inputs: Inputs) -> Rows:
    balance, *_, status = current(inputs)
    same_cycle = inputs.settings.question == 1
    worked = hand_methods(balance, inputs.rules, same_cycle)
    inputs.book.reveal("methods")
    optimal = status == OPTIMAL
    return methods.write(inputs.book, balance, optimal, worked, same_cycle, inputs.rules.counts)


def _diagram(inputs: Inputs) -> Rows:
    diagram.write(inputs.book, current(inputs, valid=False).balance)
    inputs.book.reveal("diagram")
    return []


def _layout(inputs: Inputs) -> Rows:
    balance = current(inputs).balance
    _need_sheet(inputs.book, "plan_view", "Plan view")
    plan_view.write(inputs.book, balance)
    inputs.book.reveal("plan_view")
    return []


REPORTS: dict[str, Callable[[Inputs], Rows]] = {
    "options": _options,
    "moves": _moves,
    "plan": _plan,
    "stations": _stations,
    "methods": _methods,
    "diagram": _diagram,
    "layout": _layout,
}
