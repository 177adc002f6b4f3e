"""The integer model of two sides.

r[i]: task i is on the right. s[i]: its start. o[i][k]: it comes before task k, where both share a
side of a station.
"""

from collections.abc import Iterator
from itertools import combinations

import pulp

from alb_xl.solve.engines.milp.digits import Expression, whole_value
from alb_xl.solve.engines.milp.model import MOST_VARIABLES, Model, NotBuiltError
from alb_xl.solve.station.solution import Solution, is_valid
from alb_xl.solve.station.two_sided import LEFT, RIGHT, TwoSidedInstance


class TwoSidedModel(Model):
    instance: TwoSidedInstance

    def _add_variables(self, options: list[list[int]]) -> None:
        super()._add_variables(options)
        instance, add = self.instance, self.problem.add_variable
        if len(options) ** 2 > 2 * MOST_VARIABLES:
            raise NotBuiltError
        if not instance.station_range:
            self._size = pulp.lpSum(crew[0] for crew in self._y.values())
        self._right = [
            add(f"r_{i}", int(own == RIGHT), int(own != LEFT), "Integer")
            for i, own in enumerate(instance.sides, 1)
        ]
        self._start = [
            self.digits.number(f"s_{i}", 0, max(0, self.cycles[-1] - time)).value
            for i, time in enumerate(instance.times, 1)
        ]

    def _constraints(self) -> Iterator[Expression]:
        yield from super()._constraints()
        yield from self._staff_the_sides()
        yield from self._keep_the_timing()

    def _staff_the_sides(self) -> Iterator[Expression]:
        fewest, most = self.instance.station_range or (1, self.sizes[-1])
        used = pulp.lpSum(crew[0] for crew in self._y.values())
        yield used >= fewest
        yield used <= most
        sides = []
        for station, tasks in self._on.items():
            left, right = (self._binary(f"{side}_{station}") for side in ("left", "right"))
            sides += [left, right]
            yield left + right <= pulp.lpSum(self._y[station])
            for task, x in tasks.items():
                yield x - self._right[task] <= left
                yield x + self._right[task] - 1 <= right
        if not self.instance.station_range:
            self.operators = pulp.lpSum(sides)
        yield self.operators <= min(self.instance.most_operators, 2 * most)

    def _keep_the_timing(self) -> Iterator[Expression]:
        start, right, graph, far = self._start, self._right, self.instance.graph, self.cycles[-1]
        end = [each + time for each, time in zip(start, graph.times, strict=True)]
        yield from (each <= self._cycle for each in end)
        for a, b in combinations(range(len(start)), 2):
            follows = graph.followers[a] >> b & 1
            shared = self._x[a].keys() & self._x[b].keys()
            if not shared or (follows and b not in graph.successors[a]):
                continue
            together = self.problem.add_variable(f"t_{a + 1}_{b + 1}", 0, 1)
            yield from (self._x[a][j] + self._x[b][j] - 1 <= together for j in sorted(shared))
            if follows:
                yield end[a] <= start[b] + far * (1 - together)
                continue
            first, second = (self._binary(f"o_{i + 1}_{k + 1}") for i, k in ((a, b), (b, a)))
            yield first + second >= together + right[a] + right[b] - 2
            yield first + second >= together - right[a] - right[b]
            yield end[a] <= start[b] + far * (1 - first)
            yield end[b] <= start[a] + far * (1 - second)

    def solution(self) -> Solution | None:
        stations = [max(x, key=lambda station: x[station].value() or 0) for x in self._x]
        sides, starts = list(map(whole_value, self._right)), list(map(whole_value, self._start))
        solution = self.instance.schedule(stations, sides, starts)
        return solution if is_valid(self.instance, solution) else None
