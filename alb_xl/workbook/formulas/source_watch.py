"""The formula that tells when cells of another sheet have changed, such as the user's own table."""

from itertools import groupby
from typing import cast

from alb_xl.base.quantities import SECONDS_PER_UNIT
from alb_xl.base.xlsx.references import Area, absolute
from alb_xl.reading.cells.times import looks_like_time, measure
from alb_xl.reading.grid import DATES, Grid, unreadable
from alb_xl.workbook.formulas.band import Band

_MOST_CELLS, _MOST_TESTS = 20_000, 40  # a larger sheet is compared only at the next click


def whole_sheet(sheet: Grid) -> Area:
    """Return the cells in use, with a row and a column to spare."""
    right = max((max(values) for values in sheet.rows.values()), default=0)
    return Area(sheet.name, 1, 1, 1 + max(sheet.rows, default=0), 1 + right)


def watch_cells(sheet: Grid, area: Area, above: Band) -> tuple[Band, list[str]]:
    """Return a copy of these cells, and tests for a difference.

    A clock does not come back from a cell digit for digit, so a column of those is summed.
    """
    rows, span = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
    if len(rows) * len(span) > _MOST_CELLS:
        return above.below(["none"], 0), []
    band, tests = above.below([*map(str, span)], len(rows)), []
    columns = {
        column: {row: value for row, value in cells.items() if row in rows}
        for column, cells in sheet.turned().rows.items()
    }

    def is_plain(column: int) -> bool:
        values = columns.get(column, {}).values()
        return not any(isinstance(value, (*DATES, bool)) or unreadable(value) for value in values)

    for plain, run in groupby(span, is_plain):
        neighbours = list(run)
        for column in neighbours if plain else ():
            for row in columns.get(column, ()):
                band.set(str(column), row - area.top, sheet.raw(row, column))
        if plain:
            theirs = absolute(area._replace(left=neighbours[0], right=neighbours[-1]))
            copy = f"{band.at(str(neighbours[0]))}:{band.at(str(neighbours[-1]), len(rows) - 1)}"
            tests.append(f'SUMPRODUCT(1-EXACT({theirs}&"",{copy}&""))')
        for column in () if plain else neighbours:
            numbers = [
                v for v in columns[column].values() if not isinstance(v, str) or unreadable(v)
            ]
            clocks = [v for v in numbers if isinstance(v, DATES) and looks_like_time(v)]
            others = [v for v in numbers if type(v) in (int, float)]
            if len(clocks) + len(others) == len(numbers):
                days = sum(measure(value).amount for value in clocks) / SECONDS_PER_UNIT["days"]
                total = float(days) + sum(cast(list[float], others))
                theirs = absolute(area._replace(left=column, right=column))
                tests.append(f"IF(ABS(SUM({theirs})-{total:.12f})>1E-6,1,0)")
    return band, tests[:_MOST_TESTS]
