"""The one reader: a table of cells becomes a Line."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from alb_xl.base.quantities import exact, listed, plain
from alb_xl.errors import Fault, InputError
from alb_xl.model.line import Line, stations_of
from alb_xl.model.task import Origin, Task
from alb_xl.model.task_checks import MOST_TASKS, TOO_MANY_TASKS, task_faults
from alb_xl.reading import summary, time_study
from alb_xl.reading.asking import with_tried_answers
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import Times, read_times
from alb_xl.reading.choices import Choices
from alb_xl.reading.deviations import read_deviations
from alb_xl.reading.faults import refuse
from alb_xl.reading.grid import DATES, Grid, unreadable
from alb_xl.reading.optional_columns import read_optional, read_take_rates
from alb_xl.reading.precedence import links_elsewhere, links_in_file, links_in_table
from alb_xl.reading.precedence_forms import Link
from alb_xl.reading.report import Report
from alb_xl.reading.setups import read_machine_times
from alb_xl.reading.stations import Stations, read_stations
from alb_xl.reading.tables.accounting import refuse_doubts
from alb_xl.reading.tables.finding import find_table
from alb_xl.reading.tables.leftovers import refuse_more_tasks
from alb_xl.reading.tables.model_columns import count_in, counts_of_models
from alb_xl.reading.tables.rows import shape_of, task_rows
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import unit_in

_INDEPENDENT = (
    "no precedence was found, so the tasks were taken as independent. If each row follows the one "
    'above it, set "Follow the row order" to yes.'
)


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
    as_listed: Line | None = None  # the line before its row order was added to its precedence
    worked: time_study.StandardTimes | None = None  # for a time study
    sheets: Sequence[Grid] = ()  # all those of the file
    proposal: Stations | None = None  # the Station column, where the line has those under Today

    @property
    def is_unlinked(self) -> bool:
        """Whether the line has several tasks and no precedence at all."""
        return len(self.line.tasks) > 1 and not any(task.predecessors for task in self.line.tasks)

    def need_no_precedence(self) -> None:
        """Take back the warning that there is none, since a manning does not use it."""
        warnings = self.report.warnings
        warnings[:] = [warning for warning in warnings if warning.message != _INDEPENDENT]

    @property
    def station_column(self) -> Stations:
        """What the Station column holds, whether that is the floor or a proposal."""
        return self.proposal or Stations(stations_of(self.line), tuple(self.line.station_names))

    @property
    def summary(self) -> str:
        """What was read and from where, in a sentence or two."""
        return self.report.summary or summary.describe(self.line, self.report)


def read_grids(
    grids: Sequence[Grid],
    choices: Choices,
    warnings: Sequence[Fault] = (),
    sheets: Sequence[Grid] = (),
) -> Reading:
    """Find the task table among these grids. Its precedence may be on any of `sheets` too."""

    def read(given: Choices) -> Reading:
        report = Report(warnings=list(warnings))
        return read_table(find_table(grids, given), sheets or grids, given, report)

    return with_tried_answers(read, choices)


def read_table(table: Table, others: Sequence[Grid], choices: Choices, report: Report) -> Reading:
    """Read a table as a line.

    `others` are searched for pairs or a matrix if the table has no precedence of its own.
    """
    grid = table.grid
    report.warnings += table.warnings
    rows = task_rows(table, report, choices.task_rows)
    if len(rows) > MOST_TASKS:
        raise InputError(Fault(TOO_MANY_TASKS))
    if not rows:
        message = "there are no tasks. Enter at least one task and its time."
        raise InputError(
            *report.faults or [Fault(message, grid.cell(table.top + 1, table.id or 1))]
        )
    _refuse_misplaced_separators(table, rows, report)
    names = _names(table, rows, report)
    descriptions = {name: grid.text(row, table.description) for row, name in names.items()}
    worded = {k: text for k, text in descriptions.items() if not (unreadable(text) or text == "0")}
    ids = Ids(names.values(), worded)
    times, unit, worked = _times(table, rows, choices, report)
    if table.counts:
        times, worked = _for_each_model(table, rows, times[""], report), None
    elif not (table.ours or choices.mix) and (ticked := counts_of_models(table)):
        _warn_of_ticks(table, ticked, report)
    links = list(links_in_table(table, names, ids, report))
    if not links and others and not (choices.no_precedence or choices.precedence):
        links = links_elsewhere(table, others, ids, report)
    if not table.ours:
        refuse_more_tasks(table, rows, ids, (link.cell for link in links), choices, report)
        is_told = choices.precedence or choices.task_column or table.chosen_as("task")
        if not (links or is_told) and len(ids) < len(rows):
            names = _numbered(table, names, report)
    table.find_others(rows, ids, [link.cell for link in links])
    incoming: dict[str, list[Link]] = defaultdict(list)
    for link in links:
        incoming[link.after].append(link)
    today, proposal = (
        read_stations(table, names, r, choices, report) for r in ("today", "station")
    )
    floor = today if today.numbers else proposal
    tasks = [
        _task(table, row, name, times, incoming[name], floor, report) for row, name in names.items()
    ]
    means = {row: _mean_time(task, choices.mix) for row, task in zip(names, tasks, strict=True)}
    if rates := read_take_rates(table, rows, report):
        tasks = [replace(t, take_rate=rates.get(row)) for row, t in zip(names, tasks, strict=True)]
    if spread := read_deviations(table, means, unit, worked, report):
        tasks = [replace(t, deviation=spread.get(row)) for row, t in zip(names, tasks, strict=True)]
    if runs := read_machine_times(table, rows, unit, report):
        tasks = [
            replace(t, machine_time=runs.get(row, 0)) for row, t in zip(names, tasks, strict=True)
        ]
    if report.faults:
        refuse(report.faults + task_faults(tasks), table)
    try:
        line = Line(tasks, unit=unit, mix=choices.mix, station_names=floor.names)
    except InputError as error:
        refuse(error.faults, table)
    report.link_cells += [link.cell for link in links]
    if not table.ours:
        refuse_doubts(table, rows, ids, choices, report)
    report.place = summary.place_of(table, rows, report.time_study)
    report.left_out = summary.left_out(table, rows, others, report, choices.limited)
    clock_rows = {row for each in times.values() for row in each.clock}
    reading = Reading(line, report, table, rows, clock_rows, worked=worked)
    reading.proposal = proposal if today.numbers else None
    return with_chosen_precedence(reading, choices)


def _mean_time(task: Task, mix: Mapping[str, float]) -> float:
    weighted = sum(mix[model] * time for model, time in task.model_times.items())
    return max(0, weighted / (sum(mix.values()) or 1) if task.model_times else task.time)


def with_chosen_precedence(reading: Reading, choices: Choices) -> Reading:
    """Add the precedence of a second file and that of the row order, or warn that there is none."""
    line, report = reading.line, reading.report
    if choices.precedence:
        ids = Ids((t.id for t in line.tasks), {t.id: t.description for t in line.tasks})
        links = links_in_file(choices.precedence, ids, report)
        if report.faults:
            refuse(report.faults)
        line = _with_links(line, [link[:2] for link in links])
    reading.as_listed = line
    if choices.in_order:
        line = _with_links(line, list(pairwise(task.id for task in line.tasks)))
        report.precedence_from.append("the row order")
    reading.line = line
    if reading.is_unlinked:
        report.warn(None, _INDEPENDENT)
    return reading


def _with_links(line: Line, pairs: Sequence[tuple[str, str]]) -> Line:
    before = {task.id: list(task.predecessors) for task in line.tasks}
    for first, then in pairs:
        before[then].append(first)
    return replace(line, tasks=[replace(task, predecessors=before[task.id]) for task in line.tasks])


def _refuse_misplaced_separators(table: Table, rows: list[int], report: Report) -> None:
    """Refuse the rows of a text file that a separator inside an unquoted value has shifted."""
    grid, last = table.grid, max(table.headers, default=0)
    if grid.delimiter and table.headers and last not in table.predecessors + table.successors:
        for row in rows:
            if max(grid.rows[row].keys() - table.gathered) > last and len(
                table.values(last + 1)
            ) < len(rows):
                message = (
                    "this row has more values than the header. Put quotes around any value that "
                    f'holds "{grid.delimiter}".'
                )
                report.fault(grid.cell(row, last + 1), message)
    several = [row for row in rows if re.match(r"\S+\s+[\d.,]+(\s|$)", grid.text(row, table.id))]
    numeric = [row for row in several if grid.text(row, table.id)[0].isdigit()]
    if grid.delimiter and not table.headers and 2 * len(numeric) > len(rows):
        message = (
            f'this line parts its values with both spaces and "{grid.delimiter}". Use one '
            'separator, and head the columns "Task", "Time" and "Predecessors" or "Successors".'
        )
        raise InputError(Fault(message, grid.cell(numeric[0], table.id)))


def _names(table: Table, rows: list[int], report: Report) -> dict[int, str]:
    if not table.id:
        return {row: str(number) for number, row in enumerate(rows, 1)}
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


def _numbered(table: Table, names: dict[int, str], report: Report) -> dict[int, str]:
    """Number the rows, where ids repeat and nothing names them. Two operations may be alike.

    Under a header that comes again they may be another line's, and stay a fault.
    """
    header, seen = table.headers.get(table.id), set[str]()
    if header and any(table.grid.text(row, table.id) == header for row in table.rows):
        return names
    for row, name in names.items():
        if name in seen and shape_of(name) != "name":
            message = f'"{name}" comes again, so this column holds no ids. Rows were numbered.'
            report.warn(table.grid.cell(row, table.id), message)
            break
        seen.add(name)
    table.id, table.description = 0, table.description or table.id
    return {row: str(number) for number, row in enumerate(names, 1)}


def _times(
    table: Table, rows: list[int], choices: Choices, report: Report
) -> tuple[dict[str, Times], str, time_study.StandardTimes | None]:
    if table.study and table.ours:
        times, worked = time_study.in_our_table(table, table.study, rows, choices, report)
        return {"": times}, choices.unit or "s", worked
    if table.study:
        worked = time_study.standard_times(table, table.study, rows, choices, report)
        report.unit_assumed = not worked.times.unit
        return {"": worked.times}, worked.times.unit or "s", worked
    time_study.tell_of_unused_factors(table, choices, report)
    return (*_stated_times(table, rows, choices, report), None)


def _for_each_model(table: Table, rows: list[int], once: Times, report: Report) -> dict[str, Times]:
    """Multiply the one time of each task by how often each model needs it."""
    found = {}
    for model, column in table.counts.items():
        by_row = {}
        for row in (row for row in rows if row in once.by_row):
            if (count := count_in(table.grid.value(row, column))) is None or count < 0:
                message = f'"{table.grid.text(row, column)}" is no tick or count. Enter x, or 2.'
                report.fault(table.grid.cell(row, column), message)
            by_row[row] = plain(exact(once.by_row[row]) * exact(max(0, count or 0)))
        found[model] = Times(by_row, once.unit, set())
    return found


def _warn_of_ticks(table: Table, columns: list[int], report: Report) -> None:
    report.warn(
        table.head_cell(columns[0]),
        f"{listed([*map(table.label, columns)], 4)} may tick the tasks that each model needs, but "
        "every task was charged in full. If they are models, give the demand for each model.",
    )


def _stated_times(
    table: Table, rows: list[int], choices: Choices, report: Report
) -> tuple[dict[str, Times], str]:
    times, unit = {}, choices.unit
    for model, column in table.times.items():
        header = table.headers.get(table.gathered.get(column, [column])[0], "")
        stated = unit_in(
            header.replace(model, "") if len(model) > 1 or "(" not in header else header
        )
        if unit and stated and stated != unit:
            message = f'"{header}" is in {stated}, but the time unit is {unit}. Make them agree.'
            report.fault(table.grid.cell(table.top, column), message)
        stated = stated or (None if unit else time_study.stated_unit(table))
        times[model] = read_times(table.grid, rows, column, unit or stated, report)
        unit = times[model].unit
    report.unit_assumed = not unit
    return times, unit or "s"


def _task(
    table: Table,
    row: int,
    name: str,
    times: dict[str, Times],
    links: list[Link],
    floor: Stations,
    report: Report,
) -> Task:
    grid = table.grid
    cells = {role: grid.cell(row, column) for role, column in table.optional.items()}
    cells |= {header: grid.cell(row, column) for column, header in table.others.items()}
    cells |= {f"time {model}".strip(): grid.cell(row, c) for model, c in table.times.items()}
    time_cell = grid.cell(row, next(iter(table.times.values())))
    cells["id"] = grid.cell(row, table.id) if table.id else time_cell
    if links:
        cells["predecessors"] = links[0].cell
    if all(row not in each.by_row for each in times.values()):
        message = f'task "{name}" has no time: the cell is blank. Enter its time, or 0.'
        report.fault(time_cell, message)
    description, unclear = grid.value(row, table.description), dict[str, str]()
    others = {header: grid.value(row, column) for column, header in table.others.items()}
    return Task(
        name,
        times[""].by_row.get(row, 0) if "" in times else 0,
        [link.before for link in links],
        "" if unreadable(description) else grid.text(row, table.description),
        model_times={model: each.by_row.get(row, 0) for model, each in times.items() if model},
        station=floor.numbers.get(name),
        origin=Origin(cells, others, unclear),
        **read_optional(table, row, report, unclear, floor.names),
    )
