"""Model P-0 of Shin and Lee, with one method per constraint, and parts for what varies.

A range of one cycle makes it the Type I model, and a range of one size the Type II model.
Variables are named by number alone, so no text of the user's reaches a solver.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

import pulp

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.bounds import station_windows
from alb_xl.solve.engines.milp import route
from alb_xl.solve.engines.milp.digits import LARGEST, Digits, Expression, Number
from alb_xl.solve.engines.milp.margins import Margins
from alb_xl.solve.engines.milp.moves import Moves
from alb_xl.solve.engines.milp.orders import TurnsAndSetups
from alb_xl.solve.engines.milp.staffing import Crews, People
from alb_xl.solve.engines.milp.timing import SidesAndStarts
from alb_xl.solve.engines.milp.variables import (
    MOST_VARIABLES,
    NotBuiltError,
    Variables,
    WorkplaceVariables,
)
from alb_xl.solve.engines.move_bounds import PLACES_SUPPORT, moves_for_places
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.limits import KindLimit
from alb_xl.solve.station.solution import Solution, ceil_div, is_valid, staffed
from alb_xl.solve.station.team import NOBODY

_MOST_TASKS_TO_SIFT = 2000
_TOLERANCE = 0.01  # a solver's bound may pass a whole number by this much, and still mean it


class Model:
    """`largest` is the most that a number may be before it is written in digits."""

    def __init__(
        self,
        instance: Instance,
        sizes: range,
        cycles: range,
        clock: Clock,
        largest: float = LARGEST,
    ) -> None:
        self.instance, self.sizes, self.cycles = instance, sizes, cycles
        self.problem = pulp.LpProblem("line_balancing")
        self.digits = Digits(self.problem, largest)
        windows = list(zip(*station_windows(instance, sizes[-1], cycles[-1]), strict=True))
        self.impossible = instance.contradictory or any(first > last for first, last in windows)
        if self.impossible:
            return
        matches = 3 * instance.stations_today * sizes[-1] * instance.needs_matching
        if matches + sum(last - first + 1 for first, last in windows) > MOST_VARIABLES:
            raise NotBuiltError
        options = self._options(windows)
        self.impossible = not all(options)
        if self.impossible:
            return
        self._crews_matter = self._minimizes_logarithm = False
        self._objective: Number | None = None
        self.kinds: list[Expression] = []  # for each limit on kinds, summed over the stations
        self._choose_parts(Variables(self.problem, self.digits, instance, sizes, cycles, options))
        for constraint in self._constraints():
            if not clock.running():
                raise NotBuiltError
            self.digits.require(constraint)

    def _choose_parts(self, variables: Variables) -> None:
        """Route, staffing and timing are independent, and each follows from the instance."""
        instance, self._variables = self.instance, variables
        self.size = self.staffed = pulp.lpSum(variables.y.values())
        self._timing = None
        if instance.timing:
            self._timing = SidesAndStarts(variables, instance.timing)
            self.staffed = self._timing.staffed
            if not instance.timing.station_range:
                self.size = self._timing.stations
        self._orders = TurnsAndSetups(variables, instance.orders) if instance.orders else None
        self.staffing: Crews | People = Crews(variables)
        if instance.team:
            self.staffing = People(variables, instance.team, self._workplaces)
        self.margins = Margins(variables, self.staffing)

    @property
    def _workplaces(self) -> list[WorkplaceVariables]:
        return (self._timing or self._variables).workplaces

    def _constraints(self) -> Iterator[Expression]:
        yield from self._assign_each_task_once()
        yield from self._use_stations_in_order()
        yield from self.staffing.keep_within_cycle()
        yield from self.margins.keep_least_margins()
        yield from route.keep_precedence(self._variables)
        yield from self._keep_capacities()
        yield from self._keep_kind_limits()
        if self.instance.limits_moves or self.instance.needs_matching:
            self.moves = Moves(
                self.problem,
                self.digits,
                self.instance,
                self._variables.x,
                self.sizes[-1],
                self.cycles[-1],
            )
            yield from self.moves.constraints()
        if self.instance.most_spread is not None:
            yield self.spread <= self.instance.most_spread + self.instance.tolerance
        if self._timing:
            yield from self._timing.constraints(self.staffing)
        if self._orders:
            yield from self._orders.constraints(self.staffing)

    def _options(self, windows: list[tuple[int, int]]) -> list[list[int]]:
        """Return the stations in each task's window that its places and the moves allow."""
        instance = self.instance
        options = [
            [j for j in range(a, b + 1) if instance.allows(i, j)]
            for i, (a, b) in enumerate(windows)
        ]
        has_fixed_order = instance.has_only(PLACES_SUPPORT) and not instance.renumbers
        if instance.max_moves is None or not has_fixed_order or len(options) > _MOST_TASKS_TO_SIFT:
            return options
        within = moves_for_places(instance, self.sizes[-1], self.cycles[-1]) <= instance.max_moves
        return [[j for j in stations if within[i, j]] for i, stations in enumerate(options)]

    def _assign_each_task_once(self) -> Iterator[Expression]:
        for stations in self._variables.x:
            yield pulp.lpSum(stations.values()) == 1

    def _use_stations_in_order(self) -> Iterator[Expression]:
        """Take stations, and the operators at one, from the front. Tasks need an operator."""
        yield self.size >= self.sizes[0]
        yield self.size <= self.sizes[-1]
        for one, following in pairwise(self._variables.y.values()):
            yield following[0] <= one[0]
        for station, crew in self._variables.y.items():
            tasks = self._variables.on[station]
            yield pulp.lpSum(tasks.values()) <= len(tasks) * crew[0]
            if station * len(crew) <= self.sizes[0] or station <= self.instance.fewest_stations:
                yield crew[0] == 1
            for one, following in pairwise(crew):
                yield following <= one

    def _keep_capacities(self) -> Iterator[Expression]:
        for weights, most, per_operator in self.instance.capacities:
            for station, on_station in self._variables.on.items():
                present = [task for task in weights if task in on_station]
                if sum(weights[task] for task in present) > most:
                    total = pulp.lpSum(weights[task] * on_station[task] for task in present)
                    operators = pulp.lpSum(self._variables.y[station]) if per_operator else 1
                    yield total <= most * operators

    def _keep_kind_limits(self) -> Iterator[Expression]:
        room = self.cycles[-1] * self.instance.max_operators
        for number, kind_limit in enumerate(self.instance.kind_limits):
            counts: list[list[Expression]] = [[] for _ in kind_limit.work_by_label]
            for station in self._variables.on:
                yield from self._hold_labels(f"{number}_{station}", kind_limit, station, counts)
            self.kinds.append(pulp.lpSum(count for label in counts for count in label))
            if kind_limit.total is not None:
                yield self.kinds[-1] <= kind_limit.total
                for label, least in zip(counts, kind_limit.least_counts(room), strict=True):
                    yield pulp.lpSum(label) >= least

    def _hold_labels(
        self, name: str, kind_limit: KindLimit, station: int, counts: list[list[Expression]]
    ) -> Iterator[Expression]:
        """Limit the labels at one station, and add the count of each to `counts`.

        z: the station holds the label, and only then any of its work. n: it counts that often more.
        """
        x, crew = self._variables.on[station], self.instance.max_operators
        unit = min(kind_limit.unit, self.cycles[-1] * crew)
        held = [self._variables.binary(f"z_{name}_{label}") for label in range(len(counts))]
        yield pulp.lpSum(held) <= kind_limit.most
        for label, (work, count) in enumerate(zip(kind_limit.work_by_label, held, strict=True)):
            here = [task for task in work if task in x]
            yield from (x[task] <= count for task in here)
            if sum(work[task] for task in here) > unit:
                if unit == kind_limit.unit:
                    count = count + self.problem.add_variable(
                        f"n_{name}_{label}", 0, crew - 1, "Integer"
                    )
                yield pulp.lpSum(work[task] * x[task] for task in here) <= unit * count
            counts[label].append(count)

    def minimize_size(self) -> None:
        """Make this the Type I model."""
        self.problem.setObjective(self.size)

    def minimize_cycle(self) -> None:
        """Make this the Type II model."""
        if self._variables.cycle_digits:
            self._minimize_number(self._variables.cycle_digits)
        else:
            self.minimize(self._variables.cycle, self.cycles)

    @cached_property
    def spread(self) -> Expression:
        """At one cycle: the most idle time at a station, less the least."""
        self._crews_matter = not self._timing
        room = self._variables.cycle * self.instance.max_operators
        least, most = (
            self.digits.number(f"{end}_idle", 0, room).value for end in ("least", "most")
        )
        for place in self._workplaces:
            idle = self._variables.cycle * pulp.lpSum(place.crew) - self.staffing.load(place)
            self.digits.require(idle <= most)
            self.digits.require(idle + room * (1 - place.crew[0]) >= least)
        return most - least

    def minimize(self, value: Expression, values: range) -> None:
        """Minimise a value that is known to lie in a range.

        It gets a variable of its own, so that no solver has a constant in its objective.
        """
        objective = self.digits.number("objective", values[0], values[-1])
        self.digits.require(objective.value >= value)
        self._minimize_number(objective)

    def _minimize_number(self, number: Number) -> None:
        """Minimise the leading digit. A model with a narrower range then settles the others."""
        self._objective = number
        self.problem.setObjective(1 * number.leading)

    def minimize_product(self, shortest: Fraction) -> None:
        """Minimise log c + log m, each as a sum of 0-1 steps that are taken in order."""
        self._minimizes_logarithm = True
        cycles = [max(shortest, Fraction(cycle)) for cycle in self.cycles]
        longer = self._steps("u", self._variables.cycle, self.cycles)
        larger = self._steps("v", self.size, self.sizes)
        # The work must fit: unless the size grows past m, the cycle grows to the work over m.
        for size, grows in zip(self.sizes, [*larger, 0], strict=True):
            rise = ceil_div(self.instance.work, size) - self.cycles[0]
            if 0 < rise <= len(longer):
                self.problem += longer[rise - 1] + grows >= 1
        cost = _logarithm(cycles, longer) + _logarithm(self.sizes, larger)
        # Products one apart must differ by far more than any solver's tolerance.
        self.problem.setObjective(cost * float(self.sizes[-1] * cycles[-1]))

    def _steps(self, name: str, value: Expression, levels: range) -> list[Expression]:
        steps = [self._variables.binary(f"{name}_{k}") for k in range(1, len(levels))]
        if steps:
            self.problem += value == levels[0] + pulp.lpSum(steps)
        for one, following in pairwise(steps):
            self.problem += following <= one
        return steps

    def proven_by(self, bound: float) -> float:
        """Return the least value of what is minimised, from the solver's bound on its objective."""
        if not math.isfinite(bound):
            return bound
        if self._minimizes_logarithm:
            return bound - _TOLERANCE
        whole = math.ceil(bound - _TOLERANCE)
        if number := self._objective:
            return number.least + number.weight * whole
        return whole

    def solution(self) -> Solution | None:
        """Return the solver's answer in whole numbers, or None if it leant on a tolerance."""
        variables, people = self._variables, self.staffing.chosen_people()
        solution: Solution
        if self._orders:
            self._orders.offer_the_orders()
        if self._timing:
            solution = self._timing.schedule(people)
        else:
            seated = [person for person in people if person != NOBODY]
            cycle = self.cycles[-1] if people else variables.chosen_cycle()
            solution = staffed(self.instance, variables.chosen_stations(), cycle, seated)
        if solution.size > self.sizes[-1] or not is_valid(self.instance, solution):
            return None
        return self._with_own_crews(solution) if self._crews_matter else solution

    def _with_own_crews(self, solution: Solution) -> Solution:
        crews = tuple(filter(None, self._variables.chosen_crews()))
        loads = solution.loads + (0,) * (len(crews) - len(solution.loads))
        return replace(solution, loads=loads, crews=crews)


def _logarithm(levels: Sequence[Fraction | int], steps: list[Expression]) -> Expression:
    rises = (math.log(high / low) for low, high in pairwise(levels))
    return pulp.lpSum(rise * step for rise, step in zip(rises, steps, strict=True))
