"""Passes of the beam over the whole line, and over stretches of the best solution."""

import itertools
import random
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.beam.moves.beam import KERNEL, stations_with_few_moves
from alb_xl.solve.engines.beam.moves.preparing import Direction, stops_of
from alb_xl.solve.engines.beam.moves.prices import Prices, drawn_prices, prices_near
from alb_xl.solve.station.features import CONFIDENCES, STATION_RULES, Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.parts import part_of
from alb_xl.solve.station.solution import Solution, is_valid, staffed
from alb_xl.solve.station.translation import with_origins

SUPPORTS = (
    STATION_RULES | CONFIDENCES | {Feature.MOVE_LIMIT, Feature.MOVE_COST_LIMIT, Feature.MATCHING}
)

_STRETCHES_FOR_A_PASS = 3
_FIRST_NODES, _MOST_NODES, _GROWTH = 400, 40_000, 1.15
_STATIONS_IN_A_STRETCH, _LONG_STRETCH = (3, 14), (10, 45)
_LONG_LINE, _FIRST_DRAWS = 50, 5  # stations, and passes
_WIDER_WHEN_MATCHED = 8  # a pass is quicker where it is settled which station is which
_LARGEST_TABLE = 10**6  # tasks times stations


class _WholePass(NamedTuple):
    """What a pass over the whole line reached, and how."""

    cost: int
    prices: Prices
    backwards: bool


class MoveSearch:
    """Looks for a solution of one size whose moves cost less. Threads may share it."""

    def __init__(self, instance: Instance, size: int, cycle: int) -> None:
        """Set up the search. The instance has a limit on the moves or on their cost."""
        self._instance, self._size, self._cycle = instance, size, cycle
        self._runs = itertools.count()
        self._passes: list[_WholePass] = []

    @cached_property
    def _directions(self) -> list[Direction]:
        return [Direction(self._instance, self._size, self._cycle, back) for back in (False, True)]

    def load(self, clock: Clock) -> None:
        """Compile, before threads share the work."""
        KERNEL.load(clock)

    def run(self, best: Solution, goes_on: Callable[[], bool]) -> Solution | None:
        """Make the next pass, which is a little wider than the last. It may find a worse one."""
        instance, size, number = self._instance, self._size, next(self._runs)
        rounds, turn = divmod(number, 1 + _STRETCHES_FOR_A_PASS)
        rng, nodes = (
            random.Random(number),
            min(_FIRST_NODES * _GROWTH ** min(rounds, 99), _MOST_NODES),
        )
        best = best.padded(size)
        if turn == 0 and len(instance.times) * stops_of(instance, size) <= _LARGEST_TABLE:
            stations = self._over_the_line(best, rounds, rng, nodes, goes_on)
        else:
            stations = self._with_a_new_stretch(best, rng, nodes / 2, goes_on)
        if not stations:
            return None
        found = staffed(instance, stations, self._cycle)
        return found.padded(size) if is_valid(instance, found) else None

    def _over_the_line(
        self,
        best: Solution,
        rounds: int,
        rng: random.Random,
        nodes: float,
        goes_on: Callable[[], bool],
    ) -> list[int] | None:
        """Make a whole pass.

        On a long line whose stations may open anywhere, there is time for few. So two in three
        follow the best one so far.
        """
        instance, prices = self._instance, drawn_prices(rng)
        direction = self._directions[rounds % 2]
        is_slow = instance.renumbers and self._size >= _LONG_LINE
        if is_slow and rounds >= _FIRST_DRAWS and rounds % 3 and self._passes:
            _, prices, backwards = min(self._passes)
            prices, direction = prices_near(prices, rng), self._directions[backwards]
            if rounds % 3 == 2:
                matched = with_origins(instance, instance.origins(best.stations, best.size) or ())
                direction = Direction(matched, self._size, self._cycle, backwards)
                nodes *= _WIDER_WHEN_MATCHED
        stations = stations_with_few_moves(
            direction, direction.tables(prices, best), nodes, goes_on
        )
        if stations and (costs := instance.costs_of_moves(stations)):
            self._passes.append(_WholePass(sum(costs), prices, direction.backwards))
        return stations

    def _with_a_new_stretch(
        self, best: Solution, rng: random.Random, nodes: float, goes_on: Callable[[], bool]
    ) -> list[int] | None:
        is_long = self._size >= _LONG_LINE and self._passes and rng.random() < 2 / 3
        width = min(self._size, rng.randint(*_LONG_STRETCH if is_long else _STATIONS_IN_A_STRETCH))
        before = min(max(0, rng.randrange(1 - width, self._size)), self._size - width)
        tasks = [task for task, at in enumerate(best.stations) if before < at <= before + width]
        if not tasks:
            return None
        part = _part_with_its_homes(self._instance, best, tasks, before, width)
        known = staffed(part, [best.stations[task] - before for task in tasks], self._cycle)
        direction = Direction(part, width, self._cycle, backwards=rng.random() < 0.5)
        prices = prices_near(min(self._passes).prices, rng) if is_long else drawn_prices(rng)
        given = direction.tables(prices, known.padded(width))
        if not (found := stations_with_few_moves(direction, given, nodes, goes_on)):
            return None
        stations = list(best.stations)
        for task, at in zip(tasks, found, strict=True):
            stations[task] = before + at
        return stations


def _part_with_its_homes(
    instance: Instance, best: Solution, tasks: list[int], before: int, width: int
) -> Instance:
    """Return a stretch as a line of its own, with those of today's stations that it may have."""
    origins = instance.origins(best.stations, best.size) or ()
    low = max(filter(None, origins[:before]), default=0)
    high = min(filter(None, origins[before + width :]), default=1 + stops_of(instance, best.size))
    part = part_of(instance, tasks, before, width)
    bound_to = {
        number: frozenset(s - low for s in instance.bound_to[task] if low < s < high)
        for number, task in enumerate(tasks)
        if task in instance.bound_to
    }
    homes = [[home - low if low < home < high else 0 for home in homes] for homes in part.homes]
    return replace(part, renumbers=instance.renumbers, bound_to=bound_to, homes=homes)
