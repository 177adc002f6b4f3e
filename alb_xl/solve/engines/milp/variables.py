"""The variables that every part of the model shares."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import pulp

from alb_xl.solve.engines.milp.digits import Digits, Expression, Number, whole_value
from alb_xl.solve.station.instance import Instance

MOST_VARIABLES = 60_000


class NotBuiltError(Exception):
    """The model has too many variables, or the time ran out while it was being built."""


class WorkplaceVariables(NamedTuple):
    """A station, or one side of it: whether it has each task, and each of its operators."""

    station: int
    tasks: dict[int, Expression]
    crew: list[Expression]


class Variables:
    """x[i][j]: task i is on station j, and so is on[j][i]. y[j][k]: it has more than k operators.

    `options` are the stations that each task may have.
    """

    def __init__(
        self,
        problem: Any,
        digits: Digits,
        instance: Instance,
        sizes: range,
        cycles: range,
        options: list[list[int]],
    ) -> None:
        self.problem, self.digits, self.instance = problem, digits, instance
        self.sizes, self.cycles, self.stations = sizes, cycles, range(1, sizes[-1] + 1)
        crew = range(instance.max_operators)
        self.x = [{j: self.binary(f"x_{i + 1}_{j}") for j in js} for i, js in enumerate(options)]
        self.y = {j: [self.binary(f"y_{j}_{k + 1}") for k in crew] for j in self.stations}
        self.on: dict[int, dict[int, Expression]] = defaultdict(dict)
        for task, stations in enumerate(self.x):
            for station, chosen in stations.items():
                self.on[station][task] = chosen
        self.cycle: Expression = cycles[0]
        self.cycle_digits: Number | None = None  # unless the cycle is given
        if len(cycles) > 1:
            self.cycle_digits = digits.number("c", cycles[0], cycles[-1])
            self.cycle = self.cycle_digits.value

    @property
    def workplaces(self) -> list[WorkplaceVariables]:
        """Each station as one workplace."""
        return [
            WorkplaceVariables(station, self.on[station], crew) for station, crew in self.y.items()
        ]

    def binary(self, name: str) -> Expression:
        """Add a variable that is 0 or 1."""
        return self.problem.add_variable(name, cat="Binary")

    def sum_at(self, station: int, values: Sequence[int]) -> Expression:
        """Return the sum of a value of each task, over those at a station."""
        return pulp.lpSum(values[task] * x for task, x in self.on[station].items())

    def chosen_stations(self) -> list[int]:
        """Return each task's station in the solution."""
        return [max(x, key=lambda station: x[station].value() or 0) for x in self.x]

    def chosen_crews(self) -> list[int]:
        """Return the operators at each station in the solution, with 0 for one that is not used."""
        return [round(sum(y.value() or 0 for y in crew)) for crew in self.y.values()]

    def chosen_cycle(self) -> int:
        """Return the cycle in the solution."""
        return whole_value(self.cycle) if self.cycle_digits else self.cycles[0]
