"""Runs a PuLP solver within the time limit, and reads its verdict on PuLP 3 and 4 alike."""

import math
import threading
import time
from concurrent.futures import Future, wait
from typing import Any, NamedTuple

import pulp

from alb_xl.base.clock import Clock
from alb_xl.errors import InputError

_ALIASES = {"cbc": ("PULP_CBC_CMD", "COIN_CMD")}
_GRACE_SECONDS = 0.25
# A second opinion gets this share of the time that the first took, and at least so many seconds.
_SHARE_FOR_A_SECOND_OPINION, _SECONDS_FOR_A_SECOND_OPINION = 0.5, 0.25


class Verdict(NamedTuple):
    """What a solver has found.

    `bound` is proven for the objective: infinite if the model has no solution.
    """

    has_solution: bool = False
    bound: float = -math.inf


INFEASIBLE = Verdict(bound=math.inf)


def find_solver(name: str) -> str:
    """Return PuLP's name for an installed solver, from that name or its first word."""
    known = {each.lower(): each for each in pulp.listSolvers()}
    for spelling in _ALIASES.get(name.lower(), (name, f"{name}_CMD", f"{name}_PY")):
        if (match := known.get(spelling.lower())) and pulp.getSolver(match, msg=False).available():
            return str(match)
    installed = ", ".join(pulp.listSolvers(onlyAvailable=True))
    raise InputError(f'The solver "{name}" is not installed. Use one of: {installed}.')


def run(
    problem: Any, solver_name: str, clock: Clock, is_a_proof: bool = True, tolerance: float = 1e-6
) -> Verdict:
    """Solve a model within the time limit. Unless it `is_a_proof`, the bound is not checked.

    The solver gets a thread, so that progress, Ctrl-C and the limit do not wait for it.
    """
    own_limit = clock.share(0.9)
    if solver_name == "HiGHS":
        solver = _Highs(clock, is_a_proof, tolerance)
    else:
        solver = pulp.getSolver(solver_name, msg=False, timeLimit=max(0.1, own_limit.left))
        solver.optionsDict["gapRel"] = 0
    solving: Future[Any] = Future()

    def solve() -> None:
        try:
            solving.set_result(problem.solve(solver))
        except Exception as error:
            solving.set_exception(error)

    threading.Thread(target=solve, daemon=solver_name != "HiGHS").start()
    with clock.interruptible():
        while not solving.done() and clock.running():
            wait([solving], timeout=0.05)
    if not wait([solving], timeout=_GRACE_SECONDS).done:
        return Verdict()
    if solver_name == "HiGHS":
        solving.result()
        return solver.verdict
    return _pulp_verdict(problem, solving.result(), in_time=own_limit.left > 0)


class _Highs(pulp.HiGHS):  # type: ignore[misc]
    """HiGHS with no gap allowed, whose time limit starts once the model has been handed over."""

    def __init__(self, clock: Clock, is_a_proof: bool, tolerance: float) -> None:
        super().__init__(msg=False, gapRel=0, mip_feasibility_tolerance=tolerance)
        self._clock, self._is_a_proof = clock, is_a_proof
        self.verdict = Verdict()

    def callSolver(self, lp: Any, **_: Any) -> None:  # noqa: N802
        highs, started = lp.solverModel, time.perf_counter()
        self.verdict = _run_highs(highs, self._clock)
        if not (self._is_a_proof and lp.isMIP() and self.verdict.bound > -math.inf):
            return
        seconds = _SHARE_FOR_A_SECOND_OPINION * (time.perf_counter() - started)
        clock = self._clock.share(1, at_most=max(seconds, _SECONDS_FOR_A_SECOND_OPINION))
        if clock.left and (other := _refutation(highs, self.verdict.bound, clock)):
            lp.solverModel, self.verdict = other, _highs_verdict(other)


def _run_highs(highs: Any, clock: Clock) -> Verdict:
    highs.setOptionValue("time_limit", clock.left)
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(not clock.left))
    highs.run()
    return _highs_verdict(highs)


def _refutation(first: Any, bound: float, clock: Clock) -> Any:
    """Return a second run that has found a solution below the first one's bound, or None.

    It has no presolve and another seed, since most of HiGHS's false proofs arise in presolve.
    """
    from highspy import Highs

    second = Highs()
    second.passOptions(first.getOptions())
    second.passModel(first.getModel())
    _, tolerance = first.getOptionValue("mip_feasibility_tolerance")
    below = bound - 100 * tolerance
    options = {"presolve": "off", "random_seed": 1, "objective_bound": below}
    for name, value in options.items():
        second.setOptionValue(name, value)
    if _run_highs(second, clock).has_solution and second.getObjectiveValue() < below:
        return second
    return None


def _highs_verdict(highs: Any) -> Verdict:
    from highspy import HighsModelStatus, kSolutionStatusFeasible

    status, info = highs.getModelStatus(), highs.getInfo()
    if status in (HighsModelStatus.kInfeasible, HighsModelStatus.kUnboundedOrInfeasible):
        return INFEASIBLE
    if status == HighsModelStatus.kOptimal:
        return Verdict(True, info.objective_function_value)
    if status not in (HighsModelStatus.kTimeLimit, HighsModelStatus.kInterrupt):
        return Verdict()
    bound = info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else -math.inf
    return Verdict(info.primal_solution_status == kSolutionStatusFeasible, bound)


def _pulp_verdict(problem: Any, outcome: Any, in_time: bool) -> Verdict:
    if hasattr(outcome, "has_solution"):  # PuLP 4
        status, found = int(outcome.status), outcome.has_solution
        # No gap is allowed, so a run that ends on the gap has closed it.
        optimal = found and outcome.status.name in ("Optimal", "GapLimit")
    else:  # PuLP 3 says "Optimal" of a run that was stopped: only sol_status knows
        status, found, optimal = outcome, problem.sol_status in (1, 2), problem.sol_status == 1
    # Some solvers report a run that ran out of time as finished, so such a run proves nothing.
    if status == -1 and in_time:
        return INFEASIBLE
    if optimal and in_time:
        return Verdict(True, pulp.value(problem.objective) or 0)
    return Verdict(found)
