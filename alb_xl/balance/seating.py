"""Who takes which station, once the stations have their tasks."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import CELL_PRECISION, exact
from alb_xl.model.operators import Operator
from alb_xl.model.question import Question
from alb_xl.model.skills import own_time

Load = TypeVar("Load", int, Fraction)


def cheapest_seating(costs: Sequence[Sequence[float]]) -> list[int]:
    """Return a different person for each station, at the least summed cost (Kuhn and Munkres).

    `costs` is by station and then person. There are no fewer people than stations.
    """
    people = range(len(costs[0]))
    seat_of, price = dict[int, int](), [0.0] * len(people)
    for station, own in enumerate(costs):
        distance = [own[person] - price[person] for person in people]
        came_from, left, reached = [-1] * len(people), set(people), []
        while (person := min(left, key=lambda each: (distance[each], each))) in seat_of:
            left.remove(person)
            reached.append(person)
            theirs = costs[seat_of[person]]
            base = distance[person] - theirs[person] + price[person]
            for other in left:
                if (onward := base + theirs[other] - price[other]) < distance[other]:
                    distance[other], came_from[other] = onward, person
        for each in reached:
            price[each] += distance[each] - distance[person]
        while (before := came_from[person]) >= 0:
            seat_of[person], person = seat_of[before], before
        seat_of[person] = station
    return sorted(seat_of, key=seat_of.__getitem__)


def seating_within(
    loads: Sequence[Sequence[Load | None]],
    most: Load,
    is_home: Callable[[int, int], bool] = lambda station, person: False,
) -> list[int] | None:
    """Seat people so that no load is over the most, with as many at home as can be.

    `loads` is by station and then person, with None where that person cannot.
    """
    too_much = 4 * len(loads)
    costs = [
        [
            too_much if load is None or load > most else 1 - is_home(station, person)
            for person, load in enumerate(own)
        ]
        for station, own in enumerate(loads)
    ]
    people = cheapest_seating(costs)
    return people if all(own[p] < too_much for own, p in zip(costs, people, strict=True)) else None


def quickest_seating(loads: Sequence[Sequence[Load | None]]) -> list[int] | None:
    """Seat people so that the highest load is least, or return None if they cannot all be."""
    if len(loads) > len(loads[0]):
        return None
    levels = sorted({load for own in loads for load in own if load is not None})
    least = bisect_left(levels, True, key=lambda most: seating_within(loads, most) is not None)
    return seating_within(loads, levels[least]) if least < len(levels) else None


def best_people(balance: Balance, question: Question) -> list[Operator | None]:
    """Return the people who run a balance quickest.

    A station has None if it has no work, or if nobody can take it.
    """
    line, team = balance.line, question.team or ()
    cap = question.model_cap and exact(question.model_cap) * CELL_PRECISION

    def load(person: Operator, station: int, model: str | None = None) -> Fraction | None:
        times = [own_time(line, person, task, model) for task in balance.stations[station]]
        if cap and not model and any((load(person, station, m) or 0) > cap for m in line.mix):
            return None
        return None if None in times else sum(filter(None, times), Fraction())

    working = [station for station, tasks in enumerate(balance.stations) if tasks]
    loads = [[load(person, station) for person in team] for station in working]
    seated: list[Operator | None] = [None] * len(balance.crews)
    for station, person in zip(working, _some_seating(loads) if loads else (), strict=True):
        seated[station] = team[person] if person < len(team) else None
    return seated


def _some_seating(loads: Sequence[Sequence[Fraction | None]]) -> list[int]:
    """Seat the quickest, or else as many as can be. A number past the last person is nobody."""
    if people := quickest_seating(loads):
        return people
    nobody = [0.5] * len(loads)
    return cheapest_seating([[*(float(each is None) for each in own), *nobody] for own in loads])
