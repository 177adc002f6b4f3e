"""A bound on the cycle of a team, from a price on each person's time.

Every task costs at least what its cheapest person asks, and each of those who work has one cycle
to sell. That holds at any prices, and on any layout.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from alb_xl.solve.station.team import CANNOT, Team

Prices = NDArray[np.float64]

_MOST_ROUNDS, _FEWEST_ROUNDS = 100, 5
_WORK = 300_000  # rounds times people times tasks
_ROUNDING = 1e-9


def least_cycle_of(team: Team, operators: int) -> int:
    """Return a bound on the cycle if at most so many people work."""
    bound, _ = _bound(_times_of(team), prices_of(team, operators), operators)
    return math.ceil(bound * (1 - _ROUNDING))


@lru_cache(maxsize=16)
def prices_of(team: Team, operators: int) -> Prices:
    """Return good prices, by raising those of the people who are asked too much of."""
    times = _times_of(team)
    prices = best = np.ones(len(team))
    highest, step = 0.0, 0.3
    for _ in range(min(_MOST_ROUNDS, max(_FEWEST_ROUNDS, _WORK // team.times.size))):
        bound, loads = _bound(times, prices, operators)
        if bound <= 0:
            break
        if bound > highest:
            highest, best = bound, prices
        prices = prices * (1 + step * np.minimum(2, loads / bound - 1))
        # Those who need not work cost as much as the cheapest who does.
        prices = np.maximum(prices / np.sort(prices)[::-1][:operators].min(), 1)
        step *= 0.95
    return best


def _times_of(team: Team) -> NDArray[np.float64]:
    times = np.where(team.times < CANNOT, team.times, np.inf)
    return times[:, np.isfinite(times).any(axis=0)]


def _bound(times: NDArray[np.float64], prices: Prices, operators: int) -> tuple[float, Prices]:
    """Return the bound at these prices, and each person's load if the cheapest does each task."""
    cheapest = (times * prices[:, None]).argmin(axis=0)
    loads = np.bincount(cheapest, times[cheapest, np.arange(times.shape[1])], len(prices))
    return float(loads @ prices / np.sort(prices)[::-1][:operators].sum()), loads.astype(float)
