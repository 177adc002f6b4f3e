"""The least spread: the most idle time at a station, less the least."""

from typing import TYPE_CHECKING

from alb_xl.question import Question
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.solution import Solution
from alb_xl.solve.second_goals.even_loads import evened
from alb_xl.solve.second_goals.goal import SecondGoal

if TYPE_CHECKING:
    from alb_xl.solve.milp.model import Expression, Model


class LevelLoads(SecondGoal):
    name = "spread"

    @staticmethod
    def is_asked(question: Question) -> bool:
        return question.level

    def cost(self, solution: Solution) -> int:
        return solution.spread(self.cycle)

    def least(self) -> int:
        return int(self.instance.max_operators == 1 and self.instance.work % self.size > 0)

    def start(self, solution: Solution, clock: Clock) -> Solution:
        return evened(self.solver, self.instance, solution, self.size, self.cycle, clock)

    def objective(self, model: "Model") -> "Expression":
        return model.spread()
