"""The in-memory Excel, served over real COM, and the real DLL and server behind the add-in's VBA.

This runs only on Windows Python, which in CI is under Wine.
"""

import ctypes
import datetime as dt
import tempfile
import threading
import time
import winreg
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import MethodType

import pythoncom
import pywintypes
import win32con
import win32gui
import winerror
from pyopenvba.interpreter._objects import method
from pyopenvba.interpreter._values import error
from win32com.client import Dispatch
from win32com.server.exception import COMException
from win32com.server.policy import DynamicPolicy
from win32com.server.util import NewEnum, unwrap, wrap

from tests.excel import com, memory
from tests.excel.desk import System

_DISPATCH = pythoncom.TypeIIDs[pythoncom.IID_IDispatch]
# xlwings passes the arguments of these by name, which takes type information.
_NAMED = {
    "Sheets": ["Add", "Before", "After"],
    "Worksheets": ["Add", "Before", "After"],
    "Pictures": [
        "AddPicture",
        "Filename",
        "LinkToFile",
        "SaveWithDocument",
        "Left",
        "Top",
        "Width",
        "Height",
    ],
}
_NAMED_ID = 1
_STDCALL = 4


@cache
def _type_info(kind):
    library = pythoncom.CreateTypeLib2(pythoncom.SYS_WIN32, str(Path(tempfile.gettempdir(), kind)))
    info = library.CreateTypeInfo(
        {"Workbook": "_Workbook"}.get(kind, kind), pythoncom.TKIND_DISPATCH
    )
    info.SetGuid(pywintypes.IID(com.RANGE) if kind == "Range" else pythoncom.CreateGuid())
    if names := _NAMED.get(kind):
        function = pythoncom.FUNCDESC()
        function.memid, function.funckind = _NAMED_ID, pythoncom.FUNC_DISPATCH
        function.invkind, function.callconv = pythoncom.INVOKE_FUNC, _STDCALL
        function.rettype = pythoncom.VT_VARIANT, 0, None
        function.args = ((pythoncom.VT_VARIANT, pythoncom.PARAMFLAG_FOPT, None),) * (len(names) - 1)
        info.AddFuncDesc(0, function)
        info.SetFuncAndParamNames(0, tuple(names))
    info.LayOut()
    return info.QueryInterface(pythoncom.IID_ITypeInfo), library


class _Policy(DynamicPolicy):
    def _GetTypeInfoCount_(self):  # noqa: N802
        return 1

    def _GetTypeInfo_(self, index, lcid):  # noqa: N802
        return 0, _type_info(self._obj_.kind)[0]

    def _invokeex_(self, dispid, lcid, flags, arguments, *rest):
        if dispid == _NAMED_ID:
            return self._obj_._dynamic_(_NAMED[self._obj_.kind][0], lcid, flags, arguments)
        return super()._invokeex_(dispid, lcid, flags, arguments, *rest)


class _Served:
    def __init__(self, inner):
        self.inner, self.kind = inner, inner._target.vba_type_name
        self.kind = "Pictures" if isinstance(inner._target, memory.Pictures) else self.kind

    def _dynamic_(self, name, lcid, flags, arguments):
        arguments = [_received(each) for each in arguments]
        try:
            if flags & (pythoncom.DISPATCH_PROPERTYPUT | pythoncom.DISPATCH_PROPERTYPUTREF):
                return setattr(self.inner, name, arguments[0])
            if name == "_NewEnum":
                return NewEnum(served(tuple(self.inner)))
            found = self.inner if name == "_value_" else getattr(self.inner, name)
            if isinstance(found, MethodType) and not flags & pythoncom.DISPATCH_METHOD:
                raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)
            if (names := _NAMED.get(self.kind, [""]))[0] == name:
                given = zip(names[1:], arguments, strict=False)
                return served(found(**{n: v for n, v in given if v not in (None, com.NOT_GIVEN)}))
            while arguments and arguments[-1] is None:
                arguments.pop()
            return served(
                found(*arguments) if arguments or isinstance(found, MethodType) else found
            )
        except com.ComError as problem:
            raise COMException(str(problem.__cause__), problem.excepinfo[-1]) from None


def served(value):
    if isinstance(value, tuple):
        return list(map(served, value))  # pywin32 takes a tuple for a result and out-arguments
    if isinstance(value, dt.datetime):
        return value.replace(tzinfo=dt.UTC)
    return wrap(_Served(value), usePolicy=_Policy) if isinstance(value, com.Dispatch) else value


def _received(value):
    return unwrap(value).inner if isinstance(value, _DISPATCH) else value


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("rest", ctypes.c_void_p))


class RealSystem(System):
    """Passes on what the VBA asks of xlwings' DLL and of the Python that it starts."""

    @method(name="Enter")
    def enter(self, folder):
        self.library = str(Path(folder, self.library))

    @method(name="Setting")
    def setting(self, section, key):
        place = rf"Software\VB and VBA Program Settings\alb-xl\{section}"
        with suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, place) as opened:
            return winreg.QueryValueEx(opened, key)[0]
        return ""

    @method(name="Start")
    def start(self, command_line):
        self.command_lines.append(command_line)
        result = _Variant()
        self.dll = ctypes.WinDLL(self.library)
        self.dll.XLPyDLLActivateAuto(ctypes.byref(result), command_line.encode("mbcs"), 1)
        if result.kind & 0xFFFF != pythoncom.VT_DISPATCH:
            return ctypes.wstring_at(result.pointer)
        self.server = Dispatch(pythoncom.ObjectFromAddress(result.pointer, pythoncom.IID_IDispatch))
        return ""

    def _call(self, name, *arguments):
        link = self.server._oleobj_
        try:
            return link.Invoke(
                link.GetIDsOfNames(name), 0, pythoncom.DISPATCH_METHOD, True, *arguments
            )
        except pythoncom.com_error as problem:
            raise error(1000, str(problem)) from None

    def _served(self, value):
        return served(com.to_python(self.excel, value))

    @method(name="SetAttr")
    def set_attribute(self, module, name, book):
        self._call("SetAttr", self._call("Module", module), name, self._served(book))

    @method(name="Exec")
    def run_python(self, command):
        self.commands.append(command)
        self._call("Exec", command)

    @method(name="CallUDF")
    def call_udf(self, module, name, arguments, workbook, caller):
        given = tuple(map(self._served, arguments.items))
        return memory.to_vba(self._call("CallUDF", module, name, given, None, self._served(caller)))

    def evaluate(self, expression):
        """Return the value of an expression in the server's Python."""
        return self._call("Var", self._call("Eval", expression))


seconds_in_excel = 0


def timed(action):
    """Count the time that the in-memory Excel takes, which is far more than the real one would."""

    def call(*arguments, **named):
        global seconds_in_excel
        start = time.perf_counter()
        try:
            return action(*arguments, **named)
        finally:
            seconds_in_excel += time.perf_counter() - start

    return call


def excel_window():
    """Make a window that looks like Excel's to xlwings and to the installer."""
    kind = win32gui.WNDCLASS()
    kind.lpszClassName, kind.lpfnWndProc = "XLMAIN", {}
    return win32gui.CreateWindow(
        win32gui.RegisterClass(kind), "Excel", 0, 0, 0, 9, 9, 0, 0, 0, None
    )


def answer_messages(excel):
    """Read and close each message box, as the user would."""

    def watch():
        while True:
            time.sleep(0.1)
            if not (box := win32gui.FindWindowEx(0, 0, "#32770", "alb-xl")):
                continue
            time.sleep(0.2)
            texts = []
            win32gui.EnumChildWindows(box, lambda w, t: t.append(win32gui.GetWindowText(w)), texts)
            excel.alerts.append(max(texts, key=len))
            button = win32con.IDNO if "&No" in texts else win32con.IDOK
            win32gui.PostMessage(box, win32con.WM_COMMAND, button, 0)
            while win32gui.IsWindow(box):
                time.sleep(0.05)

    threading.Thread(target=watch, daemon=True).start()
