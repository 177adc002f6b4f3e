"""The optional columns: options, the move cost, the value class, and the shop-floor rules."""

import re
from collections.abc import Sequence
from typing import Any

from alb_xl.base.quantities import exact, is_number, plain
from alb_xl.errors import UnclearError
from alb_xl.model.rules import COLUMNS
from alb_xl.model.task import VALUE_CLASSES
from alb_xl.reading.grid import DATES, as_text, unreadable
from alb_xl.reading.report import Report
from alb_xl.reading.stations import with_numbers
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import fold, is_word, meaning

_READ_ELSEWHERE = ("station", "today", "deviation", "variance", "take_rate", "machine_time")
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
        if set(text) <= set("-–—") or field in _READ_ELSEWHERE:
            continue
        if field == "option":
            if problem := unreadable(value):
                report.fault(cell, problem)
            elif not (is_word("none", text) or is_word("no_option", text)):
                given[field] = text
        elif field == "location":
            given[field] = "" if unreadable(value) else text
        elif field == "move_cost":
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


def read_take_rates(table: Table, rows: Sequence[int], report: Report) -> dict[int, float]:
    """Read 35%, 35 and 0.35 alike. One plain number above 1 makes percentages of all."""
    column, grid = table.optional.get("take_rate"), table.grid
    texts = {row: grid.text(row, column) for row in rows if grid.text(row, column).strip("-–—")}
    numbers = {row: number_in(text.rstrip("% ")) for row, text in texts.items()}
    bare = [number for row, number in numbers.items() if number and "%" not in texts[row]]
    are_percent, rates = max(bare, default=0) > 1, {}
    for row, number in numbers.items():
        is_percent, cell = are_percent or "%" in texts[row], grid.cell(row, column or 0)
        if number is None or not 0 <= number <= (100 if is_percent else 1):
            report.fault(cell, f'"{texts[row]}" is no take rate. Write it as in 35%.')
        elif are_percent and 0 < number <= 1 and "%" not in texts[row]:
            message = f"{texts[row]} may be a share or a percentage, as others here are above 1."
            report.fault(cell, f"{message} Write all the take rates as in 35%.")
        else:
            rates[row] = plain(exact(number) / (100 if is_percent else 1))
    return rates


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
