"""The Plan view sheet: the line from above."""

from typing import Any

from alb_xl.balance import Balance
from alb_xl.quantities import show
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import Picture
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import TEXT, Page


def build(book: Any, name: str) -> None:
    page = Page.hidden(book, name, "plan_view", [(130, TEXT)], "Plan view")
    page.define("plan_view", "A3")


def write(book: Book, balance: Balance) -> None:
    from alb_xl.pictures.plan_view import plan_figure
    from alb_xl.pictures.style import as_png

    book.place_picture("plan_view", Picture(*as_png(plan_figure(balance))))
    cycle_time = f"{show(balance.cycle_time)} {balance.line.unit}"
    caption(book, "plan_view", f"Cycle time {cycle_time}. The arrows are the product's way.")
