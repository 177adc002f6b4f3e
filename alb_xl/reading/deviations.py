"""How much each task's time varies: from a column of deviations or variances, or from readings."""

import math
from collections.abc import Mapping, Sequence
from statistics import fmean, stdev

from alb_xl.base.quantities import SECONDS_PER_UNIT
from alb_xl.reading.cells.times import looks_like_time, measure, read_times
from alb_xl.reading.optional_columns import number_in
from alb_xl.reading.report import Report
from alb_xl.reading.tables.table import Table
from alb_xl.reading.time_study import StandardTimes
from alb_xl.reading.words import fold, unit_in


def read_deviations(
    table: Table,
    times: Mapping[int, float],
    unit: str,
    worked: StandardTimes | None,
    report: Report,
) -> dict[int, float]:
    """Return the deviation of each row that tells one. In a study it is scaled as the time is."""
    found, scales = _of_readings(table, times, worked), worked.scales if worked else {}
    for role in ("variance", "deviation"):
        if not (column := table.optional.get(role)):
            continue
        header = table.header(column)
        rows = [row for row in times if table.grid.text(row, column).strip("-–—")]
        in_percent = [row for row in rows if table.grid.text(row, column).endswith("%")]
        are_shares = "%" in header or {"cv", "variation"} & {*fold(header).split()}
        in_percent = rows if are_shares else in_percent
        column_unit = unit_in(header.replace("²", "")) or unit
        given = read_times(
            table.grid, sorted({*rows} - {*in_percent}), column, column_unit, report
        ).by_row
        given |= _shares(table, in_percent, column, report)
        for row, number in given.items():
            if number < 0:
                report.fault(
                    table.grid.cell(row, column),
                    f"a {role} cannot be negative. Correct it. If this column does not say how "
                    "much each time varies, give it another header.",
                )
            elif row in in_percent:
                found[row] = number * times[row]
            else:
                scale = scales.get(row, 1) * float(
                    SECONDS_PER_UNIT[column_unit] / SECONDS_PER_UNIT[unit]
                )
                found[row] = scale * (math.sqrt(number) if role == "variance" else number)
    return found


def _shares(table: Table, rows: Sequence[int], column: int, report: Report) -> dict[int, float]:
    """Read 15%, 15 and 0.15 alike. One number above 1 makes percentages of all."""
    texts = {row: table.grid.text(row, column) for row in rows}
    numbers = {row: number_in(text.rstrip("% ")) for row, text in texts.items()}
    are_percent = any(number and number > 1 for number in numbers.values())
    for row in (row for row in rows if numbers[row] is None):
        report.fault(
            table.grid.cell(row, column), f'"{texts[row]}" is no share. Write it as in 15%.'
        )
    return {
        row: number / (100 if are_percent or "%" in texts[row] else 1)
        for row, number in numbers.items()
        if number is not None
    }


def _of_readings(
    table: Table, times: Mapping[int, float], worked: StandardTimes | None
) -> dict[int, float]:
    found = {}
    for row, time in times.items() if table.study or table.readings else ():
        if worked and table.study and row in worked.times.by_row:
            known = (worked.numbers[column].get(row) for column in table.study.readings)
            if len(observed := [each for each in known if each is not None]) > 1:
                found[row] = stdev(observed) * worked.scales[row]
            continue
        cells = (table.grid.value(row, column) for column in table.readings)
        observed = [float(measure(cell, ".,").amount) for cell in cells if looks_like_time(cell)]
        if len(observed) > 1 and fmean(observed) > 0:
            found[row] = stdev(observed) * time / fmean(observed)
    return found
