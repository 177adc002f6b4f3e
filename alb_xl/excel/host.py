"""The Host interface over an open workbook. Calls into Excel are slow, so each moves a block."""

import re
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from itertools import chain, product
from pathlib import Path
from typing import Any

from alb_xl.base.clock import Progress
from alb_xl.base.synced import address_parts, local_copy
from alb_xl.base.xlsx.package import Package
from alb_xl.base.xlsx.references import Area, absolute, parse_area, parse_reference
from alb_xl.errors import Cell
from alb_xl.excel.build import ADDIN_FILE
from alb_xl.excel.cells import filled_part, platform, read_cells
from alb_xl.excel.shapes import as_cells, places_in
from alb_xl.model.workbook_format import PREFIX, TASKS
from alb_xl.reading.files.xlsx import read_sheets
from alb_xl.reading.grid import Grid
from alb_xl.reading.own_workbook import areas_in
from alb_xl.workbook.host import PICTURE_NAME, Formula, Picture, Rows, Shape, ShapePlace

# Excel takes what is typed only up to 8,192 letters, and a longer text only as a cell's value.
_LONGEST_TYPED = 8000
_THIS_ROW = re.compile(r"([\w.]*)\[@(?:\[([^\]]+)\]|([^\[\]]+))\]")  # as in [@Time] or [@[Obs 1]]


class LiveHost:
    """A workbook that is open in Excel."""

    def __init__(
        self,
        book: Any,
        progress: Progress = lambda text: None,
        ask: Callable[[str], bool] = lambda question: False,
    ) -> None:
        self._book, self._progress, self._ask = book, progress, ask
        self._sheet = cache(lambda name: book.sheets[name])

    def _range(self, area: Area) -> Any:
        return self._sheet(area.sheet).range(area.address)

    def areas(self) -> dict[str, Area]:
        # Going through xlwings' own list would ask Excel for each name twice.
        found, names = {}, self._book.names.impl
        for defined in map(names, range(1, len(names) + 1)):
            if (name := defined.name).startswith(PREFIX) and (
                area := parse_reference(defined.refers_to)
            ):
                found[name] = area
        # The task table is beside the question, unless it was moved.
        likely = [self._sheet(found[key].sheet) for key in (f"{PREFIX}question",) if key in found]
        for sheet in chain(likely, self._book.sheets):
            for table in sheet.tables:
                if table.name == PREFIX + TASKS:
                    return found | {PREFIX + TASKS: parse_area(sheet.name, table.range.address)}
        return found

    def read(self, sheet: str, within: Sequence[Area] = ()) -> Grid:
        cells, grid = self._sheet(sheet), Grid(sheet)
        for area in list[Area | None](within) or [None]:
            part = read_cells(cells, filled_part(cells, area))
            grid.untidy |= part.untidy
            for row, values in part.rows.items():
                grid.rows.setdefault(row, {}).update(values)
        return grid

    def formulas(self, sheet: str) -> dict[tuple[int, int], str]:
        area = filled_part(self._sheet(sheet))
        texts = self._range(area).impl.formula
        # One cell comes bare, and on a Mac one row or column may come as a flat list.
        rows = [texts] if isinstance(texts, str) else texts
        flat = chain.from_iterable([row] if isinstance(row, str) else row for row in rows)
        places = product(range(area.top, area.bottom + 1), range(area.left, area.right + 1))
        return {
            place: _as_in_a_file(text[1:])
            for place, text in zip(places, flat, strict=True)
            if isinstance(text, str) and text.startswith("=")
        }

    def folder(self) -> str:
        place = platform().place_of(self._book)
        path = local_copy(place) if address_parts(place) else Path(place)
        return str(path.parent) if path and path.is_absolute() else ""

    def open_elsewhere(self, workbook: str, sheets: Sequence[str]) -> list[Grid] | None:
        for other in (each for each in self._book.app.books if each.name == workbook):
            host = LiveHost(other)
            names = host.sheet_names()
            # Excel names a text file's one sheet, and we do not.
            return [host.read(name) for name in sheets] if {*sheets} <= {*names} else None
        return None

    def is_protected(self, sheet: str) -> bool:
        return platform().is_protected(self._sheet(sheet))

    def write(self, corner: Cell, rows: Rows) -> None:
        sheet, top, left = corner
        block = self._range(Area(sheet, top, left, top + len(rows) - 1, left + len(rows[0]) - 1))
        typed, long = [[_typed(value) for value in row] for row in rows], {}
        for row, values in enumerate(rows):
            for column, value in enumerate(values):
                if isinstance(value, str) and len(value) > _LONGEST_TYPED:
                    long[Cell(sheet, top + row, left + column)] = typed[row][column]
                    typed[row][column] = ""
        # Range.formula would first ask Excel a hundred questions about the block.
        block.impl.formula = typed
        for cell, text in long.items():
            self._sheet(sheet).range(cell.address).raw_value = text

    def sheet_names(self) -> list[str]:
        return [sheet.name for sheet in self._book.sheets]

    def add_sheets(self, template: Package) -> None:
        """Add sheets, with their colours and charts where Excel can copy them."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            path = Path(folder) / "alb-xl new sheets.xlsx"
            path.write_bytes(template.to_bytes())
            # Excel would ask about each name that both workbooks use. Its default is the user's.
            with borrowed(self._book.app, display_alerts=False):
                platform().copy_sheets(path, self._book)
        for grid in read_sheets(template):
            if grid.name not in self.sheet_names():
                self._add_plain_sheet(grid)
        for name, area in areas_in(template).items():
            self.define(name, area)

    def _add_plain_sheet(self, grid: Grid) -> None:
        self._book.sheets.add(grid.name, after=self._book.sheets[len(self._book.sheets) - 1])
        for row, values in grid.rows.items():
            self.write(Cell(grid.name, row, 1), [[values.get(c + 1) for c in range(max(values))]])

    def define(self, name: str, area: Area) -> None:
        self._book.names.add(name, "=" + absolute(area))

    def resize(self, name: str, area: Area) -> None:
        if name == PREFIX + TASKS:
            self._sheet(area.sheet).tables[name].resize(self._range(area))
        else:
            self._book.names[name].refers_to = "=" + absolute(area)

    def show_rows(self, area: Area, count: int) -> None:
        self._range(area._replace(bottom=area.top + count - 1)).rows.hidden = False
        if area.top + count <= area.bottom:
            self._range(area._replace(top=area.top + count)).rows.hidden = True

    def set_height(self, area: Area, points: int) -> None:
        self._range(area).row_height = points

    def set_width(self, cell: Cell, letters: int) -> None:
        self._sheet(cell.sheet).range(cell.address).column_width = letters

    def break_pages(self, sheet: str, rows: Sequence[int]) -> None:
        platform().break_pages(self._sheet(sheet), rows)

    def set_print_area(self, area: Area) -> None:
        platform().set_print_area(self._sheet(area.sheet), area.address)

    def fit_to_pages(self, sheet: str, wide: int, tall: int) -> None:
        platform().fit_to_pages(self._sheet(sheet), wide, tall)

    def reveal(self, sheet: str, activate: bool) -> None:
        if not self._sheet(sheet).visible:
            self._sheet(sheet).visible = True
        if activate:
            # Sheet.activate would fail if the user has turned to another Excel meanwhile.
            self._book.impl.activate()
            self._sheet(sheet).impl.activate()

    def place_picture(self, corner: Cell, picture: Picture) -> None:
        sheet = self._sheet(corner.sheet)
        if PICTURE_NAME in sheet.pictures:
            sheet.pictures[PICTURE_NAME].delete()
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "diagram.png"
            path.write_bytes(picture.png)
            size = {"width": picture.width, "height": picture.height}
            sheet.pictures.add(
                str(path), name=PICTURE_NAME, anchor=sheet.range(corner.address), **size
            )

    def _run(self, macro: str, *arguments: str) -> Any:
        return self._book.app.macro(f"'{ADDIN_FILE}'!{macro}")(self._book.name, *arguments)

    def draw(self, corner: Cell, shapes: Sequence[Shape], spare: Cell) -> None:
        cells = as_cells(shapes) or [""]
        self.write(spare, [[text] for text in cells])
        listed = Area(*spare, spare.row + len(cells) - 1, spare.column)
        self._run("DrawShapes", corner.sheet, corner.address, listed.address)

    def shapes_on(self, sheet: str) -> list[ShapePlace]:
        found = self._run("ShapePlaces", sheet)
        return places_in(found) if isinstance(found, str) else []  # a Mac has no empty text

    def ask(self, question: str) -> bool:
        return self._ask(question)

    def progress(self, text: str) -> None:
        self._progress(text)

    def select(self, cell: Cell) -> None:
        """Turn to a cell."""
        self.reveal(cell.sheet, activate=True)
        self._sheet(cell.sheet).range(cell.address).select()


def _as_in_a_file(formula: str) -> str:
    """Spell out Excel's short form for a table's own row, which a file may not hold."""
    return _THIS_ROW.sub(
        lambda match: f"{match[1] or PREFIX + TASKS}[[#This Row],[{match[2] or match[3]}]]", formula
    )


def _typed(value: object) -> object:
    """As it would be typed. Without the apostrophe, Excel makes a date of 1-2 and 7 of 007."""
    if isinstance(value, Formula):
        return f"={value.text}"
    if isinstance(value, str):
        return f"'{value}"
    return "" if value is None else value


@contextmanager
def borrowed(app: Any, **states: object) -> Iterator[None]:
    """Set properties of Excel for a while. Each is put back, whatever happens to the others."""
    with ExitStack() as restore:
        for name, state in states.items():
            restore.callback(setattr, app, name, getattr(app, name))
            setattr(app, name, state)
        yield
