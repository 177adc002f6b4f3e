"""The empty arrays in which the kernel does its work, since it allocates nothing itself."""

import numpy as np

from alb_xl.solve.engines.search import tables
from alb_xl.solve.engines.search.tables import BITS, WORDS
from alb_xl.solve.station.graph import Ints
from alb_xl.solve.station.solution import ceil_div

_CACHE_LINE = 16  # in words


def words_of_a_set(problem: tables.SearchTables) -> int:
    """Return how many integers hold one set of tasks."""
    return ceil_div(len(problem.bounds.by_time), BITS)


def zeros(count: int) -> Ints:
    """Return an array that shares no cache line with another, which would slow threads down."""
    return np.zeros(count + 2 * _CACHE_LINE, np.int64)[_CACHE_LINE:-_CACHE_LINE]


def batch_for(problem: tables.SearchTables, slots: int) -> tables.Batch:
    """Return empty room for the children of so many nodes."""
    # For each choice a visit makes two turns of children, and one bookmark.
    rows = (2 * problem.order.children_per_turn + 1) * problem.station_choices
    children = np.zeros((slots * rows, WORDS + words_of_a_set(problem)), np.int64)
    entries, kinds, made, steps = zeros(4 * slots).reshape(4, slots)
    return tables.Batch(rows, entries, kinds, made, steps, children)


def workspace_for(problem: tables.SearchTables) -> tables.Workspace:
    """Return the scratch arrays for one thread."""
    count = len(problem.times)
    width = problem.cycle * problem.max_crew // problem.bounds.grain // BITS + 1
    shapes = {
        "stack": 2 * count,
        "true_load": 3,
        "reach": (count + 1) * width,
        "amount_room": len(problem.rules.amount_caps),
        "holders": len(problem.rules.limit_of),
        "label_room": len(problem.rules.kind_caps),
        "label_load": len(problem.rules.limit_of),
        "label_work": len(problem.rules.limit_of),
        "weight_left": len(problem.bounds.weight_caps),
        "words": words_of_a_set(problem),
    }
    empty = tables.Workspace(*(zeros(shapes.get(n, count)) for n in tables.Workspace._fields))
    empty.label_room[:] = problem.rules.kind_caps
    return empty._replace(reach=empty.reach.reshape(-1, width))
