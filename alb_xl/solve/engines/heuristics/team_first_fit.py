"""A valid balance with a large team at once: each station goes to whoever gets furthest there."""

from collections.abc import Iterator

import numpy as np

from alb_xl.solve.station.features import CONFIDENCES, LINE_LIMITS, STATION_RULES, Feature
from alb_xl.solve.station.graph import Ints, members_of
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution, is_valid, staffed
from alb_xl.solve.station.team import CANNOT

# What it does not heed while it fills the stations, it checks at the end.
SUPPORTS = STATION_RULES | LINE_LIMITS | CONFIDENCES | {Feature.TEAM, Feature.U_SHAPE}

_LARGE = 5000  # people times tasks. Below that, a pass of the beam is as quick
_TASKS_IN_SIGHT, _CLOSE_ENOUGH = 30, 100  # the halving ends within this share of the cycle


def suits(instance: Instance) -> bool:
    """Say whether an instance has a team that is worth this start."""
    return bool(instance.team and instance.team.times.size > _LARGE and instance.has_only(SUPPORTS))


def first_fit(instance: Instance, cycle: int, size: int) -> Solution | None:
    """Fill at most so many stations, each to this load. Any margins come on top of that."""
    assert instance.team
    times, graph = instance.team.times, instance.graph
    work, able = times.min(axis=0), times < CANNOT
    # A quick person is not used up where a slow one gets nearly as far.
    pace = (able * work).sum(axis=1) / np.maximum(np.where(able, times, 0).sum(axis=1), 1)
    worth = np.sqrt(np.maximum(pace, 1e-9)) * (1 + 0.3 * able.mean(axis=1))
    left, free = _by_urgency(instance), np.flatnonzero(able.any(axis=1))
    stations, people = [0] * len(graph.times), list[int]()
    for station in range(1, min(size, len(free)) + 1):
        in_sight = left[: _TASKS_IN_SIGHT + 3 * len(stations) // size]
        takes = _loads(instance, times[:, in_sight][free], in_sight, station, cycle)
        urgency = np.linspace(1.3, 1, len(in_sight))
        best = int((takes @ ((1 + work[in_sight]) * urgency) / worth[free]).argmax())
        for place in np.flatnonzero(takes[best]):
            stations[in_sight[place]] = station
        people.append(int(free[best]))
        left, free = [task for task in left if not stations[task]], np.delete(free, best)
        if not left:
            solution = staffed(instance, stations, CANNOT // 2, people)
            return solution if is_valid(instance, solution) else None
    return None


def _by_urgency(instance: Instance) -> list[int]:
    """Return the tasks with the most work behind them first, and each after its predecessors."""
    graph = instance.graph
    followers = [mask.bit_count() for mask in graph.followers]
    return list(np.lexsort((-np.array(followers), -graph.positional_weights)).tolist())


def _loads(instance: Instance, times: Ints, tasks: list[int], station: int, cycle: int) -> Ints:
    """Return [person, place]: 1 for each of these tasks that a person would take in turn."""
    takes, room = np.zeros(times.shape, bool), np.full(len(times), cycle)
    place_of = {task: place for place, task in enumerate(tasks)}
    for place, task in enumerate(tasks):
        if station < instance.last[task] and not instance.allows(task, station):
            continue
        fits = times[:, place] <= room
        for before in instance.graph.predecessors[task]:
            if before in place_of:
                fits &= takes[:, place_of[before]]
        for other in members_of(instance.clashes[task]):
            if other in place_of:
                fits &= ~takes[:, place_of[other]]
        takes[:, place] = fits
        room -= fits * times[:, place]
    return takes.astype(np.int64)


def shorter_cycles(instance: Instance, size: int, cycles: range) -> Iterator[Solution | None]:
    """Yield a try for each of some cycles, which grow until one fits and are then halved."""
    low, high = cycles.start, cycles.stop - 1
    while high - low > low // _CLOSE_ENOUGH:
        cycle = min(low + low // 2 + 1, (low + high) // 2)
        yield (solution := first_fit(instance, cycle, size))
        if solution:
            high = min(cycle, max(solution.loads)) - 1
        else:
            low = cycle + 1
