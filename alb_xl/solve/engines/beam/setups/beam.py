"""One pass of the beam: station after station, with only the best nodes kept at each."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from alb_xl.base.compiled import Kernel
from alb_xl.solve.engines.beam.setups import assigning, closing, kernel
from alb_xl.solve.engines.beam.setups import tables as columns
from alb_xl.solve.engines.beam.setups.tables import NONE, Limits, Nodes, Rules, Tasks, Work
from alb_xl.solve.station.graph import Ints

KERNEL = Kernel((kernel, closing, assigning), (kernel.expand, closing.index, assigning.assign))

_STEPS_IN_A_CALL, _SEEN, _LEAST_ROOM = 200_000, 2**15 + 1, 256
_LEAST_STEPS, _STEPS_FOR_WIDTH = 300, 4
_MOST_BYTES = 3 * 10**8


class Station(NamedTuple):
    """Who has a station, and its tasks in their order."""

    person: int
    tasks: list[int]


class Outcome(NamedTuple):
    """The stations of a solution, if one was found, and whether every load was tried."""

    stations: list[Station] | None = None
    is_complete: bool = False


def call(function: Callable[..., Any], *arguments: Any) -> Any:
    """Run one of the kernel's entry points, as plain Python if numba does not load."""
    return KERNEL(function, *arguments) if KERNEL.is_loaded else function(*arguments)


def _deepest(tasks: Tasks) -> int:
    """Return the most tasks that a station could hold."""
    return 1 + int(np.searchsorted(np.sort(tasks.least).cumsum(), tasks.cycle, "right"))


def widest(tasks: Tasks, rules: Rules) -> int:
    """Return the width at which a pass takes all the memory that it may."""
    row = closing.first_task(tasks, rules) + _deepest(tasks)
    return _MOST_BYTES // (8 * 7 * row + tasks.size * (12 + 2 * _deepest(tasks)))


def _nodes(count: int, width: int) -> Nodes:
    slots = np.full(2 * count + 1, NONE, np.int64)
    return Nodes(np.empty((count, width), np.int64), np.zeros(count), slots, np.zeros(2, np.int64))


def _work(tasks: Tasks, rules: Rules, depth: int) -> Work:
    def zeros(*shape: int) -> Ints:
        return np.zeros(shape, np.int64)

    count, labels = len(tasks.least), len(rules.limit_of)
    return Work(
        waiting=zeros(count),
        ready=zeros(depth + 2, count),
        ranks=np.zeros(count),
        steps=zeros(depth + 2, columns.STEP_COLUMNS),
        worth=np.zeros(depth + 2),
        ends=zeros(depth + 2, 2 * len(tasks.needs)),
        amounts=zeros(len(rules.most_amounts)),
        labels=zeros(labels),
        labels_left=zeros(labels),
        held=zeros(len(rules.most_labels)),
        weights=zeros(len(tasks.caps)),
        seen=zeros(_SEEN, 3),
    )


def _root(tasks: Tasks, rules: Rules, width: int) -> Nodes:
    root, closed = _nodes(1, width), rules.homes == 0
    root.rows[0], root.counts[0] = 0, 1
    root.rows[0, [columns.WORK, columns.LEFT]] = tasks.least.sum(), len(tasks.least)
    root.rows[0, columns.SPENT + columns.MOVES] = closed.sum()
    root.rows[0, columns.SPENT + columns.MOVE_COST] = rules.costs[closed].sum()
    return root


def _keep_best(nodes: Nodes, width: int) -> float:
    """Drop all but the best nodes, which then stand in their order. Return the least score."""
    best = np.argsort(-nodes.scores[: nodes.counts[0]], kind="stable")[:width]
    nodes.counts[:] = len(best), nodes.counts[1] or len(best) < nodes.counts[0]
    nodes.rows[: len(best)], nodes.scores[: len(best)] = nodes.rows[best], nodes.scores[best]
    return float(nodes.scores[len(best) - 1])


def run(tasks: Tasks, rules: Rules, width: int, goes_on: Callable[[], bool]) -> Outcome:
    """Look for a solution with at most this many nodes at each station."""
    depth, first = min(_deepest(tasks), len(tasks.least)), closing.first_task(tasks, rules)
    work, parents = _work(tasks, rules, depth), _root(tasks, rules, first + depth)
    history, is_complete = list[tuple[Ints, Ints]](), True
    for station in range(1, tasks.size + 1):
        children, parent = _nodes(max(4 * width, _LEAST_ROOM), first + depth), 0
        # The fewer the parents, the more steps each of them gets.
        steps = _LEAST_STEPS + _STEPS_FOR_WIDTH * width * max(1, 16 // int(parents.counts[0]))
        limits = Limits(station, steps, -np.inf)
        while parent < parents.counts[0]:
            if not goes_on():
                return Outcome()
            parent = call(
                kernel.expand,
                tasks,
                rules,
                parents,
                children,
                work,
                limits,
                parent,
                _STEPS_IN_A_CALL,
            )
            if 2 * children.counts[0] >= len(children.rows):
                limits = limits._replace(least_score=_keep_best(children, width))
                call(closing.index, children)
        if not children.counts[0]:
            return Outcome(is_complete=is_complete and not children.counts[1])
        _keep_best(children, width)
        parents, is_complete = children, is_complete and not children.counts[1]
        kept = children.rows[: children.counts[0]]
        heads = kept[:, [columns.PARENT, columns.PERSON, columns.LENGTH]].astype(np.int32)
        history.append((heads, kept[:, first : first + heads[:, 2].max()].astype(np.int16)))
        if not kept[0, columns.LEFT]:
            return Outcome(_stations(history))
    return Outcome(is_complete=is_complete)


def _stations(history: list[tuple[Ints, Ints]]) -> list[Station]:
    stations, node = [], 0
    for heads, orders in reversed(history):
        parent, person, length = heads[node].tolist()
        stations.append(Station(person, orders[node, :length].tolist()))
        node = parent
    return stations[::-1]
