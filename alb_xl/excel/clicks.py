"""What every button has in common: finding the workbook, minding Excel's state, telling faults."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any

import xlwings as xw

from alb_xl.errors import AlbError, InputError
from alb_xl.excel.build import ADDIN_FILE
from alb_xl.excel.host import LiveHost, area_of, borrowed
from alb_xl.excel.log import log_failure
from alb_xl.reading.grid import Area
from alb_xl.workbook import job
from alb_xl.workbook.book import Book

_MOST_FAULTS = 12


class Click:
    """Excel as it is when a button is pressed."""

    def __init__(self) -> None:
        # On a Mac, xlwings finds its caller by a name that is passed through a shell. Ours is not.
        if sys.platform == "darwin":
            self.app = xw.apps.active
            self._workbook = self.app.books.active if len(self.app.books) else None
        else:
            caller = xw.Book.caller()
            self.app, self._workbook = caller.app, None if caller.name == ADDIN_FILE else caller

    @property
    def workbook(self) -> Any:
        if self._workbook is None:
            raise InputError(
                "No workbook is open for editing. Click New line or Open example, or in Protected "
                "View click Enable Editing."
            )
        return self._workbook

    @property
    def host(self) -> LiveHost:
        return LiveHost(self.workbook)

    @property
    def selection(self) -> Area | None:
        try:
            cells = self.workbook.app.selection
        except AttributeError:  # a chart or a picture has no address
            return None
        return None if cells is None else area_of(cells)

    def say(self, text: str, fault: bool = False) -> None:
        self.app.alert(text, title="alb-xl", mode="critical" if fault else "info")

    def commit(self, book: Book) -> None:
        with borrowed(self.app, screen_updating=False, calculation="manual"):
            book.commit()
        if self.app.calculation == "manual":
            self.app.calculate()

    def tell(self, error: AlbError) -> None:
        """On the Line sheet if there is one, by selecting the cell, and in a message."""
        with suppress(InputError):
            book = Book(self.host)
            job.tell(book, error)
            book.commit()
        if cell := next((fault.cell for fault in error.faults if fault.cell), None):
            self.host.select(cell)
        more = len(error.faults) - _MOST_FAULTS
        lines = [*map(str, error.faults[:_MOST_FAULTS]), *[f"… and {more} more."] * (more > 0)]
        self.say("\n\n".join(lines), fault=True)


def button(action: Callable[[Click], str | None]) -> Callable[[], None]:
    """Make a ribbon action of a function. What it returns is shown as a message."""

    @wraps(action)
    def press() -> None:
        click = Click()
        try:
            try:
                with borrowed(click.app, status_bar="alb-xl: working"):
                    message = action(click)
            except AlbError as error:
                click.tell(error)
            else:
                if message:
                    click.say(message)
        except Exception:
            click.say(log_failure(), fault=True)

    return press
