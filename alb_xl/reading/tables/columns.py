"""Giving each column of a table its role, from its header and its contents."""

from collections import defaultdict
from collections.abc import Iterable

from alb_xl.base.quantities import listed
from alb_xl.errors import Fault, InputError
from alb_xl.model.rules import COLUMNS
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import looks_like_time
from alb_xl.reading.choices import ChoiceError, Choices, Doubt
from alb_xl.reading.grid import as_text
from alb_xl.reading.roles import LEAVE_ALONE, OF_A_MODEL, role_named
from alb_xl.reading.tables.model_columns import (
    are_counts,
    may_name_a_model,
    model_column,
    times_of_models,
)
from alb_xl.reading.tables.shapes import as_a_list, staircase_of
from alb_xl.reading.tables.study_columns import factors_of, kind_of, mean_column, readings_of
from alb_xl.reading.tables.table import ID_ROLES, SAMPLE_ROWS, Study, Table
from alb_xl.reading.words import fold, meaning, mentions, role_of

_OPTIONAL: tuple[str, ...] = (
    "station",
    "today",
    "move_cost",
    "deviation",
    "variance",
    *COLUMNS,
    "value_class",
)
_OPTIONAL += ("take_rate", "option", "location", "machine_time")


def assign_columns(table: Table, choices: Choices) -> Table:
    """Find what each column of a table holds."""
    _refuse_unusable_choices(table, choices)
    table.optional = {role: found[0] for role in _OPTIONAL if (found := table.columns(role))}
    if "take_rate" not in table.optional and not table.chosen_as("option"):
        table.optional.pop("option", None)  # without rates, it is a remark of the user's
    table.times = _time_columns(table, choices)
    if table.optional.get("machine_time") in table.timed:
        del table.optional["machine_time"]
    if classes := _value_classes(table):
        table.optional["value_class"] = classes
    if table.ours and (exact := _exactly(table, "station")):
        # Solve writes there, and never in a column of the user's.
        table.optional["station"] = exact[0]
    if choices.predecessor_column is None:
        _link_columns(table)
    elif not choices.no_precedence:
        table.predecessors = [table.choose(choices.predecessor_column)]
    table.id = table.choose(choices.task_column) if choices.task_column else _id_column(table)
    table.optional = {role: column for role, column in table.optional.items() if column != table.id}
    texts = table.columns("description") + table.columns("task")
    texts = table.chosen_as("description") or texts
    taken = {table.id, *table.times.values(), table.optional.get("value_class")}
    spare = [c for c in texts if c not in taken.union(*table.gathered.values())]
    table.description = next(iter(spare), None)
    return table


def _refuse_unusable_choices(table: Table, choices: Choices) -> None:
    for name, role in choices.columns.items():
        if role_named(role).name != LEAVE_ALONE:
            table.choose(name)
    many = ("", "model", "count", "reading", "step", "predecessors", "successors")
    for key in {role.key for role in table.chosen.values()} - {*many}:
        first, *others = table.chosen_as(key)
        if others:
            message = (
                f"{table.label(first)} and {table.label(others[0])} are both said to hold the "
                f"{table.chosen[first].name}. Choose something else for one of them."
            )
            raise InputError(Fault(message, table.head_cell(others[0])))


def _value_classes(table: Table) -> int | None:
    """Find a column of VA, NVA and their kin, whatever its header."""
    for column, header in table.headers.items():
        is_free = header not in table.ignored and column not in table.chosen
        if is_free and role_of(header) in (None, "value_class", "task"):
            texts = [as_text(value) for value in table.values(column)[:SAMPLE_ROWS]]
            kinds = [meaning("value_classes", text) for text in texts if len(text) > 1]
            is_told = len(set(kinds) - {None}) > 1 or any(fold(t) in ("va", "nva") for t in texts)
            if is_told and 5 * sum(map(bool, kinds)) >= 4 * len(texts) > 4:
                return column
    return None


def one_time_column(table: Table, columns: list[int]) -> int:
    """Return the only column of times, or ask which is meant."""
    if len(columns) > 1:
        raise which_times(table, columns)
    return columns[0]


def which_times(table: Table, columns: list[int]) -> ChoiceError:
    """Return the question of which column holds the times, or whether each is a model's."""
    question = table.ask(columns, "the task times", "time_column")
    way_out = "rename the others. If they are models, give the demand for each model"
    doubt = question.doubt._replace(way_out=way_out)
    are_named = all(table.role(c) and may_name_a_model(table.header(c)) for c in columns)
    if models := times_of_models(table) or (columns if are_named else []):
        doubt = doubt._replace(columns=dict.fromkeys(models, OF_A_MODEL))
    return ChoiceError(doubt, question.options)


def _time_or_study(table: Table, columns: list[int]) -> int:
    """Take the most finished time that the user has. An observed one makes this a time study."""
    readings, factors = readings_of(table), factors_of(table)
    columns = [column for column in columns if column not in readings]
    if readings:
        columns = [c for c in columns if not mentions("cells", "extremes", table.headers[c])]
        columns = [c for c in columns if not mentions("cells", "totals", table.headers[c])]
        columns = [c for c in columns if table.values(c)]
    kinds = {column: kind_of(table.headers[column]) for column in columns}
    # With nothing else of a study, two times may as well be a plan and what was measured.
    if readings or factors or len(set(kinds.values()) - {""}) > 2:
        for kind in ("standard", "", "observed", "normal"):
            if of_this_kind := [column for column in columns if kinds[column] == kind]:
                columns = of_this_kind
                break
    if not (columns or readings):
        raise no_time_column(table)
    mean = one_time_column(table, columns) if columns else None
    _find_study(table, mean, readings)
    return mean or mean_column(table, readings)


def no_time_column(table: Table) -> InputError:
    """Return the error for a table in which nothing holds the times."""
    cell = table.head_cell(min(table.headers, default=1))
    if table.ours:
        return InputError(Fault('the task table has no time column. Head one "Time".', cell))
    if models := times_of_models(table):
        return which_times(table, models)
    doubt = Doubt("no column holds a time for every task.", 'head the right one "Time"', cell)
    return ChoiceError(doubt, flags=['its letter, as in --column "C=Time"'])


def _find_study(table: Table, mean: int | None, readings: list[int]) -> None:
    header, factors = table.headers.get(mean or 0, ""), factors_of(table)
    kind = kind_of(header) if mean else "observed"
    if mean in table.chosen:
        kind = table.chosen[mean].kind_of_time
        header = kind
    if kind == "normal":
        factors.pop("rating", None)
    is_plain_average = mean and not (readings or factors or mentions("cells", "observed", header))
    if kind in ("observed", "normal") and not is_plain_average:
        table.study = Study(readings, mean, factors)
    else:
        table.readings = readings


def _exactly(table: Table, header: str) -> list[int]:
    return [column for column, text in table.headers.items() if fold(text) == header]


def _time_columns(table: Table, choices: Choices) -> dict[str, int]:
    models = [table.chosen[column].model for column in table.chosen_as("model", "count")]
    if unknown := [model for model in models if fold(model) not in map(fold, choices.mix)]:
        raise InputError(f"Give the demand for each model: {listed(unknown)} has none.")
    if choices.mix:
        found = {model: model_column(table, model) for model in choices.mix}
        if missing := [model for model, columns in found.items() if not columns]:
            message = (
                f'model "{missing[0]}" has no time column. Add one headed "Time {missing[0]}".'
            )
            raise InputError(Fault(message, table.head_cell(min(table.headers, default=1))))
        of_models = {model: columns[0] for model, columns in found.items()}
        has_one_time = any(map(table.values, table.columns("time", "average") + readings_of(table)))
        if not (has_one_time and are_counts(table, list(of_models.values()))):
            return of_models
        table.counts = of_models
    chosen = [table.choose(choices.time_column)] if choices.time_column else table.chosen_as("time")
    if chosen:
        column, readings = chosen[0], readings_of(table)
        if not (table.ours or column in readings):
            _find_study(table, column, readings)
        return {"": column}
    if table.ours and (exact := _exactly(table, "time")):
        table.readings = readings_of(table)
        return {"": exact[0]}
    columns = table.columns("time", "average")
    if (steps := staircase_of(table)) and not any(table.values(c) for c in {*columns} - {*steps}):
        return {"": as_a_list(table, steps)}
    columns = [c for c in columns if table.values(c)] or columns[:1]
    columns = [c for c in columns if any(map(looks_like_time, table.values(c)))] or columns
    plain_times = [c for c in columns if not mentions("cells", "other_times", table.headers[c])]
    return {"": _time_or_study(table, plain_times or columns)}


def _link_columns(table: Table) -> None:
    """Find the columns of precedence.

    A list may run on to the right under a merged or missing header.
    """
    found: dict[str, list[int]] = defaultdict(list)
    for column in table.columns("predecessors", "successors"):
        if column in table.chosen or not mentions("cells", "counts", table.headers[column]):
            found[str(table.role(column))].append(column)
    before, after = found["predecessors"], found["successors"]
    if (
        not table.chosen_as("predecessors")
        and len(before) == len(after) == 1
        and after[0] == before[0] + 1
    ):
        beside = before[0] - 1
        if beside and beside not in table.headers and not table.values(beside):
            return  # a separate table of pairs, past a blank column
    for columns in before, after:
        while (
            columns
            and not table.ours
            and (c := columns[-1] + 1) not in {*table.headers, *table.chosen}
            and columns[0] in table.headers
            and table.values(c)
        ):
            columns.append(c)
    table.predecessors, table.successors = before, after


def _id_column(table: Table) -> int:
    """Return the column that the precedence refers to, or else the one with the plainest header, or
    0.
    """
    if table.ours and (exact := _exactly(table, "task")):
        return exact[0]
    if chosen := table.chosen_as("task"):
        return chosen[0]
    taken = {
        *table.chosen,
        *table.counts.values(),
        *table.times.values(),
        *table.predecessors,
        *table.successors,
        *table.optional.values(),
        *(column for joined in table.gathered.values() for column in joined),
        *(table.study.columns if table.study else ()),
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
    if (readings := readings_of(table)) and readings[0] > readings[-1] and not named:
        first = [column for column in others if column > max(taken)]  # from right to left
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
        raise table.ask([best, *rivals], "the task ids", "task_column")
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
