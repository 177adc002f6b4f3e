"""The search where a task is bound to any of several stations of today, wherever those end up.

It cannot say that. So it takes its proofs from the line without those rules, and its solutions
from there or from a few ways to match the stations.
"""

import random
from collections.abc import Callable
from dataclasses import replace

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.heuristics.openings import spread_out
from alb_xl.solve.engines.probing import ProbingEngine
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import is_valid
from alb_xl.solve.station.translation import with_origins

_MATCHES_TO_TRY = 6


class MatchedSearch(ProbingEngine):
    """The fast search where stations open and close anywhere, on one match to today's at a time."""

    def __init__(
        self,
        instance: Instance,
        findings: Findings,
        search: Callable[[Instance, Findings], ProbingEngine],
    ) -> None:
        self._instance, self._findings, self._search = instance, findings, search
        free = replace(instance, renumbers=False, bound_to={})
        self._free_findings = Findings(free)
        self._free = search(free, self._free_findings)

    def narrow_size(self, cycle: int, largest: int, clock: Clock) -> None:
        self._free.narrow_size(cycle, largest, clock.share(1 / 2))
        self._findings.rule_out(self._free_findings.least_size(cycle) - 1, cycle, "search")
        for size in self._findings.open_sizes(cycle, largest)[:_MATCHES_TO_TRY]:
            if size in self._findings.open_sizes(cycle, largest):
                self.probe(size, cycle, 4, clock)

    def narrow_cycle(
        self, size: int, shortest: int, longest: int, effort: float, clock: Clock
    ) -> None:
        for each in (1, 4, 16):
            super().narrow_cycle(size, shortest, longest, min(effort, each), clock)

    def probe(self, size: int, cycle: int, effort: float, clock: Clock) -> None:
        free, rng = self._free_findings, random.Random(cycle)
        if size in free.open_sizes(cycle, size):
            self._free.probe(size, cycle, effort, clock)
        if free.least_size(cycle) > size:
            self._findings.rule_out(size, cycle, "search")
            return
        if (found := free.smallest(cycle)) and is_valid(self._instance, found):
            self._findings.record(found)
        for attempt in range(_MATCHES_TO_TRY):
            if size not in self._findings.open_sizes(cycle, size) or not clock.running():
                return
            origins = spread_out(self._instance, size, cycle, rng)
            matched = with_origins(self._instance, origins if attempt else (*range(1, size + 1),))
            if not matched.contradictory:
                self._search(matched, findings := Findings(matched)).probe(
                    size, cycle, effort, clock
                )
                self._findings.record(findings.smallest(cycle))
