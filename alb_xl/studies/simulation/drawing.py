"""Drawing times at random: a unit's work at a station, and the repairs that fall into it."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import SECONDS_PER_UNIT, is_number
from alb_xl.errors import InputError
from alb_xl.model.task import Task
from alb_xl.studies.units import Unit

Times = NDArray[np.float64]
Minutes = float | Sequence[float | None] | None  # for all stations, or for each

_ENOUGH_TO_SPREAD = 30  # failures in one draw


class WorkTime(NamedTuple):
    """One unit's time for some tasks: a fixed part, and a gamma's shape for each scale."""

    fixed: float
    shapes: dict[float, float]

    @classmethod
    def of(cls, balance: Balance, tasks: Iterable[Task], unit: Unit) -> "WorkTime":
        """Return the time of those of the tasks that a unit needs."""
        fixed, shapes = 0.0, defaultdict[float, float](float)
        for task in tasks:
            if not unit.needs(task):
                fixed += float(balance.setup_after(task, unit.model))
                continue
            time, deviation = balance.time_on(task, unit.model)
            if (mean := float(time)) and deviation > mean / 10**7:
                shapes[float(f"{deviation**2 / mean:.12g}")] += (mean / deviation) ** 2
            else:
                fixed += mean
        return cls(fixed, dict(shapes))

    def draw(self, rng: np.random.Generator, count: int) -> Times:
        """Return so many times."""
        times = np.full(count, self.fixed)
        for scale, shape in self.shapes.items():
            times += rng.gamma(shape, scale, count)
        return times


class Breakdowns(NamedTuple):
    """A station's mean working time between failures, and its mean repair, in the line's unit."""

    between: float = math.inf
    repair: float = 0

    @property
    def per_work(self) -> float:
        """The time in repair for each unit of time at work."""
        return self.repair / self.between

    def add_to(self, times: Times, rng: np.random.Generator) -> None:
        """Add the repairs of the failures that fall into these times.

        Where there are many, their number and their lengths are spread as their laws say, and only
        their places are left to chance. That narrows the margin, and changes no mean.
        """
        if not self.per_work:
            return
        worked = np.cumsum(times)
        expected = worked[-1] / self.between
        if expected < _ENOUGH_TO_SPREAD:
            repairs = rng.exponential(self.repair, rng.poisson(expected))
        else:
            count = int(expected + rng.random())
            repairs = -self.repair * np.log1p(-(np.arange(count) + rng.random(count)) / count)
        np.add.at(times, np.searchsorted(worked, rng.random(len(repairs)) * worked[-1]), repairs)


def breakdowns_of(balance: Balance, mtbf: Minutes, mttr: Minutes) -> list[Breakdowns]:
    """Return each station's breakdowns. One with no minutes between failures never fails."""
    minute, count, found = float(60 / SECONDS_PER_UNIT[balance.line.unit]), len(balance.crews), []
    pairs = zip(_by_station("mtbf", mtbf, count), _by_station("mttr", mttr, count), strict=True)
    for number, (between, repair) in enumerate(pairs, 1):
        if problem := breakdown_fault(between, repair, float(balance.cycle_time) / minute):
            raise InputError(f"At station {balance.name_of(number)}, {problem}")
        fails = between is not None and repair
        found.append(Breakdowns(between * minute, repair * minute) if fails else Breakdowns())
    return found


def breakdown_fault(between: Any, repair: Any, cycle: float) -> str:
    """Say what is wrong with a station's minutes between failures and to repair, if anything is."""
    if not all(each is None or (is_number(each) and each >= 0) for each in (between, repair)):
        return "the minutes between failures and to repair must be numbers, 0 or more."
    if (between is None) != (repair is None) and (between or repair):
        return "breakdowns need both the minutes between failures and those to repair."
    if repair and between < cycle / 100:
        return "the minutes between failures are far below one cycle. Correct them."
    return ""


def _by_station(name: str, given: Minutes, count: int) -> list[Any]:
    values = list(given) if isinstance(given, Iterable) else [given] * count
    if len(values) != count:
        raise InputError(
            f"This line has {count} stations, and {name} has {len(values)} numbers. Give one for "
            "each station, or one number for all."
        )
    return [None if value == math.inf else value for value in values]
