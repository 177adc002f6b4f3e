"""A manning as a record, and back: from a record, or from the shares as they stand on the sheet."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from alb_xl.errors import Cell, Fault, InputError
from alb_xl.model.operators import Operator
from alb_xl.model.rules.rule import name_key
from alb_xl.model.settings import MANNING
from alb_xl.model.task_checks import suggestion
from alb_xl.reading.workbook_memory import SavedManning
from alb_xl.studies.manning.notes import against, on_rules
from alb_xl.studies.manning.plan import Manning, breaches
from alb_xl.studies.manning.standing import Job, jobs_of, task_of
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.manning_inputs import ManningInputs
from alb_xl.workbook.sheets import manning as sheet
from alb_xl.workbook.state import derived

BY_HAND = "Made by hand"


def _fingerprint(given: ManningInputs) -> str:
    return derived.fingerprint_of(sheet.SHEET.fingerprints(given.inputs, None))


def saved_of(given: ManningInputs, label: str, manning: Manning) -> SavedManning:
    """Return the record of a manning that was made for these inputs."""
    inputs = given.inputs
    return SavedManning(
        label=label,
        jobs=[list(job) for job in jobs_of(manning)],
        output=manning.output_per_hour,
        message=manning.message,
        notes=given.notes_on(manning),
        made_from=_fingerprint(given),
        settings={key: getattr(inputs.settings, key) for key in derived.settings_of(MANNING)},
        absent=sorted(inputs.roster.absent),
    )


def is_current(given: ManningInputs, saved: SavedManning) -> bool:
    """Say whether a record was made for these very inputs."""
    return saved.made_from == _fingerprint(given)


def _is_same(jobs: Iterable[Sequence[Any]], saved: SavedManning) -> bool:
    """Compare rows that start with the operator and the task, and end with the share."""
    now, then = ({(job[0], job[1]): job[-1] or 0 for job in each} for each in (jobs, saved.jobs))
    return now.keys() == then.keys() and all(abs(now[pair] - then[pair]) < 1e-9 for pair in now)


def is_edited(book: Book) -> bool:
    """Say whether the shares on the sheet have been changed by hand, and would be lost."""
    saved = book.memory.manning
    return bool(
        saved and (saved.label == BY_HAND or not _is_same(sheet.typed_rows(book).values(), saved))
    )


def from_record(given: ManningInputs, saved: SavedManning) -> tuple[Manning, SavedManning]:
    """Return a record's manning, if it still holds, with what can now be said of it."""
    jobs = [(Job(*job), None) for job in saved.jobs]
    way_out = "That manning does not fit the line as it is now. Update the tasks, or click Manning."
    return _with_a_record(given, _checked(given, jobs, way_out), saved)


def on_the_sheet(given: ManningInputs) -> tuple[Manning, SavedManning]:
    """Return the manning of the yellow cells, with what can be said of it."""
    book, saved, jobs = given.book, given.book.memory.manning, []
    known = {job[1]: job[2:4] for job in saved.jobs} if saved else {}
    for row, (name, task, share) in sheet.typed_rows(book).items():
        cell = book.cell("manning_shares")._replace(row=row)
        description, machine = known.get(task, ("", ""))
        jobs.append((Job(name, task, description, machine, share or 0), cell))
    way_out = "The shares on the Manning sheet cannot be worked. Correct them, or click Manning."
    return _with_a_record(given, _checked(given, jobs, way_out), saved)


def _with_a_record(
    given: ManningInputs, manning: Manning, saved: SavedManning | None
) -> tuple[Manning, SavedManning]:
    if not (saved and _is_same(jobs_of(manning), saved)):
        manning = replace(manning, heading=f"{BY_HAND}, and not proven")
        return manning, saved_of(given, BY_HAND, manning)
    if is_current(given, saved):
        return manning, saved
    return manning, saved_of(given, BY_HAND if saved.label == BY_HAND else "Not proven", manning)


def _checked(
    given: ManningInputs, jobs: Sequence[tuple[Job, Cell | None]], way_out: str
) -> Manning:
    """Return these jobs as a manning that claims nothing, or raise for all that is wrong."""
    line, shares, faults = given.line, dict[str, dict[str, float]](), []
    rows, cells = {task.id: row for row, task in enumerate(line.tasks)}, dict[str, Cell | None]()
    spelt: dict[str, str] = {}
    for job, cell in jobs:
        name = spelt.setdefault(name_key(job.operator), given.name_of(job.operator))
        task = task_of(job, line)
        if problem := _problem(given, job._replace(operator=name), task.id if task else None):
            faults.append(Fault(problem, cell))
        elif task:
            own = shares.setdefault(name, {})
            own[task.id], cells[name] = own.get(task.id, 0) + job.share, cell
    if faults or not shares:
        raise InputError(way_out, *faults[:8])
    shares = {
        n: dict(sorted(own.items(), key=lambda each: rows[each[0]])) for n, own in shares.items()
    }
    shares = dict(sorted(shares.items(), key=lambda each: [rows[task] for task in each[1]]))
    people = given.present or [Operator(name) for name in shares]
    manning = Manning(
        line,
        people,
        given.limits,
        shares,
        bound=math.inf,
        notes=list(on_rules(line)),
        is_of_a_team=bool(given.present),
        heading="Valid, and not proven",
    )
    faults = [Fault(words, _cell_named_in(words, cells.items())) for words in breaches(manning)]
    faults += [
        Fault(f'Nobody has "{t}".') for t, pieces in manning.capacities.items() if not pieces
    ]
    if faults:
        raise InputError(way_out, *faults[:8])
    return against(manning, given.target, {})


def _problem(given: ManningInputs, job: Job, task: str | None) -> str:
    if not task:
        ids = [each.id for each in given.line.tasks]
        return (
            f'"{job.description or job.task}" is no task of this line. {suggestion(job.task, ids)}'
        )
    if job.operator in given.inputs.roster.absent:
        return f"{job.operator} is absent."
    if not job.operator or (
        given.present is not None and not given.inputs.roster.find(job.operator)
    ):
        return f'"{job.operator}" is not in the team.'
    if not given.line.exact_times[task]:
        return f'task "{task}" takes no time, so it needs no share.'
    return "" if job.share > 0 else f"{job.operator} has no share of the hour here."


def _cell_named_in(words: str, cells: Iterable[tuple[str, Cell | None]]) -> Cell | None:
    named = (cell for name, cell in cells if words.startswith((f"{name} has", f"{name} cannot")))
    return next(named, None)
