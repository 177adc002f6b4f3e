"""Our best guess at a table that may not be readable, for the user to correct."""

from collections.abc import Mapping
from itertools import islice
from typing import NamedTuple

from alb_xl.errors import InputError
from alb_xl.reading import roles, time_study
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import looks_like_time
from alb_xl.reading.choices import ChoiceError, Choices
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.precedence import unnamed_lists
from alb_xl.reading.report import Report
from alb_xl.reading.tables.finding import find_table, headed_at
from alb_xl.reading.tables.model_columns import counts_of_models
from alb_xl.reading.tables.rows import shape_of, task_rows
from alb_xl.reading.tables.study_columns import kind_of
from alb_xl.reading.tables.table import ID_ROLES, SAMPLE_ROWS, Table
from alb_xl.reading.words import role_of, unit_in

_MOST_QUESTIONS = 4


class Guess(NamedTuple):
    """How to read a grid, which is turned if its tasks run across the page."""

    grid: Grid
    columns: Mapping[int, str]  # the name of each one's role
    header_row: int  # or 0
    tasks: frozenset[int]  # rows
    unit: str | None


def best_guess(grid: Grid, choices: Choices) -> Guess:
    """Read as far as we can, and take the first answer to each question on the way."""
    table = _found(grid, choices) or _by_headers_alone(grid, choices)
    named = _roles_in(table)
    for part in table.parts[1:]:
        named |= {
            c: named[first] for c, first in zip(part, table.parts[0], strict=True) if first in named
        }
    grid = grid.turned() if table.grid.transposed else grid
    used = sorted({column for cells in grid.rows.values() for column in cells})
    if roles.DESCRIPTION not in named.values() and not table.chosen_as(""):
        worded = [column for column in used if column not in named and _is_worded(table, column)]
        named |= dict.fromkeys(worded[:1], roles.DESCRIPTION)
    columns = {column: named.get(column, roles.LEAVE_ALONE) for column in used}
    tasks = task_rows(table, Report(), choices.task_rows) if table.times else _with_numbers(table)
    if table.id and not (table.predecessors or table.successors or choices.no_precedence):
        ids = Ids(table.grid.text(row, table.id) for row in tasks)
        columns |= dict.fromkeys(unnamed_lists(table, ids)[:1], roles.PREDECESSORS)
    units = filter(None, (unit_in(table.header(column)) for column in sorted(table.timed)))
    unit = choices.unit or next(units, None) or time_study.stated_unit(table)
    return Guess(grid, columns, _header_row(table), frozenset(map(table.as_typed, tasks)), unit)


def _found(grid: Grid, choices: Choices) -> Table | None:
    for _ in range(_MOST_QUESTIONS):
        try:
            return find_table([grid], choices)
        except ChoiceError as question:
            if not question.options:
                return None
            choices = question.options[0].applied_to(choices)
        except InputError:
            return None
    return None


def _by_headers_alone(grid: Grid, choices: Choices) -> Table:
    """Return the table under the row with the most words, with the roles that those name."""

    def likeness(row: int) -> tuple[int, int]:
        words = [str(value) for value in grid.rows[row].values() if not looks_like_time(value)]
        if len(words) < len(grid.rows[row]) or len(words) < 2:
            return 0, 0
        return sum(map(bool, map(role_of, words))), len(words)

    grid = grid.turned() if choices.runs_across else grid
    top = max(islice(grid.rows, SAMPLE_ROWS), key=likeness, default=0)
    top = top if top and likeness(top) > (0, 0) else 0
    table = headed_at(grid, top if choices.header_row is None else choices.header_row, choices)
    names = table.columns("code", "task", "serial") + table.columns(*ID_ROLES)
    table.id, table.description = [*dict.fromkeys(names), 0, 0][:2]
    table.predecessors = table.columns("predecessors")
    table.successors = table.columns("successors")
    return table


def _is_worded(table: Table, column: int) -> bool:
    texts = [as_text(value) for value in table.values(column)[:SAMPLE_ROWS]]
    names = {text for text in texts if shape_of(text) == "name"}
    return 4 * len(names) > 3 * len(table.rows[:SAMPLE_ROWS])


def _with_numbers(table: Table) -> list[int]:
    return [row for row in table.rows if len(table.grid.rows[row]) > 1]


def _header_row(table: Table) -> int:
    """Return the first row of the headers. The numbers of readings may stand in a second."""
    if not table.headers:
        return 0
    for column, header in table.headers.items():
        above, own = (table.grid.text(row, column) for row in (table.top - 1, table.top))
        if above and header == f"{above} {own}".strip():
            return table.top - 1
    return table.top


def _roles_in(table: Table) -> dict[int, str]:
    named = {column: roles.name_of(key) for key, column in table.optional.items()}
    named |= dict.fromkeys(table.predecessors, roles.PREDECESSORS)
    named |= dict.fromkeys(table.successors, roles.SUCCESSORS)
    named |= dict.fromkeys(table.readings, roles.READING)
    for model, column in table.times.items():
        named[column] = roles.OF_A_MODEL if model else roles.TIME
        if not table.study:
            named |= dict.fromkeys(table.gathered.get(column, ()), roles.AT_A_STATION)
    named |= dict.fromkeys(table.counts.values(), roles.COUNT_OF_A_MODEL)
    if "" in table.times and not (table.counts or table.chosen):
        named |= dict.fromkeys(counts_of_models(table), roles.COUNT_OF_A_MODEL)
    if study := table.study:
        named |= dict.fromkeys(study.readings, roles.READING)
        named |= {column: roles.name_of(key) for key, column in study.factors.items()}
        if study.mean:
            is_normal = kind_of(table.header(study.mean)) == "normal"
            named[study.mean] = "Normal time" if is_normal else "Observed time"
    names = {table.description: roles.DESCRIPTION, table.id: roles.TASK}
    named |= {column: name for column, name in names.items() if column}
    return named | {column: role.name for column, role in table.chosen.items()}
