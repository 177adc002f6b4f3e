"""Choosing among equally good solutions: each second goal in turn, or else just an even one."""

from collections.abc import Sequence
from typing import NamedTuple

from alb_xl.base.clock import Clock
from alb_xl.model.question import Question
from alb_xl.solve.goals.even_loads import evened
from alb_xl.solve.goals.fewest_kinds import FewestMachines, FewestSplits
from alb_xl.solve.goals.fewest_moves import FewestMoves, NoNeedlessMoves
from alb_xl.solve.goals.fewest_operators import FewestOperators
from alb_xl.solve.goals.goal import SecondGoal
from alb_xl.solve.goals.level_loads import LevelLoads
from alb_xl.solve.goals.minimizing import minimize
from alb_xl.solve.goals.people_stay import with_people_at_home
from alb_xl.solve.questions.question_type import Best
from alb_xl.solve.solver import Solver
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution

# In the order in which they count.
SECOND_GOALS: tuple[type[SecondGoal], ...] = (
    FewestOperators,
    FewestMoves,
    FewestMachines,
    FewestSplits,
    LevelLoads,
    NoNeedlessMoves,
)
_KEPT_FOR_EVEN_LOADS, _KEPT_FOR_PEOPLE = 0.02, 0.2


class Chosen(NamedTuple):
    """The solution to show, and the second goals that are proven for it."""

    solution: Solution
    proven: frozenset[str] = frozenset()


def goals_of(question: Question) -> list[type[SecondGoal]]:
    """Return the second goals that are asked for, in the order in which they count."""
    return [goal for goal in SECOND_GOALS if goal.is_asked(question)]


def choose(solver: Solver, solution: Solution, size: int, cycle: int, clock: Clock) -> Chosen:
    """Return a solution of exactly this size and within this cycle."""
    cycle += solver.instance.tolerance * (solver.question.type != 1)
    operators = solution.padded(size).operators
    for known in filter(None, (solver.starts.given, solver.starts.todays_solution(size, cycle))):
        fits = known.size <= size and known.cycle <= cycle
        if fits and known.padded(size).operators <= operators:
            solution = known
    goals = goals_of(solver.question)
    return choose_by(goals, solver, solver.instance, Best(solution, size, cycle), clock)


def choose_by(
    goals: Sequence[type[SecondGoal]], solver: Solver, instance: Instance, best: Best, clock: Clock
) -> Chosen:
    """Minimise these goals in turn, within an instance that may keep what is reached already."""
    (solution, size, cycle), proven = best, set[str]()
    seats_people = bool(instance.team and any(instance.team.homes) and solver.question.rebalances)
    for done, kind in enumerate(goals):
        goal = kind(solver, instance, size, cycle)
        kept = _KEPT_FOR_PEOPLE if seats_people else _KEPT_FOR_EVEN_LOADS
        share = clock.share((1 - kept) / (len(goals) - done))
        solution, is_least = minimize(goal, solution, share)
        proven |= {goal.name} if is_least else set()
        instance = goal.kept(goal.cost(solution))
    if LevelLoads not in goals:
        solution = evened(solver, instance, solution, size, cycle, clock)
    if seats_people:
        solution = with_people_at_home(solver, instance, solution, cycle, clock)
    return Chosen(solution, frozenset(proven))
