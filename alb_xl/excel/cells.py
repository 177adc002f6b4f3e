"""Reading a range of live Excel, so that it gives the same values as its file would."""

import datetime as dt
import importlib
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, Literal, Protocol, cast

from alb_xl.base.xlsx.references import Area, parse_area
from alb_xl.excel.clock_formats import is_clock_format, is_duration_format
from alb_xl.reading.grid import Grid

# Formatting alone can stretch a sheet's used range over a million rows.
_MOST_ROWS, _MOST_COLUMNS = 25_000, 1_100


class Platform(Protocol):
    """What windows.py and mac.py both provide."""

    FREE_WHILE_SOLVING: bool

    def caller(self) -> tuple[Any, Any]:
        """Return Excel, and the workbook in front if there is one."""

    def alert(self, app: Any, text: str, kind: Literal["info", "critical", "question"]) -> bool:
        """Show a message until it is closed, and return whether a question got a yes."""

    def open_workbook(self, app: Any, path: Path) -> None:
        """Open a file in this Excel."""

    def browse(self, page: Path) -> None:
        """Show a web page in a browser that outlasts Excel."""

    def copy_sheets(self, path: Path, book: Any) -> None:
        """Copy a file's sheets to the end of a workbook, where Excel can."""

    def place_of(self, book: Any) -> str:
        """Return a workbook's path, or on OneDrive and SharePoint its web address."""

    def quit_excel(self, app: Any) -> None:
        """End this Excel alone."""

    def values(self, block: Any) -> list[list[object]]:
        """Return a range's values, row by row."""

    def break_pages(self, sheet: Any, rows: Sequence[int]) -> None:
        """Start a printed page at each of these rows."""

    def set_print_area(self, sheet: Any, address: str) -> None:
        """Print only these cells of a sheet."""

    def fit_to_pages(self, sheet: Any, wide: int, tall: int) -> None:
        """Print a sheet on at most so many pages."""

    def is_protected(self, sheet: Any) -> bool:
        """Say whether a sheet's cells are locked."""

    def is_busy(self, error: Exception) -> bool:
        """Say whether an error only means that a cell is being edited, or a dialog is open."""

    def working(self, app: Any) -> AbstractContextManager[Callable[[str], bool]]:
        """Give a function that shows a text in the status bar, and says whether Esc was pressed."""


def platform() -> Platform:
    """Return the module for this computer's Excel."""
    name = "mac" if sys.platform == "darwin" else "windows"
    return cast(Platform, importlib.import_module(f"alb_xl.excel.{name}"))


def area_of(cells: Any) -> Area:
    """Return the area of an xlwings range."""
    (rows, columns), top, left = cells.shape, cells.row, cells.column
    return Area(cells.sheet.name, top, left, top + rows - 1, left + columns - 1)


def filled_part(sheet: Any, within: Area | None = None) -> Area:
    """Return an area, with whole rows and columns cut off after the last cell in use."""
    cells = sheet.used_range
    # An address takes one call into Excel, where a corner and a shape take seven.
    has_corners = re.fullmatch(r"(\$[A-Z]+\$\d+:?){1,2}", address := cells.address)
    used = parse_area(sheet.name, address) if has_corners else area_of(cells)
    name, top, left, bottom, right = within or used
    bottom = max(top, min(bottom, used.bottom, top + _MOST_ROWS))
    return Area(name, top, left, bottom, max(left, min(right, used.right, left + _MOST_COLUMNS)))


def read_cells(sheet: Any, area: Area) -> Grid:
    """Read an area of a live sheet, with its clocks as durations."""
    grid = Grid.of(platform().values(sheet.range(area.address)), *area[:3])
    numbers = {
        (row, column): value
        for row, values in grid.rows.items()
        for column, value in values.items()
        if isinstance(value, float) and 0 < value < 10**5
    }
    for cells, number_format in _formats(sheet, list(numbers)):
        for cell in cells if is_clock_format(number_format) else ():
            # A clock arrives as a bare count of days. Only one such as [h]:mm runs past 24 hours.
            days = numbers[cell] if is_duration_format(number_format) else numbers[cell] % 1
            grid.put(*cell, dt.timedelta(days=days))
    return grid


def _formats(
    sheet: Any, cells: list[tuple[int, int]]
) -> Iterator[tuple[list[tuple[int, int]], str]]:
    """Excel gives a block's number format only if all its cells agree, so others are halved."""
    if not cells:
        return
    rows, columns = zip(*cells, strict=True)
    box = Area("", min(rows), min(columns), max(rows), max(columns))
    number_format = sheet.range(box.address).number_format
    if number_format is not None or len(cells) == 1:
        yield cells, number_format or ""
        return
    axis, ends = (1, box.left + box.right) if box.left < box.right else (0, box.top + box.bottom)
    yield from _formats(sheet, [cell for cell in cells if 2 * cell[axis] <= ends])
    yield from _formats(sheet, [cell for cell in cells if 2 * cell[axis] > ends])
