"""The one line that says what was read, and what was left out."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from alb_xl.base.quantities import counted, listed, plural, show
from alb_xl.errors import Cell, column_letters
from alb_xl.model.line import Line, work_of
from alb_xl.model.rules.rule import name_key
from alb_xl.model.workbook_format import ORDER, PLACED_ON, STARTS_AT
from alb_xl.reading.grid import Grid
from alb_xl.reading.report import Report
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import holds_head_counts


def describe(line: Line, report: Report) -> str:
    """Return the Read line: what was read, and from where."""
    unit = " (the unit is assumed)" if report.unit_assumed else ""
    options = f" on average, with {counted(len(line.options), 'option')}" if line.options else ""
    is_linked = any(task.predecessors for task in line.tasks)
    sources = " and ".join(report.precedence_from)
    if is_linked and not sources:
        sources = "the predecessors"
    return (
        f"Read {counted(len(line.tasks), 'task')}{report.place}: "
        f"{show(work_of(line, line.tasks))} {line.unit} of work{unit}{options}, "
        f"{f'precedence from {sources}' if sources else 'no precedence'}.{report.left_out}"
    )


def place_of(table: Table, rows: Sequence[int], time_study: str) -> str:
    """Say in words where a table's ids and times are."""
    grid, columns = table.grid, [*table.used, *table.others]
    columns += [column for joined in table.gathered.values() for column in joined]
    columns = [column for column in columns if column not in table.gathered]
    ends = list(rows) if table.joints else [rows[0], rows[-1]]
    if table.headers:
        ends.append(table.top)
    corners = [grid.cell(row, column) for row in ends for column in (min(columns), max(columns))]
    first, last = (
        Cell("", f(c.row for c in corners), f(c.column for c in corners)) for f in (min, max)
    )
    sheet = f'sheet "{grid.name}", ' if grid.name else ""
    ids = f"ids in {table.label(table.id)}" if table.id else "rows numbered from 1"
    times = "in " + listed([*map(table.label, table.times.values())], 12)
    times = f"as {time_study}" if time_study else times
    if table.counts:
        times += f", as often as {listed([*map(table.label, table.counts.values())])} say"
    return f" from {sheet}{first.address}:{last.address}, with {ids} and times {times}"


def left_out(
    table: Table,
    rows: Sequence[int],
    others: Sequence[Grid],
    report: Report,
    limited: Iterable[str],
) -> str:
    """Say which rows, columns and sheets were not read.

    `limited` are the headers of columns that have a limit.
    """
    grid, tasks = table.grid, set(rows)
    filled = {column for row in rows for column in grid.rows[row]}
    linking = {
        cell.row if grid.transposed else cell.column
        for cell in report.link_cells
        if cell.sheet == grid.name
    }
    sheets = {cell.sheet for cell in report.link_cells} | {grid.name}
    down, across = ("column", "row") if grid.transposed else ("row", "column")
    idle_rows = [
        row
        for row in table.rows
        if row not in tasks
        and (
            not table.ours
            or any(grid.value(row, c) is not None for c in (table.id, *table.times.values()))
        )
    ]
    written = {c for c, header in table.headers.items() if header in (PLACED_ON, STARTS_AT, ORDER)}
    known = (
        table.used
        | linking
        | {*table.columns("check"), *table.live}
        | (written if table.ours else set())
    )
    known |= {c for c, header in table.others.items() if name_key(header) in map(name_key, limited)}
    known |= {c for c, header in table.others.items() if holds_head_counts(header)}
    known |= table.timed
    idle_rows = sorted(
        {*map(table.as_typed, idle_rows), *(r for r in table.left_out if r > table.top)}
    )
    parts = [
        _listed(down, idle_rows),
        _listed(across, sorted(filled - known)),
        *(f'sheet "{each.name}"' for each in others if each.rows and each.name not in sheets),
    ]
    return f" Left out: {'; '.join(filter(None, parts))}." if any(parts) else ""


def _listed(kind: str, numbers: Iterable[int]) -> str:
    name: Callable[[int], str] = str if kind == "row" else column_letters
    runs = [
        [n for _, n in run]
        for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    ]
    if not runs:
        return ""
    texts = [f"{name(run[0])} to {name(run[-1])}" if run[1:] else name(run[0]) for run in runs]
    shown = ", ".join(texts[:12])
    if len(texts) > 12:
        shown += f" and {len(texts) - 12} more"
    return f"{plural(kind, sum(map(len, runs)))} {shown}"
