"""A good order for the tasks of one station, where set-ups depend on it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise, product

from alb_xl.balance.balance import Balance
from alb_xl.model.line import in_order
from alb_xl.model.setups import Setups
from alb_xl.model.task import Task

_MOST_TRIED_IN_FULL, _MOST_WITH_MODELS, _MOST_SHIFTED = 9, 6, 40

Order = tuple[int, ...]


def good_order(setups: Setups, tasks: Sequence[Task]) -> list[Task]:
    """Return some tasks, which are in an order that can be worked, in one with no more set-ups.

    For a few tasks it is the best there is.
    """
    if len(tasks) < 2 or len(tasks) > _MOST_SHIFTED:
        return list(tasks)
    station = _Station(setups, tasks)
    best = station.shifted(tuple(range(len(tasks))))
    if len(tasks) <= (_MOST_WITH_MODELS if setups.line.mix else _MOST_TRIED_IN_FULL):
        best = min(best, station.best_of_all(), key=station.cost)
    order = [tasks[index] for index in best]
    return order if setups.total(order) < setups.total(tasks) else list(tasks)


def in_good_order(balance: Balance, typed: Mapping[str, float]) -> Balance:
    """Give each task its turn: as typed, at a station that has a different number for each."""
    if not balance.setups:
        return balance
    order: dict[str, int] = {}
    for tasks in balance.stations:
        if len({typed[task.id] for task in tasks if task.id in typed}) == len(tasks):
            ordered = sorted(tasks, key=lambda task: typed[task.id])
        else:
            ordered = good_order(balance.setups, _around(tasks, typed))
        order |= {task.id: turn for turn, task in enumerate(ordered, 1)}
    return replace(balance, order=order)


class _Station:
    """The tasks by number, with their set-ups as plain numbers."""

    def __init__(self, setups: Setups, tasks: Sequence[Task]) -> None:
        place = {task.id: number for number, task in enumerate(tasks)}
        self._before = [{place[n] for n in task.predecessors if n in place} for task in tasks]
        self._forward, self._back = (
            [[float(setups.between(a, b, is_return).time) for b in tasks] for a in tasks]
            for is_return in (False, True)
        )
        self._models = [
            (float(share), {place[task.id] for task in setups.own_tasks(tasks, model)})
            for model, share in setups.line.model_shares.items()
        ]

    def cost(self, order: Order) -> float:
        time = 0.0
        for share, needed in self._models:
            if own := [task for task in order if task in needed]:
                between = sum(self._forward[a][b] for a, b in pairwise(own))
                time += share * (between + self._back[own[-1]][own[0]])
        return time

    def shifted(self, order: Order) -> Order:
        """Move runs of up to three tasks elsewhere, for as long as that saves time."""
        least, is_better = self.cost(order), True
        while is_better:
            is_better = False
            for length, start, to in product((1, 2, 3), range(len(order)), range(len(order))):
                run, rest = order[start : start + length], order[:start] + order[start + length :]
                early, late = (run, rest[to:start]) if to < start else (rest[start:to], run)
                if to == start or any(self._before[task].intersection(late) for task in early):
                    continue
                if (cost := self.cost(other := rest[:to] + run + rest[to:])) < least - 1e-12:
                    order, least, is_better = other, cost, True
        return order

    def best_of_all(self) -> Order:
        """Try every order. If each model needs all tasks, one stands for all with its ends."""
        tasks = range(len(self._before))

        def ready(order: Order) -> list[int]:
            done = set(order)
            return [task for task in tasks if task not in done and self._before[task] <= done]

        orders: list[Order] = [()]
        cost = cache(self.cost)
        for _ in tasks:
            longer = [(*order, task) for order in orders for task in ready(order)]
            if any(len(needed) < len(tasks) for _, needed in self._models):
                orders = longer
                continue
            longer.sort(key=cost, reverse=True)
            orders = [*{(o[0], o[-1], frozenset(o)): o for o in longer}.values()]
        return min(orders, key=cost)


def _around(tasks: Sequence[Task], typed: Mapping[str, float]) -> Sequence[Task]:
    """Return the tasks as near to their typed turns as the precedence allows."""
    wanted = sorted(tasks, key=lambda task: typed.get(task.id, math.inf))
    place = {task.id: number for number, task in enumerate(wanted)}
    before = {place[t.id]: [place[n] for n in t.predecessors if n in place] for t in tasks}
    return [wanted[number] for number in in_order(before)]
