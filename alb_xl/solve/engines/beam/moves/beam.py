"""One pass of the beam: station by station, it keeps the best nodes at each stop."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from alb_xl.base.compiled import Kernel
from alb_xl.solve.engines.beam.moves import kernel, tables
from alb_xl.solve.engines.beam.moves.preparing import Direction
from alb_xl.solve.engines.beam.moves.tables import (
    HASH,
    KEPT,
    LOAD,
    NEW,
    PARENT,
    SLACK,
    STOP,
    TOO_LATE,
    MoveTables,
    Step,
)
from alb_xl.solve.station import load
from alb_xl.solve.station import tables as line_tables
from alb_xl.solve.station.graph import Ints

KERNEL = Kernel((line_tables, load, tables, kernel), (kernel.make_children,))

_CHILDREN = 6  # of each job
_MOST_ADRIFT = 5  # stations, from a line that opens or closes them evenly
_MOST_CLOSED = 2  # in a row
_FIRST_JOBS, _MOST_JOBS = 32, 1024  # between two looks at what the children must beat


def stations_with_few_moves(
    direction: Direction, given: MoveTables, nodes_in_all: float, goes_on: Callable[[], bool]
) -> list[int] | None:
    """Return each task's station in the solution that moves least, if the pass finds any."""
    size, count, workspace = direction.size, len(given.keys), direction.workspace()
    stops = [_stops_at(direction, number) for number in range(1, size + 1)]
    width = max(1, round(nodes_in_all / sum(map(len, stops))))
    nodes = np.zeros((1, LOAD + direction.most_tasks), np.int64)
    nodes[0, SLACK] = size * direction.cycle - direction.instance.work
    done = np.zeros((1, count + 1), np.uint8)  # the last column is for "no task"
    history = []
    for number, within in enumerate(stops, 1):
        jobs, many = _jobs(nodes, within, direction.instance.renumbers), _FIRST_JOBS
        best, ranks = nodes[:0], np.zeros(0)
        to_beat = np.full(direction.stops + 1, given.usual_move * TOO_LATE / 2)
        while len(jobs):
            if not goes_on():
                return None
            some, jobs, many = jobs[:many], jobs[many:], min(4 * many, _MOST_JOBS)
            children = np.empty((len(some) * _CHILDREN, nodes.shape[1]), np.int64)
            new_ranks = np.full(len(children), np.inf)
            step = Step(number, size - number, nodes, done, to_beat, children, new_ranks)
            KERNEL(kernel.make_children, given, step, workspace, some)
            made = new_ranks < np.inf
            best, ranks = np.vstack([best, children[made]]), np.append(ranks, new_ranks[made])
            best, ranks = _best_at_each_stop(best, ranks, width, to_beat)
        if not len(best):
            return None
        nodes, done = best, done[best[:, PARENT]]
        done[np.arange(len(nodes))[:, None], nodes[:, LOAD:]] = 1
        history.append(nodes)
    steps = _steps_of_the_best(history, count)
    return list((size + 1 - steps[::-1] if direction.backwards else steps).tolist())


def _steps_of_the_best(history: list[Ints], count: int) -> Ints:
    """Return the step that took each task, on the way to the last node that has kept the most."""
    steps, node = np.zeros(count + 1, np.int64), history[-1][:, KEPT].argmax()
    for number, nodes in reversed(list(enumerate(history, 1))):
        steps[nodes[node, LOAD:]] = number
        node = nodes[node, PARENT]
    return steps[:count]


def _stops_at(direction: Direction, number: int) -> range:
    """Return the stops that a node may have after so many stations."""
    if not direction.instance.renumbers:
        return range(number, number + 1)
    more = direction.stops - direction.size
    even = number * direction.stops // direction.size
    first = max(0, number + min(more, 0) - 1, even - _MOST_ADRIFT)
    last = min(direction.stops, number + max(more, 0) + 1, even + _MOST_ADRIFT + 1)
    return range(first, last + 1)


def _jobs(nodes: Ints, stops: range, renumbers: bool) -> Ints:
    """Pair each node with each stop that its next station may have."""
    ahead = np.arange(_MOST_CLOSED + 2) if renumbers else np.array([1])
    reached = nodes[:, STOP, None] + ahead
    node, choice = np.nonzero((reached >= stops.start) & (reached < stops.stop))
    return np.column_stack([node, np.where(ahead[choice], reached[node, choice], NEW)])


def _best_at_each_stop(
    nodes: Ints, ranks: NDArray[np.float64], width: int, to_beat: NDArray[np.float64]
) -> tuple[Ints, NDArray[np.float64]]:
    """Return the best different nodes of each stop, best first, and lower `to_beat` to them."""
    order = np.lexsort((ranks, nodes[:, STOP]))
    _, firsts = np.unique(nodes[order, HASH] + nodes[order, STOP], return_index=True)
    order = order[np.sort(firsts)]
    stops = nodes[order, STOP]
    places = np.arange(len(order)) - np.searchsorted(stops, stops)
    last = order[places == width - 1]
    to_beat[nodes[last, STOP]] = ranks[last]
    kept = order[places < width][np.argsort(places[places < width], kind="stable")]
    return nodes[kept], ranks[kept]
