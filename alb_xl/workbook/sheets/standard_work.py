"""The Standard work sheet: a combination chart for each station, drawn in narrow cells."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from alb_xl.balance.balance import Balance, Workplace
from alb_xl.balance.decimals import cycle_time_shown
from alb_xl.balance.steps import Step, timed_steps
from alb_xl.base import palette
from alb_xl.base.quantities import exact, show
from alb_xl.errors import InputError, column_letters
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import LAST_ROW, LINED, NUMBER, WORDS, WRAPPED, Page
from alb_xl.workbook.sheets.printing import Rows, put_on_pages
from alb_xl.workbook.state import derived

_COLUMNS = ((12, WORDS), (33, WORDS), (7, NUMBER), (8, NUMBER), (6, NUMBER))
_CELLS, _PIXELS, _MOST_MARKS, _MOST_ROWS = 100, 5, 8, 10_000
# What a cell of the chart holds. Its format shows only the colour.
MANUAL, MACHINE, SETUP, WAITING, TAKT = range(1, 6)
_KEY = {
    MANUAL: ("Manual", palette.NAVY),
    MACHINE: ("Machine", palette.KIND_COLOURS[2]),
    SETUP: ("Walk or set-up", palette.KIND_COLOURS[4]),
    WAITING: ("Waiting", palette.RULE),
    TAKT: ("Takt", palette.ALERT),
}

SHEET = derived.DerivedSheet(
    "standard_work",
    "Standard work",
    inputs=(*derived.THE_LINE, derived.DESCRIPTIONS, derived.BALANCE),
    settings=derived.THE_QUESTION,
)


def build(book: Any, name: str) -> None:
    """Lay out the empty sheet."""
    columns = [(width, look | WRAPPED | {"indent": 0}) for width, look in _COLUMNS]
    page = Page.hidden(book, name, SHEET.key, columns, "Standard work combination chart")
    first, last = len(_COLUMNS) + 2, len(_COLUMNS) + _CELLS + 2
    codes = page.format({"num_format": ";;;@", "font_size": 9})
    page.sheet.set_column_pixels(first - 2, last - 1, _PIXELS, codes)
    page.sheet.set_landscape()
    page.sheet.set_print_scale(88)  # Excel may ignore page breaks on a sheet that is scaled to fit
    for number, (code, (words, colour)) in enumerate(_KEY.items()):
        left = first + number * _CELLS // len(_KEY)
        ink = "#FFFFFF" if code in (MANUAL, TAKT) else palette.INK
        look = {"bg_color": colour, "font_color": ink, "font_size": 9, "align": "center"}
        page.write(f"{column_letters(left)}3:{column_letters(left + 18)}3", words, look)
    page.sheet.repeat_rows(0, 3)
    page.define(SHEET.key, "A5")
    is_head, is_step = '$C5="Manual"', '$A5&$B5<>""'
    page.rows(
        f"A5:E{LAST_ROW}", (is_head, looks.HEADER), (is_step, LINED), decimals={"CDE": looks.CYCLE}
    )
    gap = {"top": 1, "bottom": 1, "border_color": "#FFFFFF"}
    page.rows(
        f"F5:{column_letters(last)}{LAST_ROW}",
        *((f"@={code}", {"bg_color": colour} | gap) for code, (_, colour) in _KEY.items()),
        (is_head, {"bg_color": palette.PANEL}),
        (is_step, LINED),
    )


class _Chart:
    """One workplace on one model. The cell after the last of the cycle is the takt line."""

    def __init__(self, balance: Balance, place: Workplace, model: str) -> None:
        self._balance, self._place, self._model = balance, place, model
        self._steps = [
            step for step in timed_steps(balance, place, model) if step.task or step.time
        ]
        self._cycle = place.operators * balance.cycle_time
        self._span = max([self._cycle, *(step.end for step in self._steps if step.end)])
        self._takt = self._cell_at(self._cycle)

    def _cell_at(self, time: Fraction) -> int:
        return round(_CELLS * time / self._span)

    def rows(self) -> Rows:
        balance, place = self._balance, self._place
        person = balance.person_at(place.station, place.side)
        about = [place.side, self._model and f"Model {self._model}", person.name if person else ""]
        title = [f"Station {balance.name_of(place.station)}", ", ".join(filter(None, about))]
        rows: Rows = [[*title, "Manual", "Machine", "Other", None, *self._axis()]]
        rows += map(self._row_of, self._steps)
        return rows

    def _axis(self) -> list[object]:
        size = Fraction(10) ** math.floor(math.log10(self._span / _MOST_MARKS))
        step = next(n * size for n in (1, 2, 5, 10) if self._span <= n * size * _MOST_MARKS)
        times = (n * step for n in range(_MOST_MARKS + 1))
        marks = {
            self._cell_at(t): f"|{show(t)}" for t in times if t < self._span * Fraction(94, 100)
        }
        return self._with_the_takt([marks.get(cell) for cell in range(_CELLS)], None)

    def _with_the_takt(self, cells: list[Any], mark: int | None) -> list[object]:
        return [*cells[: self._takt], mark, *cells[self._takt :]]

    def _row_of(self, step: Step) -> list[object]:
        cells: list[int | None] = [None] * _CELLS
        for code, start, end in self._spans(step):
            first = min(self._cell_at(start), _CELLS - 1)
            for cell in range(first, max(self._cell_at(end), first + 1)):
                cells[cell] = code
        name, times = None, [None, None, step.time]
        if task := step.task:
            name, times = task.id, [step.time, exact(task.machine_time) or None, None]
        return [name, step.words, *times, None, *self._with_the_takt(cells, TAKT)]

    def _spans(self, step: Step) -> Iterator[tuple[int, Fraction, Fraction]]:
        """A machine that runs past the takt goes on from the left, in the next cycle."""
        start, end = step.start or Fraction(), step.end or Fraction()
        if step.task and step.task.machine_time:
            stop = end + exact(step.task.machine_time)
            if end < self._cycle:
                yield MACHINE, end, min(stop, self._cycle)
            if stop > self._cycle:
                yield (
                    MACHINE,
                    max(end - self._cycle, Fraction()),
                    min(stop - self._cycle, self._span),
                )
        if step.task:
            yield MANUAL, start, end
        elif step.words == "Overload":
            yield TAKT, start, end
        else:
            yield SETUP if step.is_setup else WAITING, start, end


def write(book: Book, balance: Balance) -> None:
    """Fill the sheet, with a page for each workplace and model."""
    places, models = [each for each in balance.workplaces if each.tasks], balance.line.model_shares
    if len(balance.line.tasks) * len(models) > _MOST_ROWS:
        raise InputError(
            f"The charts take {_MOST_ROWS:,} tasks over all models. Chart a part of the line."
        )
    charts = [_Chart(balance, place, model).rows() for place in places for model in models]
    put_on_pages(book, SHEET.key, charts, 0)
    said = f"The takt is {cycle_time_shown(balance)} {balance.line.unit}."
    if any(task.machine_time for task in balance.line.tasks):
        said += " A machine that runs past it goes on from the left."
    caption(book, SHEET, said + (" Units have all their options." if balance.line.options else ""))
