"""The line read forwards or backwards, prepared for the kernel."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alb_xl.base.compiled import SMALL_LINE, Runner
from alb_xl.solve.engines.bounds import Weights
from alb_xl.solve.engines.search.orders import WHOLE_CYCLE
from alb_xl.solve.engines.search.pruning import find_tails
from alb_xl.solve.engines.search.tables import (
    BITS,
    FULL_WORD,
    NONE,
    Bounds,
    Order,
    Rules,
    SearchTables,
)
from alb_xl.solve.station.graph import Ints, as_matrix, flatten, members_of
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.limits import label_table
from alb_xl.solve.station.solution import ceil_div

Floats = NDArray[np.floating]

# None of these can change an answer, only how soon it comes. They were tuned on the benchmark.
_PATIENCE = 1000
_CHILDREN_PER_TURN = 20
_REACH_WORDS = 64
_SMALL_REACH_WORDS = 8  # each word costs more where the kernel is not compiled
_STATION_KEY = 0x9E3779B97F4B
_LABEL_PRICE = 3  # times the idle time of an average station


class Direction:
    """The line read forwards or backwards: all that does not depend on the cycle or the size."""

    starts_at_an_end = True  # and so learns something about the far end of the other direction

    def __init__(self, instance: Instance, backwards: bool, variant: int = 0) -> None:
        """Prepare the line. Each `variant` takes the nodes in a slightly different order."""
        self.instance, self._variant = instance, variant
        self.backwards = backwards
        self._step = -1 if backwards else 1
        self._graph = graph = instance.graph.reversed if backwards else instance.graph
        count = len(graph.times)
        self._times = np.array(graph.times, np.int64)
        self._priority = self._times + 3 * graph.positional_weights / count
        self._successors = flatten(
            [sorted(after, key=self._priority.__getitem__) for after in graph.successors]
        )
        self._constraints = self._constraint_tables()
        self._followers = as_matrix(graph.followers)
        if any(instance.clashes):
            self._followers += as_matrix(self._later_followers())
        self._dominators = as_matrix(self._find_dominators())
        self._keys = np.random.default_rng(0).integers(0, FULL_WORD, count)

    def own_order(self, values: Sequence[int] | Sequence[Sequence[int]] | Ints) -> Ints:
        """Turn values by task of the instance into values by task of this direction, or back."""
        return np.ascontiguousarray(np.array(values, np.int64)[:: self._step])

    def _constraint_tables(self) -> dict[str, Any]:
        instance, tasks = self.instance, range(len(self._times))[:: self._step]
        clashes = [
            [tasks[o] for o in members_of(c)] if c else [] for c in instance.clashes[:: self._step]
        ]
        weights = [[each.weights.get(task, 0) for task in tasks] for each in instance.sums]
        amounts = np.array(weights, np.int64).reshape(-1, len(tasks)).T.copy()
        crews = range(instance.max_operators + 1)
        caps = [[c.most * (crew if c.per_operator else 1) for crew in crews] for c in instance.sums]
        labels, label_times, limit_of = label_table(instance.counts, tasks)
        is_bound = [bool(rivals or more) for rivals, more in zip(clashes, labels, strict=True)]
        row = {task: row for row, task in enumerate(instance.places, 1)}
        return {
            "clashes": flatten(clashes),
            "bound": np.logical_or(amounts.any(axis=1), is_bound).astype(np.int64),
            "amounts": amounts,
            "amount_caps": np.array(caps, np.int64).reshape(len(caps), len(crews)),
            "labels": flatten(labels),
            "label_times": flatten(label_times),
            "kind_units": np.array([each.unit for each in instance.counts], np.int64),
            "limit_of": np.array(limit_of, np.int64),
            "kind_caps": np.array([each.most for each in instance.counts], np.int64),
            "means": self._times,
            "variances": self.own_order(instance.variances or [0] * len(tasks)),
            "place_row": np.array([row.get(task, 0) for task in tasks], np.int64),
        }

    def _later_followers(self) -> list[int]:
        """Return each task's followers that cannot share its station, because of a clash on the way
        there.
        """
        graph, count = self._graph, len(self._times)
        later = [0] * count
        for task, clashes in zip(
            reversed(range(count)), self.instance.clashes[:: -self._step], strict=True
        ):
            clashes = int(f"{clashes:0{count}b}"[:: self._step], 2)
            for after in graph.successors[task]:
                later[task] |= later[after]
            while rest := clashes & graph.followers[task] & ~later[task]:
                first = next(members_of(rest))
                later[task] |= graph.followers[first] | 1 << first
        return later

    def _find_dominators(self) -> list[int]:
        """Return each task's dominators, by Jackson's rule: they are no shorter, vary no less, and
        have all its followers.

        The swap moves the dominated task to a later station, so nothing must stand in its way. Two
        tasks with the very same clashes, as in one zone, can always change places.
        """
        instance, graph, count = self.instance, self._graph, len(self._times)
        tables, clashes = self._constraints, instance.clashes[:: self._step]
        has_labels = np.diff(tables["labels"][: count + 1])
        bound = (tables["amounts"].any(axis=1) | has_labels | tables["place_row"]).tolist()
        deadline = ([-first for first in instance.first] if self.backwards else instance.last)[
            :: self._step
        ]
        leaders = [0] * count
        for before, after in reversed(graph.pairs):
            leaders[after] |= leaders[before] | 1 << before
        as_urgent = {
            limit: sum(1 << task for task in range(count) if deadline[task] <= limit)
            for limit in set(deadline)
        }
        # One strict order breaks the ties, so that two tasks never dominate each other.
        order = sorted(
            range(count), key=lambda t: (-graph.times[t], -graph.followers[t].bit_count())
        )
        dominators, stronger = [0] * count, Counter[int]()  # by their clashes
        as_varied, variances = dict[int, int](), self._constraints["variances"].tolist()
        for task in sorted(range(count), key=variances.__getitem__, reverse=True):
            as_varied[variances[task]] = next(reversed(as_varied.values()), 0) | 1 << task
        for task in order:
            if not bound[task]:
                dominators[task] = stronger[clashes[task]] & as_urgent[deadline[task]]
                dominators[task] &= as_varied[variances[task]] & ~leaders[task]
                for after in graph.successors[task]:
                    dominators[task] &= leaders[after]
                stronger[clashes[task]] |= 1 << task
        return dominators

    def _merit(self, share: Floats, weight: Floats, attempt: int) -> Ints:
        """Return what finishing each task is worth.

        That is mostly its time, so the least idle goes first.

        On top of that it pays to be done with tasks that are long, are hard to pack, hold up much,
        or cannot join just any station.
        """
        holds_up = self._graph.positional_weights / max(1, self._graph.positional_weights.max())
        merit = share * (1 + 0.05 * share + 0.15 * holds_up) + 0.1 * weight
        if not self.instance.has_totals:  # else the labels have a price of their own
            merit += 0.05 * self._constraints["bound"]
        if attempt:
            merit *= np.random.default_rng(attempt).uniform(0.98, 1.02, len(merit))
        return np.asarray(merit * WHOLE_CYCLE, np.int64)

    def find_tails(self, run: Runner, problem: SearchTables) -> None:
        """Fill in the stations that each task's followers need."""
        run(find_tails, problem, self._followers)

    def stations(self, levels: Ints, size: int) -> Ints:
        """Return each task's station, from the level at which this direction finished it."""
        stations = self.own_order(levels)
        if not self.backwards:
            return stations
        # Fixed stations were counted from the end of a line of the full size.
        return (size if self.instance.has_windows else int(levels.max())) + 1 - stations

    def problem(
        self,
        size: int,
        cycle: int,
        times: Ints,
        weights: Weights,
        attempt: int,
        least_load: int = 0,
    ) -> SearchTables:
        """Return the kernel's tables for one size and cycle.

        Tails are left at what the fixed stations demand, for the kernel to raise.
        """
        instance, count = self.instance, len(self._times)
        times = self.own_order(times)
        release, deadline = self.own_order(instance.first), self.own_order(instance.last)
        if self.backwards:
            release, deadline = size + 1 - deadline, size + 1 - release
        # With crews a node's level is not its station, which must then be told apart.
        numbered = least_load or (instance.has_windows and instance.max_operators > 1)
        span = (
            np.maximum(size + 1 - deadline, 1)
            if instance.max_operators == 1
            else np.ones(count, np.int64)
        )
        places = np.zeros((len(instance.places) + 1, size + 2), np.int64)
        for row, stations in enumerate(instance.places.values(), 1):
            places[row, [station for station in stations if station <= size]] = 1
        places = np.ascontiguousarray(places[:, :: self._step])
        opens = np.nonzero(np.diff(places) > 0)[1]
        words = _SMALL_REACH_WORDS if count <= SMALL_LINE else _REACH_WORDS
        merit = self._merit(
            times / cycle,
            weights.rows[0][:: self._step] / weights.caps[0],
            attempt + 1000 * self._variant,
        )
        if least_load:  # a full station is no better than an average one
            merit -= np.asarray(times * (WHOLE_CYCLE / cycle), np.int64)
        idle = size * cycle - instance.work // instance.legs  # each leg lists every task
        total, crew = instance.counts[-1].total if instance.counts else None, instance.max_operators
        most_labels = 0 if total is None else instance.counts[-1].most_at_a_station(crew)
        rules = Rules(
            spare_times=np.array(instance.spare_times(cycle), np.int64),
            packing_error=instance.packing_error(cycle),
            station_key=_STATION_KEY * bool(numbered),
            last_release=int(max(release.max(), 1 + opens.max(initial=0))),
            release=release,
            deadline=deadline,
            places=places,
            most_labels=NONE if total is None else total,
            **self._constraints,
        )
        bounds = Bounds(
            grain=ceil_div(cycle * crew + 1, words * BITS),
            tail=(span - 1) * cycle,
            span=span,
            end_idle=np.zeros(size + 1, np.int64),
            by_tail=np.zeros(count, np.int64),
            by_time=np.argsort(times, kind="stable"),
            dominators=self._dominators,
            weights=np.ascontiguousarray(weights.rows[:, :: self._step]),
            weight_caps=weights.caps,
        )
        by_priority = np.argsort(self._priority, kind="stable")
        price = _LABEL_PRICE * WHOLE_CYCLE * idle // (size * cycle)
        order = Order(
            merit, by_priority, _PATIENCE, _CHILDREN_PER_TURN, WHOLE_CYCLE // 100, price, idle
        )
        tasks = np.arange(count), times, self._successors, self._keys
        return SearchTables(
            cycle, crew, least_load, crew * (most_labels + 1), *tasks, rules, bounds, order
        )
