"""Bounds on the overload, and a search through all launch orders for few units or few kinds.

The search goes one place at a time. Of the beginnings that hold the same units, it drops each that
another beats: starting some ticks later can cost at most those ticks.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alb_xl.base.clock import Clock
from alb_xl.studies.sequence.kernel import PacedLine

Ints = NDArray[np.int64]
_MOST_STATES, _MOST_NUMBERS = 200_000, 3 * 10**7


def least_overload(line: PacedLine, kinds: Sequence[int]) -> int:
    """Return a bound: what each unit is over the window, or all are over an operator's time."""
    counts = np.bincount(kinds, minlength=line.times.shape[1])
    return int(_least_from(line, counts, np.zeros((1, len(line.crews)), np.int64))[0])


def _least_from(line: PacedLine, left: Ints, starts: Ints) -> Ints:
    """Bound what these units still cause, for each row of the workplaces' summed starts."""
    alone = np.maximum(line.times - (line.crews * line.window)[:, None], 0) @ left
    busy = np.minimum(line.crews, left.sum())
    room = line.crews * (left.sum() * line.cycle + busy * (line.window - line.cycle))
    # Of a crew, an operator who gets no further unit does not lose their late start.
    together = line.times @ left + starts * (busy == line.crews) - room
    bounds: Ints = np.maximum(alone, together).sum(axis=1)
    return bounds


def can_be_searched(kinds: Sequence[int]) -> bool:
    """Say whether the search has a chance to get through."""
    return math.prod(int(count) + 1 for count in np.bincount(kinds)) <= _MOST_STATES


class _Beginnings(NamedTuple):
    """Some first parts of a launch order, one in each row."""

    overloads: Ints
    starts: Ints  # by operator
    kinds: Ints


def search(
    line: PacedLine, kinds: Sequence[int], below: int, clock: Clock
) -> tuple[list[int], int]:
    """Return an order with less overload than `below` if one was found, and a proven bound."""
    counts = np.bincount(kinds, minlength=line.times.shape[1])
    firsts = np.cumsum(line.crews) - line.crews  # each workplace's first operator
    empty = np.zeros((1, line.crews.sum()), np.int64)
    layer = {tuple(counts): _Beginnings(np.zeros(1, np.int64), empty, empty[:, :0])}
    bound = least_overload(line, kinds)
    for place in range(len(kinds)):
        longer, following = _one_more(line, layer, firsts + place % line.crews, clock), {}
        least, size = below, 0
        for left, parts in longer.items():
            if not clock.running() or size > _MOST_NUMBERS:
                return [], bound
            joined = _Beginnings(*map(np.concatenate, zip(*parts, strict=True)))
            summed = np.add.reduceat(joined.starts, firsts, axis=1)
            bounds = joined.overloads + _least_from(line, np.array(left), summed)
            if kept := _unbeaten(joined, np.flatnonzero(bounds < below)):
                following[left] = _Beginnings(*(each[kept] for each in joined))
                least, size = min(least, int(bounds[kept].min())), size + len(kept) * empty.size
        if not clock.left:
            return [], bound
        layer, bound = following, max(bound, least)
    for whole in layer.values():
        return whole.kinds[whole.overloads.argmin()].tolist(), bound
    return [], below


def _one_more(
    line: PacedLine, layer: dict[tuple[int, ...], _Beginnings], operators: Ints, clock: Clock
) -> dict[tuple[int, ...], list[_Beginnings]]:
    """Add each kind that is left to each beginning. These operators take the unit."""
    longer = defaultdict(list)
    for left, (overloads, starts, kinds) in layer.items():
        for kind in (kind for kind, count in enumerate(left) if count and clock.left):
            ends = starts[:, operators] + line.times[:, kind]
            over, following = np.maximum(ends - line.crews * line.window, 0), starts.copy()
            following[:, operators] = np.maximum(ends - over - line.crews * line.cycle, 0)
            order = np.column_stack([kinds, np.full(len(kinds), kind)])
            fewer = (*left[:kind], left[kind] - 1, *left[kind + 1 :])
            longer[fewer].append(_Beginnings(overloads + over.sum(axis=1), following, order))
    return longer


def _unbeaten(beginnings: _Beginnings, rows: NDArray[np.intp]) -> list[int]:
    overloads, starts, _ = beginnings
    rows, kept = rows[np.lexsort((starts[rows].sum(axis=1), overloads[rows]))], []
    while len(rows):
        kept.append(best := int(rows[0]))
        later = np.maximum(starts[best] - starts[rows], 0).sum(axis=1)
        rows = rows[overloads[best] + later > overloads[rows]]
    return kept
