"""The Walks sheet: the time between two locations, and beside it any set-ups between two tasks."""

from itertools import combinations, pairwise
from typing import Any

from alb_xl.base.quantities import counted
from alb_xl.model.line import Line
from alb_xl.model.rules.rule import name_key
from alb_xl.reading.setups import SETUP_HEADERS, WALK_HEADERS
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import LAST_ROW, NUMBER, TEXT, Page

KEY, SETUPS = "walks", "setups"
_TOP, _EMPTY_ROWS = 4, 6
_MOST_WITH_EVERY_PAIR = 8  # locations. With more, only neighbours get a row


def build(book: Any, name: str) -> None:
    """Lay out the empty Walks sheet."""
    columns = [(20, TEXT), (20, TEXT), (9, NUMBER), (4, TEXT), (14, TEXT), (14, TEXT)]
    page = Page(book, name, "Walks and set-ups", [*columns, (9, NUMBER), (9, NUMBER)])
    page.sheet.set_row(1, 78)
    walks = (
        "Type each walk's time, in the unit of the tasks. It holds both ways, unless the other way "
        "has a row too. Leave one empty if it is the sum of others. For a new location, click "
        "Walks."
    )
    setups = (
        "Only if you have them: list set-ups between two tasks, or paste a matrix over these "
        "headers. Return is for the way from a station's last task back to its first. Empty: "
        "the same."
    )
    for (first, last), key, words, headers in (
        ("AC", KEY, walks, WALK_HEADERS),
        ("EH", SETUPS, setups, SETUP_HEADERS),
    ):
        page.write(f"{first}2:{last}2", words, looks.CAPTION, looks.WRAPPED)
        for column, header in enumerate(headers, ord(first)):
            look = TEXT if column - ord(first) < 2 else NUMBER
            page.write(f"{chr(column)}{_TOP}", header, looks.HEADER, look)
        page.define(key, f"{first}{_TOP}")
        is_open = f'OR(${first}{_TOP + 1}<>"",ROW()<={_TOP + _EMPTY_ROWS})'
        page.when(f"{first}{_TOP + 1}:{last}{LAST_ROW}", is_open, looks.INPUT)
    page.sheet.freeze_panes(_TOP, 0)
    page.sheet.hide()


def write(book: Book, line: Line, with_walks: bool) -> None:
    """Fill the empty sheet with those of a line from elsewhere."""
    walks = [[*pair, time] for pair, time in line.walking.items() if with_walks]
    setups = [
        [*pair, line.setups.get(pair, 0), line.return_setups.get(pair, 0)]
        for pair in {**line.setups, **line.return_setups}
        if line.setups.get(pair) or line.return_setups.get(pair)
    ]
    for key, rows in (KEY, walks), (SETUPS, setups):
        if rows:
            corner = book.cell(key)
            book.write(corner._replace(row=corner.row + 1), rows)
            book.reveal(key, activate=False)


def add_missing_walks(book: Book, locations: list[str]) -> str:
    """Give a row to each pair of locations that has none, and say what to do."""
    (_, top, left), grid = book.cell(KEY), book.grid_of(KEY)
    rows = [r for r in grid.rows if r > top and any(grid.text(r, left + n) for n in range(3))]
    known = {frozenset(name_key(grid.text(row, c)) for c in (left, left + 1)) for row in rows}
    names = [*{name_key(name): name for name in locations if name}.values()]
    pairs = combinations(names, 2) if len(names) <= _MOST_WITH_EVERY_PAIR else pairwise(names)
    missing = [[*pair] for pair in pairs if frozenset(map(name_key, pair)) not in known]
    book.write(grid.cell(max(rows, default=top) + 1, left), missing)
    book.reveal(KEY)
    if missing:
        return f"Type the times of the {counted(len(missing), 'new walk')}, and click Solve."
    if len(names) < 2:
        return 'For walks, give the tasks a column "Location", with names such as Front and Rear.'
    return "Every location has its walks."
