"""The Machines sheet: what a manning needs beside what is owned, and where each machine stands."""

import math
import textwrap
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

from alb_xl.base import palette
from alb_xl.base.quantities import show
from alb_xl.model.operators import MOST_PEOPLE
from alb_xl.studies.manning.duties import Duty, duties_of
from alb_xl.studies.manning.plan import Manning
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import manning as manning_sheet
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import CENTRED, LINED, WORDS, WRAPPED, Page

_WIDTH, _FLOW = 56, "↓"

SHEET = manning_sheet.sheet_made_from_it("machine_layout")


def build(book: Any, name: str) -> None:
    """Lay out the empty Machines sheet."""
    side = _WIDTH, WORDS | WRAPPED
    page = Page.hidden(book, name, SHEET.key, [side, (9, CENTRED), side], "Machine layout")
    page.define(SHEET.key, "A4")
    page.rows(
        f"A4:C{4 + 2 * MOST_PEOPLE}",
        ('OR($B4="Needed",$B4="Flow")', looks.HEADER),
        (f'@="{_FLOW}"', {"bg_color": palette.PANEL}),
        (f'AND($B4="{_FLOW}",@<>"")', {"border": 1, "border_color": palette.MUTED}),
        ("ISNUMBER($B4)", LINED),
    )


def _place(number: int, name: str, duties: Sequence[Duty]) -> str:
    operations: dict[str, list[str]] = {}
    for duty in duties:
        operations.setdefault(duty.machine or "Table", []).append(duty.operation)
    lines = (f"{machine}: {'; '.join(names)}" for machine, names in operations.items())
    return "\n".join([f"Place {number}: {name}", *lines])


def _lines(text: object) -> int:
    return sum(len(textwrap.wrap(line, _WIDTH - 2)) for line in str(text or "").splitlines())


def write(book: Book, manning: Manning) -> None:
    """Fill the sheet."""
    rows: list[list[object]] = [["Machine", "Needed", "Owned"]] if manning.machines else []
    for kind, count in manning.machines.items():
        owned = manning.limits.owned(kind)
        stock = f"{show(owned)}, so {show(owned - count)} spare" if math.isfinite(owned) else None
        rows.append([kind, count, stock or "Not given"])
    places = [
        _place(number, name if manning.is_of_a_team else f"operator {name}", work.duties)
        for number, (name, work) in enumerate(duties_of(manning, None).items(), 1)
    ]
    rows += [[], ["One side", "Flow", "The other side"]]
    rows += [[one, _FLOW, other] for one, other in zip_longest(places[::2], places[1::2])]
    book.put_block(SHEET.key, rows)
    corner = book.cell(SHEET.key)
    for row, cells in enumerate(rows, corner.row):
        book.set_height(corner._replace(row=row), max(map(_lines, cells), default=1))
    caption(
        book, SHEET, "Each person's machines, in floor order along both sides of a centre table."
    )
