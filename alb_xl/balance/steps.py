"""What one operator is told to do: the steps in order, and how the cycle ends."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from alb_xl.balance.balance import Balance, Workplace
from alb_xl.base.quantities import CELL_PRECISION, listed, show, total
from alb_xl.model.line import option_of, station_name
from alb_xl.model.task import Task


class Step(NamedTuple):
    """A task, or without one a remark. On a mixed line it has no start, as the models differ."""

    task: Task | None
    words: str
    time: Fraction | None = None
    start: Fraction | None = None
    end: Fraction | None = None
    remarks: tuple[str, ...] = ()
    is_setup: bool = False


def steps_of(balance: Balance, place: Workplace) -> Iterator[Step]:
    """Yield each task once, whichever models need it, and then what is left of the cycle."""
    if not balance.line.mix:
        yield from timed_steps(balance, place, "")
        return
    models, leg = balance.line.model_shares, place.side
    for task in place.tasks:
        if (task_leg := balance.sides.get(task.id, "")) != leg:
            yield Step(None, f"On the {(leg := task_leg)} leg")
        times = {model: _own_time(balance, task, model) for model in models}
        remarks = (*_on_models(times), *_on_the_option(task), *_on_the_machine(task))
        yield Step(task, task.description, max(times.values()), remarks=remarks)
    for model in models:
        *steps, rest = timed_steps(balance, place, model)
        if setups := [step.time for step in steps if step.is_setup and step.time]:
            yield Step(None, "Walking and set-ups", total(setups), remarks=rest.remarks)
        yield rest


def timed_steps(balance: Balance, place: Workplace, model: str) -> Iterator[Step]:
    """Yield all that is done for one model, with its times, and last what is left of the cycle."""
    now, leg = Fraction(), place.side
    own = [task for task in place.tasks if not model or _own_time(balance, task, model)]
    for task, following in zip(own, [*own[1:], *own[:1]], strict=True):
        if (task_leg := balance.sides.get(task.id, "")) != leg:
            yield Step(None, f"On the {(leg := task_leg)} leg")
        if (start := _start_of(balance, task, model, now)) > now:
            yield Step(None, "Wait for the other side", start - now, now, start)
        time = _own_time(balance, task, model)
        remarks = (*_on_the_option(task), *_on_the_machine(task))
        yield Step(task, task.description, time, start, now := start + time, remarks)
        if between := balance.setups_by_model[model].get(task.id):
            walk = f"Walk {'back ' if task is own[-1] else ''}to {following.location}"
            parts = {walk: between.walk, "Change tools": between.tools}
            for words, time in (parts | {f"Set up for {following.id}": between.listed}).items():
                if time:
                    yield Step(None, words, time, now, now := now + time, is_setup=True)
    cycle = place.operators * balance.cycle_time
    rest = "Idle time" if now <= cycle * CELL_PRECISION else "Overload"
    remarks = (f"Model {model}",) if model else ()
    yield Step(None, rest, abs(cycle - now), min(now, cycle), max(now, cycle), remarks)


def _own_time(balance: Balance, task: Task, model: str) -> Fraction:
    return balance.own_time_of(task, model, task.take_rate != 0)


def _start_of(balance: Balance, task: Task, model: str, free_at: Fraction) -> Fraction:
    starts = balance.model_starts[model] if balance.line.is_mixed else balance.starts
    return starts.get(task.id, free_at)


def _on_the_machine(task: Task) -> Iterator[str]:
    if task.machine_time:
        yield f"Then runs alone for {show(task.machine_time)}"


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
