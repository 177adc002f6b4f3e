"""From a line and a question to a checked result."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

from alb_xl.balance import Balance, check
from alb_xl.errors import InputError, NoBalanceError
from alb_xl.line import Line, work_of
from alb_xl.quantities import exact, show
from alb_xl.question import Question
from alb_xl.result import Proof, Result
from alb_xl.solve.conflicts import explain, tasks_too_long
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.questions.types import Goal, goal_of
from alb_xl.solve.second_goals.choosing import Finished, finish
from alb_xl.solve.solver import Study

_KEPT_FOR_EVENING = 0.04
_KEPT_FOR_SECOND_OBJECTIVE = 0.5


def solve(line: Line, question: Question, clock: Clock) -> Result:
    return _answer(prepare(line, question, clock))


def prepare(line: Line, question: Question, clock: Clock) -> Study:
    if not work_of(line, line.tasks) and question.type != 1 and not question.cycle_range[0]:
        raise InputError("Every task takes no time, so there is no cycle time. Enter the times.")
    if question.rebalances and not any(task.station for task in line.tasks):
        raise InputError("Rebalancing needs today's stations. Fill in the Station column.")
    if question.model_cap is not None and not line.mix:
        raise InputError("A cap on each model's load needs several models. Add them, or clear it.")
    if faults := tasks_too_long(line, question):
        raise NoBalanceError(*faults)
    if question.solver.lower() != "highs":
        from alb_xl.solve.milp.backend import find_solver

        find_solver(question.solver)  # to refuse one that is not installed, even if not needed
    return Study(line, question, clock)


def _answer(study: Study) -> Result:
    question, clock = study.question, study.clock
    goal = goal_of(study)
    clock.follow(lambda: _progress(study, goal))
    second = question.rebalances or question.level
    with clock.interruptible():
        goal.pursue(clock.share(1 - (_KEPT_FOR_SECOND_OBJECTIVE if second else _KEPT_FOR_EVENING)))
        if not goal.standing() and goal.bound():
            goal.pursue(clock)
    standing, bound = goal.standing(), goal.bound()
    if bound is None:
        clock.follow(lambda: "No balance exists. Finding the cause.")
        raise NoBalanceError(*explain(study.line, question, partial(_impossible, clock=clock)))
    if standing is None:
        raise NoBalanceError(
            "No balance was found in time, though one may exist. Raise the time limit, or loosen "
            "the limits or the rules."
        )
    finished = None
    with clock.interruptible():
        finished = finish(study, *standing, clock)
    return to_result(study, question, finished or finish(study, *standing, clock), bound)


def _impossible(line: Line, question: Question, clock: Clock) -> bool:
    """Whether it can be proven in a moment that no balance is within the question's limits."""
    if not clock.running():
        return False
    study = Study(line, question, clock)
    largest = min(
        question.most_stations or study.instance.largest_size, study.instance.largest_size
    )
    study.find_any(study.longest, largest, clock.share(1 / 8))
    return study.ledger.least_size(study.longest) > largest


def _in_own_terms(study: Study, question: Question, value: Fraction) -> Fraction:
    return value if question.type == 1 else value * study.scale.tick


def _progress(study: Study, goal: Goal) -> str:
    standing, bound = goal.standing(), goal.bound()
    if not (standing and bound):
        return "No balance yet."
    question, unit = study.question, study.line.unit
    cycle = study.counted_cycle(standing.cycle) * study.scale.tick
    least = _in_own_terms(study, question, bound)
    if question.type == 1:
        return f"Best: {standing.size} {question.counts}s. Bound: {least}."
    if question.type == 2:
        return f"Best: cycle time {show(cycle)} {unit}. Bound: {show(least)} {unit}."
    work = study.instance.work * study.scale.tick
    return (
        f"Best: idle time {show(standing.size * cycle - work)} {unit}. Bound: "
        f"{show(least - work)} {unit}."
    )


def to_result(study: Study, question: Question, finished: Finished, bound: Fraction) -> Result:
    """Back through the door: the user's own tasks and exact times, and the independent check."""
    line, plan = study.line, finished.plan
    members = zip(study.instance.members, plan.stations, strict=True)
    placed = {task.id: station for tasks, station in members for task in tasks}
    assignment = {task.id: placed[task.id] for task in line.tasks}
    balance = Balance(line, Fraction(1), assignment, plan.crews)
    cycle = study.counted_cycle(plan.cycle)
    if question.type == 1 and question.cycle_time:
        cycle_time = exact(question.cycle_time)
        achieved = objective = Fraction(plan.size)
    else:
        cycle_time = max(study.shortest * study.scale.tick, balance.bottleneck)
        count = plan.size if question.type == 3 else 1
        achieved, objective = count * cycle, count * cycle_time
    balance = replace(balance, cycle_time=cycle_time)
    if faults := check(balance, question):
        raise AssertionError(f"A balance failed the independent check: {faults[0]}")
    # What rounding added to the answer is taken off the bound too, so the gap stays as proven.
    least = objective - _in_own_terms(study, question, max(Fraction(), achieved - bound))
    proof = Proof(
        least,
        study.ledger.proven_by,
        finished.fewest_moves,
        finished.least_spread,
        study.scale.resolution,
    )
    return Result(question, balance, proof, tuple(_notes(study, question, balance)))


def _notes(study: Study, question: Question, balance: Balance) -> Iterator[str]:
    if resolution := study.scale.resolution:
        yield (
            f"Some times have too many digits to work with, so all were rounded up to a resolution "
            f"of {show(resolution)} {study.line.unit}. The balance is valid for the times "
            "as given; "
            "the proof is for the rounded ones."
        )
    if question.type == 3 and balance.operators == 1 and question.cycle_range[1] is None:
        yield "One station never has idle time. Set a longest cycle time, or more fewest stations."
    if empty := [str(number) for number, tasks in enumerate(balance.stations, 1) if not tasks]:
        shown = ", ".join(empty if len(empty) <= 10 else [*empty[:3], "…", empty[-1]])
        yield f"There is no work for station {shown}."
