"""Tools for writing formulas onto the hidden Calc sheet."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from alb_xl.base.xlsx.references import Area, absolute
from alb_xl.errors import Cell, column_letters
from alb_xl.model.workbook_format import PREFIX, TASKS
from alb_xl.workbook.host import Formula

# Sums of decimals differ from the exact sum by far less than this share of it.
SLACK = "1.000000001"


@lru_cache(maxsize=256)
def table_column(header: str, this_row: bool = False) -> str:
    """Return the reference to a column of the task table, or to its cell in the formula's row."""
    escaped = re.sub(r"[\[\]#']", r"'\g<0>", header)
    if this_row:
        return f"{PREFIX}{TASKS}[[#This Row],[{escaped}]]"
    return f"{PREFIX}{TASKS}[{escaped}]" if header.isalnum() else f"{PREFIX}{TASKS}[[{escaped}]]"


def literal(text: str) -> Formula:
    """Return a text as a part of a formula."""
    return Formula('"' + text[:250].replace('"', '""') + '"', text[:250])


def whole_literal(text: str) -> str:
    """Return a text of any usual length as a part of a formula, whose own texts must be short."""
    return "&".join(
        literal(text[start : start + 120]).text for start in range(0, min(len(text), 3000), 120)
    )


def rounded(number: float) -> str:
    """Return what ROUND(number, 3) gives when it is joined to a text."""
    return f"{float(number) + 1e-12:.3f}".rstrip("0").rstrip(".")


def excess(text: str, value: Fraction) -> Formula:
    """Return an overload for a message: rounded, but never to nothing."""
    return Formula(f"MAX(0.001,ROUND({text},3))", rounded(max(0.001, float(value))))


class Band:
    """Rows of Calc with named columns. Its places are known before its cells are filled."""

    def __init__(self, corner: Cell, columns: Sequence[str], height: int) -> None:
        self.corner, self.height = corner, max(height, 1)
        self._offset = {name: index for index, name in enumerate(columns)}
        self._letters = {
            name: column_letters(corner.column + i) for name, i in self._offset.items()
        }
        self.rows: list[list[object]] = [[None] * len(columns) for _ in range(self.height)]

    def below(self, columns: Sequence[str], height: int) -> "Band":
        """Return a new band under this one."""
        return Band(self.corner._replace(row=self.corner.row + self.height), columns, height)

    def set(self, column: str, index: int, value: object) -> None:
        """Set one cell."""
        self.rows[index][self._offset[column]] = value

    def at(self, column: str, index: int = 0) -> str:
        """Return the address of one cell."""
        return f"{self._letters[column]}{self.corner.row + index}"

    def span(self, column: str, first: int = 0, count: int | None = None) -> str:
        """Return the address of a column, or of some of its rows."""
        last = self.height - 1 if count is None else first + count - 1
        return f"{self.at(column, first)}:{self.at(column, last)}"

    def area(self, column: str) -> Area:
        """Return the cells of a column."""
        sheet, top, left = self.corner
        left += self._offset[column]
        return Area(sheet, top, left, top + self.height - 1, left)

    def from_afar(self, column: str, index: int = 0) -> str:
        """Return the address of one cell, for a formula on another sheet."""
        area = self.area(column)
        return absolute(area._replace(top=area.top + index, bottom=area.top + index))
