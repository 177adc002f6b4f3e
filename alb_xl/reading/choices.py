"""What the user has said about a table, and the questions that ask for more."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from alb_xl.base.quantities import SECONDS_PER_UNIT, is_count, is_number, listed
from alb_xl.errors import AlbError, Cell, Fault, InputError
from alb_xl.model.settings import OF_THE_JOB, OF_THE_WORK
from alb_xl.reading.grid import Grid
from alb_xl.reading.roles import role_named
from alb_xl.reading.words import fold


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What the user has said about the table.

    A column is named by its header or its letter. "$C" is a letter, whatever the headers are.
    """

    sheet: str | None = None
    task_column: str | None = None
    time_column: str | None = None
    predecessor_column: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # what each holds, as in roles.py
    header_row: int | None = None  # 0 if there are no headers
    runs_across: bool | None = None  # whether each task is a column
    leave_out: Collection[int] = ()  # rows
    task_rows: Collection[int] = ()  # that are tasks, whatever they look like
    mix: dict[str, float] = field(default_factory=dict)
    unit: str | None = None
    in_order: bool = False
    allowance: float | None = None  # for a time study that has none of its own
    allowance_of: str | None = None
    precedence: Sequence[Grid] = ()  # the sheets of a second file
    own_columns: Collection[str] = ()  # headers that mean nothing to us, whatever they say
    limited: Sequence[str] = ()  # the headers of columns that have a limit
    station_order: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by role, if known

    @property
    def no_precedence(self) -> bool:
        """Whether the user has said that no column holds predecessors."""
        return fold(self.predecessor_column or "") == "none"

    def __post_init__(self) -> None:
        if (share := self.allowance) is not None and not (is_number(share) and 0 <= share < 1):
            raise InputError(f"The allowance is from 0 to below 1, as in 0.12, and not {share!r}.")
        if self.allowance_of not in (None, OF_THE_WORK, OF_THE_JOB):
            raise InputError(
                f'An allowance is of the "{OF_THE_WORK}" or of the "{OF_THE_JOB}", and not of '
                f"{self.allowance_of!r}."
            )
        if self.unit not in (None, *SECONDS_PER_UNIT):
            raise InputError(
                f'"{self.unit}" is not a time unit. Use {", ".join(SECONDS_PER_UNIT)}.'
            )
        for row in (*self.leave_out, *self.task_rows, self.header_row or 1):
            if not is_count(row):
                raise InputError(f"A row is given by its number, from 1, and not as {row!r}.")
        for name in self.columns.values():
            role_named(name)


class Option(NamedTuple):
    """One answer to a question: what it is called, and the flag and the value that give it."""

    label: str
    field: str
    value: str

    @property
    def flag(self) -> str:
        """The answer as it is given on the command line."""
        value = self.value if self.value.isalnum() else f'"{self.value}"'
        return f"--{self.field.replace('_', '-')} {value}"

    def applied_to(self, choices: Choices) -> Choices:
        """Return the choices with this answer among them."""
        if self.field == "column":
            column, _, name = self.value.rpartition("=")
            return replace(choices, columns={**choices.columns, column: name})
        if self.field == "leave_out":
            return replace(choices, leave_out=[*choices.leave_out, *rows_in(self.value)])
        answer: dict[str, Any] = {self.field: self.value}
        return replace(choices, **answer)

    def is_open(self, choices: Choices) -> bool:
        """Say whether the choices leave room for this answer."""
        if self.field in ("column", "leave_out"):
            return self.applied_to(choices) != choices
        return getattr(choices, self.field) is None


NO_PRECEDENCE = Option("none", "predecessor_column", "none")


def rows_in(text: str) -> list[int]:
    """Read the numbers of rows, as in "17" or "17,20"."""
    parts = [part.strip() for part in text.split(",")]
    if not all(part.isascii() and part.isdecimal() and len(part) < 9 for part in parts):
        raise InputError(f'Rows are given by their numbers, as in "17,20", and not as "{text}".')
    return [int(part) for part in parts]


class Doubt(NamedTuple):
    """What the reader cannot decide, and what the user can do about it in the table itself.

    In `words`, {} stands for the labels of the answers. The Columns step marks the `columns` and
    the `rows`, each with our best guess: a role's name or None, and whether it is a task.
    """

    words: str
    way_out: str
    cell: Cell | None = None
    columns: Mapping[int, str | None] = {}
    rows: Mapping[int, bool] = {}


class ChoiceError(InputError):
    """There are several ways to read the table, and only the user knows which is meant.

    Its message names the flags of the answers, or else `flags`. `details` follow it.
    """

    def __init__(
        self,
        doubt: Doubt,
        options: Sequence[Option] = (),
        flags: Sequence[str] = (),
        details: Sequence[Fault] = (),
    ) -> None:
        self.doubt, self.options, self.details = doubt, options, details
        self.words = doubt.words.replace("{}", listed([option.label for option in options], 8))
        answers = " or ".join(flags or [option.flag for option in options])
        message = f"{self.words} Pass {answers}, or {doubt.way_out}."
        super().__init__(Fault(message, doubt.cell), *details)


def without_flags(error: AlbError) -> AlbError:
    """Return an error as Excel shows it, where there are no flags to pass."""
    if not isinstance(error, ChoiceError):
        return error
    way_out = error.doubt.way_out[:1].upper() + error.doubt.way_out[1:]
    return InputError(Fault(f"{error.words} {way_out}.", error.doubt.cell), *error.details)
