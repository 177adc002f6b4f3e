"""Answers by exhaustive search, from the definitions alone."""

import itertools
import math
from fractions import Fraction
from functools import cache


def frontier(line):
    """The least cycle time for each number of stations, over all chains of finished-task sets."""
    tasks = {task.id: task for task in line.tasks}
    closed = [
        frozenset(done)
        for size in range(len(tasks) + 1)
        for done in itertools.combinations(tasks, size)
        if all(set(tasks[name].predecessors) <= set(done) for name in done)
    ]
    work = {done: sum(tasks[name].time for name in done) for done in closed}

    @cache
    def best(done, stations):
        if stations == 1:
            return work[done]
        return min(max(best(s, stations - 1), work[done] - work[s]) for s in closed if s <= done)

    return {stations: best(closed[-1], stations) for stations in range(1, len(tasks) + 1)}


def _is_straight(line, at):
    return all(at[before] <= at[task.id] for task in line.tasks for before in task.predecessors)


def _obeys(line, at):
    for task in line.tasks:
        low, high = task.fixed_station or (1, math.inf)
        if not low <= at[task.id] <= high:
            return False
        if task.allowed_stations and at[task.id] not in task.allowed_stations:
            return False
    for a, b in itertools.combinations(line.tasks, 2):
        if at[a.id] != at[b.id]:
            if set(a.together) & set(b.together):
                return False
        elif set(a.apart) & set(b.apart) or (a.zone and b.zone and a.zone != b.zone):
            return False
    return True


def _machine_times(tasks, time=lambda task: task.time):
    """The work on each kind of machine."""
    kinds = {kind for task in tasks for kind in task.machine.split(", ")} - {"", "manual"}
    return [sum(time(t) for t in tasks if kind in t.machine.split(", ")) for kind in sorted(kinds)]


def machines_at(cycle_time, machine_times):
    return sum(max(1, math.ceil(Fraction(work) / cycle_time)) for work in machine_times)


def _within_limits(on, max_machines, limits):
    return all(
        len(_machine_times(tasks)) <= (max_machines or math.inf)
        and all(sum(t.amounts.get(name, 0) for t in tasks) <= n for name, n in limits.items())
        for tasks in on
    )


def assignments(line, most, max_moves=None, max_machines=None, limits=None, in_order=_is_straight):
    """Each that keeps the rules.

    It has the stations, their tasks, the moves, each station's work on each kind of machine, and
    the stations of all sub-assemblies.
    """

    def time(task):
        weighted = sum(units * task.model_times[model] for model, units in line.mix.items())
        return Fraction(weighted, sum(line.mix.values())) if line.mix else task.time

    for stations in itertools.product(range(1, most + 1), repeat=len(line.tasks)):
        at = dict(zip((task.id for task in line.tasks), stations, strict=True))
        moves = sum(task.station not in (None, at[task.id]) for task in line.tasks)
        if (max_moves is not None and moves > max_moves) or not _obeys(line, at):
            continue
        on = [[task for task in line.tasks if at[task.id] == j] for j in range(1, most + 1)]
        if in_order(line, at) and _within_limits(on, max_machines, limits or {}):
            machines = tuple(work for tasks in on for work in _machine_times(tasks, time))
            parts = sum(len({task.subassembly for task in tasks} - {""}) for tasks in on)
            yield at, on, moves, [machines, parts]


def balances(line, most, max_operators=1, model_cap=None, **options):
    """Every valid balance with up to `most` operators.

    Each is (operators, loads, crews, moves, work on machines, the stations of all sub-assemblies).
    """
    share = {model: Fraction(units, sum(line.mix.values())) for model, units in line.mix.items()}
    found = set()
    for at, on, moves, kinds in assignments(line, most, **options):
        models = [[sum(t.model_times[m] for t in tasks) for m in share] for tasks in on]
        loads = [sum(t.time for t in tasks) for tasks in on]
        if share:
            loads = [
                sum(s * t for s, t in zip(share.values(), each, strict=True)) for each in models
            ]
        for count in range(max(at.values()), most + 1):
            for crews in itertools.product(range(1, max_operators + 1), repeat=count):
                capped = model_cap and any(
                    max(models[j]) > model_cap * crews[j] for j in range(count)
                )
                if sum(crews) <= most and not capped:
                    found.add((sum(crews), tuple(loads[:count]), crews, moves, *kinds))
    return found


def cycle_of(balance):
    return max(Fraction(load) / crew for load, crew in zip(balance[1], balance[2], strict=True))
