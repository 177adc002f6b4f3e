"""What every button has in common: finding the workbook, minding Excel's state, telling faults."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property, wraps
from pathlib import Path
from typing import Any

import xlwings as xw

from alb_xl.base.synced import file_name
from alb_xl.base.xlsx.references import Area
from alb_xl.errors import AlbError, InputError
from alb_xl.excel.cells import area_of, platform
from alb_xl.excel.host import LiveHost, borrowed
from alb_xl.excel.log import log_failure
from alb_xl.reading.choices import without_flags
from alb_xl.reading.own_workbook import is_ours
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import columns_step
from alb_xl.workbook.jobs import showing
from alb_xl.workbook.state import interrupted, undo
from alb_xl.workbook.state.upgrade import open_book

_MOST_FAULTS = 12
_BUSY = (
    "Excel is busy: a cell is being edited, or a dialog is open. Press Enter or close the dialog, "
    "and click again."
)


class Click:
    """Excel as it is when a button is pressed."""

    def __init__(self) -> None:
        self.app, self._workbook = platform().caller()
        self._report: Callable[[str], bool] = lambda text: False
        self.left_behind = ""  # what became of the workbook, if writing to it failed

    @property
    def workbook(self) -> Any:
        """The workbook in front."""
        if self._workbook is None:
            raise InputError(
                "No workbook is open for editing. Click New line or Open example, or in Protected "
                "View click Enable Editing."
            )
        return self._workbook

    @cached_property
    def host(self) -> LiveHost:
        """The workbook in front, for a job to work on."""
        return LiveHost(self.workbook, self._progress, self.ask)

    @property
    def selection(self) -> Area | None:
        """None for a chart or a picture. xlwings' own `selection` fails on all cells of a sheet."""
        try:
            cells = self.workbook.app.impl.selection
        except AttributeError:
            return None
        if cells is not None and "," in cells.address:
            raise InputError("Several blocks of cells are selected. Select one, and click again.")
        return None if cells is None else area_of(xw.Range(impl=cells))

    def line_to_update(self) -> LiveHost:
        """Return the workbook in front if it is a line, or else the open line that came from it."""
        if is_ours(self.host.areas()):
            return self.host
        hosts = (LiveHost(book, self._progress, self.ask) for book in self.app.books)
        lines = [host for host in hosts if is_ours(host.areas())]
        made_from_it = [host for host in lines if _source_file_of(host) == self.workbook.name]
        if len(made_from_it or lines) != 1:
            raise InputError(
                "This workbook has no alb-xl sheets. Open the one line that you want to update, "
                "select your table here, and click again."
            )
        return (made_from_it or lines)[0]

    def has_open(self, path: Path) -> bool:
        """Say whether a workbook of this name is open, since Excel would open no second one."""
        return any(book.name.lower() == path.name.lower() for book in self.app.books)

    @contextmanager
    def working(self) -> Iterator[None]:
        """Show progress and watch Esc, inside this block."""
        with platform().working(self.app) as self._report:
            try:
                self.app.status_bar = "alb-xl: working"
                yield
            finally:
                self.app.status_bar = False

    def _progress(self, text: str) -> None:
        if self._report(f"alb-xl: {text} Esc stops."):
            raise KeyboardInterrupt

    def say(self, text: str, fault: bool = False) -> None:
        """Show a message."""
        platform().alert(self.app, text, "critical" if fault else "info")

    def ask(self, question: str) -> bool:
        """Ask a question, and return whether the answer was yes."""
        return platform().alert(self.app, question, "question")

    def open(self, path: Path) -> None:
        """Open a workbook in this Excel."""
        platform().open_workbook(self.app, path)

    def commit(self, book: Book) -> None:
        """Write the changes that are waiting. If that fails halfway, put back what was typed."""
        if platform().FREE_WHILE_SOLVING:
            book.refuse_moved_tasks()
        with borrowed(self.app, screen_updating=False, calculation="manual"):
            try:
                undo.commit(book)
            except Exception:
                self.left_behind = interrupted.recover(book)
                raise
        if self.app.calculation == "manual":
            self.app.calculate()

    def tell(self, error: AlbError) -> None:
        """Show an error on the Line sheet if there is one, at its cell, and in a message."""
        with suppress(InputError):  # the user can go on only once their table is on the Line sheet
            if columns_step.is_waiting(Book(self.host)):
                columns_step.take_choices(book := open_book(self.host))
                self.commit(book)
        with suppress(InputError):
            book = Book(self.host)
            showing.tell(book, error)
            book.commit()
        if cell := next((fault.cell for fault in error.faults if fault.cell), None):
            self.host.select(cell)
        more = len(error.faults) - _MOST_FAULTS
        lines = [*map(str, error.faults[:_MOST_FAULTS])]
        if more > 0:
            lines.append(f"… and {more} more.")
        self.say("\n\n".join(lines), fault=True)


def _source_file_of(line: LiveHost) -> str:
    source = Book(line).memory.source
    return file_name(source.file) if source and source.file else ""


def button(action: Callable[[Click], str | None]) -> Callable[[], None]:
    """Make a ribbon action of a function. What it returns is shown as a message."""

    @wraps(action)
    def press() -> None:
        click = Click()
        try:
            try:
                with click.working():
                    message = action(click)
            except AlbError as error:
                click.tell(without_flags(error))
            else:
                if message:
                    click.say(message)
        except Exception as error:
            cause = _BUSY if platform().is_busy(error) else log_failure()
            click.say(f"{cause}\n\n{click.left_behind}".strip(), fault=True)

    return press
