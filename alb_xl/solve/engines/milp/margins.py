"""The part of the model that keeps a confidence: a linear bound, and cuts as they are needed."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

import pulp

from alb_xl.solve.engines.milp.digits import Expression
from alb_xl.solve.engines.milp.staffing import Crews, People
from alb_xl.solve.engines.milp.variables import Variables
from alb_xl.solve.station.team import NOBODY

_ROUNDING_OF_A_NEED = 3  # in ticks: a root and its usable share are each rounded up


class Margins:
    """The margin of each station. With no confidence, this adds nothing."""

    def __init__(self, variables: Variables, staffing: Crews | People) -> None:
        self._variables, self._staffing, self._instance = variables, staffing, variables.instance
        self._cut: set[tuple[int, tuple[int, ...]]] = set()

    def keep_least_margins(self) -> Iterator[Expression]:
        """Leave room for the least that each task adds to a margin."""
        for times in self._instance.times_that_must_fit(self._variables.cycles[-1]):
            for station, room in self._staffing.rooms.items():
                yield self._variables.sum_at(station, times) <= room

    def cut_off_the_solution(self) -> bool:
        """Add a cut for each station whose margin the solver took too small, and say if any is."""
        instance, variables, cuts = self._instance, self._variables, len(self._cut)
        if not instance.has_margins:
            return False
        at, cycle = variables.chosen_stations(), variables.chosen_cycle()
        people = self._staffing.chosen_people() or [NOBODY] * len(variables.stations)
        staffed = zip(variables.stations, variables.chosen_crews(), people, strict=True)
        for station, crew, person in staffed:
            tasks = tuple(task for task, there in enumerate(at) if there == station)
            need = instance.load(tasks, person) + instance.margin(tasks, person)
            if need > crew * cycle and (person, tasks) not in self._cut:
                self._cut.add((person, tasks))
                if instance.unit_kinds:
                    self._cut_off_the_set(tasks, person, crew * cycle)
                else:
                    self._cut_off(tasks, person, need)
        return len(self._cut) > cuts

    def _cut_off_the_set(self, tasks: Sequence[int], person: int, had: int) -> None:
        """Find a few of these tasks that need more time than they `had`, and give it to them."""
        instance = self._instance

        def need(some: Sequence[int]) -> int:
            return instance.load(some, person) + instance.margin(some, person)

        for task in sorted(tasks, key=instance.times.__getitem__):
            if need(fewer := [each for each in tasks if each != task]) > had:
                tasks = fewer
        for station, room in self._staffing.rooms.items():
            here = self._staffing.tasks_of(person, station)
            if all(task in here for task in tasks):
                has_all = pulp.lpSum(here[task] for task in tasks) - (len(tasks) - 1)
                self._variables.digits.require(need(tasks) * has_all <= room)

    def _cut_off(self, tasks: Sequence[int], person: int, need: int) -> None:
        """Keep this person from these tasks at any station that has less room than they need.

        What rounding takes from their shares is asked of a station that holds all of them.
        """
        shares = self._shares(tasks, person)
        rest = need - sum(shares[task] for task in tasks)
        for station, room in self._staffing.rooms.items():
            here = self._staffing.tasks_of(person, station)
            has_all = pulp.lpSum(here.get(task, 0) for task in tasks) - (len(tasks) - 1)
            total = pulp.lpSum(shares[task] * is_there for task, is_there in here.items())
            self._variables.digits.require(total + rest * has_all <= room)

    def _shares(self, first: Sequence[int], person: int) -> list[int]:
        """Return each task's time with a share of the margin, which is exact for the `first` ones.

        The root is submodular. So in any order of the tasks, what each adds to the root of those
        before it is a share that never overstates a margin.
        """
        instance = self._instance
        variances = (
            instance.team.variances[person].tolist() if instance.team else instance.variances
        )
        order = sorted(range(len(variances)), key=lambda t: (t not in first, -variances[t]))
        roots = map(math.sqrt, accumulate((variances[task] for task in order), initial=0))
        shares = [0] * len(order)
        for task, (before, after) in zip(order, pairwise(roots), strict=True):
            share = instance.usable_share * (instance.load([task], person) + after - before)
            shares[task] = max(0, math.floor(share) - _ROUNDING_OF_A_NEED)
        return shares
