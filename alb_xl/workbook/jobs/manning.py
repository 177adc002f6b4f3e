"""The jobs of a manning: to plan it, choose another, check it, keep it, and make it today's."""

from dataclasses import replace

from alb_xl.base.clock import Clock
from alb_xl.base.quantities import show, tenths_down
from alb_xl.errors import InputError
from alb_xl.model.operators import as_team
from alb_xl.model.settings import MANNING
from alb_xl.reading.workbook_memory import SavedManning
from alb_xl.studies.manning.plan import Manning
from alb_xl.studies.manning.standing import jobs_of
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import Inputs, read_inputs
from alb_xl.workbook.inputs.manning_inputs import ManningInputs
from alb_xl.workbook.jobs.job import Rows, check_and_show
from alb_xl.workbook.sheets import (
    machines,
    manning_options,
    scenarios,
    shift_board,
    slips,
    standing_plan,
)
from alb_xl.workbook.sheets import manning as sheet
from alb_xl.workbook.state import asked, folds, out_of_date, saved_manning
from alb_xl.workbook.state.derived import DerivedSheet
from alb_xl.workbook.state.upgrade import need_sheet

_EDITS_REPLACED = (
    "Your edits were replaced. To keep them, click Restore previous, and then Make this today."
)


def _given(inputs: Inputs) -> ManningInputs:
    for key, name in (
        ("manning", "Manning"),
        ("shift_board", "Shift board"),
        ("standing", "Standing plan"),
    ):
        need_sheet(inputs.book, key, name)
    return ManningInputs(inputs)


def _show(
    given: ManningInputs, manning: Manning, saved: SavedManning, also: DerivedSheet | None = None
) -> None:
    """Write a manning on its sheet, and on all that is printed of it."""
    inputs, book = given.inputs, given.book
    try:
        check_and_show(inputs, valid=False)
    except InputError:  # crews and layouts that take no team do not concern a manning
        without_team = replace(inputs, settings=replace(inputs.settings, use_team=False))
        check_and_show(without_team, valid=False)
    folds.open_group(book, MANNING)
    sheet.write(book, manning, saved)
    shift_board.write(book, manning, given.standing, sorted(inputs.roster.absent))
    manning_options.mark(book, saved.label)
    book.remember(manning=saved, manning_is_newer=True)
    written = [sheet.SHEET, shift_board.SHEET]
    if also is slips.SHEET or out_of_date.is_filled(book, slips.SHEET):
        slips.write(book, manning, given.standing)
        written.append(slips.SHEET)
    if also is machines.SHEET or out_of_date.is_filled(book, machines.SHEET):
        machines.write(book, manning)
        written.append(machines.SHEET)
    for each in written:
        out_of_date.stamp(each, inputs)
        book.reveal(each.key, activate=False)


def _turn_to_the_answer(given: ManningInputs) -> None:
    """In the morning the board is what is wanted, and while planning the shares are."""
    given.book.reveal(shift_board.SHEET.key if given.standing else sheet.SHEET.key)


def plan(inputs: Inputs) -> tuple[Manning, Rows]:
    """Plan a manning, even if it falls short. Return it, and the tables to print."""
    from alb_xl.studies.manning.options import options_for
    from alb_xl.studies.manning.planner import Wanted

    book, given = inputs.book, _given(inputs)
    need_sheet(book, manning_options.SHEET.key, "Manning options")
    team = None if given.present is None else as_team(given.present)
    wanted = Wanted(given.operators, given.target)
    accepted = given.output_to_hold if book.memory.standing_target == given.target else None
    clock = Clock.start(inputs.settings.time_limit, book.host.progress)
    options = options_for(
        given.line, team, given.limits, wanted, given.standing, accepted or 0, clock
    )
    records = [saved_manning.saved_of(given, label, manning) for label, manning, _ in options]
    best, saved = options[0].manning, records[0]
    remarks = [_EDITS_REPLACED] if saved_manning.is_edited(book) else []
    if len(options) > 1:
        remarks.append("The Manning options sheet has other plans to choose from.")
    saved = replace(saved, notes=[*saved.notes, *remarks])
    _show(given, best, saved)
    table = manning_options.table(options, given.standing)
    manning_options.write(book, table, best, given.head_counts)
    out_of_date.stamp(manning_options.SHEET, inputs)
    book.remember(manning_options=records)
    book.reveal(manning_options.SHEET.key, activate=False)
    _turn_to_the_answer(given)
    others = [[], *(row[:-1] for row in table)] if len(options) > 1 else []
    return best, [*sheet.as_table(best, saved), *others]


def man_the_line(inputs: Inputs) -> Rows:
    """Plan a manning, and return the tables to print."""
    return plan(inputs)[1]


def use_option(inputs: Inputs, label: str) -> Rows:
    """Put a plan of the Manning options sheet in place of the one shown."""
    given = _given(inputs)
    saved = next(each for each in inputs.book.memory.manning_options if each.label == label)
    if not saved_manning.is_current(given, saved):
        raise InputError("These plans are out of date. Click Manning, and choose again.")
    manning, saved = saved_manning.from_record(given, saved)
    _show(given, manning, saved)
    _turn_to_the_answer(given)
    return sheet.as_table(manning, saved)


def check(inputs: Inputs) -> str:
    """Take the shares as they stand, and bring the board into line. Return their status."""
    manning, saved = saved_manning.on_the_sheet(given := _given(inputs))
    _show(given, manning, saved)
    return saved.message


def adopt(inputs: Inputs) -> str:
    """Make the shares on the sheet the standing plan."""
    book, given = inputs.book, _given(inputs)
    manning, _ = saved_manning.on_the_sheet(given)
    output = tenths_down(manning.output_per_hour)
    standing_plan.write(book, jobs_of(manning), output)
    given = ManningInputs(inputs)
    book.remember(standing_target=given.target)
    manning = replace(saved_manning.on_the_sheet(given)[0], heading="The standing plan")
    _show(given, manning, saved_manning.saved_of(given, "As it stands", manning))
    return (
        f"This manning is now the standing plan. Manning will reach {show(given.target or output)} "
        "an hour with the fewest changes to it. Restore previous undoes that."
    )


def print_slips(inputs: Inputs) -> None:
    """Make a slip for each person."""
    _print(inputs, slips.SHEET, "Slips")


def print_machines(inputs: Inputs) -> None:
    """Lay out the machines in floor order."""
    _print(inputs, machines.SHEET, "Machines")


def _print(inputs: Inputs, printout: DerivedSheet, name: str) -> None:
    need_sheet(inputs.book, printout.key, name)
    given = _given(inputs)
    _show(given, *saved_manning.on_the_sheet(given), also=printout)
    inputs.book.reveal(printout.key)


def keep(inputs: Inputs, name: str) -> Rows:
    """Keep the manning on the sheet as a scenario, and return the comparison of all."""
    manning, saved = saved_manning.on_the_sheet(given := _given(inputs))
    _show(given, manning, saved)
    scenarios.keep_manning(inputs.book, name.strip(), manning, saved)
    inputs.book.reveal("scenarios")
    return scenarios.comparison(inputs.book)


def bring_back(book: Book, kept: SavedManning) -> str:
    """Bring back a kept manning, with its settings and its people."""
    asked.bring_back_for_a_manning(book, kept)
    manning, saved = saved_manning.from_record(given := _given(read_inputs(book)), kept)
    came_back = map(str, asked.what_came_back(book))
    _show(given, manning, replace(saved, notes=[*came_back, *saved.notes]))
    book.reveal(sheet.SHEET.key)
    return saved.message
