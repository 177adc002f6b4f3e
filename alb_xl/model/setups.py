"""The time between two tasks at a station: a listed set-up, a walk, and a change of tools."""

import heapq
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from alb_xl.base.quantities import exact, total
from alb_xl.errors import Fault, InputError
from alb_xl.model.line import Line, time_of
from alb_xl.model.rules.machines import machines_of
from alb_xl.model.rules.rule import name_key
from alb_xl.model.task import Task, cell_of

_NONE = Fraction()


class Between(NamedTuple):
    """What one task is apart from the next."""

    listed: Fraction
    walk: Fraction
    tools: Fraction

    @property
    def time(self) -> Fraction:
        """All of it."""
        return self.listed + self.walk + self.tools


def has_setups(line: Line, tool_change: float | None) -> bool:
    """Say whether any time may pass between two tasks."""
    tables = line.walking, line.setups, line.return_setups
    return any(any(table.values()) for table in tables) or bool(tool_change and machines_of(line))


def machine_cycle(line: Line, task: Task) -> Fraction:
    """Return how long a task keeps its machine, on the model that takes longest. 0 without one."""
    times = [time_of(line, task, model, whole=True) for model in line.model_shares]
    is_done = any(times) or not task.model_times
    return max(times) + exact(task.machine_time) if task.machine_time and is_done else _NONE


def longest_machine_cycle(line: Line) -> Fraction:
    """Return the cycle time that the machines need, whatever the stations are."""
    return max((machine_cycle(line, t) for t in line.tasks if t.machine_time), default=_NONE)


class Setups:
    """The set-ups of one line. Raises InputError if no walk leads to one of its locations."""

    def __init__(self, line: Line, tool_change: float | None) -> None:
        self.line, self._tool_change = line, exact(tool_change or 0)
        needs = machines_of(line) if tool_change else {}
        self._tools = {name: frozenset(kinds) for name, kinds in needs.items()}
        self._places = {task.id: name_key(task.location) for task in line.tasks if line.walking}
        self._listed = {name for pair in (*line.setups, *line.return_setups) for name in pair}
        self._ways = defaultdict[str, dict[str, Fraction]](dict)
        given = {(name_key(a), name_key(b)): exact(time) for (a, b), time in line.walking.items()}
        for (one, other), time in given.items():
            self._ways[one][other] = time
            self._ways[other].setdefault(one, time)
        self._walks: dict[str, dict[str, Fraction]] = {}
        self._known: dict[tuple[Hashable, Hashable, bool], Between] = {}
        if line.walking and (faults := list(self._out_of_reach())):
            raise InputError(*faults[:5])

    @classmethod
    def of(cls, line: Line, tool_change: float | None) -> "Setups | None":
        """Return a line's set-ups, if it has any."""
        return cls(line, tool_change) if has_setups(line, tool_change) else None

    def _out_of_reach(self) -> Iterator[Fault]:
        first = max(self.line.tasks, key=lambda task: self._places[task.id] in self._ways)
        reached = self._walks_from(self._places[first.id])
        for task in {self._places[t.id]: t for t in reversed(self.line.tasks)}.values():
            if self._places[task.id] not in reached:
                message = f'no walk leads from "{first.location}" to "{task.location}".'
                way_out = "Give its time, or correct the location."
                yield Fault(f"{message} {way_out}", cell_of(task, "location"))

    def _walks_from(self, start: str) -> dict[str, Fraction]:
        """Return the shortest way to each location."""
        if start not in self._walks:
            found, waiting = dict[str, Fraction](), [(_NONE, start)]
            while waiting:
                time, place = heapq.heappop(waiting)
                if place not in found:
                    found[place] = time
                    for other, more in self._ways[place].items():
                        heapq.heappush(waiting, (time + more, other))
            self._walks[start] = found
        return self._walks[start]

    def kind_of(self, task: Task) -> Hashable:
        """Return what tasks have in common whose set-ups are all the same."""
        if task.id in self._listed:
            return task.id
        return self._places.get(task.id), self._tools.get(task.id)

    def between(self, task: Task, following: Task, is_return: bool = False) -> Between:
        """Return the time from one task to the next, or back to the first."""
        key = self.kind_of(task), self.kind_of(following), is_return
        if key not in self._known:
            listed = self.line.return_setups if is_return else self.line.setups
            walk = _NONE
            if self._places:
                walk = self._walks_from(self._places[task.id])[self._places[following.id]]
            tools = self._tools.get(task.id), self._tools.get(following.id)
            change = self._tool_change * (tools[0] != tools[1]) / (1 if all(tools) else 2)
            self._known[key] = Between(exact(listed.get((task.id, following.id), 0)), walk, change)
        return self._known[key]

    def table(self, tasks: Sequence[Task], is_return: bool) -> tuple[list[Fraction], list[int]]:
        """Return the times between some tasks, and for each pair of them its place in that list."""
        listed = self.line.return_setups if is_return else self.line.setups
        numbers: dict[Hashable, int] = {}
        spots = [(self._places.get(task.id), self._tools.get(task.id)) for task in tasks]
        own = [(t, numbers.setdefault(s, len(numbers))) for t, s in zip(tasks, spots, strict=True)]
        known: dict[Hashable, int] = {}
        times: dict[Fraction, int] = {}
        places = []
        for (one, here), (other, there) in product(own, repeat=2):
            key = listed.get((one.id, other.id)), here, there
            if key not in known:
                known[key] = times.setdefault(self.between(one, other, is_return).time, len(times))
            places.append(known[key])
        return list(times), places

    def own_tasks(self, order: Sequence[Task], model: str) -> Sequence[Task]:
        """Return those of some tasks that a model needs. With no models, that is all."""
        return [t for t in order if time_of(self.line, t, model)] if model else order

    def after_each(self, order: Sequence[Task], model: str) -> dict[str, Between]:
        """Return the set-up after each task that a model needs. The last one's is the return."""
        own = self.own_tasks(order, model)
        return {
            task.id: self.between(task, own[(place + 1) % len(own)], place + 1 == len(own))
            for place, task in enumerate(own)
        }

    def total(self, order: Sequence[Task]) -> Fraction:
        """Return the set-ups of a station with its tasks in this order, for the average unit."""
        return total(
            [
                share * each.time
                for model, share in self.line.model_shares.items()
                for each in self.after_each(order, model).values()
            ]
        )
