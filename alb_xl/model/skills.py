"""Each person's own time for each task of a line, and what a team lacks."""

import difflib
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache

from alb_xl.base.quantities import exact, listed, plural
from alb_xl.errors import Fault, InputError, NoBalanceError
from alb_xl.model.line import Line, rate_of, time_of
from alb_xl.model.operators import MOST_TASKS_WITH_A_TEAM, Operator
from alb_xl.model.rules.machines import machine_keys, machines_of, skill_key
from alb_xl.model.task import Task, cell_of

_share = lru_cache(maxsize=4096)(exact)
LIKE_A_SLIP = 0.8  # how alike two names are if one is the other mistyped


def efficiency_at(person: Operator, task: Task) -> Fraction:
    """Return a person's efficiency at a task. Of several machines, the weakest counts."""
    if task.id in person.skills or not person.skills:
        return _share(person.skills.get(task.id, person.efficiency))
    needs = machine_keys(task.machine)
    given = [share for name, share in person.skills.items() if skill_key(name) in needs]
    if len(given) < len(needs):
        given.append(person.efficiency)
    return _share(min(given))


def own_time(
    line: Line, person: Operator, task: Task, model: str | None = None, whole: bool = False
) -> Fraction | None:
    """Return a person's time for a task, or None if they cannot do it. See `time_of`."""
    time = time_of(line, task, model, whole)
    if task.id in person.times:
        theirs, usual = exact(person.times[task.id]), line.whole_times[task.id]
        return time * theirs / usual if usual else theirs * (1 if whole else rate_of(task))
    return time / efficiency if (efficiency := efficiency_at(person, task)) else None


def time_for(
    line: Line, person: Operator | None, task: Task, model: str | None = None, whole: bool = False
) -> Fraction:
    """Return a person's time for a task. For nobody, or one who cannot, it is the standard time."""
    time = own_time(line, person, task, model, whole) if person else None
    return time_of(line, task, model, whole) if time is None else time


def who_can(team: Sequence[Operator], task: Task) -> list[Operator]:
    """Return the people who can do a task."""
    return [person for person in team if task.id in person.times or efficiency_at(person, task)]


def _unknown_skills(line: Line, team: Sequence[Operator]) -> dict[str, Operator]:
    ids = {task.id for task in line.tasks}
    keys = {key for task in line.tasks for key in machine_keys(task.machine)}
    return {
        name: person
        for person in team
        for name in person.skills
        if name not in ids and skill_key(name) not in keys
    }


def refuse_team(line: Line, team: Sequence[Operator]) -> None:
    """Raise if the team does not go with the line. A machine that it does not use is no fault."""
    if len(line.tasks) > MOST_TASKS_WITH_A_TEAM:
        raise InputError(
            f"With a team, a line may have {MOST_TASKS_WITH_A_TEAM:,} tasks, and this one has "
            f"{len(line.tasks):,}. Balance it in sections, or without the team."
        )
    ids, kinds = (
        {task.id for task in line.tasks},
        {k for kinds in machines_of(line).values() for k in kinds},
    )
    faults = [
        Fault(f'operator "{person.name}" has a time for "{name}", which is no task. Correct it.')
        for person in team
        for name in person.times
        if name not in ids
    ]
    for name, person in _unknown_skills(line, team).items():
        close = difflib.get_close_matches(name, [*kinds, *ids], 1, LIKE_A_SLIP)
        if close or not kinds:
            problem = f'has a skill for "{name}", which is no task and no machine of this line.'
            way_out = f'Did you mean "{close[0]}"?' if close else "Correct it."
            faults.append(Fault(f'operator "{person.name}" {problem} {way_out}', person.origin))
    if faults:
        raise InputError(*faults)


def refuse_uncovered_tasks(line: Line, team: Sequence[Operator]) -> None:
    """Raise for each task that nobody present can do."""
    faults = []
    for task in line.tasks:
        if not who_can(team, task):
            name = f'"{task.id}" ({task.machine})' if task.machine else f'"{task.id}"'
            way_out = "Bring in someone who can, or enter that skill for someone."
            faults.append(
                Fault(f"nobody present can do task {name}. {way_out}", cell_of(task, "id"))
            )
    if faults:
        raise NoBalanceError(*faults)


def notes_on_team(line: Line, team: Sequence[Operator]) -> Iterator[str]:
    """Name the tasks that hang on one person, and the skills that were of no use."""
    alone: dict[str, list[str]] = {}
    for task in line.tasks if len(team) > 1 else ():
        if len(able := who_can(team, task)) == 1:
            alone.setdefault(able[0].name, []).append(f'"{task.id}"')
    if alone:
        parts = [
            f"only {name} can do {plural('task', len(tasks))} {listed(tasks)}"
            for name, tasks in alone.items()
        ]
        yield f"Of those present, {'; '.join(parts)}. The line stops if they are absent."
    if unknown := [f'"{name}"' for name in _unknown_skills(line, team)]:
        yield f"No task of this line needs {listed(unknown)}, so skills for that were not used."
