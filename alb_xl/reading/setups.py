"""Reading machine times, and what lies between tasks: walks, metres, and set-ups."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

from alb_xl.base.quantities import SECONDS_PER_UNIT, exact, plain
from alb_xl.errors import Cell, Fault, InputError, SettingFault
from alb_xl.model.line import Line, Pairs
from alb_xl.model.rules.rule import name_key
from alb_xl.model.task import cell_of
from alb_xl.model.task_checks import suggestion
from alb_xl.reading.cells.times import read_times
from alb_xl.reading.grid import Grid
from alb_xl.reading.optional_columns import number_in
from alb_xl.reading.report import Report
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import fold, unit_in

WALK_HEADERS = ("From", "To", "Walk")
SETUP_HEADERS = ("From task", "To task", "Set-up", "Return")
_MOST_FAULTS = 5

Entry = tuple[Cell, Cell, float]  # the cells that name the two ends, and the time


def _times(
    grid: Grid, rows: Sequence[int], column: int, unit: str, report: Report
) -> dict[int, float]:
    """Read the cells of a column that hold more than a dash."""
    filled = [row for row in rows if grid.text(row, column).strip("-–—")]
    times = read_times(grid, filled, column, unit, report).by_row
    for row in (row for row, time in times.items() if time < 0):
        report.fault(grid.cell(row, column), "a time cannot be negative. Enter 0 or more.")
    return times


def read_machine_times(
    table: Table, rows: Sequence[int], unit: str, report: Report
) -> dict[int, float]:
    """Return the machine time of each row that has one, in the line's unit."""
    if not (column := table.optional.get("machine_time")):
        return {}
    own_unit = unit_in(table.header(column)) or unit
    scale = SECONDS_PER_UNIT[own_unit] / SECONDS_PER_UNIT[unit]
    times = _times(table.grid, rows, column, own_unit, report)
    return {row: plain(exact(time) * scale) for row, time in times.items() if time > 0}


def with_walking_speed(line: Line, speed: float | None) -> Line:
    """Take the locations as metres along the station, and add the walks between neighbours."""
    if not speed:
        return line
    if not any(task.location for task in line.tasks):
        message = (
            'A walking speed needs a column "Location" with metres. Add it, or clear the speed.'
        )
        raise InputError(SettingFault(message, "walking_speed"))
    if line.walking:
        message = "The Walks sheet has times too. Clear those, or the walking speed."
        raise InputError(SettingFault(message, "walking_speed"))
    # Hundredths of a second, or about that in another unit, keep the solver's numbers small.
    per_unit = SECONDS_PER_UNIT[line.unit]
    digits, reached = 2 + len(str(int(per_unit - 1)).lstrip("0")), dict[str, Fraction]()
    for task in line.tasks:
        if (metres := number_in(task.location.removesuffix("m").strip())) is None:
            message = f'task "{task.id}" has no metres as its location. Enter them, as in 2.5, '
            raise InputError(
                Fault(f"{message}or clear the walking speed.", cell_of(task, "location"))
            )
        reached[task.location] = round(exact(metres) / exact(speed) / per_unit, digits)
    neighbours = pairwise(sorted(reached, key=reached.__getitem__))
    return replace(line, walking={(a, b): plain(reached[b] - reached[a]) for a, b in neighbours})


def with_tables(line: Line, grid: Grid, walks: Cell, setups: Cell) -> Line:
    """Add the two tables of the Walks sheet, whose headers start at these cells."""
    report, ids = Report(), {task.id for task in line.tasks}
    walking = _pairs(grid, _listed(grid, walks, 2, line.unit, report), None, report)
    if fold(grid.text(setups.row, setups.column + 1)) == fold(SETUP_HEADERS[1]):
        forward = _pairs(grid, _listed(grid, setups, 2, line.unit, report), ids, report)
        back = _pairs(grid, _listed(grid, setups, 3, line.unit, report), ids, report)
    else:
        forward, back = _pairs(grid, _matrix(grid, setups, line.unit, report), ids, report), {}
    if report.faults:
        raise InputError(*[*dict.fromkeys(report.faults)][:_MOST_FAULTS])
    if not any(task.location for task in line.tasks):
        walking = {}
    if not (walking or forward or back):
        return line
    return replace(line, walking=walking, setups=forward, return_setups={**forward, **back})


def _listed(grid: Grid, corner: Cell, offset: int, unit: str, report: Report) -> Iterator[Entry]:
    rows = sorted(row for row in grid.rows if row > corner.row)
    for row, time in _times(grid, rows, corner.column + offset, unit, report).items():
        yield grid.cell(row, corner.column), grid.cell(row, corner.column + 1), time


def _matrix(grid: Grid, corner: Cell, unit: str, report: Report) -> Iterator[Entry]:
    rows = sorted(row for row in grid.rows if row > corner.row)
    for column in sorted({c for row in rows for c in grid.rows[row] if c > corner.column}):
        for row, time in _times(grid, rows, column, unit, report).items():
            yield grid.cell(row, corner.column), grid.cell(corner.row, column), time


def _pairs(
    grid: Grid, entries: Iterator[Entry], ids: Collection[str] | None, report: Report
) -> Pairs:
    """Return the times by their two ends. Those are tasks, or with no `ids` locations."""
    times: dict[tuple[str, str], float] = {}
    known: dict[tuple[str, str], float] = {}
    for start, end, time in entries:
        one, other = grid.text(*start[1:]), grid.text(*end[1:])
        for cell, name in (start, one), (end, other):
            if not name:
                report.fault(cell, "a time is given, and this end of it is empty. Fill it in.")
            elif ids is not None and name not in ids and len(report.faults) < _MOST_FAULTS:
                report.fault(cell, f'"{name}" is no task. {suggestion(name, ids)}')
        key = (name_key(one), name_key(other)) if ids is None else (one, other)
        if known.setdefault(key, time) != time:
            report.fault(start, f'"{one}" to "{other}" has two different times. Clear one.')
        times[one, other] = time
    return times
