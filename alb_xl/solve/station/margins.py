"""The margin that a confidence asks of a station: the root of its tasks' summed variances.

A variance here is in squared ticks, and already has the square of the normal quantile in it.
"""

import math
from collections.abc import Sequence


def margin_of(variance: int) -> int:
    """Return the root of a variance, rounded up."""
    return math.isqrt(variance - 1) + 1 if variance else 0


def largest_margin(times: Sequence[int], variances: Sequence[int], room: int) -> int:
    """Return a limit on the margin of any station that fits in this room.

    The station is filled with the tasks that vary most for their time, and a part of the next.
    """
    load = variance = 0
    for time, more in sorted(
        zip(times, variances, strict=True), key=lambda t: t[0] / (t[1] or 1e-9)
    ):
        if more and load + time + margin_of(variance + more) > room:
            # The margin g solves load + (g² − variance) · time / more + g = room.
            slope, left = time / more, room - load + variance * time / more
            return math.ceil(2 * left / (1 + math.sqrt(1 + 4 * slope * left))) + 1
        load, variance = load + time * bool(more), variance + more
    return max(1, margin_of(variance))


def with_least_margins(times: Sequence[int], variances: Sequence[int], room: int) -> list[int]:
    """Return times that every station which fits also fits with: the root is above its chord."""
    most = largest_margin(times, variances, room)
    return [time + variance // most for time, variance in zip(times, variances, strict=True)]
