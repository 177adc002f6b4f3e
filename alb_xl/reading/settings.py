"""Reading the settings: how a typed cell or flag becomes a value of its kind, and back."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import singledispatch

from alb_xl.base.quantities import SECONDS_PER_UNIT, exact, plain
from alb_xl.errors import Cell, Fault, InputError, UnclearError
from alb_xl.model.kinds import Amount, Choice, Count, Kind, LimitsByColumn, Share
from alb_xl.model.settings import SETTINGS, Changes
from alb_xl.reading.cells.times import looks_like_time, measure
from alb_xl.reading.grid import as_text, unreadable
from alb_xl.reading.words import fold, meaning

_LEAST_PERCENT = 2  # 1.2 is more likely 120% than 1.2%


@singledispatch
def _read(kind: Kind, value: object, unit: str) -> object:
    """Return the value that a cell stands for, or the cell itself for its kind to refuse."""
    return as_text(value)


@_read.register
def _count(kind: Count, value: object, unit: str) -> object:
    return int(text) if re.fullmatch("[0-9]{1,12}", text := as_text(value)) else value


@_read.register
def _amount(kind: Amount, value: object, unit: str) -> object:
    if kind.unit == "h" and isinstance(value, str) and re.fullmatch(r"\d+:\d\d", value):
        value += ":00"  # in a task's time "7:30" is minutes and seconds
    if not (looks_like_time(value) or unreadable(value)):
        raise UnclearError(f'"{as_text(value)}" is not a number. Enter one, such as 32 or 0.5.')
    amount, own_unit, _ = measure(value)
    unit = kind.unit or unit
    return plain(amount * SECONDS_PER_UNIT[own_unit or unit] / SECONDS_PER_UNIT[unit])


@_read.register
def _share(kind: Share, value: object, unit: str) -> object:
    """0.85, 85 and "85%" are all the same."""
    if not re.fullmatch(r"[0-9]*\.?[0-9]+ ?%?", text := as_text(value).replace(",", ".")):
        return value
    number = exact(float(text.rstrip("%")))
    least = (
        10 if kind.most == 1 and kind.least else _LEAST_PERCENT
    )  # nobody aims at a utilisation of 5%
    return plain(number / 100 if "%" in text or number >= least else number)


@_read.register
def _choice(kind: Choice, value: object, unit: str) -> object:
    text = fold(as_text(value))
    numeral = re.search(r"(?:^|\btype )(iii|ii|i)\b", text)
    spellings = text, fold(meaning("units", text) or ""), numeral and str(len(numeral[1]))
    chosen = (
        choice
        for choice, words in kind.words.items()
        if {fold(str(choice)), fold(words), fold(words.partition(" (")[0])} & {*spellings}
    )
    return next(chosen, None)


@_read.register
def _limits(kind: LimitsByColumn, value: object, unit: str) -> object:
    limits = {}
    for pair in filter(str.strip, re.split("[;\n]", as_text(value))):
        found = re.fullmatch(
            r"([^=]*[^=<\s])\s*(?:<?=|≤)\s*([0-9]+(?:\.[0-9]+|,[0-9]{1,2})?)", pair.strip()
        )
        if not found:
            raise UnclearError(
                f'"{pair.strip()}" is not a column and its limit. Write "Strain = 12; Weight = 20".'
            )
        limits[found[1]] = plain(exact(float(found[2].replace(",", "."))))
    return limits


def parse(cells: Mapping[str, tuple[object, Cell | None]], unit: str = "s") -> Changes:
    """Return a value for each setting that is filled in. `unit` is the line's, unless one is."""
    values: Changes = {}
    faults = []
    for key in sorted(cells, key=lambda key: key != "unit"):
        (typed, cell), kind = cells[key], SETTINGS[key].kind
        if typed is None:
            continue
        try:
            value = _read(kind, typed, values.get("unit", unit))
            if value is None or not kind.allows(value):
                raise UnclearError(f"{kind.wanted}.")
            values[key] = value
        except UnclearError as problem:
            faults.append(Fault(f"{SETTINGS[key].label}: {problem}", cell))
    if faults:
        raise InputError(*faults)
    return values


def as_cell(key: str, value: object) -> object:
    """Return a setting's value as it stands in its cell."""
    if isinstance(kind := SETTINGS[key].kind, Choice):
        return kind.words.get(value)
    if isinstance(value, dict):
        return "; ".join(f"{name} = {as_text(most)}" for name, most in value.items())
    return value


def demand_of(value: object, cell: Cell | None = None) -> float:
    """Read the demand of a model or a period, which may be 0."""
    with suppress(UnclearError):
        if (demand := measure(value).amount) >= 0:
            return plain(demand)
    raise InputError(Fault("the demand must be a number, 0 or more. Correct it.", cell))
