"""A line as the engines see it: whole ticks, numbered tasks, and constraints in place of rules."""

import math
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

import numpy as np

from alb_xl.balance.matching import Origins, Stay, match
from alb_xl.model.task import Task
from alb_xl.solve.station.features import Feature
from alb_xl.solve.station.graph import Graph
from alb_xl.solve.station.limits import KindLimit, SumLimit
from alb_xl.solve.station.margins import largest_margin, margin_of, with_least_margins
from alb_xl.solve.station.orders import Orders
from alb_xl.solve.station.team import CANNOT, NOBODY, Team
from alb_xl.solve.station.timing import TwoSides
from alb_xl.solve.station.unit_kinds import UnitKinds

ANYWHERE = 10**9


@dataclass(frozen=True, eq=False)
class Instance:
    """A line in ticks, with numbered tasks and its constraints.

    Stations count from 1. A balance's size is its operators: one per station, as a rule.
    """

    graph: Graph
    members: list[list[Task]]  # the user's tasks in each of ours
    durations: Mapping[str, int]  # of the user's tasks, by id
    first: list[int]
    last: list[int]
    places: Mapping[int, frozenset[int]]  # of the tasks that may not have every station in between
    capacities: list[SumLimit]
    kind_limits: list[KindLimit]
    max_operators: int
    max_moves: int | None
    homes: list[list[int]]  # by task: today's stations of its members, or 0 for one that is closed
    move_costs: list[list[int]]  # beside each entry of `homes`
    max_move_cost: int | None = None
    # With renumbering, stations are matched to today's, and fixed stations mean those of today.
    renumbers: bool = False
    bound_to: Mapping[int, frozenset[int]] = field(default_factory=dict)  # by task
    graph_keeps_bounds: bool = False  # precedence and clashes already say all that `bound_to` does
    # What levelling keeps. Only the models and the local search know these.
    fewest_stations: int = 1
    most_spread: int | None = None
    variances: Sequence[int] = ()  # with a confidence: by task, as margins.py has them
    unit_kinds: UnitKinds | None = None  # in their place, on a mixed line
    # A cycle in ticks is what a load may fill: this share of the one that its margin may fill too.
    usable_share: Fraction = Fraction(1)
    # The route, the staffing and the timing are independent of each other.
    legs: int = 1  # how often the product passes each station
    team: Team | None = None  # with one, `times` and `variances` are the least among its people
    timing: TwoSides | None = None  # with one, `max_operators` is 2
    orders: Orders | None = None  # with set-ups. Each task then has one member

    @cached_property
    def features(self) -> frozenset[Feature]:
        """All that it has beyond tasks, times and precedence."""
        has = {
            Feature.U_SHAPE: self.legs > 1,
            Feature.TWO_SIDES: self.timing is not None,
            Feature.SETUPS: self.orders is not None,
            Feature.TEAM: self.team is not None,
            Feature.CREWS: self.max_operators > 1 and not self.timing,
            Feature.MARGINS: bool(self.variances),
            Feature.UNIT_KINDS: self.unit_kinds is not None,
            Feature.PLACES: self.has_windows or bool(self.bound_to),
            Feature.SUMS: bool(self.capacities),
            Feature.KINDS: bool(self.kind_limits),
            Feature.ONE_TOTAL: any(each.total is not None for each in self.kind_limits[-1:]),
            Feature.MORE_TOTALS: any(each.total is not None for each in self.kind_limits[:-1]),
            Feature.MOVE_LIMIT: self.max_moves is not None,
            Feature.MOVE_COST_LIMIT: self.max_move_cost is not None,
            Feature.MATCHING: self.needs_matching,
            Feature.SPREAD_LIMIT: self.most_spread is not None,
        }
        return frozenset(feature for feature, is_there in has.items() if is_there)

    def has_only(self, supported: Set[Feature]) -> bool:
        """Say whether a method that supports these features may take this instance."""
        return self.features <= supported

    @property
    def operators_per_size(self) -> int:
        """The most operators that one unit of size stands for."""
        return 2 if self.timing and not self.timing.station_range else 1

    @cached_property
    def cycle_for_any_task(self) -> int:
        """The shortest cycle at which each task has room alone. Two sides cannot share one."""
        need = max(time + self.margin([task]) for task, time in enumerate(self.times))
        return need if self.timing else -(-need // self.max_operators)

    def load(self, tasks: Sequence[int], person: int = NOBODY) -> int:
        """Return the time that these tasks take a person, or else the least that they take."""
        setups = self.orders.best(tasks)[0] if self.orders else 0
        if self.team and person != NOBODY:
            return setups + int(self.team.times[person, list(tasks)].sum())
        return setups + sum(self.times[task] for task in tasks)

    @property
    def has_margins(self) -> bool:
        """Whether a confidence may ask a station to leave time free."""
        return bool(self.variances or self.unit_kinds)

    def margin(self, tasks: Sequence[int], person: int = NOBODY) -> int:
        """Return the time that a station with these tasks must leave free, for the confidence.

        What the target utilisation leaves free anyway counts towards it.
        """
        if not self.has_margins:
            return 0
        if self.unit_kinds:
            need = self.unit_kinds.need(tuple(tasks), person)
            margin = max(0, need - self.load(tasks, person))
        elif self.team and person != NOBODY:
            margin = margin_of(sum(self.team.variances[person, list(tasks)].tolist()))
        else:
            margin = margin_of(sum(self.variances[task] for task in tasks))
        if self.usable_share == 1:
            return margin
        load = self.load(tasks, person)
        return max(0, math.ceil(self.usable_share * (load + margin)) - load)

    def needs_by_person(self, tasks: Sequence[int]) -> list[int]:
        """With a team, return each person's load with its margin, or CANNOT."""
        assert self.team
        loads = enumerate(self.team.loads(tasks).tolist())
        setups = self.orders.best(tasks)[0] if self.orders else 0
        return [min(load + setups + self.margin(tasks, person), CANNOT) for person, load in loads]

    def spare_times(self, cycle: int) -> list[int]:
        """By crew: the time past its cycles that a margin may fill, and a load may not."""
        rooms = (crew * cycle for crew in range(self.max_operators + 1))
        return [room // self.usable_share - room for room in rooms]

    def times_that_must_fit(self, cycle: int) -> list[list[int]]:
        """Return sets of times that fit any station, with the least that they add to a margin."""
        room = cycle * self.max_operators + self.spare_times(cycle)[-1]
        found = [with_least_margins(self.times, self.variances, room)] if self.variances else []
        found += self.unit_kinds.times_that_must_fit(room) if self.unit_kinds else []
        return [[math.floor(self.usable_share * need) for need in needs] for needs in found]

    def packing_times(self, cycle: int) -> list[int]:
        """Return the times for bounds: the largest of those that must fit."""
        if not self.has_margins:
            return self.times
        return max([*self.times_that_must_fit(cycle), self.times], key=sum)

    def packing_error(self, cycle: int) -> int:
        """Return the most by which a station that fits needs more than its `packing_times`."""
        if not self.variances:
            return 0
        spare = self.spare_times(cycle)[-1]
        margin = largest_margin(self.times, self.variances, cycle * self.max_operators + spare)
        if self.usable_share == 1:
            return margin // 4 + len(self.times) + 1  # a root is that close to its chord
        return max(margin, spare) + 2 * len(self.times) + 1

    @cached_property
    def times(self) -> list[int]:
        """By task, in ticks."""
        return self.graph.times

    @cached_property
    def work(self) -> int:
        """The time of all tasks."""
        return sum(self.times)

    @property
    def ample_cycle(self) -> int:
        """A cycle at which time rules out no station."""
        work, variances = self.work, self.variances
        if self.team:
            work = int(np.where(self.team.times < CANNOT, self.team.times, 0).max(axis=0).sum())
            variances = self.team.variances.max(axis=0).tolist()
        if self.orders:
            return work + len(self.times) * self.orders.longest
        if self.unit_kinds:
            return max(work, self.unit_kinds.ample_time)
        return work + (
            margin_of(sum(variances)) if self.team else self.margin(range(len(self.times)))
        )

    @property
    def tolerance(self) -> int:
        """The ticks by which two equal loads may differ, if times were rounded."""
        return self.team.tolerance if self.team else 0

    @cached_property
    def has_windows(self) -> bool:
        """Whether any task is kept from some stations."""
        return min(self.last) < ANYWHERE

    @cached_property
    def has_constraints(self) -> bool:
        """Whether anything but time and precedence keeps a task from a station."""
        at_a_station = self.capacities or self.kind_limits or self.has_margins
        return bool(self.has_windows or self.bound_to or at_a_station)

    def allows(self, task: int, station: int) -> bool:
        """Say whether a task may have a station."""
        within = self.first[task] <= station <= self.last[task]
        return within and (task not in self.places or station in self.places[task])

    @cached_property
    def largest_size(self) -> int:
        """If any balance exists at a cycle time, one of this size does."""
        reach = max([*self.first, *map(max, self.places.values())]) - 1
        if self.limits_moves:
            reach = max(reach, *(home for homes in self.homes for home in homes), 0)
        most = reach + len(self.times) * self.max_operators
        return min(most, len(self.team)) if self.team else most

    @cached_property
    def clashes(self) -> list[int]:
        """For each task, the set of those that may not share its station."""
        clashes = [0] * len(self.times)
        for capacity in self.capacities:
            everyone = _set_of(capacity.weights) if capacity.is_pairwise else 0
            for task in capacity.weights:
                clashes[task] |= everyone & ~(1 << task)
        for kind_limit in self.kind_limits:
            labelled = _set_of(kind_limit.labels)
            for tasks in kind_limit.work_by_label if kind_limit.most == 1 else ():
                others = labelled & ~_set_of(tasks)
                for task in tasks:
                    clashes[task] |= others
        return clashes

    @cached_property
    def sums(self) -> list[SumLimit]:
        """The capacities that `clashes` do not stand for."""
        return [each for each in self.capacities if not each.is_pairwise]

    @cached_property
    def counts(self) -> list[KindLimit]:
        """The limits on kinds that `clashes` do not stand for, or not in full."""
        return [each for each in self.kind_limits if each.most > 1 or each.total is not None]

    @cached_property
    def contradictory(self) -> bool:
        """There is a task that no station may take, even alone."""
        return (
            any(first > last for first, last in zip(self.first, self.last, strict=True))
            or bool(self.timing and max(self.first) > self.timing.most_stations)
            or not all(self.bound_to.values())
            or bool(self.team and self.team.times.min(axis=0).max() == CANNOT)
            or any(len(labels) > v.most for v in self.kind_limits for labels in v.labels.values())
            or any(
                max(c.weights.values()) > c.most * (self.max_operators if c.per_operator else 1)
                for c in self.capacities
            )
        )

    @cached_property
    def stations_today(self) -> int:
        """The highest station that a task has today."""
        return max((home for homes in self.homes for home in homes), default=0)

    @cached_property
    def moves_differ(self) -> bool:
        """Whether some moves cost more than others."""
        return len({cost for costs in self.move_costs for cost in costs}) > 1

    @property
    def limits_moves(self) -> bool:
        """Whether the moves or their cost have a limit."""
        return self.max_moves is not None or self.max_move_cost is not None

    @property
    def needs_matching(self) -> bool:
        """Whether a solution is valid only if its stations can be matched well to today's."""
        is_bound = bool(self.bound_to) and not self.graph_keeps_bounds
        return self.renumbers and (self.limits_moves or is_bound)

    def origins(
        self, stations: Sequence[int], count: int = 0, seats: Sequence[tuple[int, int]] = ()
    ) -> Origins | None:
        """Return each station's number today, or None if the fixed stations allow no match."""
        count = max(count, *stations)
        if not self.renumbers:
            return tuple(range(1, count + 1))
        stays = [
            Stay(station, *home)
            for station, homes, costs in zip(stations, self.homes, self.move_costs, strict=True)
            for home in zip(homes, costs, strict=True)
        ]
        bound_to = [(stations[task], places) for task, places in self.bound_to.items()]
        return match(count, stays, bound_to, self.max_moves, seats)

    def costs_of_moves(self, stations: Sequence[int]) -> list[int] | None:
        """Return what each move of a solution costs, or None if its stations have no match."""
        if (origins := self.origins(stations)) is None:
            return None
        return [
            cost
            for station, homes, costs in zip(stations, self.homes, self.move_costs, strict=True)
            for home, cost in zip(homes, costs, strict=True)
            if home != origins[station - 1]
        ]

    def moves(self, stations: Sequence[int]) -> int:
        """Count the moves of a solution."""
        return len(self.costs_of_moves(stations) or ())

    @cached_property
    def has_totals(self) -> bool:
        """Whether something is limited over the whole line: moves, or the kinds at its stations."""
        return self.limits_moves or any(v.total is not None for v in self.kind_limits)

    def keeps_totals(self, stations: Sequence[int]) -> bool:
        """Say whether a solution keeps every limit over the whole line."""
        if self.limits_moves or self.needs_matching:
            costs = self.costs_of_moves(stations)
            if costs is None or _exceeds(len(costs), self.max_moves):
                return False
            if _exceeds(sum(costs), self.max_move_cost):
                return False
        counted = (each for each in self.kind_limits if each.total is not None)
        return not any(_exceeds(each.count_on(stations), each.total) for each in counted)


def _exceeds(value: int, limit: int | None) -> bool:
    return limit is not None and value > limit


def _set_of(tasks: Iterable[int]) -> int:
    return sum(1 << task for task in tasks)
