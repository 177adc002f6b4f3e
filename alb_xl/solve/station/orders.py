"""The timing of a line with set-ups: those in ticks, and the best known order of any station."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from alb_xl.balance.ordering import good_order
from alb_xl.model.setups import Setups
from alb_xl.model.task import Task
from alb_xl.solve.station.graph import Ints
from alb_xl.solve.station.ticks import Scale


def _samples(setups: Setups, tasks: Sequence[Task]) -> dict[Hashable, Task]:
    return {setups.kind_of(task): task for task in tasks}


def times_in(setups: Setups) -> set[Fraction]:
    """Return each time that a set-up may add to the average unit, for the scale to measure."""
    samples = list(_samples(setups, setups.line.tasks).values())
    times = {*setups.table(samples, False)[0], *setups.table(samples, True)[0]}
    return {share * time for share in setups.line.model_shares.values() for time in times}


class Orders:
    """Tasks of one kind have the same set-ups, so the tables grow with the kinds alone.

    `forward` and `back` are by model and two kinds, each weighted by the model's share.
    """

    def __init__(self, setups: Setups, tasks: Sequence[Task], scale: Scale) -> None:
        self.setups, self._tasks = setups, tasks
        samples, shares = _samples(setups, tasks), setups.line.model_shares
        number = {kind: index for index, kind in enumerate(samples)}
        self.kinds: Ints = np.array([number[setups.kind_of(task)] for task in tasks], np.int64)
        own = ({task.id for task in setups.own_tasks(tasks, model)} for model in shares)
        self.needs: Ints = np.array([[t.id in ids for t in tasks] for ids in own], np.int64)

        def table(is_return: bool) -> Ints:
            times, places = setups.table(list(samples.values()), is_return)
            ticks = [[scale.duration(share * time) for time in times] for share in shares.values()]
            by_model = np.array(ticks, np.int64)[:, places]
            return np.ascontiguousarray(by_model.reshape(len(shares), len(samples), len(samples)))

        self.forward, self.back = table(False), table(True)
        self._best: dict[frozenset[int], tuple[int, tuple[int, ...]]] = {}

    @property
    def longest(self) -> int:
        """No set-up after a task is longer than this."""
        return int(np.maximum(self.forward, self.back).max(axis=(1, 2)).sum())

    def time_in(self, order: Sequence[int]) -> int:
        """Return the set-ups of tasks in this order."""
        time = 0
        for forward, back, needs in zip(self.forward, self.back, self.needs, strict=True):
            if kinds := [self.kinds[task] for task in order if needs[task]]:
                time += sum(forward[pair] for pair in pairwise(kinds)) + back[kinds[-1], kinds[0]]
        return int(time)

    def offer(self, order: Sequence[int]) -> None:
        """Keep an order that can be worked, if no better one of these tasks is known."""
        new, tasks = (self.time_in(order), tuple(order)), frozenset(order)
        if tasks not in self._best or new[0] < self._best[tasks][0]:
            self._best[tasks] = new

    def improve(self, tasks: Iterable[int]) -> None:
        """Look for a better order of these tasks than the best known."""
        own = frozenset(tasks)
        start = self._best[own][1] if own in self._best else sorted(own)
        number = {self._tasks[task].id: task for task in own}
        order = good_order(self.setups, [self._tasks[task] for task in start])
        self.offer([number[task.id] for task in order])

    def best(self, tasks: Iterable[int]) -> tuple[int, tuple[int, ...]]:
        """Return the least known set-ups of these tasks, and their order."""
        if (own := frozenset(tasks)) not in self._best:
            self.improve(own)
        return self._best[own]
