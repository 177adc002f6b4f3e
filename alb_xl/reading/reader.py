"""The one reader: a table of cells becomes a Line."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from alb_xl.errors import Fault, InputError
from alb_xl.line import MOST_TASKS, Line, Task, task_faults
from alb_xl.reading.finding import find_table
from alb_xl.reading.grid import DATES, Grid, unreadable
from alb_xl.reading.ids import Ids
from alb_xl.reading.precedence import Link, links_elsewhere, links_in_table
from alb_xl.reading.report import Choices, Report
from alb_xl.reading.rows import task_rows
from alb_xl.reading.rules import read_rules
from alb_xl.reading.table import Table
from alb_xl.reading.times import Times, read_times
from alb_xl.reading.words import fold, unit_in


@dataclass
class Reading:
    """A line, and how it was read. `rows` and `clock_rows` are rows of `table`."""

    line: Line
    report: Report
    table: Table | None = None
    rows: list[int] = field(default_factory=list)
    clock_rows: set[int] = field(default_factory=set)
    cycle_time: float | None = None
    stations: int | None = None


def read_grids(grids: Sequence[Grid], choices: Choices, report: Report | None = None) -> Reading:
    return read_table(find_table(grids, choices), grids, choices, report or Report())


def read_table(table: Table, others: Sequence[Grid], choices: Choices, report: Report) -> Reading:
    """`others` are searched for pairs or a matrix if the table has no precedence of its own."""
    grid = table.grid
    if len(table.values(table.id)) > 2 * MOST_TASKS:
        raise InputError(f"There are more than {MOST_TASKS:,} tasks. Balance the line in sections.")
    rows = task_rows(table, report)
    if not rows and not report.faults:
        message = "there are no tasks. Enter at least one task and its time."
        raise InputError(Fault(message, grid.cell(table.top + 1, table.id)))
    _refuse_overlong_rows(table, rows, report)
    names = _names(table, rows, report)
    descriptions = {name: grid.text(row, table.description) for row, name in names.items()}
    ids = Ids(names.values(), {k: text for k, text in descriptions.items() if not unreadable(text)})
    report.notes.insert(0, _describe(table, len(rows)))
    times, unit = _times(table, rows, choices, report)
    links = list(links_in_table(table, names, ids, report))
    if not links and others and fold(choices.predecessor_column or "") != "none":
        links = links_elsewhere(table, others, ids, report)
    if not links and len(rows) > 1:
        report.warn(None, "no precedence was found, so the tasks may be done in any order.")
    incoming: dict[str, list[Link]] = defaultdict(list)
    for link in links:
        incoming[link.after].append(link)
    tasks = [_task(table, row, name, times, incoming[name], report) for row, name in names.items()]
    if faults := report.faults + task_faults(tasks):
        raise InputError(*sorted(set(faults), key=lambda fault: (fault.cell or (), fault.message)))
    clock_rows = {row for each in times.values() for row in each.clock}
    return Reading(Line(tasks, unit=unit, mix=choices.mix), report, table, rows, clock_rows)


def _refuse_overlong_rows(table: Table, rows: list[int], report: Report) -> None:
    """In a text file, a separator inside an unquoted value shifts the rest of its row."""
    last = max(table.headers, default=0)
    if table.grid.delimiter and table.headers and last not in table.predecessors + table.successors:
        for row in rows:
            if max(table.grid.rows[row]) > last and len(table.values(last + 1)) < len(rows):
                message = (
                    "this row has more values than the header. Put quotes around any value that "
                    f'holds "{table.grid.delimiter}".'
                )
                report.fault(table.grid.cell(row, last + 1), message)


def _names(table: Table, rows: list[int], report: Report) -> dict[int, str]:
    names = {row: table.grid.text(row, table.id) for row in rows}
    for row in rows:
        value = table.grid.value(row, table.id)
        if isinstance(value, DATES):
            message = "Excel has made a date of this id. Format the column as Text, and retype it."
            report.fault(table.grid.cell(row, table.id), message)
        elif problem := unreadable(value):
            report.fault(table.grid.cell(row, table.id), problem)
    # Programs that hold whole numbers as decimals write every id as 1.0, 2.0 and so on.
    if table.grid.delimiter and all(re.fullmatch(r"\d+[.,]0+", name) for name in names.values()):
        return {row: re.split("[.,]", name)[0] for row, name in names.items()}
    return names


def _times(
    table: Table, rows: list[int], choices: Choices, report: Report
) -> tuple[dict[str, Times], str]:
    times, unit = {}, choices.unit
    for model, column in table.times.items():
        header = table.headers.get(column, "")
        stated = unit_in(
            header.replace(model, "") if len(model) > 1 or "(" not in header else header
        )
        if unit and stated and stated != unit:
            message = f'"{header}" is in {stated}, but the time unit is {unit}. Make them agree.'
            report.fault(table.grid.cell(table.top, column), message)
        times[model] = read_times(table.grid, rows, column, unit or stated, report)
        unit = times[model].unit
    return times, unit or "s"


def _task(
    table: Table, row: int, name: str, times: dict[str, Times], links: list[Link], report: Report
) -> Task:
    grid = table.grid
    cells = {role: grid.cell(row, column) for role, column in table.rules.items()}
    cells |= {f"time {model}".strip(): grid.cell(row, c) for model, c in table.times.items()}
    cells["id"] = grid.cell(row, table.id)
    if links:
        cells["predecessors"] = links[0].cell
    if all(row not in each.by_row for each in times.values()):
        cell = grid.cell(row, next(iter(table.times.values())))
        report.fault(cell, f'task "{name}" has no time: the cell is blank. Enter its time, or 0.')
    description = grid.text(row, table.description)
    return Task(
        name,
        times[""].by_row.get(row, 0) if "" in times else 0,
        [link.before for link in links],
        "" if unreadable(description) else description,
        model_times={model: each.by_row.get(row, 0) for model, each in times.items() if model},
        _cells=cells,
        **read_rules(table, row, report),
    )


def _describe(table: Table, count: int) -> str:
    roles = [
        ("ids", [table.id]),
        ("times", list(table.times.values())),
        ("predecessors", table.predecessors),
        ("successors", table.successors),
        ("rules", [c for role, c in table.rules.items() if role not in ("station", "value_class")]),
    ]
    columns = ", ".join(
        f"{role} in {' and '.join(map(table.label, cs))}" for role, cs in roles if cs
    )
    sheet = f' from sheet "{table.grid.name}"' if table.grid.name else ""
    return f"Read {count:,} tasks{sheet}: {columns}."
