"""The hand methods, on the same question as a balance, so that the saving can be seen."""

from dataclasses import replace
from fractions import Fraction

from alb_xl.balance import Balance
from alb_xl.question import Question
from alb_xl.solve import heuristics
from alb_xl.solve.answer import prepare, to_result
from alb_xl.solve.clock import Clock
from alb_xl.solve.evening import Floor
from alb_xl.solve.finishing import Finished


def hand_methods(balance: Balance, rules: Question, same_cycle: bool) -> dict[str, Balance | None]:
    """Each method's balance at the same cycle time, or else on the same number of stations.

    None stands for a method that gets stuck on the line's rules.
    """
    question = replace(rules, type=2, stations=balance.operators)
    if same_cycle:
        question = replace(rules, type=1, cycle_time=balance.cycle_time)
    study = prepare(balance.line, question, Clock.start(question.time_limit))
    instance, size = study.instance, balance.operators
    found: dict[str, Balance | None] = {}
    for name, rule in heuristics.HAND_METHODS.items():
        if same_cycle:
            plan = heuristics.fill_stations(instance, study.longest, rule)
        else:
            cycles = study.ledger.open_cycles(size, 1, study.longest)
            *_, plan = None, *heuristics.shortest_cycle(instance, size, cycles, rule)
            if plan:
                floor = Floor(instance, plan, plan.cycle)
                floor.pad(size)
                plan = floor.plan
        result = to_result(study, question, Finished(plan), Fraction(1)) if plan else None
        found[name] = result._balance if result else None
    return found
