"""What every rule provides."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from alb_xl.errors import Fault
from alb_xl.line import Line, Task, cell_of
from alb_xl.question import Question
from alb_xl.rules.constraints import Constraint


class Station(NamedTuple):
    number: int
    tasks: list[Task]
    operators: int


class Rule:
    def faults(self, line: Line, question: Question) -> Iterator[Fault]:
        """What keeps the rule from being applied to this line at all."""
        yield from ()

    def constraints(self, line: Line, question: Question) -> Iterator[Constraint]:
        raise NotImplementedError

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        """This reads the rule itself and never its constraints, to catch a wrong translation."""
        raise NotImplementedError


class ColumnRule(Rule):
    """A rule with a column in the task table, which fills a field of Task."""

    field: str
    header: str
    other_headers: str  # with | between them, in the languages of reading/words.toml
    hint: str

    def read(self, text: str) -> Any:
        """The field's value for a cell that is filled in. Raises UnclearError."""
        return text.casefold()

    def write(self, value: Any) -> object:
        return ", ".join(value) if isinstance(value, tuple) else value


def breach(task: Task, problem: str) -> Fault:
    return Fault(f'task "{task.id}" {problem}.', cell_of(task, "station"))


def same_for_all(words: str) -> Callable[[Task], str]:
    return lambda task: words


def labels_in(text: str) -> list[str]:
    return [label.strip().casefold() for label in re.split("[,;]", text) if label.strip()]


def groups(line: Line, field: str) -> dict[str, list[Task]]:
    """The tasks under each label of a field that holds several."""
    found: dict[str, list[Task]] = {}
    for task in line.tasks:
        for label in getattr(task, field):
            found.setdefault(label, []).append(task)
    return found


_STATION = r"[^\W\d_]*[ -]?(\d{1,9})(?:\.0+)?"
_STATIONS = re.compile(rf"{_STATION}(?:\s*(?:[-–—~]|\.\.+|[^\W\d_]{{1,6}}\s)\s*{_STATION})?")


def stations_in(text: str) -> tuple[int, int] | None:
    """The first and last of "3", "WS3" or "2 to 4"."""
    match = _STATIONS.fullmatch(text)
    return (int(match[1]), int(match[2] or match[1])) if match else None
