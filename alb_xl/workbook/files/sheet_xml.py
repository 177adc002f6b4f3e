"""Writing cells into a worksheet's XML."""

import textwrap
from collections.abc import Collection, Sequence

from lxml import etree

from alb_xl.base.xlsx.package import MAIN, Element
from alb_xl.base.xlsx.parts import AFTER_ROW_BREAKS, child
from alb_xl.base.xlsx.references import parse_area
from alb_xl.errors import Cell
from alb_xl.workbook.files.row_xml import Row, with_rows
from alb_xl.workbook.host import Formula, Rows

_LINE_HEIGHT, _TALLEST = 15, 405  # in points
_LETTERS_PER_DIGIT = 1.1  # a width counts digits


class SheetXml:
    """A worksheet that is being written: its `rows` as text, and a tree of all else in `root`.

    `wrapping` are the styles that wrap their text. Changes to the rows are made at the end, so
    that each row is taken apart only once.
    """

    def __init__(self, root: Element, rows: dict[int, bytes], wrapping: Collection[str]) -> None:
        self.root, self._rows = root, rows
        self._values: dict[int, dict[int, object]] = {}  # by row and column
        self._heights: dict[int, int] = {}
        self._hidden: dict[int, bool] = {}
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

    def write(self, corner: Cell, rows: Rows) -> None:
        """Write a rectangle from this corner."""
        columns = range(corner.column, corner.column + len(rows[0]))
        for number, values in enumerate(rows, corner.row):
            self._values.setdefault(number, {}).update(zip(columns, values, strict=True))
        self._cover(corner.row + len(rows) - 1, columns[-1])

    def _cover(self, row: int, column: int) -> None:
        """Some readers look no further than the sheet's stated dimension."""
        if (dimension := self.root.find(f"{MAIN}dimension")) is not None:
            area = parse_area("", dimension.get("ref", ""))
            area = area._replace(
                top=1, left=1, bottom=max(area.bottom, row), right=max(area.right, column)
            )
            dimension.set("ref", area.address)

    def break_pages(self, rows: Sequence[int]) -> None:
        """Start a printed page at each of these rows, in place of any breaks set before."""
        breaks, count = child(self.root, "rowBreaks", AFTER_ROW_BREAKS), str(len(rows))
        breaks.clear()
        breaks.attrib.update({"count": count, "manualBreakCount": count})
        for row in rows:
            etree.SubElement(breaks, f"{MAIN}brk", id=str(row - 1), max="16383", man="1")
        if not rows:
            self.root.remove(breaks)

    def set_height(self, row: int, points: int) -> None:
        """Give a row its own height."""
        self._heights[row] = points

    def set_width(self, column: int, letters: int) -> None:
        """Give a column its own width. One element may stand for it and its neighbours."""
        for element in self.root.iterfind(f"{MAIN}cols/{MAIN}col"):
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
        self._hidden[row] = hidden

    def to_bytes(self) -> bytes:
        """Return the sheet's part, with every change."""
        styles = {
            column: next((style for span, style in self._column_styles if column in span), None)
            for column in set().union(*self._values.values())
        }
        for number in {*self._values, *self._heights, *self._hidden}:
            row = Row(number, self._rows.get(number))
            if values := self._values.pop(number, None):
                row.attributes.pop("spans", None)
                row.put(values, styles)
                self._make_room(row, values)
            if number in self._heights:
                row.attributes |= {"ht": str(self._heights[number]), "customHeight": "1"}
            if number in self._hidden:
                _hide(row, self._hidden[number])
            self._rows[number] = row.to_bytes()
        return with_rows(self.root, self._rows)

    def _make_room(self, row: Row, values: dict[int, object]) -> None:
        """Give a row the height that its wrapped text needs. Only Excel does that by itself."""
        if not self._wrapping_widths or row.attributes.get("customHeight") in ("1", "true"):
            return
        # A row may get lower again only if all its wrapped cells are written anew.
        if self._wrapping_widths.keys() <= values.keys():
            row.attributes.pop("ht", None)
        lines = max(_lines(values.get(c), width) for c, width in self._wrapping_widths.items())
        if height := min(_LINE_HEIGHT * lines, _TALLEST):
            row.attributes["ht"] = str(max(height, float(row.attributes.get("ht", 0))))


def _lines(value: object, width: int) -> int:
    """Return the lines that a cell's text wraps to, or 0 if it needs no wrapping."""
    text = value.value if isinstance(value, Formula) else value
    if isinstance(text, str) and width > 4 and (len(text) > width or "\n" in text):
        return sum(len(textwrap.wrap(each, width)) for each in text.splitlines())
    return 0


def _hide(row: Row, hidden: bool) -> None:
    row.attributes.pop("hidden", None)
    if hidden:
        row.attributes["hidden"] = "1"
    elif row.attributes.get("ht") == "0":
        row.attributes["ht"] = str(_LINE_HEIGHT)
