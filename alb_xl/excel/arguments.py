"""A worksheet function's arguments, as a line and its settings."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from xlwings.conversion import Accessor, Pipeline

from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Cell, Fault, InputError
from alb_xl.excel.cells import area_of, filled_part, read_cells
from alb_xl.model.line import Line
from alb_xl.model.operators import Operator
from alb_xl.model.settings import SETTINGS, Changes, Settings
from alb_xl.reading import settings
from alb_xl.reading.choices import Choices
from alb_xl.reading.grid import CellError, Grid, as_text
from alb_xl.reading.reader import Reading, read_grids
from alb_xl.reading.team import read_team
from alb_xl.reading.words import fold
from alb_xl.workbook.inputs import question_of_settings

DEFAULT_TIME_LIMIT = 2
_KEYS = {fold(name): key for key, setting in SETTINGS.items() for name in (key, setting.label)}
_FOR_READING = "unit", "in_order", "limits", "allowance", "allowance_of"
_LAST_ROW = 1_048_576
_ERROR_NUMBERS = range(-2146826288, -2146826188)  # as COM hands over #N/A and its kin


@dataclass
class Block:
    """A range, an array or a single value."""

    grid: Grid
    area: Area

    @property
    def row_numbers(self) -> range:
        """The sheet's rows that it covers."""
        return range(self.area.top, self.area.bottom + 1)

    @property
    def rows(self) -> list[list[Any]]:
        """Its values, row by row."""
        columns = range(self.area.left, self.area.right + 1)
        return [[self.grid.value(row, column) for column in columns] for row in self.row_numbers]

    def single(self, name: str) -> Any:
        """Return the one value of an argument that may not be a range."""
        if self.area.corner[1:] != self.area[3:]:
            raise InputError(f"{name} must be one value, not a range.")
        return self.rows[0][0]


class AsBlock(Accessor):  # type: ignore[misc]
    """Has xlwings hand over the range itself, since a clock is known only by its cell's format."""

    @classmethod
    def reader(cls, options: object) -> Callable[[Any], None]:
        """Return the step with which xlwings reads such an argument."""

        def convert(given: Any) -> None:
            given.value = _of_values(given.value) if given.range is None else _of_range(given.range)

        return Pipeline([convert])  # type: ignore[no-any-return]


def _of_range(cells: Any) -> Block:
    area = area_of(cells)
    filled = filled_part(cells.sheet, area)
    grid = read_cells(cells.sheet, filled)
    grid.name = ""
    return Block(grid, filled if area.bottom == _LAST_ROW else area)


def _of_values(given: Any) -> Block:
    rows = given if isinstance(given, tuple) else (given,)
    rows = rows if isinstance(rows[0], tuple) else (rows,)
    values = ([CellError() if _is_error(value) else value for value in row] for row in rows)
    return Block(Grid.of(values), Area("", 1, 1, len(rows), len(rows[0])))


def _is_error(value: object) -> bool:
    return isinstance(value, int) and value in _ERROR_NUMBERS


def read(tasks: Block, labelled: Block | None, **given: object) -> tuple[Reading, Settings]:
    """Read the tasks and the settings of a call. `labelled` holds labels and values."""
    typed, mix = _labelled(labelled.rows if labelled else [])
    typed |= {key: value for key, value in given.items() if value is not None}
    early = settings.parse({key: (typed.get(key), None) for key in _FOR_READING})
    choices = Choices(
        mix=mix,
        unit=early.get("unit"),
        allowance=early.get("allowance"),
        allowance_of=early.get("allowance_of"),
        in_order=early.get("in_order", False),
        limited=list(early.get("limits", ())),
    )
    reading = read_grids([tasks.grid], choices)
    values = settings.parse({key: (value, None) for key, value in typed.items()}, reading.line.unit)
    defaults: Changes = {"time_limit": DEFAULT_TIME_LIMIT, "unit": reading.line.unit}
    question_of_settings.warn_of_unit(reading, found := Settings(**defaults | values))
    return reading, found


def _starts_a_team(row: list[Any]) -> bool:
    return fold(as_text(row[0])) == "name"


def team_in(labelled: Block | None, line: Line) -> list[Operator] | None:
    """Read the skill matrix below the settings, from the row that starts with "Name"."""
    if not (labelled and any(map(_starts_a_team, labelled.rows))):
        return None
    top = labelled.area.top + [*map(_starts_a_team, labelled.rows)].index(True)
    return read_team([labelled.grid], line, Cell("", top, labelled.area.left)).present


def _labelled(rows: list[list[Any]]) -> tuple[dict[str, object], dict[str, float]]:
    typed, mix = dict[str, object](), {}
    for label, *values in takewhile(lambda row: not _starts_a_team(row), rows):
        text, value = as_text(label).strip(), next((v for v in values if v is not None), None)
        is_of_levels = text == "Means" or (text == "Level" and len([*filter(None, values)]) > 1)
        if not text or value is None or is_of_levels:
            continue
        if text.lower().startswith("mix "):
            mix[text[4:].strip()] = settings.demand_of(value)
        elif text.lower().startswith("limit ") and fold(text) not in _KEYS:
            typed["limits"] = f"{typed.get('limits', '')};{text[6:]}={as_text(value)}"
        elif fold(text) in _KEYS:
            typed[_KEYS[fold(text)]] = value
        else:
            raise InputError(
                Fault(f'there is no setting "{text}". Use the labels of the Settings sheet.')
            )
    return typed, mix
