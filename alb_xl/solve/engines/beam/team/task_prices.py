"""A price on each task, for a bound on a team that knows the precedence.

The tasks that are left are worth no more than the dearest loads of the people who are free. That
holds at any prices. A price on people's time misses that a person's quick tasks lie far apart.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Runner
from alb_xl.solve.engines.beam.team.best_loads import LoadSearch, find_loads
from alb_xl.solve.engines.team_prices import least_cycle_of
from alb_xl.solve.station.graph import Graph, flatten
from alb_xl.solve.station.instance import Instance

_ROOMS = 256
_ROUNDS, _FIRST_STEP, _LAST_STEP = 80, 0.3, 0.025  # a step is a share of a price
_STEPS_IN_A_ROUND, _STEPS_FOR_A_BOUND = 2 * 10**5, 2 * 10**6  # of the search for one person's load
_SIMILAR_CYCLE, _SHARE_OF_THE_TIME = 1.06, 0.1
# Beyond these, the search takes too long, or the price on people's time is good enough.
_MOST_TASKS_AT_A_STATION, _LARGEST_TABLE, _CLOSE_BOUND = 8, 10_000, 0.85


class Worths(NamedTuple):
    """Each task's price, and by person what no load of theirs is worth more than."""

    tasks: NDArray[np.float64]
    people: NDArray[np.float64]


class TaskPrices:
    """Finds the prices, and keeps them while the size and the cycle stay much the same."""

    def __init__(self, instance: Instance, run: Runner) -> None:
        assert instance.team
        self._team, self._run, times = instance.team, run, instance.team.times
        people, count = times.shape
        order = _branch_by_branch(instance.graph)
        self._places = np.argsort(order)
        before = [self._places[instance.graph.predecessors[task]].tolist() for task in order]
        self._search = LoadSearch(
            times=np.ascontiguousarray(times[:, order]),
            predecessors=flatten(before),
            cycle=0,
            prices=1.0 + np.array(instance.times, float)[order],
            ahead=np.zeros((count + 1, _ROOMS)),
            place=np.zeros(count, np.int64),
            taken=np.zeros(count, np.int64),
            loads=np.zeros((people, count), np.int64),
            most=np.zeros(people),
        )
        # The size and the cycle of the prices, and those of the dearest loads at these prices.
        self._priced_for = self._known_for = 0, 0
        self._is_slow = False  # then the prices stay as they are

    def at(self, size: int, cycle: int, clock: Clock) -> Worths | None:
        """Return prices for this many stations and this cycle, if they give the better bound."""
        search = self._search._replace(cycle=cycle)
        if search.times.size > _LARGEST_TABLE:
            return None
        if len(search.prices) > _MOST_TASKS_AT_A_STATION * size:
            return None
        if (by_time := least_cycle_of(self._team, size) / cycle) > _CLOSE_BOUND:
            return None
        last_size, last_cycle = self._priced_for
        is_similar = max(cycle, last_cycle) <= _SIMILAR_CYCLE * min(cycle, last_cycle)
        if not (self._is_slow or (size == last_size and is_similar)):
            self._known_for = 0, 0
            share = clock.share(_SHARE_OF_THE_TIME)
            self._improve(search, size, _ROUNDS // 2 if last_size else _ROUNDS, share)
            self._priced_for, self._is_slow = (size, cycle), not share.left
        if self._known_for != (size, cycle):
            self._run(find_loads, search, _STEPS_FOR_A_BOUND)
            self._known_for = size, cycle
        if search.prices.sum() < by_time * np.sort(search.most)[-size:].sum():
            return None
        return Worths(search.prices[self._places], search.most.copy())

    def _improve(self, search: LoadSearch, size: int, rounds: int, clock: Clock) -> None:
        """Raise the price of a task that is in no one's load, and lower one that is in many."""
        prices, average = search.prices, search.prices / search.prices.sum()
        for step in np.geomspace(_FIRST_STEP, _LAST_STEP, _ROUNDS)[-rounds:]:
            if not clock.running():
                break
            self._run(find_loads, search, _STEPS_IN_A_ROUND)
            worths = search.loads @ prices
            working = np.argsort(-worths, kind="stable")[:size]
            if not (supply := worths[working].sum()):
                break
            covered = search.loads[working].sum(axis=0) * prices.sum() / supply
            prices *= np.exp(step * (1 - covered).clip(min=-2))
            prices /= prices.sum()
            average += (prices - average) / 10
        prices[:] = average


def _branch_by_branch(graph: Graph) -> list[int]:
    """Return an order in which each task comes right after the predecessor that frees it.

    The search for a load then soon passes the tasks that it has barred, and its bound falls.
    """
    waiting = [len(before) for before in graph.predecessors]
    ready, order = [task for task, count in enumerate(waiting) if not count], []
    while ready:
        order.append(task := ready.pop())
        for after in graph.successors[task]:
            waiting[after] -= 1
            if not waiting[after]:
                ready.append(after)
    return order
