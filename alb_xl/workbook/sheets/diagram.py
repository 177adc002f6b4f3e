"""The Diagram sheet."""

import math
from typing import Any

from alb_xl.balance.balance import Balance
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import Picture
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import TEXT, Page
from alb_xl.workbook.state import derived

_PAGE_WIDTH, _PAGE_HEIGHT = 715, 450  # in points
_LEAST_ZOOM, _MOST_ZOOM = 0.85, 1.6


SHEET = derived.DerivedSheet(
    "diagram",
    "Diagram",
    inputs=(derived.TASKS, derived.MIX, derived.DESCRIPTIONS, derived.BALANCE),
    settings=("unit", "in_order", "allowance", "allowance_of", "own_columns"),
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Diagram sheet."""
    page = Page.hidden(book, name, "diagram", [(9.5, TEXT)] * 12, "Precedence diagram")
    page.define("diagram", "A3")
    page.sheet.set_landscape()
    page.sheet.fit_to_pages(0, 1)


def write(book: Book, balance: Balance) -> None:
    """Draw the diagram, and put it on its sheet."""
    from alb_xl.pictures.precedence import precedence_figure
    from alb_xl.pictures.style import as_png

    figure = precedence_figure(balance.line, balance.assignment, balance.names)
    png, width, height = as_png(figure)
    zoom = min(_PAGE_WIDTH / width, _PAGE_HEIGHT / height, _MOST_ZOOM)
    zoom = zoom if zoom >= _LEAST_ZOOM else 1  # and then it prints across several pages
    book.place_picture("diagram", Picture(png, zoom * width, zoom * height))
    pages = (
        math.ceil(zoom * size / page - 0.01)
        for size, page in ((width, _PAGE_WIDTH), (height, _PAGE_HEIGHT))
    )
    book.fit_to_pages("diagram", *pages)
    caption(
        book,
        SHEET,
        f"Each box has a task, its time ({balance.line.unit}) and, on the left, its station. "
        "Implied arrows are left out.",
    )
