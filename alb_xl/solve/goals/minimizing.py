"""Minimising one second goal: local search, exact re-solves of a few stations, and a proof."""

import math
import random
from dataclasses import replace

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import SMALL_LINE
from alb_xl.solve.engines.anneal.engine import LocalSearch, Target
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.probing import FastSearch
from alb_xl.solve.goals.goal import SecondGoal
from alb_xl.solve.solver import EFFORTS
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution, is_valid
from alb_xl.solve.station.translation import with_origins

_SMALL_MODEL_SECONDS = 1
WORTH_A_MODEL = 8000  # tasks times stations
_TASKS_IN_A_RESOLVE = 30
_RESOLVE_SECONDS = 0.5
_CLOSE_ENOUGH = 8  # halving ends within this share of the cost
_MOST_SEARCHES = 8
_CLOSE_RIVAL = 1.04


def minimize(goal: SecondGoal, solution: Solution, clock: Clock) -> tuple[Solution, bool]:
    """Return the best solution that is found, and whether it is proven the best."""
    best, bound = minimize_with_bound(goal, solution, clock)
    return best, bound >= goal.cost(best)


def minimize_with_bound(goal: SecondGoal, solution: Solution, clock: Clock) -> tuple[Solution, int]:
    """Return the best solution that is found, and a cost below which there is none."""
    start, engines = goal.start(solution, clock.share(1 / 4)), goal.solver.engines
    attempt: _Attempt | _Halving = _Attempt(goal, start)
    if engines.searches and not engines.anneals:
        attempt = _Halving(goal, start.padded(goal.size))
    with clock.interruptible():
        attempt.work(clock)
    return attempt.best, math.ceil(attempt.bound) if attempt.is_open else goal.cost(attempt.best)


class _Halving:
    """Where only a beam can help: it is asked for ever lower costs, with doubling effort."""

    def __init__(self, goal: SecondGoal, start: Solution) -> None:
        self._goal, self.best, self.bound = goal, start, goal.least()
        self._searches: dict[int, tuple[FastSearch, Findings]] = {}  # by the most that it may cost

    @property
    def is_open(self) -> bool:
        return self._highest_gain >= self.bound

    @property
    def _highest_gain(self) -> int:
        return self._goal.cost(self.best) - self._goal.step

    def work(self, clock: Clock) -> None:
        for effort in EFFORTS:
            low = self.bound
            while (high := self._highest_gain) >= low and clock.running():
                limit = high if high - low < high // _CLOSE_ENOUGH else (low + high + 1) // 2
                if not self._reaches(limit, effort, clock):
                    low = limit + 1

    def _reaches(self, limit: int, effort: int, clock: Clock) -> bool:
        goal = self._goal
        if limit not in self._searches:
            findings = Findings(instance := goal.kept(limit))
            latest = list(self._searches.items())[-_MOST_SEARCHES:]
            self._searches = dict(latest)
            self._searches[limit] = goal.solver.engines.search_of(instance, findings), findings
        search, findings = self._searches[limit]
        search.probe(goal.size, goal.cycle, effort, clock)
        if found := findings.smallest(goal.cycle):
            self.best = found.padded(goal.size)
        elif findings.least_size(goal.cycle) > goal.size:
            self.bound = limit + 1
        return found is not None


class _Attempt:
    """The local search and the models, in turn and side by side."""

    def __init__(self, goal: SecondGoal, start: Solution) -> None:
        self._goal, self._start, self.bound = goal, start, float(goal.least())
        self._other = goal.other_search(start)
        self._local = LocalSearch(goal.size, start, None, self._better, goal.cost, self._other)

    @property
    def best(self) -> Solution:
        return self._local.best or self._start

    @property
    def is_open(self) -> bool:
        return self._goal.cost(self.best) - 1 >= self.bound

    @property
    def _is_worth_a_model(self) -> bool:
        instance = self._goal.instance
        return len(instance.times) * self._goal.size * (1 + 5 * instance.renumbers) <= WORTH_A_MODEL

    def _better(self, best: Solution, rng: random.Random) -> Target | None:
        return self._goal.better(best, rng) if self._goal.cost(best) - 1 >= self.bound else None

    def work(self, clock: Clock) -> None:
        goal, local, threads = self._goal, self._local, self._goal.solver.engines.threads
        tasks = len(goal.instance.times)
        if not goal.solver.engines.anneals:
            self._by_model(clock)
            return
        if tasks <= SMALL_LINE:
            self._by_model(clock.share(1 / 2, at_most=_SMALL_MODEL_SECONDS))
        if not (self.is_open and clock.running()):
            return
        local.try_briefly(4, clock.share(1 / 4))
        if goal.has_search:
            local.work(threads, clock.share(0.05))
            self.bound = max(self.bound, goal.search(self.best, local.offer, clock.share(0.6)))
        local.work(threads, clock.share(0.25))
        if self.is_open and (narrower := goal.special_case()):
            self._try_special_case(narrower, clock)
        with local.meanwhile(threads, clock):
            if self._is_worth_a_model:
                self._by_model(clock.share(0.6))
            if not self._other:
                self._resolve_stretches(clock.share(0.25))
        local.work(threads, clock)

    def _try_special_case(self, narrower: SecondGoal, clock: Clock) -> None:
        """Search with less freedom for a while, and for longer if that comes close to our best."""
        trial = clock.share(0.15)
        attempt = _Attempt(narrower, narrower.start(self.best, trial.share(1 / 2)))
        attempt.search_locally(trial)
        is_close = narrower.cost(attempt.best) <= _CLOSE_RIVAL * self._goal.cost(self.best)
        if is_close and not self._is_worth_a_model:  # a proof would be the better use of the time
            attempt.search_locally(clock.share(0.6))
        if is_valid(self._goal.instance, attempt.best):
            self._local.offer(attempt.best)

    def search_locally(self, clock: Clock) -> None:
        self._local.work(self._goal.solver.engines.threads, clock)

    def _by_model(self, clock: Clock) -> None:
        """Each model settles the leading digits of the costs that are still open."""
        tried = None
        while self.is_open and self._open_costs != tried and clock.running():
            tried = self._open_costs
            self.bound = max(self.bound, self._solve(self._goal.instance, clock))

    @property
    def _open_costs(self) -> range:
        return range(math.ceil(self.bound), self._goal.cost(self.best))

    def _resolve_stretches(self, clock: Clock) -> None:
        """Free the tasks of a few neighbouring stations, and keep all others where they are."""
        rng = random.Random(0)
        while self.is_open and clock.running():
            best, instance = self.best, self._goal.instance
            if instance.renumbers:
                origins = instance.origins(best.stations, len(best.crews))
                instance = with_origins(instance, origins or ())
            width = max(2, len(best.crews) * _TASKS_IN_A_RESOLVE // len(best.stations))
            first = rng.randint(1, max(1, len(best.crews) + 1 - width))
            stretch = range(first, first + width)
            windows = [
                (max(first, low), min(stretch[-1], high)) if at in stretch else (at, at)
                for at, low, high in zip(best.stations, instance.first, instance.last, strict=True)
            ]
            lows, highs = map(list, zip(*windows, strict=True))
            part = replace(instance, first=lows, last=highs)
            self._solve(part, clock.share(1, _RESOLVE_SECONDS), proves=False)

    def _solve(self, instance: Instance, clock: Clock, proves: bool = True) -> float:
        """Run the integer model, and return its bound.

        It asks only for a gain, so that is at most the present cost.
        """
        goal, costs = self._goal, self._open_costs
        if not costs:  # the local search has reached the bound meanwhile
            return self.bound
        engine = goal.solver.engines.pulp_for(goal.within(instance, costs[-1]))
        engine.proves = proves
        better, bound = engine.minimize(goal.objective, goal.size, goal.cycle, costs, clock)
        self._local.offer(better)
        return min(bound, costs.stop)
