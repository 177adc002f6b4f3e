"""The user's own table stays the source: remembering where it is, and following its changes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

from alb_xl.base.quantities import listed, plural
from alb_xl.base.synced import address_parts, file_name, local_copy
from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Fault, InputError
from alb_xl.reading import kept_choices
from alb_xl.reading.choices import Choices, without_flags
from alb_xl.reading.files.sources import grids_of, load, precedence_file
from alb_xl.reading.grid import Grid
from alb_xl.reading.own_workbook import fingerprint
from alb_xl.reading.reader import Reading, read_grids
from alb_xl.reading.report import Report
from alb_xl.reading.roles import LEAVE_ALONE
from alb_xl.reading.tables.best_guess import best_guess
from alb_xl.reading.workbook_memory import SourceTable
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import merging
from alb_xl.workbook.inputs.inputs import Inputs, read_inputs


class Place(NamedTuple):
    """A table of the user's before it is read: in a file, or with none in this workbook."""

    grid: Grid  # its sheet, or the part that is selected
    sheets: Sequence[Grid]
    file: Path | str | None = None  # a text may be a web address


class Source(NamedTuple):
    """A table as it was read, and where: in a file, or with none in this workbook."""

    reading: Reading
    sheets: Sequence[Grid]
    choices: Choices
    file: Path | str | None = None  # a text may be a web address
    precedence: Path | None = None
    is_a_part: bool = False  # of its sheet, which only a new selection can tell again


def remember(book: Book, source: Source, rows: merging.Rows | None = None) -> None:
    """Keep where the tasks came from, and what was said of them there."""
    reading, table = source.reading, source.reading.table
    if not table:
        return
    names = dict.fromkeys([table.grid.name, *(cell.sheet for cell in reading.report.link_cells)])
    used = [grid for name in names for grid in source.sheets if grid.name == name]
    known = SourceTable(
        file=str(source.file.absolute()) if isinstance(source.file, Path) else source.file,
        precedence=str(source.precedence.absolute()) if source.precedence else None,
        sheets=[grid.name for grid in used],
        choices=kept_choices.kept(source.choices, (*used, table.grid)[0], table),
        is_a_part=source.is_a_part,
        fingerprint=fingerprint([*used, *source.choices.precedence]),
        rows=rows or merging.rows_of(reading),
    )
    book.remember(source=known, source_is_lost=False)
    for key, grid in zip(("source", "source_links"), () if source.file else used, strict=False):
        book.put_or_define(key, Area(grid.name, 1, 1, 1, 1))  # a name follows a sheet's renaming


def name_of(known: SourceTable) -> str:
    """Name a table's file, or its sheet."""
    return f'"{file_name(known.file)}"' if known.file else f'sheet "{known.sheets[0]}"'


def _is_local(book: Book, path: str) -> bool:
    """A workbook must not make us log in to a server, unless it is on that server itself."""
    drive = PureWindowsPath(path).drive
    return not drive.startswith("\\\\") or drive == PureWindowsPath(book.host.folder()).drive


def _found(book: Book, path: str | None) -> Path | None:
    """Look beside the workbook too, since the two may have been moved together."""
    if not path:
        return None
    places = []
    if address_parts(path):
        places.append(local_copy(path))
    elif _is_local(book, path):
        places.append(Path(path))
    if folder := book.host.folder():
        places.append(Path(folder, file_name(path)))
    return next((place for place in places if place and place.is_file()), None)


def sheets_of(book: Book, known: SourceTable) -> list[Grid] | None:
    """Return the sheets that were read, as they are now, or None if they cannot be found."""
    if not known.file and known == book.memory.source:
        return book.source_sheets()
    if not known.file:
        is_there = {*known.sheets} <= {*book.host.sheet_names()}
        return [*map(book.host.read, known.sheets)] if is_there else None
    sheets = book.host.open_elsewhere(file_name(known.file), known.sheets)
    if sheets is None and (path := _found(book, known.file)):
        sheets = grids_of(load(path), Report())
    by_name = {grid.name: grid for grid in sheets or ()}
    return [by_name[n] for n in known.sheets] if {*known.sheets} <= {*by_name} else None


def choices_for(inputs: Inputs, **given: Any) -> Choices:
    """Read a newer table as the line is set up: its models, its unit and its allowance."""
    line, settings = inputs.line, inputs.settings
    usual = Choices(
        mix=dict(line.mix),
        unit=line.unit,
        allowance=settings.allowance,
        allowance_of=settings.allowance_of,
    )
    return replace(usual, **given)


def kept_for(book: Book, place: Place | None) -> dict[str, Any]:
    """Return the choices that were made for the tasks' table, if this one has the same columns."""
    known = book.memory.source
    if not (known and place and known.choices.get("columns")):
        return {}
    kept = kept_choices.for_grid(known.choices, place.grid)
    table = best_guess(place.grid, Choices(**kept))
    roles = [role for role in kept["columns"].values() if role != LEAVE_ALONE]
    return kept if Counter(roles) <= Counter(table.columns.values()) else {}


def _as_it_is_now(inputs: Inputs, known: SourceTable) -> tuple[list[Grid], Choices] | None:
    sheets, links = sheets_of(inputs.book, known), _found(inputs.book, known.precedence)
    if not sheets or (known.precedence and not links):
        return None
    kept = kept_choices.for_grid(known.choices, sheets[0])
    return sheets, choices_for(inputs, precedence=precedence_file(links), **kept)


def is_ahead(inputs: Inputs) -> bool:
    """Say whether the user's own table has changes that the next click will look at."""
    known = inputs.book.memory.source
    if not (known and inputs.settings.follow and (now := _as_it_is_now(inputs, known))):
        return False
    return fingerprint([*now[0], *now[1].precedence]) != known.fingerprint


def caveat(inputs: Inputs) -> str:
    """Return the words that go before the status while the user's own table cannot be found."""
    memory = inputs.book.memory
    if memory.source and memory.source_is_lost and inputs.settings.follow:
        return f"Your table in {name_of(memory.source)} was not found, so these tasks may be old. "
    return ""


def read_again(inputs: Inputs) -> Source:
    """Read the table that the tasks came from."""
    known, way_out = inputs.book.memory.source, "Name another table, or in Excel select it"
    if not known:
        raise InputError(f"These tasks come from no table of yours. {way_out} and click again.")
    if not (now := _as_it_is_now(inputs, known)):
        raise InputError(
            f"Your table in {name_of(known)} was not found. {way_out} and click again."
        )
    return _read(known, *now)


def _read(known: SourceTable, sheets: list[Grid], choices: Choices) -> Source:
    way_out = 'set "Follow my own table" to no'
    if known.is_a_part:
        raise InputError(
            f"The tasks came from a part of {name_of(known)}, which has changed. Select them "
            f"again and click Update tasks, or {way_out}."
        )
    try:
        reading = read_grids(sheets[:1], choices, sheets=sheets)
    except InputError as error:
        heading = f"Your own table in {name_of(known)} has changed, and cannot be read."
        faults = [
            Fault(str(fault)) if known.file else fault for fault in without_flags(error).faults
        ]
        raise InputError(f"{heading} Correct it, click Columns, or {way_out}.", *faults) from None
    links = Path(known.precedence) if known.precedence else None
    return Source(reading, sheets, choices, known.file, links)


def links_of(book: Book, known: SourceTable) -> Path | None:
    """Return the second file that holds a table's precedence, if there is one."""
    return _found(book, known.precedence)


def update(inputs: Inputs, source: Source) -> tuple[Inputs, merging.Changes]:
    """Merge a table into ours, and make it the source."""
    book, before = inputs.book, inputs.book.memory.source
    newer = merging.with_our_ids(source.reading, merging.rows_of(inputs.reading))
    changes = merging.merge(inputs, newer, before.rows if before else {})
    remember(book, source, merging.rows_of(newer))
    after = read_inputs(book, summary=source.reading.summary)
    after.reading.report.warnings[:0] = [
        warning for warning in source.reading.report.warnings if warning.cell
    ]
    if typed := list(merging.times_typed_over(after)):
        after.reading.report.warn(
            None,
            f"the time of {listed(typed, 4)} was typed here, and stays. To use the readings "
            "again, clear its Time cell.",
        )
    return after, changes


def followed(inputs: Inputs) -> Inputs:
    """Take over what has changed in the user's own table, unless our copy has changed too."""
    book, known = inputs.book, inputs.book.memory.source
    if not (known and inputs.settings.follow):
        return inputs
    core, ours = merging.core_headers(inputs.line), merging.rows_of(inputs.reading)
    if study := book.memory.study:  # the allowance is a setting, and no edit
        core = [*{*core} - {"Time"}, *study.readings, *study.factors.values()]
        core += filter(None, [study.mean])
    edits = merging.changes_between(known.rows, ours, core)
    now = _as_it_is_now(inputs, known)
    if book.memory.source_is_lost != (now is None):
        book.remember(source_is_lost=now is None)
    if not now:
        way_out = "Open it, or put it beside this workbook"
        if known.file and address_parts(known.file):
            way_out = "Open it, or sync its library to this computer"
        elif not known.file:
            way_out = "Select it and click Update tasks"
        inputs.reading.report.warn(
            None,
            f"your own table in {name_of(known)} was not found, so its changes cannot be taken "
            f'over. {way_out}. To go on without it, set "Follow my own table" to no.',
        )
    elif fingerprint([*now[0], *now[1].precedence]) != known.fingerprint:
        source = _read(known, *now)
        theirs = merging.rows_of(merging.with_our_ids(source.reading, known.rows))
        news = merging.changes_between(known.rows, theirs, core)
        renamed = merging.changes_between(known.rows, theirs, ["Description"])
        is_another = 2 * (len(renamed.removed) + len(renamed.changed)) > len(known.rows)
        differs = news.tasks and merging.changes_between(ours, theirs, core).tasks
        if differs and (edits.tasks or is_another):
            why = "and so have the tasks here" if edits.tasks else "and may be another line now"
            raise InputError(
                f"Your own table in {name_of(known)} has changed, {why}. To "
                'take yours, click Update tasks or run "alb-xl update". To keep these, set "Follow '
                'my own table" to no.',
                *(f"In your table: {line}" for line in news.lines()),
                *(f"Here: {line}" for line in edits.lines()),
            )
        if news.tasks or not edits.tasks:
            after, changes = update(inputs, source)
            heading = f"your own table in {name_of(known)} has changed, and was followed."
            if changes.tasks:
                after.reading.report.warnings.insert(
                    0, Fault(" ".join([heading, *changes.lines(), "Restore previous undoes that."]))
                )
            return after
    if edits.tasks:
        tasks = f"{plural('task', len(edits.tasks))} {listed(edits.tasks, 4)}"
        message = f"the tasks here differ from your own table in {name_of(known)}, at {tasks}."
        inputs.reading.report.warn(None, f"{message} Those here were used.")
    return inputs
