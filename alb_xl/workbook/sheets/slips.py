"""The Slips sheet: each person's work in a manning, to cut out and hand over."""

import math
from typing import Any

from alb_xl.base import palette
from alb_xl.studies.manning.duties import duties_of
from alb_xl.studies.manning.plan import Manning
from alb_xl.studies.manning.standing import StandingPlan
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import manning as manning_sheet
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import LAST_ROW, LINED, NUMBER, WORDS, WRAPPED, Page
from alb_xl.workbook.sheets.printing import Rows, put_on_pages

_HEADERS = ("Machine", "Minutes", "Pieces", "Changed today")
_WIDTHS = (38, 17, 8.5, 7, 20)
_LINES_ON_A_PAGE = 41

SHEET = manning_sheet.sheet_made_from_it("slips")


def build(book: Any, name: str) -> None:
    """Lay out the empty Slips sheet."""
    words = WORDS | WRAPPED
    columns = list(zip(_WIDTHS, (words, words, NUMBER, NUMBER, words), strict=True))
    page = Page.hidden(book, name, SHEET.key, columns, "Slips")
    page.sheet.set_print_scale(100)  # Excel may ignore page breaks on a sheet that is scaled to fit
    page.define(SHEET.key, "A4")
    page.rows(
        f"A4:E{LAST_ROW}",
        ('$C4="Minutes"', looks.HEADER),
        ('LEFT($E4,3)="New"', LINED | {"bg_color": palette.CAUTION_FILL}),
        ('$A4<>""', LINED),
    )


def _lines(rows: Rows) -> int:
    return sum(
        max(
            math.ceil(len(str(cell)) / (width - 2))
            for cell, width in zip(row, _WIDTHS, strict=False)
        )
        for row in rows
    )


def write(book: Book, manning: Manning, standing: StandingPlan | None) -> None:
    """Fill the sheet, and keep each slip on one page."""
    slips: list[Rows] = []
    for place, (name, work) in enumerate(duties_of(manning, standing).items(), 1):
        title = f"Place {place}: {name}" if manning.is_of_a_team else f"Operator {name}"
        slips.append([[title, *_HEADERS], *map(list, work.duties)])
        if work.stopped:
            slips[-1].append([work.stopped])
    put_on_pages(book, SHEET.key, slips, _LINES_ON_A_PAGE, _lines)
    caption(book, SHEET, "The minutes and the pieces are for each hour.")
