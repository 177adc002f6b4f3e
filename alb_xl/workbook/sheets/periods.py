"""The Plan sheet: demand by period, and a rebalance for each."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from alb_xl.balance.balance import Balance
from alb_xl.balance.notes import models_over_the_cycle
from alb_xl.balance.result import Result
from alb_xl.base import palette
from alb_xl.model.line import Line, stations_of
from alb_xl.model.question import RANGES
from alb_xl.model.workbook_format import HEADERS, PREFIX, headers_of
from alb_xl.reading.grid import as_text
from alb_xl.studies.planning import Period
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs import question_of_settings
from alb_xl.workbook.inputs.inputs import Inputs, station_cell
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption, proof_of
from alb_xl.workbook.sheets.page import LAST_ROW, Page
from alb_xl.workbook.state import derived

_PERIODS = 24
_MOVED = "→ "


def _first_stations(inputs: Inputs, balance: Balance | None) -> object:
    """The first period moves from Today, or without that from the balance on the sheet."""
    return stations_of(inputs.line) if inputs.has_today else balance and balance.assignment


_OF_ONE_QUESTION = ("cycle_time", "demand", *chain(*RANGES.values()))
_THE_PERIODS = derived.Input("the periods", "periods", lambda inputs, _: _as_typed(inputs.book))
_THE_START = derived.Input("the stations", "floor", _first_stations)
SHEET = derived.DerivedSheet(
    "plan",
    "Plan periods",
    inputs=(*derived.THE_LINE, derived.FLOOR, _THE_START, _THE_PERIODS),
    settings=[key for key in derived.THE_QUESTION if key not in _OF_ONE_QUESTION],
)


def _as_typed(book: Book) -> object:
    """Return the periods by their place in the block, whether or not they can be read."""
    if not book.has("periods"):
        return None
    top = book.area("periods").top
    return {row - top: [*map(as_text, cells)] for row, cells in book.block("periods").items()}


def build(book: Any, name: str) -> None:
    """Lay out the empty Plan sheet."""
    columns = [(16, looks.TEXT), *[(14, looks.NUMBER)] * _PERIODS]
    page = Page(book, name, "Plan", columns)
    page.caption("plan", "Enter each period and its demand, and click Plan periods.")
    page.block("periods", "A4", inputs=_PERIODS)
    page.block("plan", "D4")
    for row in range(5, 5 + _PERIODS):
        page.write(f"F{row}", None, looks.PERCENT)
        page.write(f"H{row}", None, looks.WORDS)
    page.write("H4", "Proof", looks.HEADER, looks.WORDS)
    page.rows(
        f"D5:H{4 + _PERIODS}",
        (f'AND($H5<>"",{looks.IS_OUT_OF_DATE})', looks.LINED | looks.STRUCK),
        ('$H5<>""', looks.LINED),
        decimals={"D": f"MAX(2,{looks.LOAD})"},
    )
    top = _PERIODS + 7
    title = "Station of each task. Only the coloured cells are moves."
    page.write(f"A{top - 1}", title, {"bold": True, "font_color": palette.NAVY})
    page.sheet.repeat_rows(top - 1)
    page.define("plan_stations", f"A{top}")
    page.when(f"A{top}:Y{top}", f'A{top}<>""', looks.HEADER)
    page.when(
        f"B{top + 1}:Y{LAST_ROW}",
        f'IF({PREFIX}renumber="yes",LEFT(B{top + 1},2)="{_MOVED}",'
        f'AND(COLUMN()>2,B{top + 1}<>"",B{top + 1}<>A{top + 1}))',
        {"bg_color": palette.CAUTION_FILL, "bold": True},
    )
    page.sheet.hide()


def read(book: Book, hours: float | None) -> dict[int, Period]:
    """Return the periods by row. One without hours of its own has those of the Line sheet."""
    return {
        row: question_of_settings.period_of(
            values, hours, [book.block_cell("periods", row, i) for i in (1, 2)]
        )
        for row, values in book.block("periods").items()
    }


def write_periods(book: Book, periods: Sequence[Period]) -> None:
    """Write the periods as the user would type them."""
    book.put_block("periods", periods, keep_size=True)


def clear(book: Book) -> None:
    """Empty the plan, and count it as in use, so that its periods are watched."""
    book.put_block("plan", [[]])


def _plan_row(result: Result | None) -> list[object]:
    if not result:
        return [None, 0, None, None, "Shutdown"]
    moves = len(result.balance.moves) if result.question.rebalances else None
    proof = proof_of(result)
    if result.status == "optimal" and not result.is_least("moves"):
        proof += ", but not the moves"
    if any(models_over_the_cycle(result.balance, result.question)):
        proof += ". A model is over the takt"
    return [result.cycle_time, result.balance.size, result.efficiency, moves, proof]


def _stations(result: Result) -> dict[str, object]:
    """Where stations open or close in the middle, the numbers alone would not show what moves."""
    balance, moved = result.balance, {task.id for task in result.balance.moves}
    cells = {name: station_cell(balance.names, at) for name, at in balance.assignment.items()}
    return {
        name: f"{_MOVED}{cell}" if name in moved and balance.origins else cell
        for name, cell in cells.items()
    }


def table(
    periods: Sequence[Period], results: Sequence[Result | None], counts: str
) -> list[list[object]]:
    """Return the plan as a table to print."""
    rows = zip(periods, map(_plan_row, results), strict=True)
    headers = [*HEADERS["periods"], *headers_of("plan", counts)]
    return [headers, *([*period, *row] for period, row in rows)]


def write(
    book: Book,
    line: Line,
    periods: Mapping[int, Period],
    results: Sequence[Result | None],
    counts: str,
) -> None:
    """Write each period's balance beside it."""
    by_row = dict(zip(periods, map(_plan_row, results), strict=True))
    book.put_block(
        "plan",
        [by_row.get(row, []) for row in range(book.area("periods").top + 1, max(periods) + 1)],
    )
    book.name_the_size("plan", counts)
    worked = [(p.name, _stations(r)) for p, r in zip(periods.values(), results, strict=True) if r]
    rows = [[task.id, *(stations[task.id] for _, stations in worked)] for task in line.tasks]
    book.put_block("plan_stations", [["Task", *(name for name, _ in worked)], *rows])
    caption(
        book,
        SHEET,
        "The fewest stations for each period, with the fewest moves from the one before. "
        f"Takt is in {line.unit}.",
    )
