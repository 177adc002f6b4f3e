"""The one job, for the ribbon and the command line alike: read the sheets, solve, write.

Each function leaves its changes waiting in the Book, so a fault on the way changes nothing.
"""

from dataclasses import replace

from alb_xl.balance.balance import Balance
from alb_xl.balance.check import check as check_balance
from alb_xl.balance.layouts import as_it_stands
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import SMALL_LINE
from alb_xl.base.quantities import counted, listed
from alb_xl.errors import Fault, InputError
from alb_xl.model.combinations import U_SHAPE, takes
from alb_xl.model.settings import FEWEST_MOVES, STRAIGHT, U_SHAPED
from alb_xl.model.task_checks import MOST_STATIONS
from alb_xl.model.workbook_format import TASKS
from alb_xl.solve import answer
from alb_xl.studies.confidences import at_confidences
from alb_xl.studies.frontier import frontier
from alb_xl.studies.without_setups import if_ignored
from alb_xl.workbook.formulas.layouts import LAYOUT_CELLS
from alb_xl.workbook.inputs import merging, placing, source
from alb_xl.workbook.inputs.inputs import Inputs, change_settings, read_inputs
from alb_xl.workbook.jobs import keep_edits
from alb_xl.workbook.jobs.showing import propose, show
from alb_xl.workbook.sheets import options, scenarios, trade_off
from alb_xl.workbook.state import known_balances, out_of_date, today
from alb_xl.workbook.state.saved_balance import Standing, saved_in, saved_of, standing

_SOLVE_SHARE = 0.97  # the rest is for the Options sheet
_NEIGHBOURS = 3
_GLANCE_SECONDS = 0.5
_EDITS_REPLACED = (
    "the stations that were typed for {} were replaced. To keep them, click Restore previous, and "
    "then Keep my edits or Make this today."
)
_FOR_FEWER_MOVES = (
    'For fewer, choose the question "Fewest moves", or set "Move the fewest tasks" to yes.'
)

Rows = list[list[object]]


def solve(
    inputs: Inputs,
    time_limit: float | None = None,
    start: Balance | None = None,
    around_edits: bool = False,
) -> Result:
    """Solve the line, and write the answer. Faults of the sheets are told before the wait."""
    question, costs = inputs.question, inputs.costs
    if inputs.book.dragged:  # the way back from a solve leads to the user's own moves
        inputs.book.before = inputs.book.dragged
    keeps_today = today.is_to_be_kept(inputs) and (inputs.settings.rebalances or not around_edits)
    if keeps_today:
        today.column_for(inputs)
    for header in LAYOUT_CELLS[question.layout].headers:
        placing.claim(inputs, header)
    inputs.book.refuse_protection(TASKS, "loads", "options", "working")

    clock = Clock.start(time_limit or question.time_limit, inputs.book.host.progress)
    result, edited = find(inputs, clock.share(_SOLVE_SHARE), start, around_edits)
    nearby = [] if edited else _nearby_options(result, clock)
    as_u = options_as_u(inputs, nearby, Clock.start(_GLANCE_SECONDS))
    sure = {} if edited else at_confidences(inputs.line, question, 2 * _GLANCE_SECONDS, result)
    if not edited and (ignored := if_ignored(result, Clock.start(_GLANCE_SECONDS))):
        result = replace(result, remarks=(*result.remarks, *ignored))

    if keeps_today:
        saved = saved_in(inputs.book)
        today.keep(inputs, saved and saved.cycle_time)
        result = replace(result, remarks=(today.KEPT, *result.remarks))
    elif not (around_edits or inputs.has_today) and (typed := _replaced_edits(inputs, result)):
        inputs.reading.report.warn(None, _EDITS_REPLACED.format(listed(typed, 4)))
    if inputs.has_today and not inputs.settings.rebalances and (moved := len(result.balance.moves)):
        advice = f"This balance takes {counted(moved, 'move')} from today."
        result = replace(result, remarks=(*result.remarks, f"{advice} {_FOR_FEWER_MOVES}"))
    propose(inputs, Standing.of(result))
    inputs.book.remember(kept_edits=edited)
    if not edited:
        aim = options.Wish.of(inputs.settings, result if result.type == 3 else None)
        options.write(inputs.book, nearby, result.balance, costs, aim, as_u, sure)
        out_of_date.stamp(options.SHEET, inputs, result.balance)
    return result


def _replaced_edits(inputs: Inputs, result: Result) -> list[str]:
    """Return the tasks that were placed by hand, and that a new balance has elsewhere."""
    typed = inputs.reading.station_column.numbers
    return [name for name in inputs.placed_by_hand if typed[name] != result.assignment[name]]


def find(
    inputs: Inputs, clock: Clock, start: Balance | None = None, around_edits: bool = False
) -> tuple[Result, list[str]]:
    """Return the answer, which is no worse than a known one, and the edits that it kept."""
    question = inputs.question
    if around_edits:
        sheet = standing(inputs, saved_in(inputs.book)).balance
        edited = keep_edits.edited_tasks(inputs, sheet)
        return keep_edits.solve_around(sheet, edited, question, clock), edited
    if not start or check_balance(start, question):
        with clock.paused(None):  # a slow Excel must not use up the time limit
            known = known_balances.valid_balances(inputs, inputs.line, question)
        start = answer.best_of(known, question)
    return answer.solve(inputs.line, question, clock, start), []


def use_moves(inputs: Inputs, row: int) -> None:
    """Rebalance as a row of the Trade-off sheet says. A solve may still prove it, or do better."""
    book = inputs.book
    most, cycle_time, placement = trade_off.row_at(book, row, inputs.reading.line)
    change_settings(book, {"max_moves": most})
    if inputs.settings.question == FEWEST_MOVES:  # the rows are those of Type I
        change_settings(book, {"question": 1})
    inputs = read_inputs(book)
    solve(inputs, start=as_it_stands(inputs.line, inputs.rules, cycle_time, placement))
    book.reveal("changes")


def _nearby_options(result: Result, clock: Clock) -> list[Result]:
    """Type III's whole frontier, or for the other types a glance at the neighbouring sizes."""
    question, size, seconds = result.question, result.balance.size, _GLANCE_SECONDS
    if question.type != 3:
        sizes = max(1, size - _NEIGHBOURS), min(size + _NEIGHBOURS, MOST_STATIONS)
        question = replace(question, type=3, station_range=sizes, method="best-first")
    elif len(result.line.tasks) > SMALL_LINE or question.engine == "pulp":
        seconds = question.time_limit / 4
    if not result.balance.work:
        return []
    return frontier(result.line, question, clock.share(1, at_most=seconds), result)


def options_as_u(inputs: Inputs, rows: list[Result], clock: Clock) -> list[Result]:
    """Return the same rows on a U, if that is asked for. They are never worse there."""
    if not (rows and inputs.settings.compare_u and inputs.settings.layout == STRAIGHT):
        return []
    if not takes(inputs.rules, U_SHAPE, inputs.line):
        return []
    found = []
    for done, row in enumerate(rows):
        question = replace(row.question, layout=U_SHAPED)
        found.append(
            answer.solve(row.line, question, clock.share(1 / (len(rows) - done)), row.balance)
        )
    return found


def check(inputs: Inputs) -> Standing:
    """Take the Station column as it is, and rebuild the live formulas around it."""
    inputs.reading.report.warnings[:0] = inputs.unknown_stations
    show(inputs, shown := standing(inputs, saved_in(inputs.book)))
    return shown


def adopt(inputs: Inputs) -> str:
    """Make the balance on the sheet today's floor."""
    balance = check_and_show(inputs).balance
    moved = counted(len(balance.moves), "move")
    today.adopt(inputs, balance)
    message = f"This balance is now today's floor, after {moved}. Restore previous undoes that."
    after = read_inputs(inputs.book)
    people = tuple(person and after.roster.find(person.name) for person in balance.people)
    floor = replace(balance, line=after.line, origins=(), people=people)
    show(after, Standing(floor, "Today's floor: this balance is valid, and nothing is to move."))
    return message


def update(inputs: Inputs, newer: source.Source) -> merging.Changes:
    """Merge a newer table into the line, and check the stations against it."""
    after, changes = source.update(inputs, newer)
    after.reading.report.warnings[:0] = map(Fault, changes.lines())
    check(after)
    return changes


def check_and_show(inputs: Inputs, valid: bool = True) -> Standing:
    """Check and rewrite the balance on the sheet, so that a report made from it agrees with it."""
    shown = standing(inputs, saved_in(inputs.book))
    if valid and not shown.balance.assignment:
        raise InputError("There is no balance yet. Solve the line first.")
    if valid and shown.faults:
        way_out = "The balance has faults. Correct them, or solve the line again."
        raise InputError(way_out, *shown.faults)
    inputs.reading.report.warnings[:0] = inputs.unknown_stations
    show(inputs, shown)
    return shown


def keep(inputs: Inputs, name: str) -> Rows:
    """Keep the balance on the sheet as a scenario, and return the comparison of all."""
    shown = check_and_show(inputs)
    scenarios.keep(inputs.book, name.strip(), shown.balance, saved_of(inputs, shown))
    inputs.book.reveal("scenarios")
    return scenarios.comparison(inputs.book)
