"""The kinds of value that a setting can have. Each knows its range, and how to say it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from alb_xl.base.quantities import LONGEST_TIME, is_count, is_number


class Kind:
    """Any text. The other kinds narrow this down."""

    metavar = "TEXT"  # what stands for a value in the help of the command line
    wanted = "enter a text"

    def allows(self, value: Any) -> bool:
        """Say whether a value is one of this kind."""
        return isinstance(value, str)


@dataclass(frozen=True)
class Count(Kind):
    """A whole number within limits."""

    least: int
    most: int
    metavar = "N"

    @property
    def wanted(self) -> str:  # type: ignore[override]
        """What a message asks for in place of a wrong value."""
        return f"enter a whole number from {self.least} to {self.most:,}"

    def allows(self, value: Any) -> bool:
        return is_count(value, self.least) and bool(value <= self.most)


@dataclass(frozen=True)
class Amount(Kind):
    """A time in `unit`, or with none in the line's own. Money and demand are read alike."""

    unit: str | None = None
    may_be_zero: bool = False
    metavar = "NUMBER"

    @property
    def wanted(self) -> str:  # type: ignore[override]
        """What a message asks for in place of a wrong value."""
        return f"enter a number {'of 0 or more' if self.may_be_zero else 'above 0'}, up to 10^15"

    def allows(self, value: Any) -> bool:
        return is_number(value) and 0 <= value <= LONGEST_TIME and bool(value or self.may_be_zero)


@dataclass(frozen=True)
class Share(Kind):
    """A part of the whole, such as 85%."""

    least: float = 1e-6
    most: float = 1
    wanted: str = "enter a share above 0 and at most 100%, such as 85% or 0.85"
    metavar = "SHARE"

    def allows(self, value: Any) -> bool:
        return is_number(value) and bool(self.least <= value <= self.most)


@dataclass(frozen=True)
class Choice(Kind):
    """One of some values, each with the words that stand for it on the sheet."""

    words: Mapping[Any, str]

    @classmethod
    def of(cls, *names: str) -> "Choice":
        """Return the choice among some names, each of which stands for itself."""
        return cls({name: name for name in names})

    @property
    def wanted(self) -> str:  # type: ignore[override]
        """What a message asks for in place of a wrong value."""
        return f"choose one of: {', '.join(map(str, self.words))}"

    def allows(self, value: Any) -> bool:
        return value in list(self.words)


class YesOrNo(Choice):
    """A switch."""

    wanted = "choose one of: yes, no"

    def __init__(self) -> None:
        super().__init__({False: "no", True: "yes"})

    def allows(self, value: Any) -> bool:
        return True  # as anywhere in Python


class LimitsByColumn(Kind):
    """A number for each of some columns."""

    wanted = 'give each limit by name, as in {"Strain": 12}: a number, 0 or more, up to 10^15'

    def allows(self, value: Any) -> bool:
        return isinstance(value, Mapping) and all(
            isinstance(name, str) and Amount(may_be_zero=True).allows(most)
            for name, most in value.items()
        )
