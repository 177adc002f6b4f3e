"""Opening the rows of inputs and settings that are folded away, once a line has use for them.

Each opens only once by itself, so that the user may fold it again.
"""

from collections.abc import Iterable, Sequence

from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Fault
from alb_xl.model import settings as groups
from alb_xl.model.line import stations_of
from alb_xl.model.settings import IN_A_NEW_WORKBOOK, SETTINGS
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import Inputs

_LIMITS, _TIME_LIMIT = "Limits", "Time limit"
# The names in the first and the last row of each fold.
_FOLDS = {
    _LIMITS: ["min_cycle", "max_stations"],
    _TIME_LIMIT: ["time_limit"],
    **{g: [key for key, each in SETTINGS.items() if each.group == g] for g in groups.GROUPS},
    groups.MODELS: ["model_cap", "mix"],
}


def _rows_of(book: Book, fold: str) -> Area:
    first, last = book.area(_FOLDS[fold][0]), book.area(_FOLDS[fold][-1])
    return first._replace(bottom=max(first.top, last.bottom))


def _open(book: Book, folds: Iterable[str], even_again: bool = False) -> None:
    if not book.has("calm"):  # it is of an earlier format, where nothing is folded
        return
    for fold in filter(None, dict.fromkeys(folds)):
        if even_again or fold not in book.memory.unfolded:
            book.unhide(_rows_of(book, fold))
            book.remember(unfolded=sorted({*book.memory.unfolded, fold}))


def open_group(book: Book, group: str) -> None:
    """Open one group of settings."""
    _open(book, [group])


def open_those_in_use(inputs: Inputs, needs_more_time: bool) -> None:
    """Open the groups that have a setting of the user's, or that go with what the line has."""
    line, values = inputs.line, vars(inputs.settings)
    changed = [
        key
        for key, setting in SETTINGS.items()
        if values[key] not in (setting.default, IN_A_NEW_WORKBOOK.get(key, setting.default))
    ]
    uses = {
        groups.MOVES: stations_of(line),
        groups.MODELS: line.is_mixed,
        groups.CONVEYOR: line.is_mixed,
        groups.STATIONS: inputs.roster.people or any(t.machine for t in line.tasks),
        groups.MANNING: inputs.roster.people,
        groups.VARYING: any(task.deviation for task in line.tasks),
        groups.LAYOUT: any(task.side for task in line.tasks),
        _LIMITS: inputs.settings.question == 3,
        _TIME_LIMIT: needs_more_time or "time_limit" in changed,
    }
    _open(inputs.book, [*(SETTINGS[key].group for key in changed), *filter(uses.get, uses)])


def open_those_named(book: Book, faults: Sequence[Fault], notes: Sequence[str]) -> None:
    """Open the rows with the cell of a fault, or with a setting that a message names."""
    said = " ".join([*map(str, faults), *notes])
    named = (each.group for each in SETTINGS.values() if f'"{each.label}"' in said)
    _open(book, [*named, *([_TIME_LIMIT] if "time limit" in said else [])])
    cells = [fault.cell for fault in faults if fault.cell]
    areas = {
        fold: _rows_of(book, fold) for fold, keys in _FOLDS.items() if all(map(book.has, keys))
    }
    at_fault = (
        key
        for key, (sheet, top, _, bottom, _) in areas.items()
        if any(cell.sheet == sheet and top <= cell.row <= bottom for cell in cells)
    )
    _open(book, at_fault, even_again=True)
