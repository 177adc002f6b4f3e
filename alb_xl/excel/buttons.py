"""The ribbon's buttons. addin/AlbRibbon.bas calls these by name."""

from dataclasses import replace

from alb_xl.base.quantities import is_count
from alb_xl.errors import InputError
from alb_xl.excel import new_workbooks
from alb_xl.excel.cells import platform
from alb_xl.excel.clicks import Click, button
from alb_xl.excel.selection import front, our_sheets, selected_place, table_at
from alb_xl.reading.choices import ChoiceError, Choices
from alb_xl.reading.grid import as_text
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import columns_step, source
from alb_xl.workbook.inputs.columns_step import inputs_of
from alb_xl.workbook.inputs.inputs import Inputs, change_settings, read_inputs
from alb_xl.workbook.jobs import either, job, mending, reports, restoring
from alb_xl.workbook.jobs import manning as manning_jobs
from alb_xl.workbook.sheets import manning_options, scenarios
from alb_xl.workbook.state.upgrade import open_book

_LONGER = 6
_ROW_ORDER = (
    "No task has a predecessor. Must the tasks be done in the order of their rows?\n\n"
    'With No, they may be done in any order. "Follow the row order" on Settings keeps your answer.'
)


@button
def new_line(click: Click) -> None:
    """Open an empty line in a new workbook."""
    new_workbooks.blank(click)


@button
def open_example(click: Click) -> str | None:
    """Open the example. One that is there already may hold changes, and is left alone."""
    return new_workbooks.example(click)


def _inputs(click: Click) -> Inputs:
    return inputs_of(open_book(click.host))


@button
def update_tasks(click: Click) -> str:
    """Merge the selected table, or from one of our own sheets the one that the tasks came from."""
    line, selection = click.line_to_update(), click.selection
    inputs = inputs_of(book := open_book(line), follows=False)
    if line is click.host and (not selection or selection.sheet in our_sheets(line)):
        newer = source.read_again(inputs)
    else:
        place = selected_place(click)
        choices = source.choices_for(inputs, **source.kept_for(book, place))
        try:
            newer = table_at(click, place, choices)
        except ChoiceError:
            if not place:
                raise
            place = place._replace(file=None) if line is click.host else place
            said = columns_step.open_step(book, place, replace(choices, unit=None))
            click.commit(book)
            return f"{said}\n\n{columns_step.ON_THE_COLUMNS_SHEET}"
        newer = newer._replace(file=None) if line is click.host else newer
    changes = job.update(inputs, newer).lines() or ["No task has changed."]
    book.reveal("question")
    click.commit(book)
    return "\n\n".join([newer.reading.summary, *changes, "Restore previous undoes this."])


@button
def use_selection(click: Click) -> str:
    """Copy the user's own table into a new line. Any question is asked on its Columns sheet."""
    return new_workbooks.from_selection(click)


@button
def columns(click: Click) -> str | None:
    """Show how the user's own table is read, to be corrected."""
    ours, selection = our_sheets(click.host), click.selection
    place = selected_place(click) if selection and selection.sheet not in ours else None
    if not ours:
        if not (place and place.grid.rows):
            raise InputError("Select your task table, or one cell in it, and click again.")
        return new_workbooks.with_columns(click, place)
    book = open_book(click.host)
    if place and place.grid.rows:
        columns_step.open_step(
            book, place._replace(file=None), Choices(**source.kept_for(book, place))
        )
    else:
        columns_step.reopen(book)
    click.commit(book)
    return None


def _ask_about_new_stations(click: Click, inputs: Inputs) -> None:
    """A mistyped name would open a station, and cost an operator."""
    if not (unknown := inputs.unknown_stations):
        return
    question = "Is this a new station?" if len(unknown) == 1 else "Are these new stations?"
    if not click.ask("\n\n".join([*map(str, unknown[:5]), question])):
        raise InputError(*(f._replace(message=f"{f.message} Correct it.") for f in unknown))
    inputs.take_new_stations()


def _solve(click: Click, book: Book, patience: int = 1, around_edits: bool = False) -> None:
    inputs = inputs_of(book)
    if inputs.settings.in_order is None and inputs.reading.is_unlinked:
        change_settings(book, {"in_order": click.ask(_ROW_ORDER)})
        inputs = read_inputs(book)
    if around_edits:
        _ask_about_new_stations(click, inputs)
    job.solve(inputs, patience * inputs.settings.time_limit, around_edits=around_edits)
    click.commit(book)


@button
def solve(click: Click) -> None:
    """Answer the question on the Line sheet."""
    _solve(click, open_book(click.host))


@button
def solve_longer(click: Click) -> None:
    """Go on from the balance on the sheet, for several times the time limit."""
    _solve(click, open_book(click.host), _LONGER)


@button
def keep_my_edits(click: Click) -> None:
    """Solve around the tasks that were placed by hand."""
    _solve(click, open_book(click.host), around_edits=True)


@button
def make_this_today(click: Click) -> str:
    """Take the balance on the sheet as the floor, or the manning as the standing plan."""
    _ask_about_new_stations(click, inputs := _inputs(click))
    message = either.adopt(inputs, front(click))
    click.commit(inputs.book)
    return message


@button
def check(click: Click) -> str:
    """Check the tasks and the Station column, and go to the first fault."""
    _ask_about_new_stations(click, inputs := _inputs(click))
    if either.means_manning(inputs, front(click)):
        message = manning_jobs.check(inputs)
        click.commit(inputs.book)
        return message
    _, message, faults, *_ = job.check(inputs)
    click.commit(inputs.book)
    if faults and faults[0].cell:
        click.host.select(faults[0].cell)
    return "\n\n".join([inputs.reading.summary, message, *map(str, faults[:5])])


@button
def mend(click: Click) -> str | None:
    """Make the moves of the selected mend, or from another sheet those of the first."""
    inputs, words = _inputs(click), ""
    book, selection = inputs.book, click.selection
    if selection and book.has("mends") and selection.sheet == book.area("mends").sheet:
        words = as_text(book.block("mends").get(selection.top, [None])[-1])
    done, shown = mending.mend(inputs, words=words)
    click.commit(book)
    return f"{done}\n\n{shown.message}"


@button
def use_option(click: Click) -> None:
    """Balance the line for the selected row of Options or Trade-off."""
    book, selection = open_book(click.host), click.selection
    if (
        selection
        and book.has("manning_options")
        and front(click) == book.area("manning_options").sheet
    ):
        manning_jobs.use_option(inputs_of(book), manning_options.label_at(book, selection.top))
        click.commit(book)
        return
    if selection and book.has("trade_off") and selection.sheet == book.area("trade_off").sheet:
        job.use_moves(inputs_of(book), selection.top)
        click.commit(book)
        return
    on_options = selection and selection.sheet == book.area("options").sheet
    stations = (
        book.block("options").get(selection.top, [None])[0] if selection and on_options else None
    )
    if not is_count(stations):
        raise InputError(
            "Select a row of the table on the Options, Trade-off or Manning options sheet, and "
            "click again."
        )
    change_settings(book, {"question": 2, "stations": stations})
    book.reveal("loads")
    _solve(click, book)


@button
def restore_previous(click: Click) -> None:
    """Undo the last click that changed typed cells."""
    book = open_book(click.host)
    restoring.restore_previous(book)
    click.commit(book)


@button
def keep_scenario(click: Click) -> None:
    """Keep the balance on the sheet under the name that the VBA has asked for."""
    book = open_book(click.host)
    book.refuse_protection("scenarios")
    either.keep(inputs_of(book), as_text(book.value("scenario_name")), front(click))
    book.put("scenario_name", None)
    click.commit(book)


@button
def bring_back(click: Click) -> None:
    """Restore the scenario whose column is selected."""
    book, selection = open_book(click.host), click.selection
    area = book.area("scenarios")
    if not (
        selection and selection.sheet == area.sheet and area.left < selection.left <= area.right
    ):
        raise InputError("Select a scenario's column on the Scenarios sheet, and click again.")
    inputs_of(book)
    kept = scenarios.find(book, book.grid_of("scenarios").text(area.top, selection.left))
    restoring.restore_scenario(book, kept)
    book.reveal("manning" if kept.manning else "loads")
    click.commit(book)


def _report(click: Click, kind: str) -> None:
    reports.REPORTS[kind](inputs := _inputs(click))
    click.commit(inputs.book)


@button
def compare_options(click: Click) -> None:
    """Fill the Options sheet."""
    _report(click, "options")


@button
def compare_moves(click: Click) -> None:
    """Fill the Trade-off sheet."""
    _report(click, "moves")


@button
def plan_periods(click: Click) -> None:
    """Fill the Plan sheet."""
    _report(click, "plan")


@button
def hand_methods(click: Click) -> None:
    """Fill the Methods sheet."""
    _report(click, "methods")


@button
def board(click: Click) -> None:
    """Draw the Board, after taking over what was dragged on it."""
    _report(click, "board")


@button
def station_sheets(click: Click) -> None:
    """Fill the Stations sheet, or for a manning the Slips."""
    either.station_sheets(inputs := _inputs(click), front(click))
    click.commit(inputs.book)


@button
def diagram(click: Click) -> None:
    """Draw the precedence diagram."""
    _report(click, "diagram")


@button
def plan_view(click: Click) -> None:
    """Draw the line from above."""
    either.plan_view(inputs := _inputs(click), front(click))
    click.commit(inputs.book)


@button
def make_team(click: Click) -> str:
    """Lay out the Team sheet."""
    said = reports.REPORTS["team"](inputs := _inputs(click))
    click.commit(inputs.book)
    return str(said[0][0])


@button
def walks(click: Click) -> str:
    """Lay out the Walks sheet."""
    said = reports.REPORTS["walks"](inputs := _inputs(click))
    click.commit(inputs.book)
    return str(said[0][0])


@button
def standard_work(click: Click) -> None:
    """Fill the Standard work sheet."""
    _report(click, "standard-work")


@button
def manning(click: Click) -> None:
    """Fill the Manning sheet."""
    _report(click, "manning")


@button
def sequence(click: Click) -> None:
    """Fill the Sequence sheet."""
    _report(click, "sequence")


@button
def simulate(click: Click) -> None:
    """Fill the Simulation sheet."""
    _report(click, "simulation")


@button
def show_help(click: Click) -> None:
    """Open the manual in the user's browser."""
    from alb_xl.excel.manual import write_manual

    platform().browse(write_manual())
