"""The Board: a large Yamazumi of one shape for each task, which the user may drag about."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from alb_xl.balance.balance import Balance
from alb_xl.balance.check.overloads import overloads
from alb_xl.balance.decimals import cycle_time_shown, decimals_of
from alb_xl.balance.station_names import key_of
from alb_xl.base import palette
from alb_xl.base.quantities import CELL_PRECISION, listed, show
from alb_xl.base.xlsx.references import absolute
from alb_xl.errors import Fault, column_letters
from alb_xl.model.rules.rule import name_key
from alb_xl.reading.grid import as_text
from alb_xl.reading.skill_cells import answer_in
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import SHAPE_COLUMN, SHAPE_ROW
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.sheets import board_bars
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.board_bars import COLOURINGS, MOST_BARS, ROWS, Bar, Drawing
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import CENTRED, WRAPPED, Page
from alb_xl.workbook.state import derived, today

_AVERAGE = "average"
_CHOICES = {
    "board_colours": ("Colour by", COLOURINGS[0]),
    "board_model": ("Show", _AVERAGE),
    "board_today": ("Today beside it", "no"),
    "board_first": ("From station", None),
}
_HEADER_ROW, _TOP = 7, 9
_FOOT, _LETTERS = _TOP + ROWS, 21
_MOST_COLUMNS, _COLUMNS_ON_A_PAGE, _MOST_MODELS = 3 * MOST_BARS, 8, 20

SHEET = derived.DerivedSheet(
    "board",
    "Board",
    inputs=(*derived.THE_LINE, derived.DESCRIPTIONS, derived.FLOOR, derived.BALANCE),
    settings=derived.THE_QUESTION,
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Board."""
    letters = (SHAPE_COLUMN * 4 / 3 - 5) / 7
    columns = [(letters, CENTRED | WRAPPED)] * _MOST_COLUMNS
    page = Page.hidden(book, name, SHEET.key, columns, "Board")
    page.sheet.set_landscape()
    page.sheet.fit_to_pages(1, 1)
    page.write("A3:G3", "", looks.WORDS, WRAPPED, {"indent": 0}, key="board_message")
    for column, (key, (label, default)) in zip("ABCD", _CHOICES.items(), strict=True):
        page.write(f"{column}4", label, looks.CAPTION, CENTRED)
        page.write(f"{column}5", default, looks.INPUT, looks.TEXT, CENTRED, key=key)
    page.write("E5", "Then click Board", looks.HINT)
    for row in 4, 5:
        page.sheet.set_row(row - 1, 16)
    models = page.area(f"A{_FOOT + 3}:A{_FOOT + 3 + _MOST_MODELS}")
    for cell, source in (
        ("A5", [*COLOURINGS]),
        ("B5", f"={absolute(models)}"),
        ("C5", ["yes", "no"]),
    ):
        page.sheet.data_validation(
            cell, {"validate": "list", "source": source, "show_error": False}
        )
    for row in range(models.top, models.bottom + 1):
        page.sheet.set_row(row - 1, None, None, {"hidden": True})
    page.sheet.set_row(_HEADER_ROW - 2, 6)
    for row in range(_TOP, _FOOT):
        page.sheet.set_row(row - 1, SHAPE_ROW + 0.01)  # which keeps that height on any computer
    names = {SHEET.key: _HEADER_ROW, "board_foot": _FOOT}
    names |= {"board_models": models.top}
    for key, row in names.items():
        page.define(key, f"A{row}")
    last = column_letters(_MOST_COLUMNS)
    for row in _HEADER_ROW, _FOOT:
        today_look = {"bg_color": palette.RULE, "bold": True}
        page.when(f"A{row}:{last}{row}", f'RIGHT(A{row},6)=" today"', today_look)
        page.when(f"A{row}:{last}{row}", f'A{row}<>""', looks.HEADER)
    for row in _HEADER_ROW + 1, _FOOT + 1:
        page.when(f"A{row}:{last}{row}", f'LEFT(A{row},1)="▲"', looks.ALERT | {"bold": False})
    page.sheet.set_row(
        _FOOT, None, page.format(CENTRED, WRAPPED, {"font_size": 9, "valign": "top"})
    )


def _chosen(book: Book, key: str, names: Sequence[str], doubts: list[str]) -> str:
    """Return the name that a yellow cell holds. One that is unknown must not stop every click."""
    typed = as_text(book.value(key))
    found = [
        name for name in names if key_of(name) == key_of(typed) or name_key(name) == name_key(typed)
    ]
    if typed and not found:
        doubts.append(
            f'{_CHOICES[key][0]}: "{typed}" is none of {listed(names, 5)}, and was not used.'
        )
    return next(iter(found), names[0])


def _faults_by_task(balance: Balance, faults: Sequence[Fault]) -> dict[str, list[str]]:
    tasks = {cell: task.id for task in balance.line.tasks for cell in task.origin.cells.values()}
    found: dict[str, list[str]] = {}
    for fault in faults:
        if fault.cell in tasks and fault.cell:
            found.setdefault(tasks[fault.cell], []).append(str(Fault(fault.message)))
    return found


def _load(bar: Bar, drawing: Drawing, balance: Balance) -> str:
    if not (bar.tasks and bar.balance) or bar.header == board_bars.NO_STATION:
        return ""
    end, digits = drawing.end_of(bar), decimals_of(balance).loads
    words = f"{float(end):.{digits}f} {balance.line.unit}"
    if (over := end - balance.target) > balance.target * (CELL_PRECISION - 1):
        words = f"▲ {words}, {show(float(f'{float(over):.3g}'))} over"
    if bar.crew > 1:
        words += f" for each of {bar.crew}"
    person = bar.balance.person_of(bar.tasks[0])
    return f"{words}, {person.name}" if person else words


def _foot(bar: Bar, faults: Mapping[str, list[str]], unlabelled: Sequence[str]) -> str:
    own = () if bar.is_today else (words for task in bar.tasks for words in faults.get(task.id, ()))
    lines = [f"▲ {words}" for words in own][:4]
    return "\n".join([*lines, f"No room for: {listed(unlabelled, 12)}"] if unlabelled else lines)


def _lines(text: str) -> int:
    return max(1, sum(len(textwrap.wrap(line, _LETTERS)) for line in text.splitlines()))


def write(inputs: Inputs, balance: Balance, faults: Sequence[Fault], said: Sequence[str]) -> None:
    """Draw the balance. `said` stands above it."""
    book, doubts = inputs.book, list[str]()
    models = [_AVERAGE, *filter(None, balance.line.model_shares)]
    model = _chosen(book, "board_model", models, doubts)
    names = [balance.name_of(number) for number in range(1, len(balance.crews) + 1)]
    first = 1 + names.index(_chosen(book, "board_first", names, doubts))
    shows_today = inputs.has_today and answer_in(book.value("board_today"))
    bars, shown = board_bars.bars_of(
        balance, today.balance_of(inputs) if shows_today else None, first
    )
    too_much = set(overloads(balance, inputs.rules))  # which mark a station, and none of its tasks
    marked = _faults_by_task(balance, [fault for fault in faults if fault not in too_much])
    colouring = _chosen(book, "board_colours", COLOURINGS, doubts)
    drawing = Drawing(balance, bars, "" if model == _AVERAGE else model, colouring, marked)
    tasks = list(drawing.tasks())
    framed_last = sorted((shape for *_, shape in tasks), key=lambda shape: shape.weight)
    shapes = [*drawing.setups(), *framed_last, *drawing.lines_across(), *drawing.key_shapes()]
    head, listed_at = book.cell(SHEET.key), book.cell("board_models")
    spare = listed_at._replace(row=listed_at.row + _MOST_MODELS + 1)
    book.draw(head._replace(row=head.row + _TOP - _HEADER_ROW), shapes, spare)
    book.remember(
        shapes={s.name: [t.id, bar.header, bar.station] for bar, t, s in tasks if not bar.is_today},
        board_columns={bar.header: [bar.station, bar.side] for bar in bars if bar.station},
    )
    headers, reasons = [bar.header for bar in bars], _faults_by_task(balance, faults)
    feet = [_foot(bar, reasons, drawing.unlabelled.get(n, ())) for n, bar in enumerate(bars)]
    loads = [_load(bar, drawing, balance) for bar in bars]
    book.put_block(SHEET.key, [headers, loads])
    book.put_block("board_foot", [headers, feet])
    for key, rows in (SHEET.key, [headers, loads]), ("board_foot", [headers, feet]):
        for row, texts in enumerate(rows, book.cell(key).row):
            book.set_height(book.cell(key)._replace(row=row), max(map(_lines, texts)))
    book.put_block("board_models", [[name] for name in models[: _MOST_MODELS + 1]])
    if len(shown) < len(names):
        part = f"{names[shown[0] - 1]} to {names[shown[-1] - 1]}"
        doubts.append(f'These are stations {part}. For others, fill in "From station".')
    book.put_lines("board_message", [*said, *doubts])
    foot = book.area("board_foot")
    book.set_print_area(
        foot._replace(top=1, right=max(foot.right, foot.left + 6, len(drawing.key)))
    )
    book.fit_to_pages(SHEET.key, math.ceil(len(bars) / _COLUMNS_ON_A_PAGE), 1)
    of_what = "the average unit" if model == _AVERAGE else f"model {model} with all its options"
    caption(
        book,
        SHEET,
        f"Drag tasks to other stations, and click Board. The red line is the cycle time of "
        f"{cycle_time_shown(balance)} {balance.line.unit}."
        + (f" The times are those of {of_what}." if balance.line.is_mixed else "")
        + (" The dark strips are walking and set-ups." if balance.setups else ""),
    )
