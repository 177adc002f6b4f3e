"""Rules for schedulers, such as "Sunroof: at most 1 in 3", that keep a station from overload.

With a the longest time of a unit that has the labels and b that of any other, p such units in a row
must fit the window, and the other units among q must win their time back (Bolat and Yano 1992).
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from alb_xl.balance.balance import Workplace
from alb_xl.model.line import option_of
from alb_xl.studies.sequence.conveyor import Conveyor, time_at
from alb_xl.studies.units import Unit

_MOST_IN_A_ROW, _LONGEST_RUN = 6, 50


class RatioRule(NamedTuple):
    """At most so many units with all of these labels, in any run of so many."""

    labels: tuple[str, ...]
    most: int
    among: int
    share: Fraction  # of the orders that have the labels

    @property
    def can_be_kept(self) -> bool:
        """Whether the orders have few enough such units."""
        return self.share <= Fraction(self.most, self.among)

    def __str__(self) -> str:
        return f"{' with '.join(self.labels)}: at most {self.most} in {self.among}"


def rule_for(conveyor: Conveyor, place: Workplace) -> RatioRule | None:
    """Return the rule that leaves the orders most room, if one alone can protect a workplace."""
    rules = list(_sound_rules(conveyor, place))
    return min(rules, key=lambda r: (r.share * r.among / r.most, len(r.labels)), default=None)


def slowest_units(conveyor: Conveyor, place: Workplace) -> list[Unit]:
    """Return each model with all the options that there are at a workplace's station."""
    options = frozenset(map(option_of, conveyor.balance.stations[place.station - 1])) - {""}
    return [Unit(model, options) for model in conveyor.balance.line.model_shares]


def _sound_rules(conveyor: Conveyor, place: Workplace) -> Iterator[RatioRule]:
    fullest, balance = slowest_units(conveyor, place), conveyor.balance
    times = {unit.model: time_at(balance, place, unit) for unit in fullest}
    for option in ["", *sorted(fullest[0].options)]:
        lacking = {
            u.model: time_at(balance, place, u._replace(options=u.options - {option}))
            for u in fullest
        }
        for model in dict.fromkeys(["", *times]):
            having = [time for name, time in times.items() if model in ("", name)]
            others = [time for name, time in times.items() if model not in ("", name)]
            others += lacking.values() if option else []
            if labels := tuple(filter(None, (model, option))):
                yield from _ratios(conveyor, place, labels, max(having), max(others, default=None))


def _ratios(
    conveyor: Conveyor,
    place: Workplace,
    labels: Sequence[str],
    slow: Fraction,
    rest: Fraction | None,
) -> Iterator[RatioRule]:
    crew = place.operators
    cycle, window = crew * conveyor.cycle, crew * conveyor.window
    if rest is None or not rest < cycle < slow:
        return
    has_them = [set(labels) <= set(kind.labels) for kind in conveyor.kinds]
    share = Fraction(sum(has_them[kind] for kind in conveyor.kind_of), len(conveyor.kind_of))
    for most in range(1, min((window - cycle) // (slow - cycle), _MOST_IN_A_ROW) + 1):
        among = most + math.ceil(most * (slow - cycle) / (cycle - rest))
        if among * crew <= _LONGEST_RUN:  # all of them might come to one operator of a crew
            yield RatioRule(tuple(labels), most, among * crew, share)
