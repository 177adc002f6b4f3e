"""The three questions in one shape: work on it, the best solution so far, and the bound."""

from fractions import Fraction
from typing import NamedTuple, Protocol

from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.solution import Solution
from alb_xl.solve.questions.least_idle_time import IdleTime
from alb_xl.solve.solver import Solver


class Best(NamedTuple):
    """The best solution, and the size and cycle at which it answers the question."""

    solution: Solution
    size: int
    cycle: int


class QuestionType(Protocol):
    def work(self, clock: Clock) -> None: ...

    def best(self) -> Best | None: ...

    def bound(self) -> Fraction | None:
        """In operators, ticks or their product. None if it is proven that no balance exists."""


class FewestStations:
    def __init__(self, solver: Solver) -> None:
        self._solver, self._cycle = solver, solver.longest
        solver.findings.record(solver.todays_solution(None, self._cycle))

    def work(self, clock: Clock) -> None:
        self._solver.minimize_size(self._cycle, self._solver.instance.largest_size, clock)

    def best(self) -> Best | None:
        solution = self._solver.findings.smallest(self._cycle)
        return Best(solution, solution.size, self._cycle) if solution else None

    def bound(self) -> Fraction | None:
        least = self._solver.findings.least_size(self._cycle)
        return Fraction(least) if least <= self._solver.instance.largest_size else None


class ShortestCycle:
    def __init__(self, solver: Solver, size: int) -> None:
        self._solver, self._size = solver, size
        # Operators beyond this many would have nothing to do.
        self._useful = min(size, solver.instance.largest_size)
        solver.findings.record(solver.todays_solution(size, solver.longest))

    def work(self, clock: Clock) -> None:
        self._solver.minimize_cycle(self._useful, self._solver.longest, clock)

    def best(self) -> Best | None:
        solution = self._solver.findings.fastest(self._size)
        return Best(solution, self._size, solution.cycle) if solution else None

    def bound(self) -> Fraction | None:
        least = self._solver.findings.least_cycle(self._useful)
        return Fraction(least) if least <= self._solver.longest else None


class LeastIdleTime:
    def __init__(self, solver: Solver) -> None:
        self._method, self._idle_time = solver.question.method, IdleTime(solver)
        today = solver.todays_solution(None, solver.longest)
        if today and self._method != "b":  # Method B is defined by its descent alone
            most = len(today.crews) * solver.instance.max_operators
            for size in range(today.size, min(most + 1, self._idle_time.sizes.stop)):
                solver.findings.record(solver.todays_solution(size, solver.longest))

    def work(self, clock: Clock) -> None:
        self._idle_time.run(self._method, clock)

    def best(self) -> Best | None:
        if not (solution := self._idle_time.best()):
            return None
        choice = self._idle_time.choice_of(solution)
        return Best(solution, choice.size, int(choice.cycle))

    def bound(self) -> Fraction | None:
        return self._idle_time.bound()


def type_of(solver: Solver) -> QuestionType:
    question = solver.question
    if question.type == 2 and question.stations:
        return ShortestCycle(solver, question.stations)
    return FewestStations(solver) if question.type == 1 else LeastIdleTime(solver)
