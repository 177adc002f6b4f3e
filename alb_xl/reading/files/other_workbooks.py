"""The values in an .xls or .ods file. calamine reads errors as empty, so they are found apart."""

import io
from collections.abc import Iterator

from alb_xl.base.xlsx.package import DAMAGED, Element, Package
from alb_xl.errors import Cell, InputError
from alb_xl.reading.grid import CellError, Grid

PROTECTED = "The file is password-protected. Save a copy without the password, and use that."
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_KIND = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_MOST_REPEATS = 20_000


def read_other_workbook(data: bytes) -> list[Grid]:
    """Return the sheets of an .xls, .xlsb or .ods file."""
    import python_calamine as calamine

    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = {}
        for sheet in book.sheets_metadata:
            rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            grids[sheet.name] = Grid.of(rows, sheet.name)
            grids[sheet.name].hidden = sheet.visible != calamine.SheetVisibleEnum.Visible
    except calamine.PasswordError:
        raise InputError(PROTECTED) from None
    except calamine.CalamineError:
        raise InputError(DAMAGED) from None
    for cell, shown in _ods_errors(data) if data.startswith(b"PK") else _xls_errors(data):
        if cell.sheet in grids:
            grids[cell.sheet].put(cell.row, cell.column, CellError(shown))
    for grid in grids.values():
        grid.rows = {row: dict(sorted(grid.rows[row].items())) for row in sorted(grid.rows)}
    return list(grids.values())


def _xls_errors(data: bytes) -> Iterator[tuple[Cell, str]]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
    except Exception as error:  # xlrd has no one error for a file that it cannot make out
        raise InputError(DAMAGED) from error
    for sheet in book.sheets():
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row), 1):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    shown = xlrd.error_text_from_code.get(cell.value, "")
                    yield Cell(sheet.name, row + 1, column), shown


def _ods_errors(data: bytes) -> Iterator[tuple[Cell, str]]:
    package = Package(data)
    if "content.xml" not in package.parts:
        return
    for sheet in package.xml("content.xml").iter(f"{_TABLE}table"):
        for rows, row in _places(sheet.iter(f"{_TABLE}table-row"), "rows"):
            for columns, cell in _places(iter(row), "columns"):
                shown = "".join(map(str, cell.itertext())).strip()
                calculated = cell.get(f"{_TABLE}formula") and shown.startswith(("#", "Err:"))
                if cell.get(_KIND) == "error" or calculated:
                    name = sheet.get(f"{_TABLE}name", "")
                    yield from ((Cell(name, r, c), shown) for r in rows for c in columns[:100])


def _places(elements: Iterator[Element], axis: str) -> Iterator[tuple[range, Element]]:
    """Number the rows or cells of an .ods file. Equal neighbours are stored once, with a count."""
    start = 1
    for element in elements:
        count = int(element.get(f"{_TABLE}number-{axis}-repeated", 1))
        yield range(start, start + min(count, _MOST_REPEATS)), element
        start += count
