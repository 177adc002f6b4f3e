"""With a team: the fewest people who leave today's stations, once all else is settled."""

from collections import Counter
from typing import TYPE_CHECKING, cast

from alb_xl.balance.seating import seating_within
from alb_xl.base.clock import Clock
from alb_xl.solve.solver import Solver
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.schedule import Schedule, in_sequence
from alb_xl.solve.station.solution import Solution, staffed
from alb_xl.solve.station.team import NOBODY

if TYPE_CHECKING:
    from alb_xl.solve.engines.milp.digits import Expression
    from alb_xl.solve.engines.milp.model import Model
    from alb_xl.solve.engines.milp.staffing import People

_SECONDS = 2
_WORTH_A_MODEL = 10_000  # tasks times stations times people


def with_people_at_home(
    solver: Solver, instance: Instance, solution: Solution, cycle: int, clock: Clock
) -> Solution:
    """Seat people anew at the stations as they are. A model may then move other tasks instead."""
    assert instance.team
    team, size = instance.team, len(solution.crews)
    solution = _seated_anew(instance, solution, cycle)
    places = len(solution.seats) // size  # at each station
    homes = Counter(
        home for home in team.homes if home > 0 and (instance.renumbers or home <= size)
    )
    most = min(sum(min(count, places) for count in homes.values()), places * size)
    seats = _seats(instance, solution)
    origins = instance.origins(solution.stations, size, seats) or [None] * size
    away = most - sum(origins[station - 1] == home for station, home in seats)
    if not away or len(instance.times) * size * len(team) > _WORTH_A_MODEL or not clock.running():
        return solution

    def people_away(model: "Model") -> "Expression":
        return most - cast("People", model.staffing).at_home(model.moves)

    engine = solver.engines.pulp_for(instance)
    better, _ = engine.minimize(
        people_away, solution.size, cycle, range(away), clock.share(1, _SECONDS)
    )
    return better or solution


def _seats(instance: Instance, solution: Solution) -> list[tuple[int, int]]:
    """Pair each station with the one that its person has today."""
    assert instance.team
    seated = zip(solution.seats, solution.people, strict=False)
    homes = ((at, instance.team.homes[person]) for (at, _), person in seated if person != NOBODY)
    return [(station, home) for station, home in homes if home > 0]


def _seated_anew(instance: Instance, solution: Solution, cycle: int) -> Solution:
    """Leave the tasks where they are. Of equal matches to today, take one where people can stay."""
    assert instance.team
    homes, size = instance.team.homes, len(solution.crews)
    seats = [seat for seat in solution.seats if seat[1] or not instance.timing]
    needs = [instance.needs_by_person(tasks) for _, tasks in seats]
    possible = [
        (station, home)
        for (station, _), by_person in zip(seats, needs, strict=True)
        for need, home in zip(by_person, homes, strict=True)
        if need <= cycle and home > 0
    ]
    origins = instance.origins(solution.stations, size, possible) or [None] * size
    people = seating_within(needs, cycle, lambda n, who: homes[who] == origins[seats[n][0] - 1])
    if not people:
        return solution
    if isinstance(solution, Schedule):
        doer = {task: who for (_, tasks), who in zip(seats, people, strict=True) for task in tasks}
        steps = (step._replace(person=doer[step.task]) for step in solution.steps)
        seated = in_sequence(instance, steps).padded(solution.size)
    else:
        seated = staffed(instance, solution.stations, cycle, people)
    is_level = instance.most_spread is None or seated.spread(cycle) <= instance.most_spread
    return seated if is_level and seated.cycle <= cycle else solution
