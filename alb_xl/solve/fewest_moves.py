"""The fewest moves as the question: meet a cycle time on so many stations, and move least.

The stations count only after the moves. All methods take it for Type I at that cycle time.
"""

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from alb_xl.base.clock import Clock
from alb_xl.base.quantities import counted
from alb_xl.solve.goals.choosing import Chosen, choose_by, goals_of
from alb_xl.solve.goals.fewest_moves import FewestMoves
from alb_xl.solve.goals.minimizing import WORTH_A_MODEL, minimize_with_bound
from alb_xl.solve.questions.question_type import Best
from alb_xl.solve.solver import Solver
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution, is_valid, staffed

_SHARE_FOR_THE_SIZE, _SHARE_FOR_THE_MOVES, _SHARE_WITH_LATER_GOALS = 0.4, 0.85, 0.5


class Moves(NamedTuple):
    """The solution, and the share of its moves' cost that is proven to be needed."""

    chosen: Chosen
    proven_share: Fraction


def todays_size(solver: Solver) -> int:
    """Return the stations that have work today. With crews, the operators that they would need."""
    instance, line = solver.instance, solver.line
    stations = {task.station for task in line.tasks if task.station}
    has_crews = instance.max_operators > 1
    if has_crews and (today := solver.starts.todays_solution(None, solver.problem.longest)):
        return today.size
    return len(stations) if instance.renumbers else int(max(stations))


def reach(solver: Solver, size: int, is_a_limit: bool, clock: Clock) -> Solution | None:
    """Return a solution of at most this size. Unless that is a limit, else the smallest found."""
    cycle, findings = solver.problem.longest, solver.findings
    findings.record(solver.starts.todays_solution(None, cycle))

    def found() -> Solution | None:
        smallest = findings.smallest(cycle)
        return smallest if smallest and (smallest.size <= size or not is_a_limit) else None

    with clock.interruptible():
        share = clock.share(0.7 if is_a_limit else _SHARE_FOR_THE_SIZE / 2)
        solver.find_any(cycle, min(size, solver.instance.largest_size), share)
        smallest = findings.smallest(cycle)
        if not is_a_limit and not (smallest and smallest.size <= size):
            solver.minimize_size(
                cycle, solver.instance.largest_size, clock.share(_SHARE_FOR_THE_SIZE)
            )
        if not found():
            solver.find_any(cycle, size if is_a_limit else solver.instance.largest_size, clock)
    return found()


def with_fewest_moves(solver: Solver, solution: Solution, size: int, clock: Clock) -> Moves:
    """Minimise the moves within this size, then the size, and then any other goals."""
    cycle, size = (
        solver.problem.longest,
        min(size, max(solution.size, solver.instance.largest_size)),
    )
    later = [goal for goal in goals_of(solver.question) if goal is not FewestMoves]
    goal = FewestMoves(solver, solver.instance, size, cycle)
    known = solver.starts.given, solver.starts.todays_solution(None, cycle), solution
    start = min((s for s in known if s and s.size <= size and s.cycle <= cycle), key=goal.cost)
    share = clock.share(_SHARE_WITH_LATER_GOALS if later else _SHARE_FOR_THE_MOVES)
    solution, bound = minimize_with_bound(goal, start, share)
    instance = goal.kept(goal.cost(solution))
    solution = _on_fewest_stations(solver, instance, solution, clock.share(0.3 if later else 0.8))
    instance = goal.kept(goal.cost(solution))
    chosen = choose_by(later, solver, instance, Best(solution, solution.size, cycle), clock)
    cost = goal.cost(chosen.solution)
    return Moves(chosen, Fraction(min(bound, cost), cost) if cost else Fraction(1))


def _on_fewest_stations(
    solver: Solver, instance: Instance, solution: Solution, clock: Clock
) -> Solution:
    """Take away stations for as long as that costs no further move."""
    cycle, engines = solver.problem.longest, solver.engines
    solution = _without_spare_stations(instance, solution, cycle)
    with clock.interruptible():
        while solution.size > solver.findings.least_size(cycle) and clock.running():
            goal = FewestMoves(solver, instance, solution.size - 1, cycle)
            costs = range(goal.least(), goal.cost(solution) + 1)
            if not costs:
                break
            fewer, is_impossible = engines.decide(instance, goal.size, cycle, clock.share(1 / 2))
            if not (fewer or is_impossible) and len(instance.times) * goal.size <= WORTH_A_MODEL:
                engine = engines.pulp_for(instance)
                fewer, _ = engine.minimize(goal.objective, goal.size, cycle, costs, clock)
            if not fewer:
                break
            solution = _without_spare_stations(instance, fewer, cycle)
    return solution


def _without_spare_stations(instance: Instance, solution: Solution, cycle: int) -> Solution:
    """Drop the empty stations at the end, and where stations may close those in the middle."""
    last = max(solution.stations)
    if instance.timing:
        return replace(solution, loads=solution.loads[:last], crews=solution.crews[:last])
    kept = sorted(set(solution.stations)) if instance.renumbers else range(1, last + 1)
    number = {station: new for new, station in enumerate(kept, 1)}
    people = [solution.people[station - 1] for station in kept] if solution.people else ()
    shorter = staffed(instance, [number[at] for at in solution.stations], cycle, people)
    return shorter if is_valid(instance, shorter) else solution


def on_the_size(solver: Solver, today: int, size: int) -> str:
    """Say why a line that was to keep its size has grown."""
    counts, least = solver.question.counts, solver.findings.least_size(solver.problem.longest)
    cannot = "cannot meet" if least > today else "were not found to meet"
    fewest = "the fewest that can" if least >= size else "the fewest found"
    return f"Today's {counted(today, counts)} {cannot} this cycle time. {size} is {fewest}."
