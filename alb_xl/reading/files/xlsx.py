"""The values in an .xlsx or .xlsm file, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable

from alb_xl.base.xlsx.package import DAMAGED, MAIN, Package
from alb_xl.base.xlsx.references import ROW_START
from alb_xl.errors import InputError
from alb_xl.reading.grid import NO_RESULT, Grid

MOST_CELLS = 3_000_000

_EMPTY_CELL = re.compile(rb'<c r="[^>]*(?:/>|></c>)')
_EMPTY_ROW = re.compile(rb'<row r="[^>]*(?:/>|></row>)')
_FORMULA = rb"(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)"
_WITHOUT_RESULT = re.compile(
    rb'<c (r="\w+")(?![^>]*t="str")[^>]*>' + _FORMULA + rb"(?:<v ?/>|<v></v>)?</c>"
)
_WITH_ZERO = re.compile(rb'<c (r="\w+")[^>]*>' + _FORMULA + rb"<v>0</v></c>")
# What openpyxl would take long to parse, and no value depends on.
_OF_NO_USE = re.compile(rb"(?s)<(dxfs|definedNames|conditionalFormatting)\b[^>]*(?<!/)>.*?</\1>")
_EMPTY_SHEET = f'<worksheet xmlns="{MAIN[1:-1]}"><dimension ref="A1"/><sheetData/></worksheet>'
_MARKED = rb'<c \1 t="e"><v>' + NO_RESULT.encode() + rb"</v></c>"


def read_sheets(
    package: Package, wanted: Iterable[str] | None = None, last_row: int | None = None
) -> list[Grid]:
    """Return the stored values of all sheets, or of the wanted ones, at least down to a row."""
    import openpyxl
    from openpyxl.utils.escape import unescape

    parts = package.sheet_parts()
    names = list(parts if wanted is None else wanted)
    grids = []
    try:
        with warnings.catch_warnings(action="ignore"):
            slim = _slimmed(package, {parts[name] for name in names}, last_row)
            book = openpyxl.load_workbook(slim, read_only=True, data_only=True, keep_links=False)
            for name in names:
                sheet = book[name]
                sheet.reset_dimensions()
                rows = sheet.iter_rows(values_only=True)
                grid = Grid.of(
                    ((unescape(v) if isinstance(v, str) else v for v in row) for row in rows), name
                )
                grid.hidden = sheet.sheet_state != "visible"
                grids.append(grid)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no one error for a file that it cannot make out
        raise InputError(DAMAGED) from error
    return grids


def _slimmed(package: Package, sheets: set[str], last_row: int | None) -> io.BytesIO:
    """Return a copy without empty cells, of which formatting alone can leave millions.

    openpyxl reads a formula with no stored result as a blank, so those cells are marked.
    """
    calculation = package.xml(package.book).find(f"{MAIN}calcPr")
    uncalculated = calculation is not None and calculation.get("fullCalcOnLoad") in ("1", "true")
    packed = io.BytesIO()
    others = set(package.sheet_parts().values()) - sheets
    pruned = {*sheets, package.book, *(r.part for r in package.relations(package.book, "styles"))}
    with zipfile.ZipFile(packed, "w") as archive:
        for part in package.parts:
            content = _EMPTY_SHEET.encode() if part in others else package.content(part)
            if last_row and part in sheets:
                content = _down_to(last_row, content)
            content = _OF_NO_USE.sub(b"", content) if part in pruned else content
            if part in sheets:
                content = _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", content))
                if content.count(b"<c ") > MOST_CELLS:
                    raise InputError(
                        f"A sheet holds more than {MOST_CELLS:,} values. Copy the task table into "
                        "a workbook of its own."
                    )
                content = _WITHOUT_RESULT.sub(_MARKED, content)
                # Some programs store 0 for every formula, and leave the rest to Excel.
                if uncalculated and len(_WITH_ZERO.findall(content)) == len(
                    re.findall(_FORMULA, content)
                ):
                    content = _WITH_ZERO.sub(_MARKED, content)
            archive.writestr(part, content)
    return packed


def _down_to(last_row: int, sheet: bytes) -> bytes:
    """Return a worksheet without the rows below this one."""
    for row in ROW_START.finditer(sheet):
        if int(row[1]) > last_row:
            return sheet[: row.start()] + sheet[sheet.rindex(b"</sheetData") :]
    return sheet
