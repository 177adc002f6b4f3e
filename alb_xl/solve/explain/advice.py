"""What else the engineer should know of an answer: what holds it back, and what is close by."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.balance.floor import on_the_floor
from alb_xl.base.clock import Clock
from alb_xl.base.quantities import counted, exact, listed, show, show_up
from alb_xl.model.combinations import CREWS, takes
from alb_xl.model.line import work_of
from alb_xl.solve.fewest_moves import todays_size
from alb_xl.solve.goals.fewest_moves import FewestMoves
from alb_xl.solve.goals.minimizing import minimize
from alb_xl.solve.solver import Solver, solver_for
from alb_xl.solve.station.solution import Solution
from alb_xl.solve.way_back import balance_of, solution_of

_SECONDS = 0.3  # for each look
_NEAR = Fraction(1, 200)  # of the cycle time
_NEAR_IN_STATIONS = Fraction(1, 10)  # on a long line, a little more time always saves a station


def on_the_cycle(solver: Solver, solution: Solution, clock: Clock) -> Iterator[str]:
    """Say where a cycle time that was minimised does not need all of its stations, and why."""
    size, cycle = solution.size, math.floor(solver.problem.counted_cycle(solution.cycle))
    if size > 1 and solver.findings.least_size(cycle) < size:
        solver.minimize_size(cycle, min(size - 1, solver.problem.largest), clock.share(1, _SECONDS))
        if (fewer := solver.findings.smallest(cycle)) and fewer.size < size:
            staff = fewer.operators
            verb = "reaches" if fewer.size == 1 else "reach"
            note = f"{counted(fewer.size, solver.question.counts)} {verb} this cycle too"
            if staff != fewer.size:
                note += f", with {staff} operators"
            yield f"{note}."
    if (
        cycle == solver.instance.cycle_for_any_task
        and any(solution.idle_times(cycle))
        and not solution.margins
    ):
        yield _longest_tasks(solver)


def _longest_tasks(solver: Solver) -> str:
    line, question, instance = solver.line, solver.question, solver.instance
    most = max(instance.times)
    longest = [
        members
        for members, time in zip(instance.members, instance.times, strict=True)
        if time == most
    ]
    time = f"{show_up(work_of(line, longest[0]))} {line.unit}"
    if question.team:
        names = listed([f'"{task.id}"' for task in longest[0]], 4)
        return f"The quickest person's time for {names} sets the cycle time. Split that work."
    if group := next((tasks for tasks in longest if len(tasks) > 1), None):
        names = listed([f'"{task.id}"' for task in group], 4)
        cause, way = f"Tasks {names} must share a station, and their {time} set", "let them part"
    elif len(longest) > 1:
        names = listed([f'"{task.id}"' for (task,) in longest], 4)
        cause, way = f"Tasks {names} take {time} each, and set", "split them"
    else:
        cause, way = f'Task "{longest[0][0].id}" takes {time}, and sets', "split it"
    if takes(question, CREWS, line):
        more = "more" if question.max_operators > 1 else "several"
        way += f', or allow {more} operators at a station with "Most operators per station"'
    return f"{cause} the cycle time. More {question.counts}s cannot shorten it: {way}."


def on_renumbering(solver: Solver, balance: Balance, clock: Clock) -> Iterator[str]:
    """Say where opening or closing a station in the middle of the line would save moves."""
    asked = solver.question
    if asked.renumber or not (asked.rebalances and balance.moves):
        return
    if asked.team and balance.size > len(asked.team):  # its empty stations would close
        return
    question = replace(asked, renumber=True)
    other = on_the_floor(balance, question)
    if other.move_cost >= balance.move_cost and clock.left > _SECONDS:
        free = solver_for(solver.line, question, clock)
        start = solution_of(free.problem, balance).padded(balance.size)
        cycle = max(start.cycle, free.problem.scale.capacity(balance.target))
        instance = free.instance
        if instance.timing:  # no fewer moves are worth another operator
            instance = replace(
                instance, timing=instance.timing._replace(most_operators=start.operators)
            )
        goal = FewestMoves(free, instance, start.size, cycle)
        found, _ = minimize(goal, start, clock.share(1, _SECONDS))
        other = on_the_floor(balance_of(free.problem, found), question)
    if other.move_cost < balance.move_cost:
        cost = ""
        if other.move_cost != len(other.moves):
            cost = f" at a cost of {show(other.move_cost)}"
        yield (
            f"If stations could open and close anywhere along the line, it would take "
            f"{counted(len(other.moves), 'move')}{cost}. To allow that, "
            'set "Open and close stations anywhere" to yes.'
        )


def on_keeping_stations(solver: Solver, balance: Balance) -> Iterator[str]:
    """Say what keeping today's stations would take, where moves were spent on saving some.

    The moves have used up the time limit, so this takes a twentieth more.
    """
    asked = solver.question
    if not (asked.rebalances and balance.moves) or asked.type == 2:
        return
    if (today := todays_size(solver)) <= balance.size:
        return
    clock = Clock.start(min(asked.time_limit / 20, 1))
    kept = solver_for(solver.line, asked.at_cycle(balance.cycle_time), clock)
    goal = FewestMoves(
        kept, kept.instance, min(today, kept.instance.largest_size), kept.problem.longest
    )
    start = solution_of(kept.problem, balance)
    if start.cycle > goal.cycle or start.size > goal.size:
        return
    found, is_least = minimize(goal, start, clock)
    other = on_the_floor(balance_of(kept.problem, found), asked)
    if other.move_cost < balance.move_cost:
        moves = counted(len(other.moves), "move") + ("" if is_least else " or fewer")
        yield (
            f"Keeping today's {counted(today, asked.counts)} would take {moves}, and this takes "
            f'{len(balance.moves)}. For that, choose the question "Fewest moves".'
        )


def near_miss(solver: Solver, size: int, clock: Clock) -> tuple[Solver, Solution] | None:
    """Look for a solution of Type I with a station fewer, at a barely longer cycle time.

    Only a cycle time between two ticks is looked into: a takt, or a figure that was rounded.
    """
    question = solver.question
    ticks = exact(question.cycle_time or 0) / solver.problem.cycle_per_tick
    longest = math.floor(ticks * (1 + min(_NEAR, _NEAR_IN_STATIONS / size)))
    if (ticks.denominator == 1 and not solver.problem.scale.resolution) or size == 1:
        return None
    if longest <= ticks or solver.findings.least_size(longest) >= size or not clock.running():
        return None
    other = solver_for(solver.line, question.on(size - 1), clock)
    other.minimize_cycle(size - 1, longest, clock.share(1, _SECONDS))
    found = other.findings.fastest(size - 1)
    return (other, found) if found and found.cycle <= longest else None
