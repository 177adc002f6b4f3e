"""A confidence on a mixed line, in ticks: what a station's kinds of unit need of its time."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from statistics import NormalDist

import numpy as np

from alb_xl.model.line import Line, deviation_of, option_of, time_of
from alb_xl.model.question import Question
from alb_xl.model.skills import own_time
from alb_xl.model.task import Task
from alb_xl.model.unit_kinds import MOST_OPTIONS
from alb_xl.solve.station.graph import Ints
from alb_xl.solve.station.margins import with_least_margins
from alb_xl.solve.station.team import NOBODY
from alb_xl.solve.station.ticks import Scale

SLACK = 1e-12  # of a sum of shares
_MOST_DEVIATIONS = 5
_Kinds = list[tuple[float, int, int]]  # the share, the load and the variance of each


@dataclass(frozen=True, eq=False)
class UnitKinds:
    """The times of each model and option. A part is one of the user's tasks, within one of ours.

    A mode is a person. The last, which is the only one without a team, has everyone's least.
    """

    confidence: float
    model_shares: list[float]
    rates: list[float]  # by option. Option 0 is what every unit needs
    parts: list[list[int]]  # by task
    option_of: list[int]  # by part
    times: Ints  # [mode, part, model]
    variances: Ints  # likewise, in squared ticks

    def mode_of(self, person: int) -> int:
        """Return a person's mode. For nobody it is the last."""
        last = len(self.times) - 1
        return last if person == NOBODY else min(person, last)

    @cached_property
    def _by_model(self) -> list[list[list[tuple[int, int]]]]:
        """By mode, model and part: the time and the variance."""
        return np.stack([self.times, self.variances], -1).swapaxes(1, 2).tolist()  # type: ignore[no-any-return]

    def _kinds(self, tasks: Sequence[int], person: int) -> _Kinds:
        found: _Kinds = []
        parts = [part for task in tasks for part in self.parts[task]]
        for share, of_parts in zip(
            self.model_shares, self._by_model[self.mode_of(person)], strict=True
        ):
            sums = {0: [0, 0]}
            for part in parts:
                time, variance = of_parts[part]
                if time or variance:
                    total = sums.setdefault(self.option_of[part], [0, 0])
                    total[0] += time
                    total[1] += variance
            kinds = [(share, 0, 0)]
            for count, (option, (time, variance)) in enumerate(sorted(sums.items())):
                rate = self.rates[option] if count <= MOST_OPTIONS else 1
                without = [(w * (1 - rate), t, v) for w, t, v in kinds if rate < 1]
                kinds = without + [(w * rate, t + time, v + variance) for w, t, v in kinds]
            found += kinds
        return found

    def _keeps_it(self, kinds: _Kinds, room: int) -> bool:
        chance = 0.0
        for share, load, variance in kinds:
            if load <= room and variance:
                chance += share * math.erfc((load - room) / math.sqrt(2 * variance)) / 2
            elif load <= room:
                chance += share
        return chance >= self.confidence - SLACK

    def fits(self, tasks: Sequence[int], person: int, room: int) -> bool:
        """Say whether a station with these tasks keeps the confidence within this time."""
        return self._keeps_it(self._kinds(tasks, person), room)

    @cached_property
    def need(self) -> Callable[[tuple[int, ...], int], int]:
        """The function that gives the least time in which some tasks keep the confidence."""
        return lru_cache(maxsize=2**16)(self._need)

    def _need(self, tasks: tuple[int, ...], person: int) -> int:
        kinds = self._kinds(tasks, person)
        most = max(t + _MOST_DEVIATIONS * (math.isqrt(v) + 1) for _, t, v in kinds)
        return bisect_left(range(most), True, key=lambda room: self._keeps_it(kinds, room))

    @property
    def ample_time(self) -> int:
        """A time in which anyone keeps the confidence with all the tasks."""
        variance = sum(self.variances.max(axis=(0, 2)).tolist())
        return int(self.times.max(axis=(0, 2)).sum()) + _MOST_DEVIATIONS * (
            math.isqrt(variance) + 1
        )

    def times_that_must_fit(self, room: int) -> Iterator[list[int]]:
        """Yield times by task that any station which keeps the confidence has room for.

        If the units of some model and options are more than may be late, they cannot all be.
        """
        may_be_late = 1 - self.confidence + 2 * SLACK
        for model, options, share in self._common_units(may_be_late):
            taken = [[p for p in parts if self.option_of[p] in options] for parts in self.parts]
            times, variances = (
                self.times[-1, :, model].tolist(),
                self.variances[-1, :, model].tolist(),
            )
            squared = NormalDist().inv_cdf(max(0.5, 1 - may_be_late / share)) ** 2
            yield with_least_margins(
                [sum(times[part] for part in parts) for parts in taken],
                [int(squared * sum(variances[part] for part in parts)) for parts in taken],
                room,
            )

    def _common_units(self, least: float) -> Iterator[tuple[int, set[int], float]]:
        """Yield models with options that have more than this share: singly, and many together."""
        for model, share in enumerate(self.model_shares):
            together, rest = {0}, share
            for option, rate in enumerate(self.rates[: MOST_OPTIONS + 1]):
                if share * rate > least:
                    yield model, {0, option}, share * rate
                if rest * rate > least:
                    together, rest = together | {option}, rest * rate
            if len(together) > 2:
                yield model, together, rest


def unit_kinds_of(
    line: Line, question: Question, members: Sequence[Sequence[Task]], scale: Scale
) -> UnitKinds:
    """Translate the models and options that are ever built."""
    models = {model: float(share) for model, share in line.model_shares.items() if share}
    rates = {"": 1.0} | {name: float(rate) for name, rate in line.options.items() if rate}
    number = {name: index for index, name in enumerate(rates)}
    tasks = [task for each in members for task in each if option_of(task) in rates]
    part = {task.id: index for index, task in enumerate(tasks)}
    times = np.zeros((1 + len(question.team or ()), len(tasks), len(models)), np.int64)
    variances, is_able = np.zeros_like(times), np.ones(times.shape, bool)
    for index, task in enumerate(tasks):
        usual, deviation = line.whole_times[task.id], deviation_of(line, task, question.variation)
        standard = [time_of(line, task, model, whole=True) for model in models]
        for mode, person in enumerate(question.team or [None]):
            own = own_time(line, person, task, whole=True) if person else usual
            is_able[mode, index] = own is not None
            for model, time in enumerate(standard if own is not None else ()):
                theirs = time * (own or 0) / usual if usual else own or time
                scaled = deviation * float(theirs / usual) if usual else deviation
                times[mode, index, model] = scale.duration(theirs)
                variances[mode, index, model] = math.ceil((scaled / float(scale.tick)) ** 2)
    for table in (times, variances) if question.team else ():
        table[-1] = np.where(is_able[:-1], table[:-1], table.max(axis=0)).min(axis=0)
    return UnitKinds(
        question.confidence or 0.5,
        list(models.values()),
        list(rates.values()),
        [[part[task.id] for task in each if task.id in part] for each in members],
        [number[option_of(task)] for task in tasks],
        times,
        variances,
    )
