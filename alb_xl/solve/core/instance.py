"""A line as the solvers see it: whole ticks, numbered tasks, and Together groups merged."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError
from itertools import pairwise

from alb_xl.line import Line, Task, groups, in_order, time_of
from alb_xl.quantities import exact
from alb_xl.question import Question
from alb_xl.solve.core.graph import Graph
from alb_xl.solve.core.ticks import Scale

ANYWHERE = 10**9


@dataclass(frozen=True, eq=False)
class Instance:
    """Stations count from 1. A balance's size is its operators: one per station, as a rule."""

    graph: Graph
    members: list[list[Task]]
    first: list[int]
    last: list[int]
    apart: list[list[int]]
    zones: list[list[int]]
    model_times: list[list[int]]  # by task, then model; no models unless they are capped
    model_cap: int
    max_operators: int
    max_moves: int | None

    @property
    def times(self) -> list[int]:
        return self.graph.times

    @cached_property
    def work(self) -> int:
        return sum(self.times)

    @cached_property
    def has_windows(self) -> bool:
        return min(self.last) < ANYWHERE

    @property
    def has_rules(self) -> bool:
        return bool(self.has_windows or self.apart or self.zones or self.model_cap)

    @cached_property
    def largest_size(self) -> int:
        """If any balance exists at a cycle time, one of this size does."""
        reach = max(self.first) - 1
        if self.max_moves is not None:
            reach = max(reach, *(home for homes in self.homes for home in homes), 0)
        return reach + len(self.times) * self.max_operators

    @cached_property
    def clashes(self) -> list[int]:
        """For each task, the set of those that may not share its station."""
        clashes = [0] * len(self.times)
        for group in self.apart:
            everyone = _set_of(group)
            for task in group:
                clashes[task] |= everyone & ~(1 << task)
        zoned = _set_of([task for zone in self.zones for task in zone])
        for zone in self.zones:
            others = zoned & ~_set_of(zone)
            for task in zone:
                clashes[task] |= others
        return clashes

    @cached_property
    def contradictory(self) -> bool:
        """Merging left a task that clashes with itself, or that no station may take."""
        zoned = [task for zone in self.zones for task in zone]
        return (
            any(len(set(group)) < len(group) for group in (*self.apart, zoned))
            or any(first > last for first, last in zip(self.first, self.last, strict=True))
            or any(t > self.model_cap * self.max_operators for ts in self.model_times for t in ts)
        )

    @cached_property
    def homes(self) -> list[list[int]]:
        """Today's stations of each task's members."""
        return [[int(task.station) for task in tasks if task.station] for tasks in self.members]

    def moves(self, stations: Sequence[int]) -> int:
        return sum(
            home != station
            for homes, station in zip(self.homes, stations, strict=True)
            for home in homes
        )


def _set_of(tasks: Sequence[int]) -> int:
    return sum(1 << task for task in set(tasks))


def build(line: Line, question: Question, scale: Scale, longest_cycle: int | None) -> Instance:
    members = _merge(line)
    number = {task.id: index for index, tasks in enumerate(members) for task in tasks}
    pairs = {
        (number[before], number[task.id])
        for task in line.tasks
        for before in task.predecessors
        if number[before] != number[task.id]
    }
    # A task that just fits must not be rounded up past the cycle time.
    most = float("inf") if longest_cycle is None else longest_cycle * question.max_operators
    times = [sum(int(min(scale.duration(time_of(line, t)), most)) for t in ts) for ts in members]
    graph = Graph(times, pairs)
    zones = defaultdict(set)
    for task in line.tasks:
        if task.zone:
            zones[task.zone].add(number[task.id])
    return Instance(
        graph,
        members,
        *_windows(graph, members),
        [[number[task.id] for task in group] for group in groups(line, "apart").values()],
        [sorted(zone) for zone in zones.values()],
        *_model_times(line, members, question.model_cap),
        question.max_operators,
        question.max_moves,
    )


def _merge(line: Line) -> list[list[Task]]:
    """Tasks in topological order, with each Together group and all that lies between as one."""
    row = {task.id: index for index, task in enumerate(line.tasks)}
    leader = list(range(len(row)))

    def lead(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    joins = [[row[task.id] for task in group] for group in groups(line, "together").values()]
    while True:
        for join in joins:
            for one, other in pairwise(join):
                leader[lead(other)] = lead(one)
        members: dict[int, list[Task]] = defaultdict(list)
        for index, task in enumerate(line.tasks):
            members[lead(index)].append(task)
        before = {
            index: {lead(row[each]) for task in tasks for each in task.predecessors} - {index}
            for index, tasks in members.items()
        }
        try:
            return [members[index] for index in in_order(before)]
        except CycleError as loop:
            joins = [loop.args[1]]


def _windows(graph: Graph, members: list[list[Task]]) -> tuple[list[int], list[int]]:
    """Fixed stations, passed on to the tasks before and after."""
    fixed = [[task.fixed_station for task in tasks if task.fixed_station] for tasks in members]
    first = [max((low for low, _ in each), default=1) for each in fixed]
    last = [min((high for _, high in each), default=ANYWHERE) for each in fixed]
    for before, after in graph.pairs:
        last[before] = min(last[before], last[after])
    for before, after in reversed(graph.pairs):
        first[after] = max(first[after], first[before])
    return first, last


def _model_times(
    line: Line, members: list[list[Task]], cap: float | None
) -> tuple[list[list[int]], int]:
    if cap is None or not line.mix:
        return [[] for _ in members], 0
    scale = Scale.of([time_of(line, task, model) for task in line.tasks for model in line.mix])
    times = [
        [sum(scale.duration(time_of(line, task, model)) for task in tasks) for model in line.mix]
        for tasks in members
    ]
    return times, min(scale.capacity(exact(cap)), sum(map(sum, times)))
