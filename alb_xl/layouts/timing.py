"""When each task of one two-sided station starts, for a balance that was made by hand."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from alb_xl.line import SIDES, Line, Task, time_of, work_of

Timing = dict[str, tuple[str, Fraction]]  # by task id: its side and its start

_MOST_TRIALS = 100_000


class _Partial(NamedTuple):
    least_end: int
    free: tuple[int, int]  # when each side is next free
    placed: dict[str, tuple[int, int]]  # by task id: the number of its side, and its start


def best_timing(
    line: Line, tasks: Sequence[Task], sides: Mapping[str, str], within: Fraction | None
) -> Timing:
    """The first that ends within the time, or else the shortest that a brief search finds.

    The tasks are in working order. Those in `sides` stay there.
    """
    wished = {t.id: sides[t.id] if sides.get(t.id) in SIDES else t.side for t in tasks}
    needed = set(wished.values()) - {""}
    if len(needed) < 2 and (all(wished.values()) or work_of(line, tasks) <= (within or 0)):
        side = min(needed, default=SIDES[0])
        return in_sequence(line, tasks, dict.fromkeys(wished, side))
    station = _Station(line, tasks, wished)
    placed = station.search(-1 if within is None else within * station.ticks)
    return {name: (SIDES[side], Fraction(at, station.ticks)) for name, (side, at) in placed.items()}


def in_sequence(line: Line, tasks: Sequence[Task], sides: Mapping[str, str]) -> Timing:
    """Each task in turn, as early as its side and its predecessors among these allow."""
    timing: Timing = {}
    ends, free = dict[str, Fraction](), dict.fromkeys(SIDES, Fraction())
    for task in tasks:
        side = sides[task.id]
        start = max([free[side], *(ends[name] for name in task.predecessors if name in ends)])
        timing[task.id] = side, start
        ends[task.id] = free[side] = start + time_of(line, task)
    return timing


class _Station:
    """Depth first, in order of the starts, and in whole ticks."""

    def __init__(self, line: Line, tasks: Sequence[Task], wished: Mapping[str, str]) -> None:
        self.ticks = math.lcm(*(time_of(line, task).denominator for task in tasks))
        self._times = times = {task.id: int(time_of(line, task) * self.ticks) for task in tasks}
        self._before = {t.id: [name for name in t.predecessors if name in times] for t in tasks}
        self._sides = {name: [SIDES.index(s)] if s else [0, 1] for name, s in wished.items()}
        self._chains = dict(times)  # from a task's start to the end of all its followers
        for name in reversed(times):
            for each in self._before[name]:
                self._chains[each] = max(self._chains[each], times[each] + self._chains[name])

    def search(self, enough: Fraction | int) -> dict[str, tuple[int, int]]:
        stack, best, seen, trials = [_Partial(0, (0, 0), {})], None, set(), 0
        while stack and not (best and (best.least_end <= enough or trials > _MOST_TRIALS)):
            partial, trials = stack.pop(), trials + len(self._times)
            if best and partial.least_end >= best.least_end:
                continue
            if len(partial.placed) == len(self._times):
                best = partial
            elif (state := self._state(partial)) not in seen:
                seen.add(state)
                children = sorted(self._children(partial), key=self._promise, reverse=True)
                stack += children if trials < _MOST_TRIALS else children[-1:]
        return best.placed if best else {}

    def _state(self, partial: _Partial) -> object:
        now = min(partial.free)
        ends = (
            (name, max(now, at + self._times[name])) for name, (_, at) in partial.placed.items()
        )
        return partial.free, frozenset(ends)

    def _promise(self, partial: _Partial) -> tuple[int, int]:
        name, (_, start) = next(reversed(partial.placed.items()))
        return start, -self._chains[name]

    def _children(self, partial: _Partial) -> Iterator[_Partial]:
        placed, times = partial.placed, self._times
        rest = [name for name in times if name not in placed]
        work, chain = sum(map(times.__getitem__, rest)), max(map(self._chains.__getitem__, rest))
        for name in (name for name in rest if all(each in placed for each in self._before[name])):
            ready = max((placed[each][1] + times[each] for each in self._before[name]), default=0)
            for side in self._sides[name]:
                start = max(ready, partial.free[side])
                end, other = start + times[name], max(start, partial.free[1 - side])
                least = max(partial.least_end, start + chain, -(-(start + other + work) // 2))
                free = (other, end) if side else (end, other)
                yield _Partial(least, free, placed | {name: (side, start)})
