"""The least sum over the stations of the kinds at each: of machine, or of sub-assembly."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from alb_xl.line import Line
from alb_xl.question import Question
from alb_xl.rules.machines import machines_of
from alb_xl.rules.subassembly import subassemblies_of
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.instance import Instance, Variety
from alb_xl.solve.core.solution import Solution
from alb_xl.solve.core.translation import variety
from alb_xl.solve.search.engine import can_express
from alb_xl.solve.second_goals.goal import SecondGoal

if TYPE_CHECKING:
    from alb_xl.solve.milp.model import Expression, Model

_MOST_OUTFITS = 50  # the search tries each crew with each number of kinds, at every station
_MOST_TASKS_TO_SEARCH = 1000  # on longer lines the local search makes better use of the time


class _FewestKinds(SecondGoal):
    @staticmethod
    def labels_of(line: Line) -> dict[str, str]:
        raise NotImplementedError

    @cached_property
    def _variety(self) -> Variety:
        labels, members = self.labels_of(self.solver.line), enumerate(self.instance.members)
        number = {task.id: index for index, tasks in members for task in tasks}
        return variety(labels, len(set(labels.values())), number)

    def cost(self, solution: Solution) -> int:
        return self._variety.spread_over(solution.stations)

    def least(self) -> int:
        room = self.cycle * self.instance.max_operators
        return sum(self._variety.least_stations(self.instance.times, room))

    def start(self, solution: Solution, clock: Clock) -> Solution:
        return solution.padded(self.size)

    def objective(self, model: "Model") -> "Expression":
        return model.kinds[-1]

    def within(self, instance: Instance, cost: int) -> Instance:
        limited = [self._variety._replace(total=cost)] if self._variety.labels else []
        return replace(instance, varieties=[*instance.varieties, *limited])

    @property
    def has_search(self) -> bool:
        few = self._variety.most * self.instance.max_operators <= _MOST_OUTFITS
        short = len(self.instance.times) <= _MOST_TASKS_TO_SEARCH
        return few and short and self.solver.searches and can_express(self.kept(0))


class FewestMachines(_FewestKinds):
    name = "machines"
    labels_of = staticmethod(machines_of)

    @staticmethod
    def is_asked(question: Question) -> bool:
        return question.fewest_machines


class FewestSplits(_FewestKinds):
    name = "splits"
    labels_of = staticmethod(subassemblies_of)

    @staticmethod
    def is_asked(question: Question) -> bool:
        return question.keep_subassemblies
