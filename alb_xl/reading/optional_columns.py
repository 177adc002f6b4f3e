"""The optional columns: the move cost, the value class, and those of the shop-floor rules."""

import re
from collections.abc import Sequence
from typing import Any

from alb_xl.base.quantities import is_number
from alb_xl.errors import UnclearError
from alb_xl.model.line import VALUE_CLASSES
from alb_xl.model.rules import COLUMNS
from alb_xl.reading.grid import DATES, as_text, unreadable
from alb_xl.reading.report import Report
from alb_xl.reading.stations import with_numbers
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import fold, meaning

_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+|,[0-9]{1,2})?")


def read_optional(
    table: Table, row: int, report: Report, unclear: dict[str, str], station_names: Sequence[str]
) -> dict[str, Any]:
    """Return arguments for Task, from the cells of this row that are filled in.

    A fault that matters only under some setting is left in `unclear`.
    """
    given: dict[str, Any] = {"amounts": _amounts(table, row, unclear)}
    for field, column in table.optional.items():
        value, cell = table.grid.value(row, column), table.grid.cell(row, column)
        text = as_text(value)
        if set(text) <= set("-–—") or field in ("station", "today", "deviation", "variance"):
            continue
        if field == "move_cost":
            if (cost := number_in(value)) is None or cost < 0:
                report.fault(cell, f'"{text}" is not a move cost. Enter a number, 0 or more.')
            else:
                given[field] = cost
        elif field == "value_class":
            if kind := meaning("value_classes", text):
                given[field] = kind
            elif isinstance(value, str) and fold(table.header(column)).startswith("value"):
                report.warn(
                    cell, f'"{text}" is none of {", ".join(VALUE_CLASSES)}, and was passed over.'
                )
        else:
            try:
                rule = COLUMNS[field]
                names = station_names if rule.names_stations else ()
                given[field] = rule.read(with_numbers(_text_of(value), names))
            except UnclearError as problem:
                if COLUMNS[field].needs_a_setting:
                    unclear[field] = str(problem)
                else:
                    report.fault(cell, str(problem))
    return given


def _amounts(table: Table, row: int, unclear: dict[str, str]) -> dict[str, float]:
    """Read the numbers in the user's other columns, since any of those may be given a limit."""
    amounts = {}
    rule_columns = {column for field, column in table.optional.items() if field in COLUMNS}
    for column, header in table.others.items():
        if column in rule_columns:
            continue
        value = table.grid.value(row, column)
        if (amount := number_in(value)) is not None:
            amounts[header] = amount
        elif set(as_text(value)) - set("-–—"):
            unclear[f"amount {header}"] = "not a number"
    return amounts


def number_in(value: object) -> float | None:
    """Return the plain number that a cell holds, even as text."""
    if isinstance(value, str) and _NUMBER.fullmatch(value):
        return float(value.replace(",", "."))
    return value if isinstance(value, int | float) and is_number(value) else None


def _text_of(value: object) -> str:
    if problem := unreadable(value):
        raise UnclearError(problem)
    if isinstance(value, DATES):
        raise UnclearError('Excel has made a date of this. Retype it as text, as in "2 to 4".')
    return as_text(value)
