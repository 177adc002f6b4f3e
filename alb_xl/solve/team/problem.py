"""A line and its team in the solvers' terms, and the way back."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from alb_xl.balance import Balance
from alb_xl.errors import InputError, SettingFault
from alb_xl.quantities import CELL_PRECISION, exact
from alb_xl.rules.constraints import Capacity
from alb_xl.skills import own_time
from alb_xl.solve.core.graph import Graph, Ints
from alb_xl.solve.core.instance import Instance
from alb_xl.solve.core.solution import Solution, staffed
from alb_xl.solve.core.team import CANNOT, OwnCapacity, Team
from alb_xl.solve.core.ticks import Scale
from alb_xl.solve.problem import Problem

OwnTimes = Sequence[dict[str, Fraction]]  # by person: the tasks that they can do


class TeamProblem(Problem):
    def _own_times(self, model: str | None, most: Fraction | None) -> OwnTimes:
        """A task that alone takes someone more than the most is one that they cannot do."""
        line, most = self.line, most and most * CELL_PRECISION
        return [
            {
                task.id: time
                for task in line.tasks
                if (time := own_time(line, person, task, model)) is not None
                and not (most and time > most)
            }
            for person in self.question.team or ()
        ]

    @cached_property
    def _times(self) -> OwnTimes:
        longest = self.question.longest_cycle
        return self._own_times(
            None, exact(longest) * self.question.usable_share if longest else None
        )

    def _scale(self) -> Scale:
        return _scale_of(self._times)

    def _translate(self, limit: int | None) -> Instance:
        if self.scale.is_cut_short and (self.question.type, self.question.method) == (3, "direct"):
            message = 'These people\'s times are too fine for the direct method. Use "best-first".'
            raise InputError(SettingFault(message, "method"))
        caps = [c for c in self.constraints if isinstance(c, Capacity) and c.per_operator]
        self.constraints = [each for each in self.constraints if each not in caps]
        instance = super()._translate(limit)
        capacities = []
        for cap in caps:
            scale = _scale_of(own := self._own_times(cap.model, cap.most))
            most = min(scale.capacity(cap.most), CANNOT - 1)
            capacities.append(OwnCapacity(_in_ticks(own, scale, instance), most))
        times = _in_ticks(self._times, self.scale, instance)
        homes = [int(person.station or 0) for person in self.question.team or ()]
        team = Team(times, capacities, homes, len(self.line.tasks) * self.scale.is_cut_short)
        least = (times.min(axis=0) % CANNOT).tolist()
        return self._with_least_times(replace(instance, team=team), least)

    def _with_least_times(self, instance: Instance, least: list[int]) -> Instance:
        """Every bound counts on these times, so none may be longer than someone's own."""
        durations = {
            name: self.scale.duration(
                min((own[name] for own in self._times if name in own), default=Fraction())
            )
            for name in instance.durations
        }
        varieties = [
            each._replace(
                labels={task: dict.fromkeys(own, least[task]) for task, own in each.labels.items()}
            )
            for each in instance.varieties
        ]
        graph = Graph(least, instance.graph.pairs)
        return replace(instance, graph=graph, durations=durations, varieties=varieties)

    def balance_of(self, solution: Solution) -> Balance:
        assert self.instance.team and self.question.team
        people = self.instance.team.filled_up(solution.people, len(solution.crews))
        seated = tuple(self.question.team[person] for person in people)
        return replace(super().balance_of(solution), people=seated)

    def solution_of(self, balance: Balance) -> Solution:
        stations = [balance.assignment[tasks[0].id] for tasks in self.instance.members]
        number = {person.name: n for n, person in enumerate(self.question.team or ())}
        people = [number.get(person.name if person else "") for person in balance.people]
        known = [person for person in people[: max(stations)] if person is not None]
        is_whole = len(set(known)) == max(stations)
        return staffed(self.instance, stations, self.longest, known if is_whole else ())


def _scale_of(times: OwnTimes) -> Scale:
    return Scale.of_people({Fraction(), *(time for own in times for time in own.values())})


def _in_ticks(times: OwnTimes, scale: Scale, instance: Instance) -> Ints:
    """Return the times by person and then by task of the instance."""
    ticks = {time: scale.duration(time) for time in {t for own in times for t in own.values()}}
    rows = [
        [
            sum(ticks[own[task.id]] if task.id in own else CANNOT for task in tasks)
            for tasks in instance.members
        ]
        for own in times
    ]
    return np.minimum(np.array(rows, np.int64), CANNOT)
