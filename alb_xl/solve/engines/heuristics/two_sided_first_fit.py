"""A valid two-sided balance at once, however long the line and short the time."""

from bisect import insort

from alb_xl.solve.station.features import Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.schedule import Schedule, Step, in_sequence

SUPPORTS = frozenset({Feature.TWO_SIDES})

_CANDIDATES = 12


def first_fit(instance: Instance, cycle: int) -> Schedule | None:
    """Build a schedule, always with the urgent task that can start first.

    None if there are rules.
    """
    graph, timing = instance.graph, instance.timing
    if not (timing and instance.has_only(SUPPORTS)) or max(graph.times) > cycle:
        return None
    urgency = (-graph.positional_weights).tolist()
    waiting = [len(before) for before in graph.predecessors]
    ready = sorted(
        (task for task, count in enumerate(waiting) if not count), key=urgency.__getitem__
    )
    steps, station, free, ends = [], 1, [0, 0], dict[int, int]()
    while ready:
        options = [
            (start, place, side)
            for place, task in enumerate(ready[:_CANDIDATES])
            for side in range(2)
            for start in [max([free[side], *(ends.get(b, 0) for b in graph.predecessors[task])])]
            if timing.sides[task] >> side & 1 and start + graph.times[task] <= cycle
        ]
        if not options:
            station, free, ends = station + 1, [0, 0], {}
            continue
        start, place, side = min(options)
        task = ready.pop(place)
        free[side] = ends[task] = start + graph.times[task]
        steps.append(Step(task, station, side))
        for after in graph.successors[task]:
            waiting[after] -= 1
            if not waiting[after]:
                insort(ready, after, key=urgency.__getitem__)
    return in_sequence(instance, steps) if station <= timing.most_stations else None
