"""When each task of one two-sided station starts, for a balance that was made by hand."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from alb_xl.base.quantities import CELL_PRECISION
from alb_xl.model.line import SIDES, Line, Task, time_of, work_of

Timing = dict[str, tuple[str, Fraction]]  # by task id: its side and its start

_Placed = dict[str, tuple[int, int]]  # by task id: the number of its side, and its start in ticks


class _Partial(NamedTuple):
    least_end: int
    free: tuple[int, int]  # when each side is next free
    placed: _Placed


def best_timing(
    line: Line,
    tasks: Sequence[Task],
    sides: Mapping[str, str],
    within: Fraction | None,
    trials: int,
) -> tuple[Timing, bool]:
    """One that ends within the time, or else a short one, and whether that is settled.

    The tasks are in working order. Those in `sides` stay there.
    """
    wished = {t.id: sides[t.id] if sides.get(t.id) in SIDES else t.side for t in tasks}
    needed = set(wished.values()) - {""}
    if len(needed) < 2 and (all(wished.values()) or work_of(line, tasks) <= (within or 0)):
        side = min(needed, default=SIDES[0])
        return in_sequence(line, tasks, dict.fromkeys(wished, side)), True
    station = _Station(line, tasks, wished)
    enough = math.floor((within or 0) * CELL_PRECISION * station.ticks)
    placed, is_sure = station.search(enough, enough, trials)
    if not placed:
        placed, is_shortest = station.search(enough, math.inf, trials)
        is_sure |= is_shortest
    timing = {
        name: (SIDES[side], Fraction(at, station.ticks)) for name, (side, at) in placed.items()
    }
    return timing, is_sure


def in_sequence(
    line: Line, tasks: Sequence[Task], sides: Mapping[str, str], model: str | None = None
) -> Timing:
    """Each task in turn, as early as its side and its predecessors among these allow."""
    timing: Timing = {}
    ends, free = dict[str, Fraction](), dict.fromkeys(SIDES, Fraction())
    for task in tasks:
        side = sides[task.id]
        start = max([free[side], *(ends[name] for name in task.predecessors if name in ends)])
        timing[task.id] = side, start
        ends[task.id] = free[side] = start + time_of(line, task, model)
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

    def search(self, enough: int, latest: float, trials: int) -> tuple[_Placed, bool]:
        """The best that is found up to the latest end, and whether the trials were enough."""
        stack, best, seen = [_Partial(0, (0, 0), {})], _Placed(), set()
        while stack and (trials > 0 or not best):
            partial, trials = stack.pop(), trials - len(self._times)
            if partial.least_end > latest or (state := self._state(partial)) in seen:
                continue
            seen.add(state)
            if len(partial.placed) == len(self._times):
                best, latest = partial.placed, partial.least_end - 1
                if latest < enough:
                    return best, True
            elif trials > 0 or latest == math.inf:
                children = sorted(self._children(partial), key=self._promise, reverse=True)
                stack += children if trials > 0 else children[-1:]
        return best, trials > 0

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
        """None starts after another could have ended, which could as well have gone first."""
        placed, times = partial.placed, self._times
        rest = [name for name in times if name not in placed]
        work, chain = sum(map(times.__getitem__, rest)), max(map(self._chains.__getitem__, rest))
        tied = [sum(times[name] for name in rest if self._sides[name] == [side]) for side in (0, 1)]
        options = [
            (name, side, max([partial.free[side], *(placed[b][1] + times[b] for b in before)]))
            for name, before in self._before.items()
            if name not in placed and all(each in placed for each in before)
            for side in self._sides[name]
        ]
        soonest = min(start + max(1, times[name]) for name, _, start in options)
        for name, side, start in (option for option in options if option[2] < soonest):
            end, other = start + times[name], max(start, partial.free[1 - side])
            own = tied[side] + times[name] * (len(self._sides[name]) > 1)
            ends = (
                start + chain,
                start + own,
                other + tied[1 - side],
                -(-(start + other + work) // 2),
            )
            free = (other, end) if side else (end, other)
            yield _Partial(max(partial.least_end, *ends), free, placed | {name: (side, start)})
