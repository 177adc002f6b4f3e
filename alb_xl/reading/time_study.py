"""The standard time of a time study: mean × rating × (1 + allowance) × frequency.

An allowance that is a share of the job's time divides by (1 − allowance) instead.
"""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from alb_xl.base.quantities import exact, listed, plain, show, total
from alb_xl.errors import UnclearError
from alb_xl.model.settings import OF_THE_JOB
from alb_xl.reading.cells.times import Times, measure, read_times
from alb_xl.reading.choices import Choices
from alb_xl.reading.grid import DATES, as_text, unreadable
from alb_xl.reading.report import Report
from alb_xl.reading.tables.study_columns import FACTORS, factors_of
from alb_xl.reading.tables.table import Study, Table
from alb_xl.reading.words import is_word, meaning, role_of, unit_in

MOST_RATING = 3  # any larger number is a percentage
_LEAST_RATING = Fraction(3, 10)
_FAR = Fraction(35, 100)  # of the other readings' median
_CLOSE = 1.3  # the longest reading over the shortest. Below this, none is far or negative


class StandardTimes(NamedTuple):
    """The standard times, and what they were made from as plain numbers, by row."""

    times: Times
    numbers: dict[int, dict[int, float]]  # by column
    stated: dict[str, float]  # by role: a factor that stands once, outside the table
    scales: dict[int, float]  # what the row's mean was multiplied by


def factor_in(role: str, value: object) -> Fraction:
    """Read a rating, an allowance or a frequency. Raises UnclearError."""
    if isinstance(value, DATES):
        raise UnclearError(
            f"Excel has made a date of this {role}. Type it as a number, as in 0.05."
        )
    text = re.sub(r"\s*(?:/|:|\bin\b|\bper\b)\s*", "/", as_text(value)).removesuffix("x")
    try:
        number, unit, _ = measure(text.removesuffix("%").strip(), ".,")
    except UnclearError:
        number, unit = Fraction(-1), None
    if role == "allowance" and 1 <= number < 2 and "%" not in text:
        raise UnclearError(f'"{text}" may be a factor or a percentage. Write it as in 12%.')
    most = {"rating": MOST_RATING, "allowance": 1}.get(role, 10**6)
    number /= 100 if "%" in text or number > most else 1
    least = _LEAST_RATING if role == "rating" else 0
    if unit or not least <= number <= most:
        example = {"rating": "110%, 110 or 1.1", "allowance": "12% or 0.12"}.get(role, "4 or 1/20")
        raise UnclearError(f'"{as_text(value)}" is no usable {role}. Write it as in {example}.')
    return number


def standard_times(
    table: Table, study: Study, rows: Sequence[int], choices: Choices, report: Report
) -> StandardTimes:
    """Work out each row's time. A row with no reading is left out."""
    columns, unit = _observed(table, study, rows, choices, report)
    numbers = {column: each.by_row for column, each in columns.items()}
    factors = {role: _factors(table, role, c, rows, report) for role, c in study.factors.items()}
    numbers |= {study.factors[r]: {row: plain(n) for row, n in factors[r].items()} for r in factors}
    stated = {} if table.ours else _stated_outside(table, rows, set(factors))
    usual = {
        "rating": Fraction(1),
        "allowance": exact(choices.allowance or 0),
        "frequency": Fraction(1),
    }
    usual |= stated
    times, scales = {}, {}
    for row in rows:
        readings = {c: numbers[c][row] for c in study.readings if row in numbers[c]}
        observed = {column: exact(number) for column, number in readings.items()}
        if readings and max(readings.values()) >= _CLOSE * min(readings.values()):
            _doubt_readings(table, row, observed, report)
        given = numbers[study.mean].get(row) if study.mean else None
        if given is None and not observed:
            continue
        mean = total([*observed.values()]) / len(observed) if given is None else exact(given)
        rating, allowance, frequency = (factors.get(r, {}).get(row, usual[r]) for r in FACTORS)
        scale = rating * frequency * (1 + allowance)
        if choices.allowance_of == OF_THE_JOB and allowance < 1:
            scale = rating * frequency / (1 - allowance)
        elif choices.allowance_of == OF_THE_JOB:
            cell = table.grid.cell(row, study.factors.get("allowance", table.times[""]))
            report.fault(cell, "an allowance of the job's time is below 100%. Correct it.")
        times[row], scales[row] = plain(mean * scale), float(scale)
    report.time_study = _describe(table, study, stated, choices)
    if "allowance" not in factors | stated and choices.allowance is None:
        report.notes.append('The study has no allowance. To add one, set "Allowance".')
    elif choices.allowance is not None and "allowance" in stated:
        report.warn(None, "the study states its own allowance, so the one given was not used.")
    return StandardTimes(
        Times(times, unit, set()), numbers, {r: plain(n) for r, n in stated.items()}, scales
    )


def in_our_table(
    table: Table, study: Study, rows: Sequence[int], choices: Choices, report: Report
) -> tuple[Times, StandardTimes]:
    """Work out the Time column's formulas, whose stored results may be old. A typed time wins."""
    worked, column = standard_times(table, study, rows, choices, report), table.times[""]
    for row, time in list(worked.times.by_row.items()):
        shown = table.grid.value(row, column)
        ours = time, study.written.get(table.grid.text(row, table.id), time)
        is_ours = isinstance(shown, int | float) and any(math.isclose(shown, t) for t in ours)
        if not (is_ours or shown is None or unreadable(shown)):
            del worked.times.by_row[row]
    rest = [row for row in rows if row not in worked.times.by_row]
    typed = read_times(table.grid, rest, column, choices.unit, report)
    return typed._replace(by_row=typed.by_row | worked.times.by_row), worked


def _observed(
    table: Table, study: Study, rows: Sequence[int], choices: Choices, report: Report
) -> tuple[dict[int, Times], str | None]:
    """Read the readings and any mean.

    They share a unit, which any of their own headers may name.
    """
    columns = [*filter(None, [study.mean]), *study.readings]
    units = {unit: c for c in columns if (unit := unit_in(table.headers.get(c, "")))}
    unit, found = choices.unit or next(iter(units), None) or stated_unit(table), {}
    for other in units.keys() - {unit}:
        message = f"this column is in {other}, but the time unit is {unit}. Make them agree."
        report.fault(table.grid.cell(table.top, units[other]), message)
    for column in columns:
        taken = [row for row in rows if table.grid.text(row, column).strip("-–—xX")]
        found[column] = read_times(table.grid, taken, column, unit, report)
        unit = unit or found[column].unit
    report.notes[:] = dict.fromkeys(report.notes)
    return found, unit


def _factors(
    table: Table, role: str, column: int, rows: Sequence[int], report: Report
) -> dict[int, Fraction]:
    found, header = {}, table.header(column)
    if role == "allowance" and "%" not in header and unit_in(header):
        message = "this allowance is a time. Give it as a percentage, or add a standard time."
        report.fault(table.grid.cell(table.top, column), message)
    filled = [row for row in rows if table.grid.text(row, column).strip("-–—")]
    for row in filled:
        value = table.grid.value(row, column)
        is_percent = "%" in header and isinstance(value, int | float) and 1 <= value < 2
        try:
            found[row] = factor_in(
                role, f"{value}%" if is_percent and role == "allowance" else value
            )
        except UnclearError as problem:
            report.fault(table.grid.cell(row, column), str(problem))
    if role != "frequency" and not table.ours and (blank := sorted({*rows} - {*filled})):
        message = f"{len(blank)} of the tasks have no {role} here, so theirs was not used."
        report.warn(table.grid.cell(blank[0], column), message)
    return found


def _stated_outside(table: Table, rows: Sequence[int], known: set[str]) -> dict[str, Fraction]:
    """Find a label such as "Allowance" with its figure, above or below the tasks."""
    found, tasks = {}, {table.top, *rows}
    for row in table.grid.rows.keys() - tasks:
        cells = [value for _, value in sorted(table.grid.rows[row].items())]
        for label, beside in zip(cells, [*cells[1:], None], strict=True):
            words, figure = (re.split(r"[:=]|\s(?=\d)", as_text(label), maxsplit=1) + [""])[:2]  # noqa: RUF005
            if (role := role_of(words)) in {"rating", "allowance"} - known:
                try:
                    found[str(role)] = factor_in(str(role), figure.strip() or beside)
                except UnclearError:
                    continue
    return found


def _doubt_readings(table: Table, row: int, readings: dict[int, Fraction], report: Report) -> None:
    ranked = sorted(readings, key=readings.__getitem__)
    if negative := [column for column in readings if readings[column] < 0]:
        for column in negative:
            report.fault(table.grid.cell(row, column), "this reading is negative. Correct it.")
        return
    for column in dict.fromkeys(ranked[:1] + ranked[-1:]) if len(ranked) > 2 else ():
        value, others = readings[column], [readings[c] for c in ranked if c != column]
        usual = median(others)
        if abs(value - usual) > max(_FAR * usual, 2 * (others[-1] - others[0])):
            message = f"the reading {show(value)} is far from the others, near {show(usual)}."
            report.warn(
                table.grid.cell(row, column), f"{message} It was kept: clear it if it is wrong."
            )


def _describe(table: Table, study: Study, stated: dict[str, Fraction], choices: Choices) -> str:
    words = {role: table.label(column) for role, column in study.factors.items()}
    if choices.allowance is not None:
        words.setdefault("allowance", f"{show(100 * choices.allowance)}%")
    words |= {role: f"{show(100 * number)}%" for role, number in stated.items()}
    steps = {role: f"× {factor}" for role, factor in words.items()}
    if "allowance" in words:
        form = "÷ (1 − {})" if choices.allowance_of == OF_THE_JOB else "× (1 + {})"
        steps["allowance"] = form.format(words["allowance"])
    ends = " to ".join(table.label(c) for c in (*study.readings[:1], *study.readings[-1:]))
    mean = table.label(study.mean) if study.mean else f"the mean of {ends}"
    mean = f"the averages in {mean}" if study.mean and study.readings else mean
    return " ".join([mean, *(steps[role] for role in FACTORS if role in steps)])


def tell_of_unused_factors(table: Table, choices: Choices, report: Report) -> None:
    """Warn that factors beside a finished time were not used, since it may include them already."""
    unused = [table.label(column) for column in factors_of(table).values()]
    if choices.allowance:
        unused.append("the allowance that was given")
    if unused:
        times = table.label(next(iter(table.times.values())))
        were = "were" if len(unused) > 1 else "was"
        report.warn(
            None,
            f"{listed(unused)} {were} not used, since {times} may include that already. If it "
            'does not, head it "Observed time".',
        )


def stated_unit(table: Table) -> str | None:
    """Return the unit beside a label such as "Unit" above the table."""
    for row in (row for row in table.grid.rows if row < table.top):
        texts = [as_text(value) for _, value in sorted(table.grid.rows[row].items())]
        texts = [part for text in texts for part in text.split(":") if part.strip()]
        for label, text in pairwise(texts):
            if is_word("unit_labels", label) and (unit := meaning("units", text)):
                return unit
    return None
