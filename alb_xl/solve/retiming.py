"""Brief work on a schedule of two sides: timing given stations, an earlier end, fewer operators."""

from dataclasses import replace

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.bounds import CycleBounds
from alb_xl.solve.engines.choose import Engines
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.schedule import Schedule, Step, in_sequence
from alb_xl.solve.station.solution import Solution, is_valid

_BRIEF_EFFORT = 2
_PROBES = 5


def timed(
    engines: Engines, stations: list[int], cycle: int, hurries: bool, clock: Clock
) -> Solution | None:
    """Return a schedule with the tasks at these stations. One that `hurries` ends early."""
    instance, size = engines.instance, max(stations)
    assert instance.timing
    pinned = replace(
        instance,
        first=stations,
        last=stations,
        places={},
        max_moves=None,
        renumbers=False,
        bound_to={},
        timing=instance.timing._replace(station_range=None),
    )
    if not (found := engines.decide(pinned, size, cycle, clock, _BRIEF_EFFORT).solution):
        return None
    if hurries:
        found = with_an_earlier_end(engines, pinned, found, found.cycle, clock, 2 * _PROBES)
        cycle = found.cycle
    best = with_fewer_operators(engines, pinned, found, cycle, clock)
    assert isinstance(best, Schedule)
    return in_sequence(instance, best.steps)


def with_an_earlier_end(
    engines: Engines,
    instance: Instance,
    best: Solution,
    cycle: int,
    clock: Clock,
    probes: int = _PROBES,
) -> Solution:
    """Halve the cycles below this one. The probes owe nothing to the solution."""
    size, high = best.size, cycle
    low = min(CycleBounds(instance).least_cycle(size), high)
    for _ in range(probes):
        middle = (low + high) // 2
        if found := engines.decide(instance, size, middle, clock, _BRIEF_EFFORT).solution:
            best, high = min(best, found.padded(size), key=lambda each: each.cycle), middle
        else:
            low = middle + 1
        if low >= high:
            break
    return best


def with_fewer_operators(
    engines: Engines, instance: Instance, best: Solution, cycle: int, clock: Clock
) -> Solution:
    """Ask for one operator fewer, for as long as that is easy."""
    assert instance.timing
    while best.operators > 1:
        timing = instance.timing._replace(most_operators=best.operators - 1)
        fewer = replace(instance, timing=timing)
        if not (found := engines.decide(fewer, best.size, cycle, clock, _BRIEF_EFFORT).solution):
            break
        best = found.padded(best.size)
    return best


def with_work_everywhere(instance: Instance, schedule: Schedule) -> Solution:
    """Give work to each empty station at the end, from the last task of the busiest one.

    That stops where it would take another operator.
    """
    count = len(schedule.crews)
    for _ in range(count - max(schedule.stations)):
        shared = [n for n, tasks in enumerate(schedule.tasks_by_station(), 1) if len(tasks) > 1]
        if not shared:
            break
        busiest = max(shared, key=lambda station: schedule.loads[station - 1])
        split = in_sequence(instance, _with_a_station_after(busiest, schedule.steps))
        if not is_valid(instance, split) or split.operators > schedule.operators:
            break
        schedule = split
    return schedule.padded(count)


def _with_a_station_after(station: int, steps: tuple[Step, ...]) -> list[Step]:
    last = next(step for step in reversed(steps) if step.station == station)
    return [
        step._replace(station=step.station + 1) if step.station > station or step == last else step
        for step in steps
    ]
