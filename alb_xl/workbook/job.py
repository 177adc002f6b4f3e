"""The one job, for the ribbon and the command line alike: read the sheets, solve, write.

Each function leaves its changes waiting in the Book, so a fault on the way changes nothing.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from alb_xl import planning
from alb_xl.balance import Balance, as_it_stands
from alb_xl.errors import AlbError, Fault, InputError
from alb_xl.line import MOST_STATIONS, Line, stations_of, with_stations
from alb_xl.question import Question
from alb_xl.result import Result
from alb_xl.solve import answer
from alb_xl.solve.compiler import SMALL_LINE
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.frontier import frontier
from alb_xl.solve.hand_methods import TIE_BREAK, hand_methods
from alb_xl.workbook import question_of_settings
from alb_xl.workbook.book import Book
from alb_xl.workbook.format import HEADERS, TASKS
from alb_xl.workbook.formulas import summary
from alb_xl.workbook.host import Picture
from alb_xl.workbook.inputs import Inputs, change_settings, read_inputs, read_periods
from alb_xl.workbook.saved_balance import SavedBalance, saved_of, standing
from alb_xl.workbook.sheets import reports, scenarios

_SOLVE_SHARE = 0.97
_NEIGHBOURS = 3
_GLANCE_SECONDS = 0.5

Rows = list[list[object]]


def solve(inputs: Inputs, time_limit: float | None = None) -> Result:
    question = inputs.question
    inputs.book.refuse_protection(TASKS, "loads", "options", "working")
    _costs(inputs)  # so that a fault in them is told before the wait, and not after it
    clock = Clock.start(time_limit or question.time_limit, inputs.book.host.progress)
    result = find(inputs.line, question, clock)
    present(inputs, result, clock)
    return result


def find(line: Line, question: Question, clock: Clock) -> Result:
    """Leaves a little of the time for the Options sheet."""
    return answer.solve(line, question, clock.share(_SOLVE_SHARE))


def present(inputs: Inputs, result: Result, clock: Clock) -> None:
    book, balance, saved = inputs.book, result.balance, _saved(inputs.book)
    before = as_it_stands(
        inputs.line,
        inputs.rules,
        saved and Fraction(saved.cycle_time),
    )
    if before.assignment != balance.assignment:
        scenarios.keep_as_previous(book, scenarios.Kept(saved, dict(before.assignment)))
    if result.question.rebalances or book.in_use("changes"):
        reports.write_moves(book, before, balance)
        book.reveal("changes", activate=False)
    _show(inputs, balance, result.message)
    _say(book, [*inputs.reading.report.warnings, *map(Fault, result.notes)])
    options = _nearby_options(result, clock)
    reports.write_options(
        book, options, balance, _costs(inputs), result if result.type == 3 else None
    )


def _nearby_options(result: Result, clock: Clock) -> list[Result]:
    """Type III's whole frontier, or for the other types a glance at the neighbouring sizes."""
    question, size, seconds = result.question, result.operators, _GLANCE_SECONDS
    if question.type != 3:
        sizes = max(1, size - _NEIGHBOURS), min(size + _NEIGHBOURS, MOST_STATIONS)
        question = replace(question, type=3, station_range=sizes, method="best-first")
    elif len(result.line.tasks) > SMALL_LINE or question.engine == "pulp":
        seconds = question.time_limit / 4
    if not result.balance.work:
        return []
    return frontier(result.line, question, clock.share(1, at_most=seconds), result)


def _costs(inputs: Inputs) -> planning.Costs | None:
    return question_of_settings.costs_of(inputs.values, inputs.book.cell("hours"))


def _saved(book: Book) -> SavedBalance | None:
    return SavedBalance.load(book.value("record"))


def _show(inputs: Inputs, balance: Balance, message: str) -> None:
    """Show a balance, and bring each sheet that was made from the last one up to date."""
    book, old = inputs.book, _saved(inputs.book)
    summary.show(inputs, balance, message)
    saved = saved_of(inputs, balance, message)
    book.put("read", inputs.reading.summary)
    book.put("record", saved.dump())
    if old and old.digest == saved.digest:
        return
    if book.in_use("station_sheets"):
        reports.write_stations(book, balance)
    for key in ("options", "plan", "diagram", "methods"):
        if book.in_use(key):
            book.put(f"{key}_caption", reports.STALE)


def _say(book: Book, faults: list[Fault] | tuple[Fault, ...]) -> None:
    more = f" ({len(faults) - 2} more)" if len(faults) > 2 else ""
    book.put("message", " ".join(map(str, faults[:2])) + more)


def tell(book: Book, error: AlbError) -> None:
    """Put an error on the Line sheet, and leave all else as it is."""
    _say(book, error.faults)


def check(inputs: Inputs) -> tuple[str, list[Fault]]:
    """Take the Station column as it is, and rebuild the live formulas around it."""
    balance, message, faults = standing(inputs, _saved(inputs.book))
    _show(inputs, balance, message)
    _say(inputs.book, [*faults, *inputs.reading.report.warnings])
    return message, faults


def restore(book: Book, kept: scenarios.Kept) -> str:
    """Bring back stations and their settings. What they replace becomes the previous balance."""
    replaced = _saved(book)
    change_settings(book, kept.saved.settings if kept.saved else {})
    inputs = read_inputs(book)
    today = stations_of(inputs.line)
    scenarios.keep_as_previous(book, scenarios.Kept(replaced, today))
    inputs.reading.line = with_stations(inputs.line, kept.assignment)
    balance, message, faults = standing(inputs, kept.saved)
    _show(inputs, balance, message)
    _say(book, faults)
    if book.in_use("changes"):
        book.put("moves_caption", reports.STALE)
    return message


def _current(inputs: Inputs, valid: bool = True) -> tuple[Balance, str]:
    """The balance on the sheet, for a report. The sheet is checked anew, so that the two agree."""
    balance, message, faults = standing(inputs, _saved(inputs.book))
    if valid and not balance.assignment:
        raise InputError("There is no balance yet. Solve the line first.")
    if valid and faults:
        raise InputError("The balance has faults. Correct them, or solve the line again.", *faults)
    _show(inputs, balance, message)
    return balance, message


def keep(inputs: Inputs, name: str) -> Rows:
    balance, message = _current(inputs)
    scenarios.keep(inputs.book, name.strip(), balance, saved_of(inputs, balance, message))
    inputs.book.reveal("scenarios")
    return scenarios.comparison(inputs.book)


def options(inputs: Inputs) -> Rows:
    """The whole frontier, with all of the time limit."""
    book, values = inputs.book, inputs.values
    balance, _ = _current(inputs, valid=False)
    if values["question"] != 3:
        unlimited = dict.fromkeys(("min_cycle", "max_cycle", "max_stations"))
        values = values | unlimited | {"question": 3, "min_stations": 1, "method": "best-first"}
    question, costs = (
        question_of_settings.question_of(values, book.cell),
        _costs(inputs),
    )
    clock = Clock.start(question.time_limit, book.host.progress)
    rows = frontier(inputs.line, question, clock, around=balance.operators)
    if not rows:
        answer.solve(inputs.line, question, Clock.start(question.time_limit))  # to raise the cause
    reports.write_options(book, rows, balance, costs, None)
    book.reveal("options")
    return reports.options_table(rows, costs)


def plan(inputs: Inputs) -> Rows:
    book = inputs.book
    periods = read_periods(book, inputs.values["hours"])
    if not periods:
        message = "the plan has no periods. Enter each period and its demand here, and try again."
        raise InputError(
            Fault(message, book.cell("periods")._replace(row=book.cell("periods").row + 1))
        )
    _current(inputs, valid=False)
    question = question_of_settings.plan_question(inputs.values, book.cell)
    clock = Clock.start(question.time_limit, book.host.progress)
    results = list(planning.plan(inputs.line, list(periods.values()), question, clock))
    reports.write_plan(book, periods, results)
    book.reveal("plan")
    return reports.plan_table(list(periods.values()), results)


def station_sheets(inputs: Inputs) -> Rows:
    reports.write_stations(inputs.book, _current(inputs)[0])
    inputs.book.reveal("station_sheets")
    return []


def methods(inputs: Inputs) -> Rows:
    balance, message = _current(inputs)
    label = (
        "This balance (optimal)" if message.startswith("Optimal") else "This balance (not proven)"
    )
    same_cycle = inputs.values["question"] == 1
    found = hand_methods(balance, inputs.rules, same_cycle)
    rows = [*reports.method_rows(balance, label, found), *reports.method_work(found)]
    inputs.book.put_block("methods", rows)
    basis = "at the same cycle time" if same_cycle else "on the same number of stations"
    reports.caption(
        inputs.book,
        "methods",
        f"The textbook rules {basis}. {TIE_BREAK} Times are in {balance.line.unit}.",
    )
    inputs.book.reveal("methods")
    return [list(HEADERS["methods"]), *rows, [], [TIE_BREAK]]


def diagram(inputs: Inputs) -> Rows:
    from alb_xl.pictures.precedence import precedence_figure
    from alb_xl.pictures.style import as_png

    balance, _ = _current(inputs, valid=False)
    picture = Picture(*as_png(precedence_figure(balance.line, balance.assignment)))
    inputs.book.place_picture("diagram", picture)
    area = inputs.book.area("diagram")
    inputs.book.resize("diagram", area._replace(bottom=area.top + 1))  # marks the sheet as in use
    reports.caption(
        inputs.book,
        "diagram",
        f"Each box has a task, its time ({balance.line.unit}) and its station. Implied "
        "arrows are left out.",
    )
    inputs.book.reveal("diagram")
    return []


# Each fills a sheet of its own, and returns the table that is worth printing.
REPORTS: dict[str, Callable[[Inputs], Rows]] = {
    "options": options,
    "plan": plan,
    "stations": station_sheets,
    "methods": methods,
    "diagram": diagram,
}
