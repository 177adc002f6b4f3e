"""The Columns sheet: the user's rows as they are, under a choice of what each column holds."""

from collections.abc import Collection
from typing import Any, NamedTuple

from alb_xl.base import palette
from alb_xl.base.quantities import SECONDS_PER_UNIT
from alb_xl.errors import Cell, Fault, InputError, column_letters
from alb_xl.reading import roles
from alb_xl.reading.cells.times import looks_like_time, measure
from alb_xl.reading.choices import Choices
from alb_xl.reading.grid import DATES, Grid, as_text
from alb_xl.reading.tables.best_guess import Guess
from alb_xl.reading.words import fold, meaning
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import as_it_was
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import CENTRED, LAST_ROW, Page

KEY = "columns"
HEADER, TASK, LEAVE_OUT = "Header", "Task", "Leave out"
_DOUBT = "?"
_TOP, _MOST_COLUMNS = 8, 200
# From the block's corner: the rows above the user's, and the columns before them.
_DOUBTS, _ROLES, _LETTERS, _FIRST_ROW = range(4)
_DOUBTED, _MARK, _NUMBER, _FIRST_COLUMN = range(4)
_NARROWEST, _WIDEST = 16, 44


class Shown(NamedTuple):
    """The user's table as the sheet has it, in their own rows and columns, and their choices."""

    grid: Grid
    choices: Choices
    places: dict[int, int]  # where each of their rows is on the sheet


def build(book: Any, name: str) -> None:
    """Lay out the empty Columns sheet."""
    columns = [(3, CENTRED), (12, CENTRED), (7, CENTRED | looks.CAPTION)]
    page = Page(book, name, "Columns", [*columns, *[(_NARROWEST, looks.TEXT)] * 40])
    page.sheet.set_landscape()
    page.sheet.set_row(1, 32)
    page.write(
        "A2:I2",
        "Over each column, choose what it holds. Beside each row, choose whether it is the header, "
        "a task, or to be left out. Then click Solve. Your own table stays as it is.",
        looks.CAPTION,
        looks.WRAPPED,
    )
    page.write("A3:I3", "", looks.STATUS, key="columns_message")
    page.when("A3", 'LEFT($A$3,5)<>"Read "', {"bg_color": palette.CAUTION_FILL})
    for row, key, label, words in (
        (5, "columns_unit", "Time unit", list(SECONDS_PER_UNIT)),
        (6, "columns_elsewhere", "Look for links elsewhere", ["yes", "no"]),
    ):
        page.write(f"A{row}:C{row}", label, {"align": "left"})
        page.write(f"D{row}", None, looks.INPUT, CENTRED, key=key)
        page.sheet.data_validation(f"D{row}", {"validate": "list", "source": words})
    page.write("E5", "If it is empty, your table says, or else they are seconds", looks.HINT)
    page.write("E6", "Pairs or a matrix, if no column holds the precedence", looks.HINT)
    page.sheet.write_row(_TOP - 2, _FIRST_COLUMN, [role.name for role in roles.ROLES])
    page.sheet.set_row(_TOP - 2, options={"hidden": True})
    page.define(KEY, f"A{_TOP}")
    _lay_out_the_choices(page)
    page.sheet.hide()


def _lay_out_the_choices(page: Page) -> None:
    end, first = column_letters(_FIRST_COLUMN + _MOST_COLUMNS), _TOP + _FIRST_ROW
    chosen, letters = _TOP + _ROLES, _TOP + _LETTERS
    names = f"=$D${_TOP - 1}:${column_letters(_FIRST_COLUMN + len(roles.ROLES))}${_TOP - 1}"
    over, beside = f"D{chosen}:{end}{chosen}", f"B{first}:B{LAST_ROW}"
    page.sheet.data_validation(over, {"validate": "list", "source": names, "show_error": False})
    page.sheet.data_validation(beside, {"validate": "list", "source": [HEADER, TASK, LEAVE_OUT]})
    page.sheet.set_row(chosen - 1, 24)
    marked = {"font_color": palette.ALERT, "bold": True}
    doubted = looks.INPUT | {"bg_color": palette.ALERT_FILL, "bold": True}
    page.when(f"D{_TOP}:{end}{_TOP}", f'D{_TOP}<>""', marked)
    page.when(f"A{first}:A{LAST_ROW}", f'$A{first}<>""', marked)
    page.when(over, f'D{_TOP}<>""', doubted)
    page.when(over, f'D{letters}<>""', looks.INPUT | {"bold": True})
    page.when(f"D{letters}:{end}{letters}", f'D{letters}<>""', looks.CAPTION)
    page.when(beside, f'$A{first}<>""', doubted)
    page.when(beside, f'$C{first}<>""', looks.INPUT)
    cells, is_used = f"D{first}:{end}{LAST_ROW}", f'D${letters}<>""'
    page.when(cells, f'AND({is_used},$B{first}="{HEADER}")', looks.HEADER)
    is_unread = f'OR($B{first}="{LEAVE_OUT}",D${chosen}="{roles.LEAVE_ALONE}")'
    page.when(cells, is_unread, {"font_color": "#98A2B3"})
    page.sheet.ignore_errors({"number_stored_as_text": cells})
    page.sheet.freeze_panes(first - 1, _FIRST_COLUMN)
    page.sheet.repeat_rows(chosen - 1)


def write(
    book: Book, guess: Guess, doubted_columns: Collection[int], rows: Collection[int]
) -> None:
    """Show a table with our guess, and mark these columns and rows as doubtful."""
    grid, columns = guess.grid, list(guess.columns)
    if len(columns) > _MOST_COLUMNS or len(grid.rows) > LAST_ROW - _TOP - _FIRST_ROW:
        raise InputError("This sheet is too large to show. Select only the task table.")
    place = (lambda column: f"Row {column}") if grid.transposed else column_letters
    block: list[list[object]] = [
        [None, None, None, *("Is this right?" if c in doubted_columns else None for c in columns)],
        [None, None, "Holds", *guess.columns.values()],
        [None, None, None, *map(place, columns)],
    ]
    for row in sorted(grid.rows):
        mark = TASK if row in guess.tasks else LEAVE_OUT
        mark = HEADER if row == guess.header_row else mark
        cells = [_as_cell(grid.value(row, column)) for column in columns]
        block.append([_DOUBT if row in rows else None, mark, row, *cells])
    book.put_block(KEY, block)
    book.put("columns_unit", guess.unit)
    corner, area = book.cell(KEY), book.area(KEY)
    book.set_print_area(area._replace(top=1, right=max(area.right, corner.column + 8)))
    for index in range(_FIRST_COLUMN, len(block[0])):
        longest = max(len(as_text(row[index])) for row in block[_FIRST_ROW:])
        width = min(max(_NARROWEST, longest), _WIDEST)
        book.set_width(corner._replace(column=corner.column + index), width)


def _as_cell(value: object) -> object:
    """A clock becomes its seconds, in words, since the sheet has no format for it."""
    if isinstance(value, DATES) and looks_like_time(value):
        return f"{float(measure(value).amount):.15g} s"
    return value if isinstance(value, str) else as_it_was(value)


def read(book: Book, name: str, runs_across: bool) -> Shown:
    """Return the table on the sheet, as the sheet `name` that it came from."""
    area, sheet = book.area(KEY), book.grid_of(KEY)
    span = range(area.left + _FIRST_COLUMN, area.right + 1)
    columns = {c: _number_of(sheet.text(area.top + _LETTERS, c)) for c in span}
    columns = {column: own for column, own in columns.items() if own}
    grid, places, marks = Grid(name), {}, {}
    for row in range(area.top + _FIRST_ROW, area.bottom + 1):
        if not (number := sheet.text(row, area.left + _NUMBER)).isdecimal():
            if any(sheet.value(row, column) is not None for column in columns):
                message = "this row is not from your table. Add it there, and click Columns."
                raise InputError(Fault(message, sheet.cell(row, area.left + _NUMBER)))
            continue
        places[own := int(number)] = row
        marks[own] = _mark_in(sheet, row, area.left + _MARK)
        for column, own_column in columns.items():
            grid.put(own, own_column, sheet.value(row, column))
    headers = [row for row, mark in marks.items() if mark == HEADER]
    named = {
        f"${column_letters(own)}": _role_in(sheet, area.top + _ROLES, column)
        for column, own in columns.items()
    }
    is_linked = {roles.PREDECESSORS, roles.SUCCESSORS} & {*named.values()}
    looks_elsewhere = fold(as_text(book.value("columns_elsewhere"))) != "no"
    choices = Choices(
        columns=named,
        header_row=min(headers, default=0),
        runs_across=runs_across,
        leave_out=[row for row, mark in marks.items() if mark == LEAVE_OUT] + headers[1:],
        task_rows=[row for row, mark in marks.items() if mark == TASK],
        predecessor_column=None if is_linked or looks_elsewhere else "none",
        unit=_unit(book),
    )
    if runs_across:
        grid = grid.turned()
        grid.transposed = False
    return Shown(grid, choices, places)


def _number_of(place: str) -> int:
    """Return the number of the user's column "C", or of their "Row 3"."""
    if place.startswith("Row ") and place[4:].isdecimal():
        return int(place[4:])
    number = 0
    for letter in place if place.isascii() and place.isalpha() else "":
        number = 26 * number + ord(letter.upper()) - ord("A") + 1
    return number


def _mark_in(sheet: Grid, row: int, column: int) -> str:
    text = sheet.text(row, column)
    for mark in (HEADER, TASK, LEAVE_OUT, ""):
        if fold(mark) == fold(text):
            return mark
    message = f'"{text}" is no choice for a row. Choose {HEADER}, {TASK} or {LEAVE_OUT}.'
    raise InputError(Fault(message, sheet.cell(row, column)))


def _role_in(sheet: Grid, row: int, column: int) -> str:
    try:
        return roles.role_named(sheet.text(row, column) or roles.LEAVE_ALONE).name
    except InputError as error:
        raise InputError(Fault(error.faults[0].message, sheet.cell(row, column))) from None


def _unit(book: Book) -> str | None:
    text = as_text(book.value("columns_unit"))
    if text and not meaning("units", text):
        message = f'"{text}" is not a time unit. Use {", ".join(SECONDS_PER_UNIT)}.'
        raise InputError(Fault(message, book.cell("columns_unit")))
    return meaning("units", text)


def cell_for(book: Book, shown: Shown, cell: Cell) -> Cell:
    """Return where the sheet shows a cell of the user's, or else the choice over its column."""
    area, sheet = book.area(KEY), book.grid_of(KEY)
    row, column = (cell.column, cell.row) if shown.choices.runs_across else cell[1:]
    span = range(area.left + _FIRST_COLUMN, area.right + 1)
    same = (c for c in span if _number_of(sheet.text(area.top + _LETTERS, c)) == column)
    return Cell(area.sheet, shown.places.get(row, area.top + _ROLES), next(same, span[0]))


def has_a_table(book: Book) -> bool:
    """Say whether the workbook has the sheet, with a table on it."""
    return book.has(KEY) and book.in_use(KEY)
