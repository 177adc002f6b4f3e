"""The two-sided beam as an engine. Each pass runs from both ends of the line."""

from itertools import count

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel, Runner
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.beam.driver import BeamSearch
from alb_xl.solve.engines.beam.two_sided import bounding, counting, dominance, kernel, tables
from alb_xl.solve.engines.beam.two_sided.beam import TwoSidedBeam
from alb_xl.solve.engines.beam.two_sided.preparing import is_numbered
from alb_xl.solve.engines.bounds import least_operators
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.station import load
from alb_xl.solve.station import tables as line_tables
from alb_xl.solve.station.features import LINE_LIMITS, STATION_RULES, Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Decision
from alb_xl.solve.station.timing import LEFT, RIGHT

KERNEL = Kernel(
    (line_tables, load, tables, bounding, counting, dominance, kernel),
    (bounding.find_tails, kernel.expand, dominance.reindex),
)

_WORTH_A_THREAD = 200
# A lucky ranking often does more than a wide beam, so narrow passes follow each wide one.
_WIDE, _NARROW_PASSES, _NARROWER = 256, 6, 16


class TwoSidedSearch(BeamSearch):
    """The search of a line with two sides."""

    supports = STATION_RULES | LINE_LIMITS | {Feature.TWO_SIDES, Feature.TEAM}
    needs = frozenset({Feature.TWO_SIDES})
    growth, width_per_effort = 2, 16

    def __init__(
        self, instance: Instance, findings: Findings, clock: Clock, threads: Threads
    ) -> None:
        super().__init__(instance, findings)
        self._run, self._threads = Runner(KERNEL, len(instance.times), clock), threads
        self._beams: dict[tuple[int, int], list[TwoSidedBeam]] = {}  # of the latest size and cycle

    def _pass(self, size: int, cycle: int, width: int, clock: Clock) -> Decision:
        if (size, cycle) not in self._beams:
            if self._has_too_few_sides(size, cycle):
                return Decision(is_impossible=True)
            directions = (False, not is_numbered(self._instance))
            beams = [TwoSidedBeam(self._run, self._instance, size, cycle, b) for b in directions]
            self._beams = {(size, cycle): beams}
        widths = [width]
        if width >= _WIDE:
            widths += [width // _NARROWER] * _NARROW_PASSES
        for each, seed in zip(widths, count(2 * width, 2), strict=False):
            decision = self._both_ways(self._beams[size, cycle], each, seed, clock)
            if decision != Decision() or not clock.running():
                break
        return decision

    def _both_ways(
        self, beams: list[TwoSidedBeam], width: int, seed: int, clock: Clock
    ) -> Decision:
        """The first direction wins a tie, so threads do not change the answer."""
        first, second = beams
        if self._threads.count == 1 or not KERNEL.is_loaded or width < _WORTH_A_THREAD:
            decision = first.search(width, seed, clock)
            return decision if any(decision) else second.search(width, seed + 1, clock)
        other = self._threads.start(lambda: second.search(width, seed + 1, clock))
        decision = Decision()
        with clock.interruptible():
            decision = first.search(width, seed, clock)
        from_the_end = other.result()
        return decision if any(decision) else from_the_end

    def _has_too_few_sides(self, size: int, cycle: int) -> bool:
        instance = self._instance
        assert instance.timing
        fewest, most, operators = instance.timing.limits(size)
        left, right = (least_operators(instance, cycle, [side]) for side in (LEFT, RIGHT))
        needed = max(fewest, left + right, least_operators(instance, cycle))
        return max(left, right) > most or needed > min(operators, 2 * most)
