"""Lower bounds that need no search."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import accumulate
from operator import gt
from typing import NamedTuple

import numpy as np

from alb_xl.solve.engines.team_prices import least_cycle_of
from alb_xl.solve.station import route
from alb_xl.solve.station.features import CONFIDENCES, LINE_LIMITS, STATION_RULES, Feature
from alb_xl.solve.station.graph import Ints
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import ceil_div
from alb_xl.solve.station.timing import EITHER, LEFT, RIGHT

# Every bound needs that a station takes at least the sum of its tasks' `times`, shared among its
# operators. Some need more:
_RULES = STATION_RULES | LINE_LIMITS | {Feature.U_SHAPE}
_SUM_SUPPORTS = _RULES  # that it takes just that sum
_PACKING_SUPPORTS = (
    _RULES | CONFIDENCES | {Feature.TEAM, Feature.SETUPS}
)  # that it has one operator
SUPPORTS = _PACKING_SUPPORTS | {Feature.CREWS, Feature.TWO_SIDES}

_MOST_THRESHOLDS = 24
_MOST_PARTS = 10
_MOST_SUM_BITS = 2 * 10**8


class CycleBounds:
    """Bounds on the cycle that follow from the times alone."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._longest = [0, *accumulate(sorted(instance.times, reverse=True))]
        self._known: dict[int, int] = {}

    def least_cycle(self, size: int) -> int:
        """Return a bound on the cycle at this size."""
        if not self._instance.has_only(SUPPORTS):
            return 1
        if size not in self._known:
            instance, longest = self._instance, self._longest
            operators = size * instance.operators_per_size
            work = instance.work
            if instance.variances:  # the root of a sum is at most the sum of the roots
                work += instance.margin(range(len(instance.times)))
            elif instance.unit_kinds:
                work = max(work, sum(instance.packing_times(instance.ample_cycle)))
            bounds = [ceil_div(work, operators), instance.cycle_for_any_task]
            if instance.team:
                bounds.append(least_cycle_of(instance.team, min(operators, len(instance.team))))
            if instance.has_only(_PACKING_SUPPORTS):
                # Of the k·m + 1 longest tasks, some station has k + 1.
                for k in range(1, (len(instance.times) - 1) // size + 1):
                    bounds.append(longest[k * size + 1] - longest[k * size - k])
            self._known[size] = max(1, *bounds)
        return self._known[size]

    def least_size(self, cycle: int) -> int:
        """Return a bound on the size at this cycle."""
        sizes = range(1, self._instance.largest_size + 1)
        return 1 + bisect_left(sizes, True, key=lambda size: self.least_cycle(size) <= cycle)

    def next_load(self, cycle: int) -> int:
        """Return the least sum of task times from `cycle` up: no cycle in between is any better."""
        above = self._sums >> cycle & (1 << 4096) - 1
        return cycle + (above & -above).bit_length() - 1 if above else cycle

    @cached_property
    def _sums(self) -> int:
        """Bit s is set if some tasks add up to s. Left at 0 where that would take long."""
        instance = self._instance
        is_a_sum = instance.has_only(_SUM_SUPPORTS)
        if not is_a_sum or instance.work * len(instance.times) > _MOST_SUM_BITS:
            return 0
        sums = 1
        for time in instance.times:
            sums |= sums << time
        return sums


class Weights(NamedTuple):
    """Weightings of the tasks, one per row, under which no station weighs more than its cap."""

    rows: Ints
    caps: Ints

    @property
    def least_stations(self) -> int:
        """The most stations that any one row of weights needs."""
        return int((-(-self.rows.sum(axis=1) // self.caps)).max(initial=1))


def packing_weights(times: Ints, cycle: int, keep: int) -> Weights:
    """Return the `keep` strongest dual feasible functions for these times."""
    rows, caps = _dual_feasible_functions(times.astype(np.int64).tobytes(), cycle)
    return Weights(rows[:keep], caps[:keep])


@lru_cache(maxsize=8)  # a bound and then a search ask for the same
def _dual_feasible_functions(times: bytes, cycle: int) -> Weights:
    """Return them with the strongest first.

    Martello and Toth: a task shorter than a threshold counts as nothing, and one that leaves less
    than the threshold counts as a whole station. Fekete and Schepers: with the cycle cut in k + 1
    parts, a task counts for its whole parts, and k of those fill a station. For k = 1 and 2 these
    are the counts of tasks over a half and a third of the cycle.
    """
    sizes, size_of, counts = np.unique(
        np.frombuffer(times, np.int64), return_inverse=True, return_counts=True
    )
    thresholds = np.unique(np.minimum(sizes, cycle - sizes + 1).clip(0, cycle // 2))
    stride = ceil_div(len(thresholds), _MOST_THRESHOLDS)
    threshold = np.append(0, thresholds[::stride])[:, None]
    rounded = np.where(sizes > cycle - threshold, cycle, np.where(sizes < threshold, 0, sizes))

    k = np.arange(1, _MOST_PARTS + 1)[:, None, None]
    scaled = rounded * (k + 1)
    parts = scaled // cycle
    counted = parts * (k + (parts * cycle != scaled))
    rows = np.concatenate([rounded[None], counted])
    caps = np.append(cycle, k * (k + 1))

    # The best threshold for each k, and then the best k.
    totals = rows @ counts
    rows = rows[np.arange(len(rows)), totals.argmax(axis=1)]
    best = np.argsort(-totals.max(axis=1) / caps, kind="stable")
    return Weights(np.ascontiguousarray(rows[best][:, size_of]), caps[best])


def station_windows(instance: Instance, size: int, cycle: int) -> tuple[list[int], list[int]]:
    """Return each task's earliest and latest station (Patterson and Albracht)."""
    if not instance.has_only(SUPPORTS):
        return list(instance.first), [min(size, last) for last in instance.last]
    earliest = np.maximum(route.stations_up_to(instance, cycle), instance.first)
    latest = np.minimum(size + 1 - route.stations_from(instance, cycle), instance.last)
    return earliest.tolist(), latest.tolist()


def least_size(instance: Instance, cycle: int) -> int:
    """Return a lower bound on the size at this cycle.

    More than `largest_size` means that no balance exists.
    """
    if not instance.has_only(SUPPORTS):
        return 1
    impossible = instance.largest_size + 1
    if instance.contradictory or instance.cycle_for_any_task > cycle:
        return impossible
    earliest, latest = station_windows(instance, impossible, cycle)
    if any(map(gt, earliest, latest)):
        return impossible
    if instance.has_windows and _pinned_tasks_collide(instance, earliest, latest, cycle):
        return impossible
    times = instance.packing_times(cycle)
    bounds = [ceil_div(sum(times), cycle * instance.operators_per_size)]
    bounds += [len(each.weights) for each in instance.capacities if each.is_pairwise]
    for weights, most, per_operator in instance.sums:
        room = most * instance.operators_per_size if per_operator else most
        bounds.append(ceil_div(sum(weights.values()), max(1, room)))
    bounds += [ceil_div(each.kinds(each.labels), each.most) for each in instance.kind_limits]
    bounds.append(int((route.stations_from(instance, cycle) + earliest).max()) - 1)
    if instance.has_only(_PACKING_SUPPORTS):
        bounds.append(packing_weights(np.array(times), cycle, 1).least_stations)
    return max(bounds)


def least_operators(
    instance: Instance, cycle: int, sides: Sequence[int] = (LEFT, RIGHT, EITHER)
) -> int:
    """On two sides, bound the operators for the tasks that have one of these sets of sides."""
    assert instance.timing
    tasks = [task for task, allowed in enumerate(instance.timing.sides) if allowed in sides]
    if not tasks:
        return 0
    bounds = [packing_weights(np.array(instance.times)[tasks], cycle, 1).least_stations]
    for weights, most, per_operator in instance.sums:
        if per_operator:
            bounds.append(ceil_div(sum(weights.get(task, 0) for task in tasks), max(1, most)))
    return max(bounds)


def _pinned_tasks_collide(
    instance: Instance, earliest: list[int], latest: list[int], cycle: int
) -> bool:
    """Say whether the tasks that have only one possible station overload it, or clash there."""
    loads: dict[int, int] = {}
    present: dict[int, int] = {}
    for task, (station, last) in enumerate(zip(earliest, latest, strict=True)):
        if station == last:
            loads[station] = loads.get(station, 0) + instance.times[task]
            present[station] = present.get(station, 0) | 1 << task
            if present[station] & instance.clashes[task]:
                return True
    return max(loads.values(), default=0) > cycle * instance.max_operators
