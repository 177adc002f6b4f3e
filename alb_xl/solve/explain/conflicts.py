"""Why there is no balance, in the engineer's terms."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from alb_xl.base.clock import Clock
from alb_xl.base.quantities import CELL_PRECISION, counted, exact, listed, show, show_down, show_up
from alb_xl.errors import Fault, NoBalanceError
from alb_xl.model.combinations import CREWS, takes
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules import constraints_of, obstacles_of
from alb_xl.model.rules.constraints import Constraint
from alb_xl.model.setups import machine_cycle
from alb_xl.model.task import Task, cell_of
from alb_xl.solve.explain.remedies import (
    least_time,
    shortest_cycle,
    sure_time,
    too_long,
    what_would_work,
)
from alb_xl.solve.solver import solver_for

_SECONDS_FOR_A_CYCLE = 2


class _Statement(NamedTuple):
    """What one task's cell adds to a constraint, or with no task all of a setting's constraint."""

    constraint: Constraint
    task: Task | None

    @property
    def words(self) -> str:
        says, task = self.constraint.says, self.task
        return str(says) if isinstance(says, str) or not task else f'task "{task.id}" {says(task)}'

    @property
    def fault(self) -> Fault:
        cell = cell_of(self.task, self.constraint.field) if self.task else None
        return Fault(f"{self.words}.", cell)


def refuse_obstacles(line: Line, question: Question, clock: Clock) -> None:
    """Raise if some task fits on no station, whatever the others do."""
    fewest = question.stations if question.type == 2 else question.station_range[0]
    if question.team and fewest and fewest > _most_stations_of_the_team(line, question, clock):
        raise NoBalanceError(
            f"{fewest} stations need {fewest} people, and the team has {len(question.team)} "
            f"present. Ask for {counted(len(question.team), 'station')}, or on the Line sheet "
            "leave Stations empty to use all who are present."
        )
    obstacles = obstacles_of(line, question)
    if obstacles and (remedy := what_would_work(line, question, clock)):
        obstacles[0] = obstacles[0]._replace(message=f"{obstacles[0].message} {Fault(remedy)}")
    if faults := [*_tasks_too_long(line, question, clock), *obstacles]:
        raise NoBalanceError(*faults)


def refuse_slow_machines(line: Line, question: Question) -> None:
    """Raise for a task whose machine could not be through within the longest cycle allowed."""
    most, unit = question.longest_cycle, line.unit
    slowest = max(line.tasks, key=lambda task: task.machine_time and machine_cycle(line, task))
    if most and (time := machine_cycle(line, slowest)) > exact(most) * CELL_PRECISION:
        message = (
            f'task "{slowest.id}" and its machine take {show_up(time)} {unit}, more than the cycle '
            f"time of {show_down(most)} {unit}. Raise that, or share the task between two machines."
        )
        raise NoBalanceError(Fault(message, cell_of(slowest, "machine_time")))


def _most_stations_of_the_team(line: Line, question: Question, clock: Clock) -> int:
    """Return one for each person, and those that the rules may leave empty."""
    people = len(question.team or ())
    if (question.most_stations or people + 1) <= people:
        return people
    return len(solver_for(line, question, clock).instance.team or ())


def _tasks_too_long(line: Line, question: Question, clock: Clock) -> Iterator[Fault]:
    """Yield a fault for each task longer than the cycle, with a cycle time that would do."""
    if not (tasks := too_long(line, question)):
        return
    crew, share, unit = question.max_operators, question.usable_share, line.unit
    name = "cycle time" if question.type == 1 else "longest cycle time"
    cycle = f"the {name} of {show_down(question.longest_cycle or 0)} {unit}"
    enough = shortest_cycle(line, question, clock.share(1, at_most=_SECONDS_FOR_A_CYCLE))
    ways = [f"raise the {name}" + (f" to {show_up(enough)} {unit}" if enough else "")]
    if takes(question, CREWS, line):
        ways.append('raise "Most operators per station"')
    for task in tasks:
        time, sure = least_time(line, question, task), sure_time(line, question, task)
        if sure > time / share:
            takes_time = f"at a confidence of {show(100 * (question.confidence or 0))}% up to "
            takes_time += show_up(sure)
            room, remedies_here = cycle, ["Split it", "lower the confidence", *ways]
        else:
            takes_time = f"the quickest person {show_up(time)}" if question.team else show_up(time)
            room = f"{show(100 * share)}% of {cycle}" if share < 1 else cycle
            remedies_here = ["Split it", *ways]
        if crew > 1:
            room = f"{crew} times {room}"
        yield Fault(
            f'task "{task.id}" takes {takes_time} {unit}, more than {room}. '
            f"{', '.join(remedies_here[:-1])}, or {remedies_here[-1]}.",
            cell_of(task, "time"),
        )


def explain(line: Line, question: Question, clock: Clock) -> list[Fault]:
    """Say why no balance exists, and what would work.

    That is one sentence, unless the cells of several rules are in the way. Those then follow it.
    """
    rules = _conflicting(line, question, clock.share(1 / 2))
    remedy, limits = what_would_work(line, question, clock), _limits(line, question)
    if len(rules) > 1 and any(rule.task for rule in rules):
        way_out = f"But {remedy}" if remedy else "Change or remove one."
        heading = f"no balance exists {limits}: these {len(rules)} rules cannot all hold. {way_out}"
        return [Fault(heading), *(rule.fault for rule in rules)]
    cause = f", because {listed([rule.words for rule in rules])}" if rules else ""
    unknown = "Loosen that." if rules else f"Allow more {question.counts}s and a longer cycle."
    if question.team and not rules:
        unknown = "Bring in or train someone: each person can have only one place in the order."
    message = f"no balance exists {limits}{cause}. {f'But {remedy}' if remedy else unknown}"
    return [Fault(message, rules[0].fault.cell if rules else None)]


def _conflicting(line: Line, question: Question, clock: Clock) -> list[_Statement]:
    """Return a small set of rules that is proven to conflict, or none if the limits alone do.

    Rules are dropped in halves, quarters and so on, for as long as the rest is still impossible.
    """
    rules = list(_statements(line, question))
    step = len(rules)
    while step:
        start = 0
        while start < len(rules) and clock.running():
            rest = rules[:start] + rules[start + step :]
            solver = solver_for(line, question, clock, _constraints(rest))
            solver.find_any(solver.problem.longest, solver.problem.largest, clock.share(1 / 8))
            if solver.findings.least_size(solver.problem.longest) > solver.problem.largest:
                rules = rest
            else:
                start += step
        step = min(step // 2, len(rules))
    return rules


def _limits(line: Line, question: Question) -> str:
    cycle, size = question.longest_cycle, question.most_stations
    limits = [f"a cycle time of at most {show_down(cycle)} {line.unit}"] if cycle else []
    if cycle and (share := question.usable_share) < 1:
        limits[0] += f" at {show(100 * share)}% utilisation"
    limits += [f"at most {counted(size, question.counts)}"] if size else []
    limits += [f"the {len(question.team)} present, with their skills"] if question.team else []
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
        concerned = {task.id: constraint.tasks[task.id]} if task else constraint.tasks
        kept.setdefault(constraint, {}).update(concerned)
    return [replace(constraint, tasks=tasks) for constraint, tasks in kept.items()]
