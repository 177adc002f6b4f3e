"""From a line and its constraints to an Instance."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from graphlib import CycleError
from itertools import pairwise
from typing import TypeVar

from alb_xl.line import Line, Task, in_order, time_of
from alb_xl.rules import constraints as rules
from alb_xl.solve.core.graph import Graph
from alb_xl.solve.core.instance import ANYWHERE, Capacity, Instance, Variety
from alb_xl.solve.core.ticks import Scale

Kind = TypeVar("Kind", bound=Instance)


def translate(
    line: Line,
    constraints: Sequence[rules.Constraint],
    scale: Scale,
    max_operators: int,
    longest_cycle: int | None,
    kind: type[Kind],
) -> Kind:
    bundles = [each for each in constraints if isinstance(each, rules.Bundle)]
    members = _merge(line, bundles if kind.merges_bundles else [])
    number = {task.id: index for index, tasks in enumerate(members) for task in tasks}
    pairs = {
        (number[before], number[task.id])
        for task in line.tasks
        for before in task.predecessors
        if number[before] != number[task.id]
    }
    # A task that just fits must not be rounded up past the cycle time.
    most = float("inf") if longest_cycle is None else longest_cycle * max_operators
    durations = {t.id: int(min(scale.duration(time_of(line, t)), most)) for t in line.tasks}
    times = [sum(durations[task.id] for task in tasks) for tasks in members]
    graph = Graph(times, pairs)
    capacities = (_capacity(c, number) for c in constraints if isinstance(c, rules.Capacity))
    places = [each for each in constraints if isinstance(each, rules.Places)]
    varieties = [
        variety(each.tasks, each.most, members, durations)
        for each in constraints
        if isinstance(each, rules.Variety)
    ]
    for bundle in () if kind.merges_bundles else bundles:  # one label, at one station in all
        labels = dict.fromkeys(bundle.tasks, ("",))
        varieties.append(variety(labels, 1, members, durations)._replace(total=1))
    return kind(
        graph,
        members,
        durations,
        *_places(graph if kind.legs == 1 else Graph(times, ()), places, number),
        [each for each in capacities if sum(each.weights.values()) > each.most],
        varieties,
        max_operators,
        min((c.most for c in constraints if isinstance(c, rules.MoveLimit)), default=None),
    )


def _merge(line: Line, bundles: list[rules.Bundle]) -> list[list[Task]]:
    """Tasks in topological order, with each bundle and all that lies between as one."""
    row = {task.id: index for index, task in enumerate(line.tasks)}
    leader = list(range(len(row)))

    def lead(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    joins = [[row[name] for name in bundle.tasks] for bundle in bundles]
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


def _places(
    graph: Graph, constraints: list[rules.Places], number: Mapping[str, int]
) -> tuple[list[int], list[int], dict[int, frozenset[int]]]:
    """Each task's first and last station, passed on to the tasks before and after, and any gaps."""
    first, last = [1] * len(graph.times), [ANYWHERE] * len(graph.times)
    listed: dict[int, frozenset[int]] = {}
    for name, stations in (each for constraint in constraints for each in constraint.tasks.items()):
        task = number[name]
        first[task], last[task] = max(first[task], stations[0]), min(last[task], stations[-1])
        if len(stations) <= stations[-1] - stations[0]:
            listed[task] = listed.get(task, frozenset(stations)).intersection(stations)
    for task in range(len(first)):
        first[task] = max([first[task], *(first[each] for each in graph.predecessors[task])])
        if task in listed:
            first[task] = min((s for s in listed[task] if s >= first[task]), default=ANYWHERE // 2)
    for task in reversed(range(len(first))):
        last[task] = min([last[task], *(last[each] for each in graph.successors[task])])
        if task in listed:
            last[task] = max((s for s in listed[task] if s <= last[task]), default=0)
    return first, last, {task: stations for task, stations in listed.items() if stations}


def _capacity(capacity: rules.Capacity, number: Mapping[str, int]) -> Capacity:
    scale, weights = Scale.of(capacity.tasks.values()), Counter[int]()
    for name, weight in capacity.tasks.items():
        weights[number[name]] += scale.duration(weight)
    return Capacity(dict(+weights), scale.capacity(capacity.most), capacity.per_operator)


def variety(
    labels: Mapping[str, Sequence[str]],
    most: int,
    members: Sequence[Sequence[Task]],
    durations: Mapping[str, int],
) -> Variety:
    """Translate the labels of the user's tasks. A task's whole time counts under each label."""
    number = {task.id: index for index, tasks in enumerate(members) for task in tasks}
    numbered: dict[str, int] = {}
    by_task: dict[int, Counter[int]] = defaultdict(Counter)
    for name, own in labels.items():
        for label in own:
            by_task[number[name]][numbered.setdefault(label, len(numbered))] += durations[name]
    return Variety(dict(by_task), most)
