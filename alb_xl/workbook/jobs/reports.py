"""The jobs that fill one sheet about the balance as it stands, and return a table to print."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from alb_xl.balance.balance import Balance
from alb_xl.balance.check import check
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import even_without_numba
from alb_xl.errors import Fault, InputError
from alb_xl.model.operators import as_team
from alb_xl.model.settings import Changes
from alb_xl.solve import answer
from alb_xl.studies import planning
from alb_xl.studies.confidences import at_confidences
from alb_xl.studies.frontier import frontier
from alb_xl.studies.hand_methods import hand_methods
from alb_xl.studies.manning.plan import Limits, Manning
from alb_xl.studies.simulation.improving import bottleneck, more_places
from alb_xl.studies.simulation.running import Shift, Simulator, places_between
from alb_xl.studies.trade_off import trade_off as find_trade_off
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import question_of_settings
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs.job import Rows, current, options_as_u
from alb_xl.workbook.sheets import (
    diagram,
    manning,
    methods,
    options,
    periods,
    plan_view,
    simulation,
    stations,
    team,
    trade_off,
)
from alb_xl.workbook.state import known_balances, out_of_date
from alb_xl.workbook.state.derived import DerivedSheet
from alb_xl.workbook.state.saved_balance import OPTIMAL

# The chance of meeting a demand is counted over at least so many shifts, if it is not too large.
_SHIFTS, _MOST_DEMAND = 50, 100_000


def _made(sheet: DerivedSheet, inputs: Inputs, balance: Balance) -> None:
    """Turn to a sheet that has just been written, and remember what it was made from."""
    out_of_date.stamp(sheet, inputs, balance)
    inputs.book.reveal(sheet.key)


def _options(inputs: Inputs) -> Rows:
    """The whole frontier, with all of the time limit."""
    book, settings, costs = inputs.book, inputs.settings, inputs.costs
    balance = current(inputs, valid=False).balance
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
    aim = options.Aim.of(inputs.settings)
    options.write(book, rows, balance, costs, aim, as_u, sure)
    _made(options.SHEET, inputs, balance)
    return options.table(rows, costs, aim, as_u) + [[], *options.confidence_table(sure)] * bool(
        sure
    )


def _plan(inputs: Inputs) -> Rows:
    book = inputs.book
    if not (by_row := periods.read(book, inputs.settings.hours)):
        message = "the plan has no periods. Enter each period and its demand here, and try again."
        raise InputError(
            Fault(message, book.block_cell("periods", book.area("periods").top + 1, 0))
        )
    periods.clear(book)
    balance = current(inputs, valid=False).balance
    question = question_of_settings.plan_question(inputs.settings, book.cell, inputs.roster.present)
    clock = Clock.start(question.time_limit, book.host.progress)
    results = list(planning.plan(inputs.reading.line, list(by_row.values()), question, clock))
    periods.write(book, inputs.line, by_row, results, question.counts)
    _made(periods.SHEET, inputs, balance)
    return periods.table(list(by_row.values()), results, question.counts)


def _moves(inputs: Inputs) -> Rows:
    book, question, line = inputs.book, inputs.question, inputs.reading.line
    known = known_balances.valid_balances(inputs, line, question)
    balance = current(inputs, valid=False).balance
    clock = Clock.start(question.time_limit, book.host.progress)
    rows = trade_off.each_plan_once(find_trade_off(line, question, clock, known))
    _need_sheet(book, "trade_off", "Trade-off")
    trade_off.write(book, rows)
    _made(trade_off.SHEET, inputs, balance)
    return [*trade_off.table(rows), [], *trade_off.move_lists(rows)]


def _need_sheet(book: Book, key: str, sheet: str) -> None:
    from alb_xl.workbook.template import need_sheet

    need_sheet(book, key, sheet)


def _stations(inputs: Inputs) -> Rows:
    balance = current(inputs).balance
    stations.write(inputs.book, balance, inputs.settings.page_per_station)
    _made(stations.SHEET, inputs, balance)
    return []


def _methods(inputs: Inputs) -> Rows:
    balance, *_, status = current(inputs)
    same_cycle, optimal = inputs.settings.question == 1, status == OPTIMAL
    worked = hand_methods(balance, inputs.rules, same_cycle)
    rows = methods.write(inputs.book, balance, optimal, worked, same_cycle, inputs.rules.counts)
    _made(methods.SHEET, inputs, balance)
    return rows


def _diagram(inputs: Inputs) -> Rows:
    balance = current(inputs, valid=False).balance
    diagram.write(inputs.book, balance)
    _made(diagram.SHEET, inputs, balance)
    return []


def _layout(inputs: Inputs) -> Rows:
    balance = current(inputs).balance
    _need_sheet(inputs.book, "plan_view", "Plan view")
    plan_view.write(inputs.book, balance)
    _made(plan_view.SHEET, inputs, balance)
    return []


def _team(inputs: Inputs) -> Rows:
    _need_sheet(inputs.book, "team", "Team")
    return [[team.make_empty(inputs.book, inputs.line)]]


def manning_of(inputs: Inputs) -> Manning:
    from alb_xl.studies.manning.planner import plan

    own, people = inputs.settings, inputs.roster.present
    output = own.output_per_hour
    if not (output or own.operators or people) and own.demand and own.hours:
        output = own.demand / own.hours
    if not (output or own.operators or people):
        message = (
            'manning needs people or an output. Fill in "Operators to man" (--operators), "Output '
            'to reach" (--output-per-hour) or the Team sheet (--team).'
        )
        raise InputError(Fault(message, inputs.book.cell("operators")))
    clock = Clock.start(own.time_limit, inputs.book.host.progress)
    present = None if people is None else as_team(people)
    return plan(inputs.line, present, own.operators, output, Limits.of(own), clock)


def _manning(inputs: Inputs) -> Rows:
    found = manning_of(inputs)
    try:
        shown = current(inputs, valid=False)
    except InputError:  # crews and layouts that take no team do not concern a manning
        without_team = replace(inputs, settings=replace(inputs.settings, use_team=False))
        shown = current(without_team, valid=False)
    _need_sheet(inputs.book, "manning", "Manning")
    rows = manning.write(inputs.book, found)
    _made(manning.SHEET, inputs, shown.balance)
    return rows


@even_without_numba
def simulate(inputs: Inputs, given: int | Sequence[int] | None = None) -> Rows:
    """An overload is no fault here: the simulation shows what it costs."""
    book, own = inputs.book, inputs.settings
    balance = current(inputs, valid=False).balance
    ample = replace(balance, cycle_time=balance.least_cycle_time + 1)
    if not balance.assignment:
        raise InputError("There is no balance yet. Solve the line first.")
    simulator = Simulator(balance, book.host.progress)
    if faults := check(ample, replace(inputs.rules, model_cap=None)):
        raise InputError("The balance has faults. Correct them, or solve the line again.", *faults)
    _need_sheet(book, "simulation", "Simulation")
    places = simulation.buffers(book, balance)
    places = places if given is None else places_between(balance, given)
    is_a_shift = own.demand and own.hours and own.demand <= _MOST_DEMAND
    shift = Shift(math.ceil(own.demand or 0), own.hours or 0) if is_a_shift else None
    units = max(own.units, _SHIFTS * shift.demand if shift else 0)
    now = simulator.run(places, units, own.seed, shift)
    slowest = bottleneck(simulator, places, now, own.seed)
    gains = more_places(simulator, places, now, units, own.seed)
    best_gains = list(islice(gains, simulation.MOST_GAINS))
    rows = simulation.write(book, balance, places, now, slowest, best_gains, shift)
    _made(simulation.SHEET, inputs, balance)
    return rows


REPORTS: dict[str, Callable[[Inputs], Rows]] = {
    "options": _options,
    "moves": _moves,
    "plan": _plan,
    "stations": _stations,
    "methods": _methods,
    "diagram": _diagram,
    "layout": _layout,
    "team": _team,
    "manning": _manning,
    "simulation": simulate,
}
