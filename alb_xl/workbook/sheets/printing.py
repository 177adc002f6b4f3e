"""Keeping the parts of a long sheet whole on their pages."""

from collections.abc import Callable, Sequence
from itertools import accumulate

from alb_xl.model.workbook_format import HEADERS
from alb_xl.workbook.book import Book

Rows = list[list[object]]

_MOST_BREAKS = 1000  # Excel takes 1,026


def first_on_each_page(heights: Sequence[int], room: int) -> list[int]:
    """Return the parts that do not fit on their page, and so start the next."""
    firsts, used = [], 0
    for number, height in enumerate(heights):
        if used and used + height > room:
            firsts.append(number)
            used = 0
        used += height
    return firsts[:_MOST_BREAKS]


def put_on_pages(
    book: Book, key: str, parts: Sequence[Rows], room: int, lines: Callable[[Rows], int] = len
) -> Rows:
    """Write some parts with an empty row between them. `room` is the lines on a page."""
    tops = [
        *accumulate(
            (len(part) + 1 for part in parts), initial=book.area(key).top + (key in HEADERS)
        )
    ]
    rows = [row for part in parts for row in (*part, [])][:-1]
    book.put_block(key, rows)
    firsts = first_on_each_page([lines(part) + 1 for part in parts], room + 1)
    book.break_pages(key, [tops[number] for number in firsts])
    return rows
