"""A task table: where it is, and which column holds what."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from alb_xl.errors import Fault, InputError, column_letters
from alb_xl.reading.grid import Grid
from alb_xl.reading.words import fold, role_of

ID_ROLES = ("code", "task", "serial", "description")
SAMPLE_ROWS = 200


@dataclass
class Table:
    """`top` is the header row, or the row above the first task if there is no header."""

    grid: Grid
    top: int
    bottom: int
    headers: dict[int, str]
    ours: bool = False  # the task table of an alb-xl workbook
    id: int = 0
    description: int | None = None
    times: dict[str, int] = field(default_factory=dict)  # by model, or under "" alone
    predecessors: list[int] = field(default_factory=list)
    successors: list[int] = field(default_factory=list)
    rules: dict[str, int] = field(default_factory=dict)

    @property
    def rows(self) -> list[int]:
        return sorted(row for row in self.grid.rows if self.top < row <= self.bottom)

    def values(self, column: int) -> list[object]:
        return [v for row in self.rows if (v := self.grid.value(row, column)) is not None]

    def columns(self, *roles: str) -> list[int]:
        return [column for column, header in self.headers.items() if role_of(header) in roles]

    def label(self, column: int) -> str:
        place = f"row {column}" if self.grid.transposed else f"column {column_letters(column)}"
        return f'"{self.headers[column]}" ({place})' if column in self.headers else place

    def ask(self, columns: Sequence[int], holds: str, flag: str) -> InputError:
        names = " and ".join(map(self.label, columns))
        message = f"{names} could each hold {holds}. Choose one with {flag}, or rename the others."
        return InputError(Fault(message, self.grid.cell(max(self.top, 1), columns[0])))

    def named(self, name: str) -> Iterator[int]:
        """The columns that the user may mean by a header or a letter, the likeliest first."""
        yield from (c for c, header in self.headers.items() if header == name)
        yield from (c for c, header in self.headers.items() if fold(header) == fold(name) != "")
        used = {column for row in islice(self.grid.rows.values(), SAMPLE_ROWS) for column in row}
        yield from (column for column in used if column_letters(column) == name.upper())

    def choose(self, name: str) -> int:
        if column := next(self.named(name), None):
            return column
        known = ", ".join(map(self.label, self.headers)) or "no headers"
        raise InputError(f'There is no column "{name}". Give a header or a letter. It has {known}.')
