"""An instance and a starting point, as the arrays of the annealing."""

import heapq
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

import numpy as np

from alb_xl.balance.seating import cheapest_seating
from alb_xl.solve.engines.anneal.annealing import MOST_CHANGES
from alb_xl.solve.engines.anneal.tables import CHANGED, RANDOM, AnnealedLine, Run
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.tables import CREW, array_of, empty_loads, tables_of


def places_of(instance: Instance, stations: int, cycle: int) -> AnnealedLine:
    """Return the tables for so many stations.

    A task that someone cannot do takes them twice the cycle, which is not too far to climb.
    """
    line = tables_of(instance, stations)
    if instance.team:
        line = line._replace(times=np.minimum(line.times, 2 * cycle))
    there_and_back = [*range(stations + 1), *range(stations, 0, -1)]
    return AnnealedLine(
        line=line,
        max_crew=instance.max_operators,
        tasks_per_tick=1 / max(1.0, instance.work / len(instance.times)),
        station_of=array_of(there_and_back[: 1 + instance.legs * stations]),
    )


def nearest_places(
    instance: Instance, tasks: AnnealedLine, wished: Sequence[int]
) -> list[int] | None:
    """Return places as near to these as precedence and fixed stations allow, if any can be had."""
    stations = tasks.station_of[1:]  # places count from 1
    options = [(1 + np.flatnonzero(row[stations])).tolist() for row in tasks.line.allowed]
    latest = [0] * len(wished)
    for task in reversed(range(len(wished))):
        most = min((latest[each] for each in instance.graph.successors[task]), default=10**9)
        allowed = options[tasks.line.place_row[task]]
        if not (index := bisect_right(allowed, most)):
            return None
        latest[task] = allowed[index - 1]
    places: list[int] = []
    for task, wish in enumerate(wished):
        least = max([wish, *(places[each] for each in instance.graph.predecessors[task])])
        allowed = options[tasks.line.place_row[task]]
        places.append(allowed[bisect_left(allowed, min(least, latest[task]))])
    return places


def people_for(instance: Instance, stations: Sequence[int], count: int, cycle: int) -> list[int]:
    """Seat the team with the least overload, and list those who are left over last."""
    if not (team := instance.team):
        return [0] * count
    at = np.array(stations)
    members = (np.flatnonzero(at == station).tolist() for station in range(1, count + 1))
    loads = [instance.needs_by_person(tasks) for tasks in members]
    costs = np.minimum(np.array(loads) / cycle, 10)
    seated = cheapest_seating((np.maximum(costs - 1, 0) + costs / 1000).tolist())
    return team.filled_up(seated, len(team))


def state_of(
    tasks: AnnealedLine,
    places: Sequence[int],
    people: Sequence[int],
    size: int,
    seed: int,
    stretch: range,
) -> Run:
    """Return a state that is empty but for its places, with `size` operators shared out by load."""
    count, rows = len(places), int(tasks.station_of.max()) + 1
    work = np.bincount(tasks.station_of[places], tasks.line.times[0], rows)
    crews, busiest = [1] * rows, [(-work[station], station) for station in range(1, rows)]
    heapq.heapify(busiest)
    for _ in range(size + 1 - rows):
        _, station = heapq.heappop(busiest)
        crews[station] += 1
        if crews[station] < tasks.max_crew:
            heapq.heappush(busiest, (-work[station] / crews[station], station))
    loads = empty_loads(tasks.line, rows)
    loads[:, CREW] = crews
    counters = array_of([0] * (CHANGED + 1))
    counters[RANDOM] = seed
    return Run(
        counters=counters,
        place=array_of(places),
        movable=np.flatnonzero(np.isin(tasks.station_of[places], stretch)),
        stretch=array_of([stretch[0], stretch[-1]]),
        people=array_of([0, *people]),
        loads=loads,
        overtime=np.zeros(rows, np.int64),
        pressure=np.ones(rows),
        troubled=np.zeros(rows, np.int64),
        count=np.zeros(rows, np.int64),
        head=np.full(rows, -1, np.int64),
        after=np.zeros(count, np.int64),
        before=np.zeros(count, np.int64),
        changed=np.zeros((MOST_CHANGES, 2), np.int64),
    )
