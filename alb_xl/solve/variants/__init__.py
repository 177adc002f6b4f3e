"""The parts that each layout supplies to the solver."""

from alb_xl.base.clock import Clock
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Constraint
from alb_xl.model.settings import STRAIGHT, TWO_SIDED, U_SHAPED
from alb_xl.solve.solver import Parts, Solver
from alb_xl.solve.variants import team, two_sided, u_shaped

_PARTS = {STRAIGHT: Parts(), U_SHAPED: u_shaped.PARTS, TWO_SIDED: two_sided.PARTS}


def solver_for(
    line: Line, question: Question, clock: Clock, constraints: list[Constraint] | None = None
) -> Solver:
    """Return a solver under the line's own rules, or else under these constraints."""
    parts = team.PARTS if question.team else _PARTS[question.layout]
    return Solver(parts.problem(line, question, constraints), clock, parts)
