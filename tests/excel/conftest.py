"""The built add-in's own VBA and xlwings' own platform code, on the in-memory Excel."""

import re
import sys
from types import SimpleNamespace

import platformdirs
import pytest
import xlwings as xw
from pyopenvba import ExcelFile
from pyopenvba.interpreter._objects import VBAObject, member, method
from pyopenvba.interpreter._preprocess import strip_directives
from pyopenvba.interpreter._values import NOTHING, error

from alb_xl.excel import buttons, cells, log
from alb_xl.excel.build import ADDIN_FILE, MODULES, build_addin
from tests.excel import apple_events, com, memory

# Stands in for what the add-in declares in DLLs, and for what only a Mac's VBA has.
SYSTEM = """
Public Sub XLPyDLLActivateAuto(ByRef result, ByVal commandLine, ByVal mode)
    result = Application.System.Start(commandLine)
    If result = "" Then Set result = Application.System
End Sub
Public Sub LoadLibraryA(ByVal fileName)
End Sub
Public Sub CoRegisterMessageFilter(ByVal newFilter, ByRef oldFilter)
    oldFilter = Application.System.SwapFilter(newFilter)
End Sub
Public Function AppleScriptTask(script, handler, parameter)
    AppleScriptTask = Application.System.StartLater(script, handler, parameter)
End Function
"""
EXCELS_FILTER = 77
CACHE = platformdirs.user_cache_path()


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "alb_xl.xlam"
    path.write_bytes(build_addin())
    return path


class System(VBAObject):
    """xlwings' DLL and COM server on Windows, and the AppleScript on a Mac."""

    def __init__(self, excel):
        self.excel, self.commands, self.waiting = excel, [], []
        self.dialog_open = self.broken = False
        self.filter, self.while_python_ran = EXCELS_FILTER, None

    @method(name="Start")
    def start(self, command_line):
        self.command_line = command_line
        return "Python process exited before it could create the interface" * self.broken

    @method(name="SwapFilter")
    def swap_filter(self, new):
        old, self.filter = self.filter, int(new)
        return old

    @method(name="StartLater")
    def start_later(self, script, handler, action):
        if self.broken:
            raise error(5)
        self.waiting.append(f"import alb_xl.excel.buttons as buttons; buttons.{action}()")
        return ""

    @method(name="Module")
    def module(self, name):
        return name

    @method(name="SetAttr")
    def set_attribute(self, module, name, book):
        setattr(sys.modules[module], name, com.Dispatch(self.excel, book))

    @method(name="Exec")
    def run_python(self, command):
        self.commands.append(command)
        self.while_python_ran = self.filter, getattr(self.excel, "cancel_key", None)
        exec(command, {})

    @method(name="CallUDF")
    def call_udf(self, module, name, arguments, workbook, caller):
        self.commands.append(name)
        given = tuple(com.to_python(self.excel, each) for each in arguments.items)
        rows = com.xlwings_modules()[1].call_udf(
            module, name, given, None, com.Dispatch(self.excel, caller)
        )
        return memory.to_vba(rows[0][0] if len(rows) == len(rows[0]) == 1 else rows)

    @method(name="Controls")
    def controls(self, index):
        return self

    @member(name="Enabled")
    def enabled(self):
        return not self.dialog_open


class AddinBook(VBAObject):
    """What ThisWorkbook is in an add-in."""

    def __init__(self, api):
        self.api = api

    @member(name="Name")
    def title(self):
        return ADDIN_FILE

    @member(name="Application")
    def application(self):
        return self.api


class Desk:
    """Excel with the add-in loaded."""

    def __init__(self, addin, mac):
        self.mac, self.excel = mac, memory.Excel()
        excel = com.desktop.excel = apple_events.desktop.excel = self.excel
        self.system = excel.system = System(excel)
        self.described = excel.described = {}
        self.keys = excel.keys = {}
        excel.add_member("System", lambda own: own.system)
        excel.add_member("AddinBook", lambda own: AddinBook(own.api))
        excel.add_member("Hwnd", lambda own: com.HWND)
        excel.add_member("Caller", lambda own: own.api.vba_get("ActiveCell"))
        excel.add_member("CommandBars", lambda own, name: own.system, "Name")
        excel.add_member("OnKey", lambda own, *given: own.keys.update([given]), "Key", "Procedure")
        excel.add_member(
            "EnableCancelKey", None, setter=lambda own, value: setattr(own, "cancel_key", value)
        )
        excel.add_member(
            "MacroOptions",
            lambda own, macro, text, _, more: own.described.update({macro: memory.from_vba(more)}),
            *("Macro", "Description", "Category", "ArgumentDescriptions"),
        )
        excel.vba.add_module(SYSTEM, name="System")
        with ExcelFile(addin) as file:
            for name in MODULES:
                source = strip_directives(file.get_module(name), constants={"Mac": mac})
                source = re.sub("(?m)^Private Declare .*", "", source).replace("LongPtr", "Long")
                excel.vba.add_module(
                    source.replace("ThisWorkbook", "Application.AddinBook"), name=name
                )

    def open(self, path):
        self.excel.open(path)
        return self.book

    @property
    def app(self):
        return xw.apps.active

    @property
    def book(self):
        return self.app.books.active

    def press(self, button):
        """Returns the message that the button showed, if any."""
        self.excel.alerts.clear()
        self.excel.vba.run(f"On{button}", NOTHING)
        self.let_python_run()
        assert self.system.broken or "Python" not in str(self.excel.vba.dialogs)
        return "\n".join(self.excel.alerts)

    def let_python_run(self):
        while self.system.waiting:
            self.system.run_python(self.system.waiting.pop())

    def named(self, key):
        return self.book.names[f"albxl_{key}"].refers_to_range

    def evaluate(self, call):
        return memory.from_vba(self.excel.vba.evaluate(call))


def _desk(mac, addin, tmp_path, monkeypatch):
    if sys.platform != "linux":
        pytest.skip("the stand-ins would take the place of this computer's own COM or appscript")
    windows, udfs = com.xlwings_modules()
    engine = xw.main.Engine(impl=(apple_events.xlwings_module() if mac else windows).engine)
    for name, module in (apple_events.MODULES if mac else com.MODULES).items():
        monkeypatch.setitem(sys.modules, name, module)
    for name, value in {"func": udfs.xlfunc, "arg": udfs.xlarg}.items():
        monkeypatch.setattr(xw, name, value)
    monkeypatch.setattr(xw.engines, "active", engine)
    monkeypatch.setattr(xw.engines, "engines_by_name", {"excel": engine})
    monkeypatch.setattr(cells, "sys", SimpleNamespace(platform="darwin" if mac else "win32"))
    monkeypatch.setattr(buttons, "user_documents_path", lambda: tmp_path)
    monkeypatch.setattr(log, "log_folder", lambda: tmp_path / "logs")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(CACHE))
    (tmp_path / "Library/Containers/com.microsoft.Excel/Data").mkdir(parents=True)
    return Desk(addin, mac)


@pytest.fixture(params=["windows", "mac"])
def desk(request, addin, tmp_path, monkeypatch):
    return _desk(request.param == "mac", addin, tmp_path, monkeypatch)


@pytest.fixture
def windows(addin, tmp_path, monkeypatch):
    return _desk(False, addin, tmp_path, monkeypatch)


@pytest.fixture
def mac(addin, tmp_path, monkeypatch):
    return _desk(True, addin, tmp_path, monkeypatch)
