"""A beam search over stations and people. One that never had to drop a node is a proof."""

from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import SMALL_LINE, Kernel, Runner
from alb_xl.solve.engines.beam.team import kernel, loads, pricing, tables
from alb_xl.solve.engines.beam.team.tables import (
    BITS,
    FINISHED,
    LOST,
    MADE,
    NEXT_PARENT,
    NONE,
    PARENT,
    PERSON,
    TASK_KEY,
    TEAM_KEY,
    USED,
    WORDS,
    Level,
    Tasks,
    Workspace,
)
from alb_xl.solve.station.graph import Ints, flatten
from alb_xl.solve.station.instance import Instance, label_table
from alb_xl.solve.station.solution import Decision, Solution, staffed
from alb_xl.solve.station.team import CANNOT, OwnCapacity

KERNEL = Kernel((tables, pricing, loads, kernel), (kernel.expand, kernel.undominated))

_MOST_BYTES, _MOST_THREADS = 300 * 2**20, 8
_ROOMS, _SMALL_ROOMS = 64, 16  # in the knapsack that bounds a load's worth
_WORK_BETWEEN_LOOKS = 100_000  # parents times people times tasks


class Beam:
    """The line read forwards or backwards: all that does not depend on the cycle or the size."""

    def __init__(self, instance: Instance, backwards: bool, run: Runner, threads: int) -> None:
        assert instance.team
        self._instance, self._team, self._run = instance, instance.team, run
        self._backwards, self._count = backwards, len(instance.times)
        self._threads = min(threads, _MOST_THREADS)
        self.trouble = 0, 0  # of the last search: the stations that lost nodes, and all nodes made
        self._order = range(self._count)[:: -1 if backwards else 1]
        self._task_words = -(-self._count // BITS)
        self._columns = WORDS + self._task_words + -(-len(self._team) // BITS)

    def widest(self, size: int) -> int:
        """Return the most nodes for each station that memory allows."""
        return _MOST_BYTES // (
            8 * (self._columns * (size + 5 * self._threads) + 2 * len(self._team))
        )

    @cached_property
    def _rules(self) -> dict[str, Ints]:
        instance, team, capacities = self._instance, self._team, list(self._team.capacities)
        for each in instance.capacities:
            row = np.zeros(self._count, np.int64)
            row[list(each.weights)] = list(each.weights.values())
            capacities.append(OwnCapacity(np.broadcast_to(row, team.times.shape), each.most))
        weighs = [each.weights.max(axis=0) for each in capacities]
        under = [[n for n, own in enumerate(weighs) if own[task]] for task in self._order]
        columns = [np.zeros(len(team), np.int64)] * (self._count + 1)
        for task, own in zip(self._order, under, strict=True):
            columns += [capacities[number].weights[:, task] for number in own]
        labels, _, variety_of = label_table(instance.varieties, self._order)
        weights, latest, twins = np.column_stack(columns), dict[bytes, int](), []
        for person, own in enumerate(np.hstack([team.times, weights])):
            twins.append(latest.get(own.tobytes(), NONE))
            latest[own.tobytes()] = person
        graph = instance.graph.reversed if self._backwards else instance.graph
        return {
            "successors": flatten(graph.successors),
            "keys": np.random.default_rng(0).integers(0, 1 << BITS, self._count + len(team)),
            "twin": np.array(twins, np.int64),
            "capacities": flatten(under),
            "weights": np.ascontiguousarray(weights),
            "caps": np.array([each.most for each in capacities], np.int64),
            "labels": flatten(labels),
            "variety_of": np.array(variety_of, np.int64),
            "variety_caps": np.array([each.most for each in instance.varieties], np.int64),
        }

    def _tasks(self, size: int, cycle: int) -> Tasks:
        instance, times = self._instance, np.ascontiguousarray(self._team.times[:, self._order])
        allowed = np.ones((self._count, size + 2), np.int64)
        deadline = np.full(self._count, size)
        if instance.has_windows:
            stations = range(size + 2)[:: -1 if self._backwards else 1]
            allowed[:] = [[instance.allows(task, s) for s in stations] for task in self._order]
            deadline = (allowed * np.arange(size + 2))[:, : size + 1].max(axis=1)
        return Tasks(
            cycle=cycle,
            size=size,
            task_words=self._task_words,
            may_wait=int(instance.has_windows),
            times=times,
            shares=np.ascontiguousarray(np.where(times > cycle, np.inf, times / cycle).T),
            allowed=allowed,
            deadline=deadline,
            **self._rules,
        )

    def _workspace(self, tasks: Tasks) -> Workspace:
        people, count = tasks.times.shape
        sizes = {"free": people, "trial": people, "loads": people, "waiting": count}
        sizes |= {"sums": len(tasks.caps), "holders": len(tasks.variety_of), "stack": 2 * count}
        sizes |= {"kinds": len(tasks.variety_caps)}
        *rows, _ = Workspace._fields
        kinds = (float if name in rows[rows.index("first") :] else np.int64 for name in rows)
        empty = [np.zeros(sizes.get(n, count + 1), k) for n, k in zip(rows, kinds, strict=True)]
        rooms = _SMALL_ROOMS if count <= SMALL_LINE else _ROOMS
        return Workspace(*[*empty, np.zeros((count + 1, rooms))])

    def search(self, size: int, cycle: int, width: int, clock: Clock) -> Decision:
        """Look for a solution, with at most this many nodes for each station."""
        tasks, width = self._tasks(size, min(cycle, CANNOT - 1)), min(width, self.widest(size))
        spaces = [self._workspace(tasks) for _ in range(self._threads)]
        levels, prices = [np.zeros((1, self._columns), np.int64)], np.ones((1, len(self._team)))
        losses = made = 0
        while len(levels) <= size and len(levels[-1]):
            level = self._next_level(tasks, levels, prices, spaces, width, clock)
            if not clock.left:
                return Decision()
            levels.append(nodes := level.children[: level.counters[USED]].copy())
            if nodes[:, FINISHED].max(initial=0) == self._count:
                return Decision(self._solution(levels, size, cycle))
            prices = prices[nodes[:, PARENT]]
            losses, made = losses + bool(level.counters[LOST]), made + int(level.counters[MADE])
        self.trouble = losses, made
        return Decision(is_impossible=not losses)

    def _next_level(
        self,
        tasks: Tasks,
        levels: list[Ints],
        prices: NDArray[np.float64],
        spaces: list[Workspace],
        width: int,
        clock: Clock,
    ) -> Level:
        """Fill one more station. Where there is enough to do, threads share the parents."""
        parents, most_children = levels[-1], max(8, width // 2)
        lanes = min(len(parents), 1 + len(parents) * tasks.times.size // _WORK_BETWEEN_LOOKS)
        lanes, rows = min(lanes, self._threads), 2 * width + most_children + 64

        def fill(lane: int) -> Level:
            counters, children = (
                np.zeros(LOST + 1, np.int64),
                np.empty((rows, self._columns), np.int64),
            )
            level = Level(
                len(levels),
                lanes,
                most_children,
                counters,
                parents,
                prices,
                children,
                np.empty(rows),
            )
            counters[NEXT_PARENT], worst = lane, 1.0
            while counters[NEXT_PARENT] < len(parents) and (
                clock.left if lane else clock.running()
            ):
                step = lanes * (1 + 10 * _WORK_BETWEEN_LOOKS // tasks.times.size)
                until = min(len(parents), int(counters[NEXT_PARENT]) + step)
                self._run(kernel.expand, tasks, level, spaces[lane], worst, until)
                if counters[NEXT_PARENT] < until or counters[NEXT_PARENT] >= len(parents):
                    worst = min(worst, self._keep_the_best(level, width))
            return level

        if lanes == 1:
            return fill(0)
        self._run.load()
        with ThreadPoolExecutor(lanes - 1) as pool:
            others = pool.map(fill, range(1, lanes))
            with clock.interruptible():
                first = fill(0)
            if not clock.left:
                return next(others)
            parts = [first, *others]
        level = first._replace(
            counters=np.sum([each.counters for each in parts], axis=0),
            children=np.concatenate([each.children[: each.counters[USED]] for each in parts]),
            scores=np.concatenate([each.scores[: each.counters[USED]] for each in parts]),
        )
        self._keep_the_best(level, width)
        return level

    def _keep_the_best(self, level: Level, width: int) -> float:
        """Drop what is dominated or beyond the width, and return the worst score still of use."""
        nodes = level.children[: level.counters[USED]]
        key = nodes[:, TEAM_KEY] >> 32 << 32 | self._count - nodes[:, FINISHED] << 21
        order = np.argsort(key | nodes[:, TASK_KEY] >> 41, kind="stable")
        kept = np.zeros(len(order), np.int64)
        kept = kept[: self._run(kernel.undominated, level.children, order, self._task_words, kept)]
        is_cut = len(kept) > width
        kept = kept[np.argsort(level.scores[kept], kind="stable")[:width]]
        level.children[: len(kept)], level.scores[: len(kept)] = nodes[kept], level.scores[kept]
        level.counters[USED] = len(kept)
        level.counters[LOST] |= is_cut
        return float(level.scores[width - 1]) if is_cut else 1.0

    def _solution(self, levels: list[Ints], size: int, cycle: int) -> Solution:
        node, people = int(levels[-1][:, FINISHED].argmax()), list[int]()
        tasks, stations = np.arange(self._count), np.full(self._count, len(levels))
        for nodes in levels[:0:-1]:
            stations -= nodes[node, WORDS + tasks // BITS] >> tasks % BITS & 1
            people.insert(0, int(nodes[node, PERSON]))
            node = nodes[node, PARENT]
        if self._backwards:  # fixed stations were counted from the end of a line of the full size
            people = self._team.filled_up(people, size if self._instance.has_windows else 0)[::-1]
            stations = len(people) + 1 - stations[::-1]
        return staffed(self._instance, stations.tolist(), cycle, people[: stations.max()])
