"""What can be known about the moves of a rebalance without any search."""

from collections import Counter, defaultdict
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from alb_xl.solve.engines.bounds import station_windows
from alb_xl.solve.station.features import CONFIDENCES, LINE_LIMITS, STATION_RULES, Feature
from alb_xl.solve.station.graph import Ints, as_matrix
from alb_xl.solve.station.instance import Instance

# `moves_for_places` also needs that a follower is never at an earlier station.
PLACES_SUPPORT = (
    STATION_RULES | LINE_LIMITS | CONFIDENCES | {Feature.TEAM, Feature.CREWS, Feature.TWO_SIDES}
)
SUPPORTS = PLACES_SUPPORT | {Feature.U_SHAPE, Feature.SETUPS}


class Departures(NamedTuple):
    """The fewest tasks that must leave a station, and the least that this costs."""

    tasks: int
    cost: int


def departures(instance: Instance, size: int, cycle: int) -> dict[int, Departures]:
    """Return what must leave each of today's stations.

    Those that may not be there go, and then the longest, until the rest fit.
    """
    if not instance.has_only(SUPPORTS):
        return {home: Departures(0, 0) for homes in instance.homes for home in homes}
    earliest, latest = station_windows(instance, size, cycle)
    forced, free = defaultdict[int, list[int]](list), defaultdict(list)
    for task, (homes, costs) in enumerate(zip(instance.homes, instance.move_costs, strict=True)):
        for home in set(homes):
            of_this_home = [cost for each, cost in zip(homes, costs, strict=True) if each == home]
            if instance.renumbers:
                may_stay = home in instance.bound_to.get(task, [home])
            else:
                may_stay = earliest[task] <= home <= latest[task] and instance.allows(task, home)
            if may_stay:
                free[home].append((instance.times[task], sum(of_this_home)))
            else:
                forced[home] += of_this_home
    found = {}
    for home in forced | free:
        loads = accumulate(sorted(time for time, _ in free[home]))
        more = sum(load > cycle * instance.max_operators for load in loads)
        cheapest = sorted(cost for _, cost in free[home])[:more]
        found[home] = Departures(len(forced[home]) + more, sum(forced[home] + cheapest))
    return found


def least_moves(instance: Instance, size: int, cycle: int, weighed: bool = False) -> int:
    """Return a bound on the moves, or on their cost. A station that closes loses all its tasks."""
    leaving = {
        home: least.cost if weighed else least.tasks
        for home, least in departures(instance, size, cycle).items()
    }
    staying = Counter({home: -least for home, least in leaving.items()})
    for homes, costs in zip(instance.homes, instance.move_costs, strict=True):
        for home, cost in zip(homes, costs, strict=True):
            staying[home] += cost if weighed else 1
    closing = max(0, len(staying) - size) if instance.renumbers else 0
    return sum(leaving.values()) + sum(sorted(staying.values())[:closing])


def moves_for_places(instance: Instance, size: int, cycle: int) -> Ints:
    """Return, by task and station, the fewest moves of any solution that has the task there.

    Its followers at earlier stations must then move, and its leaders at later ones. Each station
    loses that many tasks or its `departures`, whichever is more.
    """
    count, last = len(instance.times), max(size, instance.stations_today)
    at_home = np.zeros((count, last + 1), np.float32)
    for task, homes in enumerate(instance.homes):
        np.add.at(at_home[task], homes, 1)
    needed = np.zeros(last + 1)
    for home, leaving in departures(instance, size, cycle).items():
        needed[home] = leaving.tasks
    follows = (as_matrix(instance.graph.followers) | np.eye(count, dtype=np.uint8)).astype(
        np.float32
    )
    behind = np.maximum(follows @ at_home - needed, 0).cumsum(axis=1)
    ahead = np.maximum(follows.T @ at_home - needed, 0)[:, ::-1].cumsum(axis=1)[:, ::-1]
    moves = np.full((count, last + 1), needed.sum())
    moves[:, 1:] += behind[:, :-1]
    moves[:, :-1] += ahead[:, 1:]
    return moves.astype(np.int64)
