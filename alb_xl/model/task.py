"""One task as the engineer describes it, and the cells that it came from."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

from alb_xl.errors import Cell

VALUE_CLASSES = ("value-adding", "necessary", "waste")
SIDES = ("left", "right")


@dataclass(frozen=True)
class Origin:
    """The cell that each part of a task was read from, and its row's other values by header.

    `unclear` says what is wrong with a cell that matters only under some setting.
    """

    cells: Mapping[str, Cell] = field(default_factory=dict)
    others: Mapping[str, object] = field(default_factory=dict)
    unclear: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Task:
    """One piece of work. Ids and labels are kept as text, whatever they were given as.

    Args:
        id: Its name in lists of predecessors and in results.
        time: How long it takes, in the line's unit.
        predecessors: The ids of the tasks that must be done first.
        description: What is done, in words.
        deviation: The standard deviation of its time, in the same unit.
        station: Its station today, from 1. Moves are counted from there.
        move_cost: What moving it costs, against the other tasks.
        fixed_station: The station that it must have, or a pair of first and last.
        allowed_stations: The only stations that it may have.
        together, apart: Labels. Tasks with one label share a station, or never do.
        zone: A label. Tasks of different zones never share a station.
        machine: The kind of machine that it needs, or several with commas between them.
        subassembly: A label, for `keep_subassemblies`.
        side: "left" or "right", if it needs one on a two-sided line.
        amounts: Numbers by name, for `limits`.
        model_times: A time for each model of the line's mix, in place of `time`.
        take_rate: The share of the units that need it, from 0 to 1, if not all do.
        option: A label. Tasks with one label come together, and have one take rate.
        value_class: "value-adding", "necessary" or "waste", which colours the chart.
        location: Where at its station it is done, for the line's `walking`.
        machine_time: How long its machine then runs alone. With its time, that must fit the cycle.

    Example:
        >>> Task("B", 25, ["A"], "Fit the lid", machine="Press").predecessors
        ('A',)
    """

    id: str
    time: float = 0
    predecessors: Sequence[str] = ()
    description: str = ""
    _: KW_ONLY
    station: int | None = None
    deviation: float | None = None
    move_cost: float = 1
    fixed_station: tuple[int, int] | None = None
    together: Sequence[str] = ()
    apart: Sequence[str] = ()
    zone: str = ""
    allowed_stations: Sequence[int] = ()
    machine: str = ""
    subassembly: str = ""
    side: str = ""
    amounts: Mapping[str, float] = field(default_factory=dict, hash=False)
    model_times: Mapping[str, float] = field(default_factory=dict, hash=False)
    take_rate: float | None = None
    option: str = ""
    value_class: str = ""
    location: str = ""
    machine_time: float = 0
    origin: Origin = field(default_factory=Origin, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "id", str(self.id))
        for name in ("predecessors", "together", "apart"):
            object.__setattr__(self, name, _labels(getattr(self, name)))
        if isinstance(self.fixed_station, int):
            object.__setattr__(self, "fixed_station", (self.fixed_station,) * 2)
        for name in ("machine", "subassembly", "side", "option", "location"):
            label = getattr(self, name)
            object.__setattr__(self, name, "" if label is None else str(label).strip())
        allowed: object = self.allowed_stations
        several = isinstance(allowed, Iterable) and not isinstance(allowed, str)
        stations = self.allowed_stations if several else [] if allowed is None else [allowed]
        object.__setattr__(self, "allowed_stations", tuple(stations))


def _labels(given: Iterable[object] | str | int | None) -> tuple[str, ...]:
    if not isinstance(given, str | int):
        return tuple(dict.fromkeys(map(str, given or ())))
    return () if given == "" else (str(given),)


def value_index(task: Task) -> int:
    """Return the task's place in VALUE_CLASSES. One with no class counts as value-adding."""
    return VALUE_CLASSES.index(task.value_class or VALUE_CLASSES[0])


def cell_of(task: Task, part: str) -> Cell | None:
    """Return where a part of the task was read from, or failing that, where the task was."""
    return task.origin.cells.get(part) or task.origin.cells.get("id")
