"""The user's choices about a table, in a form that outlasts new rows and columns in it."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any

from alb_xl.errors import column_letters
from alb_xl.reading.choices import Choices
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.report import Report
from alb_xl.reading.tables.finding import headed_at
from alb_xl.reading.tables.rows import task_rows
from alb_xl.reading.tables.table import Table

_AS_THEY_ARE = ("task_column", "time_column", "predecessor_column", "runs_across")


def kept(choices: Choices, grid: Grid, table: Table | None) -> dict[str, Any]:
    """Return the choices with each column known by its header, and each row by what it says."""
    facts: dict[str, Any] = {name: getattr(choices, name) for name in _AS_THEY_ARE}
    if not table:
        return facts
    grid = grid.turned() if table.grid.transposed else grid
    as_typed = table
    if table.parts:
        as_typed = headed_at(grid, choices.header_row or table.top * bool(table.headers), choices)
    headers = Counter(as_typed.headers.values())
    facts["columns"] = {}
    for column, role in as_typed.chosen.items():
        is_plain = headers[as_typed.header(column)] == 1
        name = as_typed.header(column) if is_plain else f"${column_letters(column)}"
        facts["columns"][name] = role.name
    if choices.header_row is not None:
        facts["header_row"] = _labels(grid, {choices.header_row})
    unlikely = {*choices.task_rows} - {*task_rows(table, Report())} if choices.task_rows else set()
    facts["leave_out"] = _labels(grid, {row for row in choices.leave_out if row > table.top})
    facts["task_rows"] = _labels(grid, unlikely)
    return facts


def for_grid(facts: Mapping[str, Any], grid: Grid) -> dict[str, Any]:
    """Return arguments for Choices, with the rows where they are now."""
    grid, given = grid.turned() if facts.get("runs_across") else grid, dict(facts)
    for name in {"leave_out", "task_rows"} & given.keys():
        given[name] = _rows_of(grid, facts[name])
    if "header_row" in given:
        unknown = None if facts["header_row"] else 0
        given["header_row"] = next(iter(_rows_of(grid, facts["header_row"])), unknown)
    return given


def _texts(grid: Grid, row: int) -> list[str]:
    return [as_text(value) for _, value in sorted(grid.rows[row].items())]


def _labels(grid: Grid, rows: Collection[int]) -> list[str]:
    """Return each row's first cell, or all its cells if another row starts in the same way."""
    firsts = Counter(_texts(grid, row)[0] for row in grid.rows) if rows else Counter()
    cells = [_texts(grid, row) for row in sorted(rows) if row in grid.rows]
    return [texts[0] if firsts[texts[0]] == 1 else "\t".join(texts) for texts in cells]


def _rows_of(grid: Grid, labels: Collection[str]) -> list[int]:
    wanted = set(labels)
    cells = {row: _texts(grid, row) for row in sorted(grid.rows)} if wanted else {}
    return [row for row, texts in cells.items() if {texts[0], "\t".join(texts)} & wanted]
