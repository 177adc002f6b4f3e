"""The part of the model that says who runs a station, and keeps its load within their time."""

from collections import defaultdict
from collections.abc import Iterator

import pulp

from alb_xl.solve.engines.milp.digits import Expression
from alb_xl.solve.engines.milp.moves import Moves
from alb_xl.solve.engines.milp.variables import MOST_VARIABLES, NotBuiltError, Variables
from alb_xl.solve.station.solution import Solution, staffed
from alb_xl.solve.station.team import CANNOT, Team


class Crews:
    """Operators who are alike. `rooms` has the cycles of each station's operators."""

    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        self.rooms: dict[int, Expression] = {}

    def load(self, station: int) -> Expression:
        return self._variables.sum_at(station, self._variables.instance.times)

    def keep_within_cycle(self) -> Iterator[Expression]:
        """The product c·y is replaced by a share below both."""
        variables = self._variables
        cycle, longest = variables.cycle, variables.cycles[-1]
        for station, crew in variables.y.items():
            if len(variables.cycles) == 1:
                self.rooms[station] = cycle * pulp.lpSum(crew)
            else:
                self.rooms[station] = pulp.lpSum([cycle])
                for number, operator in enumerate(crew[1:], 1):
                    share = variables.digits.number(f"share_{station}_{number}", 0, longest)
                    yield share.value <= cycle
                    yield share.value <= longest * operator
                    self.rooms[station] += share.value
                if station * len(crew) > variables.sizes[0]:
                    variables.digits.hint(self.load(station) <= longest * pulp.lpSum(crew))
            yield self.load(station) <= self.rooms[station]

    def solution(self) -> Solution:
        variables = self._variables
        return staffed(variables.instance, variables.chosen_stations(), variables.chosen_cycle())


class People:
    """A team. p[w, j]: person w has station j. d[w, j][i]: and does task i there."""

    def __init__(self, variables: Variables, team: Team) -> None:
        self._variables, self._team, self._people = variables, team, range(len(team))
        self.rooms = dict.fromkeys(variables.stations, variables.cycle)
        fits = team.times <= min(variables.cycles[-1], CANNOT - 1)
        if fits.sum(axis=0) @ [*map(len, variables.x)] > MOST_VARIABLES:
            raise NotBuiltError
        self._seats = {
            (w, j): variables.binary(f"p_{w}_{j}") for w in self._people for j in variables.y
        }
        self._does: dict[tuple[int, int], dict[int, Expression]] = defaultdict(dict)
        for task, stations in enumerate(variables.x):
            for w, j in ((w, j) for w in self._people if fits[w, task] for j in stations):
                self._does[w, j][task] = variables.problem.add_variable(f"d_{task}_{w}_{j}", 0, 1)

    def _load_of(self, person: int, station: int) -> Expression:
        times = self._team.times[person].tolist()
        return pulp.lpSum(times[task] * d for task, d in self._does[person, station].items())

    def load(self, station: int) -> Expression:
        return pulp.lpSum(self._load_of(person, station) for person in self._people)

    def keep_within_cycle(self) -> Iterator[Expression]:
        variables, seats = self._variables, self._seats
        for station, (used,) in variables.y.items():
            yield pulp.lpSum(seats[person, station] for person in self._people) == used
            yield self.load(station) <= variables.cycle
            for task, x in variables.on[station].items():
                yield pulp.lpSum(self._does[w, station].get(task, 0) for w in self._people) == x
        for person in self._people:
            yield pulp.lpSum(seats[person, station] for station in variables.y) <= 1
            load = pulp.lpSum(self._load_of(person, station) for station in variables.y)
            if len(load):
                variables.digits.hint(load <= variables.cycle)
        for (person, station), seat in seats.items():
            tasks = self._does[person, station]
            yield from (d <= seat for d in tasks.values())
            variables.digits.hint(self._load_of(person, station) <= variables.cycles[-1] * seat)
            for weights, most in self._team.capacities:
                amounts = (min(int(weights[person, t]), most + 1) * d for t, d in tasks.items())
                yield pulp.lpSum(amounts) <= most * seat

    def at_home(self, moves: Moves) -> Expression:
        """Count those who have the station that they have today."""
        homes = {person: home for person, home in enumerate(self._team.homes) if home > 0}
        if not self._variables.instance.renumbers:
            return pulp.lpSum(self._seats.get(seat, 0) for seat in homes.items())
        problem, staying = self._variables.problem, []
        for (person, station), seat in self._seats.items():
            if person in homes:
                stays = problem.add_variable(f"h_{person}_{station}", 0, 1)
                problem += stays <= seat
                problem += stays <= moves.is_todays(homes[person], station)
                staying.append(stays)
        return pulp.lpSum(staying)

    def solution(self) -> Solution:
        variables = self._variables
        people = [
            max(self._people, key=lambda person: self._seats[person, station].value() or 0)
            for station in range(1, sum(variables.chosen_crews()) + 1)
        ]
        return staffed(
            variables.instance, variables.chosen_stations(), variables.cycles[-1], people
        )
