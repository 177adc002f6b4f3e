"""The kernel: annealing over launch orders. A change is followed only until it has died out."""

import math
from typing import NamedTuple

from alb_xl.base.compiled import Grid, Row
from alb_xl.base.random_numbers import draw

OVERLOAD, BEST, RANDOM = range(3)  # the counters of a Launch
_FURTHEST_SHIFT = 12


class PacedLine(NamedTuple):
    """The workplaces in ticks. Of a crew of k, each has every k-th unit, k cycles and k windows."""

    cycle: int
    window: int
    crews: Row
    times: Grid  # [workplace, kind of unit]


class Launch(NamedTuple):
    """One order of the units, what it does at each workplace, and the best order so far."""

    counters: Row
    kinds: Row  # by place in the order
    best: Row
    starts: Grid  # [workplace, place]
    overloads: Grid  # likewise


def begin(line: PacedLine, launch: Launch) -> None:
    """Work out the order that `kinds` holds, in a launch that is otherwise empty."""
    last = len(launch.kinds) - 1
    launch.counters[OVERLOAD] = launch.counters[BEST] = _rise(line, launch, 0, last, last, True)
    for place in range(last + 1):
        launch.best[place] = launch.kinds[place]


def anneal(line: PacedLine, launch: Launch, heat: float, steps: int) -> None:
    """Try so many changes at this temperature: a swap, a shift, or turning a stretch round."""
    kinds, count, counters = launch.kinds, len(launch.kinds), launch.counters
    for _ in range(steps):
        way, first = _random(launch, 10), _random(launch, count)
        other = _random(launch, count)
        if way >= 6:
            other = min(count - 1, first + 2 + _random(launch, _FURTHEST_SHIFT))
        first, other = min(first, other), max(first, other)
        if first == other or (way < 6 and kinds[first] == kinds[other]):
            continue
        _change(kinds, way, first, other, False)
        last = first if way < 6 else other
        rise = _rise(line, launch, first, last, other, False)
        if rise > 0 and _random(launch, 2**30) >= 2**30 * math.exp(-rise / heat):
            _change(kinds, way, first, other, True)
            continue
        counters[OVERLOAD] += _rise(line, launch, first, last, other, True)
        if counters[OVERLOAD] < counters[BEST]:
            counters[BEST] = counters[OVERLOAD]
            for place in range(count):
                launch.best[place] = kinds[place]


def _random(launch: Launch, below: int) -> int:
    return draw(launch.counters, RANDOM, below)


def _change(kinds: Row, way: int, first: int, last: int, undoes: bool) -> None:
    if way < 6:
        kinds[first], kinds[last] = kinds[last], kinds[first]
    elif way < 8:
        for step in range((last - first + 1) // 2):
            kinds[first + step], kinds[last - step] = kinds[last - step], kinds[first + step]
    elif (way == 8) == undoes:
        for place in range(first, last):
            kinds[place], kinds[place + 1] = kinds[place + 1], kinds[place]
    else:
        for place in range(last, first, -1):
            kinds[place], kinds[place - 1] = kinds[place - 1], kinds[place]


def _rise(line: PacedLine, launch: Launch, first: int, last: int, other: int, keeps: bool) -> int:
    """Return what new kinds from `first` to `last`, and at `other`, add to the overload."""
    rise, count = 0, len(launch.kinds)
    for row in range(len(line.crews)):
        crew = line.crews[row]
        cycle, window = crew * line.cycle, crew * line.window
        for turn in range(first, min(first + crew, count)):
            place, start = turn, launch.starts[row, turn]
            while place < count:
                end = start + line.times[row, launch.kinds[place]]
                overload = max(0, end - window)
                rise += overload - launch.overloads[row, place]
                if keeps:
                    launch.starts[row, place], launch.overloads[row, place] = start, overload
                start, place = max(0, end - overload - cycle), place + crew
                if last < place < count and start == launch.starts[row, place]:
                    if place > other or (other - place) % crew:
                        break
                    place, start = other, launch.starts[row, other]
    return int(rise)
