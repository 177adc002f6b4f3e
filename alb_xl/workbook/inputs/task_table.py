"""A line from elsewhere as the columns of our task table, and writing those."""

from collections.abc import Mapping, Sequence
from typing import Any

from alb_xl.model.rules import COLUMNS
from alb_xl.model.workbook_format import TASK_HEADERS, TASKS
from alb_xl.reading.grid import Grid
from alb_xl.reading.reader import Reading
from alb_xl.reading.words import role_of
from alb_xl.reading.workbook_memory import StudyColumns
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import Formula
from alb_xl.workbook.inputs.inputs import as_it_was, change_settings, station_cell, write_mix
from alb_xl.workbook.inputs.study_times import time_formula
from alb_xl.workbook.state.table_changes import write_rows

Columns = dict[str, list[object]]  # by header, with a cell for each task

_READ_IN_OUR_TABLE = (
    *("predecessors", "successors", "station", "today", "check", "value_class"),
    *("move_cost", "deviation", "variance", "take_rate", "location", "machine_time"),
    *COLUMNS,
)


def columns_of(reading: Reading) -> Columns:
    """Return our own columns, and then the user's other columns as they were."""
    line, table = reading.as_listed or reading.line, reading.table
    tasks, (stations, names) = line.tasks, reading.station_column
    core: list[list[object]] = [
        [task.id for task in tasks],
        [task.description for task in tasks],
        [None if line.mix else task.time for task in tasks],
        [", ".join(task.predecessors) for task in tasks],
        [station_cell(names, stations.get(task.id)) for task in tasks],
        [None] * len(tasks),
    ]
    columns: Columns = dict(zip(TASK_HEADERS, core, strict=True))
    for model in line.mix:
        columns[f"Time {model}"] = [
            t.model_times.get(model, 0) if t.model_times else t.time for t in tasks
        ]
    if not table:
        return columns | _columns_of_fields(reading)
    numbers = reading.worked.numbers if reading.worked else {}
    for column, header in table.others.items():
        columns[header] = [as_it_was(task.origin.others[header]) for task in tasks]
        if column in numbers:
            columns[header] = [numbers[column].get(row) for row in reading.rows]
    for role, factor in reading.worked.stated.items() if reading.worked else ():
        columns[role.title()] = [factor] * len(tasks)
    return columns


def _columns_of_fields(reading: Reading) -> Columns:
    """For a line that was not read from a table."""
    line, columns = reading.line, Columns()
    for field, rule in COLUMNS.items():
        if any(getattr(task, field) for task in line.tasks):
            columns[rule.header] = [
                rule.write(getattr(t, field), line.station_names) for t in line.tasks
            ]
    others = ("Value", "value_class", ""), ("Move cost", "move_cost", 1)
    options = ("Option", "option", ""), ("Take rate", "take_rate", None)
    walking = ("Location", "location", ""), ("Machine time", "machine_time", 0)
    for header, field, usual in (*others, *options, *walking, ("Std dev", "deviation", None)):
        if any(getattr(task, field) != usual for task in line.tasks):
            columns[header] = [getattr(task, field) for task in line.tasks]
    for name in dict.fromkeys(name for task in line.tasks for name in task.amounts):
        columns[name] = [task.amounts.get(name) for task in line.tasks]
    return columns


def study_of(reading: Reading) -> StudyColumns | None:
    """Return the headers in our table of a time study's columns, and the times made of them."""
    table, worked = reading.table, reading.worked
    if not (table and table.study and worked):
        return None
    header, stated = table.others.get, {role: role.title() for role in worked.stated}
    factors = {role: header(column) for role, column in table.study.factors.items()}
    return StudyColumns(
        readings=list(filter(None, map(header, table.study.readings))),
        mean=header(table.study.mean or 0),
        factors={role: factor_header for role, factor_header in factors.items() if factor_header}
        | stated,
        times={task.id: task.time for task in reading.line.tasks},
    )


def with_formulas(times: Sequence[Any], study: StudyColumns | None) -> list[object]:
    """Return the Time cells. Those of a time study are formulas over its readings."""
    return [Formula(time_formula(study), time) for time in times] if study else list(times)


def unread_headers(reading: Reading) -> list[str]:
    """Return the headers that our own table would take for rules, and that were not read so."""
    table = reading.table
    if not table:
        return []
    roles = _READ_IN_OUR_TABLE + ("option",) * ("take_rate" in table.optional)
    unused = (header for c, header in table.others.items() if c not in table.optional.values())
    return [header for header in unused if role_of(header) in roles]


def write_line(book: Book, reading: Reading) -> None:
    """Fill the empty table of a new workbook."""
    columns, unread, study = columns_of(reading), unread_headers(reading), study_of(reading)
    columns["Time"] = with_formulas(columns["Time"], study)
    area = book.area(TASKS)
    change_settings(book, {"unit": reading.line.unit, "own_columns": "; ".join(unread) or None})
    write_mix(book, reading.line.mix)
    bottom = max(area.bottom, area.top + len(reading.line.tasks))
    # The headers come first, so that every formula finds the columns that it names.
    book.write(area.corner, [list(columns)])
    book.resize(TASKS, area._replace(bottom=bottom, right=area.left + len(columns) - 1))
    book.write(area.corner._replace(row=area.top + 1), list(zip(*columns.values(), strict=True)))
    numbers, names = reading.station_column
    empty = [name for number, name in enumerate(names, 1) if number not in numbers.values()]
    book.remember(study=study, station_order={"station": names}, empty_stations=empty)


def write_changes(book: Book, grid: Grid, column: int, cells: Mapping[int, object]) -> None:
    """Write those cells of a column that differ, so that the user's formulas in the others stay."""

    def differs(row: int) -> bool:
        cell = cells[row]
        return as_it_was(grid.value(row, column)) != as_it_was(
            (cell.value if isinstance(cell, Formula) else cell) if cell != "" else None
        )

    write_rows(book, grid.cell(0, column), {row: cells[row] for row in filter(differs, cells)})
