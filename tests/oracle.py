"""Answers by exhaustive search, from the definitions alone. `balances` takes every feature."""

import itertools
import math
from fractions import Fraction
from functools import cache
from statistics import NormalDist
from typing import NamedTuple


class Found(NamedTuple):
    """A valid balance. Its size is its operators, or on two sides its stations."""

    size: int
    loads: tuple  # on two sides, of the sides with work
    crews: tuple  # on two sides, a station with no work has 0
    moves: int
    machine_times: tuple  # the work on each kind of machine at each station
    subassembly_stations: int
    cycle: Fraction  # the shortest at which it works
    move_cost: Fraction
    people_at_home: int

    @property
    def spread(self):
        return max(self.loads) - min(self.loads)

    def machines_at(self, cycle_time):
        return sum(max(1, math.ceil(work / Fraction(cycle_time))) for work in self.machine_times)


class _Staffing(NamedTuple):
    """One way to run one station."""

    crew: int
    people: tuple  # with a team, and else empty
    loads: tuple  # one, or on two sides one for each side with work
    cycle: Fraction


def frontier(line):
    """The least cycle time for each number of stations, over all chains of finished-task sets."""
    tasks = {task.id: task for task in line.tasks}
    closed = [
        frozenset(done)
        for size in range(len(tasks) + 1)
        for done in itertools.combinations(tasks, size)
        if all(set(tasks[name].predecessors) <= set(done) for name in done)
    ]
    work = {done: sum(tasks[name].time for name in done) for done in closed}

    @cache
    def best(done, stations):
        if stations == 1:
            return work[done]
        return min(max(best(s, stations - 1), work[done] - work[s]) for s in closed if s <= done)

    return {stations: best(closed[-1], stations) for stations in range(1, len(tasks) + 1)}


def _exact(number):
    return Fraction(str(number))


def _assignments(line, most, layout):
    """Each way to give the tasks stations that keeps the precedence, in the order of the tasks."""
    places = 2 * most if layout == "u" else most  # a U passes each station twice
    row = {task.id: index for index, task in enumerate(line.tasks)}
    pairs = [(row[before], row[task.id]) for task in line.tasks for before in task.predecessors]
    found = [()]
    for task in range(len(row)):
        known = [pair for pair in pairs if max(pair) == task]
        longer = ((*at, place) for at in found for place in range(1, places + 1))
        found = [at for at in longer if all(at[before] <= at[after] for before, after in known)]
    return {tuple(min(place, 2 * most + 1 - place) for place in at) for at in found}


def matches(count, today):
    """Each way in which stations can be those of today, which keep their order, or new."""
    for origins in itertools.product([None, *range(1, today + 1)], repeat=count):
        kept = [origin for origin in origins if origin]
        if kept == sorted(set(kept)):
            yield origins


def _may_be_at(task, station):
    """`station` is a number of today, or None for a new station."""
    if task.fixed_station and not task.fixed_station[0] <= (station or 0) <= task.fixed_station[1]:
        return False
    return not task.allowed_stations or station in task.allowed_stations


def _machines_of(task):
    return set(task.machine.split(", ")) - {"", "manual"}


def _orders(tasks):
    """Each order of some tasks that keeps the precedence."""
    if not tasks:
        yield ()
    for first in tasks:
        if not any(other.id in first.predecessors for other in tasks):
            rest = [task for task in tasks if task is not first]
            yield from ((first, *order) for order in _orders(rest))


def _end_of(order, side_of, times):
    ends, free = {}, {}
    for task in order:
        start = max([free.get(side_of[task.id], 0), *(ends.get(b, 0) for b in task.predecessors)])
        ends[task.id] = free[side_of[task.id]] = start + times[task.id]
    return max(ends.values(), default=Fraction())


class _Stations:
    """What a set of tasks means for the one station that has it. Tasks are known by their rows."""

    def __init__(self, line, options):
        self._line, self._options = line, options
        self.staffings, self.kinds = cache(self._staffings), cache(self._kinds)

    def _time(self, task, person=None, model=None, is_done=False):
        """None if the person cannot do it. It is weighted by the take rate, unless it `is_done`."""
        mix = self._line.mix
        time = _exact(task.model_times[model] if model else task.time)
        if mix and not model:
            time = sum(n * _exact(task.model_times[m]) for m, n in mix.items()) / sum(mix.values())
        if not (is_done or task.take_rate is None):
            time *= _exact(task.take_rate)
        if not person:
            return time
        if task.id in person.times:
            return _exact(person.times[task.id])
        pace = person.skills.get(task.id, person.skills.get(task.machine, person.efficiency))
        return time / _exact(pace) if pace else None

    def _deviation(self, task, person, model=None):
        """A deviation grows with the time, as it does for a slower person."""
        usual, share = self._time(task, is_done=True), self._options.get("variation") or 0
        deviation = share * usual if task.deviation is None else task.deviation
        return deviation * (self._time(task, person, model, True) / usual if usual else 1)

    def _units(self, tasks, person):
        """The share, the mean and the deviation of each model with each choice of options."""
        mix = self._line.mix or {None: 1}
        rates = {t.option or t.id: t.take_rate for t in tasks if t.take_rate is not None}
        for model, *taken in itertools.product(mix, *[(True, False)] * len(rates)):
            has = dict(zip(rates, taken, strict=True))
            share = math.prod(rate if has[name] else 1 - rate for name, rate in rates.items())
            done = [task for task in tasks if has.get(task.option or task.id, True)]
            mean = sum(self._time(task, person, model, True) for task in done)
            deviation = math.hypot(*(self._deviation(task, person, model) for task in done))
            yield share * mix[model] / sum(mix.values()), mean, deviation

    def _need(self, tasks, person):
        """The least time in which the confidence is kept."""
        if not (confidence := self._options.get("confidence")):
            return 0
        units, low, high = list(self._units(tasks, person)), 0, 10**4
        if len(units) == 1:
            return units[0][1] + Fraction(NormalDist().inv_cdf(confidence) * units[0][2])
        for _ in range(45):
            room = (low + high) / 2
            chance = sum(
                share * (NormalDist(mean, deviation).cdf(room) if deviation else 1)
                for share, mean, deviation in units
                if mean <= room
            )
            low, high = (low, room) if chance >= confidence - 1e-12 else (room, high)
        return Fraction(low)

    def _may_share(self, tasks):
        for one, other in itertools.combinations(tasks, 2):
            if set(one.apart) & set(other.apart) or len({one.zone, other.zone} - {""}) > 1:
                return False
        others = [task for task in self._line.tasks if task not in tasks]
        if any(set(one.together) & set(other.together) for one in tasks for other in others):
            return False
        kinds = set().union(*map(_machines_of, tasks))
        return len(kinds) <= (self._options.get("max_machines") or math.inf) and all(
            sum(_exact(task.amounts.get(name, 0)) for task in tasks) <= _exact(most)
            for name, most in self._options.get("limits", {}).items()
        )

    def _between(self, task, following, listed):
        walks = {(b, a): time for (a, b), time in self._line.walking.items()} | self._line.walking
        places, ways = {place for pair in walks for place in pair}, [0]
        if walks and task.location != following.location:
            stops = (via for n in range(3) for via in itertools.permutations(places, n))
            routes = ((task.location, *via, following.location) for via in stops)
            ways = [sum(walks.get(leg, 99) for leg in itertools.pairwise(r)) for r in routes]
        tools, change = (_machines_of(task), _machines_of(following)), 0
        if tools[0] != tools[1]:
            change = Fraction(self._options.get("tool_change", 0), 1 if all(tools) else 2)
        return listed.get((task.id, following.id), 0) + _exact(min(ways)) + change

    def _setups(self, order):
        line, time = self._line, 0
        for model, demand in (line.mix or {None: 1}).items():
            if own := [task for task in order if not model or task.model_times[model]]:
                between = sum(self._between(*pair, line.setups) for pair in itertools.pairwise(own))
                back = self._between(own[-1], own[0], line.return_setups)
                time += (between + back) * demand / (sum(line.mix.values()) or 1)
        return time

    @property
    def _machine_cycle(self):
        tasks = [task for task in self._line.tasks if task.machine_time]
        times = (
            self._time(task, None, model, True) + task.machine_time
            for task in tasks
            for model in self._line.mix or [None]
        )
        return max(times, default=0)

    def _staffings(self, rows):
        tasks, options = [self._line.tasks[row] for row in rows], self._options
        share = _exact(options.get("utilization") or 1)
        if not self._may_share(tasks):
            return []
        if options.get("layout") == "two-sided":
            ends = self._ends(tasks).items()
            return [
                _Staffing(len(loads), who, loads, max(end / share, self._machine_cycle))
                for (who, loads), end in ends
            ]
        found = []
        for person in options["team"] if tasks and options.get("team") else [None]:
            times = [self._time(task, person) for task in tasks]
            if None in times:
                continue
            load = sum(times) + min(map(self._setups, _orders(tasks)))
            need = max(load / share, self._need(tasks, person), self._machine_cycle)
            people = (options["team"].index(person),) if person else ()
            for crew in range(1, options.get("max_operators", 1) + 1):
                if self._keeps_cap(tasks, person, crew):
                    found.append(_Staffing(crew, people, (load,), need / crew))
        return found

    def _keeps_cap(self, tasks, person, crew):
        peaks = [
            sum(self._time(t, person, model, True) for t in tasks)
            for model in self._line.mix or [None]
        ]
        return max(peaks, default=0) <= crew * (self._options.get("model_cap") or math.inf)

    def _ends(self, tasks):
        """On two sides: the earliest end of these tasks, by the people and loads of the sides."""
        least, team = {}, self._options.get("team")
        for sides in itertools.product(*([t.side] if t.side else ["left", "right"] for t in tasks)):
            side_of, used = dict(zip((t.id for t in tasks), sides, strict=True)), sorted(set(sides))
            on = [[task for task in tasks if side_of[task.id] == side] for side in used]
            for who in itertools.permutations(range(len(team)), len(used)) if team else [()]:
                people = [team[number] for number in who] or [None] * len(used)
                staffed = list(zip(on, people, strict=True))
                times = {t.id: self._time(t, person) for there, person in staffed for t in there}
                if None in times.values() or not all(self._keeps_cap(*s, 1) for s in staffed):
                    continue
                loads = tuple(sum(times[task.id] for task in there) for there in on)
                end = min(_end_of(order, side_of, times) for order in _orders(tasks))
                least[who, loads] = min(end, least.get((who, loads), end))
        return least

    def _kinds(self, rows):
        """The work on each kind of machine, and the number of sub-assemblies."""
        tasks = [self._line.tasks[row] for row in rows]
        machines = [
            sum(self._time(task) for task in tasks if kind in _machines_of(task))
            for kind in sorted(set().union(*map(_machines_of, tasks)))
        ]
        return machines, len({task.subassembly for task in tasks} - {""})


def _ways_from_today(line, at, count, options):
    """Each match of the stations to today's that keeps the rules, with its moves and their cost."""
    ways = [tuple(range(1, count + 1))]
    if options.get("renumber") and any(task.station for task in line.tasks):
        named = (
            [t.station or 0, *(t.fixed_station or ()), *t.allowed_stations] for t in line.tasks
        )
        ways = matches(count, max(map(max, named)))
    most = math.inf if options.get("max_moves") is None else options["max_moves"]
    for origins in ways:
        places = [
            (task, origins[station - 1]) for task, station in zip(line.tasks, at, strict=True)
        ]
        moved = [task for task, origin in places if task.station not in (None, origin)]
        if len(moved) <= most and all(itertools.starmap(_may_be_at, places)):
            yield origins, len(moved), sum(_exact(task.move_cost) for task in moved)


def balances(line, most, **options):
    """Every valid balance up to this size, under the keywords of `minimize_stations`."""
    stations, found = _Stations(line, options), set()
    has_two_sides = options.get("layout") == "two-sided"
    for at in _assignments(line, most, options.get("layout")):
        on = [tuple(r for r, here in enumerate(at) if here == s) for s in range(1, most + 1)]
        if not all(map(stations.staffings, on)):
            continue
        machines = tuple(work for rows in on for work in stations.kinds(rows)[0])
        parts = sum(stations.kinds(rows)[1] for rows in on)
        for count in range(max(at), most + 1):
            ways = list(_ways_from_today(line, at, count, options))
            for staffing in itertools.product(*map(stations.staffings, on[:count])) if ways else ():
                crews, people, loads, cycles = zip(*staffing, strict=True)
                size, loads = count if has_two_sides else sum(crews), sum(loads, ())
                seats = [(who, station) for station, there in enumerate(people) for who in there]
                if size > most or len(dict(seats)) < len(seats):
                    continue
                for origins, moves, cost in ways:
                    homes = ((options["team"][who].station, origins[s]) for who, s in seats)
                    stay = sum(bool(home) and home == origin for home, origin in homes)
                    found.add(
                        Found(size, loads, crews, moves, machines, parts, max(cycles), cost, stay)
                    )
    return found


def least_cycles(every):
    """The shortest cycle time of some balances, by size."""
    least = {}
    for balance in every:
        least[balance.size] = min(balance.cycle, least.get(balance.size, math.inf))
    return least
