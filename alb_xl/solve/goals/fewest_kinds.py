"""The fewest machines, or the fewest stations for the sub-assemblies."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from alb_xl.base.clock import Clock
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.machines import machines_of
from alb_xl.model.rules.subassembly import subassemblies_of
from alb_xl.solve.engines.choose import search_for
from alb_xl.solve.goals.goal import SecondGoal
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.limits import ENDLESS, KindLimit
from alb_xl.solve.station.solution import Solution
from alb_xl.solve.station.translation import kind_limit

if TYPE_CHECKING:
    from alb_xl.solve.engines.milp.digits import Expression
    from alb_xl.solve.engines.milp.model import Model

_MOST_STATION_CHOICES = 50  # the search tries each crew with each number of kinds, at every station
_MOST_TASKS_TO_SEARCH = 1000  # on longer lines the local search makes better use of the time


class _FewestKinds(SecondGoal):
    @staticmethod
    def labels_of(line: Line) -> dict[str, tuple[str, ...]]:
        raise NotImplementedError

    @cached_property
    def _kind_limit(self) -> KindLimit:
        labels, instance = self.labels_of(self.solver.line), self.instance
        kinds = len({label for held in labels.values() for label in held})
        return kind_limit(labels, kinds, instance.members, instance.durations)._replace(
            unit=self.unit
        )

    @property
    def unit(self) -> int:
        """The work at a station for which a label counts once."""
        return ENDLESS

    def cost(self, solution: Solution) -> int:
        return self._kind_limit.count_on(solution.stations)

    def least(self) -> int:
        room = self.cycle * self.instance.max_operators
        return sum(self._kind_limit.least_counts(room))

    def start(self, solution: Solution, clock: Clock) -> Solution:
        return solution.padded(self.size)

    def objective(self, model: "Model") -> "Expression":
        return model.kinds[-1]

    def within(self, instance: Instance, cost: int) -> Instance:
        limited = [self._kind_limit._replace(total=cost)] if self._kind_limit.labels else []
        return replace(instance, kind_limits=[*instance.kind_limits, *limited])

    @property
    def has_search(self) -> bool:
        crew = self.instance.max_operators
        few = (
            self._kind_limit.labels
            and self._kind_limit.most_at_a_station(crew) * crew <= _MOST_STATION_CHOICES
        )
        short = len(self.instance.times) <= _MOST_TASKS_TO_SEARCH
        engines = self.solver.engines
        return bool(few) and short and engines.searches and bool(search_for(self.kept(0)))


class FewestMachines(_FewestKinds):
    """The fewest machines over the whole line."""

    name = "machines"
    labels_of = staticmethod(machines_of)

    @staticmethod
    def is_asked(question: Question) -> bool:
        return question.fewest_machines

    @property
    def unit(self) -> int:
        return self.cycle if self.instance.max_operators > 1 else ENDLESS


class FewestSplits(_FewestKinds):
    """The fewest stations for each sub-assembly."""

    name = "splits"
    labels_of = staticmethod(subassemblies_of)

    @staticmethod
    def is_asked(question: Question) -> bool:
        return question.keep_subassemblies
