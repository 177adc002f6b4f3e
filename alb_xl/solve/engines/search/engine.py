"""The search as an engine: it probes one size and cycle at a time, and fills the findings."""

import math
from functools import cached_property

import numpy as np

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel, Runner
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.bounds import Weights, least_size, packing_weights
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.probing import FastSearch
from alb_xl.solve.engines.search import children, kernel, loads, pruning, tables, tree
from alb_xl.solve.engines.search.directed import MOST_BYTES, DirectedSearch, steps_of_a_dive
from alb_xl.solve.engines.search.direction import Direction
from alb_xl.solve.engines.search.packing import price_weights, raised_times, steps_of_pricing
from alb_xl.solve.engines.search.tables import EXHAUSTED, FOUND, PAUSED
from alb_xl.solve.station.features import STATION_RULES, Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution, ceil_div, staffed

KERNEL = Kernel(
    (tables, tree, pruning, loads, children, kernel),
    (kernel.advance, kernel.take_batch, pruning.find_tails, tree.reindex, tree.requeue),
)

_WEIGHTINGS = 4
_LONGEST_TURN = 2_000_000
_WORTH_A_THREAD = 10_000
_LEADERS_TURNS = 7  # for each turn of the other direction
_MOST_PROBES = 64
_BRIEF_PROBES = 4


def _capacity_weights(instance: Instance) -> Weights:
    """Return the capacities as weights: each bounds the stations that are needed, as the cycle
    does.
    """
    tasks, sums = range(len(instance.times)), [each for each in instance.sums if each.most]
    rows = np.array([[each.weights.get(task, 0) for task in tasks] for each in sums], np.int64)
    return Weights(rows.reshape(-1, len(tasks)), np.array([each.most for each in sums], np.int64))


def _joined(first: Weights, second: Weights) -> Weights:
    return Weights(*map(np.concatenate, zip(first, second, strict=True)))


class _Probe:
    """The searches in both directions at one size and cycle.

    They take turns, as one is often far easier.
    """

    def __init__(
        self,
        run: Runner,
        instance: Instance,
        directions: list[Direction],
        size: int,
        cycle: int,
        least_load: int = 0,
    ) -> None:
        self.times = np.array(instance.packing_times(cycle), np.int64)
        self.weights = Weights(self.times[None], np.array([cycle]))
        if instance.max_operators == 1:
            self.times = self.times if least_load else raised_times(self.times, cycle)
            self.weights = packing_weights(self.times, cycle, _WEIGHTINGS)
        self.weights = _joined(self.weights, _capacity_weights(instance))
        self.searches = [
            DirectedSearch(run, each, size, cycle, self.times, self.weights, least_load)
            for each in directions
        ]
        self.steps = 0
        self.first_turn = steps_of_a_dive(len(self.times), size) // 8
        self.priced = instance.max_operators > 1 or len(self.times) > 5 * size

    def add_weights(self, more: Weights) -> None:
        self.weights = _joined(more, self.weights)
        for search in self.searches:
            search.reweigh(self.weights)


class SearchEngine(FastSearch):
    """The branch, bound and remember search of a straight line."""

    # A node knows what is done, and the sum of the last limit on kinds's labels, but not its moves.
    supports = STATION_RULES | {Feature.CREWS, Feature.MARGINS, Feature.ONE_TOTAL}

    def __init__(
        self, instance: Instance, findings: Findings, clock: Clock, threads: Threads
    ) -> None:
        self._instance, self._findings = instance, findings
        self._run = Runner(KERNEL, len(instance.times), clock)
        self._tasks = len(instance.times)
        self._threads = threads
        self._probes: dict[tuple[int, ...], _Probe] = {}

    @cached_property
    def _directions(self) -> list[Direction]:
        instance = self._instance
        if (
            instance.has_windows and instance.max_operators > 1
        ):  # the last station has no number yet
            return [Direction(instance, False, variant) for variant in range(2)]
        return [Direction(instance, backwards) for backwards in (False, True)]

    def lower_bottleneck(self, size: int, cycle: int, clock: Clock) -> Solution | None:
        """Look briefly for a solution below a cycle.

        The probes depend on nothing that was found before.
        """
        low, high, best = ceil_div(self._instance.work, size), cycle - 1, None
        for _ in range(_BRIEF_PROBES):
            if low > high or not clock.running():
                break
            middle = max(1, (2 * low + high) // 3)
            outcome = EXHAUSTED
            if least_size(self._instance, middle) <= size:
                probe = _Probe(self._run, self._instance, self._directions, size, middle)
                outcome = PAUSED
                while (
                    outcome == PAUSED
                    and probe.steps < steps_of_a_dive(self._tasks, size)
                    and clock.running()
                ):
                    outcome, search = self._take_turns(probe)
            if outcome == FOUND:
                best = staffed(self._instance, search.stations(), middle)
                high = best.cycle - 1
            else:
                low = middle + 1
        return best

    def fit_window(
        self, size: int, low: int, high: int, effort: int, clock: Clock
    ) -> tuple[int, Solution | None]:
        """Say whether all of exactly `size` stations can have loads from `low` to `high`."""
        if low < 1:
            return PAUSED, None
        if least_size(self._instance, high) > size or size * low > self._instance.work:
            return EXHAUSTED, None
        probe = self._probes.pop((size, high, low), None) or _Probe(
            self._run, self._instance, self._directions, size, high, low
        )
        while probe.steps < 4 * effort * steps_of_a_dive(self._tasks, size) and clock.running():
            self._make_room(probe)
            outcome, search = self._take_turns(probe)
            if outcome == FOUND:
                return outcome, staffed(self._instance, search.stations(), high)
            if outcome != PAUSED:
                return outcome, None
        self._probes[size, high, low] = probe
        return PAUSED, None

    def probe(self, size: int, cycle: int, effort: float, clock: Clock) -> None:
        steps = effort * steps_of_a_dive(self._tasks, size)
        probe = self._probes.pop((size, cycle), None)
        if probe is None:
            if (least := least_size(self._instance, cycle)) > size:
                self._findings.rule_out(least - 1, cycle)
                return
            probe = _Probe(self._run, self._instance, self._directions, size, cycle)
        while probe.steps < steps and clock.running():
            if not probe.priced and probe.steps >= steps_of_pricing(cycle):
                probe.priced = True
                probe.add_weights(price_weights(probe.times, cycle, clock))
                self._findings.rule_out(probe.weights.least_stations - 1, cycle)
            self._make_room(probe)
            outcome, search = self._take_turns(probe)
            if outcome == EXHAUSTED:
                self._findings.rule_out(size, cycle, "search")
                return
            if outcome == FOUND:
                solution = staffed(self._instance, search.stations(), cycle)
                self._findings.record(solution)
                if steps < math.inf or self._instance.has_windows or solution.size == 1:
                    return
                size = solution.size - 1
                for each in probe.searches:
                    each.shrink(size)
                break
        self._probes[size, cycle] = probe

    def _take_turns(self, probe: _Probe) -> tuple[int, DirectedSearch]:
        """Give each search one turn. The first wins a tie, so timing does not change the answer."""
        steps = min(max(probe.first_turn, probe.steps // 4), _LONGEST_TURN)
        probe.steps += steps
        first, second = probe.searches
        # Plain Python gains nothing by threads, and two of them must not start to compile at once.
        threads = self._threads if KERNEL.is_loaded else Threads(1)
        leader = min(probe.searches, key=lambda search: search.branching)
        if leader.batch_size > 1:
            share = 2 * steps // (_LEADERS_TURNS + 1)
            outcomes = [
                search.advance(share * (_LEADERS_TURNS if search is leader else 1), threads)
                for search in probe.searches
            ]
        elif steps >= _WORTH_A_THREAD:
            outcomes = threads.map(lambda search: search.advance(steps), probe.searches)
        else:
            outcomes = [search.advance(steps) for search in probe.searches]
        first.share_end_idle(second)
        second.share_end_idle(first)
        settled = (each for each in zip(outcomes, probe.searches, strict=True) if each[0] != PAUSED)
        return next(settled, (PAUSED, first))

    def _make_room(self, current: _Probe) -> None:
        """Drop the probes that have waited longest while memory is short."""

        def held() -> int:
            return sum(
                search.bytes for p in (current, *self._probes.values()) for search in p.searches
            )

        while self._probes and (len(self._probes) > _MOST_PROBES or held() > 2.5 * MOST_BYTES):
            del self._probes[next(iter(self._probes))]
