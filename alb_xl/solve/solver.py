"""One straight line under one set of rules: its findings, and the engines that fill it."""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Protocol

from alb_xl.balance import Balance
from alb_xl.layouts import BALANCES
from alb_xl.line import Line, time_of
from alb_xl.quantities import exact
from alb_xl.question import Question
from alb_xl.result import Result
from alb_xl.rules import constraints_of
from alb_xl.rules.constraints import Constraint
from alb_xl.solve.combined import CombinedEngine
from alb_xl.solve.compiled import Kernel, cores
from alb_xl.solve.core.bounds import least_size
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.findings import Findings
from alb_xl.solve.core.instance import ANYWHERE, Instance
from alb_xl.solve.core.probing import ProbingEngine
from alb_xl.solve.core.solution import Decision, Solution, is_valid, staffed
from alb_xl.solve.core.ticks import Scale
from alb_xl.solve.core.translation import translate
from alb_xl.solve.heuristics import priority_rules
from alb_xl.solve.heuristics.exchanges import Exchanges
from alb_xl.solve.search.engine import SearchEngine, can_express
from alb_xl.solve.search.matched import MatchedSearch

if TYPE_CHECKING:
    from alb_xl.solve.milp.engine import PulpEngine
    from alb_xl.solve.milp.model import Model

# For work that is shared out in rounds. No time limit lasts to the end of these.
EFFORTS = [2**doublings for doublings in range(32)]


class Engine(Protocol):
    def narrow_size(self, cycle: int, largest: int, clock: Clock) -> None: ...

    def narrow_cycle(
        self, size: int, shortest: int, longest: int, effort: float, clock: Clock
    ) -> None: ...


class Solver:
    """`shortest` and `longest` are the question's limits on the cycle, in ticks.

    The other layouts replace parts of this.
    """

    instance_kind = Instance
    search_kind = SearchEngine
    anneals = True

    def __init__(
        self,
        line: Line,
        question: Question,
        clock: Clock,
        constraints: list[Constraint] | None = None,
    ) -> None:
        self.line, self.question, self.clock = line, question, clock
        self.scale = Scale.of([time_of(line, task) for task in line.tasks], question.max_operators)
        low, high, share = question.cycle_range[0], question.longest_cycle, question.usable_share
        self.cycle_per_tick = self.scale.tick / share  # the cycle time that a tick of load needs
        limit = None if high is None else self.scale.capacity(exact(high) * share)
        self._constraints = constraints_of(line, question) if constraints is None else constraints
        self.instance = self._translate(limit)
        self.shortest = exact(low or 0) / self.cycle_per_tick
        ample = max(self.instance.work, math.ceil(self.shortest), 1)
        self.longest = ample if limit is None else max(1, min(limit, ample))
        self.findings = Findings(self.instance)
        self._tried: set[int] = set()
        self.start: Solution | None = None  # the balance on the sheet, if it is valid
        self.threads = question.threads or cores()
        # Naming a solver is a wish to see it used.
        named = question.solver.lower() != "highs" and question.engine == "auto"
        self.wants_pulp = question.engine == "pulp" or named or bool(Kernel.failure)

    @property
    def searches(self) -> bool:
        return can_express(self.instance) and not self.wants_pulp

    def _translate(self, limit: int | None) -> Instance:
        line, crew = self.line, self.question.max_operators
        kind, renumbers = self.instance_kind, self.question.renumbers(line)
        return translate(line, self._constraints, self.scale, crew, limit, kind, renumbers)

    def for_a_frontier(self) -> "Solver":
        """One whose sizes are those that Type II is given."""
        return self

    @property
    def size_range(self) -> tuple[int, int]:
        """The question's limits on the size."""
        fewest, most = self.question.station_range
        return fewest or 1, most or self.question.most_stations or ANYWHERE

    @property
    def largest(self) -> int:
        """The largest size that is allowed, and could be of any use."""
        return min(self.size_range[1], self.instance.largest_size)

    @property
    def model(self) -> type["Model"]:
        from alb_xl.solve.milp.model import Model

        return Model

    @cached_property
    def pulp(self) -> "PulpEngine":
        return self.pulp_for(self.instance)

    def pulp_for(self, instance: Instance) -> "PulpEngine":
        from alb_xl.solve.milp.engine import PulpEngine

        return PulpEngine(instance, self.findings, self.question.solver, self.model)

    @cached_property
    def search(self) -> SearchEngine:
        return self.search_kind(self.instance, self.findings, self.clock, self.threads)

    @cached_property
    def engine(self) -> Engine:
        if self.wants_pulp:
            return self.pulp
        if self.searches and (
            self.question.engine == "search" or not self.instance.has_constraints
        ):
            return self.search
        search: ProbingEngine | None = self.search if self.searches else None
        if self.instance.needs_matching and not self.instance.limits_moves:
            search_for = partial(self.search_kind, clock=self.clock, threads=self.threads)
            search = MatchedSearch(self.instance, self.findings, search_for)
        return CombinedEngine(self.instance, self.findings, search, lambda: self.pulp, self.threads)

    def todays_solution(self, size: int | None, cycle: int) -> Solution | None:
        """The balance in the tasks' own stations, if it is whole and keeps the rules.

        With several operators per station, it gets the shortest cycle that `size` can staff.
        """
        instance = self.instance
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

    def start_at(self, cycle: int, largest: int, clock: Clock) -> None:
        """A first bound, and a first Type I solution from the priority rules."""
        findings = self.findings
        findings.rule_out(least_size(self.instance, cycle) - 1, cycle)
        # The search's first dive beats any further rule, and takes less time.
        starts = islice(priority_rules.starts(self.instance, cycle), None if self.wants_pulp else 2)
        for solution in starts if findings.open_sizes(cycle, largest) else ():
            findings.record(solution)
            if not (findings.open_sizes(cycle, largest) and clock.running()):
                return

    def find_any(self, cycle: int, largest: int, clock: Clock) -> None:
        """Get a first solution within these limits, or a proof that there is none."""

        def unsettled() -> bool:
            sizes = self.findings.open_sizes(cycle, largest)
            return bool(sizes) and sizes[-1] == largest and clock.running()

        self.start_at(cycle, largest, clock)
        if self.searches and unsettled():
            # Rules may conflict in a way that the search cannot see and an integer model can.
            shared = self.question.engine == "auto" and self.instance.has_constraints
            self.search.decide(largest, cycle, clock.share(1 / 2 if shared else 1))
        if (self.question.engine != "search" or self.instance.needs_matching) and unsettled():
            self.pulp.narrow_size(cycle, largest, clock)

    def minimize_size(self, cycle: int, largest: int, clock: Clock) -> None:
        """Type I, on at most `largest` operators."""
        self.start_at(cycle, largest, clock)
        if self.findings.open_sizes(cycle, largest) and clock.running():
            self.engine.narrow_size(cycle, largest, clock)

    def minimize_cycle(
        self, size: int, longest: int, clock: Clock, effort: float = math.inf
    ) -> None:
        """Type II, among cycles up to `longest`. A limited effort can be resumed with a larger."""
        findings, shortest = self.findings, max(1, math.floor(self.shortest))
        if not findings.open_cycles(size, shortest, longest):
            return
        self.start_from_rules(size, longest, clock)
        if effort == math.inf and not findings.fastest(size) and self.instance.max_moves is None:
            # Settle whether the rules allow this size at all, before any cycle is refined.
            self.find_any(longest, size, clock.share(1 / 4))
        if findings.open_cycles(size, shortest, longest):
            self.engine.narrow_cycle(size, shortest, longest, effort, clock)

    def start_from_rules(self, size: int, longest: int, clock: Clock) -> None:
        """A first Type II solution from the priority rules, once for each size."""
        instance, findings = self.instance, self.findings
        if size in self._tried:
            return
        self._tried.add(size)
        if least_size(instance, longest) > size:
            findings.rule_out(size, longest)
            return
        if self.searches and findings.solutions and longest < self.longest:
            return
        rules = priority_rules.FIRST_TRIES
        for rule in islice(rules, None if self.wants_pulp else 1):
            cycles = findings.open_cycles(size, math.floor(self.shortest), longest)
            for solution in priority_rules.shortest_cycle(instance, size, cycles, rule):
                findings.record(solution)
                if not clock.running():
                    return

    def settled(
        self, instance: Instance, solution: Solution, size: int, cycle: int, clock: Clock
    ) -> Solution:
        """Of exactly this size, with work at each station and fairly even loads."""
        exchanges = Exchanges(instance, solution, cycle)
        # Evening can free a crew to be split, and that can call for more evening.
        for _ in range(4 if instance.max_operators > 1 else 1):
            exchanges.fill(size)
            exchanges.even_out(clock)
        return exchanges.solution

    def decide(self, instance: Instance, size: int, cycle: int, clock: Clock) -> Decision:
        """Whether the search finds a solution under further limits."""
        findings = Findings(instance)
        self.search_kind(instance, findings, self.clock, self.threads).decide(size, cycle, clock)
        return Decision(findings.smallest(cycle), findings.least_size(cycle) > size)

    def assignment_of(self, solution: Solution) -> dict[str, int]:
        members = zip(self.instance.members, solution.stations, strict=True)
        placed = {task.id: station for tasks, station in members for task in tasks}
        return {task.id: placed[task.id] for task in self.line.tasks}

    def balance_of(self, solution: Solution) -> Balance:
        """In the user's own tasks and times. Its cycle time is still to be set."""
        kind, share = BALANCES[self.question.layout], self.question.usable_share
        assignment = self.assignment_of(solution)
        return kind(self.line, Fraction(1), assignment, solution.crews, share).completed(None)

    def start_from(self, balance: Balance) -> None:
        self.start = self.solution_of(balance)
        self.findings.record(self.start)

    def solution_of(self, balance: Balance) -> Solution:
        stations = [balance.assignment[tasks[0].id] for tasks in self.instance.members]
        solution = staffed(self.instance, stations, self.longest)
        return replace(solution, crews=balance.crews[: len(solution.crews)])

    def rule_out_beyond(self, known: Result) -> None:
        """Take over the proof of a result for this line under the same constraints, or fewer."""
        if known.status != "optimal":
            return
        solution = self.solution_of(known.balance)
        size = solution.size + len(known.balance.crews) - len(solution.crews)
        if known.type == 1:
            self.findings.rule_out(size - 1, self.longest, known.proof.by)
        elif solution.cycle > self.shortest:
            self.findings.rule_out(size, solution.cycle - 1, known.proof.by)

    def counted_cycle(self, cycle: int) -> Fraction:
        """A cycle in ticks as the question counts it: never below its lower limit."""
        return max(self.shortest, Fraction(cycle))
