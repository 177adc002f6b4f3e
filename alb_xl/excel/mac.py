"""What is particular to Excel for Mac, which stays free to use while Python works."""

import atexit
import fcntl
import webbrowser
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import groupby
from pathlib import Path
from typing import Any

import osax
import xlwings as xw
from appscript import k, mactypes
from appscript.reference import CommandError

from alb_xl.errors import InputError
from alb_xl.excel import log
from alb_xl.excel.build import ADDIN_FILE
from alb_xl.reading.grid import CellError, unreadable

# xlwings would run any open workbook's macro called CleanUp, when this Python ends.
atexit.unregister(xw._xlmac.cleanup)  # noqa: SLF001

FREE_WHILE_SOLVING = True
_TIMED_OUT = -1712


def caller() -> tuple[Any, Any]:
    """Return Excel, and the workbook in front. No name of one passes through a shell."""
    app = xw.apps.active
    name = app.api.active_workbook.name.get()
    return app, None if name == k.missing_value else app.books[name]


def alert(app: Any, text: str, kind: str) -> bool:
    """Show a message until it is closed. Return whether a question got a yes.

    xlwings' own `alert` gives up after a minute. A timeout of 0 is none.
    """
    dialogs = osax.OSAX(pid=app.pid)
    dialogs.activate()
    reply = dialogs.display_alert(
        "alb-xl",
        message=text,
        buttons=["No", "Yes"] if kind == "question" else "OK",
        as_=k.critical if kind == "critical" else k.informational,
        timeout=0,
    )
    return bool(reply[k.button_returned] == "Yes")


def open_workbook(app: Any, path: Path) -> None:
    """Hand Excel the file itself. Given only its path, the sandbox would ask for access."""
    app.api.open(mactypes.Alias(str(path)))


def browse(page: Path) -> None:
    """Open a page in the user's browser."""
    webbrowser.open(page.as_uri())


def copy_sheets(path: Path, book: Any) -> None:
    """Copy nothing: in its sandbox, Excel would stop to ask for access to the file."""


def place_of(book: Any) -> str:
    """Return a workbook's path or web address. xlwings' `fullname` lets the workbook choose."""
    return str(book.api.full_name.get())


def quit_excel(app: Any) -> None:
    """End this Excel."""
    app.quit()


def values(block: Any) -> list[list[object]]:
    """Return a range's values, row by row.

    Excel drops error cells from a block's values, or crashes, so the reads go around them.
    They are found by what the cells show, which is in Excel's own language, or ### if too wide.
    """
    shown = _rows(block.api.string_value.get(), block.shape)
    doubtful = [[str(text).startswith("#") for text in row] for row in shown]
    rows: list[list[object]] = [[None] * len(row) for row in shown]
    for top, bottom, left, right, in_doubt in _stretches(doubtful):
        if not in_doubt:
            part = block[top:bottom, left:right] if any(map(any, doubtful)) else block
            for row, read in enumerate(_rows(part.raw_value, part.shape), top):
                rows[row][left:right] = read
            continue
        for row in range(top, bottom):
            for column in range(left, right):
                text = shown[row][column]
                value = text if unreadable(text) else block[row, column].raw_value
                rows[row][column] = CellError(text) if value == k.missing_value else value
    return rows


def _stretches(doubtful: list[list[bool]]) -> Iterator[tuple[int, int, int, int, bool]]:
    """Rectangles that hold only doubtful cells or none: top, bottom, left, right, and which."""
    columns = list(zip(*doubtful, strict=True))
    for left, right, column in _runs(columns):
        for top, bottom, in_doubt in _runs(column):
            yield top, bottom, left, right, in_doubt


def _runs(items: Any) -> Iterator[tuple[int, int, Any]]:
    start = 0
    for item, alike in groupby(items):
        yield start, (start := start + len(list(alike))), item


def _rows(read: Any, shape: tuple[int, int]) -> list[list[Any]]:
    """A single cell comes bare, and a single row or column may come as a flat list."""
    nested = read if isinstance(read, list) else [read]
    cells = [cell for row in nested for cell in (row if isinstance(row, list) else [row])]
    height, width = shape
    if len(cells) != height * width:
        raise InputError(
            "Excel left out some cells of this sheet, as it does with errors such as #N/A. "
            "Correct or clear those cells, and try again."
        )
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def is_protected(sheet: Any) -> bool:
    """Say whether a sheet's cells are locked."""
    return bool(sheet.api.protect_contents.get())


def break_pages(sheet: Any, rows: Sequence[int]) -> None:
    """Start a printed page at each of these rows, unless Excel refuses for want of a printer."""
    with suppress(CommandError):
        sheet.api.reset_all_page_breaks()
        for row in rows:
            sheet.range(f"{row}:{row}").api.page_break.set(k.page_break_manual)


def set_print_area(sheet: Any, address: str) -> None:
    """Print only these cells of a sheet, unless Excel refuses that."""
    with suppress(CommandError):
        sheet.page_setup.print_area = address


def fit_to_pages(sheet: Any, wide: int, tall: int) -> None:
    """Print a sheet on at most so many pages, unless Excel refuses for want of a printer."""
    with suppress(CommandError):
        sheet.api.page_setup_object.fit_to_pages_wide.set(wide)
        sheet.api.page_setup_object.fit_to_pages_tall.set(tall)


def is_busy(error: Exception) -> bool:
    """Say whether an error only means that Excel did not answer in time."""
    return isinstance(error, CommandError) and error.errornumber == _TIMED_OUT


@contextmanager
def working(app: Any) -> Iterator[Callable[[str], bool]]:
    """Give a function that shows a text in the status bar, and says whether Esc was pressed."""

    def run(macro: str, **patience: int) -> Any:
        return app.api.run_VB_macro(f"'{ADDIN_FILE}'!{macro}", **patience)

    def report(text: str) -> bool:
        with suppress(CommandError):  # the user may be typing in a cell
            app.api.status_bar.set(text, timeout=1)
            return run("EscWasPressed", timeout=1) is True
        return False

    with _one_click_at_a_time():
        run("WatchEsc")
        try:
            yield report
        finally:
            run("ReleaseEsc")


@contextmanager
def _one_click_at_a_time() -> Iterator[None]:
    log.log_folder().mkdir(parents=True, exist_ok=True)
    with (log.log_folder() / "click.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                "alb-xl is still working on your last click. Wait, or press Esc to stop it."
            ) from None
        yield
