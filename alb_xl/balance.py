"""A balance, its figures, and the check that it is valid.

The check works on the user's own tasks and exact times, and shares no code with the solvers.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from alb_xl.errors import Fault
from alb_xl.line import Line, Task, cell_of, stations_of, work_of, working_order
from alb_xl.quantities import CELL_PRECISION, exact, show
from alb_xl.question import Question
from alb_xl.rules import RULES
from alb_xl.rules.rule import Station, breach


@dataclass(frozen=True)
class Balance:
    """`crews` holds the operators at each station, and so says how many stations there are."""

    line: Line
    cycle_time: Fraction
    assignment: Mapping[str, int]
    crews: tuple[int, ...]
    usable_share: Fraction = Fraction(1)

    @cached_property
    def stations(self) -> list[list[Task]]:
        """Each station's tasks in working order."""
        stations: list[list[Task]] = [[] for _ in self.crews]
        for task in working_order(self.line):
            if 1 <= self.assignment.get(task.id, 0) <= len(stations):
                stations[self.assignment[task.id] - 1].append(task)
        return stations

    @cached_property
    def loads(self) -> list[Fraction]:
        return [work_of(self.line, tasks) for tasks in self.stations]

    @cached_property
    def work(self) -> Fraction:
        return work_of(self.line, self.line.tasks)

    def kinds(self, labels: Mapping[str, str]) -> list[list[str]]:
        """The different labels of each station's tasks, such as their machines."""
        order = list(dict.fromkeys(labels.values()))
        held = ({labels[task.id] for task in tasks if task.id in labels} for tasks in self.stations)
        return [sorted(each, key=order.index) for each in held]

    @property
    def target(self) -> Fraction:
        """The most load on one operator."""
        return self.cycle_time * self.usable_share

    @property
    def operators(self) -> int:
        return sum(self.crews)

    @property
    def paces(self) -> list[Fraction]:
        """The load on each operator, by station."""
        return [load / crew for load, crew in zip(self.loads, self.crews, strict=True)]

    @property
    def bottleneck(self) -> Fraction:
        return max(self.paces, default=Fraction())

    @property
    def idle_times(self) -> list[Fraction]:
        pairs = zip(self.crews, self.loads, strict=True)
        return [crew * self.cycle_time - load for crew, load in pairs]

    @property
    def idle_time(self) -> Fraction:
        return self.operators * self.cycle_time - self.work

    @property
    def efficiency(self) -> Fraction:
        return self.work / (self.operators * self.cycle_time)

    @property
    def smoothness(self) -> float:
        """Moodie and Young's index: 0 when every station has the same load."""
        bottleneck = self.bottleneck
        return math.sqrt(sum((bottleneck - pace) ** 2 for pace in self.paces))

    @property
    def spread(self) -> Fraction:
        """Most idle station less least idle: with one operator each, the spread of the loads."""
        room = [n * self.target - load for n, load in zip(self.crews, self.loads, strict=True)]
        return max(room) - min(room)

    @property
    def theoretical_minimum(self) -> int:
        return max(1, math.ceil(self.work / (self.cycle_time * CELL_PRECISION)))

    @property
    def moves(self) -> list[Task]:
        """The tasks that are no longer where the line had them."""
        tasks = self.line.tasks
        return [task for task in tasks if task.station not in (None, self.assignment.get(task.id))]


def as_it_stands(line: Line, question: Question, cycle_time: Fraction | None) -> Balance:
    """The balance in the tasks' own stations, valid or not, with the operators that it needs."""
    assignment = stations_of(line)
    count = max(assignment.values(), default=1)
    single = Balance(line, Fraction(1), assignment, (1,) * count)
    share = question.usable_share
    cycle_time = cycle_time or single.bottleneck / share or Fraction(1)

    def crew(tasks: list[Task]) -> int:
        needs = [work_of(line, tasks) / (cycle_time * share)]
        if question.model_cap:
            needs += [work_of(line, tasks, m) / exact(question.model_cap) for m in line.mix]
        return min(max(1, math.ceil(max(needs) / CELL_PRECISION)), question.max_operators)

    return Balance(line, cycle_time, assignment, tuple(map(crew, single.stations)), share)


def check(balance: Balance, question: Question) -> list[Fault]:
    """Every way in which the balance breaks its line's rules."""
    line, numbered = balance.line, enumerate(zip(balance.stations, balance.crews, strict=True), 1)
    stations = [Station(number, tasks, crew) for number, (tasks, crew) in numbered]
    return [
        *_unplaced(balance),
        *_out_of_order(balance),
        *(fault for rule in RULES for fault in rule.breaches(line, question, stations)),
        *_overloads(balance, question, stations),
    ]


def _unplaced(balance: Balance) -> Iterator[Fault]:
    for task in balance.line.tasks:
        if not 1 <= balance.assignment.get(task.id, 0) <= len(balance.crews):
            yield breach(task, "has no station")


def _out_of_order(balance: Balance) -> Iterator[Fault]:
    for task in balance.line.tasks:
        for before in task.predecessors:
            if balance.assignment.get(before, 0) > balance.assignment.get(task.id, math.inf):
                yield breach(task, f'is on an earlier station than its predecessor "{before}"')


def _overloads(balance: Balance, question: Question, stations: list[Station]) -> Iterator[Fault]:
    unit = balance.line.unit
    for (number, tasks, crew), load in zip(stations, balance.loads, strict=True):
        if not 1 <= crew <= question.max_operators:
            yield Fault(f"station {number} has {crew} operators.")
        most = crew * balance.cycle_time * question.usable_share
        if load > most * CELL_PRECISION:
            yield Fault(
                f"station {number} is overloaded: {show(load)} {unit}, "
                f"where {show(most)} {unit} are allowed.",
                cell_of(tasks[-1], "station"),
            )
