"""From a team's people to their times in ticks, and to the instance that has them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from alb_xl.base.quantities import CELL_PRECISION, exact
from alb_xl.model.line import Line, time_of
from alb_xl.model.operators import MOST_PEOPLE
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Capacity
from alb_xl.model.skills import own_time
from alb_xl.solve.station.graph import Graph, Ints
from alb_xl.solve.station.instance import ANYWHERE, Instance
from alb_xl.solve.station.team import CANNOT, OwnCapacity, Team
from alb_xl.solve.station.ticks import Scale

PersonTimes = Sequence[Mapping[str, Fraction]]  # by person: the tasks that they can do


class TeamTimes:
    """Each person's times. `margins` are what the tasks need alone at their standard times."""

    def __init__(self, line: Line, question: Question, margins: Mapping[str, float]) -> None:
        self._line, self._question, self._people = line, question, question.team or ()
        longest = question.longest_cycle
        self._times = self._times_up_to(exact(longest) * question.usable_share if longest else None)
        self._margins = [self._scaled(margins, times) for times in self._times] if margins else []
        self.scale = _scale_of(self._times)
        needs = [
            float(times[name]) + margin
            for times, scaled in zip(self._times, self._margins, strict=False)
            for name, margin in scaled.items()
        ]
        if any(needs):
            self.scale = self.scale.fine_enough_for(max(needs))

    def _times_up_to(self, most: Fraction | None, model: str | None = None) -> PersonTimes:
        """Return the times, where a task that alone takes more is one that a person cannot do.

        For a model, they are those of a unit with all its options.
        """
        limit = math.inf if most is None else most * CELL_PRECISION
        found = []
        for person in self._people:
            times = {
                t.id: own_time(self._line, person, t, model, model is not None and t.take_rate != 0)
                for t in self._line.tasks
            }
            found.append(
                {n: time for n, time in times.items() if time is not None and time <= limit}
            )
        return found

    def _scaled(
        self, margins: Mapping[str, float], times: Mapping[str, Fraction]
    ) -> dict[str, float]:
        """Return one person's margins. A task's deviation grows as its time does."""
        scaled = {}
        for task in self._line.tasks:
            if task.id in times:
                standard = time_of(self._line, task)
                slowness = float(times[task.id] / standard) if standard else 1
                scaled[task.id] = margins[task.id] * slowness
        return scaled

    def staffing(self, instance: Instance, model_caps: Sequence[Capacity]) -> Instance:
        """Return the instance with this team, and with these caps in its people's times."""
        team = Team(
            times=_in_ticks(self._times, self.scale, instance),
            variances=self._variances(instance),
            capacities=[self._capacity(cap, instance) for cap in model_caps],
            homes=[int(person.station or 0) for person in self._people],
            tolerance=len(self._line.tasks) if self.scale.is_cut_short else 0,
        )
        instance = self._with_least_times(instance, team)
        return replace(instance, team=team.with_nobody(self._empty_stations(instance)))

    def _variances(self, instance: Instance) -> Ints:
        variances = np.zeros((len(self._people), len(instance.members)), np.int64)
        tick = float(self.scale.tick)
        for person, margins in enumerate(self._margins):
            for number, tasks in enumerate(instance.members):
                squares = ((margins.get(task.id, 0) / tick) ** 2 for task in tasks)
                variances[person, number] = math.ceil(sum(squares))
        return variances

    def _capacity(self, cap: Capacity, instance: Instance) -> OwnCapacity:
        times = self._times_up_to(cap.most, cap.model)
        scale = _scale_of(times)
        most = min(scale.capacity(cap.most), CANNOT - 1)
        return OwnCapacity(_in_ticks(times, scale, instance), most)

    def _empty_stations(self, instance: Instance) -> int:
        """Return how many stations may stay empty, for a fixed station or to spare a move."""
        if instance.renumbers:
            return 0
        named = [*instance.first, *map(max, instance.places.values())]
        if self._question.rebalances:
            named.append(instance.stations_today)
        most = (self._question.most_stations or ANYWHERE) * (2 if instance.timing else 1)
        return max(0, min(max(named) - 1, most - len(self._people), MOST_PEOPLE))

    def _with_least_times(self, instance: Instance, team: Team) -> Instance:
        """Give each task its least time and variance, since every bound counts on those."""
        least = (team.times.min(axis=0) % CANNOT).tolist()
        durations = {}
        for name in instance.durations:
            times = (each[name] for each in self._times if name in each)
            durations[name] = self.scale.duration(min(times, default=Fraction()))
        kind_limits = []
        for kind_limit in instance.kind_limits:
            labels = {t: dict.fromkeys(held, least[t]) for t, held in kind_limit.labels.items()}
            kind_limits.append(kind_limit._replace(labels=labels))
        of_the_able = np.where(team.times < CANNOT, team.variances, team.variances.max())
        return replace(
            instance,
            graph=Graph(least, instance.graph.pairs),
            durations=durations,
            kind_limits=kind_limits,
            variances=of_the_able.min(axis=0).tolist() if self._margins else (),
        )


def _scale_of(times: PersonTimes) -> Scale:
    return Scale.of_people({Fraction(), *(time for each in times for time in each.values())})


def _in_ticks(times: PersonTimes, scale: Scale, instance: Instance) -> Ints:
    """Return the times by person and then by task of the instance."""
    ticks = {time: scale.duration(time) for time in {t for each in times for t in each.values()}}
    rows = [
        [
            sum(ticks[can_do[task.id]] if task.id in can_do else CANNOT for task in tasks)
            for tasks in instance.members
        ]
        for can_do in times
    ]
    return np.minimum(np.array(rows, np.int64), CANNOT)
