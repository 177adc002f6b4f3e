"""The integer models as an engine. Each model asks only for solutions that would be a gain."""

import math
from collections.abc import Callable
from fractions import Fraction

from alb_xl.base import pulp_runner
from alb_xl.base.clock import Clock
from alb_xl.base.pulp_runner import Verdict
from alb_xl.solve.engines.bounds import least_size
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.milp.digits import Expression
from alb_xl.solve.engines.milp.model import Model
from alb_xl.solve.engines.milp.variables import NotBuiltError
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution

# The direct model's objective is no whole number, so its bound counts only to this share.
_DOUBT_OF_A_LOGARITHM = 1e-6


class PulpEngine:
    """Set `proves` to False where only solutions are wanted, and no bound is used."""

    proves = True

    def __init__(self, instance: Instance, findings: Findings, solver: str) -> None:
        self._instance, self._findings = instance, findings
        self._solver = pulp_runner.find_solver(solver)
        self.name = f"PuLP ({self._solver})"

    def narrow_size(self, cycle: int, largest: int, clock: Clock) -> None:
        """Minimise the size with model P-1."""
        while sizes := self._findings.open_sizes(cycle, largest):
            # With no solution to start from, a model of the largest size would be needlessly vast.
            sizes = sizes[: max(4, sizes[0] // 2)]
            solution, bound = self._solve(
                sizes, range(cycle, cycle + 1), Model.minimize_size, clock
            )
            self._findings.record(solution)
            self._findings.rule_out(_last_below(bound, sizes), cycle, self.name)
            if bound < math.inf or not clock.running():
                return

    def narrow_cycle(
        self, size: int, shortest: int, longest: int, effort: float, clock: Clock
    ) -> None:
        """Minimise the cycle with model P-2. A solver cannot resume, so a limited effort is a third
        of the time.
        """
        share = clock.share(1 if effort == math.inf else 1 / 3)
        tried = None
        # Each model settles the leading digits of the cycles that are still open.
        while (cycles := self._findings.open_cycles(size, shortest, longest)) and cycles != tried:
            if not share.running():
                return
            if least_size(self._instance, cycles[0]) > size:
                self._rule_out_by_bounds(size, cycles)
                continue
            tried = cycles
            solution, bound = self._solve(
                range(size, size + 1), cycles, Model.minimize_cycle, share
            )
            self._findings.record(solution)
            bound = min(bound, solution.cycle) if solution else bound
            if bound > cycles[0]:
                self._findings.rule_out(size, _last_below(bound, cycles), self.name)

    def _rule_out_by_bounds(self, size: int, cycles: range) -> None:
        stride = 0
        while stride < len(cycles) and least_size(self._instance, cycles[stride]) > size:
            self._findings.rule_out(size, cycles[stride])
            stride = 2 * stride + 1

    def least_product(
        self, sizes: range, cycles: range, shortest: Fraction, clock: Clock
    ) -> Fraction:
        """Solve the direct model, and return a proven bound on m·c within the ranges."""
        solution, bound = self._solve(sizes, cycles, lambda m: m.minimize_product(shortest), clock)
        self._findings.record(solution)
        least = sizes[0] * max(shortest, Fraction(cycles[0]))
        most = sizes[-1] * max(shortest, Fraction(cycles[-1]))
        if bound == math.inf:
            self._findings.rule_out(sizes[-1], cycles[-1], self.name)
        if not math.isfinite(bound):
            return least
        # Back from the logarithm, to the finest step in which two products can differ.
        product = float(least) * math.exp(bound / float(most) - _DOUBT_OF_A_LOGARITHM)
        step = Fraction(1, shortest.denominator)
        self._findings.proven_by = self.name
        return math.ceil(product / step) * step

    def minimize(
        self, cost: Callable[[Model], Expression], size: int, cycle: int, costs: range, clock: Clock
    ) -> tuple[Solution | None, float]:
        """Return a solution of this very size with one of these costs, and a bound on the cost.

        None may cost less than these. Of a wide range, only the leading digits are minimised.
        """
        sizes, cycles = range(size, size + 1), range(cycle, cycle + 1)
        solution, bound = self._solve(sizes, cycles, lambda m: m.minimize(cost(m), costs), clock)
        return solution and solution.padded(size), bound

    def _solve(
        self, sizes: range, cycles: range, objective: Callable[[Model], None], clock: Clock
    ) -> tuple[Solution | None, float]:
        try:
            model = Model(self._instance, sizes, cycles, clock)
        except NotBuiltError:
            return None, -math.inf
        if model.impossible:
            return None, math.inf
        objective(model)
        verdict = pulp_runner.run(model.problem, self._solver, clock, self.proves)
        while verdict.has_solution and model.margins.cut_off_the_solution():
            again = Verdict()
            if clock.running():
                again = pulp_runner.run(model.problem, self._solver, clock, self.proves)
            verdict = Verdict(again.has_solution, max(verdict.bound, again.bound))
        solution = model.solution() if verdict.has_solution else None
        return solution, model.proven_by(verdict.bound)


def _last_below(bound: float, values: range) -> int:
    """Return the largest whole value that a bound rules out."""
    return math.ceil(min(max(bound, values[0]), values[-1] + 1)) - 1
