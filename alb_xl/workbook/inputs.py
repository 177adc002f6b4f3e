"""What the user has entered in our workbook, and putting a line from elsewhere into it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from alb_xl.errors import Cell, Fault, InputError
from alb_xl.line import Line
from alb_xl.planning import Period
from alb_xl.question import Question
from alb_xl.reading.grid import NO_RESULT, as_text
from alb_xl.reading.reader import Reading, read_table
from alb_xl.reading.report import Choices, Report
from alb_xl.reading.tables.finding import table_at
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import role_of
from alb_xl.rules import COLUMNS
from alb_xl.workbook import question_of_settings, settings
from alb_xl.workbook.book import Book
from alb_xl.workbook.format import TASK_HEADERS, TASKS
from alb_xl.workbook.host import Host
from alb_xl.workbook.settings import Values
from alb_xl.workbook.upgrade import upgrade

_READ_IN_OUR_TABLE = ("predecessors", "successors", "station", "check", "value_class", *COLUMNS)


@dataclass
class Inputs:
    book: Book
    values: Values
    table: Table
    reading: Reading

    @property
    def line(self) -> Line:
        return self.reading.line

    @property
    def question(self) -> Question:
        return question_of_settings.question_of(self.values, self.book.cell)

    @property
    def rules(self) -> Question:
        """What a standing balance must obey, whether or not the question is complete."""
        return question_of_settings.rules_of(self.values)


def open_book(host: Host) -> Book:
    upgrade(book := Book(host))
    return book


def read_values(book: Book) -> Values:
    cells = {key: (book.value(key), book.cell(key)) for key in settings.SETTINGS}
    return settings.DEFAULTS | settings.parse(cells)


def change_settings(book: Book, changes: Values) -> None:
    for key, value in changes.items():
        if book.value(key) != settings.as_cell(key, value):
            book.put(key, settings.as_cell(key, value))


def read_inputs(book: Book, choices: Choices | None = None, summary: str = "") -> Inputs:
    """`summary` says where the tasks came from, if they have just been copied in."""
    values, given = read_values(book), choices or Choices()
    mix = given.mix or _read_mix(book)
    own = [header.strip() for header in (values["own_columns"] or "").split(";")]
    choices = replace(
        given, mix=mix, unit=values["unit"], in_order=bool(values["in_order"]), own_columns=own
    )
    table = table_at(book.grid_of(TASKS), book.area(TASKS), choices)
    for role in ("station", "check"):
        if not table.columns(role):
            message = f'the task table has no column "{role.title()}". Put it back.'
            raise InputError(Fault(message, book.cell(TASKS)))
    reading = read_table(table, (), choices, Report())
    if given.precedence:
        _write_predecessors(book, table, reading)
        return read_inputs(book, replace(given, precedence=()), reading.summary)
    reading.report.summary = summary
    return Inputs(book, values, table, reading)


def _write_predecessors(book: Book, table: Table, reading: Reading) -> None:
    if not table.predecessors:
        message = 'the task table has no column "Predecessors". Put it back.'
        raise InputError(Fault(message, book.cell(TASKS)))
    for row, task in zip(reading.rows, (reading.as_listed or reading.line).tasks, strict=True):
        book.write(table.grid.cell(row, table.predecessors[0]), [[", ".join(task.predecessors)]])


def _cell(book: Book, key: str, row: int, index: int) -> Cell:
    return Cell(book.area(key).sheet, row, book.columns(key)[index])


def _read_mix(book: Book) -> dict[str, float]:
    mix = {}
    for row, (model, demand) in book.block("mix").items():
        if model is None or as_text(model) in mix:
            cell = book.cell("mix")._replace(row=row)
            raise InputError(Fault("each row of the mix needs a model of its own. Name it.", cell))
        mix[as_text(model)] = settings.demand_of(demand, _cell(book, "mix", row, 1))
    return mix


def read_periods(book: Book, hours: float | None) -> dict[int, Period]:
    """By row. A period without hours of its own has those of the Line sheet."""
    return {
        row: question_of_settings.period_of(
            values, hours, [_cell(book, "periods", row, i) for i in (1, 2)]
        )
        for row, values in book.block("periods").items()
    }


def write_mix(book: Book, mix: Mapping[str, float]) -> None:
    book.put_block("mix", list(mix.items()), keep_size=True)


def write_periods(book: Book, periods: Sequence[Period]) -> None:
    book.put_block("periods", periods, keep_size=True)


def write_line(book: Book, reading: Reading) -> None:
    """Into the empty table of a new workbook, with the user's other columns as they were."""
    line, table = reading.as_listed or reading.line, reading.table
    others = table.others if table else {}
    rules = (
        []
        if table
        else [rule for field, rule in COLUMNS.items() if any(getattr(t, field) for t in line.tasks)]
    )
    classed = not table and any(task.value_class for task in line.tasks)
    unread = [
        header
        for column, header in others.items()
        if table and column not in table.optional.values() and role_of(header) in _READ_IN_OUR_TABLE
    ]
    models = list(line.mix)
    headers = [
        *TASK_HEADERS,
        *(f"Time {model}" for model in models),
        *(rule.header for rule in rules),
        *["Value"] * classed,
        *others.values(),
    ]
    rows = [
        [
            *(task.id, task.description, None if models else task.time),
            *(", ".join(task.predecessors), task.station, None),
            *(
                task.model_times.get(model, 0) if task.model_times else task.time
                for model in models
            ),
            *(rule.write(getattr(task, rule.field)) for rule in rules),
            *[task.value_class] * classed,
            *(_as_it_was(task.origin.others[header]) for header in others.values()),
        ]
        for task in line.tasks
    ]
    area = book.area(TASKS)
    change_settings(book, {"unit": line.unit, "own_columns": "; ".join(unread) or None})
    write_mix(book, line.mix)
    book.write(area.corner, [headers, *rows])
    bottom = max(area.bottom, area.top + len(rows))
    book.resize(TASKS, area._replace(bottom=bottom, right=area.left + len(headers) - 1))


def _as_it_was(value: object) -> object:
    """A text file holds its numbers as text. One such as 007 stays so."""
    if isinstance(value, str) and re.fullmatch(r"-?(0|[1-9][0-9]{0,11})(\.[0-9]{1,3})?", value):
        return float(value)
    if value is None or isinstance(value, int | float):
        return value
    return None if value == NO_RESULT else as_text(value).removesuffix(" 00:00:00")
