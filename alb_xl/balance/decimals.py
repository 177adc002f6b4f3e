"""How many decimals the sheets show: those of the input, and more only where a division asks."""

import math
from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import CELL_PRECISION

MOST_DECIMALS = 4


class Decimals(NamedTuple):
    """`loads` also goes for task times and starts, and `cycle` for idle times."""

    loads: int
    cycle: int


def decimals_of(balance: Balance) -> Decimals:
    """Return the decimals with which a balance's loads and cycle time are shown."""
    times = set(balance.line.exact_times.values())
    times |= (
        set(map(balance.time_of, balance.line.tasks)) if balance.people or balance.setups else set()
    )
    loads = _enough_for(
        times, _rounded(max(times)) if balance.line.mix or balance.people else MOST_DECIMALS
    )
    derived = {balance.cycle_time, *balance.paces}
    return Decimals(loads, max(loads, _enough_for(derived, _rounded(balance.cycle_time))))


def _enough_for(numbers: Collection[Fraction], most: int) -> int:
    denominators = {number.denominator for number in numbers}
    exact = (n for n in range(most + 1) if all(10**n % each == 0 for each in denominators))
    return next(exact, _rounded(max(numbers)))


def _rounded(largest: Fraction) -> int:
    """For numbers that do not end."""
    return 2 + (largest < 10) + (largest < 1)


def cycle_to_show(balance: Balance, decimals: int) -> Fraction:
    """Return the cycle time for a cell with these decimals, so that what it shows still fits.

    That is the cycle time itself, unless the cell would round it down to below the largest load.
    """
    cycle_time, needed = balance.cycle_time, balance.least_cycle_time
    if decimals < 2 and (1000 * cycle_time).denominator == 1:
        return cycle_time  # the cell then shows all its digits
    steps = 10 ** max(decimals, 2)
    is_short = round(cycle_time * steps) < needed * steps <= cycle_time * steps * CELL_PRECISION
    return Fraction(math.ceil(cycle_time * steps), steps) if is_short else cycle_time


def cycle_time_shown(balance: Balance) -> str:
    """Write a balance's cycle time as its sheet shows it."""
    decimals = decimals_of(balance).cycle
    return f"{float(cycle_to_show(balance, decimals)):.{decimals}f}"
