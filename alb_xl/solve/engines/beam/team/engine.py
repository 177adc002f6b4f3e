"""The team's beam as an engine. Most of its width goes to the direction that is easier."""

from functools import cached_property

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
# With more tasks than this at a station, the prices are rough, and get one pass of their own.
_SURE_PRICES = 5
_WIDE = 1024  # beyond this, the harder direction gets only a share of the width
# If a pass this wide loses nodes at only half of the stations, the next is as wide as can be.
_NEAR_A_PROOF = 4096


class TeamSearch(BeamSearch):
    """The search of a straight line with a team."""

    supports = STATION_RULES | {Feature.TEAM, Feature.MARGINS}
    needs = frozenset({Feature.TEAM})
    growth, width_per_effort = 4, FIRST_WIDTH

    def __init__(
        self, instance: Instance, findings: Findings, clock: Clock, threads: Threads
    ) -> None:
        super().__init__(instance, findings)
        self._run = run = Runner(KERNEL, len(instance.times), clock)
        self._beams = [TeamBeam(instance, backwards, run, threads) for backwards in (False, True)]
        # By size and cycle: the easier beam's widest pass, and the stations at which it lost nodes.
        self._reached: dict[tuple[int, int], tuple[int, int]] = {}

    @cached_property
    def _prices(self) -> TaskPrices:
        return TaskPrices(self._instance, self._run)

    def _widest(self, size: int) -> float:
        return self.growth * self._beams[0].widest(size)

    def _pass(self, size: int, cycle: int, width: int, clock: Clock) -> Decision:
        """Run the beam that had less trouble last time, and then the other."""
        easier, harder = self._beams
        room = min(cycle, CANNOT - 1)
        reached, losses = self._reached.get((size, cycle), (0, size))
        decision, worths = Decision(), None
        if len(self._instance.times) <= _SURE_PRICES * size:
            worths = self._prices.at(size, room, clock) if width >= _PRICED else None
        elif reached < _WIDE <= width and (rough := self._prices.at(size, room, clock)):
            decision = easier.search(size, room, _WIDE, rough, clock)
            if decision != Decision():
                return decision
        if width > reached:
            is_near_a_proof = reached >= _NEAR_A_PROOF and 2 * losses <= size + 1
            wider, share = width, clock
            if is_near_a_proof:  # so wide a pass takes a while to notice that the time is up
                wider, share = max(width, easier.widest(size)), clock.share(0.9)
            decision = easier.search(size, room, wider, worths, share)
            if decision != Decision() or not clock.left:
                return decision
            self._reached[size, cycle] = wider, easier.trouble[0]
        other = width if width <= _WIDE else max(_WIDE, width // 16)
        if other > min(_WIDE, self._tried.get((size, cycle), 0)):
            decision = harder.search(size, room, other, worths, clock)
        if decision == Decision() and _WIDE // self.growth <= width <= _WIDE:
            self._beams.sort(key=lambda beam: beam.trouble)
        return decision
