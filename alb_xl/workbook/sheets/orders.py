"""The Orders sheet: the units to build, each with its model and its options."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from alb_xl.errors import Cell, Fault, InputError, UnclearError
from alb_xl.model.line import Line
from alb_xl.model.rules.rule import name_key
from alb_xl.model.settings import MOST_ORDERS
from alb_xl.reading.grid import Grid, as_text, unreadable
from alb_xl.reading.tables.model_columns import count_in
from alb_xl.reading.words import is_word, mentions, role_of
from alb_xl.studies.units import Unit, unit_with
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import Page

KEY = "orders"
_HEADERS, _TOP, _EMPTY_ROWS, _MOST_FAULTS = ("Order", "Model", "Options"), 4, 12, 5


class Order(NamedTuple):
    """One unit on order, and what the plant calls it."""

    name: str
    unit: Unit


def build(book: Any, name: str) -> None:
    """Lay out the empty Orders sheet."""
    page = Page(book, name, "Orders", [(16, looks.TEXT), (16, looks.TEXT), *[(30, looks.TEXT)] * 3])
    page.sheet.set_row(1, 46)
    page.write(
        "A2:D2",
        "Paste today's orders here, one unit to a row, and click Sequence. List the options with "
        'commas, or tick them in a column each. A column "Quantity" repeats a row. With no orders, '
        "the units are made from the mix.",
        looks.CAPTION,
        looks.WRAPPED,
    )
    for column, header in zip("ABC", _HEADERS, strict=True):
        page.write(f"{column}{_TOP}", header, looks.TEXT)
    page.define(KEY, f"A{_TOP}")
    page.when(f"A{_TOP}:GZ{_TOP}", f'A{_TOP}<>""', looks.HEADER)
    is_open = f'OR($A{_TOP + 1}&$B{_TOP + 1}<>"",ROW()<={_TOP + _EMPTY_ROWS})'
    page.when(f"A{_TOP + 1}:GZ{_TOP + MOST_ORDERS}", f'AND(A${_TOP}<>"",{is_open})', looks.INPUT)
    page.sheet.freeze_panes(_TOP, 0)
    page.sheet.hide()


def typed(book: Book) -> list[list[str]]:
    """Return the headers and the orders as they are typed, or nothing if there are no orders."""
    grid, top = (book.grid_of(KEY), book.cell(KEY).row) if book.has(KEY) else (Grid(), 0)
    rows = [sorted(cells.items()) for row, cells in sorted(grid.rows.items()) if row >= top]
    return [[f"{c}:{as_text(value)}" for c, value in cells] for cells in rows] if rows[1:] else []


def write(book: Book, table: Grid) -> None:
    """Put the orders of a file in place of those on the sheet."""
    corner, old = book.cell(KEY), book.grid_of(KEY)
    rows = [table.rows[row] for row in sorted(table.rows)]
    width = max(max(cells) for cells in (*rows, *old.rows.values()))
    rows += [{}] * (max(old.rows) + 1 - corner.row - len(rows))
    book.write(corner, [[as_text(cells.get(c + 1)) for c in range(width)] for cells in rows])


def read(book: Book, line: Line) -> list[Order]:
    """Return the units on order, in the order of their rows."""
    grid, top = book.grid_of(KEY), book.cell(KEY).row
    orders, faults = list[Order](), list[Fault]()
    headers = {column: as_text(value) for column, value in grid.rows.get(top, {}).items()}
    columns = _Columns(line, headers)
    for row in sorted(row for row in grid.rows if row > top):
        try:
            orders += columns.orders_in(grid, row, len(orders))
        except InputError as error:
            faults += error.faults
        if len(orders) > MOST_ORDERS:
            message = (
                f"a launch order takes {MOST_ORDERS:,} units at most. Plan one shift at a time."
            )
            raise InputError(Fault(message, grid.cell(row, 1)))
    if faults:
        more = [f"{len(faults) - _MOST_FAULTS:,} more orders cannot be read either."]
        raise InputError(*faults[:_MOST_FAULTS], *more * (len(faults) > _MOST_FAULTS))
    return orders


class _Columns:
    """What the headers say: labels, ticks under a label, a quantity, or the order's own name."""

    def __init__(self, line: Line, headers: dict[int, str]) -> None:
        self._line, self._headers = line, headers
        labels = {name_key(name) for name in (*line.options, *line.mix)}
        self._ticks = [column for column, text in headers.items() if name_key(text) in labels]
        rest = {column: text for column, text in headers.items() if column not in self._ticks}
        self._quantity = next((c for c, text in rest.items() if is_word("quantities", text)), None)
        self._lists = [
            c
            for c, text in rest.items()
            if mentions("cells", "labels", text) or role_of(text) == "option"
        ]
        self._name = next((c for c in rest if c not in (*self._lists, self._quantity)), None)
        self._labels = labels

    def orders_in(self, grid: Grid, row: int, before: int) -> list[Order]:
        labels: list[str] = []
        for column, value in grid.rows[row].items():
            if problem := unreadable(value):
                raise InputError(Fault(problem, grid.cell(row, column)))
            labels += self._labels_in(value, column, grid.cell(row, column))
        try:
            unit = unit_with(self._line, labels)
        except UnclearError as problem:
            raise InputError(Fault(str(problem), grid.cell(row, min(grid.rows[row])))) from None
        count = (
            1
            if grid.value(row, self._quantity) is None
            else count_in(grid.value(row, self._quantity))
        )
        if count is None or count % 1 or count < 0:
            raise InputError(
                Fault("a quantity is a whole number.", grid.cell(row, self._quantity or 1))
            )
        name = grid.text(row, self._name)
        return [
            Order(name or str(before + n + 1), unit)
            for n in range(min(int(count), MOST_ORDERS + 1))
        ]

    def _labels_in(self, value: object, column: int, cell: Cell) -> Sequence[str]:
        text = as_text(value)
        if column in self._ticks:
            if (count := count_in(value)) is None:
                raise InputError(Fault(f'"{text}" is no tick. Enter x, or leave it empty.', cell))
            return [self._headers[column]] * bool(count)
        parts = [text] if name_key(text) in self._labels else re.split(r"[,;+/|]", text)
        parts = [part.strip() for part in parts if part.strip(" -–—") and not is_word("none", part)]
        if column in self._lists or column not in self._headers:
            return parts
        # Under a header that we do not know, labels still count if the cell holds nothing else.
        are_labels = all(name_key(part) in self._labels for part in parts)
        return parts if are_labels and column not in (self._name, self._quantity) else []
