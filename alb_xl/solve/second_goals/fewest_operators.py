"""On two sides: the fewest staffed sides on the stations that are settled."""

from dataclasses import replace
from typing import cast

from alb_xl.layouts import BALANCES
from alb_xl.question import Question
from alb_xl.solve.core.instance import Instance
from alb_xl.solve.core.solution import Solution
from alb_xl.solve.layouts.two_sided.instance import TwoSidedInstance
from alb_xl.solve.second_goals.goal import SecondGoal


class FewestOperators(SecondGoal):
    """Staff the fewest sides. This comes before any other goal, so that none costs a person.

    Type III needs no such goal, since operators are what it counts.
    """

    name = "operators"

    @staticmethod
    def is_asked(question: Question) -> bool:
        return BALANCES[question.layout].staffs_sides and question.type != 3

    def cost(self, solution: Solution) -> int:
        return sum(solution.crews)

    def least(self) -> int:
        return max(self.size, cast(TwoSidedInstance, self.instance).least_operators(self.cycle))

    def within(self, instance: Instance, cost: int) -> Instance:
        return replace(cast(TwoSidedInstance, instance), most_operators=cost)
