"""Whether each station's work fits in its time."""

from collections.abc import Iterator
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.balance.layouts.two_sided import TwoSidedBalance
from alb_xl.base.quantities import show, show_down, show_up
from alb_xl.errors import Fault
from alb_xl.model.question import Question
from alb_xl.model.setups import machine_cycle
from alb_xl.model.task import cell_of


def overloads(balance: Balance, question: Question) -> Iterator[Fault]:
    """Yield each station, or side of one, that has more work than time."""
    if isinstance(balance, TwoSidedBalance):
        return _late_sides(balance, question)
    return _overloaded_stations(balance, question)


def slow_machines(balance: Balance) -> Iterator[Fault]:
    """Yield each task whose machine is not through within the cycle."""
    line = balance.line
    for task in line.tasks:
        if (
            task.machine_time
            and (time := machine_cycle(line, task)) > balance.cycle_time * balance.precision
        ):
            yield Fault(
                f'task "{task.id}" and its machine take {show_up(time)} {line.unit}, more than the '
                f"cycle time of {show_down(balance.cycle_time)} {line.unit}.",
                cell_of(task, "machine_time"),
            )


def _overloaded_stations(balance: Balance, question: Question) -> Iterator[Fault]:
    unit = balance.line.unit
    for place, load, need in zip(balance.workplaces, balance.loads, balance.needs, strict=True):
        name, crew = balance.name_of(place.station), place.operators
        if not 1 <= crew <= question.max_operators:
            yield Fault(f"station {name} has {crew} operators.")
        # The target utilisation limits the load, and the whole cycle limits it with its margin.
        time, room, when = load, crew * balance.cycle_time * question.usable_share, ""
        if need * question.usable_share > load:
            time, room = need, crew * balance.cycle_time
            when = f" at a confidence of {show(100 * (question.confidence or 0))}%"
        if time > room * balance.precision:
            yield Fault(
                f"station {name} is overloaded: {show_up(time)} {unit}{when}, "
                f"where {show_down(room)} {unit} are allowed.",
                cell_of(place.tasks[-1], "station"),
            )


def _late_sides(balance: TwoSidedBalance, question: Question) -> Iterator[Fault]:
    unit, most = balance.line.unit, balance.cycle_time * question.usable_share
    for (number, side, tasks, _), load in zip(balance.workplaces, balance.paces, strict=True):
        end = max(map(balance.end_of, tasks), default=Fraction())
        if end <= most * balance.precision:
            continue
        message = f"the {side} side of station {balance.name_of(number)} is overloaded: "
        message += f"{show_up(end)} {unit}"
        if end > load:
            message += f" with {show(end - load)} {unit} of waiting"
        message += f", where {show_down(most)} {unit} are allowed."
        if number in balance.in_doubt:
            message += " An order that fits was not found, but may exist."
        yield Fault(message, cell_of(tasks[-1], "station"))
    if sum(balance.crews) != len(balance.workplaces):
        yield Fault("the operators are not those of the sides that have work.")
