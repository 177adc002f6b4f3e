"""The check that a balance is valid.

It works on the user's own tasks and exact times, and shares no code with the solvers.
"""

from collections.abc import Iterator

from alb_xl.balance.balance import Balance
from alb_xl.balance.check.order import order_faults
from alb_xl.balance.check.overloads import overloads, slow_machines
from alb_xl.balance.check.team import team_faults
from alb_xl.errors import Fault
from alb_xl.model.question import Question
from alb_xl.model.rules import RULES
from alb_xl.model.rules.rule import ModelLoad, Station, breach


def check(balance: Balance, question: Question) -> list[Fault]:
    """List every way in which the balance breaks its line's rules."""
    faults = [*_unplaced(balance)]
    kept = [origin for origin in balance.origins if origin]
    if kept != sorted(set(kept)):
        faults.append(Fault("today's stations have changed their order."))
    faults += order_faults(balance)
    stations = _stations_of(balance)
    for rule in RULES:
        faults += rule.breaches(balance.line, question, stations)
    if question.team:
        faults += team_faults(balance, question.team)
    faults += overloads(balance, question)
    faults += slow_machines(balance)
    return faults


def _stations_of(balance: Balance) -> list[Station]:
    stations = [
        Station(balance.name_of(number), tasks, balance.origin_of(number), [])
        for number, tasks in enumerate(balance.stations, 1)
    ]
    for number, side, tasks, operators in balance.workplaces:
        for model in balance.line.model_shares if balance.line.is_mixed else ():
            load = ModelLoad(model, side, balance.peak_work_of(tasks, model), operators)
            stations[number - 1].model_loads.append(load)
    return stations


def _unplaced(balance: Balance) -> Iterator[Fault]:
    for task in balance.line.tasks:
        if not 1 <= balance.assignment.get(task.id, 0) <= len(balance.crews):
            yield breach(task, "has no station")
