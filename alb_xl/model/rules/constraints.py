"""What a rule can ask of an engine: four kinds of constraint on a station, and a limit on moves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from fractions import Fraction
from typing import Any

from alb_xl.model.task import Task


@dataclass(frozen=True, eq=False)
class Constraint:
    """`tasks` holds, by id, what the constraint knows of each task that it concerns.

    In a conflict, `says` is the sentence of a setting, or gives what a task's cell says of it.
    That cell is in the column `field`. `alert` is what the Check column shows for a breach.
    """

    tasks: Mapping[str, Any]
    _: KW_ONLY
    says: str | Callable[[Task], str]
    field: str = "id"
    alert: str = ""


@dataclass(frozen=True, eq=False)
class Places(Constraint):
    """Each task may go only to its own stations, which are in rising order."""

    tasks: Mapping[str, Sequence[int]]


@dataclass(frozen=True, eq=False)
class Bundle(Constraint):
    """The tasks share a station."""

    tasks: Mapping[str, None]


@dataclass(frozen=True, eq=False)
class Capacity(Constraint):
    """The tasks' weights sum to at most so much at a station, or for each of its operators."""

    tasks: Mapping[str, Fraction]
    most: Fraction
    per_operator: bool = False
    model: str | None = None  # if the weights are its peak times: with a team, each person's


@dataclass(frozen=True, eq=False)
class Kinds(Constraint):
    """A station holds at most so many different labels. A task may have several."""

    tasks: Mapping[str, Sequence[str]]
    most: int


@dataclass(frozen=True, eq=False)
class MoveLimit(Constraint):
    """At most so many of the tasks leave today's stations."""

    tasks: Mapping[str, int]
    most: int
