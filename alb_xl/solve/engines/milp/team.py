"""The integer model with a team. p[w, j]: person w has station j. d[i, w, j]: and does task i."""

from collections import defaultdict
from collections.abc import Iterator

import pulp

from alb_xl.solve.engines.milp.digits import Expression
from alb_xl.solve.engines.milp.model import MOST_VARIABLES, Model, NotBuiltError
from alb_xl.solve.station.solution import Solution, is_valid, staffed
from alb_xl.solve.station.team import CANNOT, Team


class TeamModel(Model):
    @property
    def _team(self) -> Team:
        assert self.instance.team
        return self.instance.team

    def _add_variables(self, options: list[list[int]]) -> None:
        fits = self._team.times <= min(self.cycles[-1], CANNOT - 1)
        if fits.sum(axis=0) @ [*map(len, options)] > MOST_VARIABLES:
            raise NotBuiltError
        super()._add_variables(options)
        self._people = range(len(self._team))
        self.seats = {(w, j): self._binary(f"p_{w}_{j}") for w in self._people for j in self._y}
        self._d: dict[tuple[int, int], dict[int, Expression]] = defaultdict(dict)
        for task, stations in enumerate(options):
            for w, j in ((w, j) for w in self._people if fits[w, task] for j in stations):
                self._d[w, j][task] = self.problem.add_variable(f"d_{task}_{w}_{j}", 0, 1)

    def _own_load(self, person: int, station: int) -> Expression:
        times, own = self._team.times[person].tolist(), self._d[person, station].items()
        return pulp.lpSum(times[task] * z for task, z in own)

    def _load(self, station: int) -> Expression:
        return pulp.lpSum(self._own_load(person, station) for person in self._people)

    def _keep_within_cycle(self) -> Iterator[Expression]:
        for station, (used,) in self._y.items():
            yield pulp.lpSum(self.seats[person, station] for person in self._people) == used
            yield self._load(station) <= self._cycle
            for task, x in self._on[station].items():
                yield pulp.lpSum(self._d[w, station].get(task, 0) for w in self._people) == x
        for person in self._people:
            yield pulp.lpSum(self.seats[person, station] for station in self._y) <= 1
            if len(load := pulp.lpSum(self._own_load(person, j) for j in self._y)):
                self.digits.hint(load <= self._cycle)
        for (person, station), seat in self.seats.items():
            own = self._d[person, station]
            yield from (z <= seat for z in own.values())
            self.digits.hint(self._own_load(person, station) <= self.cycles[-1] * seat)
            for weights, most in self._team.capacities:
                amounts = (min(int(weights[person, task]), most + 1) * own[task] for task in own)
                yield pulp.lpSum(amounts) <= most * seat

    def people_at_home(self) -> Expression:
        """Count those who have the station that they have today."""
        homes = {person: home for person, home in enumerate(self._team.homes) if home > 0}
        if not self.instance.renumbers:
            return pulp.lpSum(self.seats.get(seat, 0) for seat in homes.items())
        at_home = []
        for (person, station), seat in self.seats.items():
            if person in homes:
                at_home.append(stays := self.problem.add_variable(f"h_{person}_{station}", 0, 1))
                self.problem += stays <= seat
                self.problem += stays <= self.moves.is_todays(homes[person], station)
        return pulp.lpSum(at_home)

    def solution(self) -> Solution | None:
        stations = self._chosen_stations()
        people = [
            max(self._people, key=lambda person: self.seats[person, station].value() or 0)
            for station in range(1, round(self.operators.value()) + 1)
        ]
        solution = staffed(self.instance, stations, self.cycles[-1], people)
        return solution if is_valid(self.instance, solution) else None
