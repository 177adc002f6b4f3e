"""Types I, II and III."""

from alb_xl.solve.questions.fewest_stations import FewestStations
from alb_xl.solve.questions.least_idle_time import LeastIdleTime
from alb_xl.solve.questions.question_type import QuestionType
from alb_xl.solve.questions.shortest_cycle import ShortestCycle
from alb_xl.solve.solver import Solver


def type_of(solver: Solver) -> QuestionType:
    """Return what works on the solver's type of question."""
    question = solver.question
    if question.type == 2 and question.stations:
        return ShortestCycle(solver, question.stations)
    return FewestStations(solver) if question.type == 1 else LeastIdleTime(solver)
