"""A balance beside the floor as it stands: which station is which, and making it today's."""

from collections.abc import Sequence
from dataclasses import replace

from alb_xl.balance.balance import Balance
from alb_xl.balance.matching import Origins, Stay, match, positions_of
from alb_xl.balance.station_names import key_of, names_for
from alb_xl.model.line import Line, move_weights, places_of
from alb_xl.model.operators import Operator
from alb_xl.model.question import Question
from alb_xl.model.task import Task


def renumbers(line: Line, question: Question) -> bool:
    """Say whether stations may open and close anywhere among those that the line has today."""
    return question.renumber and any(task.station for task in line.tasks)


def on_the_floor(
    balance: Balance, question: Question, names: Sequence[str] = (), known: Origins | None = None
) -> Balance:
    """Say of each station which of today's it is, and name it.

    Where the balance and the floor both have names, those tell. Otherwise stations keep their
    numbers, or with `renumber` they are matched so that the moves cost least. `known` origins stay
    unless others are cheaper, so that a hand edit which breaks a rule is not explained away.
    """
    line, count = balance.line, len(balance.crews)
    if names and line.station_names:
        number = {key_of(name): station for station, name in enumerate(line.station_names, 1)}
        origins = tuple(number.get(key_of(name)) for name in names)
        if list(kept := positions_of(origins)) == sorted(kept):
            return replace(balance, origins=origins, names=tuple(names))
    origins = _matched(balance, question) if renumbers(line, question) else ()
    if origins and known is not None:
        known = known and (*known, *[None] * count)[:count]
        origins = min(known, origins, key=lambda each: replace(balance, origins=each).move_cost)
    called = tuple(names) or names_for(line.station_names, origins or range(1, count + 1))
    return replace(balance, origins=origins, names=called)


def _matched(balance: Balance, question: Question) -> Origins:
    """Where no match keeps the fixed stations, they are left for the check to report."""
    at, count, weights = balance.assignment, len(balance.crews), move_weights(balance.line)
    tasks = [task for task in balance.line.tasks if 1 <= at.get(task.id, 0) <= count]
    stays = [Stay(at[t.id], int(t.station), weights[t.id]) for t in tasks if t.station]
    bound_to = [(at[t.id], places) for t in tasks if (places := places_of(t)) is not None]
    seats = [(station, int(who.station)) for who, station in balance.seated if who.station]
    return match(count, stays, bound_to, question.max_moves, seats) or match(count, stays) or ()


def adopted_team(balance: Balance, team: Sequence[Operator]) -> list[Operator]:
    """Return the team with this balance's stations as today's."""
    at = {person.name: number for person, number in balance.seated}
    return [replace(person, station=at.get(person.name)) for person in team]


def adopted(balance: Balance) -> Line:
    """Return the line with this balance as today's. Fixed and allowed stations follow theirs."""
    position = positions_of(balance.origins)
    last = max([*position, *(task.station or 0 for task in balance.line.tasks)])

    def followed(stations: Sequence[int]) -> list[int]:
        if not balance.origins:
            return list(stations)
        beyond = len(balance.crews) - last  # stations past the end of the line stay past it
        return [position.get(s) or s + beyond for s in stations if s in position or s > last]

    def moved(task: Task) -> Task:
        first, end = task.fixed_station or (1, 0)
        fixed = followed(range(int(first), int(end) + 1))
        return replace(
            task,
            station=balance.assignment.get(task.id),
            fixed_station=(fixed[0], min(fixed[-1], max(end, fixed[0], len(balance.crews))))
            if fixed
            else None,
            allowed_stations=followed(task.allowed_stations),
        )

    tasks = [moved(task) for task in balance.line.tasks]
    return replace(balance.line, tasks=tasks, station_names=balance.names)
