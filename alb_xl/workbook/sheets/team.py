"""The Team sheet: who is present, and who can do what."""

from collections.abc import Mapping, Sequence
from typing import Any

from alb_xl.errors import Cell, InputError
from alb_xl.model.line import Line
from alb_xl.model.operators import MOST_PEOPLE
from alb_xl.model.rules.machines import machines_of
from alb_xl.model.task_checks import suggestion
from alb_xl.reading.grid import DATES, as_text
from alb_xl.reading.skill_cells import USUAL_LEVELS
from alb_xl.reading.team import Roster, read_team
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import CENTRED, Page

_HEADERS = ("Name", "Present", "Efficiency", "Today")
_TOP, _EMPTY_ROWS, _MOST_SKILLS = 7, 12, 200


def build(book: Any, name: str) -> None:
    """Lay out the empty Team sheet."""
    page = Page(book, name, "Team", [(22, looks.TEXT), *[(12, CENTRED)] * 20])
    page.sheet.set_landscape()
    page.sheet.set_row(1, 46)
    page.write(
        "A2:J2",
        "A row for each person, and a column for any machine or task. Type a percentage, x for "
        "their usual efficiency, or a level. Once a column exists, an empty cell in it means "
        '"cannot". Work that has no column takes the Efficiency, or 100% if that is empty.',
        looks.CAPTION,
        looks.WRAPPED,
    )
    page.write("A4", "Level", looks.CAPTION)
    page.write("A5", "Means", looks.CAPTION)
    for column, letter, (level, share) in zip("BCDE", "ILUO", USUAL_LEVELS.items(), strict=True):
        page.write(f"{column}4", f"{level} or {letter}", CENTRED)
        page.write(f"{column}5", share, looks.INPUT, CENTRED, {"num_format": "0%"})
    page.sheet.set_row(_TOP - 1, 32, page.format(CENTRED, looks.WRAPPED))
    for column, header in zip("ABCD", _HEADERS, strict=True):
        page.write(f"{column}{_TOP}", header, looks.TEXT if column == "A" else CENTRED)
    page.define("team", f"A{_TOP}")
    first, last = _TOP + 1, _TOP + MOST_PEOPLE
    page.when(f"A{_TOP}:GZ{_TOP}", f'A{_TOP}<>""', looks.HEADER)
    has_header, gone = (
        f'A${_TOP}<>""',
        {"font_color": looks.CAPTION["font_color"], "font_strikeout": True},
    )
    page.when(f"A{first}:GZ{last}", f'AND({has_header},$B{first}="no")', looks.INPUT | gone)
    is_open = f'OR($A{first}<>"",$A{_TOP}<>"",AND($A${first}="",ROW()<{first + _EMPTY_ROWS}))'
    page.when(f"A{first}:GZ{last}", f"AND({has_header},{is_open})", looks.INPUT)
    page.sheet.data_validation(
        f"B{first}:B{last}", {"validate": "list", "source": ["yes", "no"], "show_error": False}
    )
    page.sheet.freeze_panes(_TOP, 1)
    page.sheet.repeat_rows(_TOP - 1)
    page.sheet.hide()


def read(book: Book, line: Line) -> Roster:
    """Return the people of the Team sheet, if the workbook has one."""
    return (
        read_team([book.grid_of("team")], line, book.cell("team")) if book.has("team") else Roster()
    )


def make_empty(book: Book, line: Line) -> str:
    """Give an empty matrix a column for each machine, or else for each task. Says what was done."""
    book.reveal("team")
    if read(book, line).people:
        return "The Team sheet has people already, and was left as it is."
    machines = machines_of(line)
    skills = [*dict.fromkeys(kind for kinds in machines.values() for kind in kinds)]
    if 0 < len(machines) < len(line.tasks):
        skills.append("Manual")
    skills = skills or [task.id for task in line.tasks]
    _replace(book, [[*_HEADERS, *skills[:_MOST_SKILLS]]])
    return (
        "Type each person's name and skills, and delete the columns that all can do. "
        "Then click Solve, or Manning if they share the work."
    )


def _replace(book: Book, rows: Sequence[Sequence[object]]) -> None:
    corner, grid = book.cell("team"), book.grid_of("team")
    old = {row: values for row, values in grid.rows.items() if row >= corner.row}
    width = max([*map(len, rows), *(max(cells) + 1 - corner.column for cells in old.values())])
    rows = [*rows, *[[]] * (max(old, default=0) + 1 - corner.row - len(rows))]
    book.write(corner, [[*row, *[None] * (width - len(row))] for row in rows])


def write(book: Book, roster: Roster, stations: Mapping[str, object]) -> None:
    """Put a team from elsewhere in place of the one on the sheet, in percent."""

    def percent(share: float) -> object:
        return round(100 * share, 9) if share >= 0.1 else f"{100 * share:.9g}%" if share else None

    skills = list(dict.fromkeys(name for person in roster.people for name in person.skills))
    rows: list[list[object]] = [["Name", "Present", "Efficiency (%)", "Today", *skills]]
    for person in roster.people:
        percentages = [percent(person.skills.get(name, person.efficiency)) for name in skills]
        is_present = "no" if person.name in roster.absent else "yes"
        usual = percent(person.efficiency) or 0
        rows.append([person.name, is_present, usual, stations.get(person.name), *percentages])
    for header, cells in roster.others.items():
        for row, cell in zip(rows, [header, *cells], strict=True):
            row.append(as_text(cell) if isinstance(cell, DATES) else cell)
    _replace(book, rows)
    book.reveal("team", activate=False)


def write_column(book: Book, roster: Roster, role: str, cells: Mapping[str, object]) -> None:
    """Write a cell for each person under "Present" or "Today", and add the column if need be."""
    corner, grid = book.cell("team"), book.grid_of("team")
    places = {person.origin: person.name for person in roster.people if person.origin}
    rows = {cell.row: name for cell, name in places.items()}
    if len(rows) < len(places):
        raise InputError("For this, the Team sheet needs a row for each person. Turn it round.")
    if not rows:
        return
    if not (column := roster.columns.get(role)):
        column = roster.columns[role] = 1 + max(max(values) for values in grid.rows.values())
        book.write(corner._replace(column=column), [[role.title()]])
    span = range(min(rows), max(rows) + 1)
    values = [[cells.get(rows[row]) if row in rows else grid.raw(row, column)] for row in span]
    book.write(Cell(corner.sheet, span[0], column), values)


def mark_absent(book: Book, roster: Roster, names: Sequence[str]) -> None:
    """Set these people's Present to no."""
    absent, listed = set(roster.absent), [person.name for person in roster.people]
    for name in names:
        if not (person := roster.find(name)):
            way_out = suggestion(name, listed).replace("task", "person")
            raise InputError(f'"{name}" is not in the team. {way_out}')
        absent.add(person.name)
    write_column(book, roster, "present", {n: "no" if n in absent else "yes" for n in listed})
