"""A balance and its figures, in the user's own tasks and exact times."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import product
from statistics import NormalDist
from typing import ClassVar, NamedTuple, Self

from alb_xl.balance.matching import Origins
from alb_xl.base.quantities import CELL_PRECISION, exact, total
from alb_xl.model.line import Line, deviation_of, station_name, work_of, working_order
from alb_xl.model.operators import Operator
from alb_xl.model.setups import Between, Setups, longest_machine_cycle
from alb_xl.model.skills import time_for
from alb_xl.model.task import Task
from alb_xl.model.unit_kinds import UnitKind, kinds_of, peak_of, time_needed

WAY_OUT, WAY_BACK, NAME = "way out", "way back", "name"
# People's times seldom have a common step, so the solver works to twelve digits of them.
_TEAM_PRECISION = 1 + Fraction(1, 10**9)


class Workplace(NamedTuple):
    """A station, or one side of it. Its operators share its tasks."""

    station: int
    side: str
    tasks: list[Task]
    operators: int


@dataclass(frozen=True)
class Balance:
    """On a straight line. The other layouts build on this, and have `sides` and `starts`.

    `crews` holds the operators at each station, and so says how many stations there are. Without
    `origins` each station is the one that has its number today. Without `names` it is called so.
    """

    line: Line
    cycle_time: Fraction
    assignment: Mapping[str, int]
    crews: tuple[int, ...]
    usable_share: Fraction = Fraction(1)
    sides: Mapping[str, str] = field(default_factory=dict)
    starts: Mapping[str, Fraction] = field(default_factory=dict)
    origins: Origins = ()
    names: tuple[str, ...] = ()
    people: tuple[Operator | None, ...] = ()  # with a team: by station, and then by its side
    variation: float | None = None  # the deviation of tasks that have none, as a share of the time
    confidence: float | None = None
    setups: Setups | None = field(default=None, compare=False)
    order: Mapping[str, int] = field(default_factory=dict)  # with those: each task's turn, from 1

    # What a layout says of itself.
    in_words: ClassVar[str] = ""  # as in "the least possible on a U"
    # What lies across the line at a station, seen from above. The rest are sides with tasks.
    cross_section: ClassVar[tuple[str, ...]] = (WAY_OUT, NAME, "")
    station_sides: ClassVar[tuple[str, ...]] = ("",)  # each has its own operators
    can_be_simulated: ClassVar[bool] = True
    staffs_sides: ClassVar[bool] = False  # so that a station's operators are a goal of their own

    def name_of(self, station: int | None) -> str:
        """Return what the plant calls a station."""
        return station_name(self.names, station)

    def origin_of(self, station: int) -> int | None:
        """Return a station's number today, or None if it is new."""
        if not self.origins:
            return station
        return self.origins[station - 1] if 0 < station <= len(self.origins) else None

    def side_of(self, task: Task) -> str:
        """Return which of `station_sides` does a task."""
        return ""

    def person_at(self, station: int, side: str = "") -> Operator | None:
        """With a team, return who has a station, or that side of it."""
        if station < 1 or side not in self.station_sides:
            return None
        seat = (station - 1) * len(self.station_sides) + self.station_sides.index(side)
        return self.people[seat] if seat < len(self.people) else None

    def person_of(self, task: Task) -> Operator | None:
        """With a team, return who does a task."""
        if not self.people:
            return None
        return self.person_at(self.assignment.get(task.id, 0), self.side_of(task))

    @property
    def seated(self) -> list[tuple[Operator, int]]:
        """Each person who has a place, with their station."""
        width = len(self.station_sides)
        return [(person, 1 + seat // width) for seat, person in enumerate(self.people) if person]

    def with_people(self, people: Sequence[Operator | None]) -> Self:
        """Return the balance with these people, and nobody at any place past them."""
        seats = len(self.crews) * len(self.station_sides)
        return replace(self, people=(*people, *[None] * seats)[:seats])

    def own_time_of(self, task: Task, model: str | None = None, whole: bool = False) -> Fraction:
        """Return a task's time at its station: that person's own, if they can do it."""
        return time_for(self.line, self.person_of(task), task, model, whole)

    def time_of(self, task: Task, model: str | None = None, whole: bool = False) -> Fraction:
        """Return that time, with any set-up between this task and the next."""
        time = self.own_time_of(task, model, whole)
        return time + self.setup_after(task, model) if self.setups else time

    @cached_property
    def setups_by_model(self) -> dict[str, dict[str, Between]]:
        """By model and task id: the set-up that follows the task."""
        found: dict[str, dict[str, Between]] = {model: {} for model in self.line.model_shares}
        for model, tasks in product(found, self.stations):
            found[model] |= self.setups.after_each(tasks, model) if self.setups else {}
        return found

    def setup_after(self, task: Task, model: str | None = None) -> Fraction:
        """Return the set-up after a task: for one model, or weighted by the mix."""
        if not self.setups:
            return Fraction()
        shares = {model: Fraction(1)} if model else self.line.model_shares
        after = ((share, self.setups_by_model[name].get(task.id)) for name, share in shares.items())
        return total([share * between.time for share, between in after if between])

    @cached_property
    def setup_times(self) -> list[Fraction]:
        """By station: its set-ups for the average unit. They are a part of its load."""
        return [self.setups.total(tasks) if self.setups else Fraction() for tasks in self.stations]

    def peak_work_of(self, tasks: Sequence[Task], model: str) -> Fraction:
        """Return the time of some tasks on a unit of this model with all its options."""
        return total([self.time_of(task, model, task.take_rate != 0) for task in tasks])

    def work_of(self, tasks: Sequence[Task], model: str | None = None) -> Fraction:
        """Return the time of some tasks, each at its station."""
        if not (self.people or self.setups):
            return work_of(self.line, tasks, model)
        return total([self.time_of(task, model) for task in tasks])

    def deviation_of(self, task: Task, model: str | None = None) -> float:
        """Return a task's deviation when it is done, scaled as its time is at its station."""
        deviation, usual = (
            deviation_of(self.line, task, self.variation),
            self.line.whole_times[task.id],
        )
        if deviation and usual and (self.people or model):
            return deviation * float(self.own_time_of(task, model, whole=True) / usual)
        return deviation

    def time_on(self, task: Task, model: str) -> tuple[Fraction, float]:
        """Return a task's time when it is done on a model, and its deviation."""
        return self.time_of(task, model, whole=True), self.deviation_of(task, model)

    @cached_property
    def deviations(self) -> list[float]:
        """By station: that of its load, if all units are alike and its tasks vary independently."""
        return [math.hypot(*map(self.deviation_of, tasks)) for tasks in self.stations]

    @cached_property
    def unit_kinds(self) -> list[list[UnitKind]]:
        """By station: each kind of unit that it sees."""
        return [self._kinds_at(tasks) for tasks in self.stations]

    def _kinds_at(self, tasks: Sequence[Task]) -> list[UnitKind]:
        """A unit has its model's set-ups, whichever options it has."""

        def own_time_on(task: Task, model: str) -> tuple[Fraction, float]:
            return self.own_time_of(task, model, whole=True), self.deviation_of(task, model)

        kinds = kinds_of(self.line, tasks, own_time_on)
        if not self.setups:
            return kinds
        setups = {m: total([self.setup_after(t, m) for t in tasks]) for m in self.line.model_shares}
        return [kind._replace(load=kind.load + setups[kind.model]) for kind in kinds]

    @cached_property
    def peaks(self) -> list[UnitKind]:
        """By station: the kind of unit that takes longest."""
        return [peak_of(self.line, tasks, self.time_on) for tasks in self.stations]

    @property
    def deviations_to_spare(self) -> float:
        """How many of its deviations a station must leave free, where all units are alike."""
        return NormalDist().inv_cdf(self.confidence or 0.5)

    @cached_property
    def needs(self) -> list[Fraction]:
        """By station: its load, and the margin that the confidence asks for."""
        if not self.confidence:
            return self.loads
        if self.line.is_mixed:
            needs = (time_needed(kinds, self.confidence) for kinds in self.unit_kinds)
            return list(map(max, self.loads, needs))
        pairs = zip(self.loads, self.deviations, strict=True)
        return [load + Fraction(self.deviations_to_spare * deviation) for load, deviation in pairs]

    @property
    def least_cycle_time(self) -> Fraction:
        """The shortest one at which these stations work."""
        least = max(self.bottleneck / self.usable_share, longest_machine_cycle(self.line))
        if not self.confidence:
            return least
        return max(least, *(need / crew for need, crew in zip(self.needs, self.crews, strict=True)))

    @property
    def precision(self) -> Fraction:
        """The factor by which a load may be over its limit, and still count as within it."""
        return _TEAM_PRECISION if self.people else CELL_PRECISION

    def cycle_needed(self, place: Workplace) -> Fraction:
        """Return the shortest cycle time at which one operator could run a workplace."""
        station = place.station - 1
        return max(self.loads[station] / self.usable_share, self.needs[station])

    def completed(self, within: Fraction | None, model_cap: Fraction | None = None) -> "Balance":
        """Add the sides and starts that the layout needs, within these limits if it can."""
        return replace(self, sides={}, starts={})

    @property
    def working_order(self) -> list[Task]:
        """All tasks, in an order in which they can be done."""
        tasks = working_order(self.line)
        if not self.order:
            return tasks
        return sorted(tasks, key=lambda t: (self.assignment.get(t.id, 0), self.order.get(t.id, 0)))

    @cached_property
    def stations(self) -> list[list[Task]]:
        """Each station's tasks in working order."""
        stations: list[list[Task]] = [[] for _ in self.crews]
        for task in self.working_order:
            if 1 <= self.assignment.get(task.id, 0) <= len(stations):
                stations[self.assignment[task.id] - 1].append(task)
        return stations

    @cached_property
    def workplaces(self) -> list[Workplace]:
        """The places where operators work, along the line."""
        staffed = enumerate(zip(self.stations, self.crews, strict=True), 1)
        return [Workplace(number, "", tasks, crew) for number, (tasks, crew) in staffed]

    @cached_property
    def loads(self) -> list[Fraction]:
        """By station: the time of its tasks."""
        return [self.work_of(tasks) for tasks in self.stations]

    @cached_property
    def work(self) -> Fraction:
        """The time of all tasks, with any set-ups."""
        return self.work_of(self.line.tasks)

    @property
    def target(self) -> Fraction:
        """The most load on one operator."""
        return self.cycle_time * self.usable_share

    @property
    def operators(self) -> int:
        """The operators that idle time is counted for, with one at each empty station."""
        return sum(self.crews)

    @property
    def staff_by_station(self) -> list[int]:
        """The operators to pay. A station with no work has none."""
        return [crew if tasks else 0 for crew, tasks in zip(self.crews, self.stations, strict=True)]

    @property
    def staff(self) -> int:
        """The operators to pay on the whole line."""
        return sum(self.staff_by_station)

    @property
    def size(self) -> int:
        """What Type I minimises, and Type II is given."""
        return self.operators

    @cached_property
    def paces(self) -> list[Fraction]:
        """The load on each operator, by workplace."""
        return [self.work_of(each.tasks) / each.operators for each in self.workplaces]

    def model_paces(self, model: str) -> list[Fraction]:
        """Return what a model with all its options takes of each operator, by workplace."""
        return [self.peak_work_of(each.tasks, model) / each.operators for each in self.workplaces]

    @cached_property
    def model_starts(self) -> dict[str, Mapping[str, Fraction]]:
        """For each model, `starts` as they are with its own times."""
        return {model: {} for model in self.line.model_shares}

    @property
    def bottleneck(self) -> Fraction:
        """The largest load on one operator."""
        return max(self.paces, default=Fraction())

    @property
    def idle_times(self) -> list[Fraction]:
        """By station: what its operators have left of the cycle."""
        pairs = zip(self.crews, self.loads, strict=True)
        return [crew * self.cycle_time - load for crew, load in pairs]

    @property
    def idle_time(self) -> Fraction:
        """What all operators together have left of the cycle."""
        return self.operators * self.cycle_time - self.work

    @property
    def efficiency(self) -> Fraction:
        """The share of the operators' time that is work."""
        return self.work / (self.operators * self.cycle_time)

    @property
    def smoothness(self) -> float:
        """Moodie and Young's index: 0 when every station has the same load."""
        highest = max(self.paces)
        return math.sqrt(sum((highest - pace) ** 2 for pace in self.paces))

    @property
    def spread(self) -> Fraction:
        """Most idle station less least idle: with one operator each, the spread of the loads."""
        pairs = zip(self.workplaces, self.paces, strict=True)
        room = [each.operators * (self.target - pace) for each, pace in pairs]
        return max(room) - min(room)

    @property
    def theoretical_minimum(self) -> int:
        """The operators that the work would need if it could be split anywhere."""
        return max(1, math.ceil(self.work / (self.cycle_time * CELL_PRECISION)))

    @cached_property
    def moves(self) -> list[Task]:
        """The tasks that are no longer on the station that they have today."""
        at, tasks = self.assignment, self.line.tasks
        return [t for t in tasks if t.station not in (None, self.origin_of(at.get(t.id, 0)))]

    @property
    def people_moved(self) -> list[tuple[Operator, int]]:
        """Those who have a station today and another one here, each with the new one."""
        return [
            (who, at) for who, at in self.seated if who.station not in (None, self.origin_of(at))
        ]

    @property
    def move_cost(self) -> Fraction:
        """The summed cost of the moves."""
        return sum((exact(task.move_cost) for task in self.moves), Fraction())
