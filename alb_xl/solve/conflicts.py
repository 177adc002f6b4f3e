"""Why there is no balance, in the engineer's terms."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from alb_xl.errors import Cell, Fault
from alb_xl.line import Line, Task, cell_of, groups, time_of
from alb_xl.quantities import CELL_PRECISION, counted, exact, show
from alb_xl.question import Question


class _Rule(NamedTuple):
    """One rule on one task, or with no task a setting."""

    task: str
    part: str
    label: str
    words: str
    cell: Cell | None = None


def tasks_too_long(line: Line, question: Question) -> list[Fault]:
    limit = question.longest_cycle
    if limit is None:
        return []
    crew, unit = question.max_operators, line.unit
    name = "cycle time" if question.type == 1 else "longest cycle time"
    times_crew = f"{crew} times " if crew > 1 else ""
    return [
        Fault(
            f'task "{task.id}" takes {show(time)} {unit}, more than {times_crew}the {name} of '
            f"{show(limit)} {unit}. Split it, raise the {name} to {show(time / crew)} {unit}, or "
            'raise "Most operators per station" (--max-operators).',
            cell_of(task, "time"),
        )
        for task in line.tasks
        if (time := time_of(line, task)) > crew * exact(limit) * CELL_PRECISION
    ]


def explain(
    line: Line, question: Question, impossible: Callable[[Line, Question], bool]
) -> list[Fault]:
    """A small set of rules that is proven to conflict, or else the limits that nothing fits.

    Rules are dropped in halves, quarters and so on, for as long as the rest is still impossible.
    """
    rules = list(_rules(line, question))
    step = len(rules)
    while step:
        start = 0
        while start < len(rules):
            rest = rules[:start] + rules[start + step :]
            if impossible(*_with_only(rest, line, question)):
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
    return [heading, *(Fault(rule.words, rule.cell) for rule in rules)]


def _limits(line: Line, question: Question) -> str:
    cycle = question.longest_cycle
    size = question.most_stations
    limits = [f"a cycle time of at most {show(cycle)} {line.unit}"] if cycle else []
    limits += [f"at most {counted(size, question.counts)}"] if size else []
    return "with " + " and ".join(limits) if limits else "at any cycle time"


def _rules(line: Line, question: Question) -> Iterator[_Rule]:
    def rule(task: Task, part: str, label: str, words: str) -> _Rule:
        return _Rule(task.id, part, label, f'task "{task.id}" {words}.', cell_of(task, part))

    for task in line.tasks:
        if task.fixed_station:
            where = " to ".join(map(str, dict.fromkeys(task.fixed_station)))
            yield rule(task, "fixed_station", "", f"is fixed to station {where}")
        if task.zone:
            yield rule(task, "zone", "", f'is in zone "{task.zone}"')
    for label, tasks in groups(line, "together").items():
        yield from (
            rule(task, "together", label, f'is in Together group "{label}"') for task in tasks
        )
    for label, tasks in groups(line, "apart").items():
        yield from (rule(task, "apart", label, f'is in Apart group "{label}"') for task in tasks)
    if question.model_cap is not None and line.mix:
        cap = f"{show(question.model_cap)} {line.unit}"
        yield _Rule("", "model_cap", "", f"no model may load a station with more than {cap}.")
    if question.max_moves is not None:
        yield _Rule("", "max_moves", "", f"at most {counted(question.max_moves, 'task')} may move.")


def _with_only(rules: list[_Rule], line: Line, question: Question) -> tuple[Line, Question]:
    kept = {rule[:3] for rule in rules}
    tasks = [
        replace(
            task,
            fixed_station=task.fixed_station if (task.id, "fixed_station", "") in kept else None,
            zone=task.zone if (task.id, "zone", "") in kept else "",
            together=[label for label in task.together if (task.id, "together", label) in kept],
            apart=[label for label in task.apart if (task.id, "apart", label) in kept],
        )
        for task in line.tasks
    ]
    return replace(line, tasks=tasks), replace(
        question,
        model_cap=question.model_cap if ("", "model_cap", "") in kept else None,
        max_moves=question.max_moves if ("", "max_moves", "") in kept else None,
    )
