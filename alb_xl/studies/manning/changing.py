"""From a standing plan: the fewest changes for an output, and the most output for so many.

The whole integer model proves what it can. Beside it, the annealing finds good plans, and a small
model picks the best out of the pairs that those plans use.
"""

import math
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import count as numbers
from itertools import takewhile

import numpy as np

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel
from alb_xl.studies.manning import annealing
from alb_xl.studies.manning.models import ManningModel, shares_for
from alb_xl.studies.manning.plan import PRECISION, SAME_OUTPUT
from alb_xl.studies.manning.shop import Flags, Floats, Shares, Shop

_WORTH_A_MODEL, _SMALL = 1500, 120  # pairs of a person and a task that they can do
_NEAR = 0.96  # of the output. Better shares may close that much
_RUNS_IN_A_ROUND, _RUNS_COMBINED, _SECONDS_TO_COMBINE = 3, 12, 1.0
_RUNS_FOR_A_TABLE = 40


class Changes:
    """The plans of at most `count` people. `had` marks the pairs that are no change."""

    def __init__(self, shop: Shop, count: int, had: Flags) -> None:
        self.shop, self.count, self.can = shop, count, shop.rates > 0
        self.had = had & self.can
        self.tried = self.had.copy()  # and the pairs that any good plan has had
        self.is_small = bool(self.can.sum() <= _SMALL)

    def of(self, plan: Shares) -> int:
        """Count a plan's changes."""
        return int(((plan.hours > 0) & ~self.had).sum())

    def most_output(self, most: int, bound: float, clock: Clock) -> tuple[Shares | None, float]:
        """Return the most output with so many changes, and a bound on it."""
        best = None
        if most and not self.is_small:
            best = self.best_by_changes(most, bound, clock.share(0.4)).get(most)
            best, _ = self._most_output(self.tried, most, bound, best, clock.share(0.4))
        return self.proven_most(most, bound, best, clock)

    def best_by_changes(self, most: int, bound: float, clock: Clock) -> dict[int, Shares]:
        """Anneal for many outputs, and return the best plan within each number of changes."""
        start, found = self.shop.plan_within_limits(self.had, self.count), dict[int, Shares]()
        if not Kernel.failure:
            annealing.KERNEL.load(clock)
        for number in takewhile(lambda _: clock.running(), range(_RUNS_FOR_A_TABLE)):
            # Aim a little above what each number of changes has made so far, in turn.
            known = found.get(most - number % (most + 1))
            aim = min(bound, 1.04 * known.output) if known else bound * 0.9 ** (1 + number % 8)
            plans = annealing.plans_near(start, self.had, self.count, aim, number, clock)
            by_count = {self.of(plan): plan for plan in sorted(plans, key=lambda p: p.output)}
            for count, plan in by_count.items():
                if count <= most:
                    self._note(plan, range(count, most + 1), found)
        return found

    def _note(self, plan: Shares, counts: range, found: dict[int, Shares]) -> None:
        least = found[counts[0]].output if counts[0] in found else 0
        if plan.output > _NEAR * least and self.shop.has_stock_for(plan.hours > 0):
            plan = shares_for(self.shop, plan.hours > 0)
            for count in counts:
                if count not in found or plan.output > found[count].output:
                    found[count] = plan
                    self.tried |= plan.hours > 0

    def proven_most(
        self, most: int, bound: float, best: Shares | None, clock: Clock
    ) -> tuple[Shares | None, float]:
        """Look for more output than the best has, among all pairs. Return a bound too."""
        if most and self.can.sum() > _WORTH_A_MODEL:
            return best, bound
        return self._most_output(self.can if most else self.had, most, bound, best, clock)

    def _most_output(
        self, pairs: Flags, most: int, bound: float, best: Shares | None, clock: Clock
    ) -> tuple[Shares | None, float]:
        model = ManningModel(self.shop, self.count, bound, pairs)
        model.problem += model.changes(self.had) <= most
        least = best.output * (1 + 2 * PRECISION) if best else bound / 10**4
        found, proven = model.most_output(least, clock)
        best = found or best
        return best, max(proven, best.output if best else 0)

    def _like(self, plan: Shares, output: float, to_search: bool = True) -> ManningModel:
        """Return the model of the likely plans that make this output with no more changes."""
        pairs = self.had | (plan.hours > 0)
        if to_search:
            pairs |= self.can if self.is_small else self.tried
        model = ManningModel(self.shop, self.count, output, pairs if self.of(plan) else self.had)
        model.require_output(output * (1 - SAME_OUTPUT))
        model.problem += model.changes(self.had) <= self.of(plan)
        return model

    def leanest(self, plan: Shares, output: float, clock: Clock) -> Shares:
        """Return a plan with no more changes, and the fewest operators and machines to be found."""
        found = self._like(plan, output).fewest_people(clock)
        if not found or found.output * (1 + PRECISION) < output:
            return plan
        return min(found, plan, key=lambda each: (each.operators, each.machines))

    def nearest(
        self, plan: Shares, output: float, hours: Floats, to_search: bool, clock: Clock
    ) -> Shares:
        """Return a plan with no more changes, in which people keep most of these hours.

        Unless it is `to_search`, the changes stay the same ones.
        """
        best, least = plan, math.inf
        for searches in sorted({False, to_search}):
            found, cost = self._like(plan, output, searches).nearest_to(hours, clock)
            if found and cost < least and found.output * (1 + PRECISION) >= output:
                best, least = found, cost
        return best


class FewestChanges:
    """`best` makes the output with the fewest changes so far. No plan has fewer than `bound`."""

    def __init__(self, changes: Changes, output: float, start: Shares | None = None) -> None:
        self._changes, self._shop, self._output = changes, changes.shop, output
        self.best, self.bound = start, float((~changes.had.any(axis=0)).sum())  # tasks with nobody
        self._runs, self._lock = numbers(), threading.Lock()
        self._recent = deque[Flags](maxlen=_RUNS_COMBINED)
        self._standing = self._shop.plan_within_limits(changes.had, changes.count)

    @property
    def is_open(self) -> bool:
        """Whether fewer changes may still do."""
        return self.bound < self._count

    @property
    def _count(self) -> float:
        return self._changes.of(self.best) if self.best else math.inf

    def _offer(self, does: Flags | None) -> None:
        if does is None or (does & ~self._changes.had).sum() >= self._count:
            return
        plan = shares_for(self._shop, does)
        with self._lock:
            is_enough = plan.output * (1 + PRECISION) >= self._output
            if (
                is_enough
                and self._changes.of(plan) < self._count
                and self._shop.has_stock_for(does)
            ):
                self.best = plan

    def work(self, clock: Clock) -> None:
        """Search until the fewest changes are proven, or the time is up."""
        changes = self._changes
        if changes.is_small:
            self._prove(clock.share(2 / 3))
        elif not self.bound:
            self._choose_among(changes.had, clock.share(1 / 4, at_most=_SECONDS_TO_COMBINE))
        if not self.is_open:
            return
        if not Kernel.failure:
            annealing.KERNEL.load(clock)
        with ThreadPoolExecutor(1) as pool:
            is_done = threading.Event()
            beside = pool.submit(
                self._search, lambda: clock.left > 0 and not is_done.is_set(), clock
            )
            try:
                if changes.can.sum() <= _WORTH_A_MODEL:
                    self._round(clock.share(1 / 4))  # a good plan to beat shortens the proof
                    self._prove(clock)
                self._search(clock.running, clock)
            finally:
                is_done.set()
            beside.result()

    def _prove(self, clock: Clock) -> None:
        if self.is_open:
            self.bound = max(self.bound, self._choose_among(self._changes.can, clock, True))

    def _choose_among(self, pairs: Flags, clock: Clock, is_a_proof: bool = False) -> float:
        """Look for fewer changes with only these pairs, and return a bound for those."""
        model = ManningModel(self._shop, self._changes.count, self._output, pairs)
        model.require_output(self._output * (1 - SAME_OUTPUT))
        does, bound = model.fewest_changes(self._changes.had, self._count, clock, is_a_proof)
        self._offer(does)
        return bound

    def _search(self, goes_on: Callable[[], bool], clock: Clock) -> None:
        while self.is_open and goes_on():
            self._round(Clock.start(clock.left))  # which reports to nobody

    def _round(self, clock: Clock) -> None:
        """Anneal a few times, and choose among the pairs of the latest runs."""
        for _ in range(_RUNS_IN_A_ROUND):
            if self.is_open and clock.left:
                self._anneal(next(self._runs), clock)
        pairs = np.any([self._standing.hours > 0, *self._recent], axis=0)
        if self.best:
            pairs |= self.best.hours > 0
        if self.is_open and clock.left:
            self._choose_among(pairs, clock.share(1, at_most=_SECONDS_TO_COMBINE))

    def _anneal(self, number: int, clock: Clock) -> None:
        changes, output = self._changes, self._output
        is_afresh = number % 3 < 2 and self._standing.operators
        start = self._standing if is_afresh or not self.best else self.best
        plans = [*annealing.plans_near(start, changes.had, changes.count, output, number, clock)]
        near = [plan for plan in plans if plan.output >= _NEAR * output]
        enough = [plan for plan in near if plan.output >= output]
        nearest = max(plans, key=lambda plan: plan.output)
        for group in near, enough:
            plan = min(group, key=lambda each: (changes.of(each), -each.output), default=nearest)
            self._offer(plan.hours > 0)
            changes.tried |= plan.hours > 0
            self._recent.append(plan.hours > 0)
