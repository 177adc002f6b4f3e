"""One search in one direction: its memory, its order, and the balance at its end."""

import math

import numpy as np

from alb_xl.base.compiled import SMALL_LINE, Runner
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.bounds import Weights
from alb_xl.solve.engines.search import tables
from alb_xl.solve.engines.search.direction import Direction
from alb_xl.solve.engines.search.kernel import advance, take_batch
from alb_xl.solve.engines.search.orders import FIRST_DIVES, LONGER_EACH_TIME, ORDERS, WHOLE_CYCLE
from alb_xl.solve.engines.search.room import batch_for, words_of_a_set, workspace_for, zeros
from alb_xl.solve.engines.search.tables import (
    BITS,
    KIND,
    LEVEL,
    NONE,
    OPEN,
    PARENT,
    USED,
    WORDS,
    WORK,
)
from alb_xl.solve.engines.search.tree import reindex, requeue
from alb_xl.solve.station.graph import Ints

MOST_BYTES = 128 * 2**20
_FIRST_ROWS = 4096
_BATCH_ROWS = 2**16
_NODES_FOR_A_THREAD = 32
_VISITS_PER_SLOT = 4  # for each level


def steps_of_a_dive(tasks: int, size: int) -> int:
    """Return the unit of effort: about the steps that it takes to fill every station once."""
    return 6000 if tasks <= SMALL_LINE else max(20_000, size * (6 * tasks + 1000))


class DirectedSearch:
    """The search tree of one direction of the line, at one size and cycle."""

    def __init__(
        self,
        run: Runner,
        direction: Direction,
        size: int,
        cycle: int,
        times: Ints,
        weights: Weights,
        least_load: int = 0,
    ) -> None:
        self._run, self._direction = run, direction
        self._size, self._cycle, self._times, self._weights = size, cycle, times, weights
        self._attempt, self._least_load = 0, least_load
        self._start()

    def _start(self) -> None:
        self._forgot, self._settled_levels, self._order = False, 0, 0
        self._order_ends = FIRST_DIVES * steps_of_a_dive(len(self._times), self._size)
        self.problem = problem = self._direction.problem(
            self._size, self._cycle, self._times, self._weights, self._attempt, self._least_load
        )
        self._direction.find_tails(self._run, problem)
        self.workspaces, self._batch = [workspace_for(problem)], batch_for(problem, 1)
        root = np.zeros((1, WORDS + words_of_a_set(problem)), np.int64)
        root[0, PARENT] = NONE
        queues = np.full(self._size + 1, NONE, np.int64)
        self.tree = tables.Tree(zeros(tables.GOAL + 1), root, queues, queues)
        self.tree.counters[tables.SIZE] = self._size
        self._move(root, _FIRST_ROWS)
        self._run(requeue, self.tree)

    def _move(self, nodes: Ints, rows: int) -> None:
        """Go on with these nodes, in a table of this many rows."""
        table = np.empty((rows, nodes.shape[1]), np.int64)
        table[: len(nodes)] = nodes
        buckets = np.full(1 << (rows - 1).bit_length(), NONE, np.int64)
        self.tree = self.tree._replace(nodes=table, buckets=buckets)
        self.tree.counters[USED] = len(nodes)
        self._run(reindex, self.tree)

    @property
    def _nodes(self) -> Ints:
        nodes: Ints = self.tree.nodes[: self.tree.counters[USED]]
        return nodes

    @property
    def _most_rows(self) -> int:
        return int(max(_FIRST_ROWS, MOST_BYTES // self.tree.nodes[0].nbytes))

    @property
    def bytes(self) -> int:
        """The memory that the tree takes."""
        return int(self._nodes.nbytes + self.tree.buckets.nbytes + self._batch.children.nbytes)

    @property
    def branching(self) -> float:
        """The nodes that it has made for each visit. At 1 it has nothing left to do."""
        return float(self.tree.counters[USED] / max(1, self.tree.counters[tables.VISITS]))

    @property
    def batch_size(self) -> int:
        """How many nodes to visit side by side.

        A good node then needs one batch for each level to get to the end of the line. So batches
        wait until that delay is small beside the work so far.
        """
        slots = int(self.tree.counters[tables.VISITS]) // (_VISITS_PER_SLOT * self._size)
        rows = min(_BATCH_ROWS, self._most_rows // 8)
        slots = min(1 << slots.bit_length() >> 1, rows // self._batch.rows_per_slot)
        return slots if slots >= 2 * _NODES_FOR_A_THREAD else 1

    def shrink(self, size: int) -> None:
        """Go on with fewer stations. All that was ruled out stays so."""
        self.tree.counters[tables.SIZE] = self._size = size

    def reweigh(self, weights: Weights) -> None:
        """Prune with these weights from now on."""
        self._weights = weights
        fresh = self._direction.problem(self._size, self._cycle, self._times, weights, 0)
        priced = {"weights": fresh.bounds.weights, "weight_caps": fresh.bounds.weight_caps}
        self.problem = self.problem._replace(bounds=self.problem.bounds._replace(**priced))
        self.workspaces = [workspace_for(self.problem)]

    def share_end_idle(self, opposite: "DirectedSearch") -> None:
        """Tell the other direction how much idle time this end of the line is sure to have.

        Once every node below a level has been listed, that level has all the nodes it will ever
        have. Dominance only moves work to earlier stations, so no balance idles less up to there.
        """
        counters, nodes, _, queues = self.tree
        level = int((queues != NONE).argmax())
        applies = self._direction.starts_at_an_end and self.problem.max_crew == 1
        if applies and level > self._settled_levels and not self._forgot:
            self._settled_levels, nodes = level, nodes[: counters[USED]]
            near = nodes[nodes[:, LEVEL] <= level]
            for stations in np.unique(near[:, LEVEL]):
                known = opposite.problem.bounds.end_idle[stations:]
                np.maximum(known, near[near[:, LEVEL] == stations, tables.IDLE].min(), out=known)

    def advance(self, steps: int, threads: Threads | None = None) -> int:
        """Search for this many steps, in batches if given threads.

        EXHAUSTED proves that no balance fits.
        """
        until, outcome = int(self.tree.counters[WORK]) + steps, tables.PAUSED
        while outcome == tables.PAUSED and self.tree.counters[WORK] < until:
            if self.tree.counters[WORK] >= self._order_ends:
                self._change_order()
            if threads and (slots := self.batch_size) > 1:
                outcome = self._visit_batch(slots, threads)
            else:
                arrays = self.problem, self.tree, self.workspaces[0], self._batch
                outcome = self._run(advance, *arrays, min(until, self._order_ends))
            if outcome == tables.FULL:
                outcome = tables.PAUSED
                self._make_room()
        if outcome == tables.EXHAUSTED and self._forgot:
            self._attempt += 1
            self._start()
            return tables.PAUSED
        return int(outcome)

    def _change_order(self) -> None:
        self._order_ends = math.ceil(LONGER_EACH_TIME * self.tree.counters[WORK])
        if self._least_load or self.problem.rules.most_labels != NONE:
            return  # idle time is then not what must be saved
        self._order += 1
        old, nodes = self.problem.order, self._nodes
        idle, task = (WHOLE_CYCLE * price for price in ORDERS[self._order % len(ORDERS)])
        new = old._replace(idle_price=idle / self._cycle, task_price=int(task))
        self.problem = self.problem._replace(order=new)
        dearer = (nodes[:, tables.IDLE] * (new.idle_price - old.idle_price)).astype(np.int64)
        nodes[:, tables.RANK] += dearer + nodes[:, tables.TASKS] * (new.task_price - old.task_price)
        self._run(requeue, self.tree)

    def _visit_batch(self, slots: int, threads: Threads) -> int:
        problem, tree, workspaces = self.problem, self.tree, self.workspaces
        if len(self._batch.entries) < slots:
            self._batch = batch_for(problem, slots)
        shares = min(threads.count, slots // _NODES_FOR_A_THREAD)
        workspaces += [workspace_for(problem) for _ in range(len(workspaces), shares)]
        if (outcome := self._run(take_batch, tree, self._batch, slots)) != tables.PAUSED:
            return int(outcome)

        def visit(share: int) -> None:
            part = self._batch._replace(share=share, shares=shares)
            self._run(advance, problem, tree, workspaces[share], part, NONE)

        threads.map(visit, range(shares))
        return int(self._run(advance, problem, tree, workspaces[0], self._batch, 0))

    def _make_room(self) -> None:
        if len(self.tree.nodes) < self._most_rows:
            self._move(self._nodes, min(4 * len(self.tree.nodes), self._most_rows))
        else:
            self._forgot = True
            self._move(_most_promising(self._nodes, self._size), self._most_rows)
            self._run(requeue, self.tree)

    def stations(self) -> list[int]:
        """Return the balance that was found, by task of the instance."""
        nodes, count = self.tree.nodes, len(self._times)
        path = [int(self.tree.counters[tables.GOAL])]
        while nodes[path[-1], PARENT] != NONE:
            path.append(int(nodes[path[-1], PARENT]))
        tasks = np.arange(count)
        bits = np.unpackbits(nodes[path, WORDS:].astype("<u8").view(np.uint8), 1, bitorder="little")
        done_at = bits.sum(axis=0, dtype=np.int64)[tasks // BITS * 64 + tasks % BITS]
        return list(self._direction.stations(len(path) - done_at, self._size).tolist())


def _most_promising(nodes: Ints, size: int) -> Ints:
    """Return the best open nodes of each level and their ancestors, in at most half of the rows."""
    waiting = np.flatnonzero((nodes[:, KIND] >= OPEN) & (nodes[:, LEVEL] < size))
    waiting = waiting[np.lexsort((nodes[waiting, tables.RANK], nodes[waiting, LEVEL]))]
    levels = nodes[waiting, LEVEL]
    place = np.arange(len(waiting)) - np.searchsorted(levels, levels)
    width = len(nodes) // (16 * size)
    while True:
        keep = np.zeros(len(nodes), bool)
        generation = waiting[place < width]
        while len(generation):
            keep[generation] = True
            parents = np.unique(nodes[generation, PARENT])
            generation = parents[(parents != NONE) & ~keep[parents]]
        if 2 * keep.sum() <= len(nodes):
            break
        width //= 2
    keep[0] = True
    kept: Ints = nodes[keep]
    kept[1:, PARENT] = (np.cumsum(keep) - 1)[kept[1:, PARENT]]
    return kept
