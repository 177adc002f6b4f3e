"""Runs a PuLP solver within the time limit, and reads its verdict on PuLP 3 and 4 alike."""

import math
import threading
from concurrent.futures import Future, wait
from typing import Any, NamedTuple

import pulp

from alb_xl.errors import InputError
from alb_xl.solve.core.clock import Clock

_ALIASES = {"cbc": ("PULP_CBC_CMD", "COIN_CMD")}
_GRACE_SECONDS = 0.25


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


def run(problem: Any, solver_name: str, clock: Clock) -> Verdict:
    """Solve a model within the time limit.

    The solver gets a thread, so that progress, Ctrl-C and the limit do not wait for it.
    """
    own_limit = clock.share(0.9)
    if solver_name == "HiGHS":
        solver = _Highs(clock)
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
        return _highs_verdict(problem.solverModel)
    return _pulp_verdict(problem, solving.result(), in_time=own_limit.left > 0)


class _Highs(pulp.HiGHS):  # type: ignore[misc]
    """HiGHS with no gap allowed, whose time limit starts once the model has been handed over."""

    def __init__(self, clock: Clock) -> None:
        super().__init__(msg=False, gapRel=0, mip_feasibility_tolerance=1e-8)
        self._clock = clock

    def callSolver(self, lp: Any, **_: Any) -> None:  # noqa: N802
        lp.solverModel.setOptionValue("time_limit", self._clock.left)
        lp.solverModel.cbMipInterrupt.subscribe(lambda event: event.interrupt(not self._clock.left))
        lp.solverModel.run()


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
