"""Making a solution even, with no empty station, by changes that keep it valid."""

import math
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from alb_xl.base.clock import Clock
from alb_xl.solve.station.features import CONFIDENCES, LINE_LIMITS, STATION_RULES, Feature
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.route import on_the_way_back, station_pairs
from alb_xl.solve.station.solution import Solution, crew_for, is_valid
from alb_xl.solve.station.team import NOBODY

_MOST_TRIALS = 400_000
_ROUNDING = 1e-9

StationCost = Callable[[Sequence[int], int], float]  # of its tasks and its crew

SUPPORTS = STATION_RULES | LINE_LIMITS | CONFIDENCES
SUPPORTS |= {Feature.U_SHAPE, Feature.CREWS, Feature.TEAM}


class _FilledStation(NamedTuple):
    tasks: list[int]
    crew: int
    person: int


class Exchanges:
    """A solution that can be changed. No change leaves a station over `cycle`."""

    def __init__(self, instance: Instance, solution: Solution, cycle: int) -> None:
        self._instance, self._cycle = instance, cycle
        # By person. Without a team there is one row, which is also that of NOBODY.
        self._times = instance.team.times.tolist() if instance.team else [instance.times]
        self._trials = 0
        self._is_plain = not (
            instance.has_constraints or instance.has_totals or instance.places or instance.team
        )
        self._adopt(solution)
        # Each task stays on its leg, where precedence is that of a straight line.
        back = on_the_way_back(instance, solution.stations)
        self._rank = [-task if is_back else task for task, is_back in enumerate(back)]
        self._before: list[list[int]] = [[] for _ in back]
        self._after: list[list[int]] = [[] for _ in back]
        for before, after in station_pairs(instance, solution.stations):
            self._before[after].append(before)
            self._after[before].append(after)

    def _adopt(self, solution: Solution) -> None:
        # By station number, with nothing at 0.
        self._at = list(solution.stations)
        self._tasks = [[], *solution.tasks_by_station()]
        self._loads = [0, *solution.loads]
        self._crews = [1, *solution.crews]
        self._people = [NOBODY] * len(self._crews)
        if team := self._instance.team:
            self._people[1:] = team.filled_up(solution.people, len(solution.crews))

    @property
    def solution(self) -> Solution:
        """The stations as they are now."""
        return self._stations().with_margins(self._instance)

    def _stations(self) -> Solution:
        people = tuple(self._people[1:]) if self._instance.team else ()
        loads, crews = tuple(self._loads[1:]), tuple(self._crews[1:])
        return Solution(tuple(self._at), loads, crews, people=people)

    def pad(self, size: int) -> None:
        """Reach `size` with empty stations at the end."""
        self._adopt(self.solution.padded(size))

    def fill(self, size: int) -> None:
        """Reach `size` with work on every station, as far as the tasks and the rules allow."""
        self._close_gaps()
        while self._split_a_crew():
            pass
        while sum(self._crews[1:]) < size and (self._split_a_station() or self._add_an_operator()):
            pass
        self.pad(size)
        for station, tasks in enumerate(self._tasks):
            if station and not tasks:
                self._bring_a_task(station)

    def _replace(self, station: int, others: Sequence[_FilledStation]) -> bool:
        """Put these stations in the place of one, unless the new numbers break a rule."""
        instance = self._instance
        stations = [*map(_FilledStation, self._tasks, self._crews, self._people)]
        stations[station : station + 1] = others
        at = list(self._at)
        for number, each in enumerate(stations):
            for task in each.tasks:
                at[task] = number
        tasks, crews, people = zip(*stations[1:], strict=True)
        loads = tuple(map(instance.load, tasks, people))
        solution = Solution(tuple(at), loads, crews, people=people if instance.team else ())
        numbers_matter = instance.has_windows or instance.has_totals or instance.needs_matching
        if numbers_matter and not is_valid(instance, solution):
            return False
        self._adopt(solution)
        return True

    def _close_gaps(self) -> None:
        for station in range(len(self._tasks) - 1, 0, -1):
            if not self._tasks[station]:
                self._replace(station, [])

    def _split(self, station: int, extra: int) -> bool:
        """Cut a station in two, with `extra` more operators."""
        instance, cycle = self._instance, self._cycle
        for front, back in self._cuts(station):
            for first, second in self._people_for(station, front, back):
                halves = [
                    _FilledStation(front, crew_for(instance, front, cycle, first), first),
                    _FilledStation(back, crew_for(instance, back, cycle, second), second),
                ]
                if halves[0].crew + halves[1].crew <= self._crews[station] + extra:
                    return self._replace(station, halves)
        return False

    def _cuts(self, station: int) -> Iterator[tuple[list[int], list[int]]]:
        """Yield ways to cut a station: near the middle of its load, and then off a single task."""
        tasks = sorted(self._tasks[station], key=self._rank.__getitem__)
        times = self._times[self._people[station]]
        excess, cuts = -self._loads[station], []
        for cut, task in enumerate(tasks[:-1], 1):
            excess += 2 * times[task]
            cuts.append((abs(excess), cut))
        for _, cut in sorted(cuts):
            yield tasks[:cut], tasks[cut:]
        for task in tasks if self._instance.team and cuts else ():
            others = [each for each in tasks if each != task]
            if all(self._at[each] != station for each in self._after[task]):
                yield others, [task]
            if all(self._at[each] != station for each in self._before[task]):
                yield [task], others

    def _people_for(self, station: int, front: list[int], back: list[int]) -> list[tuple[int, int]]:
        """Return who could have two halves: the station's person, and the quickest who is free."""
        if not (team := self._instance.team):
            return [(NOBODY, NOBODY)]
        free = [person for person in range(len(team)) if person not in self._people]
        first, second = (min(free, key=team.loads(half).__getitem__) for half in (front, back))
        return [(self._people[station], second), (first, self._people[station])]

    def _split_a_crew(self) -> bool:
        """Split a crew's station in two, if one can be. Single operators are simpler to run."""
        return any(crew > 1 and self._split(station, 0) for station, crew in enumerate(self._crews))

    def _busiest_first(self) -> list[int]:
        stations = range(1, len(self._crews))
        return sorted(stations, key=lambda station: -self._loads[station] / self._crews[station])

    def _split_a_station(self) -> bool:
        return any(self._split(station, 1) for station in self._busiest_first())

    def _add_an_operator(self) -> bool:
        for station in self._busiest_first():
            if self._crews[station] < self._instance.max_operators:
                self._crews[station] += 1
                return True
        return False

    def _bring_a_task(self, station: int) -> None:
        for task, home in enumerate(self._at):
            spare = len(self._tasks[home]) > 1 and station in self._window(task)
            if spare and self._exchange(task, None, station):
                return

    def even_out(self, clock: Clock) -> None:
        """Move and swap tasks while that lowers the sum of the squared loads."""
        self._trials, improved = 0, True
        while improved and clock.running():
            improved, lightest = False, min(self._loads[1:]) * (max(self._crews) == 1)
            for task, here in enumerate(self._at):
                if self._loads[here] - lightest <= 1:  # no station is light enough to gain by it
                    continue
                while any(self._exchange(task, *change) for change in self._gains(task)):
                    improved = True
                if self._trials > _MOST_TRIALS or (task % 64 == 63 and not clock.running()):
                    return

    def anneal(self, cost: StationCost, heats: Iterable[float], clock: Clock) -> None:
        """Try one random move or swap at each temperature, and end with the cheapest stations."""
        rng, costs = random.Random(0), [*map(cost, self._tasks, self._crews)]
        best, least, now = self._stations(), 0.0, 0.0
        for step, heat in enumerate(heats):
            if step % 512 == 0 and not clock.running():
                break
            if not (change := self._any_change(rng)):
                continue
            task, other, there = change
            here = self._at[task]
            tasks = self._after_change(task, other, there)
            new = {station: cost(tasks[station], self._crews[station]) for station in tasks}
            rise = sum(new.values()) - costs[here] - costs[there]
            if rise < -heat * math.log(1 - rng.random()) and self._exchange(*change):
                costs[here], costs[there], now = new[here], new[there], now + rise
                if now < least - _ROUNDING:
                    best, least = self._stations(), now
        self._adopt(best)

    def _any_change(self, rng: random.Random) -> tuple[int, int | None, int] | None:
        """Draw a move or a swap. None if it would overload a station, or leave one empty."""
        task = int(rng.random() * len(self._at))
        here, window = self._at[task], self._window(task)
        there = window[int(rng.random() * len(window))]
        place = int(rng.random() * (len(self._tasks[there]) + 1))
        other = self._tasks[there][place - 1] if place else None
        if there == here or (other is None and len(self._tasks[here]) == 1):
            return None
        for station, sign in (here, -1), (there, 1):
            times = self._times[self._people[station]]
            more = times[task] - (0 if other is None else times[other])
            if self._loads[station] + sign * more > self._crews[station] * self._cycle:
                return None
        return (task, other, there) if other is None or here in self._window(other) else None

    def _after_change(self, task: int, other: int | None, there: int) -> dict[int, list[int]]:
        """Return the tasks that the two stations would then have."""
        here, back = self._at[task], [] if other is None else [other]
        return {
            here: sorted([each for each in self._tasks[here] if each != task] + back),
            there: sorted([each for each in self._tasks[there] if each != other] + [task]),
        }

    def go_home(self) -> None:
        """Put tasks back on today's stations, singly or by a swap, while that saves moves."""
        homes, improved = self._instance.homes, True
        while improved:
            improved = False
            for task, here in enumerate(self._at):
                home = homes[task][0] if homes[task] else here
                if homes[task].count(home) > homes[task].count(here) and home in self._window(task):
                    strays = [other for other in self._tasks[home] if home not in homes[other]]
                    improved |= any(self._exchange(task, other, home) for other in (None, *strays))

    def _window(self, task: int) -> range:
        at, first = self._at, self._instance.first[task]
        last = min(self._instance.last[task], len(self._crews) - 1)
        for before in self._before[task]:
            if at[before] > first:
                first = at[before]
        for after in self._after[task]:
            if at[after] < last:
                last = at[after]
        return range(first, last + 1)

    def _gains(self, task: int) -> Iterator[tuple[int | None, int]]:
        """Yield the moves and swaps of this task that would bring two stations closer together."""
        here, loads, crews = self._at[task], self._loads, self._crews
        window, times = self._window(task), self._times[self._people[here]]
        self._trials += len(window)
        for there in window:
            gap = loads[here] * crews[there] - loads[there] * crews[here]
            if gap > 1:
                most = 2 * gap / (crews[here] + crews[there])
                is_spare = 0 < times[task] < most and len(self._tasks[here]) > 1
                if is_spare and self._suits_people(task, None, there):
                    yield None, there
                self._trials += len(self._tasks[there])
                for other in self._tasks[there]:
                    is_a_gain = 0 < times[task] - times[other] < most
                    if is_a_gain and self._suits_people(task, other, there):
                        yield other, there

    def _suits_people(self, task: int, other: int | None, there: int) -> bool:
        """Say whether a gain is still one in the times of the person who gets the task."""
        if not self._instance.team:
            return True
        change = 0
        for station, sign in (self._at[task], -1), (there, 1):
            times, load = self._times[self._people[station]], self._loads[station]
            more = times[task] - (0 if other is None else times[other])
            change += (load + sign * more) ** 2 - load**2
        return change < 0

    def _exchange(self, task: int, other: int | None, there: int) -> bool:
        """Move a task to a station in its window, and maybe one from there back, if valid."""
        here = self._at[task]
        self._trials += 10
        tasks = self._after_change(task, other, there)
        moved = [(task, there)] if other is None else [(task, there), (other, here)]
        self._at[task] = there
        in_order = other is None or here in self._window(other)
        if other is not None:
            self._at[other] = here
        if in_order and there in self._window(task):
            loads = {
                station: sum(map(self._times[self._people[station]].__getitem__, members))
                for station, members in tasks.items()
            }
            fits = all(load <= self._crews[s] * self._cycle for s, load in loads.items())
            if fits and (self._is_plain or self._keeps_the_rules(moved, tasks)):
                for station, members in tasks.items():
                    self._tasks[station], self._loads[station] = members, loads[station]
                return True
        self._at[task] = here
        if other is not None:
            self._at[other] = there
        return False

    def _keeps_the_rules(self, moved: list[tuple[int, int]], tasks: dict[int, list[int]]) -> bool:
        instance, cycle = self._instance, self._cycle
        crews = {
            s: crew_for(instance, members, cycle, self._people[s]) for s, members in tasks.items()
        }
        return (
            all(instance.allows(*each) for each in moved)
            and not any(instance.clashes[t] >> each & 1 for t, to in moved for each in tasks[to])
            and all(crew <= self._crews[station] for station, crew in crews.items())
            and instance.keeps_totals(self._at)
        )
