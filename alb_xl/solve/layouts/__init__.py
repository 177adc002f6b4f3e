"""A solver for each layout."""

from alb_xl.question import STRAIGHT, TWO_SIDED, U_SHAPED
from alb_xl.solve.layouts.two_sided.solver import TwoSidedSolver
from alb_xl.solve.layouts.u_shaped.solver import USolver
from alb_xl.solve.solver import Solver

SOLVERS = {STRAIGHT: Solver, U_SHAPED: USolver, TWO_SIDED: TwoSidedSolver}
