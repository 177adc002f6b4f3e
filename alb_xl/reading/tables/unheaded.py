"""Giving columns their roles by what they hold, where no header that we know says so."""

from collections.abc import Callable, Sequence

from alb_xl.errors import Fault
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import looks_like_time
from alb_xl.reading.choices import NO_PRECEDENCE, ChoiceError, Choices, Doubt
from alb_xl.reading.grid import as_text
from alb_xl.reading.roles import (
    DESCRIPTION,
    PREDECESSORS,
    SUCCESSORS,
    TASK,
    TIME,
    TIMED,
    role_named,
)
from alb_xl.reading.tables.columns import assign_columns, no_time_column, one_time_column
from alb_xl.reading.tables.table import Table


def assign_by_content(table: Table, timed: Sequence[int], choices: Choices) -> Table:
    """Find the ids, and then a description, the times and the precedence, in the rows `timed`."""
    grid = table.grid
    columns = sorted({column for row in timed for column in grid.rows[row]})
    if len(columns) == 1:  # a bare list of times
        table.times = {"": columns[0]}
        return table
    chosen_id = [table.choose(choices.task_column)] if choices.task_column else []
    table.id = (chosen_id or table.chosen_as("task") or columns)[0]
    ids = Ids(grid.text(row, table.id) for row in timed)

    def share(column: int, test: Callable[[object, str], bool]) -> float:
        return sum(test(grid.value(r, column), grid.text(r, table.id)) for r in timed) / len(timed)

    rest = [column for column in columns if column != table.id and column not in table.chosen]
    numeric = [c for c in rest if share(c, lambda value, _: looks_like_time(value)) > 0.9]
    linking = [c for c in rest if share(c, lambda value, own: _names_others(ids, value, own)) > 0.8]
    is_told = bool(choices.predecessor_column or table.chosen_as("predecessors", "successors"))
    if choices.predecessor_column and not choices.no_precedence:
        linking = [table.choose(choices.predecessor_column)]
    elif is_told and not choices.no_precedence:
        linking = []
    times = table.chosen_as(*TIMED) or [c for c in numeric if c not in linking] or numeric[:1]
    if choices.time_column:
        times = [table.choose(choices.time_column)]
    if not times:
        raise no_time_column(table)
    table.times = {"": times[0] if table.chosen_as(*TIMED) else one_time_column(table, times)}
    texts = [column for column in rest if column not in (*times, *linking)]
    links = [column for column in linking if column not in times and not choices.no_precedence]
    if is_told:
        table.predecessors = links
    elif not choices.precedence:
        _take_links(table, links, ids)
    if not is_told and table.predecessors:
        _doubt_precedence(table)
    elif not (is_told or choices.precedence or table.headers) and texts and texts[-1] > times[0]:
        _doubt_last_column(table, texts[-1], ids)
    worded = (c for c in texts if c not in numeric and (c < times[0] or table.headers))
    table.description = next(worded, None)
    return _with_the_chosen(table, choices) if table.chosen else table


def _with_the_chosen(table: Table, choices: Choices) -> Table:
    """Put what the user has said about some columns together with our guess about the others."""
    guessed = {table.id: TASK, table.times[""]: TIME}
    guessed |= dict.fromkeys(table.predecessors, PREDECESSORS)
    guessed |= dict.fromkeys(table.successors, SUCCESSORS)
    if table.description and not table.chosen_as("description"):
        guessed[table.description] = DESCRIPTION
    table.chosen = {column: role_named(name) for column, name in guessed.items()} | table.chosen
    return assign_columns(table, choices)


def _names_others(ids: Ids, value: object, own: str) -> bool:
    return all(name in ids and name != own for name in ids.listed(value, own).ids)


def _take_links(table: Table, columns: list[int], ids: Ids) -> None:
    """Take columns of ids for predecessors. Beside those, one that points ahead has successors."""
    place = {name: index for index, name in enumerate(ids)}

    def share_ahead(column: int) -> float:
        steps = [
            place[name] > place[own]
            for row in table.rows
            if (own := table.grid.text(row, table.id)) in place
            for name in ids.listed(table.grid.value(row, column), own).ids
            if name in place
        ]
        return sum(steps) / max(len(steps), 1)

    ahead = [column for column in columns if share_ahead(column) > 0.5]
    table.successors = ahead if len(ahead) < len(columns) else []
    table.predecessors = [column for column in columns if column not in table.successors]
    if ahead and not table.successors:
        words = f"{table.label(ahead[0])} names later tasks, so it may hold successors."
        cell, guess = table.head_cell(ahead[0]), dict.fromkeys(ahead, SUCCESSORS)
        answers = [table.answer(ahead[0], name) for name in (SUCCESSORS, PREDECESSORS)]
        raise ChoiceError(Doubt(words, "give it a header", cell, guess), answers)


def _doubt_last_column(table: Table, column: int, ids: Ids) -> None:
    """Ask about a last column, which may hold predecessors with a slip among them, or sides."""
    cell, label = table.head_cell(column), table.label(column)
    if any(name in ids for value in table.values(column) for name in ids.listed(value).ids):
        way_out = "if it holds predecessors, correct it and give it a header"
        doubt = Doubt(
            f"{label} names some tasks, but not only tasks.", way_out, cell, {column: None}
        )
        raise ChoiceError(doubt, [table.option(column, "predecessor_column"), NO_PRECEDENCE])
    table.warnings.append(Fault(f"{label} names no task, so it is no precedence.", cell))


def _doubt_precedence(table: Table) -> None:
    """Warn or ask where only its contents say that a column is precedence. Stations look alike."""
    column = table.predecessors[0]
    cell, label = table.grid.cell(table.rows[0], column), table.label(column)
    texts = [as_text(value) for value in table.values(column)]
    numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 9]
    repeats = len(numbers) == len(table.rows) >= 2 * len(set(numbers))
    if repeats and numbers == sorted(numbers) and any(numbers):
        words = f"{label} may hold predecessors, or groups."
        doubt = Doubt(words, "give it a header", cell, {column: None})
        raise ChoiceError(doubt, [table.option(column, "predecessor_column"), NO_PRECEDENCE])
    taken = f"{label} was taken for predecessors"
    if table.successors:
        taken += f", and {table.label(table.successors[0])} for successors"
    table.warnings.append(Fault(f"{taken}. If that is wrong, say what the column holds.", cell))
