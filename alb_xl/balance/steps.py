"""What one operator is told to do: the steps in order, and how the cycle ends."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from alb_xl.balance.balance import Balance, Workplace
from alb_xl.base.quantities import CELL_PRECISION, listed, show
from alb_xl.model.line import Task, option_of, station_name


class Step(NamedTuple):
    """A task, or without one a remark. On a mixed line it has no start, as the models differ."""

    task: Task | None
    words: str
    time: Fraction | None = None
    start: Fraction | None = None
    end: Fraction | None = None
    remarks: tuple[str, ...] = ()


def steps_of(balance: Balance, place: Workplace) -> Iterator[Step]:
    """Yield each task once, whichever models need it, and then what is left of the cycle."""
    models = [model for model in balance.line.model_shares if model]
    now, leg = Fraction(), place.side
    for task in place.tasks:
        if (task_leg := balance.sides.get(task.id, "")) != leg:
            yield Step(None, f"On the {(leg := task_leg)} leg")
        times = {model: balance.peak_work_of([task], model) for model in models or [""]}
        time, remarks = max(times.values()), (*_on_models(times), *_on_the_option(task))
        if models:
            yield Step(task, task.description, time, remarks=remarks)
            continue
        if (start := _start_of(balance, task, "", now)) > now:
            yield Step(None, "Wait for the other side", start - now, now, start)
        yield Step(task, task.description, time, start, now := start + time, remarks)
    for model in models or [""]:
        end, cycle = _end_of(balance, place, model), place.operators * balance.cycle_time
        rest = "Idle time" if end <= cycle * CELL_PRECISION else "Overload"
        remark = (f"Model {model}",) if model else ()
        yield Step(None, rest, abs(cycle - end), min(end, cycle), max(end, cycle), remark)


def _start_of(balance: Balance, task: Task, model: str, free_at: Fraction) -> Fraction:
    starts = balance.model_starts[model] if balance.line.is_mixed else balance.starts
    return starts.get(task.id, free_at)


def _end_of(balance: Balance, place: Workplace, model: str) -> Fraction:
    now = Fraction()
    for task in place.tasks:
        if (time := balance.peak_work_of([task], model)) or not model:
            now = _start_of(balance, task, model, now) + time
    return now


def _on_models(times: dict[str, Fraction]) -> Iterator[str]:
    needed = {model: time for model, time in times.items() if time}
    if 0 < len(needed) < len(times):
        yield f"Only for {listed([*needed], len(times))}"
    if len(set(needed.values())) > 1:
        yield ", ".join(f"{model}: {show(time)}" for model, time in needed.items())


def _on_the_option(task: Task) -> Iterator[str]:
    if option_of(task):
        yield f"Only with {option_of(task)}" if task.option else "Only if ordered"


def change_since_today(balance: Balance, task: Task) -> str:
    """Say how a task has come to its station, if it is not there today."""
    if not task.station:
        return "New task"
    if task.station == balance.origin_of(balance.assignment[task.id]):
        return ""
    return f"New here, from {station_name(balance.line.station_names, task.station)}"
