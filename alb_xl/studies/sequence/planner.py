"""From a balance and some orders to a checked launch order."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.balance.layouts.u_shaped import UBalance
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import even_without_numba
from alb_xl.base.quantities import show_up
from alb_xl.errors import InputError, SettingFault
from alb_xl.model.settings import MOST_ORDERS, Settings
from alb_xl.studies.sequence import proving
from alb_xl.studies.sequence.annealing import OrderSearch
from alb_xl.studies.sequence.conveyor import Conveyor
from alb_xl.studies.sequence.outcome import LaunchOrder
from alb_xl.studies.units import Unit, units_from_the_mix

MOST_STATIONS = 200
_USUAL_UNITS = 100
_KEPT_FOR_THE_CHECK = 0.08
_FEW_UNITS = 14  # for which the search through all orders gets nearly all of the time


def refuse_limits(balance: Balance, orders: int) -> None:
    """Raise for what cannot be put in a launch order."""
    if isinstance(balance, UBalance):
        message = (
            "On a U an operator works on two units at once, so no launch order is planned. "
            'Simulate it with "Paced line" set to yes, or use a straight line.'
        )
        raise InputError(SettingFault(message, "layout"))
    if len(balance.crews) > MOST_STATIONS:
        raise InputError(f"A launch order takes {MOST_STATIONS} stations at most. Plan a section.")
    if not 0 < orders <= MOST_ORDERS:
        raise InputError(
            f"A launch order takes 1 to {MOST_ORDERS:,} units, and these are {orders:,}. Plan one "
            "shift at a time."
        )


def orders_from_the_mix(balance: Balance, settings: Settings) -> list[Unit]:
    """Return the units to launch: as many as the setting says, or the demand, or a hundred."""
    count = settings.launch_units or math.ceil(settings.demand or _USUAL_UNITS)
    refuse_limits(balance, count)
    return units_from_the_mix(balance.line, count)


@even_without_numba
def plan(balance: Balance, orders: Sequence[Unit], settings: Settings, clock: Clock) -> LaunchOrder:
    """Find the launch order with the least overload, or check the given one as it is."""
    refuse_limits(balance, len(orders))
    conveyor = Conveyor(balance, orders, settings.drift)
    line, kinds = conveyor.in_ticks(), conveyor.kind_of
    search = OrderSearch(line, kinds, proving.least_overload(line, kinds), clock)
    if not settings.keep_order:
        unit = balance.line.unit
        clock.follow(
            lambda: f"Best: {show_up(search.overload * conveyor.tick)} {unit} of overload."
        )
        with clock.interruptible():
            _improve(search, conveyor, settings, clock.share(1 - _KEPT_FOR_THE_CHECK))
    found = LaunchOrder(conveyor, _orders_for(search.best, kinds), Fraction(), settings.keep_order)
    rounded_off = found.exact_overload - search.overload * conveyor.tick
    if not 0 <= rounded_off <= 2 * conveyor.tick * len(orders) * int(line.crews.sum()):
        raise AssertionError("A launch order failed the independent check.")
    least = found.exact_overload if search.is_proven else search.bound * conveyor.tick
    return replace(found, least=least)


def _improve(search: OrderSearch, conveyor: Conveyor, settings: Settings, clock: Clock) -> None:
    line, kinds = conveyor.in_ticks(), conveyor.kind_of
    if search.is_proven:
        return
    search.offer(_spread_evenly(kinds))
    if settings.engine == "pulp":
        from alb_xl.studies.sequence.model import solve_model

        order, bound = solve_model(line, kinds, settings.solver, clock)
    else:
        search.try_briefly(clock)
        order, bound = [], 0
        if proving.can_be_searched(kinds) and not search.is_proven:
            share = clock.share(0.9 if len(kinds) <= _FEW_UNITS else 0.6)
            order, bound = proving.search(line, kinds, search.overload, share)
    if order:
        search.offer(order)
    search.bound = max(search.bound, min(bound, search.overload))
    if settings.engine != "pulp" and not search.is_proven:
        search.work(clock)


def _spread_evenly(kinds: Sequence[int]) -> list[int]:
    """Return an order in which the units of each kind are equally far apart."""
    counts = Counter(kinds)
    places = [((n + 0.5) / count, kind) for kind, count in counts.items() for n in range(count)]
    return [kind for _, kind in sorted(places)]


def _orders_for(launched: Sequence[int], kinds: Sequence[int]) -> list[int]:
    """Give each place an order of its kind. Equal orders keep their turns."""
    waiting = defaultdict(list)
    for index in reversed(range(len(kinds))):
        waiting[kinds[index]].append(index)
    return [waiting[kind].pop() for kind in launched]
