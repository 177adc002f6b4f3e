"""The columns that we add to the task table, such as each task's leg or side, and its start."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from alb_xl.balance.layouts import Placement
from alb_xl.balance.layouts.u_shaped import LEGS
from alb_xl.base.quantities import exact, is_number
from alb_xl.errors import Fault, InputError
from alb_xl.model.task import SIDES
from alb_xl.model.workbook_format import ORDER, OURS, PLACED_ON, STARTS_AT, TASKS
from alb_xl.reading.grid import NO_RESULT
from alb_xl.reading.optional_columns import number_in
from alb_xl.workbook.inputs.inputs import Inputs, station_cell
from alb_xl.workbook.state.table_changes import write_rows

Placing = tuple[Mapping[str, str], Mapping[str, Fraction]]  # sides and starts, by task id

_SIDES = {word: side for side in SIDES for word in (side, side[0])}


def column_of(inputs: Inputs, header: str) -> int | None:
    """Return the task table's column with this header, if it has one."""
    return next((column for column, text in inputs.table.headers.items() if text == header), None)


def _cells(inputs: Inputs, header: str) -> dict[str, object]:
    column, rows = (
        column_of(inputs, header),
        zip(inputs.line.tasks, inputs.reading.rows, strict=True),
    )
    return {task.id: inputs.table.grid.value(row, column) for task, row in rows} if column else {}


def on_the_sheet(inputs: Inputs) -> Placement:
    """Return the Station column, with any sides and starts beside it."""
    placing = placing_of(_cells(inputs, PLACED_ON), _cells(inputs, STARTS_AT))
    people = inputs.people_named(inputs.typed_people) if inputs.roster.people else None
    turns = {name: number_in(cell) for name, cell in _cells(inputs, ORDER).items()}
    order = {name: turn for name, turn in turns.items() if turn is not None}
    return Placement(*inputs.reading.station_column, *placing, people=people, order=order)


def placing_of(sides: Mapping[str, object], starts: Mapping[str, Any]) -> Placing:
    """Return the sides and starts that some cells give.

    From cells by task id. Whatever is missing or unclear is left out, to be worked out anew.
    """
    words = {name: str(value).lower() for name, value in sides.items()}
    return (
        {name: _SIDES[word] for name, word in words.items() if word in _SIDES},
        {name: exact(start) for name, start in starts.items() if is_number(start)},
    )


def _is_ours(header: str, value: object) -> bool:
    if value is None or value == NO_RESULT:
        return True
    if header == ORDER:
        return number_in(value) is not None
    return is_number(value) if header == STARTS_AT else str(value).lower() in (*_SIDES, *LEGS)


def claim(inputs: Inputs, header: str) -> int:
    """Return a column, and add it if the table lacks it. Nothing of the user's is written over."""
    book, table, grid = inputs.book, inputs.table, inputs.table.grid
    known = column_of(inputs, header)
    column = known or max(book.area(TASKS).right, *table.headers) + 1
    for row in inputs.reading.rows if known else range(table.top, table.bottom + 1):
        value = grid.value(row, column)
        if not (_is_ours(header, value) if known else value is None):
            way_out = "Clear this cell, or rename its column" if known else "Move this away"
            message = f'alb-xl writes the column "{header}" here. {way_out}.'
            raise InputError(Fault(message, grid.cell(row, column)))
    if not known:
        book.write(grid.cell(table.top, column), [[header]])
        table.headers[column] = header
    return column


def live_column(inputs: Inputs, header: str, is_wanted: bool) -> int | None:
    """Return one of our columns of formulas. A wanted one is added, if there is room for it."""
    ours = inputs.book.memory.live_columns
    for name in header, header + OURS:
        if column := column_of(inputs, name):
            if name in ours:
                return column
        elif is_wanted:
            with suppress(InputError):
                column = claim(inputs, name)
                inputs.book.remember(live_columns=sorted({*ours, name}))
            return column
    return None


def write_column(inputs: Inputs, column: int, cells: Mapping[str, object]) -> None:
    """Write a cell for each task id. Rows between the tasks keep what they hold."""
    grid, rows = inputs.table.grid, inputs.reading.rows
    ids = dict(zip(rows, (task.id for task in inputs.line.tasks), strict=True))
    span = range(rows[0], rows[-1] + 1)
    values = [[cells.get(ids[row]) if row in ids else grid.raw(row, column)] for row in span]
    inputs.book.write(grid.cell(rows[0], column), values)


def clear(inputs: Inputs, header: str) -> None:
    """Empty a column that another layout has left behind."""
    column, rows = column_of(inputs, header), inputs.reading.rows
    if column and all(_is_ours(header, value) for value in _cells(inputs, header).values()):
        inputs.book.write(
            inputs.table.grid.cell(rows[0], column), [[None]] * (rows[-1] + 1 - rows[0])
        )


def move_tasks(inputs: Inputs, stations: Mapping[str, str], sides: Mapping[str, str] = {}) -> None:
    """Type a station's name beside some tasks. A side that is not given is worked out anew."""
    rows = dict(zip((task.id for task in inputs.line.tasks), inputs.reading.rows, strict=True))
    cells: dict[int | None, Mapping[str, object]] = {
        column_of(inputs, PLACED_ON): sides,
        column_of(inputs, STARTS_AT): {},
        column_of(inputs, ORDER): {},
        inputs.table.optional["station"]: {
            n: station_cell([s], 1) for n, s in stations.items() if s
        },
    }
    for column in filter(None, cells):
        by_row = {rows[name]: cells[column].get(name) for name in stations}
        write_rows(inputs.book, inputs.table.grid.cell(0, column), by_row)
