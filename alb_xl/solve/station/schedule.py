"""A solution on two sides: each task also has a side and a start."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution
from alb_xl.solve.station.team import NOBODY


class Step(NamedTuple):
    """A task, where it is done, and with a team by whom. The left side is 0, and the right 1."""

    task: int
    station: int
    side: int
    person: int = NOBODY


@dataclass(frozen=True)
class Schedule(Solution):
    """A solution with its timing. `people` has two seats for each station, the left one first."""

    steps: tuple[Step, ...]  # in an order in which they can be done
    side_loads: tuple[int, ...]  # of the sides that have work
    end: int
    counts_operators: bool

    @property
    def size(self) -> int:
        return sum(self.crews) if self.counts_operators else len(self.crews)

    @property
    def operators(self) -> int:
        return self.size if self.counts_operators else len(self.side_loads)

    @property
    def cycle(self) -> int:
        return self.end

    @property
    def seats(self) -> list[tuple[int, list[int]]]:
        seats = [(1 + seat // 2, list[int]()) for seat in range(2 * len(self.crews))]
        for step in self.steps:
            seats[seat_of(step.station, step.side)][1].append(step.task)
        return seats

    def padded(self, size: int) -> Solution:
        return self if self.counts_operators else super().padded(size)

    def idle_times(self, cycle: int) -> list[int]:
        return [cycle - load for load in self.side_loads]


def seat_of(station: int, side: int) -> int:
    """Return the place of a side in a schedule's `people`."""
    return 2 * (station - 1) + side


def in_sequence(instance: Instance, steps: Iterable[Step]) -> Schedule:
    """Build the schedule in which each of these steps starts as early as it can."""
    assert instance.timing
    steps, station_range = tuple(steps), instance.timing.station_range
    stations, ends = [0] * len(steps), [0] * len(steps)
    free, side_loads = Counter[tuple[int, int]](), Counter[tuple[int, int]]()
    for task, station, side, person in steps:
        here = (each for each in instance.graph.predecessors[task] if stations[each] == station)
        start = max([free[station, side], *(ends[each] for each in here)])
        time = instance.load([task], person)
        stations[task] = station
        free[station, side] = ends[task] = start + time
        side_loads[station, side] += time
    count = max(*stations, station_range[0] if station_range else 1)
    loads, crews = [0] * count, [0] * count
    for (station, _), load in side_loads.items():
        loads[station - 1] += load
        crews[station - 1] += 1
    return Schedule(
        tuple(stations),
        tuple(loads),
        tuple(max(1, crew) for crew in crews),
        steps,
        tuple(side_loads.values()),
        max(1, *ends),
        counts_operators=bool(station_range),
        people=_people_of(steps, count) if instance.team else (),
    )


def _people_of(steps: Sequence[Step], stations: int) -> tuple[int, ...]:
    people = [NOBODY] * (2 * stations)
    for step in steps:
        people[seat_of(step.station, step.side)] = step.person
    return tuple(people)
