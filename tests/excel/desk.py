"""Excel with the add-in loaded: the built add-in's own VBA, on the in-memory Excel."""

import re
import sys

import xlwings as xw
from pyopenvba import ExcelFile
from pyopenvba.interpreter._objects import VBAObject, member, method
from pyopenvba.interpreter._preprocess import strip_directives
from pyopenvba.interpreter._values import NOTHING, error

from alb_xl.excel.build import ADDIN_FILE, MODULES
from tests.excel import apple_events, com, memory

# Stands in for what the add-in declares in DLLs, and for what only a Mac's VBA has.
SYSTEM = """
Public Sub XLPyDLLActivateAuto(ByRef result, ByVal commandLine, ByVal mode)
    result = Application.System.Start(commandLine)
    If result = "" Then Set result = Application.System
End Sub
Public Function GetSetting(application_, section, key, default_)
    GetSetting = Application.System.Setting(section, key)
End Function
Public Sub EnterFolder(folder)
    Application.System.Enter folder
End Sub
Public Function AppleScriptTask(script, handler, parameter)
    AppleScriptTask = Application.System.StartLater(script, handler, parameter)
End Function
"""


class System(VBAObject):
    """xlwings' DLL and COM server on Windows, and the AppleScript on a Mac."""

    def __init__(self, excel):
        self.excel, self.commands, self.waiting = excel, [], []
        self.broken, self.command_lines = "", []  # what the DLL says of a Python that fails
        self.blocks, self.folders = "", []  # what Python has left in the registry
        self.at_the_start = self.while_python_ran = None

    @method(name="Setting")
    def setting(self, section, key):
        return self.blocks

    @method(name="Enter")
    def enter(self, folder):
        self.folders.append(folder)

    @method(name="Start")
    def start(self, command_line):
        self.command_lines.append(command_line)
        self.at_the_start = self.excel.api.vba_get("StatusBar")
        return self.broken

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
        alerts = self.excel.api.vba_get("DisplayAlerts")
        self.while_python_ran = alerts, getattr(self.excel, "cancel_key", None)
        exec(command, {})

    @method(name="CallUDF")
    def call_udf(self, module, name, arguments, workbook, caller):
        self.commands.append(name)
        given = tuple(com.to_python(self.excel, each) for each in arguments.items)
        rows = com.xlwings_modules()[1].call_udf(
            module, name, given, None, com.Dispatch(self.excel, caller)
        )
        return memory.to_vba(rows[0][0] if len(rows) == len(rows[0]) == 1 else rows)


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

    def __init__(self, addin, mac, system=System):
        self.mac, self.excel = mac, memory.Excel()
        excel = com.desktop.excel = apple_events.desktop.excel = self.excel
        self.system = excel.system = system(excel)
        excel.folder = r"C:\Program Files\Microsoft Office"
        self.keys = excel.keys = {}
        excel.add_member("System", lambda own: own.system)
        excel.add_member("AddinBook", lambda own: AddinBook(own.api))
        excel.add_member("Hwnd", lambda own: com.HWND)
        excel.add_member("Caller", lambda own: own.api.vba_get("ActiveCell"))
        excel.add_member("Folder", lambda own: own.folder)
        excel.add_member("OnKey", lambda own, *given: own.keys.update([given]), "Key", "Procedure")
        excel.add_member(
            "EnableCancelKey", None, setter=lambda own, value: setattr(own, "cancel_key", value)
        )
        excel.vba.add_module(SYSTEM, name="System")
        with ExcelFile(addin) as file:
            for name in MODULES:
                source = strip_directives(file.get_module(name), constants={"Mac": mac})
                if declared := re.search(' Lib "(.*?64-.*?)"', file.get_module(name)):
                    self.system.library = declared[1]
                source = re.sub(
                    "(?m)^(Private Declare|Attribute \\w+\\.| +ChDrive) ?.*", "", source
                )
                source = source.replace("ChDir", "EnterFolder").replace("CurDir", '"H:\\Plant"')
                source = source.replace("Application.Path", "Application.Folder")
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
