"""What can be known about the moves of a rebalance without any search."""

from collections import defaultdict
from itertools import accumulate

import numpy as np

from alb_xl.solve.core.bounds import station_windows
from alb_xl.solve.core.graph import Ints, as_matrix
from alb_xl.solve.core.instance import Instance


def departures(instance: Instance, size: int, cycle: int) -> dict[int, int]:
    """For each of today's stations, the fewest tasks that must leave it.

    Those that may not be there go, and then the longest, until the rest fit.
    """
    earliest, latest = station_windows(instance, size, cycle)
    leaving, staying = defaultdict[int, int](int), defaultdict(list)
    for task, homes in enumerate(instance.homes):
        for home in set(homes):
            if earliest[task] <= home <= latest[task] and instance.allows(task, home):
                staying[home].append(instance.times[task])
            else:
                leaving[home] += homes.count(home)
    for home, times in staying.items():
        loads = accumulate(sorted(times))
        leaving[home] += sum(load > cycle * instance.max_operators for load in loads)
    return leaving


def least_moves(instance: Instance, size: int, cycle: int) -> int:
    return sum(departures(instance, size, cycle).values())


def moves_for_places(instance: Instance, size: int, cycle: int) -> Ints:
    """[task, station] is the fewest moves of a solution that has the task there.

    Its followers at earlier stations must then move, and its leaders at later ones. Each station
    loses that many tasks or its `departures`, whichever is more.
    """
    count, last = len(instance.times), max([size, *(h for homes in instance.homes for h in homes)])
    at_home = np.zeros((count, last + 1), np.float32)
    for task, homes in enumerate(instance.homes):
        np.add.at(at_home[task], homes, 1)
    needed = np.zeros(last + 1)
    for home, leaving in departures(instance, size, cycle).items():
        needed[home] = leaving
    follows = (as_matrix(instance.graph.followers) | np.eye(count, dtype=np.uint8)).astype(
        np.float32
    )
    behind = np.maximum(follows @ at_home - needed, 0).cumsum(axis=1)
    ahead = np.maximum(follows.T @ at_home - needed, 0)[:, ::-1].cumsum(axis=1)[:, ::-1]
    moves = np.full((count, last + 1), needed.sum())
    moves[:, 1:] += behind[:, :-1]
    moves[:, :-1] += ahead[:, 1:]
    return moves.astype(np.int64)
