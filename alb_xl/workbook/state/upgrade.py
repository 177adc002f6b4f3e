"""Opening a workbook, and bringing an earlier format up to date. No typed cell is changed."""

from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Cell
from alb_xl.model.settings import SETTINGS
from alb_xl.model.workbook_format import FORMAT_VERSION, TASKS
from alb_xl.reading.grid import as_text
from alb_xl.reading.own_workbook import unread_headers
from alb_xl.reading.settings import as_cell
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import Host
from alb_xl.workbook.state import older_memory


def open_book(host: Host) -> Book:
    """Return the workbook on a host, in today's format."""
    book = Book(host)
    version = int(as_text(book.value("format")))
    if version < FORMAT_VERSION:
        _add_settings(book)
        if version < 2:
            _to_version_2(book)
        if version < 3:
            _to_version_3(book)
        if version < 4:
            _leave_the_users_columns_alone(book)
        book.put("format", FORMAT_VERSION)
        if version < 4:
            older_memory.take_over(book)
        book.take_as_typed()
    return book


def _to_version_2(book: Book) -> None:
    _add_line_above(book, TASKS, "read")
    _add_line_above(book, "loads", "machines")
    sheet, row, column = book.cell("record")
    for row, key in enumerate(("decimals", "cycle_decimals"), row + 1):  # noqa: B020
        book.define(key, Area(sheet, row, column, row, column))


def _to_version_3(book: Book) -> None:
    sheet, row, column = book.cell("working")
    book.define("memory", Area(sheet, row, column - 1, row, column - 1))


def _leave_the_users_columns_alone(book: Book) -> None:
    """A column that an earlier release passed over must not change the answer now."""
    user_columns = [as_text(book.value("own_columns")), *unread_headers(book)]
    if unread_headers(book):
        book.put("own_columns", "; ".join(filter(None, user_columns)))


def _add_settings(book: Book) -> None:
    """Below all else on the Settings sheet, in the columns of the settings that are there."""
    if not (new := [(key, setting) for key, setting in SETTINGS.items() if not book.has(key)]):
        return
    sheet, _, column = book.cell("solver")
    row = max([*book.grid_of("solver").rows, book.area("mix").bottom]) + 2
    book.write(Cell(sheet, row, max(1, column - 1)), [["More settings"]])
    for row, (key, setting) in enumerate(new, row + 1):  # noqa: B020
        cells = [setting.label, as_cell(key, setting.default), setting.hint]
        book.write(Cell(sheet, row, max(1, column - 1)), [cells])
        book.define(key, Area(sheet, row, max(2, column), row, max(2, column)))


def _add_line_above(book: Book, table: str, key: str) -> None:
    """In the empty row above a table, or if that has gone, below the new settings."""
    sheet, top, left, _, _ = book.area(table)
    row = top - 1
    if row < 1 or row in book.grid_of(table).rows:
        sheet, row, left = book.cell("solver").sheet, max(book.grid_of("solver").rows) + 2, 1
        book.write(Cell(sheet, row, left), [["…"]])
    book.define(key, Area(sheet, row, left, row, left))


def need_sheet(book: Book, key: str, sheet: str) -> None:
    """Give a workbook of an earlier format a newer sheet, when that is first asked for."""
    if not book.has(key):
        from alb_xl.workbook.template import build_template

        book.add_sheets(build_template(book.host.sheet_names(), only=[sheet]))
