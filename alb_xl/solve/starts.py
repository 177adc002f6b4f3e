"""The first solutions, for the engines to improve on: the user's, today's, and quick ones."""

import math
from collections.abc import Callable
from functools import partial
from itertools import islice

from alb_xl.base.clock import Clock
from alb_xl.solve import retiming
from alb_xl.solve.engines.bounds import least_size
from alb_xl.solve.engines.choose import Engines
from alb_xl.solve.engines.heuristics import priority_rules, setups_first_fit, team_first_fit
from alb_xl.solve.engines.heuristics.two_sided_first_fit import first_fit
from alb_xl.solve.problem import Problem
from alb_xl.solve.station.solution import Solution, is_valid, staffed

_SHARE_FOR_TODAYS_TIMING = 0.3


class Starts:
    """Records first solutions. Each quick method takes only the instances that it supports."""

    def __init__(self, problem: Problem, engines: Engines) -> None:
        self.problem, self.engines, self.findings = problem, engines, engines.findings
        self.given: Solution | None = None  # the balance on the sheet, if it is valid
        self._tried: set[int] = set()

    def take(self, solution: Solution) -> None:
        """Start from a solution that the user has."""
        timing = self.problem.instance.timing
        if not timing or len(solution.crews) <= timing.most_stations:
            self.given = solution
            self.findings.record(solution)

    def todays_solution(self, size: int | None, cycle: int) -> Solution | None:
        """Return today's balance, if it is whole and keeps the rules.

        With several operators per station, it gets the shortest cycle that `size` can staff.
        """
        instance = self.problem.instance
        stations = [{task.station for task in tasks} for tasks in instance.members]
        if instance.contradictory or any(len(each) > 1 or None in each for each in stations):
            return None
        numbers = [homes[0] for homes in instance.homes]
        if instance.renumbers:  # an empty station closes
            rank = {home: number for number, home in enumerate(sorted(set(numbers)), 1)}
            numbers = [rank[home] for home in numbers]
        if instance.timing:
            solution = self._with_a_timing(numbers, cycle)
        else:
            solution = self._with_crews(numbers, size, cycle)
        return solution if solution and is_valid(instance, solution) else None

    def _with_crews(self, stations: list[int], size: int | None, cycle: int) -> Solution:
        instance = self.problem.instance
        solution = staffed(instance, stations, cycle)
        while size and instance.max_operators > 1 and solution.cycle > 1:
            faster = staffed(instance, stations, solution.cycle - 1)
            if faster.size > size or max(faster.crews) > instance.max_operators:
                break
            solution = faster
        return solution

    def _with_a_timing(self, stations: list[int], cycle: int) -> Solution | None:
        if self.given and self.given.cycle <= cycle and list(self.given.stations) == stations:
            return self.given
        clock = self.engines.clock.share(_SHARE_FOR_TODAYS_TIMING)
        return retiming.timed(self.engines, stations, cycle, self.problem.question.type != 1, clock)

    def at_cycle(self, cycle: int, largest: int, clock: Clock) -> None:
        """Record a first bound for Type I, and a first solution."""
        instance, findings = self.problem.instance, self.findings
        findings.rule_out(least_size(instance, cycle) - 1, cycle)
        if not findings.open_sizes(cycle, largest):
            return
        findings.record(first_fit(instance, cycle))
        findings.record(setups_first_fit.first_fit(instance, cycle))
        if team_first_fit.suits(instance):
            findings.record(team_first_fit.first_fit(instance, cycle, largest))
        # The search's first dive beats any further rule, and takes less time.
        tries = None if self.engines.wants_pulp else 2
        for solution in islice(priority_rules.starts(instance, cycle), tries):
            findings.record(solution)
            if not (findings.open_sizes(cycle, largest) and clock.running()):
                return
        if (beam := self.engines.beam) and (sizes := findings.open_sizes(cycle, largest)):
            beam.probe(sizes[-1], cycle, 1, clock)

    def at_size(self, size: int, longest: int, clock: Clock) -> None:
        """Record a first solution for Type II, once for each size."""
        if size in self._tried:
            return
        self._tried.add(size)
        problem, findings, beam = self.problem, self.findings, self.engines.beam
        if least_size(problem.instance, longest) > size:
            findings.rule_out(size, longest)
            return
        has_start = self.engines.searches and findings.solutions and longest < problem.longest
        shortest = max(1, math.floor(problem.shortest))
        for fill in () if has_start else self._ways_to_fill():
            cycles = findings.open_cycles(size, shortest, longest)
            for solution in priority_rules.shortest_cycle(fill, size, cycles):
                findings.record(solution)
                if not clock.running():
                    return
        if team_first_fit.suits(problem.instance):
            cycles = findings.open_cycles(size, shortest, longest)
            for attempt in team_first_fit.shorter_cycles(problem.instance, size, cycles):
                findings.record(attempt)
                if not clock.running():
                    return
        if beam:
            beam.narrow_cycle(size, shortest, longest, 1, clock)

    def _ways_to_fill(self) -> list[Callable[[int], Solution | None]]:
        instance = self.problem.instance
        if instance.timing:
            return [partial(first_fit, instance)]
        if instance.orders:
            return [partial(setups_first_fit.first_fit, instance)]
        rules = priority_rules.FIRST_TRIES[: None if self.engines.wants_pulp else 1]
        return [partial(priority_rules.fill_stations, instance, rule=rule) for rule in rules]
