"""Reading an alb-xl workbook, in which everything is found by its name."""

import hashlib
import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from alb_xl.balance.station_names import key_of
from alb_xl.base.xlsx.package import Package
from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Cell, Fault, InputError
from alb_xl.model.rules import COLUMNS
from alb_xl.model.settings import SETTINGS, Settings
from alb_xl.model.workbook_format import FORMAT_VERSION, HEADERS, OURS, PREFIX, TASKS
from alb_xl.reading.choices import Choices
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.reader import Reading, read_table
from alb_xl.reading.report import Report
from alb_xl.reading.settings import demand_of, parse
from alb_xl.reading.setups import with_tables, with_walking_speed
from alb_xl.reading.tables.finding import table_at
from alb_xl.reading.tables.table import Study, Table
from alb_xl.reading.words import role_of
from alb_xl.reading.workbook_memory import Memory, StudyColumns, unpacked

# All that is ever read back from the Calc sheet, which has many formulas for each task.
_STORED = ("format", "record", "previous", "memory")


def is_ours(areas: dict[str, Area]) -> bool:
    """Say whether a workbook with these names is an alb-xl workbook."""
    return not {PREFIX + key for key in ("format", "question", TASKS)}.isdisjoint(areas)


def areas_in(package: Package) -> dict[str, Area]:
    """Return the names and tables that start with our prefix."""
    areas = package.names() | {name: area for name, (_, area) in package.tables().items()}
    sheets = package.sheet_parts()
    return {n: area for n, area in areas.items() if n.startswith(PREFIX) and area.sheet in sheets}


class NamedCells:
    """The cells of our workbook, by their names.

    `read` gives at least some areas of a sheet, or with none all of it.
    """

    def __init__(self, areas: dict[str, Area], read: Callable[[str, Sequence[Area]], Grid]) -> None:
        self._areas, self._read = areas, read
        self._grids: dict[str, Grid] = {}
        if not is_ours(areas):
            raise InputError(
                "This workbook has no alb-xl sheets. Select your task table and click Use "
                "selection, or click New line."
            )
        version = self.value("format")
        if version not in range(1, FORMAT_VERSION + 1):
            raise InputError(
                f"This workbook has format version {as_text(version)}, "
                f"and this alb-xl knows only up to version {FORMAT_VERSION}. Upgrade alb-xl."
            )

    def has(self, key: str) -> bool:
        """Say whether the workbook has a name."""
        return PREFIX + key in self._areas

    def area(self, key: str) -> Area:
        """Return the cells of a name, or raise if it was deleted."""
        if not self.has(key):
            raise InputError(
                f'The {"table" if key == TASKS else "name"} "{PREFIX}{key}" is missing from this '
                "workbook: it, its cells or its sheet were deleted. Undo that, or copy the tasks "
                "into a new line."
            )
        return self._areas[PREFIX + key]

    def cell(self, key: str) -> Cell:
        """Return the first cell of a name."""
        return self.area(key).corner

    def grid_of(self, key: str) -> Grid:
        """Return the sheet that a name is on."""
        sheet = self.area(key).sheet
        if sheet not in self._grids:
            self._grids[sheet] = self._read(sheet, self._parts_to_read(key))
        return self._grids[sheet]

    def _parts_to_read(self, key: str) -> list[Area]:
        """Return the areas that matter on a name's sheet, or none if all of it does."""
        return [self.area(each) for each in _STORED if key in _STORED and self.has(each)]

    def value(self, key: str) -> object:
        """Return the value in the first cell of a name."""
        _, row, column = self.cell(key)
        return self.grid_of(key).value(row, column)

    @cached_property
    def memory(self) -> Memory:
        """What the last click left for this one."""
        return Memory.of(self.memory_as_stored())

    def memory_as_stored(self) -> dict[str, Any]:
        """Return the memory as plain values, as an earlier format may have written them."""
        rows = self.block("memory").values() if self.has("memory") else ()
        return unpacked(row[0] for row in rows)

    def source_sheets(self) -> list[Grid]:
        """Return the sheets that the tasks came from, if those are in this workbook."""
        known = self.memory.source
        if not known or known.file:
            return []
        keys = ("source", "source_links")[: len(known.sheets)]
        return [self.grid_of(key) for key in keys] if all(map(self.has, keys)) else []

    def columns(self, key: str) -> list[int]:
        """Find a block's own columns, among any that the user has inserted."""
        area, headers = self.area(key), HEADERS.get(key)
        span = list(range(area.left, area.right + 1))
        if headers is None or len(headers) == len(span):
            return span
        found = {self.grid_of(key).text(area.top, column): column for column in reversed(span)}
        if "Operators" in found:
            found.setdefault("Stations", found["Operators"])
        if missing := [header for header in headers if header not in found]:
            raise InputError(
                Fault(f'the column "{missing[0]}" is missing here. Put it back.', area.corner)
            )
        return [found[header] for header in headers]

    def block(self, key: str) -> dict[int, list[object]]:
        """Return a block's values by row, without its fixed headers and its empty rows."""
        area, grid, columns = self.area(key), self.grid_of(key), self.columns(key)
        numbers = range(area.top + (key in HEADERS), area.bottom + 1)
        rows = {row: [grid.value(row, column) for column in columns] for row in numbers}
        return {row: values for row, values in rows.items() if any(v is not None for v in values)}

    def block_cell(self, key: str, row: int, index: int) -> Cell:
        """Return a cell of a block, by the sheet's row and the place of its header."""
        return Cell(self.area(key).sheet, row, self.columns(key)[index])


def fingerprint(sheets: Sequence[Grid]) -> str:
    """Return a text that changes with any cell, whichever host has read them."""
    cells = [
        (number, row, column, as_text(value))
        for number, sheet in enumerate(sheets)
        for row, values in sorted(sheet.rows.items())
        for column, value in sorted(values.items())
    ]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:20]


def read_settings(book: NamedCells) -> Settings:
    """Read all the settings of our workbook."""
    cells = {
        key: (book.value(key), book.cell(key))
        for key, setting in SETTINGS.items()
        if setting.since == 1 or book.has(key)
    }
    return Settings(**parse(cells))


def read_tasks(book: NamedCells, settings: Settings, given: Choices) -> tuple[Table, Reading]:
    """Read the task table of our workbook."""
    choices = replace(
        given,
        mix=given.mix or read_mix(book),
        unit=settings.unit,
        in_order=given.in_order or bool(settings.in_order),
        limited=list(settings.limits or ()),
        own_columns=[
            *map(str.strip, (settings.own_columns or "").split(";")),
            *unread_headers(book),
        ],
        allowance_of=given.allowance_of or settings.allowance_of,
        allowance=settings.allowance if given.allowance is None else given.allowance,
    )
    table = table_at(book.grid_of(TASKS), book.area(TASKS), choices)
    choices = replace(choices, station_order=_station_order(book.memory, table))
    added = book.memory.live_columns
    table.live = [column for column, header in table.headers.items() if header in added]
    for role in ("station", "check"):
        if not table.columns(role):
            message = f'the task table has no column "{role.title()}". Put it back.'
            raise InputError(Fault(message, book.cell(TASKS)))
    table.study = _study_in(table, book.memory.study)
    reading = read_table(table, (), choices, Report())
    if book.has("walks") and book.has("setups"):
        corners = book.cell("walks"), book.cell("setups")
        reading.line = with_tables(reading.line, book.grid_of("walks"), *corners)
    reading.line = with_walking_speed(reading.line, settings.walking_speed)
    return table, reading


def _station_order(memory: Memory, table: Table) -> dict[str, Sequence[str]]:
    """Return the known order of the stations, without a name that was typed and is gone again."""
    order = dict(memory.station_order)
    rows = range(table.top + 1, table.bottom + 1)
    columns = filter(None, map(table.optional.get, ("station", "today")))
    named = {key_of(table.grid.text(row, column)) for column in columns for row in rows}
    named |= {*map(key_of, memory.empty_stations)}
    if "station" in order:
        order["station"] = [name for name in order["station"] if key_of(name) in named]
    return order


def _study_in(table: Table, known: StudyColumns | None) -> Study | None:
    """Find the columns that the Time column's formulas were written for."""
    if not known:
        return None
    column = {header: column for column, header in table.headers.items()}
    readings = [column[header] for header in known.readings if header in column]
    factors = {role: column[header] for role, header in known.factors.items() if header in column}
    mean = column.get(known.mean) if known.mean else None
    is_whole = len(readings) == len(known.readings) and len(factors) == len(known.factors)
    return Study(readings, mean, factors, known.times) if is_whole and (readings or mean) else None


def unread_headers(book: NamedCells) -> list[str]:
    """Return the user's own columns in an older workbook, which a newer rule would take for its
    own.
    """
    area, grid, version = book.area(TASKS), book.grid_of(TASKS), int(as_text(book.value("format")))
    newer = [f for f, rule in COLUMNS.items() if rule.since > version and not rule.needs_a_setting]
    if version < 3:
        newer += ["today", "deviation", "variance"]
    if version < 4:
        newer += ["take_rate", "option", "location", "machine_time"]
    headers = (grid.text(area.top, column) for column in grid.rows.get(area.top, ()))
    return [h for h in headers if h and role_of(h) in newer and not h.endswith(OURS)]


def read_mix(book: NamedCells) -> dict[str, float]:
    """Return the demand for each model."""
    mix = {}
    for row, (model, demand) in book.block("mix").items():
        if model is None or as_text(model) in mix:
            cell = book.cell("mix")._replace(row=row)
            raise InputError(Fault("each row of the mix needs a model of its own. Name it.", cell))
        if demand is None:
            message = f'model "{as_text(model)}" has no demand. Type that of each model here.'
            raise InputError(Fault(message, book.block_cell("mix", row, 1)))
        mix[as_text(model)] = demand_of(demand, book.block_cell("mix", row, 1))
    return mix
