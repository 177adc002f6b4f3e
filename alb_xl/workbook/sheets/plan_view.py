"""The Plan view sheet: the line from above."""

from typing import Any

from alb_xl.balance.balance import Balance
from alb_xl.balance.decimals import cycle_time_shown
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import Picture
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import TEXT, Page
from alb_xl.workbook.sheets.printing import first_on_each_page
from alb_xl.workbook.state import derived

_ROW_HEIGHT = 24  # in points, and one STEP of the picture
_ROWS_ON_A_PAGE = 19


SHEET = derived.DerivedSheet(
    "plan_view",
    "Plan view",
    inputs=(*derived.THE_LINE, derived.DESCRIPTIONS, derived.BALANCE),
    settings=derived.THE_QUESTION,
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Plan view sheet."""
    page = Page.hidden(book, name, "plan_view", [(10, TEXT)] * 13, "Plan view")
    page.sheet.set_landscape()
    page.sheet.set_default_row(_ROW_HEIGHT)
    page.define("plan_view", "A3")


def write(book: Book, balance: Balance) -> None:
    """Draw the line from above, and put that on its sheet."""
    from alb_xl.pictures.plan_view import plan_figure
    from alb_xl.pictures.style import as_png

    figure, strips = plan_figure(balance)
    book.place_picture("plan_view", Picture(*as_png(figure)))
    top, firsts = book.area("plan_view").top, first_on_each_page(strips, _ROWS_ON_A_PAGE)
    book.break_pages("plan_view", [top + sum(strips[:first]) - 1 for first in firsts])
    cycle_time = f"{cycle_time_shown(balance)} {balance.line.unit}"
    caption(book, SHEET, f"Cycle time {cycle_time}. The arrows are the product's way.")
