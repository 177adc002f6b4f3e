"""What each move buys: the best answer for 0, 1, 2, … moves from today's stations."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import even_without_numba
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.settings import FEWEST_MOVES
from alb_xl.solve.answer import best_of, is_proven, prepare, solve, to_result
from alb_xl.solve.goals.choosing import Chosen
from alb_xl.solve.questions import type_of
from alb_xl.solve.station.solution import Solution
from alb_xl.solve.way_back import solution_of

MOST_ROWS = 25
_SINGLE_STEPS = 15


@even_without_numba
def trade_off(
    line: Line, question: Question, clock: Clock, known: Sequence[Balance] = ()
) -> dict[int, Result | None]:
    """Return the best answer for each limit on moves, up to the moves of the best of all.

    None means no balance. No row is worse than one of the valid balances `known`.
    """
    if question.type == FEWEST_MOVES:
        question = question.at_cycle(question.cycle_time or 0)
    question = replace(question, fewest_moves=True).without_later_goals
    start = best_of(known, question)
    best = solve(line, question, clock.share(1 / 4), start, advise=False)
    most = len(best.balance.moves)
    solvers = [prepare(line, replace(question, max_moves=k), clock) for k in _limits(most)]
    asked = [type_of(solver) for solver in solvers]
    seen = set[Solution]()

    def share_out(solutions: Iterable[Solution]) -> None:
        """Give each solution to every row that allows its moves."""
        for solution in [each for each in solutions if each not in seen]:
            seen.add(solution)
            for solver in solvers:
                if solver.instance.keeps_totals(solution.stations):
                    solver.findings.record(solution)

    for solver in solvers:
        solver.take_proof_of(best)
        share_out(solver.findings.solutions)
    if solvers:
        share_out(solution_of(solvers[0].problem, each) for each in known)
    clock.follow(lambda: f"Comparing 0 to {most} moves.")
    with clock.interruptible():
        for part in (0.4, 0.95):
            rows = [
                r
                for r, each in enumerate(asked)
                if each.bound() and not is_proven(solvers[r], each)
            ]
            share = clock.share(part)
            for done, row in enumerate(rows):
                asked[row].work(share.share(1 / (len(rows) - done)))
                share_out(solvers[row].findings.solutions)
    results: dict[int, Result | None] = {}
    for solver, each in zip(solvers, asked, strict=True):
        found, bound = each.best(), each.bound() or Fraction(1)
        results[solver.question.max_moves or 0] = found and to_result(
            solver, solver.question, Chosen(found.solution.padded(found.size)), bound
        )
    # Fewer moves may have done as well, or better, where the best answer was not proven.
    rivals = [result for result in results.values() if result]
    return results | {most: min([best, *rivals], key=lambda result: result.objective)}


def _limits(most: int) -> list[int]:
    """Return the limits on moves to try: each of the first few, and then in even steps."""
    if most < MOST_ROWS:
        return list(range(most))
    rest = MOST_ROWS - 1 - _SINGLE_STEPS
    return [
        *range(_SINGLE_STEPS),
        *(_SINGLE_STEPS + (most - _SINGLE_STEPS) * n // rest for n in range(rest)),
    ]
