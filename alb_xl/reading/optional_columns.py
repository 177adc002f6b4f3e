"""The optional columns: today's station, the value class, and those of the shop-floor rules."""

import re
from typing import Any

from alb_xl.errors import UnclearError
from alb_xl.line import MOST_STATIONS, VALUE_CLASSES
from alb_xl.quantities import is_number
from alb_xl.reading.grid import DATES, as_text, unreadable
from alb_xl.reading.report import Report
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import fold, meaning
from alb_xl.rules import COLUMNS
from alb_xl.rules.rule import stations_in

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+|,[0-9]{1,2})?")


def read_optional(
    table: Table, row: int, report: Report, unclear: dict[str, str]
) -> dict[str, Any]:
    """Arguments for Task, from the cells of this row that are filled in.

    A fault that matters only under some setting is left in `unclear`.
    """
    given: dict[str, Any] = {"amounts": _amounts(table, row, unclear)}
    for field, column in table.optional.items():
        value, cell = table.grid.value(row, column), table.grid.cell(row, column)
        text = as_text(value)
        if set(text) <= set("-–—"):
            continue
        if field == "station":
            first, last = stations_in(text) or (0, 0)
            if 1 <= first == last <= MOST_STATIONS:
                given[field] = first
            else:
                report.warn(cell, f'"{text}" is not a station number, and was passed over.')
        elif field == "value_class":
            if kind := meaning("value_classes", text):
                given[field] = kind
            elif isinstance(value, str) and fold(table.headers[column]).startswith("value"):
                report.warn(
                    cell, f'"{text}" is none of {", ".join(VALUE_CLASSES)}, and was passed over.'
                )
        else:
            try:
                given[field] = COLUMNS[field].read(_text_of(value))
            except UnclearError as problem:
                if COLUMNS[field].needs_a_setting:
                    unclear[field] = str(problem)
                else:
                    report.fault(cell, str(problem))
    return given


def _amounts(table: Table, row: int, unclear: dict[str, str]) -> dict[str, float]:
    """Any of the user's other columns may be given a limit."""
    amounts = {}
    rule_columns = {column for field, column in table.optional.items() if field in COLUMNS}
    for column, header in table.others.items():
        if column in rule_columns:
            continue
        value = table.grid.value(row, column)
        if isinstance(value, int | float) and is_number(value):
            amounts[header] = value
        elif isinstance(value, str) and _NUMBER.fullmatch(value):
            amounts[header] = float(value.replace(",", "."))
        elif set(as_text(value)) - set("-–—"):
            unclear[f"amount {header}"] = "not a number"
    return amounts


def _text_of(value: object) -> str:
    if problem := unreadable(value):
        raise UnclearError(problem)
    if isinstance(value, DATES):
        raise UnclearError('Excel has made a date of this. Retype it as text, as in "2 to 4".')
    return as_text(value)
