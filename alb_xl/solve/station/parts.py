"""A stretch of neighbouring stations, as a line of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from alb_xl.solve.station.graph import Graph
from alb_xl.solve.station.instance import ANYWHERE, Instance

Value = TypeVar("Value")


def part_of(instance: Instance, tasks: Sequence[int], before: int, width: int) -> Instance:
    """Return some tasks as a line of their own, on `width` stations that follow `before` others."""
    number = {task: index for index, task in enumerate(tasks)}

    def listed(values: Sequence[Value]) -> list[Value]:
        return [values[task] for task in tasks] if values else []

    def by_task(values: Mapping[int, Value]) -> dict[int, Value]:
        return {number[task]: value for task, value in values.items() if task in number}

    pairs = [(number[a], number[b]) for a, b in instance.graph.pairs if a in number and b in number]
    capacities = [each._replace(weights=by_task(each.weights)) for each in instance.capacities]
    kind_limits = [each._replace(labels=by_task(each.labels)) for each in instance.kind_limits]
    last = [at - before for at in listed(instance.last)]
    has_windows = (
        min(last) < width or max(listed(instance.first)) > before + 1 or by_task(instance.places)
    )
    places = {
        task: frozenset(s - before for s in stations if s > before)
        for task, stations in by_task(instance.places).items()
    }
    return replace(
        instance,
        graph=Graph(listed(instance.times), pairs),
        members=listed(instance.members),
        first=[max(1, first - before) for first in listed(instance.first)],
        last=[min(at, width) if has_windows else ANYWHERE for at in last],
        places=places,
        capacities=[each for each in capacities if each.weights],
        kind_limits=[each for each in kind_limits if each.labels],
        homes=listed(instance.homes),
        move_costs=listed(instance.move_costs),
        renumbers=False,
        bound_to={},
        variances=listed(instance.variances),
    )
