"""Model P-0 of Shin and Lee, with one method per constraint.

A range of one cycle makes it the Type I model, and a range of one size the Type II model.
Variables are named by number alone, so no text of the user's reaches a solver.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise

import pulp

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.bounds import station_windows
from alb_xl.solve.engines.milp.digits import LARGEST, Digits, Expression, Number, whole_value
from alb_xl.solve.engines.milp.moves import Moves
from alb_xl.solve.engines.move_bounds import moves_for_places
from alb_xl.solve.station.instance import Instance, Variety
from alb_xl.solve.station.solution import Solution, ceil_div, is_valid, staffed

MOST_VARIABLES = 60_000
# Up to this many terms per pair, precedence is stated station by station, which is tighter.
_NARROW_OVERLAP = 6
_MOST_TASKS_TO_SIFT = 2000
_TOLERANCE = 0.01  # a solver's bound may pass a whole number by this much, and still mean it
_ROUNDING_OF_A_NEED = 3  # in ticks: a root and its usable share are each rounded up


class NotBuiltError(Exception):
    """The model has too many variables, or the time ran out while it was being built."""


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
        self.kinds: list[Expression] = []  # for each variety, summed over the stations
        self._stations = range(1, sizes[-1] + 1)
        self._add_variables(options)
        for constraint in self._constraints():
            if not clock.running():
                raise NotBuiltError
            self.digits.require(constraint)

    def _constraints(self) -> Iterator[Expression]:
        yield from self._assign_each_task_once()
        yield from self._use_stations_in_order()
        yield from self._keep_within_cycle()
        yield from self._keep_least_margins()
        yield from self._keep_precedence()
        yield from self._keep_capacities()
        yield from self._keep_varieties()
        if self.instance.limits_moves or self.instance.needs_matching:
            self.moves = Moves(
                self.problem, self.digits, self.instance, self._x, self.sizes[-1], self.cycles[-1]
            )
            yield from self.moves.constraints()
        if self.instance.most_spread is not None:
            yield self.spread <= self.instance.most_spread + self.instance.tolerance

    def _options(self, windows: list[tuple[int, int]]) -> list[list[int]]:
        """Return the stations in each task's window that its places and the moves allow."""
        instance = self.instance
        options = [
            [j for j in range(a, b + 1) if instance.allows(i, j)]
            for i, (a, b) in enumerate(windows)
        ]
        has_fixed_order = instance.legs == 1 and not instance.renumbers
        if instance.max_moves is None or not has_fixed_order or len(options) > _MOST_TASKS_TO_SIFT:
            return options
        within = moves_for_places(instance, self.sizes[-1], self.cycles[-1]) <= instance.max_moves
        return [[j for j in stations if within[i, j]] for i, stations in enumerate(options)]

    def _binary(self, name: str) -> Expression:
        return self.problem.add_variable(name, cat="Binary")

    def _add_variables(self, options: list[list[int]]) -> None:
        """Add the variables. x[i][j]: task i is on station j. y[j][k]: station j has more than k
        operators.
        """
        crew = self.instance.max_operators
        self._x = [{j: self._binary(f"x_{i + 1}_{j}") for j in js} for i, js in enumerate(options)]
        self._y = {j: [self._binary(f"y_{j}_{k + 1}") for k in range(crew)] for j in self._stations}
        self._on: dict[int, dict[int, Expression]] = defaultdict(dict)
        for task, stations in enumerate(self._x):
            for station, chosen in stations.items():
                self._on[station][task] = chosen
        self.operators = self._size = pulp.lpSum(y for crew in self._y.values() for y in crew)
        self._cut: set[tuple[int, ...]] = set()
        self._cycle: Expression = self.cycles[0]
        if len(self.cycles) > 1:
            self._cycle_digits = self.digits.number("c", self.cycles[0], self.cycles[-1])
            self._cycle = self._cycle_digits.value
        self._rooms: dict[int, Expression] = {}  # by station: the cycles of its operators

    def _load(self, station: int) -> Expression:
        return self._sum_at(station, self.instance.times)

    def _assign_each_task_once(self) -> Iterator[Expression]:
        for stations in self._x:
            yield pulp.lpSum(stations.values()) == 1

    def _use_stations_in_order(self) -> Iterator[Expression]:
        """Take stations, and the operators at one, from the front. Tasks need an operator."""
        yield self._size >= self.sizes[0]
        yield self._size <= self.sizes[-1]
        for one, following in pairwise(self._y.values()):
            yield following[0] <= one[0]
        for station, crew in self._y.items():
            yield pulp.lpSum(self._on[station].values()) <= len(self._on[station]) * crew[0]
            if station * len(crew) <= self.sizes[0] or station <= self.instance.fewest_stations:
                yield crew[0] == 1
            for one, following in pairwise(crew):
                yield following <= one

    def _keep_within_cycle(self) -> Iterator[Expression]:
        """Keep each load within its operators' cycles.

        The product c·y is replaced by a share below both.
        """
        for station, crew in self._y.items():
            if len(self.cycles) == 1:
                self._rooms[station] = self._cycle * pulp.lpSum(crew)
            else:
                self._rooms[station] = pulp.lpSum([self._cycle])
                for number, operator in enumerate(crew[1:], 1):
                    share = self.digits.number(f"share_{station}_{number}", 0, self.cycles[-1])
                    yield share.value <= self._cycle
                    yield share.value <= self.cycles[-1] * operator
                    self._rooms[station] += share.value
                if station * len(crew) > self.sizes[0]:
                    self.digits.hint(self._load(station) <= self.cycles[-1] * pulp.lpSum(crew))
            yield self._load(station) <= self._rooms[station]

    def _keep_least_margins(self) -> Iterator[Expression]:
        if self.instance.variances:
            times = self.instance.packing_times(self.cycles[-1])
            for station, room in self._rooms.items():
                yield self._sum_at(station, times) <= room

    def _sum_at(self, station: int, values: Sequence[int]) -> Expression:
        return pulp.lpSum(values[task] * x for task, x in self._on[station].items())

    def cut_off_its_solution(self) -> bool:
        """Add a cut for each station whose margin the solver took too small, and say if any is."""
        instance, at, cycle = self.instance, self._chosen_stations(), self._chosen_cycle()
        before = len(self._cut)
        for station in self._stations if instance.variances else ():
            tasks = tuple(task for task, there in enumerate(at) if there == station)
            crew = round(sum(y.value() or 0 for y in self._y[station]))
            need = sum(instance.times[task] for task in tasks) + instance.margin(tasks)
            if need > crew * cycle and tasks not in self._cut:
                self._cut.add(tasks)
                self._cut_off(tasks, need)
        return len(self._cut) > before

    def _cut_off(self, tasks: Sequence[int], need: int) -> None:
        """Keep these tasks off any station that has less room than they need.

        The root is submodular. So in any order of the tasks, what each adds to the root of those
        before it is a share that never overstates a margin, and is exact for the first ones. What
        rounding takes from the shares is asked of a station that holds all of these tasks.
        """
        instance, variances = self.instance, self.instance.variances
        order = sorted(range(len(variances)), key=lambda t: (t not in tasks, -variances[t]))
        roots = map(math.sqrt, accumulate((variances[task] for task in order), initial=0))
        shares = [0] * len(order)
        for task, (before, after) in zip(order, pairwise(roots), strict=True):
            share = instance.usable_share * (instance.times[task] + after - before)
            shares[task] = max(0, math.floor(share) - _ROUNDING_OF_A_NEED)
        rest = need - sum(shares[task] for task in tasks)
        for station, room in self._rooms.items():
            here = self._on[station]
            has_all = pulp.lpSum(here.get(task, 0) for task in tasks) - (len(tasks) - 1)
            self.digits.require(self._sum_at(station, shares) + rest * has_all <= room)

    def _keep_precedence(self) -> Iterator[Expression]:
        """Keep each task off any later station than one that must follow it."""
        for before, after in self.instance.graph.pairs:
            early, late = self._x[before], self._x[after]
            overlap = range(min(late), max(early))
            if len(overlap) > _NARROW_OVERLAP:
                yield station_number(early) <= station_number(late)
                continue
            for station in overlap:
                yield _placed_by(late, station) <= _placed_by(early, station)

    def _keep_capacities(self) -> Iterator[Expression]:
        for weights, most, per_operator in self.instance.capacities:
            for station, on_station in self._on.items():
                present = [task for task in weights if task in on_station]
                if sum(weights[task] for task in present) > most:
                    total = pulp.lpSum(weights[task] * on_station[task] for task in present)
                    yield total <= most * pulp.lpSum(self._y[station] if per_operator else 1)

    def _keep_varieties(self) -> Iterator[Expression]:
        room = self.cycles[-1] * self.instance.max_operators
        for number, variety in enumerate(self.instance.varieties):
            counts: list[list[Expression]] = [[] for _ in variety.work_by_label]
            for station in self._on:
                yield from self._hold_labels(f"{number}_{station}", variety, station, counts)
            self.kinds.append(pulp.lpSum(count for label in counts for count in label))
            if variety.total is not None:
                yield self.kinds[-1] <= variety.total
                for label, least in zip(counts, variety.least_counts(room), strict=True):
                    yield pulp.lpSum(label) >= least

    def _hold_labels(
        self, name: str, variety: Variety, station: int, counts: list[list[Expression]]
    ) -> Iterator[Expression]:
        """Limit the labels at one station, and add the count of each to `counts`.

        z: the station holds the label, and only then any of its work. n: it counts that often more.
        """
        x, crew = self._on[station], self.instance.max_operators
        unit = min(variety.unit, self.cycles[-1] * crew)
        held = [self._binary(f"z_{name}_{label}") for label in range(len(counts))]
        yield pulp.lpSum(held) <= variety.most
        for label, (work, count) in enumerate(zip(variety.work_by_label, held, strict=True)):
            here = [task for task in work if task in x]
            yield from (x[task] <= count for task in here)
            if sum(work[task] for task in here) > unit:
                if unit == variety.unit:
                    count = count + self.problem.add_variable(
                        f"n_{name}_{label}", 0, crew - 1, "Integer"
                    )
                yield pulp.lpSum(work[task] * x[task] for task in here) <= unit * count
            counts[label].append(count)

    def minimize_size(self) -> None:
        self.problem.setObjective(self._size)

    def minimize_cycle(self) -> None:
        if len(self.cycles) > 1:
            self._minimize_number(self._cycle_digits)
        else:
            self.minimize(self._cycle, self.cycles)

    @cached_property
    def spread(self) -> Expression:
        """At one cycle: the most idle time at a station, less the least."""
        self._crews_matter = True
        room = self._cycle * self.instance.max_operators
        least, most = (
            self.digits.number(f"{end}_idle", 0, room).value for end in ("least", "most")
        )
        for station, crew in self._y.items():
            idle = self._cycle * pulp.lpSum(crew) - self._load(station)
            self.digits.require(idle <= most)
            self.digits.require(idle + room * (1 - crew[0]) >= least)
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
        longer = self._steps("u", self._cycle, self.cycles)
        larger = self._steps("v", self._size, self.sizes)
        # The work must fit: unless the size grows past m, the cycle grows to the work over m.
        for size, grows in zip(self.sizes, [*larger, 0], strict=True):
            rise = ceil_div(self.instance.work, size) - self.cycles[0]
            if 0 < rise <= len(longer):
                self.problem += longer[rise - 1] + grows >= 1
        cost = _logarithm(cycles, longer) + _logarithm(self.sizes, larger)
        # Products one apart must differ by far more than any solver's tolerance.
        self.problem.setObjective(cost * float(self.sizes[-1] * cycles[-1]))

    def _steps(self, name: str, value: Expression, levels: range) -> list[Expression]:
        steps = [self._binary(f"{name}_{k}") for k in range(1, len(levels))]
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

    def _chosen_stations(self) -> list[int]:
        return [max(x, key=lambda station: x[station].value() or 0) for x in self._x]

    def _chosen_cycle(self) -> int:
        return whole_value(self._cycle) if len(self.cycles) > 1 else self.cycles[0]

    def solution(self) -> Solution | None:
        """Return the solver's answer in whole numbers, or None if it leant on a tolerance."""
        solution = staffed(self.instance, self._chosen_stations(), self._chosen_cycle())
        if solution.size > self.sizes[-1] or not is_valid(self.instance, solution):
            return None
        return self._with_own_crews(solution) if self._crews_matter else solution

    def _with_own_crews(self, solution: Solution) -> Solution:
        counts = (round(sum(y.value() or 0 for y in crew)) for crew in self._y.values())
        crews = tuple(filter(None, counts))
        loads = solution.loads + (0,) * (len(crews) - len(solution.loads))
        return replace(solution, loads=loads, crews=crews)


def _logarithm(levels: Sequence[Fraction | int], steps: list[Expression]) -> Expression:
    rises = (math.log(high / low) for low, high in pairwise(levels))
    return pulp.lpSum(rise * step for rise, step in zip(rises, steps, strict=True))


def station_number(x: dict[int, Expression]) -> Expression:
    return pulp.lpSum(station * chosen for station, chosen in x.items())


def _placed_by(x: dict[int, Expression], last: int) -> Expression:
    return pulp.lpSum(chosen for station, chosen in x.items() if station <= last)
