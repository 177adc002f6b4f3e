"""Each station has a left and a right side. A task waits for its predecessors on both."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial

from alb_xl.balance.balance import NAME, WAY_OUT, Balance, Workplace
from alb_xl.balance.layouts.timing import Timing, Work, best_timing, in_sequence
from alb_xl.base.quantities import CELL_PRECISION, LONGEST_TIME
from alb_xl.model.line import working_order
from alb_xl.model.skills import time_for, who_can
from alb_xl.model.task import SIDES, Task

_MOST_TRIALS = 1_000_000  # for the timing of the whole line


@dataclass(frozen=True)
class TwoSidedBalance(Balance):
    """A balance in which each task also has a side and a start."""

    in_doubt: frozenset[int] = frozenset()  # the stations that a longer search might time better

    in_words, staffs_sides = " on two sides", True
    cross_section = NAME, SIDES[0], WAY_OUT, SIDES[1]
    station_sides = SIDES
    can_be_simulated = False

    def side_of(self, task: Task) -> str:
        return self.sides.get(task.id, "")

    def _time_on(self, task: Task, side: str, model: str | None = None) -> Fraction:
        """Return a task's time on a side: on average, or for a model with all its options."""
        person = self.person_at(self.assignment[task.id], side)
        return time_for(self.line, person, task, model, model is not None and task.take_rate != 0)

    def in_sequence(self, steps: Sequence[tuple[Task, str]]) -> Balance:
        """Return the balance with each task on its side, as early as this order allows."""
        by_station = defaultdict(list)
        for task, side in steps:
            by_station[self.assignment[task.id]].append((task, side))
        timing: Timing = {}
        for at_one in by_station.values():
            timing |= in_sequence(at_one, self._time_on)
        return self._with_timing(timing, frozenset())

    def completed(self, within: Fraction | None, model_cap: Fraction | None = None) -> Balance:
        """Add the sides and starts, within these limits if it can.

        A station keeps its sides, and its starts if they work. The rest is worked out.
        """
        timing, in_doubt, trials = Timing(), set(), _MOST_TRIALS // max(len(self.crews), 4)

        def keeps_cap(tasks: Sequence[Task], side: str) -> bool:
            loads = (
                sum(self._time_on(t, side, model) for t in tasks)
                for model in self.line.model_shares
            )
            return not model_cap or max(loads, default=0) <= model_cap * CELL_PRECISION

        for number, tasks in enumerate(replace(self, starts={}).stations, 1):
            if self._is_well_timed(tasks, within):
                timing |= {task.id: (self.sides[task.id], self.starts[task.id]) for task in tasks}
                continue
            sides = {task.id: self._side_needed(task) for task in tasks}
            work = Work(tasks, sides, self._time_on, keeps_cap if model_cap else None)
            found, is_settled = best_timing(work, within, trials)
            timing |= found
            if not is_settled:
                in_doubt.add(number)
        return self._with_timing(timing, frozenset(in_doubt))

    def _side_needed(self, task: Task) -> str:
        """Return the side that a task has or needs, or the only one whose person can do it."""
        if self.side_of(task) in SIDES or task.side or not self.people:
            return self.side_of(task) if self.side_of(task) in SIDES else task.side
        people = {side: self.person_at(self.assignment[task.id], side) for side in SIDES}
        able = [side for side, person in people.items() if person and who_can([person], task)]
        return able[0] if len(able) == 1 else ""

    def _with_timing(self, timing: Timing, in_doubt: frozenset[int]) -> Balance:
        names = [name for name in self.assignment if name in timing]
        return replace(
            self,
            crews=tuple(max(1, len({timing[t.id][0] for t in tasks})) for tasks in self.stations),
            sides={name: timing[name][0] for name in names},
            starts={name: timing[name][1] for name in names},
            in_doubt=in_doubt,
        )

    def _is_well_timed(self, tasks: list[Task], within: Fraction | None) -> bool:
        if not all(map(self.is_timed, tasks)) or any(self.overlaps(tasks)):
            return False
        return within is None or all(self.end_of(t) <= within * self.precision for t in tasks)

    def end_of(self, task: Task) -> Fraction:
        """Return when a task ends, from the start of the cycle."""
        return self.starts.get(task.id, Fraction()) + self.time_of(task)

    def cycle_needed(self, place: Workplace) -> Fraction:
        """Return the shortest cycle time at which one operator could run a side.

        Without starts, waiting is left out. With them, one who cannot keep them comes last.
        """
        if not all(task.id in self.starts for task in place.tasks):
            return self.work_of(place.tasks) / self.usable_share
        here = {task.id for task in place.tasks}
        end = max(map(self.end_of, place.tasks), default=Fraction()) / self.usable_share
        is_late = any(
            other.id in here for _, other in self.overlaps(self.stations[place.station - 1])
        )
        return end + LONGEST_TIME if is_late else end

    @property
    def working_order(self) -> list[Task]:
        tasks = working_order(self.line)
        return sorted(tasks, key=self._span) if self.starts else tasks

    def _span(self, task: Task) -> tuple[Fraction, Fraction]:
        return self.starts.get(task.id, Fraction()), self.end_of(task)

    @cached_property
    def workplaces(self) -> list[Workplace]:
        """A station with no work is listed by its left side."""
        return [
            Workplace(number, side, [t for t in tasks if self.sides.get(t.id) == side], 1)
            for number, tasks in enumerate(self.stations, 1)
            for side in sorted({self.sides.get(task.id, "") for task in tasks}) or SIDES[:1]
        ]

    @property
    def operators(self) -> int:
        return max(1, self.staff)

    @property
    def idle_times(self) -> list[Fraction]:
        pairs = zip(self.staff_by_station, self.loads, strict=True)
        return [staff * self.cycle_time - load for staff, load in pairs]

    @property
    def spread(self) -> Fraction:
        """Of the loads of the sides that have work. Waiting is no load."""
        loads = [
            pace for place, pace in zip(self.workplaces, self.paces, strict=True) if place.tasks
        ]
        return max(loads, default=Fraction()) - min(loads, default=Fraction())

    @property
    def size(self) -> int:
        return len(self.crews)

    @property
    def bottleneck(self) -> Fraction:
        """With the waiting."""
        return max((self.end_of(t) for tasks in self.stations for t in tasks), default=Fraction())

    @cached_property
    def model_starts(self) -> dict[str, Mapping[str, Fraction]]:
        found: dict[str, Mapping[str, Fraction]] = {}
        for model in self.line.model_shares:
            timing: Timing = {}
            for tasks in self.stations:
                steps = [(task, self.sides[task.id]) for task in tasks]
                timing |= in_sequence(steps, partial(self._time_on, model=model))
            found[model] = {name: start for name, (_, start) in timing.items()}
        return found

    def model_paces(self, model: str) -> list[Fraction]:
        """Return when each side ends its work on one model, with the waiting."""
        starts = self.model_starts[model]
        return [
            max(
                (
                    starts[t.id] + time
                    for t in each.tasks
                    if (time := self._time_on(t, each.side, model))
                ),
                default=Fraction(),
            )
            for each in self.workplaces
        ]

    def is_timed(self, task: Task) -> bool:
        """Say whether a task has a side and a start."""
        return self.side_of(task) in SIDES and self.starts.get(task.id, -1) >= 0

    def overlaps(self, tasks: list[Task]) -> Iterator[tuple[Task, Task]]:
        """Yield each task of a station that starts too soon, with the one that it must wait for."""
        timed = list(filter(self.is_timed, tasks))
        here, last = {task.id: task for task in timed}, dict[str, Task]()
        for task in sorted(timed, key=self._span):
            earlier = [here[name] for name in task.predecessors if name in here]
            for other in dict.fromkeys([*earlier, last.get(self.side_of(task))]):
                if other and self.end_of(other) > self.starts[task.id] * CELL_PRECISION:
                    yield task, other
            last[self.side_of(task)] = task
