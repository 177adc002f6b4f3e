"""With a team: the fewest people who leave today's stations, once all else is settled."""

from typing import TYPE_CHECKING, cast

from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.instance import Instance
from alb_xl.solve.core.solution import Solution
from alb_xl.solve.core.translation import with_origins
from alb_xl.solve.solver import Solver
from alb_xl.solve.team.exchanges import TeamExchanges

if TYPE_CHECKING:
    from alb_xl.solve.milp.digits import Expression
    from alb_xl.solve.milp.model import Model
    from alb_xl.solve.team.model import TeamModel

_SECONDS = 2
_WORTH_A_MODEL = 10_000  # tasks times stations times people


def with_people_at_home(
    solver: Solver, instance: Instance, solution: Solution, cycle: int, clock: Clock
) -> Solution:
    """Seat people anew at the stations as they are. A model may then move other tasks instead."""
    size = len(solution.crews)
    if instance.renumbers:
        instance = with_origins(instance, instance.origins(solution.stations, size) or ())
    assert instance.team
    homes = {(person, home) for person, home in enumerate(instance.team.homes) if 0 < home <= size}
    exchanges = TeamExchanges(instance, solution, cycle)
    exchanges.pad(size)
    exchanges.seat_at_home(range(1, size + 1))
    seated = exchanges.solution
    if instance.most_spread is None or seated.spread(cycle) <= instance.most_spread:
        solution = seated
    away = len(homes - {(person, at) for at, person in enumerate(solution.people, 1)})
    if away <= len(homes) - len({home for _, home in homes}):
        return solution
    if len(instance.times) * size * len(instance.team) > _WORTH_A_MODEL or not clock.running():
        return solution

    def people_away(model: "Model") -> "Expression":
        return len(homes) - sum(cast("TeamModel", model).seats[home] for home in homes)

    engine = solver.engines.pulp_for(instance)
    better, _ = engine.minimize(people_away, size, cycle, range(away), clock.share(1, _SECONDS))
    return better or solution
