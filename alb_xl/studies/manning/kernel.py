"""The kernel: annealing over who does which tasks.

The energy is each task's weighted, squared shortfall from a target that is a little out of reach.
A step changes one person's tasks or swaps two people, and then shares their hours out at best.
"""

import math
from typing import NamedTuple

from alb_xl.base.compiled import Grid, RealGrid, Reals, Row
from alb_xl.base.random_numbers import draw

NONE = -1
_OUT_OF_STOCK = 1e6


class Tasks(NamedTuple):
    """The tasks and the limits, as the kernel takes them."""

    max_machines: int
    reach: int
    least_share: float
    rows: Row
    stock: Row  # by kind of machine
    kinds: Row  # those of task i run from kinds[i] to kinds[i + 1]
    rates: RealGrid  # [person, task], as a share of the output that is aimed at
    is_new: Grid  # [person, task] is 1 if that would be a change


class Seating(NamedTuple):
    """It is kept by place. The people past the last place are not working."""

    seed: Row
    people: Row  # by place
    tasks: Grid  # [place, slot], or NONE. The last two rows keep what a step may have to undo
    hours: RealGrid  # beside each entry of `tasks`
    pieces: Reals  # by task
    weights: Reals  # by task
    seen: Row  # by kind of machine
    used: Row  # likewise


class Heat(NamedTuple):
    """The temperature and the prices of one stretch of annealing."""

    beyond: float  # how far the target is above the output that is aimed at
    temperature: float
    machine_price: float
    task_price: float
    change_price: float


def anneal(tasks: Tasks, state: Seating, heat: Heat, steps: int) -> None:
    """Take so many steps, each of which changes the work of one or two places."""
    places = len(state.tasks) - 2
    for _ in range(steps):
        one, luck = _random(state, places), _random(state, 100)
        other = _random(state, len(state.people)) if luck < 25 else one
        second = other != one and other < places
        rise = _lift(tasks, state, heat, one, places)
        if second:
            rise += _lift(tasks, state, heat, other, places + 1)
        _swap(state, one, other)
        if luck >= 50:
            _change_a_task(tasks, state, one, luck)
        rise += _settle(tasks, state, heat, one)
        if second:
            rise += _settle(tasks, state, heat, other)
        if rise > 0 and _random(state, 2**30) >= 2**30 * math.exp(
            -min(50.0, rise / heat.temperature)
        ):
            _add(tasks, state, heat, one, -1)
            if second:
                _add(tasks, state, heat, other, -1)
            _swap(state, one, other)
            _put_back(tasks, state, heat, one, places)
            if second:
                _put_back(tasks, state, heat, other, places + 1)


def _random(state: Seating, below: int) -> int:
    return draw(state.seed, 0, below)


def _swap(state: Seating, one: int, other: int) -> None:
    state.people[one], state.people[other] = state.people[other], state.people[one]


def _copy(state: Seating, source: int, target: int) -> None:
    for slot in range(state.tasks.shape[1]):
        state.tasks[target, slot] = state.tasks[source, slot]
        state.hours[target, slot] = state.hours[source, slot]


def _lift(tasks: Tasks, state: Seating, heat: Heat, place: int, spare: int) -> float:
    _copy(state, place, spare)
    return _add(tasks, state, heat, place, -1)


def _put_back(tasks: Tasks, state: Seating, heat: Heat, place: int, spare: int) -> None:
    _copy(state, spare, place)
    _add(tasks, state, heat, place, 1)


def _add(tasks: Tasks, state: Seating, heat: Heat, place: int, sign: int) -> float:
    """Add a place's work (sign 1) or take it away (sign −1), and return the change in energy."""
    rise = 0.0
    if heat.machine_price or len(tasks.stock):
        rise = _take_machines(tasks, state, heat, place, sign)
    for slot in range(state.tasks.shape[1]):
        task = state.tasks[place, slot]
        if task != NONE:
            more = sign * state.hours[place, slot] * tasks.rates[state.people[place], task]
            short = 1 + heat.beyond - state.pieces[task]
            squares = max(0.0, short - more) ** 2 - max(0.0, short) ** 2
            rise += state.weights[task] * squares / 2 / heat.beyond
            rise += sign * heat.task_price
            rise += sign * heat.change_price * tasks.is_new[state.people[place], task]
            state.pieces[task] += more
    return float(rise)


def _take_machines(tasks: Tasks, state: Seating, heat: Heat, place: int, sign: int) -> float:
    rise = sign * heat.machine_price * _machines(tasks, state, place)
    for kind in range(len(tasks.stock)):
        if state.seen[kind] == state.seen[len(state.seen) - 1]:
            state.used[kind] += sign
            if state.used[kind] - min(0, sign) > tasks.stock[kind]:
                rise += sign * _OUT_OF_STOCK
    return float(rise)


def _machines(tasks: Tasks, state: Seating, place: int) -> int:
    count = 0
    state.seen[len(state.seen) - 1] += 1
    mark = state.seen[len(state.seen) - 1]
    for slot in range(state.tasks.shape[1]):
        task = state.tasks[place, slot]
        if task != NONE:
            for link in range(tasks.kinds[task], tasks.kinds[task + 1]):
                count += state.seen[tasks.kinds[link]] != mark
                state.seen[tasks.kinds[link]] = mark
    return count


def _change_a_task(tasks: Tasks, state: Seating, place: int, luck: int) -> None:
    """Drop a task, or take on one nearby or anywhere, and give up those that then cannot stay."""
    slots, count = state.tasks.shape[1], len(tasks.rows)
    slot, near = _random(state, slots), NONE
    for turn in range(slots):
        near = max(near, state.tasks[place, (slot + turn) % slots]) if near == NONE else near
    if luck < 53:
        state.tasks[place, slot] = NONE
        return
    task, reach = _random(state, count), min(tasks.reach, count)
    if near != NONE and luck >= 58:
        task = min(max(near - reach + _random(state, 2 * reach + 1), 0), count - 1)
    if not tasks.rates[state.people[place], task]:
        return
    for turn in range(slots):
        held = state.tasks[place, turn]
        if held != NONE and (
            held == task or abs(tasks.rows[held] - tasks.rows[task]) > tasks.reach
        ):
            state.tasks[place, turn] = NONE
        if state.tasks[place, turn] == NONE and luck < 90:
            slot = turn
    state.tasks[place, slot] = task
    start = _random(state, slots)
    for turn in range(slots):
        if (start + turn) % slots != slot and _machines(tasks, state, place) > tasks.max_machines:
            state.tasks[place, (start + turn) % slots] = NONE


def _settle(tasks: Tasks, state: Seating, heat: Heat, place: int) -> float:
    """Share out an hour so that each task gains alike from its last minute, and add that work."""
    person, slots = state.people[place], state.tasks.shape[1]
    is_settled = False
    while not is_settled:
        wanted = give = 0.0
        for slot in range(slots):
            task = state.tasks[place, slot]
            if task != NONE and not tasks.rates[person, task]:
                state.tasks[place, slot] = NONE
            elif task != NONE:
                rate = tasks.rates[person, task]
                state.hours[place, slot] = (1 + heat.beyond - state.pieces[task]) / rate
                wanted += state.hours[place, slot]
                give += 1 / (state.weights[task] * rate * rate)
        level, is_settled = (wanted - 1) / give if wanted > 1 else 0.0, True
        for slot in range(slots):
            task = state.tasks[place, slot]
            if task != NONE:
                rate = tasks.rates[person, task]
                state.hours[place, slot] -= level / (state.weights[task] * rate * rate)
                if state.hours[place, slot] <= 0:
                    state.tasks[place, slot], is_settled = NONE, False
    if tasks.least_share:
        _lift_small_shares(tasks, state, place)
    return _add(tasks, state, heat, place, 1)


def _lift_small_shares(tasks: Tasks, state: Seating, place: int) -> None:
    """Raise each share to the least, and take what the hour then lacks from the larger ones."""
    left, above = 1.0, 0.0
    for slot in range(state.tasks.shape[1]):
        if state.tasks[place, slot] != NONE:
            left -= tasks.least_share
            above += max(0.0, state.hours[place, slot] - tasks.least_share)
    part = min(1.0, max(0.0, left) / above) if above else 0.0
    for slot in range(state.tasks.shape[1]):
        extra = max(0.0, state.hours[place, slot] - tasks.least_share)
        state.hours[place, slot] = tasks.least_share + part * extra
