"""The Simulation sheet: what the line builds, where its time goes, and what buffers would buy."""

import math
from collections.abc import Sequence
from typing import Any

from alb_xl.balance.balance import Balance
from alb_xl.base import palette
from alb_xl.base.quantities import counted, is_count, show
from alb_xl.base.xlsx.references import absolute
from alb_xl.errors import Fault, InputError
from alb_xl.model.settings import VARYING
from alb_xl.studies.simulation.improving import Gain
from alb_xl.studies.simulation.outcome import Simulation
from alb_xl.studies.simulation.running import MOST_PLACES, Shift
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.band import literal
from alb_xl.workbook.host import Formula
from alb_xl.workbook.inputs.inputs import as_it_was
from alb_xl.workbook.sheets import charts
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption, while_current
from alb_xl.workbook.sheets.page import CENTRED, LINED, PERCENT, Page
from alb_xl.workbook.state import derived

Rows = list[list[object]]

MOST_GAINS, MOST_STATIONS = 8, 500
_FIGURES = {
    "Output per hour": "#,##0.0",
    "Margin (95%)": '"± "#,##0.00',
    "Output on paper": "#,##0.0",
    "Lost to waiting": "0.0%",
    "Demand is met": "0%",
    "True bottleneck": "General",
}
_STATIONS = ("Station", "Buffer after", "Working", "Blocked", "Starved")
_GAINS = ("More places", "Add one after", "Output per hour", "Gain", "Margin (95%)")
_FIRST_STATION, _MODELS_IN_A_ROW = 15, 10
_FIRST_GAIN = _FIRST_STATION + MOST_STATIONS + 2


_BUFFERS = derived.Input("the buffers", "", lambda inputs, _: _typed_buffers(inputs.book))
SHEET = derived.DerivedSheet(
    "simulation",
    "Simulate",
    inputs=(*derived.THE_LINE, derived.ROW_ORDER, derived.BALANCE, _BUFFERS),
    settings=(*derived.THE_QUESTION, *derived.settings_of(VARYING)),
    has_status=True,
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Simulation sheet."""
    columns = [(19, CENTRED), (14, CENTRED), *[(14, PERCENT)] * 3, (36, looks.WORDS)]
    page = Page.hidden(book, name, "simulation", columns, "Simulation")
    page.status("A3:F3", "simulation_status")
    page.figures("simulation_figures", 5, _FIGURES)
    last = _FIRST_STATION + MOST_STATIONS - 1
    page.headers(_FIRST_STATION - 1, _STATIONS)
    page.define("simulation", f"A{_FIRST_STATION}")
    page.define("simulation_rows", f"A{_FIRST_STATION}:A{last}")
    page.when(f"B{_FIRST_STATION}:B{last}", f'$A{_FIRST_STATION + 1}<>""', looks.INPUT)
    page.when(f"A{_FIRST_STATION}:E{last}", f'$A{_FIRST_STATION}<>""', LINED)
    page.sheet.set_column("G:G", 1, page.format(looks.UNSEEN))
    page.headers(_FIRST_GAIN - 1, _GAINS)
    page.define("simulation_gains", f"A{_FIRST_GAIN}")
    for row in range(_FIRST_GAIN, _FIRST_GAIN + MOST_GAINS):
        for column, form in zip("CDE", ("#,##0.0", "+0.0%;-0.0%", '"± "0.00'), strict=True):
            page.write(f"{column}{row}", None, looks.NUMBER, {"num_format": form})
    gains = f"A{_FIRST_GAIN}:E{_FIRST_GAIN + MOST_GAINS - 1}"
    page.when(gains, f'$A{_FIRST_GAIN}<>""', LINED)
    top = _FIRST_GAIN + MOST_GAINS + 1
    page.define("launch_order", f"A{top}")
    page.write(f"A{top}", None, {"bold": True, "font_color": palette.NAVY, "align": "left"})
    for row in range(top + 1, top + 201):
        page.write(f"B{row}", None, looks.TEXT, {"font_size": 12})
    chart = charts.time_shares(book, page.area(f"A{_FIRST_STATION}:A{last}"), (550, 245))
    page.sheet.insert_chart("C5", chart, {"x_offset": 12, "description": "Use of time by station"})


def _typed_buffers(book: Book) -> dict[int, object]:
    """Return the cells that hold anything but 0, by the index of the station before them."""
    if not book.has("simulation"):
        return {}
    (_, top, left), grid = book.cell("simulation"), book.grid_of("simulation")
    cells = {gap: grid.value(top + gap, left + 1) for gap in range(MOST_STATIONS)}
    return {gap: as_it_was(cell) for gap, cell in cells.items() if cell}


def buffers(book: Book, balance: Balance) -> list[int]:
    """Read the yellow cells. An empty one has no places."""
    if len(balance.crews) > MOST_STATIONS:
        raise InputError(
            f"The Simulation sheet has room for {MOST_STATIONS} stations. Simulate a section."
        )
    (sheet, top, left), grid, places = book.cell("simulation"), book.grid_of("simulation"), []
    for row in range(top, top + len(balance.crews) - 1):
        value = grid.value(row, left + 1) or 0
        if not (
            is_count(value, least=0) and isinstance(value, int | float) and value <= MOST_PLACES
        ):
            message = (
                f"a buffer has a whole number of places, from 0 to {MOST_PLACES:,}. Correct it."
            )
            raise InputError(Fault(message, grid.cell(row, left + 1)._replace(sheet=sheet)))
        places.append(int(value))
    return places


def _message(now: Simulation, bottleneck: str, shift: Shift | None) -> str:
    margin = f" ± {now.margin:.2g}" if now.margin else ""
    said = f"This line builds {now.output_per_hour:,.1f}{margin} an hour"
    said += f", and {now.on_paper:,.1f} on paper."
    if shift and now.demand_met is not None:
        said += (
            f" It builds {shift.demand:,} in {show(shift.hours)} h in about "
            f"{math.floor(100 * now.demand_met)}% of shifts."
        )
    return f"{said} Station {bottleneck} holds it back most."


def _launch_rows(order: Sequence[str]) -> Rows:
    rows: Rows = [[f"Launch order: {counted(len(order), 'unit')}, and then again"]]
    for start in range(0, len(order), _MODELS_IN_A_ROW):
        part = order[start : start + _MODELS_IN_A_ROW]
        rows.append([f"{start + 1} to {start + len(part)}", ", ".join(part)])
    return rows if len(set(order)) > 1 else []


def _write_stations(book: Book, stations: Rows) -> None:
    """An unseen column keeps each buffer as it was simulated. Those past the last gap stay too."""
    kept = {gap: cell for gap, cell in _typed_buffers(book).items() if gap >= len(stations) - 1}
    rows: Rows = [[*row, None, row[1]] for row in stations]
    rows += [[None] * len(rows[0]) for _ in range(len(rows), max([len(rows), *kept]) + 1)]
    for gap, cell in kept.items():
        rows[gap][1] = rows[gap][-1] = cell
    book.put_block("simulation", rows)


def write(
    book: Book,
    balance: Balance,
    places: Sequence[int],
    now: Simulation,
    bottleneck: int,
    gains: Sequence[Gain],
    shift: Shift | None,
) -> Rows:
    """Fill the sheet, and return the tables to print."""
    names = [balance.name_of(number + 1) for number in range(len(balance.crews))]
    message, corner = _message(now, names[bottleneck], shift), book.cell("simulation")
    columns = names, [*places, None], now.working, now.blocked, now.starved
    stations: Rows = [[*row] for row in zip(*columns, strict=True)]
    _write_stations(book, stations)
    book.show_rows("simulation_rows", len(stations))
    met = now.demand_met and math.floor(100 * now.demand_met) / 100
    lost = max(0, 1 - now.output_per_hour / now.on_paper)
    figures = [now.output_per_hour, now.margin, now.on_paper, round(lost, 9)]
    cells = [*figures, "no demand" if met is None else met, f"Station {names[bottleneck]}"]
    book.write(book.cell("simulation_figures"), [[cell] for cell in cells])
    more: Rows = [
        [
            n,
            names[gap],
            run.output_per_hour,
            run.output_per_hour / now.output_per_hour - 1,
            run.margin,
        ]
        for n, (gap, run) in enumerate(gains, 1)
    ]
    book.put_block("simulation_gains", more)
    book.put_block("launch_order", launches := _launch_rows(now.launch_order))
    rows = book.area("simulation")
    typed, used = (
        absolute(rows._replace(left=corner.column + n, right=corner.column + n)) for n in (1, 6)
    )
    changed = '"Out of date: a buffer has changed. Click Simulate."'
    shown = literal(message)
    text = f"IF(SUMPRODUCT(1*({typed}<>{used}))>0,{changed},{shown.text})"
    book.put("simulation_status", while_current(SHEET, Formula(text, shown.value)))
    book.set_print_area(book.area("launch_order")._replace(top=1, right=corner.column + 5))
    caption(
        book,
        SHEET,
        "An unpaced line that starts each shift full, with no breakdowns. Type the places of each "
        "buffer in the yellow cells, and click Simulate again.",
    )
    tables: Rows = [[message], [], [*_STATIONS], *stations]
    if more:
        tables += [[], [*_GAINS[:3]], *(row[:3] for row in more)]
    if launches:
        tables += [[], ["Units", "Launch order"], *launches[1:]]
    return tables
