"""Reading a team from a skill matrix, with the people down the page or across it."""

import difflib
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from alb_xl.balance.station_names import key_of
from alb_xl.base.quantities import listed, show
from alb_xl.errors import Cell, Fault, InputError, UnclearError
from alb_xl.model.line import Line
from alb_xl.model.operators import MOST_PEOPLE, Operator
from alb_xl.model.rules.machines import machine_keys, machines_of, skill_key
from alb_xl.model.rules.rule import name_key
from alb_xl.model.skills import LIKE_A_SLIP
from alb_xl.model.task_checks import suggestion
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.skill_cells import (
    USUAL_LEVELS,
    SkillCells,
    answer_in,
    efficiency_in,
    take_levels,
)
from alb_xl.reading.words import meaning

_ROWS_TO_SEARCH = 30


class Roster(NamedTuple):
    """Everyone who is listed. `columns` has those for "present" and "today", if there are any."""

    people: Sequence[Operator] = ()
    absent: frozenset[str] = frozenset()
    columns: dict[str, int] = {}  # noqa: RUF012
    warnings: Sequence[Fault] = ()
    # The columns that this line does not use: by header, a cell for each person.
    others: dict[str, list[object]] = {}  # noqa: RUF012

    @property
    def present(self) -> list[Operator] | None:
        """None if nobody is listed, and so there is no team."""
        return [p for p in self.people if p.name not in self.absent] if self.people else None

    def find(self, name: str) -> Operator | None:
        """Return the person of this name, present or not."""
        return next((p for p in self.people if name_key(p.name) == name_key(name)), None)


class _Skills:
    """What a header may name: a task by its id or its description, or a machine."""

    def __init__(self, line: Line) -> None:
        self._ids = {task.id for task in line.tasks}
        self._tasks: dict[str, list[str]] = {}
        for task in line.tasks:
            for words in {task.id, task.description, f"{task.id} {task.description}".strip()} - {
                ""
            }:
                self._tasks.setdefault(self._key(words), []).append(task.id)
        self._machines = {key for task in line.tasks for key in machine_keys(task.machine)}
        self.names = sorted(self._ids | {task.machine for task in line.tasks} - {""})

    @staticmethod
    def _key(words: str) -> str:
        return name_key(re.sub(r"[:.)]\s|\s[-–]\s", " ", words))

    def named(self, header: str) -> list[str]:
        if header in self._ids or (header.strip("-") and skill_key(header) in self._machines):
            return [header]
        bare = re.sub(r"(?i)^(task|op|operation)\s*", "", header)
        return self._tasks.get(self._key(header)) or self._tasks.get(self._key(bare), [])


def _role(header: str) -> str | None:
    """A corner such as "Operator / Machine" goes by its first part."""
    bare = re.sub(r"\(.*?\)|%", "", header)
    return meaning("team", bare) or meaning("team", re.split(r"[/\\]", bare)[0])


def _likeness(grid: Grid, row: int, skills: _Skills, corner: str) -> tuple[bool | float, ...]:
    """Rank a row as the headers. Names and levels can look like task ids, so those count least."""
    filled = {column for below, values in grid.rows.items() if below > row for column in values}
    texts = [as_text(value) for column, value in grid.rows[row].items() if column in filled]
    roles = [_role(text) for text in texts]
    rest = [text for text, role in zip(texts, roles, strict=True) if not role or skills.named(text)]
    named = [text for text in rest if skills.named(text)]
    has_own = not {"present", "absent", "efficiency"}.isdisjoint(roles)
    is_telling = bool(named) and 2 * len(named) >= len(rest)
    in_words = sum(len(text) > 4 for text in named)
    return has_own, is_telling, corner in roles, in_words, len(named) / max(1, len(rest))


def _find_headers(grids: Sequence[Grid], skills: _Skills) -> tuple[Grid, int]:
    """Return the matrix with the people down the page, and the row of its headers."""
    places = []
    for grid in grids:
        for way, corner in (grid, "name"), (grid.turned(), "skill"):
            for row in sorted(way.rows)[:_ROWS_TO_SEARCH]:
                places.append((_likeness(way, row, skills, corner), way, row))
                roles = {_role(as_text(value)) for value in way.rows[row].values()}
                if len(way.rows[row]) > 1 and roles & {"name", "skill"}:
                    break
    likeness, grid, row = max(places, key=lambda place: place[0], default=((), Grid(), 0))
    if not any(likeness):
        raise InputError(
            'No team was found. Head a column "Name", and give a column to each machine or task.'
        )
    return grid, row


def read_team(grids: Sequence[Grid], line: Line, header: Cell | None = None) -> Roster:
    """Read a skill matrix. On our own sheet, `header` is the cell above the names."""
    grids, skills = (
        [replace(g, rows={r: dict(v) for r, v in g.rows.items()}) for g in grids],
        _Skills(line),
    )
    levels = next(filter(None, map(take_levels, grids)), {})
    is_as_made = header and _role(grids[0].text(header.row, header.column)) == "name"
    if header and not any(row > header.row for row in grids[0].rows):
        return Roster()
    grid, top = (grids[0], header.row) if header and is_as_made else _find_headers(grids, skills)
    return _Matrix(grid, top, line, skills).read(levels, bool(header))


class _Matrix:
    def __init__(self, grid: Grid, top: int, line: Line, skills: _Skills) -> None:
        self._grid, self._line, self._faults = grid, line, list[Fault]()
        self._warnings: list[Fault] = []
        headers = {column: as_text(value) for column, value in sorted(grid.rows[top].items())}
        self._columns: dict[str, int] = {}
        self._skills: dict[int, list[str]] = {}
        for column, header in headers.items():
            role = _role(header)
            is_own = role in ("name", "present", "absent", "efficiency", "today")
            if not is_own and (named := skills.named(header)):
                self._skills[column] = named
            elif role:
                self._columns.setdefault(role, column)
        below = [row for row in sorted(grid.rows) if row > top]
        self._headers = headers
        first = min((min(grid.rows[row]) for row in below), default=1)
        self._names = self._columns.get("name") or self._columns.get("skill") or first
        self._rows = [row for row in below if not _role(grid.text(row, self._names))]
        self._rows = [row for row in self._rows if self._is_a_person(row)]
        if len(self._rows) > 5 * MOST_PEOPLE:
            raise InputError(f"A team may have {MOST_PEOPLE} people. List only those of this line.")
        self._check_other_columns(top, headers, skills)
        seen: dict[str, int] = {}
        for column, named in self._skills.items():
            if seen.setdefault(name_key(named[0]), column) != column:
                self._fault(top, column, f'"{headers[column]}" is listed twice. Keep one.')

    def _check_other_columns(self, top: int, headers: dict[int, str], skills: _Skills) -> None:
        """Pass over the columns of other styles, and warn of a machine that has no column.

        A header is refused if it is such a machine mistyped, or if the line has no machines.
        """
        lacking = self._machines_without_a_column()
        for column, header in headers.items():
            is_known = column in self._skills or column == self._names or _role(header)
            if is_known or header[0] in "([" or not self._filled(column):
                continue
            is_a_slip = difflib.get_close_matches(header, lacking, 1, LIKE_A_SLIP)
            if is_a_slip or not machines_of(self._line):
                way_out = suggestion(header, skills.names).replace(", or add that task", "")
                message = f'"{header}" is no task and no machine of this line. {way_out}'
                self._fault(top, column, f"{message} To keep it here unused, put it in brackets.")
        has_skills = any(not _role(h) and c != self._names for c, h in headers.items())
        if lacking and has_skills:
            names = listed([f'"{kind}"' for kind in lacking])
            message = (
                f"the team has no column for {names}, or only one in brackets, so everyone counts "
                "as trained for that. If some are not, add the column or take its brackets off."
            )
            self._warnings.append(Fault(message, self._grid.cell(top, self._names)))

    def _machines_without_a_column(self) -> list[str]:
        """Return the machines of the tasks that have no column of their own either."""
        named = {name for names in self._skills.values() for name in names}
        keys = {skill_key(name) for name in named}
        needs = (kinds for task, kinds in machines_of(self._line).items() if task not in named)
        return list(dict.fromkeys(k for kinds in needs for k in kinds if skill_key(k) not in keys))

    def _is_a_person(self, row: int) -> bool:
        if (
            self._grid.value(row, self._names) is None
            and self._grid.rows[row].keys() & self._skills
        ):
            self._fault(row, self._names, "these skills have no name. Enter it, or clear them.")
        return self._grid.value(row, self._names) is not None

    def _filled(self, column: int | None) -> list[object]:
        return [v for row in self._rows if (v := self._grid.value(row, column)) is not None]

    def _fault(self, row: int, column: int, message: str) -> None:
        self._faults.append(Fault(message, self._grid.cell(row, column)))

    def read(self, levels: dict[str, float], is_ours: bool) -> Roster:
        cells = SkillCells((v for c in self._skills for v in self._filled(c)), levels, is_ours)
        people, absent = [self._person(row, cells) for row in self._rows], self._absent()
        seen: dict[str, int] = {}
        for row, person in zip(self._rows, people, strict=True):
            if seen.setdefault(name_key(person.name), row) != row:
                message = f'"{person.name}" is in the team twice. Give each person their own name.'
                self._fault(row, self._names, message)
        if self._faults:
            raise InputError(*self._faults)
        if cells.used_levels and not levels:
            usual = ", ".join(f"{show(100 * share)}%" for share in USUAL_LEVELS.values())
            self._warnings.append(
                Fault(
                    f"the team's levels 1 to 4 (I, L, U, O) were taken as {usual}. To use your "
                    'own, add a small table headed "Level" and "Efficiency".'
                )
            )
        return Roster(people, absent, self._columns, self._warnings, self._others(cells))

    def _others(self, cells: SkillCells) -> dict[str, list[object]]:
        """Return the unused columns. Levels become percentages, as those of the used ones do."""
        roles = ("present", "absent", "efficiency", "today")
        used, others = {self._names, *self._skills, *map(self._columns.get, roles)}, {}
        for column, header in self._headers.items():
            if column in used or not self._filled(column):
                continue
            others[header] = values = [self._grid.value(row, column) for row in self._rows]
            if cells.used_levels and not _role(header):
                with suppress(UnclearError):
                    others[header] = [round(100 * cells.read(v, 1), 9) or None for v in values]
        return others

    def _person(self, row: int, cells: SkillCells) -> Operator:
        grid, efficiency, skills = self._grid, 1.0, dict[str, float]()
        for column in filter(None, [self._columns.get("efficiency"), *self._skills]):
            try:
                if column in self._skills:
                    share = cells.read(grid.value(row, column), efficiency or 1)
                    skills |= dict.fromkeys(self._skills[column], share)
                elif (value := grid.value(row, column)) is not None:
                    efficiency = efficiency_in(value)
            except UnclearError as problem:
                self._fault(row, column, str(problem))
        name, cell = grid.text(row, self._names), grid.cell(row, self._names)
        return Operator(name, efficiency, skills, station=self._station(row), origin=cell)

    def _station(self, row: int) -> int | None:
        """Return a person's station today. On a line with none, a name says nothing."""
        column, names = self._columns.get("today"), self._line.station_names
        if not (column and (text := self._grid.text(row, column)).strip("-–—")):
            return None
        if names and key_of(text) in (keys := [*map(key_of, names)]):
            return 1 + keys.index(key_of(text))
        if not names and re.fullmatch("[1-9][0-9]{0,3}", text):
            return int(text)
        problem = f'"{text}" is no station that the line has today.'
        if any(task.station for task in self._line.tasks):
            example = f'"{names[0]}"' if names else "1"
            self._fault(row, column, f"{problem} Enter one, such as {example}, or clear the cell.")
        else:
            self._warnings.append(
                Fault(f"{problem} It was not used.", self._grid.cell(row, column))
            )
        return None

    def _absent(self) -> frozenset[str]:
        """An empty cell says the opposite of those that are filled, if those all say the same."""
        absent = set()
        for role in {"present", "absent"} & self._columns.keys():
            column = self._columns[role]
            said = {answer_in(value) for value in self._filled(column)}
            if_empty = role == "present" and True not in said
            for row in self._rows:
                value = self._grid.value(row, column)
                answer = if_empty if value is None else answer_in(value)
                if answer is None or (value is None and role == "present" and len(said) > 1):
                    self._fault(row, column, "say whether this person is present: yes or no.")
                elif answer == (role == "absent"):
                    absent.add(self._grid.text(row, self._names))
        return frozenset(absent)
