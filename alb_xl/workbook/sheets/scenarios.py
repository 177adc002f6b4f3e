"""The Scenarios sheet: balances and mannings that are kept under a name."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

from alb_xl.balance.balance import Balance
from alb_xl.balance.layouts import Placement
from alb_xl.base import palette
from alb_xl.base.quantities import show, show_output
from alb_xl.errors import Cell, InputError
from alb_xl.model.kinds import Share
from alb_xl.model.question import RANGES
from alb_xl.model.settings import FEWEST_MOVES, QUESTIONS, SETTINGS
from alb_xl.reading.grid import as_text
from alb_xl.reading.settings import as_cell
from alb_xl.reading.stations import stations_from
from alb_xl.reading.workbook_memory import SavedManning, packed
from alb_xl.studies.manning.plan import Manning
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import station_cell
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.moves import COMPARED, decimals_by_label, figures
from alb_xl.workbook.sheets.page import LAST_ROW, LINED, NUMBER, TEXT, Page
from alb_xl.workbook.state.saved_balance import SavedBalance

MOST_SCENARIOS = 50
# The rows that come first. "Record" is hidden. What was asked follows, and then the tasks.
_HEAD = ("Scenario", "Record", "Status", *COMPARED, "What was asked")
_TASKS = "Station of each task"
_OTHER_TASKS = "Out of date: other tasks"
_OF_EACH_TYPE = {
    1: ("cycle_time",),
    2: ("stations",),
    3: tuple(chain(*RANGES.values())),
    FEWEST_MOVES: ("cycle_time", "stations"),
}
# Where a setting's own label is that of a figure, or stands for two cells.
_LABELS = {
    "cycle_time": "Cycle time asked",
    "stations": "Stations asked",
    "min_cycle": "Lowest cycle time",
    "min_stations": "Fewest stations",
}

Rows = list[list[object]]


class Kept(NamedTuple):
    """One scenario: its record, and each task's station as its column has it."""

    saved: SavedBalance | None
    cells: dict[str, object]  # the Station column, by task id
    manning: SavedManning | None = None  # in place of a balance

    @property
    def placement(self) -> Placement:
        """Where it has the tasks."""
        stations = stations_from(self.cells, self.saved.names if self.saved else ())
        if not self.saved:
            return Placement(*stations)
        placing, turns = self.saved.placing(self.cells), self.saved.turns(self.cells)
        return Placement(*stations, *placing, order=turns)


def build(book: Any, name: str) -> None:
    """Lay out the empty Scenarios sheet."""
    page = Page(book, name, "Scenarios", [(31, TEXT), *[(18, NUMBER | {"shrink": True})] * 50])
    page.write(
        "A2",
        "Select a scenario's column and click Bring back. Delete a column to drop it. "
        "Yellow differs from the first.",
        looks.CAPTION,
    )
    page.write("A3", None, looks.UNSEEN, key="scenario_name")
    page.define("scenarios", "A4")
    page.sheet.set_row(3 + _HEAD.index("Record"), None, None, {"hidden": True})
    asked = 3 + len(_HEAD)
    is_asked = f'AND(ROW()>{asked},ROW()<MATCH("{_TASKS}",$A$1:$A$500,0))'
    page.rows(
        f"A4:AY{LAST_ROW}",
        (f'AND(A$4<>"",OR(ROW()=4,ROW()={asked},$A4="{_TASKS}"))', looks.HEADER),
        ('AND(@<>"",$A4="Efficiency")', looks.SHARE),
        (f'AND(A$4<>"",COLUMN()>2,@<>$B4,{is_asked})', LINED | {"bg_color": palette.CAUTION_FILL}),
        ('AND(A$4<>"",$A4<>"")', LINED),
        decimals={"*": decimals_by_label("$A4")},
    )
    page.sheet.repeat_rows(3)
    page.sheet.hide()


def _assignment(rows: list[list[object]], column: int) -> dict[str, object]:
    return {as_text(row[0]): row[column] for row in rows if row[column] is not None}


def _split(book: Book) -> tuple[Rows, Rows]:
    """Return the rows above the tasks without their last heading, and those of the tasks."""
    rows = list(book.block("scenarios").values()) if book.in_use("scenarios") else []
    labels = [row[0] for row in rows]
    if _TASKS not in labels:
        return rows or [[label] for label in _HEAD], []
    return rows[: labels.index(_TASKS)], rows[labels.index(_TASKS) + 1 :]


def names(book: Book) -> list[str]:
    """Return the names of the scenarios, from left to right."""
    return [as_text(name) for name in _split(book)[0][0][1:]]


def comparison(book: Book) -> Rows:
    """Return the scenarios' figures as a table to print."""
    return [row for row in _split(book)[0] if row[0] not in ("Record", _HEAD[-1])]


def all_kept(book: Book) -> list[Kept]:
    """Return every scenario, from left to right."""
    head, tasks = _split(book)
    # By its label, since a row of the user's may have moved it.
    records = enumerate(next((row for row in head if row[0] == "Record"), [])[1:], 1)
    return [
        Kept(SavedBalance.load(text), _assignment(tasks, column), SavedManning.load(text))
        for column, text in records
    ]


def find(book: Book, name: str) -> Kept:
    """Return the scenario of this name, or raise."""
    if not name or name not in names(book)[: len(all_kept(book))]:
        known = ", ".join(f'"{each}"' for each in names(book) if each) or "none yet"
        raise InputError(f'There is no scenario "{name}". The kept ones are: {known}.')
    return all_kept(book)[names(book).index(name)]


def keep(book: Book, name: str, balance: Balance, saved: SavedBalance) -> None:
    """Add a balance as a scenario."""
    stations = {task: station_cell(balance.names, at) for task, at in balance.assignment.items()}
    cells = [saved.dump(), saved.status, *figures(book, balance).values()]
    _add(book, name, Kept(saved, stations), cells)


def keep_manning(book: Book, name: str, manning: Manning, saved: SavedManning) -> None:
    """Add a manning as a scenario. Each task's row has its people."""
    people: dict[str, object] = {
        task: ", ".join(name for name, shares in manning.shares.items() if task in shares)
        for task in manning.capacities
    }
    shown = {"Operators": manning.operators, "Efficiency": manning.efficiency}
    status = "Short of the target" if manning.missed else saved.label
    _add(book, name, Kept(None, people, saved), [packed(saved), status, *map(shown.get, COMPARED)])


def _add(book: Book, name: str, new: Kept, cells: list[object]) -> None:
    if not name:
        raise InputError('A scenario needs a name. Give it one, such as "400 a shift".')
    if name in names(book):
        raise InputError(
            f'There is a scenario "{name}" already. Choose another name, or delete its column.'
        )
    if len(names(book)) >= MOST_SCENARIOS:
        raise InputError(f"A workbook keeps {MOST_SCENARIOS} scenarios. Delete the column of one.")
    head, tasks = _split(book)
    blank: list[object] = [None] * len(names(book))
    rows = [[*row, cell] for row, cell in zip(head, [name, *cells], strict=False)]
    rows += [[_HEAD[-1]], *_rows_of_what_was_asked([*all_kept(book), new]), [_TASKS]]
    kept = {as_text(row[0]): row[1:] for row in tasks}
    for task in dict.fromkeys([*kept, *new.cells]):
        rows.append([task, *kept.get(task, blank), new.cells.get(task)])
    book.put_block("scenarios", rows)


def _rows_of_what_was_asked(scenarios: Sequence[Kept]) -> Rows:
    """Return a row for each thing that any of the scenarios sets."""
    columns = [*map(_what_was_asked, scenarios)]
    labels = dict.fromkeys(label for column in columns for label in column)
    return [[label, *(column.get(label) for column in columns)] for label in labels]


def _settings_shown(settings: Mapping[str, object]) -> dict[str, object]:
    cells: dict[str, object] = {}
    for key, value in settings.items():
        if value == SETTINGS[key].default:
            continue
        if isinstance(SETTINGS[key].kind, Share) and isinstance(value, int | float):
            cells[SETTINGS[key].label] = f"{show(100 * value)}%"
        else:
            cells[_LABELS.get(key, SETTINGS[key].label)] = as_cell(key, value)
    return cells


def _what_was_asked(kept: Kept) -> dict[str, object]:
    if manning := kept.manning:
        made = {"Question": "Manning", "Output per hour": show_output(manning.output)}
        absent = {"Absent": ", ".join(manning.absent) or "-"}
        return {**made, **_settings_shown(manning.settings), **absent}
    if not (saved := kept.saved):
        return {}
    number = saved.settings["question"]
    unused = {*chain(*_OF_EACH_TYPE.values())} - {*_OF_EACH_TYPE[number]}
    used = {k: value for k, value in saved.settings.items() if k not in ("question", *unused)}
    cells = {"Question": QUESTIONS[number].partition(" (")[0], **_settings_shown(used)}
    cells |= {f"Demand for {model}": demand for model, demand in (saved.mix or {}).items()}
    if saved.present:
        cells |= {"People present": len(saved.present), "Absent": ", ".join(saved.absent) or "-"}
    if saved.moves is not None:
        cells["Moves from today"] = saved.moves
    return cells


def mark_those_of_other_tasks(book: Book, tasks: str) -> None:
    """Mark each scenario that was made for tasks with another fingerprint than this."""
    if not (book.has("scenarios") and book.in_use("scenarios")):
        return
    (sheet, _, left), kept = book.cell("scenarios"), all_kept(book)
    rows = book.block("scenarios").items()
    if not (found := next((each for each in rows if each[1][0] == "Status"), None)):
        return
    row, shown = found
    for column, (saved, *_) in enumerate(kept, 1):
        if saved and saved.tasks:
            status = saved.status if saved.tasks == tasks else _OTHER_TASKS
            if shown[column] != status:
                book.write(Cell(sheet, row, left + column), [[status]])
