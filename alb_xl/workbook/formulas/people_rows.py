"""The formulas for a team: who is at each station, and how long each task takes them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.base.xlsx.references import Area, absolute
from alb_xl.errors import Cell
from alb_xl.model.operators import Operator
from alb_xl.model.skills import efficiency_at
from alb_xl.model.task import Task
from alb_xl.model.workbook_format import OPERATOR
from alb_xl.workbook.formulas.band import Band, literal
from alb_xl.workbook.formulas.rule_checks import Test
from alb_xl.workbook.host import Formula


class PeopleRows:
    """`paces` has a column for each person, with their name and below it their efficiencies.

    `band` has a row for each bar. `first` is the cell on Balance with the first one's name.
    """

    def __init__(
        self, balance: Balance, team: Sequence[Operator], first: Cell, stations: int, above: Band
    ) -> None:
        self._balance, self._team, self._rows = balance, team, dict[tuple[Fraction, ...], int]()
        self._row_of = {
            task.id: self._rows.setdefault(
                tuple(efficiency_at(p, task) for p in team), len(self._rows)
            )
            for task in balance.line.tasks
        }
        columns = [str(number) for number in range(len(team))]
        self.paces = above.below(columns, 1 + len(self._rows))
        self.paces.rows[0][:] = [person.name for person in team]
        for paces, row in self._rows.items():
            self.paces.rows[1 + row][:] = paces
        self.band = self.paces.below(
            ["name", "person", "edited"], stations * len(balance.station_sides)
        )
        number = {person.name: n for n, person in enumerate(team, 1)}
        seats = [(row, side) for row in range(stations) for side in balance.station_sides]
        people = (balance.person_at(row + 1, side) for row, side in seats)
        self.names = [person.name if person and balance.assignment else "" for person in people]
        self._numbers = [number.get(name, 0) for name in self.names]
        for index, name in enumerate(self.names):
            below, across = divmod(index, len(balance.station_sides))
            row, column, name_cell = (
                first.row + below,
                first.column + across,
                self.band.at("name", index),
            )
            typed = absolute(Area(first.sheet, row, column, row, column))
            listed = self._across(0)
            places = f"COLUMN({listed})-COLUMN({self.paces.at('0')})+1"
            found = f"SUMPRODUCT(MAX((UPPER({listed})=UPPER({name_cell}))*({places})))"
            self.band.set("name", index, Formula(f'TRIM({typed}&"")', name))
            self.band.set("person", index, Formula(found, self._numbers[index]))
            self.band.set("edited", index, Formula(f"IF({name_cell}={literal(name).text},0,1)", 0))

    def _across(self, row: int) -> str:
        return f"{self.paces.at('0', row)}:{self.paces.at(str(len(self._team) - 1), row)}"

    def columns(self) -> list[list[object]]:
        """Return the rows of names on Balance, which are to be typed over, below their headers."""
        sides = self._balance.station_sides
        cells: list[object] = [*(f"{OPERATOR} {side}".strip() for side in sides), *self.names]
        return [cells[at : at + len(sides)] for at in range(0, len(cells), len(sides))]

    def efficiency(self, task: Task, bar: int, here: str) -> Formula:
        """Return that of the person at the bar in the cell `here`: 0 if they cannot, 1 if none."""
        person = f"INDEX({self.band.span('person')},{here})"
        pace_cell = f"INDEX({self._across(1 + self._row_of[task.id])},1,{person})"
        number = self._numbers[bar - 1] if bar else 0
        now = efficiency_at(self._team[number - 1], task) if number else Fraction(1)
        return Formula(
            f"IF(OR({here}<1,{here}>{self.band.height}),1,IF({person}=0,1,{pace_cell}))", now
        )

    def faults(self, index: int, load: str, has_work: bool) -> Iterator[Test]:
        """Yield the tests of one bar, whose load is in the cell `load`."""
        person_cell, number = self.band.at("person", index), self._numbers[index]
        yield Test(
            f"AND({load}>0,{person_cell}=0)",
            has_work and not number,
            literal("Nobody who is present"),
        )
        yield Test(
            f"AND({person_cell}>0,COUNTIF({self.band.span('person')},{person_cell})>1)",
            bool(number) and self._numbers.count(number) > 1,
            literal("One person at two stations"),
        )
