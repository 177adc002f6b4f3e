"""What a team supplies to the solver."""

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.beam.team.engine import TeamSearch
from alb_xl.solve.engines.bounds import least_size
from alb_xl.solve.engines.choose import Engines
from alb_xl.solve.engines.heuristics.team_exchanges import TeamExchanges
from alb_xl.solve.solver import Parts
from alb_xl.solve.starts import Starts
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution
from alb_xl.solve.variants.team_problem import TeamProblem


class TeamStarts(Starts):
    """The first solutions come from the narrowest beam."""

    def at_cycle(self, cycle: int, largest: int, clock: Clock) -> None:
        self.findings.rule_out(least_size(self.problem.instance, cycle) - 1, cycle)
        if (sizes := self.findings.open_sizes(cycle, largest)) and self._may_search:
            self.engines.search.probe(sizes[-1], cycle, 1, clock)

    def _first_at_size(self, size: int, longest: int, clock: Clock) -> None:
        if least_size(self.problem.instance, longest) > size:
            self.findings.rule_out(size, longest)
        elif self._may_search:
            self.engines.search.narrow_cycle(
                size, max(1, int(self.problem.shortest)), longest, 1, clock
            )

    @property
    def _may_search(self) -> bool:
        return TeamSearch.takes(self.problem.instance)

    def fill_and_level(
        self, instance: Instance, solution: Solution, size: int, cycle: int, clock: Clock
    ) -> Solution:
        exchanges = TeamExchanges(instance, solution, cycle)
        exchanges.fill(size, clock)
        exchanges.even_out(clock)
        return exchanges.solution

    def sent_home(self, instance: Instance, solution: Solution, size: int, cycle: int) -> Solution:
        exchanges = TeamExchanges(instance, solution, cycle)
        exchanges.pad(size)
        exchanges.go_home()
        return exchanges.solution


PARTS = Parts(TeamProblem, Engines, TeamStarts)
