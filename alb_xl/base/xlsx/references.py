"""Blocks of cells, and how formulas and names refer to them."""

import re
from typing import NamedTuple

from alb_xl.errors import Cell, column_letters

_REFERENCE = re.compile(r"=?(?:'(.+)'|([^'!]+))!(\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?)")
ROW_START = re.compile(rb'<row r="(\d+)"')  # in a worksheet, as Excel spells it


class Area(NamedTuple):
    """A rectangle of cells. Rows and columns count from 1, and both ends belong to it."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def corner(self) -> Cell:
        """The top left cell."""
        return Cell(self.sheet, self.top, self.left)

    @property
    def address(self) -> str:
        """As in "A1:C4"."""
        return f"{self.corner.address}:{Cell('', self.bottom, self.right).address}"


def quoted(sheet: str) -> str:
    """Write a sheet's name as a formula takes it."""
    return "'" + sheet.replace("'", "''") + "'"


def absolute(area: Area) -> str:
    """Write an area as in 'Line'!$A$1:$C$4."""
    corners = dict.fromkeys([(area.left, area.top), (area.right, area.bottom)])
    return f"{quoted(area.sheet)}!" + ":".join(f"${column_letters(c)}${r}" for c, r in corners)


def column_number(letters: str) -> int:
    """Return a column's number from its letters."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def parse_area(sheet: str, address: str) -> Area:
    """Return the area that an address such as "A1:C4" stands for."""
    corners = re.findall(r"([A-Z]+)\$?(\d+)", address) or [("A", "1")]
    (left, top), (right, bottom) = corners[0], corners[-1]
    return Area(sheet, int(top), column_number(left), int(bottom), column_number(right))


def parse_reference(reference: str) -> Area | None:
    """Return the area of a reference with its sheet, or None if it is anything else."""
    match = _REFERENCE.fullmatch(reference.strip())
    if not match or match[2] == "#REF":
        return None
    return parse_area(match[2] or match[1].replace("''", "'"), match[3])
