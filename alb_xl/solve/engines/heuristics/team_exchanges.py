"""Making a team's solution even, with no empty station, by changes that keep it valid."""

from collections.abc import Sequence

from alb_xl.balance.seating import seating_within
from alb_xl.base.clock import Clock
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution, crew_for, is_valid, staffed


class TeamExchanges:
    """A solution that can be changed. No change leaves a station over `cycle`."""

    def __init__(self, instance: Instance, solution: Solution, cycle: int) -> None:
        assert instance.team
        self._instance, self._team, self._cycle = instance, instance.team, cycle
        self.solution = solution

    def _try(self, stations: Sequence[int], people: Sequence[int]) -> bool:
        solution = staffed(self._instance, stations, self._cycle, people)
        if is_valid(self._instance, solution):
            self.solution = solution
        return self.solution is solution

    def pad(self, size: int) -> None:
        self._try(self.solution.stations, self._team.filled_up(self.solution.people, size))

    def fill(self, size: int, clock: Clock) -> None:
        """Reach `size` with work on every station, as far as the people and the rules allow."""
        self._try(self.solution.stations, self.solution.people[: max(self.solution.stations)])
        while len(self.solution.people) < size and clock.running() and self._open_a_station():
            pass
        self.pad(size)
        for station in {*range(1, size + 1)} - {*self.solution.stations}:
            at = self.solution.stations
            any(self._move(task, station) for task in range(len(at)) if at.count(at[task]) > 1)

    def _open_a_station(self) -> bool:
        """Give a free person one task of a busy station, at a new one just before or after it."""
        at, people, graph = self.solution.stations, self.solution.people, self._instance.graph
        free = [person for person in range(len(self._team)) if person not in people]
        shared = [task for task, station in enumerate(at) if at.count(station) > 1]
        for task in sorted(shared, key=lambda task: -self.solution.loads[at[task] - 1]):
            loads = self._team.loads([task])
            person = min(free, key=loads.__getitem__)
            for new, others in (at[task] + 1, graph.successors), (at[task], graph.predecessors):
                if loads[person] <= self._cycle and all(at[o] != at[task] for o in others[task]):
                    stations = [new if t == task else s + (s >= new) for t, s in enumerate(at)]
                    if self._try(stations, [*people[: new - 1], person, *people[new - 1 :]]):
                        return True
        return False

    def _window(self, task: int) -> range:
        at, graph = self.solution.stations, self._instance.graph
        first = max((at[each] for each in graph.predecessors[task]), default=1)
        last = min((at[each] for each in graph.successors[task]), default=len(self.solution.people))
        return range(first, last + 1)

    def _move(self, task: int, station: int) -> bool:
        if station not in self._window(task):
            return False
        at, people = self.solution.stations, self.solution.people
        tasks = [task, *(other for other, there in enumerate(at) if there == station)]
        fits = self._team.loads(tasks)[people[station - 1]] <= self._cycle
        if not fits or crew_for(self._instance, tasks, self._cycle) > 1:
            return False
        return self._try([*at[:task], station, *at[task + 1 :]], people)

    def even_out(self, clock: Clock) -> None:
        """Move tasks while that lowers the sum of the squared loads."""
        times, before = self._team.times.tolist(), None
        while self.solution is not before and clock.running():
            before = self.solution
            for task in range(len(before.stations)):
                for there in self._window(task):
                    if self._evens_out(times, task, there):
                        self._move(task, there)

    def _evens_out(self, times: list[list[int]], task: int, there: int) -> bool:
        at, loads, people = self.solution.stations, self.solution.loads, self.solution.people
        here, there = at[task] - 1, there - 1
        less, more = (
            loads[here] - times[people[here]][task],
            loads[there] + times[people[there]][task],
        )
        is_a_gain = less**2 + more**2 < loads[here] ** 2 + loads[there] ** 2
        return is_a_gain and there != here and at.count(at[task]) > 1

    def go_home(self) -> None:
        """Put tasks back on today's stations while that saves moves."""
        before = None
        while self.solution is not before:
            before = self.solution
            for task, homes in enumerate(self._instance.homes):
                if homes and homes.count(homes[0]) > homes.count(self.solution.stations[task]):
                    self._move(task, homes[0])

    def seat_at_home(self, origins: Sequence[int | None]) -> None:
        """Leave the tasks where they are, and put as many people at home as can be."""
        loads = [self._team.loads(tasks).tolist() for tasks in self.solution.tasks_by_station()]
        homes = self._team.homes
        if people := seating_within(loads, self._cycle, lambda s, p: homes[p] == origins[s]):
            self._try(self.solution.stations, people)
