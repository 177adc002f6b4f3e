"""What every balance gets, asked or not: fairly even loads, and work at each station."""

from alb_xl.base.clock import Clock
from alb_xl.solve.solver import Solver
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution


def evened(
    solver: Solver, instance: Instance, solution: Solution, size: int, cycle: int, clock: Clock
) -> Solution:
    """Return the more even of this solution and a fresh one with a lower bottleneck.

    The fresh one owes nothing to the first, so a balance that is solved again stays as it is.
    """
    solutions = [solution]
    is_plain = solver.question.type == 1 and solver.engines.searches and instance is solver.instance
    if is_plain and (
        fresh := solver.engines.search.lower_bottleneck(size, cycle, clock.share(1 / 2))
    ):
        # On a line with no rules and no stations yet, the fresh one evens out as well as the other.
        is_a_rival = solver.starts.given or instance.stations_today or instance.has_constraints
        solutions = [solution, fresh] if is_a_rival else [fresh]
    settled = (
        solver.starts.fill_and_level(instance, each, size, cycle, clock) for each in solutions
    )
    return min(settled, key=lambda each: each.roughness)
