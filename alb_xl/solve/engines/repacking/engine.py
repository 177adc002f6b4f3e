"""The engine for a long plain line: the search, with a turn for repacking in Type I."""

import numpy as np

from alb_xl.base import random_numbers
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.probing import ProbingEngine
from alb_xl.solve.engines.repacking import kernel
from alb_xl.solve.engines.repacking.kernel import LINE_END, NONE, Packing, PlainLine
from alb_xl.solve.station.graph import Ints, flatten
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution, staffed
from alb_xl.solve.station.tables import array_of

KERNEL = Kernel((random_numbers, kernel), (kernel.repack,))

_LONG_LINE = 200  # tasks. The search finds the best balance of a shorter one sooner
_FIRST_HEAT, _LAST_HEAT = 0.016, 0.0012
_STEPS_BETWEEN_LOOKS = 100_000


class RepackingEngine:
    """Has the search go first and last, since only it can prove."""

    def __init__(
        self, instance: Instance, findings: Findings, search: ProbingEngine, threads: Threads
    ) -> None:
        self._instance, self._findings = instance, findings
        self._search, self._threads = search, threads

    @staticmethod
    def takes(instance: Instance) -> bool:
        """Say whether an instance is long, and has nothing but times and precedence."""
        return not instance.features and len(instance.times) >= _LONG_LINE

    def narrow_size(self, cycle: int, largest: int, clock: Clock) -> None:
        """Work on Type I: look for a smaller size at this cycle."""
        findings = self._findings
        self._search.narrow_size(cycle, largest, clock.share(0.2, at_most=10))
        start, sizes = findings.smallest(cycle), findings.open_sizes(cycle, largest)
        if start and sizes and clock.running():
            KERNEL.load(clock)
            # The last station is saved by a near-perfect fit, which the search is better at.
            share = clock.share(0.8 if len(sizes) > 1 else 0.1, at_most=60)
            repacking = Repacking(self._instance, start, cycle, sizes[0], share)
            for solution in self._threads.map(repacking.run, range(self._threads.count)):
                findings.record(solution)
        self._search.narrow_size(cycle, largest, clock)

    def narrow_cycle(
        self, size: int, shortest: int, longest: int, effort: float, clock: Clock
    ) -> None:
        """Work on Type II, which is left to the search."""
        self._search.narrow_cycle(size, shortest, longest, effort, clock)


class Repacking:
    """Runs that cool down side by side until the time is up, or one has the least size."""

    def __init__(
        self, instance: Instance, start: Solution, cycle: int, least: int, clock: Clock
    ) -> None:
        self._instance, self._start, self._least, self._clock = instance, start, least, clock
        graph, times = instance.graph, array_of(instance.times)
        links = flatten(graph.predecessors), flatten(graph.successors)
        self._line = PlainLine(cycle, times, *links, array_of(np.argsort(times, kind="stable")))
        self._seconds, self._is_done = clock.left, False

    def run(self, number: int) -> Solution:
        """Make one run. Number 0 is in the caller's thread, and reports the progress."""
        clock, packing = self._clock, _packing_of(self._start, number)
        with clock.interruptible():
            while (left := clock.left) and not self._is_done:
                _spread_out(packing.positions)
                heat = _LAST_HEAT * (_FIRST_HEAT / _LAST_HEAT) ** (left / self._seconds)
                KERNEL(kernel.repack, self._line, packing, heat, _STEPS_BETWEEN_LOOKS)
                if np.count_nonzero(packing.head != NONE) <= self._least:
                    self._is_done = True
                if number == 0:
                    clock.running()
        _spread_out(packing.positions)
        _, stations = np.unique(packing.positions[packing.station], return_inverse=True)
        return staffed(self._instance, (stations + 1).tolist(), self._line.cycle)


def _packing_of(start: Solution, run: int) -> Packing:
    station = array_of(start.stations) - 1
    head, after = array_of([NONE] * start.size), array_of([NONE] * len(station))
    for task, at in enumerate(station):
        after[task], head[at] = head[at], task
    seed = array_of([123_456_789 * (run + 1)])
    return Packing(seed, station, after, head, array_of(start.loads), array_of(range(start.size)))


def _spread_out(positions: Ints) -> None:
    """Give the stations even gaps again, in the same order."""
    gap = LINE_END // (len(positions) + 1)
    positions[np.argsort(positions, kind="stable")] = gap * np.arange(1, len(positions) + 1)
