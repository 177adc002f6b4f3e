"""Tables that are not one list with one column of times: printed in halves, or as a staircase."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, pairwise

from alb_xl.errors import Cell, Fault, InputError
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import looks_like_time, measure
from alb_xl.reading.choices import ChoiceError, Choices, Doubt
from alb_xl.reading.roles import TIMED
from alb_xl.reading.tables.rows import says_total, shape_of
from alb_xl.reading.tables.study_columns import readings_of
from alb_xl.reading.tables.table import ID_ROLES, SAMPLE_ROWS, Table
from alb_xl.reading.words import fold, is_word, mentions, role_of

_CONTINUED = re.compile(r"\b(cont|continued|contd|suite|fortsetzung)\b|\b\d$")


def in_one_part(table: Table, choices: Choices) -> Table:
    """Put the parts of a table that stand side by side below each other.

    Parts that cannot be told from different lines are asked about.
    """
    if table.chosen_as("task", *TIMED):
        parts = _parts_as_chosen(table)
        return _stacked(table, parts) if len(parts) > 1 else table
    parts = _parts_by_header(table) if table.headers else _parts_by_ids(table)
    if len(parts) < 2 or choices.mix or not table.rows:
        return table
    names = [[text for row in table.rows if (text := _id_in(table, row, part))] for part in parts]
    if _are_one_line(table, parts, names):
        return _stacked(table, parts)
    chosen = next(table.named(choices.time_column or choices.task_column or ""), 0)
    if with_the_choice := [part for part in parts if chosen in part]:
        span = range(min(with_the_choice[0]), max(with_the_choice[0]) + 1)
        grid = table.grid.rearranged(table.grid.cell)
        rows = (
            (r, {c: v for c, v in cells.items() if c in span}) for r, cells in grid.rows.items()
        )
        grid.rows = {row: values for row, values in rows if values}
        return replace(
            table, grid=grid, headers={c: h for c, h in table.headers.items() if c in span}
        )
    place = next(n for n, column in enumerate(parts[0]) if column in _timed(table))
    times = [part[place] for part in parts]
    doubt = Doubt(
        "{} stand in tables side by side, which seem to be different lines.",
        "select one table. If they are one line, put them below each other",
        table.head_cell(times[1]),
        dict.fromkeys(times),
    )
    raise ChoiceError(doubt, [table.option(column, "time_column") for column in times])


def _parts_as_chosen(table: Table) -> list[list[int]]:
    """Find parts side by side: the user has given the same roles again, in the same order."""
    columns = [column for column, role in sorted(table.chosen.items()) if role.key]
    count, roles = len(table.chosen_as("task")), [table.chosen[column] for column in columns]
    width = len(columns) // max(count, 1)
    if count < 2 or roles != roles[:width] * count:
        return []
    return [columns[start : start + width] for start in range(0, len(columns), width)]


def _parts_by_header(table: Table) -> list[list[int]]:
    """Find parts side by side: the same headers come again, or the same roles above ids of one
    series.
    """
    columns = list(table.headers)
    texts = [_CONTINUED.sub("", fold(table.headers[column])).strip() for column in columns]
    roles = [role_of(table.headers[column]) for column in columns]
    for keys in texts, roles:
        for first in (n for n in range(min(len(keys), 3)) if roles[n] in (*ID_ROLES, "station")):
            width = [*keys, keys[first]].index(keys[first], first + 1) - first
            starts = [first]
            while keys[starts[-1] + width :][:width] == keys[first : first + width]:
                starts.append(starts[-1] + width)
            parts = [columns[start : start + width] for start in starts]
            if len(parts) > 1 and width > 1 and _timed(table).intersection(parts[0]):
                shapes = {shape_of(_id_in(table, row, p)) for row in table.rows[:2] for p in parts}
                if keys is texts or (len(shapes) == 1 and shapes != {"name"}):
                    return parts
    return []


def _timed(table: Table) -> set[int]:
    return {*table.columns("time", "average"), *readings_of(table), *staircase_of(table)}


def _parts_by_ids(table: Table) -> list[list[int]]:
    """Find parts side by side with no headers: a later column goes on counting where the first one
    ends.
    """
    columns = sorted({column for row in table.rows for column in table.grid.rows[row]})
    for width in (w for w in range(2, len(columns) // 2 + 1) if len(columns) % w == 0):
        parts = [columns[start : start + width] for start in range(0, len(columns), width)]
        names = [
            text for part in parts for row in table.rows if (text := table.grid.text(row, part[0]))
        ]
        places = [int(n) if n.isdecimal() else ord(n) if len(n) == 1 else 0 for n in names]
        steps = {later - earlier for earlier, later in pairwise(places)}
        if len(names) > 4 and steps in ({1}, {10}):
            return parts
    return []


def _id_in(table: Table, row: int, part: Sequence[int]) -> str:
    text = table.grid.text(row, part[0])
    is_timed = any(looks_like_time(table.grid.value(row, column)) for column in part[1:])
    return text if is_timed and not mentions("cells", "totals", text) else ""


def _are_one_line(table: Table, parts: Sequence[Sequence[int]], names: list[list[str]]) -> bool:
    """Say whether parts are one line.

    Lines of their own share ids, or have each a title and no link to the others.
    """
    counts = Counter(name for names_in_row in names for name in set(names_in_row))
    shared = [name for name, count in counts.items() if count > 1]
    if 3 * len(shared) > min(map(len, names)) or any(shape_of(name) != "name" for name in shared):
        return False
    first = Ids(names[0])
    lists = [c for part in parts[1:] for c in part if c in table.columns("predecessors")]
    if any(name in first for c in lists for v in table.values(c) for name in first.listed(v).ids):
        return True
    above = table.grid.rows.get(table.top - 1, {})
    titles = {
        _CONTINUED.sub("", fold(str(above[c]))).strip() for p in parts for c in p if c in above
    }
    return len(titles) < len(parts) or shape_of(names[0][0] if names[0] else "") == "9"


def _stacked(table: Table, parts: Sequence[Sequence[int]]) -> Table:
    old, first, height = table.grid, parts[0], table.bottom - table.top

    def came_from(row: int, column: int) -> Cell:
        part, rest = divmod(row - table.top - 1, height)
        if not (0 < part < len(parts)):
            return old.cell(row, column)
        return old.cell(table.top + 1 + rest, column + parts[part][0] - first[0])

    grid, later = old.rearranged(came_from), {column for part in parts[1:] for column in part}
    ends = [max((r for r in table.rows if _id_in(table, r, part)), default=0) for part in parts]
    for number, part in enumerate(parts[1:], 1):
        for row in (row for row in [table.top, *table.rows] if row in old.rows):
            for column, target in zip(part, first, strict=True):
                grid.put(row, column, None)
                if table.top < row <= max(ends) + 1:
                    grid.put(row + number * height, target, old.value(row, column))
    grid.rows = dict(sorted(grid.rows.items()))
    headers = {column: text for column, text in table.headers.items() if column not in later}
    joined = replace(table, grid=grid, headers=headers, joints=height, parts=parts)
    joined.bottom = table.top + len(parts) * height
    joined.chosen = {column: role for column, role in table.chosen.items() if column not in later}
    message = f"the table stands in {len(parts)} parts side by side, which were read as one line."
    joined.warnings.append(Fault(message, old.cell(max(table.top, 1), parts[1][0])))
    return joined


def staircase_of(table: Table) -> list[int]:
    """Return the columns of a Yamazumi sheet: each row has its time under one of them alone."""
    if table.chosen_as(*TIMED) or not table.columns(*ID_ROLES):
        return table.chosen_as("step")
    first, grid = table.columns(*ID_ROLES)[0], table.grid
    known = table.columns(*ID_ROLES, "predecessors", "successors", "value_class")
    columns = [c for c in table.headers if c > first and (c not in known or _is_station(table, c))]
    columns = [column for column in columns if column not in table.chosen]
    rows = [
        row
        for row in _above_the_totals(table, columns)[:SAMPLE_ROWS]
        if (name := grid.text(row, first)) and not mentions("cells", "summary", name)
    ]
    timed = {c: {r for r in rows if _is_work(grid.value(r, c))} for c in columns}
    every = set().union(*timed.values())
    steps = [c for c in columns if timed[c] and timed[c] != every]
    counts = Counter(row for column in steps for row in timed[column])
    values = {grid.value(row, column) for column in steps for row in timed[column]}
    is_stepped = len(counts) > 2 and counts.total() <= 1.2 * len(counts) and counts.keys() == every
    if len(steps) < 2 or not is_stepped or values == {1}:
        return []
    # On a long line, the rows that were looked at reach only the first stations.
    return [c for c in columns if c >= steps[0] and timed[c] != every and _holds_work(table, c)]


def _above_the_totals(table: Table, steps: Sequence[int]) -> list[int]:
    """Return a staircase's rows without its foot: the totals, and what its chart is drawn from."""
    if len(steps) < 2:
        return table.rows
    grid = table.grid

    @cache
    def times_in(row: int) -> int:
        return sum(_is_work(grid.value(row, column)) for column in steps)

    for place, row in enumerate(table.rows[3:], 3):
        label = next((v for v in grid.rows[row].values() if not looks_like_time(v)), None)
        is_a_total = label is None or says_total(str(label)) or is_word("summary", str(label))
        if is_a_total and times_in(row) > 1:
            steps_below = (below for below in table.rows[place:] if times_in(below) == 1)
            if len(list(islice(steps_below, 3))) < 3:
                return table.rows[:place]
    return table.rows


def _is_station(table: Table, column: int) -> bool:
    return bool(re.search(r"\d", table.headers[column]))  # as in "Op 10"


def _is_work(value: object) -> bool:
    return looks_like_time(value) and measure(value, ".,").amount > 0


def _holds_work(table: Table, column: int) -> bool:
    return any(map(_is_work, table.values(column)))


def as_a_list(table: Table, steps: Sequence[int]) -> int:
    """Gather a staircase into a column of times and one of stations, and return the first."""
    grid, times = table.grid, {}
    table.rows = _above_the_totals(table, steps)
    for row in table.rows:
        filled = [column for column in steps if _is_work(grid.value(row, column))]
        filled = filled or [column for column in steps if grid.value(row, column) is not None][:1]
        texts = [value for value in grid.rows[row].values() if isinstance(value, str)]
        if len(filled) == 1:
            times[row] = grid.value(row, filled[0]), filled[0]
        elif filled and texts and not any(mentions("cells", "summary", text) for text in texts):
            message = "this row has a time under several stations. Make it one task for each."
            raise InputError(Fault(message, grid.cell(row, filled[1])))
    stations = {row: (table.header(column) or column, column) for row, (_, column) in times.items()}
    table.optional["station"] = table.gather(steps, stations)
    table.station_order = [table.header(column) or str(column) for column in steps]
    return table.gather(steps, times)
