"""The search on a U: a station takes tasks from both ends of what is left.

The kernel is given the line followed by its reverse, so each task is there once for each leg.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from alb_xl.base.compiled import SMALL_LINE, Runner
from alb_xl.solve.engines.bounds import Weights
from alb_xl.solve.engines.search.direction import Direction
from alb_xl.solve.engines.search.engine import SearchEngine
from alb_xl.solve.engines.search.tables import SearchTables
from alb_xl.solve.station.features import Feature
from alb_xl.solve.station.graph import Graph, Ints
from alb_xl.solve.station.instance import ANYWHERE, Instance

Value = TypeVar("Value")

_TIGHT = 0.005  # the idle time of the whole line, in cycles
_MOST_TASKS_WHEN_TIGHT = 200
_MOST_TASKS = 3000  # the tables grow with the square of twice the tasks


class BothEnds(Direction):
    """A direction that fills each station from both ends of the line.

    `exit_first` says which leg of a station has the first choice.
    """

    starts_at_an_end = False

    def __init__(self, instance: Instance, exit_first: bool) -> None:
        self._count = len(instance.times)
        order = list(range(self._count))[:: -1 if exit_first else 1]
        self._listed = order + order[::-1]
        graph, last = instance.graph.reversed if exit_first else instance.graph, 2 * self._count - 1
        pairs = [*graph.pairs, *((last - after, last - before) for before, after in graph.pairs)]
        # A deadline on one leg is none for the task, so windows are given as lists of stations.
        places = {
            task: frozenset(s for s in range(first, final + 1) if instance.allows(task, s))
            for task, (first, final) in enumerate(zip(instance.first, instance.last, strict=True))
            if final < ANYWHERE
        }
        doubled = replace(
            instance,
            graph=Graph(self._twice(instance.times), pairs),
            variances=instance.variances and self._twice(instance.variances),
            first=self._twice(instance.first),
            last=self._twice(instance.last),
            places=self._twice_by_task(places),
            capacities=[
                c._replace(weights=self._twice_by_task(c.weights)) for c in instance.capacities
            ],
            kind_limits=[
                v._replace(labels=self._twice_by_task(v.labels)) for v in instance.kind_limits
            ],
        )
        super().__init__(doubled, backwards=False)
        self._dominators[: self._count, self._count :] = 0
        self._dominators[self._count :, : self._count] = 0

    def _twice(self, values: Sequence[Value]) -> list[Value]:
        return [values[task] for task in self._listed]

    def _twice_by_task(self, values: Mapping[int, Value]) -> dict[int, Value]:
        return {index: values[task] for index, task in enumerate(self._listed) if task in values}

    def problem(
        self,
        size: int,
        cycle: int,
        times: Ints,
        weights: Weights,
        attempt: int,
        least_load: int = 0,
    ) -> SearchTables:
        listed, count = self._listed, self._count
        weights = weights._replace(rows=weights.rows[:, listed])
        problem = super().problem(size, cycle, times[listed], weights, attempt, least_load)
        task_of = np.minimum(problem.task_of, problem.task_of[::-1])
        if (
            problem.order.all_idle < _TIGHT * cycle
            and SMALL_LINE < count <= _MOST_TASKS_WHEN_TIGHT
            and not least_load
        ):
            problem = _for_a_tight_fit(problem)
        bounds, ranked = problem.bounds, problem.order.by_priority
        return problem._replace(
            task_of=task_of,
            keys=problem.keys[task_of],
            rules=problem.rules._replace(deadline=np.full(2 * count, ANYWHERE)),
            bounds=bounds._replace(
                span=np.zeros(2 * count, np.int64),
                by_tail=np.argsort(-bounds.tail[:count], kind="stable"),
                by_time=bounds.by_time[bounds.by_time < count],
            ),
            order=problem.order._replace(
                by_priority=ranked[np.argsort(ranked < count, kind="stable")]
            ),
        )

    def find_tails(self, run: Runner, problem: SearchTables) -> None:
        """Leave the tails at 0, since on a U a task's followers may be at earlier stations."""

    def stations(self, levels: Ints, size: int) -> Ints:
        return levels[self._listed[: self._count]]


def _for_a_tight_fit(problem: SearchTables) -> SearchTables:
    """Tune the search for a line whose every station must be full: it keeps the short tasks for
    later.
    """
    whole_cycle = 100 * problem.order.delay
    order = problem.order._replace(
        merit=np.asarray((problem.times / problem.cycle - 0.1) * whole_cycle, np.int64),
        patience=20 * problem.order.patience,
        children_per_turn=10 * problem.order.children_per_turn,
    )
    return problem._replace(
        order=order, bounds=problem.bounds._replace(grain=-(-problem.bounds.grain // 3))
    )


class USearch(SearchEngine):
    """The search of a U, where a task is ready from either end of the precedence."""

    supports = SearchEngine.supports | {Feature.U_SHAPE}
    needs = frozenset({Feature.U_SHAPE})

    @classmethod
    def takes(cls, instance: Instance) -> bool:
        return len(instance.times) <= _MOST_TASKS and super().takes(instance)

    @cached_property
    def _directions(self) -> list[Direction]:
        return [BothEnds(self._instance, exit_first) for exit_first in (False, True)]
