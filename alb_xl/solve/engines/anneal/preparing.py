"""An instance and a starting point, as the arrays of the annealing."""

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

import numpy as np

from alb_xl.balance.seating import cheapest_seating
from alb_xl.solve.engines.anneal.annealing import MOST_CHANGES
from alb_xl.solve.engines.anneal.tables import CHANGED, RANDOM, State, Tasks
from alb_xl.solve.station.graph import Ints, flatten
from alb_xl.solve.station.instance import Instance, label_table


def tasks_of(instance: Instance, stations: int, cycle: int) -> Tasks:
    """A task that someone cannot do takes them twice the cycle, which is not too far to climb."""
    times = np.minimum(instance.team.times, 2 * cycle) if instance.team else [instance.times]
    count, crews = len(instance.times), range(instance.max_operators + 1)
    under: list[list[int]] = [[] for _ in range(count)]
    for number, capacity in enumerate(instance.capacities):
        for task in capacity.weights:
            under[task].append(number)
    weights = [[instance.capacities[c].weights[task] for c in under[task]] for task in range(count)]
    caps = [[c.most * (k if c.per_operator else 1) for k in crews] for c in instance.capacities]
    usual = [sum(c.weights.values()) // len(c.weights) for c in instance.capacities]
    labels, label_times, variety_of = label_table(instance.varieties, range(count))
    windows = [(instance.first[t], instance.last[t], instance.places.get(t)) for t in range(count)]
    example = {window: task for task, window in enumerate(windows)}
    row = {window: row for row, window in enumerate(example)}
    allowed = [[instance.allows(task, s) for s in range(stations + 1)] for task in example.values()]
    return Tasks(
        max_crew=instance.max_operators,
        usual_time=max(1.0, instance.work / count),
        times=np.array(times, np.int64),
        variances=_row(instance.variances or [0] * count),
        predecessors=flatten(instance.graph.predecessors),
        successors=flatten(instance.graph.successors),
        homes=flatten(instance.homes),
        move_costs=flatten(instance.move_costs),
        capacities=flatten(under),
        weights=flatten(weights),
        labels=flatten(labels),
        label_times=flatten(label_times),
        place_row=_row([row[window] for window in windows]),
        allowed=np.array(allowed, np.int64),
        station_of=_row(
            [*range(stations + 1), *range(stations, 0, -1)][: 1 + instance.legs * stations]
        ),
        caps=np.array(caps, np.int64).reshape(len(caps), len(crews)),
        usual_weight=_row(usual),
        variety_of=_row(variety_of),
        variety_caps=_row([each.most for each in instance.varieties]),
        variety_units=_row([each.unit for each in instance.varieties]),
    )


def nearest_places(instance: Instance, tasks: Tasks, wished: Sequence[int]) -> list[int] | None:
    """Return places as near to these as precedence and fixed stations allow, or None if they allow
    none.
    """
    options = [np.flatnonzero(row[tasks.station_of]).tolist() for row in tasks.allowed]
    latest = [0] * len(wished)
    for task in reversed(range(len(wished))):
        most = min((latest[each] for each in instance.graph.successors[task]), default=10**9)
        own = options[tasks.place_row[task]]
        if not (index := bisect_right(own, most)):
            return None
        latest[task] = own[index - 1]
    places: list[int] = []
    for task, wish in enumerate(wished):
        least = max([wish, *(places[each] for each in instance.graph.predecessors[task])])
        own = options[tasks.place_row[task]]
        places.append(own[bisect_left(own, min(least, latest[task]))])
    return places


def people_for(instance: Instance, stations: Sequence[int], count: int, cycle: int) -> list[int]:
    """Seat the team with the least overload, and list those who are left over last."""
    if not (team := instance.team):
        return [0] * count
    at = np.array(stations)
    loads = [team.loads(np.flatnonzero(at == s).tolist()) for s in range(1, count + 1)]
    costs = np.minimum(np.array(loads) / cycle, 10)
    seated = cheapest_seating((np.maximum(costs - 1, 0) + costs / 1000).tolist())
    return team.filled_up(seated, len(team))


def state_of(
    tasks: Tasks, places: Sequence[int], people: Sequence[int], size: int, seed: int, stretch: range
) -> State:
    """Return a state that is empty but for its places, with `size` operators shared out by load."""
    count, rows = len(places), int(tasks.station_of.max()) + 1
    loads = np.bincount(tasks.station_of[places], tasks.times[0], rows)
    crews, busiest = [1] * rows, [(-loads[station], station) for station in range(1, rows)]
    heapq.heapify(busiest)
    for _ in range(size + 1 - rows):
        _, station = heapq.heappop(busiest)
        crews[station] += 1
        if crews[station] < tasks.max_crew:
            heapq.heappush(busiest, (-loads[station] / crews[station], station))
    counters = _row([0] * (CHANGED + 1))
    counters[RANDOM] = seed
    return State(
        counters=counters,
        place=_row(places),
        movable=np.flatnonzero(np.isin(tasks.station_of[places], stretch)),
        stretch=_row([stretch[0], stretch[-1]]),
        crews=_row(crews),
        people=_row([0, *people]),
        loads=np.zeros(rows, np.int64),
        variances=np.zeros(rows, np.int64),
        pressure=np.ones(rows),
        troubled=np.zeros(rows, np.int64),
        sums=np.zeros((rows, len(tasks.caps)), np.int64),
        holders=np.zeros((rows, len(tasks.variety_of)), np.int64),
        label_work=np.zeros((rows, len(tasks.variety_of)), np.int64),
        kinds=np.zeros((rows, len(tasks.variety_caps)), np.int64),
        count=np.zeros(rows, np.int64),
        head=np.full(rows, -1, np.int64),
        after=np.zeros(count, np.int64),
        before=np.zeros(count, np.int64),
        changed=np.zeros((MOST_CHANGES, 2), np.int64),
    )


def _row(values: Sequence[int]) -> Ints:
    return np.array(values, np.int64)
