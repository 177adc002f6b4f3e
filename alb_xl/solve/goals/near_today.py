"""Solutions near today's on a long line, where work must travel further than annealing takes it."""

from collections.abc import Iterator
from dataclasses import replace

from alb_xl.base.clock import Clock
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.heuristics.refilling import RefillPrices, refill
from alb_xl.solve.engines.search.engine import SearchEngine
from alb_xl.solve.station.features import Feature
from alb_xl.solve.station.graph import Graph
from alb_xl.solve.station.instance import ANYWHERE, Instance
from alb_xl.solve.station.solution import Solution, staffed

SUPPORTS = frozenset({Feature.MOVE_LIMIT, Feature.MOVE_COST_LIMIT, Feature.MATCHING})

_LONG_LINE = 50  # stations
_PRICES = [
    RefillPrices(idle, taking_early, opening)
    for idle in (0.5, 0.2, 1.5, 0.3, 0.8, 4)
    for taking_early, opening in ((1.5, 1.5), (0.4, 1))
]
_SHORTEST_END = 8  # stations
_SECONDS_FOR_AN_END = 0.1


def suits(instance: Instance, size: int) -> bool:
    """Say whether refilling supports an instance, and its line is long enough to gain."""
    return instance.has_only(SUPPORTS) and size >= _LONG_LINE


def near_today(instance: Instance, size: int, cycle: int, clock: Clock) -> Iterator[Solution]:
    """Yield solutions from refilling today's stations.

    If tasks are left over, the search redoes ever more of the end.
    """
    for prices in _PRICES:
        stations = [ANYWHERE] * len(instance.times)
        for number, tasks in enumerate(refill(instance, size, cycle, prices), 1):
            if not clock.running():
                return
            for task in tasks:
                stations[task] = number
        end = _SHORTEST_END
        while ANYWHERE in stations and end < size / 2 and clock.running():
            stations = _with_new_end(instance, stations, size - end, end, cycle, clock) or stations
            end += end // 2
        if ANYWHERE not in stations:
            yield staffed(instance, stations, cycle)


def _with_new_end(
    instance: Instance, stations: list[int], kept: int, end: int, cycle: int, clock: Clock
) -> list[int] | None:
    """Put all tasks that are not on the first `kept` stations on `end` more, if the search can."""
    tasks = [task for task, station in enumerate(stations) if station > kept]
    index = {task: index for index, task in enumerate(tasks)}
    times = [instance.times[task] for task in tasks]
    if sum(times) > end * cycle:
        return None
    rest = replace(
        instance,
        graph=Graph(times, [(index[a], index[b]) for a, b in instance.graph.pairs if a in index]),
        members=[instance.members[task] for task in tasks],
        first=[1] * len(tasks),
        last=[ANYWHERE] * len(tasks),
        homes=[[] for _ in tasks],
        move_costs=[[] for _ in tasks],
        max_moves=None,
    )
    findings = Findings(rest)
    SearchEngine(rest, findings, clock, Threads(1)).decide(
        end, cycle, clock.share(1, _SECONDS_FOR_AN_END)
    )
    if not (found := findings.smallest(cycle)):
        return None
    return [kept + found.stations[index[t]] if t in index else s for t, s in enumerate(stations)]
