"""The check that a balance is valid.

It works on the user's own tasks and exact times, and shares no code with the solvers.
"""

from collections.abc import Iterator, Sequence

from alb_xl.balance.balance import Balance
from alb_xl.errors import Fault
from alb_xl.model.line import cell_of
from alb_xl.model.operators import Operator
from alb_xl.model.question import Question
from alb_xl.model.rules import RULES
from alb_xl.model.rules.rule import ModelLoad, Station, breach
from alb_xl.model.skills import own_time


def check(balance: Balance, question: Question) -> list[Fault]:
    """List every way in which the balance breaks its line's rules."""
    faults = [*_unplaced(balance)]
    kept = [origin for origin in balance.origins if origin]
    if kept != sorted(set(kept)):
        faults.append(Fault("today's stations have changed their order."))
    faults += balance.order_faults()
    stations = _stations_of(balance)
    for rule in RULES:
        faults += rule.breaches(balance.line, question, stations)
    if question.team:
        faults += _team_faults(balance, question.team)
    faults += balance.overloads(question)
    return faults


def _stations_of(balance: Balance) -> list[Station]:
    stations = [
        Station(balance.name_of(number), tasks, balance.origin_of(number), [])
        for number, tasks in enumerate(balance.stations, 1)
    ]
    for number, side, tasks, operators in balance.workplaces:
        for model in balance.line.mix:
            load = ModelLoad(model, side, balance.work_of(tasks, model), operators)
            stations[number - 1].model_loads.append(load)
    return stations


def _team_faults(balance: Balance, team: Sequence[Operator]) -> Iterator[Fault]:
    present, seated = {person.name for person in team}, dict[str, str]()
    for number, side, tasks, _ in balance.workplaces:
        if not tasks:
            continue
        place, person = f"station {balance.name_of(number)}", balance.person_at(number, side)
        if side:
            place = f"the {side} side of {place}"
        cell = cell_of(tasks[0], "station")
        if not person:
            yield Fault(f"{place} has nobody who is present and can do its tasks.", cell)
        elif person.name not in present:
            yield Fault(f"{person.name} is at {place}, and is absent.", cell)
        elif (first := seated.setdefault(person.name, place)) != place:
            yield Fault(f"{person.name} is at both {first} and {place}.", cell)
        for task in tasks:
            if person and own_time(balance.line, person, task) is None:
                yield breach(task, f"is at {place}, and {person.name} cannot do it")


def _unplaced(balance: Balance) -> Iterator[Fault]:
    for task in balance.line.tasks:
        if not 1 <= balance.assignment.get(task.id, 0) <= len(balance.crews):
            yield breach(task, "has no station")
