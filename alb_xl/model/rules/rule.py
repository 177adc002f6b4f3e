"""What every rule provides."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

from alb_xl.errors import Fault
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Constraint
from alb_xl.model.task import Task, cell_of


class ModelLoad(NamedTuple):
    """The most that a model asks of a station, or of one side, in its operators' own times."""

    model: str
    side: str
    load: Fraction
    operators: int


class Station(NamedTuple):
    """A station as the check of a rule sees it."""

    name: str
    tasks: list[Task]
    today: int | None  # its number on the floor as it stands, or None if it is new
    model_loads: list[ModelLoad]


class Loosening(NamedTuple):
    """How a setting's limit could be raised: from `now`, in steps, until it cannot bind at all."""

    now: Fraction
    step: Fraction
    ample: Fraction
    question_with: Callable[[Fraction], Question]
    words_for: Callable[[Fraction], str]


class Rule:
    """One of the engineer's rules: what it asks of the solver, and how a breach is found."""

    def faults(self, line: Line, question: Question) -> Iterator[Fault]:
        """Yield what keeps the rule from being applied to this line at all."""
        yield from ()

    def obstacles(self, line: Line, question: Question) -> Iterator[Fault]:
        """Yield the tasks that break the rule wherever they go."""
        yield from ()

    def loosenings(self, line: Line, question: Question) -> Iterator[Loosening]:
        """Yield each limit of this rule that could be raised where no balance exists."""
        yield from ()

    def constraints(self, line: Line, question: Question) -> Iterator[Constraint]:
        """Yield what the rule asks of a balance."""
        yield from ()

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        """Yield each breach of the rule in these stations.

        This reads the rule itself and never its constraints, to catch a wrong translation.
        """
        yield from ()


class ColumnRule(Rule):
    """A rule with a column in the task table, which fills a field of Task."""

    field: str
    header: str
    other_headers: str  # with | between them, in the languages of reading/words.toml
    hint: str
    since = 1  # the first workbook format that reads it
    names_stations = False  # so that its cells may use the names of today's stations
    needs_a_setting = False  # without which the column changes no balance, whatever it holds
    is_needed_in_use = True  # so that a setting without its column is a fault

    def is_in_use(self, question: Question) -> bool:
        """Say whether the question makes the column count."""
        return True

    def faults(self, line: Line, question: Question) -> Iterator[Fault]:
        if not (self.needs_a_setting and self.is_in_use(question)):
            return
        cells = line.tasks[0].origin.cells
        if cells and self.is_needed_in_use and self.field not in cells:
            yield Fault(
                f'the settings need a column "{self.header}", and the task table has none. Add it, '
                "or change the setting."
            )
        for task in line.tasks:
            if problem := task.origin.unclear.get(self.field):
                yield Fault(problem, cell_of(task, self.field))

    def read(self, text: str) -> Any:
        """Return the field's value for a cell that is filled in. Raises UnclearError."""
        return text.casefold()

    def write(self, value: Any, station_names: Sequence[str] = ()) -> object:
        """Return a task's value as it is typed into the column."""
        return ", ".join(value) if isinstance(value, tuple) else value


def breach(task: Task, problem: str) -> Fault:
    """Return the fault of a task that is where it may not be."""
    return Fault(f'task "{task.id}" {problem}.', cell_of(task, "station"))


def same_for_all(words: str) -> Callable[[Task], str]:
    """Return a description that is the same for every task."""
    return lambda task: words


def labels_in(text: str) -> list[str]:
    """Return the labels that a cell lists."""
    return [label.strip().casefold() for label in re.split("[,;]", text) if label.strip()]


def groups(line: Line, field: str) -> dict[str, list[Task]]:
    """Return the tasks under each label of a field that holds several."""
    found: dict[str, list[Task]] = {}
    for task in line.tasks:
        for label in getattr(task, field):
            found.setdefault(label, []).append(task)
    return found


_STATION = r"[^\W\d_]*[ -]?(\d{1,9})(?:\.0+)?"
# Between two stations, most short words make a range. These make a list, or take one out.
_EXCEPT = re.compile(r"\b(?:not|no|but|except|nicht|ohne|sauf|menos)\b", re.IGNORECASE)
EITHER = re.compile(r"\b(?:or|and|oder|und|ou|et|y|o|e|ve|veya|dan|atau)\b", re.IGNORECASE)
_STATIONS = re.compile(rf"{_STATION}(?:\s*(?:[-–—~]|\.\.+|[^\W\d_]{{1,6}}\s)\s*{_STATION})?")


def stations_in(text: str) -> tuple[int, int] | None:
    """Return the first and last of "3", "WS3" or "2 to 4"."""
    match = _STATIONS.fullmatch(text)
    if match and match[2] and (EITHER.search(text) or _EXCEPT.search(text)):
        return None
    return (int(match[1]), int(match[2] or match[1])) if match else None


def spellings(labels: Iterable[str]) -> dict[str, str]:
    """Return each label as it is first spelt. Case, spacing and a full stop make no difference."""
    first: dict[str, str] = {}
    return {label: first.setdefault(name_key(label), label) for label in labels}


def name_key(name: str) -> str:
    """Return a name without the differences of case, spacing and script that mean nothing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def runs_of(stations: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Return the first and last of each run of consecutive stations."""
    for _, run in groupby(enumerate(stations), lambda pair: pair[1] - pair[0]):
        numbers = [station for _, station in run]
        yield numbers[0], numbers[-1]
