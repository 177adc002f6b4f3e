"""The frontier: the least cycle time for each number of stations."""

from dataclasses import replace
from fractions import Fraction

from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import even_without_numba
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.solve.answer import prepare, to_result
from alb_xl.solve.goals.choosing import Chosen
from alb_xl.solve.goals.even_loads import filled
from alb_xl.solve.questions.least_idle_time import LeastIdleTime
from alb_xl.solve.solver import EFFORTS, Solver
from alb_xl.solve.way_back import solution_of

MOST_ROWS = 60
_GRACE_SECONDS = 0.2


@even_without_numba
def frontier(
    line: Line, question: Question, clock: Clock, known: Result | None = None, around: int = 1
) -> list[Result]:
    """Return a Type II result for each size within a Type III question's ranges.

    The rows end where more stations cannot shorten the cycle. All rows get a little effort before
    any gets more. A known result seeds its own row. If there are too many rows, those nearest to
    it, or to the size `around`, are kept.
    """
    question = replace(question, fewest_moves=False).without_later_goals
    first = prepare(line, question, clock)
    first.problem.count_stations()
    solver = Solver(first.problem, clock)
    findings, sizes = solver.findings, LeastIdleTime(solver).sizes
    if known:
        _seed(solver, known)
    centre = known.balance.size if known else around
    sizes = sizes[max(0, centre - sizes.start - MOST_ROWS // 2) :][:MOST_ROWS]
    rows = sorted(sizes, key=lambda size: abs(size - centre))
    floor = max(int(solver.problem.shortest), findings.least_cycle(solver.instance.largest_size))

    def useful(size: int) -> bool:
        solution = findings.fastest(size - 1)
        return size == sizes.start or not solution or solution.cycle > floor

    clock.follow(lambda: f"Comparing {len(rows)} options.")
    with clock.interruptible():
        work = clock.share(0.8)
        for size in filter(useful, rows):
            if work.running():
                solver.starts.at_size(size, solver.problem.longest, work)
        for effort in EFFORTS:
            for size in filter(useful, rows):
                if work.running():
                    solver.minimize_cycle(size, solver.problem.longest, work, effort)
    # Checking a row takes time too, which on a very long line may not be there for all of them.
    grace, found = Clock.start(clock.left + _GRACE_SECONDS), {}
    for size in filter(useful, rows):
        if grace.running() and (row := _row(solver, size, clock)):
            found[size] = row
    options = [found[size] for size in sorted(found)]
    # Rules can keep the cycle above any bound that is known beforehand.
    while len(options) > 1 and options[-1].balance.size > centre and _gains_nothing(*options[-2:]):
        options.pop()
    return options


def _gains_nothing(before: Result, row: Result) -> bool:
    """Say whether a row is proven no faster than the one before, and only adds an empty station."""
    is_no_faster = row.status == "optimal" and row.cycle_time == before.cycle_time
    return is_no_faster and not all(row.balance.stations)


def _seed(solver: Solver, known: Result) -> None:
    """Keep the solution, and for the two types that minimise the cycle, its proof."""
    solver.findings.record(solution_of(solver.problem, known.balance))
    if known.type == 2 or (known.type == 3 and solver.instance.operators_per_size == 1):
        solver.take_proof_of(known)


def _row(solver: Solver, size: int, clock: Clock) -> Result | None:
    solution = solver.findings.fastest(size)
    if not solution or solution.cycle > solver.problem.longest:
        return None
    solution = filled(solver, solver.instance, solution, size, solution.cycle, clock)
    bound = solver.problem.counted_cycle(solver.findings.least_cycle(size))
    question = replace(solver.question, type=2, stations=size)
    return to_result(solver, question, Chosen(solution), Fraction(bound))
