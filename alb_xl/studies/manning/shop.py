"""A line and its people as the planner sees them: numbered, with their rates in an array."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from alb_xl.model.line import Line
from alb_xl.model.operators import Operator
from alb_xl.model.rules.machines import machines_of
from alb_xl.studies.manning.plan import SAME_OUTPUT, OperatorLimits, pieces_an_hour

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Shop:
    """It has only the tasks that take any time."""

    rows: list[int]  # by task: its row in the table
    rates: Floats  # [person, task] is the pieces in a whole hour, or 0 if they cannot
    kinds: list[list[int]]  # by task: its machines
    limits: OperatorLimits
    stock: list[int]  # by kind of machine

    @classmethod
    def of(cls, line: Line, team: Sequence[Operator], limits: OperatorLimits) -> "Shop":
        """Number the tasks and the people of a line."""
        rows = [row for row, task in enumerate(line.tasks) if line.exact_times[task.id]]
        machines, number, known = machines_of(line), dict[str, int](), dict[str, list[float]]()
        kinds = [
            [number.setdefault(kind, len(number)) for kind in machines.get(line.tasks[row].id, ())]
            for row in rows
        ]
        rates = []
        for person in team:
            if (key := repr((person.efficiency, person.skills, person.times))) not in known:
                known[key] = [pieces_an_hour(line, person, row) for row in rows]
            rates.append(known[key])
        stock = [int(min(limits.owned(kind), len(team))) for kind in number]
        return cls(rows, np.array(rates), kinds, limits, stock)

    def _kinds_of(self, tasks: Flags) -> set[int]:
        return {kind for task in np.flatnonzero(tasks) for kind in self.kinds[task]}

    def has_stock_for(self, does: Flags) -> bool:
        """Say whether there is a machine for everyone, if people have these tasks."""
        used = Counter(kind for tasks in does for kind in self._kinds_of(tasks))
        return all(count <= self.stock[kind] for kind, count in used.items())

    def plan_within_limits(self, does: Flags, count: int) -> "Shares":
        """Return even shares of these tasks, for up to so many people who keep their limits."""
        limits, hours = self.limits, np.zeros_like(self.rates)
        for person in np.flatnonzero(does.any(axis=1))[:count]:
            rows = [self.rows[task] for task in np.flatnonzero(does[person])]
            if (
                len(rows) <= limits.most_tasks
                and len(rows) * limits.least_share <= 1
                and rows[-1] - rows[0] <= limits.reach
                and len(self._kinds_of(does[person])) <= limits.max_machines
            ):
                hours[person] = does[person] / len(rows)
        return Shares(self, hours)


@dataclass(frozen=True, eq=False)
class Shares:
    """A manning in the planner's terms."""

    shop: Shop
    hours: Floats  # [person, task]

    @cached_property
    def output(self) -> float:
        """The pieces an hour of the slowest task."""
        return float((self.hours * self.shop.rates).sum(axis=0).min())

    @property
    def operators(self) -> int:
        """How many people have work."""
        return int(self.hours.any(axis=1).sum())

    @cached_property
    def machines(self) -> int:
        """How many machines they need."""
        people, tasks = np.nonzero(self.hours)
        pairs = zip(people.tolist(), tasks.tolist(), strict=True)
        return len({(person, kind) for person, task in pairs for kind in self.shop.kinds[task]})

    @property
    def shared_tasks(self) -> int:
        """How many tasks have more than one person."""
        return int(((self.hours > 0).sum(axis=0) > 1).sum())

    def keeps_the_limits(self, count: int) -> bool:
        """Say whether so many people could work by these shares."""
        shop, does = self.shop, self.hours > 0
        return bool(
            np.array_equal(shop.plan_within_limits(does & (shop.rates > 0), count).hours > 0, does)
            and shop.has_stock_for(does)
            and self.hours[does].min(initial=1) >= shop.limits.least_share - 1e-9
            and self.hours.sum(axis=1).max() <= 1 + 1e-9
        )

    def beats(self, other: "Shares | None", enough: float) -> bool:
        """Compare the output, as far as it is wanted, and then what it takes."""
        if other is None:
            return self.output > 0
        mine, theirs = min(self.output, enough), min(other.output, enough)
        if abs(mine - theirs) > SAME_OUTPUT * theirs:
            return mine > theirs
        return (self.machines, self.shared_tasks) < (other.machines, other.shared_tasks)
