"""The kinds of unit at a station, each a model with some options, and the time that they need."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from alb_xl.base.quantities import CELL_PRECISION
from alb_xl.model.line import Line, option_of
from alb_xl.model.task import Task

MOST_OPTIONS = 10  # at a station. Any further ones count as always taken, which is cautious
_ROUNDING = 1e-10  # of a sum of shares
MOST_DEVIATIONS = 5  # that any confidence asks for
_HALVINGS = 50

# A task's time when it is done on a model, and its deviation.
TimeOn = Callable[[Task, str], tuple[Fraction, float]]


class UnitKind(NamedTuple):
    """One kind of unit at a station: its share of all units, and what it asks there."""

    model: str
    options: tuple[str, ...]
    share: float
    load: Fraction
    variance: float

    @property
    def name(self) -> str:
        """As in "Pro + Steam"."""
        return " + ".join(filter(None, (self.model, *self.options))) or "any unit"

    def plus(self, option: "UnitKind", share: float) -> "UnitKind":
        """Return the kind that has this option too, which so many of these units have."""
        load, variance = self.load + option.load, self.variance + option.variance
        return UnitKind(
            self.model, self.options + option.options, self.share * share, load, variance
        )

    def chance_within(self, room: Fraction | float) -> float:
        """Return how often such a unit is finished in this time."""
        if not self.variance:
            return float(self.load <= room * CELL_PRECISION)
        return math.erfc(float(self.load - room) / math.sqrt(2 * self.variance)) / 2


def _parts(line: Line, tasks: Sequence[Task], model: str, time_on: TimeOn) -> list[UnitKind]:
    """Return a model without options, and then what each option that is ever taken adds to it."""
    sums = {"": (Fraction(), 0.0)}
    for task in tasks:
        (time, deviation), (load, variance) = (
            time_on(task, model),
            sums.get(option_of(task), (0, 0)),
        )
        sums[option_of(task)] = load + time, variance + deviation**2
    base = UnitKind(model, (), float(line.model_shares[model]), *sums[""])
    taken = [name for name, rate in line.options.items() if rate and any(sums.get(name, ()))]
    return [base, *(UnitKind(model, (n,), float(line.options[n]), *sums[n]) for n in taken)]


def kinds_of(line: Line, tasks: Sequence[Task], time_on: TimeOn) -> list[UnitKind]:
    """Return each kind of unit that a station with these tasks sees."""
    found = []
    for model in (model for model, share in line.model_shares.items() if share):
        base, *options = _parts(line, tasks, model, time_on)
        kinds = [base]
        for count, option in enumerate(options):
            rate = option.share if count < MOST_OPTIONS else 1
            without = [kind._replace(share=kind.share * (1 - rate)) for kind in kinds if rate < 1]
            kinds = without + [kind.plus(option, rate) for kind in kinds]
        found += kinds
    return found


def peak_of(line: Line, tasks: Sequence[Task], time_on: TimeOn, only: str = "") -> UnitKind:
    """Return the kind of unit that takes longest with these tasks, of any model or `only` one."""
    peaks = []
    for model in [only] if only else [m for m, share in line.model_shares.items() if share]:
        peak, *options = _parts(line, tasks, model, time_on)
        for option in options:
            peak = peak.plus(option, option.share)
        peaks.append(peak)
    return max(peaks, key=lambda kind: kind.load)


def time_needed(kinds: Sequence[UnitKind], confidence: float) -> Fraction:
    """Return the least time that keeps a confidence. A kind that takes longer is always late."""

    def keeps_it(room: Fraction | float) -> bool:
        chances = (kind.share * kind.chance_within(room) for kind in kinds if kind.load <= room)
        return sum(chances) >= confidence - _ROUNDING

    loads = sorted({kind.load for kind in kinds})
    first = bisect_left(loads, True, key=keeps_it)
    widest = MOST_DEVIATIONS * math.sqrt(max(kind.variance for kind in kinds))
    if first == 0 or not widest:
        return loads[first]
    enough = loads[first] if first < len(loads) else loads[-1] + Fraction(widest)
    low, high = float(loads[first - 1]), float(enough)
    kinds = [kind for kind in kinds if kind.load < enough]
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if keeps_it(middle) else (middle, high)
    return enough if high == float(enough) else Fraction(high)
