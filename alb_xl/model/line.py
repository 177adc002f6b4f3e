"""The line as the engineer describes it: tasks, times, precedence and shop-floor rules."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter

from alb_xl.base.quantities import (
    LONGEST_TIME,
    SECONDS_PER_UNIT,
    common_step,
    exact,
    is_number,
    total,
)
from alb_xl.errors import Fault, InputError
from alb_xl.model.task import Task, cell_of
from alb_xl.model.task_checks import suggestion, task_faults

Pairs = Mapping[tuple[str, str], float]


@dataclass(frozen=True)
class Line:
    """Tasks that are known to make sense together: anything else raises InputError.

    Args:
        tasks: The tasks, in any order.
        unit: That of all times: "s", "min", "h", "cmin", "TMU", "ms" or "days".
        mix: The demand for each model of a mixed-model line, in any proportion.
        station_names: What today's stations 1, 2, 3 and so on are called, if not that.
        walking: The time between two locations. It holds both ways, unless both are given.
        setups: The time between a task and the next at a station, by their ids. Others take none.
        return_setups: The same, from a station's last task back to its first.

    Example:
        >>> len(Line([Task("A", 0.5), Task("B", 0.4, ["A"])], unit="min").tasks)
        2
    """

    tasks: Sequence[Task]
    _: KW_ONLY
    unit: str = "s"
    mix: Mapping[str, float] = field(default_factory=dict, hash=False)
    station_names: Sequence[str] = ()
    walking: Pairs = field(default_factory=dict, hash=False)
    setups: Pairs = field(default_factory=dict, hash=False)
    return_setups: Pairs = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        for name in "walking", "setups", "return_setups":
            object.__setattr__(self, name, _pairs(name, getattr(self, name)))
        object.__setattr__(self, "tasks", tuple(self.tasks))
        object.__setattr__(self, "station_names", tuple(map(str, self.station_names)))
        if faults := [*task_faults(self.tasks), *self._own_faults()]:
            raise InputError(*faults)
        if any(map(option_of, self.tasks)):
            object.__setattr__(self, "tasks", _with_one_rate_each(self.tasks))

    def _own_faults(self) -> Iterator[Fault]:
        if self.unit not in SECONDS_PER_UNIT:
            yield Fault(f'"{self.unit}" is not a time unit. Use {", ".join(SECONDS_PER_UNIT)}.')
        models = dict.fromkeys(model for task in self.tasks for model in task.model_times)
        for model in models:
            if model not in self.mix:
                yield Fault(f'model "{model}" has times but no demand. Add it to the model mix.')
        for model, demand in self.mix.items():
            if model not in models:
                yield Fault(f'model "{model}" is in the mix but has no times. Add or remove it.')
            if not is_number(demand) or demand < 0:
                yield Fault(f'the demand for model "{model}" must be a number, 0 or more.')
        if self.mix and not any(self.mix.values()):
            yield Fault("no model in the mix has any demand. Give at least one a demand.")
        if self.setups or self.return_setups:
            ids = {task.id for task in self.tasks}
            named = {name for pair in (*self.setups, *self.return_setups) for name in pair}
            for name in sorted(named - ids)[:5]:
                yield Fault(f'a set-up names "{name}", which is no task. {suggestion(name, ids)}')
        for task in self.tasks if self.walking else ():
            if not task.location:
                message = f'task "{task.id}" has no location, and walks are given. Give it one.'
                yield Fault(message, cell_of(task, "location"))

    @cached_property
    def whole_times(self) -> dict[str, Fraction]:
        """Each task's time when it is done, by its id. On a mixed line it is weighted by demand."""
        if not self.mix:
            return {task.id: exact(task.time) for task in self.tasks}
        shares = self.model_shares
        return {
            task.id: sum((shares[m] * exact(t) for m, t in task.model_times.items()), Fraction())
            if task.model_times
            else exact(task.time)
            for task in self.tasks
        }

    @cached_property
    def exact_times(self) -> dict[str, Fraction]:
        """Each task's time for an average unit, by its id: weighted by its take rate too."""
        if not self.options:
            return self.whole_times
        return {task.id: self.whole_times[task.id] * rate_of(task) for task in self.tasks}

    @cached_property
    def model_shares(self) -> dict[str, Fraction]:
        """Each model's share of the demand. A line without models has one, with no name."""
        demand = {model: exact(units) for model, units in (self.mix or {"": 1}).items()}
        return {model: units / sum(demand.values()) for model, units in demand.items()}

    @cached_property
    def options(self) -> dict[str, Fraction]:
        """Each option's take rate by its name, from the one that is furthest from an average."""
        rates, swing = {}, defaultdict[str, Fraction](Fraction)
        for task in filter(option_of, self.tasks):
            rates[option_of(task)] = rate_of(task)
            swing[option_of(task)] += self.whole_times[task.id] * (1 - rate_of(task))
        return {name: rates[name] for name in sorted(rates, key=lambda name: (-swing[name], name))}

    @property
    def is_mixed(self) -> bool:
        """Whether its units differ: it has models, or options."""
        return bool(self.mix or self.options)


def _pairs(name: str, given: object) -> dict[tuple[str, str], float]:
    """Return times by pairs of texts, or raise."""
    way_out = f'Give `{name}` as in {{("A", "B"): 2}}, with times of 0 or more.'
    if not isinstance(given, Mapping):
        raise InputError(way_out)
    for pair, time in given.items():
        is_a_pair = isinstance(pair, tuple) and len(pair) == 2
        if not (is_a_pair and is_number(time) and 0 <= time <= LONGEST_TIME):
            raise InputError(f"{pair!r}: {time!r} is no pair with its time. {way_out}")
    return {(str(one), str(other)): time for (one, other), time in given.items()}


def option_of(task: Task) -> str:
    """Return the name of the option that a task belongs to, or "" if every unit needs it."""
    return task.option or ("" if task.take_rate in (None, 1) else task.id)


def rate_of(task: Task) -> Fraction:
    """Return the share of the units that need a task."""
    return Fraction(1) if task.take_rate is None else exact(task.take_rate)


def _with_one_rate_each(tasks: Sequence[Task]) -> tuple[Task, ...]:
    """Give all tasks of an option its one spelling and its one rate, or raise."""
    rated: dict[str, Task] = {}
    for task in tasks:
        if option_of(task) and task.take_rate is not None:
            rated.setdefault(option_of(task).casefold(), task)
    faults, settled = [], []
    for task in tasks:
        first = rated.get(option_of(task).casefold())
        if task.option and not first:
            message = f'the option "{task.option}" has no take rate. Give one of its tasks one.'
            faults.append(Fault(message, cell_of(task, "take_rate")))
        elif first and task.take_rate not in (None, first.take_rate):
            message = (
                f'the option "{option_of(task)}" has another take rate here than at task '
                f'"{first.id}". Give its tasks one rate, or labels of their own.'
            )
            faults.append(Fault(message, cell_of(task, "take_rate")))
        if first and first is not task:
            settled.append(replace(task, take_rate=first.take_rate, option=option_of(first)))
        else:
            settled.append(task)
    if faults:
        raise InputError(*faults)
    return tuple(settled)


def time_of(line: Line, task: Task, model: str | None = None, whole: bool = False) -> Fraction:
    """Return a task's exact time: for one model, or weighted by the mix.

    It is weighted by the task's take rate, unless the `whole` time is asked for.
    """
    if not (model and task.model_times):
        return (line.whole_times if whole else line.exact_times)[task.id]
    time = exact(task.model_times.get(model, 0))
    return time if whole or task.take_rate is None else time * rate_of(task)


def work_of(line: Line, tasks: Iterable[Task], model: str | None = None) -> Fraction:
    """Return the time of some tasks: for one model, or weighted by the mix."""
    return total([time_of(line, task, model) for task in tasks])


def peak_time_of(line: Line, task: Task, model: str) -> Fraction:
    """Return a task's time on a unit of this model that has every option that is ever taken."""
    return time_of(line, task, model, whole=task.take_rate != 0)


def deviation_of(line: Line, task: Task, variation: float | None) -> float:
    """Return a task's own deviation when it is done, or else this share of its time."""
    if task.deviation is None:
        return variation * float(line.whole_times[task.id]) if variation else 0.0
    return float(task.deviation)


def stations_of(line: Line) -> dict[str, int]:
    """Return today's stations, for the tasks that have one."""
    return {task.id: int(task.station) for task in line.tasks if task.station}


def with_stations(line: Line, stations: Mapping[str, int]) -> Line:
    """Return the same line with these as today's stations."""
    return replace(
        line, tasks=[replace(task, station=stations.get(task.id)) for task in line.tasks]
    )


def station_name(names: Sequence[str], station: int | None) -> str:
    """Return what a station is called, from the names of stations 1, 2, 3 and so on."""
    return names[station - 1] if station and 0 < station <= len(names) else str(station or "")


def places_of(task: Task) -> Sequence[int] | None:
    """Return the stations that a task's fixed and allowed stations leave it, or None for any."""
    allowed = sorted({int(station) for station in task.allowed_stations})
    if not task.fixed_station:
        return allowed or None
    fixed = range(int(task.fixed_station[0]), int(task.fixed_station[1]) + 1)
    return [station for station in allowed if station in fixed] if allowed else fixed


def move_weights(line: Line) -> dict[str, int]:
    """Return the move costs as whole numbers. All free moves together weigh less than any other."""
    costs = {task.id: exact(task.move_cost) for task in line.tasks if task.station}
    step = max(common_step({*costs.values()}), max(costs.values(), default=0) / Fraction(10**6))
    scale = 1 + sum(not cost for cost in costs.values())
    return {name: max(1, round(cost / step)) * scale if cost else 1 for name, cost in costs.items()}


def in_order(predecessors: Mapping[int, Iterable[int]]) -> list[int]:
    """Return a topological order that keeps to the given one wherever precedence allows."""
    if all(before < node for node, earlier in predecessors.items() for before in earlier):
        return sorted(predecessors)
    sorter = TopologicalSorter(predecessors)
    sorter.prepare()
    ready: list[int] = []
    order = []
    while sorter.is_active():
        for node in sorter.get_ready():
            heapq.heappush(ready, node)
        order.append(heapq.heappop(ready))
        sorter.done(order[-1])
    return order


def working_order(line: Line) -> list[Task]:
    """Return the tasks in the order of their rows, as far as the precedence allows."""
    row = {task.id: index for index, task in enumerate(line.tasks)}
    before = {row[task.id]: [row[each] for each in task.predecessors] for task in line.tasks}
    return [line.tasks[index] for index in in_order(before)]
