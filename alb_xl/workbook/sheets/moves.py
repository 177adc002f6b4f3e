"""The Moves sheet: before against after, the tasks that move, and the work order."""

from collections.abc import Callable
from typing import Any

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import counted
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import station_cell
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import LAST_ROW, LINED, NUMBER, TEXT, WORDS, Page
from alb_xl.workbook.sheets.printing import first_on_each_page
from alb_xl.workbook.sheets.work_order import ACTION, work_order
from alb_xl.workbook.state import derived

_ROWS_ON_A_PAGE = 44

# The figures by which balances are set side by side, on Moves and on Scenarios.
COMPARED: dict[str, Callable[[Balance], object]] = {
    "Stations": lambda balance: len(balance.crews),
    "Operators": lambda balance: balance.staff,
    "Cycle time": lambda balance: balance.cycle_time,
    "Bottleneck": lambda balance: balance.bottleneck,
    "Idle time": lambda balance: balance.idle_time,
    "Efficiency": lambda balance: balance.efficiency,
    "Smoothness index": lambda balance: balance.smoothness,
}


SHEET = derived.DerivedSheet(
    "changes",
    "Check",
    inputs=(*derived.THE_LINE, derived.DESCRIPTIONS, derived.FLOOR, derived.BALANCE),
    settings=derived.THE_QUESTION,
)


def decimals_by_label(label: str) -> str:
    """Return the formula for the decimals of a row of those figures, or of stations."""
    others = f'IF({label}="Bottleneck",{looks.LOAD},IF({label}="Smoothness index",2,0))'
    return f'IF(OR({label}="Cycle time",{label}="Idle time"),{looks.CYCLE},{others})'


def build(book: Any, name: str) -> None:
    """Lay out the empty Moves sheet."""
    page = Page.hidden(
        book,
        name,
        "moves",
        [(24, TEXT), (12, NUMBER), (14, NUMBER), (50, TEXT | WORDS | looks.WRAPPED)],
        "Moves",
    )
    page.block("changes", "A4")
    page.rows(
        "A5:C11",
        ('$A5="Efficiency"', looks.SHARE),
        ("TRUE", LINED),
        decimals={"BC": decimals_by_label("$A5")},
    )
    page.rows(f"A14:D{LAST_ROW}", (f'$B14="{ACTION}"', looks.HEADER), ('$A14<>""', LINED))
    page.block("moves", "A13")


def figures(book: Book, balance: Balance) -> dict[str, object]:
    """Return the figures that are compared, by their labels."""
    found = {label: figure(balance) for label, figure in COMPARED.items()}
    return found | {"Cycle time": book.cycle_of(balance)}


def write(book: Book, before: Balance, after: Balance) -> None:
    """Fill the Moves sheet: today beside the proposal, and the work order."""
    old, new = figures(book, before), figures(book, after)
    book.put_block(
        "changes", [[label, old[label] if before.assignment else None, new[label]] for label in new]
    )
    if book.has("work_order"):
        book.put_block("work_order", [])
    book.put_block("moves", move_list(after))
    _write_work_order(book, work_order(before, after))
    renumbered = not after.names and any(o != n for n, o in enumerate(after.origins, 1) if o)
    numbers = " From has today's station numbers, and To has the new ones." if renumbered else ""
    caption(
        book,
        SHEET,
        f"{counted(len(after.moves), 'task')} to move.{numbers} Times are in {after.line.unit}.",
    )


def move_list(balance: Balance) -> list[list[object]]:
    """Return a row for each task that moves or is new."""
    moved, today = {task.id for task in balance.moves}, balance.line.station_names
    return [
        [
            task.id,
            station_cell(today, task.station) if task.station else "new",
            station_cell(balance.names, balance.assignment[task.id]),
            task.description,
        ]
        for task in balance.line.tasks
        if task.id in moved or not task.station
    ]


def _write_work_order(book: Book, parts: list[list[list[object]]]) -> None:
    """Below the list of moves, with no station's part split between pages."""
    listed = book.area("moves")
    top = listed.bottom + 2
    book.put_or_define("work_order", listed._replace(top=top, bottom=top, right=listed.left))
    book.put_block("work_order", [row for part in parts for row in (*part, [])][:-1])
    heights = [(top - 1) % _ROWS_ON_A_PAGE, *(len(part) + 1 for part in parts)]
    firsts = first_on_each_page(heights, _ROWS_ON_A_PAGE)
    book.break_pages("moves", [top + sum(heights[1:first]) for first in firsts])
