"""From a line and its constraints to an Instance."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from graphlib import CycleError
from itertools import pairwise

from alb_xl.balance.matching import Origins, positions_of
from alb_xl.model.line import Line, in_order, move_weights
from alb_xl.model.question import Question
from alb_xl.model.rules import constraints as rules
from alb_xl.model.settings import STRAIGHT, TWO_SIDED, U_SHAPED
from alb_xl.model.setups import has_setups
from alb_xl.model.task import SIDES, Task
from alb_xl.solve.station.graph import Graph
from alb_xl.solve.station.instance import ANYWHERE, Instance
from alb_xl.solve.station.limits import KindLimit, SumLimit
from alb_xl.solve.station.ticks import Scale
from alb_xl.solve.station.timing import EITHER, TwoSides


def translate(
    line: Line,
    question: Question,
    constraints: Sequence[rules.Constraint],
    scale: Scale,
    longest_cycle: int | None,
    renumbers: bool,
) -> Instance:
    """Return the line in ticks on the question's layout, with no team and no margins yet."""
    legs = 2 if question.layout == U_SHAPED else 1
    has_sides, max_operators = question.layout == TWO_SIDED, question.max_operators
    # On a U, the tasks between two of a station may be further along. Two sides work side by side.
    # With set-ups, other tasks may come between those of a bundle.
    merges = question.layout == STRAIGHT and not has_setups(line, question.tool_change)
    bundles = [each for each in constraints if isinstance(each, rules.Bundle)]
    places = [
        p for each in constraints if isinstance(each, rules.Places) for p in each.tasks.items()
    ]
    links = [(before, task.id) for task in line.tasks for before in task.predecessors]
    graph_keeps_bounds = renumbers and merges and all(len(stations) == 1 for _, stations in places)
    groups = _fixed_groups(places) if graph_keeps_bounds else []
    links += [(earlier[0], later[0]) for earlier, later in pairwise(groups)]
    joins = [list(bundle.tasks) for bundle in bundles] if merges else []
    members = _merge(line, links, joins + groups)
    number = {task.id: index for index, tasks in enumerate(members) for task in tasks}
    pairs = {(number[a], number[b]) for a, b in links if number[a] != number[b]}
    # A task that just fits must not be rounded up past the cycle time.
    most = math.inf if longest_cycle is None else longest_cycle * max_operators
    durations = {name: int(min(scale.duration(t), most)) for name, t in line.exact_times.items()}
    times = [sum(durations[task.id] for task in tasks) for tasks in members]
    graph = Graph(times, pairs)
    capacities = [_capacity(c, number) for c in constraints if isinstance(c, rules.Capacity)]
    capacities.append(SumLimit(Counter(number[group[0]] for group in groups), most=1))
    placed, weights = [(number[name], stations) for name, stations in places], move_weights(line)
    bound_to: dict[int, frozenset[int]] = {}
    for task, stations in placed if renumbers else ():
        bound_to[task] = bound_to.get(task, frozenset(stations)).intersection(stations)
    kind_limits = [
        kind_limit(each.tasks, each.most, members, durations)
        for each in constraints
        if isinstance(each, rules.Kinds)
    ]
    for bundle in () if merges else bundles:  # one label, at one station in all
        labels = dict.fromkeys(bundle.tasks, ("",))
        kind_limits.append(kind_limit(labels, 1, members, durations)._replace(total=1))
    return Instance(
        graph,
        members,
        durations,
        *_places(graph, legs, [] if renumbers else placed),
        [each for each in capacities if sum(each.weights.values()) > each.most],
        kind_limits,
        2 if has_sides else max_operators,
        min((c.most for c in constraints if isinstance(c, rules.MoveLimit)), default=None),
        [[int(task.station) for task in tasks if task.station] for tasks in members],
        [[weights[task.id] for task in tasks if task.station] for tasks in members],
        renumbers=renumbers,
        bound_to=bound_to,
        graph_keeps_bounds=graph_keeps_bounds,
        legs=legs,
        timing=TwoSides([_sides_of(task) for (task,) in members]) if has_sides else None,
    )


def _sides_of(task: Task) -> int:
    return 1 << SIDES.index(task.side) if task.side else EITHER


def _fixed_groups(places: Sequence[tuple[str, Sequence[int]]]) -> list[list[str]]:
    """Return the tasks that are fixed to each of today's stations, in the order of those.

    Wherever the stations end up, each group shares one, and comes before the next group's.
    """
    groups = defaultdict(list)
    for name, (station,) in places:
        groups[station].append(name)
    return [groups[station] for station in sorted(groups)]


def with_origins(instance: Instance, origins: Origins) -> Instance:
    """Return the instance in which the stations are matched to today's in this one way."""
    position = positions_of(origins)
    places = [
        (task, [position[s] for s in sorted(position.keys() & stations)] or [0])
        for task, stations in instance.bound_to.items()
    ]
    first, last, gaps = _places(instance.graph, instance.legs, places)
    team = instance.team
    homes = [home and position.get(home, -1) for home in team.homes] if team else []
    return replace(
        instance,
        team=team and replace(team, homes=homes),
        first=first,
        last=last,
        places=gaps,
        homes=[[position.get(home, 0) for home in homes] for homes in instance.homes],
        renumbers=False,
        bound_to={},
    )


def _merge(
    line: Line, links: Sequence[tuple[str, str]], bundles: Sequence[Sequence[str]]
) -> list[list[Task]]:
    """Put the tasks in topological order, with each bundle and all that lies between as one."""
    row = {task.id: index for index, task in enumerate(line.tasks)}
    if not any(bundles) and all(row[before] < row[after] for before, after in links):
        return [[task] for task in line.tasks]
    leader = list(range(len(row)))

    def lead(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    joins = [[row[name] for name in bundle] for bundle in bundles]
    while True:
        for join in joins:
            for one, other in pairwise(join):
                leader[lead(other)] = lead(one)
        members: dict[int, list[Task]] = defaultdict(list)
        for index, task in enumerate(line.tasks):
            members[lead(index)].append(task)
        before: dict[int, set[int]] = {index: set() for index in members}
        for first, then in ((lead(row[a]), lead(row[b])) for a, b in links):
            if first != then:
                before[then].add(first)
        try:
            return [members[index] for index in in_order(before)]
        except CycleError as loop:
            joins = [loop.args[1]]


def _places(
    graph: Graph, legs: int, places: Sequence[tuple[int, Sequence[int]]]
) -> tuple[list[int], list[int], dict[int, frozenset[int]]]:
    """Return each task's first and last station, passed on to the tasks before and after, and any
    gaps.
    """
    first, last = [1] * len(graph.times), [ANYWHERE] * len(graph.times)
    listed: dict[int, frozenset[int]] = {}
    if not places:
        return first, last, listed
    graph = graph if legs == 1 else Graph(graph.times, ())
    for task, stations in places:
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


def _capacity(capacity: rules.Capacity, number: Mapping[str, int]) -> SumLimit:
    scale, weights = Scale.of(capacity.tasks.values()), Counter[int]()
    for name, weight in capacity.tasks.items():
        weights[number[name]] += scale.duration(weight)
    return SumLimit(dict(+weights), scale.capacity(capacity.most), capacity.per_operator)


def kind_limit(
    labels: Mapping[str, Sequence[str]],
    most: int,
    members: Sequence[Sequence[Task]],
    durations: Mapping[str, int],
) -> KindLimit:
    """Translate the labels of the user's tasks. A task's whole time counts under each label."""
    number = {task.id: index for index, tasks in enumerate(members) for task in tasks}
    numbered: dict[str, int] = {}
    by_task: dict[int, Counter[int]] = defaultdict(Counter)
    for name, of_task in labels.items():
        for label in of_task:
            by_task[number[name]][numbered.setdefault(label, len(numbered))] += durations[name]
    return KindLimit(dict(by_task), most)
