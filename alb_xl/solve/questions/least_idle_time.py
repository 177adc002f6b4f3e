"""Type III: the least m·c over ranges of both, four ways."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from alb_xl.base.clock import Clock
from alb_xl.errors import InputError
from alb_xl.solve.questions.question_type import Best
from alb_xl.solve.solver import EFFORTS, Solver
from alb_xl.solve.station.solution import Solution, ceil_div

MOST_DIRECT_STEPS = 2000
_SCOUTED_SIZES = 3


class SizeAndCycle(NamedTuple):
    """A size and a cycle, ordered by their product.

    Among equal products, the shorter cycle wins.
    """

    product: Fraction
    cycle: Fraction
    size: int


class LeastIdleTime:
    """Type III."""

    def __init__(self, solver: Solver) -> None:
        self._solver, self._findings = solver, solver.findings
        instance = solver.instance
        low, high = solver.problem.size_range
        low = max(
            low, ceil_div(instance.work, solver.problem.longest * instance.operators_per_size)
        )
        enough = max(low, instance.largest_size)
        high = min(high, len(instance.team)) if instance.team else high
        self.sizes = range(low, min(high, enough) + 1)
        self._shortest = max(1, math.floor(solver.problem.shortest))
        self._direct_bound = Fraction()
        self._chosen: Solution | None = None
        today = solver.starts.todays_solution(None, solver.problem.longest)
        if today and solver.question.method != "b":  # Method B is defined by its descent alone
            most = len(today.crews) * instance.max_operators
            for size in range(today.size, min(most + 1, self.sizes.stop)):
                self._findings.record(solver.starts.todays_solution(size, solver.problem.longest))

    def choice(self, size: int, cycle: int) -> SizeAndCycle:
        """Return a size and a cycle as the question counts them."""
        counted = self._solver.problem.counted_cycle(cycle)
        return SizeAndCycle(size * counted, counted, size)

    def choice_of(self, solution: Solution) -> SizeAndCycle:
        """Return a solution's size and cycle as the question counts them."""
        return self.choice(max(solution.size, self.sizes.start), solution.cycle)

    def _best_solution(self) -> Solution | None:
        solutions = [
            solution
            for solution in self._findings.solutions
            if solution.size < self.sizes.stop and solution.cycle <= self._solver.problem.longest
        ]
        return self._chosen or min(solutions, key=self.choice_of, default=None)

    def best(self) -> Best | None:
        """Return the best answer so far."""
        if not (solution := self._best_solution()):
            return None
        choice = self.choice_of(solution)
        return Best(solution, choice.size, int(choice.cycle))

    def best_cases(self) -> list[SizeAndCycle]:
        """Return, for each size that is not ruled out, the best that it could still be."""
        cycles = ((size, self._findings.least_cycle(size)) for size in self.sizes)
        return [
            self.choice(size, cycle)
            for size, cycle in cycles
            if cycle <= self._solver.problem.longest
        ]

    def bound(self) -> Fraction | None:
        """Return the proven least m·c, or None if no balance exists."""
        least = min(self.best_cases(), default=None)
        return least and max(least.product, self._direct_bound)

    def _longest_gain(self, size: int) -> int:
        """Return the longest cycle at which this size would beat the best solution so far."""
        if not (solution := self._best_solution()):
            return self._solver.problem.longest
        best = self.choice_of(solution)
        cycle = math.floor(best.product / size)
        if self.choice(size, cycle) >= best:
            cycle -= 1
        return min(cycle, self._solver.problem.longest) if self.choice(size, cycle) < best else 0

    def best_first(self, clock: Clock) -> None:
        """Work on the sizes in order of their best_cases, in rounds of doubling effort.

        Few stations pack best, so a look at the smallest sizes rules out most of the others.
        """
        for case in self.best_cases()[:_SCOUTED_SIZES]:
            if clock.running():
                self._solver.minimize_cycle(case.size, self._longest_gain(case.size), clock, 2)
        for effort in EFFORTS:
            for case in self._live(sorted(self.best_cases())):
                self._solver.minimize_cycle(case.size, self._longest_gain(case.size), clock, effort)
                if not clock.running():
                    return
            if not self._live(self.best_cases()):
                return

    def _live(self, best_cases: list[SizeAndCycle]) -> list[SizeAndCycle]:
        solution = self._best_solution()
        best = self.choice_of(solution) if solution else None
        return [case for case in best_cases if best is None or case < best]

    def _descent(self, clock: Clock) -> Iterable[int]:
        """Return the sizes from the Type I answer at the shortest cycle down to the smallest."""
        largest = self.sizes.stop - 1
        cycle = max(self._shortest, self._findings.least_cycle(self._solver.instance.largest_size))
        self._solver.minimize_size(cycle, largest, clock.share(1 / 4))
        solution = self._findings.smallest(cycle)
        top = min(max(solution.size, self.sizes.start), largest) if solution else largest
        return range(top, self.sizes.start - 1, -1)

    def method_a(self, clock: Clock) -> None:
        """Solve Type II for every size.

        One that needs more than its share of time is taken up again.
        """
        longest, sizes = self._solver.problem.longest, list(self._descent(clock))
        for _ in range(8):
            sizes = [m for m in sizes if self._findings.open_cycles(m, self._shortest, longest)]
            for done, size in enumerate(sizes):
                self._solver.minimize_cycle(size, longest, clock.share(1 / (len(sizes) - done)))
                if not clock.running():
                    return

    def method_b(self, clock: Clock) -> None:
        """Go down the sizes as Method A does, and stop at the first that is no gain on the one
        before.
        """
        last: SizeAndCycle | None = None
        for size in self._descent(clock):
            self._solver.minimize_cycle(size, self._solver.problem.longest, clock.share(1 / 2))
            solution = self._findings.fastest(size)
            if not solution or solution.cycle > self._solver.problem.longest:
                return
            if last and self.choice(size, solution.cycle).product >= last.product:
                return
            last, self._chosen = self.choice(size, solution.cycle), solution

    def direct_ranges(self, clock: Clock) -> tuple[range, range]:
        """Return the sizes and cycles that the direct model must span."""
        solver = self._solver
        solver.starts.at_size(self.sizes.start, solver.problem.longest, clock)
        solver.starts.at_size(self.sizes.stop - 1, solver.problem.longest, clock)
        solution = self._best_solution()
        best_cases = self.best_cases()
        if solution:
            best_cases = [
                case for case in best_cases if case.product <= self.choice_of(solution).product
            ]
        if not best_cases:
            return range(0), range(0)
        sizes = range(best_cases[0].size, best_cases[-1].size + 1)
        longest = solver.problem.longest
        if solution:
            longest = min(longest, math.floor(self.choice_of(solution).product / sizes[0]))
        cycles = range(math.floor(best_cases[-1].cycle), longest + 1)
        if len(cycles) > MOST_DIRECT_STEPS:
            raise InputError(
                f"The direct method needs one variable for each of {len(cycles):,} possible cycle "
                f"times, and takes at most {MOST_DIRECT_STEPS:,}. Narrow the cycle range, round "
                'the times, or use the method "best-first".'
            )
        return sizes, cycles

    def direct(self, clock: Clock) -> None:
        """Solve one model of the logarithm of the product, and confirm it in whole numbers."""
        solver = self._solver
        sizes, cycles = self.direct_ranges(clock)
        if sizes and cycles:
            self._direct_bound = solver.engines.pulp.least_product(
                sizes, cycles, solver.problem.shortest, clock
            )
        # The logarithm cannot tell close products apart, so those are settled in whole numbers.
        for case in reversed(self._live(self.best_cases())) if self._direct_bound else ():
            longest = self._longest_gain(case.size)
            shortest = max(1, math.ceil(self._direct_bound / case.size))
            if self.choice(case.size, 1).product >= self._direct_bound:
                shortest = 1
            solver.engines.pulp.narrow_cycle(case.size, shortest, longest, math.inf, clock)

    def work(self, clock: Clock) -> None:
        """Work by the method that is asked for."""
        if self.sizes:
            ways = {"a": self.method_a, "b": self.method_b, "direct": self.direct}
            ways.get(self._solver.question.method, self.best_first)(clock)
