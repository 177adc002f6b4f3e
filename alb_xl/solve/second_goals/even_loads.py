"""What every balance gets, asked or not: fairly even loads, and work at each station."""

from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.instance import Instance
from alb_xl.solve.core.solution import Solution
from alb_xl.solve.solver import Solver


def evened(
    solver: Solver, instance: Instance, solution: Solution, size: int, cycle: int, clock: Clock
) -> Solution:
    """Return the more even of this solution and a fresh one with a lower bottleneck.

    The fresh one owes nothing to the first, so a balance that is solved again stays as it is.
    """
    solutions = [solution]
    if solver.question.type == 1 and solver.engines.searches and instance is solver.instance:
        if fresh := solver.engines.search.lower_bottleneck(size, cycle, clock.share(1 / 2)):
            is_the_users = solver.starts.given or instance.stations_today
            solutions = [solution, fresh] if is_the_users else [fresh]
    settled = (
        solver.starts.fill_and_level(instance, each, size, cycle, clock) for each in solutions
    )
    return min(settled, key=lambda each: each.roughness)
