"""Runs of the annealing, each with its own settings, from nothing or from the best plan so far."""

import math
import random
from collections.abc import Iterator
from functools import partial

import numpy as np

from alb_xl.base import random_numbers
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel
from alb_xl.solve.station.graph import flatten
from alb_xl.studies.manning import kernel
from alb_xl.studies.manning.kernel import NONE, Heat, Seating, Tasks
from alb_xl.studies.manning.shop import Flags, Floats, Shares, Shop

KERNEL = Kernel((random_numbers, kernel), (kernel.anneal,))

_STAGES = 120
_MOST_WEIGHT = 1000
_FIRST_STEPS, _MOST_STEPS = 15, 300  # for each operator at each stage


def run(
    shop: Shop,
    count: int,
    prices: Floats,
    aim: float,
    start: Shares | None,
    saves_machines: bool,
    number: int,
    clock: Clock,
) -> Shares:
    """Cool a plan for so many operators, while its target comes down to just above the aim."""
    rng = random.Random(number)
    between, tasks = partial(_between, rng), _tasks(shop, count, aim, shop.rates < 0)
    state = _state(shop, tasks, count, prices, start, rng)
    first, last = between(0.02, 0.2) if start else between(0.3, 0.6), between(0.003, 0.012)
    warmth, price = between(0.02, 0.2), between(0.05, 1) * saves_machines
    steps = int(max(count, 20) * min(_FIRST_STEPS * 1.4 ** min(number, 20), _MOST_STEPS))
    for stage in range(_STAGES):
        beyond = first * (last / first) ** (stage / _STAGES)
        cooling = min(1, 8 * (1 - stage / _STAGES)) ** 2
        heat = Heat(beyond, warmth * beyond * cooling, price * beyond, price * beyond / 10, 0.0)
        _take_steps(tasks, state, heat, steps)
        # A task that stays further behind than the others is worth more than was thought.
        short = 1 + beyond - state.pieces
        lag = short / max(np.average(short, weights=state.weights), beyond / 2)
        state.weights[:] *= lag.clip(0.2, 5) ** 0.15
        state.weights[:] = np.maximum(state.weights * count / state.weights.sum(), 1e-6)
        if not clock.left:
            break
    return _shares(shop, state)


def plans_near(
    start: Shares, had: Flags, count: int, output: float, number: int, clock: Clock
) -> Iterator[Shares]:
    """Cool a plan in which each change has a price, and yield it at each stage.

    A task that lags gains weight until a change for it pays, and one that does not loses it.
    """
    shop, rng = start.shop, random.Random(number)
    between, tasks = partial(_between, rng), _tasks(shop, count, output, ~had)
    state = _state(shop, tasks, count, 1 / shop.rates.max(axis=0), start, rng)
    least = state.weights * between(0.3, 1.5)
    state.weights[:] = least
    beyond, first, decay = between(0.03, 0.12), between(0.07, 0.25), 1 - between(0.015, 0.08)
    steps = max(count, 20) * min(40 + 10 * (number % 12), _MOST_STEPS // 2)
    for stage in range(_STAGES):
        heat = Heat(beyond, first * (1 - 0.6 * stage / _STAGES), 0.0, 0.03, 1.0)
        _take_steps(tasks, state, heat, steps)
        yield _shares(shop, state)
        factors = np.where(state.pieces < 1, 1.3, decay)
        state.weights[:] = (state.weights * factors).clip(least, _MOST_WEIGHT)
        if not clock.left:
            return


def _between(rng: random.Random, low: float, high: float) -> float:
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def _tasks(shop: Shop, count: int, aim: float, is_new: Flags) -> Tasks:
    limits, is_stocked = shop.limits, min(shop.stock, default=count) < count
    return Tasks(
        max_machines=limits.max_machines,
        reach=limits.reach,
        least_share=float(limits.least_share),
        rows=np.array(shop.rows),
        stock=np.array(shop.stock if is_stocked else [], np.int64),
        kinds=flatten(shop.kinds),
        rates=shop.rates / aim,
        is_new=is_new.astype(np.int64),
    )


def _take_steps(tasks: Tasks, state: Seating, heat: Heat, steps: int) -> None:
    if Kernel.failure:
        kernel.anneal(tasks, state, heat, (len(state.tasks) - 2) * _FIRST_STEPS // 3)
    else:
        KERNEL(kernel.anneal, tasks, state, heat, steps)


def _shares(shop: Shop, state: Seating) -> Shares:
    hours = np.zeros_like(shop.rates)
    places, slots = np.nonzero(state.tasks[:-2] != NONE)
    hours[state.people[places], state.tasks[places, slots]] = state.hours[places, slots]
    return Shares(shop, hours / np.maximum(hours.sum(axis=1, keepdims=True), 1))


def _state(
    shop: Shop, tasks: Tasks, count: int, prices: Floats, start: Shares | None, rng: random.Random
) -> Seating:
    hours = start.hours if start else np.zeros_like(shop.rates)
    people = np.lexsort((-(shop.rates * prices).max(axis=1), -hours.sum(axis=1)))
    most_shares = int(1 / max(shop.limits.least_share, 1e-6) + 1e-9)
    shape = count + 2, min(shop.limits.most_tasks, len(shop.rows), most_shares)
    held, shares = np.full(shape, NONE, np.int64), np.zeros(shape)
    for place, person in enumerate(people[:count]):
        their_tasks = np.flatnonzero(hours[person])
        held[place, : len(their_tasks)], shares[place, : len(their_tasks)] = (
            their_tasks,
            hours[person, their_tasks],
        )
    times = 1 / shop.rates.max(axis=0)
    weights = count * (0.95 * prices / prices.sum() + 0.05 * times / times.sum())
    pieces = (hours * tasks.rates)[people[:count]].sum(axis=0)
    seen = np.zeros(2 + max((kind for kinds in shop.kinds for kind in kinds), default=0), np.int64)
    used = np.zeros_like(seen)
    for theirs in held[:count].tolist():
        used[list({kind for task in theirs if task != NONE for kind in shop.kinds[task]})] += 1
    seed = np.array([1 + rng.getrandbits(60)])
    return Seating(seed, people, held, shares, pieces, weights, seen, used)
