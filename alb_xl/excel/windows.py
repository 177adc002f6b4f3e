"""What is particular to Excel for Windows, which waits while Python works."""

import atexit
import os
import subprocess
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

import pywintypes
import win32api
import win32con
import win32gui
import win32process
import xlwings as xw

from alb_xl.excel.build import ADDIN_FILE
from alb_xl.reading.grid import CellError

# xlwings would end every Excel that shows no workbook, when this Python ends.
atexit.unregister(xw._xlwindows.cleanup)  # noqa: SLF001

FREE_WHILE_SOLVING = False
_IN_EDIT_MODE, _CALL_REJECTED = -2146777998, -2147418111
_SECONDS_BETWEEN_LOOKS = 0.02


def caller() -> tuple[Any, Any]:
    """Return Excel, and the workbook in front if there is one."""
    book = xw.Book.caller()
    return book.app, None if book.name == ADDIN_FILE else book


def alert(app: Any, text: str, kind: str) -> bool:
    """Show a message until it is closed. Return whether a question got a yes."""
    how = {"buttons": "yes_no"} if kind == "question" else {"mode": kind}
    return bool(app.alert(text, title="alb-xl", **how) == "yes")


def open_workbook(app: Any, path: Path) -> None:
    """Open a file in this Excel."""
    app.books.open(str(path))


def browse(page: Path) -> None:
    """Have the desktop open a page. A browser that we started would be closed with Excel."""
    subprocess.Popen([Path(os.environ["SYSTEMROOT"], "explorer.exe"), page.as_uri()])


def copy_sheets(path: Path, book: Any) -> None:
    """Copy a file's sheets to the end of a workbook, unless a policy keeps Excel from that."""
    with suppress(pywintypes.com_error), closing(book.app.books.open(str(path))) as source:
        for sheet in source.sheets:
            sheet.impl.copy(before=None, after=book.sheets[len(book.sheets) - 1].impl)


def place_of(book: Any) -> str:
    """Return a workbook's path or web address. xlwings' `fullname` lets the workbook choose."""
    return str(book.api.FullName)


def quit_excel(app: Any) -> None:
    """End this Excel alone. xlwings' own `quit` also kills every other that shows no workbook."""
    app.api.DisplayAlerts = False
    app.api.Quit()


def values(block: Any) -> list[list[object]]:
    """Return a range's values, row by row."""
    rows = block.options(ndim=2, err_to_str=True, chunksize=None).value
    return [[_plain(value) for value in row] for row in rows]


def _plain(value: object) -> object:
    """COM gives a currency as a Decimal, and an error that xlwings does not know as an integer."""
    if isinstance(value, int) and not isinstance(value, bool):
        return CellError()
    return float(value) if isinstance(value, Decimal) else value


def is_protected(sheet: Any) -> bool:
    """Say whether a sheet's cells are locked."""
    return bool(sheet.api.ProtectContents)


def break_pages(sheet: Any, rows: Sequence[int]) -> None:
    """Start a printed page at each of these rows, unless Excel refuses for want of a printer."""
    with suppress(pywintypes.com_error):
        sheet.api.ResetAllPageBreaks()
        for row in rows:
            sheet.range(f"{row}:{row}").api.PageBreak = xw.constants.PageBreak.xlPageBreakManual


def set_print_area(sheet: Any, address: str) -> None:
    """Print only these cells of a sheet, unless Excel refuses that."""
    with suppress(pywintypes.com_error):
        sheet.page_setup.print_area = address


def fit_to_pages(sheet: Any, wide: int, tall: int) -> None:
    """Print a sheet on at most so many pages, unless Excel refuses for want of a printer."""
    with suppress(pywintypes.com_error):
        setup = sheet.api.PageSetup
        setup.FitToPagesWide, setup.FitToPagesTall = wide, tall


def is_busy(error: Exception) -> bool:
    """Say whether an error only means that a cell is being edited, or a dialog is open."""
    if not isinstance(error, pywintypes.com_error):
        return False
    cause = error.excepinfo[-1] if error.excepinfo else error.hresult
    return cause in (_IN_EDIT_MODE, _CALL_REJECTED)


@contextmanager
def working(app: Any) -> Iterator[Callable[[str], bool]]:
    """Give a function that shows a text in the status bar, and says whether Esc was pressed."""
    excel, pressed, done = app.pid, threading.Event(), threading.Event()

    def watch() -> None:
        while not done.wait(_SECONDS_BETWEEN_LOOKS):
            if win32api.GetAsyncKeyState(win32con.VK_ESCAPE) < 0:
                _, in_front = win32process.GetWindowThreadProcessId(win32gui.GetForegroundWindow())
                if in_front == excel:
                    pressed.set()

    def report(text: str) -> bool:
        app.status_bar = text
        return pressed.is_set()

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield report
    finally:
        done.set()
