"""A manning, its figures, and the check that it is valid, which shares no code with the planner."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from alb_xl.base.quantities import (
    counted,
    per_hour,
    show,
    show_output,
    show_up,
    tenths_down,
)
from alb_xl.model.line import Line, work_of
from alb_xl.model.operators import Operator
from alb_xl.model.rules.machines import machines_of
from alb_xl.model.rules.rule import name_key
from alb_xl.model.settings import Settings
from alb_xl.model.skills import own_time

PRECISION = 1e-6  # shares and outputs that differ by less than this are equal
SAME_OUTPUT = PRECISION / 10  # outputs this close differ only by the solver's rounding


class OperatorLimits(NamedTuple):
    """What one operator may take on, and how many machines of some kinds there are for all."""

    most_tasks: int
    max_machines: int
    reach: int
    least_share: float = 0
    stock: Mapping[str, float] = {}

    def owned(self, kind: str) -> float:
        """Return how many machines of a kind there are, however it is spelt."""
        same = (count for name, count in self.stock.items() if name_key(name) == name_key(kind))
        return next(same, math.inf)

    @classmethod
    def of(cls, settings: Settings) -> "OperatorLimits":
        """Return the limits that the settings give."""
        return cls(
            settings.most_tasks,
            settings.most_machines,
            settings.reach,
            settings.least_share or 0,
            settings.machine_stock or {},
        )


def pieces_an_hour(line: Line, person: Operator, row: int) -> float:
    """Return the pieces of a task that a person makes in a whole hour, or 0 if they cannot."""
    if (time := own_time(line, person, task := line.tasks[row])) is None:
        return 0.0
    return float(per_hour(max(time, line.exact_times[task.id] / 10**4), line.unit))


@dataclass(frozen=True, repr=False)
class Manning:
    """Who spends what share of the hour on which task. `plan_manning` returns one.

    Attributes:
        status: "optimal" only if that is proven, and else "feasible".
        output_per_hour: What the task with the least capacity allows.
        bound: The most output possible. If an output was asked for: the fewest operators possible,
            or from a standing plan the fewest changes.
        changes: From a standing plan, each operator with a task that is new to them.
        shares: By operator and then by task id, the share of the hour.
        machines: How many of each kind are needed. Each operator has their own.
        message, notes: The answer in words, and what to watch out for.

    Example:
        >>> plan_manning(Line([Task("A", 30), Task("B", 90)]), operators=2).output_per_hour
        60.0
    """

    line: Line
    team: Sequence[Operator]
    limits: OperatorLimits
    shares: Mapping[str, Mapping[str, float]]
    bound: float
    target: float | None = None
    fewest_machines_proven: bool = False
    notes: Sequence[str] = ()
    is_of_a_team: bool = False
    today: Mapping[str, Collection[str]] | None = None  # the standing plan: each person's tasks
    least_changes: int = 0  # proven, for this output
    missed: float | None = None  # the output that was asked for, if this plan falls short of it
    heading: str = ""  # what this plan is, if it is not the answer to a question

    @cached_property
    def capacities(self) -> dict[str, float]:
        """The pieces an hour of each task that takes any time."""
        line, row = self.line, {task.id: row for row, task in enumerate(self.line.tasks)}
        pieces = {name: 0.0 for name, time in line.exact_times.items() if time}
        for person in self.team:
            for name, share in self.shares.get(person.name, {}).items():
                pieces[name] += share * pieces_an_hour(line, person, row[name])
        return pieces

    @property
    def output_per_hour(self) -> float:
        """The least capacity of any task."""
        return float(f"{min(self.capacities.values()):.10g}")

    @property
    def operators(self) -> int:
        """How many people have work."""
        return len(self.shares)

    @property
    def split_jobs(self) -> int:
        """How many tasks people have besides their first."""
        return sum(len(tasks) - 1 for tasks in self.shares.values())

    @cached_property
    def loads(self) -> dict[str, float]:
        """The share of each person's hour that the output takes, as far as it is wanted."""
        needed = min(self.target or math.inf, self.output_per_hour)
        return {
            name: sum(share * needed / self.capacities[task] for task, share in shares.items())
            for name, shares in self.shares.items()
        }

    @cached_property
    def changes(self) -> list[tuple[str, str]]:
        """Each person with a task that they do not have in the standing plan."""
        if self.today is None:
            return []
        pairs = ((name, task) for name, tasks in self.shares.items() for task in tasks)
        return [(name, task) for name, task in pairs if task not in self.today.get(name, ())]

    @property
    def changes_proven(self) -> bool:
        """Whether no plan makes the output that was asked for, or else its own, with fewer."""
        return len(self.changes) <= self.least_changes

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """Either "optimal", which is proven, or "feasible"."""
        if self.target and self.today is not None:
            return "optimal" if self.changes_proven else "feasible"
        if self.target:
            return "optimal" if self.operators <= self.bound else "feasible"
        return "optimal" if self.output_per_hour * (1 + 3 * PRECISION) >= self.bound else "feasible"

    @cached_property
    def machines_by_operator(self) -> dict[str, list[str]]:
        """The kinds of machine that each person needs."""
        needs = machines_of(self.line)
        return {
            name: list(dict.fromkeys(kind for task in shares for kind in needs.get(task, ())))
            for name, shares in self.shares.items()
        }

    @property
    def machines(self) -> dict[str, int]:
        """How many machines of each kind the line needs."""
        return dict(Counter(kind for kinds in self.machines_by_operator.values() for kind in kinds))

    @property
    def efficiency(self) -> float:
        """The standard time that is earned, as a share of the time that is paid."""
        one = per_hour(work_of(self.line, self.line.tasks), self.line.unit)
        return self.output_per_hour / float(one) / self.operators

    @property
    def _answer(self) -> str:
        output = show_output(self.output_per_hour)
        people, changes = counted(self.operators, "operator"), counted(len(self.changes), "change")
        answer, best = f"{output} an hour with {people}", "most"
        if self.heading:
            return f"{self.heading}: {answer}."
        if self.target:
            least = people if self.today is None else changes
            answer, best = f"{least} for {show(self.target)} an hour", "fewest"
        elif self.today is not None:
            answer += f" and {changes}"
        if self.status == "optimal":
            return f"Optimal: {answer} is the {best} possible."
        bound = show_up(math.ceil(100 * self.bound - PRECISION) / 100)
        return f"Not proven: {answer} is the best found. The bound is {bound}."

    @property
    def message(self) -> str:
        """The answer in a sentence or two, as the sheet shows it."""
        said = self._answer
        if self.missed:
            short = show(round(self.missed - tenths_down(self.output_per_hour), 9))
            said = f"Short of {show(self.missed)} an hour, by {short}. {said}"
        if count := sum(self.machines.values()):
            proof = ", not proven the fewest" if self.today is None and not self.heading else ""
            proof = ", the fewest possible" if self.fewest_machines_proven else proof
            said += f" It needs {counted(count, 'machine')}{proof}."
        return said

    def to_dict(self) -> dict[str, Any]:
        """Return the figures, ready for JSON."""
        changes = [{"operator": name, "task": task} for name, task in self.changes]
        from_today = {"changes": changes, "changes_proven": self.changes_proven}
        return {
            **({} if self.today is None else from_today),
            "status": self.status,
            "output_per_hour": self.output_per_hour,
            "bound": self.bound,
            "operators": self.operators,
            "efficiency": self.efficiency,
            "shares": {name: dict(shares) for name, shares in self.shares.items()},
            "machines": self.machines,
            "message": self.message,
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        return f"<Manning {self.message}>"


class Option(NamedTuple):
    """One plan to choose. `is_proven` says that no plan fits its label better."""

    label: str
    manning: Manning
    is_proven: bool


def breaches(manning: Manning) -> Iterator[str]:
    """Yield every way in which a manning breaks its limits."""
    line, (most_tasks, max_machines, reach, least_share, _) = manning.line, manning.limits
    row, team = {t.id: n for n, t in enumerate(line.tasks)}, {p.name: p for p in manning.team}
    for name, shares in manning.shares.items():
        rows = [row[task] for task in shares]
        problems = {
            "has a share that is not above 0": min(shares.values(), default=0) <= 0,
            "has too small a share": min(shares.values(), default=1) < least_share - 1e-9,
            "has more than an hour of work": math.fsum(shares.values()) > 1 + 1e-9,
            "has too many tasks": len(shares) > most_tasks,
            "has too many machines": len(manning.machines_by_operator[name]) > max_machines,
            "has tasks too far apart": max(rows, default=0) - min(rows, default=0) > reach,
            "cannot do a task": not all(pieces_an_hour(line, team[name], each) for each in rows),
        }
        yield from (f"{name} {problem}." for problem, holds in problems.items() if holds)
    for kind, count in manning.machines.items():
        if count > (owned := manning.limits.owned(kind)):
            yield f"It needs {count} × {kind}, and there are {show(owned)}."
    if manning.output_per_hour * (1 + PRECISION) < (manning.target or 0):
        yield "The output falls short."
