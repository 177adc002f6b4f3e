"""The Scenarios sheet: balances that are kept under a name."""

from typing import Any, NamedTuple

from alb_xl.balance import Balance
from alb_xl.errors import InputError
from alb_xl.layouts import Placement
from alb_xl.reading.grid import as_text
from alb_xl.reading.stations import stations_from
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import station_cell
from alb_xl.workbook.saved_balance import SavedBalance
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.moves import COMPARED, decimals_by_label, figures
from alb_xl.workbook.sheets.page import LAST_ROW, LINED, NUMBER, TEXT, Page

MOST_SCENARIOS = 50
# The rows above the tasks. "Record" is hidden.
HEAD = ("Scenario", "Record", "Status", *COMPARED, "Station of each task")


class Kept(NamedTuple):
    saved: SavedBalance | None
    cells: dict[str, object]  # the Station column, by task id

    @property
    def placement(self) -> Placement:
        stations = stations_from(self.cells, self.saved.names if self.saved else ())
        return Placement(*stations, *(self.saved.placing(self.cells) if self.saved else ({}, {})))


def build(book: Any, name: str) -> None:
    page = Page(book, name, "Scenarios", [(24, TEXT), *[(18, NUMBER | {"shrink": True})] * 50])
    page.write(
        "A2",
        "Select a scenario's column and click Bring back. Delete a column to drop it.",
        looks.CAPTION,
    )
    page.write("A3", None, looks.UNSEEN, key="scenario_name")
    page.define("scenarios", "A4")
    page.sheet.set_row(3 + HEAD.index("Record"), None, None, {"hidden": True})
    heading = f'AND(A$4<>"",OR(ROW()=4,ROW()={3 + len(HEAD)}))', looks.HEADER
    shares, rest = ('AND(@<>"",$A4="Efficiency")', looks.SHARE), ('AND(A$4<>"",$A4<>"")', LINED)
    page.rows(f"A4:AY{LAST_ROW}", heading, shares, rest, decimals={"*": decimals_by_label("$A4")})
    page.sheet.repeat_rows(3)
    page.sheet.hide()


def _assignment(rows: list[list[object]], column: int) -> dict[str, object]:
    return {as_text(row[0]): row[column] for row in rows if row[column] is not None}


def _split(book: Book) -> tuple[list[list[object]], list[list[object]]]:
    rows = list(book.block("scenarios").values()) if book.in_use("scenarios") else []
    return rows[: len(HEAD)] or [[label] for label in HEAD], rows[len(HEAD) :]


def names(book: Book) -> list[str]:
    return [as_text(name) for name in _split(book)[0][0][1:]]


def comparison(book: Book) -> list[list[object]]:
    return [row for row in _split(book)[0][:-1] if row[0] != "Record"]


def find(book: Book, name: str) -> Kept:
    if not name or name not in names(book):
        known = ", ".join(f'"{each}"' for each in names(book) if each) or "none yet"
        raise InputError(f'There is no scenario "{name}". The kept ones are: {known}.')
    head, tasks = _split(book)
    column = names(book).index(name) + 1
    return Kept(SavedBalance.load(head[1][column]), _assignment(tasks, column))


def keep(book: Book, name: str, balance: Balance, saved: SavedBalance) -> None:
    if name in names(book):
        raise InputError(
            f'There is a scenario "{name}" already. Choose another name, or delete its column.'
        )
    if len(names(book)) >= MOST_SCENARIOS:
        raise InputError(f"A workbook keeps {MOST_SCENARIOS} scenarios. Delete the column of one.")
    head, tasks = _split(book)
    blank: list[object] = [None] * (len(head[0]) - 1)
    kept = {as_text(row[0]): row[1:] for row in tasks}
    own = [
        name,
        saved.dump(),
        saved.status,
        *figures(book, balance).values(),
        None,
    ]
    rows = [[*row, value] for row, value in zip(head, own, strict=True)]
    for task in dict.fromkeys([*kept, *balance.assignment]):
        station = station_cell(balance.names, balance.assignment.get(task))
        rows.append([task, *kept.get(task, blank), station])
    book.put_block("scenarios", rows)
