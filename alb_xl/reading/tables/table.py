"""A task table: where it is, and which column holds what."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from alb_xl.errors import Cell, Fault, InputError, column_letters
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.grid import Grid
from alb_xl.reading.words import fold, role_of

ID_ROLES = ("code", "task", "serial", "description")
SAMPLE_ROWS = 200
_PAIR_ROLES = ("from", "to", "predecessors", "successors")


@dataclass
class Table:
    """`top` is the header row, or the row above the first task if there is no header."""

    grid: Grid
    top: int
    bottom: int
    headers: dict[int, str]
    ours: bool = False  # the task table of an alb-xl workbook
    ignored: Collection[str] = ()
    id: int = 0  # or 0 if there is no such column, and the rows are numbered
    description: int | None = None
    times: dict[str, int] = field(default_factory=dict)  # by model, or under "" alone
    predecessors: list[int] = field(default_factory=list)
    successors: list[int] = field(default_factory=list)
    optional: dict[str, int] = field(default_factory=dict)  # by the field of Task
    others: dict[int, str] = field(default_factory=dict)  # all but the core, with unique headers
    live: Collection[int] = ()  # the columns of formulas that we have added
    warnings: list[Fault] = field(default_factory=list)

    @cached_property
    def rows(self) -> list[int]:
        return sorted(row for row in self.grid.rows if self.top < row <= self.bottom)

    def values(self, column: int) -> list[object]:
        rows = self.grid.rows
        return [rows[row][column] for row in self.rows if column in rows.get(row, ())]

    def columns(self, *roles: str) -> list[int]:
        headers = self.headers.items()
        return [c for c, text in headers if role_of(text) in roles and text not in self.ignored]

    @property
    def core(self) -> set[int]:
        """The columns of ids, descriptions, times and precedence."""
        columns = (
            self.id,
            self.description,
            *self.times.values(),
            *self.predecessors,
            *self.successors,
        )
        return set(filter(None, columns))

    @property
    def used(self) -> set[int]:
        return self.core | {*self.optional.values()}

    def find_others(self, rows: Sequence[int], ids: Ids, links: Sequence[Cell]) -> None:
        """Leaves out a matrix or pairs that stand beside the tasks."""
        beside = (
            any(cell.sheet == self.grid.name for cell in links)
            and not self.predecessors + self.successors
        )
        filled = {column for row in rows for column in self.grid.rows[row]}
        taken = {"task", "description", "time", "predecessors", "station", "check"}
        for column in sorted(filled - self.core):
            header = " ".join(self.headers.get(column, "").split())
            role = role_of(header)
            if beside and (
                role in _PAIR_ROLES or not header or ids.find(header) or header.isdigit()
            ):
                continue
            if self.ours and (not header or fold(header) in taken or column in self.live):
                continue
            if column == self.optional.get("station"):
                header = "Original station"
            header = header or f"Column {column_letters(column)}"
            while header.casefold() in taken:
                header += " 2"
            taken.add(header.casefold())
            self.others[column] = header

    def label(self, column: int) -> str:
        place = f"row {column}" if self.grid.transposed else f"column {column_letters(column)}"
        return f'"{self.headers[column]}" ({place})' if column in self.headers else place

    def ask(self, columns: Sequence[int], holds: str, flag: str) -> InputError:
        names = " and ".join(map(self.label, columns))
        message = (
            f"{names} could each hold {holds}. Choose one with {flag}, or in Excel rename the "
            "others."
        )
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
