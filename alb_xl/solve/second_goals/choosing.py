"""Choosing among equally good solutions."""

from dataclasses import replace
from typing import NamedTuple

from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.instance import Instance
from alb_xl.solve.core.solution import Solution
from alb_xl.solve.heuristics.exchanges import Exchanges
from alb_xl.solve.solver import Solver


class Finished(NamedTuple):
    solution: Solution
    fewest_moves: bool = False
    least_spread: bool = False


def finish(solver: Solver, solution: Solution, size: int, cycle: int, clock: Clock) -> Finished:
    """A solution of exactly this size and within this cycle. Moves count before spread."""
    question, instance = solver.question, solver.instance
    today = solver.todays_solution(size, cycle)
    if today and today.size <= size and today.cycle <= cycle:
        solution = today
    first_part = clock.share(1 / 2 if question.level else 1)
    if question.rebalances:
        finished = _fewest_moves(solver, solution, size, cycle, first_part)
        instance = replace(instance, max_moves=instance.moves(finished.solution.stations))
    else:
        finished = Finished(_even(solver, solution, size, cycle, first_part))
    if not question.level:
        return finished
    solution = finished.solution
    spread = solution.spread(cycle)
    bound = float(instance.max_operators == 1 and instance.work % size > 0)
    if spread > bound:
        from alb_xl.solve.milp.engine import PulpEngine

        engine = PulpEngine(instance, solver.findings, question.solver)
        better, proven = engine.least_spread(size, cycle, spread - 1, clock)
        solution, bound = better or solution, max(bound, proven)
    return Finished(solution, finished.fewest_moves, bound > solution.spread(cycle) - 1)


def _even(solver: Solver, solution: Solution, size: int, cycle: int, clock: Clock) -> Solution:
    """The more even of this solution and a fresh one with a lower bottleneck.

    The fresh one owes nothing to the first, so a balance that is solved again stays as it is.
    """
    solutions = [solution]
    if solver.question.type == 1 and solver.searches:
        solutions += filter(None, [solver.search.lower_bottleneck(size, cycle, clock.share(1 / 2))])
    evened = (_settled(solver.instance, each, size, cycle, clock) for each in solutions)
    return min(evened, key=lambda each: each.roughness)


def _settled(
    instance: Instance, solution: Solution, size: int, cycle: int, clock: Clock
) -> Solution:
    exchanges = Exchanges(instance, solution, cycle)
    exchanges.fill(size)
    exchanges.even_out(clock)
    # Evening can free a crew to be split, and that can call for more evening.
    for _ in range(3 if instance.max_operators > 1 else 0):
        exchanges.fill(size)
        exchanges.even_out(clock)
    return exchanges.solution


def _fewest_moves(
    solver: Solver, solution: Solution, size: int, cycle: int, clock: Clock
) -> Finished:
    instance = solver.instance
    exchanges = Exchanges(instance, solution, cycle)
    exchanges.pad(size)
    exchanges.go_home()
    solution, bound = exchanges.solution, 0.0
    if moves := instance.moves(solution.stations):
        better, bound = solver.pulp.fewest_moves(size, cycle, moves - 1, clock)
        solution = better or solution
    # Empty stations get work only where that costs no further move.
    moves = instance.moves(solution.stations)
    solution = _settled(replace(instance, max_moves=moves), solution, size, cycle, clock)
    return Finished(solution, fewest_moves=bound > moves - 1)
