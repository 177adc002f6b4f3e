"""Whether a balance keeps the precedence, on each layout."""

import math
from collections.abc import Iterator

from alb_xl.balance.balance import Balance
from alb_xl.balance.layouts.two_sided import TwoSidedBalance
from alb_xl.balance.layouts.u_shaped import LEGS, UBalance, place_of
from alb_xl.errors import Fault
from alb_xl.model.rules.rule import breach


def order_faults(balance: Balance) -> Iterator[Fault]:
    """Yield each task that comes too early."""
    if isinstance(balance, UBalance):
        yield from _along_a_u(balance)
    else:
        yield from _along_a_straight_line(balance)
    if balance.order:
        yield from _within_each_station(balance)
    if isinstance(balance, TwoSidedBalance):
        yield from _within_two_sided_stations(balance)


def _along_a_straight_line(balance: Balance) -> Iterator[Fault]:
    for task in balance.line.tasks:
        for before in task.predecessors:
            if balance.assignment.get(before, 0) > balance.assignment.get(task.id, math.inf):
                yield breach(task, f'is on an earlier station than its predecessor "{before}"')


def _within_each_station(balance: Balance) -> Iterator[Fault]:
    at, turn = balance.assignment, balance.order
    for task in balance.line.tasks:
        for before in task.predecessors:
            if task.id in at and at.get(before) == at[task.id] and turn[before] >= turn[task.id]:
                yield breach(task, f'has its turn before its predecessor "{before}"')


def _along_a_u(balance: UBalance) -> Iterator[Fault]:
    legs = balance.sides
    places = {name: place_of(at, legs.get(name)) for name, at in balance.assignment.items()}
    for task in balance.line.tasks:
        if task.id not in places:
            continue
        if legs.get(task.id) not in LEGS:
            yield breach(task, "is on neither the entry leg nor the exit leg")
        for before in task.predecessors:
            if before in places and places[before] > places[task.id]:
                yield breach(task, f'comes earlier on the U than its predecessor "{before}"')


def _within_two_sided_stations(balance: TwoSidedBalance) -> Iterator[Fault]:
    for tasks in balance.stations:
        for task in tasks:
            if not balance.is_timed(task):
                yield breach(task, "has no side or no start time")
        for task, other in balance.overlaps(tasks):
            yield breach(task, f'starts before "{other.id}" has ended')
        for task in tasks:
            if task.side and balance.side_of(task) != task.side:
                yield breach(task, f"needs the {task.side} side")
