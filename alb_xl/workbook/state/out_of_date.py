"""Telling at each click which sheets no longer match their inputs.

Between clicks, formulas do that: see formulas/watching.py.
"""

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import listed
from alb_xl.model.settings import SETTINGS
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.sheets import (
    board,
    diagram,
    machines,
    manning,
    manning_options,
    mends,
    methods,
    moves,
    options,
    periods,
    plan_view,
    sequence,
    shift_board,
    simulation,
    slips,
    standard_work,
    stations,
    trade_off,
)
from alb_xl.workbook.sheets.captions import caption_key
from alb_xl.workbook.state.derived import DerivedSheet

DERIVED = tuple(
    module.SHEET
    for module in (
        *(options, moves, trade_off, periods, stations),
        *(diagram, plan_view, methods, manning, simulation, sequence),
        *(manning_options, shift_board, slips, machines, mends, board, standard_work),
    )
)
_MOST_NAMED = 3


def is_filled(book: Book, sheet: DerivedSheet) -> bool:
    """Say whether a sheet has been made at all."""
    return book.has(sheet.key) and book.in_use(sheet.key)


def stamp(sheet: DerivedSheet, inputs: Inputs, balance: Balance | None = None) -> None:
    """Remember what a sheet has just been made from."""
    book = inputs.book
    book.remember(
        made_from={**book.memory.made_from, sheet.key: sheet.fingerprints(inputs, balance)}
    )


def is_current(sheet: DerivedSheet, inputs: Inputs, balance: Balance) -> bool:
    """Say whether a sheet still holds for these inputs."""
    return sheet.key in inputs.book.memory.made_from and not _changes(sheet, inputs, balance)


def mark_changed_sheets(inputs: Inputs, balance: Balance) -> None:
    """Mark each sheet whose inputs have changed, and name those."""
    for sheet in DERIVED:
        if changes := _changes(sheet, inputs, balance):
            mark(inputs.book, sheet, f"after a change to {listed(changes, _MOST_NAMED)}")


def _changes(sheet: DerivedSheet, inputs: Inputs, balance: Balance) -> list[str]:
    """Name what differs. An input that a later release has added to the sheet does not count."""
    if not (then := inputs.book.memory.made_from.get(sheet.key)):
        return []
    now = sheet.fingerprints(inputs, balance)
    changed = [name for name in now if then.get(name, now[name]) != now[name]]
    return [f'"{SETTINGS[name].label}"' if name in SETTINGS else name for name in changed]


def mark(book: Book, sheet: DerivedSheet, why: str) -> None:
    """Say on a sheet that it is out of date, until it is made anew."""
    book.remember(made_from={k: v for k, v in book.memory.made_from.items() if k != sheet.key})
    if not is_filled(book, sheet):  # or its sheet was deleted
        return
    book.put(caption_key(sheet), f"Out of date, {why}. Click {sheet.button}.")
    if sheet.has_status:
        book.put(f"{sheet.key}_status", f"Out of date. Click {sheet.button}.")


def mark_everything(book: Book, why: str) -> str:
    """Say so of the balance too, until the next click. Return its status."""
    for sheet in DERIVED:
        mark(book, sheet, why)
    status = f"Out of date, {why}. Click Check or Solve."
    book.put("status", status)
    book.put("balance_status", status)
    return status
