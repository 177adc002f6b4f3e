"""Choosing among equally good plans: the fewest moves, the least spread, or just an even one."""

from dataclasses import replace
from typing import NamedTuple

from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.instance import Instance
from alb_xl.solve.core.solution import Plan
from alb_xl.solve.heuristics.exchanges import Floor
from alb_xl.solve.solver import Study


class Finished(NamedTuple):
    plan: Plan
    fewest_moves: bool = False
    least_spread: bool = False


def finish(study: Study, plan: Plan, size: int, cycle: int, clock: Clock) -> Finished:
    """A plan of exactly this size and within this cycle. Moves count before spread."""
    question, instance = study.question, study.instance
    today = study.todays_plan(size, cycle)
    if today and today.size <= size and today.cycle <= cycle:
        plan = today
    first_part = clock.share(1 / 2 if question.level else 1)
    if question.rebalances:
        finished = _fewest_moves(study, plan, size, cycle, first_part)
        instance = replace(instance, max_moves=instance.moves(finished.plan.stations))
    else:
        finished = Finished(_even(study, plan, size, cycle, first_part))
    if not question.level:
        return finished
    plan = finished.plan
    spread = plan.spread(cycle)
    bound = float(instance.max_operators == 1 and instance.work % size > 0)
    if spread > bound:
        from alb_xl.solve.milp.engine import PulpEngine

        engine = PulpEngine(instance, study.ledger, question.solver)
        better, proven = engine.least_spread(size, cycle, spread - 1, clock)
        plan, bound = better or plan, max(bound, proven)
    return Finished(plan, finished.fewest_moves, bound > plan.spread(cycle) - 1)


def _even(study: Study, plan: Plan, size: int, cycle: int, clock: Clock) -> Plan:
    """The more even of this plan and a fresh one with a lower bottleneck.

    The fresh one owes nothing to the first, so a balance that is solved again stays as it is.
    """
    plans = [plan]
    if study.question.type == 1 and study.searches:
        plans += filter(None, [study.search.lower_bottleneck(size, cycle, clock.share(1 / 2))])
    evened = (_settled(study.instance, each, size, cycle, clock) for each in plans)
    return min(evened, key=lambda each: each.roughness)


def _settled(instance: Instance, plan: Plan, size: int, cycle: int, clock: Clock) -> Plan:
    floor = Floor(instance, plan, cycle)
    floor.fill(size)
    floor.even_out(clock)
    # Evening can free a crew to be split, and that can call for more evening.
    for _ in range(3 if instance.max_operators > 1 else 0):
        floor.fill(size)
        floor.even_out(clock)
    return floor.plan


def _fewest_moves(study: Study, plan: Plan, size: int, cycle: int, clock: Clock) -> Finished:
    instance = study.instance
    floor = Floor(instance, plan, cycle)
    floor.pad(size)
    floor.go_home()
    plan, bound = floor.plan, 0.0
    if moves := instance.moves(plan.stations):
        better, bound = study.pulp.fewest_moves(size, cycle, moves - 1, clock)
        plan = better or plan
    # Empty stations get work only where that costs no further move.
    moves = instance.moves(plan.stations)
    plan = _settled(replace(instance, max_moves=moves), plan, size, cycle, clock)
    return Finished(plan, fewest_moves=bound > moves - 1)
