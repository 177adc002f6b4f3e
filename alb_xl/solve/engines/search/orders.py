"""The orders in which a search takes its nodes. It changes between them, and loses no work by it.

Where times are fine and the line is tight, the last stations can be filled only if short tasks
were saved for them. How much idle time a saved task is worth differs from line to line.
"""

from typing import NamedTuple

WHOLE_CYCLE = 2**30  # in units of rank


class RankPrices(NamedTuple):
    """What is added to the rank of a node, in whole cycles."""

    idle: float  # for each cycle of idle time
    task: float  # for each finished task


ORDERS = (
    RankPrices(0, 0),
    RankPrices(29, 0.06),
    RankPrices(9, 0.02),
    RankPrices(99, 0.05),
    RankPrices(0, 0.02),
    RankPrices(19, 0.1),
)
FIRST_DIVES = 2  # the effort that the first order gets
LONGER_EACH_TIME = 1.2  # the order changes when the steps so far have grown by this factor
