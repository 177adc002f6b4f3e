"""What would work where no balance exists: more stations, a longer cycle, or a looser limit.

Each remedy changes one setting, and is offered only once a solution with it has been found.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from alb_xl.base.clock import Clock
from alb_xl.base.quantities import CELL_PRECISION, LONGEST_TIME, counted, exact, show_up
from alb_xl.model.line import Line, deviation_of, time_of, work_of
from alb_xl.model.question import Question
from alb_xl.model.rules import RULES, constraints_of, obstacles_of
from alb_xl.model.rules.rule import Loosening
from alb_xl.model.skills import own_time
from alb_xl.model.task import Task
from alb_xl.model.task_checks import MOST_STATIONS
from alb_xl.model.unit_kinds import MOST_DEVIATIONS, kinds_of, time_needed
from alb_xl.solve.questions import type_of
from alb_xl.solve.solver import Solver, solver_for

_SECONDS_FOR_EACH = 2
_MOST_STEPS = 10**6


def cycle_for(line: Line, question: Question, task: Task) -> Fraction:
    """Return the shortest cycle time at which a station could take this task."""
    needs = (
        least_time(line, question, task) / question.usable_share,
        sure_time(line, question, task),
    )
    return max(needs) / question.max_operators


def least_time(line: Line, question: Question, task: Task) -> Fraction:
    """Return the time that a task takes its quickest person."""
    of_the_team = (own_time(line, person, task) for person in question.team or ())
    return min((each for each in of_the_team if each is not None), default=time_of(line, task))


def sure_time(line: Line, question: Question, task: Task) -> Fraction:
    """Return a task's least time with the margin that the confidence asks for."""
    if not question.confidence:
        return least_time(line, question, task)
    usual, deviation = line.whole_times[task.id], deviation_of(line, task, question.variation)
    of_the_team = (own_time(line, person, task, whole=True) for person in question.team or ())
    quickest = min((each for each in of_the_team if each is not None), default=usual)

    def time_on(_: Task, model: str) -> tuple[Fraction, float]:
        share = time_of(line, task, model, whole=True) / usual if usual else Fraction(1)
        return share * quickest, deviation * float(share * quickest / usual if usual else 1)

    return time_needed(kinds_of(line, [task], time_on), question.confidence)


def too_long(line: Line, question: Question) -> list[Task]:
    """Return the tasks that no station can finish within the longest cycle time."""
    if question.longest_cycle is None:
        return []
    longest = exact(question.longest_cycle) * CELL_PRECISION
    room = 0.99 * float(longest * question.usable_share)
    doubtful = (task for task in line.tasks if _at_its_worst(line, question, task) > room)
    return [task for task in doubtful if cycle_for(line, question, task) > longest]


def _at_its_worst(line: Line, question: Question, task: Task) -> float:
    """Return a limit on a task's sure time that is quick to work out."""
    if question.team:
        return math.inf
    usual = float(line.whole_times[task.id])
    slowest = max([usual, *map(float, task.model_times.values())])
    deviation = deviation_of(line, task, question.variation) * (slowest / usual if usual else 1)
    return slowest + MOST_DEVIATIONS * deviation


def what_would_work(line: Line, question: Question, clock: Clock) -> str:
    """Return a sentence such as "7 stations would do.", or none if no single change is found."""
    first, *others = [*_remedies(line, question, clock)] or [""]
    if others:
        return f"{first} would do, and so would {', or '.join(others)}."
    return first and f"{first} would do."


def _remedies(line: Line, question: Question, clock: Clock) -> Iterator[str]:
    def share() -> Clock:
        return clock.share(1 / 2, at_most=_SECONDS_FOR_EACH)

    if size := _fewest_stations(line, question, share()):
        yield counted(size, question.counts)
    if cycle_time := shortest_cycle(line, question, share()):
        yield f"a cycle time of {show_up(cycle_time)} {line.unit}"
    for loosening in (each for rule in RULES for each in rule.loosenings(line, question)):
        if most := _least_limit(line, loosening, share()):
            yield loosening.words_for(most)


def _solver(line: Line, question: Question, clock: Clock) -> Solver | None:
    if too_long(line, question) or obstacles_of(line, question):
        return None
    return solver_for(line, question, clock)


def _fewest_stations(line: Line, question: Question, clock: Clock) -> int | None:
    if not question.most_stations:
        return None
    ample = min(math.ceil(work_of(line, line.tasks) / question.usable_share) or 1, LONGEST_TIME)
    ample = LONGEST_TIME if question.team or question.confidence else ample
    if not (solver := _solver(line, question.at_cycle(question.longest_cycle or ample), clock)):
        return None
    (asked := type_of(solver)).work(clock)
    best = asked.best()
    return best.size if best and question.most_stations < best.size <= MOST_STATIONS else None


def shortest_cycle(line: Line, question: Question, clock: Clock) -> Fraction | None:
    """Return a cycle time above the question's limit at which all else that it asks is possible."""
    if not question.longest_cycle:
        return None
    if not (question.most_stations or question.team or constraints_of(line, question)):
        return max(cycle_for(line, question, task) for task in line.tasks)
    if not (solver := _solver(line, question.on(question.most_stations or MOST_STATIONS), clock)):
        return None
    (asked := type_of(solver)).work(clock)
    cycle_time = best.cycle * solver.problem.cycle_per_tick if (best := asked.best()) else None
    return cycle_time if cycle_time and cycle_time > question.longest_cycle else None


def _least_limit(line: Line, loosening: Loosening, clock: Clock) -> Fraction | None:
    """Halve the steps between the limit as it is, and one that is known to work."""
    if not 0 <= loosening.now < loosening.ample <= LONGEST_TIME:
        return None
    step = max(loosening.step, loosening.ample / _MOST_STEPS)
    not_found, works = math.floor(loosening.now / step), math.ceil(loosening.ample / step)
    if not _finds_a_balance(line, loosening.question_with(works * step), clock.share(1 / 2)):
        return None
    while works - not_found > 1 and clock.running():
        middle = (not_found + works) // 2
        if _finds_a_balance(line, loosening.question_with(middle * step), clock.share(1 / 3)):
            works = middle
        else:
            not_found = middle
    return works * step


def _finds_a_balance(line: Line, question: Question, clock: Clock) -> bool:
    """Say whether a balance was found in time. A remedy never rests on the lack of one."""
    if not (solver := _solver(line, replace(question, method="best-first"), clock)):
        return False
    solver.find_any(solver.problem.longest, solver.problem.largest, clock)
    found = solver.findings.smallest(solver.problem.longest)
    return found is not None and found.size <= solver.problem.largest
