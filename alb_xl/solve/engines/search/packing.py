"""What bin packing says about a line, with the precedence left aside."""

import numpy as np
from numpy.typing import NDArray

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.bounds import Weights
from alb_xl.solve.station.graph import Ints
from alb_xl.solve.station.solution import ceil_div

_MOST_CAPACITY = 2000
_MOST_ROUNDS = 150
_PRICE_UNIT = 10**6


def raised_times(times: Ints, cycle: int) -> Ints:
    """Raise to a whole cycle the time of each task that leaves no room for any other."""
    shortest = times[times > 0].min(initial=cycle)
    return np.where(times + shortest > cycle, cycle, times).astype(np.int64)


def steps_of_pricing(cycle: int) -> int:
    """Return the steps of search after which prices pay. They cost more at a longer cycle."""
    return 150_000 + 1400 * min(cycle, _MOST_CAPACITY)


def price_weights(times: Ints, cycle: int, clock: Clock) -> Weights:
    """Return the strongest weighting there is: the dual prices of Gilmore and Gomory's relaxation.

    The cap is the heaviest load under the rounded prices, found in whole numbers, so the bound
    holds however far the linear program got and whatever its tolerances are.
    """
    import highspy

    grain = ceil_div(cycle, _MOST_CAPACITY)
    sizes, size_of, counts = np.unique(times // grain, return_inverse=True, return_counts=True)
    capacity = cycle // grain
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    for count in counts * (sizes > 0):
        program.addRow(float(count), highspy.kHighsInf, 0, [], [])
    patterns = list(np.diag(np.minimum(counts, capacity // np.maximum(sizes, 1))))
    best, best_bound = Weights(times[None], np.array([cycle])), times.sum() / cycle
    for _ in range(_MOST_ROUNDS):
        for pattern in patterns:
            rows = np.flatnonzero(pattern)
            program.addCol(
                1.0, 0.0, highspy.kHighsInf, len(rows), rows, pattern[rows].astype(float)
            )
        program.run()
        duals = np.array(program.getSolution().row_dual).clip(0, 1)
        prices = (duals * _PRICE_UNIT).astype(np.int64) * (sizes > 0)
        heaviest, patterns = _heaviest_loads(sizes, counts, prices, capacity)
        if heaviest and prices @ counts / heaviest > best_bound:
            best = Weights(prices[size_of][None], np.array([heaviest]))
            best_bound = prices @ counts / heaviest
        if not patterns or not clock.running():
            break
    return best


def _heaviest_loads(
    sizes: Ints, counts: Ints, prices: Ints, capacity: int
) -> tuple[int, list[Ints]]:
    """Return the weight of the heaviest load, and loads that weigh more than a station, by a
    knapsack.
    """
    items = [
        kind
        for kind in np.flatnonzero(prices)
        for _ in range(min(counts[kind], capacity // sizes[kind]))
    ]
    best = np.zeros(capacity + 1, np.int64)
    taken = np.zeros((len(items), capacity + 1), bool)
    loads = []
    for index, kind in enumerate(items):
        size = sizes[kind]
        with_it = best[: capacity + 1 - size] + prices[kind]
        taken[index, size:] = with_it > best[size:]
        best[size:] = np.maximum(best[size:], with_it)
        if with_it[-1] > _PRICE_UNIT:
            loads.append((with_it[-1], index))
    patterns = []
    for _, index in sorted(loads, reverse=True)[:20]:
        pattern = np.bincount(
            [items[index], *_trace(items[:index], sizes, taken, capacity - sizes[items[index]])],
            minlength=len(sizes),
        )
        patterns.append(pattern)
    return int(best[-1]), patterns


def _trace(items: list[np.intp], sizes: Ints, taken: NDArray[np.bool_], room: int) -> list[np.intp]:
    chosen = []
    while len(earlier := np.flatnonzero(taken[: len(items), room])):
        chosen.append(items[earlier[-1]])
        room -= sizes[chosen[-1]]
        items = items[: earlier[-1]]
    return chosen
