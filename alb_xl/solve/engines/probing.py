"""An engine that asks one thing at a time: do the tasks fit at this size and cycle?"""

import math
from typing import ClassVar

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.station.features import Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution


class ProbingEngine:
    """Narrows a size or a cycle by probes. A subclass makes one probe."""

    _findings: Findings

    def probe(self, size: int, cycle: int, effort: float, clock: Clock) -> None:
        """Search until this size and cycle is settled, or has had this much effort in all."""
        raise NotImplementedError

    def narrow_size(self, cycle: int, largest: int, clock: Clock) -> None:
        """Ask for one station fewer than the best solution has, again and again."""
        while (sizes := self._findings.open_sizes(cycle, largest)) and clock.running():
            self.decide(sizes[-1], cycle, clock)

    def decide(self, size: int, cycle: int, clock: Clock) -> None:
        """Search until this size and cycle is settled, or the time is up."""
        self.probe(size, cycle, math.inf, clock)

    def narrow_cycle(
        self, size: int, shortest: int, longest: int, effort: float, clock: Clock
    ) -> None:
        """Halve the open cycles. A probe that outlasts its effort counts as too short for now."""
        if effort == math.inf:
            effort = 1
            while self._findings.open_cycles(size, shortest, longest) and clock.running():
                self.narrow_cycle(size, shortest, longest, effort, clock)
                effort *= 2
            return
        stride = 1
        while (cycles := self._findings.open_cycles(size, shortest, longest)) and clock.running():
            # The answer is mostly near the bound, so start there and take growing strides.
            cycle = min(cycles[0] + stride - 1, cycles[len(cycles) // 2])
            self.probe(size, cycle, effort, clock)
            if cycle in self._findings.open_cycles(size, shortest, longest):
                shortest = cycle + 1
            stride = max(4 * stride, cycle // 1000)


class FastSearch(ProbingEngine):
    """A search whose pruning holds for the features that it `supports`, and for no others."""

    supports: ClassVar[frozenset[Feature]]
    needs: ClassVar[frozenset[Feature]] = frozenset()  # the features that it is made for

    @classmethod
    def takes(cls, instance: Instance) -> bool:
        """Say whether this search may be used on an instance."""
        return cls.needs <= instance.features <= cls.supports

    def lower_bottleneck(self, size: int, cycle: int, clock: Clock) -> Solution | None:
        """Look briefly for a solution below a cycle."""
        raise NotImplementedError
