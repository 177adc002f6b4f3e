"""The part of the model that orders the tasks of each station, and adds up their set-ups.

t[i]: task i's turn along the line. For each model, f[i, k, j]: at station j, task k is the model's
next after task i. b[i, k, j]: i is its last there, and k its first.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import pulp

from alb_xl.solve.engines.milp.digits import Expression
from alb_xl.solve.engines.milp.staffing import Crews, People
from alb_xl.solve.engines.milp.variables import MOST_VARIABLES, NotBuiltError, Variables
from alb_xl.solve.station.orders import Orders


class TurnsAndSetups:
    """Each model's tasks at a station form one round, which only its return closes."""

    def __init__(self, variables: Variables, orders: Orders) -> None:
        self._variables, self._orders, count = variables, orders, len(variables.x)
        pairs = sum(len(tasks) ** 2 for tasks in variables.on.values())
        if 2 * pairs * len(orders.needs) > MOST_VARIABLES:
            raise NotBuiltError
        self._turns = [variables.problem.add_variable(f"t_{i + 1}", 0, count) for i in range(count)]

    def constraints(self, staffing: Crews | People) -> Iterator[Expression]:
        """Yield the rows that keep the order, and each load with its set-ups within the cycle."""
        variables, turns = self._variables, self._turns
        for before, after in variables.instance.graph.pairs:
            yield turns[before] + 1 <= turns[after]
        for place in variables.workplaces:
            setups: list[Expression] = []
            for model in range(len(self._orders.needs)):
                yield from self._one_round(model, place.station, setups)
            yield staffing.load(place) + pulp.lpSum(setups) <= variables.cycle

    def _one_round(
        self, model: int, station: int, setups: list[Expression]
    ) -> Iterator[Expression]:
        variables, orders, turns = self._variables, self._orders, self._turns
        there = {i: x for i, x in variables.on[station].items() if orders.needs[model, i]}
        followers, returns = variables.instance.graph.followers, []
        leaving, entering = (defaultdict[int, list[Expression]](list) for _ in range(2))
        for i, k in product(there, repeat=2):
            name, kinds = f"{model}_{i + 1}_{k + 1}_{station}", (orders.kinds[i], orders.kinds[k])
            ways = []
            if i != k and not followers[k] >> i & 1:
                ways.append(forward := variables.binary(f"f_{name}"))
                setups.append(int(orders.forward[model][kinds]) * forward)
                yield turns[i] + 1 <= turns[k] + (len(turns) + 1) * (1 - forward)
            if not followers[i] >> k & 1:
                ways.append(back := variables.binary(f"b_{name}"))
                setups.append(int(orders.back[model][kinds]) * back)
                returns.append(back)
            leaving[i] += ways
            entering[k] += ways
        for task, is_there in there.items():
            yield pulp.lpSum(leaving[task]) == is_there
            yield pulp.lpSum(entering[task]) == is_there
        if returns:
            yield pulp.lpSum(returns) <= 1

    def offer_the_orders(self) -> None:
        """Make the solver's order of each station known."""
        stations = defaultdict(list)
        for task, station in enumerate(self._variables.chosen_stations()):
            stations[station].append(task)
        for tasks in stations.values():
            self._orders.offer(sorted(tasks, key=lambda task: self._turns[task].value() or 0))
