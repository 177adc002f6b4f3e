"""pywin32 and COM, as far as xlwings' _xlwindows.py and udfs.py use them.

Members are those of Excel's type library, as pyOpenVBA lists it. Any other raises.
"""

import ctypes
import datetime as dt
import importlib
import sys
from functools import cache
from types import MethodType, SimpleNamespace
from unittest.mock import MagicMock, patch

from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter._inventory import member_exists
from pyopenvba.interpreter._objects import VBAObject
from pyopenvba.interpreter._values import MISSING, NULL, VBAArray

from tests.excel import memory

EXCEPTION, UNKNOWN_NAME, NOT_GIVEN = -2147352567, -2147352570, -2147352572
IN_EDIT_MODE = -2146777998
CELL_ERROR = -2146828288  # plus the number that CVErr takes
RANGE = "{00020846-0000-0000-C000-000000000046}"
HWND = PID = 4242
# Members that take arguments only by way of the collection that they give.
COLLECTIONS = ("Worksheets", "Workbooks", "Names", "ListObjects", "Rows", "Columns", "Cells")
CALLED = ("Range", "Item", "Pictures", "Open", "Run", "Resize", "ResetAllPageBreaks")


class ComError(Exception):
    def __init__(self, hresult, scode=None):
        super().__init__(hresult, "", scode and (0, "Excel", "", "", 0, scode), None)
        self.hresult, self.excepinfo = hresult, self.args[2]


class Dispatch:
    def __init__(self, excel, target):
        vars(self).update(_excel=excel, _target=target)

    @property
    def _oleobj_(self):
        def ids_of_names(_, name):
            raise ComError(UNKNOWN_NAME)

        kind = SimpleNamespace(iid=RANGE if self._target.vba_type_name == "Range" else "")
        return SimpleNamespace(
            GetIDsOfNames=ids_of_names,
            GetTypeInfo=lambda: SimpleNamespace(GetTypeAttr=lambda: kind),
        )

    def _invoke(self, action, name, *arguments, **named):
        if self._excel.editing:
            raise ComError(EXCEPTION, IN_EDIT_MODE + 1 if action == "set" else IN_EDIT_MODE)
        given = [
            each._target if isinstance(each, Dispatch) else each for each in map(bare, arguments)
        ]
        named = {
            key: bare(v)._target if isinstance(bare(v), Dispatch) else v for key, v in named.items()
        }
        try:
            answer = getattr(self._excel, action)(self._target, name, *given, **named)
        except VBARuntimeError as problem:
            raise ComError(EXCEPTION, CELL_ERROR + problem.number) from problem
        return to_python(self._excel, answer, whole=name != "Value")

    def __getattr__(self, name):
        target = self._target
        spec = target.vba_member(name)
        known = spec or (name, target.vba_type_name) == ("Pictures", "Worksheet")  # a hidden member
        if not known and not member_exists(target.vba_type_name, name, target.vba_library):
            raise AttributeError(name)
        if name in CALLED and (name, target.vba_type_name) != ("Range", "ListObject"):
            return MethodType(lambda own, *a, **k: own._invoke("get", name, *a, **k), self)
        if spec and spec.kind == "method" and name not in (*COLLECTIONS, "Address"):
            return MethodType(lambda own, *a, **k: own._invoke("get", name, *a, **k), self)
        return self._invoke("get", name)

    def __setattr__(self, name, value):
        target = self._target
        if not (
            target.vba_member(name) or member_exists(target.vba_type_name, name, target.vba_library)
        ):
            raise KeyError(f"Excel has no member {name}")  # xlwings retries an AttributeError
        self._invoke("set", name, value)

    def __call__(self, *arguments):
        return self._invoke("get", "Item", *arguments)

    def __iter__(self):
        return (self(number) for number in range(1, self.Count + 1))

    def __bool__(self):
        return True


def bare(value):
    return vars(value).get("_inner", value) if hasattr(value, "__dict__") else value


def to_python(excel, value, whole=False):
    """A cell's number is always a float, and its error an integer."""
    if isinstance(value, VBAArray):
        value = memory.from_vba(value)
    if isinstance(value, list):
        return tuple(to_python(excel, each) for each in value)
    if memory.is_error(value):
        return CELL_ERROR + value.number
    if isinstance(value, VBAObject):
        return Dispatch(excel, value)
    if value is MISSING:
        return NOT_GIVEN
    if value is NULL:
        return None
    return value if whole and isinstance(value, int) else memory.from_vba(value)


desktop = SimpleNamespace(excel=None, esc=False, foreground=HWND)


def _message_box(hwnd, text, title, style):
    desktop.excel.alerts.append(text)
    return {"Yes": 6, "No": 7}[desktop.excel.answer] if style & 7 == 4 else 1


user32 = SimpleNamespace(
    GetForegroundWindow=lambda: desktop.foreground,
    SetForegroundWindow=lambda hwnd: True,
    GetTopWindow=lambda _: HWND,
    GetWindow=lambda *_: 0,
    SetWindowPos=lambda *_: True,
)
_client = SimpleNamespace(
    CDispatch=Dispatch,
    CoClassBaseClass=type("CoClass", (), {}),
    DispatchBaseClass=Dispatch,
    Dispatch=lambda given: given,
    DispatchEx=None,
)
MODULES = {
    "pywintypes": SimpleNamespace(com_error=ComError, error=OSError, TimeType=dt.datetime, IID=str),
    "pythoncom": SimpleNamespace(
        CoInitialize=lambda: None, ole_error=ComError, com_error=ComError, __file__=""
    ),
    "win32api": SimpleNamespace(
        MessageBox=_message_box, GetAsyncKeyState=lambda key: -32768 * (desktop.esc and key == 27)
    ),
    "win32con": SimpleNamespace(
        MB_OK=0,
        MB_OKCANCEL=1,
        MB_YESNOCANCEL=3,
        MB_YESNO=4,
        MB_ICONWARNING=48,
        MB_ICONINFORMATION=64,
        VK_ESCAPE=27,
    ),
    "win32gui": SimpleNamespace(
        FindWindowEx=lambda *_: HWND, GetForegroundWindow=user32.GetForegroundWindow
    ),
    "win32process": SimpleNamespace(GetWindowThreadProcessId=lambda hwnd: (1, hwnd)),
    "win32timezone": SimpleNamespace(),
    "win32com": SimpleNamespace(client=_client),
    "win32com.client": _client,
    "xlwings.com_server": SimpleNamespace(loop=None),
}


@cache
def xlwings_modules():
    """xlwings' own _xlwindows.py and udfs.py, imported over the stand-ins."""
    pythoncom_dll = SimpleNamespace(
        PyCom_PyObjectFromIUnknown=lambda *_: Dispatch(desktop.excel, desktop.excel.api)
    )
    libraries = {
        "oledll": MagicMock(),
        "PyDLL": lambda _: pythoncom_dll,
        "windll": MagicMock(user32=user32),
    }
    sys.modules.update(MODULES)
    try:
        with (
            patch.multiple(ctypes, create=True, **libraries),
            patch("atexit.register", lambda f: f),
        ):
            return [importlib.import_module(f"xlwings.{name}") for name in ("_xlwindows", "udfs")]
    finally:
        for name in MODULES:
            del sys.modules[name]
