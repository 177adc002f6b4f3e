"""A balance in the solvers' terms."""

from collections.abc import Sequence
from dataclasses import dataclass

from alb_xl.solve.core.graph import members_of
from alb_xl.solve.core.instance import Instance


def ceil_div(work: int, capacity: int) -> int:
    return -(-work // capacity)


@dataclass(frozen=True)
class Solution:
    stations: tuple[int, ...]  # by task
    loads: tuple[int, ...]  # by station
    crews: tuple[int, ...]  # by station

    @property
    def size(self) -> int:
        return sum(self.crews)

    @property
    def cycle(self) -> int:
        """The shortest cycle at which this solution works."""
        return max(1, *map(ceil_div, self.loads, self.crews))

    @property
    def roughness(self) -> float:
        """Least when every operator has the same load."""
        return sum(load * load / crew for load, crew in zip(self.loads, self.crews, strict=True))

    def spread(self, cycle: int) -> int:
        idle = [crew * cycle - load for load, crew in zip(self.loads, self.crews, strict=True)]
        return max(idle) - min(idle)

    def tasks_by_station(self) -> list[list[int]]:
        tasks: list[list[int]] = [[] for _ in self.crews]
        for task, station in enumerate(self.stations):
            tasks[station - 1].append(task)
        return tasks


def crew_for(instance: Instance, tasks: Sequence[int], cycle: int) -> int:
    """The operators that one station with these tasks needs."""
    needs = [ceil_div(sum(instance.times[task] for task in tasks), cycle)]
    for times in zip(*(instance.model_times[task] for task in tasks), strict=True):
        needs.append(ceil_div(sum(times), max(instance.model_cap, 1)))
    return max(1, *needs)


def staffed(instance: Instance, stations: Sequence[int], cycle: int) -> Solution:
    """The solution with the fewest operators for these stations."""
    tasks: list[list[int]] = [[] for _ in range(max(stations))]
    for task, station in enumerate(stations):
        tasks[station - 1].append(task)
    return Solution(
        tuple(stations),
        tuple(sum(instance.times[task] for task in each) for each in tasks),
        tuple(crew_for(instance, each, cycle) for each in tasks),
    )


def keeps_rules(instance: Instance, solution: Solution) -> bool:
    """For solutions that were not built rule by rule: the user's own, or an integer solver's."""
    at = solution.stations
    return (
        max(solution.crews) <= instance.max_operators
        and all(at[before] <= at[after] for before, after in instance.graph.pairs)
        and all(a <= b <= c for a, b, c in zip(instance.first, at, instance.last, strict=True))
        and all(
            at[task] != at[other]
            for task, clashes in enumerate(instance.clashes)
            for other in members_of(clashes)
        )
        and (instance.max_moves is None or instance.moves(at) <= instance.max_moves)
    )
