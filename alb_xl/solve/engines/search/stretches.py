"""A shorter cycle for a long line, by solving stretches of neighbouring stations on their own.

The search of a whole line seldom goes back far enough to mend what went wrong in the middle.
"""

import random

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import SMALL_LINE
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.search.engine import SearchEngine
from alb_xl.solve.station.features import STATION_RULES, Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.parts import part_of
from alb_xl.solve.station.solution import Solution, staffed

SUPPORTS = STATION_RULES | {Feature.MARGINS}

_EFFORTS = (1, 2, 2, 4, 4, 8, 16)
_MOST_STATIONS = 14
_AT_THE_BOTTLENECK = 0.5  # the other stretches are only shaken up, which moves their idle time


def can_be_cut(instance: Instance) -> bool:
    """Say whether each stretch of a line is a line of its own, and a much smaller one."""
    return instance.has_only(SUPPORTS) and len(instance.times) > SMALL_LINE


def with_a_new_stretch(
    instance: Instance, known: Solution, rng: random.Random, clock: Clock
) -> Solution | None:
    """Return a solution in which some stations are made anew, all below the known cycle."""
    size, loads, cycle = known.size, known.needs, known.cycle
    width, effort = min(size, rng.randint(2, _MOST_STATIONS)), rng.choice(_EFFORTS)
    around = loads.index(cycle) if rng.random() < _AT_THE_BOTTLENECK else rng.randrange(size)
    before = min(max(0, around - rng.randrange(width)), size - width)
    tasks = [task for task, at in enumerate(known.stations) if before < at <= before + width]
    if not tasks:
        return None
    part = part_of(instance, tasks, before, width)
    search = SearchEngine(part, findings := Findings(part), clock, Threads(1))
    search.probe(width, cycle - 1, effort, clock)
    if findings.solutions and cycle in loads[before : before + width]:
        search.narrow_cycle(width, 1, cycle - 1, effort / 4, clock)
    if not (found := findings.fastest(width)):
        return None
    stations = list(known.stations)
    for task, at in zip(tasks, found.stations, strict=True):
        stations[task] = before + at
    return staffed(instance, stations, cycle).padded(size)
