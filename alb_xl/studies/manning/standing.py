"""The standing plan, which may be of another style, and what a manning changes in it, in words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import accumulate, pairwise
from typing import NamedTuple

from alb_xl.base.quantities import counted, listed
from alb_xl.model.line import Line
from alb_xl.model.rules.machines import machine_keys
from alb_xl.model.rules.rule import name_key
from alb_xl.model.skills import LIKE_A_SLIP
from alb_xl.model.task import Task
from alb_xl.studies.manning.plan import Manning


class Job(NamedTuple):
    """One person's share of one task, with enough words to know the task in another table."""

    operator: str
    task: str
    description: str
    machine: str
    share: float


def name_of(task: Task) -> str:
    """Return what people on the floor call a task."""
    return task.description or task.id


def jobs_of(manning: Manning) -> list[Job]:
    """Return a manning as a list of jobs."""
    tasks = {task.id: task for task in manning.line.tasks}
    return [
        Job(name, task, tasks[task].description, tasks[task].machine, share)
        for name, shares in manning.shares.items()
        for task, share in shares.items()
    ]


def task_of(job: Job, line: Line) -> Task | None:
    """Return a job's task. An id alone is not enough, as each style may number its own from 1."""
    words = name_key(job.description or job.task)
    tasks: Iterable[Task] = line.tasks
    if job.machine:
        tasks = [task for task in tasks if machine_keys(task.machine) == machine_keys(job.machine)]
    same_id = next((task for task in tasks if name_key(task.id) == name_key(job.task)), None)
    if same_id and (not job.description or name_key(name_of(same_id)) == words):
        return same_id
    if same_words := next((task for task in tasks if name_key(name_of(task)) == words), None):
        return same_words
    if same_id and SequenceMatcher(None, name_key(name_of(same_id)), words).ratio() >= LIKE_A_SLIP:
        return same_id
    return None


@dataclass(frozen=True)
class StandingPlan:
    """Who does what on the floor, as far as it is about this line's tasks."""

    shares: Mapping[str, Mapping[str, float]]  # by person and task id. 0 if it is not known
    machines: Mapping[str, frozenset[str]]  # by person, for any task
    others: Sequence[Job]  # those of no task of this line
    is_another_style: bool

    @classmethod
    def of(cls, jobs: Iterable[Job], line: Line) -> "StandingPlan":
        """Find each job's task in a line."""
        shares, machines, others = dict[str, dict[str, float]](), dict[str, frozenset[str]](), []
        for job in jobs:
            own, task = shares.setdefault(job.operator, {}), task_of(job, line)
            needed = machine_keys(task.machine if task else job.machine)
            machines[job.operator] = machines.get(job.operator, frozenset()) | needed
            if not task:
                others.append(job)
            elif line.exact_times[task.id]:
                own[task.id] = own.get(task.id, 0) + job.share
        known = {task for own in shares.values() for task in own}
        return cls(shares, machines, others, len(known) < len({job.task for job in others}))

    def stays_on_machine(self, name: str, task: Task) -> bool:
        """Say whether a person has every machine that a task needs."""
        return machine_keys(task.machine) <= self.machines.get(name, frozenset())


def whole_minutes(shares: Mapping[str, float]) -> dict[str, int]:
    """Return one person's shares as minutes, rounded so that they add up as the shares do."""
    ends = [round(60 * end) for end in accumulate(shares.values(), initial=0.0)]
    return {task: end - start for task, (start, end) in zip(shares, pairwise(ends), strict=True)}


def tasks_with_nobody(manning: Manning, standing: StandingPlan) -> list[str]:
    """Name the tasks that none of those present has in the standing plan."""
    held = {task for person in manning.team for task in standing.shares.get(person.name, ())}
    return [name_of(t) for t in manning.line.tasks if t.id in manning.capacities.keys() - held]


def covered_for(manning: Manning, standing: StandingPlan, task: str) -> list[str]:
    """Return those who had a task in the standing plan, and have it no more."""
    had = (name for name, shares in standing.shares.items() if task in shares)
    return [name for name in had if task not in manning.shares.get(name, ())]


def changes_in_words(manning: Manning, standing: StandingPlan) -> Iterator[str]:
    """Yield a sentence for each task that is new to someone. With another style, one for all."""
    tasks = {task.id: task for task in manning.line.tasks}
    if standing.is_another_style:
        yield _on_a_new_style(manning, standing)
        return
    for name, shares in manning.shares.items():
        for task, minutes in whole_minutes(shares).items():
            if task not in standing.shares.get(name, ()):
                words = f"{name}: add {name_of(tasks[task])}, {counted(minutes, 'minute')} an hour"
                others = covered_for(manning, standing, task)
                yield f"{words}, for {listed(others)}" if others else words


def movers(manning: Manning, standing: StandingPlan) -> dict[str, list[str]]:
    """Return the machines that are new to people, by person."""
    moved: dict[str, list[str]] = {}
    for task in manning.line.tasks:
        for name, shares in manning.shares.items():
            if task.id in shares and not standing.stays_on_machine(name, task):
                moved.setdefault(name, []).append(task.machine or "work by hand")
    return {name: list(dict.fromkeys(kinds)) for name, kinds in moved.items()}


def _on_a_new_style(manning: Manning, standing: StandingPlan) -> str:
    moved = movers(manning, standing)
    words = (
        f"A new style: {manning.operators - len(moved)} of {manning.operators} keep their machines"
    )
    others = "; ".join(f"{name} takes {listed(kinds)}" for name, kinds in moved.items())
    return f"{words}. {others}" if moved else words
