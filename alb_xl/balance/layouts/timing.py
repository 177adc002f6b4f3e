"""When each task of one two-sided station starts, for a balance that was made by hand."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from alb_xl.base.quantities import CELL_PRECISION
from alb_xl.model.task import SIDES, Task

Timing = dict[str, tuple[str, Fraction]]  # by task id: its side and its start
TimeOn = Callable[[Task, str], Fraction]  # a task's time on a side

_Placed = dict[str, tuple[int, int]]  # by task id: the number of its side, and its start in ticks


class _Partial(NamedTuple):
    least_end: int
    free: tuple[int, int]  # when each side is next free
    placed: _Placed


class Work(NamedTuple):
    """The tasks of one station in working order, and what each side makes of them."""

    tasks: Sequence[Task]
    sides: Mapping[str, str]  # by task id: the side that it must have, or ""
    time_on: TimeOn
    may_share: Callable[[Sequence[Task], str], bool] | None = None  # if a side has a further limit


def best_timing(work: Work, within: Fraction | None, trials: int) -> tuple[Timing, bool]:
    """Return a timing that ends within the time, or else a short one, and if that is settled."""
    needed = set(work.sides.values()) - {""}
    if len(needed) < 2:
        side = min(needed, default=SIDES[0])
        is_short = sum(work.time_on(task, side) for task in work.tasks) <= (within or 0)
        is_allowed = not work.may_share or work.may_share(work.tasks, side)
        if all(work.sides.values()) or (is_short and is_allowed):
            return in_sequence([(task, side) for task in work.tasks], work.time_on), True
    station = _OrderSearch(work)
    enough = math.floor((within or 0) * CELL_PRECISION * station.ticks)
    placed, is_sure = station.search(enough, enough, trials)
    if not placed:
        placed, is_shortest = station.search(enough, math.inf, trials)
        is_sure |= is_shortest
    if not placed:  # no choice of sides keeps the further limit, which the check will say
        return best_timing(work._replace(may_share=None), within, trials)
    timing = {
        name: (SIDES[side], Fraction(at, station.ticks)) for name, (side, at) in placed.items()
    }
    return timing, is_sure


def in_sequence(steps: Sequence[tuple[Task, str]], time_on: TimeOn) -> Timing:
    """Start each task in turn, as early as its side and its predecessors among these allow."""
    timing: Timing = {}
    ends, free = dict[str, Fraction](), dict.fromkeys(SIDES, Fraction())
    for task, side in steps:
        start = max([free[side], *(ends[name] for name in task.predecessors if name in ends)])
        timing[task.id] = side, start
        ends[task.id] = free[side] = start + time_on(task, side)
    return timing


class _OrderSearch:
    """Depth first, in order of the starts, and in whole ticks."""

    def __init__(self, work: Work) -> None:
        self._work = work
        exact = {task.id: [work.time_on(task, side) for side in SIDES] for task in work.tasks}
        self.ticks = math.lcm(*(time.denominator for pair in exact.values() for time in pair))
        self._times = {name: [int(t * self.ticks) for t in pair] for name, pair in exact.items()}
        self._before = {
            t.id: [name for name in t.predecessors if name in exact] for t in work.tasks
        }
        self._sides = {name: [SIDES.index(s)] if s else [0, 1] for name, s in work.sides.items()}
        self._least = {n: min(pair[s] for s in self._sides[n]) for n, pair in self._times.items()}
        self._chains = dict(self._least)  # from a task's start to the end of all its followers
        for name in reversed(exact):
            for each in self._before[name]:
                self._chains[each] = max(self._chains[each], self._least[each] + self._chains[name])

    def search(self, enough: int, latest: float, trials: int) -> tuple[_Placed, bool]:
        """Return the best found up to the latest end, and whether the trials were enough."""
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

    def _end(self, placed: _Placed, name: str) -> int:
        side, start = placed[name]
        return start + self._times[name][side]

    def _state(self, partial: _Partial) -> object:
        now, placed = min(partial.free), partial.placed
        ends = frozenset((name, max(now, self._end(placed, name))) for name in placed)
        if self._work.may_share:
            return partial.free, ends, frozenset(name for name in placed if placed[name][0])
        return partial.free, ends

    def _promise(self, partial: _Partial) -> tuple[int, int]:
        name, (_, start) = next(reversed(partial.placed.items()))
        return start, -self._chains[name]

    def _next_starts(self, partial: _Partial) -> list[tuple[str, int, int]]:
        """None starts after another could have ended, which could as well have gone first."""
        placed, options, soonest = partial.placed, [], math.inf
        for name, before in self._before.items():
            if name in placed or not all(each in placed for each in before):
                continue
            for side in self._sides[name]:
                if not self._may_join(placed, name, side):
                    continue
                start = max([partial.free[side], *(self._end(placed, each) for each in before)])
                options.append((name, side, start))
                if len(self._sides[name]) == 1 or not self._work.may_share:
                    soonest = min(soonest, start + max(1, self._times[name][side]))
        return [option for option in options if option[2] < soonest]

    def _may_join(self, placed: _Placed, name: str, side: int) -> bool:
        if not self._work.may_share:
            return True
        there = {name, *(each for each in placed if placed[each][0] == side)}
        return self._work.may_share([t for t in self._work.tasks if t.id in there], SIDES[side])

    def _children(self, partial: _Partial) -> Iterator[_Partial]:
        placed, least = partial.placed, self._least
        rest = [name for name in least if name not in placed]
        work, chain = sum(map(least.__getitem__, rest)), max(map(self._chains.__getitem__, rest))
        tied = [sum(least[name] for name in rest if self._sides[name] == [side]) for side in (0, 1)]
        for name, side, start in self._next_starts(partial):
            end, other = start + self._times[name][side], max(start, partial.free[1 - side])
            still_tied = tied[side] - least[name] * (len(self._sides[name]) == 1)
            ends = (
                start + chain,
                end + still_tied,
                other + tied[1 - side],
                -(-(end + other + work - least[name]) // 2),
            )
            free = (other, end) if side else (end, other)
            yield _Partial(max(partial.least_end, *ends), free, placed | {name: (side, start)})
