"""The Mends sheet: for each station that breaks a rule, the smallest moves that put it right."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from alb_xl.balance.balance import Balance
from alb_xl.balance.hand_moves import HandMoves, Moves, TooManyChecksError
from alb_xl.model.question import Question
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import CENTRED, LAST_ROW, LINED, WORDS, WRAPPED, Page
from alb_xl.workbook.state import derived

_MOST_STATIONS, _MOST_FOR_EACH = 5, 3

SHEET = derived.DerivedSheet(
    "mends",
    "Check",
    inputs=(*derived.THE_LINE, derived.DESCRIPTIONS, derived.FLOOR, derived.BALANCE),
    settings=derived.THE_QUESTION,
)


class Mend(NamedTuple):
    """Moves that put one station right. It has none if no one or two moves do."""

    station: str
    words: str
    moves: Moves


def build(book: Any, name: str) -> None:
    """Lay out the empty Mends sheet."""
    columns = [(6, CENTRED), (18, WORDS | WRAPPED), (90, WORDS | WRAPPED)]
    page = Page.hidden(book, name, SHEET.key, columns, "Mends")
    page.write("A1", "Mends", looks.TITLE, {"align": "left"})
    page.headers(4, ("No.", "To mend station", "Do this"))
    page.define(SHEET.key, "A5")
    page.rows(f"A5:C{LAST_ROW}", ('$B5<>""', LINED))


def offers(balance: Balance, rules: Question) -> list[Mend]:
    """Return the smallest mends for the first few stations that need one."""
    moves, found = HandMoves(balance, rules), []
    with suppress(TooManyChecksError):
        for station in islice(moves.faulty_stations(), _MOST_STATIONS):
            name = balance.name_of(station)
            own = [
                Mend(name, _in_words(balance, each), each)
                for each in islice(moves.mends(station), _MOST_FOR_EACH)
            ]
            found += own or [Mend(name, "No move of one or two tasks was found. Click Solve", {})]
    return sorted(found, key=lambda mend: not mend.moves)


def _in_words(balance: Balance, moves: Moves) -> str:
    tasks, at = {task.id: task for task in balance.line.tasks}, balance.assignment
    names = {n: f"{n} ({tasks[n].description})" if tasks[n].description else n for n in moves}
    first, *others = moves
    if others and [*moves.values()] == [at[others[0]], at[first]]:
        there = balance.name_of(moves[first])
        return f"Swap {names[first]} with {names[others[0]]} of station {there}"
    parts = (f"{names[name]} to station {balance.name_of(to)}" for name, to in moves.items())
    return f"Move {', and '.join(parts)}"


def table(mends: Sequence[Mend]) -> list[list[object]]:
    """Return a numbered row for each mend."""
    return [[n if each.moves else None, *each[:2]] for n, each in enumerate(mends, 1)]


def write(book: Book, mends: Sequence[Mend]) -> None:
    """Fill the sheet."""
    book.put_block(SHEET.key, [*(table(mends) or [[None]]), [None]])
    how = "Select a row and click Mend. From any other sheet, Mend takes the first."
    caption(book, SHEET, how if mends else "No station needs mending.")
