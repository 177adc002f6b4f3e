"""Why there is no balance, in the engineer's terms."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from alb_xl.errors import Fault
from alb_xl.line import Line, Task, cell_of, time_of
from alb_xl.quantities import CELL_PRECISION, counted, exact, show
from alb_xl.question import TWO_SIDED, Question
from alb_xl.rules import constraints_of
from alb_xl.rules.constraints import Constraint


class _Statement(NamedTuple):
    """What one task's cell adds to a constraint, or with no task all of a setting's constraint."""

    constraint: Constraint
    task: Task | None

    @property
    def fault(self) -> Fault:
        says, task = self.constraint.says, self.task
        if isinstance(says, str) or task is None:
            return Fault(f"{says}.")
        return Fault(f'task "{task.id}" {says(task)}.', cell_of(task, self.constraint.field))


def tasks_too_long(line: Line, question: Question) -> list[Fault]:
    limit = question.longest_cycle
    if limit is None:
        return []
    crew, unit = question.max_operators, line.unit
    name = "cycle time" if question.type == 1 else "longest cycle time"
    share = question.usable_share
    times_crew = f"{crew} times " * (crew > 1) + f"{show(100 * share)}% of " * (share < 1)
    crews = ', or raise "Most operators per station" (--max-operators)' * (
        question.layout != TWO_SIDED
    )
    return [
        Fault(
            f'task "{task.id}" takes {show(time)} {unit}, more than {times_crew}the {name} of '
            f"{show(limit)} {unit}. Split it, {'or ' * (not crews)}raise the {name} to "
            f"{show(time / crew / share)} {unit}{crews}.",
            cell_of(task, "time"),
        )
        for task in line.tasks
        if (time := time_of(line, task)) > crew * share * exact(limit) * CELL_PRECISION
    ]


def explain(
    line: Line, question: Question, impossible: Callable[[list[Constraint]], bool]
) -> list[Fault]:
    """A small set of rules that is proven to conflict, or else the limits that nothing fits.

    Rules are dropped in halves, quarters and so on, for as long as the rest is still impossible.
    """
    rules = list(_statements(line, question))
    step = len(rules)
    while step:
        start = 0
        while start < len(rules):
            rest = rules[:start] + rules[start + step :]
            if impossible(_constraints(rest)):
                rules = rest
            else:
                start += step
        step = min(step // 2, len(rules))
    limits = _limits(line, question)
    if not rules:
        return [
            Fault(f"no balance exists {limits}. Allow more {question.counts}s or a longer cycle.")
        ]
    these = "this rule cannot" if len(rules) == 1 else f"these {len(rules)} rules cannot all"
    heading = Fault(f"no balance exists {limits}: {these} hold. Change or remove one.")
    return [heading, *(rule.fault for rule in rules)]


def _limits(line: Line, question: Question) -> str:
    cycle = question.longest_cycle
    size = question.most_stations
    limits = [f"a cycle time of at most {show(cycle)} {line.unit}"] if cycle else []
    if cycle and (share := question.usable_share) < 1:
        limits[0] += f" at {show(100 * share)}% utilisation"
    limits += [f"at most {counted(size, question.counts)}"] if size else []
    return "with " + " and ".join(limits) if limits else "at any cycle time"


def _statements(line: Line, question: Question) -> Iterator[_Statement]:
    tasks = {task.id: task for task in line.tasks}
    for constraint in constraints_of(line, question):
        if isinstance(constraint.says, str):
            yield _Statement(constraint, None)
        else:
            yield from (_Statement(constraint, tasks[name]) for name in constraint.tasks)


def _constraints(statements: list[_Statement]) -> list[Constraint]:
    kept: dict[Constraint, dict[str, object]] = {}
    for constraint, task in statements:
        own = {task.id: constraint.tasks[task.id]} if task else constraint.tasks
        kept.setdefault(constraint, {}).update(own)
    return [replace(constraint, tasks=tasks) for constraint, tasks in kept.items()]
