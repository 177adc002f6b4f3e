"""Type II."""

from fractions import Fraction

from alb_xl.base.clock import Clock
from alb_xl.solve.questions.question_type import Best
from alb_xl.solve.solver import Solver


class ShortestCycle:
    """Type II."""

    def __init__(self, solver: Solver, size: int) -> None:
        self._solver, self._size = solver, size
        # Operators beyond this many would have nothing to do.
        self._useful = min(size, solver.instance.largest_size)
        solver.findings.record(solver.starts.todays_solution(size, solver.problem.longest))

    def work(self, clock: Clock) -> None:
        """Look for a shorter cycle, or for a proof that there is none."""
        self._solver.minimize_cycle(self._useful, self._solver.problem.longest, clock)

    def best(self) -> Best | None:
        """Return the best answer so far."""
        solution = self._solver.findings.fastest(self._size)
        return Best(solution, self._size, solution.cycle) if solution else None

    def bound(self) -> Fraction | None:
        """Return the proven least cycle, or None if no balance exists."""
        least = self._solver.findings.least_cycle(self._useful)
        problem = self._solver.problem
        return problem.counted_cycle(least) if least <= problem.longest else None
