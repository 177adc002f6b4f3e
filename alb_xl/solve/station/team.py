"""A team as the engines see it: numbered people, and their times in ticks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alb_xl.solve.station.graph import Ints

CANNOT = 2**52  # as a time. It is longer than any cycle, and a thousand of them still add up
NOBODY = -1  # as a person


class OwnCapacity(NamedTuple):
    """A limit on a sum at a station, whose weights depend on the person."""

    weights: Ints  # [person, task]
    most: int


@dataclass(frozen=True, eq=False)
class Team:
    """`tolerance` is the ticks by which two equal loads may differ, if times were rounded.

    The engines seat someone at every station. So where a line may have more stations than
    people, the last rows stand for nobody: they can do no task, and take the empty stations.
    """

    times: Ints  # [person, task]
    variances: Ints  # [person, task], as margins.py has them. All are 0 without a confidence
    capacities: Sequence[OwnCapacity]
    homes: Sequence[int]  # by person: their station today, 0 for none, or -1 for one that is closed
    tolerance: int = 0

    def __len__(self) -> int:
        return len(self.times)

    def loads(self, tasks: Sequence[int]) -> Ints:
        """Return each person's load with these tasks, or CANNOT."""
        columns = list(tasks)
        loads: Ints = np.minimum(self.times[:, columns].sum(axis=1), CANNOT)
        for weights, most in self.capacities:
            loads[weights[:, columns].sum(axis=1) > most] = CANNOT
        return loads

    def with_nobody(self, rows: int) -> "Team":
        """Return the team with this many more rows that stand for nobody."""

        def padded(table: Ints, value: int = CANNOT) -> Ints:
            return np.pad(table, ((0, rows), (0, 0)), constant_values=value)

        capacities = [OwnCapacity(padded(weights), most) for weights, most in self.capacities]
        homes = [*self.homes, *[0] * rows]
        return Team(
            padded(self.times), padded(self.variances, 0), capacities, homes, self.tolerance
        )

    def filled_up(self, people: Sequence[int], stations: int) -> list[int]:
        """Give each station past these people one more: the one who has it today, if free."""
        free = [person for person in range(len(self)) if person not in people]
        seated = list(people)
        for station in range(len(people) + 1, stations + 1):
            seated.append(min(free, key=lambda p: (self.homes[p] != station, self.homes[p] > 0)))
            free.remove(seated[-1])
        return seated
