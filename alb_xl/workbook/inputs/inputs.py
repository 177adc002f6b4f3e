"""What the user has entered in our workbook."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property

from alb_xl.balance.layouts import BALANCES
from alb_xl.balance.station_names import key_of
from alb_xl.errors import Fault, InputError
from alb_xl.model.line import Line, station_name, stations_of, with_stations
from alb_xl.model.operators import Operator
from alb_xl.model.question import Question
from alb_xl.model.rules.rule import name_key
from alb_xl.model.settings import Changes, Settings
from alb_xl.model.task import SIDES
from alb_xl.model.workbook_format import OPERATOR, TASKS
from alb_xl.reading.choices import Choices
from alb_xl.reading.grid import NO_RESULT, as_text
from alb_xl.reading.own_workbook import read_settings, read_tasks
from alb_xl.reading.reader import Reading
from alb_xl.reading.settings import as_cell
from alb_xl.reading.tables.table import Table
from alb_xl.reading.team import Roster
from alb_xl.studies.planning import Costs
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import question_of_settings
from alb_xl.workbook.sheets import team as team_sheet

_QUESTIONS_AS_BEFORE = {
    1: "Type I: fewest stations",
    2: "Type II: shortest cycle time",
    3: "Type III: least idle time",
}


@dataclass
class Inputs:
    """The settings and the tasks of a workbook, and what follows from them."""

    book: Book
    settings: Settings
    table: Table
    reading: Reading

    @property
    def has_today(self) -> bool:
        """Whether the task table has stations under Today."""
        return self.reading.proposal is not None

    @cached_property
    def placed_by_hand(self) -> list[str]:
        """The tasks whose station is not one that a solve gave them."""
        (numbers, names), ours = self.reading.station_column, self.book.memory.proposed
        return [name for name, at in numbers.items() if station_name(names, at) != ours.get(name)]

    @cached_property
    def line(self) -> Line:
        """The tasks with the floor's stations, which only the user makes.

        Without Today, the Station column is the floor if it was there before any solve, or if a
        rebalance is asked for. Otherwise it is our proposal, however it was edited.
        """
        line = self.reading.line
        if self.has_today or self.settings.rebalances or not self.book.memory.proposed:
            return line
        return with_stations(line, {})

    @cached_property
    def roster(self) -> Roster:
        """The people of the Team sheet. Until there is a Today, they are where Balance has them."""
        roster = team_sheet.read(self.book, self.line) if self.settings.use_team else Roster()
        self.reading.report.warnings += roster.warnings
        if self.has_today or not stations_of(self.line) or any(p.station for p in roster.people):
            return roster
        names, width = people_on_balance(self.book), _name_columns(self.book)
        at = {name_key(name): 1 + seat // width for seat, name in enumerate(names)}
        people = [replace(each, station=at.get(name_key(each.name))) for each in roster.people]
        return roster._replace(people=people)

    @property
    def typed_people(self) -> list[str]:
        """The names on Balance, unless they were typed for a layout with other places."""
        sides = BALANCES[self.settings.layout].station_sides
        return people_on_balance(self.book) if _name_columns(self.book) == len(sides) else []

    def people_named(self, names: Sequence[str]) -> list[Operator | None] | None:
        """Return these people. One who is not in the team is kept, for the check to name."""
        return [self.roster.find(n) or Operator(n) if n else None for n in names] or None

    @property
    def unknown_stations(self) -> list[Fault]:
        """A warning for each name under Station that the line has not had, and may be mistyped."""
        numbers, names = self.reading.station_column
        known = list(self.book.memory.station_order.get("station", ()))
        if self.has_today:
            known += self.reading.line.station_names
        keys = set(map(key_of, known))
        if keys.isdisjoint(map(key_of, names)):  # all are new, so they were meant
            return []
        faults = {}
        for row, task in zip(self.reading.rows, self.reading.line.tasks, strict=True):
            name = station_name(names, numbers.get(task.id))
            if name and key_of(name) not in keys and name not in faults:
                close = get_close_matches(name, known, n=1)
                hint = f' Did you mean "{close[0]}"?' if close else ""
                cell = self.table.grid.cell(row, self.table.optional["station"])
                faults[name] = Fault(
                    f'"{name}" is a station that this line has not had.{hint}', cell
                )
        return list(faults.values())

    def take_new_stations(self) -> None:
        """Count every name under Station as known, since the user has said so."""
        order = {**self.book.memory.station_order, "station": self.reading.station_column.names}
        self.book.remember(station_order=order)

    @property
    def question(self) -> Question:
        """What Solve is to answer."""
        return question_of_settings.question_of(self.settings, self.book.cell, self.roster.present)

    @property
    def costs(self) -> Costs | None:
        """The rates that price the Options sheet, if any are given."""
        return question_of_settings.costs_of(self.settings, self.book.cell("hours"))

    @cached_property
    def rules(self) -> Question:
        """What a standing balance must obey, whether or not the question is complete."""
        return question_of_settings.rules_of(self.settings, self.book.cell, self.roster.present)

    @property
    def rules_with_moves(self) -> Question:
        """Those rules, and once there is a Today any limit on the moves from it."""
        return replace(self.rules, max_moves=self.settings.max_moves if self.has_today else None)

    @property
    def rules_and_goals(self) -> Question:
        """The question as far as it explains a standing balance, whether or not it is complete."""
        rules = self.rules.at_cycle(1) if self.settings.gives_the_cycle else self.rules
        return replace(rules, fewest_moves=self.settings.rebalances, renumber=False)


def people_on_balance(book: Book) -> list[str]:
    """Return the name at each station or side, or "". The list is empty if there is none at all."""
    area, grid = book.area("more_loads"), book.grid_of("more_loads")
    columns = range(area.left, area.left + _name_columns(book))
    names = [grid.text(row, c) for row in range(area.top + 1, area.bottom + 1) for c in columns]
    return names if any(names) else []


def _name_columns(book: Book) -> int:
    """Count the columns on Balance that take names: none, one, or one for each side."""
    area = book.area("more_loads")
    header = book.grid_of("more_loads").text(area.top, area.left)
    return {OPERATOR: 1, f"{OPERATOR} {SIDES[0]}": len(SIDES)}.get(header, 0)


def change_settings(book: Book, changes: Changes) -> None:
    """Write these settings into their cells."""
    for key, value in changes.items():
        cell = as_cell(key, value)
        if key == "question" and not book.has("calm"):  # its list is that of format 3
            cell = _QUESTIONS_AS_BEFORE.get(value, cell)
        if book.value(key) != cell:
            book.put(key, cell)


def read_inputs(book: Book, choices: Choices | None = None, summary: str = "") -> Inputs:
    """Read a workbook. `summary` says where the tasks came from, if they were just copied in."""
    settings, given = read_settings(book), choices or Choices()
    table, reading = read_tasks(book, settings, given)
    if given.precedence:
        _write_predecessors(book, table, reading)
        return read_inputs(book, replace(given, precedence=()), reading.summary)
    reading.report.summary = summary
    return Inputs(book, settings, table, reading)


def _write_predecessors(book: Book, table: Table, reading: Reading) -> None:
    if not table.predecessors:
        message = 'the task table has no column "Predecessors". Put it back.'
        raise InputError(Fault(message, book.cell(TASKS)))
    for row, task in zip(reading.rows, (reading.as_listed or reading.line).tasks, strict=True):
        book.write(table.grid.cell(row, table.predecessors[0]), [[", ".join(task.predecessors)]])


def write_mix(book: Book, mix: Mapping[str, object]) -> None:
    """Write the demand for each model."""
    book.put_block("mix", list(mix.items()), keep_size=True)


def station_cell(names: Sequence[str], station: int | None) -> object:
    """Return a station as it is typed into a cell: 10 as a number, and 010 or OP10 as text."""
    if not (names and station):
        return station
    name = station_name(names, station)
    return int(name) if re.fullmatch("0|[1-9][0-9]{0,8}", name) else as_it_was(name)


def as_it_was(value: object) -> object:
    """Return a text file's number as a number. One such as 007 stays text."""
    if isinstance(value, str) and re.fullmatch(r"-?(0|[1-9][0-9]{0,11})(\.[0-9]{1,3})?", value):
        return float(value)
    if value is None or isinstance(value, int | float):
        return value
    return None if value == NO_RESULT else as_text(value).removesuffix(" 00:00:00")
