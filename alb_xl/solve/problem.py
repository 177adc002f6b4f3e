"""A line and a question in the solvers' terms, and the way back to the user's."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from alb_xl.balance.balance import Balance
from alb_xl.balance.floor import renumbers
from alb_xl.balance.layouts import BALANCES
from alb_xl.base.quantities import exact
from alb_xl.model.line import Line, deviation_of
from alb_xl.model.question import Question
from alb_xl.model.rules import constraints_of
from alb_xl.model.rules.constraints import Constraint
from alb_xl.model.settings import STRAIGHT, TWO_SIDED, U_SHAPED
from alb_xl.solve.station.instance import ANYWHERE, Instance
from alb_xl.solve.station.solution import Solution, staffed
from alb_xl.solve.station.ticks import Scale
from alb_xl.solve.station.translation import translate
from alb_xl.solve.station.two_sided import TwoSidedInstance
from alb_xl.solve.station.u_shaped import UInstance

_INSTANCES = {STRAIGHT: Instance, U_SHAPED: UInstance, TWO_SIDED: TwoSidedInstance}


class Problem:
    """Translates a line. `shortest` and `longest` limit the cycle, in ticks."""

    def __init__(
        self, line: Line, question: Question, constraints: list[Constraint] | None = None
    ) -> None:
        self.line, self.question = line, question
        self.scale = self._scale()
        low, high, share = question.cycle_range[0], question.longest_cycle, question.usable_share
        self.cycle_per_tick = self.scale.tick / share  # the cycle time that a tick of load needs
        limit = None if high is None else self.scale.capacity(exact(high) * share)
        self.constraints = constraints_of(line, question) if constraints is None else constraints
        self.instance = self._translate(limit)
        self.shortest = exact(low or 0) / self.cycle_per_tick
        ample = max(self.instance.ample_cycle, math.ceil(self.shortest), 1)
        self.longest = ample if limit is None else max(1, min(limit, ample))

    def _scale(self) -> Scale:
        times = self.line.exact_times
        scale = Scale.of(set(times.values()), self.question.max_operators)
        needs = [float(times[name]) + margin for name, margin in self._margins.items()]
        return scale.fine_enough_for(max(needs)) if needs else scale

    @cached_property
    def _margins(self) -> dict[str, float]:
        """By task id: what it needs alone for the confidence. Empty if no task needs anything."""
        line, spare, variation = (
            self.line,
            self.question.deviations_to_spare,
            self.question.variation,
        )
        margins = {t.id: spare * deviation_of(line, t, variation) for t in line.tasks if spare}
        return margins if any(margins.values()) else {}

    def _translate(self, limit: int | None) -> Instance:
        return self._translate_with(self.constraints, limit)

    def _translate_with(self, constraints: list[Constraint], limit: int | None) -> Instance:
        line, crew, kind = self.line, self.question.max_operators, _INSTANCES[self.question.layout]
        may_shift = renumbers(line, self.question)
        instance = translate(line, constraints, self.scale, crew, limit, kind, may_shift)
        if not self._margins:
            return instance
        ticks = {name: margin / float(self.scale.tick) for name, margin in self._margins.items()}
        squares = (sum(ticks[task.id] ** 2 for task in tasks) for tasks in instance.members)
        variances = [*map(math.ceil, squares)]
        return replace(instance, variances=variances, usable_share=self.question.usable_share)

    def count_stations(self) -> None:
        """Count sizes as Type II does, which a frontier needs. A straight line always does."""

    @property
    def size_range(self) -> tuple[int, int]:
        """The question's limits on the size."""
        fewest, most = self.question.station_range
        return fewest or 1, most or self.question.most_stations or ANYWHERE

    @property
    def largest(self) -> int:
        """The largest size that is allowed, and could be of any use."""
        return min(self.size_range[1], self.instance.largest_size)

    def counted_cycle(self, cycle: int) -> Fraction:
        """Return a cycle in ticks as the question counts it: never below its lower limit."""
        return max(self.shortest, Fraction(cycle))

    def assignment_of(self, solution: Solution) -> dict[str, int]:
        members = zip(self.instance.members, solution.stations, strict=True)
        placed = {task.id: station for tasks, station in members for task in tasks}
        return {task.id: placed[task.id] for task in self.line.tasks}

    def balance_of(self, solution: Solution) -> Balance:
        """Return a solution in the user's own tasks and times, with no cycle time yet."""
        kind, share = BALANCES[self.question.layout], self.question.usable_share
        assignment = self.assignment_of(solution)
        variation, spare = self.question.variation, self.question.deviations_to_spare
        balance = kind(self.line, Fraction(1), assignment, solution.crews, share).completed(None)
        return replace(balance, variation=variation, deviations_to_spare=spare)

    def solution_of(self, balance: Balance) -> Solution:
        stations = [balance.assignment[tasks[0].id] for tasks in self.instance.members]
        solution = staffed(self.instance, stations, self.longest)
        return replace(solution, crews=balance.crews[: len(solution.crews)])
