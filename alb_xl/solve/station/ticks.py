"""The door between the user's times and the solvers' whole ticks."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction

from alb_xl.base.quantities import CELL_PRECISION, common_step

# For one task. Six decimals fit, also with a model mix. With margins, the ticks are squared.
_MOST_EXACT_TICKS, _MOST_TICKS_WITH_MARGINS = 10**9, 10**8
_ROUNDED_DIGITS = 5
_DIGITS_WITH_A_TEAM, _DIGITS_WITH_MARGINS = 12, 6


@dataclass(frozen=True)
class Scale:
    """The length of a tick, in the line's unit. `resolution` is set if times had to be rounded."""

    tick: Fraction
    resolution: Fraction | None = None
    is_cut_short: bool = False  # times lose their digits past a tick, which no clock could show

    @classmethod
    def of(cls, times: Collection[Fraction], max_operators: int = 1) -> "Scale":
        """Return the longest tick that measures every time, and any load shared among operators."""
        shares = math.lcm(*range(1, max_operators + 1))
        longest = max(times)
        if not longest:
            return cls(Fraction(1))
        common = common_step(times)
        if longest / common <= _MOST_EXACT_TICKS:
            return cls(common / shares)
        resolution = Fraction(10) ** (math.floor(math.log10(longest)) + 1 - _ROUNDED_DIGITS)
        return cls(resolution / shares, resolution)

    @classmethod
    def of_people(cls, times: Collection[Fraction]) -> "Scale":
        """Return a scale for times that were divided by efficiencies, and seldom have a step.

        Rounding those up would make 10 s and 44 s at 90% too much for a cycle of 60 s.
        """
        if not (scale := cls.of(times)).resolution:
            return scale
        digits = math.floor(math.log10(max(times))) + 1 - _DIGITS_WITH_A_TEAM
        return cls(Fraction(10) ** digits, is_cut_short=True)

    def fine_enough_for(self, longest: float) -> "Scale":
        """Return a scale with six digits for a time that has a margin, since that is a root."""
        step = Fraction(10) ** (math.floor(math.log10(longest)) + 1 - _DIGITS_WITH_MARGINS)
        if longest / self.tick > _MOST_TICKS_WITH_MARGINS:  # the squares would overflow
            return Scale(step, step)
        return Scale(self.tick / math.ceil(self.tick / step), self.resolution)

    def measuring_too(self, times: Collection[Fraction], longest: Fraction) -> "Scale":
        """Return a scale that also measures these times, beside those up to the `longest`."""
        if self.resolution or self.is_cut_short:
            return self
        return Scale.of({self.tick, longest // self.tick * self.tick, *times})

    def duration(self, time: Fraction) -> int:
        """Work is rounded up, so that what fits in ticks fits in truth."""
        if self.is_cut_short:
            return time // self.tick
        if self.resolution:
            time = math.ceil(time / self.resolution) * self.resolution
        tick = self.tick
        return -(-time.numerator * tick.denominator // (time.denominator * tick.numerator))

    def capacity(self, time: Fraction) -> int:
        """Return the whole ticks that fit in a time."""
        return math.floor(time * CELL_PRECISION / self.tick)
