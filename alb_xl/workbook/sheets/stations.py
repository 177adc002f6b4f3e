"""The Stations sheet: each station's steps under a title block, to print and issue."""

import textwrap
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from alb_xl.balance.balance import Balance, Workplace
from alb_xl.balance.decimals import cycle_time_shown
from alb_xl.balance.equipment import machines_by_station
from alb_xl.balance.steps import Step, change_since_today, steps_of
from alb_xl.base import palette
from alb_xl.base.quantities import listed
from alb_xl.base.xlsx.references import column_number
from alb_xl.model.line import option_of
from alb_xl.model.rules.machines import machine_list, machines_of
from alb_xl.model.settings import PRINTING
from alb_xl.workbook.formulas.station_rows import NO_WORK
from alb_xl.workbook.inputs import step_columns
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import LAST_ROW, LINED, NUMBER, WORDS, WRAPPED, Page
from alb_xl.workbook.sheets.printing import Rows, put_on_pages
from alb_xl.workbook.state import derived

_WIDTHS = (15, 33, 6, 6, 6, 14, 17, 28)
_TITLES = {"A": "Line", "B": "Product", "C": "Date", "F": "Revision", "G": "Prepared by"}
_TITLES |= {"H": "Approved by"}
_LINES_ON_A_PAGE, _ROWS_ON_AN_OLDER_PAGE = 25, 31  # on Letter, which is shorter than A4

_DETAILS = derived.Input("your own columns", "reworded", lambda i, _: step_columns.details_of(i))
SHEET = derived.DerivedSheet(
    "station_sheets",
    "Station sheets",
    inputs=(*derived.THE_LINE, derived.DESCRIPTIONS, derived.BALANCE, derived.FLOOR, _DETAILS),
    settings=(*derived.THE_QUESTION, *derived.settings_of(PRINTING)),
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Stations sheet."""
    words = WORDS | WRAPPED | {"indent": 0}
    kinds = words, words, NUMBER, NUMBER, NUMBER, WORDS | WRAPPED, words, words
    page = Page.hidden(book, name, SHEET.key, [*zip(_WIDTHS, kinds, strict=True)], "Station sheets")
    page.sheet.set_landscape()
    page.sheet.set_print_scale(100)  # Excel may ignore page breaks on a sheet that is scaled to fit
    box = {"left": 1, "right": 1, "border_color": palette.MUTED, "align": "left"}
    for column, title in _TITLES.items():
        label, value = (f"C{row}:E{row}" if column == "C" else f"{column}{row}" for row in (3, 4))
        page.write(label, title, looks.CAPTION, box, {"top": 1, "font_size": 9})
        key = "title_block" if column == "A" else ""
        page.write(value, "", box, WRAPPED, {"bottom": 1, "bold": True}, key=key)
    page.sheet.set_row(3, 30)
    page.sheet.set_row(4, 6)
    page.sheet.repeat_rows(0, 4)
    page.define(SHEET.key, "A6")
    page.rows(
        f"A6:H{LAST_ROW}",
        ('$C6="Time"', looks.HEADER),
        ('AND($A6<>"",LEFT($G6,4)="New ")', LINED | {"bg_color": palette.CAUTION_FILL}),
        ('$A6<>""', LINED),
        ('$B6="Overload"', looks.ALERT),
        ('$B6<>""', {"italic": True, "bg_color": palette.PANEL}),
        decimals={
            "CE": f'IF(AND($A6="",OR($B6="Idle time",$B6="Overload")),{looks.CYCLE},{looks.LOAD})',
            "D": looks.LOAD,
        },
    )


class _Blocks:
    """Makes the rows of each workplace."""

    def __init__(self, inputs: Inputs, balance: Balance) -> None:
        self._balance, self._shows_changes = balance, inputs.has_today
        self._details, self._needed = step_columns.details_of(inputs), machines_of(balance.line)
        self._headers = [inputs.table.headers[c] for c in step_columns.columns_of(inputs)]
        self._counts = machines_by_station(balance)

    def rows_of(self, place: Workplace) -> Rows:
        title = f"Station {self._balance.name_of(place.station)}"
        if place.side:
            title += f", {place.side}"
        tool = "Tool" if self._needed else None
        details = self._headers[0] if len(self._headers) == 1 else listed(self._headers, 4)
        rows: Rows = [[title, self._needs(place), "Time", "Start", "End", tool, "Note", details]]
        if place.tasks:
            rows += map(self._row_of, steps_of(self._balance, place))
        if self._shows_changes and (gone := self._gone_from(place)):
            rows.append([None, f"No longer here: {listed(gone, 12)}"])
        return rows

    def _needs(self, place: Workplace) -> str:
        needs, crew = [] if place.tasks else [NO_WORK], place.operators
        if crew > 1:
            needs.append(f"{crew} operators, each on a unit for {crew} cycles")
        if person := self._balance.person_at(place.station, place.side):
            needs.append(person.name)
        kinds = (kind for task in place.tasks for kind in self._needed.get(task.id, ()))
        if machines := {kind: min(crew, self._counts[place.station - 1][kind]) for kind in kinds}:
            needs.append(machine_list(machines))
        if any(map(option_of, place.tasks)):
            needs.append("timed with all options")
        return ", ".join(needs)

    def _row_of(self, step: Step) -> list[object]:
        task, remarks = step.task, list(step.remarks)
        if not task:
            return [None, step.words, step.time, step.start, step.end, None, "\n".join(remarks)]
        if self._shows_changes and (change := change_since_today(self._balance, task)):
            remarks.insert(0, change)
        details = self._details[task.id]
        lines = details.values() if len(self._headers) == 1 else map(": ".join, details.items())
        tools = ", ".join(self._needed.get(task.id, ()))
        times = step.time, step.start, step.end
        return [task.id, step.words, *times, tools, "\n".join(remarks), "\n".join(lines)]

    def _gone_from(self, place: Workplace) -> list[str]:
        """On two sides, the station's last side lists them."""
        balance = self._balance
        if any(p.station == place.station and p.side > place.side for p in balance.workplaces):
            return []
        home, at = balance.origin_of(place.station), balance.assignment
        return [
            f"{t.id} (to {balance.name_of(at[t.id])})" for t in balance.moves if t.station == home
        ]


def _lines(rows: Rows) -> int:
    def height(cell: object, width: int) -> int:
        parts = cell.splitlines() if isinstance(cell, str) else []
        return sum(len(textwrap.wrap(part, width)) for part in parts)

    return sum(max(1, *map(height, row, _WIDTHS)) for row in rows)


def _in_five_columns(row: Sequence[object]) -> list[object]:
    """Return a row as the sheet of format 3 takes it."""
    more = () if row[2:3] == ["Time"] else row[5:]
    words = "; ".join(str(cell).replace("\n", "; ") for cell in (row[1], *more) if cell)
    return [row[0], words, *row[2:5]]


def write(inputs: Inputs, balance: Balance) -> None:
    """Fill the Stations sheet, with a block for each workplace."""
    step_columns.refuse_unknown(inputs)
    book, settings = inputs.book, inputs.settings
    blocks = [*map(_Blocks(inputs, balance).rows_of, balance.workplaces)]
    titles: Mapping[str, str | None] = {
        "line": settings.line_name,
        "product": settings.product,
        "date": date.today().isoformat(),
        "revision": settings.revision,
    }
    said = f"The cycle time is {cycle_time_shown(balance)} {balance.line.unit}."
    if any(balance.line.model_shares):
        said += " Where the models differ, Time is the longest."
    if book.has("title_block"):
        for column, value in zip(_TITLES, titles.values(), strict=False):
            book.write(book.cell("title_block")._replace(column=column_number(column)), [[value]])
        put_on_pages(
            book, SHEET.key, blocks, 0 if settings.page_per_station else _LINES_ON_A_PAGE, _lines
        )
    else:
        said += "".join(f" {key.title()}: {value}." for key, value in titles.items() if value)
        blocks = [[*map(_in_five_columns, block)] for block in blocks]
        put_on_pages(
            book, SHEET.key, blocks, 0 if settings.page_per_station else _ROWS_ON_AN_OLDER_PAGE
        )
    caption(book, SHEET, said)
