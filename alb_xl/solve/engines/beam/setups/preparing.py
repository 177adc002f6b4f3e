"""An instance as the kernel's tables, forwards or from the end of the line."""

import numpy as np

from alb_xl.solve.engines.beam.setups.shifting import Shift
from alb_xl.solve.engines.beam.setups.tables import NEVER, NONE, TOTALS, Rules, Tasks
from alb_xl.solve.engines.bounds import packing_weights
from alb_xl.solve.station.graph import Graph, Ints, flatten
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.limits import label_table
from alb_xl.solve.station.team import CANNOT

_PACKING_ROWS = 3
_PRICE_OF_A_MOVE = 0.3  # in cycles


def tasks_of(
    instance: Instance, shift: Shift, size: int, cycle: int, is_reversed: bool, fills_up: bool
) -> Tasks:
    """Return the tasks with their shifted times. Reversed, the last task has the number 0."""
    assert instance.orders
    orders, way = instance.orders, slice(None, None, -1 if is_reversed else 1)
    leaving, entering = (shift.entering, shift.leaving) if is_reversed else shift[:2]
    own = instance.team.times if instance.team else np.array([instance.times])
    times = np.where(own < CANNOT, own + leaving + entering, NEVER)[:, way]
    least, room = times.min(axis=0), max(cycle - shift.returning, 1)
    plain = instance.graph.reversed if is_reversed else instance.graph
    tails = Graph(least.tolist(), plain.pairs).positional_weights
    latest = size + 1 - np.maximum(-(-tails // room), 1)
    weights = packing_weights(np.minimum(least, room), room, _PACKING_ROWS)
    forward, back = (
        t.transpose(0, 2, 1) if is_reversed else t for t in (orders.forward, orders.back)
    )
    keys = len(times) + (1 + 2 * len(orders.needs)) * len(least)
    whole = np.ascontiguousarray
    return Tasks(
        cycle=room,
        size=size,
        times=whole(times),
        has_team=bool(instance.team),
        least=least,
        values=tails / max(1, tails.max()),  # each pass makes its own of these
        most_value=1.0,
        successors=flatten(plain.successors),
        latest=latest if is_reversed else np.minimum(latest, instance.last),
        weights=whole(weights.rows),
        caps=whole(weights.caps),
        kinds=whole(orders.kinds[way]),
        needs=whole(orders.needs[:, way]),
        forward=whole(forward.reshape(-1, forward.shape[2])),
        back=whole(back.reshape(-1, back.shape[2])),
        leaving=whole(leaving[way]),
        entering=whole(entering[way]),
        returning=shift.returning,
        fills_up=fills_up,
        keys=np.random.default_rng(0).integers(2**62, size=(2, keys)),
    )


def valued(tasks: Tasks, for_length: float, for_urgency: float) -> Tasks:
    """Return the tasks with more value than their time if they are long, or urgent."""
    rates = 1 + for_length * np.minimum(tasks.least / tasks.cycle, 1) + for_urgency * tasks.values
    return tasks._replace(values=rates * tasks.least, most_value=float(rates.max()))


def has_places(instance: Instance) -> bool:
    """Say whether it matters which station is which, so that the line has only one direction."""
    return instance.has_windows or instance.limits_moves or bool(instance.bound_to)


def rules_of(instance: Instance, size: int, cycle: int, is_reversed: bool) -> Rules:
    """Return the rules in the same numbering."""
    count, way = len(instance.times), slice(None, None, -1 if is_reversed else 1)
    table = label_table(instance.kind_limits, range(count))
    amounts = [[each.weights.get(task, 0) for task in range(count)] for each in instance.capacities]
    totals = [instance.max_moves, instance.max_move_cost, *(v.total for v in instance.kind_limits)]
    costs = np.array([sum(each) for each in instance.move_costs], np.int64)
    prices = np.array([0.0 if most is None else _PRICE_OF_A_MOVE * cycle for most in totals])
    prices[TOTALS - 1] /= max(1, costs.mean())
    origins = 0
    if instance.renumbers and has_places(instance):
        origins = max(instance.stations_today, *map(min, instance.bound_to.values()), 1)
    return Rules(
        has_any=has_places(instance) or bool(instance.capacities or instance.kind_limits),
        may_be_empty=has_places(instance) and not instance.renumbers,
        origins=origins,
        allowed=_allowed(instance, max(origins, size)),
        homes=np.array([homes[0] if homes else NONE for homes in instance.homes], np.int64),
        costs=costs,
        amounts=np.ascontiguousarray(np.array(amounts, np.int64).reshape(-1, count)[:, way]),
        most_amounts=np.array([each.most for each in instance.capacities], np.int64),
        labels=flatten(table.labels[way]),
        limit_of=np.array(table.limit_of, np.int64),
        most_labels=np.array([each.most for each in instance.kind_limits], np.int64),
        most_spent=np.array([NEVER if most is None else most for most in totals], np.int64),
        prices=prices,
    )


def _allowed(instance: Instance, last: int) -> Ints:
    if not (instance.has_windows or instance.bound_to):
        return np.zeros((0, 0), np.int64)
    tasks, origins = range(len(instance.times)), range(last + 1)
    if instance.renumbers:
        return np.array(
            [[o in instance.bound_to.get(t, origins) for o in origins] for t in tasks], np.int64
        )
    return np.array([[instance.allows(task, o) for o in origins] for task in tasks], np.int64)
