"""One pass of the beam search. A pass that had room for every node proves that there is none."""

import random

import numpy as np

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Runner
from alb_xl.solve.engines.beam.two_sided import bounding, counting, dominance, kernel
from alb_xl.solve.engines.beam.two_sided.preparing import WHOLE_CYCLE, pass_of
from alb_xl.solve.engines.beam.two_sided.tables import (
    CHOICE,
    DROPPED,
    EXPANDED,
    GROUPS,
    OPERATORS,
    RANK,
    STATION,
    TRUNCATED,
    USED,
    Layer,
    Nodes,
    SidedPass,
)
from alb_xl.solve.station.graph import Ints, as_matrix
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.schedule import Schedule, Step, in_sequence
from alb_xl.solve.station.solution import Decision
from alb_xl.solve.station.tables import array_of
from alb_xl.solve.station.team import NOBODY
from alb_xl.solve.station.timing import EITHER

_MOST_BYTES = 128 * 2**20
_ROWS_PER_NODE = 3
_MOST_CHILDREN = 50_000  # of one node


class TwoSidedBeam:
    """The line read forwards or backwards, at one size and cycle."""

    def __init__(
        self, run: Runner, instance: Instance, size: int, cycle: int, backwards: bool
    ) -> None:
        self._run, self._instance, self._backwards = run, instance, backwards
        self._tasks = range(len(instance.times))[:: -1 if backwards else 1]
        self._given, self._root = given, root = pass_of(instance, size, cycle, backwards)
        graph = instance.graph.reversed if backwards else instance.graph
        run(bounding.find_tails, given, as_matrix(graph.followers))
        columns = root.rows.shape[1] + root.loads.shape[1] * given.has_loads
        self._widest = _MOST_BYTES // (8 * (_ROWS_PER_NODE + 3) * columns + 16 * len(self._tasks))
        openings = max(min(given.last_release, given.most_stations), given.today.last + 1)
        children = len(given.line.times) * len(self._tasks) * (1 + openings)
        self._room = min(children, _MOST_CHILDREN)

    def _ranked(self, seed: int) -> SidedPass:
        """Work is worth its time, and more if it is long, urgent or tied to a side.

        No one mix of those suits all lines, so each pass draws its own.
        """
        given, draw = self._given, random.Random(seed).uniform
        share = given.people.worth / WHOLE_CYCLE if given.people.at else given.times / given.cycle
        urgency = (given.tail + given.times) / given.cycle
        tied = given.sides != EITHER
        bonus = draw(0, 0.1) * share + draw(0, 0.01) * urgency + draw(0, 0.05) * tied
        bonus += np.random.default_rng(seed).uniform(0, 10 ** draw(-3, -1), len(share))
        merit = share * (1 + bonus) + 10 ** draw(-3.5, -1.3) * urgency
        return given._replace(
            merit=np.asarray(merit * WHOLE_CYCLE, np.int64),
            empty_price=given.idle_price * draw(0.3, 1),
            move_price=int(WHOLE_CYCLE * 10 ** draw(-1.5, 0)),
        )

    def search(self, width: int, seed: int, clock: Clock) -> Decision:
        """Look for a solution, with at most this many nodes after each task."""
        given, width = self._ranked(seed), min(width, self._widest)
        layer, parents, history = self._layer(width), self._root, []
        for _ in self._tasks:
            layer.counters[[USED, EXPANDED]], layer.cutoffs[:] = 0, DROPPED - 1
            while layer.counters[EXPANDED] < len(parents.rows):
                if not clock.left:
                    return Decision()
                self._run(dominance.reindex, layer)
                self._run(kernel.expand, given, parents, layer, self._room)
                _keep_the_best(layer, width, bool(given.has_loads))
            parents = Nodes(*(each[: layer.counters[USED]].copy() for each in layer.nodes))
            if not len(parents.rows):
                break
            history.append(parents.rows[:, : CHOICE + 1].copy())
        finished = self._finished(parents.rows)
        if not finished:
            return Decision(is_impossible=not layer.counters[TRUNCATED])
        schedules = (self._schedule(history, node) for node in finished)
        # Where moves differ in cost, the stations may be matched to today's in another way.
        return Decision(
            next((s for s in schedules if self._instance.keeps_totals(s.stations)), None)
        )

    def _layer(self, width: int) -> Layer:
        rows, root = _ROWS_PER_NODE * width + self._room, self._root
        loads = np.empty((rows, root.loads.shape[1] * self._given.has_loads), np.int64)
        return Layer(
            counters=array_of([0] * (TRUNCATED + 1)),
            cutoffs=array_of([0] * GROUPS),
            nodes=Nodes(np.empty((rows, root.rows.shape[1]), np.int64), loads),
            parent=Nodes(root.rows.copy(), root.loads.copy()),
            buckets=np.empty(1 << (_ROWS_PER_NODE * width).bit_length(), np.int64),
            ready=array_of([0] * len(self._tasks)),
        )

    def _finished(self, nodes: Ints) -> list[int]:
        """Return the last nodes that keep every limit, with the fewest stations first."""
        order: list[int] = np.lexsort((nodes[:, OPERATORS], nodes[:, STATION])).tolist()
        if not self._given.spread.at:
            return order
        return [node for node in order if counting.close_sides(self._given, nodes, node)]

    def _schedule(self, history: list[Ints], node: int) -> Schedule:
        """Return the choices that led to a node, with each task as early as their order allows."""
        steps = []
        for layer in reversed(history):
            node, choice = layer[node].tolist()
            place, mode = divmod(choice, len(self._given.line.times))
            station, task = divmod(place, len(self._tasks))
            person = mode // 2 if self._instance.team else NOBODY
            steps.append(Step(self._tasks[task], station, mode % 2, person))
        if not self._backwards:
            return in_sequence(self._instance, reversed(steps))
        turn = steps[0].station + 1
        return in_sequence(self._instance, (s._replace(station=turn - s.station) for s in steps))


def _keep_the_best(layer: Layer, width: int, has_loads: bool) -> None:
    """Choose the nodes that stay: as many from each group as from any other that has enough."""
    nodes = layer.nodes.rows[: layer.counters[USED]]
    kept = np.flatnonzero(nodes[:, RANK] != DROPPED)
    if len(kept) > width:
        ranks = nodes[kept, RANK]
        groups = (2 * nodes[kept, STATION] - nodes[kept, OPERATORS]) % GROUPS
        order = np.lexsort((ranks, groups))
        kept, ranks, groups = kept[order], ranks[order], groups[order]
        places = np.arange(len(kept)) - np.searchsorted(groups, groups)
        order = np.lexsort((ranks, places))
        np.minimum.at(layer.cutoffs, groups[order[width:]], ranks[order[width:]])
        kept, layer.counters[TRUNCATED] = kept[order[:width]], 1
    layer.nodes.rows[: len(kept)] = nodes[kept]
    if has_loads:
        layer.nodes.loads[: len(kept)] = layer.nodes.loads[kept]
    layer.counters[USED] = len(kept)
