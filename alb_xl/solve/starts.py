"""The quick methods: first solutions for the engines to improve on, and the last touches."""

import math
from itertools import islice

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.bounds import least_size
from alb_xl.solve.engines.choose import Engines
from alb_xl.solve.engines.heuristics import priority_rules
from alb_xl.solve.engines.heuristics.exchanges import SUPPORTS, Exchanges
from alb_xl.solve.problem import Problem
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution, is_valid, staffed


class Starts:
    """The quick methods of a straight line."""

    def __init__(self, problem: Problem, engines: Engines) -> None:
        self.problem, self.engines, self.findings = problem, engines, engines.findings
        self.given: Solution | None = None  # the balance on the sheet, if it is valid
        self._tried: set[int] = set()

    def take(self, solution: Solution) -> None:
        """Start from a solution that the user has."""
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
        solution = staffed(instance, numbers, cycle)
        while size and instance.max_operators > 1 and solution.cycle > 1:
            faster = staffed(instance, numbers, solution.cycle - 1)
            if faster.size > size or max(faster.crews) > instance.max_operators:
                break
            solution = faster
        return solution if is_valid(instance, solution) else None

    def at_cycle(self, cycle: int, largest: int, clock: Clock) -> None:
        """Record a first bound for Type I, and a first solution from the priority rules."""
        instance, findings = self.problem.instance, self.findings
        findings.rule_out(least_size(instance, cycle) - 1, cycle)
        # The search's first dive beats any further rule, and takes less time.
        starts = islice(
            priority_rules.starts(instance, cycle), None if self.engines.wants_pulp else 2
        )
        for solution in starts if findings.open_sizes(cycle, largest) else ():
            findings.record(solution)
            if not (findings.open_sizes(cycle, largest) and clock.running()):
                return

    def at_size(self, size: int, longest: int, clock: Clock) -> None:
        """Record a first solution for Type II, once for each size."""
        if size not in self._tried:
            self._tried.add(size)
            self._first_at_size(size, longest, clock)

    def _first_at_size(self, size: int, longest: int, clock: Clock) -> None:
        problem, findings = self.problem, self.findings
        if least_size(problem.instance, longest) > size:
            findings.rule_out(size, longest)
            return
        if self.engines.searches and findings.solutions and longest < problem.longest:
            return
        for rule in islice(priority_rules.FIRST_TRIES, None if self.engines.wants_pulp else 1):
            cycles = findings.open_cycles(size, math.floor(problem.shortest), longest)
            for solution in priority_rules.shortest_cycle(problem.instance, size, cycles, rule):
                findings.record(solution)
                if not clock.running():
                    return

    def fill_and_level(
        self, instance: Instance, solution: Solution, size: int, cycle: int, clock: Clock
    ) -> Solution:
        """Return a solution of exactly this size, with work at each station and even loads."""
        if not instance.has_only(SUPPORTS):
            return solution.padded(size)
        exchanges = Exchanges(instance, solution, cycle)
        # Evening can free a crew to be split, and that can call for more evening.
        for _ in range(4 if instance.max_operators > 1 else 1):
            exchanges.fill(size)
            exchanges.even_out(clock)
        return exchanges.solution

    def sent_home(self, instance: Instance, solution: Solution, size: int, cycle: int) -> Solution:
        """Return a solution of exactly this size, with tasks put back on today's stations."""
        if not instance.has_only(SUPPORTS):
            return solution.padded(size)
        exchanges = Exchanges(instance, solution, cycle)
        exchanges.pad(size)
        exchanges.go_home()
        return exchanges.solution
