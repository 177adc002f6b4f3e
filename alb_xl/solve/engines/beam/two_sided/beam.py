"""One pass of the beam search. A pass that had room for every node proves that there is none."""

import random

import numpy as np
from numpy.typing import NDArray

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Runner
from alb_xl.solve.engines.beam.two_sided import kernel, tables
from alb_xl.solve.engines.beam.two_sided.tables import (
    DROPPED,
    GROUPS,
    OPERATORS,
    RANK,
    STATION,
    TRUNCATED,
    USED,
    Layer,
)
from alb_xl.solve.engines.search.tables import BITS, FULL_WORD, NONE
from alb_xl.solve.station.graph import Ints, as_matrix, flatten
from alb_xl.solve.station.instance import ANYWHERE, label_table
from alb_xl.solve.station.solution import Decision
from alb_xl.solve.station.two_sided import LEFT, RIGHT, Schedule, TwoSidedInstance

_WHOLE_CYCLE = 2**24  # in units of rank
_MOST_BYTES = 128 * 2**20
_ROWS_PER_NODE = 3


def is_numbered(instance: TwoSidedInstance) -> bool:
    """Say whether it matters which number a station has."""
    return instance.has_windows or instance.max_moves is not None


class Beam:
    def __init__(
        self, run: Runner, instance: TwoSidedInstance, size: int, cycle: int, backwards: bool
    ) -> None:
        self._run, self._instance, self._backwards = run, instance, backwards
        self._graph = instance.graph.reversed if backwards else instance.graph
        self._tasks = range(len(instance.times))[:: -1 if backwards else 1]
        self._problem = self._problem_at(size, cycle)
        run(kernel.find_tails, self._problem, as_matrix(self._graph.followers))
        self._columns = self._problem.held + len(self._problem.variety_of)
        per_node = 8 * (_ROWS_PER_NODE + 3) * self._columns + 8 * len(self._tasks)
        self.widest = _MOST_BYTES // per_node

    def _problem_at(self, size: int, cycle: int) -> tables.Problem:
        instance, tasks = self._instance, self._tasks
        fewest, most, operators = instance.limits(size)
        homes = [instance.homes[t] if instance.max_moves is not None else [] for t in tasks]
        windows = [(instance.first[t], instance.last[t], instance.places.get(t)) for t in tasks]
        example = dict(zip(windows, tasks, strict=True))
        row = {window: row for row, window in enumerate(example)}
        labels, _, variety_of = label_table(instance.varieties, tasks)
        reach = [*instance.first, *map(max, instance.places.values()), *map(sum, homes)]
        moves = tables.WORDS + -(-len(tasks) // BITS)
        sums = moves + 1 + len(instance.varieties)
        return tables.Problem(
            cycle=cycle,
            fewest_stations=fewest,
            most_stations=most,
            most_operators=operators,
            empty_crew=int(bool(instance.station_range)),
            last_release=max(reach),
            numbered=int(is_numbered(instance) or instance.has_totals),
            most_moves=ANYWHERE if instance.max_moves is None else instance.max_moves,
            idle_price=_WHOLE_CYCLE / cycle,
            empty_price=0.0,
            move_price=0,
            times=_row(self._graph.times),
            sides=_row([instance.sides[task] for task in tasks]),
            predecessors=flatten(self._graph.predecessors),
            place_row=_row([row[window] for window in windows]),
            allowed=_row(
                [[instance.allows(t, s) for s in range(most + 1)] for t in example.values()]
            ),
            homes=_row([sum(each) for each in homes]),
            tail=_row([max(0, most - instance.last[task]) * cycle for task in tasks]),
            by_tail=_row([0] * len(tasks)),
            merit=_row([]),
            keys=np.random.default_rng(0).integers(0, FULL_WORD, len(tasks)),
            amounts=_row([[c.weights.get(t, 0) for c in instance.capacities] for t in tasks]),
            amount_caps=_row([each.most for each in instance.capacities]),
            labels=flatten(labels),
            variety_of=_row(variety_of),
            variety_caps=_row([each.most for each in instance.varieties]),
            variety_totals=_row([each.total or 0 for each in instance.varieties]),
            variety_units=_row([each.unit for each in instance.varieties]),
            moves=moves,
            totals=moves + 1,
            sums=sums,
            kinds=sums + len(instance.capacities),
            held=sums + len(instance.capacities) + len(instance.varieties),
        )

    def _ranked(self, seed: int) -> tables.Problem:
        """Work is worth its time, and more if it is long, urgent or tied to a side.

        No one mix of those suits all lines, so each pass draws its own.
        """
        problem, draw = self._problem, random.Random(seed).uniform
        share = problem.times / problem.cycle
        urgency = (problem.tail + problem.times) / problem.cycle
        tied = problem.sides != LEFT | RIGHT
        bonus = draw(0, 0.1) * share + draw(0, 0.01) * urgency + draw(0, 0.05) * tied
        bonus += np.random.default_rng(seed).uniform(0, 10 ** draw(-3, -1), len(share))
        merit = share * (1 + bonus) + 10 ** draw(-3.5, -1.3) * urgency
        return problem._replace(
            merit=np.asarray(merit * _WHOLE_CYCLE, np.int64),
            empty_price=problem.idle_price * draw(0.3, 1),
            move_price=int(_WHOLE_CYCLE * 10 ** draw(-1.5, 0)),
        )

    def search(self, width: int, seed: int, clock: Clock) -> Decision:
        problem, width = self._ranked(seed), min(width, self.widest)
        room = 2 * len(self._tasks) * (1 + min(problem.last_release, problem.most_stations))
        rows = _ROWS_PER_NODE * width + room
        table, ready = np.empty((rows, self._columns), np.int64), _row([0] * len(self._tasks))
        buckets = np.empty(1 << (_ROWS_PER_NODE * width).bit_length(), np.int64)
        nodes, history, truncated = self._root(), [], 0
        for _ in self._tasks:
            layer = Layer(
                _row([0, 0, truncated]), _row([DROPPED - 1] * GROUPS), table, buckets, ready
            )
            while layer.counters[tables.EXPANDED] < len(nodes):
                if not clock.left:
                    return Decision()
                self._run(kernel.reindex, layer)
                self._run(kernel.expand, problem, nodes, layer, room)
                _keep_the_best(layer, width)
            nodes, truncated = table[: layer.counters[USED]].copy(), int(layer.counters[TRUNCATED])
            if not len(nodes):
                return Decision(is_impossible=not truncated)
            history.append(nodes[:, : tables.CHOICE + 1].astype(np.uint32))
        best = int(np.lexsort((nodes[:, OPERATORS], nodes[:, STATION]))[0])
        return Decision(self._schedule(history, best))

    def _root(self) -> Ints:
        problem, root = self._problem, np.zeros((1, self._columns), np.int64)
        root[0, tables.FREE : tables.FREE + 2] = problem.cycle
        root[0, tables.REST], root[0, tables.RUNNING] = problem.times.sum(), NONE
        for side, only in enumerate((LEFT, RIGHT)):
            root[0, tables.NEEDED + side] = problem.times[problem.sides == only].sum()
        return root

    def _schedule(self, history: list[NDArray[np.uint32]], node: int) -> Schedule:
        """Return the choices that led to a node, with each task as early as their order allows."""
        instance, count, steps = self._instance, len(self._tasks), []
        for layer in reversed(history):
            node, choice = layer[node].tolist()
            steps.append((self._tasks[choice // 2 % count], choice // 2 // count, choice % 2))
        if not self._backwards:
            return instance.in_sequence(reversed(steps))
        last = steps[0][1]
        return instance.in_sequence((task, last + 1 - at, side) for task, at, side in steps)


def _keep_the_best(layer: Layer, width: int) -> None:
    """Choose the nodes that stay in the beam: as many from each group as from any other, where it
    has them.
    """
    nodes = layer.nodes[: layer.counters[USED]]
    kept = np.flatnonzero(nodes[:, RANK] != DROPPED)
    if len(kept) > width:
        ranks, groups = (
            nodes[kept, RANK],
            (2 * nodes[kept, STATION] - nodes[kept, OPERATORS]) % GROUPS,
        )
        order = np.lexsort((ranks, groups))
        kept, ranks, groups = kept[order], ranks[order], groups[order]
        places = np.arange(len(kept)) - np.searchsorted(groups, groups)
        order = np.lexsort((ranks, places))
        np.minimum.at(layer.cutoffs, groups[order[width:]], ranks[order[width:]])
        kept, layer.counters[TRUNCATED] = kept[order[:width]], 1
    layer.nodes[: len(kept)] = nodes[kept]
    layer.counters[USED] = len(kept)


def _row(values: object) -> Ints:
    return np.array(values, np.int64)
