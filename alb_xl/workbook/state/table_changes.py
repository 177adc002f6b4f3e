"""What a click has changed in a table, and putting that back without touching later edits."""

from itertools import count, groupby

from alb_xl.errors import Cell, Fault, InputError
from alb_xl.reading.workbook_memory import TableChange
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import Formula
from alb_xl.workbook.state.typed_cells import TypedTable, is_same


def change_between(before: TypedTable, after: TypedTable) -> TableChange | None:
    """Return what turns one state of a table back into the one before."""
    replaced = {}
    for key, old in before.cells.items():
        new = after.cells.get(key, {})
        if cells := {h: old.get(h) for h in old | new if not is_same(old.get(h), new.get(h))}:
            replaced[key] = cells
    if not replaced and before.rows == after.rows:
        return None
    return TableChange(
        replaced=replaced,
        added=[key for key in after.rows if key not in before.rows],
        removed=[key for key in before.rows if key not in after.rows],
        top=before.area.top,
        rows=before.rows,
        has_moved_rows=before.rows != after.rows,
    )


def put_back(book: Book, key: str, now: TypedTable, change: TableChange) -> int:
    """Undo a change to the table of this name, and return the last row that it then has."""
    rows = _rows_for(now, change)
    grid = book.grid_of(key)
    for header, column in now.columns.items():
        standing = {row: now.cells[each].get(header) for each, row in now.rows.items()}
        wanted = dict.fromkeys(standing)
        for each, row in rows.items():
            if row > now.area.bottom and grid.value(row, column) is not None:
                message = "the table needs this row for what comes back. Move this cell away."
                raise InputError(Fault(message, grid.cell(row, column)))
            if header in change.replaced.get(each, {}):
                old = as_cell(change.replaced[each][header])
                wanted[row] = _moved(old, change.rows[each], row)
            elif each in now.rows:
                wanted[row] = _moved(now.cells[each].get(header), now.rows[each], row)
        differing = [row for row in sorted(wanted) if not is_same(wanted[row], standing.get(row))]
        write_rows(book, Cell(now.area.sheet, 0, column), {row: wanted[row] for row in differing})
    return max([now.area.bottom, *rows.values()])


def _rows_for(now: TypedTable, change: TableChange) -> dict[str, int]:
    """Rows go back to their old places only if the click moved any. Newer ones follow those."""
    added = set(change.added)
    keys = [key for key in dict.fromkeys([*now.rows, *change.removed]) if key not in added]
    if not change.has_moved_rows:
        return {key: now.rows[key] for key in keys}
    shift = now.area.top - change.top
    rows = {key: change.rows[key] + shift for key in keys if key in change.rows}
    below = count(max(rows.values(), default=now.area.top) + 1)
    return {key: rows.get(key) or next(below) for key in keys}


def as_cell(remembered: object) -> object:
    """Return a cell from the memory, which holds a formula as a list."""
    return Formula(*remembered) if isinstance(remembered, list) else remembered


def _moved(cell: object, old_row: int, new_row: int) -> object:
    if not isinstance(cell, Formula) or old_row == new_row:
        return cell
    from openpyxl.formula.translate import Translator

    text = Translator(f"={cell.text}", f"A{old_row}").translate_formula(f"A{new_row}")
    return cell._replace(text=text.removeprefix("="))


def write_rows(book: Book, column: Cell, cells: dict[int, object]) -> None:
    """Write some cells of a column, by row, with one call for each run of neighbours."""
    for _, run in groupby(enumerate(sorted(cells)), lambda each: each[1] - each[0]):
        rows = [row for _, row in run]
        book.write(column._replace(row=rows[0]), [[cells[row]] for row in rows])
