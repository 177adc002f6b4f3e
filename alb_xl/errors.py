"""What can go wrong, and where on the sheet."""

from typing import Any, NamedTuple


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
        """As in "D14"."""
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


class SettingFault(Fault):
    """A fault that knows which setting to change, so that a workbook can add that one's cell."""

    setting: str

    def __new__(cls, message: str, setting: str | None) -> "SettingFault":
        fault = super().__new__(cls, message, None)
        fault.setting = setting or ""
        return fault


class UnclearError(ValueError):
    """A cell cannot be read. The message says why, and whoever catches this adds the cell."""


class AlbError(Exception):
    """The base of every error that alb-xl raises on purpose.

    Each of its `faults` has a `message`, and a `cell` if the line was read from a table.

    Example:
        >>> AlbError("there are no tasks.").faults[0].message
        'there are no tasks.'
    """

    def __init__(self, *faults: Fault | str) -> None:
        self.faults = tuple(Fault(each) if isinstance(each, str) else each for each in faults)
        super().__init__(*self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class InputError(AlbError, ValueError):
    """The tasks, the settings or the file cannot be used as they are. See AlbError for `faults`.

    Example:
        >>> Line([Task("A", -1)])
        Traceback (most recent call last):
        alb_xl.errors.InputError: Task "A" has a negative time, -1. Enter 0 or more.
    """


class NoBalanceError(AlbError):
    """No balance exists, or none was found in time. See AlbError for `faults`.

    Where a manning misses its output, `best` is the best plan that was found. Else it is None.

    Example:
        >>> minimize_stations(Line([Task("A", 70)]), 60)
        Traceback (most recent call last):
        alb_xl.errors.NoBalanceError: Task "A" takes 70 s, more than the cycle time of 60 s. ...
    """

    best: Any = None
