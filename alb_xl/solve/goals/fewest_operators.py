"""On two sides: the fewest staffed sides on the stations that are settled."""

from dataclasses import replace
from typing import TYPE_CHECKING

from alb_xl.balance.layouts import BALANCES
from alb_xl.model.question import Question
from alb_xl.solve.engines.bounds import least_operators
from alb_xl.solve.goals.goal import SecondGoal
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution

if TYPE_CHECKING:
    from alb_xl.solve.engines.milp.digits import Expression
    from alb_xl.solve.engines.milp.model import Model


class FewestOperators(SecondGoal):
    """Staff the fewest sides. This comes before any other goal, so that none costs a person.

    Type III needs no such goal, since operators are what it counts.
    """

    name = "operators"

    @staticmethod
    def is_asked(question: Question) -> bool:
        return BALANCES[question.layout].staffs_sides and question.type != 3

    def cost(self, solution: Solution) -> int:
        return solution.operators

    def least(self) -> int:
        return max(self._needed_stations, least_operators(self.instance, self.cycle))

    def objective(self, model: "Model") -> "Expression":
        return model.staffed

    def within(self, instance: Instance, cost: int) -> Instance:
        assert instance.timing
        needed = self._needed_stations
        timing = instance.timing._replace(most_operators=cost, needed_stations=needed)
        return replace(instance, timing=timing)

    @property
    def _needed_stations(self) -> int:
        """Where numbers matter, some of the fewest stations may be empty."""
        if self.instance.has_windows or self.instance.limits_moves:
            return 1
        return self.solver.findings.least_size(self.cycle)
