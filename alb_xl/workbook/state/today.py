"""The Today column: the floor as it stands, which every move is counted from."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import permutations

from alb_xl.balance.balance import Balance
from alb_xl.balance.floor import adopted, adopted_team
from alb_xl.balance.layouts import BALANCES, as_it_stands, todays_placement
from alb_xl.model.line import Line, stations_of
from alb_xl.model.operators import Operator
from alb_xl.model.rules import COLUMNS
from alb_xl.model.skills import own_time
from alb_xl.model.workbook_format import OURS, TODAY
from alb_xl.workbook.inputs import placing
from alb_xl.workbook.inputs.inputs import Inputs, station_cell
from alb_xl.workbook.sheets import team as team_sheet
from alb_xl.workbook.state.table_changes import write_rows

KEPT = "The stations that were on the sheet are now under Today, and moves count from there."


def column_for(inputs: Inputs) -> int:
    """Return the Today column, and add it if the table has none."""
    if "today" not in inputs.table.optional:
        header = TODAY + OURS * bool(placing.column_of(inputs, TODAY))
        inputs.table.optional["today"] = placing.claim(inputs, header)
    return inputs.table.optional["today"]


def is_to_be_kept(inputs: Inputs) -> bool:
    """Say whether the Station column is the floor, and would be lost if it were overwritten."""
    return not inputs.has_today and bool(stations_of(inputs.line))


def keep(inputs: Inputs, cycle_time: str | None) -> None:
    """Copy the Station column to Today."""
    _write(inputs, inputs.line, cycle_time, inputs.roster.people)
    inputs.reading.proposal = inputs.reading.station_column


def take_from(inputs: Inputs, line: Line) -> None:
    """Write the stations of another table of the same tasks under Today."""
    _write(inputs, line, None, ())


def _write(inputs: Inputs, line: Line, cycle_time: str | None, people: Sequence[Operator]) -> None:
    if any(person.station for person in (*people, *inputs.roster.people)):
        stations = {
            person.name: station_cell(line.station_names, person.station) for person in people
        }
        team_sheet.write_column(inputs.book, inputs.roster, "today", stations)
    cells = {task.id: station_cell(line.station_names, task.station) for task in line.tasks}
    placing.write_column(inputs, column_for(inputs), cells)
    order = {**inputs.book.memory.station_order, "today": line.station_names}
    inputs.book.remember(station_order=order, todays_cycle=cycle_time)


def balance_of(inputs: Inputs) -> Balance:
    """Return the floor as a balance, at the cycle time that it was made for, if that is known."""
    cycle_time = inputs.book.memory.todays_cycle
    placement = todays_placement(inputs.line)._replace(origins=())
    if last := max((int(person.station or 0) for person in inputs.roster.people), default=0):
        people = [each for station in range(1, last + 1) for each in _people_at(inputs, station)]
        placement = placement._replace(people=people)
    return as_it_stands(
        inputs.line, inputs.rules, Fraction(cycle_time) if cycle_time else None, placement
    )


def _people_at(inputs: Inputs, station: int) -> list[Operator | None]:
    """Return who has each side of a station today.

    The Team sheet names no side, so each takes the one whose own tasks they do best.
    """
    line, sides = inputs.line, BALANCES[inputs.settings.layout].station_sides
    there = [person for person in inputs.roster.people if person.station == station]
    tied = [task for task in line.tasks if task.station == station and task.side in sides]

    def effort(people: Sequence[Operator | None]) -> tuple[int, Fraction]:
        doers = [(people[sides.index(task.side)], task) for task in tied]
        times = [own_time(line, person, task) if person else None for person, task in doers]
        return times.count(None), sum(filter(None, times), Fraction())

    seated: list[Operator | None] = [*there[-len(sides) :], *[None] * (len(sides) - len(there))]
    return list(min(permutations(seated), key=effort))


def adopt(inputs: Inputs, balance: Balance) -> None:
    """Make a balance today's. Fixed and allowed stations follow those that they name."""
    table, line = inputs.table, adopted(balance)
    for field, rule in COLUMNS.items():
        if not (rule.names_stations and field in table.optional):
            continue
        cells = {}
        for row, old, new in zip(inputs.reading.rows, balance.line.tasks, line.tasks, strict=True):
            cell = rule.write(getattr(new, field), line.station_names)
            if cell != rule.write(getattr(old, field), balance.line.station_names):
                cells[row] = cell
        write_rows(inputs.book, table.grid.cell(0, table.optional[field]), cells)
    _write(inputs, line, str(balance.cycle_time), adopted_team(balance, inputs.roster.people))
