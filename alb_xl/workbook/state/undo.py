"""The way back from the last click that changed what the user had typed.

No button records its own. The typed cells before and after are compared when the click ends, so
a new button can be undone without knowing of this.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Cell
from alb_xl.model.settings import SETTINGS
from alb_xl.model.workbook_format import TASKS
from alb_xl.reading.grid import as_text
from alb_xl.reading.words import role_of
from alb_xl.reading.workbook_memory import TableChange, Undo
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import Formula
from alb_xl.workbook.inputs.inputs import people_on_balance
from alb_xl.workbook.sheets import manning
from alb_xl.workbook.state import table_changes, typed_cells
from alb_xl.workbook.state.table_changes import as_cell, change_between, write_rows
from alb_xl.workbook.state.typed_cells import is_same, reader_of

Rows = list[list[object]]

# The small tables that come back whole, each with the cells that are typed.
_BLOCKS: dict[str, Callable[[Book], Area]] = {
    "mix": lambda book: book.area("mix"),
    "periods": lambda book: book.area("periods"),
    "team": lambda book: typed_cells.area_below(book, "team"),
    "orders": lambda book: typed_cells.area_below(book, "orders"),
    "walks": lambda book: typed_cells.area_below(book, "walks"),
    "manning_shares": manning.typed_area,
    "standing": lambda book: typed_cells.area_below(book, "standing"),
    "standing_output": lambda book: book.area("standing_output"),
}
_COLUMNS_WE_ADD_TO_A_TEAM = {"Today", "Present"}


def commit(book: Book) -> None:
    """Make the changes that are waiting, and remember the way back if they touch typed cells."""
    if way_back := _way_back(book.before, book):
        book.remember(last_change=way_back)
    book.commit()


def _way_back(before: Book, after: Book) -> Undo | None:
    tasks = change_between(typed_cells.task_table(before), typed_cells.task_table(after))
    settings, blocks = _settings_replaced(before, after), _blocks_replaced(before, after)
    team = None
    if "team" in blocks and (team := _change_of_cells_in_the_team(before, after)):
        del blocks["team"]
    people = _people_replaced(before, after)
    if not (tasks or settings or blocks or team or people):
        return None
    return Undo(
        record=as_text(before.value("record")),
        memory=before.memory.of_the_table(),
        replaced_a_balance=bool(people) or _replaces_stations(tasks),
        tasks=tasks,
        team=team,
        settings=settings,
        blocks=blocks,
        people=people,
    )


def _replaces_stations(change: TableChange | None) -> bool:
    if not change:
        return False
    removed = set(change.removed)
    return any(
        cell is not None and role_of(header) == "station"
        for task, cells in change.replaced.items()
        if task not in removed
        for header, cell in cells.items()
    )


def _settings_replaced(before: Book, after: Book) -> dict[str, object]:
    def cell(book: Book, key: str) -> object:
        return reader_of(book, key)(*book.cell(key)[1:])

    # The formulas are looked up only for a setting whose value differs.
    keys = (key for key in SETTINGS if not is_same(before.value(key), after.value(key)))
    return {key: cell(before, key) for key in keys}


def _blocks_replaced(before: Book, after: Book) -> dict[str, Rows]:
    replaced = {}
    for key, area_of in _BLOCKS.items():
        if not (before.has(key) and after.has_writes(key)):
            continue
        if key == "manning_shares" and not manning.is_filled(before):
            continue
        old, new = (_cells_in(book, key, area_of(book)) for book in (before, after))
        if key in ("team", "orders") and len(old) == len(new) == 1:  # only headers
            continue
        if _as_texts(old) != _as_texts(new):
            replaced[key] = old
    return replaced


def _cells_in(book: Book, key: str, area: Area) -> Rows:
    read, columns = reader_of(book, key), range(area.left, area.right + 1)
    return [[read(row, column) for column in columns] for row in range(area.top, area.bottom + 1)]


def _as_texts(rows: Rows) -> list[list[str]]:
    """A share does not come back from Excel digit for digit, and empty rows say nothing."""
    rounded = ([round(v, 9) if isinstance(v, float) else v for v in row] for row in rows)
    texts = [[as_text(cell) for cell in row] for row in rounded]
    while texts and not any(texts[-1]):
        texts.pop()
    return texts


def _change_of_cells_in_the_team(before: Book, after: Book) -> TableChange | None:
    """Return the change if the people and skills are the same. Another team comes back whole."""
    old, new = typed_cells.team_table(before), typed_cells.team_table(after)
    added = new.columns.keys() - old.columns.keys()
    is_the_same_team = old.rows == new.rows and old.columns.items() <= new.columns.items()
    if is_the_same_team and added <= _COLUMNS_WE_ADD_TO_A_TEAM:
        return change_between(old, new)
    return None


def _people_replaced(before: Book, after: Book) -> Sequence[str]:
    """Return the names that were beside the stations on Balance, if others are there now."""
    if not (after.has_writes("more_loads") and after.has("team")):
        return ()
    old, new = people_on_balance(before), people_on_balance(after)
    is_same_seating = "|".join(old).casefold().rstrip("|") == "|".join(new).casefold().rstrip("|")
    return () if is_same_seating or not new else old


def put_back(book: Book, undo: Undo) -> None:
    """Write the typed cells as they were before the click. The people go with the balance."""
    for key, cell in undo.settings.items():
        book.put(key, as_cell(cell))
    for key, rows in undo.blocks.items():
        if book.has(key):
            _put_block_back(book, _BLOCKS[key](book), rows)
    if undo.team and book.has("team"):
        table_changes.put_back(book, "team", typed_cells.team_table(book), undo.team)
    if undo.tasks:
        bottom = table_changes.put_back(book, TASKS, typed_cells.task_table(book), undo.tasks)
        book.resize(TASKS, book.area(TASKS)._replace(bottom=bottom))
    _forget_worked_times(book)
    book.remember(**{name: getattr(undo.memory, name) for name in undo.memory.OF_THE_TABLE})


def _put_block_back(book: Book, area: Area, rows: Rows) -> None:
    height = max(len(rows), area.bottom + 1 - area.top)
    width = max(len(rows[0]), area.right + 1 - area.left)
    cells: Rows = [[None] * width for _ in range(height)]
    for index, row in enumerate(rows):
        cells[index][: len(row)] = map(as_cell, row)
    book.write(area.corner, cells)


def _forget_worked_times(book: Book) -> None:
    """Drop the results of a study's formulas, since an old one would pass for a typed time."""
    table = typed_cells.task_table(book)
    tasks, columns = set(table.rows.values()), defaultdict[int, dict[int, object]](dict)
    for (row, column), text in book.formulas_of(TASKS).items():
        if typed_cells.STUDY_MARK in text and table.area.top < row <= table.area.bottom:
            columns[column][row] = Formula(text, "") if row in tasks else None
    for column, cells in columns.items():
        write_rows(book, Cell(table.area.sheet, 0, column), cells)
