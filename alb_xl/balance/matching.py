"""Matching the stations of a new balance to today's, so that the most work stays where it is."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any, NamedTuple

# By station of the new balance: its number today, or None if it is new.
Origins = tuple[int | None, ...]


class Stay(NamedTuple):
    """A task on a station of the new balance, its station today, and what moving it costs."""

    station: int
    today: int
    cost: int


def match(
    count: int,
    stays: Sequence[Stay],
    bound_to: Iterable[tuple[int, Collection[int]]] = (),
    most_moves: int | None = None,
    seats: Collection[tuple[int, int]] = (),
) -> Origins | None:
    """Return the origins of `count` stations under which the moves cost least.

    `bound_to` pairs a station with those of today that it may be. If they cannot all be met, the
    answer is None. Where the cheapest origins pass `most_moves`, moves get dearer until they fit.
    `seats` pairs a station with today's of someone who may have it. Those pairs break ties.
    """
    allowed: dict[int, set[int]] = {}
    for station, stations_today in bound_to:
        allowed[station] = allowed.get(station, set(stations_today)).intersection(stations_today)
    scale, total = len(stays) + 1, sum(stay.cost for stay in stays)
    per_move = 1
    while True:
        gains = defaultdict[int, Counter[int]](Counter)
        for station, today, cost in stays:
            gains[station][today] += (cost * scale + per_move) * (count + 1)
        for station, today in set(seats):
            gains[station][today] += 1
        if (origins := _heaviest_chain(count, gains, allowed)) is None:
            return None
        moves = sum(origins[stay.station - 1] != stay.today for stay in stays)
        is_even = len({stay.cost for stay in stays}) < 2
        if most_moves is None or moves <= most_moves or is_even or per_move > total * scale:
            return _reusing(origins, max((stay.today for stay in stays), default=0))
        per_move = max(scale // 2, per_move + 1 + per_move // 2)


def _heaviest_chain(
    count: int, gains: Mapping[int, Counter[int]], allowed: Mapping[int, set[int]]
) -> list[int | None] | None:
    """Find the rising origins of the most gain, station by station.

    `ends` holds the last origin of each chain that is worth keeping. A later end has more gain.
    """
    ends, totals, chains = [0], [0], list[Any]([None])
    for station in range(1, count + 1):
        gains_here = gains[station]
        longer = []
        for origin in sorted(allowed.get(station, gains_here)):
            if before := bisect_left(ends, origin):
                link = station, origin, chains[before - 1]
                longer.append((origin, totals[before - 1] + gains_here[origin], link))
        if station in allowed:
            ends, totals, chains = [], [], []
        for origin, total, link in longer:
            first = last = bisect_left(ends, origin)
            rivals = totals[max(first - 1, 0) : first + (ends[first : first + 1] == [origin])]
            if total > max(rivals, default=-1):
                while last < len(ends) and totals[last] <= total:
                    last += 1
                ends[first:last], totals[first:last], chains[first:last] = [origin], [total], [link]
        if not ends:
            return None
    origins: list[int | None] = [None] * count
    link = chains[-1]
    while link:
        station, origins[link[0] - 1], link = link[0], link[1], link[2]
    return origins


def _reusing(origins: Sequence[int | None], today: int) -> Origins:
    """Let a new station take over one that would close in the same place."""
    found: list[int | None] = []
    last = 0
    for is_new, run in groupby(origins, lambda origin: origin is None):
        alike = list(run)
        if is_new:
            following = origins[len(found) + len(alike) :][:1] or [None]
            free = range(last + 1, min(following[0] or today + 1, today + 1))
            alike[: len(free)] = free[: len(alike)]
        else:
            last = alike[-1] or 0
        found += alike
    return tuple(found)


def positions_of(origins: Origins) -> dict[int, int]:
    """Return the new number of each of today's stations that stays open."""
    return {origin: station for station, origin in enumerate(origins, 1) if origin}
