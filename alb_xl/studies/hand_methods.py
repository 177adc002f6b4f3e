"""The hand methods, on the same question as a balance, so that the saving can be seen."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from alb_xl.balance.balance import Balance
from alb_xl.base.clock import Clock
from alb_xl.errors import InputError
from alb_xl.model.line import Line, in_order
from alb_xl.model.question import Question
from alb_xl.model.settings import STRAIGHT
from alb_xl.solve.answer import prepare, to_result
from alb_xl.solve.engines.heuristics import priority_rules
from alb_xl.solve.engines.heuristics.exchanges import Exchanges
from alb_xl.solve.goals.choosing import Chosen
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution

HAND_METHODS: dict[str, priority_rules.Rule] = {
    "Ranked positional weight": priority_rules.ranked_positional_weight,
    "Largest candidate": priority_rules.largest_candidate,
    "Kilbridge and Wester": priority_rules.kilbridge_wester,
    "Most following tasks": priority_rules.most_followers,
    "Fewest following tasks": priority_rules.fewest_followers,
    "Shortest task time": priority_rules.shortest_task,
}
TIE_BREAK = "A tie goes to the longer task, and then to the earlier row."


class HandBalance(NamedTuple):
    """A hand method's balance, with each station's task ids in the order in which it took them."""

    balance: Balance
    chosen: list[list[str]]


def _priorities(instance: Instance, line: Line, rule: priority_rules.Rule) -> list[int]:
    row = {task.id: index for index, task in enumerate(line.tasks)}
    rows = np.array([min(row[task.id] for task in tasks) for tasks in instance.members])
    return list(
        np.lexsort(np.array([-rows, instance.times, rule(instance.graph)])).argsort().tolist()
    )


def _order_chosen(instance: Instance, solution: Solution, priorities: list[int]) -> list[list[str]]:
    ranked = sorted(range(len(priorities)), key=lambda t: (solution.stations[t], -priorities[t]))
    place = {task: index for index, task in enumerate(ranked)}
    before = {place[t]: [place[each] for each in instance.graph.predecessors[t]] for t in ranked}
    chosen: list[list[str]] = [[] for _ in solution.crews]
    for task in map(ranked.__getitem__, in_order(before)):
        chosen[solution.stations[task] - 1] += [member.id for member in instance.members[task]]
    return chosen


def hand_methods(
    balance: Balance, rules: Question, same_cycle: bool
) -> dict[str, HandBalance | None]:
    """Return each method's balance at the same cycle time, or else on the same number of stations.

    They balance a straight line. None stands for a method that gets stuck on the line's rules.
    """
    if balance.staffs_sides:
        raise InputError("The hand methods are for straight lines, and cannot use two sides.")
    if rules.team:
        raise InputError("The hand methods take all operators as alike. Leave the team out.")
    if balance.setups:
        raise InputError("The hand methods know no walking and no set-ups. Clear those to compare.")
    rules = replace(rules, layout=STRAIGHT)
    question = replace(rules, type=2, stations=balance.operators)
    if same_cycle:
        question = replace(rules, type=1, cycle_time=balance.cycle_time)
    solver = prepare(balance.line, question, Clock.start(question.time_limit))
    instance, size = solver.instance, balance.operators
    found: dict[str, HandBalance | None] = {}
    for name, method in HAND_METHODS.items():
        priorities = _priorities(instance, balance.line, method)
        rule = partial(_given, priorities)
        if same_cycle:
            solution = priority_rules.fill_stations(instance, solver.problem.longest, rule)
        else:
            cycles = solver.findings.open_cycles(size, 1, solver.problem.longest)
            fill = partial(priority_rules.fill_stations, instance, rule=rule)
            *_, solution = None, *priority_rules.shortest_cycle(fill, size, cycles)
            if solution:
                exchanges = Exchanges(instance, solution, solution.cycle)
                exchanges.pad(size)
                solution = exchanges.solution
        found[name] = None
        if solution:
            result = to_result(solver, question, Chosen(solution), Fraction(1))
            found[name] = HandBalance(result.balance, _order_chosen(instance, solution, priorities))
    return found


def _given(priorities: list[int], _: object) -> list[int]:
    return priorities
