"""The part of the model that times the tasks on two sides.

r[i]: task i is on the right. s[i]: its start. o[i][k]: it comes before task k, where both share a
side of a station.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations

import pulp

from alb_xl.solve.engines.milp.digits import Expression, whole_value
from alb_xl.solve.engines.milp.staffing import Crews, People
from alb_xl.solve.engines.milp.variables import (
    MOST_VARIABLES,
    NotBuiltError,
    Variables,
    WorkplaceVariables,
)
from alb_xl.solve.station.schedule import Schedule, Step, in_sequence, seat_of
from alb_xl.solve.station.team import NOBODY
from alb_xl.solve.station.timing import LEFT, RIGHT, TwoSides


class SidesAndStarts:
    """`stations` counts those that are in use, and `staffed` the sides that have work."""

    def __init__(self, variables: Variables, timing: TwoSides) -> None:
        self._variables, self._timing, self._instance = variables, timing, variables.instance
        if len(variables.x) ** 2 > 2 * MOST_VARIABLES:
            raise NotBuiltError
        self.stations = pulp.lpSum(crew[0] for crew in variables.y.values())
        self._right = [
            variables.problem.add_variable(
                f"r_{i}", int(sides == RIGHT), int(sides != LEFT), "Integer"
            )
            for i, sides in enumerate(timing.sides, 1)
        ]
        self._start = [
            variables.digits.number(f"s_{i}", 0, max(0, variables.cycles[-1] - time)).value
            for i, time in enumerate(self._instance.times, 1)
        ]
        self._has_work = {
            station: [variables.binary(f"{side}_{station}") for side in ("left", "right")]
            for station in variables.stations
        }
        self.staffed = pulp.lpSum(self._has_work.values())

    @cached_property
    def workplaces(self) -> list[WorkplaceVariables]:
        """Each side of each station. Only a model that asks for them gets their variables."""
        problem, places = self._variables.problem, []
        for station, (left, right) in self._has_work.items():
            on_the_left, on_the_right = {}, {}
            for task, x in self._variables.on[station].items():
                on_the_left[task] = problem.add_variable(f"xl_{task + 1}_{station}", 0, 1)
                on_the_right[task] = problem.add_variable(f"xr_{task + 1}_{station}", 0, 1)
                problem += on_the_left[task] + on_the_right[task] == x
                problem += on_the_left[task] <= 1 - self._right[task]
                problem += on_the_right[task] <= self._right[task]
            problem += left <= pulp.lpSum(on_the_left.values())
            problem += right <= pulp.lpSum(on_the_right.values())
            places.append(WorkplaceVariables(station, on_the_left, [left]))
            places.append(WorkplaceVariables(station, on_the_right, [right]))
        return places

    def constraints(self, staffing: Crews | People) -> Iterator[Expression]:
        """Yield all that two sides ask, where the tasks take the times of this staffing."""
        yield from self._staff_the_sides()
        yield from self._keep_each_operators_capacities()
        ends = []
        for task, start in enumerate(self._start):
            end = start + staffing.time_of(task)
            if self._instance.team:  # so that each pair does not repeat the terms of all people
                own_end = self._variables.digits.number(
                    f"e_{task + 1}", 0, self._variables.cycles[-1]
                )
                yield end <= own_end.value
                end = own_end.value
            yield end <= self._variables.cycle
            ends.append(end)
        yield from self._keep_the_order(ends)

    def _staff_the_sides(self) -> Iterator[Expression]:
        variables = self._variables
        fewest, most = self._timing.station_range or (1, variables.sizes[-1])
        yield self.stations >= fewest
        yield self.stations <= most
        for station, (left, right) in self._has_work.items():
            yield left + right <= pulp.lpSum(variables.y[station])
            for task, x in variables.on[station].items():
                yield x - self._right[task] <= left
                yield x + self._right[task] - 1 <= right
        operators = self.staffed
        if self._timing.station_range:  # an empty station then counts as an operator
            operators = pulp.lpSum(variables.y.values())
        yield operators <= min(self._timing.most_operators, 2 * most)

    def _keep_each_operators_capacities(self) -> Iterator[Expression]:
        for weights, most, per_operator in self._instance.capacities:
            for place in self.workplaces if per_operator else ():
                yield pulp.lpSum(weights.get(t, 0) * x for t, x in place.tasks.items()) <= most

    def _keep_the_order(self, end: list[Expression]) -> Iterator[Expression]:
        variables, graph = self._variables, self._instance.graph
        start, right, far = self._start, self._right, variables.cycles[-1]
        for a, b in combinations(range(len(start)), 2):
            follows = graph.followers[a] >> b & 1
            shared = variables.x[a].keys() & variables.x[b].keys()
            if not shared or (follows and b not in graph.successors[a]):
                continue
            together = variables.problem.add_variable(f"t_{a + 1}_{b + 1}", 0, 1)
            for station in sorted(shared):
                yield variables.x[a][station] + variables.x[b][station] - 1 <= together
            if follows:
                yield end[a] <= start[b] + far * (1 - together)
                continue
            first, second = (variables.binary(f"o_{i + 1}_{k + 1}") for i, k in ((a, b), (b, a)))
            yield first + second >= together + right[a] + right[b] - 2
            yield first + second >= together - right[a] - right[b]
            yield end[a] <= start[b] + far * (1 - first)
            yield end[b] <= start[a] + far * (1 - second)

    def schedule(self, people: list[int]) -> Schedule:
        """Return the solver's order of the tasks, with these people at the sides."""
        steps = []
        for task, station in enumerate(self._variables.chosen_stations()):
            side = whole_value(self._right[task])
            person = people[seat_of(station, side)] if people else NOBODY
            start, time = whole_value(self._start[task]), self._instance.load([task], person)
            steps.append((station, start, time, Step(task, station, side, person)))
        return in_sequence(self._instance, (step for *_, step in sorted(steps)))
