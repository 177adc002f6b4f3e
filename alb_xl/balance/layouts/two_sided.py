"""Each station has a left and a right side. A task waits for its predecessors on both."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from alb_xl.balance.balance import NAME, WAY_OUT, Balance, Workplace
from alb_xl.balance.layouts.timing import Timing, best_timing, in_sequence
from alb_xl.base.quantities import CELL_PRECISION, show, show_down, show_up
from alb_xl.errors import Fault
from alb_xl.model.line import SIDES, Task, cell_of, time_of, working_order
from alb_xl.model.question import Question
from alb_xl.model.rules.rule import breach

_MOST_TRIALS = 1_000_000  # for the timing of the whole line


@dataclass(frozen=True)
class TwoSidedBalance(Balance):
    in_doubt: frozenset[int] = frozenset()  # the stations that a longer search might time better

    in_words, staffs_sides = " on two sides", True
    cross_section = NAME, SIDES[0], WAY_OUT, SIDES[1]
    can_be_simulated = False

    def completed(self, within: Fraction | None) -> Balance:
        """A station keeps its sides, and its starts if they work. The rest is worked out."""
        timing, in_doubt, trials = Timing(), set(), _MOST_TRIALS // max(len(self.crews), 4)
        for number, tasks in enumerate(replace(self, starts={}).stations, 1):
            if self._is_well_timed(tasks, within):
                timing |= {task.id: (self.sides[task.id], self.starts[task.id]) for task in tasks}
            else:
                found, is_settled = best_timing(self.line, tasks, self.sides, within, trials)
                timing |= found
                in_doubt |= set() if is_settled else {number}
        names = [name for name in self.assignment if name in timing]
        return replace(
            self,
            crews=tuple(max(1, len({timing[t.id][0] for t in tasks})) for tasks in self.stations),
            sides={name: timing[name][0] for name in names},
            starts={name: timing[name][1] for name in names},
            in_doubt=frozenset(in_doubt),
        )

    def _is_well_timed(self, tasks: list[Task], within: Fraction | None) -> bool:
        return not any(self._timing_faults(tasks)) and (
            within is None or all(self.end_of(task) <= within * CELL_PRECISION for task in tasks)
        )

    def end_of(self, task: Task) -> Fraction:
        return self.starts.get(task.id, Fraction()) + time_of(self.line, task)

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
    def size(self) -> int:
        return len(self.crews)

    @property
    def bottleneck(self) -> Fraction:
        """With the waiting."""
        return max((self.end_of(t) for tasks in self.stations for t in tasks), default=Fraction())

    @cached_property
    def model_starts(self) -> dict[str, Mapping[str, Fraction]]:
        return {
            model: {
                name: start
                for tasks in self.stations
                for name, (_, start) in in_sequence(self.line, tasks, self.sides, model).items()
            }
            for model in self.line.mix
        }

    def model_paces(self, model: str) -> list[Fraction]:
        """With the waiting."""
        starts = self.model_starts[model]
        return [
            max(
                (starts[t.id] + time for t in each.tasks if (time := time_of(self.line, t, model))),
                default=Fraction(),
            )
            for each in self.workplaces
        ]

    def order_faults(self) -> Iterator[Fault]:
        yield from super().order_faults()
        for tasks in self.stations:
            yield from self._timing_faults(tasks)
            for task in tasks:
                if task.side and self.sides.get(task.id) != task.side:
                    yield breach(task, f"needs the {task.side} side")

    def _timing_faults(self, tasks: list[Task]) -> Iterator[Fault]:
        here, last = {task.id: task for task in tasks}, dict[str, Task]()
        for task in sorted(tasks, key=self._span):
            side, start = self.sides.get(task.id), self.starts.get(task.id)
            if side not in SIDES or start is None or start < 0:
                yield breach(task, "has no side or no start time")
                continue
            earlier = [here[name] for name in task.predecessors if name in here]
            for other in dict.fromkeys([*earlier, last.get(side)]):
                if other and self.end_of(other) > start * CELL_PRECISION:
                    yield breach(task, f'starts before "{other.id}" has ended')
            last[side] = task

    def overloads(self, question: Question) -> Iterator[Fault]:
        unit, most = self.line.unit, self.cycle_time * question.usable_share
        for (number, side, tasks, _), load in zip(self.workplaces, self.paces, strict=True):
            if (end := max(map(self.end_of, tasks), default=Fraction())) > most * CELL_PRECISION:
                waiting = f" with {show(end - load)} {unit} of waiting" * (end > load)
                yield Fault(
                    f"the {side} side of station {self.name_of(number)} is overloaded: "
                    f"{show_up(end)} {unit}{waiting}, where {show_down(most)} {unit} are allowed."
                    + " An order that fits was not found, but may exist."
                    * (number in self.in_doubt),
                    cell_of(tasks[-1], "station"),
                )
        if sum(self.crews) != len(self.workplaces):
            yield Fault("the operators are not those of the sides that have work.")
