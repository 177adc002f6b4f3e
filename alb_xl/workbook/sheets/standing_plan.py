"""The Standing plan sheet: who does what on the floor, which Manning counts its changes from."""

from collections.abc import Sequence
from typing import Any

from alb_xl.errors import Fault, InputError
from alb_xl.model.operators import MOST_PEOPLE
from alb_xl.reading.grid import as_text
from alb_xl.reading.optional_columns import number_in
from alb_xl.studies.manning.standing import Job
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import TEXT, WRAPPED, Page

KEY, OUTPUT = "standing", "standing_output"
_HEADERS = ("Operator", "Task", "Description", "Machine", "Minutes an hour")
_TOP, _EMPTY_ROWS = 6, 3


def build(book: Any, name: str) -> None:
    """Lay out the empty Standing plan sheet."""
    words = [(width, TEXT | WRAPPED) for width in (22, 30, 36, 20)]
    page = Page(book, name, "Standing plan", [*words, (11, looks.TENTHS)])
    page.sheet.set_row(1, 32)
    page.write(
        "A2:E2",
        "Who does what on the floor. Manning changes as little of it as it can. Make this today "
        "fills it in, or type each person and task. To plan afresh, clear the yellow cells.",
        looks.CAPTION,
        WRAPPED,
    )
    page.write("A4", "Output to hold", looks.CAPTION)
    page.write("B4", None, looks.INPUT, looks.TENTHS, key=OUTPUT)
    page.write("C4", 'Pieces an hour, unless "Output to reach" is filled in', looks.HINT)
    page.headers(_TOP, _HEADERS)
    page.define(KEY, f"A{_TOP}")
    first = _TOP + 1
    is_open = f'OR($A{first}&$A{_TOP}<>"",ROW()<={_TOP + _EMPTY_ROWS})'
    page.when(f"A{first}:E{_TOP + 10 * MOST_PEOPLE}", is_open, looks.INPUT)
    page.sheet.repeat_rows(_TOP - 1)
    page.sheet.hide()


def _rows(book: Book) -> dict[int, list[object]]:
    if not book.has(KEY):
        return {}
    grid, (_, top, left) = book.grid_of(KEY), book.cell(KEY)
    columns = range(left, left + len(_HEADERS))
    rows = {row: [grid.value(row, c) for c in columns] for row in sorted(grid.rows) if row > top}
    return {row: cells for row, cells in rows.items() if any(cell is not None for cell in cells)}


def typed(book: Book) -> object:
    """Return all that is typed, or None if there is no plan."""
    rows = [[number_in(cell) or as_text(cell) for cell in row] for row in _rows(book).values()]
    return [rows, as_text(book.value(OUTPUT))] if rows else None


def read(book: Book) -> list[Job]:
    """Return the jobs. One with no minutes has a share of 0."""
    jobs, faults = [], []
    for row, (*words, minutes) in _rows(book).items():
        corner = book.cell(KEY)._replace(row=row)
        name, task, description, machine = map(as_text, words)
        number = 0 if minutes is None else number_in(minutes)
        if not (name and (task or description)):
            message = (
                "a row of the standing plan needs a person and a task. Fill it in or clear it."
            )
            faults.append(Fault(message, corner._replace(column=corner.column + bool(name))))
        elif number is None or not 0 <= number <= 60.0001:
            message = f'"{as_text(minutes)}" is no number of minutes. Enter 0 to 60, or nothing.'
            faults.append(Fault(message, corner._replace(column=corner.column + len(words))))
        else:
            jobs.append(Job(name, task or description, description, machine, min(1, number / 60)))
    if faults:
        raise InputError(*faults)
    return jobs


def output_to_hold(book: Book) -> float | None:
    """Return the output that the plan was made for."""
    if (value := book.value(OUTPUT)) is None:
        return None
    if not 0 < (output := number_in(value) or 0) < 10**9:
        message = f'"{as_text(value)}" is no output. Enter the pieces an hour, or clear the cell.'
        raise InputError(Fault(message, book.cell(OUTPUT)))
    return output


def write(book: Book, jobs: Sequence[Job], output: float) -> None:
    """Put these jobs in place of those on the sheet."""
    corner = book.cell(KEY)
    rows: list[list[object]] = [[*job[:-1], 60 * job.share] for job in jobs]
    rows += [[None] * len(_HEADERS)] * (max(_rows(book), default=0) - corner.row - len(rows))
    book.write(corner._replace(row=corner.row + 1), rows)
    book.put(OUTPUT, output)
    book.reveal(KEY, activate=False)
