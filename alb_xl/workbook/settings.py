"""The settings cells, and the Question that they add up to."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from alb_xl.errors import Cell, Fault, InputError
from alb_xl.line import MOST_STATIONS
from alb_xl.planning import Costs, Period
from alb_xl.quantities import SECONDS_PER_UNIT, is_count, plain, takt
from alb_xl.question import ENGINES, METHODS, MOST_OPERATORS, Question
from alb_xl.reading.grid import as_text
from alb_xl.reading.times import UnclearError, measure
from alb_xl.reading.words import fold, meaning

QUESTIONS = (
    "Type I: fewest stations",
    "Type II: shortest cycle time",
    "Type III: least idle time",
)

Values = dict[str, Any]


def _amount(value: object, unit: str, zero: bool = True) -> float:
    amount, own_unit, _ = measure(value)
    if amount < 0 or not (amount or zero):
        raise UnclearError(f"enter a number {'of 0 or more' if zero else 'above 0'}.")
    return plain(amount * SECONDS_PER_UNIT[own_unit or unit] / SECONDS_PER_UNIT[unit])


def _positive(unit: str | None) -> Callable[[object, str], float]:
    return lambda value, line_unit: _amount(value, unit or line_unit, zero=False)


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


def _unit(value: object, _: str) -> str:
    if unit := meaning("units", as_text(value)):
        return unit
    raise UnclearError(f"choose one of: {', '.join(SECONDS_PER_UNIT)}.")


def _yes_or_no(value: object, unit: str) -> bool:
    return value if isinstance(value, bool) else _one_of("yes", "no")(value, unit) == "yes"


class Setting(NamedTuple):
    """A balance is out of date once a `watched` setting changes."""

    label: str
    hint: str
    parse: Callable[[object, str], object]
    default: object = None
    choices: tuple[str, ...] = ()
    watched: bool = True


_TIME, _STATIONS, _YES_NO = _positive(None), _count(1, MOST_STATIONS), ("no", "yes")

SETTINGS = {
    "question": Setting("Question", "", _question, 1, QUESTIONS),
    "cycle_time": Setting("Cycle time", "Type I. Or leave it empty, and give the next two.", _TIME),
    "demand": Setting("Demand", "Units to build in the available time", _TIME),
    "hours": Setting(
        "Available time (hours)",
        "Working time without breaks, such as 7.5 for a shift",
        _positive("h"),
    ),
    "stations": Setting("Stations", "Type II", _STATIONS),
    "min_cycle": Setting(
        "Cycle time: lowest and highest", "Type III. Any limit may be empty,", _amount
    ),
    "max_cycle": Setting("Highest cycle time", "", _TIME),
    "min_stations": Setting(
        "Stations: fewest and most",
        "but give the highest cycle time or the fewest stations.",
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
        "The best answer that is nearest to the Station column",
        _yes_or_no,
        False,
        _YES_NO,
    ),
    "max_moves": Setting(
        "Most moves",
        "The best answer within this many moves from the Station column",
        _count(0, MOST_STATIONS),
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
    "model_cap": Setting(
        "Most load of one model", "The most that any one model may ask of an operator", _TIME
    ),
}
_OPTIONS = [
    key for key in SETTINGS if key in Question.__annotations__.keys() - {"cycle_time", "stations"}
]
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
    return _YES_NO[value] if isinstance(value, bool) else value


def asked(given: Values) -> Values:
    """The changes that flags or arguments make to a workbook's settings, with the type they imply."""
    given = {key: value for key, value in given.items() if value is not None}
    ranges = ("min_cycle", "max_cycle", "min_stations", "max_stations")
    types = {
        1: given.keys() & {"cycle_time", "demand"},
        2: given.keys() & {"stations"},
        3: given.keys() & set(ranges),
    }
    implied = [number for number, keys in types.items() if keys]
    if len(implied) > 1:
        raise InputError(
            "Give a cycle time (Type I), stations (Type II) or ranges (Type III), not several."
        )
    if implied:
        given["question"] = implied[0]
    if "demand" in given:
        given.setdefault("cycle_time", None)
    return given


def cycle_time_of(values: Values) -> Any:
    if values["cycle_time"] is None and values["demand"] and values["hours"]:
        return takt(values["demand"], values["hours"], values["unit"])
    return values["cycle_time"]


def question_of(
    values: Values, cell_of: Callable[[str], Cell | None] = lambda key: None
) -> Question:
    number = values["question"]
    try:
        return Question(
            number,
            cycle_time_of(values) if number == 1 else None,
            values["stations"] if number == 2 else None,
            (values["min_cycle"], values["max_cycle"]) if number == 3 else (None, None),
            (values["min_stations"], values["max_stations"]) if number == 3 else (None, None),
            **{key: values[key] for key in _OPTIONS},
        )
    except InputError as error:
        raise InputError(
            *(Fault(f.message, cell_of(_blamed(f, number))) for f in error.faults)
        ) from None


def _blamed(fault: Fault, question: int) -> str:
    for words, key in (("engine", "engine"), ("station range", "min_stations")):
        if words in fault.message:
            return key
    return ("cycle_time", "stations", "max_cycle")[question - 1]


def rules_of(values: Values) -> Question:
    """What a standing balance must obey, whether or not the question is complete."""
    return Question(
        2, stations=1, max_operators=values["max_operators"], model_cap=values["model_cap"]
    )


def plan_question(
    values: Values, cell_of: Callable[[str], Cell | None] = lambda key: None
) -> Question:
    """Type I, with a cycle time that each period's takt replaces."""
    return question_of(values | {"question": 1, "cycle_time": 1}, cell_of)


def demand_of(value: object, cell: Cell | None = None) -> float:
    """A model's demand, which may be 0."""
    try:
        return _amount(value, "s")
    except UnclearError:
        raise InputError(
            Fault("the demand must be a number, 0 or more. Correct it.", cell)
        ) from None


def period_of(
    row: Sequence[object], usual_hours: float | None, cells: Sequence[Cell | None] = (None, None)
) -> Period:
    """From a period's name, demand and hours. `cells` are those of the last two."""
    name, demand, hours = [*row, None, None][:3]
    values = parse(
        {"demand": (demand or 0, cells[0]), "hours": (hours or usual_hours or 0, cells[1])}
    )
    label = f"{name:%Y-%m-%d}" if isinstance(name, date) else as_text(name)
    return Period(label or "?", values["demand"], values["hours"])


def costs_of(values: Values, hours_cell: Cell | None = None) -> Costs | None:
    if not (values["operator_cost"] or values["station_cost"]):
        return None
    if not values["hours"]:
        raise InputError(
            Fault("costs need the available time. Enter it, or clear the costs.", hours_cell)
        )
    rates = values["operator_cost"] or 0, values["station_cost"] or 0
    return Costs(values["hours"], *rates, values["demand"], values["budget"])
