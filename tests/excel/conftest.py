"""The built add-in's own VBA, running in the in-memory Excel with Python behind it."""

import importlib
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock, patch

import pytest
import xlwings as xw
from pyopenvba import ExcelFile
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method
from pyopenvba.interpreter._values import MISSING, NOTHING

from alb_xl.excel import buttons, log
from alb_xl.excel.build import MODULES, build_addin
from tests.excel import memory

# Stands in for xlwings' module, which the interpreter cannot parse.
BRIDGE = """
Public Sub RunPython(command As String)
    Application.Bridge.Exec command
End Sub
Public Function XLPy()
    Set XLPy = Application.Bridge
End Function
"""
COM_MISSING = -2147352572


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "alb_xl.xlam"
    path.write_bytes(build_addin())
    return path


@pytest.fixture(scope="session")
def udfs():
    """xlwings' own UDF machinery, and our functions under its decorators, with no Windows below."""
    if sys.platform == "win32":
        pytest.skip("on Windows the functions are tested in Excel itself")
    absent = ("pythoncom", "pywintypes", "win32com", "win32com.client", "xlwings.com_server")
    with patch.dict(sys.modules, {name: MagicMock() for name in absent}):
        module = importlib.import_module("xlwings.udfs")
    windows = SimpleNamespace(
        Range=lambda xl: xl, is_range_instance=lambda value: isinstance(value, memory.Range)
    )
    with (
        patch.multiple(xw, create=True, func=module.xlfunc, arg=module.xlarg, _xlwindows=windows),
        patch.dict(sys.modules, {"xlwings.com_server": MagicMock()}),
    ):
        importlib.reload(importlib.import_module("alb_xl.excel.functions"))
        yield module


class Bridge(VBAObject):
    def __init__(self, excel):
        self.excel, self.udfs, self.commands, self.dialog_open = excel, None, [], False

    @method(name="Exec")
    def run_python(self, command):
        self.commands.append(command)
        xw.Book(impl=self.excel.active).set_mock_caller()
        exec(command, {})

    @method(name="CallUDF")
    def call_udf(self, module, name, arguments, workbook, caller):
        def over_com(value):
            if isinstance(value, VBAObject):
                return memory.Range(self.excel, value)
            return COM_MISSING if value is MISSING else memory.from_vba(value)

        cell = self.excel.selection
        self.answer = self.udfs.call_udf(
            module, name, tuple(map(over_com, arguments.items)), None, cell
        )
        return memory.to_vba(
            self.answer[0][0] if len(self.answer) == len(self.answer[0]) == 1 else self.answer
        )

    @method(name="Controls")
    def controls(self, index):
        return self

    @member(name="Enabled")
    def enabled(self):
        return not self.dialog_open


class Desk:
    """Excel with the add-in loaded."""

    def __init__(self, addin):
        self.excel = memory.Excel()
        self.bridge, self.described = Bridge(self.excel), {}
        application, self.excel.api.desk = type(self.excel.api), self
        for name, getter, parameters in (
            ("Bridge", lambda own: own.desk.bridge, ()),
            ("Caller", lambda _: "", ()),
            ("CommandBars", lambda own, name: own.desk.bridge, ("Name",)),
            (
                "MacroOptions",
                lambda own, *given: own.desk.describe(*given),
                ("Macro", "Description", "Category", "ArgumentDescriptions"),
            ),
        ):
            application.vba_add_member(MemberSpec(name, "method", getter, parameters=parameters))
        self.excel.vba.add_module(BRIDGE, name="xlwings")
        with ExcelFile(addin) as file:
            for name in MODULES:
                self.excel.vba.add_module(file.get_module(name), name=name)

    def describe(self, macro, description, category, arguments):
        self.described[macro] = description, memory.from_vba(arguments)

    def open(self, path):
        self.excel.open(path)
        return self.book

    @property
    def book(self):
        return xw.Book(impl=self.excel.active)

    def press(self, button):
        """Returns the message that the button showed, if any."""
        self.excel.alerts.clear()
        self.excel.vba.run(f"On{button}", NOTHING)
        assert not [shown for shown in self.excel.vba.dialogs if "Python" in str(shown)]
        return "\n".join(self.excel.alerts)

    def named(self, key):
        return self.book.names[f"albxl_{key}"].refers_to_range

    def evaluate(self, call):
        return memory.from_vba(self.excel.vba.evaluate(call))


@pytest.fixture
def desk(addin, tmp_path, monkeypatch):
    monkeypatch.setattr(buttons, "user_documents_path", lambda: tmp_path)
    monkeypatch.setattr(log, "log_folder", lambda: tmp_path / "logs")
    monkeypatch.setattr(xw.engines, "active", memory.ENGINE)
    monkeypatch.setattr(xw.engines, "engines_by_name", {"excel": memory.ENGINE})
    monkeypatch.setattr("alb_xl.excel.clicks.sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr("alb_xl.excel.host.sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(xw.Book, "_mock_caller", None, raising=False)
    return Desk(addin)
