"""A line and its team in the solvers' terms, and the way back."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import CELL_PRECISION, exact
from alb_xl.errors import InputError, SettingFault
from alb_xl.model.operators import MOST_PEOPLE
from alb_xl.model.rules.constraints import Capacity
from alb_xl.model.skills import own_time
from alb_xl.solve.problem import Problem
from alb_xl.solve.station.graph import Graph, Ints
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution, staffed
from alb_xl.solve.station.team import CANNOT, OwnCapacity, Team
from alb_xl.solve.station.ticks import Scale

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
        instance = self._translate_with(
            [each for each in self.constraints if each not in caps], limit
        )
        capacities = []
        for cap in caps:
            scale = _scale_of(own := self._own_times(cap.model, cap.most))
            most = min(scale.capacity(cap.most), CANNOT - 1)
            capacities.append(OwnCapacity(_in_ticks(own, scale, instance), most))
        times = _in_ticks(self._times, self.scale, instance)
        homes = [int(person.station or 0) for person in self.question.team or ()]
        team = Team(times, capacities, homes, len(self.line.tasks) * self.scale.is_cut_short)
        team = team.with_nobody(self._stations_beyond_the_team(instance))
        least = (times.min(axis=0) % CANNOT).tolist()
        return self._with_least_times(replace(instance, team=team), least)

    def _stations_beyond_the_team(self, instance: Instance) -> int:
        """Return how many stations may stay empty, for a fixed station or to spare a move."""
        if instance.renumbers:
            return 0
        named = [*instance.first, *map(max, instance.places.values())]
        if self.question.rebalances:
            named.append(instance.stations_today)
        room = self.size_range[1] - len(self.question.team or ())
        return max(0, min(max(named) - 1, room, MOST_PEOPLE))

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
        """Nobody is seated at a station with no work."""
        assert self.question.team
        people, used = dict(enumerate(solution.people, 1)), set(solution.stations)
        seated = tuple(
            self.question.team[people[station]] if station in used else None
            for station in range(1, len(solution.crews) + 1)
        )
        return replace(super().balance_of(solution), people=seated)

    def solution_of(self, balance: Balance) -> Solution:
        assert self.instance.team
        stations = [balance.assignment[tasks[0].id] for tasks in self.instance.members]
        number = {person.name: n for n, person in enumerate(self.question.team or ())}
        at_work = {
            station: number[person.name]
            for station in stations
            if (person := balance.person_at(station)) and person.name in number
        }
        free = [n for n in range(len(self.instance.team)) if n not in at_work.values()]
        is_whole = len(set(at_work.values())) == len(set(stations))
        if not is_whole or max(stations) > len(self.instance.team):
            return staffed(self.instance, stations, self.longest)
        people = [at_work[s] if s in at_work else free.pop() for s in range(1, max(stations) + 1)]
        return staffed(self.instance, stations, self.longest, people)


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
