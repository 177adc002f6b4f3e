"""Guesses at where stations should open and close, for the methods that need that settled first."""

import random
from collections.abc import Sequence

import numpy as np

from alb_xl.balance.matching import Origins, positions_of
from alb_xl.solve.station.instance import Instance


def todays_stations(instance: Instance) -> list[int]:
    """Return a station of today's for each task. A new one goes where its predecessors are."""
    stations: list[int] = []
    for task, (homes, before) in enumerate(
        zip(instance.homes, instance.graph.predecessors, strict=True)
    ):
        earliest = max((stations[each] for each in before), default=1)
        stations.append(min(instance.bound_to.get(task) or [earliest]) if not homes else homes[0])
    return stations


def spread_out(instance: Instance, count: int, cycle: int, rng: random.Random) -> Origins:
    """Open stations where work is left over, or close some where time is, until `count` remain."""
    at = todays_stations(instance)
    needed = {min(allowed) for allowed in instance.bound_to.values() if allowed.isdisjoint(at)}
    kept = sorted({*at, *needed})
    loads = np.bincount(at, instance.times, kept[-1] + 1)[kept]
    even = instance.work / count
    level = rng.uniform(even, max(even, cycle * instance.max_operators))
    weights = np.maximum((loads - level) * np.sign(count - len(kept)), 0) + even / 1000
    if count < len(kept):
        fixed = {min(allowed) for allowed in instance.bound_to.values() if len(allowed) == 1}
        weights = np.where(np.isin(kept, list(fixed)), 0, weights + rng.random() * even) + 1e-9
    changes, shares = abs(count - len(kept)), weights.cumsum() / weights.sum()
    offset, jitter = rng.random(), rng.random()
    draws = [(n + (offset + jitter * rng.random()) % 1) / changes for n in range(changes)]
    origins: list[int | None] = list(kept)
    for place in np.searchsorted(shares[:-1], draws)[::-1].tolist():
        if count < len(kept):
            del origins[min(place, len(origins) - 1)]
        else:
            origins.insert(place + (rng.random() < 0.7), None)
    return tuple(origins)


def shifted(instance: Instance, origins: Origins, rng: random.Random) -> Origins:
    """Make one change: a station opens or closes somewhere else, mostly near by."""
    changed = list(origins)
    closed = sorted({*range(1, instance.stations_today + 1)} - {*origins})
    new = [place for place, origin in enumerate(origins) if origin is None]
    reach = rng.choice([1, 2, 4, min(len(origins), 30)])
    step = rng.choice([-1, 1]) * rng.randint(1, reach)
    if rng.random() < 0.15 or not (new or closed):  # one more opens, and one more closes
        del changed[place := rng.randrange(len(changed))]
        changed.insert(max(0, place + step), None)
    elif rng.randrange(len(new) + len(closed)) < len(new):
        del changed[place := rng.choice(new)]
        changed.insert(max(0, place + step), None)
    else:
        station = rng.choice(closed)
        place = next((p for p, o in enumerate(changed) if o and o > station), len(changed))
        changed.insert(place, station)
        del changed[min(max(0, place + step), len(changed) - 1)]
    return tuple(changed)


def carried_over(stations: Sequence[int], origins: Origins) -> list[int]:
    """Return the new number of each of these stations of today. A closed one's is a neighbour's."""
    position = positions_of(origins)
    places = np.searchsorted(list(position), stations).clip(0, max(0, len(position) - 1))
    return list(np.array([*position.values(), 1])[places].tolist())
