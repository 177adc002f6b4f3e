"""How many decimals the sheets show: those of the input, and more only where a division asks."""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

from alb_xl.balance import Balance

MOST_DECIMALS = 4


class Decimals(NamedTuple):
    """`loads` also goes for task times and starts, and `cycle` for idle times."""

    loads: int
    cycle: int


def decimals_of(balance: Balance) -> Decimals:
    times = set(balance.line.exact_times.values())
    loads = _enough_for(times, _rounded(max(times)) if balance.line.mix else MOST_DECIMALS)
    derived = {balance.cycle_time, *balance.paces}
    return Decimals(loads, max(loads, _enough_for(derived, _rounded(balance.cycle_time))))


def _enough_for(numbers: Collection[Fraction], most: int) -> int:
    denominators = {number.denominator for number in numbers}
    exact = (n for n in range(most + 1) if all(10**n % each == 0 for each in denominators))
    return next(exact, _rounded(max(numbers)))


def _rounded(largest: Fraction) -> int:
    """For numbers that do not end."""
    return 2 + (largest < 10) + (largest < 1)


def cycle_time_shown(balance: Balance) -> str:
    return f"{float(balance.cycle_time):.{decimals_of(balance).cycle}f}"
