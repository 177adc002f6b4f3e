"""From a standing plan: the fewest changes for an output, and the most output for so many.

The whole integer model proves what it can. Beside it, small models plan one stretch of the line
anew at a time, in which a task may lag at a price.
"""

import math
import random
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from alb_xl.base.clock import Clock
from alb_xl.studies.manning.models import ManningModel, shares_for
from alb_xl.studies.manning.plan import PRECISION, SAME_OUTPUT
from alb_xl.studies.manning.shop import Flags, Floats, Shares, Shop

_WORTH_A_MODEL, _SMALL = 1500, 250  # pairs of a person and a task that they can do
_CHANGES_FOR_AN_HOUR = 60  # the price of a lag, by the work that is missing
_SECONDS_FOR_A_STRETCH = 0.6
_NO_LAG = 1e-5


class Changes:
    """The plans of at most `count` people. `had` marks the pairs of the standing plan."""

    def __init__(self, shop: Shop, count: int, had: Flags) -> None:
        self.shop, self.count, self.can = shop, count, shop.rates > 0
        self.had = had & self.can
        self.tried = self.had.copy()  # and the pairs that any good plan has had

    def of(self, plan: Shares) -> int:
        """Count a plan's changes."""
        return int(((plan.hours > 0) & ~self.had).sum())

    def _likely_pairs(self) -> Flags:
        return self.can if self.can.sum() <= _SMALL else self.tried

    def most_output(self, most: int, bound: float, clock: Clock) -> tuple[Shares | None, float]:
        """Return the most output with so many changes, and a bound on it."""
        best = None
        ways = [self.had] if not most else [self.tried, self.can]
        for pairs in ways[self.can.sum() <= _SMALL and most > 0 :]:
            if pairs.sum() > _WORTH_A_MODEL and pairs is self.can:
                break
            model = ManningModel(self.shop, self.count, bound, pairs)
            model.problem += model.changes(self.had) <= most
            least = best.output * (1 + 2 * PRECISION) if best else bound / 10**4
            is_last = pairs is ways[-1]
            found, proven = model.most_output(least, clock.share(1 if is_last else 1 / 3))
            best = found or best
            if is_last:
                bound = max(proven, best.output if best else 0)
        return best, bound

    def leanest(self, plan: Shares, output: float, clock: Clock) -> Shares:
        """Return a plan with no more changes, and the fewest operators and machines to be found."""
        self.tried |= plan.hours > 0
        pairs = self._likely_pairs() if self.of(plan) else self.had
        model = ManningModel(self.shop, self.count, output, pairs)
        model.require_output(output * (1 - SAME_OUTPUT))
        model.problem += model.changes(self.had) <= self.of(plan)
        found = model.fewest_people(clock)
        is_valid = found and found.output * (1 + PRECISION) >= output
        if (
            found
            and is_valid
            and (found.operators, found.machines) <= (plan.operators, plan.machines)
        ):
            return found
        return plan


class FewestChanges:
    """`best` makes the output with the fewest changes so far. No plan has fewer than `bound`."""

    def __init__(self, changes: Changes, output: float, start: Shares | None = None) -> None:
        self._changes, self._shop, self._output = changes, changes.shop, output
        self.best, self.bound = start, 0.0
        self._prices = _CHANGES_FOR_AN_HOUR * np.maximum(output / self._shop.rates.max(axis=0), 0.3)
        self._lock = threading.Lock()
        # The plan that the stretches work on, with each task's lag.
        self._does = np.zeros_like(changes.had) if start is None else start.hours > 0
        self._lags = np.full(len(self._prices), float(start is None))

    @property
    def is_open(self) -> bool:
        """Whether fewer changes may still do."""
        return self.bound < self._count

    @property
    def _count(self) -> float:
        return self._changes.of(self.best) if self.best else math.inf

    def _cost(self, does: Flags, lags: Floats) -> float:
        return float((does & ~self._changes.had).sum() + self._prices @ lags)

    def _offer(self, does: Flags | None) -> None:
        if does is None or (does & ~self._changes.had).sum() >= self._count:
            return
        plan = shares_for(self._shop, does)
        if plan.output * (1 + PRECISION) >= self._output and self._changes.of(plan) < self._count:
            self.best = plan

    def _model(
        self, pairs: Flags, kept: Flags | None = None, may_lag: bool = False
    ) -> ManningModel:
        model = ManningModel(self._shop, self._changes.count, self._output, pairs, kept, may_lag)
        model.require_output(self._output * (1 - SAME_OUTPUT))
        return model

    def work(self, clock: Clock) -> None:
        """Search until the fewest changes are proven, or the time is up."""
        changes = self._changes
        self._replan(changes.had, self._does & False, clock.share(1 / 4))
        self.bound = max(self.bound, int((~changes.had.any(axis=0)).sum()))  # tasks with nobody
        if changes.can.sum() <= _SMALL:
            self._prove(clock.share(2 / 3))
        with ThreadPoolExecutor(1) as pool:
            is_done = threading.Event()
            beside = pool.submit(
                self._by_stretches, 1, lambda: bool(clock.left) and not is_done.is_set(), clock
            )
            try:
                if changes.can.sum() <= _WORTH_A_MODEL and self.is_open:
                    self._prove(clock)
                self._by_stretches(2, clock.running, clock)
            finally:
                is_done.set()
            beside.result()

    def _prove(self, clock: Clock) -> None:
        if self.is_open:
            does, bound = self._model(self._changes.can).fewest_changes(
                self._changes.had, self._count, clock
            )
            self._offer(does)
            self.bound = max(self.bound, bound)

    def _by_stretches(self, seed: int, goes_on: Callable[[], bool], clock: Clock) -> None:
        rng = random.Random(seed)
        while self.is_open and goes_on():
            does = self._does
            own = Clock.start(min(_SECONDS_FOR_A_STRETCH, clock.left))  # which reports to nobody
            self._replan(self._stretch(does, rng), does, own)

    def _stretch(self, does: Flags, rng: random.Random) -> Flags:
        """Open the tasks around a lag or a change, to the people there and to a few others."""
        changes, tasks = self._changes, np.arange(does.shape[1])
        new = does & ~changes.had
        troubled = np.flatnonzero(self._lags > _NO_LAG).tolist()
        if not troubled or (new.any() and rng.random() < 0.25):
            troubled = np.flatnonzero(new.any(axis=0)).tolist() or tasks.tolist()
        inside = np.zeros(len(tasks), bool)
        for middle in rng.choices(troubled, k=rng.choice((1, 1, 2))):
            inside |= abs(tasks - middle - rng.randint(-2, 2)) <= rng.randint(3, 5)
        people = np.asarray((does | changes.had)[:, inside].any(axis=1) | ~does.any(axis=1))
        movers = np.flatnonzero(does.any(axis=1) & ~(does & changes.had).any(axis=1)).tolist()
        people[rng.sample(movers, min(len(movers), 2))] = True
        people[rng.sample(range(len(people)), min(len(people), 2))] = True
        pairs: Flags = changes.can & people[:, None] & (inside | does | changes.had)
        return pairs

    def _replan(self, pairs: Flags, kept: Flags, clock: Clock) -> None:
        model = self._model(pairs, kept, may_lag=True)
        does, lags = model.least_lag(self._changes.had, self._prices, clock)
        if does is None:
            return
        with self._lock:
            if self._cost(does, lags) > self._cost(self._does, self._lags) + PRECISION:
                return
            self._does, self._lags = does, lags
            self._changes.tried |= does
        if lags.max() <= _NO_LAG:
            self._offer(does)
        else:  # a lag that stays must cost more than the change that ends it
            self._prices = self._prices * np.where(lags > _NO_LAG, 1.3, 1)
