"""A beam search over stations and people. One that never had to drop a node is a proof."""

from functools import partial

import numpy as np
from numpy.typing import NDArray

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import SMALL_LINE, Kernel, Runner
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.beam.team import best_loads, kernel, loads, pricing, tables
from alb_xl.solve.engines.beam.team.tables import (
    BITS,
    FINISHED,
    LOST,
    MADE,
    NEXT_PARENT,
    PARENT,
    PERSON,
    TASK_KEY,
    TEAM_KEY,
    USED,
    WORDS,
    Level,
    TeamPass,
    TeamWorkspace,
)
from alb_xl.solve.engines.beam.team.task_prices import Worths
from alb_xl.solve.station import load
from alb_xl.solve.station import tables as line_tables
from alb_xl.solve.station.graph import Ints
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Decision, Solution, staffed
from alb_xl.solve.station.tables import LineTables, empty_loads, tables_of, twins_of

KERNEL = Kernel(
    (line_tables, load, tables, pricing, loads, kernel, best_loads),
    (kernel.expand, kernel.undominated, best_loads.find_loads),
)

_MOST_BYTES, _MOST_THREADS = 300 * 2**20, 8
_ROOMS, _SMALL_ROOMS = 64, 16  # in the knapsack that bounds a load's worth
_TASK_WEIGHT = 0.7
_WORK_BETWEEN_LOOKS = 100_000  # parents times people times tasks


class TeamBeam:
    """The line read forwards or backwards: all that does not depend on the cycle or the size."""

    def __init__(self, instance: Instance, backwards: bool, run: Runner, threads: Threads) -> None:
        assert instance.team
        self._instance, self._team, self._run = instance, instance.team, run
        self._backwards, self._count = backwards, len(instance.times)
        self._threads, self._lanes = threads, min(threads.count, _MOST_THREADS)
        self.trouble = 0, 0  # of the last search: the stations that lost nodes, and all nodes made
        self._lines: dict[int, tuple[LineTables, Ints]] = {}  # of the latest size
        self._keys = np.random.default_rng(0).integers(0, 1 << BITS, self._count + len(self._team))
        self._task_words = -(-self._count // BITS)
        self._columns = WORDS + self._task_words + -(-len(self._team) // BITS)

    def widest(self, size: int) -> int:
        """Return the most nodes for each station that memory allows."""
        return _MOST_BYTES // (8 * (self._columns * (size + 5 * self._lanes) + 2 * len(self._team)))

    def _line(self, size: int) -> tuple[LineTables, Ints]:
        """Return the tables for this many stations, and each person's twin."""
        if size not in self._lines:
            line = tables_of(self._instance, size + 1, self._backwards)
            if self._backwards:
                line = line._replace(allowed=np.ascontiguousarray(line.allowed[:, ::-1]))
            self._lines = {size: (line, twins_of(line, len(self._team)))}
        return self._lines[size]

    def _pass_of(self, size: int, cycle: int, worths: Worths | None) -> TeamPass:
        prices, dearest = worths or (np.zeros(self._count), np.zeros(len(self._team)))
        line, twins = self._line(size)
        last_allowed = (line.allowed * np.arange(size + 2))[:, : size + 1].max(axis=1)
        return TeamPass(
            line=line,
            cycle=cycle,
            varies=int(bool(self._instance.variances)),
            spare=self._instance.spare_times(cycle)[1],
            size=size,
            task_words=self._task_words,
            may_wait=int(self._instance.has_windows),
            shares=np.ascontiguousarray(np.where(line.times > cycle, np.inf, line.times / cycle).T),
            keys=self._keys,
            twin=twins,
            deadline=last_allowed[line.place_row],
            task_weight=_TASK_WEIGHT if worths else 0.0,
            task_prices=prices[::-1].copy() if self._backwards else prices,
            dearest=dearest,
        )

    def _workspace(self, line: LineTables) -> TeamWorkspace:
        people, count = line.times.shape
        by_position = ("rest", "cheapest", "chain", "candidates", "past", "ahead", "taken")
        return TeamWorkspace(
            **{
                name: np.zeros(count + 1, np.int64)
                for name in (*by_position, "shortest", "in_load")
            },
            **{name: np.zeros(count + 1) for name in ("first", "second", "worth")},
            free=np.zeros(people, np.int64),
            waiting=np.zeros(count, np.int64),
            stack=np.zeros(2 * count, np.int64),
            load=empty_loads(line, 1),
            trial=np.zeros(people),
            loads=np.zeros(people),
            best=np.zeros((count + 1, _SMALL_ROOMS if count <= SMALL_LINE else _ROOMS)),
        )

    def search(
        self, size: int, cycle: int, width: int, worths: Worths | None, clock: Clock
    ) -> Decision:
        """Look for a solution, with at most this many nodes for each station."""
        given, width = self._pass_of(size, cycle, worths), min(width, self.widest(size))
        spaces = [self._workspace(given.line) for _ in range(self._lanes)]
        levels, prices = [np.zeros((1, self._columns), np.int64)], np.ones((1, len(self._team)))
        losses = made = 0
        while len(levels) <= size and len(levels[-1]):
            level = self._next_level(given, levels, prices, spaces, width, clock)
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
        given: TeamPass,
        levels: list[Ints],
        prices: NDArray[np.float64],
        spaces: list[TeamWorkspace],
        width: int,
        clock: Clock,
    ) -> Level:
        """Fill one more station. Where there is enough to do, threads share the parents."""
        parents, most_children = levels[-1], max(8, width // 2)
        lanes = min(len(parents), 1 + len(parents) * given.line.times.size // _WORK_BETWEEN_LOOKS)
        lanes, rows = min(lanes, self._lanes), 2 * width + most_children + 64

        def fill(lane: int) -> Level:
            counters = np.zeros(LOST + 1, np.int64)
            children = np.empty((rows, self._columns), np.int64)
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
            while counters[NEXT_PARENT] < len(parents) and clock.left:
                if lane == 0:  # only the caller's thread may report progress
                    clock.running()
                step = lanes * (1 + 10 * _WORK_BETWEEN_LOOKS // given.line.times.size)
                until = min(len(parents), int(counters[NEXT_PARENT]) + step)
                self._run(kernel.expand, given, level, spaces[lane], worst, until)
                if counters[NEXT_PARENT] < until or counters[NEXT_PARENT] >= len(parents):
                    worst = min(worst, self._keep_the_best(level, width))
            return level

        if lanes == 1:
            return fill(0)
        self._run.load()
        others = [self._threads.start(partial(fill, lane)) for lane in range(1, lanes)]
        parts = []
        with clock.interruptible():
            parts.append(fill(0))
        parts += [each.result() for each in others]
        if not clock.left:
            return parts[0]
        level = parts[0]._replace(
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
