"""What precedence means on a U. The stations settle the legs, so a solution holds none."""

from collections.abc import Sequence

import numpy as np

from alb_xl.solve.station.graph import Ints
from alb_xl.solve.station.instance import Instance


class UInstance(Instance):
    legs = 2
    merges_bundles = False  # the tasks between two of a station may be further along the U

    def stations_up_to(self, cycle: int) -> Ints:
        return np.minimum(super().stations_up_to(cycle), super().stations_from(cycle))

    def stations_from(self, cycle: int) -> Ints:
        return np.ones(len(self.times), np.int64)

    def on_the_way_back(self, stations: Sequence[int]) -> list[bool]:
        back: list[bool] = []
        for station, before in zip(stations, self.graph.predecessors, strict=True):
            back.append(any(back[each] or stations[each] > station for each in before))
        return back
