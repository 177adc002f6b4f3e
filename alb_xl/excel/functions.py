"""The worksheet functions. addin/Functions.bas calls these by name, through xlwings."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeVar

import xlwings as xw

from alb_xl.balance.chances import on_time
from alb_xl.balance.check import check
from alb_xl.balance.layouts import Placement, as_it_stands
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.base.quantities import exact, plain, show_down, show_up
from alb_xl.errors import AlbError, InputError
from alb_xl.excel.arguments import AsBlock, Block, read, team_in
from alb_xl.excel.log import log_failure
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules import COLUMNS, refuse_faults
from alb_xl.model.settings import FEWEST_MOVES
from alb_xl.model.workbook_format import OPERATOR, PLACED_ON, STARTS_AT
from alb_xl.reading.choices import without_flags
from alb_xl.reading.reader import Reading
from alb_xl.reading.stations import stations_from
from alb_xl.solve.answer import solve
from alb_xl.studies import planning
from alb_xl.studies.frontier import frontier
from alb_xl.workbook.host import Rows
from alb_xl.workbook.inputs import question_of_settings
from alb_xl.workbook.inputs.inputs import station_cell
from alb_xl.workbook.inputs.placing import placing_of
from alb_xl.workbook.sheets import options as options_sheet
from alb_xl.workbook.sheets import periods as plan_sheet

Answer = TypeVar("Answer")
_LONGEST_TEXT = 255

_BLOCKS = ("tasks", "assignment", "periods", "settings")
_QUESTION = ("cycle_time", "stations", "min_cycle", "max_cycle", "min_stations", "max_stations")
_SUMMARY = {
    "status": "Status",
    "bound": "Bound",
    "stations": "Stations",
    "operators": "Operators",
    "cycle_time": "Cycle time",
    "bottleneck": "Bottleneck",
    "idle_time": "Idle time",
    "efficiency": "Efficiency",
    "balance_delay": "Balance delay",
    "smoothness_index": "Smoothness index",
    "theoretical_minimum": "Theoretical minimum",
    "output_per_hour": "Output per hour",
    "spread": "Spread",
    "message": "Message",
}


def _short(answer: object) -> object:
    """Cut each text to what an array may hold. One that is longer makes all of it #VALUE!."""
    if isinstance(answer, list):
        return list(map(_short, answer))
    if isinstance(answer, str) and len(units := answer.encode("utf-16-le")) > 2 * _LONGEST_TEXT:
        return units[: 2 * (_LONGEST_TEXT - 1)].decode("utf-16-le", "ignore") + "…"
    return answer


def _in_a_cell(*names: str) -> Callable[[Callable[..., object]], Any]:
    """Make a worksheet function whose arguments after the tasks have these names.

    xlwings reads the arguments of the function that it is given, so that one takes them all as
    blocks. A fault becomes a short text in the cell.
    """

    def decorate(function: Callable[..., object]) -> Any:
        # xlwings would take a type hint here for the name of a converter.
        def call(*arguments):  # type: ignore[no-untyped-def]
            try:
                tasks, *rest = arguments
                given = {
                    n: v if v is None or n in _BLOCKS else v.single(n)
                    for n, v in zip(names, rest, strict=False)
                }
                return _short(function(tasks, **given))
            except AlbError as error:
                more = f" ({len(error.faults) - 1} more)" if len(error.faults) > 1 else ""
                return f"ALB: {without_flags(error).faults[0]}"[:240] + more
            except Exception:
                return f"ALB: {log_failure()}"[:255]

        call.__name__ = function.__name__
        return xw.func(xw.arg("arguments", AsBlock)(call))

    return decorate


@lru_cache(maxsize=128)
def _outcome(work: Callable[..., object], line: Line, question: Question, *more: object) -> object:
    try:
        return work(line, *more, question, Clock.start(question.time_limit))
    except AlbError as error:
        return error.with_traceback(None)


def _shared(work: Callable[..., Answer], line: Line, question: Question, *more: object) -> Answer:
    """Cells that ask the same question share one solve, even one that ends without a balance."""
    outcome = _outcome(work, line, question, *more)
    if isinstance(outcome, AlbError):
        raise type(outcome)(*outcome.faults)
    return outcome  # type: ignore[return-value]


def _solved(
    tasks: Block, number: int | None, settings: Block | None = None, **given: object
) -> tuple[Reading, Result]:
    reading, values = read(tasks, settings, **given)
    if values.question == FEWEST_MOVES:
        number = number or FEWEST_MOVES
    number = number or question_of_settings.asked(
        {key: getattr(values, key) for key in (*_QUESTION, "demand", "fewest_moves")}
    ).get("question")
    if number is None:
        raise InputError("Give a cycle time, a number of stations, or limits on them.")
    team = team_in(settings, reading.line)
    question = question_of_settings.question_of(replace(values, question=number), team=team)
    return reading, _shared(solve, reading.line, question)


def _proven(result: Result, value: float, least: float) -> float | str:
    """An unproven number is text, so that no formula takes it for a proven one."""
    return (
        value
        if result.status == "optimal"
        else f"{show_up(value)} (not proven: {show_down(least)} or more)"
    )


@_in_a_cell("cycle_time", "time_limit", "settings")
def alb_stations(tasks: Block, **given: Any) -> float | str:
    """Return the fewest stations at a cycle time."""
    _, result = _solved(tasks, 1, **given)
    return _proven(result, result.balance.size, result.bound)


@_in_a_cell("stations", "time_limit", "settings")
def alb_cycle_time(tasks: Block, **given: Any) -> float | str:
    """Return the shortest cycle time on a number of stations."""
    _, result = _solved(tasks, 2, **given)
    return _proven(result, result.cycle_time, result.bound)


@_in_a_cell(*_QUESTION[2:], "time_limit", "settings")
def alb_idle_time(tasks: Block, **given: Any) -> float | str:
    """Return the least idle time within limits on both."""
    _, result = _solved(tasks, 3, **given)
    return _proven(result, result.idle_time, max(0, result.bound - float(result.balance.work)))


@_in_a_cell("cycle_time", "stations", "time_limit", "settings")
def alb_moves(tasks: Block, **given: Any) -> float | str:
    """Return the fewest moves from today's stations that meet a cycle time, or their least cost."""
    _, result = _solved(tasks, FEWEST_MOVES, **given)
    return _proven(result, plain(result.objective), result.bound)


def _by_row(reading: Reading) -> dict[int, str]:
    if reading.table and reading.table.grid.transposed:
        raise InputError("This function needs one task per row. Turn the table with TRANSPOSE.")
    return dict(zip(reading.rows, (task.id for task in reading.line.tasks), strict=True))


@_in_a_cell(*_QUESTION, "time_limit", "settings")
def alb_balance(tasks: Block, **given: Any) -> Rows:
    """Return each task's station, row for row."""
    reading, result = _solved(tasks, None, **given)
    balance = result.balance
    station = "Station" if result.status == "optimal" else "Station (not proven)"
    starts = {name: plain(start) for name, start in balance.starts.items()}
    every: dict[str, Mapping[str, object]] = {
        station: {name: station_cell(balance.names, at) for name, at in balance.assignment.items()},
        OPERATOR: {t.id: who.name for t in balance.line.tasks if (who := balance.person_of(t))},
        PLACED_ON: balance.sides,
        STARTS_AT: starts,
    }
    columns = {header: column for header, column in every.items() if column}
    cells = {row: [c[name] for c in columns.values()] for row, name in _by_row(reading).items()}
    if reading.table and reading.table.headers:
        cells[reading.table.top] = [*columns]
    return [cells.get(row, [""] * len(columns)) for row in tasks.row_numbers]


@_in_a_cell(*_QUESTION, "time_limit", "settings")
def alb_summary(tasks: Block, **given: Any) -> Rows:
    """Return the status, the figures and the notes, each with its label."""
    reading, result = _solved(tasks, None, **given)
    figures = result.to_dict()
    rows = [[label, figures[key]] for key, label in _SUMMARY.items()]
    rows += [["Moves", len(figures["moves"])]] if "moves" in figures else []
    rows += [
        [f"Highest load of {m}", max(loads)] for m, loads in figures.get("model_loads", {}).items()
    ]
    rows += (
        [["Machines", figures["machines"]]] if COLUMNS["machine"].is_in_use(result.question) else []
    )
    rows += [[f"Highest {n}", max(sums)] for n, sums in figures.get("station_amounts", {}).items()]
    rows += [
        ["Lowest chance of being on time", min(each)] for each in [on_time(result.balance)] if each
    ]
    rows.append(["Read", reading.summary])
    rows += [["Warning", str(warning)] for warning in reading.report.warnings[:5]]
    return rows + [["Note", note] for note in result.notes]


def _cells(rows: Rows) -> Rows:
    return [["" if value is None else value for value in row] for row in rows]


@_in_a_cell("min_stations", "max_stations", "time_limit", "settings")
def alb_frontier(tasks: Block, settings: Block | None = None, **given: Any) -> Rows:
    """Return the shortest cycle time for each number of stations."""
    reading, values = read(tasks, settings, **given)
    question = question_of_settings.question_of(
        replace(values, question=3, min_stations=values.min_stations or 1),
        team=team_in(settings, reading.line),
    )
    options = _shared(frontier, reading.line, question)
    if not options:
        raise InputError("No balance was found within these limits. Widen them.")
    costs, aim = question_of_settings.costs_of(values), options_sheet.Wish(least_idle_time=True)
    return _cells(options_sheet.table(options, costs, aim, as_u=()))


@_in_a_cell("assignment", "cycle_time", "settings")
def alb_check(tasks: Block, assignment: Block, settings: Block | None = None, **given: Any) -> Rows:
    """Return "OK", or what is wrong with a balance made by hand."""
    reading, values = read(tasks, settings, **given)
    rows, names = tasks.row_numbers, _by_row(reading)
    # The stations may be given with the tasks' header row or without it.
    skipped = len(rows) - len(assignment.rows)
    if skipped not in (0, min(names) - rows[0]):
        raise InputError("The stations need one row for each row of the tasks.")
    given_rows = zip(rows[skipped:], assignment.rows, strict=True)
    typed = {names[row]: [*cells, "", ""] for row, cells in given_rows if row in names}
    line = reading.line
    stations = stations_from({name: cells[0] for name, cells in typed.items()}, line.station_names)
    placing = placing_of(*({name: cells[n] for name, cells in typed.items()} for n in (1, 2)))
    cycle_time, rules = (
        values.asked_cycle_time,
        question_of_settings.rules_of(values, team=team_in(settings, line)),
    )
    refuse_faults(line, rules)
    balance = as_it_stands(
        line, rules, exact(cycle_time) if cycle_time else None, Placement(*stations, *placing)
    )
    faults = check(balance, replace(rules, max_moves=values.max_moves))
    return [[str(fault._replace(cell=None))] for fault in faults] or [["OK"]]


def _planned(
    line: Line, periods: tuple[planning.Period, ...], question: Question, clock: Clock
) -> list[Result | None]:
    return list(planning.plan(line, periods, question, clock))


@_in_a_cell("periods", "time_limit", "settings")
def alb_plan(tasks: Block, periods: Block, settings: Block | None = None, **given: Any) -> Rows:
    """Return the takt, the stations and the moves of each period."""
    reading, values = read(tasks, settings, **given)
    rows = [row for row in periods.rows if any(value is not None for value in row)]
    if rows and any(isinstance(cell, str) and cell[:1].isalpha() for cell in rows[0][1:2]):
        del rows[0]  # the headers
    asked = tuple(question_of_settings.period_of(row, values.hours) for row in rows)
    if not asked:
        raise InputError("Give a row of period, demand and available hours for each period.")
    question = question_of_settings.plan_question(values, team=team_in(settings, reading.line))
    results = _shared(_planned, reading.line, question, asked)
    return _cells(plan_sheet.table(asked, results, question.counts))
