"""The jobs that bring something back: a scenario, or what the last click changed."""

from collections.abc import Sequence
from contextlib import suppress

from alb_xl.errors import InputError
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import placing, source
from alb_xl.workbook.inputs.dragging import drags_in
from alb_xl.workbook.inputs.inputs import Inputs, read_inputs
from alb_xl.workbook.inputs.study_times import refresh_study
from alb_xl.workbook.jobs import job, manning
from alb_xl.workbook.jobs.showing import propose, show, tell
from alb_xl.workbook.sheets import manning as manning_sheet
from alb_xl.workbook.sheets import scenarios
from alb_xl.workbook.state import asked, out_of_date, today, undo
from alb_xl.workbook.state.saved_balance import SavedBalance, saved_in, standing


def restore_scenario(book: Book, kept: scenarios.Kept) -> str:
    """Bring back a scenario's stations, and all that it was asked under."""
    if kept.manning:
        return manning.bring_back(book, kept.manning)
    replaced, inputs = saved_in(book), read_inputs(book)
    refresh_study(book, inputs.table, inputs.reading)  # before the allowance may change
    if kept.saved:
        asked.bring_back(book, kept.saved)
    inputs = read_inputs(book)
    inputs.reading.report.warnings[:0] = asked.what_came_back(book)
    if today.is_to_be_kept(inputs) and not book.memory.proposed:
        today.keep(inputs, replaced and replaced.cycle_time)
    propose(inputs, shown := standing(inputs, kept.saved, kept.placement))
    return shown.message


def restore_previous(book: Book) -> str:
    """Undo the last click that changed typed cells. That is such a click too."""
    if drags_in(book):
        job.check(read_inputs(book))
        return "The shapes are back where they were."
    if not (change := book.memory.last_change):
        raise InputError("There is nothing to restore yet: no click has changed what you typed.")
    saved = SavedBalance.load(change.record)
    if saved and change.replaced_a_balance:
        with suppress(InputError):  # what is wrong with the line now may be what is to be undone
            asked.bring_back(book, saved, with_other_models=False)
    undo.put_back(book, change)
    try:
        message = _show_what_came_back(read_inputs(book), saved, change.people)
        if change.blocks.keys() & {"manning_shares", "standing"}:
            return _show_the_manning(book)
        return message
    except InputError as error:  # the cells come back even so
        book.put("record", change.record)
        tell(book, error)
        return out_of_date.mark_everything(book, "until the fault on the Line sheet is corrected")


def _show_the_manning(book: Book) -> str:
    try:
        return manning.check(read_inputs(book))
    except InputError:  # the Check column says what is wrong with the shares
        for sheet in out_of_date.DERIVED:
            if manning_sheet.SHARES_INPUT in sheet.inputs:
                out_of_date.mark(book, sheet, "after a change to the shares on Manning")
        return "The shares are back, and cannot be worked as they are. See the Check column."


def _show_what_came_back(inputs: Inputs, saved: SavedBalance | None, people: Sequence[str]) -> str:
    inputs.reading.report.warnings[:0] = asked.what_came_back(inputs.book)
    placement = placing.on_the_sheet(inputs)
    if people:
        placement = placement._replace(people=inputs.people_named(people))
    show(inputs, shown := standing(inputs, saved, placement))
    if source.is_ahead(inputs):  # following it now would be no undoing
        return out_of_date.mark_everything(inputs.book, "after a change to your own table")
    return shown.message
