"""What a two-sided line supplies to the solver."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import cast

from alb_xl.balance.balance import Balance
from alb_xl.balance.layouts.timing import Timing, in_sequence
from alb_xl.balance.layouts.two_sided import TwoSidedBalance
from alb_xl.base.clock import Clock
from alb_xl.model.line import SIDES
from alb_xl.solve.engines.beam.two_sided.engine import Probe, TwoSidedSearch
from alb_xl.solve.engines.bounds import CycleBounds, least_size
from alb_xl.solve.engines.choose import Engine, Engines
from alb_xl.solve.engines.heuristics.two_sided_first_fit import first_fit
from alb_xl.solve.problem import Problem
from alb_xl.solve.solver import Parts
from alb_xl.solve.starts import Starts
from alb_xl.solve.station.instance import ANYWHERE, Instance
from alb_xl.solve.station.solution import Decision, Solution, ceil_div, is_valid
from alb_xl.solve.station.two_sided import Schedule, TwoSidedInstance

_BRIEF_EFFORT = 2
_EVENING_PROBES = 5
_SHARE_FOR_TODAY = 0.3


class TwoSidedProblem(Problem):
    instance: TwoSidedInstance

    def _translate(self, limit: int | None) -> Instance:
        instance = cast(TwoSidedInstance, super()._translate(limit))
        stations = super().size_range if self.question.type == 3 else None
        return replace(instance, max_operators=2, station_range=stations)

    def count_stations(self) -> None:
        self.instance = replace(self.instance, station_range=None)

    @property
    def size_range(self) -> tuple[int, int]:
        fewest, most = super().size_range
        return fewest, 2 * most if self.instance.station_range else most

    def balance_of(self, solution: Solution) -> Balance:
        """Return the balance, with its starts worked out again from the user's exact times."""
        schedule, tasks = cast(Schedule, solution), [task for (task,) in self.instance.members]
        sides = {task.id: SIDES[side] for task, side in zip(tasks, schedule.sides, strict=True)}
        timing: Timing = {}
        for numbers in schedule.tasks_by_station():
            numbers.sort(key=lambda task: (schedule.starts[task], self.instance.times[task]))
            timing |= in_sequence(self.line, [tasks[number] for number in numbers], sides)
        assignment = self.assignment_of(schedule)
        return TwoSidedBalance(
            self.line,
            Fraction(1),
            assignment,
            schedule.crews,
            self.question.usable_share,
            {name: sides[name] for name in assignment},
            {name: timing[name][1] for name in assignment},
        )

    def solution_of(self, balance: Balance) -> Schedule:
        instance, number = self.instance, {t.id: n for n, (t,) in enumerate(self.instance.members)}
        steps = [
            (number[task.id], station, SIDES.index(balance.sides[task.id]))
            for station, tasks in enumerate(balance.stations, 1)
            for task in tasks
        ]
        return instance.in_sequence(steps)


class TwoSidedEngines(Engines):
    instance: TwoSidedInstance
    anneals = searches = False

    @cached_property
    def beams(self) -> TwoSidedSearch:
        return TwoSidedSearch(self.instance, self.findings, self.clock, self.threads)

    @cached_property
    def chosen(self) -> Engine:
        return self.beams if self._beams_take(self.instance) else self.pulp

    def _beams_take(self, instance: Instance) -> bool:
        return not self.wants_pulp and instance.has_only(TwoSidedSearch.supports)

    def decide(self, instance: Instance, size: int, cycle: int, clock: Clock) -> Decision:
        if self._beams_take(instance):
            return self.run_beams(instance, size, cycle, math.inf, clock)
        solution, bound = self.pulp_for(instance).minimize(
            lambda model: model.size, size, cycle, range(size, size + 1), clock
        )
        return Decision(solution, bound == math.inf)

    def run_beams(
        self, instance: Instance, size: int, cycle: int, effort: float, clock: Clock
    ) -> Decision:
        if not clock.running() or not instance.has_only(TwoSidedSearch.supports):
            return Decision()
        probe = Probe(self.beams.run, cast(TwoSidedInstance, instance), size, cycle)
        return probe.work(effort, self.threads, clock)

    def find_any(self, cycle: int, largest: int, clock: Clock) -> None:
        solution, is_impossible = self.decide(self.instance, largest, cycle, clock)
        self.findings.record(solution)
        if is_impossible:
            self.findings.rule_out(largest, cycle, "search")


class TwoSidedStarts(Starts):
    problem: TwoSidedProblem
    engines: TwoSidedEngines

    def at_cycle(self, cycle: int, largest: int, clock: Clock) -> None:
        self.findings.rule_out(least_size(self.problem.instance, cycle) - 1, cycle)
        if sizes := self.findings.open_sizes(cycle, largest):
            self._record(first_fit(self.problem.instance, cycle))
        if sizes := self.findings.open_sizes(cycle, largest):
            self.engines.beams.try_briefly(sizes[-1], cycle, clock)

    def _record(self, schedule: Schedule | None) -> None:
        if (
            schedule
            and len(schedule.crews) <= (self.problem.instance.station_range or (1, ANYWHERE))[1]
        ):
            self.findings.record(schedule)

    def take(self, solution: Solution) -> None:
        self._record(cast(Schedule, solution))
        self.given = solution if solution in self.findings.solutions else None

    def _first_at_size(self, size: int, longest: int, clock: Clock) -> None:
        """Try briefly at ever longer cycles, until one has room."""
        cycles = self.findings.open_cycles(size, max(1, math.floor(self.problem.shortest)), longest)
        for doublings in range(64 if cycles else 0):
            cycle = min(cycles[0] + (ceil_div(cycles[0], 16) << doublings), cycles[-1])
            self._record(first_fit(self.problem.instance, cycle))
            if cycle in self.findings.open_cycles(size, 1, longest):
                self.engines.beams.try_briefly(size, cycle, clock)
            if cycle == cycles[-1] or cycle >= self.findings.open_cycles(size, 1, longest).stop:
                break

    def todays_solution(self, size: int | None, cycle: int) -> Solution | None:
        """Return today's stations, with the sheet's timing or one that brief beams find."""
        instance, clock = self.problem.instance, self.engines.clock.share(_SHARE_FOR_TODAY)
        homes = [home for homes in instance.homes for home in homes]
        if (
            len(homes) < len(instance.times)
            or max(homes) > (instance.station_range or (1, ANYWHERE))[1]
        ):
            return None
        if (given := self.given) and given.cycle <= cycle and list(given.stations) == homes:
            return given
        stations = max(homes)
        pinned = replace(instance, first=homes, last=homes, station_range=None)
        if not (
            all(map(instance.allows, range(len(homes)), homes))
            and (
                found := self.engines.run_beams(
                    pinned, stations, cycle, _BRIEF_EFFORT, clock
                ).solution
            )
        ):
            return None
        if self.problem.question.type != 1:
            found = self._shorten_cycle(pinned, found.padded(stations), 2 * _EVENING_PROBES, clock)
            cycle = found.cycle
        best = cast(Schedule, self._save_operators(pinned, found.padded(stations), cycle, clock))
        return instance.schedule(best.stations, best.sides, best.starts)

    def fill_and_level(
        self, instance: Instance, solution: Solution, size: int, cycle: int, clock: Clock
    ) -> Solution:
        """Give each station work.

        Type I also gets an earlier end, and a row of a frontier fewer operators.
        """
        instance, solution = cast(TwoSidedInstance, instance), solution.padded(size)
        if self.problem.question.type == 1:
            solution = self._shorten_cycle(instance, solution, _EVENING_PROBES, clock, cycle)
        elif self.problem.question.type == 3 and not instance.station_range:
            solution = self._save_operators(instance, solution, cycle, clock)
        return _with_work_everywhere(instance, cast(Schedule, solution))

    def _shorten_cycle(
        self, instance: Instance, best: Solution, probes: int, clock: Clock, high: int = 0
    ) -> Solution:
        """Halve the cycles below `high`. Given that, the probes owe nothing to the solution."""
        size, high = best.size, high or best.cycle
        low = min(CycleBounds(instance).least_cycle(size), high)
        for _ in range(probes):
            middle = (low + high) // 2
            if found := self.engines.run_beams(
                instance, size, middle, _BRIEF_EFFORT, clock
            ).solution:
                best, high = min(best, found.padded(size), key=lambda each: each.cycle), middle
            else:
                low = middle + 1
            if low >= high:
                break
        return best

    def _save_operators(
        self, instance: TwoSidedInstance, best: Solution, cycle: int, clock: Clock
    ) -> Solution:
        while True:
            fewer = replace(instance, most_operators=best.operators - 1)
            if not (
                found := self.engines.run_beams(
                    fewer, best.size, cycle, _BRIEF_EFFORT, clock
                ).solution
            ):
                return best
            best = found.padded(best.size)


def _with_work_everywhere(instance: TwoSidedInstance, schedule: Schedule) -> Solution:
    """Give work to each empty station at the end, from the last task of the busiest one.

    That stops where it would take another operator.
    """
    count = len(schedule.crews)
    for _ in range(count - max(schedule.stations)):
        stations = [tasks for tasks in schedule.tasks_by_station() if len(tasks) > 1]
        if not stations:
            break
        tasks = max(stations, key=lambda tasks: sum(instance.times[task] for task in tasks))
        tasks.sort(key=lambda task: (schedule.starts[task], instance.times[task]))
        here, last = schedule.stations[tasks[0]], tasks[-1]
        at = [s + (s > here or task == last) for task, s in enumerate(schedule.stations)]
        starts = [0 if task == last else start for task, start in enumerate(schedule.starts)]
        split = instance.schedule(at, schedule.sides, starts)
        if not is_valid(instance, split) or split.operators > schedule.operators:
            break
        schedule = split
    return schedule.padded(count)


PARTS = Parts(TwoSidedProblem, TwoSidedEngines, TwoSidedStarts)
