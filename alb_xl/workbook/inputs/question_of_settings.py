"""What the settings add up to: a question, costs, and the periods of a plan."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import CELL_PRECISION, exact, per_hour, show, show_down, takt
from alb_xl.errors import Cell, Fault, InputError, SettingFault
from alb_xl.model.combinations import refuse_combinations
from alb_xl.model.operators import Operator
from alb_xl.model.question import Question
from alb_xl.model.settings import FEWEST_MOVES, SETTINGS, Changes, Settings
from alb_xl.reading.grid import as_text
from alb_xl.reading.reader import Reading
from alb_xl.reading.settings import demand_of, parse
from alb_xl.studies.planning import Costs, Period

CellOf = Callable[[str], Cell | None]
Team = Sequence[Operator] | None

_NO_RULES: Changes = {
    key: setting.default
    for key, setting in SETTINGS.items()
    if not setting.watched or key in ("fewest_moves", "max_moves")
}


def asked(given: Changes) -> Changes:
    """Return the settings that flags or arguments change, with the question that they imply."""
    given = {key: value for key, value in given.items() if value is not None}
    ranges = ("min_cycle", "max_cycle", "min_stations", "max_stations")
    types = {
        1: given.keys() & {"cycle_time", "demand"},
        2: given.keys() & {"stations"},
        3: given.keys() & set(ranges),
    }
    implied = [number for number, keys in types.items() if keys]
    if implied == [1, 2] and given.get("fewest_moves"):
        implied = [FEWEST_MOVES]
    if len(implied) > 1:
        raise InputError(
            "Give a cycle time (Type I), stations (Type II) or ranges (Type III), not several. "
            'For the fewest moves give the first two, and set "Move the fewest tasks" to yes.'
        )
    if implied:
        given["question"] = implied[0]
    if "demand" in given:
        given.setdefault("cycle_time", None)
    return given


def warn_of_unit(reading: Reading, settings: Settings) -> None:
    """Hours make a takt or a cost only through the unit of the times."""
    if settings.hours and reading.report.unit_assumed:
        reading.report.warn(
            None,
            'the times have no unit, and were taken as seconds. If they are not, set "Time unit".',
        )


def shortfall(settings: Settings, balance: Balance) -> list[str]:
    """Return a note if the settings hold a demand that this balance does not meet."""
    if not (settings.demand and settings.hours):
        return []
    built = per_hour(balance.cycle_time, balance.line.unit) * exact(settings.hours)
    if built * CELL_PRECISION >= exact(settings.demand):
        return []
    needed = takt(settings.demand, settings.hours, balance.line.unit)
    return [
        f"This balance builds {show_down(math.floor(built) or built)} in {show(settings.hours)} "
        f"h, short of the demand of {show(settings.demand)}. That needs a cycle time of "
        f"{show_down(needed)} {balance.line.unit}."
    ]


def question_of(
    settings: Settings, cell_of: CellOf = lambda key: None, team: Team = None
) -> Question:
    """Return the question that the settings ask. A fault names the cell of its setting."""
    try:
        refuse_combinations(question := Question.of(settings, team))
    except InputError as error:
        faults = (
            Fault(fault.message, cell_of(fault.setting))
            if isinstance(fault, SettingFault)
            else fault
            for fault in error.faults
        )
        raise InputError(*faults) from None
    return question


def rules_of(settings: Settings, cell_of: CellOf = lambda key: None, team: Team = None) -> Question:
    """Return what a standing balance must obey, whether or not the question is complete."""
    return question_of(replace(settings, question=2, stations=1, **_NO_RULES), cell_of, team)


def plan_question(
    settings: Settings, cell_of: CellOf = lambda key: None, team: Team = None
) -> Question:
    """Return Type I or the fewest moves, with a cycle time that each period's takt replaces."""
    number = FEWEST_MOVES if settings.question == FEWEST_MOVES else 1
    return question_of(replace(settings, question=number, cycle_time=1), cell_of, team)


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


def costs_of(settings: Settings, hours_cell: Cell | None = None) -> Costs | None:
    """Return the cost rates, or None if none is given."""
    if not (settings.operator_cost or settings.station_cost):
        return None
    if not settings.hours:
        raise InputError(
            Fault("costs need the available time. Enter it, or clear the costs.", hours_cell)
        )
    rates = settings.operator_cost or 0, settings.station_cost or 0
    return Costs(settings.hours, *rates, settings.demand, settings.budget)
