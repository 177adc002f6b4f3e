"""Type III: the least m·c over ranges of both, four ways."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from alb_xl.errors import InputError
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.solution import Plan, ceil_div
from alb_xl.solve.solver import EFFORTS, Study

MOST_DIRECT_STEPS = 2000
_SCOUTED_SIZES = 3


class Choice(NamedTuple):
    """Ordered by merit: among equal products, the shorter cycle wins."""

    product: Fraction
    cycle: Fraction
    size: int


class IdleTime:
    def __init__(self, study: Study) -> None:
        self._study, self._ledger = study, study.ledger
        instance = study.instance
        low, high = study.question.station_range
        low = max(low or 1, ceil_div(instance.work, study.longest))
        enough = max(low, instance.largest_size)
        self.sizes = range(low, min(high or enough, enough) + 1)
        self._shortest = max(1, math.floor(study.shortest))
        self._direct_bound = Fraction()
        self._chosen: Plan | None = None

    def choice(self, size: int, cycle: int) -> Choice:
        counted = self._study.counted_cycle(cycle)
        return Choice(size * counted, counted, size)

    def choice_of(self, plan: Plan) -> Choice:
        return self.choice(max(plan.size, self.sizes.start), plan.cycle)

    def best(self) -> Plan | None:
        plans = [
            plan
            for plan in self._ledger.plans
            if plan.size < self.sizes.stop and plan.cycle <= self._study.longest
        ]
        return self._chosen or min(plans, key=self.choice_of, default=None)

    def hopes(self) -> list[Choice]:
        """For each size that is not ruled out, the best that it could still turn out to be."""
        cycles = ((size, self._ledger.least_cycle(size)) for size in self.sizes)
        return [self.choice(size, cycle) for size, cycle in cycles if cycle <= self._study.longest]

    def bound(self) -> Fraction | None:
        """The proven least m·c, or None if no balance exists."""
        least = min(self.hopes(), default=None)
        return least and max(least.product, self._direct_bound)

    def _longest_gain(self, size: int) -> int:
        """The longest cycle at which this size would beat the best plan so far."""
        if not (plan := self.best()):
            return self._study.longest
        best = self.choice_of(plan)
        cycle = math.floor(best.product / size)
        if self.choice(size, cycle) >= best:
            cycle -= 1
        return min(cycle, self._study.longest) if self.choice(size, cycle) < best else 0

    def best_first(self, clock: Clock) -> None:
        """Work on the sizes in order of their hopes, in rounds of doubling effort.

        Few stations pack best, so a look at the smallest sizes rules out most of the others.
        """
        for hope in self.hopes()[:_SCOUTED_SIZES]:
            if clock.running():
                self._study.minimize_cycle(hope.size, self._longest_gain(hope.size), clock, 2)
        for effort in EFFORTS:
            for hope in self._live(sorted(self.hopes())):
                self._study.minimize_cycle(hope.size, self._longest_gain(hope.size), clock, effort)
                if not clock.running():
                    return
            if not self._live(self.hopes()):
                return

    def _live(self, hopes: list[Choice]) -> list[Choice]:
        plan = self.best()
        best = self.choice_of(plan) if plan else None
        return [hope for hope in hopes if best is None or hope < best]

    def _descent(self, clock: Clock) -> Iterable[int]:
        """From the Type I answer at the shortest cycle, down to the smallest size."""
        largest = self.sizes.stop - 1
        cycle = max(self._shortest, self._ledger.least_cycle(self._study.instance.largest_size))
        self._study.minimize_size(cycle, largest, clock.share(1 / 4))
        plan = self._ledger.smallest(cycle)
        top = min(max(plan.size, self.sizes.start), largest) if plan else largest
        return range(top, self.sizes.start - 1, -1)

    def method_a(self, clock: Clock) -> None:
        """Type II for every size. One that needs more than its share of time is taken up again."""
        longest, sizes = self._study.longest, list(self._descent(clock))
        for _ in range(8):
            sizes = [m for m in sizes if self._ledger.open_cycles(m, self._shortest, longest)]
            for done, size in enumerate(sizes):
                self._study.minimize_cycle(size, longest, clock.share(1 / (len(sizes) - done)))
                if not clock.running():
                    return

    def method_b(self, clock: Clock) -> None:
        """The same descent, stopped at the first size that is no gain on the one before."""
        last: Choice | None = None
        for size in self._descent(clock):
            self._study.minimize_cycle(size, self._study.longest, clock.share(1 / 2))
            plan = self._ledger.fastest(size)
            if not plan or plan.cycle > self._study.longest:
                return
            if last and self.choice(size, plan.cycle).product >= last.product:
                return
            last, self._chosen = self.choice(size, plan.cycle), plan

    def direct_ranges(self, clock: Clock) -> tuple[range, range]:
        """The sizes and cycles that the direct model must span."""
        study = self._study
        study.start_from_rules(self.sizes.start, study.longest, clock)
        study.start_from_rules(self.sizes.stop - 1, study.longest, clock)
        plan = self.best()
        hopes = self.hopes()
        if plan:
            hopes = [hope for hope in hopes if hope.product <= self.choice_of(plan).product]
        if not hopes:
            return range(0), range(0)
        sizes = range(hopes[0].size, hopes[-1].size + 1)
        longest = study.longest
        if plan:
            longest = min(longest, math.floor(self.choice_of(plan).product / sizes[0]))
        cycles = range(math.floor(hopes[-1].cycle), longest + 1)
        if len(cycles) > MOST_DIRECT_STEPS:
            raise InputError(
                f"The direct method needs one variable for each of {len(cycles):,} possible cycle "
                f"times, and takes at most {MOST_DIRECT_STEPS:,}. Narrow the cycle range, round "
                'the times, or use the method "best-first".'
            )
        return sizes, cycles

    def direct(self, clock: Clock) -> None:
        study = self._study
        sizes, cycles = self.direct_ranges(clock)
        if sizes and cycles:
            self._direct_bound = study.pulp.least_product(sizes, cycles, study.shortest, clock)
        # The logarithm cannot tell equal products apart, so the tie rule is applied in integers.
        if (plan := self.best()) and self.choice_of(plan).product == self.bound():
            product = self.choice_of(plan).product
            for hope in reversed(self._live(self.hopes())):
                if product % hope.size == 0 or product / hope.size == study.shortest:
                    longest = self._longest_gain(hope.size)
                    study.pulp.narrow_cycle(hope.size, longest, longest, math.inf, clock)

    def run(self, method: str, clock: Clock) -> None:
        if self.sizes:
            ways = {"a": self.method_a, "b": self.method_b, "direct": self.direct}
            ways.get(method, self.best_first)(clock)
