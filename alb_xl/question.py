"""What is asked of a line, and how hard to try."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from alb_xl.errors import InputError
from alb_xl.line import LONGEST_TIME, MOST_STATIONS, Line
from alb_xl.quantities import exact, is_count, is_number

METHODS = ("best-first", "a", "b", "direct")
ENGINES = ("auto", "pulp", "search")
STRAIGHT, U_SHAPED, TWO_SIDED = LAYOUTS = ("straight", "u", "two-sided")
MOST_OPERATORS = 10

Time = float | Fraction


@dataclass(frozen=True)
class Question:
    """Type I uses `cycle_time`, Type II `stations`, and Type III the two ranges."""

    type: int
    cycle_time: Time | None = None
    stations: int | None = None
    cycle_range: tuple[Time | None, Time | None] = (None, None)
    station_range: tuple[int | None, int | None] = (None, None)
    method: str = "best-first"
    engine: str = "auto"
    solver: str = "HiGHS"
    time_limit: float = 10
    threads: int | None = None
    max_operators: int = 1
    model_cap: float | None = None
    fewest_moves: bool = False
    max_moves: int | None = None
    level: bool = False
    max_machines: int | None = None
    fewest_machines: bool = False
    keep_subassemblies: bool = False
    limits: Mapping[str, float] | None = field(default=None, hash=False)
    utilization: float | None = None
    layout: str = STRAIGHT
    renumber: bool = False

    def __post_init__(self) -> None:
        if faults := list(self._bad_values()) or list(self._bad_combinations()):
            raise InputError(*faults)
        for name in ("stations", "max_operators", "max_moves", "max_machines"):
            object.__setattr__(self, name, _whole(getattr(self, name)))
        object.__setattr__(self, "station_range", tuple(map(_whole, self.station_range)))
        object.__setattr__(self, "cycle_range", tuple(self.cycle_range))

    @property
    def rebalances(self) -> bool:
        return self.fewest_moves or self.max_moves is not None

    def renumbers(self, line: Line) -> bool:
        """Say whether stations may open and close anywhere among those that this line has today."""
        return self.renumber and self.layout != TWO_SIDED and any(t.station for t in line.tasks)

    @property
    def without_later_goals(self) -> "Question":
        """With no second goal that comes after the fewest moves."""
        return replace(self, fewest_machines=False, keep_subassemblies=False, level=False)

    def at_cycle(self, cycle_time: Time) -> "Question":
        """Return the Type I question with the same rules."""
        unlimited = None, None
        return replace(
            self, type=1, cycle_time=cycle_time, cycle_range=unlimited, station_range=unlimited
        )

    def on(self, stations: int) -> "Question":
        """Return the Type II question with the same rules."""
        return replace(self.at_cycle(1), type=2, cycle_time=None, stations=stations)

    @property
    def usable_share(self) -> Fraction:
        """Of the cycle time, by any one operator."""
        return exact(self.utilization or 1)

    @property
    def longest_cycle(self) -> Time | None:
        return {1: self.cycle_time, 3: self.cycle_range[1]}.get(self.type)

    @property
    def most_stations(self) -> int | None:
        return {2: self.stations, 3: self.station_range[1]}.get(self.type)

    @property
    def counts(self) -> str:
        """What the question counts, in the singular."""
        return "operator" if self.max_operators > 1 else "station"

    def _bad_values(self) -> Iterator[str]:
        for limits in (self.cycle_range, self.station_range):
            if not isinstance(limits, tuple | list) or len(limits) != 2:
                yield f"A range is a pair of lowest and highest, not {limits!r}."
                return
        for name, time in (
            ("cycle time", self.cycle_time),
            ("cycle time", self.cycle_range[1]),
            ("load cap", self.model_cap),
        ):
            if time is not None and not (is_number(time) and 0 < time <= LONGEST_TIME):
                yield f"A {name} must be a number above 0, not {time!r}."
        if (time := self.cycle_range[0]) is not None and not (is_number(time) and time >= 0):
            yield f"The shortest cycle time must be a number, 0 or more, not {time!r}."
        for count in (self.stations, *self.station_range):
            if count is not None and not (is_count(count) and count <= MOST_STATIONS):
                yield f"Stations are a whole number from 1 to {MOST_STATIONS:,}, not {count!r}."
        if not (is_number(self.time_limit) and self.time_limit > 0):
            yield f"The time limit must be a number of seconds above 0, not {self.time_limit!r}."
        if not (is_count(self.max_operators) and self.max_operators <= MOST_OPERATORS):
            yield f"The most operators per station is a whole number from 1 to {MOST_OPERATORS}."
        if self.max_moves is not None and not is_count(self.max_moves, least=0):
            yield f"The most moves is a whole number, 0 or more, not {self.max_moves!r}."
        if self.max_machines is not None and not is_count(self.max_machines):
            yield f"The most machines is a whole number, 1 or more, not {self.max_machines!r}."
        if (share := self.utilization) is not None and not (is_number(share) and 0 < share <= 1):
            yield f"The utilisation is above 0 and at most 1, as in 0.85, and not {share!r}."
        yield from self._bad_limits()
        if self.threads is not None and not is_count(self.threads):
            yield f"Threads are a whole number, 1 or more, not {self.threads!r}."
        if self.method not in METHODS:
            yield f'There is no method "{self.method}". Use {", ".join(METHODS)}.'
        if self.layout not in LAYOUTS:
            yield f'There is no layout "{self.layout}". Use {", ".join(LAYOUTS)}.'
        if self.engine not in ENGINES:
            yield f'There is no engine "{self.engine}". Use {", ".join(ENGINES)}.'

    def _bad_limits(self) -> Iterator[str]:
        if not isinstance(self.limits, Mapping | None):
            yield f'Limits are given by name, as in {{"Strain": 12}}, and not as {self.limits!r}.'
            return
        for name, most in (self.limits or {}).items():
            if not (isinstance(name, str) and is_number(most) and 0 <= most <= LONGEST_TIME):
                yield f'The limit on "{name}" must be a number, 0 or more, not {most!r}.'

    def _bad_combinations(self) -> Iterator[str]:
        if self.type == 1 and self.cycle_time is None:
            yield "The fewest stations need a cycle time. Give one, or demand and available time."
        if self.type == 2 and self.stations is None:
            yield "The shortest cycle time needs a number of stations. Give one."
        if self.engine == "search" and self.max_moves is not None:
            yield 'The search engine cannot limit moves. Use the engine "auto".'
        if self.layout == TWO_SIDED:
            yield from self._unclear_on_two_sides()
        if self.type != 3:
            return
        for name, (low, high) in ("cycle", self.cycle_range), ("station", self.station_range):
            if low is not None and high is not None and low > high:
                yield f"The {name} range runs from {low} down to {high}. Put the lowest first."
        if self.cycle_range[1] is None and self.station_range[0] is None:
            yield (
                "With no longest cycle time and no fewest stations, one station that does all the "
                "work always has the least idle time. Give at least one of these two limits."
            )
        if self.method == "direct" and self.engine == "search":
            yield 'The direct method is an integer model. Use the engine "auto" or "pulp".'

    def _unclear_on_two_sides(self) -> Iterator[str]:
        if self.max_operators > 1:
            yield (
                "The two-sided layout has one operator on each side, so it takes no crews. Set the "
                "most operators per station to 1."
            )
        if self.model_cap is not None:
            yield (
                "The two-sided layout cannot cap one model's load, since each model would wait at "
                "other times. Clear the cap."
            )
        if self.renumber and self.rebalances:
            yield (
                "The two-sided layout keeps its station numbers, so it cannot open or close a "
                'station in the middle. Set "Open and close stations anywhere" to no.'
            )
        if self.level:
            yield (
                "The two-sided layout cannot level the loads, since equal loads with unequal "
                "waiting are not level. Turn levelling off."
            )


def _whole(count: float | None) -> int | None:
    return None if count is None else int(count)
