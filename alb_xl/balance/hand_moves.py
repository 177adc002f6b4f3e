"""Moves by hand: where a task fits under all the rules, and the smallest moves that mend a station.

A station is tried by the independent check, on a line that has only its own tasks.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, islice, product
from operator import sub

import numpy as np
from numpy.typing import NDArray

from alb_xl.balance.balance import Balance
from alb_xl.balance.check import check
from alb_xl.balance.layouts import Placement, as_it_stands
from alb_xl.balance.layouts.u_shaped import EXIT, UBalance
from alb_xl.balance.ordering import in_good_order
from alb_xl.base.quantities import exact
from alb_xl.model.line import working_order
from alb_xl.model.question import Question
from alb_xl.model.rules import COLUMNS
from alb_xl.model.rules.rule import groups
from alb_xl.model.skills import time_for
from alb_xl.model.task import Task

Moves = Mapping[str, int]  # the new station, by task id

_MOST_CHECKS, _MOST_SLOW_CHECKS = 3000, 400  # in one click
_NEAREST, _MOST_TRIED, _MOST_CONFIRMED = 8, 20_000, 8
_SLACK = 1 + 1e-9


class TooManyChecksError(Exception):
    """The line is too large to try more moves within a click."""


class HandMoves:
    """Tries moves on a balance, valid or not, at its cycle time and with its people and crews."""

    def __init__(self, balance: Balance, rules: Question) -> None:
        self._balance, self._rules, line = balance, rules, balance.line
        self._tasks, self._at = {task.id: task for task in line.tasks}, balance.assignment
        self._successors = defaultdict[str, list[str]](list)
        for task in line.tasks:
            for before in task.predecessors:
                self._successors[before].append(task.id)
        self._partners = {t.id: group for group in groups(line, "together").values() for t in group}
        self._is_u = isinstance(balance, UBalance)
        self._earliest, self._latest = self._places_on_a_u() if self._is_u else (self._at, self._at)
        crews = [2] * len(balance.crews) if balance.staffs_sides else balance.crews
        # A move changes the set-ups, so only the check can tell whether those fit.
        work = map(sub, balance.loads, balance.setup_times)
        pairs = zip(crews, work, strict=True)
        self._room = np.array(
            [_SLACK * crew * balance.target - load for crew, load in pairs], float
        )
        has_rules = any(getattr(task, field) for task in line.tasks for field in COLUMNS)
        limits = rules.team, rules.confidence, rules.model_cap, rules.limits, balance.staffs_sides
        self._only_time_counts = not (has_rules or any(limits) or balance.setups)
        self._known: dict[tuple[int, frozenset[str]], bool] = {}

    def _places_on_a_u(self) -> tuple[dict[str, int], dict[str, int]]:
        """Return the first and the last place along the U that each task's station allows it."""
        back, at = 2 * len(self._balance.crews) + 1, self._at
        earliest = {n: back - s if self._balance.sides[n] == EXIT else s for n, s in at.items()}
        latest: dict[str, int] = {}
        for task in reversed(working_order(self._balance.line)):
            if task.id in at:
                last = min(
                    (latest.get(name, back) for name in self._successors[task.id]), default=back
                )
                latest[task.id] = back - at[task.id] if back - at[task.id] <= last else at[task.id]
        return earliest, latest

    def _window(self, task: Task, moved: Iterable[str] = ()) -> range:
        """Return the places between a task's neighbours, but for those that move too."""
        places, others = len(self._balance.crews) * (1 + self._is_u), set(moved)
        before = (self._earliest.get(n, 1) for n in task.predecessors if n not in others)
        after = (self._latest.get(n, places) for n in self._successors[task.id] if n not in others)
        return range(max(before, default=1), min(after, default=places) + 1)

    def _stations_in(self, window: range) -> NDArray[np.int64]:
        places, count = np.arange(window.start, window.stop), len(self._balance.crews)
        return np.unique(np.minimum(places, 2 * count + 1 - places)) if self._is_u else places

    def _time(self, task: Task, station: int) -> float:
        """Return no more than a task would take at a station."""
        balance = self._balance
        people = [balance.person_at(station, side) for side in balance.station_sides]
        return float(min(time_for(balance.line, person, task) for person in people))

    def _near(self, task: Task, needs_room: bool, moved: Iterable[str] = ()) -> list[int]:
        """Return the other stations that the precedence allows a task, the nearest first."""
        here, stations = self._at.get(task.id, 0), self._stations_in(self._window(task, moved))
        stations = stations[stations != here]
        if needs_room and not self._balance.people:
            stations = stations[self._room[stations - 1] >= self._time(task, 1)]
        return list(stations[np.argsort(abs(stations - here), kind="stable")].tolist())

    def places_for(self, task: Task) -> Iterator[int]:
        """Yield the other stations that could take a task as they are, the nearest first."""
        return (s for s in self._near(task, True) if self._allows({task.id: s}, [s]))

    def _allows(self, moves: Moves, stations: Iterable[int]) -> bool:
        """Say whether the line may take these moves, and these stations then keep the rules."""
        balance = self._balance
        for name, station in moves.items():
            others = (other.id for other in self._partners.get(name, ()))
            if any(moves.get(other, self._at.get(other, station)) != station for other in others):
                return False
        if (most := self._rules.max_moves) is not None:
            homes = ((self._tasks[name].station, name) for name in moves)
            more = sum(
                (home != balance.origin_of(moves[n]))
                - (home != balance.origin_of(self._at.get(n, 0)))
                for home, n in homes
                if home
            )
            if more > 0 and len(balance.moves) + more > most:
                return False
        return all(self._holds(station, moves) for station in stations)

    def _holds(self, station: int, moves: Moves) -> bool:
        """Say whether one station keeps the rules after some moves."""
        there = self._balance.stations[station - 1]
        coming = [self._tasks[name] for name, to in moves.items() if to == station]
        going = [task for task in there if task.id in moves]
        freed = sum(float(self._balance.own_time_of(task)) for task in going)
        if sum(self._time(task, station) for task in coming) - freed > self._room[station - 1]:
            return False
        tasks = [*(task for task in there if task.id not in moves), *coming]
        if self._only_time_counts or not tasks:
            return True
        if (key := (station, frozenset(task.id for task in tasks))) not in self._known:
            is_slow = self._balance.staffs_sides or self._balance.setups
            most = _MOST_SLOW_CHECKS if is_slow else _MOST_CHECKS
            if len(self._known) >= most:
                raise TooManyChecksError
            self._known[key] = self._passes_alone(station, tasks, moves)
        return self._known[key]

    def _passes_alone(self, station: int, tasks: Sequence[Task], moves: Moves) -> bool:
        balance, rules, ids = self._balance, self._rules, {task.id for task in tasks}
        own = [replace(t, predecessors=[n for n in t.predecessors if n in ids]) for t in tasks]
        alone = replace(
            balance,
            line=replace(balance.line, tasks=own, setups={}, return_setups={}),
            assignment=dict.fromkeys(ids, station),
            sides={
                name: side for name, side in balance.sides.items() if name in ids - moves.keys()
            },
            starts={} if moves else balance.starts,
        )
        alone = in_good_order(alone, self._turns_after(moves))
        cap = exact(rules.model_cap) if rules.model_cap else None
        return not check(alone.completed(balance.target, cap), replace(rules, max_moves=None))

    def _turns_after(self, moves: Moves) -> dict[str, int]:
        return {name: turn for name, turn in self._balance.order.items() if name not in moves}

    def faulty_stations(self) -> Iterator[int]:
        """Yield the stations that are overloaded, or break a rule by themselves."""
        return (s for s in range(1, len(self._room) + 1) if not self._holds(s, {}))

    def mends(self, station: int) -> Iterator[Moves]:
        """Yield moves after which a station keeps the rules and nothing else is worse.

        The fewest tasks come first, and of those the least work.
        """
        faults, confirmed = len(check(self._balance, self._rules)), list[Moves]()
        for group in self._single_moves(station), self._double_moves(station):
            works = [
                moves
                for moves in islice(group, _MOST_TRIED)
                if not any(each.items() <= moves.items() for each in confirmed)
                and self._allows(moves, {station, *moves.values()})
            ]
            for moves in sorted(works, key=self._effort)[:_MOST_CONFIRMED]:
                if len(check(self.after(moves), self._rules)) < faults:
                    confirmed.append(moves)
                    yield moves

    def _effort(self, moves: Moves) -> tuple[float, float]:
        work = math.fsum(self._time(self._tasks[name], to) for name, to in moves.items())
        return work, sum(abs(to - self._at[name]) for name, to in moves.items())

    def _single_moves(self, station: int) -> Iterator[Moves]:
        for task in self._balance.stations[station - 1]:
            yield from ({task.id: to} for to in self._near(task, True)[:_NEAREST])

    def _double_moves(self, station: int) -> Iterator[Moves]:
        """Yield swaps, moves of two tasks, and moves into the room that another move makes."""
        stations = self._balance.stations
        for task in stations[station - 1]:
            for to in self._near(task, False)[:_NEAREST]:
                for other in stations[to - 1]:
                    onward = self._near(other, True, [task.id])[:_NEAREST]
                    back = [station] if station in self._near(other, False, [task.id]) else []
                    yield from self._in_order({task.id: to, other.id: s} for s in {*back, *onward})
        for one, other in combinations(stations[station - 1], 2):
            ways = (self._near(a, True, [b.id])[:_NEAREST] for a, b in ((one, other), (other, one)))
            yield from self._in_order({one.id: a, other.id: b} for a, b in product(*ways))

    def _in_order(self, pairs: Iterable[Moves]) -> Iterator[Moves]:
        """Yield those in which neither task passes the other. On a U, only the check can tell."""
        for moves in pairs:
            links = ((before, name) for name in moves for before in self._tasks[name].predecessors)
            if self._is_u or all(moves.get(before, 0) <= moves[name] for before, name in links):
                yield moves

    def after(self, moves: Moves) -> Balance:
        """Return the balance after some moves, as the sheet would make it."""
        balance = self._balance
        sides = {name: side for name, side in balance.sides.items() if name not in moves}
        starts = {name: start for name, start in balance.starts.items() if name not in moves}
        people = balance.people or None
        placement = Placement(
            {**self._at, **moves}, balance.names, sides, starts, balance.origins, people
        )
        return as_it_stands(
            balance.line,
            self._rules,
            balance.cycle_time,
            placement._replace(order=self._turns_after(moves)),
        )
