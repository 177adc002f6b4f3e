"""The optional columns: today's station, the shop-floor rules, and the value class."""

import re
from typing import Any

from alb_xl.line import MOST_STATIONS, VALUE_CLASSES
from alb_xl.reading.grid import DATES, as_text, unreadable
from alb_xl.reading.report import Report
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import fold, meaning

_STATION = r"[^\W\d_]*[ -]?(\d{1,9})(?:\.0+)?"
_STATIONS = re.compile(rf"{_STATION}(?:\s*(?:[-–—~]|\.\.+|[^\W\d_]{{1,6}}\s)\s*{_STATION})?")


def read_rules(table: Table, row: int, report: Report) -> dict[str, Any]:
    """Arguments for Task, from the cells of this row that are filled in."""
    given: dict[str, Any] = {}
    for role, column in table.rules.items():
        value, cell = table.grid.value(row, column), table.grid.cell(row, column)
        text = as_text(value)
        if not fold(text) and set(text) <= set("-–—"):
            continue
        stations = _STATIONS.fullmatch(text)
        if role == "station":
            if stations and not stations[2] and 1 <= int(stations[1]) <= MOST_STATIONS:
                given[role] = int(stations[1])
            else:
                report.warn(cell, f'"{text}" is not a station number, and was passed over.')
        elif role == "value_class":
            if kind := meaning("value_classes", text):
                given[role] = kind
            elif isinstance(value, str) and fold(table.headers[column]).startswith("value"):
                report.warn(
                    cell, f'"{text}" is none of {", ".join(VALUE_CLASSES)}, and was passed over.'
                )
        elif problem := unreadable(value):
            report.fault(cell, problem)
        elif isinstance(value, DATES):
            report.fault(
                cell, 'Excel has made a date of this. Write a range of stations as "2 to 4".'
            )
        elif role == "zone":
            given[role] = text.casefold()
        elif role != "fixed_station":
            given[role] = [
                label.strip().casefold() for label in re.split("[,;]", text) if label.strip()
            ]
        elif stations:
            given[role] = (int(stations[1]), int(stations[2] or stations[1]))
        else:
            report.fault(
                cell, f'"{text}" is not a station or a range of them. Write "3" or "2 to 4".'
            )
    return given
