"""The kernel of the assignment problem, by shortest augmenting paths. Rows count from 1."""

from typing import NamedTuple

from alb_xl.base.compiled import Grid, Row

_FAR = 2**60


class Table(NamedTuple):
    """The costs, and for the answer each column's row and the prices. Place 0 is a spare."""

    costs: Grid
    of_rows: Row
    of_columns: Row
    row_of: Row
    came_from: Row
    distances: Row
    is_reached: Row


def assign(table: Table) -> None:
    """Give each column a row at the least cost. No cost is then below the sum of its two prices."""
    count = len(table.costs)
    for row in range(1, count + 1):
        table.row_of[0], column = row, 0
        for each in range(count + 1):
            table.distances[each], table.is_reached[each] = _FAR, 0
        while table.row_of[column]:
            column = _reach_further(table, column)
        while column:
            table.row_of[column] = table.row_of[table.came_from[column]]
            column = table.came_from[column]


def _reach_further(table: Table, column: int) -> int:
    table.is_reached[column], row = 1, table.row_of[column]
    nearest, gap = 0, _FAR
    for each in range(1, len(table.row_of)):
        if not table.is_reached[each]:
            extra = table.costs[row - 1, each - 1] - table.of_rows[row] - table.of_columns[each]
            if extra < table.distances[each]:
                table.distances[each], table.came_from[each] = extra, column
            if table.distances[each] < gap:
                nearest, gap = each, table.distances[each]
    for each in range(len(table.row_of)):
        if table.is_reached[each]:
            table.of_rows[table.row_of[each]] += gap
            table.of_columns[each] -= gap
        else:
            table.distances[each] -= gap
    return nearest
