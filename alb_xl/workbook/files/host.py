"""The Host interface over a package."""

import re
from collections.abc import Sequence

from lxml import etree

from alb_xl.base.clock import Progress
from alb_xl.base.xlsx.package import MAIN, Element, Package, parsed
from alb_xl.base.xlsx.parts import AFTER_CALCULATION, child, remove_related
from alb_xl.base.xlsx.references import Area, absolute
from alb_xl.errors import Cell, InputError
from alb_xl.reading.files.xlsx import read_sheets
from alb_xl.reading.grid import Grid
from alb_xl.reading.own_workbook import areas_in
from alb_xl.workbook.files import drawings
from alb_xl.workbook.files import shapes as drawn
from alb_xl.workbook.files.adding_sheets import add_sheets, sheet_names
from alb_xl.workbook.files.cell_xml import escaped, formulas_in
from alb_xl.workbook.files.row_xml import taken_apart, without_rows
from alb_xl.workbook.files.sheet_xml import SheetXml
from alb_xl.workbook.host import Formula, Picture, Rows, Shape, ShapePlace

_SELECTED = re.compile(rb'(sheetView [^>]*?tabSelected=)"(?:1|true)"')


class FileHost:
    """A workbook that is a file. Nobody is there to ask, so any `answer` is given beforehand."""

    def __init__(
        self,
        package: Package,
        progress: Progress | None = None,
        folder: str = "",
        answer: bool | None = None,
    ) -> None:
        self.package, self._progress, self._folder = package, progress, folder
        self.answer, self._parts = answer, package.sheet_parts()
        self._sheets: dict[str, SheetXml] = {}
        self._written: dict[Cell, object] = {}
        self._hidden: set[tuple[str, int]] = set()

    def areas(self) -> dict[str, Area]:
        return areas_in(self.package)

    def read(self, sheet: str, within: Sequence[Area] = ()) -> Grid:
        self._close(sheet)
        last_row = max((area.bottom for area in within), default=None)
        return read_sheets(self.package, [sheet], last_row)[0]

    def formulas(self, sheet: str) -> dict[tuple[int, int], str]:
        self._close(sheet)
        return formulas_in(self.package.content(self._parts[sheet]))

    def folder(self) -> str:
        return self._folder

    def open_elsewhere(self, workbook: str, sheets: Sequence[str]) -> list[Grid] | None:
        return None

    def is_protected(self, sheet: str) -> bool:
        root = parsed(without_rows(self.package.content(self._parts[sheet])))
        protection = root.find(f"{MAIN}sheetProtection")
        return protection is not None and protection.get("sheet") in ("1", "true")

    def _sheet(self, name: str) -> SheetXml:
        """Open a sheet for writing. Until it is closed, its part in the package has no rows."""
        if name not in self._sheets:
            part = self._parts[name]
            rest, rows = taken_apart(self.package.content(part))
            self.package.replace(part, rest)
            self._sheets[name] = SheetXml(self.package.edit(part), rows, self._wrapping())
        return self._sheets[name]

    def _close(self, name: str) -> None:
        if sheet := self._sheets.pop(name, None):
            self.package.replace(self._parts[name], sheet.to_bytes())

    def _wrapping(self) -> set[str]:
        return {
            str(number)
            for styles in self.package.relations(self.package.book, "styles")
            for number, style in enumerate(
                self.package.xml(styles.part).iterfind(f"{MAIN}cellXfs/*")
            )
            if style.find(f"{MAIN}alignment[@wrapText='1']") is not None
        }

    def write(self, corner: Cell, rows: Rows) -> None:
        self._sheet(corner.sheet).write(corner, rows)
        # The charts' bands are all that is read back, and they are near the top.
        for row, values in enumerate(rows if corner.row < 100 else (), corner.row):
            for column, value in enumerate(values, corner.column):
                self._written[Cell(corner.sheet, row, column)] = (
                    value.value if isinstance(value, Formula) else value
                )

    def sheet_names(self) -> list[str]:
        return sheet_names(self.package)

    def add_sheets(self, template: Package) -> None:
        add_sheets(template, self.package)
        self._parts = self.package.sheet_parts()

    def _names(self) -> Element:
        book = self.package.edit(self.package.book)
        return child(book, "definedNames", ("calcPr", *AFTER_CALCULATION))

    def define(self, name: str, area: Area) -> None:
        etree.SubElement(self._names(), f"{MAIN}definedName", name=name).text = absolute(area)

    def set_print_area(self, area: Area) -> None:
        names, index = self._names(), str(self.sheet_names().index(area.sheet))
        attributes = {"name": "_xlnm.Print_Area", "localSheetId": index}
        for defined in [each for each in names if attributes.items() <= dict(each.attrib).items()]:
            names.remove(defined)
        etree.SubElement(names, f"{MAIN}definedName", attributes).text = absolute(area)

    def resize(self, name: str, area: Area) -> None:
        if name in (tables := self.package.tables()):
            self._resize_table(self.package.edit(tables[name][0]), area)
        for defined in self.package.edit(self.package.book).iter(f"{MAIN}definedName"):
            if defined.get("name") == name and defined.get("localSheetId") is None:
                defined.text = absolute(area)

    def _resize_table(self, table: Element, area: Area) -> None:
        table.set("ref", area.address)
        for each in table.iterfind(f"{MAIN}autoFilter"):
            each.set(
                "ref",
                area._replace(bottom=area.bottom - int(table.get("totalsRowCount", 0))).address,
            )
        columns = next(table.iter(f"{MAIN}tableColumns"))
        added = range(area.left + len(columns), area.right + 1)
        known = [self._written.get(Cell(area.sheet, area.top, column)) for column in added]
        grid = Grid.of([known], area.sheet, area.top, added.start)
        grid = grid if all(known) else self.read(area.sheet)
        for column in added:
            # Excel insists that a table's headers are text, and match the table's own list.
            header = str(grid.untidy.get((area.top, column), grid.text(area.top, column)))
            while header.casefold() in {each.get("name", "").casefold() for each in columns}:
                header += "2"
            self.write(Cell(area.sheet, area.top, column), [[header]])
            number = 1 + max(int(each.get("id", 0)) for each in columns)
            etree.SubElement(
                columns,
                f"{MAIN}tableColumn",
                id=str(number),
                name=escaped(header).replace("\n", "_x000a_"),
            )
        columns.set("count", str(len(columns)))

    def show_rows(self, area: Area, count: int) -> None:
        for row in range(area.top, area.bottom + 1):
            self._sheet(area.sheet).hide(row, row >= area.top + count)
        self._hidden -= {(area.sheet, row) for row in range(area.top, area.top + count)}
        self._hidden |= {(area.sheet, row) for row in range(area.top + count, area.bottom + 1)}

    def set_height(self, area: Area, points: int) -> None:
        for row in range(area.top, area.bottom + 1):
            self._sheet(area.sheet).set_height(row, points)

    def set_width(self, cell: Cell, letters: int) -> None:
        self._sheet(cell.sheet).set_width(cell.column, letters)

    def break_pages(self, sheet: str, rows: Sequence[int]) -> None:
        self._sheet(sheet).break_pages(rows)

    def fit_to_pages(self, sheet: str, wide: int, tall: int) -> None:
        for setup in self._sheet(sheet).root.iterfind(f"{MAIN}pageSetup"):
            setup.attrib.update({"fitToWidth": str(wide), "fitToHeight": str(tall)})

    def reveal(self, sheet: str, activate: bool) -> None:
        book = self.package.edit(self.package.book)
        sheets = list(book.iter(f"{MAIN}sheet"))
        index = [each.get("name") for each in sheets].index(sheet)
        sheets[index].attrib.pop("state", None)
        if not activate:
            return
        for view in book.iter(f"{MAIN}workbookView"):
            view.set("activeTab", str(index))
        # Sheets that are selected together would be edited together.
        for name, part in self._parts.items():
            if name in self._sheets or name == sheet:
                for view in self._sheet(name).root.iter(f"{MAIN}sheetView"):
                    view.set("tabSelected", str(int(name == sheet)))
            else:  # a sheet of the user's may be far too large to parse for this
                content = _SELECTED.sub(rb'\1"0"', self.package.content(part), count=1)
                self.package.replace(part, content)

    def place_picture(self, corner: Cell, picture: Picture) -> None:
        drawings.place_picture(self.package, self._parts[corner.sheet], corner, picture)

    def draw(self, corner: Cell, shapes: Sequence[Shape], spare: Cell) -> None:
        drawn.draw(self.package, self._parts[corner.sheet], corner, shapes)

    def shapes_on(self, sheet: str) -> list[ShapePlace]:
        return drawn.places(self.package, self._parts[sheet])

    def ask(self, question: str) -> bool:
        if self.answer is None:
            raise InputError(f"{question} Check the file, and say which counts.")
        return self.answer

    def progress(self, text: str) -> None:
        if self._progress:
            self._progress(text)

    def finish(self) -> Package:
        """Return the package, ready to be saved. Excel will recalculate it on opening."""
        package = self.package
        visible = {
            cell: value for cell, value in self._written.items() if cell[:2] not in self._hidden
        }
        for part in self._parts.values():
            drawings.refresh_charts(package, part, visible)
        for name in list(self._sheets):
            self._close(name)
        remove_related(package, package.book, "calcChain")
        child(package.edit(package.book), "calcPr", AFTER_CALCULATION).set("fullCalcOnLoad", "1")
        return package
