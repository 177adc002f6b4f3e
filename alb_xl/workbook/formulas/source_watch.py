"""The formula that tells when the user's own table, on another sheet, has changed."""

from itertools import groupby

from alb_xl.quantities import SECONDS_PER_UNIT
from alb_xl.reading.cells.times import looks_like_time, measure
from alb_xl.reading.grid import DATES, Grid, unreadable
from alb_xl.workbook.formulas.band import Band
from alb_xl.xlsx.references import Area, absolute

_MOST_CELLS, _MOST_TESTS = 20_000, 40  # a larger sheet is compared only at the next click


def watch_source(sheet: Grid, above: Band) -> tuple[Band, list[str]]:
    """Return a copy of the sheet, with a row and a column to spare, and tests for a difference.

    A clock does not come back from a cell digit for digit, so a column of those is summed.
    """
    height = 1 + max(sheet.rows, default=0)
    width = 1 + max((max(values) for values in sheet.rows.values()), default=0)
    if height * width > _MOST_CELLS:
        return above.below(["none"], 0), []
    band = above.below([str(column) for column in range(1, width + 1)], height)
    columns, tests = sheet.turned().rows, []

    def is_plain(column: int) -> bool:
        values = columns.get(column, {}).values()
        return not any(isinstance(value, (*DATES, bool)) or unreadable(value) for value in values)

    for plain, run in groupby(range(1, width + 1), is_plain):
        own = list(run)
        for column in own if plain else ():
            for row in columns.get(column, ()):
                band.set(str(column), row - 1, sheet.raw(row, column))
        if plain:
            theirs = absolute(Area(sheet.name, 1, own[0], height, own[-1]))
            copy = f"{band.at(str(own[0]))}:{band.at(str(own[-1]), height - 1)}"
            tests.append(f'SUMPRODUCT(1-EXACT({theirs}&"",{copy}&""))')
        for column in () if plain else own:
            numbers = [
                v for v in columns[column].values() if not isinstance(v, str) or unreadable(v)
            ]
            if all(isinstance(value, DATES) and looks_like_time(value) for value in numbers):
                days = sum(measure(value).amount for value in numbers) / SECONDS_PER_UNIT["days"]
                theirs = absolute(Area(sheet.name, 1, column, height, column))
                tests.append(f"IF(ABS(SUM({theirs})-{float(days):.12f})>1E-6,1,0)")
    return band, tests[:_MOST_TESTS]
