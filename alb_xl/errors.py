"""What can go wrong, and where on the sheet."""

from typing import NamedTuple


def column_letters(column: int) -> str:
    """1 is A, and 27 is AA."""
    rest, letter = divmod(column - 1, 26)
    return (column_letters(rest) if rest else "") + chr(ord("A") + letter)


class Cell(NamedTuple):
    """An address. Rows and columns count from 1, and a text file's sheet has no name."""

    sheet: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}" if self.sheet else self.address


class Fault(NamedTuple):
    """One thing that is wrong: its cause and the way out, and its cell if it has one."""

    message: str
    cell: Cell | None = None

    def __str__(self) -> str:
        if self.cell:
            return f"{self.cell}: {self.message}"
        return self.message[:1].upper() + self.message[1:]


class UnclearError(ValueError):
    """A cell cannot be read. The message says why, and whoever catches this adds the cell."""


class AlbError(Exception):
    """The base of every error that alb-xl raises on purpose."""

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(Fault(each) if isinstance(each, str) else each for each in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class InputError(AlbError, ValueError):
    """The tasks, the settings or the file cannot be used as they are."""


class NoBalanceError(AlbError):
    """No balance exists, or none was found in time."""
