"""The Moves sheet: before against after, and the tasks that move."""

from collections.abc import Callable
from typing import Any

from alb_xl.balance import Balance
from alb_xl.quantities import counted
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import (
    LAST_ROW,
    LINED,
    NUMBER,
    TEXT,
    WORDS,
    Page,
)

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


def decimals_by_label(label: str) -> str:
    """For a row of those figures, or of stations."""
    others = f'IF({label}="Bottleneck",{looks.LOAD},IF({label}="Smoothness index",2,0))'
    return f'IF(OR({label}="Cycle time",{label}="Idle time"),{looks.CYCLE},{others})'


def build(book: Any, name: str) -> None:
    page = Page.hidden(
        book,
        name,
        "moves",
        [(22, TEXT), (12, NUMBER), (12, NUMBER), (50, TEXT | WORDS | looks.WRAPPED)],
        "Moves",
    )
    page.block("changes", "A4")
    page.rows(
        "A5:C11",
        ('$A5="Efficiency"', looks.SHARE),
        ("TRUE", LINED),
        decimals={"BC": decimals_by_label("$A5")},
    )
    page.rows(f"A14:D{LAST_ROW}", ('$A14<>""', LINED))
    page.block("moves", "A13")
    page.sheet.repeat_rows(12)


def figures(book: Book, balance: Balance) -> dict[str, object]:
    found = {label: figure(balance) for label, figure in COMPARED.items()}
    return found | {"Cycle time": book.cycle_of(balance)}


def write(book: Book, before: Balance, after: Balance) -> None:
    old, new = figures(book, before), figures(book, after)
    book.put_block(
        "changes", [[label, old[label] if before.assignment else None, new[label]] for label in new]
    )
    moved = [task for task in after.line.tasks if task.station != after.assignment[task.id]]
    rows = [
        [task.id, task.station or "new", after.assignment[task.id], task.description]
        for task in moved
    ]
    book.put_block("moves", rows)
    caption(
        book,
        "moves",
        f"{counted(len(after.moves), 'task')} to move. Times are in {after.line.unit}.",
    )
