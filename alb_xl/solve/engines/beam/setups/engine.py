"""The engine of a line with set-ups: passes of the beam, from both ends of the line at once."""

import threading
from dataclasses import replace
from functools import lru_cache

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel
from alb_xl.base.threads import Threads
from alb_xl.solve.engines.beam.driver import BeamSearch
from alb_xl.solve.engines.beam.setups import beam, preparing, shifting
from alb_xl.solve.engines.beam.setups.tables import Rules, Tasks
from alb_xl.solve.engines.findings import Findings
from alb_xl.solve.engines.search.engine import SearchEngine
from alb_xl.solve.station.features import LINE_LIMITS, STATION_RULES, Feature
from alb_xl.solve.station.graph import Graph
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Decision, Solution, is_valid, staffed

_WORTH_A_SHIFT, _WORTH_A_SEARCH = 16, 256  # widths
_SECONDS_FOR_A_SEARCH = 1.0
# What long tasks and urgent ones are worth beyond their time. The passes take these in turn.
_VALUES = ((0.1, 0.05), (0.03, 0.1), (0.2, 0.02))


class SetupSearch(BeamSearch):
    """A pass that has dropped nothing is a proof. So is the fast search on the shifted times."""

    needs = frozenset({Feature.SETUPS})
    supports = needs | STATION_RULES | (LINE_LIMITS - {Feature.SPREAD_LIMIT}) | {Feature.TEAM}
    growth, width_per_effort = 4, 8

    def __init__(
        self, instance: Instance, findings: Findings, clock: Clock, threads: Threads
    ) -> None:
        super().__init__(instance, findings)
        self._threads = threads
        self._prepared, self._most_width = lru_cache(4)(self._prepare), 10**9
        self._searched: set[tuple[int, int]] = set()

    def _widest(self, size: int) -> float:
        return self._most_width

    def _prepare(self, size: int, cycle: int, is_thorough: bool) -> list[tuple[Tasks, Rules]]:
        instance, shift = self._instance, shifting.no_shift(self._instance)
        arcs = shifting.arcs_of(instance, cycle) if is_thorough else None
        if arcs:
            shift = shifting.best_shift(instance, arcs, size)
        fills_up = instance.features <= {Feature.SETUPS, Feature.TEAM}
        fills_up = fills_up and shifting.takes_no_shortcuts(instance, arcs)
        ways = (False,) if preparing.has_places(instance) else (False, True)
        return [
            (
                preparing.tasks_of(instance, shift, size, cycle, way, fills_up),
                preparing.rules_of(instance, size, cycle, way),
            )
            for way in ways
        ]

    def _pass(self, size: int, cycle: int, width: int, clock: Clock) -> Decision:
        if not Kernel.failure:
            beam.KERNEL.load(clock)
        ways, is_over = self._prepared(size, cycle, width >= _WORTH_A_SHIFT), threading.Event()
        self._most_width = min(self._most_width, beam.widest(*ways[0]))
        if width >= _WORTH_A_SEARCH and self._is_ruled_out_by_the_search(ways[0][0], clock):
            return Decision(is_impossible=True)
        values = _VALUES[width.bit_length() // 2 % len(_VALUES)]

        def one_way(number: int) -> beam.Outcome:
            def goes_on() -> bool:
                return not is_over.is_set() and (clock.left > 0 if number else clock.running())

            tasks, rules = ways[number]
            outcome = beam.run(preparing.valued(tasks, *values), rules, width, goes_on)
            if outcome.is_complete or (outcome.stations and not number):
                is_over.set()
            return outcome

        if width < _WORTH_A_SEARCH:
            outcomes = list(map(one_way, range(len(ways))))
        else:
            outcomes = self._threads.map(one_way, range(len(ways)))
        for is_reversed, outcome in enumerate(outcomes):
            if outcome.stations:
                return Decision(self._solution(outcome.stations, cycle, bool(is_reversed)))
        return Decision(is_impossible=any(outcome.is_complete for outcome in outcomes))

    def _is_ruled_out_by_the_search(self, tasks: Tasks, clock: Clock) -> bool:
        """Ask once whether the shifted times would fit even with no further set-ups."""
        if (tasks.size, tasks.cycle) in self._searched:
            return False
        self._searched.add((tasks.size, tasks.cycle))
        graph = Graph(tasks.least.tolist(), self._instance.graph.pairs)
        summed = replace(self._instance, graph=graph, orders=None)
        if summed.features or max(graph.times) > tasks.cycle:
            return False
        findings, share = Findings(summed), clock.share(0.15, _SECONDS_FOR_A_SEARCH)
        SearchEngine(summed, findings, clock, self._threads).decide(tasks.size, tasks.cycle, share)
        return findings.least_size(tasks.cycle) > tasks.size

    def _solution(
        self, stations: list[beam.Station], cycle: int, is_reversed: bool
    ) -> Solution | None:
        instance, last = self._instance, len(self._instance.times) - 1
        assert instance.orders
        if is_reversed:
            stations = [
                beam.Station(who, [last - t for t in own[::-1]]) for who, own in stations[::-1]
            ]
        at = [0] * (last + 1)
        for number, (_, order) in enumerate(stations, 1):
            instance.orders.offer(order)
            for task in order:
                at[task] = number
        people = [station.person for station in stations] if instance.team else ()
        solution = staffed(instance, at, cycle, people)
        return solution if is_valid(instance, solution) else None
