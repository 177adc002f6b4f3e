"""An instance as arrays: the one set of tables that the annealing and both beams work from."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from alb_xl.base.compiled import Grid, Reals, Row
from alb_xl.model.unit_kinds import MOST_OPTIONS
from alb_xl.solve.station.graph import Ints, flatten
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.limits import label_table
from alb_xl.solve.station.team import CANNOT
from alb_xl.solve.station.unit_kinds import SLACK

# The first columns of a load. EXCESS is over its sums and its kinds. From COUNTS on, it has the
# labels of each limit on kinds that it has counted, and COUNTED is their sum.
TIME, VARIANCE, CREW, EXCESS, COUNTED, COUNTS = range(6)


class UnitTables(NamedTuple):
    """The kinds of unit, as unit_kinds.py has them. Without any, there are no models."""

    confidence: float
    model_shares: Reals
    rates: Reals  # by option
    parts: Row  # those of task i run from parts[i] to parts[i + 1]
    option_of: Row  # by part
    times: Grid  # [mode, part × models + model]
    variances: Grid  # likewise


class LineTables(NamedTuple):
    """The line in one direction, with its tasks in topological order.

    A mode is a way to do a task: one for each person of a team, or else just one. On two sides
    there are twice as many, and mode 2p + s is person p on side s.
    """

    times: Grid  # [mode, task], or CANNOT
    variances: Grid  # [mode, task]
    predecessors: Row  # those of task i run from predecessors[i] to predecessors[i + 1]
    successors: Row  # likewise
    homes: Row  # likewise: today's stations of its members
    move_costs: Row  # beside each entry of `homes`
    place_row: Row  # by task: its row of `allowed`
    allowed: Grid  # [row, station] is 1 if the task may go there
    capacities: Row  # as for predecessors
    weights: Grid  # [mode, entry of `capacities`]
    caps: Grid  # [capacity, crew] is the most weight at a station
    usual_weight: Row  # by capacity
    labels: Row  # as for predecessors
    label_times: Row  # beside each entry of `labels`
    limit_of: Row  # by label
    kind_caps: Row
    kind_units: Row  # the work at a station for which a label counts once
    is_counted: Row  # by limit on kinds: 1 if its count over the whole line is limited
    units: UnitTables
    # Where a load has its further columns.
    units_at: int  # room to list MOST_OPTIONS, and then a time and a variance by model and option
    kinds_at: int  # by limit on kinds: its different labels
    sums_at: int  # by capacity
    holders_at: int  # by label: the tasks that have it
    work_at: int  # by label
    columns: int


class _Sum(NamedTuple):
    weights: Ints  # [mode, task]
    caps: list[int]  # by crew


def tables_of(instance: Instance, stations: int, backwards: bool = False) -> LineTables:
    """Return the tables for up to so many stations. Backwards, only the tasks are reversed."""
    tasks = range(len(instance.times))[:: -1 if backwards else 1]
    graph = instance.graph.reversed if backwards else instance.graph
    times, variances = _modes(instance)
    sums, kind_limits = _sums(instance, len(times)), instance.kind_limits
    capacities, weights = _weights(sums, tasks, len(times))
    labels, label_times, limit_of = label_table(kind_limits, tasks)
    place_row, allowed = _places(instance, tasks, stations)
    sums_at = COUNTS + 2 * len(kind_limits)
    units, units_at = _units(instance, tasks, len(times)), sums_at + len(sums) + 2 * len(limit_of)
    sums_of_units = 2 * len(units.model_shares) * len(units.rates)
    return LineTables(
        times=np.ascontiguousarray(times[:, tasks]),
        variances=np.ascontiguousarray(variances[:, tasks]),
        predecessors=flatten(graph.predecessors),
        successors=flatten(graph.successors),
        homes=flatten([instance.homes[task] for task in tasks]),
        move_costs=flatten([instance.move_costs[task] for task in tasks]),
        place_row=place_row,
        allowed=allowed,
        capacities=capacities,
        weights=weights,
        caps=array_of([each.caps for each in sums]).reshape(-1, instance.max_operators + 1),
        usual_weight=array_of([_usual(each.weights) for each in sums]),
        labels=flatten(labels),
        label_times=flatten(label_times),
        limit_of=array_of(limit_of),
        kind_caps=array_of([each.most for each in kind_limits]),
        kind_units=array_of([each.unit for each in kind_limits]),
        is_counted=array_of([each.total is not None for each in kind_limits]),
        kinds_at=COUNTS + len(kind_limits),
        sums_at=sums_at,
        holders_at=sums_at + len(sums),
        work_at=sums_at + len(sums) + len(limit_of),
        units=units,
        units_at=units_at,
        columns=units_at + (MOST_OPTIONS + sums_of_units if sums_of_units else 0),
    )


def _units(instance: Instance, tasks: range, modes: int) -> UnitTables:
    if not (kinds := instance.unit_kinds):
        no_row, no_grid = array_of([]), array_of([[]])
        return UnitTables(0.0, np.zeros(0), np.zeros(0), no_row, no_row, no_grid, no_grid)
    rows = [*map(kinds.mode_of, range(modes))]
    return UnitTables(
        kinds.confidence - SLACK / 2,
        np.array(kinds.model_shares),
        np.array(kinds.rates),
        flatten([kinds.parts[task] for task in tasks]),
        array_of(kinds.option_of),
        kinds.times[rows].reshape(modes, -1),
        kinds.variances[rows].reshape(modes, -1),
    )


def empty_loads(line: LineTables, rows: int) -> Ints:
    """Return so many loads with no task and one operator."""
    loads = np.zeros((rows, line.columns), np.int64)
    loads[:, CREW] = 1
    return loads


def twins_of(line: LineTables, people: int) -> Ints:
    """For each person, return the one before them who is just like them, or −1."""
    facts = np.hstack([line.times, line.variances, line.weights]).reshape(people, -1)
    latest, twins = dict[bytes, int](), []
    for person, row in enumerate(facts):
        twins.append(latest.get(row.tobytes(), -1))
        latest[row.tobytes()] = person
    return array_of(twins)


def array_of(values: object) -> Ints:
    """Return whole numbers as an array of the type that the kernels take."""
    return np.array(values, np.int64)


def _modes(instance: Instance) -> tuple[Ints, Ints]:
    """Return the times and the variances in each mode."""
    times = array_of([instance.times])
    variances = array_of([instance.variances or [0] * len(instance.times)])
    if instance.team:
        times, variances = instance.team.times, instance.team.variances
    if instance.timing:
        times, variances = times.repeat(2, axis=0), variances.repeat(2, axis=0)
        for side in range(2):
            times[side::2, array_of(instance.timing.sides) >> side & 1 == 0] = CANNOT
    return times, variances


def _sums(instance: Instance, modes: int) -> list[_Sum]:
    """Return the capacities. On two sides, one that is for each operator is one for each side."""
    crews, found = range(instance.max_operators + 1), []
    of_operators: list[tuple[Ints, int]] = []
    for by_task, most, per_operator in instance.capacities:
        weights = np.zeros((modes, len(instance.times)), np.int64)
        weights[:, list(by_task)] = list(by_task.values())
        if per_operator:
            of_operators.append((weights, most))
        else:
            found.append(_Sum(weights, [most] * len(crews)))
    for by_person, most in instance.team.capacities if instance.team else ():
        weights = np.minimum(by_person, 2 * most + 1)  # so that sums of CANNOT do not overflow
        of_operators.append((weights.repeat(modes // len(weights), axis=0), most))
    for weights, most in of_operators:
        if not instance.timing:
            found.append(_Sum(weights, [most * crew for crew in crews]))
            continue
        for side in range(2):
            is_on_it = np.arange(modes) % 2 == side
            found.append(_Sum(weights * is_on_it[:, None], [most] * len(crews)))
    return found


def _weights(sums: Sequence[_Sum], tasks: range, modes: int) -> tuple[Ints, Ints]:
    """Return the capacities that each task counts under, and its weights beside those."""
    heaviest = [each.weights.max(axis=0).tolist() for each in sums]
    under = [[n for n, weights in enumerate(heaviest) if weights[task]] for task in tasks]
    capacities = flatten(under)
    weights = np.zeros((modes, len(capacities)), np.int64)
    for task, first, numbers in zip(tasks, capacities.tolist(), under, strict=False):
        for entry, number in enumerate(numbers, first):
            weights[:, entry] = sums[number].weights[:, task]
    return capacities, weights


def _usual(weights: Ints) -> int:
    return int(weights[weights > 0].mean()) if weights.any() else 1


def _places(instance: Instance, tasks: range, stations: int) -> tuple[Ints, Ints]:
    """Return each task's row, and the rows of allowed stations. Tasks that are alike share one.

    Where a task is bound to stations of today, those are meant, and station 0 is any new one.
    """
    rows = dict[object, int]()
    place_row, allowed = [], list[list[int]]()
    for task in tasks:
        bound_to = instance.bound_to.get(task) if instance.needs_matching else None
        key = instance.first[task], instance.last[task], instance.places.get(task), bound_to
        if key not in rows:
            rows[key] = len(allowed)
            if bound_to is None:
                allowed.append([1, *(instance.allows(task, s) for s in range(1, stations + 1))])
            else:
                allowed.append([station in bound_to for station in range(stations + 1)])
        place_row.append(rows[key])
    return array_of(place_row), array_of(allowed)
