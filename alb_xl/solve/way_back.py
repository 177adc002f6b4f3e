"""From a solution to a balance in the user's own tasks and times, and from a balance to a start."""

from dataclasses import replace
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.balance.layouts import BALANCES
from alb_xl.balance.layouts.two_sided import TwoSidedBalance
from alb_xl.model.operators import Operator
from alb_xl.model.task import SIDES
from alb_xl.solve.problem import Problem
from alb_xl.solve.station.schedule import Schedule, Step, in_sequence
from alb_xl.solve.station.solution import Solution, staffed
from alb_xl.solve.station.team import NOBODY


def assignment_of(problem: Problem, solution: Solution) -> dict[str, int]:
    """Return the station of each of the user's tasks, in the order of the line."""
    members = zip(problem.instance.members, solution.stations, strict=True)
    placed = {task.id: station for tasks, station in members for task in tasks}
    return {task.id: placed[task.id] for task in problem.line.tasks}


def balance_of(problem: Problem, solution: Solution) -> Balance:
    """Return a solution as a balance, with no cycle time yet."""
    question = problem.question
    balance = BALANCES[question.layout](
        problem.line,
        Fraction(1),
        assignment_of(problem, solution),
        solution.crews,
        question.usable_share,
        people=_people_of(problem, solution),
        variation=question.variation,
        confidence=question.confidence,
        setups=problem.setups,
        order=_order_of(problem, solution),
    )
    if isinstance(solution, Schedule):
        assert isinstance(balance, TwoSidedBalance)
        members = problem.instance.members
        return balance.in_sequence([(members[s.task][0], SIDES[s.side]) for s in solution.steps])
    return balance.completed(None)


def _order_of(problem: Problem, solution: Solution) -> dict[str, int]:
    """With set-ups, return each task's turn at its station."""
    orders, members, turns = problem.instance.orders, problem.instance.members, dict[str, int]()
    for tasks in solution.tasks_by_station():
        if orders and tasks:
            turns |= {members[task][0].id: n for n, task in enumerate(orders.best(tasks)[1], 1)}
    return turns


def _people_of(problem: Problem, solution: Solution) -> tuple[Operator | None, ...]:
    """Return who has each seat. Nobody has one with no work."""
    if not (team := problem.question.team):
        return ()
    seats = solution.seats
    people: list[Operator | None] = [None] * len(seats)
    for seat, (_, tasks) in enumerate(seats):
        if tasks:
            people[seat] = team[solution.people[seat]]
    return tuple(people)


def solution_of(problem: Problem, balance: Balance) -> Solution:
    """Return a valid balance as a solution. With a team, it keeps its people if all are there."""
    instance = problem.instance
    number = {person.name: n for n, person in enumerate(problem.question.team or ())}
    seated = (balance.person_of(tasks[0]) for tasks in instance.members)
    doers = [number.get(person.name, NOBODY) if person else NOBODY for person in seated]
    stations = [balance.assignment[tasks[0].id] for tasks in instance.members]
    if instance.orders:
        row = {task.id: n for n, (task,) in enumerate(instance.members)}
        for tasks in balance.stations:
            instance.orders.offer([row[task.id] for task in tasks])
    if instance.timing:
        row = {task.id: n for n, (task,) in enumerate(instance.members)}
        order = [(row[t.id], SIDES.index(balance.sides[t.id])) for t in balance.working_order]
        return in_sequence(instance, (Step(n, stations[n], side, doers[n]) for n, side in order))
    if not instance.team:
        solution = staffed(instance, stations, problem.longest)
        return replace(solution, crews=balance.crews[: len(solution.crews)])
    at_work = dict(zip(stations, doers, strict=True))
    is_whole = len(set(doers) - {NOBODY}) == len(at_work)
    if not is_whole or max(stations) > len(instance.team):
        return staffed(instance, stations, problem.longest)
    free = [person for person in range(len(instance.team)) if person not in doers]
    people = [at_work[s] if s in at_work else free.pop() for s in range(1, max(stations) + 1)]
    return staffed(instance, stations, problem.longest, people)
