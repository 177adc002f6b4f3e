"""A task table: where it is, and which column holds what."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from alb_xl.errors import Cell, Fault, InputError, column_letters
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.choices import ChoiceError, Choices, Doubt, Option
from alb_xl.reading.grid import Grid
from alb_xl.reading.roles import TIMED, Role, model_in, role_named
from alb_xl.reading.words import fold, role_of

ID_ROLES = ("code", "task", "serial", "description")
SAMPLE_ROWS = 200
_PAIR_ROLES = ("from", "to", "predecessors", "successors")


@dataclass
class Study:
    """The columns of a time study. `mean` is the user's own column of those, if there is one."""

    readings: list[int]
    mean: int | None
    factors: dict[str, int]  # by role: rating, allowance and frequency
    written: Mapping[str, float] = field(default_factory=dict)  # in our table: the last results

    @property
    def columns(self) -> list[int]:
        """All the columns that the standard time is made from."""
        return [*self.readings, *filter(None, [self.mean]), *self.factors.values()]


@dataclass
class Table:
    """A task table and the roles of its columns.

    `top` is the header row, or the row above the first task if there is no header.
    """

    grid: Grid
    top: int
    bottom: int
    headers: dict[int, str]
    ours: bool = False  # the task table of an alb-xl workbook
    ignored: Collection[str] = ()
    chosen: dict[int, Role] = field(default_factory=dict)  # what the user says that columns hold
    left_out: Collection[int] = ()  # the rows that the user says are no tasks
    id: int = 0  # or 0 if there is no such column, and the rows are numbered
    description: int | None = None
    times: dict[str, int] = field(default_factory=dict)  # by model, or under "" alone
    counts: dict[str, int] = field(default_factory=dict)  # by model: how often it needs each task
    predecessors: list[int] = field(default_factory=list)
    successors: list[int] = field(default_factory=list)
    optional: dict[str, int] = field(default_factory=dict)  # by the field of Task
    others: dict[int, str] = field(default_factory=dict)  # all but the core, with unique headers
    live: Collection[int] = ()  # the columns of formulas that we have added
    joints: int = 0  # the rows of each part, where parts were put below each other
    parts: Sequence[Sequence[int]] = ()  # the columns of each of those
    station_order: Sequence[str] = ()  # where the table's shape tells it
    study: Study | None = None
    readings: Sequence[int] = ()  # beside a finished time, where they tell only how it varies
    gathered: dict[int, list[int]] = field(default_factory=dict)  # our columns, and what of
    warnings: list[Fault] = field(default_factory=list)

    @cached_property
    def rows(self) -> list[int]:
        """The rows under the headers that hold anything, and that the user has not left out."""
        below = (row for row in self.grid.rows if self.top < row <= self.bottom)
        return sorted(row for row in below if self.as_typed(row) not in self.left_out)

    def as_typed(self, row: int) -> int:
        """Return where a row stood before the parts of the table were put below each other."""
        return self.top + 1 + (row - self.top - 1) % self.joints if self.joints else row

    def take(self, choices: Choices) -> None:
        """Note what the user has said about rows, and about those columns that are there."""
        self.left_out = frozenset(choices.leave_out)
        for name, role_name in choices.columns.items():
            if column := next(self.named(name), None):
                role, header = role_named(role_name), self.headers.get(column, "")
                if role.key in ("model", "count") and not role.model:
                    role = role._replace(model=model_in(header) or column_letters(column))
                self.chosen[column] = role

    def role(self, column: int) -> str | None:
        """Return what a column holds: as the user says, or else as its header does."""
        if column in self.chosen:
            return self.chosen[column].key or None
        header = self.headers.get(column, "")
        role = None if header in self.ignored else role_of(header)
        taken = {each.key for each in self.chosen.values()}
        if role == "machine_time" and not {"time", "average"} & {
            *map(role_of, self.headers.values())
        }:
            role = role if taken & {*TIMED} else "time"  # it is the only time that the table has
        if taken & {"time", "model", "step"}:
            taken |= {"time", "average"}
        return None if role in taken - {"task"} else role

    def chosen_as(self, *keys: str) -> list[int]:
        """Return the columns that the user has given one of these roles."""
        return sorted(column for column, role in self.chosen.items() if role.key in keys)

    def header(self, column: int) -> str:
        """Return a column's header, or nothing."""
        return self.headers.get(column, "")

    def values(self, column: int) -> list[object]:
        """Return the filled cells of a column."""
        rows = self.grid.rows
        return [rows[row][column] for row in self.rows if column in rows.get(row, ())]

    def columns(self, *roles: str) -> list[int]:
        """Return the columns that have one of these roles."""
        return [c for c in sorted({*self.headers, *self.chosen}) if self.role(c) in roles]

    @property
    def core(self) -> set[int]:
        """The columns of ids, descriptions, times and precedence."""
        columns = (
            self.id,
            self.description,
            *self.times.values(),
            *self.counts.values(),
            *self.predecessors,
            *self.successors,
        )
        return set(filter(None, columns))

    @property
    def used(self) -> set[int]:
        """The columns that have a meaning for us."""
        return self.core | {*self.optional.values()}

    @property
    def timed(self) -> set[int]:
        """The columns that the times are made from."""
        study = self.study.columns if self.study else ()
        return {*self.times.values(), *self.readings, *study}.union(*self.gathered.values())

    def find_others(self, rows: Sequence[int], ids: Ids, links: Sequence[Cell]) -> None:
        """Note the user's other columns, but for a matrix or pairs that stand beside the tasks."""
        beside = (
            any(cell.sheet == self.grid.name for cell in links)
            and not self.predecessors + self.successors
        )
        filled = {column for row in rows for column in self.grid.rows[row]}
        taken = {"task", "description", "time", "predecessors", "station", "check"}
        stepped = {c for joined in self.gathered.values() for c in joined if not self.study}
        observed = {self.study.mean} & filled if self.study else set()
        for column in sorted(filled - self.core - stepped | {c for c in observed if c}):
            header = " ".join(self.headers.get(column, "").split())
            role = role_of(header)
            if (chosen := self.chosen.get(column)) and chosen.key not in ("", role, *TIMED):
                header, role = chosen.name, chosen.key  # so that our own table says it too
            if beside and (
                role in _PAIR_ROLES or not header or ids.find(header) or header.isdigit()
            ):
                continue
            if self.ours and (not header or fold(header) in taken or column in self.live):
                continue
            if column in self.gathered:
                continue
            if column == self.optional.get("station"):
                header = "Original station"
            header = header or f"Column {column_letters(column)}"
            while header.casefold() in taken:
                header += " 2"
            taken.add(header.casefold())
            self.others[column] = header

    def gather(self, columns: Sequence[int], cells: Mapping[int, tuple[object, int]]) -> int:
        """Add a column that is worked out from others: by row, a value and the column it names."""
        grid, added = self.grid, 2 + max(max(values) for values in self.grid.rows.values())
        self.grid = grid.rearranged(
            lambda row, c: grid.cell(row, cells.get(row, (0, columns[0]))[1] if c == added else c)
        )
        for row, (value, _) in cells.items():
            self.grid.put(row, added, value)
        self.gathered[added] = list(columns)
        return added

    def label(self, column: int) -> str:
        """Name a column for the user, by its header and its letter."""
        if joined := self.gathered.get(column):
            return f"{self.label(joined[0])} to {self.label(joined[-1])}"
        place = f"row {column}" if self.grid.transposed else f"column {column_letters(column)}"
        return f'"{self.headers[column]}" ({place})' if column in self.headers else place

    def option(self, column: int, choice: str) -> Option:
        """Return the answer that picks this column. Across the page, only its header can."""
        header = self.headers.get(column, "") * self.grid.transposed
        letter = column_letters(column)
        is_plain = next(self.named(letter), column) == column
        return Option(
            self.label(column),
            choice,
            header or (letter if is_plain else self.headers.get(column, letter)),
        )

    def answer(self, column: int, role: str) -> Option:
        """Return the answer that gives this column the role with this name."""
        named = self.option(column, "column")
        return named._replace(value=f"{named.value}={role}")

    def head_cell(self, column: int) -> Cell:
        """Return the cell of a column's header, or its first if it has none."""
        return self.grid.cell(self.top if self.headers else self.top + 1, column)

    def ask(self, columns: Sequence[int], holds: str, choice: str) -> ChoiceError:
        """Return the question of which of these columns is meant."""
        cell, marked = self.head_cell(columns[0]), dict.fromkeys(columns)
        doubt = Doubt(f"{{}} could each hold {holds}.", "rename the others", cell, marked)
        return ChoiceError(doubt, [self.option(column, choice) for column in columns])

    def named(self, name: str) -> Iterator[int]:
        """Yield the columns that the user may mean by a header or a letter, the likeliest first."""
        yield from (c for c, header in self.headers.items() if header == name)
        if not name.startswith("$"):
            yield from (c for c, header in self.headers.items() if fold(header) == fold(name) != "")
        used = {column for row in islice(self.grid.rows.values(), SAMPLE_ROWS) for column in row}
        letters = name.removeprefix("$").upper()
        yield from (column for column in used if column_letters(column) == letters)

    def choose(self, name: str) -> int:
        """Return the column with this header or letter, or raise."""
        if column := next(self.named(name), None):
            return column
        known = ", ".join(map(self.label, self.headers)) or "no headers"
        raise InputError(f'There is no column "{name}". Give a header or a letter. It has {known}.')
