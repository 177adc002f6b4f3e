"""What the reader has to say, gathered so that all faults are told at once."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from alb_xl.base.quantities import SECONDS_PER_UNIT, is_number
from alb_xl.errors import Cell, Fault, InputError
from alb_xl.reading.grid import Grid
from alb_xl.reading.words import fold


@dataclass
class Report:
    """What reading a table has met: faults, warnings, and what it assumed."""

    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # For the summary of what was read.
    place: str = ""
    unit_assumed: bool = False
    precedence_from: list[str] = field(default_factory=list)
    link_cells: list[Cell] = field(default_factory=list)
    left_out: str = ""
    time_study: str = ""  # how the times were worked out, if they were
    summary: str = ""  # that of the table that the tasks were copied from

    def fault(self, cell: Cell | None, message: str) -> None:
        """Note something that keeps the table from being read."""
        self.faults.append(Fault(message, cell))

    def warn(self, cell: Cell | None, message: str) -> None:
        """Note something that was read, and may not be meant so."""
        self.warnings.append(Fault(message, cell))


@dataclass(frozen=True)
class Choices:
    """What the user has said about the table. A column is named by its header or its letter."""

    sheet: str | None = None
    task_column: str | None = None
    time_column: str | None = None
    predecessor_column: str | None = None
    mix: dict[str, float] = field(default_factory=dict)
    unit: str | None = None
    in_order: bool = False
    allowance: float | None = None  # for a time study that has none of its own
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
        if self.unit not in (None, *SECONDS_PER_UNIT):
            raise InputError(
                f'"{self.unit}" is not a time unit. Use {", ".join(SECONDS_PER_UNIT)}.'
            )


class Option(NamedTuple):
    """One answer to a question: what it is called, and the field of Choices that it sets."""

    label: str
    field: str
    value: str

    @property
    def flag(self) -> str:
        """The answer as it is given on the command line."""
        value = self.value if self.value.isalnum() else f'"{self.value}"'
        return f"--{self.field.replace('_', '-')} {value}"


NO_PRECEDENCE = Option("none", "predecessor_column", "none")


class ChoiceError(InputError):
    """There are several ways to read the table, and only the user knows which is meant.

    In `doubt`, {} stands for the options' labels. `in_excel` is the way out without flags.
    """

    def __init__(
        self, doubt: str, options: Sequence[Option], in_excel: str, cell: Cell | None = None
    ) -> None:
        self.doubt, self.options, self.in_excel, self.cell = doubt, options, in_excel, cell
        super().__init__(self.offering(options, [option.flag for option in options]))

    def offering(self, options: Sequence[Option], flags: Sequence[str]) -> Fault:
        """Return the question with only these answers."""
        doubt = self.doubt.replace("{}", " and ".join(option.label for option in options))
        return Fault(f"{doubt} Pass {' or '.join(flags)}, or {self.in_excel}.", self.cell)
