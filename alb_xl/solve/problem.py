"""A line and a question in the solvers' terms."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import product

from alb_xl.balance.floor import renumbers
from alb_xl.base.quantities import common_step, exact
from alb_xl.errors import InputError, SettingFault
from alb_xl.model.line import Line, deviation_of
from alb_xl.model.operators import Operator
from alb_xl.model.question import Question
from alb_xl.model.rules import constraints_of
from alb_xl.model.rules.constraints import Capacity, Constraint
from alb_xl.model.setups import Setups, longest_machine_cycle
from alb_xl.model.skills import time_for
from alb_xl.solve.station.instance import ANYWHERE, Instance
from alb_xl.solve.station.orders import Orders, times_in
from alb_xl.solve.station.team_translation import TeamTimes
from alb_xl.solve.station.ticks import Scale
from alb_xl.solve.station.translation import translate
from alb_xl.solve.station.unit_kinds import unit_kinds_of


class Problem:
    """Translates a line. `shortest` and `longest` limit the cycle, in ticks."""

    def __init__(
        self, line: Line, question: Question, constraints: list[Constraint] | None = None
    ) -> None:
        self.line, self.question = line, question
        self.constraints = constraints_of(line, question) if constraints is None else constraints
        self._has_unit_kinds = bool(question.confidence and line.is_mixed)
        self._margins = {} if self._has_unit_kinds else _margins_of(line, question)
        self._team = TeamTimes(line, question, self._margins) if question.team else None
        if self._team and self._has_unit_kinds:
            self._team.scale = self._fine_enough_for_unit_kinds(self._team.scale)
        self.scale = self._team.scale if self._team else self._scale()
        self.setups = Setups.of(line, question.tool_change)
        if self.setups:
            self.scale = self.scale.measuring_too(
                times_in(self.setups), max(line.exact_times.values())
            )
        if self._team:
            self._team.scale = self.scale
        if self.scale.is_cut_short and (question.type, question.method) == (3, "direct"):
            message = 'These people\'s times are too fine for the direct method. Use "best-first".'
            raise InputError(SettingFault(message, "method"))
        low, high, share = question.cycle_range[0], question.longest_cycle, question.usable_share
        self.cycle_per_tick = self.scale.tick / share  # the cycle time that a tick of load needs
        limit = None if high is None else self.scale.capacity(exact(high) * share)
        self.instance = self._translate(limit)
        self.shortest = max(exact(low or 0), longest_machine_cycle(line)) / self.cycle_per_tick
        ample = max(self.instance.ample_cycle, math.ceil(self.shortest), 1)
        self.longest = ample if limit is None else max(1, min(limit, ample))

    def _scale(self) -> Scale:
        times = self.line.exact_times
        scale = Scale.of(set(times.values()), self.question.max_operators)
        if self._has_unit_kinds:
            return self._fine_enough_for_unit_kinds(scale)
        needs = [float(times[name]) + margin for name, margin in self._margins.items()]
        return scale.fine_enough_for(max(needs)) if needs else scale

    def _fine_enough_for_unit_kinds(self, scale: Scale) -> Scale:
        """Return a scale that also measures each model's times, and the roots of the margins."""
        line, question, times = self.line, self.question, set[Fraction]()
        people = list[Operator | None](question.team or ()) or [None]
        for task, model in product(line.tasks, line.model_shares):
            times |= {time_for(line, who, task, model, True) for who in people}
        if not (scale.resolution or scale.is_cut_short):
            shares = math.lcm(*range(1, question.max_operators + 1))
            step = common_step({scale.tick * shares, *times})
            scale = Scale(step / shares)
        deviation = max(deviation_of(line, task, question.variation) for task in line.tasks)
        return scale.fine_enough_for(float(max(times)) + deviation or 1)

    def _translate(self, limit: int | None) -> Instance:
        line, question = self.line, self.question
        # What a model asks of a station depends on who is there, so a team takes those caps.
        sums = [each for each in self.constraints if isinstance(each, Capacity)]
        caps = [each for each in sums if self._team and each.model is not None]
        others = [each for each in self.constraints if each not in caps]
        instance = translate(line, question, others, self.scale, limit, renumbers(line, question))
        if instance.timing and question.type == 3:
            timing = instance.timing._replace(station_range=self._station_range)
            instance = replace(instance, timing=timing)
        if self.setups:
            tasks = [task for (task,) in instance.members]
            instance = replace(instance, orders=Orders(self.setups, tasks, self.scale))
        if self._margins or self._has_unit_kinds:
            instance = replace(instance, usable_share=question.usable_share)
        if self._has_unit_kinds:
            kinds = unit_kinds_of(line, question, instance.members, self.scale)
            instance = replace(instance, unit_kinds=kinds)
        if self._team:
            return self._team.staffing(instance, caps)
        return replace(instance, variances=self._variances(instance)) if self._margins else instance

    def _variances(self, instance: Instance) -> list[int]:
        ticks = {name: margin / float(self.scale.tick) for name, margin in self._margins.items()}
        return [math.ceil(sum(ticks[task.id] ** 2 for task in tasks)) for tasks in instance.members]

    def count_stations(self) -> None:
        """Count sizes as Type II does, which a frontier needs. Only two sides count otherwise."""
        if timing := self.instance.timing:
            self.instance = replace(self.instance, timing=timing._replace(station_range=None))

    @property
    def _station_range(self) -> tuple[int, int]:
        fewest, most = self.question.station_range
        return fewest or 1, most or self.question.most_stations or ANYWHERE

    @property
    def size_range(self) -> tuple[int, int]:
        """The question's limits on the size."""
        fewest, most = self._station_range
        counts_sides = self.instance.timing and self.instance.timing.station_range
        return fewest, 2 * most if counts_sides else most

    @property
    def largest(self) -> int:
        """The largest size that is allowed, and could be of any use."""
        return min(self.size_range[1], self.instance.largest_size)

    def counted_cycle(self, cycle: int) -> Fraction:
        """Return a cycle in ticks as the question counts it: never below its lower limit."""
        return max(self.shortest, Fraction(cycle))


def _margins_of(line: Line, question: Question) -> dict[str, float]:
    """Return, by task id, what each needs alone for the confidence. Empty if none needs any."""
    if not (to_spare := question.deviations_to_spare):
        return {}
    margins = {t.id: to_spare * deviation_of(line, t, question.variation) for t in line.tasks}
    return margins if any(margins.values()) else {}
