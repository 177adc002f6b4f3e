"""What the job needs of a workbook. Live Excel and a file both provide it."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, Protocol

from alb_xl.base.xlsx.package import Package
from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Cell
from alb_xl.reading.grid import Grid


class Formula(NamedTuple):
    """A formula without its "=", and its result, which a file must store for viewers to show."""

    text: str
    value: float | Fraction | str


Rows = Sequence[Sequence[object]]

PICTURE_NAME = "alb-xl precedence diagram"


class Picture(NamedTuple):
    """The size is in points."""

    png: bytes
    width: float
    height: float


SHAPE_PREFIX = "alb-xl shape "
SHAPE_COLUMN, SHAPE_ROW = 105, 15  # in points: the cells of a sheet with shapes
SHAPE_MARGIN, SHAPE_FONT = 3, 9


class Shape(NamedTuple):
    """A rectangle across whole columns. Those count from 0 at a corner, and so do its points."""

    name: str  # without the prefix
    columns: range
    top: float
    height: float
    fill: str
    border: str
    weight: float = 0.75  # of the border
    lines: Sequence[str] = ()
    ink: str = "#000000"


class ShapePlace(NamedTuple):
    """Where a shape's edges are, in columns: 1.5 is the middle of column A."""

    name: str
    left: float
    right: float


class Host(Protocol):
    """A workbook that a job can read and write."""

    def areas(self) -> dict[str, Area]:
        """Return the names and tables that start with our prefix, by their full names."""

    def read(self, sheet: str, within: Sequence[Area] = ()) -> Grid:
        """Read at least these areas of the sheet, or with none all of it."""

    def formulas(self, sheet: str) -> dict[tuple[int, int], str]:
        """Return a sheet's formulas by row and column, as a file spells them, without the "="."""

    def folder(self) -> str:
        """Return the folder that the workbook is in, or "" if it has none."""

    def open_elsewhere(self, workbook: str, sheets: Sequence[str]) -> list[Grid] | None:
        """Return these sheets of another workbook as they are now, if that is open."""

    def is_protected(self, sheet: str) -> bool:
        """Say whether a sheet's cells are locked."""

    def write(self, corner: Cell, rows: Rows) -> None:
        """Write a rectangle. None clears a cell, and a str is text whatever it looks like."""

    def sheet_names(self) -> list[str]:
        """Return the names of all sheets, in their order."""

    def add_sheets(self, template: Package) -> None:
        """Add a template's sheets with their names. A Mac gets their words, and not their looks."""

    def define(self, name: str, area: Area) -> None:
        """Give a new name to these cells."""

    def resize(self, name: str, area: Area) -> None:
        """Make a name or a table cover other cells."""

    def show_rows(self, area: Area, count: int) -> None:
        """Show this many of the area's rows, and hide the rest."""

    def set_height(self, area: Area, points: int) -> None:
        """Set the height of each of these rows."""

    def set_width(self, cell: Cell, letters: int) -> None:
        """Set the width of this cell's column."""

    def break_pages(self, sheet: str, rows: Sequence[int]) -> None:
        """Start a printed page at each of these rows, in place of any breaks set before."""

    def set_print_area(self, area: Area) -> None:
        """Print only these cells of their sheet."""

    def fit_to_pages(self, sheet: str, wide: int, tall: int) -> None:
        """Scale a sheet that is set to fit its pages, so that it takes at most so many."""

    def reveal(self, sheet: str, activate: bool) -> None:
        """Unhide a sheet, and maybe turn to it."""

    def place_picture(self, corner: Cell, picture: Picture) -> None:
        """Put a picture on a sheet, in place of the one that we put there before."""

    def draw(self, corner: Cell, shapes: Sequence[Shape], spare: Cell) -> None:
        """Put shapes on a sheet, in place of ours. The cells from `spare` down are free for use."""

    def shapes_on(self, sheet: str) -> list[ShapePlace]:
        """Return where those shapes are now, with any copies of them."""

    def ask(self, question: str) -> bool:
        """Return whether the user says yes."""

    def progress(self, text: str) -> None:
        """Tell the user how far the work is."""
