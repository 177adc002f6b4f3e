"""What a team and two sides supply to the solver, in place of its own parts."""

from alb_xl.base.clock import Clock
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Constraint
from alb_xl.model.settings import TWO_SIDED
from alb_xl.solve.solver import Parts, Solver
from alb_xl.solve.variants import team, two_sided


def solver_for(
    line: Line, question: Question, clock: Clock, constraints: list[Constraint] | None = None
) -> Solver:
    """Return a solver under the line's own rules, or else under these constraints."""
    parts = Parts()
    if question.team:
        parts = team.PARTS
    elif question.layout == TWO_SIDED:
        parts = two_sided.PARTS
    return Solver(parts.problem(line, question, constraints), clock, parts)
