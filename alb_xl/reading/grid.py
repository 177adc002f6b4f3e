"""A sheet's values, wherever they came from."""

import datetime as dt
import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

from alb_xl.errors import Cell

_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff\x00]")
_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|N/A|NAME\?|NUM!|NULL!|SPILL!|CALC!)")
# Stands in for a formula whose result the file does not hold.
NO_RESULT = "#NO-RESULT"
DATES = (dt.date, dt.time, dt.timedelta)


@dataclass(frozen=True)
class CellError:
    """An error that is not one of the usual few, or whose name is not known."""

    shown: str = ""

    def __str__(self) -> str:
        return self.shown or "#ERROR"


@dataclass
class Grid:
    """A sheet's values.

    Only cells that hold something are kept, by row and then column, both counted from 1.
    """

    name: str = ""
    rows: dict[int, dict[int, object]] = field(default_factory=dict)
    untidy: dict[tuple[int, int], object] = field(default_factory=dict)
    hidden: bool = False
    delimiter: str = ""
    transposed: bool = False
    came_from: Callable[[int, int], Cell] | None = None  # where cells were moved or worked out

    @classmethod
    def of(
        cls, rows: Iterable[Iterable[object]], name: str = "", top: int = 1, left: int = 1
    ) -> "Grid":
        """Return the grid with these rows from this corner."""
        grid = cls(name)
        for row, values in enumerate(rows, top):
            for column, value in enumerate(values, left):
                if value is not None:
                    grid.put(row, column, value)
        return grid

    def put(self, row: int, column: int, value: object) -> None:
        """Set a cell. An empty value clears it."""
        tidy = _tidy(value)
        self.untidy.pop((row, column), None)
        if isinstance(value, str) and value and value != tidy:
            self.untidy[row, column] = value
        if tidy is not None:
            self.rows.setdefault(row, {})[column] = tidy
        elif self.rows.get(row, {}).pop(column, None) is not None and not self.rows[row]:
            del self.rows[row]

    def raw(self, row: int, column: int) -> object:
        """Return a value with its stray spaces, as a formula sees it."""
        return self.untidy.get((row, column), self.value(row, column))

    def value(self, row: int, column: int | None) -> object:
        """Return a cell's value, or None."""
        return self.rows.get(row, {}).get(column or 0)

    def text(self, row: int, column: int | None) -> str:
        """Return a cell's value as text."""
        return as_text(self.value(row, column))

    def rearranged(self, came_from: Callable[[int, int], Cell]) -> "Grid":
        """Return a copy whose cells may be changed, and still name the user's own in a message."""
        return replace(self.copy(), came_from=came_from)

    def copy(self) -> "Grid":
        """Return a grid that can be changed without changing this one."""
        rows = {row: dict(values) for row, values in self.rows.items()}
        return replace(self, rows=rows, untidy=dict(self.untidy))

    def cell(self, row: int, column: int) -> Cell:
        """Return where the user finds a cell, however the grid was turned."""
        if self.came_from:
            return self.came_from(row, column)
        return Cell(self.name, column, row) if self.transposed else Cell(self.name, row, column)

    def turned(self) -> "Grid":
        """Swap rows and columns, for a table that runs across the page."""
        rows: dict[int, dict[int, object]] = {}
        for row, values in self.rows.items():
            for column, value in values.items():
                rows.setdefault(column, {})[row] = value
        return Grid(
            self.name,
            dict(sorted(rows.items())),
            {},
            self.hidden,
            self.delimiter,
            not self.transposed,
        )


def _tidy(value: object) -> object:
    if isinstance(value, str):
        return _INVISIBLE.sub("", value).strip() or None
    if isinstance(value, float) and math.isnan(value):
        return None
    return value


def as_text(value: object) -> str:
    """Return a value as Excel shows it, so that the number 1.0 is the task "1"."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def unreadable(value: object) -> str | None:
    """Say what is wrong with a cell that holds no value at all, such as an error."""
    if not isinstance(value, str | CellError):
        return None
    if value == NO_RESULT:
        return (
            "this formula has no stored result. Open the file in Excel and save it, so that the "
            "result is stored."
        )
    if value == CellError():
        return "this cell shows an error. Correct its formula, or type a value."
    if isinstance(value, CellError) or (isinstance(value, str) and _ERROR.fullmatch(value)):
        return f"this cell shows the error {value}. Correct its formula, or type a value."
    return None
