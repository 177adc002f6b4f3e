"""Shifting set-ups into the tasks' own times, where bounds and the beam can see them.

Every task has one set-up before it and one after it, and every station one return. If a task's
time takes the least of each, and the cycle the least of a return, no load changes. The most that
can be shifted so is given by the prices of an assignment of a next task to each task.
"""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.engines.beam.setups import assigning, beam
from alb_xl.solve.station.graph import Ints, as_matrix
from alb_xl.solve.station.instance import Instance

MOST_TASKS = 400  # for which there are tables of all pairs
_NO_WAY, _HALVINGS = 2**50, 8


class Shift(NamedTuple):
    """What each task takes of the set-ups after and before it, and the cycle of a return."""

    leaving: Ints
    entering: Ints
    returning: int = 0


class Arcs(NamedTuple):
    """By two tasks: the set-up if one could follow the other at a station, or close its round."""

    forward: Ints
    back: Ints


def no_shift(instance: Instance) -> Shift:
    """Return the shift that leaves all times as they are."""
    return Shift(*np.zeros((2, len(instance.times)), np.int64))


def _has_one_model(instance: Instance) -> bool:
    return bool(instance.orders and len(instance.orders.needs) == 1 and instance.orders.needs.all())


def arcs_of(instance: Instance, cycle: int) -> Arcs | None:
    """Return the arcs that could be used within a cycle. A long or a mixed line has none."""
    orders, times = instance.orders, np.array(instance.times)
    if not orders or len(times) > MOST_TASKS or not _has_one_model(instance):
        return None
    pairs = np.ix_(orders.kinds, orders.kinds)
    forward, back = orders.forward[0][pairs], orders.back[0][pairs]
    follows = as_matrix(instance.graph.followers).astype(float)
    between = (follows * times) @ follows
    both = times[:, None] + times - np.diag(times)
    is_next = (follows.T + follows @ follows + np.eye(len(times)) == 0) & (both + forward <= cycle)
    is_return = (follows == 0) & (both + back + between.T * (1 - 1e-9) <= cycle)
    return Arcs(np.where(is_next, forward, _NO_WAY), np.where(is_return, back, _NO_WAY))


def takes_no_shortcuts(instance: Instance, arcs: Arcs | None) -> bool:
    """Say whether a station never takes longer once a task has left it."""
    assert instance.orders
    line, orders = instance.orders.setups.line, instance.orders
    if not _has_one_model(instance):
        return False
    if not (line.setups or line.return_setups):
        return True  # walks are the shortest ways, and so are changes of tools
    if not arcs:
        return False
    pairs = np.ix_(orders.kinds, orders.kinds)
    forward, back = orders.forward[0][pairs], orders.back[0][pairs]
    for task, time in enumerate(instance.times):
        into, out_of = arcs.forward[:, task, None] + time, arcs.forward[task] + time
        around = np.minimum(into + arcs.back[task], arcs.back[:, task, None] + out_of)
        if (forward > into + arcs.forward[task])[~np.eye(len(forward), dtype=bool)].any() or (
            back > around
        ).any():
            return False
    return True


def best_shift(instance: Instance, arcs: Arcs, size: int) -> Shift:
    """Return the shift that takes most, for a line with so many returns."""
    times, best = np.array(instance.times), no_shift(instance)

    def taken(shift: Shift) -> int:
        return int(shift.leaving.sum() + shift.entering.sum()) + size * shift.returning

    most = int(max(np.where(each < _NO_WAY, each, 0).max() for each in arcs))
    low, high, returning = -most, most, 0
    for _ in range(_HALVINGS):
        costs = np.minimum(arcs.forward, arcs.back - returning)
        table = assigning.Table(
            np.minimum(costs, 4 * len(times) * (most + 1)), *np.zeros((6, len(times) + 1), np.int64)
        )
        beam.call(assigning.assign, table)
        shift = Shift(table.of_rows[1:], table.of_columns[1:], returning)
        if (times + shift.leaving + shift.entering).min() >= 0 and taken(shift) > taken(best):
            best = shift
        rows, columns = table.row_of[1:] - 1, np.arange(len(times))
        returns = int((arcs.back[rows, columns] - returning < arcs.forward[rows, columns]).sum())
        low, high = (returning + 1, high) if returns < size else (low, returning - 1)
        if returns == size or low > high:
            break
        returning = (low + high) // 2
    return best
