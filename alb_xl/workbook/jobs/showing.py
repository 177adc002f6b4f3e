"""Putting a balance on the sheets, and bringing every sheet that rests on it into line."""

from collections.abc import Sequence
from contextlib import suppress

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import counted
from alb_xl.errors import AlbError, Fault, InputError
from alb_xl.model.setups import has_setups
from alb_xl.model.workbook_format import ORDER
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas import summary
from alb_xl.workbook.formulas.layouts import LAYOUT_CELLS
from alb_xl.workbook.inputs import placing, source
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.inputs.study_times import refresh_study
from alb_xl.workbook.sheets import board, mends, moves, scenarios, stations
from alb_xl.workbook.state import folds, out_of_date, today
from alb_xl.workbook.state.derived import DerivedSheet
from alb_xl.workbook.state.notes import Notes, notes_of
from alb_xl.workbook.state.saved_balance import NOT_PROVEN, Standing, saved_in, saved_of
from alb_xl.workbook.state.upgrade import need_sheet

_MOST_FAULTS = 4


def show(inputs: Inputs, shown: Standing) -> None:
    """Write a balance with its message, and mark each sheet that no longer holds."""
    book, balance, notes = inputs.book, shown.balance, notes_of(inputs, shown)
    refresh_study(book, inputs.table, inputs.reading)
    summary.show(inputs, balance, source.caveat(inputs) + shown.message, notes)
    offer = _write_mends(inputs, shown)
    _say(
        book,
        [*shown.faults, *inputs.reading.report.warnings],
        Notes(others=offer) if offer else notes,
    )
    folds.open_those_in_use(inputs, shown.status == NOT_PROVEN)
    _clear_columns_of_the_old_layout(inputs)
    saved = saved_of(inputs, shown)
    book.put("read", inputs.reading.summary)
    book.put("record", saved.dump())
    book.remember(
        station_order={**book.memory.station_order, "station": balance.names},
        empty_stations=[
            n for n, tasks in zip(balance.names, balance.stations, strict=False) if not tasks
        ],
    )
    if out_of_date.is_filled(book, board.SHEET):
        board.write(inputs, balance, shown.faults, [shown.message, *offer])
        out_of_date.stamp(board.SHEET, inputs, balance)
    _write_moves(inputs, shown)
    _write_station_sheets(inputs, shown)
    out_of_date.mark_changed_sheets(inputs, balance)
    scenarios.mark_those_of_other_tasks(book, saved.tasks)


def propose(inputs: Inputs, shown: Standing) -> None:
    """Show a balance of ours in place of the Station column."""
    balance = shown.balance
    proposed = {name: balance.name_of(at) for name, at in balance.assignment.items()}
    inputs.book.remember(proposed=proposed, kept_edits=(), manning_is_newer=False)
    show(inputs, shown)


def turn_to(sheet: DerivedSheet, inputs: Inputs, balance: Balance) -> None:
    """Turn to a sheet that has just been written, and remember what it was made from."""
    out_of_date.stamp(sheet, inputs, balance)
    inputs.book.reveal(sheet.key)


def _clear_columns_of_the_old_layout(inputs: Inputs) -> None:
    if old := saved_in(inputs.book):
        before, now = LAYOUT_CELLS[old.settings["layout"]], LAYOUT_CELLS[inputs.settings.layout]
        for header in set(before.headers) - set(now.headers):
            placing.clear(inputs, header)
        if old.order and not has_setups(inputs.line, inputs.settings.tool_change):
            placing.clear(inputs, ORDER)


def _write_moves(inputs: Inputs, shown: Standing) -> None:
    book, balance = inputs.book, shown.balance
    if not inputs.has_today:
        out_of_date.mark(book, moves.SHEET, "as the line has no stations under Today")
    elif len(balance.assignment) < len(balance.line.tasks):
        out_of_date.mark(book, moves.SHEET, "until every task has a station")
    else:
        moves.write(book, today.balance_of(inputs), balance)
        out_of_date.stamp(moves.SHEET, inputs, balance)
        book.reveal("changes", activate=False)


def _write_station_sheets(inputs: Inputs, shown: Standing) -> None:
    """Once they were asked for, they follow each valid balance."""
    book, balance = inputs.book, shown.balance
    if not out_of_date.is_filled(book, stations.SHEET) or shown.faults or not balance.assignment:
        return
    if not out_of_date.is_current(stations.SHEET, inputs, balance):
        with suppress(InputError):  # their own button says what is wrong
            stations.write(inputs, balance)
            out_of_date.stamp(stations.SHEET, inputs, balance)


def _write_mends(inputs: Inputs, shown: Standing) -> list[str]:
    """Offer moves for the stations that break a rule, and return a line about the first."""
    book = inputs.book
    offers = mends.offers(shown.balance, inputs.rules_with_moves) if shown.faults else []
    if offers:
        need_sheet(book, mends.SHEET.key, "Mends")
        book.reveal(mends.SHEET.key, activate=False)
    if offers or out_of_date.is_filled(book, mends.SHEET):
        mends.write(book, offers)
        out_of_date.stamp(mends.SHEET, inputs, shown.balance)
    if not (offers and offers[0].moves):
        return []
    others = " The Mends sheet has other ways." if len(offers) > 1 else ""
    return [f"To mend station {offers[0].station}: {offers[0].words}. Click Mend for that.{others}"]


def _say(book: Book, faults: Sequence[Fault], notes: Notes) -> None:
    """Write the first few faults or warnings on Line, and the notes that are on top."""
    lines = [*map(str, faults[:_MOST_FAULTS])]
    if len(faults) > _MOST_FAULTS:
        lines.append(f"({len(faults) - _MOST_FAULTS} more)")
    lines += notes.on_top
    if notes.below:
        lines[-1] += f" ({counted(len(notes.below), 'more note')} on Balance)"
    book.put_lines("message", lines)
    if book.has("calm"):
        book.put("calm", int(not (faults or notes.urgent)))
    folds.open_those_named(book, faults, notes.all)


def tell(book: Book, error: AlbError) -> None:
    """Put an error on the Line sheet, and leave all else as it is."""
    _say(book, error.faults, Notes())
