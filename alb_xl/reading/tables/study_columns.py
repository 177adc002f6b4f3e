"""Finding the columns of a time study: its readings, their mean, and the factors on that."""

import re
from statistics import fmean, median
from typing import Any

from alb_xl.base.quantities import is_number
from alb_xl.reading.cells.times import looks_like_time, measure
from alb_xl.reading.tables.table import SAMPLE_ROWS, Table
from alb_xl.reading.words import fold, mentions, role_of

FACTORS = ("rating", "allowance", "frequency")
_SHORT_FOR_A_READING = ("", "c", "r", "t", "o", "x", "n")


def factors_of(table: Table) -> dict[str, int]:
    """Return the columns of a study's rating, frequency and allowance, by role."""
    found = {role: [c for c in table.columns(role) if table.values(c)] for role in FACTORS}
    return {role: columns[0] for role, columns in found.items() if columns}


def kind_of(header: str) -> str:
    """Say which of a time study's times this is, or "" for a plain one."""
    for kind in ("standard", "normal", "observed"):
        if mentions("cells", kind, header):
            return kind
    return "observed" if mentions("anywhere", "average", header) else ""


def readings_of(table: Table) -> list[int]:
    """Return the columns that hold one stopwatch reading each: numbered, or under one header."""
    if chosen := table.chosen_as("reading"):
        return chosen
    for column, header in table.headers.items():
        run, stem = _run_from(table, column), fold(re.sub(r"\d+|[(\[].*?[)\]]", "", header))
        run = [each for each in run if each not in table.chosen]
        is_named = mentions("cells", "readings", stem)
        could_be = stem.rpartition(" ")[2] in _SHORT_FOR_A_READING or role_of(stem) == "time"
        if len(run) >= (2 if is_named else 3) and (is_named or could_be):
            return run if _agree(table, run, 1 if is_named else 0.6) else []
    return []


def _run_from(table: Table, first: int) -> list[int]:
    def number(column: int) -> list[int]:
        return [int(each) for each in re.findall(r"\d{1,4}", table.headers.get(column, ""))[-1:]]

    run = [first]
    if number(first) == [1]:
        while number(run[-1] + 1) == [len(run) + 1]:
            run.append(run[-1] + 1)
        while number(run[-1] - 1) == [len(run) + 1]:  # from right to left
            run.append(run[-1] - 1)
    elif mentions("cells", "readings", table.headers[first]):
        while run[-1] + 1 not in table.headers and table.values(run[-1] + 1):
            run.append(run[-1] + 1)
    return run


def _agree(table: Table, columns: list[int], spread: float) -> bool:
    """Say whether columns hold readings of the same tasks.

    Models, a matrix or a running watch differ too much.
    """
    cells = ([table.grid.value(row, c) for c in columns] for row in table.rows[:SAMPLE_ROWS])
    rows = [
        [float(measure(v, ".,").amount) for v in row_cells if looks_like_time(v)]
        for row_cells in cells
    ]
    several = [numbers for numbers in rows if len(numbers) > 1 and max(numbers) > 0]
    if 2 * len(several) <= sum(map(bool, rows)) or all(max(numbers) == 1 for numbers in several):
        return False
    in_turn = [numbers[n] for n in range(2) for numbers in several]
    runs_on = len(several) > 2 and in_turn == sorted(set(in_turn))
    return not runs_on and median((max(o) - min(o)) / abs(fmean(o) or 1) for o in several) <= spread


def mean_column(table: Table, readings: list[int]) -> int:
    """Add a column with a time from each row, by which rows of tasks are told from the others."""
    cells = {}
    for row in table.rows:
        filled = [column for column in readings if table.grid.value(row, column) is not None]
        if filled := [c for c in filled if looks_like_time(table.grid.value(row, c))] or filled:
            values: list[Any] = [table.grid.value(row, column) for column in filled]
            cells[row] = fmean(values) if all(map(is_number, values)) else values[0], filled[0]
    return table.gather(readings, cells)
