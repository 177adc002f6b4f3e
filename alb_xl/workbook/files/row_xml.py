"""A worksheet's rows as text. As a tree, the rows of a long line would take hundreds of MB."""

import re
from functools import cache

from lxml import etree

from alb_xl.base.xlsx.package import MAIN, Element, parsed, serialised
from alb_xl.base.xlsx.references import ROW_START, column_number
from alb_xl.errors import column_letters
from alb_xl.workbook.files.cell_xml import as_xml

_START, _END, _NO_ROWS = b"<sheetData>", b"</sheetData>", b"<sheetData/>"
# What XML allows and Excel never writes: a comment, or a tag that does not start with its address.
_UNUSUAL = re.compile(rb'<(?:(?:row|c)(?=[\s/>])(?! r=")|/(?:row|c)\s|[!?]|\w+:(?:row|c)\b)')
_ATTRIBUTE = re.compile(r"""([\w:]+)\s*=\s*["']([^"']*)["']""")
_STYLE = re.compile(r"""[^>]*?\ss\s*=\s*["'](\d+)""")
_CELL = '<c r="'

_letters, _number = cache(column_letters), cache(column_number)


class Row:
    """A row that is being changed. Its other cells stay as they were written."""

    def __init__(self, number: int, stored: bytes | None) -> None:
        self._number = number
        self.attributes = {"r": str(number)}
        self._cells: dict[int, str] = {}
        if not stored:
            return
        tag, _, body = stored.decode().rstrip().removesuffix("</row>").partition(">")
        self.attributes |= dict(_ATTRIBUTE.findall(tag))
        for cell in body.split(_CELL)[1:]:
            letters = cell[: cell.index('"')].rstrip("0123456789")
            self._cells[_number(letters)] = _CELL + cell

    def put(self, values: dict[int, object], column_styles: dict[int, str | None]) -> None:
        """Give cells their values. Each keeps its style, or takes its row's or its column's."""
        cells, has_a_style = self._cells, self.attributes.get("customFormat") in ("1", "true")
        row_style = self.attributes.get("s") if has_a_style else None
        for column, value in values.items():
            if column in cells:
                style = own[1] if (own := _STYLE.match(cells[column])) else None
            elif value is not None:
                style = row_style or column_styles[column]
            else:
                continue
            address = f'r="{_letters(column)}{self._number}"'
            cells[column] = as_xml(f'{address} s="{style}"' if style else address, value)

    def to_bytes(self) -> bytes:
        """Return the row's XML."""
        attributes = " ".join(f'{name}="{value}"' for name, value in self.attributes.items())
        cells = "".join([cell for _, cell in sorted(self._cells.items())])
        return f"<row {attributes}>{cells}</row>".encode()


def without_rows(sheet: bytes) -> bytes:
    """Return a worksheet with all but its rows, which is quick to parse."""
    sheet, start, end = _with_bounds(sheet)
    return sheet[:start] + sheet[end:]


def taken_apart(sheet: bytes) -> tuple[bytes, dict[int, bytes]]:
    """Return a worksheet without its rows, and the XML of each row by its number."""
    sheet, start, end = _with_bounds(sheet)
    found = list(ROW_START.finditer(sheet, start, end))
    ends = [*(row.start() for row in found[1:]), end]
    rows = {int(row[1]): sheet[row.start() : last] for row, last in zip(found, ends, strict=False)}
    return sheet[:start] + sheet[end:], rows


def with_rows(sheet: Element, rows: dict[int, bytes]) -> bytes:
    """Return a worksheet that has no rows, with these."""
    above, _, below = serialised(sheet).partition(_NO_ROWS)
    return b"".join([above, _START, *(rows[number] for number in sorted(rows)), _END, below])


def _with_bounds(sheet: bytes) -> tuple[bytes, int, int]:
    """Return a worksheet as Excel would spell it, and where its rows start and end."""
    start, end = sheet.find(_START), sheet.rfind(_END)
    is_utf8 = b"encoding" not in sheet[:100] or b"utf-8" in sheet[:100].lower()
    if not (is_utf8 and 0 <= start < end) or _UNUSUAL.search(sheet, start, end):
        sheet = _as_excel_spells_it(parsed(sheet))
        start, end = sheet.find(_START), sheet.rfind(_END)
    return sheet, start + len(_START), end


def _as_excel_spells_it(given: Element) -> bytes:
    """Return a worksheet without a prefix, in which each row and cell starts with its address."""
    others = {prefix: name for prefix, name in given.nsmap.items() if name != MAIN[1:-1]}
    sheet = etree.Element(given.tag, dict(given.attrib), others | {None: MAIN[1:-1]})
    sheet.extend(given)
    etree.strip_tags(sheet, etree.Comment, etree.ProcessingInstruction)
    data, number = next(sheet.iter(f"{MAIN}sheetData")), 0
    data.text = ""  # so that it has an end tag
    for row in data:
        number, column = int(row.get("r") or number + 1), 0
        _address(row, str(number))
        for cell in row.iterfind(f"{MAIN}c"):
            column = column_number(cell.get("r", "").rstrip("0123456789")) or column + 1
            _address(cell, f"{column_letters(column)}{number}")
    return serialised(sheet)


def _address(element: Element, address: str) -> None:
    others = {name: value for name, value in element.items() if name != "r"}
    element.attrib.clear()
    element.attrib.update({"r": address, **others})
