"""Giving each column of a table its role, from its header and its contents."""

import re
from collections import defaultdict
from collections.abc import Iterable

from alb_xl.errors import Fault, InputError
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import looks_like_time
from alb_xl.reading.grid import as_text
from alb_xl.reading.report import Choices
from alb_xl.reading.tables.rows import shape_of
from alb_xl.reading.tables.table import ID_ROLES, SAMPLE_ROWS, Table
from alb_xl.reading.words import fold, is_word, mentions, role_of
from alb_xl.rules import COLUMNS

_OPTIONAL = ("station", "today", "move_cost", *COLUMNS, "value_class")


def assign_columns(table: Table, choices: Choices) -> Table:
    table.times = _time_columns(table, choices)
    table.optional = {role: found[0] for role in _OPTIONAL if (found := table.columns(role))}
    if table.ours and (exact := _exactly(table, "station")):
        table.optional["station"] = exact[
            0
        ]  # Solve writes there, and never in a column of the user's
    if choices.predecessor_column is None:
        _link_columns(table)
    elif not choices.no_precedence:
        table.predecessors = [table.choose(choices.predecessor_column)]
    table.id = table.choose(choices.task_column) if choices.task_column else _id_column(table)
    table.optional = {role: column for role, column in table.optional.items() if column != table.id}
    texts = table.columns("description") + table.columns("task")
    spare = [c for c in texts if c != table.id and c not in table.times.values()]
    table.description = next(iter(spare), None)
    if not (table.ours or choices.task_column) and _repeats_descriptions(table):
        table.id, table.description = 0, table.id
    return table


def _repeats_descriptions(table: Table) -> bool:
    """Two operations may both be "Attach label". With no list to name them, that is no fault."""
    grid, times = table.grid, next(iter(table.times.values()))
    texts = [
        grid.text(row, table.id) for row in table.rows if looks_like_time(grid.value(row, times))
    ]
    texts = [text for text in texts if text and not is_word("totals", text)]
    wordy = sum(shape_of(text) == "name" for text in texts)
    linked = any(map(table.values, table.predecessors + table.successors))
    return (
        not (linked or table.description)
        and 2 * wordy > len(texts)
        and len(set(texts)) < len(texts)
    )


def one_time_column(table: Table, columns: list[int], flag: str = "--time-column") -> int:
    """Of a time study's observations and their average, the average.

    Otherwise the user is asked.
    """
    averages = [c for c in columns if mentions("anywhere", "average", table.headers.get(c, ""))]
    if len(averages) == 1:
        rivals = [c for c in columns if not _is_observation(table.headers.get(c, ""))]
        if rivals == averages:
            message = (
                f"the times are the averages in {table.label(rivals[0])}. Choose another column "
                "with --time-column."
            )
            table.warnings.append(Fault(message, table.grid.cell(table.top, rivals[0])))
        columns = rivals
    if len(columns) > 1:
        raise table.ask(columns, "the task times", flag)
    return columns[0]


def _is_observation(header: str) -> bool:
    numbered = bool(re.search(r"\d", header)) and not mentions("anywhere", "average", header)
    return (
        numbered
        or role_of(header) not in ("time", "average")
        or mentions("cells", "extremes", header)
    )


def model_column(table: Table, model: str) -> list[int]:
    """A model's column is headed by its name, alone or with a word for time."""

    def rest(header: str) -> str:
        return f" {fold(header)} ".replace(f" {fold(model)} ", " ", 1)

    mention = {c: rest(h) for c, h in table.headers.items() if f" {fold(model)} " in f" {fold(h)} "}
    fitting = [
        c
        for c, other in mention.items()
        if fold(other) in ("", "model") or role_of(other) == "time"
    ]
    return sorted(fitting, key=lambda column: len(mention[column]))[:1]


def _exactly(table: Table, header: str) -> list[int]:
    return [column for column, text in table.headers.items() if fold(text) == header]


def _time_columns(table: Table, choices: Choices) -> dict[str, int]:
    if choices.mix:
        found = {model: model_column(table, model) for model in choices.mix}
        if missing := [model for model, columns in found.items() if not columns]:
            message = (
                f'model "{missing[0]}" has no time column. Add one headed "Time {missing[0]}".'
            )
            raise InputError(Fault(message, table.grid.cell(table.top, min(table.headers))))
        return {model: columns[0] for model, columns in found.items()}
    if choices.time_column:
        return {"": table.choose(choices.time_column)}
    columns = (_exactly(table, "time") if table.ours else []) or table.columns("time", "average")
    columns = [c for c in columns if table.values(c)] or columns[:1]
    columns = [c for c in columns if any(map(looks_like_time, table.values(c)))] or columns
    own = [c for c in columns if not mentions("cells", "other_times", table.headers[c])]
    columns = own or columns
    if not columns:
        message = 'the task table has no time column. Head one "Time".'
        raise InputError(Fault(message, table.grid.cell(table.top, min(table.headers, default=1))))
    return {"": one_time_column(table, columns, "--time-column (or for mixed models, --mix)")}


def _link_columns(table: Table) -> None:
    """A list may run on to the right under a merged or missing header."""
    found: dict[str, list[int]] = defaultdict(list)
    for column in table.columns("predecessors", "successors"):
        if not mentions("cells", "counts", table.headers[column]):
            found[str(role_of(table.headers[column]))].append(column)
    before, after = found["predecessors"], found["successors"]
    if len(before) == len(after) == 1 and after[0] == before[0] + 1:
        beside = before[0] - 1
        if beside and beside not in table.headers and not table.values(beside):
            return  # a separate table of pairs, past a blank column
    for columns in before, after:
        while (
            columns
            and not table.ours
            and (c := columns[-1] + 1) not in table.headers
            and table.values(c)
        ):
            columns.append(c)
    table.predecessors, table.successors = before, after


def _id_column(table: Table) -> int:
    """The column that the precedence refers to, or else the one with the plainest header, or 0."""
    if table.ours and (exact := _exactly(table, "task")):
        return exact[0]
    taken = {
        *table.times.values(),
        *table.predecessors,
        *table.successors,
        *table.optional.values(),
    }
    named = [c for c in table.columns(*ID_ROLES) if c not in taken]
    named = [c for c in named if table.values(c)] or named
    others = sorted(
        {c for row in table.rows[:SAMPLE_ROWS] for c in table.grid.rows[row]} - taken - {*named}
    )
    links = [
        v for c in table.predecessors + table.successors for v in table.values(c)[:SAMPLE_ROWS]
    ]
    # Any other column holds the ids only if it comes first, or if the precedence names it.
    first = [c for c in others if c < min(taken) and (not named or c not in table.headers)]
    merits = {column: _id_merit(table, column, links) for column in named + first}
    if links and max(merits.values(), default=(0,))[0] < 1:
        for column in [*others, *table.optional.values()]:
            if (merit := _id_merit(table, column, links))[:2] == (1, True):
                merits[column] = merit
    if not named:
        merits = {column: merit for column, merit in merits.items() if merit[1]}
    if not merits:
        return 0
    # Descriptions can stand for ids in a list, so the ids themselves are preferred to them.
    proper = [c for c in named if role_of(table.headers[c]) != "description"] or list(merits)
    best = max(merits, key=merits.__getitem__)
    if best in named and best not in proper:
        return max(proper, key=merits.__getitem__)
    rivals = [
        c for c in named if merits[c] == merits[best] and table.values(c) != table.values(best)
    ]
    if rivals and merits[best][0] and best in named:
        raise table.ask([best, *rivals], "the task ids", "--task-column")
    return best


def _id_merit(table: Table, column: int, links: Iterable[object]) -> tuple[float, bool, int]:
    texts = [table.grid.text(row, column) for row in table.rows]
    ids = Ids(filter(None, texts))
    named = [
        name
        for value in links
        for name in ids.listed(value).ids
        if not mentions("cells", "totals", as_text(value))
    ]
    share = sum(name in ids for name in named) / max(len(named), 1)
    header = table.headers.get(column, "")
    role = role_of(header)
    numbered = role == "task" and any(mentions("anywhere", r, header) for r in ("code", "serial"))
    rank = 5 if numbered else 4 - ID_ROLES.index(role) if role in ID_ROLES else 0
    return round(share * 2) / 2, 2 * len(ids) > sum(map(bool, texts)), rank
