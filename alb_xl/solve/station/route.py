"""What precedence means along a route: a straight line, or the two legs of a U.

The stations settle the legs, so a solution holds none.
"""

from collections.abc import Sequence

import numpy as np

from alb_xl.solve.station.graph import Ints
from alb_xl.solve.station.instance import Instance


def stations_up_to(instance: Instance, cycle: int) -> Ints:
    """For each task, return the fewest stations from the first to its own."""
    ahead = instance.graph.reversed.positional_weights[::-1]
    if instance.legs > 1:
        ahead = np.minimum(ahead, instance.graph.positional_weights)
    return _stations_for(ahead, cycle * instance.max_operators)


def stations_from(instance: Instance, cycle: int) -> Ints:
    """For each task, return the fewest stations from its own to the last."""
    if instance.legs > 1:
        return np.ones(len(instance.times), np.int64)
    return _stations_for(instance.graph.positional_weights, cycle * instance.max_operators)


def _stations_for(work: Ints, room: int) -> Ints:
    return np.maximum(-(-work // room), 1)


def on_the_way_back(instance: Instance, stations: Sequence[int]) -> list[bool]:
    """For each task, say whether it is placed where the product passes in reverse."""
    if instance.legs == 1:
        return [False] * len(stations)
    back: list[bool] = []
    for station, before in zip(stations, instance.graph.predecessors, strict=True):
        back.append(any(back[each] or stations[each] > station for each in before))
    return back


def station_pairs(instance: Instance, stations: Sequence[int]) -> list[tuple[int, int]]:
    """Return the pairs whose first may not have a later station, while each keeps its leg."""
    back = on_the_way_back(instance, stations)
    return [(b, a) if back[a] else (a, b) for a, b in instance.graph.pairs if back[a] == back[b]]
