"""An instance as the tables of the beam, from one end of the line."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alb_xl.solve.engines.beam.moves.prices import Prices
from alb_xl.solve.engines.beam.moves.tables import NEW, TOO_LATE, MoveTables, Workspace
from alb_xl.solve.engines.bounds import station_windows
from alb_xl.solve.station.graph import Ints
from alb_xl.solve.station.instance import ANYWHERE, Instance
from alb_xl.solve.station.solution import Solution
from alb_xl.solve.station.tables import array_of, empty_loads, tables_of

_STATIONS_AHEAD = 3  # over which the price of holding up a task falls by a factor of e
_RELIEF = 0.5  # the share of a move that is saved later, if it relieves an overloaded station
_LEAST_SHARE = 0.3  # in ticks


def stops_of(instance: Instance, size: int) -> int:
    """Return how many of today's stations a line of this size passes."""
    if not instance.renumbers:
        return size
    bound = (station for stations in instance.bound_to.values() for station in stations)
    return max(instance.stations_today, *bound, 1)


class Direction:
    """The line from one end: all that does not depend on the prices. Grids are [stop, task]."""

    def __init__(self, instance: Instance, size: int, cycle: int, backwards: bool) -> None:
        self.instance, self.size, self.cycle, self.backwards = instance, size, cycle, backwards
        self.stops = stops_of(instance, size)
        self._step = -1 if backwards else 1
        self._line = tables_of(instance, max(size, self.stops), backwards)
        self._graph = instance.graph.reversed if backwards else instance.graph
        self._times = self._line.times[0]
        self._stations = [NEW, *range(1, self.stops + 1)[:: self._step]]  # today's, by stop
        self._stop = np.arange(self.stops + 1)[:, None]
        self.most_tasks = int(np.searchsorted(np.sort(self._times).cumsum(), cycle, "right"))

    @cached_property
    def _windows(self) -> tuple[Ints, Ints]:
        earliest, latest = map(array_of, station_windows(self.instance, self.size, self.cycle))
        if self.backwards:
            return self.size + 1 - latest[::-1], self.size + 1 - earliest[::-1]
        return earliest, latest

    @cached_property
    def _allowed(self) -> NDArray[np.uint8]:
        by_task = self._line.allowed[self._line.place_row]
        allowed = np.ascontiguousarray(by_task.T[self._stations], np.uint8)
        allowed[NEW] &= self.instance.renumbers
        return allowed

    @cached_property
    def _stays(self) -> Ints:
        stays = np.zeros(self._allowed.shape, np.int64)
        for task, homes in enumerate(self.instance.homes):
            for home, cost in zip(homes, self.instance.move_costs[task], strict=True):
                if 0 < home <= self.stops:
                    stays[home, task] += cost
        return np.ascontiguousarray(stays[self._stations, :: self._step] * self._allowed)

    @cached_property
    def _hopes(self) -> Ints:
        """The most that a task can still save after a stop, or −1 if no station may take it."""
        stays = np.where(self._allowed, self._stays, -1)
        hopes: Ints = np.maximum(_over_later_stops(np.maximum, stays, -1), stays[NEW])
        return hopes

    def _with_followers(self, choose: np.ufunc, grid: NDArray[Any]) -> NDArray[Any]:
        """Return, for each task, the largest or smallest of its own value and its followers'."""
        by_task = grid.T.copy()
        for before, after in self._graph.pairs:
            choose(by_task[before], by_task[after], out=by_task[before])
        return by_task.T

    @cached_property
    def _urgency(self) -> NDArray[np.float64]:
        """How soon a follower of the task is due: 1 for the next stop, and falling from there."""
        homes = np.where(self._stays > 0, self._stop, ANYWHERE)
        due = self._with_followers(np.minimum, _over_later_stops(np.minimum, homes, ANYWHERE))
        urgency: NDArray[np.float64] = np.exp((self._stop + 1 - due) / _STATIONS_AHEAD)
        return urgency

    @cached_property
    def _relief(self) -> NDArray[np.float64]:
        """By task: the share of its home's overload that it would take away."""
        is_at_home = self._stays > 0
        overload = (is_at_home @ self._times - self.cycle)[:, None]
        shares = np.minimum(1, self._times / np.maximum(overload, 1))
        relief: NDArray[np.float64] = (shares * (is_at_home & (overload > 0))).max(axis=0)
        return relief

    @cached_property
    def _orders(self) -> Ints:
        """First what is at home there, dearest first, and then what has no home ahead."""
        worth = np.where(self._stays > 0, 1 + self._stays, self._hopes <= 0)
        order = np.argsort(-self._with_followers(np.maximum, worth), axis=1, kind="stable")
        return np.ascontiguousarray(order, np.int64)

    def tables(self, prices: Prices, known: Solution) -> MoveTables:
        """Return the kernel's tables for one pass."""
        costs = self._stays[self._stays > 0] if self._stays.any() else array_of([1])
        move = float(costs.min() ** prices.move * costs.mean() ** (1 - prices.move))
        shares = self._times / self.cycle
        away = move * shares * (prices.holding_up * self._urgency + prices.long_tasks * shares)
        relieving = _RELIEF * self._relief * np.minimum(self._hopes, move)
        waits = np.where(self._hopes > 0, relieving - self._hopes, away)
        idle = known.idle_times(self.cycle)[:: -self._step]
        return MoveTables(
            line=self._line,
            cycle=self.cycle,
            spare_time=self.instance.spare_times(self.cycle)[1],
            keys=np.random.default_rng(0).integers(0, 2**62, len(shares)),
            earliest=self._windows[0],
            latest=self._windows[1],
            allowed=self._allowed,
            stays=self._stays,
            orders=self._orders,
            waits=np.ascontiguousarray(np.where(self._hopes < 0, TOO_LATE * move, waits)),
            usual_move=move,
            slack_price=prices.slack * move,
            least_share=_LEAST_SHARE + prices.least_share * sum(idle) / self.size,
            reserves=prices.reserve * np.cumsum([0.0, *idle]),
        )

    def workspace(self) -> Workspace:
        """Return the scratch arrays for one pass."""
        waiting, chain, candidates, taken, shortest = np.zeros((5, len(self._times)), np.int64)
        changes, least_change = np.zeros((2, len(self._times)))
        loads = empty_loads(self._line, 1)
        return Workspace(loads, waiting, chain, candidates, changes, least_change, taken, shortest)


def _over_later_stops(choose: np.ufunc, grid: Ints, after_the_last: int) -> Ints:
    """Return, for each stop, the largest or smallest value of all the stops after it."""
    later = np.vstack([grid[1:], np.full_like(grid[:1], after_the_last)])
    chosen: Ints = choose.accumulate(later[::-1])[::-1]
    return chosen
