"""Planning from nothing: the most output of so many people, or the fewest people for an output."""

import math
from bisect import bisect_left
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache, cached_property
from itertools import count as numbers
from itertools import islice

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel
from alb_xl.base.threads import cores
from alb_xl.studies.manning import annealing
from alb_xl.studies.manning.first_plan import first_plan
from alb_xl.studies.manning.models import ManningModel, prices_of, with_best_shares
from alb_xl.studies.manning.plan import PRECISION, SAME_OUTPUT
from alb_xl.studies.manning.shop import Shares, Shop

# In people times tasks. A tiny line goes to the model first, and a large one never.
_TINY, _WORTH_A_MODEL = 40, 400
_RUNS_FOR_MACHINES = 24


class PlanSearch:
    """The best plan for at most `count` operators. More output than `enough` is of no use."""

    def __init__(self, shop: Shop, count: int, enough: float = math.inf) -> None:
        self.shop, self.count, self.enough = shop, count, enough
        self._prices, self.bound = prices_of(shop, count)
        if count * shop.limits.most_tasks < len(shop.rows):
            self.bound = 0
        self.best: Shares | None = None
        self.least_machines = 0.0
        self._runs = numbers()

    @property
    def output(self) -> float:
        """The best plan's pieces an hour."""
        return self.best.output if self.best else 0

    @property
    def is_enough(self) -> bool:
        """Whether the best plan makes what is wanted."""
        return self.output * (1 + SAME_OUTPUT) >= self.enough

    @property
    def is_short(self) -> bool:
        """Whether it is proven that there is no plan, or none with enough."""
        return not self.bound or self.bound * (1 + SAME_OUTPUT) < self.enough < math.inf

    @property
    def is_open(self) -> bool:
        """Whether more output is wanted, and may be possible."""
        has_more = self.output * (1 + 3 * PRECISION) < self.bound
        return has_more and not (self.is_enough or self.is_short)

    def offer(self, found: Shares | None) -> None:
        """Take a plan as the best, if it is better than that."""
        if found and found.beats(self.best, self.enough):
            self.best = found

    def anneal(self, clock: Clock, rounds: int = 10**6, to_the_end: bool = False) -> None:
        """Anneal while the output is open, or `to_the_end` of the rounds."""

        def goes_on() -> bool:
            return to_the_end or self.is_open

        def run(number: int) -> Shares:
            aim = min(self.enough, self.output * 1.003 or math.inf, self.bound)
            start, saves = self.best if number % 3 else None, not self.is_open
            found = annealing.run(
                self.shop, self.count, self._prices, aim, start, saves, number, clock
            )
            return with_best_shares(found) if found.output > 0.9 * min(aim, self.output) else found

        if goes_on() and not Kernel.failure:
            annealing.KERNEL.load(clock)
        with ThreadPoolExecutor(cores()) as pool:
            for _ in range(rounds):
                if not (goes_on() and clock.running()):
                    break
                for found in list(pool.map(run, islice(self._runs, cores()))):
                    self.offer(found)
                self._take_the_first_plan()
        self._take_the_first_plan()

    def _take_the_first_plan(self) -> None:
        if self.is_open and not self.best:
            self.offer(self._first_plan)

    @cached_property
    def _first_plan(self) -> Shares | None:
        return first_plan(self.shop, self.count, self.bound)

    def _by_model(self, clock: Clock) -> None:
        if self.is_open and clock.running():
            least = self.output * (1 + 2 * PRECISION) or self.bound / 10**4
            least = least if self.enough == math.inf else self.enough * (1 - PRECISION)
            model = ManningModel(self.shop, self.count, min(self.bound, self.enough))
            found, bound = model.most_output(least, clock)
            self.offer(found)
            if self.enough == math.inf or not bound:
                self.bound = max(bound, self.output)

    def raise_the_output(self, clock: Clock) -> None:
        """Search for more output, by the model and by annealing."""
        size = self.shop.rates.size
        if size <= _TINY:
            self._by_model(clock.share(1 / 2))
        if size <= _WORTH_A_MODEL:
            self.anneal(clock.share(1 / 4), rounds=12)
            self._by_model(clock.share(1 / 2))
        self.anneal(clock)

    def save_machines(self, clock: Clock) -> None:
        """Among plans with this output: the fewest machines, and then the fewest shared tasks."""
        self.enough = min(self.enough, self.output)
        if self.shop.rates.size > _TINY:
            self.anneal(clock.share(1 / 2), _RUNS_FOR_MACHINES // min(cores(), 8), to_the_end=True)
        if self.shop.rates.size <= _WORTH_A_MODEL and clock.running():
            output = self.enough * (1 - PRECISION)
            found, self.least_machines = ManningModel(
                self.shop, self.count, output
            ).fewest_machines(output, clock)
            self.offer(found)


def fewest_operators(
    shop: Shop, output: float, are_alike: bool, clock: Clock
) -> tuple[PlanSearch, float]:
    """Return the search that has reached an output with the fewest people, and a bound on those.

    If none has reached it, that is the one with all the people.
    """
    # Whoever covers all tasks makes this much, and a solver cannot count with far less.
    aim = max(output, shop.rates[shop.rates > 0].min() / len(shop.rows) / 2)

    @cache
    def attempt(count: int) -> PlanSearch:
        rates = shop.rates[:count] if are_alike else shop.rates
        return PlanSearch(replace(shop, rates=rates), count, aim)

    most = len(shop.rates)
    least = 1 + bisect_left(range(1, most + 1), True, key=lambda n: not attempt(n).is_short)
    count, stride = least, 1
    with clock.interruptible():
        while count < most and not attempt(count).is_enough:
            attempt(count).raise_the_output(clock.share(1 / 4))
            if not attempt(count).is_enough:
                count, stride = min(most, count + stride), 2 * stride
        attempt(count := min(count, most)).raise_the_output(clock)
        while count > least and attempt(count).is_enough and clock.running():
            attempt(count - 1).raise_the_output(clock)
            if not attempt(count - 1).is_enough:
                break
            count -= 1
    found = attempt(min(count, most))
    return found, count if count > least and attempt(count - 1).is_short else least
