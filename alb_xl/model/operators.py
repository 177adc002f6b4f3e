"""The people of a team, as the supervisor describes them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field

from alb_xl.base.quantities import LONGEST_TIME, is_count, is_number
from alb_xl.errors import Cell, Fault, InputError
from alb_xl.model.task_checks import MOST_STATIONS

MOST_PEOPLE, MOST_TASKS_WITH_A_TEAM = 200, 1000
LEAST_EFFICIENCY, MOST_EFFICIENCY = 0.01, 10


@dataclass(frozen=True)
class Operator:
    """One person, and how quick they are. A skill or an efficiency of 0 means that they cannot.

    Their time for a task is the first of these that is given: their entry in `times`, or the task's
    time divided by their skill for the task, their skill for its machine, or their efficiency.

    Args:
        name: What they are called on the sheets and in results.
        efficiency: Their pace against the task times. At 0.8, a task of 40 s takes them 50 s.
        skills: Efficiencies by task id or by machine.
        times: Their own times by task id, in the line's unit.
        station: Their station today. With the fewest moves, they stay there if they can.

    Example:
        >>> team = [Operator("A", 0.5), Operator("B", skills={"Sew": 0})]
        >>> line = Line([Task("Sew", 20), Task("Pack", 30)])
        >>> minimize_cycle_time(line, 2, team=team).cycle_time
        40
    """

    name: str
    efficiency: float = 1
    skills: Mapping[str, float] = field(default_factory=dict, hash=False)
    times: Mapping[str, float] = field(default_factory=dict, hash=False)
    _: KW_ONLY
    station: int | None = None
    origin: Cell | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        for part in ("skills", "times"):
            given = getattr(self, part) or {}
            if not isinstance(given, Mapping):
                raise InputError(f'The {part} of "{self.name}" are a dict, as in {{"T7": 0.8}}.')
            object.__setattr__(self, part, {str(key): value for key, value in given.items()})
        if problems := list(self._problems()):
            raise InputError(*(Fault(f'operator "{self.name}" {p}', self.origin) for p in problems))

    def _problems(self) -> Iterator[str]:
        if not self.name.strip():
            yield "has no name. Give one."
        for what, share in [("", self.efficiency), *self.skills.items()]:
            if not is_efficiency(share):
                named = f' for "{what}"' if what else ""
                yield (
                    f"has the efficiency {share!r}{named}. Give 0 for cannot, or a number from "
                    f"{LEAST_EFFICIENCY} to {MOST_EFFICIENCY}, such as 0.8 for 80%."
                )
        for task, time in self.times.items():
            if not (is_number(time) and 0 <= time <= LONGEST_TIME):
                yield f'has the time {time!r} for task "{task}". Give a number, 0 or more.'
        if self.station is not None and not (
            is_count(self.station) and self.station <= MOST_STATIONS
        ):
            yield f"is on station {self.station!r}. Use 1 to {MOST_STATIONS:,}."


def is_efficiency(share: float) -> bool:
    """Say whether a person could work at this share of the standard pace. 0 means cannot."""
    return is_number(share) and (share == 0 or LEAST_EFFICIENCY <= share <= MOST_EFFICIENCY)


def as_team(people: Sequence[Operator]) -> tuple[Operator, ...]:
    """Return people who can be a team, or raise InputError."""
    is_listed = isinstance(people, Sequence) and all(isinstance(p, Operator) for p in people)
    if not is_listed:
        raise InputError('A team is a list of people, as in [Operator("A"), Operator("B", 0.8)].')
    if not people:
        raise InputError("Nobody in the team is present. Add people, or mark some as present.")
    if len(people) > MOST_PEOPLE:
        raise InputError(
            f"A team may have {MOST_PEOPLE} people, and this one has {len(people):,}. List only "
            "those of this line, or balance it in sections."
        )
    seen = set()
    for person in people:
        if person.name in seen:
            message = f'"{person.name}" is in the team twice. Give each person their own name.'
            raise InputError(Fault(message, person.origin))
        seen.add(person.name)
    return tuple(people)
