"""A column of times, however they were typed."""

import datetime as dt
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from alb_xl.base.quantities import SECONDS_PER_UNIT, exact, is_number, plain
from alb_xl.errors import UnclearError
from alb_xl.reading.grid import Grid, as_text, unreadable
from alb_xl.reading.report import Report
from alb_xl.reading.words import meaning

_NUMBER = r"[-+]?(?:\d[\d.,]*|[.,]\d+)(?:[eE][-+]?\d{1,2})?"
_PART = re.compile(rf"({_NUMBER})\s*([^\W\d_]+\.?|''|['\"′″])?\s*")
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):(\d\d?(?:[.,]\d+)?)")
_RATIO = re.compile(r"(?:(\d+) )?(\d+)/([1-9]\d*)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_SIGNS = {"'": "min", "′": "min", '"': "s", "″": "s", "''": "s"}
# Excel's day 0. Readers differ by a day or two in where they put it.
_DAY_ZERO = (dt.date(1899, 12, 30), dt.date(1899, 12, 31), dt.date(1900, 1, 1), dt.date(1904, 1, 1))


class Measure(NamedTuple):
    """A time as one cell gives it."""

    amount: Fraction
    unit: str | None = None
    clock: bool = False

    def amount_in(self, unit: str) -> Fraction:
        """Return the time in this unit. A bare number is taken to be in it."""
        if not self.unit:
            return self.amount
        return self.amount * SECONDS_PER_UNIT[self.unit] / SECONDS_PER_UNIT[unit]


def parse_number(text: str, decimal_marks: str) -> Fraction:
    """Read a number.

    `decimal_marks` are those that the rest of the column, or its file, is known to use.
    """
    marks = [char for char in text if char in ".,"]
    if len(set(marks)) == 2:
        whole, _, decimals = text.rpartition(marks[-1])
        if not _GROUPED.fullmatch(whole):
            raise UnclearError(f'"{text}" is not a number. Correct it.')
        text = f"{whole.replace(marks[0], '')}.{decimals}"
    elif _GROUPED.fullmatch(text) and len(marks) > 1:
        text = text.replace(marks[0], "")
    elif _GROUPED.fullmatch(text) and marks[0] not in decimal_marks:
        raise UnclearError(
            f'"{text}" may have a decimal mark or a thousands separator. Write it as '
            f"{text.replace(marks[0], '')} or as {text}0."
        )
    try:
        number = Fraction(text.replace(",", "."))
    except ValueError:
        raise UnclearError(f'"{text}" is not a number. Correct it.') from None
    return number if number.denominator == 1 else exact(float(number))


def measure(value: Any, decimal_marks: str = ".") -> Measure:
    """Read a cell as a time, or raise UnclearError."""
    if type(value) is str and value.isascii() and value.isdigit():  # as most of a text file is
        return _measure_text(value, decimal_marks)
    if isinstance(value, dt.datetime) and value.date() in _DAY_ZERO:
        value = value.time()
    if isinstance(value, dt.time):
        value = dt.datetime.combine(dt.date.min, value, None) - dt.datetime.min
    if isinstance(value, dt.timedelta):
        return Measure(Fraction(round(value.total_seconds() * 1000), 1000), "s", clock=True)
    if isinstance(value, dt.date):
        raise UnclearError(
            "Excel has made a date of this time. Format the cell as a number, and retype it."
        )
    if is_number(value):
        return Measure(exact(value))
    if problem := unreadable(value):
        raise UnclearError(problem)
    return _measure_text(as_text(value), decimal_marks)


@lru_cache(maxsize=2**14)  # a cell is looked at several times before it is read
def _measure_text(written: str, decimal_marks: str) -> Measure:
    text = unicodedata.normalize("NFKC", written.replace("″", '"'))[:100].replace("−", "-")
    text = re.sub(r"(?<=\d)[ '’](?=\d{3}\b)", "", text.lstrip("'"))
    if text.isascii() and text.isdigit():
        return Measure(Fraction(int(text)))
    if clock := _CLOCK.fullmatch(text):
        hours, minutes, seconds = (Fraction(part.replace(",", ".")) for part in clock.groups("0"))
        return Measure(3600 * hours + 60 * minutes + seconds, "s")
    if ratio := _RATIO.fullmatch(text):
        return Measure(int(ratio[1] or 0) + Fraction(int(ratio[2]), int(ratio[3])))
    parts = _PART.findall(text)
    units = [_SIGNS.get(word) or meaning("units", word) for _, word in parts]
    named = all(
        unit or (not word and len(parts) == 1) for unit, (_, word) in zip(units, parts, strict=True)
    )
    if not parts or _PART.sub("", text) or not named:
        raise UnclearError(f'"{written}" is not a time. Enter a number, such as 32 or 0.5.')
    amounts = [parse_number(number, decimal_marks) for number, _ in parts]
    if len(parts) == 1:
        return Measure(amounts[0], units[0])
    lengths = (
        amount * SECONDS_PER_UNIT[str(unit)] for amount, unit in zip(amounts, units, strict=True)
    )
    return Measure(sum(lengths, Fraction()), "s")


def looks_like_time(value: object) -> bool:
    """Say whether a cell could be read as a time."""
    if value is None:
        return False
    if type(value) is int or type(value) is float:
        return abs(value) <= sys.float_info.max
    try:
        measure(value, ".,")
    except UnclearError:
        return False
    return True


def _decimal_marks(grid: Grid, values: Iterable[object]) -> str:
    """Return the decimal marks that the column plainly uses, or the one its file implies."""
    numbers = [n for value in values if isinstance(value, str) for n in re.findall(_NUMBER, value)]
    plain_uses = (re.sub(r"[^.,]", "", n)[-1:] for n in numbers if not _GROUPED.fullmatch(n))
    return "".join(set(plain_uses)) or ("" if grid.delimiter == ";" else ".")


class Times(NamedTuple):
    """A column's times, by row.

    `unit` is None if nothing names one. `clock` holds the rows whose cell is a part of a day.
    """

    by_row: dict[int, float]
    unit: str | None
    clock: set[int]


def read_times(
    grid: Grid, rows: list[int], column: int, stated: str | None, report: Report
) -> Times:
    """Read a column of times, in the stated unit or the one that its cells name.

    Blank cells are left out.
    """
    values = {row: value for row in rows if (value := grid.value(row, column)) is not None}
    marks = _decimal_marks(grid, values.values())
    measures = {}
    for row, value in values.items():
        try:
            measures[row] = measure(value, marks)
        except UnclearError as problem:
            report.fault(grid.cell(row, column), str(problem))
            measures[row] = Measure(Fraction())
    named = Counter(each.unit for each in measures.values() if each.unit)
    bare = [row for row, each in measures.items() if each.amount and not each.unit]
    unit = stated or (next(iter(named)) if len(named) == 1 else "s")
    clock = {row for row, each in measures.items() if each.clock}
    if (
        bare
        and not stated
        and (len(named) > 1 or clock or (unit != "s" and len(bare) > named[unit]))
    ):
        report.fault(
            grid.cell(bare[0], column),
            "this time has no unit, while others in the column have theirs. Give every time a "
            'unit, or put the unit in the header, as in "Time (s)".',
        )
    if clock:
        report.notes.append(
            f"Clock cells were read as hours:minutes:seconds, and are given in {unit}."
        )
    by_row = {row: plain(each.amount_in(unit)) for row, each in measures.items()}
    return Times(by_row, unit if stated or named else None, clock)
