"""What the settings add up to: a question, costs, and the periods of a plan."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from alb_xl.balance import Balance
from alb_xl.errors import Cell, Fault, InputError
from alb_xl.planning import Costs, Period
from alb_xl.quantities import CELL_PRECISION, exact, per_hour, show, show_down, takt
from alb_xl.question import Question
from alb_xl.reading.grid import as_text
from alb_xl.reading.reader import Reading
from alb_xl.reading.settings import SETTINGS, Values, demand_of, parse

_OPTIONS = [
    key for key in SETTINGS if key in Question.__annotations__.keys() - {"cycle_time", "stations"}
]
_RULES = [k for k in _OPTIONS if SETTINGS[k].watched and k not in ("fewest_moves", "max_moves")]


def asked(given: Values) -> Values:
    """The settings that flags or arguments change, with the question that they imply."""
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


def warn_of_unit(reading: Reading, values: Values) -> None:
    """Hours make a takt or a cost only through the unit of the times."""
    if values.get("hours") and reading.report.unit_assumed:
        reading.report.warn(
            None,
            "the times have no unit, and were taken as seconds. If they are not, pass --unit, as "
            'in "--unit min", or in Excel set the Time unit.',
        )


def cycle_time_of(values: Values) -> Any:
    if values["cycle_time"] is None and values["demand"] and values["hours"]:
        return takt(values["demand"], values["hours"], values["unit"])
    return values["cycle_time"]


def shortfall(values: Values, balance: Balance) -> list[str]:
    """Return a note if the settings hold a demand that this balance does not meet."""
    if not (values["demand"] and values["hours"]):
        return []
    built = per_hour(balance.cycle_time, balance.line.unit) * exact(values["hours"])
    if built * CELL_PRECISION >= exact(values["demand"]):
        return []
    needed = takt(values["demand"], values["hours"], balance.line.unit)
    return [
        f"This balance builds {show_down(math.floor(built) or built)} in {show(values['hours'])} "
        f"h, short of the demand of {show(values['demand'])}. That needs a cycle time of "
        f"{show_down(needed)} {balance.line.unit}."
    ]


def question_of(
    values: Values, cell_of: Callable[[str], Cell | None] = lambda key: None
) -> Question:
    number = values["question"]
    with _naming_cells(number, cell_of):
        return Question(
            number,
            cycle_time_of(values) if number == 1 else None,
            values["stations"] if number == 2 else None,
            (values["min_cycle"], values["max_cycle"]) if number == 3 else (None, None),
            (values["min_stations"], values["max_stations"]) if number == 3 else (None, None),
            **{key: values[key] for key in _OPTIONS},
        )


@contextmanager
def _naming_cells(question: int, cell_of: Callable[[str], Cell | None]) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(
            *(Fault(f.message, cell_of(_blamed(f, question))) for f in error.faults)
        ) from None


def _blamed(fault: Fault, question: int) -> str:
    for words, key in (
        ("The limit on", "limits"),
        ("load cap", "model_cap"),
        ("layout", "layout"),
        ("engine", "engine"),
        ("station range", "min_stations"),
    ):
        if words in fault.message:
            return key
    return ("cycle_time", "stations", "max_cycle")[question - 1]


def rules_of(values: Values, cell_of: Callable[[str], Cell | None] = lambda key: None) -> Question:
    """What a standing balance must obey, whether or not the question is complete."""
    with _naming_cells(2, cell_of):
        return Question(2, stations=1, **{key: values[key] for key in _RULES})


def plan_question(
    values: Values, cell_of: Callable[[str], Cell | None] = lambda key: None
) -> Question:
    """Type I, with a cycle time that each period's takt replaces."""
    return question_of(values | {"question": 1, "cycle_time": 1}, cell_of)


def period_of(
    row: Sequence[object], usual_hours: float | None, cells: Sequence[Cell | None] = (None, None)
) -> Period:
    """Read a period's name, demand and hours. `cells` are those of the last two.

    With no demand it is a shutdown, which needs no hours.
    """
    name, demand, hours = [*row, None, None][:3]
    label = (f"{name:%Y-%m-%d}" if isinstance(name, date) else as_text(name)) or "?"
    try:
        if not (units := demand_of(0 if demand in (None, "-") else demand, cells[0])):
            return Period(label, 0, 0)
        given = (usual_hours or 0) if hours is None else hours
        return Period(label, units, parse({"hours": (given, cells[1])})["hours"])
    except InputError as error:
        faults = (Fault(f'in period "{label}": {each.message}', each.cell) for each in error.faults)
        raise InputError(*faults) from None


def costs_of(values: Values, hours_cell: Cell | None = None) -> Costs | None:
    if not (values["operator_cost"] or values["station_cost"]):
        return None
    if not values["hours"]:
        raise InputError(
            Fault("costs need the available time. Enter it, or clear the costs.", hours_cell)
        )
    rates = values["operator_cost"] or 0, values["station_cost"] or 0
    return Costs(values["hours"], *rates, values["demand"], values["budget"])
