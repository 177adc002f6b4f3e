"""Each person's work in a manning, as they are told it on the floor."""

from typing import NamedTuple

from alb_xl.base.quantities import listed
from alb_xl.model.task import Task
from alb_xl.studies.manning.plan import Manning, pieces_an_hour
from alb_xl.studies.manning.standing import StandingPlan, covered_for, name_of, whole_minutes

_MINUTES_WORTH_TELLING = 3


class Duty(NamedTuple):
    """One task of one person, in each hour."""

    operation: str
    machine: str
    minutes: int
    pieces: int
    change: str  # from the standing plan


class Work(NamedTuple):
    """All that a person does, and in words what they do no more."""

    duties: list[Duty]
    stopped: str


def duties_of(manning: Manning, standing: StandingPlan | None) -> dict[str, Work]:
    """Return each person's work, in floor order."""
    line, team = manning.line, {person.name: person for person in manning.team}
    rows, people = {task.id: row for row, task in enumerate(line.tasks)}, {}
    for name, shares in manning.shares.items():
        duties = []
        for task_id, minutes in whole_minutes(shares).items():
            task = line.tasks[rows[task_id]]
            pieces = round(shares[task_id] * pieces_an_hour(line, team[name], rows[task_id]))
            change = _change(manning, standing, name, task) if standing else ""
            duties.append(Duty(name_of(task), task.machine, minutes, pieces, change))
        had = standing.shares.get(name, {}) if standing and not standing.is_another_style else {}
        stopped = [name_of(line.tasks[rows[task]]) for task in had if task not in shares]
        people[name] = Work(duties, f"Stop {listed(stopped)}" if stopped else "")
    return people


def _change(manning: Manning, standing: StandingPlan, name: str, task: Task) -> str:
    if standing.is_another_style:
        return "" if standing.stays_on_machine(name, task) else "New machine"
    had = standing.shares.get(name, {})
    if task.id not in had:
        others = covered_for(manning, standing, task.id)
        return f"New, for {listed(others)}" if others else "New"
    shift = 60 * abs(had[task.id] - manning.shares[name][task.id])
    if had[task.id] and shift >= _MINUTES_WORTH_TELLING:
        return f"Was {whole_minutes(had)[task.id]} min"
    return ""
