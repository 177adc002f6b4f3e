"""With a team: the fewest people who leave today's stations, once all else is settled."""

from typing import TYPE_CHECKING, cast

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.heuristics.team_exchanges import TeamExchanges
from alb_xl.solve.solver import Solver
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution
from alb_xl.solve.station.translation import with_origins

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
    homes = {home for home in team.homes if home > 0 and (instance.renumbers or home <= size)}
    most, seats = min(len(homes), size), _seats(instance, solution)
    origins = instance.origins(solution.stations, size, seats) or [None] * size
    away = most - sum(origins[station - 1] == home for station, home in seats)
    if not away or len(instance.times) * size * len(team) > _WORTH_A_MODEL or not clock.running():
        return solution

    def people_away(model: "Model") -> "Expression":
        return most - cast("People", model.staffing).at_home(model.moves)

    engine = solver.engines.pulp_for(instance)
    better, _ = engine.minimize(people_away, size, cycle, range(away), clock.share(1, _SECONDS))
    return better or solution


def _seats(instance: Instance, solution: Solution) -> list[tuple[int, int]]:
    """Pair each station with the one that its person has today."""
    assert instance.team
    homes = (instance.team.homes[person] for person in solution.people)
    return [(station, home) for station, home in enumerate(homes, 1) if home > 0]


def _seated_anew(instance: Instance, solution: Solution, cycle: int) -> Solution:
    """Leave the tasks where they are. Of equal matches to today, take one where people can stay."""
    assert instance.team
    team, size = instance.team, len(solution.crews)
    if instance.renumbers:
        possible = [
            (station, home)
            for station, tasks in enumerate(solution.tasks_by_station(), 1)
            for load, home in zip(team.loads(tasks), team.homes, strict=True)
            if load <= cycle and home > 0
        ]
        instance = with_origins(instance, instance.origins(solution.stations, size, possible) or ())
    exchanges = TeamExchanges(instance, solution, cycle)
    exchanges.pad(size)
    exchanges.seat_at_home(range(1, size + 1))
    seated = exchanges.solution
    is_level = instance.most_spread is None or seated.spread(cycle) <= instance.most_spread
    return seated if is_level else solution
