"""The Shift board: one page to pin up, with a row for each person in floor order."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from alb_xl.base import palette
from alb_xl.base.quantities import counted, listed, show, show_output
from alb_xl.model.operators import MOST_PEOPLE
from alb_xl.studies.manning.duties import Duty, Work, duties_of
from alb_xl.studies.manning.plan import Manning
from alb_xl.studies.manning.standing import StandingPlan, changes_in_words
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.band import literal
from alb_xl.workbook.sheets import manning as manning_sheet
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption, while_current
from alb_xl.workbook.sheets.page import Look, Page

# The least and the most letters. The fewer lines the texts take, the larger the page prints.
_WIDTHS = {
    "Operator": (9, 22),
    "Operation": (20, 44),
    "Machine": (9, 18),
    "Min": (4, 4),
    "Pieces": (6, 6),
    "Changed today": (16, 34),
    "Load": (5, 5),
}
_HOURS, _FIRST = 8, 7
_LINES_ON_A4, _MOST_LINES_ON_A_PAGE = 56, 120  # they print at 8 points on A4, and at 6 on A3
_MOST_CHANGES_LISTED = 12

SHEET = manning_sheet.sheet_made_from_it("shift_board", has_status=True)


def build(book: Any, name: str) -> None:
    """Lay out the empty Shift board."""
    top: Look = {"valign": "top", "text_wrap": True, "align": "left"}
    special = {"Operator": {"bold": True}, "Min": looks.NUMBER, "Pieces": looks.NUMBER}
    special |= {"Changed today": looks.WORDS, "Load": looks.NUMBER | {"num_format": "0%"}}
    columns = [(width, top | special.get(header, {})) for header, (width, _) in _WIDTHS.items()]
    columns += [(3, looks.CENTRED)] * _HOURS
    page = Page.hidden(book, name, SHEET.key, columns, "Shift board")
    page.sheet.set_row(1, 16)
    page.write("F1:O1", "Date and shift:", looks.CAPTION, {"bottom": 1, "valign": "bottom"})
    page.sheet.set_row(2, 36)
    page.write("A3:O3", "", looks.STATUS, {"font_size": 14}, key="shift_board_status")
    page.when("A3:O3", 'LEFT($A$3,4)<>"The "', {"bg_color": palette.CAUTION_FILL})
    page.write("A4:O4", "", looks.WORDS, looks.WRAPPED, key="shift_board_changes")
    page.write("H5:O5", "Pieces made in hour", looks.CAPTION, looks.CENTRED)
    page.headers(_FIRST - 1, [*_WIDTHS, *map(str, range(1, _HOURS + 1))])
    page.sheet.set_row(_FIRST - 2, 18)
    page.define(SHEET.key, f"A{_FIRST}")
    last, in_use = _FIRST + MOST_PEOPLE, f'$A{_FIRST}<>""'
    lined = {"bottom": 1, "bottom_color": palette.MUTED}
    is_new = f'ISNUMBER(FIND("New",$F{_FIRST}))'
    page.when(f"A{_FIRST}:F{last}", is_new, lined | {"bg_color": palette.CAUTION_FILL})
    page.when(
        f"G{_FIRST}:G{last}",
        f"N($G{_FIRST})>=0.97",
        lined | {"bold": True, "bg_color": palette.PANEL},
    )
    page.when(f"A{_FIRST}:G{last}", in_use, lined)
    page.when(f"H{_FIRST}:O{last}", in_use, {"border": 1, "border_color": palette.MUTED})
    page.sheet.repeat_rows(_FIRST - 2)


def _letters(text: object) -> int:
    """Return the width that a text takes. Capitals are wider than the digits that measure it."""
    return math.ceil(len(words := str(text)) * (1.25 if words.isupper() else 1))


def _widths(people: Mapping[str, Work]) -> list[int]:
    duties = [duty for work in people.values() for duty in work.duties]
    columns: list[Sequence[object]] = [[*people], *zip(*duties, strict=True), [""]]
    columns[-2] = [*columns[-2], *(work.stopped for work in people.values())]
    return [
        min(most, max(least, *map(_letters, texts)))
        for texts, (least, most) in zip(columns, _WIDTHS.values(), strict=True)
    ]


def _lines(text: object, width: int) -> list[str]:
    """Break a text as its column would, so that the cells beside it can keep in step."""
    return textwrap.wrap(str(text), width * len(str(text)) // max(1, _letters(text)) or 1) or [""]


def _row(name: str, work: Work, load: float, widths: Sequence[int]) -> tuple[list[object], int]:
    """Return a person's cells, and how many lines they take."""
    columns: list[list[str]] = [[] for _ in Duty._fields]
    for duty in work.duties:
        cells = [*map(_lines, duty, widths[1:])]
        for column, lines in zip(columns, cells, strict=True):
            column += [*lines, *[""] * (max(map(len, cells)) - len(lines))]
    if work.stopped:
        changes = "\n".join(columns[-1]).rstrip().splitlines()
        columns[-1] = [*changes, *_lines(work.stopped, widths[-2])]
    operations, machines, minutes, pieces, changed = ("\n".join(c).rstrip() for c in columns)
    numbers = [int(text) if text.isdecimal() else text for text in (minutes, pieces)]
    height = max(len(_lines(name, widths[0])), *map(len, columns))
    return [name, operations, machines, *numbers, changed, round(load, 4)], height


def _headline(manning: Manning) -> str:
    made = show_output(manning.output_per_hour)
    words = f"The line makes {made} an hour with {counted(manning.operators, 'operator')}."
    if manning.missed:
        return f"Short of {show(manning.missed)} an hour. {words}"
    return f"{words} The target is {show(manning.target)}." if manning.target else words


def write(
    book: Book, manning: Manning, standing: StandingPlan | None, absent: Sequence[str]
) -> None:
    """Fill the board."""
    people = duties_of(manning, standing)
    widths, corner = _widths(people), book.cell(SHEET.key)
    for column, width in enumerate(widths, corner.column):
        book.set_width(corner._replace(column=column), width)
    rows = [_row(name, work, manning.loads[name], widths) for name, work in people.items()]
    book.put_block(SHEET.key, [*(cells for cells, _ in rows), [None]])
    for row, (_, lines) in enumerate(rows, corner.row):
        book.set_height(corner._replace(row=row), lines, margin=1)
    said = [f"Absent: {listed(absent, MOST_PEOPLE)}."] if absent else []
    spare = [person.name for person in manning.team if person.name not in manning.shares]
    if spare and manning.is_of_a_team:
        said.append(f"Free for other work: {listed(spare, MOST_PEOPLE)}.")
    if standing:
        changes = [f"{words}." for words in changes_in_words(manning, standing)]
        if len(changes) > _MOST_CHANGES_LISTED:
            changes = [f"{len(changes)} changes are marked below."]
        said += changes or ["Nobody has a new operation."]
    book.put_lines("shift_board_changes", said)
    book.put("shift_board_status", while_current(SHEET, literal(_headline(manning))))
    right = corner.column + len(_WIDTHS) + _HOURS - 1
    book.set_print_area(
        book.area(SHEET.key)._replace(top=1, bottom=corner.row + len(rows) - 1, right=right)
    )
    lines = sum(lines for _, lines in rows) + len(said)
    book.fit_to_pages(SHEET.key, 1, math.ceil(lines / _MOST_LINES_ON_A_PAGE))
    paper = " Print this on A3." if lines > _LINES_ON_A4 else ""
    caption(book, SHEET, f"In floor order, for each hour. A bold load has no time to spare.{paper}")
