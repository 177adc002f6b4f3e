"""An alb-xl workbook on any host. Changes are held back until all of them are known to be good."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple

from alb_xl.balance.balance import Balance
from alb_xl.balance.decimals import Decimals, cycle_to_show
from alb_xl.base.quantities import plain
from alb_xl.base.xlsx.package import Package
from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Cell, InputError
from alb_xl.model.workbook_format import HEADERS, PREFIX, TASKS, size_header
from alb_xl.reading.grid import Grid
from alb_xl.reading.own_workbook import NamedCells, areas_in
from alb_xl.workbook.host import Formula, Host, Picture, Rows, Shape

_LETTERS_ON_A_LINE = 130
_LINE_HEIGHT, _MARGIN, _TALLEST = 15, 4, 405  # in points


class Change(NamedTuple):
    """One call to the host. `cells` are those that it writes, if it writes any."""

    sheet: str
    make: Callable[[], None]
    cells: Area | None = None


class Book(NamedCells):
    """`before` is the workbook as the user left it, and `begun` what the last commit got to.

    `dragged` is the workbook after the moves that the user has made on the Board, if there are any.
    """

    def __init__(self, host: Host) -> None:
        self.host, self.begun = host, list[Change]()
        self._sheets_as_read: dict[str, Grid] = {}
        self._formulas_as_read = cache(host.formulas)
        self._writes: dict[str, list[tuple[Cell, Rows]]] = {}  # by sheet
        self._writes_in_grids: dict[str, int] = {}
        self._tasks_as_read: tuple[Area, list[object]] | None = None
        self._pending: list[Change] = []
        self._cycle_decimals = 0
        self._memory_changed = False
        self.dragged: Book | None = None
        super().__init__(host.areas(), self._read_once)
        self.take_as_typed()

    def _read_once(self, sheet: str, within: Sequence[Area]) -> Grid:
        if sheet not in self._sheets_as_read:
            self._sheets_as_read[sheet] = self.host.read(sheet, within)
        return self._sheets_as_read[sheet].copy()

    def take_as_typed(self) -> None:
        """Count the changes so far as the user's own, such as flags, and not as the click's."""
        self.before = copy(self)

    def __copy__(self) -> "Book":
        """Return the workbook as it is now, to read from. Later changes do not reach it."""
        other = object.__new__(Book)
        writes = {sheet: list(each) for sheet, each in self._writes.items()}
        vars(other).update(vars(self))
        vars(other).update(_areas=dict(self._areas), _writes=writes, _grids={}, _writes_in_grids={})
        return other

    def grid_of(self, key: str) -> Grid:
        """Return the sheet that a name is on, as it will be once the changes are made."""
        sheet, grid = self.area(key).sheet, super().grid_of(key)
        if not self._tasks_as_read and self.has(TASKS) and sheet == self.area(TASKS).sheet:
            self._tasks_as_read = self.area(TASKS), _cells(grid, self.area(TASKS))
        writes = self._writes.get(sheet, [])
        news = writes[self._writes_in_grids.get(sheet, 0) :]
        if parts := self._parts_to_read(key):
            news = [each for each in news if each[0].column <= max(part.right for part in parts)]
        for row, column, value in _each_cell(news):
            grid.put(row, column, value.value if isinstance(value, Formula) else value)
        self._writes_in_grids[sheet] = len(writes)
        return grid

    def formulas_of(self, key: str) -> dict[tuple[int, int], str]:
        """Return the formulas of that sheet by row and column, as they will be."""
        sheet = self.grid_of(key).name
        # Live Excel gives a text that starts with "=" just as it gives a formula.
        formulas = {
            place: text
            for place, text in self._formulas_as_read(sheet).items()
            if self._sheets_as_read[sheet].raw(*place) != f"={text}"
        }
        for row, column, value in _each_cell(self._writes.get(sheet, [])):
            formulas.pop((row, column), None)
            if isinstance(value, Formula):
                formulas[row, column] = value.text
        return formulas

    def has_writes(self, key: str) -> bool:
        """Say whether cells are to be written on the sheet that a name is on."""
        sheet = self.area(key).sheet
        return any(change.cells and change.sheet == sheet for change in self._pending)

    def in_use(self, key: str) -> bool:
        """Say whether a block has any rows under its first."""
        area = self.area(key)
        return area.bottom > area.top

    def put(self, key: str, value: object) -> None:
        """Write the first cell of a name."""
        self.write(self.cell(key), [[value]])

    def write(self, corner: Cell, rows: Rows) -> None:
        """Write a rectangle from this corner."""
        rows = [[v if v is None else _storable(v) for v in row] for row in rows]
        if rows:
            sheet, top, left = corner
            cells = Area(sheet, top, left, top + len(rows) - 1, left + len(rows[0]) - 1)
            self._writes.setdefault(sheet, []).append((corner, rows))
            self._pending.append(Change(sheet, partial(self.host.write, corner, rows), cells))

    def put_block(self, key: str, rows: Rows, keep_size: bool = False) -> None:
        """Replace a block. What it held before is cleared, and its name moves to fit."""
        area, columns = self.area(key), self.columns(key)
        top = area.top + (key in HEADERS)
        width = max([len(columns), *map(len, rows)])
        height = max(len(rows), area.bottom + 1 - top)
        full = [
            [*row, *[None] * (width - len(row))] for row in [*rows, *[[]] * (height - len(rows))]
        ]
        if columns == list(range(area.left, area.right + 1)):
            self.write(Cell(area.sheet, top, area.left), full)
        else:
            for index, column in enumerate(columns):
                self.write(Cell(area.sheet, top, column), [[row[index]] for row in full])
        right = area.right if key in HEADERS else area.left + max([1, *map(len, rows)]) - 1
        bottom = top + (height if keep_size else len(rows)) - 1
        self.resize(key, area._replace(bottom=max(area.top, bottom), right=right))

    def remember(self, **facts: Any) -> None:
        """Change these fields of `memory`."""
        self.memory = replace(self.memory, **facts)
        self._memory_changed = True

    def _write_memory(self) -> None:
        self.put_block("memory", [[text] for text in self.memory.packed()], keep_size=True)
        self._memory_changed = False

    def put_or_define(self, key: str, area: Area) -> None:
        """Give a name to cells, whether or not the workbook has that name yet."""
        (self.resize if self.has(key) else self.define)(key, area)

    def name_the_size(self, key: str, counts: str) -> None:
        """Head a block's column "Stations" with "Operators", where those are counted."""
        column = self.columns(key)[HEADERS[key].index("Stations")]
        self.write(self.cell(key)._replace(column=column), [[size_header(counts)]])

    def add_sheets(self, template: Package) -> None:
        """Add the sheets of a template at once, since an empty sheet harms nothing."""
        self.host.add_sheets(template)
        self._areas |= areas_in(template)

    def define(self, key: str, area: Area) -> None:
        """Give a new name to these cells."""
        self._areas[PREFIX + key] = area
        self._later(area.sheet, partial(self.host.define, PREFIX + key, area))

    def resize(self, key: str, area: Area) -> None:
        """Make a name or a table cover these cells."""
        if area != self.area(key):
            self._areas[PREFIX + key] = area
            self._later(area.sheet, partial(self.host.resize, PREFIX + key, area))

    def show_rows(self, key: str, count: int) -> None:
        """Show so many rows of a block, and hide the rest."""
        area = self.area(key)
        self._later(area.sheet, partial(self.host.show_rows, area, count))

    def unhide(self, area: Area) -> None:
        """Show these rows."""
        self._later(area.sheet, partial(self.host.show_rows, area, area.bottom + 1 - area.top))

    def put_lines(self, key: str, lines: Sequence[str], shown: Formula | None = None) -> None:
        """Put texts below each other in a merged cell, whose row Excel would not make higher."""
        self.put(key, shown or "\n".join(lines))
        count = sum(len(textwrap.wrap(line, _LETTERS_ON_A_LINE)) for line in lines)
        self.set_height(self.cell(key), count)

    def set_height(self, cell: Cell, lines: int, margin: int = _MARGIN) -> None:
        """Make this cell's row high enough for so many lines."""
        height = min(_LINE_HEIGHT * lines + margin, _TALLEST)
        self.set_heights(Area(*cell, cell.row, cell.column), height)

    def set_heights(self, area: Area, points: int) -> None:
        """Set the height of each of these rows."""
        self._later(area.sheet, partial(self.host.set_height, area, points))

    def set_width(self, cell: Cell, letters: int) -> None:
        """Set the width of this cell's column."""
        self._later(cell.sheet, partial(self.host.set_width, cell, letters))

    def cycle_of(self, balance: Balance) -> Fraction:
        """Return a balance's cycle time, for any cell that is formatted as one."""
        return cycle_to_show(balance, self._cycle_decimals)

    def put_decimals(self, decimals: Decimals) -> None:
        """Set the decimals that loads and cycle times are shown with."""
        self._cycle_decimals = decimals.cycle
        self.put("decimals", decimals.loads)
        self.put("cycle_decimals", decimals.cycle)

    def break_pages(self, key: str, rows: list[int]) -> None:
        """Start a printed page at each of these rows, on the sheet that a name is on."""
        sheet = self.area(key).sheet
        self._later(sheet, partial(self.host.break_pages, sheet, rows))

    def set_print_area(self, area: Area) -> None:
        """Print only these cells of their sheet."""
        self._later(area.sheet, partial(self.host.set_print_area, area))

    def fit_to_pages(self, key: str, wide: int, tall: int) -> None:
        """Print the sheet that a name is on with at most so many pages across and down."""
        sheet = self.area(key).sheet
        self._later(sheet, partial(self.host.fit_to_pages, sheet, wide, tall))

    def reveal(self, key: str, activate: bool = True) -> None:
        """Unhide the sheet that a name is on, and maybe turn to it."""
        sheet = self.area(key).sheet
        self._later(sheet, partial(self.host.reveal, sheet, activate))

    def place_picture(self, key: str, picture: Picture) -> None:
        """Put a picture at a name, in place of the one before."""
        corner = self.cell(key)
        self._later(corner.sheet, partial(self.host.place_picture, corner, picture))
        self.resize(key, self.area(key)._replace(bottom=corner.row + 1))  # marks it as in use

    def draw(self, corner: Cell, shapes: Sequence[Shape], spare: Cell) -> None:
        """Put shapes in place of those before. The cells from `spare` down are free for use."""
        self._later(corner.sheet, partial(self.host.draw, corner, shapes, spare))

    def _later(self, sheet: str, change: Callable[[], None]) -> None:
        self._pending.append(Change(sheet, change))

    def refuse_protection(self, *keys: str) -> None:
        """Raise if a sheet with changes waiting, or one that these names are on, is protected."""
        sheets = [*(each.sheet for each in self._pending), *(self.area(key).sheet for key in keys)]
        for sheet in dict.fromkeys(sheets):
            if self.host.is_protected(sheet):
                raise InputError(
                    f'The sheet "{sheet}" is protected, so nothing was written. Choose Review, '
                    "Unprotect Sheet, and try again."
                )

    def refuse_moved_tasks(self) -> None:
        """Raise if a task is no longer where it was read, since stations are written by row."""
        if not self._tasks_as_read:
            return
        area, before = self._tasks_as_read
        if _cells(self.host.read(area.sheet, [area]), area) != before:
            raise InputError(
                "The task table changed while alb-xl was working, so nothing was written. "
                "Click again."
            )

    def commit(self) -> None:
        """Hand every change that is waiting to the host."""
        if self._memory_changed:
            self._write_memory()
        self.refuse_protection()
        self.begun = []
        for change in self._pending:
            self.begun.append(change)
            change.make()
        self._pending.clear()
        self.take_as_typed()


def _each_cell(writes: Iterable[tuple[Cell, Rows]]) -> Iterator[tuple[int, int, object]]:
    for corner, rows in writes:
        for row, values in enumerate(rows, corner.row):
            for column, value in enumerate(values, corner.column):
                yield row, column, value


def _cells(grid: Grid, area: Area) -> list[object]:
    rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
    return [grid.value(row, column) for row in rows for column in columns]


def _storable(value: object) -> object:
    """Exact types, since asking whether anything is a Fraction is slow."""
    if type(value) is Formula and type(value.value) is Fraction:
        return Formula(value.text, plain(value.value))
    if isinstance(value, str):
        return value[:32_000] or None
    return plain(value) if type(value) is Fraction else value
