"""An xlwings engine over pyOpenVBA's in-memory Excel. Each member does what _xlwindows.py does."""

from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

import openpyxl
import xlwings as xw
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.apps.excel._calc import Calculator
from pyopenvba.apps.excel._engine_book import EngineBook
from pyopenvba.interpreter._values import EMPTY, VBAArray, VBADate, VBAErrorValue

ERRORS = {
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
}


# pyOpenVBA parses every formula again whenever a name changes.
_parse = EngineBook.read
_parsed = {}


def _parse_once(book, formula):
    if formula not in _parsed:
        _parsed[formula] = _parse(book, formula)
    return _parsed[formula]


EngineBook.read = _parse_once


class CellError(str):
    pass


def from_vba(value):
    if isinstance(value, VBAArray):
        if value.dimensions == 1:
            return [from_vba(item) for item in value.items]
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return [[from_vba(item) for item in value.items[row::height]] for row in range(height)]
    if isinstance(value, VBAErrorValue):
        return CellError(ERRORS[value.number])
    if isinstance(value, VBADate):
        # COM hands over a time of day as a bare number.
        return value.serial if value.serial < 1 else value.to_datetime()
    if isinstance(value, int) and not isinstance(value, bool):
        return float(value)
    return None if value is EMPTY else value


def to_vba(value):
    if not isinstance(value, list | tuple):
        return float(value) if isinstance(value, int) and not isinstance(value, bool) else value
    items = [to_vba(item) for column in zip(*value, strict=True) for item in column]
    return VBAArray([(1, len(value)), (1, len(value[0]))], items=items)


class Engine:
    name, type = "excel", "desktop"

    @staticmethod
    def prepare_xl_data_element(value, date_format):
        return "" if value is None else value

    @staticmethod
    def clean_value_data(data, datetime_builder, empty_as, number_builder, err_to_str):
        def clean(value):
            if isinstance(value, CellError):
                return str(value) if err_to_str else None
            return empty_as if value in ("", None) else value

        return [[clean(value) for value in row] for row in data]


ENGINE = xw.main.Engine(impl=Engine())


class Excel:
    """The application. `calls` counts every get, set and method that reaches it."""

    engine, pid = ENGINE.impl, 1

    def __init__(self):
        self.vba = ExcelApplication()
        self.calls, self.alerts, self.status_texts, self.pictures = 0, [], [], {}
        self.api = self.vba.application
        Engine.apps = [self]

    def get(self, target, member, *arguments):
        self.calls += 1
        return target.vba_get(member, list(arguments))

    def set(self, target, member, value):
        self.calls += 1
        target.vba_set(member, value)

    @property
    def books(self):
        return self

    def open(self, path, *_, **__):
        book = Book(self, self.vba.open_workbook(path))
        # pyOpenVBA does not read which sheets are hidden.
        for sheet in openpyxl.load_workbook(path, read_only=True):
            book.sheets(sheet.title).visible = sheet.sheet_state == "visible"
        return book

    def __call__(self, name):
        for book in self.vba.workbooks():
            if book.name.lower() == name.lower():
                return Book(self, book)
        raise KeyError(name)

    @property
    def active(self):
        if not self.vba.workbooks():
            return SimpleNamespace(name="alb_xl.xlam", app=self)  # as CallingBook in Ribbon.bas
        return Book(self, self.vba.workbook)

    @property
    def selection(self):
        return Range(self, self.get(self.api, "Selection"))

    def alert(self, prompt, title, buttons, mode, callback):
        self.alerts.append(prompt)

    def activate(self, steal_focus=False):
        pass

    def calculate(self):
        self.get(self.api, "Calculate")

    def run(self, macro, arguments):
        return self.vba.run(macro.partition("!")[2], *arguments)

    @property
    def calculation(self):
        return {-4105: "automatic", -4135: "manual"}[self.get(self.api, "Calculation")]

    @calculation.setter
    def calculation(self, mode):
        self.set(self.api, "Calculation", {"automatic": -4105, "manual": -4135}[mode])

    @property
    def status_bar(self):
        return self.get(self.api, "StatusBar")

    @status_bar.setter
    def status_bar(self, text):
        self.status_texts.append(text)
        self.api.vba_set("StatusBar", text)  # not counted: it follows the clock, not the line


def member(name, read=from_vba, write=to_vba):
    return property(
        lambda self: read(self.app.get(self.api, name)),
        lambda self, value: self.app.set(self.api, name, write(value)),
    )


Excel.app = property(lambda self: self)
Excel.screen_updating = member("ScreenUpdating")


class Wrapper:
    name = member("Name")

    def __init__(self, app, api):
        self.app, self.api = app, api

    def child(self, kind, name, *arguments):
        return kind(self.app, self.app.get(self.api, name, *arguments))


def collection(kind):
    class Collection(Wrapper):
        def __len__(self):
            return int(self.app.get(self.api, "Count"))

        def __call__(self, key):
            return self.child(kind, "Item", key)

        def __iter__(self):
            return (self(number) for number in range(1, len(self) + 1))

        def __contains__(self, key):
            return any(each.name == key for each in self)

        def snapshot(self):
            return [(each.name, each) for each in self]

        @property
        def active(self):
            return Wrapper(self.app, self.app.api).child(Sheet, "ActiveSheet")

    return Collection


class Range(Wrapper):
    max_cells_per_read = max_cells_per_write = None
    number_format = member("NumberFormat")
    row, column, address = member("Row", int), member("Column", int), member("Address")

    @property
    def sheet(self):
        return self.child(Sheet, "Worksheet")

    @property
    def shape(self):
        return tuple(len(self.child(collection(None), axis)) for axis in ("Rows", "Columns"))

    def __len__(self):
        return self.shape[0] * self.shape[1]

    def __call__(self, row, column):
        return self.child(Range, "Cells", row, column)

    def _read_block(self):
        """pyOpenVBA stops at the last cell in use, where Excel goes on with empty ones."""
        value, (height, width) = from_vba(self.app.get(self.api, "Value")), self.shape
        if height == width == 1:
            return value
        rows = value if isinstance(value, list) else [[value]]
        return [row + [None] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]

    raw_value = member("Value").getter(_read_block)

    def _write_block(self, rows):
        """pyOpenVBA looks for dependent formulas after every cell, which takes minutes for Calc."""
        touched = set()
        with patch.object(Calculator, "wrote", lambda own, sheet, *_: touched.add((own, sheet))):
            self.app.set(self.api, "Formula", to_vba(rows))
        for calculator, sheet in touched:
            calculator.wrote_area(sheet, self.api.areas[0])

    formula = member("Formula").setter(_write_block)

    def select(self):
        self.app.get(self.api, "Select")

    row_hidden = property(
        fset=lambda self, on: self.app.set(self.app.get(self.api, "EntireRow"), "Hidden", on)
    )


class Name(Wrapper):
    refers_to = member("RefersTo")
    refers_to_range = property(lambda self: self.child(Range, "RefersToRange"))


class Table(Wrapper):
    range = property(lambda self: self.child(Range, "Range"))

    def resize(self, cells):
        self.app.get(self.api, "Resize", cells.api)


class Pictures:
    """pyOpenVBA cannot insert pictures, so they are only recorded."""

    def __init__(self, sheet):
        self.parent, self.held = sheet, sheet.app.pictures.setdefault(sheet.name, [])

    def __contains__(self, name):
        return any(picture.name == name for picture in self.held)

    def __call__(self, name):
        return next(picture for picture in self.held if picture.name == name)

    def add(self, filename, *_, width, height, anchor):
        picture = SimpleNamespace(name="", png=Path(filename).read_bytes(), parent=self.parent)
        picture.delete = lambda: self.held.remove(picture)
        self.held.append(picture)
        return picture


class Sheet(Wrapper):
    visible = member("Visible", bool, lambda shown: -int(shown))
    book = property(lambda self: self.child(Book, "Parent"))
    used_range = property(lambda self: self.child(Range, "UsedRange"))
    tables = property(lambda self: self.child(collection(Table), "ListObjects"))
    pictures = property(Pictures)

    def __init__(self, app, api):
        super().__init__(app, api)
        type(api).ProtectContents = property(lambda own: own.vba_get("ProtectContents"))

    def range(self, first, last=None):
        if isinstance(first, tuple) and len(first) == 4:
            row, column, rows, columns = first
            first, last = (row, column), (row + rows - 1, column + columns - 1)

        def corner(given):
            if isinstance(given, tuple):
                return self.app.get(self.api, "Cells", *given)
            return given.api if isinstance(given, Range) else given

        if last is None and isinstance(first, tuple):
            return Range(self.app, corner(first))
        return self.child(Range, "Range", *map(corner, filter(None, (first, last))))

    def activate(self):
        self.app.get(self.api, "Activate")


class Book(Wrapper):
    sheets = property(lambda self: self.child(collection(Sheet), "Worksheets"))
    names = property(lambda self: self.child(collection(Name), "Names"))
    fullname = member("FullName")

    def activate(self):
        self.app.get(self.api, "Activate")
