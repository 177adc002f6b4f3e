"""What a pass expects the rest of the line to pay. No one setting suits all lines."""

import math
import random
from typing import NamedTuple

_SPREAD = 0.3


class Prices(NamedTuple):
    """The weights of a node's rank, in moves."""

    move: float  # from 0 to 1: how near to the cheapest, and not the mean, a usual move is
    slack: float
    holding_up: float  # for each cycle of work that has left home, while a follower is due
    long_tasks: float  # for such a task that is as long as the cycle, and less by the square
    reserve: float  # the share of a known solution's idle time that the far end is taken to need
    least_share: float  # of the mean idle time


def drawn_prices(rng: random.Random) -> Prices:
    """Return prices at random, from the ranges that did well on the benchmark."""

    def between(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    return Prices(
        move=rng.uniform(0.1, 1),
        slack=between(0.12, 3),
        holding_up=between(0.5, 20),
        long_tasks=between(0.3, 7),
        reserve=min(1.0, rng.uniform(0, 1.2)),
        least_share=between(0.03, 0.8),
    )


def prices_near(prices: Prices, rng: random.Random) -> Prices:
    """Return prices that differ a little from these."""
    near = Prices(*(price * math.exp(rng.gauss(0, _SPREAD)) for price in prices))
    return near._replace(move=min(1.0, near.move), reserve=min(1.0, near.reserve))
