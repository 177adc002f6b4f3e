"""Accounting for every number: a look at what a reading has left over, which knows of no forms.

Each check turns a doubtful reading into a question. What the user has said is not asked again.
"""

import re
from bisect import bisect_left
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate, pairwise

from alb_xl.base.quantities import listed, plural, show
from alb_xl.errors import Cell
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import looks_like_time, measure
from alb_xl.reading.choices import ChoiceError, Choices, Doubt, Option
from alb_xl.reading.grid import as_text
from alb_xl.reading.report import Report
from alb_xl.reading.roles import LEAVE_ALONE, PREDECESSORS, TIME
from alb_xl.reading.tables.columns import which_times
from alb_xl.reading.tables.model_columns import times_of_models
from alb_xl.reading.tables.rows import says_total, shape_of
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import mentions

# So many times are rarely in order by chance: under a header that is none for a time, and without.
_RISING, _RISING_UNHEADED = 4, 8
_ROUNDING = 0.006  # of a total, whose parts were rounded
_OTHER_UNITS = (60, 1 / 60, 3600, 1 / 3600)


def refuse_doubts(
    table: Table, rows: Sequence[int], ids: Ids, choices: Choices, report: Report
) -> None:
    """Raise the first question that the leftovers of a table call for."""
    links = set(report.link_cells)
    for question in (
        *_unsigned_times(table, rows, choices),
        *_lost_rows(table, rows, ids, links),
        *_lost_words(table, rows, ids, links),
        *_other_totals(table, rows, report),
    ):
        raise question


def _number(value: object) -> float | None:
    return float(measure(value, ".,").amount) if looks_like_time(value) else None


def _is_a_label(table: Table, row: int, *kinds: str) -> bool:
    texts = [value for value in table.grid.rows[row].values() if isinstance(value, str)]
    return any(mentions("cells", kind, text) for text in texts for kind in kinds)


def _unsigned_times(table: Table, rows: Sequence[int], choices: Choices) -> Iterator[ChoiceError]:
    """Doubt times that nothing calls so, if they only count up or their header says otherwise."""
    column = table.times.get("")
    if not column or choices.time_column or column in table.gathered or table.role(column):
        return
    if column in (models := times_of_models(table)):
        yield which_times(table, models)
    values = [table.grid.value(row, column) for row in rows]
    if any(measure(value, ".,").unit for value in values if looks_like_time(value)):
        return
    numbers = [number for number in map(_number, values) if number is not None]
    enough = _RISING if table.header(column) else _RISING_UNHEADED
    rises = len(numbers) >= enough and all(a < b for a, b in pairwise(numbers))
    if rises or mentions("cells", "not_times", table.header(column)) or {*numbers} == {0, 1}:
        words = f"nothing says that {table.label(column)} holds times"
        words += ", and its numbers only count up." if rises else "."
        way_out = 'if the times are elsewhere, head their column "Time"'
        doubt = Doubt(words, way_out, table.head_cell(column), {column: LEAVE_ALONE})
        yield ChoiceError(doubt, [table.answer(column, TIME)])


def _lost_rows(
    table: Table, rows: Sequence[int], ids: Ids, links: Collection[Cell]
) -> Iterator[ChoiceError]:
    """Doubt rows within or next to the table that have a word like an id, and a number.

    A number is accounted for if it is the sum of the sections above or below it.
    """
    grid, tasks = table.grid, set(rows)
    times = [_number(grid.value(row, min(table.times.values()))) or 0 for row in rows]
    so_far = [0, *accumulate(times)]
    breaks = [n for n in range(len(rows) + 1) if n in (0, len(rows)) or rows[n - 1] + 1 < rows[n]]
    lost = []
    for row in sorted(row for row in grid.rows.keys() - tasks if rows[0] - 2 < row < rows[-1] + 2):
        cells = grid.rows[row]
        is_read = row == table.top and any(map(table.role, cells))
        is_read |= any(grid.cell(row, column) in links for column in cells)
        if is_read or table.as_typed(row) in table.left_out:
            continue
        numbers = _numbers_after_an_id(table, row, ids)
        here = bisect_left(rows, row)
        sums = [abs(so_far[n] - so_far[here]) for n in breaks if numbers and abs(n - here) > 1]
        if not all(any(abs(n - each) <= _ROUNDING * n for each in sums) for n in numbers):
            lost.append(row)
    if lost:
        typed = sorted({table.as_typed(row) for row in lost})
        which = f"{plural('row', len(typed))} {listed([*map(str, typed)], 6)}"
        doubt = Doubt(
            f"{which} may hold a task, with an id and a time, but could not be read as one.",
            "if it is a task, write it as the others are written",
            grid.cell(lost[0], min(grid.rows[lost[0]])),
            rows=dict.fromkeys(typed, True),
        )
        yield ChoiceError(doubt, [Option(which, "leave_out", ",".join(map(str, typed)))])


def _numbers_after_an_id(table: Table, row: int, ids: Ids) -> list[float]:
    """Return a row's numbers other than 0, if it starts as the tasks' rows do."""
    cells = table.grid.rows[row]
    first = table.id if table.id in cells else min(cells)
    name, *words = as_text(cells[first]).split()
    if not (table.id and _is_like_an_id(name.rstrip(".:)"), ids)):
        is_named = (table.id or table.description) in cells and len(cells) > 1
        is_named &= not _is_a_label(table, row, "summary", "settings")
        is_named &= not table.id or shape_of(as_text(cells[first])) in map(shape_of, ids)
        values = [cells.get(column) for column in table.times.values() if is_named]
    elif any(says_total(value) for value in cells.values() if isinstance(value, str)):
        values = []
    elif len(cells) == 1:
        values = [word.strip(",;") for word in words]
    else:
        spare = cells.keys() - {first, *table.optional.values(), *table.others}
        values = [cells[column] for column in spare]
    return [number for number in map(_number, values) if number]


def _is_like_an_id(word: str, ids: Ids) -> bool:
    shape = shape_of(word)
    alike = (name for name in ids if shape_of(name) == shape and name.islower() == word.islower())
    is_alike = any(word.islower() or abs(len(name) - len(word)) < 2 for name in alike)
    return shape != "name" and is_alike and word not in ids


def _lost_words(
    table: Table, rows: Sequence[int], ids: Ids, links: Collection[Cell]
) -> Iterator[ChoiceError]:
    """Doubt a task's id that was taken for a unit, or that stands alone in a column without use."""
    grid, columns = table.grid, {column for row in rows for column in table.grid.rows[row]}
    for column in sorted(columns - {*table.chosen}):
        words = {row: _id_in(table, row, column, ids) for row in rows}
        found = [row for row, word in words.items() if word and grid.cell(row, column) not in links]
        if column in table.timed and 0 < len(found) < len(rows):
            how, guess = "was taken for the unit of a time", None
        elif found and column not in table.used | table.timed | {*table.headers}:
            if len(found) < sum(column in grid.rows[row] for row in rows) or len(found) == len(
                rows
            ):
                continue
            how, guess = "was not read", PREDECESSORS
        else:
            continue
        doubt = Doubt(
            f'"{words[found[0]]}" {how}, although it is the id of a task.',
            "if it is a predecessor, put it with the others",
            grid.cell(found[0], column),
            {column: guess},
        )
        yield ChoiceError(doubt, [table.answer(column, LEAVE_ALONE if guess else TIME)])


def _id_in(table: Table, row: int, column: int, ids: Ids) -> str | None:
    """Return the other task that a cell names: after its number if it is a time, or else alone."""
    text = table.grid.text(row, column)
    if column in table.timed:
        word = "".join(re.findall(r"\d\s+([^\W\d_]+)$", text))
        return word if word in ids else None
    name = text.strip(",;")
    return name if name in ids and name != table.grid.text(row, table.id) else None


def _other_totals(table: Table, rows: Sequence[int], report: Report) -> Iterator[ChoiceError]:
    """Doubt the tasks where a total below them is no sum of theirs."""
    grid = table.grid
    columns = (
        table.timed - {*table.gathered} - {*(table.study.factors.values() if table.study else ())}
    )
    last_first = {c: [_number(grid.value(r, c)) or 0 for r in reversed(rows)] for c in table.timed}
    below = [row for row in sorted(grid.rows) if rows[-1] < row <= rows[-1] + 3]
    for row in (row for row in below if _is_a_label(table, row, "totals") and not table.joints):
        for column in sorted(columns):
            total, times = _number(grid.value(row, column)), last_first[column]
            written = grid.text(row, column)
            if not total or any(_adds_up(total, each, written) for each in last_first.values()):
                continue
            words = f"this total is {show(total)}, but the tasks add up to {show(sum(times))}."
            if row in table.left_out:
                report.warn(grid.cell(row, column), words)
                return
            way_out = "look for a task that is missing, and correct the total"
            doubt = Doubt(words, way_out, grid.cell(row, column), rows={row: False})
            yield ChoiceError(doubt, [Option(f"row {row}", "leave_out", str(row))])
        return


def _adds_up(total: float, last_first: Sequence[float], written: str) -> bool:
    """Say whether a total is that of the last so many tasks, but for rounding or its unit."""
    decimals = len(re.sub(r"^\d*[.,]?|\D.*", "", written))
    last_digit = 0.5 * 10**-decimals
    shortest = min(filter(None, last_first), default=0)  # whose loss must still show
    margin = max(last_digit, min(_ROUNDING * total, shortest / 2))
    in_other_units = any(abs(sum(last_first) * each - total) <= margin for each in _OTHER_UNITS)
    return in_other_units or any(abs(part - total) <= margin for part in accumulate(last_first))
