"""The timing of a line whose stations have two sides. Without one, a station sums its tasks."""

from collections.abc import Sequence
from typing import NamedTuple

LEFT, RIGHT, EITHER = 1, 2, 3  # sets of sides, with a bit for each
_ANY_NUMBER = 10**9


class TwoSides(NamedTuple):
    """Which sides the tasks may have, and how many stations and sides may be staffed.

    Without its timing this is a line of crews of two, so the bounds of such a line hold.

    Size counts stations, or operators if `station_range` limits the stations instead. Only then
    does a station with no work count as an operator, or the fewest stations would mean nothing.
    """

    sides: Sequence[int]  # by task
    station_range: tuple[int, int] | None = None
    most_operators: int = _ANY_NUMBER
    needed_stations: int = 1  # so many are known to have work in every solution
    needed_operators: int = 1  # a solution with fewer staffed sides need not be looked for

    @property
    def most_stations(self) -> int:
        """The limit on the stations, where size counts the operators."""
        return self.station_range[1] if self.station_range else _ANY_NUMBER

    def limits(self, size: int) -> tuple[int, int, int]:
        """Return a size's fewest stations with an operator, most stations, and most operators."""
        if self.station_range:
            return self.station_range[0], min(size, self.most_stations), size
        return self.needed_stations, size, min(2 * size, self.most_operators)
