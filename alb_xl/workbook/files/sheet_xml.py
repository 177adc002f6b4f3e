"""Writing cells into a worksheet's XML."""

import re
import textwrap
from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from html import escape
from typing import NamedTuple

from lxml import etree

from alb_xl.errors import Cell, column_letters
from alb_xl.workbook.host import Formula, Rows
from alb_xl.xlsx.package import MAIN, Element
from alb_xl.xlsx.parts import AFTER_ROW_BREAKS, child
from alb_xl.xlsx.references import column_number, parse_area

_UNSPEAKABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_PARSER = etree.XMLParser(huge_tree=True)
_KEEP_SPACES = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}
_LINE_HEIGHT, _TALLEST = 15, 405  # in points
_LETTERS_PER_DIGIT = 1.1  # a width counts digits


def escaped(text: str) -> str:
    """Characters that XML cannot hold, in Excel's own notation."""
    return _UNSPEAKABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


class _Children(NamedTuple):
    """The rows of a sheet or the cells of a row, which must stay in the order of their numbers."""

    parent: Element
    numbers: list[int]
    elements: list[Element]

    def find(self, number: int) -> Element | None:
        index = bisect_left(self.numbers, number)
        return self.elements[index] if self.numbers[index : index + 1] == [number] else None

    def add(self, number: int, tag: str, address: str) -> Element:
        index = bisect_left(self.numbers, number)
        element = etree.SubElement(self.parent, tag, r=address)
        if index < len(self.numbers):
            self.elements[index].addprevious(element)
        self.numbers.insert(index, number)
        self.elements.insert(index, element)
        return element


class SheetXml:
    """`wrapping` are the numbers of the styles that wrap their text."""

    def __init__(self, root: Element, wrapping: Collection[str]) -> None:
        self._root = root
        data = next(root.iter(f"{MAIN}sheetData"))
        self._rows = _Children(data, [], list(data))
        for row in self._rows.elements:
            self._rows.numbers.append(int(row.get("r") or (self._rows.numbers or [0])[-1] + 1))
        self._column_styles = [
            (range(int(column.get("min", 0)), int(column.get("max", 0)) + 1), column.get("style"))
            for column in root.iterfind(f"{MAIN}cols/{MAIN}col")
        ]
        self._wrapping_widths = {
            number: int(_LETTERS_PER_DIGIT * float(column.get("width", 0)))
            for column in root.iterfind(f"{MAIN}cols/{MAIN}col")
            if column.get("style") in wrapping
            for number in range(int(column.get("min", 0)), int(column.get("max", 0)) + 1)
        }

    def _row(self, number: int) -> Element:
        row = self._rows.find(number)
        return self._rows.add(number, f"{MAIN}row", str(number)) if row is None else row

    def write(self, corner: Cell, rows: Rows) -> None:
        columns = range(corner.column, corner.column + len(rows[0]))
        letters = [column_letters(column) for column in columns]
        styles = [next((s for span, s in self._column_styles if c in span), None) for c in columns]
        last = max(self._rows.numbers, default=0)
        for number, values in enumerate(rows, corner.row):
            if number > last and not self._column_styles:
                self._append(number, letters, rows[number - corner.row :])
                break
            row = self._row(number)
            row.attrib.pop("spans", None)
            cells = _cells_of(row)
            for index, value in enumerate(values):
                if value is None and not cells.numbers:
                    continue
                cell = cells.find(columns[index])
                if cell is None and value is not None:
                    cell = cells.add(columns[index], f"{MAIN}c", f"{letters[index]}{number}")
                    if (
                        style := (row.get("s") if row.get("customFormat") else None)
                        or styles[index]
                    ):
                        cell.set("s", style)
                if cell is not None:
                    _fill(cell, value)
            if self._wrapping_widths and not row.get("customHeight"):
                self._fit(row, zip(columns, values, strict=True))
        self._cover(corner.row + len(rows) - 1, columns[-1])

    def _append(self, first: int, letters: Sequence[str], rows: Rows) -> None:
        """Plain rows at the foot. Parsing their text takes a third as long as adding each cell."""
        parts = [f'<sheetData xmlns="{MAIN[1:-1]}">']
        for number, values in enumerate(rows, first):
            pairs = zip(letters, values, strict=True)
            cells = (_as_xml(f"{at}{number}", value) for at, value in pairs if value is not None)
            parts += [f'<row r="{number}">', *cells, "</row>"]
        added = list(etree.fromstring("".join([*parts, "</sheetData>"]), _PARSER))
        self._rows.parent.extend(added)
        self._rows.elements.extend(added)
        self._rows.numbers.extend(range(first, first + len(rows)))

    def _fit(self, row: Element, values: Iterable[tuple[int, object]]) -> None:
        """Excel makes room for wrapped text by itself, and other programs do not."""
        for column, value in values:
            text = value.value if isinstance(value, Formula) else value
            width = self._wrapping_widths.get(column, 0)
            if isinstance(text, str) and len(text) > width > 4:
                height = min(_LINE_HEIGHT * len(textwrap.wrap(text, width)), _TALLEST)
                row.set("ht", str(max(height, float(row.get("ht", 0)))))

    def _cover(self, row: int, column: int) -> None:
        """Some readers look no further than the sheet's stated dimension."""
        if (dimension := self._root.find(f"{MAIN}dimension")) is not None:
            area = parse_area("", dimension.get("ref", ""))
            area = area._replace(
                top=1, left=1, bottom=max(area.bottom, row), right=max(area.right, column)
            )
            dimension.set("ref", area.address)

    def break_pages(self, rows: Sequence[int]) -> None:
        breaks, count = child(self._root, "rowBreaks", AFTER_ROW_BREAKS), str(len(rows))
        breaks.clear()
        breaks.attrib.update({"count": count, "manualBreakCount": count})
        for row in rows:
            etree.SubElement(breaks, f"{MAIN}brk", id=str(row - 1), max="16383", man="1")
        if not rows:
            self._root.remove(breaks)

    def set_height(self, row: int, points: int) -> None:
        self._row(row).attrib.update({"ht": str(points), "customHeight": "1"})

    def set_width(self, column: int, letters: int) -> None:
        """Give a column its own width. One element may stand for it and its neighbours."""
        for own in self._root.iterfind(f"{MAIN}cols/{MAIN}col"):
            first, last = int(own.get("min", 0)), int(own.get("max", 0))
            if not first <= column <= last:
                continue
            if first < column:
                own.addprevious(etree.Element(own.tag, dict(own.attrib), max=str(column - 1)))
            if column < last:
                own.addnext(etree.Element(own.tag, dict(own.attrib), min=str(column + 1)))
            own.attrib.update({"min": str(column), "max": str(column), "width": f"{letters}.71"})
            if column in self._wrapping_widths:
                self._wrapping_widths[column] = letters
            return

    def hide(self, row: int, hidden: bool) -> None:
        self._row(row).attrib.pop("hidden", None)
        if hidden:
            self._row(row).set("hidden", "1")
        elif self._row(row).get("ht") == "0":
            self._row(row).set("ht", "15")


def _cells_of(row: Element) -> _Children:
    cells = _Children(row, [], list(row.iterfind(f"{MAIN}c")))
    for cell in cells.elements:
        letters = cell.get("r", "").rstrip("0123456789")
        cells.numbers.append(column_number(letters) or (cells.numbers or [0])[-1] + 1)
    return cells


def _fill(cell: Element, value: object) -> None:
    del cell[:]
    for attribute in ("t", "cm", "vm"):
        cell.attrib.pop(attribute, None)
    if isinstance(value, Formula):
        etree.SubElement(cell, f"{MAIN}f").text = value.text
        if isinstance(value.value, str):
            cell.set("t", "str")
        etree.SubElement(cell, f"{MAIN}v").text = escaped(str(value.value))
    elif isinstance(value, str):
        cell.set("t", "inlineStr")
        etree.SubElement(
            etree.SubElement(cell, f"{MAIN}is"), f"{MAIN}t", _KEEP_SPACES
        ).text = escaped(value)
    elif isinstance(value, int | float):
        if isinstance(value, bool):
            cell.set("t", "b")
        etree.SubElement(cell, f"{MAIN}v").text = str(value + 0)


def _as_xml(address: str, value: object) -> str:
    """A new cell, as `_fill` would make it."""
    if isinstance(value, Formula):
        text, result = escape(value.text, quote=False), value.value
        if isinstance(result, str):
            return f'<c r="{address}" t="str"><f>{text}</f><v>{_in_xml(result)}</v></c>'
        return f'<c r="{address}"><f>{text}</f><v>{result}</v></c>'
    if isinstance(value, str):
        text = f'<t xml:space="preserve">{_in_xml(value)}</t>'
        return f'<c r="{address}" t="inlineStr"><is>{text}</is></c>'
    kind = ' t="b"' * isinstance(value, bool)
    return (
        f'<c r="{address}"{kind}><v>{value + 0}</v></c>' if isinstance(value, int | float) else ""
    )


def _in_xml(text: str) -> str:
    return escape(escaped(text), quote=False)
