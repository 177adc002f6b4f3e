"""What both beam searches share: ever wider passes, and what each adds to the findings.

A pass that never had to drop a node is a proof.
"""

import math
from typing import ClassVar

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.bounds import least_size
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.probing import FastSearch
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Decision, Solution

FIRST_WIDTH = 4
_BRIEF_EFFORT = 4
_CLOSE_ENOUGH = 200  # halving ends within this share of the cycle
_UNDECIDED = Decision()


class BeamSearch(FastSearch):
    """Drives a beam. A subclass makes one pass of a given width."""

    growth: ClassVar[int]  # of the width, from one pass to the next
    width_per_effort: ClassVar[int]

    def __init__(self, instance: Instance, findings: Findings) -> None:
        self._instance, self._findings = instance, findings
        self._tried: dict[tuple[int, int], int] = {}  # by size and cycle: the widest pass so far
        self._widths: dict[int, int] = {}  # by size: the next one for the cycle

    def _pass(self, size: int, cycle: int, width: int, clock: Clock) -> Decision:
        """Look for a solution, with at most this many nodes at each step."""
        raise NotImplementedError

    def _widest(self, size: int) -> float:
        """Return the width beyond which a further pass could add nothing."""
        return math.inf

    def lower_bottleneck(self, size: int, cycle: int, clock: Clock) -> Solution | None:
        self.narrow_cycle(size, 1, cycle, _BRIEF_EFFORT, clock)
        return self._findings.fastest(size)

    def probe(self, size: int, cycle: int, effort: float, clock: Clock) -> None:
        width = self.growth * self._tried.get((size, cycle), 0) or FIRST_WIDTH
        while self._is_worth(width, size, effort) and clock.running():
            if self._try(size, cycle, width, clock) != _UNDECIDED:
                return
            width *= self.growth

    def narrow_size(self, cycle: int, largest: int, clock: Clock) -> None:
        while (sizes := self._findings.open_sizes(cycle, largest)) and clock.running():
            self.decide(sizes[-1], cycle, clock)
            if sizes == self._findings.open_sizes(cycle, largest):
                return

    def narrow_cycle(
        self, size: int, shortest: int, longest: int, effort: float, clock: Clock
    ) -> None:
        """At each width, go down from the best cycle until a pass fails, and raise the bound."""
        findings, width = self._findings, self._widths.get(size, FIRST_WIDTH)
        while findings.open_cycles(size, shortest, longest) and self._is_worth(width, size, effort):
            if width == FIRST_WIDTH:
                self._halve(size, shortest, longest, clock)
            self._go_down(size, shortest, longest, width, clock)
            self._raise_the_bound(size, shortest, longest, max(FIRST_WIDTH, width // 20), clock)
            if not clock.running():
                return
            self._widths[size] = width = self.growth * width

    def _is_worth(self, width: int, size: int, effort: float) -> bool:
        return width <= min(self.width_per_effort * effort, self._widest(size))

    def _halve(self, size: int, shortest: int, longest: int, clock: Clock) -> None:
        while (cycles := self._findings.open_cycles(size, shortest, longest)) and clock.running():
            if len(cycles) <= cycles[0] // _CLOSE_ENOUGH:
                return
            cycle = min(2 * cycles[0], math.isqrt(cycles[0] * cycles[-1]))
            if not self._try(size, cycle, FIRST_WIDTH, clock).solution:
                shortest = cycle + 1

    def _go_down(self, size: int, shortest: int, longest: int, width: int, clock: Clock) -> None:
        stride = 0
        while (cycles := self._findings.open_cycles(size, shortest, longest)) and clock.running():
            cycle = max(cycles[-1] - stride, cycles[len(cycles) // 2])
            if self._try(size, cycle, width, clock).solution:
                stride = 2 * stride + cycle // _CLOSE_ENOUGH
            elif cycle == cycles[-1]:
                return
            else:
                stride = 0

    def _raise_the_bound(
        self, size: int, shortest: int, longest: int, width: int, clock: Clock
    ) -> None:
        while len(cycles := self._findings.open_cycles(size, shortest, longest)) > 1:
            cycle = cycles[len(cycles) // 5]
            if not (clock.running() and self._try(size, cycle, width, clock).is_impossible):
                return
            if len(cycles) < cycle // _CLOSE_ENOUGH:
                return

    def _try(self, size: int, cycle: int, width: int, clock: Clock) -> Decision:
        """Make a pass and note its outcome, unless a bound or an earlier pass says enough."""
        if (least := least_size(self._instance, cycle)) > size:
            self._findings.rule_out(least - 1, cycle)
            return Decision(is_impossible=True)
        if width <= self._tried.get((size, cycle), 0):
            return _UNDECIDED
        decision = self._pass(size, cycle, width, clock)
        self._findings.record(decision.solution)
        if decision.is_impossible:
            self._findings.rule_out(size, cycle, "search")
        if clock.left:
            self._tried[size, cycle] = width
        return decision
