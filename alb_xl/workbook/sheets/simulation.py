"""The Simulation sheet: what the line builds, where its time goes, and what buffers would buy."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any, cast

from alb_xl.balance.balance import Balance
from alb_xl.base import palette
from alb_xl.base.quantities import SECONDS_PER_UNIT, counted, is_count, show
from alb_xl.base.xlsx.references import absolute
from alb_xl.errors import Cell, Fault, InputError
from alb_xl.model.settings import VARYING
from alb_xl.reading.grid import as_text
from alb_xl.studies.simulation.drawing import Breakdowns, breakdown_fault, breakdowns_of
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
_STATIONS = ("Station", "Buffer after", "Working", "Blocked", "Starved", "Down")
_TYPED = {1: "Buffer after", 7: "Minutes between failures", 8: "Minutes to repair"}  # by column
_AS_SIMULATED = 6  # an unseen column, with the typed cells of the last run
_PACED = ("Needs help (%)", "Stops the line (%)")
_GAINS = ("More places", "Add after", "Output per hour", "Gain", "Margin (95%)")
_FIRST_STATION, _MODELS_IN_A_ROW, _LETTERS_FOR_GAPS = 15, 10, 15
_FIRST_GAIN = _FIRST_STATION + MOST_STATIONS + 2


_BUFFERS = derived.Input("the buffers", "", lambda inputs, _: _typed(inputs.book, 1))
_BREAKDOWNS = derived.Input(
    "the breakdowns", "", lambda inputs, _: [_typed(inputs.book, 7), _typed(inputs.book, 8)]
)
SHEET = derived.DerivedSheet(
    "simulation",
    "Simulate",
    inputs=(*derived.THE_LINE, derived.ROW_ORDER, derived.BALANCE, _BUFFERS, _BREAKDOWNS),
    settings=(*derived.THE_QUESTION, *derived.settings_of(VARYING), "paced", "drift"),
    has_status=True,
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Simulation sheet."""
    columns = [(19, CENTRED), (16, CENTRED | looks.WRAPPED), *[(12, PERCENT)] * 4]
    columns += [(1, looks.UNSEEN), *[(16, CENTRED)] * 2, *[(13, looks.TENTHS)] * 2]
    page = Page.hidden(book, name, "simulation", columns, "Simulation")
    page.sheet.set_landscape()
    page.status("A3:K3", "simulation_status")
    page.figures("simulation_figures", 5, _FIGURES)
    last = _FIRST_STATION + MOST_STATIONS - 1
    page.headers(_FIRST_STATION - 1, [*_STATIONS, "", _TYPED[7], _TYPED[8], *_PACED])
    page.define("simulation", f"A{_FIRST_STATION}")
    page.define("simulation_rows", f"A{_FIRST_STATION}:A{last}")
    page.when(f"B{_FIRST_STATION}:B{last}", f'$A{_FIRST_STATION + 1}<>""', looks.INPUT)
    page.when(f"H{_FIRST_STATION}:I{last}", f'$A{_FIRST_STATION}<>""', looks.INPUT)
    page.when(f"A{_FIRST_STATION}:K{last}", f'$A{_FIRST_STATION}<>""', LINED)
    page.headers(_FIRST_GAIN - 1, _GAINS)
    page.define("simulation_gains", f"A{_FIRST_GAIN}")
    for row in range(_FIRST_GAIN, _FIRST_GAIN + MOST_GAINS):
        for column, form in zip("CDE", ("#,##0.0", "+0.0%;-0.0%", '"± "0.00'), strict=True):
            page.write(f"{column}{row}", None, looks.NUMBER, {"num_format": form})
    gains = f"A{_FIRST_GAIN}:E{_FIRST_GAIN + MOST_GAINS - 1}"
    page.when(gains, f'$A{_FIRST_GAIN}<>""', LINED)
    page.write(f"A{_FIRST_GAIN + MOST_GAINS}", None, looks.CAPTION, {"align": "left"})
    top = _FIRST_GAIN + MOST_GAINS + 1
    page.define("launch_order", f"A{top}")
    page.write(f"A{top}", None, {"bold": True, "font_color": palette.NAVY, "align": "left"})
    for row in range(top + 1, top + 201):
        page.write(f"B{row}", None, looks.TEXT, {"font_size": 12})
    chart = charts.time_shares(book, page.area(f"A{_FIRST_STATION}:A{last}"), (600, 245))
    page.sheet.insert_chart("C5", chart, {"x_offset": 12, "description": "Use of time by station"})


def _typed(book: Book, column: int) -> dict[int, object]:
    """Return the cells of a yellow column that hold anything but 0, by their station's index."""
    if not book.has("simulation"):
        return {}
    (_, top, left), grid = book.cell("simulation"), book.grid_of("simulation")
    cells = {index: grid.value(top + index, left + column) for index in range(MOST_STATIONS)}
    return {index: as_it_was(cell) for index, cell in cells.items() if cell}


def breakdowns(book: Book, balance: Balance) -> list[Breakdowns]:
    """Read each station's minutes between failures and to repair. With none it never fails."""
    typed = [[*map(_typed(book, column).get, range(len(balance.crews)))] for column in (7, 8)]
    (sheet, top, left), minutes = book.cell("simulation"), SECONDS_PER_UNIT[balance.line.unit] / 60
    for row, (between, repair) in enumerate(zip(*typed, strict=True), top):
        if problem := breakdown_fault(between, repair, float(balance.cycle_time * minutes)):
            raise InputError(Fault(problem, Cell(sheet, row, left + 7)))
    return breakdowns_of(balance, *cast(list[list[float | None]], typed))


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
    if now.output_with_helpers:
        return (
            f"With no helper, this line builds {now.output_per_hour:,.1f}{margin} an hour, and "
            f"with helpers {now.output_with_helpers:,.1f}. "
            + (f"Station {bottleneck} stops it most." if any(now.stops_the_line or ()) else "")
        ).strip()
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


def _write_stations(book: Book, stations: Rows, now: Simulation) -> None:
    """Write each station's row. What was typed for stations past the last one stays too."""
    typed = {column: _typed(book, column) for column in _TYPED}
    count = max([len(stations), *(index + 1 for cells in typed.values() for index in cells)])
    paced = zip(now.needs_help or (), now.stops_the_line or (), strict=True)
    percent = [[round(100 * share, 1) for share in shares] for shares in paced]
    rows: Rows = [[None] * (1 + max(_TYPED) + len(_PACED)) for _ in range(count + 1)]
    for index, row in enumerate(rows):
        for column, cells in typed.items():
            row[column] = cells.get(index)
        if index < len(stations):
            is_last = index == len(stations) - 1
            row[: len(_STATIONS)] = [*stations[index]]
            row[1] = typed[1].get(index) if is_last or percent else row[1]
            row[-len(_PACED) :] = percent[index] if percent else [None] * len(_PACED)
        row[_AS_SIMULATED] = "|".join(as_text(row[column]) for column in _TYPED)
    book.put_block("simulation", rows)
    sheet, top, left = book.cell("simulation")  # an earlier format has no headers for these
    book.write(Cell(sheet, top - 1, left + 5), [["Down", None, _TYPED[7], _TYPED[8], *_PACED]])


def _gain_rows(names: Sequence[str], now: Simulation, gains: Sequence[Gain]) -> Rows:
    """Return a row for each step, or of many steps for the first few and some of the later ones."""
    shown = set(range(len(gains)))
    if len(gains) > MOST_GAINS:
        half = MOST_GAINS // 2
        later = (half - 1 + round(n * (len(gains) - half) / half) for n in range(1, half + 1))
        shown = {*range(half), *later}
    rows: Rows = []
    total, new = 0, Counter[int]()
    for step, (gaps, run) in enumerate(gains):
        total, new = total + len(gaps), new + Counter(gaps)
        if step in shown:
            where = (names[gap] + (f" ×{n}" if n > 1 else "") for gap, n in sorted(new.items()))
            gain = run.output_per_hour / now.output_per_hour - 1
            rows.append([total, ", ".join(where), run.output_per_hour, gain, run.margin])
            new = Counter()
    return rows


def _status(book: Book, message: str) -> Formula:
    """Return the message, which gives way to a warning once a yellow cell is changed."""
    rows = book.area("simulation")
    *typed, used = (
        absolute(rows._replace(left=rows.left + n, right=rows.left + n))
        for n in (*_TYPED, _AS_SIMULATED)
    )
    joined, shown = '&"|"&'.join(typed), literal(message)
    changed = '"Out of date: a yellow cell has changed. Click Simulate."'
    text = f"IF(SUMPRODUCT(1*({joined}<>{used}))>0,{changed},{shown.text})"
    return while_current(SHEET, Formula(text, shown.value))


def write(
    book: Book,
    balance: Balance,
    places: Sequence[int],
    now: Simulation,
    bottleneck: int,
    shift: Shift | None,
) -> Rows:
    """Fill the sheet but for the list of further places, and return the tables to print."""
    names = [balance.name_of(number + 1) for number in range(len(balance.crews))]
    message, corner = _message(now, names[bottleneck], shift), book.cell("simulation")
    columns = names, [*places, None], now.working, now.blocked, now.starved, now.down
    stations: Rows = [[*row] for row in zip(*columns, strict=True)]
    _write_stations(book, stations, now)
    book.show_rows("simulation_rows", len(stations))
    met = now.demand_met and math.floor(100 * now.demand_met) / 100
    lost = max(0, 1 - now.output_per_hour / now.on_paper)
    figures = [now.output_per_hour, now.margin, now.on_paper, round(lost, 9)]
    unknown = "not for paced" if now.needs_help else "no demand"
    cells = [*figures, unknown if met is None else met, f"Station {names[bottleneck]}"]
    book.write(book.cell("simulation_figures"), [[cell] for cell in cells])
    book.put_block("launch_order", launches := _launch_rows(now.launch_order))
    book.put("simulation_status", _status(book, message))
    book.set_print_area(book.area("launch_order")._replace(top=1, right=corner.column + 10))
    kind = "An unpaced line that starts each shift full"
    if now.needs_help:
        kind = "A conveyor with no buffers, which stands while a station is repaired"
    caption(book, SHEET, f"{kind}. Fill in the yellow cells, and click Simulate again.")
    tables: Rows = [[message], [], [*_STATIONS], *stations]
    if now.needs_help and now.stops_the_line:
        shares = zip(names, now.needs_help, now.stops_the_line, strict=True)
        tables += [
            [],
            ["Station", *_PACED],
            *([n, round(100 * a, 1), round(100 * b, 1)] for n, a, b in shares),
        ]
    if launches:
        tables += [[], ["Units", "Launch order"], *launches[1:]]
    return tables


def write_gains(
    book: Book, balance: Balance, now: Simulation, gains: Sequence[Gain], why_it_ended: str
) -> Rows:
    """List what further places would buy, and return the table to print."""
    names = [balance.name_of(number + 1) for number in range(len(balance.crews))]
    rows = _gain_rows(names, now, gains)
    book.put_block("simulation_gains", rows)
    corner = book.cell("simulation_gains")
    slots = book.area("simulation_gains")._replace(
        top=corner.row - 1, bottom=corner.row + MOST_GAINS - 1
    )
    book.put_or_define("simulation_gain_rows", slots)
    book.show_rows("simulation_gain_rows", 1 + len(rows))
    for row, cells in enumerate(rows, corner.row):
        book.set_height(corner._replace(row=row), 1 + len(str(cells[1])) // _LETTERS_FOR_GAPS)
    book.write(corner._replace(row=corner.row + MOST_GAINS), [[why_it_ended]])
    table: Rows = [[], [*_GAINS[:3]], *(row[:3] for row in rows)] if rows else []
    return [*table, [], [why_it_ended]] if why_it_ended else table
