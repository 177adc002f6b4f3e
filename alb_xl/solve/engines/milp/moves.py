"""The part of the model that counts moves, and that may match stations to today's."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import pulp

from alb_xl.solve.engines.milp.digits import Digits, Expression
from alb_xl.solve.engines.move_bounds import departures
from alb_xl.solve.station.instance import Instance


class Moves:
    """The constraints on moves.

    `x` is the model's own: by task and then station, whether the task is there.
    """

    def __init__(
        self,
        problem: Any,
        digits: Digits,
        instance: Instance,
        x: Sequence[Mapping[int, Expression]],
        size: int,
        cycle: int,
    ) -> None:
        self._problem, self._instance, self._x = problem, instance, x
        self._digits = digits
        self._stations, self._room = range(1, size + 1), cycle * instance.max_operators
        self._departures = departures(instance, size, cycle)
        # By today's station: for each of its tasks, whether it stays, and the cost if it does not.
        self._stays: dict[int, list[tuple[Expression, int]]] = defaultdict(list)
        self._is: dict[tuple[int, int], Expression] = {}

    def _total(self, weighed: bool) -> Expression:
        every = [each for stays in self._stays.values() for each in stays]
        return pulp.lpSum((cost if weighed else 1) * (1 - stays) for stays, cost in every)

    @property
    def count(self) -> Expression:
        """The number of moves."""
        return self._total(weighed=False)

    @property
    def cost(self) -> Expression:
        """The summed cost of the moves."""
        return self._total(weighed=True)

    def is_todays(self, home: int, station: int) -> Expression:
        """With renumbering, return what is 1 if a station is this one of today's."""
        return self._is[home, station]

    def constraints(self) -> Iterator[Expression]:
        """Yield the rows that tie the moves to the stations."""
        instance = self._instance
        if instance.needs_matching:
            yield from self._match_in_order()
            yield from self._keep_bound_tasks()
        if not instance.limits_moves:
            return
        yield from self._find_who_stays()
        if instance.max_moves is not None:
            yield self.count <= instance.max_moves
        if instance.max_move_cost is not None:
            yield self.cost <= instance.max_move_cost
        # That an overloaded station loses whole tasks makes the relaxation far tighter.
        for home, of_this_home in self._stays.items():
            stays = pulp.lpSum(each for each, _ in of_this_home)
            if (leaving := self._departures[home].tasks) and len(stays):
                yield stays <= len(of_this_home) - leaving

    def _match_in_order(self) -> Iterator[Expression]:
        """Walk along both lines at once, so that no two matches cross.

        A step closes today's next station (c), opens a new one (n), or matches the two (o).
        """
        named = {home for homes in self._instance.homes for home in homes}
        if team := self._instance.team:
            named.update(home for home in team.homes if home > 0)
        for (
            allowed
        ) in self._instance.bound_to.values():  # past today's, no more than a line's worth
            later = sorted(s for s in allowed if s > self._instance.stations_today)
            named |= allowed.difference(later[len(self._stations) :])
        self._today = sorted(named)
        flow: dict[tuple[int, int], list[Expression]] = defaultdict(list)
        for row in range(len(named) + 1):
            for j in range(len(self._stations) + 1):
                for step, (down, across) in {"c": (1, 0), "n": (0, 1), "o": (1, 1)}.items():
                    if row + down > len(named) or j + across > len(self._stations):
                        continue
                    kind = "Integer" if step == "o" else "Continuous"
                    taken = self._problem.add_variable(f"step_{step}_{row}_{j}", 0, 1, kind)
                    flow[row, j].append(-taken)
                    flow[row + down, j + across].append(taken)
                    if step == "o":
                        self._is[self._today[row], j + 1] = taken
        ends = {(0, 0): -1, (len(named), len(self._stations)): 1}
        yield from (pulp.lpSum(steps) == ends.get(place, 0) for place, steps in flow.items())

    def _keep_bound_tasks(self) -> Iterator[Expression]:
        for task, allowed in self._instance.bound_to.items():
            for station, x in self._x[task].items():
                yield x <= pulp.lpSum(self._is[s, station] for s in self._today if s in allowed)

    def _find_who_stays(self) -> Iterator[Expression]:
        """Work out which tasks stay.

        With renumbering, w[i, s, j]: task i is on station j, which is its own station s.
        """
        instance = self._instance
        kept = defaultdict[tuple[int, int], list[tuple[int, Expression]]](list)
        for task, (x, homes) in enumerate(zip(self._x, instance.homes, strict=True)):
            stays = {home: x.get(home, 0) for home in homes}
            for home in stays if instance.renumbers else ():
                w = {j: self._problem.add_variable(f"w_{task}_{home}_{j}", 0, 1) for j in x}
                for station, there in w.items():
                    yield there <= x[station]
                    yield there <= self._is[home, station]
                    kept[home, station].append((instance.times[task], there))
                stays[home] = pulp.lpSum(w.values())
            for home, cost in zip(homes, instance.move_costs[task], strict=True):
                self._stays[home].append((stays[home], cost))
        for place, tasks in kept.items():
            if sum(time for time, _ in tasks) > self._room:
                staying = pulp.lpSum(time * w for time, w in tasks)
                self._digits.hint(staying <= self._room * self._is[place])
