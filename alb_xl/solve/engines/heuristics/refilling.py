"""Today's stations filled anew, from the first on, each keeping as many of its tasks as it can.

What a station gives up waits for a later one with room. It is best to give up a task whose
successors are far down the line, since any other holds them up and they must move too.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alb_xl.solve.station.graph import members_of
from alb_xl.solve.station.instance import ANYWHERE, Instance
from alb_xl.solve.station.solution import ceil_div

_MOST_CANDIDATES = 63  # a set of them is one machine word
_MOST_LOADS = 4096  # with a longer cycle, times are rounded up to coarser steps
_HOLDING_UP = 2  # the price of a task that waits although a successor is due
_STATIONS_AHEAD = 3  # over which that price falls by a factor of e
_LEAST_SHARE = 0.3  # in ticks: it keeps the price of idle time finite when none is to spare


class RefillPrices(NamedTuple):
    """What idle time and early tasks cost the refill, counted in moves."""

    idle: float  # of a station's share of the idle time that the line can still afford
    taking_early: float  # of a task whose own station is still to come
    opening: float  # with renumbering: the cycles of work that wait before a new station opens


def refill(instance: Instance, size: int, cycle: int, prices: RefillPrices) -> Iterator[list[int]]:
    """Yield the tasks of each station in turn. Some may be left over. It knows no constraints."""
    graph, step = instance.graph, ceil_div(cycle, _MOST_LOADS)
    homes = np.array([each[0] if each else 0 for each in instance.homes])
    due = np.array([min(homes[after], default=ANYWHERE) for after in graph.successors])
    waiting = np.array([len(before) for before in graph.predecessors])
    unplaced, spare = np.ones(len(homes), bool), size * cycle - instance.work
    times = np.array(graph.times)

    def load(today: int, at_home: list[int], share: float) -> list[int]:
        urgency = _HOLDING_UP * np.exp(np.minimum(today - due, 0) / _STATIONS_AHEAD)
        worth = np.where(homes > today, -prices.taking_early, urgency + (homes == today))
        ready = np.flatnonzero(unplaced & (waiting == 0))
        needs = _candidates(instance, at_home, ready[np.argsort(-worth[ready])].tolist(), unplaced)
        steps = {task: ceil_div(graph.times[task], step) for task in needs}
        return _best_load(needs, steps, worth, cycle // step, prices.idle * step / share)

    to_open = max(0, size - instance.stations_today) * instance.renumbers
    today = 0  # the last of today's stations that was filled
    for number in range(1, size + 1):
        share = _LEAST_SHARE + max(spare, 0) / (size + 1 - number)
        overdue = np.flatnonzero(unplaced & (homes <= today) & (homes > 0))
        tasks: list[int] = []
        if to_open and times[overdue].sum() >= prices.opening * cycle:
            tasks = load(today, overdue.tolist(), share)
            is_full = cycle - times[tasks].sum() <= 2 * share
            tasks = tasks if is_full and (homes[tasks] > today).sum() <= 1 else []
            to_open -= bool(tasks)
        if not tasks:
            today += 1
            tasks = load(today, np.flatnonzero(unplaced & (homes == today)).tolist(), share)
        for task in tasks:
            unplaced[task] = False
            waiting[graph.successors[task]] -= 1
        spare -= cycle - sum(graph.times[task] for task in tasks)
        yield tasks


def _candidates(
    instance: Instance, at_home: list[int], ready: list[int], unplaced: NDArray[np.bool_]
) -> dict[int, list[int]]:
    """Return the tasks that a station may take, each after the others that it needs there."""
    needs: dict[int, list[int]] = {}
    is_ready = set(ready)
    for task in (*at_home, *ready[:_MOST_CANDIDATES]):
        before = [each for each in instance.graph.predecessors[task] if unplaced[each]]
        if all(each in needs or each in is_ready for each in before):
            needs |= {each: [] for each in before if each not in needs} | {task: before}
    return dict(list(needs.items())[:_MOST_CANDIDATES])


def _best_load(
    needs: dict[int, list[int]],
    steps: dict[int, int],
    worth: NDArray[np.float64],
    room: int,
    per_step: float,
) -> list[int]:
    """Choose a station's tasks by a knapsack, which keeps the set of most worth for each load."""
    tasks = list(needs)
    bits = {task: 1 << index for index, task in enumerate(tasks)}
    best, sets = np.full(room + 1, -np.inf), np.zeros(room + 1, np.int64)
    best[0] = 0
    for task in tasks:
        needed, below = sum(bits[each] for each in needs[task]), max(0, room + 1 - steps[task])
        with_it = best[:below] + worth[task]
        gains = np.flatnonzero((with_it > best[steps[task] :]) & (sets[:below] & needed == needed))
        best[gains + steps[task]] = with_it[gains]
        sets[gains + steps[task]] = sets[gains] | bits[task]
    load = np.argmax(best + per_step * np.arange(room + 1))
    return [tasks[index] for index in members_of(int(sets[load]))]
