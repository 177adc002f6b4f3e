"""The settings: their labels, their defaults, and how a typed value is read."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from alb_xl.errors import Cell, Fault, InputError, UnclearError
from alb_xl.line import MOST_STATIONS
from alb_xl.quantities import SECONDS_PER_UNIT, exact, is_count, plain
from alb_xl.question import ENGINES, LAYOUTS, METHODS, MOST_OPERATORS
from alb_xl.reading.cells.times import measure
from alb_xl.reading.grid import as_text
from alb_xl.reading.time_study import factor_in
from alb_xl.reading.words import fold, meaning

QUESTIONS = (
    "Type I: fewest stations",
    "Type II: shortest cycle time",
    "Type III: least idle time",
)

LAYOUT_NAMES = dict(zip(LAYOUTS, ("straight", "U-shaped", "two-sided"), strict=True))

Values = dict[str, Any]

_LEAST_PERCENT = 10  # 1.2 is more likely 120% than 1.2%


def _amount(value: object, unit: str, zero: bool = True) -> float:
    amount, own_unit, _ = measure(value)
    if amount < 0 or not (amount or zero):
        raise UnclearError(f"enter a number {'of 0 or more' if zero else 'above 0'}.")
    return plain(amount * SECONDS_PER_UNIT[own_unit or unit] / SECONDS_PER_UNIT[unit])


def _positive(unit: str | None) -> Callable[[object, str], float]:
    return lambda value, line_unit: _amount(value, unit or line_unit, zero=False)


def _hours(value: object, _: str) -> float:
    """In a task's time "7:30" is minutes and seconds. Here it is hours and minutes."""
    if isinstance(value, str) and re.fullmatch(r"\d+:\d\d", value):
        value += ":00"
    return _amount(value, "h", zero=False)


def _count(least: int, most: int) -> Callable[[object, str], int]:
    def parse(value: object, _: str) -> int:
        number = float(value) if isinstance(value, str) and re.fullmatch("[0-9]+", value) else value
        if not isinstance(number, int | float) or not is_count(number, least) or number > most:
            raise UnclearError(f"enter a whole number from {least} to {most:,}.")
        return int(number)

    return parse


def _one_of(*choices: str) -> Callable[[object, str], str]:
    def parse(value: object, _: str) -> str:
        if chosen := [choice for choice in choices if fold(choice) == fold(as_text(value))]:
            return chosen[0]
        raise UnclearError(f"choose one of: {', '.join(choices)}.")

    return parse


def _question(value: object, _: str) -> int:
    numeral = re.match(r"(?:type )?(iii|ii|i|[123])\b", fold(as_text(value)))
    if not numeral:
        raise UnclearError("choose a question from the list.")
    return int(numeral[1]) if numeral[1].isdigit() else len(numeral[1])


def _layout(value: object, unit: str) -> str:
    for layout, name in LAYOUT_NAMES.items():
        if fold(as_text(value)) in (fold(layout), fold(name)):
            return layout
    raise UnclearError(f"choose one of: {', '.join(LAYOUT_NAMES.values())}.")


def _unit(value: object, _: str) -> str:
    if unit := meaning("units", as_text(value)):
        return unit
    raise UnclearError(f"choose one of: {', '.join(SECONDS_PER_UNIT)}.")


def _yes_or_no(value: object, unit: str) -> bool:
    return value if isinstance(value, bool) else _one_of("yes", "no")(value, unit) == "yes"


def _share(value: object, _: str) -> float:
    """0.85, 85 and "85%" are all the same."""
    text = as_text(value).replace(",", ".")
    if not re.fullmatch(r"[0-9]*\.?[0-9]+ ?%?", text) or not 0 < float(text.rstrip("%")) <= 100:
        raise UnclearError("enter a share above 0 and up to 100%, such as 85% or 0.85.")
    number = exact(float(text.rstrip("%")))
    return plain(number / 100 if "%" in text or number >= _LEAST_PERCENT else _at_most_one(number))


def _at_most_one(share: Fraction) -> Fraction:
    if share > 1:
        raise UnclearError("enter at most 100%.")
    return share


def _limits(value: object, _: str) -> dict[str, float]:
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


class Setting(NamedTuple):
    """A balance is out of date once a `watched` setting changes."""

    label: str
    hint: str
    parse: Callable[[object, str], object]
    default: object = None
    choices: tuple[str, ...] = ()
    watched: bool = True
    since: int = 1  # the first format version that has it


_TIME, _STATIONS, _YES_NO = _positive(None), _count(1, MOST_STATIONS), ("no", "yes")

SETTINGS = {
    "question": Setting("Question", "", _question, 1, QUESTIONS),
    "cycle_time": Setting("Cycle time", "Type I. Or leave it empty, and give the next two.", _TIME),
    "demand": Setting("Demand", "Units to build in the available time", _TIME),
    "hours": Setting(
        "Available time (hours)",
        "Working time without breaks, such as 7.5 for a shift",
        _hours,
    ),
    "stations": Setting("Stations", "Type II", _STATIONS),
    "min_cycle": Setting(
        "Cycle time: lowest and highest", "Type III: at least the highest", _amount
    ),
    "max_cycle": Setting("Highest cycle time", "", _TIME),
    "min_stations": Setting(
        "Stations: fewest and most",
        "cycle, or the fewest stations",
        _STATIONS,
    ),
    "max_stations": Setting("Most stations", "", _STATIONS),
    "unit": Setting(
        "Time unit", "Of the task times and the cycle time", _unit, "s", tuple(SECONDS_PER_UNIT)
    ),
    "time_limit": Setting(
        "Time limit (seconds)",
        "Solve stops sooner once it has a proof",
        _positive("s"),
        10,
        watched=False,
    ),
    "max_operators": Setting(
        "Most operators per station",
        "A station of k operators has k cycles. Operators are then what is counted",
        _count(1, MOST_OPERATORS),
        1,
    ),
    "level": Setting(
        "Level the loads",
        "Also minimise the spread of the loads, and prove it",
        _yes_or_no,
        False,
        _YES_NO,
    ),
    "fewest_moves": Setting(
        "Move the fewest tasks",
        "The best answer that is nearest to today's stations",
        _yes_or_no,
        False,
        _YES_NO,
    ),
    "max_moves": Setting(
        "Most moves",
        "The best answer within this many moves from today's stations",
        _count(0, MOST_STATIONS),
    ),
    "renumber": Setting(
        "Open and close stations anywhere",
        "With no, stations keep their numbers, and only the end of the line changes",
        _yes_or_no,
        False,
        _YES_NO,
        since=3,
    ),
    "operator_cost": Setting(
        "Cost per operator-hour",
        "Costs appear on Options, and need the available time on Line",
        _amount,
        watched=False,
    ),
    "station_cost": Setting(
        "Fixed cost per station", "For the available time", _amount, watched=False
    ),
    "budget": Setting("Budget", "For the available time", _amount, watched=False),
    "method": Setting(
        "Type III method",
        "Method b may stop short of the optimum",
        _one_of(*METHODS),
        METHODS[0],
        METHODS,
        watched=False,
    ),
    "engine": Setting(
        "Engine",
        "auto uses the fast search wherever it can",
        _one_of(*ENGINES),
        ENGINES[0],
        ENGINES,
        watched=False,
    ),
    "solver": Setting(
        "Solver",
        "Any solver that is installed for PuLP",
        lambda value, _: as_text(value),
        "HiGHS",
        watched=False,
    ),
    "in_order": Setting(
        "Follow the row order",
        "Each task comes after the one in the row above it",
        _yes_or_no,
        None,
        _YES_NO,
        since=2,
    ),
    "own_columns": Setting(
        "Columns to leave alone",
        "Headers of your own that alb-xl must not read, with semicolons between them",
        lambda value, _: as_text(value),
        since=2,
    ),
    "follow": Setting(
        "Follow my own table",
        "Take over its changes, if the tasks were copied from one",
        _yes_or_no,
        True,
        _YES_NO,
        watched=False,
        since=3,
    ),
    "allowance": Setting(
        "Allowance",
        "For a time study that has none of its own, such as 12%",
        lambda value, _: plain(factor_in("allowance", value)),
        since=3,
    ),
    "utilization": Setting(
        "Target utilisation",
        "No load exceeds this share of the cycle time, such as 85%",
        _share,
        since=2,
    ),
    "max_machines": Setting(
        "Most machines per station",
        "Different kinds, from the Machine column",
        _count(1, 1000),
        since=2,
    ),
    "fewest_machines": Setting(
        "Use the fewest machines", "Among the best balances", _yes_or_no, False, _YES_NO, since=2
    ),
    "keep_subassemblies": Setting(
        "Keep sub-assemblies together",
        "Among the best balances, from the Sub-assembly column",
        _yes_or_no,
        False,
        _YES_NO,
        since=2,
    ),
    "limits": Setting(
        "Limits per station",
        "On the sum of any column of numbers, as in: Strain = 12; Weight = 20",
        _limits,
        since=2,
    ),
    "layout": Setting(
        "Layout",
        "A two-sided line reads the Side column",
        _layout,
        LAYOUTS[0],
        tuple(LAYOUT_NAMES.values()),
        since=2,
    ),
    "compare_u": Setting(
        "Show what a U would save",
        "On Options, beside a straight line's figures",
        _yes_or_no,
        False,
        _YES_NO,
        watched=False,
        since=2,
    ),
    "page_per_station": Setting(
        "One page per station",
        "For the station sheets, to hang at each station",
        _yes_or_no,
        False,
        _YES_NO,
        watched=False,
        since=2,
    ),
    "model_cap": Setting(
        "Most load of one model", "The most that any one model may ask of an operator", _TIME
    ),
}
DEFAULTS: Values = {key: setting.default for key, setting in SETTINGS.items()}


def parse(cells: Mapping[str, tuple[object, Cell | None]], unit: str = "s") -> Values:
    """Values for the settings that are filled in."""
    values: Values = {}
    faults = []
    for key in sorted(cells, key=lambda key: key != "unit"):
        value, cell = cells[key]
        try:
            if value is not None:
                values[key] = SETTINGS[key].parse(value, values.get("unit", unit))
        except UnclearError as problem:
            reason = str(problem).replace("is not a time", "is not a number")
            faults.append(Fault(f"{SETTINGS[key].label}: {reason}", cell))
    if faults:
        raise InputError(*faults)
    return values


def as_cell(key: str, value: object) -> object:
    if key == "question" and isinstance(value, int):
        return QUESTIONS[value - 1]
    if key == "layout":
        return LAYOUT_NAMES[str(value)]
    if isinstance(value, dict):
        return "; ".join(f"{name} = {as_text(most)}" for name, most in value.items())
    return _YES_NO[value] if isinstance(value, bool) else value


def demand_of(value: object, cell: Cell | None = None) -> float:
    """A model's demand, which may be 0."""
    try:
        return _amount(value, "s")
    except UnclearError:
        raise InputError(
            Fault("the demand must be a number, 0 or more. Correct it.", cell)
        ) from None
