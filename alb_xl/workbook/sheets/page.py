"""One sheet of the template, and the looks that all sheets share."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, groupby
from typing import Any

from alb_xl.balance.decimals import MOST_DECIMALS
from alb_xl.base import palette
from alb_xl.base.xlsx.references import Area, absolute, parse_area
from alb_xl.errors import Cell, column_letters
from alb_xl.model.kinds import Choice, Kind, Share
from alb_xl.model.settings import SETTINGS
from alb_xl.model.workbook_format import HEADERS, PREFIX
from alb_xl.reading.settings import as_cell

Look = dict[str, Any]

LAST_ROW = 60_000
TITLE: Look = {"font_size": 16, "bold": True, "font_color": palette.NAVY}
HINT: Look = {"font_color": palette.MUTED, "align": "left", "indent": 1}
CAPTION: Look = {"font_color": palette.MUTED}
STATUS: Look = {
    "bold": True,
    "text_wrap": True,
    "bg_color": palette.PANEL,
    "align": "left",
    "indent": 1,
}
HEADER: Look = {"bold": True, "font_color": "#FFFFFF", "bg_color": palette.NAVY}
INPUT: Look = {"bg_color": palette.INPUT_FILL, "border": 1, "border_color": palette.RULE}
TEXT: Look = {"num_format": "@", "align": "left"}
WORDS: Look = {"align": "left", "indent": 1}
CENTRED: Look = {"align": "center"}
NUMBER: Look = {"align": "right"}
PERCENT: Look = {"align": "right", "num_format": "0.0%"}
TENTHS: Look = {"align": "right", "num_format": "#,##0.0"}
WRAPPED: Look = {"text_wrap": True}
ALERT: Look = {"font_color": palette.ALERT, "bg_color": palette.ALERT_FILL, "bold": True}
NOTES: Look = WORDS | WRAPPED | {"font_color": palette.ALERT}
BEST: Look = {"bg_color": palette.GOOD_FILL, "bold": True}
LINED: Look = {"bottom": 1, "bottom_color": palette.RULE}
SHARE = LINED | {"num_format": "0.0%"}
STRUCK: Look = {"font_color": palette.MUTED, "font_strikeout": True}
UNSEEN: Look = {"num_format": ";;;"}
IS_OUT_OF_DATE = 'LEFT($A$2,11)="Out of date"'  # as the caption says
# The names that say how many decimals a load has, and a cycle time or an idle time.
LOAD, CYCLE = f"{PREFIX}decimals", f"{PREFIX}cycle_decimals"


class Page:
    """Columns carry the formats, and conditional formats the rest, so Solve writes only values.

    It prints one page wide. For text of 8 points on both A4 and Letter, the widths of the columns
    in use may add up to 125 upright, or 170 in landscape. A chart has smaller text, and allows 156.
    """

    def __init__(
        self, book: Any, name: str, title: str, columns: Sequence[tuple[float, Look]]
    ) -> None:
        self.book, self.name = book, name
        self.sheet = book.add_worksheet(name)
        self._widths, self._looks = [width for width, _ in columns], [look for _, look in columns]
        for index, (width, look) in enumerate(columns):
            self.sheet.set_column(index, index, width, self.format(look))
        self.sheet.hide_gridlines(2)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_margins(0.4, 0.4, 0.45, 0.6)
        self.sheet.set_footer("&L&F: &A&RPage &P of &N", {"scale_with_doc": False})
        self.sheet.set_row(0, 28)
        self.write("A1", title, TITLE)

    @classmethod
    def hidden(
        cls, book: Any, name: str, key: str, columns: Sequence[tuple[float, Look]], title: str
    ) -> "Page":
        """Add the sheet of a report, which shows once it is asked for."""
        page = cls(book, name, title, columns)
        page.caption(key)
        page.sheet.hide()
        return page

    def format(self, *looks: Look) -> Any:
        """Return one cell format with all these looks."""
        merged = {"valign": "vcenter", "font_color": palette.INK}
        return self.book.add_format(
            merged | {key: value for look in looks for key, value in look.items()}
        )

    def area(self, address: str) -> Area:
        """Return the area of an address on this sheet."""
        return parse_area(self.name, address)

    def write(self, address: str, value: object, *looks: Look, key: str = "") -> None:
        """Write a cell, or merge a range and write that. A key names it."""
        if ":" in address:
            self.sheet.merge_range(address, value, self.format(*looks))
        else:
            self.sheet.write(address, value, self.format(*looks))
        if key:
            self.define(key, address.partition(":")[0])

    def define(self, key: str, address: str) -> None:
        """Give one of our names to some cells."""
        self.book.define_name(PREFIX + key, "=" + absolute(self.area(address)))

    def setting(self, key: str, address: str) -> None:
        """Lay out the input cell of a setting."""
        setting = SETTINGS[key]
        align = {"align": "left" if key == "question" else "right"}
        share = {"num_format": "0%"} if isinstance(setting.kind, Share) else {}
        text = {"num_format": "@"} if type(setting.kind) is Kind else {}
        self.write(address, as_cell(key, setting.default), INPUT, align, share, text, key=key)
        if isinstance(kind := setting.kind, Choice):
            choices = {"validate": "list", "source": list(kind.words.values())}
            self.sheet.data_validation(address.partition(":")[0], choices)

    def further_columns(self, key: str, headers: str) -> None:
        """Lay out the columns that only some lines have. Solve writes their headers too."""
        corner = headers.partition(":")[0]
        self.define(key, corner)
        self.when(headers, f'{corner}<>""', HEADER)
        _, row, left, _, right = self.area(headers)
        self.sheet.set_row(row - 1, 30)
        for column in range(left, right + 1):
            self.write(Cell("", row, column).address, None, NUMBER, WRAPPED)

    def caption(self, key: str, text: str = "") -> None:
        """Wrapped over the columns of one page, so that it cannot make the page any wider."""
        wide_enough = (n for n, total in enumerate(accumulate(self._widths), 1) if total > 90)
        across = next(wide_enough, len(self._widths))
        self.sheet.set_row(1, 30)
        self.write(f"A2:{column_letters(across)}2", text, CAPTION, WRAPPED, key=f"{key}_caption")
        self.when("A2", IS_OUT_OF_DATE, {"font_color": palette.ALERT, "bold": True})

    def status(self, address: str, key: str) -> None:
        """Lay out a status cell, whose colour follows its first words."""
        cell = address.partition(":")[0]
        self.sheet.set_row(self.area(address).top - 1, 31)
        self.write(address, "", STATUS, key=key)
        self.when(address, f'LEFT($A${cell[1:]},7)="Optimal"', {"bg_color": palette.GOOD_FILL})
        self.when(
            address, f'LEFT($A${cell[1:]},10)<>"Not solved"', {"bg_color": palette.CAUTION_FILL}
        )

    def notes(self, address: str, key: str, switch: int) -> None:
        """Lay out a cell for notes. They are red unless this row of the block "calm" holds 1."""
        self.write(address, "", NOTES, key=key)
        self.when(address, f"INDEX({PREFIX}calm,{switch})=1", {"font_color": palette.INK})

    def fold(self, first: int, last: int) -> None:
        """Fold some rows away under the one above them, which has the button to open them."""
        self.sheet.outline_settings(True, False, True, False)
        for row in range(first, last + 1):
            self.sheet.set_row(row - 1, None, None, {"level": 1, "hidden": True})

    def block(self, key: str, corner: str, inputs: int = 0) -> None:
        """Lay out a block with fixed headers, and this many rows to type into."""
        _, top, left, _, _ = self.area(corner)
        self.sheet.set_row(top - 1, 20)
        for column, header in enumerate(HEADERS[key], left):
            look = self._looks[column - 1]
            align: Look = {name: look[name] for name in ("align", "indent") if name in look}
            self.write(Cell("", top, column).address, header, HEADER, align)
            for row in range(top + 1, top + 1 + inputs):
                self.write(Cell("", row, column).address, None, look, INPUT)
        area = Area(self.name, top, left, top + inputs, left + len(HEADERS[key]) - 1)
        self.define(key, area.address)

    def headers(self, row: int, headers: Sequence[str]) -> None:
        """Return the headers of a table whose columns stay where they are."""
        self.sheet.set_row(row - 1, 32)
        for column, (header, look) in enumerate(zip(headers, self._looks, strict=False), 1):
            align: Look = {name: look[name] for name in ("align", "indent") if name in look}
            self.write(Cell("", row, column).address, header, HEADER, WRAPPED, align)

    def figures(self, key: str, top: int, formats: Mapping[str, str], height: int = 25) -> None:
        """Labels in column A, and beside them large figures in these number formats."""
        for row, (label, form) in enumerate(formats.items(), top):
            self.sheet.set_row(row - 1, height)
            self.write(f"A{row}", label, LINED, CAPTION, {"align": "left"})
            figure = {"bold": True, "font_size": 14, "shrink": True, "num_format": form}
            self.write(f"B{row}", None, LINED, NUMBER, figure, key=key * (row == top))

    def rows(
        self, address: str, *rules: tuple[str, Look], decimals: Mapping[str, str] | None = None
    ) -> None:
        """Give each row the look of the first rule that holds.

        `decimals` has a formula for their number under some column letters, or under "*" for all.
        LibreOffice applies only one conditional format to a cell, so every mix is spelled out.
        In a formula, @ stands for the cell itself.
        """
        area, decimals = self.area(address), decimals or {}

        def decimals_in(column: int) -> str | None:
            return next(
                (decimals[k] for k in decimals if k == "*" or column_letters(column) in k), None
            )

        for count, run in groupby(range(area.left, area.right + 1), decimals_in):
            columns = list(run)
            strip = area._replace(left=columns[0], right=columns[-1])
            for rule, look in rules or [("TRUE", {})]:
                if look is BEST:  # nothing is recommended on old figures
                    rule = f"AND({rule},NOT({IS_OUT_OF_DATE}))"
                formats = _number_formats(count) if count and "num_format" not in look else {}
                mixes = [(f"AND({rule},{t})", look | {"num_format": f}) for t, f in formats.items()]
                for test, mix in [*mixes, (rule, look)] if look else mixes:
                    self.when(strip.address, test.replace("@", strip.corner.address), mix)

    def when(self, address: str, test: str, look: Look) -> None:
        """Give some cells a look wherever a formula holds."""
        rule = {"type": "formula", "criteria": f"={test}", "format": self.book.add_format(look)}
        self.sheet.conditional_format(address, rule | {"stop_if_true": True})


def _number_formats(count: str) -> dict[str, str]:
    """By their tests. After an edit by hand, no number is cut to fewer than two decimals."""
    formats = {f"{count}={n}": "0." + "0" * n for n in range(2, MOST_DECIMALS + 1)}
    formats[f"AND({count}=1,ABS(N(@)-ROUND(N(@),1))<1E-9)"] = "0.0"
    return formats | {f"AND({count}>=0,ABS(N(@)-ROUND(N(@),3))>1E-9)": "0.00"}
