"""Opening the rows of inputs and settings that are folded away, once a line has use for them.

Each opens only once by itself, so that the user may fold it again.
"""

from collections.abc import Iterable, Sequence

from alb_xl.errors import Fault
from alb_xl.model import settings as groups
from alb_xl.model.line import stations_of
from alb_xl.model.settings import IN_A_NEW_WORKBOOK, SETTINGS
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.sheets.settings import fold_of

_LIMITS, _TIME_LIMIT = "more_inputs", "time_limit_row"
_FOLDS = (_LIMITS, _TIME_LIMIT, *map(fold_of, groups.GROUPS))


def _open(book: Book, keys: Iterable[str], even_again: bool = False) -> None:
    for key in filter(book.has, dict.fromkeys(keys)):
        if even_again or key not in book.memory.unfolded:
            area = book.area(key)
            book.show_rows(key, area.bottom + 1 - area.top)
            book.remember(unfolded=sorted({*book.memory.unfolded, key}))


def open_group(book: Book, group: str) -> None:
    """Open one group of settings."""
    _open(book, [fold_of(group)])


def open_those_in_use(inputs: Inputs, needs_more_time: bool) -> None:
    """Open the groups that have a setting of the user's, or that go with what the line has."""
    line, values = inputs.line, vars(inputs.settings)
    changed = [
        key
        for key, setting in SETTINGS.items()
        if values[key] not in (setting.default, IN_A_NEW_WORKBOOK.get(key, setting.default))
    ]
    uses = {
        fold_of(groups.MOVES): stations_of(line),
        fold_of(groups.MODELS): line.is_mixed,
        fold_of(groups.CONVEYOR): line.is_mixed,
        fold_of(groups.STATIONS): inputs.roster.people or any(t.machine for t in line.tasks),
        fold_of(groups.MANNING): inputs.roster.people,
        fold_of(groups.VARYING): any(task.deviation for task in line.tasks),
        fold_of(groups.LAYOUT): any(task.side for task in line.tasks),
        _LIMITS: inputs.settings.question == 3,
        _TIME_LIMIT: needs_more_time or "time_limit" in changed,
    }
    _open(
        inputs.book, [*(fold_of(SETTINGS[key].group) for key in changed), *filter(uses.get, uses)]
    )


def open_those_named(book: Book, faults: Sequence[Fault], notes: Sequence[str]) -> None:
    """Open the rows with the cell of a fault, or with a setting that a message names."""
    said = " ".join([*map(str, faults), *notes])
    named = (fold_of(each.group) for each in SETTINGS.values() if f'"{each.label}"' in said)
    _open(book, [*named, *([_TIME_LIMIT] if "time limit" in said else [])])
    cells = [fault.cell for fault in faults if fault.cell]
    areas = {key: book.area(key) for key in _FOLDS if book.has(key)}
    at_fault = (
        key
        for key, (sheet, top, _, bottom, _) in areas.items()
        if any(cell.sheet == sheet and top <= cell.row <= bottom for cell in cells)
    )
    _open(book, at_fault, even_again=True)
