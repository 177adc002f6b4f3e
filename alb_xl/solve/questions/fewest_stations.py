"""Type I."""

from fractions import Fraction

from alb_xl.base.clock import Clock
from alb_xl.solve.questions.question_type import Best
from alb_xl.solve.solver import Solver


class FewestStations:
    """Type I."""

    def __init__(self, solver: Solver) -> None:
        self._solver, self._cycle = solver, solver.problem.longest
        solver.findings.record(solver.starts.todays_solution(None, self._cycle))

    def work(self, clock: Clock) -> None:
        """Look for fewer stations, or for a proof that there are none."""
        self._solver.minimize_size(self._cycle, self._solver.instance.largest_size, clock)

    def best(self) -> Best | None:
        """Return the best answer so far."""
        solution = self._solver.findings.smallest(self._cycle)
        return Best(solution, solution.size, self._cycle) if solution else None

    def bound(self) -> Fraction | None:
        """Return the proven least size, or None if no balance exists."""
        least = self._solver.findings.least_size(self._cycle)
        return Fraction(least) if least <= self._solver.instance.largest_size else None
