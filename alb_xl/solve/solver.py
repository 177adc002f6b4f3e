"""Minimising the size or the cycle of one problem."""

import math
from dataclasses import replace
from functools import cached_property

from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Constraint
from alb_xl.model.settings import FEWEST_MOVES, STRAIGHT
from alb_xl.solve.engines.choose import Engines
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.problem import Problem
from alb_xl.solve.starts import Starts
from alb_xl.solve.way_back import assignment_of, solution_of

# For work that is shared out in rounds. No time limit lasts to the end of these.
EFFORTS = [2**doublings for doublings in range(32)]
_SHARE_FOR_STRAIGHT = 0.15


class Solver:
    """Has the quick methods and then the engines add to the `findings` of a problem."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem, self.clock = problem, clock
        self.line, self.question, self.instance = problem.line, problem.question, problem.instance
        self.findings = Findings(problem.instance)
        self.engines = Engines(problem, self.findings, clock)
        self.starts = Starts(problem, self.engines)

    @cached_property
    def _straight(self) -> "Solver | None":
        """On a U: the straight line, whose best solutions are a U's too and are quicker to find."""
        if self.instance.legs == 1 or self.engines.wants_pulp:
            return None
        question = replace(self.question, layout=STRAIGHT)
        straight = solver_for(self.line, question, self.clock, self.problem.constraints)
        straight.engines.threads = self.engines.threads
        return straight

    def _take_solutions_of(self, other: "Solver") -> None:
        for solution in other.findings.solutions:
            assignment = assignment_of(other.problem, solution)
            stations = tuple(assignment[tasks[0].id] for tasks in self.instance.members)
            self.findings.record(replace(solution, stations=stations))

    def find_any(self, cycle: int, largest: int, clock: Clock) -> None:
        """Get a first solution within these limits, or a proof that there is none."""
        self.starts.at_cycle(cycle, largest, clock)
        if largest in self.findings.open_sizes(cycle, largest) and clock.running():
            self.engines.find_any(cycle, largest, clock)

    def minimize_size(self, cycle: int, largest: int, clock: Clock) -> None:
        """Solve Type I, on at most `largest` operators."""
        self.starts.at_cycle(cycle, largest, clock)
        if self._straight and (sizes := self.findings.open_sizes(cycle, largest)):
            most = min(sizes[-1], self._straight.instance.largest_size)
            self._straight.minimize_size(cycle, most, clock.share(_SHARE_FOR_STRAIGHT))
            self._take_solutions_of(self._straight)
        if self.findings.open_sizes(cycle, largest) and clock.running():
            self.engines.chosen.narrow_size(cycle, largest, clock)

    def minimize_cycle(
        self, size: int, longest: int, clock: Clock, effort: float = math.inf
    ) -> None:
        """Solve Type II, among cycles up to `longest`. A larger effort takes up a smaller one."""
        findings, shortest = self.findings, max(1, math.floor(self.problem.shortest))
        if self._straight and findings.open_cycles(size, 1, longest):
            most = min(size, self._straight.instance.largest_size)
            self._straight.minimize_cycle(most, longest, clock.share(_SHARE_FOR_STRAIGHT), effort)
            self._take_solutions_of(self._straight)
        if not findings.open_cycles(size, shortest, longest):
            return
        self.starts.at_size(size, longest, clock)
        if effort == math.inf and not findings.fastest(size) and self.instance.max_moves is None:
            # Settle whether the rules allow this size at all, before any cycle is refined.
            self.find_any(longest, size, clock.share(1 / 4))
        if findings.open_cycles(size, shortest, longest):
            self.engines.chosen.narrow_cycle(size, shortest, longest, effort, clock)

    def take_proof_of(self, known: Result) -> None:
        """Take over the proof of a result for this line under the same constraints, or fewer."""
        if known.status != "optimal" or known.type == FEWEST_MOVES:
            return
        solution = solution_of(self.problem, known.balance)
        size = solution.size + len(known.balance.crews) - len(solution.crews)
        if known.type == 1:
            self.findings.rule_out(size - 1, self.problem.longest, known.proof.by)
        elif solution.cycle > self.problem.shortest:
            self.findings.rule_out(size, solution.cycle - 1, known.proof.by)


def solver_for(
    line: Line, question: Question, clock: Clock, constraints: list[Constraint] | None = None
) -> Solver:
    """Return a solver under the line's own rules, or else under these constraints."""
    return Solver(Problem(line, question, constraints), clock)
