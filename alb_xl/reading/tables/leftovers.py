"""Accounting for the rest of the sheet: what was not read must not be more tasks."""

from collections.abc import Iterable, Iterator, Sequence

from alb_xl.errors import Cell
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import looks_like_time
from alb_xl.reading.choices import ChoiceError, Choices, Doubt
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.report import Report
from alb_xl.reading.roles import TIMED
from alb_xl.reading.tables.rows import shape_of
from alb_xl.reading.tables.table import ID_ROLES, Table
from alb_xl.reading.words import mentions, role_of

_REACH = 4  # columns from an id to its time


def refuse_more_tasks(
    table: Table,
    rows: Sequence[int],
    ids: Ids,
    links: Iterable[Cell],
    choices: Choices,
    report: Report,
) -> None:
    """Ask, if cells that were not read look like tasks with times. Naming a column answers that."""
    grid, taken, linked = table.grid, {table.top, *rows}, set(links)
    told = {fault.cell for fault in (*report.warnings, *report.faults)}
    columns = table.used | table.timed
    rest = Grid(grid.name)
    for row, values in grid.rows.items():
        is_told = row not in taken and not told.isdisjoint(grid.cell(row, c) for c in values)
        for column, value in () if is_told or row in table.left_out else values.items():
            is_read = row in taken and column in columns
            if not (is_read or (linked and grid.cell(row, column) in linked)):
                rest.rows.setdefault(row, {})[column] = value
    found = [*_under_headers(rest, table, ids)] or [*_going_on(rest, table, ids, rows[-1])]
    if len(found) < 2:
        return
    cell, doubt = grid.cell(*found[0]), f"{len(found)} more tasks with times seem to start here"
    if choices.time_column or table.chosen_as(*TIMED):
        report.warn(cell, f"{doubt}. They were left out.")
        return
    column = next(iter(table.times.values()))
    words = f"{doubt}, outside the table. If they are of this line, move them into it."
    raise ChoiceError(
        Doubt(words, "if they are not, select only the table", cell, {found[0][1]: None}),
        [table.option(table.gathered.get(column, [column])[0], "time_column")],
    )


def _is_new_task(text: str, ids: Ids) -> bool:
    is_label = mentions("cells", "summary", text) or mentions("cells", "settings", text)
    return bool(text) and not is_label and not ids.find(text)


def _under_headers(rest: Grid, table: Table, ids: Ids) -> Iterator[tuple[int, int]]:
    """Yield the ids of tasks that are not ours, below a header for them and one for a time."""
    for top, cells in rest.rows.items():
        roles = {c: role_of(value) for c, value in cells.items() if isinstance(value, str)}
        times = [c for c, role in roles.items() if role in ("time", "average")]
        named = [c for c, role in roles.items() if role in ID_ROLES and times and c < times[0]]
        if named and top == table.top and named[0] < table.id < times[0]:
            continue  # further columns of the table itself, on both sides of its ids
        row = top + 1
        while named and looks_like_time(rest.value(row, times[0])):
            if all(_is_new_task(rest.text(row, column), ids) for column in named[:1]):
                yield row, named[0]
            row += 1


def _going_on(rest: Grid, table: Table, ids: Ids, last: int) -> Iterator[tuple[int, int]]:
    """Yield the ids that go on with our series, each with a time to its right."""
    names = list(ids)
    shape = shape_of(names[-1])
    if not table.id or shape == "name" or len(names) < 2:
        return
    starts = {_next_after(names[-1], names[-2]), _next_after(names[0], names[1])} - {"", "0"}
    for top, cells in rest.rows.items():
        is_beside = table.top < top <= last
        for column in (c for c, value in cells.items() if as_text(value) in starts):
            goes_on = as_text(cells[column]) == _next_after(names[-1], names[-2])
            is_named = goes_on and top == table.rows[0] and column in table.columns(*ID_ROLES)
            if is_beside and column in table.headers and not is_named:
                continue
            for way in 1, -1:
                row, run = top, list[tuple[int, int]]()
                while _is_one_more(rest, row, column, shape, ids):
                    run.append((row, column))
                    row += way
                texts = [rest.text(*each) for each in run[:2]]
                if len(run) > 1 and texts[1] in (
                    _next_after(texts[0], n) for n in (names[0], names[-1])
                ):
                    yield from sorted(run)
                    return


def _is_one_more(rest: Grid, row: int, column: int, shape: str, ids: Ids) -> bool:
    text, beside = rest.text(row, column), range(column + 1, column + 1 + _REACH)
    is_timed = any(looks_like_time(rest.value(row, each)) for each in beside)
    return is_timed and shape_of(text) == shape and _is_new_task(text, ids)


def _next_after(last: str, before: str) -> str:
    """Return the id that follows two of a series, as 30 follows 10 and 20, or "" if none does."""
    if len(last) == len(before) == 1 and last.isalpha():
        return chr(max(0, 2 * ord(last) - ord(before)))
    stem = last.rstrip("0123456789")
    numbers = last.removeprefix(stem), before.removeprefix(stem)
    if not all(number.isdecimal() for number in numbers):
        return ""
    width = len(numbers[0]) * numbers[0].startswith("0")
    return stem + str(2 * int(numbers[0]) - int(numbers[1])).zfill(width)
