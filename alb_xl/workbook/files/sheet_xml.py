"""Writing cells into a worksheet's XML."""

import textwrap
from bisect import bisect_left
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from lxml import etree

from alb_xl.base.xlsx.package import MAIN, Element, serialised
from alb_xl.base.xlsx.parts import AFTER_ROW_BREAKS, child
from alb_xl.base.xlsx.references import column_number, parse_area
from alb_xl.errors import Cell, column_letters
from alb_xl.workbook.files.cell_xml import as_xml, fill
from alb_xl.workbook.host import Formula, Rows

_PARSER = etree.XMLParser(huge_tree=True)
_LINE_HEIGHT, _TALLEST = 15, 405  # in points
_LETTERS_PER_DIGIT = 1.1  # a width counts digits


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
    """A worksheet that is being written. `wrapping` are the styles that wrap their text.

    New rows at the foot stay out of the tree, as their text is several times quicker to make.
    """

    def __init__(self, root: Element, wrapping: Collection[str]) -> None:
        self._root = root
        self._foot: dict[int, dict[int, object]] = {}  # by row and column
        self._hidden_at_foot: dict[int, bool] = {}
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
        if self._foot and number > self._last_row:
            self.settle()
        row = self._rows.find(number)
        return self._rows.add(number, f"{MAIN}row", str(number)) if row is None else row

    @property
    def _last_row(self) -> int:
        return self._rows.numbers[-1] if self._rows.numbers else 0

    def _style_of(self, column: int) -> str | None:
        return next((style for span, style in self._column_styles if column in span), None)

    def write(self, corner: Cell, rows: Rows) -> None:
        """Write a rectangle from this corner."""
        columns = range(corner.column, corner.column + len(rows[0]))
        letters = [column_letters(column) for column in columns]
        styles, last = list(map(self._style_of, columns)), self._last_row
        # A row may get lower again only if all its wrapped cells are written anew.
        is_whole = bool(self._wrapping_widths) and all(c in columns for c in self._wrapping_widths)
        for number, values in enumerate(rows, corner.row):
            if number > last:
                self._foot.setdefault(number, {}).update(zip(columns, values, strict=True))
                continue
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
                    fill(cell, value)
            height = self._height(zip(columns, values, strict=True))
            if is_whole and row.get("ht") and not row.get("customHeight"):
                del row.attrib["ht"]
            if height and not row.get("customHeight"):
                row.set("ht", str(max(height, float(row.get("ht", 0)))))
        self._cover(corner.row + len(rows) - 1, columns[-1])

    def _height(self, values: Iterable[tuple[int, object]]) -> int:
        """Return the height that wrapped text needs, or 0. Only Excel makes room by itself."""
        lines = 0
        for column, value in values if self._wrapping_widths else ():
            text = value.value if isinstance(value, Formula) else value
            width = self._wrapping_widths.get(column, 0)
            if isinstance(text, str) and width > 4 and (len(text) > width or "\n" in text):
                lines = max(
                    lines, sum(len(textwrap.wrap(each, width)) for each in text.splitlines())
                )
        return min(_LINE_HEIGHT * lines, _TALLEST)

    def _foot_as_xml(self) -> str:
        columns = {column for cells in self._foot.values() for column in cells}
        letters = {column: column_letters(column) for column in columns}
        styles = {c: f' s="{style}"' if (style := self._style_of(c)) else "" for c in columns}
        parts = []
        for number, cells in sorted(self._foot.items()):
            height = self._height(cells.items())
            attributes = f' ht="{height}"' if height else ""
            attributes += ' hidden="1"' if self._hidden_at_foot.get(number) else ""
            parts.append(f'<row r="{number}"{attributes}>')
            for column in sorted(cells):
                if (value := cells[column]) is not None:
                    parts.append(as_xml(f'r="{letters[column]}{number}"{styles[column]}', value))
            parts.append("</row>")
        return "".join(parts)

    def settle(self) -> None:
        """Put the rows at the foot into the tree."""
        text = f'<sheetData xmlns="{MAIN[1:-1]}">{self._foot_as_xml()}</sheetData>'
        added = list(etree.fromstring(text, _PARSER))
        self._rows.parent.extend(added)
        self._rows.elements.extend(added)
        self._rows.numbers.extend(sorted(self._foot))
        self._foot.clear()

    def to_bytes(self) -> bytes:
        """Return the sheet's part."""
        if self._root.prefix or not self._rows.elements:
            self.settle()
        content = serialised(self._root)
        above, end, below = content.partition(b"</sheetData>")
        return b"".join([above, self._foot_as_xml().encode(), end, below])

    def _cover(self, row: int, column: int) -> None:
        """Some readers look no further than the sheet's stated dimension."""
        if (dimension := self._root.find(f"{MAIN}dimension")) is not None:
            area = parse_area("", dimension.get("ref", ""))
            area = area._replace(
                top=1, left=1, bottom=max(area.bottom, row), right=max(area.right, column)
            )
            dimension.set("ref", area.address)

    def break_pages(self, rows: Sequence[int]) -> None:
        """Start a printed page at each of these rows, in place of any breaks set before."""
        breaks, count = child(self._root, "rowBreaks", AFTER_ROW_BREAKS), str(len(rows))
        breaks.clear()
        breaks.attrib.update({"count": count, "manualBreakCount": count})
        for row in rows:
            etree.SubElement(breaks, f"{MAIN}brk", id=str(row - 1), max="16383", man="1")
        if not rows:
            self._root.remove(breaks)

    def set_height(self, row: int, points: int) -> None:
        """Give a row its own height."""
        self._row(row).attrib.update({"ht": str(points), "customHeight": "1"})

    def set_width(self, column: int, letters: int) -> None:
        """Give a column its own width. One element may stand for it and its neighbours."""
        for element in self._root.iterfind(f"{MAIN}cols/{MAIN}col"):
            first, last = int(element.get("min", 0)), int(element.get("max", 0))
            if not first <= column <= last:
                continue
            if first < column:
                element.addprevious(
                    etree.Element(element.tag, dict(element.attrib), max=str(column - 1))
                )
            if column < last:
                element.addnext(
                    etree.Element(element.tag, dict(element.attrib), min=str(column + 1))
                )
            element.attrib.update(
                {
                    "min": str(column),
                    "max": str(column),
                    "width": f"{letters}.71" if letters else "0.14",
                }
            )
            element.attrib.pop("hidden", None)
            if column in self._wrapping_widths:
                self._wrapping_widths[column] = int(_LETTERS_PER_DIGIT * letters)
            return

    def hide(self, row: int, hidden: bool) -> None:
        """Hide a row, or show it."""
        if row > self._last_row:
            self._foot.setdefault(row, {})
            self._hidden_at_foot[row] = hidden
            return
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
