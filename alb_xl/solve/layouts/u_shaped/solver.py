"""A U starts from the best straight line, which is a U with nothing on its exit leg."""

import math
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from alb_xl.question import STRAIGHT
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.layouts.u_shaped.instance import UInstance
from alb_xl.solve.layouts.u_shaped.search import USearch
from alb_xl.solve.solver import Solver

if TYPE_CHECKING:
    from alb_xl.solve.milp.model import Model

_MOST_TASKS_TO_SEARCH = 3000  # its tables grow with the square of twice the tasks
_SHARE_FOR_STRAIGHT = 0.15


class USolver(Solver):
    instance_kind = UInstance
    search_kind = USearch

    @property
    def searches(self) -> bool:
        return super().searches and len(self.line.tasks) <= _MOST_TASKS_TO_SEARCH

    @property
    def model(self) -> type["Model"]:
        from alb_xl.solve.layouts.u_shaped.model import UModel

        return UModel

    @cached_property
    def _straight(self) -> Solver:
        question = replace(self.question, layout=STRAIGHT)
        return Solver(self.line, question, self.clock, self._constraints)

    def minimize_size(self, cycle: int, largest: int, clock: Clock) -> None:
        self.start_at(cycle, largest, clock)
        if (sizes := self.findings.open_sizes(cycle, largest)) and not self.wants_pulp:
            most = min(sizes[-1], self._straight.instance.largest_size)
            self._straight.minimize_size(cycle, most, clock.share(_SHARE_FOR_STRAIGHT))
            self._take_over()
        super().minimize_size(cycle, largest, clock)

    def minimize_cycle(
        self, size: int, longest: int, clock: Clock, effort: float = math.inf
    ) -> None:
        if self.findings.open_cycles(size, 1, longest) and not self.wants_pulp:
            most = min(size, self._straight.instance.largest_size)
            self._straight.minimize_cycle(most, longest, clock.share(_SHARE_FOR_STRAIGHT), effort)
            self._take_over()
        super().minimize_cycle(size, longest, clock, effort)

    def _take_over(self) -> None:
        for solution in self._straight.findings.solutions:
            assignment = self._straight.assignment_of(solution)
            stations = tuple(assignment[task.id] for (task,) in self.instance.members)
            self.findings.record(replace(solution, stations=stations))
