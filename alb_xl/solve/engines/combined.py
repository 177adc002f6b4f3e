"""The engine "auto" for a constrained line: the search, the local search and the models in turn.

The search is first wherever it applies. What it leaves open goes to the local search, then to an
integer model beside the local search, and back again for the time that remains. For a shorter
cycle, stretches of the line are solved anew beside the local search.
"""

import math
import random
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import SMALL_LINE
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.anneal.engine import LocalSearch, Target
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.move_bounds import least_moves
from alb_xl.solve.engines.probing import ProbingEngine
from alb_xl.solve.engines.search.stretches import can_be_cut, with_a_new_stretch
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution

if TYPE_CHECKING:
    from alb_xl.solve.engines.milp.engine import PulpEngine

_SMALL_MODEL_SECONDS = 1


class CombinedEngine:
    """Shares the time among the search, the local search and the integer models."""

    def __init__(
        self,
        instance: Instance,
        findings: Findings,
        search: ProbingEngine | None,
        pulp: Callable[[], "PulpEngine"],
        threads: Threads,
    ) -> None:
        self._instance, self._findings, self._threads = instance, findings, threads
        self._search, self._pulp = search, pulp

    def narrow_size(self, cycle: int, largest: int, clock: Clock) -> None:
        """Work on Type I: look for a smaller size at this cycle."""
        findings = self._findings

        def anneal(share: Clock, meanwhile: Callable[[], None] | None) -> None:
            while (sizes := findings.open_sizes(cycle, largest)) and share.running():
                start = findings.smallest(cycle)
                size = sizes[-1] if start else min(sizes[-1], self._ample_size(sizes[0]))
                local = LocalSearch(
                    size, start, Target(self._instance, cycle), lambda *_: None, lambda _: 0
                )
                self._run(local, share, meanwhile)
                if not local.best or meanwhile:
                    return

        for size in findings.open_sizes(cycle, largest):
            if not self._too_many_moves(size, cycle):
                break
            findings.rule_out(size, cycle)
        self._in_turn(
            lambda: bool(findings.open_sizes(cycle, largest)),
            lambda engine, share: engine.narrow_size(cycle, largest, share),
            anneal,
            clock,
        )

    def _ample_size(self, least: int) -> int:
        """Return a size at which a first solution should be easy to find."""
        return max(least, self._instance.stations_today, max(self._instance.first)) + 1 + least // 4

    def narrow_cycle(
        self, size: int, shortest: int, longest: int, effort: float, clock: Clock
    ) -> None:
        """Work on Type II: look for a shorter cycle at this size."""
        findings = self._findings
        if self._search and effort < math.inf:
            self._search.narrow_cycle(size, shortest, longest, effort, clock)
            if not self._instance.needs_matching:
                return
        cycles = findings.open_cycles(size, shortest, longest)
        too_short = bisect_left(cycles, True, key=lambda c: not self._too_many_moves(size, c))
        if too_short:
            findings.rule_out(size, cycles[too_short - 1])
        if not (cycles := findings.open_cycles(size, shortest, longest)):
            return

        def faster(best: Solution, _: random.Random) -> Target | None:
            least = max(shortest, findings.least_cycle(size))
            return Target(self._instance, best.cycle - 1) if best.cycle > least else None

        first = Target(self._instance, cycles[-1])
        local = LocalSearch(size, findings.fastest(size), first, faster, lambda s: s.cycle)

        rng = random.Random(size)

        def by_stretches(share: Clock) -> None:
            while local.best and share.running() and not local.finished:
                local.offer(with_a_new_stretch(self._instance, local.best, rng, share))

        def anneal(share: Clock, meanwhile: Callable[[], None] | None) -> None:
            if (known := findings.fastest(size)) and known.size == size and known.cycle <= longest:
                local.offer(known)
            if self._search and can_be_cut(self._instance) and not meanwhile:
                self._run(local, share.share(1 / 5), None)
                meanwhile = partial(by_stretches, share) if local.best else None
            self._run(local, share, meanwhile)

        self._in_turn(
            lambda: bool(findings.open_cycles(size, shortest, longest)),
            lambda engine, share: engine.narrow_cycle(size, shortest, longest, math.inf, share),
            anneal,
            clock if effort == math.inf else clock.share(1 / 3, at_most=0.2 * effort),
        )

    def _too_many_moves(self, size: int, cycle: int) -> bool:
        most = self._instance.max_moves
        return most is not None and least_moves(self._instance, size, cycle) > most

    def _run(self, local: LocalSearch, clock: Clock, meanwhile: Callable[[], None] | None) -> None:
        try:
            if meanwhile:
                with local.meanwhile(self._threads, clock):
                    meanwhile()
            else:
                local.try_briefly(2, clock)
                local.work(self._threads, clock)
        finally:
            self._findings.record(local.best)

    def _in_turn(
        self,
        is_open: Callable[[], bool],
        exactly: Callable[["ProbingEngine | PulpEngine", Clock], None],
        anneal: Callable[[Clock, Callable[[], None] | None], None],
        clock: Clock,
    ) -> None:
        def by_model(share: Clock) -> None:
            anneal(share, lambda: exactly(self._pulp(), share))

        def locally(share: Clock) -> None:
            anneal(share, None)

        turns: list[tuple[Callable[[Clock], None], float]] = [(locally, 0.15), (by_model, 0.9)]
        if search := self._search:
            searching = partial(exactly, search)
            turns = [(searching, 0.2), (locally, 0.4), (by_model, 0.25), (searching, 0.65)]
        if len(self._instance.times) <= SMALL_LINE and (
            self._instance.needs_matching or not search
        ):
            exactly(self._pulp(), clock.share(1 / 2, at_most=_SMALL_MODEL_SECONDS))
        for turn, share in [*turns, (locally, 1)]:
            if is_open() and clock.running():
                turn(clock.share(share))
