"""A balance in the solvers' terms."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from operator import add
from typing import NamedTuple

from alb_xl.balance.seating import quickest_seating
from alb_xl.solve.station.graph import members_of
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.route import station_pairs
from alb_xl.solve.station.team import CANNOT, NOBODY

_NO_CREW = 10**6  # what a station needs if no number of operators would do


def ceil_div(work: int, capacity: int) -> int:
    """Divide, and round up."""
    return -(-work // capacity)


@dataclass(frozen=True)
class Solution:
    """Each task's station, and each station's load and operators."""

    stations: tuple[int, ...]  # by task
    loads: tuple[int, ...]  # by station
    crews: tuple[int, ...]  # by station
    _: KW_ONLY
    margins: tuple[int, ...] = ()  # with a confidence: by station, but for empty ones at the end
    people: tuple[int, ...] = ()  # with a team: by station, but for empty ones at the end

    @property
    def size(self) -> int:
        """What Type I minimises."""
        return sum(self.crews)

    @property
    def operators(self) -> int:
        """The operators of all stations. On two sides, that is more than the size."""
        return sum(self.crews)

    @property
    def cycle(self) -> int:
        """The shortest cycle at which this solution works."""
        return max(1, *map(ceil_div, self.needs, self.crews))

    @property
    def needs(self) -> tuple[int, ...]:
        """Each station's load with its margin."""
        return tuple(map(add, self.loads, self.margins)) if self.margins else self.loads

    def with_margins(self, instance: Instance) -> "Solution":
        """Return the solution with the margins that a confidence asks for, if there is one."""
        if not instance.has_margins:
            return self
        people = self.people or [NOBODY] * len(self.crews)
        margins = [*map(instance.margin, self.tasks_by_station(), people)]
        return replace(self, margins=(*margins, *[0] * (len(self.crews) - len(margins))))

    @property
    def roughness(self) -> float:
        """Least when every operator has the same load."""
        return sum(load * load / crew for load, crew in zip(self.loads, self.crews, strict=True))

    def padded(self, size: int) -> "Solution":
        """Return the solution with any missing operators as empty stations at the end."""
        missing = size - self.size
        return replace(self, loads=self.loads + (0,) * missing, crews=self.crews + (1,) * missing)

    def idle_times(self, cycle: int) -> list[int]:
        """Return what each station has left of a cycle."""
        return [crew * cycle - load for load, crew in zip(self.loads, self.crews, strict=True)]

    def spread(self, cycle: int) -> int:
        """Return the most idle time less the least."""
        idle = self.idle_times(cycle)
        return max(idle) - min(idle)

    def tasks_by_station(self) -> list[list[int]]:
        """Return each station's tasks."""
        tasks: list[list[int]] = [[] for _ in self.crews]
        for task, station in enumerate(self.stations):
            tasks[station - 1].append(task)
        return tasks

    @property
    def seats(self) -> list[tuple[int, list[int]]]:
        """The station and the tasks of each place that a person of a team could have."""
        return list(enumerate(self.tasks_by_station(), 1))


class Decision(NamedTuple):
    """A solution, a proof that there is none, or neither."""

    solution: Solution | None = None
    is_impossible: bool = False


def crew_for(instance: Instance, tasks: Sequence[int], cycle: int, person: int = NOBODY) -> int:
    """Return the operators that one station with these tasks needs. Clashes are not looked at."""
    load = instance.load(tasks, person)
    if instance.team and person != NOBODY and instance.team.loads(tasks)[person] == CANNOT:
        return _NO_CREW
    kinds, room = instance.unit_kinds, cycle // instance.usable_share
    if kinds and load <= cycle and kinds.fits(tasks, person, room):  # far quicker than its margin
        needs = [1]
    elif kinds and instance.max_operators == 1:
        needs = [_NO_CREW]
    else:
        needs = [ceil_div(load + instance.margin(tasks, person), cycle)]
    for weights, most, per_operator in instance.sums:
        total = sum(weights.get(task, 0) for task in tasks)
        needs.append(ceil_div(total, max(most, 1)) if per_operator else _NO_CREW * (total > most))
    needs += [_NO_CREW * (each.kinds(tasks) > each.most) for each in instance.counts]
    return max(1, *needs)


def staffed(
    instance: Instance, stations: Sequence[int], cycle: int, people: Sequence[int] = ()
) -> Solution:
    """Return the solution with the fewest operators for these stations.

    With a team it has these people, or else those who give the shortest cycle.
    """
    tasks: list[list[int]] = [[] for _ in range(max(len(people), *stations))]
    for task, station in enumerate(stations):
        tasks[station - 1].append(task)
    if instance.team:
        return _staffed_by_a_team(instance, stations, tasks, cycle, people)
    loads = [instance.load(each) for each in tasks]
    crews = [max(1, ceil_div(load, cycle)) for load in loads]
    if instance.has_constraints:
        crews = [crew_for(instance, each, cycle) for each in tasks]
    return Solution(tuple(stations), tuple(loads), tuple(crews)).with_margins(instance)


def _staffed_by_a_team(
    instance: Instance,
    stations: Sequence[int],
    tasks: list[list[int]],
    cycle: int,
    people: Sequence[int],
) -> Solution:
    people = people or quickest_seating([*map(instance.needs_by_person, tasks)]) or ()
    if len(people) < len(tasks):
        return Solution(tuple(stations), (CANNOT,) * len(tasks), (_NO_CREW,) * len(tasks))
    seats = list(zip(tasks, people, strict=True))
    loads = tuple(min(instance.load(*seat), CANNOT) for seat in seats)
    crews = tuple(crew_for(instance, each, cycle, person) for each, person in seats)
    return Solution(tuple(stations), loads, crews, people=tuple(people)).with_margins(instance)


def is_valid(instance: Instance, solution: Solution) -> bool:
    """Check a solution that was not built step by step: the user's own, or an integer solver's."""
    at = solution.stations
    return (
        max(solution.crews) <= instance.max_operators
        and all(at[before] <= at[after] for before, after in station_pairs(instance, at))
        and all(map(instance.allows, range(len(at)), at))
        and all(
            at[task] != at[other]
            for task, clashes in enumerate(instance.clashes)
            for other in members_of(clashes)
        )
        and not (instance.timing and len(solution.crews) > instance.timing.most_stations)
        and instance.keeps_totals(at)
    )
