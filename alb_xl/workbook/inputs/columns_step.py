"""The Columns step: showing how a table is read, and reading it as the user then says."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from alb_xl.errors import Fault, InputError, column_letters
from alb_xl.model.line import stations_of
from alb_xl.model.workbook_format import TASKS
from alb_xl.reading import kept_choices, roles
from alb_xl.reading.choices import ChoiceError, Choices
from alb_xl.reading.files.sources import precedence_file
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.optional_columns import number_in
from alb_xl.reading.own_workbook import fingerprint, read_settings
from alb_xl.reading.reader import Reading, read_grids
from alb_xl.reading.tables.best_guess import best_guess
from alb_xl.reading.tables.finding import headed_at
from alb_xl.reading.words import fold
from alb_xl.reading.workbook_memory import ColumnsStep, SourceTable
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import merging, source, task_table
from alb_xl.workbook.inputs.dragging import take_drags
from alb_xl.workbook.inputs.inputs import Inputs, change_settings, read_inputs, write_mix
from alb_xl.workbook.inputs.source import Place, Source
from alb_xl.workbook.sheets import columns
from alb_xl.workbook.state import today
from alb_xl.workbook.state.upgrade import need_sheet

ON_THE_COLUMNS_SHEET = "The Columns sheet has our best guess. Correct it, and click Solve."
_MOST_LINES = 4


def open_step(book: Book, place: Place, choices: Choices, links: Path | None = None) -> str:
    """Show a table on the Columns sheet, with our best guess. Returns what was said above it."""
    need_sheet(book, columns.KEY, "Columns")
    guess = best_guess(place.grid, choices)
    doubted_columns, doubted_rows = dict[int, str | None](), dict[int, bool]()
    try:
        said = [_summary(read_grids([place.grid], choices, sheets=place.sheets))]
    except ChoiceError as question:
        said = [str(Fault(question.words)), *map(str, question.details)]
        doubted_columns, doubted_rows = dict(question.doubt.columns), dict(question.doubt.rows)
    except InputError as error:
        said = [*map(str, error.faults)]
    named = {column: name for column, name in doubted_columns.items() if name}
    if roles.OF_A_MODEL in named.values():  # and so no other column holds the one time
        named |= {
            c: roles.LEAVE_ALONE
            for c, n in guess.columns.items()
            if n == roles.TIME and c not in named
        }
        as_models = replace(choices, columns={f"${column_letters(c)}": n for c, n in named.items()})
        guess = best_guess(place.grid, _with_its_models(place.grid, as_models, guess.header_row))
    tasks = {row for row in {*guess.tasks, *doubted_rows} if doubted_rows.get(row, True)}
    guess = guess._replace(columns={**guess.columns, **named}, tasks=frozenset(tasks))
    columns.write(book, guess, doubted_columns, doubted_rows)
    book.put("columns_elsewhere", "no" if choices.no_precedence else "yes")
    book.put_lines("columns_message", said[:_MOST_LINES])
    book.remember(columns_step=ColumnsStep(_record_of(place, links), guess.grid.transposed))
    book.reveal(columns.KEY)
    return "\n\n".join(said[:_MOST_LINES])


def _with_its_models(grid: Grid, choices: Choices, header_row: int) -> Choices:
    """Return choices with an equal demand for each model that they give a column."""
    table = headed_at(grid, header_row, choices)
    models = [table.chosen[column].model for column in table.chosen_as("model", "count")]
    return replace(choices, mix=dict.fromkeys(models, 1))


def models_on_the_sheet(book: Book) -> bool:
    """Say whether the Columns sheet gives any column to a model."""
    chosen = columns.read(book, "", runs_across=False).choices.columns.values()
    return not {roles.OF_A_MODEL, roles.COUNT_OF_A_MODEL}.isdisjoint(chosen)


def _record_of(place: Place, links: Path | None) -> SourceTable:
    sheets = sorted(place.sheets, key=lambda sheet: sheet.name != place.grid.name)
    return SourceTable(
        file=str(place.file) if place.file else None,
        precedence=str(links) if links else None,
        sheets=[sheet.name for sheet in sheets],
        choices={},
        is_a_part=sheets[0].rows != place.grid.rows,
        fingerprint=fingerprint(sheets[:1]),
        rows={},
    )


def reopen(book: Book) -> str:
    """Show how the table that the tasks came from is read. Choices that still wait are kept."""
    step, known = book.memory.columns_step, book.memory.source
    if step and is_waiting(book):
        now = source.sheets_of(book, step.table)
        if not now or fingerprint(now[:1]) == step.table.fingerprint:
            book.reveal(columns.KEY)
            return ""
        return open_step(book, Place(now[0], now, step.table.file), Choices())
    if not known:
        raise InputError("These tasks come from no table of yours. Select one, and click again.")
    if not (sheets := source.sheets_of(book, known)):
        raise InputError(f"Your table in {source.name_of(known)} was not found. Open it first.")
    links = source.links_of(book, known)
    kept = kept_choices.for_grid(known.choices, sheets[0])
    choices = replace(_as_set_up(book), precedence=precedence_file(links), **kept)
    choices = replace(
        choices, unit=read_settings(book).unit if _states_no_unit(sheets[0], choices) else None
    )
    said = open_step(book, Place(sheets[0], sheets, known.file), choices, links)
    if said.startswith("Read ") and not known.is_a_part:
        _mark_as_read(book)
    return said


def _states_no_unit(grid: Grid, choices: Choices) -> bool:
    with suppress(InputError):
        return read_grids([grid], choices).report.unit_assumed
    return False


def _demands(book: Book) -> dict[str, object]:
    return {as_text(model): demand for model, demand in book.block("mix").values() if model}


def _mix_of(book: Book, models: Iterable[str]) -> dict[str, float]:
    """Return the models' demands, or while one is missing equal ones, which read a table too."""
    typed = {fold(model): number_in(demand) for model, demand in _demands(book).items()}
    demands = {model: typed.get(fold(model)) for model in models}
    known = {model: demand for model, demand in demands.items() if demand and demand > 0}
    return known if len(known) == len(demands) else dict.fromkeys(demands, 1)


def _summary(reading: Reading) -> str:
    is_even = len(reading.line.mix) > 1 and {*reading.line.mix.values()} == {1}
    return f"{reading.summary} That work is at equal demands." if is_even else reading.summary


def _as_set_up(book: Book) -> Choices:
    """Return the choices that the settings make."""
    settings, mix = read_settings(book), _mix_of(book, _demands(book))
    return Choices(mix=mix, allowance=settings.allowance, allowance_of=settings.allowance_of)


def _state_of_the_sheet(book: Book) -> str:
    sheet, below = book.grid_of(columns.KEY), book.cell("columns_unit").row
    return fingerprint([Grid(rows={row: c for row, c in sheet.rows.items() if row >= below})])


def _mark_as_read(book: Book) -> None:
    if step := book.memory.columns_step:
        book.remember(columns_step=replace(step, read_as=_state_of_the_sheet(book)))


def is_waiting(book: Book) -> bool:
    """Say whether the Columns sheet has choices that no click has read yet."""
    step = book.memory.columns_step
    return bool(step and columns.has_a_table(book) and step.read_as != _state_of_the_sheet(book))


def take_choices(book: Book) -> list[Fault]:
    """Read the table as the Columns sheet says, into the Line sheet. Returns what to tell."""
    step = book.memory.columns_step
    if not (step and is_waiting(book)):
        return []
    shown = columns.read(book, step.table.sheets[0], step.runs_across)
    now = source.sheets_of(book, step.table) or []
    links = source.links_of(book, step.table)
    choices = _completed(book, shown, precedence_file(links))
    if now and fingerprint(now[:1]) != step.table.fingerprint and not step.table.is_a_part:
        reading, choices = _read_as_it_is_now(shown, now, choices)
    else:
        reading = _read_as_shown(book, shown, now, choices)
    said = _write(book, Source(reading, now or [shown.grid], choices, step.table.file, links))
    if known := book.memory.source:
        seen = known.fingerprint if now else step.table.fingerprint
        book.remember(source=replace(known, is_a_part=step.table.is_a_part, fingerprint=seen))
    book.put_lines("columns_message", [_summary(reading)])
    book.put("read", _summary(reading))
    _mark_as_read(book)
    book.reveal("question")
    return [*said, *(each for each in reading.report.warnings if each.cell)]


def _completed(book: Book, shown: columns.Shown, links: Sequence[Grid]) -> Choices:
    """Add what the settings say to the choices on the sheet, and the models that those name."""
    choices, usual = shown.choices, _as_set_up(book)
    grid = shown.grid.turned() if choices.runs_across else shown.grid
    table = headed_at(grid, choices.header_row or 0, choices)
    if not table.chosen_as(*roles.TIMED):
        message = f'no column is said to hold the times. Choose "{roles.TIME}" over one.'
        raise InputError(Fault(message, columns.cell_for(book, shown, grid.cell(0, 0))))
    return replace(
        choices,
        mix=_mix_of(
            book, (table.chosen[column].model for column in table.chosen_as("model", "count"))
        ),
        allowance=usual.allowance,
        allowance_of=usual.allowance_of,
        precedence=links,
    )


def _read_as_shown(book: Book, shown: columns.Shown, now: list[Grid], choices: Choices) -> Reading:
    try:
        return read_grids([shown.grid], choices, sheets=[shown.grid, *now[1:]])
    except InputError as error:
        faults = list(error.faults)
        if isinstance(error, ChoiceError):
            faults[0] = Fault(f"{error.words} Correct the choices here.", error.doubt.cell)
        for index, (message, cell) in enumerate(faults):
            if cell and cell.sheet == shown.grid.name:
                faults[index] = Fault(message, columns.cell_for(book, shown, cell))
            else:
                faults[index] = Fault(str(faults[index]))
        raise InputError(*faults) from None


def _read_as_it_is_now(
    shown: columns.Shown, now: list[Grid], choices: Choices
) -> tuple[Reading, Choices]:
    """Read the user's own table, which has changed since it was shown, with the same choices."""
    grid = shown.grid.turned() if choices.runs_across else shown.grid
    table = headed_at(grid, choices.header_row or 0, choices)
    kept = kept_choices.kept(replace(choices, task_rows=()), shown.grid, table)
    choices = replace(choices, **kept_choices.for_grid(kept, now[0]))
    try:
        return read_grids(now[:1], choices, sheets=now), choices
    except InputError:
        raise InputError(
            "Your own table has changed since the Columns sheet was made, and these choices do "
            "not read it. Click Columns to see it as it is now."
        ) from None


def _write(book: Book, table: Source) -> list[Fault]:
    """Fill an empty line, or merge the tasks into one that has some."""
    reading, demands = table.reading, {fold(m): d for m, d in _demands(book).items()}
    area, grid, said = book.area(TASKS), book.grid_of(TASKS), []
    if any(grid.value(row, area.left) for row in range(area.top + 1, area.bottom + 1)):
        said = _merge(read_inputs(book, _as_set_up(book)), table)
    else:
        task_table.write_line(book, reading)
        source.remember(book, table)
    write_mix(book, {model: demands.get(fold(model)) for model in reading.line.mix})
    return said


def _merge(inputs: Inputs, table: Source) -> list[Fault]:
    book, before = inputs.book, inputs.book.memory.source
    newer = merging.with_our_ids(table.reading, merging.rows_of(inputs.reading))
    changes = merging.merge(inputs, newer, before.rows if before else {})
    source.remember(book, table, merging.rows_of(newer))
    unread = task_table.unread_headers(newer)
    theirs = set(newer.table.others.values() if newer.table else ())
    ours = [each.strip() for each in (inputs.settings.own_columns or "").split(";")]
    alone = dict.fromkeys([*(each for each in ours if each and each not in theirs), *unread])
    change_settings(book, {"unit": newer.line.unit, "own_columns": "; ".join(alone) or None})
    said = changes.lines()
    if stations_of(newer.line) and not stations_of(inputs.line):
        after = read_inputs(book, Choices(mix=dict(newer.line.mix)))
        today.take_from(after, newer.line)
        said.append("Its stations are now under Today.")
    heading = " ".join(["your table was read again, as the Columns sheet says.", *said])
    return [Fault(f"{heading} Restore previous undoes that.")] if said else []


def inputs_of(book: Book, choices: Choices | None = None, follows: bool = True) -> Inputs:
    """Read a workbook, after taking over the Columns sheet, the Board and the user's own table."""
    said = take_choices(book)
    inputs = read_inputs(book, choices)
    if dragged := take_drags(inputs):
        inputs = read_inputs(book, choices)
        inputs.reading.report.notes += dragged
    inputs.reading.report.warnings[:0] = said
    return source.followed(inputs) if follows else inputs
