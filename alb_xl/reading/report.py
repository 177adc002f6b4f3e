"""What the reader has to say, gathered so that all faults are told at once."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from alb_xl.errors import Cell, Fault, InputError
from alb_xl.quantities import SECONDS_PER_UNIT
from alb_xl.reading.grid import Grid
from alb_xl.reading.words import fold


@dataclass
class Report:
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # For the summary of what was read.
    place: str = ""
    unit_assumed: bool = False
    precedence_from: list[str] = field(default_factory=list)
    link_cells: list[Cell] = field(default_factory=list)
    left_out: str = ""
    summary: str = ""  # that of the table that the tasks were copied from

    def fault(self, cell: Cell | None, message: str) -> None:
        self.faults.append(Fault(message, cell))

    def warn(self, cell: Cell | None, message: str) -> None:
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
    precedence: Sequence[Grid] = ()  # the sheets of a second file
    own_columns: Collection[str] = ()  # headers that mean nothing to us, whatever they say
    limited: Sequence[str] = ()  # the headers of columns that have a limit
    station_order: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by role, if known

    @property
    def no_precedence(self) -> bool:
        return fold(self.predecessor_column or "") == "none"

    def __post_init__(self) -> None:
        if self.unit not in (None, *SECONDS_PER_UNIT):
            raise InputError(
                f'"{self.unit}" is not a time unit. Use {", ".join(SECONDS_PER_UNIT)}.'
            )
