"""Priority rules: a valid balance at once, for the engines to improve on."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from alb_xl.solve.station.features import CONFIDENCES, LINE_LIMITS, STATION_RULES, Feature
from alb_xl.solve.station.graph import Graph
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution, ceil_div, crew_for, is_valid, staffed

Rule = Callable[[Graph], Sequence[float]]

# What they do not heed while they fill the stations, they check at the end.
SUPPORTS = STATION_RULES | LINE_LIMITS | {Feature.U_SHAPE, Feature.CREWS}
SUPPORTS |= CONFIDENCES

_NOT_READY = 2**62


def ranked_positional_weight(graph: Graph) -> list[int]:
    """Rank each task by its own time and that of all its followers."""
    return list(graph.positional_weights.tolist())


def largest_candidate(graph: Graph) -> list[int]:
    """Rank the longest task first."""
    return graph.times


def most_followers(graph: Graph) -> list[int]:
    """Rank each task by how many must follow it."""
    return [followers.bit_count() for followers in graph.followers]


def kilbridge_wester(graph: Graph) -> list[int]:
    """Rank the tasks by column of the precedence diagram, and longest first within each."""
    column = [0] * len(graph.times)
    for before, after in reversed(graph.pairs):
        column[after] = max(column[after], column[before] + 1)
    step = max(graph.times) + 1
    return [time - step * depth for time, depth in zip(graph.times, column, strict=True)]


def shortest_task(graph: Graph) -> list[int]:
    """Rank the shortest task first."""
    return [-time for time in graph.times]


def fewest_followers(graph: Graph) -> list[int]:
    """Rank the task with the fewest followers first."""
    return [-count for count in most_followers(graph)]


FIRST_TRIES: tuple[Rule, ...] = (ranked_positional_weight, largest_candidate, kilbridge_wester)


def starts(instance: Instance, cycle: int) -> Iterator[Solution | None]:
    """Yield one try for each rule and direction, the likeliest first."""
    for rule in (ranked_positional_weight, largest_candidate, most_followers):
        yield fill_stations(instance, cycle, rule)
        if not instance.has_windows:  # these count from the front
            yield fill_stations(instance, cycle, rule, backwards=True)


def fill_stations(
    instance: Instance, cycle: int, rule: Rule, backwards: bool = False
) -> Solution | None:
    """Fill one station after another with the first task in rank that may go there.

    Tasks that are fixed to an early station outrank the others. None if the rules cannot be kept.
    """
    if not instance.has_only(SUPPORTS):
        return None
    graph = instance.graph.reversed if backwards else instance.graph
    numbers = list(range(len(graph.times)))[:: -1 if backwards else 1]
    ranking = np.lexsort((-np.array(rule(graph)), np.array(instance.last))).tolist()
    rank = np.argsort(ranking).tolist()
    waiting = [len(before) for before in graph.predecessors]
    # By rank: the time of each task that is ready, so that one array operation finds the next.
    ready = np.array([_NOT_READY if waiting[task] else graph.times[task] for task in ranking])
    stations, placed = [0] * len(numbers), 0
    for number in range(1, instance.largest_size + 1):
        station = _OpenStation(
            instance, cycle, number, numbers[ranking[(ready < _NOT_READY).argmax()]]
        )
        refused: list[int] = []
        while ready[place := (ready <= station.free).argmax()] <= station.free:
            task, ready[place] = ranking[place], _NOT_READY
            if not station.take(numbers[task]):
                refused.append(task)
                continue
            stations[numbers[task]], placed = number, placed + 1
            for after in graph.successors[task]:
                waiting[after] -= 1
                if not waiting[after]:
                    ready[rank[after]] = graph.times[after]
        for task in refused:
            ready[rank[task]] = graph.times[task]
        if placed == len(numbers):
            if backwards:
                stations = [number + 1 - each for each in stations]
            solution = staffed(instance, stations, cycle)
            is_plain = not (instance.has_constraints or instance.has_totals)
            return solution if is_plain or is_valid(instance, solution) else None
    return None


class _OpenStation:
    """A station being filled, with as many operators as its first task needs."""

    def __init__(self, instance: Instance, cycle: int, number: int, first_task: int) -> None:
        self._instance, self._cycle, self._number = instance, cycle, number
        self._crew = min(crew_for(instance, [first_task], cycle), instance.max_operators)
        self._tasks: list[int] = []
        self._barred = 0
        self.free = self._crew * cycle

    def take(self, task: int) -> bool:
        instance = self._instance
        if not instance.has_constraints:
            self.free -= instance.times[task]
            return True
        if self._barred >> task & 1 or not instance.allows(
            task, min(self._number, instance.last[task])
        ):
            return False
        if (instance.sums or instance.counts or instance.has_margins) and crew_for(
            instance, [*self._tasks, task], self._cycle
        ) > self._crew:
            return False
        self._tasks.append(task)
        self._barred |= instance.clashes[task]
        self.free = self._crew * self._cycle - instance.load(self._tasks)
        if instance.variances and instance.usable_share == 1:  # that margin can only grow
            self.free -= instance.margin(self._tasks)
        return True


def shortest_cycle(
    fill: Callable[[int], Solution | None], size: int, cycles: range
) -> Iterator[Solution]:
    """Yield what a way to `fill` the stations finds, at cycles that grow and are then halved."""
    low, high = cycles.start, cycles.stop - 1
    step = ceil_div(low, 32)
    while low <= high:
        cycle = min(low + step, (low + high) // 2)
        solution = fill(cycle)
        if solution and solution.size <= size:
            high = solution.cycle - 1
            yield solution
        else:
            low, step = cycle + 1, step * 2
