"""What every balance gets, asked or not: fairly even loads, and work at each station."""

from itertools import takewhile

from alb_xl.base.clock import Clock
from alb_xl.solve import retiming
from alb_xl.solve.engines.heuristics import exchanges
from alb_xl.solve.goals.steady_units import Unsteadiness, steady
from alb_xl.solve.solver import Solver
from alb_xl.solve.station.features import Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.schedule import Schedule
from alb_xl.solve.station.solution import Solution, staffed

_WORTH_A_CHANGE = 1.1


def evened(
    solver: Solver, instance: Instance, solution: Solution, size: int, cycle: int, clock: Clock
) -> Solution:
    """Return the more even of this solution and a fresh one with a lower bottleneck.

    The fresh one owes nothing to the first, so a balance that is solved again stays as it is.
    """
    solutions = [solution]
    is_plain = solver.question.type == 1 and solver.engines.searches and instance is solver.instance
    if is_plain and not instance.timing:
        fresh = solver.engines.search.lower_bottleneck(size, cycle, clock.share(1 / 2))
        # On a line with no rules and no stations yet, the fresh one evens out as well as the other.
        is_a_rival = solver.starts.given or instance.stations_today or instance.has_constraints
        if fresh:
            solutions = [solution, fresh] if is_a_rival else [fresh]
    settled = (filled(solver, instance, each, size, cycle, clock) for each in solutions)
    even = min(settled, key=lambda each: each.roughness)
    if solver.line.is_mixed and instance.has_only(exchanges.SUPPORTS - {Feature.TEAM}):
        return _steadied(solver, instance, solution, even, cycle, clock)
    return even


def _steadied(
    solver: Solver, instance: Instance, first: Solution, even: Solution, cycle: int, clock: Clock
) -> Solution:
    """Return a steadier solution. The one on the sheet stays, unless that is much less steady."""
    cost, changing = Unsteadiness(solver.problem, cycle), exchanges.Exchanges(instance, even, cycle)
    steady(changing, cost, len(instance.times), clock)
    is_given = first is solver.starts.given and first.size == even.size
    if (
        is_given
        and all(first.loads)
        and cost.of(first) <= _WORTH_A_CHANGE * cost.of(changing.solution)
    ):
        return first
    return changing.solution


def filled(
    solver: Solver, instance: Instance, solution: Solution, size: int, cycle: int, clock: Clock
) -> Solution:
    """Return a solution of exactly this size, with work at each station and even loads."""
    if instance.timing:
        return _retimed(solver, instance, solution.padded(size), cycle, clock)
    if instance.orders:
        for tasks in takewhile(lambda _: clock.running(), solution.tasks_by_station()):
            instance.orders.improve(tasks)
        solution = staffed(instance, solution.stations, cycle, solution.people)
    if not instance.has_only(exchanges.SUPPORTS):
        return solution.padded(size)
    changing = exchanges.Exchanges(instance, solution, cycle)
    # Evening can free a crew to be split, and that can call for more evening.
    for _ in range(4 if instance.max_operators > 1 else 1):
        changing.fill(size)
        changing.even_out(clock)
    return changing.solution


def _retimed(
    solver: Solver, instance: Instance, solution: Solution, cycle: int, clock: Clock
) -> Solution:
    """Give Type I an earlier end, and a row of a frontier fewer operators."""
    assert instance.timing
    if solver.question.type == 1:
        solution = retiming.with_an_earlier_end(solver.engines, instance, solution, cycle, clock)
    elif solver.question.type == 3 and not instance.timing.station_range:
        solution = retiming.with_fewer_operators(solver.engines, instance, solution, cycle, clock)
    assert isinstance(solution, Schedule)
    return retiming.with_work_everywhere(instance, solution)
