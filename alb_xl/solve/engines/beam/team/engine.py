"""The team's search as an engine: ever wider beams, mostly in the direction that is easier."""

import math

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Runner
from alb_xl.solve.engines.beam.team.beam import KERNEL, Beam
from alb_xl.solve.engines.bounds import least_size
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.search.engine import SearchEngine
from alb_xl.solve.station.features import STATION_RULES, Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Decision, Solution

_FIRST_WIDTH, _GROWTH = 4, 4
_WIDE = 1024  # beyond this, the harder direction gets only a share of the width
_CLOSE_ENOUGH = 200  # halving ends within this share of the cycle


class TeamSearch(SearchEngine):
    supports = STATION_RULES | {Feature.TEAM}

    @classmethod
    def takes(cls, instance: Instance) -> bool:
        return instance.team is not None and super().takes(instance)

    def __init__(self, instance: Instance, findings: Findings, clock: Clock, threads: int) -> None:
        super().__init__(instance, findings, clock, threads)
        run = Runner(KERNEL, len(instance.times), clock)
        self._beams = [Beam(instance, backwards, run, threads) for backwards in (False, True)]
        self._tried: dict[tuple[int, int], int] = {}  # the widest beam so far
        self._widths: dict[int, int] = {}  # by size: the next one for the cycle

    def lower_bottleneck(self, size: int, cycle: int, clock: Clock) -> Solution | None:
        self.narrow_cycle(size, 1, cycle, _GROWTH, clock)
        return self._findings.fastest(size)

    def probe(self, size: int, cycle: int, effort: float, clock: Clock) -> None:
        width = _GROWTH * self._tried.get((size, cycle), 0) or _FIRST_WIDTH
        while self._is_worth(width, size, effort) and clock.running():
            if self._try(size, cycle, width, clock) != Decision():
                return
            width *= _GROWTH

    def narrow_size(self, cycle: int, largest: int, clock: Clock) -> None:
        while (sizes := self._findings.open_sizes(cycle, largest)) and clock.running():
            self.decide(sizes[-1], cycle, clock)
            if sizes == self._findings.open_sizes(cycle, largest):
                return

    def _is_worth(self, width: int, size: int, effort: float) -> bool:
        return width <= min(_FIRST_WIDTH * effort, _GROWTH * self._beams[0].widest(size))

    def narrow_cycle(
        self, size: int, shortest: int, longest: int, effort: float, clock: Clock
    ) -> None:
        """At each width, go down from the best cycle until a beam fails, and raise the bound."""
        findings, width = self._findings, self._widths.get(size, _FIRST_WIDTH)
        while findings.open_cycles(size, shortest, longest) and self._is_worth(width, size, effort):
            if width == _FIRST_WIDTH:
                self._halve(size, shortest, longest, clock)
            stride = 0
            while (cycles := findings.open_cycles(size, shortest, longest)) and clock.running():
                cycle = max(cycles[-1] - stride, cycles[len(cycles) // 2])
                if self._try(size, cycle, width, clock).solution:
                    stride = 2 * stride + cycle // _CLOSE_ENOUGH
                elif cycle == cycles[-1]:
                    break
                else:
                    stride = 0
            while len(cycles := findings.open_cycles(size, shortest, longest)) > 1:
                cycle, narrow = cycles[len(cycles) // 5], max(_FIRST_WIDTH, width // 20)
                if not (clock.running() and self._try(size, cycle, narrow, clock).is_impossible):
                    break
                if len(cycles) < cycle // _CLOSE_ENOUGH:
                    break
            if not clock.running():
                return
            self._widths[size] = width = _GROWTH * width

    def _halve(self, size: int, shortest: int, longest: int, clock: Clock) -> None:
        while (cycles := self._findings.open_cycles(size, shortest, longest)) and clock.running():
            if len(cycles) <= cycles[0] // _CLOSE_ENOUGH:
                return
            cycle = min(2 * cycles[0], math.isqrt(cycles[0] * cycles[-1]))
            if not self._try(size, cycle, _FIRST_WIDTH, clock).solution:
                shortest = cycle + 1

    def _try(self, size: int, cycle: int, width: int, clock: Clock) -> Decision:
        """Run the beam that had less trouble last time, and then the other."""
        if (least := least_size(self._instance, cycle)) > size:
            self._findings.rule_out(least - 1, cycle)
            return Decision(is_impossible=True)
        if width <= self._tried.get((size, cycle), 0):
            return Decision()
        easier, harder = self._beams
        decision = easier.search(size, cycle, width, clock)
        if decision == Decision():
            other = width if width <= _WIDE else max(_WIDE, width // 16)
            if other > min(_WIDE, self._tried.get((size, cycle), 0)) or other > _WIDE:
                decision = harder.search(size, cycle, other, clock)
            if decision == Decision() and _WIDE // _GROWTH <= width <= _WIDE:
                self._beams.sort(key=lambda beam: beam.trouble)
        self._findings.record(decision.solution)
        if decision.is_impossible:
            self._findings.rule_out(size, cycle, "search")
        if clock.left:
            self._tried[size, cycle] = width
        return decision
