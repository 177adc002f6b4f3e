"""The part of the model that times the tasks on two sides.

r[i]: task i is on the right. s[i]: its start. o[i][k]: it comes before task k, where both share a
side of a station.
"""

from collections.abc import Iterator
from itertools import combinations

import pulp

from alb_xl.solve.engines.milp.digits import Expression, whole_value
from alb_xl.solve.engines.milp.variables import MOST_VARIABLES, NotBuiltError, Variables
from alb_xl.solve.station.solution import Solution
from alb_xl.solve.station.two_sided import LEFT, RIGHT, TwoSidedInstance


class TwoSides:
    """`stations` counts those that are in use."""

    def __init__(self, variables: Variables, instance: TwoSidedInstance) -> None:
        self._variables, self.instance = variables, instance
        if len(variables.x) ** 2 > 2 * MOST_VARIABLES:
            raise NotBuiltError
        self.stations = pulp.lpSum(crew[0] for crew in variables.y.values())
        self._right = [
            variables.problem.add_variable(
                f"r_{i}", int(sides == RIGHT), int(sides != LEFT), "Integer"
            )
            for i, sides in enumerate(instance.sides, 1)
        ]
        self._start = [
            variables.digits.number(f"s_{i}", 0, max(0, variables.cycles[-1] - time)).value
            for i, time in enumerate(instance.times, 1)
        ]

    def constraints(self) -> Iterator[Expression]:
        yield from self._staff_the_sides()
        yield from self._keep_the_timing()

    def _staff_the_sides(self) -> Iterator[Expression]:
        variables = self._variables
        fewest, most = self.instance.station_range or (1, variables.sizes[-1])
        yield self.stations >= fewest
        yield self.stations <= most
        sides = []
        for station, tasks in variables.on.items():
            left, right = (variables.binary(f"{side}_{station}") for side in ("left", "right"))
            sides += [left, right]
            yield left + right <= pulp.lpSum(variables.y[station])
            for task, x in tasks.items():
                yield x - self._right[task] <= left
                yield x + self._right[task] - 1 <= right
        if self.instance.station_range:  # an empty station then counts as an operator
            sides = [y for crew in variables.y.values() for y in crew]
        yield pulp.lpSum(sides) <= min(self.instance.most_operators, 2 * most)

    def _keep_the_timing(self) -> Iterator[Expression]:
        variables, graph = self._variables, self.instance.graph
        start, right, far = self._start, self._right, variables.cycles[-1]
        end = [each + time for each, time in zip(start, graph.times, strict=True)]
        yield from (each <= variables.cycle for each in end)
        for a, b in combinations(range(len(start)), 2):
            follows = graph.followers[a] >> b & 1
            shared = variables.x[a].keys() & variables.x[b].keys()
            if not shared or (follows and b not in graph.successors[a]):
                continue
            together = variables.problem.add_variable(f"t_{a + 1}_{b + 1}", 0, 1)
            yield from (
                variables.x[a][j] + variables.x[b][j] - 1 <= together for j in sorted(shared)
            )
            if follows:
                yield end[a] <= start[b] + far * (1 - together)
                continue
            first, second = (variables.binary(f"o_{i + 1}_{k + 1}") for i, k in ((a, b), (b, a)))
            yield first + second >= together + right[a] + right[b] - 2
            yield first + second >= together - right[a] - right[b]
            yield end[a] <= start[b] + far * (1 - first)
            yield end[b] <= start[a] + far * (1 - second)

    def solution(self) -> Solution:
        sides, starts = list(map(whole_value, self._right)), list(map(whole_value, self._start))
        return self.instance.schedule(self._variables.chosen_stations(), sides, starts)
