"""One search in one direction: its memory, and the balance at its end."""

import numpy as np

from alb_xl.solve.compiled import Runner
from alb_xl.solve.core.bounds import Weights
from alb_xl.solve.core.graph import Ints
from alb_xl.solve.search import tables
from alb_xl.solve.search.direction import Direction
from alb_xl.solve.search.kernel import advance
from alb_xl.solve.search.tables import BITS, KIND, LEVEL, NONE, OPEN, PARENT, USED, WORDS, WORK
from alb_xl.solve.search.tree import reindex

MOST_BYTES = 128 * 2**20
_FIRST_ROWS = 4096


class DirectedSearch:
    def __init__(
        self,
        run: Runner,
        direction: Direction,
        size: int,
        cycle: int,
        times: Ints,
        weights: Weights,
        least_load: int = 0,
        attempt: int = 0,
        most_bytes: int = 0,
    ) -> None:
        self._run, self._direction = run, direction
        self._size, self._cycle, self._times, self._weights = size, cycle, times, weights
        self._attempt, self._least_load, self._most_bytes = (
            attempt,
            least_load,
            most_bytes or MOST_BYTES,
        )
        self._start()

    def variant(self, number: int, most_bytes: int) -> "DirectedSearch":
        """Return a fresh search in this direction, which takes the nodes in another order."""
        own = self._run, self._direction, self._size, self._cycle, self._times, self._weights
        return DirectedSearch(*own, self._least_load, 100 * number, most_bytes)

    def _start(self) -> None:
        self._forgot, self._settled_levels = False, 0
        self.problem = problem = self._direction.problem(
            self._size, self._cycle, self._times, self._weights, self._attempt, self._least_load
        )
        self._direction.find_tails(self._run, problem)
        self.workspace = _workspace(problem)
        root = np.zeros((1, WORDS + len(problem.everything)), np.int64)
        root[0, PARENT] = NONE
        counters = np.zeros(tables.GOAL + 1, np.int64)
        counters[tables.SIZE] = self._size
        self._resize_table(counters, root, _FIRST_ROWS)

    def _resize_table(
        self, counters: Ints, nodes: Ints, rows: int, queues: Ints | None = None
    ) -> None:
        """Move to a table of this many rows. Without the queues, they are made anew."""
        table = np.empty((rows, nodes.shape[1]), np.int64)
        table[: len(nodes)] = nodes
        counters[USED] = len(nodes)
        buckets = np.full(1 << (rows - 1).bit_length(), NONE, np.int64)
        kept = np.full(self._size + 1, NONE, np.int64) if queues is None else queues
        self.tree = tables.Tree(counters, table, buckets, kept)
        self._run(reindex, self.tree, queues is None)

    @property
    def bytes(self) -> int:
        return int(self.tree.counters[USED] * self.tree.nodes[0].nbytes + self.tree.buckets.nbytes)

    def shrink(self, size: int) -> None:
        """Go on with fewer stations. All that was ruled out stays so."""
        self.tree.counters[tables.SIZE] = self._size = size

    def reweigh(self, weights: Weights) -> None:
        self._weights = weights
        fresh = self._direction.problem(self._size, self._cycle, self._times, weights, 0)
        own = {"weights": fresh.bounds.weights, "weight_caps": fresh.bounds.weight_caps}
        self.problem = self.problem._replace(bounds=self.problem.bounds._replace(**own))
        self.workspace = _workspace(self.problem)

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

    def advance(self, steps: int) -> int:
        """Search for this many steps. EXHAUSTED proves that no balance fits."""
        until = int(self.tree.counters[WORK]) + steps
        while (
            outcome := self._run(advance, self.problem, self.tree, self.workspace, until)
        ) == tables.FULL:
            self._make_room()
        if outcome == tables.EXHAUSTED and self._forgot:
            self._attempt += 1
            self._start()
            return tables.PAUSED
        return int(outcome)

    def _make_room(self) -> None:
        counters, nodes, _, queues = self.tree
        most_rows = max(_FIRST_ROWS, self._most_bytes // nodes[0].nbytes)
        if len(nodes) < most_rows:
            self._resize_table(
                counters, nodes[: counters[USED]], min(4 * len(nodes), most_rows), queues
            )
        else:
            self._forgot = True
            self._resize_table(
                counters, _most_promising(nodes[: counters[USED]], self._size), most_rows
            )

    def stations(self) -> list[int]:
        """Return the balance that was found, by task of the instance."""
        nodes, count = self.tree.nodes, len(self._times)
        path = [int(self.tree.counters[tables.GOAL])]
        while nodes[path[-1], PARENT] != NONE:
            path.append(int(nodes[path[-1], PARENT]))
        tasks = np.arange(count)
        done_at = sum(nodes[node, WORDS + tasks // BITS] >> tasks % BITS & 1 for node in path)
        return list(self._direction.stations(len(path) - np.asarray(done_at), self._size).tolist())


def _workspace(problem: tables.Problem) -> tables.Workspace:
    count = len(problem.times)
    width = problem.cycle * problem.max_crew // problem.bounds.grain // BITS + 1
    shapes = {
        "stack": 2 * count,
        "true_load": 2,
        "reach": (count + 1, width),
        "amount_room": len(problem.rules.amount_caps),
        "holders": len(problem.rules.variety_of),
        "label_load": len(problem.rules.variety_of),
        "label_work": len(problem.rules.variety_of),
        "weight_left": len(problem.bounds.weight_caps),
        "words": len(problem.everything),
    }
    empty = (np.zeros(shapes.get(name, count), np.int64) for name in tables.Workspace._fields)
    return tables.Workspace(*empty)._replace(label_room=problem.rules.variety_caps.copy())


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
