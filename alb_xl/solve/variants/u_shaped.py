"""What a U supplies to the solver. It starts from the best straight line, which is a U too."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from alb_xl.base.clock import Clock
from alb_xl.model.settings import STRAIGHT
from alb_xl.solve.engines.choose import Engines
from alb_xl.solve.engines.search.u_shaped import USearch
from alb_xl.solve.problem import Problem
from alb_xl.solve.solver import Parts, Solver
from alb_xl.solve.starts import Starts
from alb_xl.solve.station.u_shaped import UInstance

if TYPE_CHECKING:
    from alb_xl.solve.engines.milp.model import Model

_MOST_TASKS_TO_SEARCH = 3000  # its tables grow with the square of twice the tasks
_SHARE_FOR_STRAIGHT = 0.15


class UProblem(Problem):
    instance_kind = UInstance


class UEngines(Engines):
    search_kind = USearch

    @property
    def searches(self) -> bool:
        return super().searches and len(self.instance.times) <= _MOST_TASKS_TO_SEARCH

    @property
    def model(self) -> type["Model"]:
        from alb_xl.solve.engines.milp.u_shaped import UModel

        return UModel


class UStarts(Starts):
    @cached_property
    def _straight(self) -> Solver:
        own = self.problem
        problem = Problem(own.line, replace(own.question, layout=STRAIGHT), own.constraints)
        return Solver(problem, self.engines.clock, Parts())

    def lower_size(self, cycle: int, largest: int, clock: Clock) -> None:
        if (sizes := self.findings.open_sizes(cycle, largest)) and not self.engines.wants_pulp:
            most = min(sizes[-1], self._straight.instance.largest_size)
            self._straight.minimize_size(cycle, most, clock.share(_SHARE_FOR_STRAIGHT))
            self._take_over()

    def lower_cycle(self, size: int, longest: int, effort: float, clock: Clock) -> None:
        if self.findings.open_cycles(size, 1, longest) and not self.engines.wants_pulp:
            most = min(size, self._straight.instance.largest_size)
            self._straight.minimize_cycle(most, longest, clock.share(_SHARE_FOR_STRAIGHT), effort)
            self._take_over()

    def _take_over(self) -> None:
        for solution in self._straight.findings.solutions:
            assignment = self._straight.problem.assignment_of(solution)
            stations = tuple(assignment[tasks[0].id] for tasks in self.problem.instance.members)
            self.findings.record(replace(solution, stations=stations))


PARTS = Parts(UProblem, UEngines, UStarts)
