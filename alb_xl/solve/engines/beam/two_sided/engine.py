"""The two-sided search as an engine: ever wider beams, from both ends of the line."""

from concurrent.futures import ThreadPoolExecutor

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel, Runner
from alb_xl.solve.engines.beam.two_sided import kernel, tables
from alb_xl.solve.engines.beam.two_sided.beam import Beam, is_numbered
from alb_xl.solve.engines.bounds import least_size
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.probing import ProbingEngine
from alb_xl.solve.station.features import STATION_RULES, Feature
from alb_xl.solve.station.solution import Decision
from alb_xl.solve.station.two_sided import LEFT, RIGHT, TwoSidedInstance

KERNEL = Kernel((tables, kernel), (kernel.find_tails, kernel.expand, kernel.reindex))

_WIDTH_PER_EFFORT = 16
_WORTH_A_THREAD = 200
_MOST_PROBES = 64
# A lucky ranking often does more than a wide beam, so narrow passes go between the wide ones.
_WIDTHS: list[int] = [
    width for n in range(24) for width in (2**n, *[2**n // 16] * (6 if n >= 8 else 0))
]


def fails_the_bounds(instance: TwoSidedInstance, size: int, cycle: int) -> bool:
    if least_size(instance, cycle) > size or any(v.total == 0 for v in instance.varieties):
        return True
    fewest, most, operators = instance.limits(size)
    left, right = (instance.least_operators(cycle, [side]) for side in (LEFT, RIGHT))
    needed = max(fewest, left + right, instance.least_operators(cycle))
    return max(left, right) > most or needed > min(operators, 2 * most)


class Probe:
    """One search for a solution of one size and cycle. It can be paused and taken up again."""

    def __init__(self, run: Runner, instance: TwoSidedInstance, size: int, cycle: int) -> None:
        directions = (False, not is_numbered(instance))
        self._beams = (
            []
            if fails_the_bounds(instance, size, cycle)
            else [Beam(run, instance, size, cycle, backwards) for backwards in directions]
        )
        self._passes = 0

    @property
    def _width(self) -> int:
        return _WIDTHS[min(self._passes, len(_WIDTHS) - 1)]

    def work(self, effort: float, threads: int, clock: Clock) -> Decision:
        """Search with this much effort.

        The first direction wins a tie, so threads do not change the answer.
        """
        if not self._beams:
            return Decision(is_impossible=True)
        while (width := self._width) <= effort * _WIDTH_PER_EFFORT and clock.running():
            seeds = 2 * self._passes, 2 * self._passes + 1
            first, second = self._beams
            if threads > 1 and KERNEL.is_loaded and width >= _WORTH_A_THREAD:
                with ThreadPoolExecutor(1) as pool:
                    other = pool.submit(second.search, width, seeds[1], clock)
                    decision = Decision()
                    with clock.interruptible():
                        decision = first.search(width, seeds[0], clock)
                decision = decision if any(decision) else other.result()
            elif not any(decision := first.search(width, seeds[0], clock)):
                decision = second.search(width, seeds[1], clock)
            if any(decision):
                return decision
            self._passes += bool(clock.left)
        return Decision()


class TwoSidedSearch(ProbingEngine):
    supports = STATION_RULES | {
        Feature.TWO_SIDES,
        Feature.ONE_TOTAL,
        Feature.MORE_TOTALS,
        Feature.MOVE_LIMIT,
    }

    def __init__(
        self, instance: TwoSidedInstance, findings: Findings, clock: Clock, threads: int
    ) -> None:
        self._instance, self._findings, self._threads = instance, findings, threads
        self.run = Runner(KERNEL, len(instance.times), clock)
        self._probes: dict[tuple[int, int], Probe] = {}

    def probe(self, size: int, cycle: int, effort: float, clock: Clock) -> None:
        probe = self._probes.pop((size, cycle), None) or Probe(
            self.run, self._instance, size, cycle
        )
        solution, is_impossible = probe.work(effort, self._threads, clock)
        self._findings.record(solution)
        if is_impossible:
            self._findings.rule_out(size, cycle, "search")
        elif not solution:
            self._probes = dict([*self._probes.items(), ((size, cycle), probe)][-_MOST_PROBES:])

    def try_briefly(self, size: int, cycle: int, clock: Clock) -> None:
        if clock.running():
            self.probe(size, cycle, 1, clock)
