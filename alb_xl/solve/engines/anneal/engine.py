"""Annealing runs on all cores, from today's balance or the best one, with varied settings."""

import itertools
import math
import random
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import AbstractContextManager, contextmanager
from typing import NamedTuple, Protocol

import numpy as np

from alb_xl.base import random_numbers
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.anneal import annealing, tables
from alb_xl.solve.engines.anneal.preparing import nearest_places, people_for, places_of, state_of
from alb_xl.solve.engines.anneal.tables import NO_LIMIT, STEPS, Aim, AnnealedLine, Cooling, Run
from alb_xl.solve.engines.heuristics import openings
from alb_xl.solve.station import load
from alb_xl.solve.station import tables as line_tables
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.route import on_the_way_back
from alb_xl.solve.station.solution import Solution, ceil_div
from alb_xl.solve.station.tables import CREW, TIME, array_of
from alb_xl.solve.station.translation import with_origins

KERNEL = Kernel(
    (random_numbers, line_tables, load, tables, annealing), (annealing.anneal, annealing.place_all)
)

_STEPS_BETWEEN_LOOKS = 100_000
_OTHER_RUNS_IN_A_TURN = 12
_FIRST_STEPS_PER_TASK, _MOST_STEPS_PER_TASK = 300, 20_000
_STEPS_PER_TASK_IN_A_STRETCH, _TASKS_IN_A_STRETCH = 4000, (25, 90)
_LONG_LINE = 400  # tasks. A run over all of them would never fit every station at once
_FEWEST_TASKS = 30  # a smaller line gets as many steps


class Target(NamedTuple):
    """What a run of the annealing must reach.

    The instance holds any limit on moves or labels. `idle` bounds each station's idle time.
    """

    instance: Instance
    cycle: int
    idle: tuple[int, int] = (0, NO_LIMIT)


class OtherSearch(Protocol):
    """A search that takes turns with the annealing, and may run on several threads at once."""

    def load(self, clock: Clock) -> None:
        """Compile, before threads share the work."""

    def run(self, best: Solution, goes_on: Callable[[], bool]) -> Solution | None:
        """Look for a better solution, for a short while."""


class LocalSearch:
    """Looks for ever better solutions of one size.

    `better` gives a target that would beat a solution, or None if nothing can. `cost` ranks them.
    """

    def __init__(
        self,
        size: int,
        start: Solution | None,
        first_target: Target | None,
        better: Callable[[Solution, random.Random], Target | None],
        cost: Callable[[Solution], int],
        other: OtherSearch | None = None,
    ) -> None:
        """Set up the search.

        `start` already counts as the best, unless there is a first target that it misses.
        """
        self._size, self._start, self._first_target = size, start, first_target
        self._better, self._cost, self._other = better, cost, other
        self.best = None if first_target else start
        self._runs, self._lock, self._stop = itertools.count(), threading.Lock(), threading.Event()
        self._tasks: dict[int, AnnealedLine] = {}

    @property
    def finished(self) -> bool:
        """Whether nothing can beat the best solution."""
        return self._target(self.best, random.Random(0)) is None

    def _target(self, best: Solution | None, rng: random.Random) -> Target | None:
        return self._better(best, rng) if best else self._first_target

    def offer(self, solution: Solution | None) -> None:
        """Take a solution as the best, if it is no worse than that."""
        with self._lock:
            if solution and (not self.best or self._cost(solution) <= self._cost(self.best)):
                self.best = solution

    def try_briefly(self, runs: int, clock: Clock) -> None:
        """Make a few runs, one after another, so that the outcome is the same every time."""
        self._prepare(clock)
        for _ in range(runs):
            if clock.running() and not self.finished:
                self._take_a_turn(clock)

    def work(self, threads: Threads, clock: Clock) -> None:
        """Anneal on all threads, until nothing can be better or the time is up."""
        with self._on_lanes(threads, threads.count, clock) as lanes:
            while clock.running() and not self.finished:
                wait(lanes, 0.05, "FIRST_COMPLETED")

    def meanwhile(self, threads: Threads, clock: Clock) -> AbstractContextManager[object]:
        """Keep all other threads annealing, while this one does something else."""
        return self._on_lanes(threads, threads.count - 1, clock)

    @contextmanager
    def _on_lanes(self, threads: Threads, count: int, clock: Clock) -> Iterator[list[Future[None]]]:
        def lane() -> None:
            while clock.left and not (self._stop.is_set() or self.finished):
                self._take_a_turn(clock)

        self._prepare(clock)
        lanes = [threads.start(lane) for _ in range(count)]
        try:
            yield lanes
        finally:
            self._stop.set()
            wait(lanes)
        for each in lanes:
            each.result()

    def _prepare(self, clock: Clock) -> None:
        KERNEL.load(clock)
        if self._other:
            self._other.load(clock)
        self._stop.clear()

    def _take_a_turn(self, clock: Clock) -> None:
        def goes_on() -> bool:
            return bool(clock.left) and not self._stop.is_set()

        for _ in range(_OTHER_RUNS_IN_A_TURN):
            if self._other and self.best and goes_on() and not self.finished:
                self.offer(self._other.run(self.best, goes_on))
        self._run(next(self._runs), clock)

    def _run(self, number: int, clock: Clock) -> None:
        rng, best = random.Random(number), self.best
        if not (target := self._target(best, rng)):
            return
        instance, known = target.instance, best or self._start
        stations, wished, warm = self._starting_point(instance, known, rng)
        if instance.needs_matching:
            instance, wished, warm = _matched(target, stations, wished, known, warm, rng)
            tasks = places_of(instance, stations, target.cycle)
        else:
            if stations not in self._tasks:
                self._tasks[stations] = places_of(instance, stations, target.cycle)
            tasks = self._tasks[stations]
        if not (places := nearest_places(instance, tasks, wished)):
            self._stop.wait(0.001)
            return
        stretch = range(1, stations + 1)
        if warm and best and instance.limits_moves and instance.max_operators == 1:
            stretch = _stretch(best, tasks.station_of[places].tolist(), stations, rng)
        people = people_for(instance, tasks.station_of[places].tolist(), stations, target.cycle)
        state = state_of(tasks, places, people, self._size, 1 + rng.getrandbits(60), stretch)
        if not len(state.movable):
            return
        cooling, prices = _settings(target, len(state.movable), number, warm, rng)
        KERNEL(annealing.place_all, tasks, _aim(target, prices), state)
        while target and state.counters[STEPS] < cooling.steps:
            if not clock.left or self._stop.is_set():
                return
            until = min(int(state.counters[STEPS]) + _STEPS_BETWEEN_LOOKS, cooling.steps)
            if KERNEL(annealing.anneal, tasks, _aim(target, prices), cooling, state, until):
                self.offer(_solution(target.instance, tasks, state))
            if self.best is not best:
                target = self._target(best := self.best, rng)

    def _starting_point(
        self, instance: Instance, known: Solution | None, rng: random.Random
    ) -> tuple[int, list[int], bool]:
        """Return the number of stations, the wished places, and whether a solution has those."""
        homes = [homes[0] if homes else 1 for homes in instance.homes]
        afresh = 0.3 * (len(homes) < _LONG_LINE or not self.best)
        from_today = instance.limits_moves and (not known or rng.random() < afresh)
        if from_today:
            wished = homes
        elif known:
            wished = list(known.stations)
        else:
            done = itertools.accumulate(instance.times)
            wished = [1 + work * self._size // (instance.work + 1) for work in done]
        back = on_the_way_back(instance, wished)
        fewest = max(ceil_div(self._size, instance.max_operators), instance.fewest_stations)
        stations = len(known.crews) if known and not from_today else max(wished)
        if instance.max_operators > 1 and (not self.best or rng.random() < 0.5):
            stations += rng.randint(-2, 2)
        stations = min(max(stations, fewest), self._size)
        if max(wished) > stations and not from_today:  # squeeze some stations into their neighbours
            kept = sorted([1, *rng.sample(range(2, max(wished) + 1), stations - 1)])
            wished = np.searchsorted(kept, wished, "right").tolist()
        wished = [min(station, stations) for station in wished]
        places = [2 * stations + 1 - s if b else s for s, b in zip(wished, back, strict=True)]
        return stations, places, bool(known) and not from_today


def _matched(
    target: Target,
    stations: int,
    wished: list[int],
    known: Solution | None,
    warm: bool,
    rng: random.Random,
) -> tuple[Instance, list[int], bool]:
    """Settle for one run which station is which of today's: as in the known solution, or nearly."""
    instance = target.instance
    fits = known and max(known.stations) <= stations
    before = instance.origins(known.stations, stations) if known and fits else None
    if before and (warm or rng.random() < 0.3):
        origins = before if rng.random() < 0.4 else openings.shifted(instance, before, rng)
    else:
        before, origins = None, openings.spread_out(instance, stations, target.cycle, rng)
    if instance.limits_moves:
        today = openings.carried_over(openings.todays_stations(instance), origins)
        warm = warm and bool(before)
        same = [before and before[s] == origins[s] and warm for s in range(stations)]
        turn = 2 * stations + 1
        if instance.legs > 1:
            back = on_the_way_back(instance, today)
            today = [turn - s if is_back else s for s, is_back in zip(today, back, strict=True)]
        wished = [
            w if same[min(w, turn - w) - 1] else t for w, t in zip(wished, today, strict=True)
        ]
    return with_origins(instance, origins), wished, warm


def _stretch(best: Solution, start: list[int], stations: int, rng: random.Random) -> range:
    """Choose neighbouring stations to work on, around all that differs from the best solution."""
    if len(start) < _LONG_LINE and rng.random() < 0.2:
        return range(1, stations + 1)
    differing = [
        s for pair in zip(best.stations, start, strict=True) if len({*pair}) > 1 for s in pair
    ]
    differing = differing or [rng.randint(1, stations)]
    width = rng.randint(*_TASKS_IN_A_STRETCH) * stations // len(start)
    more = max(2, width - (max(differing) - min(differing)))
    first = max(1, min(differing) - rng.randint(1, more - 1))
    return range(first, min(stations, max(max(differing) + 1, first + width)) + 1)


class _MovePrices(NamedTuple):
    """What moves and labels cost in one run, as an Aim takes them."""

    move: float = 0.0
    cost: float = 0.0
    extra_move: float = 0.0
    kind: float = 0.0


def _settings(
    target: Target, tasks: int, number: int, warm: bool, rng: random.Random
) -> tuple[Cooling, _MovePrices]:
    """Draw a run's temperatures and prices.

    No one setting suits all lines, so each run draws its own, and later runs are longer.
    """

    def between(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    instance = target.instance
    most = _MOST_STEPS_PER_TASK if tasks == len(instance.times) else _STEPS_PER_TASK_IN_A_STRETCH
    per_task = min(_FIRST_STEPS_PER_TASK * 1.6 ** min(number, 20), most)
    steps = int(max(tasks, _FEWEST_TASKS) * per_task * between(0.3, 1))
    growth = between(0.03, 0.3)
    decay = growth * between(0.05, 0.9) / (1 + growth)
    if instance.has_totals:
        heat, penalty = between(0.17, 0.35 if warm else 0.5), between(0.6, 6)
        cooling = Cooling(steps, heat, min(heat, 0.2), penalty, growth, decay)
        prices = _MovePrices(1.0 * instance.limits_moves, 0.0, between(0.005, 0.3), 1.0)
        if instance.max_move_cost is not None:
            costs = [cost for of_members in instance.move_costs for cost in of_members]
            unit = between(min(costs), sum(costs) / len(costs))
            prices = prices._replace(move=0.01, cost=1 / unit)
        return cooling, prices
    heats = between(0.003, 0.2), between(0.0005, 0.01)
    return Cooling(steps, *heats, 1.0, growth * between(0.03, 1), decay), _MovePrices()


def _aim(target: Target, prices: _MovePrices) -> Aim:
    instance = target.instance
    totals = [NO_LIMIT if each.total is None else each.total for each in instance.kind_limits]
    return Aim(
        target.cycle,
        *target.idle,
        NO_LIMIT if instance.max_moves is None else instance.max_moves,
        NO_LIMIT if instance.max_move_cost is None else instance.max_move_cost,
        array_of(totals),
        array_of(instance.spare_times(target.cycle)),
        *prices,
    )


def _solution(instance: Instance, tasks: AnnealedLine, state: Run) -> Solution:
    stations = tuple(tasks.station_of[state.place].tolist())
    loads, crews = (tuple(state.loads[1:, column].tolist()) for column in (TIME, CREW))
    people = tuple(state.people[1 : len(state.loads)].tolist()) if instance.team else ()
    return Solution(stations, loads, crews, people=people).with_margins(instance)
