"""The Sequence sheet: the launch order, its overload by station, and rules for the schedulers."""

from collections.abc import Sequence
from typing import Any

from alb_xl.base import palette
from alb_xl.base.quantities import listed, plain, show, show_up
from alb_xl.base.xlsx.references import Area, absolute
from alb_xl.errors import Cell, column_letters
from alb_xl.model.settings import CONVEYOR, MOST_ORDERS
from alb_xl.model.workbook_format import PREFIX
from alb_xl.reading.grid import as_text
from alb_xl.studies.sequence.outcome import LaunchOrder
from alb_xl.studies.sequence.planner import MOST_STATIONS
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.band import literal
from alb_xl.workbook.host import Formula
from alb_xl.workbook.sheets import charts, orders
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption, while_current
from alb_xl.workbook.sheets.page import CENTRED, LINED, TENTHS, WORDS, WRAPPED, Page
from alb_xl.workbook.state import derived

Rows = list[list[object]]

_FIGURES = {
    "Overload": "#,##0.0",
    "No order has less than": "#,##0.0",
    "Helpers kept busy": "0.00",
    "Most calls at once": "0",
}
_STATIONS = (
    "Station",
    "Overload",
    "Units helped",
    "The units that cause it",
    "Rule for schedulers",
)
_UNITS = ("Place", "Order", "Model", "Options", "Needs a helper at")
_FIRST_STATION = 17
_FIRST_UNIT = _FIRST_STATION + 2 * MOST_STATIONS + 2
# Right of what is printed: the chart's three lines, and when each of these workplaces is through.
_CHART, _ENDS, _MOST_CHARTED = 7, 10, 24

_ORDERS = derived.Input("the orders", "orders", lambda inputs, _: orders.typed(inputs.book))
SHEET = derived.DerivedSheet(
    "sequence",
    "Sequence",
    inputs=(*derived.THE_LINE, derived.BALANCE, _ORDERS),
    settings=(*derived.THE_QUESTION, *(k for k in derived.settings_of(CONVEYOR) if k != "paced")),
    has_status=True,
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Sequence sheet."""
    columns = [(21, CENTRED), (13, TENTHS), (14, CENTRED), *[(39, WORDS | WRAPPED)] * 2, (2, {})]
    columns += [(1, looks.UNSEEN)] * (_ENDS - _CHART + _MOST_CHARTED)
    page = Page.hidden(book, name, "sequence", columns, "Sequence")
    page.status("A3:E3", "sequence_status")
    page.figures("sequence_figures", 5, _FIGURES)
    page.sheet.set_row(9, 25)
    page.write("A10", "Chart of station", looks.CAPTION, {"align": "left"})
    page.write("B10", None, looks.INPUT, looks.TEXT, CENTRED, key="sequence_charted")
    page.write("A11:B14", None, looks.CAPTION, WRAPPED, {"valign": "top"}, key="sequence_note")
    first, last = column_letters(_ENDS), column_letters(_ENDS + _MOST_CHARTED - 1)
    names = f"=${first}${_FIRST_UNIT - 3}:${last}${_FIRST_UNIT - 3}"
    page.sheet.data_validation("B10", {"validate": "list", "source": names, "show_error": False})
    page.define("sequence_names", f"{first}{_FIRST_UNIT - 3}:{last}{_FIRST_UNIT - 1}")
    for key, headers, top, count in (
        ("sequence_stations", _STATIONS, _FIRST_STATION, 2 * MOST_STATIONS - 1),
        ("sequence", _UNITS, _FIRST_UNIT, MOST_ORDERS),
    ):
        page.headers(top - 1, headers)
        page.define(key, f"A{top}")
        page.define(f"{key}_rows", f"A{top}:A{top + count - 1}")
        is_helped = f"N($C{top})>0" if top == _FIRST_STATION else f'$E{top}<>""'
        cells = f"A{top}:E{top + count - 1}"
        page.when(cells, is_helped, LINED | {"bg_color": palette.CAUTION_FILL})
        page.when(cells, f'$A{top}<>""', LINED)
    lines = Area(name, _FIRST_UNIT, _CHART, _FIRST_UNIT + MOST_ORDERS - 1, _CHART)
    chart = charts.drift(book, lines, (630, 275))
    page.sheet.insert_chart("C5", chart, {"x_offset": 12, "description": "A station's drift"})


def _names(found: LaunchOrder) -> list[str]:
    balance = found.conveyor.balance
    return [f"{balance.name_of(p.station)} {p.side}".strip() for p in found.conveyor.places]


def _rule(found: LaunchOrder, row: int) -> str:
    conveyor, rule = found.conveyor, found.rules[row]
    place, unit = conveyor.places[row], conveyor.balance.line.unit
    slowest = max(conveyor.times[row])
    if rule:
        return f"{rule}" + ("" if rule.can_be_kept else ". These orders have more than that")
    if slowest > place.operators * conveyor.window:
        return f"None helps: a unit takes {show_up(slowest)} {unit}, more than the window"
    return "No single rule is enough" if slowest > place.operators * conveyor.cycle else ""


def _station_rows(found: LaunchOrder) -> Rows:
    rows: Rows = []
    for row, (name, ride) in enumerate(zip(_names(found), found.rides, strict=True)):
        causes = found.causes(row)
        units = listed([f"{unit.name} ({count})" for unit, count in causes], 3)
        rows.append([name, plain(ride.total), sum(n for _, n in causes), units, _rule(found, row)])
    return rows


def _unit_rows(found: LaunchOrder, order_names: Sequence[str]) -> Rows:
    rows: Rows = []
    names = _names(found)
    for place, (index, kind) in enumerate(zip(found.order, found.kinds, strict=True)):
        model, options = found.conveyor.kinds[kind]
        helped = [n for n, ride in zip(names, found.rides, strict=True) if ride.overloads[place]]
        rows.append(
            [place + 1, order_names[index], model, ", ".join(sorted(options)), listed(helped, 6)]
        )
    return rows


def _with_the_chart(book: Book, found: LaunchOrder, units: Rows) -> Rows:
    """Add the chart's cells to each unit's row. They follow the station in the yellow cell."""
    names, conveyor = _names(found), found.conveyor
    typed, worst_first = (
        as_text(book.value("sequence_charted")),
        sorted(
            range(len(names)),
            key=lambda row: (-found.rides[row].total, -max(found.rides[row].ends)),
        ),
    )
    chosen = names.index(typed) if typed in names else worst_first[0]
    charted = sorted([*dict.fromkeys([chosen, *worst_first])][:_MOST_CHARTED])
    crews = [conveyor.places[row].operators for row in charted]
    heads: Rows = [[names[row] for row in charted]]
    heads += [[plain(crew * time) for crew in crews] for time in (conveyor.cycle, conveyor.window)]
    area, here = book.area("sequence_names"), charted.index(chosen)
    book.write(area.corner, [[*row, *[None] * (_MOST_CHARTED - len(row))] for row in heads])
    book.put("sequence_charted", names[chosen])
    listing, cycles, windows = (
        absolute(area._replace(top=r, bottom=r)) for r in range(area.top, area.bottom + 1)
    )
    column = f'MATCH({PREFIX}sequence_charted&"",{listing},0)'
    rows: Rows = []
    for place, cells in enumerate(units):
        ends = [round(found.rides[row].ends[place], 6) for row in charted]
        first = Cell("", book.cell("sequence").row + place, area.left)
        own = f"{first.address}:{first._replace(column=area.right).address}"
        now = ends[here], float(crews[here] * conveyor.cycle), float(crews[here] * conveyor.window)
        lines = zip((own, cycles, windows), now, strict=True)
        shown = [Formula(f"IFERROR(INDEX({span},1,{column}),0)", value) for span, value in lines]
        rows.append([*cells, None, *shown, *ends])
    return rows


def write(book: Book, found: LaunchOrder, order_names: Sequence[str], drift: float) -> Rows:
    """Fill the sheet, and return the tables to print. Without names, the units are from the mix."""
    conveyor, unit = found.conveyor, found.conveyor.balance.line.unit
    stations, units = (
        _station_rows(found),
        _unit_rows(found, order_names or [""] * len(found.order)),
    )
    book.put_block("sequence_stations", stations)
    book.show_rows("sequence_stations_rows", len(stations))
    book.put_block("sequence", [*_with_the_chart(book, found, units), [None]])
    book.show_rows("sequence_rows", len(units))
    figures = [found.overload, found.bound, found.helpers, found.most_calls_at_once]
    book.write(book.cell("sequence_figures"), [[figure] for figure in figures])
    book.put("sequence_status", while_current(SHEET, literal(found.message)))
    is_whole = len(stations) <= _MOST_CHARTED
    book.put(
        "sequence_note",
        None if is_whole else "For a station that is not in the list, type it and click Sequence.",
    )
    corner = book.cell("sequence")
    book.set_print_area(
        book.area("sequence")._replace(top=1, right=corner.column + len(_UNITS) - 1)
    )
    source = "the Orders sheet" if order_names else "the mix, since the Orders sheet is empty"
    caption(
        book,
        SHEET,
        f"{len(units):,} units from {source}. With a drift of {show(100 * drift)}%, an operator "
        f"has {show(conveyor.window)} {unit} for a unit, and a helper takes over the rest. Times "
        f"are in {unit}, and do not vary.",
    )
    return [[found.message], [], [*_STATIONS], *stations]
