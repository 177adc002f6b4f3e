"""The team's beam as an engine. Most of its width goes to the direction that is easier."""

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Runner
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.beam.driver import FIRST_WIDTH, BeamSearch
from alb_xl.solve.engines.beam.team.beam import KERNEL, TeamBeam
from alb_xl.solve.engines.beam.team.task_prices import TaskPrices
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.station.features import STATION_RULES, Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Decision
from alb_xl.solve.station.team import CANNOT

_PRICED = 64  # from this width on, a pass is worth the search for the tasks' prices
_WIDE = 1024  # beyond this, the harder direction gets only a share of the width


class TeamSearch(BeamSearch):
    """The search of a straight line with a team."""

    supports = STATION_RULES | {Feature.TEAM, Feature.MARGINS}
    needs = frozenset({Feature.TEAM})
    growth, width_per_effort = 4, FIRST_WIDTH

    def __init__(
        self, instance: Instance, findings: Findings, clock: Clock, threads: Threads
    ) -> None:
        super().__init__(instance, findings)
        run = Runner(KERNEL, len(instance.times), clock)
        self._beams = [TeamBeam(instance, backwards, run, threads) for backwards in (False, True)]
        self._prices = TaskPrices(instance, run)

    def _widest(self, size: int) -> float:
        return self.growth * self._beams[0].widest(size)

    def _pass(self, size: int, cycle: int, width: int, clock: Clock) -> Decision:
        """Run the beam that had less trouble last time, and then the other."""
        easier, harder = self._beams
        room = min(cycle, CANNOT - 1)
        worths = self._prices.at(size, room, clock) if width >= _PRICED else None
        decision = easier.search(size, room, width, worths, clock)
        if decision != Decision():
            return decision
        other = width if width <= _WIDE else max(_WIDE, width // 16)
        if other > min(_WIDE, self._tried.get((size, cycle), 0)):
            decision = harder.search(size, room, other, worths, clock)
        if decision == Decision() and _WIDE // self.growth <= width <= _WIDE:
            self._beams.sort(key=lambda beam: beam.trouble)
        return decision
