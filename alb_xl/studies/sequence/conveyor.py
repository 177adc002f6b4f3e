"""A balance on a conveyor: what each kind of unit takes at each workplace."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import numpy as np

from alb_xl.balance.balance import Balance, Workplace
from alb_xl.balance.layouts.timing import in_sequence
from alb_xl.base.quantities import common_step, exact
from alb_xl.model.line import option_of
from alb_xl.model.task import Task
from alb_xl.studies.sequence.kernel import PacedLine
from alb_xl.studies.units import Unit

_MOST_TICKS = 10**11  # in the longest time. All units at all stations must still add up


def time_at(balance: Balance, place: Workplace, unit: Unit) -> Fraction:
    """Return when a workplace is through with a unit. On two sides, that counts its waiting."""

    def time_on(task: Task, _: str = "") -> Fraction:
        if unit.needs(task):
            return balance.time_of(task, unit.model, whole=True)
        return balance.setup_after(task, unit.model)

    if not place.side:
        return sum(map(time_on, place.tasks), Fraction())
    steps = [(task, balance.sides[task.id]) for task in balance.stations[place.station - 1]]
    timing = in_sequence(steps, time_on)
    return max(
        (timing[t.id][1] + time_on(t) for t in place.tasks if time_on(t)), default=Fraction()
    )


class Conveyor:
    """`times` are by workplace and then by kind. `kind_of` has the kind of each unit on order."""

    def __init__(self, balance: Balance, orders: Sequence[Unit], drift: float) -> None:
        self.balance, self.kinds = balance, list(dict.fromkeys(orders))
        number = {kind: index for index, kind in enumerate(self.kinds)}
        self.kind_of = [number[unit] for unit in orders]
        self.cycle, self.window = balance.cycle_time, balance.cycle_time * (1 + exact(drift))
        self.places = balance.workplaces
        self.times = [self._times_at(place) for place in self.places]
        every = {self.cycle, self.window, *(time for times in self.times for time in times)}
        # Times with no such step are rounded down in their eleventh digit, so bounds still hold.
        self.tick = max(common_step(every), max(every) / _MOST_TICKS)

    def _times_at(self, place: Workplace) -> list[Fraction]:
        options = frozenset(map(option_of, self.balance.stations[place.station - 1]))
        time = cache(lambda unit: time_at(self.balance, place, unit))
        return [time(Unit(kind.model, kind.options & options)) for kind in self.kinds]

    def in_ticks(self) -> PacedLine:
        """Return those workplaces at which some unit takes longer than the cycle."""
        pairs = zip(self.places, self.times, strict=True)
        tight = [
            (p.operators, times) for p, times in pairs if max(times) > p.operators * self.cycle
        ]
        ticks = cache(lambda time: time // self.tick)
        return PacedLine(
            math.ceil(self.cycle / self.tick),
            math.ceil(self.window / self.tick),
            np.array([crew for crew, _ in tight], np.int64),
            np.array([[*map(ticks, times)] for _, times in tight], np.int64).reshape(
                len(tight), len(self.kinds)
            ),
        )
