"""A plain plan, from the first task to the last, for a line on which the annealing has none."""

import numpy as np

from alb_xl.studies.manning.models import shares_for
from alb_xl.studies.manning.shop import Flags, Floats, Shares, Shop

_SHARES_OF_THE_BOUND = (0.95, 0.9, 0.85, 0.8, 0.7, 0.6, 0.4, 0.01)


def first_plan(shop: Shop, count: int, bound: float) -> Shares | None:
    """Return a plan for the highest of a few outputs at which so many people cover every task."""
    for share in _SHARES_OF_THE_BOUND:
        does = _tasks_for(shop, count, share * bound)
        if does.any(axis=0).all() and (plan := shares_for(shop, does)).keeps_the_limits(count):
            return plan
    return None


def _tasks_for(shop: Shop, count: int, output: float) -> Flags:
    """Give the first task that lacks pieces to the quickest free person, and fill their hour."""
    does, lacking = np.zeros(shop.rates.shape, bool), np.full(len(shop.rows), output)
    for _ in range(count):
        if not lacking.any():
            break
        rates = shop.rates[:, np.flatnonzero(lacking)[0]] * ~does.any(axis=1)
        if not rates.any():
            break
        person = int(rates.argmax())
        does[person, _fill_an_hour(shop, shop.rates[person], lacking)] = True
    return does


def _fill_an_hour(shop: Shop, rates: Floats, lacking: Floats) -> list[int]:
    """Return the next tasks that one person may take, and count their pieces as made."""
    limits, tasks, kinds, left = shop.limits, list[int](), set[int](), 1.0
    for task in np.flatnonzero(lacking * rates).tolist():
        is_too_far = tasks and shop.rows[task] - shop.rows[tasks[0]] > limits.reach
        if is_too_far or len(tasks) == limits.most_tasks or left <= limits.least_share:
            break
        if len(kinds.union(shop.kinds[task])) <= limits.max_machines:
            needed = lacking[task] / rates[task]
            lacking[task] = max(0.0, needed - left) * rates[task]
            left -= max(needed, limits.least_share)
            tasks.append(task)
            kinds.update(shop.kinds[task])
    return tasks
