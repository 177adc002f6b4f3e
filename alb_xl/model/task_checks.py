"""What keeps some tasks from being a line: bad values, unknown or repeated ids, and loops."""

import difflib
from collections.abc import Iterable, Iterator, Sequence
from graphlib import CycleError, TopologicalSorter

from alb_xl.base.quantities import (
    LONGEST_TIME,
    is_count,
    is_number,
    show,
)
from alb_xl.errors import Fault
from alb_xl.model.task import SIDES, VALUE_CLASSES, Task, cell_of

MOST_TASKS = 10_000
TOO_MANY_TASKS = f"there are more than {MOST_TASKS:,} tasks. Balance the line in sections."
MOST_STATIONS = 10_000


def task_faults(tasks: Sequence[Task]) -> list[Fault]:
    """Return everything that keeps these tasks from being a line."""
    if not tasks:
        return [Fault("there are no tasks. Enter at least one task and its time.")]
    if len(tasks) > MOST_TASKS:
        return [Fault(TOO_MANY_TASKS)]
    return [
        *_duplicates(tasks),
        *(fault for task in tasks for fault in _bad_values(task)),
        *_unknown_predecessors(tasks),
        *_loops(tasks),
    ]


def _duplicates(tasks: Sequence[Task]) -> Iterator[Fault]:
    seen: dict[str, Task] = {}
    for task in tasks:
        if task.id in seen:
            first = cell_of(seen[task.id], "id")
            where = f", here and in {first.address}" if first else ""
            message = f'task "{task.id}" is listed twice{where}. Give each task its own id.'
            yield Fault(message, cell_of(task, "id"))
        seen.setdefault(task.id, task)


def _bad_values(task: Task) -> Iterator[Fault]:
    def fault(part: str, problem: str) -> Fault:
        return Fault(f'task "{task.id}" {problem}', cell_of(task, part))

    if not task.id.strip():
        yield fault("id", "has no id. Give it one.")
    times = {"time": task.time} | {f"time {m}": time for m, time in task.model_times.items()}
    for part, time in times.items():
        if not is_number(time) or abs(time) > LONGEST_TIME:
            yield fault(part, f"has the time {time!r}, which is no usable number. Correct it.")
        elif time < 0:
            yield fault(part, f"has a negative time, {show(time)}. Enter 0 or more.")
    if task.deviation is not None and not (
        is_number(task.deviation) and 0 <= task.deviation <= LONGEST_TIME
    ):
        yield fault("deviation", f"has the deviation {task.deviation!r}. Enter 0 or more.")
    if not (is_number(task.machine_time) and 0 <= task.machine_time <= LONGEST_TIME):
        yield fault("machine_time", f"has the machine time {task.machine_time!r}. Enter 0 or more.")
    if task.take_rate is not None and not (is_number(task.take_rate) and 0 <= task.take_rate <= 1):
        yield fault("take_rate", f"has the take rate {task.take_rate!r}. Enter 0 to 100%, or 0.35.")
    if task.station is not None and not _is_station(task.station):
        yield fault("station", f"is on station {task.station}. Use 1 to {MOST_STATIONS:,}.")
    if not (is_number(task.move_cost) and 0 <= task.move_cost <= LONGEST_TIME):
        problem = f"has the move cost {task.move_cost!r}. Enter a number, 0 or more."
        yield fault("move_cost", problem)
    if task.fixed_station is not None:
        first, last = task.fixed_station
        if not (_is_station(first) and _is_station(last) and first <= last):
            yield fault("fixed_station", 'has no usable fixed station. Write "3" or "2 to 4".')
    if not all(map(_is_station, task.allowed_stations)):
        problem = f"has an allowed station that is none. Use 1 to {MOST_STATIONS:,}."
        yield fault("allowed_stations", problem)
    if task.side not in ("", *SIDES):
        yield fault("side", f'has the side "{task.side}". Use "left", "right" or "".')
    if task.value_class not in ("", *VALUE_CLASSES):
        yield fault("value_class", f"must be one of: {', '.join(VALUE_CLASSES)}.")


def _is_station(number: int) -> bool:
    return is_count(number) and number <= MOST_STATIONS


def suggestion(unknown: str, ids: Iterable[str]) -> str:
    """Return the way out for an id that is no task's."""
    close = difflib.get_close_matches(unknown, list(ids), n=1)
    return f'Did you mean "{close[0]}"?' if close else "Correct it, or add that task."


def _unknown_predecessors(tasks: Sequence[Task]) -> Iterator[Fault]:
    ids = {task.id for task in tasks}
    unknown = [(task, each) for task in tasks for each in task.predecessors if each not in ids]
    for count, (task, name) in enumerate(unknown):
        # Looking for a near match takes long, and helps only with the first few.
        way_out = suggestion(name, ids - {task.id} if count < 20 else ())
        yield Fault(
            f'task "{task.id}" lists predecessor "{name}", which is not in the Task column. '
            + way_out,
            cell_of(task, "predecessors"),
        )


def _loops(tasks: Sequence[Task]) -> Iterator[Fault]:
    by_id = {task.id: task for task in tasks}
    row = {name: index for index, name in enumerate(by_id)}
    before = {task.id: list(task.predecessors) for task in tasks}
    for _ in range(20):
        try:
            TopologicalSorter(before).prepare()
            return
        except CycleError as error:
            loop = error.args[1][:-1]
        start = loop.index(min(loop, key=row.__getitem__))
        loop = loop[start:] + loop[: start + 1]
        before[loop[0]].remove(loop[-2])
        shown = loop if len(loop) <= 40 else [*loop[:20], "…", *loop[-20:]]
        yield Fault(
            f"the precedence runs in a loop: {' → '.join(shown)}. Remove one of these links.",
            cell_of(by_id[loop[0]], "predecessors"),
        )
