"""Who takes which station, once the stations have their tasks."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeVar

from alb_xl.balance.balance import Balance, Workplace
from alb_xl.base.quantities import CELL_PRECISION, exact
from alb_xl.model.operators import Operator
from alb_xl.model.question import Question
from alb_xl.model.skills import who_can

Load = TypeVar("Load", int, Fraction)


def cheapest_seating(costs: Sequence[Sequence[float]]) -> list[int]:
    """Return a different person for each station, at the least summed cost (Kuhn and Munkres).

    `costs` is by station and then person. There are no fewer people than stations.
    """
    people = range(len(costs[0]))
    seat_of, price = dict[int, int](), [0.0] * len(people)
    for station, row in enumerate(costs):
        distance = [row[person] - price[person] for person in people]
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
            for person, load in enumerate(row)
        ]
        for station, row in enumerate(loads)
    ]
    people = cheapest_seating(costs)
    return people if all(row[p] < too_much for row, p in zip(costs, people, strict=True)) else None


def quickest_seating(loads: Sequence[Sequence[Load | None]]) -> list[int] | None:
    """Seat people so that the highest load is least, or return None if they cannot all be."""
    if len(loads) > len(loads[0]):
        return None
    levels = sorted({load for row in loads for load in row if load is not None})
    least = bisect_left(levels, True, key=lambda most: seating_within(loads, most) is not None)
    return seating_within(loads, levels[least]) if least < len(levels) else None


def best_people(balance: Balance, question: Question) -> list[Operator | None]:
    """Return the people who run a balance quickest, as `Balance.people` has them.

    A place has None if it has no work, or if nobody can take it.
    """
    team, sides = question.team or (), balance.station_sides
    seated: list[Operator | None] = [None] * (len(balance.crews) * len(sides))
    places = [place for place in balance.workplaces if place.tasks]
    alone = [balance.with_people([person] * len(seated)) for person in team]
    needs = [[_cycle_needed(each, place, question) for each in alone] for place in places]
    for place, person in zip(places, _some_seating(needs) if needs else (), strict=True):
        if person < len(team):
            seated[(place.station - 1) * len(sides) + sides.index(place.side)] = team[person]
    return seated


def _cycle_needed(balance: Balance, place: Workplace, question: Question) -> Fraction | None:
    """Return None if the person there cannot do a task, or would pass the cap on a model."""
    person = balance.person_at(place.station, place.side)
    if not person or not all(who_can([person], task) for task in place.tasks):
        return None
    for model in balance.line.mix if question.model_cap else ():
        if balance.work_of(place.tasks, model) > exact(question.model_cap or 0) * CELL_PRECISION:
            return None
    return balance.cycle_needed(place)


def _some_seating(loads: Sequence[Sequence[Fraction | None]]) -> list[int]:
    """Seat the quickest, or else as many as can be. A number past the last person is nobody."""
    if people := quickest_seating(loads):
        return people
    nobody = [0.5] * len(loads)
    return cheapest_seating([[*(float(each is None) for each in row), *nobody] for row in loads])
