"""pyOpenVBA's in-memory Excel, with what it lacks of the real one."""

from pathlib import Path
from unittest.mock import patch

import openpyxl
from pyopenvba.apps.excel import ExcelApplication, _autofilter, _controls, _model, _shapes, _tables
from pyopenvba.apps.excel._calc import Calculator
from pyopenvba.apps.excel._engine_book import EngineBook
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method, setter
from pyopenvba.interpreter._values import EMPTY, NOTHING, VBAArray, VBADate, VBAErrorValue, error

ERRORS = {
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2045: "#SPILL!",
}
MANUAL_BREAK = -4135

# pyOpenVBA parses every formula again whenever a name changes.
_parse = EngineBook.read
_parsed = {}


def _parse_once(book, formula):
    if formula not in _parsed:
        _parsed[formula] = _parse(book, formula)
    return _parsed[formula]


EngineBook.read = _parse_once
_spell = _model.spelled_formula
_spelled = {}


def _spell_once(sheet, formula, *place, **options):
    """One that names a table's column is read again, as the column may be missing."""
    key = sheet.name, formula, *options.values()
    if key not in _spelled or "[" in formula:
        _spelled[key] = _spell(sheet, formula, *place, **options)
    return _spelled[key]


_model.spelled_formula = _spell_once
# After every cell it also looks for check boxes on every sheet, and we have none.
_controls.cell_changed = lambda *_: None
# It keeps a table's filter as that of its sheet.
_tables.ListObject.vba_add_member(
    MemberSpec("AutoFilter", "property", lambda table: _autofilter.sheet_autofilter(table.sheet))
)


class Look(VBAObject):
    """A shape's fill, line or font. pyOpenVBA has none, so what is set is only recorded."""

    def __init__(self, kind, shape):
        self.vba_type_name, self.shape = kind, shape

    def vba_get(self, name, *_):
        assert name == "ForeColor"
        return Look("ColorFormat", self.shape)

    def vba_set(self, name, value, *_, **__):
        looks.setdefault((self.vba_type_name, name), set()).add(value)


looks = {}  # by type and member
_LOOKS = {"Fill": "FillFormat", "Line": "LineFormat"}
for _name, _kind in _LOOKS.items():
    _shapes.ShapeObject.vba_add_member(
        MemberSpec(_name, "property", lambda shape, kind=_kind: Look(kind, shape))
    )
_shapes.Characters.vba_add_member(MemberSpec("Font", "property", lambda own: Look("Font", own)))
for _name in (
    "HorizontalAlignment",
    "VerticalAlignment",
    "MarginLeft",
    "MarginRight",
    "MarginTop",
    "MarginBottom",
):
    _shapes.TextFrame.vba_add_member(
        MemberSpec(
            _name,
            "property",
            None,
            lambda own, value, name=_name: Look("TextFrame", own).vba_set(name, value),
        )
    )


def from_vba(value):
    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return [from_vba(item) for item in value.items]
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return [[from_vba(item) for item in value.items[row::height]] for row in range(height)]
    if isinstance(value, VBADate):
        # Excel hands over a time of day as a bare number.
        return value.serial if value.serial < 1 else value.to_datetime()
    if isinstance(value, int) and not isinstance(value, bool):
        return float(value)
    return None if value is EMPTY or value is NOTHING else value


def to_vba(value):
    if not isinstance(value, list | tuple):
        return float(value) if isinstance(value, int) and not isinstance(value, bool) else value
    items = [to_vba(item) for column in zip(*value, strict=True) for item in column]
    return VBAArray([(1, len(value)), (1, len(value[0]))], items=items)


def _cells_in(value):
    is_block = isinstance(value, list | tuple)
    return [cell for part in value for cell in _cells_in(part)] if is_block else [value]


def is_error(value):
    return isinstance(value, VBAErrorValue)


class ChartSheet(VBAObject):
    """It has a name, and neither cells nor an address."""

    @member(name="Name")
    def title(self):
        return "Chart1"


class Picture(VBAObject):
    def __init__(self, pictures, path):
        self.pictures, self.png = pictures, Path(path).read_bytes()
        self.name = f"Picture {len(pictures.held) + 1}"
        pictures.held.append(self)

    @member(name="Name")
    def get_name(self):
        return self.name

    @setter("Name")
    def set_name(self, name):
        self.name = name

    @member(name="DrawingObject")
    def itself(self):
        return self

    @member(name="Parent")
    def parent(self):
        return self.pictures.sheet

    @method(name="Delete")
    def delete(self):
        self.pictures.held.remove(self)


class Pictures(VBAObject):
    """A sheet's pictures and shapes. pyOpenVBA cannot insert one, so they are only recorded."""

    def __init__(self, sheet):
        self.sheet, self.held = sheet, []

    @member(name="Parent")
    def parent(self):
        return self.sheet

    @method(name="Item", default=True)
    def item(self, name):
        if found := [picture for picture in self.held if picture.name == name]:
            return found[0]
        raise error(1004)

    @method(name="AddPicture")
    def add(self, filename, linktofile, savewithdocument, left, top, width, height):
        return Picture(self, filename)


class PageSetup(VBAObject):
    area, wide, tall = "", 1, 1

    @member(name="PrintArea")
    def get_area(self):
        return self.area

    @setter("PrintArea")
    def set_area(self, area):
        self.area = area

    @member(name="FitToPagesWide")
    def get_wide(self):
        return self.wide

    @setter("FitToPagesWide")
    def set_wide(self, pages):
        self.wide = pages

    @member(name="FitToPagesTall")
    def get_tall(self):
        return self.tall

    @setter("FitToPagesTall")
    def set_tall(self, pages):
        self.tall = pages


def type_in_excel(target):
    kind = target.vba_type_name
    ours = {ChartSheet: "Chart", Picture: "Shape", Pictures: "Shapes", PageSetup: "PageSetup"}
    return ours.get(type(target), "Workbook" if kind == "AddinBook" else kind)


class Excel:
    """`calls` counts every get, set and method that reaches it from outside."""

    def __init__(self):
        self.vba = ExcelApplication()
        self.api = self.vba.application
        self.api.excel = self
        self.calls, self.alerts, self.status_texts, self.pictures = 0, [], [], {}
        self.members = set()  # each type and name that was asked for
        self.page_breaks, self.page_setups = {}, {}  # by sheet
        self.chart_in_front = self.editing = False
        self.answer = "No"  # to a question in a message
        self.addresses = {}  # of the workbooks that are on OneDrive
        self.on_status = lambda text: None

    def add_member(self, name, getter, *parameters, setter=None):
        """What Application has in Excel, and not in pyOpenVBA. `getter` gets the Excel."""
        kind = "method" if parameters else "property"
        spec = MemberSpec(
            name,
            kind,
            lambda api, *given: getter(api.excel, *given),
            setter and (lambda api, value: setter(api.excel, value)),
            parameters=parameters,
        )
        type(self.api).vba_add_member(spec)

    def get(self, target, name, *arguments, **named):
        self.calls += 1
        kind = target.vba_type_name
        self.members.add((type_in_excel(target), name))
        if self.chart_in_front and name in ("ActiveSheet", "Selection"):
            return ChartSheet()
        if kind == "Worksheet" and name in ("Pictures", "Shapes") and target.name != "Board":
            return self.pictures.setdefault(target.vba_get("Name"), Pictures(target))
        if (kind, name) == ("Workbooks", "Open"):
            return self.open(arguments[0])
        if (kind, name) == ("Workbook", "FullName") and target.name in self.addresses:
            return self.addresses[target.name]
        if (kind, name) == ("Range", "Value"):
            return self._values(target)
        if (kind, name) == ("Worksheet", "Copy"):
            return self._copy(target, named["After"])
        if name == "Run":
            return self.vba.run(arguments[0].partition("!")[2], *arguments[1:])
        if name == "PageSetup":
            return self.page_setups.setdefault(target.vba_get("Name"), PageSetup())
        if name == "ResetAllPageBreaks":
            return self.page_breaks.setdefault(target.vba_get("Name"), []).clear()
        if name == "Activate":
            self.chart_in_front = False
        return target.vba_get(name, list(arguments), named)

    def set(self, target, name, value):
        self.members.add((type_in_excel(target), name))
        if name == "StatusBar":  # not counted: it follows the clock, not the line
            self.status_texts.append(value)
            self.on_status(value)
            return target.vba_set(name, value)
        self.calls += 1
        if name == "PageBreak" and value == MANUAL_BREAK:
            sheet = target.vba_get("Worksheet").vba_get("Name")
            return self.page_breaks[sheet].append(target.vba_get("Row"))
        if name == "Formula" and any(len(str(cell)) > 8192 for cell in _cells_in(value)):
            raise error(1004)
        if name not in ("Formula", "Value"):
            return target.vba_set(name, value)
        # pyOpenVBA looks for dependent formulas after every cell, which takes minutes for Calc.
        touched = set()
        with patch.object(Calculator, "wrote", lambda own, sheet, *_: touched.add((own, sheet))):
            target.vba_set(name, to_vba(value))
        for calculator, sheet in touched:
            calculator.wrote_area(sheet, target.areas[0])
        return None

    def _copy(self, sheet, after):
        """pyOpenVBA copies cells with their formats, but refuses charts, lists and colour rules."""
        sheet.shapes_, sheet.validations, sheet.part_name = [], [], ""
        return sheet.vba_get("Copy", [], {"After": after})

    def _values(self, cells):
        """pyOpenVBA stops at the last cell in use, where Excel goes on with empty ones."""
        value = from_vba(cells.vba_get("Value"))
        height, width = (int(cells.vba_get(axis).vba_get("Count")) for axis in ("Rows", "Columns"))
        if height == width == 1:
            return value
        rows = value if isinstance(value, list) else [[value]]
        return [row + [None] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]

    def open(self, path):
        if Path(path).name.lower() in [book.name.lower() for book in self.vba.workbooks()]:
            raise error(1004, "Excel can't open two workbooks with the same name at the same time.")
        book = self.vba.open_workbook(path)
        # pyOpenVBA does not read which sheets are hidden.
        for sheet in openpyxl.load_workbook(path, read_only=True):
            if sheet.sheet_state != "visible":
                book.vba_get("Worksheets", [sheet.title]).vba_set("Visible", 0)
        return book
