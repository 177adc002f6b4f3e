"""What is asked of a line, and how hard to try."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from statistics import NormalDist

from alb_xl.base.quantities import exact, is_count
from alb_xl.errors import SettingFault
from alb_xl.model.operators import Operator, as_team
from alb_xl.model.settings import FEWEST_MOVES, SETTINGS, TWO_SIDED, Options, Settings, Time

RANGES = {
    "cycle_range": ("min_cycle", "max_cycle"),
    "station_range": ("min_stations", "max_stations"),
}


@dataclass(frozen=True)
class Question(Options):
    """Type I uses `cycle_time`, Type II `stations`, and Type III the two ranges.

    The fewest moves use `cycle_time`, and any `stations` as the most.
    """

    type: int
    cycle_time: Time | None = None
    stations: int | None = None
    cycle_range: tuple[Time | None, Time | None] = (None, None)
    station_range: tuple[int | None, int | None] = (None, None)
    threads: int | None = field(default=None, kw_only=True)
    team: Sequence[Operator] | None = field(default=None, kw_only=True)

    @classmethod
    def of(cls, settings: Settings, team: Sequence[Operator] | None = None) -> "Question":
        """Return the question that some settings ask. With no stations given, all present work."""
        number, unlimited = settings.question, (None, None)
        for_all = math.ceil(len(team or ()) / (2 if settings.layout == TWO_SIDED else 1))
        stations = {2: settings.stations or for_all or None, FEWEST_MOVES: settings.stations}
        return cls(
            number,
            settings.asked_cycle_time if settings.gives_the_cycle else None,
            stations.get(number),
            (settings.min_cycle, settings.max_cycle) if number == 3 else unlimited,
            (settings.min_stations, settings.max_stations) if number == 3 else unlimited,
            team=team,
            **{each.name: getattr(settings, each.name) for each in fields(Options)},
        )

    def __post_init__(self) -> None:
        if self.team is not None:
            object.__setattr__(self, "team", as_team(self.team))
        if self.type == FEWEST_MOVES:
            object.__setattr__(self, "fewest_moves", True)
        super().__post_init__()
        whole = tuple(count and int(count) for count in self.station_range)
        object.__setattr__(self, "station_range", whole)
        object.__setattr__(self, "cycle_range", tuple(self.cycle_range))

    @property
    def without_later_goals(self) -> "Question":
        """The same question with no second goal that comes after the fewest moves."""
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
        """The share of the cycle time that any one operator may be loaded with."""
        return exact(self.utilization or 1)

    @property
    def deviations_to_spare(self) -> float:
        """How many of its deviations a station must leave free, where all units are alike."""
        return NormalDist().inv_cdf(float(self.confidence or 0.5))

    @property
    def longest_cycle(self) -> Time | None:
        """The limit on the cycle time, if the question has one."""
        limits = {1: self.cycle_time, 3: self.cycle_range[1], FEWEST_MOVES: self.cycle_time}
        return limits.get(self.type)

    @property
    def most_stations(self) -> int | None:
        """The limit on the stations, if the question has one."""
        return {2: self.stations, 3: self.station_range[1], FEWEST_MOVES: self.stations}.get(
            self.type
        )

    @property
    def counts(self) -> str:
        """What the question counts, in the singular."""
        return "operator" if self.max_operators > 1 else "station"

    def _faults(self) -> Iterator[SettingFault]:
        faults = [*super()._faults()]
        for name, keys in RANGES.items():
            if not isinstance(ends := getattr(self, name), tuple | list) or len(ends) != 2:
                message = f"A range is a pair of lowest and highest, not {ends!r}."
                faults.append(SettingFault(message, keys[0]))
                continue
            for key, end in zip(keys, ends, strict=True):
                if end is not None and not SETTINGS[key].kind.allows(end):
                    faults.append(SETTINGS[key].fault(key, end))
        if self.threads is not None and not is_count(self.threads):
            message = f"Threads are a whole number, 1 or more, not {self.threads!r}."
            faults.append(SettingFault(message, "engine"))
        yield from faults or (SettingFault(*each) for each in self._contradictions())

    def _contradictions(self) -> Iterator[tuple[str, str]]:
        """Yield what is missing or does not go together, with the setting to change."""
        if self.type in (1, FEWEST_MOVES) and self.cycle_time is None:
            needs = f"The fewest {'stations' if self.type == 1 else 'moves'} need a cycle time."
            yield f"{needs} Give one, or demand and available time.", "cycle_time"
        if self.type == 2 and self.stations is None:
            yield "The shortest cycle time needs a number of stations. Give one.", "stations"
        if self.type != 3:
            return
        for name, keys in RANGES.items():
            low, high = getattr(self, name)
            if low is not None and high is not None and low > high:
                runs = f"The {name.replace('_', ' ')} runs from {low} down to {high}."
                yield f"{runs} Put the lowest first.", keys[0]
        if self.cycle_range[1] is None and self.station_range[0] is None:
            yield (
                "With no longest cycle time and no fewest stations, one station that does all the "
                "work always has the least idle time. Give at least one of these two limits.",
                "max_cycle",
            )
