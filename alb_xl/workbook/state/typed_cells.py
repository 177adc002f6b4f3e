"""The cells that a user types into, with their formulas, as they stand at one moment."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from alb_xl.base.xlsx.references import Area
from alb_xl.model.workbook_format import PREFIX, TASKS
from alb_xl.reading.grid import NO_RESULT, as_text
from alb_xl.reading.tables.finding import extent_of
from alb_xl.reading.tables.table import ID_ROLES
from alb_xl.reading.words import role_of
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import Formula
from alb_xl.workbook.inputs.inputs import as_it_was

# Each formula that we write into the task table has one of these, and is no input.
STUDY_MARK = f"N({PREFIX}allowance)"
_OUR_MARKS = (STUDY_MARK, f"{PREFIX}problems", f"{PREFIX}hint_", f"{PREFIX}legs")


def reader_of(book: Book, key: str) -> Callable[[int, int], object]:
    """Return what gives any cell of a name's sheet, by row and column, as it could be written."""
    grid, formulas = book.grid_of(key), book.formulas_of(key)

    def cell(row: int, column: int) -> object:
        value = grid.raw(row, column)
        if not isinstance(value, str):
            value = as_it_was(value)
        if (row, column) not in formulas:
            return value
        if not isinstance(value, str | int | float) or value == NO_RESULT:
            value = ""
        return Formula(formulas[row, column], value)

    return cell


def is_same(one: object, other: object) -> bool:
    """Say whether two cells hold the same. A formula's result may change by itself."""
    if isinstance(one, Formula) and isinstance(other, Formula):
        return one.text == other.text
    return as_text(one) == as_text(other)


@dataclass(frozen=True)
class TypedTable:
    """A table whose rows are known by what one column says, so that they may be sorted."""

    area: Area
    columns: dict[str, int]  # by header
    rows: dict[str, int]  # by key
    cells: dict[str, dict[str, object]]  # by key and then header, without the empty ones


def task_table(book: Book) -> TypedTable:
    """Read the task table, whether or not it makes a line."""
    grid = book.grid_of(TASKS)
    area = extent_of(grid, book.area(TASKS))
    headers = {grid.text(area.top, c): c for c in range(area.right, area.left - 1, -1)}
    ids = [column for header, column in headers.items() if role_of(header) in ID_ROLES]
    return _table(book, TASKS, area, headers.get("Task") or min(ids, default=area.left))


def area_below(book: Book, key: str) -> Area:
    """Return all that a sheet holds from the headers at a name down."""
    area = book.area(key)
    rows = {row: cells for row, cells in book.grid_of(key).rows.items() if row >= area.top}
    right = max([area.left, *map(max, rows.values())])
    return area._replace(bottom=max([area.top, *rows]), right=right)


def team_table(book: Book) -> TypedTable:
    """Return the typed cells of the Team sheet."""
    area = area_below(book, "team")
    return _table(book, "team", area, area.left)


def _table(book: Book, key: str, area: Area, key_column: int) -> TypedTable:
    grid, read = book.grid_of(key), reader_of(book, key)
    span = range(area.left, area.right + 1)
    columns = dict(zip(_told_apart([grid.text(area.top, c) for c in span]), span, strict=True))
    filled = {}
    for row in range(area.top + 1, area.bottom + 1):
        cells = {header: read(row, column) for header, column in columns.items()}
        if typed := {header: cell for header, cell in cells.items() if _is_typed(cell)}:
            filled[row] = typed
    keys = _told_apart([grid.text(row, key_column) for row in filled])
    rows = dict(zip(keys, filled, strict=True))
    return TypedTable(area, columns, rows, {key: filled[row] for key, row in rows.items()})


def _is_typed(cell: object) -> bool:
    if isinstance(cell, Formula):
        return not any(mark in cell.text for mark in _OUR_MARKS)
    return cell is not None


def _told_apart(names: list[str]) -> list[str]:
    """Number each name that comes again, in a way that no cell's text can be."""
    seen, keys = Counter[str](), []
    for name in names:
        seen[name] += 1
        keys.append(name if seen[name] == 1 else f" {name} {seen[name]}")
    return keys
