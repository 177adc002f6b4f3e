"""Merging a newer task table into ours, by task id. Stations and our own columns stay."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import count
from typing import Any, NamedTuple

from alb_xl.base.quantities import counted, listed
from alb_xl.errors import Fault, InputError
from alb_xl.model.line import Line
from alb_xl.model.rules import COLUMNS
from alb_xl.model.workbook_format import ORDER, PLACED_ON, STARTS_AT, TASKS
from alb_xl.reading.grid import as_text
from alb_xl.reading.reader import Reading
from alb_xl.reading.words import role_of
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import placing
from alb_xl.workbook.inputs.inputs import Inputs, as_it_was
from alb_xl.workbook.inputs.task_table import columns_of, study_of, with_formulas, write_changes

Rows = dict[str, dict[str, Any]]  # by task id, and then by header

_CORE = ("Description", "Time", "Predecessors")
_NEVER_TAKEN = ("station", "today", "check")


class Changes(NamedTuple):
    """How a newer table differs. `changed` describes the cells of each task that differ."""

    added: list[str]
    removed: list[str]
    changed: dict[str, list[str]]  # by task id: each cell, in words

    @property
    def tasks(self) -> list[str]:
        """The ids of all the tasks that differ."""
        return [*self.added, *self.removed, *self.changed]

    def lines(self, most: int = 8) -> list[str]:
        """Describe the changes, with a sentence for each kind."""
        changed = [f"{name} ({', '.join(cells)})" for name, cells in self.changed.items()]
        kinds = {"Added": self.added, "Removed": self.removed, "Changed": changed}
        return [
            f"{kind} {counted(len(of_kind), 'task')}: {listed(of_kind, most)}."
            for kind, of_kind in kinds.items()
            if of_kind
        ]


def rows_of(reading: Reading) -> Rows:
    """Return what a table says of each task, apart from its stations."""
    columns = columns_of(reading)
    ids = columns.pop("Task")
    columns["Predecessors"] = [
        ", ".join(sorted(str(cell).split(", "))) for cell in columns["Predecessors"]
    ]
    kept = {
        h: c
        for h, c in columns.items()
        if role_of(h) not in _NEVER_TAKEN and h != "Original station"
    }
    return {str(name): {h: _plain(c[n]) for h, c in kept.items()} for n, name in enumerate(ids)}


def _plain(value: object) -> object:
    return float(f"{value:.12g}") if isinstance(value, float) else None if value == "" else value


def changes_between(old: Rows, new: Rows, headers: Sequence[str] | None = None) -> Changes:
    """Compare two tables by task id, under these headers."""
    changed = {}
    for name in (name for name in new if name in old):
        cells = ((h, old[name].get(h), new[name].get(h)) for h in headers or new[name])
        if words := [
            f"{header} {as_text(was) or 'none'} → {as_text(now) or 'none'}"
            for header, was, now in cells
            if was != now
        ]:
            changed[name] = words
    return Changes([n for n in new if n not in old], [n for n in old if n not in new], changed)


def core_headers(line: Line) -> list[str]:
    """Return the headers that make a line what it is: its times and its precedence."""
    return [*_CORE, *(f"Time {model}" for model in line.mix)]


def with_our_ids(newer: Reading, known: Rows) -> Reading:
    """Give a newer table the ids that we made up for its tasks.

    Where we number the rows, know a task by its description, so that a new row shifts none.
    """
    if not newer.table or newer.table.id:
        return newer
    line, old = newer.as_listed or newer.line, list(known)
    texts = [as_text(known[name]["Description"]) for name in old]
    fresh = (name for name in map(str, count(1)) if name not in known)
    names: list[str] = []
    matcher = SequenceMatcher(
        None, texts, [task.description for task in line.tasks], len(old) > 2000
    )
    for _, first, last, start, end in matcher.get_opcodes():
        is_same = last - first == end - start
        names += old[first:last] if is_same else [next(fresh) for _ in range(end - start)]
    ours = dict(zip((task.id for task in line.tasks), names, strict=True))
    tasks = [
        replace(t, id=ours[t.id], predecessors=[ours[p] for p in t.predecessors])
        for t in line.tasks
    ]
    return replace(newer, line=replace(line, tasks=tasks), as_listed=None)


def times_typed_over(inputs: Inputs) -> dict[str, object]:
    """Return each Time cell that holds a typed time in place of the study's formula, by task."""
    reading, table = inputs.reading, inputs.table
    if not reading.worked:
        return {}
    return {
        task.id: as_it_was(table.grid.value(row, table.times[""]))
        for row, task in zip(reading.rows, reading.line.tasks, strict=True)
        if row not in reading.worked.times.by_row
    }


def merge(inputs: Inputs, newer: Reading, before: Rows) -> Changes:
    """Write the newer tasks into our table.

    `before` is what their table said last time. Beside the core columns, a cell is taken only if
    they have changed it since, so that a rule which was typed here stays. So does a time that
    was typed over a study's.
    """
    book, table, study = inputs.book, inputs.table, study_of(newer)
    theirs, ours, core = rows_of(newer), rows_of(inputs.reading), core_headers(newer.line)
    columns = columns_of(newer)
    merged: Rows = {}
    typed_times = times_typed_over(inputs) if study else {}
    for name, cells in theirs.items():
        taken = {h: v for h, v in cells.items() if h in core or v != before.get(name, {}).get(h)}
        if name in typed_times:
            del taken["Time"]
        merged[name] = ours[name] | taken if name in ours else cells
    changes = changes_between(ours, merged)
    old = {
        h: c for c, h in table.headers.items() if c not in {*table.live, *table.columns("check")}
    }
    places = _new_places(inputs, list(theirs), {*columns})
    was_at = dict(zip(ours, inputs.reading.rows, strict=True))
    exact = {"Task": columns["Task"], "Predecessors": columns["Predecessors"]}
    exact |= {h: columns[h] for h in columns if h in core and h.startswith("Time")}
    worked = zip(theirs, with_formulas(columns["Time"], study), strict=True)
    exact["Time"] = [typed_times.get(name, formula) for name, formula in worked]
    place_of = {"Task": table.id, "Description": table.description, "Time": table.times.get("")}
    place_of["Predecessors"] = next(iter(table.predecessors), None)
    targets = {c: h for h, c in old.items()} | {c: h for h, c in place_of.items() if c}
    for header in (h for h in next(iter(theirs.values())) if h not in targets.values()):
        if any(cells.get(header) is not None for cells in merged.values()):
            targets[placing.claim(inputs, header)] = header
    _grow(book, inputs, max(places.values()))
    for column, header in targets.items():
        written = dict.fromkeys(was_at.values())
        for index, (name, row) in enumerate(places.items()):
            kept = as_it_was(table.grid.value(was_at[name], column)) if name in was_at else None
            is_new = merged[name].get(header) != ours.get(name, {}).get(header)
            written[row] = (
                exact[header][index]
                if header in exact
                else merged[name].get(header)
                if is_new
                else kept
            )
        write_changes(book, table.grid, column, written)
    book.remember(study=study)
    return changes


def _new_places(inputs: Inputs, names: Sequence[str], theirs: set[str]) -> dict[str, int]:
    """Return each task's row. Rows follow the newer table, unless that would shift the user's own.

    A column of theirs may hold formulas, which we can neither read nor move.
    """
    table, rows = inputs.table, inputs.reading.rows
    known = {*theirs, ORDER, PLACED_ON, STARTS_AT, "Original station"}
    has_own = any(
        h not in known and role_of(h) not in (*COLUMNS, *_NEVER_TAKEN)
        for h in table.others.values()
    )
    kept = dict(zip((task.id for task in inputs.line.tasks), rows, strict=True))
    if not has_own or inputs.settings.in_order:
        kept = {}
    below = (row for row in count(rows[-1] + 1) if table.grid.value(row, table.id) is None)
    free = iter(sorted({*rows} - {kept[name] for name in names if name in kept}))
    return {name: kept.get(name) or next(free, 0) or next(below) for name in names}


def _grow(book: Book, inputs: Inputs, last: int) -> None:
    table, area = inputs.table, book.area(TASKS)
    for row in range(table.bottom + 1, last + 1):
        if column := next((c for c in table.headers if table.grid.value(row, c) is not None), None):
            message = "the task table needs this row for a new task. Move this cell away."
            raise InputError(Fault(message, table.grid.cell(row, column)))
    book.resize(
        TASKS, area._replace(bottom=max(table.bottom, last), right=max(area.right, *table.headers))
    )
