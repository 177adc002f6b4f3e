"""A launch order with its figures, which are worked out here anew in the user's exact times."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

from alb_xl.base.quantities import plain, show_down, show_up
from alb_xl.studies.sequence.conveyor import Conveyor
from alb_xl.studies.sequence.ratio_rules import RatioRule, rule_for, slowest_units
from alb_xl.studies.units import Unit


class Ride(NamedTuple):
    """One workplace through a launch order: by place, when its work would end and what is over."""

    ends: list[float]
    overloads: list[float]
    total: Fraction


def ride(conveyor: Conveyor, row: int, kinds: Sequence[int]) -> Ride:
    """Follow the operators of one workplace through an order of kinds."""
    crew, exact = conveyor.places[row].operators, conveyor.times[row]
    whole = math.lcm(*(time.denominator for time in {conveyor.cycle, conveyor.window, *exact}))
    cycle, window = int(crew * conveyor.cycle * whole), int(crew * conveyor.window * whole)
    times, starts, ends = [int(time * whole) for time in exact], [0] * crew, []
    for place, kind in enumerate(kinds):
        ends.append(starts[place % crew] + times[kind])
        starts[place % crew] = max(0, min(ends[-1], window) - cycle)
    overloads = [max(0, end - window) for end in ends]
    total = Fraction(sum(overloads), whole)
    return Ride([end / whole for end in ends], [each / whole for each in overloads], total)


@dataclass(frozen=True, repr=False)
class LaunchOrder:
    """The order in which to launch some units. `plan_sequence` returns one.

    Attributes:
        status: "optimal" only if no order has less overload, and else "feasible".
        order: The orders' places in `orders`, from 0, as they are launched.
        orders: Each order's labels: its model and its options.
        overload, bound: The work that helpers must take over, and the least that it can be.
        station_overloads: That work, by station.
        message: The answer in words.
    """

    conveyor: Conveyor
    order: list[int]
    least: Fraction  # proven
    is_given: bool = False  # the user's own order, as it is

    @cached_property
    def kinds(self) -> list[int]:
        """The kind of each unit, as they are launched."""
        return [self.conveyor.kind_of[index] for index in self.order]

    @cached_property
    def rides(self) -> list[Ride]:
        """By workplace."""
        return [ride(self.conveyor, row, self.kinds) for row in range(len(self.conveyor.places))]

    @cached_property
    def exact_overload(self) -> Fraction:
        """The overload of all units at all stations."""
        return sum((each.total for each in self.rides), Fraction())

    @property
    def orders(self) -> list[list[str]]:
        """Each order's labels, in the order in which they were given."""
        return [self.conveyor.kinds[kind].labels for kind in self.conveyor.kind_of]

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """Either "optimal", which is proven, or "feasible"."""
        return "optimal" if self.least >= self.exact_overload else "feasible"

    @property
    def overload(self) -> float:
        """The work that helpers must take over, in the line's unit."""
        return plain(self.exact_overload)

    @property
    def bound(self) -> float:
        """No order has less overload than this."""
        return plain(self.least)

    @property
    def station_overloads(self) -> list[float]:
        """The overload by station. On two sides it is that of both."""
        sums = [Fraction()] * len(self.conveyor.balance.crews)
        for place, each in zip(self.conveyor.places, self.rides, strict=True):
            sums[place.station - 1] += each.total
        return [plain(total) for total in sums]

    @property
    def helpers(self) -> float:
        """How many people the overload would keep busy all the time that these units take."""
        return float(self.exact_overload / (len(self.order) * self.conveyor.cycle))

    @property
    def most_calls_at_once(self) -> int:
        """The most workplaces that need a helper in one cycle."""
        cycles = Counter(
            place.station + launched
            for place, each in zip(self.conveyor.places, self.rides, strict=True)
            for launched, overload in enumerate(each.overloads)
            if overload
        )
        return max(cycles.values(), default=0)

    def causes(self, row: int) -> list[tuple[Unit, int]]:
        """Return the kinds that need a helper at a workplace, by its own options, and how often."""
        options = slowest_units(self.conveyor, self.conveyor.places[row])[0].options
        late = zip(self.kinds, self.rides[row].overloads, strict=True)
        units = (self.conveyor.kinds[kind] for kind, overload in late if overload)
        return Counter(Unit(unit.model, unit.options & options) for unit in units).most_common()

    @cached_property
    def rules(self) -> list[RatioRule | None]:
        """By workplace: the rule that keeps it free of overload, if it needs one and one does."""
        return [rule_for(self.conveyor, place) for place in self.conveyor.places]

    @property
    def message(self) -> str:
        """The answer in a sentence or two, as the sheet shows it."""
        unit, count = self.conveyor.balance.line.unit, len(self.order)
        whose = "your order" if self.is_given else "this order"
        if not self.exact_overload:
            return f"Optimal: in {whose}, none of the {count:,} units needs a helper."
        overload = f"{show_up(self.exact_overload)} {unit}"
        said = f"in {whose}, helpers take over {overload} on {count:,} units"
        if self.status == "optimal":
            return f"Optimal: {said}, which is the least possible."
        start = "Checked" if self.is_given else "Not proven"
        return f"{start}: {said}. No order needs less than {show_down(self.least)} {unit}."

    def to_dict(self) -> dict[str, Any]:
        """Return the figures, ready for JSON."""
        places = zip(self.conveyor.places, self.rules, strict=True)
        return {
            "status": self.status,
            "overload": self.overload,
            "bound": self.bound,
            "order": list(self.order),
            "orders": self.orders,
            "station_overloads": self.station_overloads,
            "helpers": self.helpers,
            "ratio_rules": [
                {"station": p.station, "labels": [*r.labels], "most": r.most, "among": r.among}
                for p, r in places
                if r
            ],
            "message": self.message,
        }

    def __repr__(self) -> str:
        return f"<LaunchOrder {self.message}>"
