"""The integer model of a U. b[i][j]: task i is on the exit leg of station j."""

from collections.abc import Iterator

import pulp

from alb_xl.solve.engines.milp.digits import Expression
from alb_xl.solve.engines.milp.model import Model, station_number


class UModel(Model):
    def _keep_precedence(self) -> Iterator[Expression]:
        """Keep precedence along the U. A task's place is j on the entry leg, and 2m + 1 − j on the
        exit leg.
        """
        turn, places, returns = 2 * self._stations[-1] + 1, [], []
        for task, x in enumerate(self._x):
            back = {j: self._binary(f"b_{task + 1}_{j}") for j in x}
            yield from (back[j] <= x[j] for j in x)
            places.append(station_number(x) + pulp.lpSum((turn - 2 * j) * back[j] for j in x))
            returns.append(pulp.lpSum(back.values()))
        for before, after in self.instance.graph.pairs:
            yield places[before] <= places[after]
            yield returns[before] <= returns[after]
