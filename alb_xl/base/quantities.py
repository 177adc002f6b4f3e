"""Times as exact fractions, their units, and how they are shown."""

import math
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Real
from typing import Any

LONGEST_TIME = 10**15
SECONDS_PER_UNIT = {
    "s": Fraction(1),
    "min": Fraction(60),
    "h": Fraction(3600),
    "cmin": Fraction(60, 100),
    "TMU": Fraction(36, 1000),
    "ms": Fraction(1, 1000),
    "days": Fraction(86400),
}

# A cell holds 15 digits, so a cycle time that went through one may fall this far short.
CELL_PRECISION = 1 + Fraction(1, 10**13)


@lru_cache(maxsize=2**14, typed=True)
def exact(number: float | Fraction | Decimal) -> Fraction:
    """Return the number that was meant: 0.1 is one tenth, and 0.333333333333333 one third."""
    if isinstance(number, Integral):
        return Fraction(int(number))
    if isinstance(number, Fraction | Decimal):
        return Fraction(number)
    written = Fraction(f"{number:.15g}")
    simple = written.limit_denominator(3600)
    return simple if abs(simple - written) <= abs(written) / 10**14 else written


def total(numbers: Sequence[Fraction]) -> Fraction:
    """Add fractions up, several times as fast as `sum`."""
    common = math.lcm(*{number.denominator for number in numbers})
    return Fraction(sum(n.numerator * (common // n.denominator) for n in numbers), common)


def plain(number: Fraction) -> float:
    """Return an int where the number is whole, so that JSON says 60 and not 60.0."""
    return number.numerator if number.denominator == 1 else float(number)


def show(number: float | Fraction) -> str:
    """Write a number with six significant digits, or all the whole ones, and no exponent."""
    if abs(float(number)) >= 10**5:
        return f"{float(number):.2f}".rstrip("0").rstrip(".")
    return format(Decimal(f"{float(number):.6g}"), "f")


def show_up(number: float | Fraction) -> str:
    """Show a number rounded up, such as a cycle time that must still fit when it is typed back."""
    return show(_rounded(exact(number), math.ceil))


def show_down(number: float | Fraction) -> str:
    """Show a number rounded down, such as a limit, a bound or an output."""
    return show(_rounded(exact(number), math.floor))


def tenths_down(output: float) -> float:
    """Round an output down to a tenth, or a small one to three digits, but for a solver's error."""
    scale: int = 10 ** max(1, 2 - math.floor(math.log10(output))) if output > 0 else 1
    return math.floor(output * scale * (1 + 5e-7)) / scale


def show_output(output: float) -> str:
    """Show the pieces an hour, rounded down."""
    return show(tenths_down(output))


def _rounded(number: Fraction, whole: Callable[[Fraction], int]) -> Fraction:
    digits = 5 - math.floor(math.log10(abs(number))) if 0 < abs(number) < 10**5 else 2
    return Fraction(whole(number * 10**digits), 10**digits)


def common_step(numbers: Collection[Fraction]) -> Fraction:
    """Return the longest step of which every number is a multiple, or 0 if all are 0."""
    return Fraction(
        math.gcd(*(number.numerator for number in numbers)),
        math.lcm(*(number.denominator for number in numbers)),
    )


def is_number(value: object) -> bool:
    """Say whether a value is a finite number, and not a truth value."""
    if type(value) is float:  # asking an abstract class is slow
        return math.isfinite(value)
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return False
    return isinstance(value, Integral | Fraction) or math.isfinite(value)


def is_count(value: Any, least: int = 1) -> bool:
    """Say whether a value is a whole number, and at least this one."""
    return is_number(value) and value % 1 == 0 and int(value) >= least


def per_hour(cycle_time: Fraction, unit: str) -> Fraction:
    """Return the output of a line that finishes one unit each cycle."""
    return 3600 / (cycle_time * SECONDS_PER_UNIT[unit])


def takt(demand: float, hours: float, unit: str) -> Fraction:
    """Return the cycle time that just meets a demand in the hours available."""
    return exact(hours) * 3600 / SECONDS_PER_UNIT[unit] / exact(demand)


def plural(noun: str, count: int) -> str:
    """Return the noun as it is written for so many."""
    return noun if count == 1 else f"{noun}s"


def counted(count: int, noun: str) -> str:
    """Write a count with its noun, as in "3 stations"."""
    return f"{count:,} {plural(noun, count)}"


def listed(items: Sequence[str], most: int = 8) -> str:
    """Join items as in "a, b and c". Those past the most are only counted."""
    items = [*items[: most - 1], f"{len(items) - most + 1} more"] if len(items) > most else items
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
