"""The hand methods, on the same question as a balance, so that the saving can be seen."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from alb_xl.balance import Balance
from alb_xl.line import Line, in_order
from alb_xl.question import Question
from alb_xl.solve.answer import prepare, to_result
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.instance import Instance
from alb_xl.solve.core.solution import Plan
from alb_xl.solve.heuristics.exchanges import Floor
from alb_xl.solve.heuristics.priority_rules import priority_rules as heuristics
from alb_xl.solve.second_goals.choosing import Finished

HAND_METHODS: dict[str, heuristics.Rule] = {
    "Ranked positional weight": heuristics.ranked_positional_weight,
    "Largest candidate": heuristics.largest_candidate,
    "Kilbridge and Wester": heuristics.kilbridge_wester,
    "Most following tasks": heuristics.most_followers,
    "Fewest following tasks": heuristics.fewest_followers,
    "Shortest task time": heuristics.shortest_task,
}
TIE_BREAK = "A tie goes to the longer task, and then to the earlier row."


class Worked(NamedTuple):
    """`chosen` has each station's task ids in the order in which the method took them."""

    balance: Balance
    chosen: list[list[str]]


def _priorities(instance: Instance, line: Line, rule: heuristics.Rule) -> list[int]:
    row = {task.id: index for index, task in enumerate(line.tasks)}
    rows = np.array([min(row[task.id] for task in tasks) for tasks in instance.members])
    return list(
        np.lexsort(np.array([-rows, instance.times, rule(instance.graph)])).argsort().tolist()
    )


def _order_chosen(instance: Instance, plan: Plan, priorities: list[int]) -> list[list[str]]:
    ranked = sorted(range(len(priorities)), key=lambda t: (plan.stations[t], -priorities[t]))
    place = {task: index for index, task in enumerate(ranked)}
    before = {place[t]: [place[each] for each in instance.graph.predecessors[t]] for t in ranked}
    chosen: list[list[str]] = [[] for _ in plan.crews]
    for task in map(ranked.__getitem__, in_order(before)):
        chosen[plan.stations[task] - 1] += [member.id for member in instance.members[task]]
    return chosen


def hand_methods(balance: Balance, rules: Question, same_cycle: bool) -> dict[str, Worked | None]:
    """Each method's balance at the same cycle time, or else on the same number of stations.

    None stands for a method that gets stuck on the line's rules.
    """
    question = replace(rules, type=2, stations=balance.operators)
    if same_cycle:
        question = replace(rules, type=1, cycle_time=balance.cycle_time)
    study = prepare(balance.line, question, Clock.start(question.time_limit))
    instance, size = study.instance, balance.operators
    found: dict[str, Worked | None] = {}
    for name, method in HAND_METHODS.items():
        priorities = _priorities(instance, balance.line, method)
        rule = partial(_given, priorities)
        if same_cycle:
            plan = heuristics.fill_stations(instance, study.longest, rule)
        else:
            cycles = study.ledger.open_cycles(size, 1, study.longest)
            *_, plan = None, *heuristics.shortest_cycle(instance, size, cycles, rule)
            if plan:
                floor = Floor(instance, plan, plan.cycle)
                floor.pad(size)
                plan = floor.plan
        found[name] = None
        if plan:
            result = to_result(study, question, Finished(plan), Fraction(1))
            found[name] = Worked(result._balance, _order_chosen(instance, plan, priorities))
    return found


def _given(priorities: list[int], _: object) -> list[int]:
    return priorities
