"""The part of the model that says who runs a station, and keeps its load within their time."""

from collections.abc import Iterator
from itertools import product

import pulp

from alb_xl.solve.engines.milp.digits import Expression
from alb_xl.solve.engines.milp.moves import Moves
from alb_xl.solve.engines.milp.variables import (
    MOST_VARIABLES,
    NotBuiltError,
    Variables,
    WorkplaceVariables,
)
from alb_xl.solve.station.team import CANNOT, NOBODY, Team


class Crews:
    """Operators who are alike. `rooms` has the cycles of each station's operators."""

    def __init__(self, variables: Variables) -> None:
        self._variables = variables
        self.rooms: dict[int, Expression] = {}

    def load(self, place: WorkplaceVariables) -> Expression:
        """Return the time of the tasks at a workplace."""
        times = self._variables.instance.times
        return pulp.lpSum(times[task] * is_there for task, is_there in place.tasks.items())

    def time_of(self, task: int) -> Expression:
        """Return a task's time, wherever it is."""
        return self._variables.instance.times[task]

    def tasks_of(self, person: int, station: int) -> dict[int, Expression]:
        """Return whether a station has each task. It makes no difference who is there."""
        return self._variables.on[station]

    def keep_within_cycle(self) -> Iterator[Expression]:
        """Yield the rows that keep a load within the cycle. A share below both replaces c·y."""
        variables = self._variables
        cycle, longest = variables.cycle, variables.cycles[-1]
        for place in variables.workplaces:
            station, _, crew = place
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
                    variables.digits.hint(self.load(place) <= longest * pulp.lpSum(crew))
            yield self.load(place) <= self.rooms[station]

    def chosen_people(self) -> list[int]:
        """Return nobody, since the operators have no names."""
        return []


class People:
    """A team. p[w, k]: person w has workplace k. d[w, k][i]: and does task i there."""

    def __init__(self, variables: Variables, team: Team, places: list[WorkplaceVariables]) -> None:
        self._variables, self._team, self._people = variables, team, range(len(team))
        self._places = places
        self.rooms = dict.fromkeys(variables.stations, variables.cycle)
        fits = team.times <= min(variables.cycles[-1], CANNOT - 1)
        able = fits.sum(axis=0).tolist()
        if sum(able[task] for place in places for task in place.tasks) > MOST_VARIABLES:
            raise NotBuiltError
        self._seats: dict[tuple[int, int], Expression] = {}
        self._does: dict[tuple[int, int], dict[int, Expression]] = {}
        for w, (k, place) in product(self._people, enumerate(places)):
            self._seats[w, k] = variables.binary(f"p_{w}_{k + 1}")
            self._does[w, k] = {
                task: variables.problem.add_variable(f"d_{task}_{w}_{k + 1}", 0, 1)
                for task in place.tasks
                if fits[w, task]
            }

    def _load_of(self, person: int, place: int) -> Expression:
        times = self._team.times[person].tolist()
        return pulp.lpSum(times[task] * d for task, d in self._does[person, place].items())

    def load(self, place: WorkplaceVariables) -> Expression:
        """Return the time of the tasks at a workplace, for the person who has it."""
        number = next(k for k, each in enumerate(self._places) if each.tasks is place.tasks)
        return pulp.lpSum(self._load_of(person, number) for person in self._people)

    def time_of(self, task: int) -> Expression:
        """Return a task's time for the person who does it."""
        times = self._team.times[:, task].tolist()
        return pulp.lpSum(times[w] * d[task] for (w, _), d in self._does.items() if task in d)

    def tasks_of(self, person: int, station: int) -> dict[int, Expression]:
        """Return whether a person does each task at a station that is one workplace."""
        return self._does[person, station - 1]

    def keep_within_cycle(self) -> Iterator[Expression]:
        """Give each workplace one person and each person at most one, and keep their limits."""
        variables, seats, numbers = self._variables, self._seats, range(len(self._places))
        for k, place in enumerate(self._places):
            yield pulp.lpSum(seats[person, k] for person in self._people) == place.crew[0]
            yield self.load(place) <= variables.cycle
            for task, is_there in place.tasks.items():
                yield pulp.lpSum(self._does[w, k].get(task, 0) for w in self._people) == is_there
        for person in self._people:
            yield pulp.lpSum(seats[person, k] for k in numbers) <= 1
            load = pulp.lpSum(self._load_of(person, k) for k in numbers)
            if len(load):
                variables.digits.hint(load <= variables.cycle)
        for (person, k), seat in seats.items():
            tasks = self._does[person, k]
            yield from (d <= seat for d in tasks.values())
            variables.digits.hint(self._load_of(person, k) <= variables.cycles[-1] * seat)
            for weights, most in self._team.capacities:
                amounts = (min(int(weights[person, t]), most + 1) * d for t, d in tasks.items())
                yield pulp.lpSum(amounts) <= most * seat

    def at_home(self, moves: Moves) -> Expression:
        """Count those who have the station that they have today."""
        problem, staying = self._variables.problem, []
        for (person, k), seat in self._seats.items():
            home, station = self._team.homes[person], self._places[k].station
            if not self._variables.instance.renumbers:
                if home == station:
                    staying.append(seat)
            elif home > 0:
                stays = problem.add_variable(f"h_{person}_{k + 1}", 0, 1)
                problem += stays <= seat
                problem += stays <= moves.is_todays(home, station)
                staying.append(stays)
        return pulp.lpSum(staying)

    def chosen_people(self) -> list[int]:
        """Return the person at each workplace in the solution, or NOBODY."""
        people = [NOBODY] * len(self._places)
        for (person, k), seat in self._seats.items():
            if round(seat.value() or 0):
                people[k] = person
        return people
