"""Looking for a good launch order: annealing runs, which cool as their time passes."""

import random
from collections.abc import Sequence
from functools import partial

import numpy as np

from alb_xl.base import random_numbers
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel, Runner
from alb_xl.base.threads import Threads, cores
from alb_xl.studies.sequence import kernel
from alb_xl.studies.sequence.kernel import BEST, RANDOM, Launch, PacedLine

KERNEL = Kernel((random_numbers, kernel), (kernel.begin, kernel.anneal))

_HOTTEST, _COLDEST = 0.22, 0.025  # in usual swings of a time, times the root of the workplaces
_WORK_BETWEEN_LOOKS = 400_000  # steps times workplaces
_STAGES, _STEPS_PER_UNIT, _MOST_FIRST_WORK = 20, 40, 10**7
_SECONDS_PER_UNIT = 0.02  # of a run. A short order is better served by many runs than by one


class OrderSearch:
    """`best` is the order of kinds with the least `overload` so far. None has less than `bound`."""

    def __init__(self, line: PacedLine, kinds: Sequence[int], bound: int, clock: Clock) -> None:
        self._line, self._runner, self.bound = line, Runner(KERNEL, len(kinds), clock), bound
        self.best = list(kinds)
        self.overload = int(self._launch(kinds, 0).counters[BEST])
        swing = float(line.times[:, self.best].std(axis=1).mean()) if len(line.crews) else 0.0
        self._unit = max(1e-9, swing * len(line.crews) ** 0.5)

    @property
    def is_proven(self) -> bool:
        """Whether the best order has met the bound."""
        return self.overload <= self.bound

    def offer(self, kinds: Sequence[int]) -> None:
        """Take an order as the best, if it is better than that."""
        self._take(self._launch(kinds, 0))

    def _take(self, launch: Launch) -> None:
        if launch.counters[BEST] < self.overload:
            self.best, self.overload = launch.best.tolist(), int(launch.counters[BEST])

    def _launch(self, kinds: Sequence[int], seed: int) -> Launch:
        order, shape = np.array(kinds, np.int64), (len(self._line.crews), len(kinds))
        empty = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
        launch = Launch(np.zeros(RANDOM + 1, np.int64), order, order.copy(), *empty)
        launch.counters[RANDOM] = 1 + random.Random(seed).getrandbits(60)
        self._runner(kernel.begin, self._line, launch)
        return launch

    def _anneal(self, launch: Launch, done: float, steps: int) -> None:
        heat = self._unit * _HOTTEST * (_COLDEST / _HOTTEST) ** done
        self._runner(kernel.anneal, self._line, launch, heat, steps)

    def try_briefly(self, clock: Clock) -> None:
        """Make one short run of a fixed length, so that its outcome is the same every time."""
        launch, most = self._launch(self.best, 0), _MOST_FIRST_WORK // max(1, len(self._line.crews))
        for stage in range(_STAGES):
            if launch.counters[BEST] > self.bound and clock.running():
                steps = min(_STEPS_PER_UNIT * len(self.best), most) // _STAGES + 1
                self._anneal(launch, 1.5 * stage / _STAGES, steps)
        self._take(launch)

    def work(self, clock: Clock) -> None:
        """Anneal on all cores, until the order is proven or the time is up."""
        self._runner.load()
        threads, seed = Threads(cores() if KERNEL.is_loaded else 1), 1
        while clock.running() and not self.is_proven:
            runs = max(1, round(clock.left / (_SECONDS_PER_UNIT * len(self.best))))
            share, seeds = clock.share(1 / runs), range(seed, seed + threads.count)
            launches = [self._launch(self.best, each) for each in seeds]
            threads.map(partial(self._run, share, launches), launches)
            for launch in launches:
                self._take(launch)
            seed += threads.count

    def _run(self, clock: Clock, launches: Sequence[Launch], launch: Launch) -> None:
        """Cool down over a clock's time. Only the first launch's thread may report progress."""
        seconds = clock.left
        steps = 1 + _WORK_BETWEEN_LOOKS // len(self._line.crews) // (1 if KERNEL.is_loaded else 100)
        with clock.interruptible():
            while clock.running() if launch is launches[0] else clock.left:
                if min(each.counters[BEST] for each in launches) <= self.bound:
                    return
                self._anneal(launch, 1.1 * (1 - clock.left / seconds), steps)
                if launch is launches[0]:
                    self._take(launch)
