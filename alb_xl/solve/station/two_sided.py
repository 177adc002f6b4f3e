"""A two-sided line as the engines see it, and its solutions."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alb_xl.model.line import SIDES
from alb_xl.solve.engines.bounds import packing_weights
from alb_xl.solve.station.features import Feature
from alb_xl.solve.station.instance import ANYWHERE, Instance
from alb_xl.solve.station.solution import Solution

LEFT, RIGHT, EITHER = 1, 2, 3  # sets of sides, with a bit for each


@dataclass(frozen=True, eq=False)
class TwoSidedInstance(Instance):
    """A two-sided line in ticks.

    Without its timing this is a line of crews of two, so the bounds of such a line hold.

    Size counts stations, or operators if `station_range` limits the stations instead. Only then
    does a station with no work count as an operator, or the fewest stations would mean nothing.
    """

    station_range: tuple[int, int] | None = None
    most_operators: int = ANYWHERE
    needed_stations: int = 1  # so many are known to have work in every solution

    merges_bundles = False  # their tasks may be done side by side

    @cached_property
    def features(self) -> frozenset[Feature]:
        return super().features - {Feature.CREWS} | {Feature.TWO_SIDES}

    @cached_property
    def sides(self) -> list[int]:
        return [1 << SIDES.index(task.side) if task.side else EITHER for (task,) in self.members]

    @property
    def operators_per_size(self) -> int:
        return 1 if self.station_range else 2

    @property
    def cycle_for_any_task(self) -> int:
        return max(self.times)

    @cached_property
    def contradictory(self) -> bool:
        beyond = max(self.first) > (self.station_range or (1, ANYWHERE))[1]
        return beyond or super().contradictory

    def limits(self, size: int) -> tuple[int, int, int]:
        """Return a size's fewest stations with an operator, most stations, and most operators."""
        if self.station_range:
            return self.station_range[0], min(size, self.station_range[1]), size
        return self.needed_stations, size, min(2 * size, self.most_operators)

    def least_operators(self, cycle: int, sides: Sequence[int] = (LEFT, RIGHT, EITHER)) -> int:
        """Return a bin-packing bound on the operators for the tasks that have one of these sets of
        sides.
        """
        times = np.array([t for t, own in zip(self.times, self.sides, strict=True) if own in sides])
        return packing_weights(times, cycle, 1).least_stations if len(times) else 0

    def in_sequence(self, steps: Iterable[tuple[int, int, int]]) -> "Schedule":
        """Build a schedule from a task, its station and its side at each step.

        Each starts as early as it can.
        """
        stations, sides, starts = ([0] * len(self.times) for _ in range(3))
        free = Counter[tuple[int, int]]()
        for task, station, side in steps:
            stations[task], sides[task] = station, side
            here = (each for each in self.graph.predecessors[task] if stations[each] == station)
            starts[task] = max([free[station, side], *(starts[b] + self.times[b] for b in here)])
            free[station, side] = starts[task] + self.times[task]
        return self.schedule(stations, sides, starts)

    def schedule(
        self, stations: Sequence[int], sides: Sequence[int], starts: Sequence[int]
    ) -> "Schedule":
        count = max(*stations, self.station_range[0] if self.station_range else 1)
        loads, staffed = [0] * count, [0] * count
        for station, side, time in zip(stations, sides, self.times, strict=True):
            loads[station - 1] += time
            staffed[station - 1] |= 1 << side
        return Schedule(
            tuple(stations),
            tuple(loads),
            tuple(max(1, each.bit_count()) for each in staffed),
            tuple(sides),
            tuple(starts),
            max(1, *(start + time for start, time in zip(starts, self.times, strict=True))),
            counts_operators=bool(self.station_range),
        )


@dataclass(frozen=True)
class Schedule(Solution):
    sides: tuple[int, ...]  # by task: 0 for the left and 1 for the right
    starts: tuple[int, ...]
    end: int
    counts_operators: bool

    @property
    def size(self) -> int:
        return sum(self.crews) if self.counts_operators else len(self.crews)

    @property
    def operators(self) -> int:
        if self.counts_operators:
            return self.size
        return sum(self.crews[station - 1] for station in set(self.stations))

    @property
    def cycle(self) -> int:
        return self.end

    def padded(self, size: int) -> Solution:
        return self if self.counts_operators else super().padded(size)
