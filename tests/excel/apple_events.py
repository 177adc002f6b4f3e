"""appscript and Excel's AppleScript dictionary, as far as xlwings' _xlmac.py uses them.

A term that is not in the dictionary raises, and so does one that is not modelled here.
"""

import importlib
import struct
import sys
from dataclasses import dataclass
from functools import cache
from types import SimpleNamespace
from unittest.mock import patch

from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._objects import VBAObject
from pyopenvba.interpreter._values import NOTHING, NULL
from xlwings import mac_dict

from tests.excel import memory

PID = 4242
NOT_UNDERSTOOD, TIMED_OUT, NO_SUCH_OBJECT = -1708, -1712, -1728
TERMS = {
    term[0]
    for terms in (mac_dict.properties, mac_dict.elements, mac_dict.commands)
    for term in terms
}
ELEMENTS = {
    "workbooks": "Workbooks",
    "worksheets": "Worksheets",
    "sheets": "Worksheets",
    "named_items": "Names",
    "list_objects": "ListObjects",
    "pictures": "Pictures",
    "shapes": "Shapes",
    "rows": "Rows",
    "columns": "Columns",
    "cells": "Range",
}
PROPERTIES = {
    "name": "Name",
    "active_workbook": "ActiveWorkbook",
    "active_sheet": "ActiveSheet",
    "selection": "Selection",
    "used_range": "UsedRange",
    "range_object": "Range",
    "reference_range": "RefersToRange",
    "references": "RefersTo",
    "entire_row": "EntireRow",
    "hidden": "Hidden",
    "visible": "Visible",
    "first_row_index": "Row",
    "first_column_index": "Column",
    "entry_index": "Index",
    "value": "Value",
    "string_value": "Value",
    "formula": "Formula",
    "number_format": "NumberFormat",
    "protect_contents": "ProtectContents",
    "screen_updating": "ScreenUpdating",
    "display_alerts": "DisplayAlerts",
    "calculation": "Calculation",
    "status_bar": "StatusBar",
    "version": "Version",
    "full_name": "FullName",
    "page_break": "PageBreak",
    "page_setup_object": "PageSetup",
    "print_area": "PrintArea",
    "fit_to_pages_wide": "FitToPagesWide",
    "fit_to_pages_tall": "FitToPagesTall",
    "row_height": "RowHeight",
    "column_width": "ColumnWidth",
    "top": "Top",
    "width": "Width",
    "left_position": "Left",
}
COMMANDS = {
    "activate_object": "Activate",
    "select": "Select",
    "delete": "Delete",
    "calculate": "Calculate",
    "reset_all_page_breaks": "ResetAllPageBreaks",
}


@dataclass(frozen=True)
class Keyword:
    name: str


class Keywords:
    def __getattr__(self, name):
        return Keyword(name)


k = Keywords()
CONSTANTS = {
    "calculation": {-4105: k.calculation_automatic, -4135: k.calculation_manual},
    "page_break": {memory.MANUAL_BREAK: k.page_break_manual},
    "visible": {-1: k.sheet_visible, 0: k.sheet_hidden},
}
desktop = SimpleNamespace(excel=None, error_texts=memory.ERRORS)


class CommandError(Exception):
    def __init__(self, errornumber):
        super().__init__(errornumber)
        self.errornumber = errornumber


def command(action):
    """Only a command reaches Excel. While a cell is being edited, none is answered."""

    def send(reference, *arguments, timeout=None, **named):
        if desktop.excel.editing:
            raise CommandError(TIMED_OUT)
        try:
            return action(reference, *arguments, **named)
        except VBARuntimeError as problem:
            raise CommandError(NO_SUCH_OBJECT) from problem

    return send


class Reference:
    """A path of terms and keys, which is followed anew for each command."""

    AS_appdata = SimpleNamespace(
        target=lambda: SimpleNamespace(
            addressdesc=SimpleNamespace(
                coerce=lambda _: SimpleNamespace(data=struct.pack("i", PID))
            )
        )
    )

    def __init__(self, parent=None, term="", key=None):
        self._parent, self._term, self._key = parent, term, key

    def __getattr__(self, term):
        if term == "after":
            return self
        if term not in TERMS:
            raise AttributeError(f"Unknown property, element or command: {term!r}")
        if term in COMMANDS:
            return lambda: self._run(COMMANDS[term])
        if term not in ELEMENTS | PROPERTIES:
            raise NotImplementedError(term)
        return Reference(self, term)

    def __getitem__(self, key):
        return Reference(self._parent, self._term, key)

    def _target(self):
        excel = desktop.excel
        if self._parent is None:
            return excel.api
        if (self._parent._term, self._term) == ("rows", "columns"):
            return excel.get(self._parent._parent._target(), "Cells", self._parent._key, self._key)
        owner, name = self._parent._target(), (ELEMENTS | PROPERTIES)[self._term]
        if owner is NOTHING:
            raise CommandError(NO_SUCH_OBJECT)
        if self._term == "cells":
            return excel.get(owner, name, self._key)
        found = excel.get(owner, name)
        return found if self._key is None else found.vba_get("Item", [self._key])

    def _members(self):
        found = self._target()
        return [found.vba_get("Item", [n + 1]) for n in range(int(found.vba_get("Count")))]

    @property
    def _is_plural(self):
        return self._term in ELEMENTS and self._key is None

    @command
    def _run(self, name):
        desktop.excel.get(self._target(), name)

    @command
    def get(self):
        if self._is_plural:
            return self._members() or k.missing_value
        if self._parent._is_plural:
            name = PROPERTIES[self._term]
            return [each.vba_get(name) for each in self._parent._members()] or k.missing_value
        if self._term == "name" and self._parent._target() is NOTHING:
            return k.missing_value
        value = self._target()
        if self._term in ("value", "string_value"):
            return _cells(value, as_text=self._term == "string_value")
        if self._term == "formula":
            return memory.from_vba(value)
        if isinstance(value, VBAObject):
            return self
        return k.missing_value if value is NULL else CONSTANTS.get(self._term, {}).get(value, value)

    @command
    def set(self, value):
        if self._term not in ("top", "left_position") or self._parent._term == "shapes":
            if isinstance(value, Keyword):
                value = {word: number for number, word in CONSTANTS[self._term].items()}[value]
            desktop.excel.set(self._parent._target(), PROPERTIES[self._term], value)

    def exists(self):
        try:
            self._found()
        except CommandError as problem:
            if problem.errornumber != NO_SUCH_OBJECT:
                raise
            return False
        return True

    @command
    def _found(self):
        return self._target()

    @command
    def count(self, each):
        return (
            len(getattr(self, f"{each.name}s")._members())
            if each.name not in ("row", "column")
            else int(getattr(self, f"{each.name}s")._target().vba_get("Count"))
        )

    def properties(self):
        return SimpleNamespace(get=lambda key: getattr(self, key.name).get())

    @command
    def get_address(self, external=False):
        if isinstance(self._target(), memory.ChartSheet):
            raise CommandError(NOT_UNDERSTOOD)
        return desktop.excel.get(
            self._target(), "Address", **({"External": True} if external else {})
        )

    @command
    def resize(self, range):
        desktop.excel.get(self._target(), "Resize", range._target())

    @command
    def open(self, alias):
        desktop.excel.open(alias.hfspath.replace(":", "/"))

    @command
    def run_VB_macro(self, macro, **arguments):  # noqa: N802
        desktop.excel.calls += 1
        return desktop.excel.vba.run(macro.partition("!")[2], *arguments.values())

    @command
    def make(self, at, new, with_properties=None):
        if new == k.worksheet:
            added = self._target().vba_get("Worksheets").vba_get("Add", [], {"After": at._target()})
            return self.worksheets[int(added.vba_get("Index"))]
        if new == k.named_item:
            name = with_properties[k.name]
            self._target().vba_get("Names").vba_get("Add", [name, with_properties[k.references]])
            return self.named_items[name]
        assert new == k.picture
        pictures = desktop.excel.get(at._target(), "Pictures")
        picture = memory.Picture(pictures, with_properties[k.file_name].replace(":", "/"))
        return self.pictures[picture.name]


def _cells(value, as_text):
    """A block's `value` lacks its error cells (xlwings issues 1188 and 1924)."""

    def one(cell):
        if memory.is_error(cell):
            return desktop.error_texts[cell.number] if as_text else k.missing_value
        return "" if cell is None else f"{cell:g}" if as_text and isinstance(cell, float) else cell

    if not isinstance(value, list):
        return one(value)
    return [[one(cell) for cell in row if as_text or not memory.is_error(cell)] for row in value]


def _app(name=None, pid=None, terms=None):
    if name == "System Events":
        process = SimpleNamespace(
            visible=SimpleNamespace(get=lambda: [True]),
            frontmost=SimpleNamespace(set=lambda _: None),
        )
        return SimpleNamespace(processes={False: process})
    assert pid == PID
    return Reference()


def _display_alert(title, message, buttons, as_, timeout=60):
    """The user always takes more than a minute."""
    if timeout:
        raise CommandError(TIMED_OUT)
    desktop.excel.alerts.append(message)
    return {k.button_returned: buttons if isinstance(buttons, str) else desktop.excel.answer}


def _lsappinfo(command):
    listed = command[1] == "visibleprocesslist"
    return b'ASN:0x0-0x1-"Microsoft_Excel":' if listed else f'"pid"={PID}\n'.encode()


_reference = SimpleNamespace(CommandError=CommandError, Reference=Reference)
MODULES = {
    "aem": SimpleNamespace(kae=SimpleNamespace(typeKernelProcessID=b"kpid")),
    "appscript": SimpleNamespace(
        app=_app,
        its=SimpleNamespace(unix_id=None),
        k=k,
        mactypes=SimpleNamespace(
            Alias=lambda path: SimpleNamespace(hfspath=path.replace("/", ":"))
        ),
        reference=_reference,
    ),
    "appscript.reference": _reference,
    "osax": SimpleNamespace(
        OSAX=lambda pid: SimpleNamespace(activate=lambda: None, display_alert=_display_alert)
    ),
    "psutil": SimpleNamespace(),
}


@cache
def xlwings_module():
    """xlwings' own _xlmac.py, imported over the stand-ins."""
    hidden = {name: sys.modules[name] for name in MODULES if name in sys.modules}
    sys.modules.update(MODULES)
    try:
        with patch("atexit.register", lambda function: function):
            module = importlib.import_module("xlwings._xlmac")
    finally:
        for name in MODULES:
            del sys.modules[name]
        sys.modules.update(hidden)
    module.subprocess = SimpleNamespace(check_output=_lsappinfo)
    return module
