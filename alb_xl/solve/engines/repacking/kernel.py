"""The kernel: annealing that makes full stations fuller, until others are empty.

A station has no number here, only a position along the line. After an exchange, both stations take
any position that precedence allows. So tasks can trade places over hundreds of stations.
"""

import math
from typing import NamedTuple

from alb_xl.base.compiled import Row
from alb_xl.base.random_numbers import draw

LINE_END = 2**30  # every position is between 0 and this
NONE = -1
_SIMILAR_SHARE = 0.15  # a task is swapped with one that is this close in the order of times


class PlainLine(NamedTuple):
    """The tasks, with their links as `flatten` packs them."""

    cycle: int
    times: Row
    predecessors: Row
    successors: Row
    by_time: Row  # the tasks, from the shortest to the longest


class Packing(NamedTuple):
    """A valid balance. Each station's tasks are a linked list from `head` through `after`."""

    seed: Row
    station: Row  # by task
    after: Row
    head: Row  # by station
    loads: Row
    positions: Row


def repack(line: PlainLine, packing: Packing, heat: float, steps: int) -> None:
    """Take so many steps at one temperature."""
    count = len(line.times)
    reach = 1 + int(count * _SIMILAR_SHARE)
    for _ in range(steps):
        rank, kind = draw(packing.seed, 0, count), draw(packing.seed, 0, 10)
        task = line.by_time[rank]
        if kind == 0:
            _find_a_position(line, packing, packing.station[task])
        elif kind == 1:
            there = packing.station[draw(packing.seed, 0, count)]
            _exchange(line, packing, heat, task, NONE, there, NONE)
        elif kind == 2:
            other = draw(packing.seed, 0, count)
            _exchange(line, packing, heat, task, packing.after[task], packing.station[other], other)
        else:
            rank += draw(packing.seed, 0, 2 * reach + 1) - reach
            if 0 <= rank < count:
                other = line.by_time[rank]
                _exchange(line, packing, heat, task, NONE, packing.station[other], other)


def _exchange(
    line: PlainLine, packing: Packing, heat: float, task: int, mate: int, there: int, other: int
) -> None:
    """Try to send a task and its mate to a station, and bring the other task back from there."""
    here = packing.station[task]
    sent = line.times[task] + _time_of(line, mate) - _time_of(line, other)
    left, reached = packing.loads[here] - sent, packing.loads[there] + sent
    if here == there or left > line.cycle or reached > line.cycle:
        return
    # The energy is minus the sum of the squared loads, as shares of the cycle.
    rise = 2 * (sent / line.cycle) * ((left - packing.loads[there]) / line.cycle)
    if rise > 12 * heat:
        return
    if rise > 0 and draw(packing.seed, 0, 2**30) > 2**30 * math.exp(-rise / heat):
        return
    _move(line, packing, task, there)
    _move(line, packing, mate, there)
    _move(line, packing, other, here)
    position = packing.positions[here]
    if not (_find_a_position(line, packing, here) and _find_a_position(line, packing, there)):
        packing.positions[here] = position
        _move(line, packing, task, here)
        _move(line, packing, mate, here)
        _move(line, packing, other, there)


def _time_of(line: PlainLine, task: int) -> int:
    return 0 if task == NONE else int(line.times[task])


def _move(line: PlainLine, packing: Packing, task: int, new: int) -> None:
    if task == NONE:
        return
    old = packing.station[task]
    if packing.head[old] == task:
        packing.head[old] = packing.after[task]
    else:
        before = packing.head[old]
        while packing.after[before] != task:
            before = packing.after[before]
        packing.after[before] = packing.after[task]
    packing.station[task] = new
    packing.after[task] = packing.head[new]
    packing.head[new] = task
    packing.loads[old] -= line.times[task]
    packing.loads[new] += line.times[task]


def _find_a_position(line: PlainLine, packing: Packing, station: int) -> bool:
    """Put a station anywhere between its tasks' predecessors and successors, if there is room."""
    first, last = 0, LINE_END
    task = packing.head[station]
    while task != NONE:
        for link in range(line.predecessors[task], line.predecessors[task + 1]):
            earlier = packing.station[line.predecessors[link]]
            if earlier != station:
                first = max(first, packing.positions[earlier])
        for link in range(line.successors[task], line.successors[task + 1]):
            later = packing.station[line.successors[link]]
            if later != station:
                last = min(last, packing.positions[later])
        task = packing.after[task]
    if last - first < 2:
        return False
    packing.positions[station] = first + 1 + draw(packing.seed, 0, last - first - 1)
    return True
