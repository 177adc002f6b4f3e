"""The parts that each layout supplies to the solver."""

from alb_xl.line import Line
from alb_xl.question import Question
from alb_xl.rules.constraints import Constraint
from alb_xl.settings import STRAIGHT, TWO_SIDED, U_SHAPED
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.layouts.two_sided import parts as two_sided
from alb_xl.solve.layouts.u_shaped import parts as u_shaped
from alb_xl.solve.solver import Parts, Solver
from alb_xl.solve.team import parts as team

_PARTS = {STRAIGHT: Parts(), U_SHAPED: u_shaped.PARTS, TWO_SIDED: two_sided.PARTS}


def solver_for(
    line: Line, question: Question, clock: Clock, constraints: list[Constraint] | None = None
) -> Solver:
    """Return a solver under the line's own rules, or else under these constraints."""
    parts = team.PARTS if question.team else _PARTS[question.layout]
    return Solver(parts.problem(line, question, constraints), clock, parts)
