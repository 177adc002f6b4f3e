"""A first solution for a line with set-ups, which needs no compiled code and next to no time."""

from bisect import insort

from alb_xl.solve.station.features import Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution, is_valid, staffed

_MOST_TRIED = 30  # of the ready tasks, for each place in an order


def first_fit(instance: Instance, cycle: int) -> Solution | None:
    """Fill each station in turn with the most urgent task that still fits at its end."""
    orders, graph = instance.orders, instance.graph
    if not orders or instance.features != {Feature.SETUPS}:
        return None
    urgency = (-graph.positional_weights).tolist()
    waiting = [len(before) for before in graph.predecessors]
    ready = sorted((t for t, count in enumerate(waiting) if not count), key=urgency.__getitem__)
    stations, station, order, room = [0] * len(waiting), 1, list[int](), cycle
    while ready:
        short_enough = [task for task in ready if instance.times[task] <= room][:_MOST_TRIED]
        fitting = (
            t for t in short_enough if instance.times[t] + orders.time_in([*order, t]) <= room
        )
        if (task := next(fitting, None)) is None:
            if not order:
                return None
            orders.offer(order)
            station, order, room = station + 1, [], cycle
            continue
        ready.remove(task)
        order.append(task)
        stations[task], room = station, room - instance.times[task]
        for after in graph.successors[task]:
            waiting[after] -= 1
            if not waiting[after]:
                insort(ready, after, key=urgency.__getitem__)
    orders.offer(order)
    solution = staffed(instance, stations, cycle)
    return solution if is_valid(instance, solution) else None
