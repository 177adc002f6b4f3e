"""The Diagram sheet."""

from typing import Any

from alb_xl.balance import Balance
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import Picture
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import (
    TEXT,
    Page,
)


def build(book: Any, name: str) -> None:
    page = Page.hidden(book, name, "diagram", [(100, TEXT)], "Precedence diagram")
    page.define("diagram", "A4")
    page.sheet.set_landscape()
    page.sheet.fit_to_pages(1, 1)


def write(book: Book, balance: Balance) -> None:
    from alb_xl.pictures.precedence import precedence_figure
    from alb_xl.pictures.style import as_png

    book.place_picture(
        "diagram", Picture(*as_png(precedence_figure(balance.line, balance.assignment)))
    )
    caption(
        book,
        "diagram",
        f"Each box has a task, its time ({balance.line.unit}) and its station. Implied arrows are "
        "left out.",
    )
