"""The Options sheet: the frontier, and what each of its rows costs."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

from alb_xl.balance.balance import Balance
from alb_xl.balance.result import Result
from alb_xl.base.quantities import counted, exact, per_hour, plain, show, show_down, show_up, takt
from alb_xl.model.settings import COSTS, Settings
from alb_xl.model.workbook_format import CHART_OPTIONS, HEADERS, headers_of
from alb_xl.studies.planning import Costs, price
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import charts
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption, proof_of
from alb_xl.workbook.sheets.page import CENTRED, LINED, NUMBER, PERCENT, WORDS, Page
from alb_xl.workbook.sheets.working_cells import options_band
from alb_xl.workbook.state import derived

SHEET = derived.DerivedSheet(
    "options",
    "Compare options",
    inputs=(*derived.THE_LINE, derived.FLOOR, derived.BALANCE),
    settings=(*derived.THE_QUESTION, *derived.settings_of(COSTS), "compare_u"),
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Options sheet."""
    columns = [(11, CENTRED), (12, NUMBER), (17, looks.TENTHS), (12, NUMBER), (12, PERCENT)]
    columns += [
        (23, WORDS),
        (28, WORDS | {"shrink": True}),
        (12, NUMBER),
        (13, NUMBER),
        *[(16, NUMBER)] * 5,
    ]
    page = Page(book, name, "Options", columns)
    page.sheet.set_landscape()
    page.sheet.repeat_rows(3)
    page.caption("options", "Solve fills this sheet, and Compare options extends it.")
    page.sheet.set_row(2, 245)
    chart = charts.frontier(book, options_band(book.calc_sheet), page.area("A4"), (820, 316))
    page.sheet.insert_chart(
        "A3", chart, {"y_offset": 4, "description": "Cycle time against stations"}
    )
    page.rows(
        "A5:G200",
        ('$A5="Confidence"', looks.HEADER),
        ('LEFT($G5,4)="Best"', looks.BEST),
        ('$A5<>""', LINED),
        decimals={"BD": looks.CYCLE},
    )
    cheapest, filled = 'AND($J5="Cheapest",H$4<>"")', 'AND($A5<>"",H$4<>"")'
    decimals = f'IF(LEFT(H$4,4)="Cost",2,IF(OR(H$4="Operators",H$4="Stations"),0,{looks.CYCLE}))'
    page.rows("H5:N200", (cheapest, looks.BEST), (filled, LINED), decimals={"*": decimals})
    page.define("best_in_chart", "A3")
    page.block("options", "A4")
    page.further_columns("costs", "H4:N4")


class Wish(NamedTuple):
    """What the user is after, which decides the row to recommend."""

    takt: Fraction | None = None  # the longest cycle time that is of use
    least_idle_time: bool = False
    allows_one_station: bool = False  # which always has no idle time

    @classmethod
    def of(cls, settings: Settings, chosen: Result | None = None) -> "Wish":
        """Return what the settings ask for. `chosen` is a Type III answer, if just solved."""
        limits = []
        if settings.cycle_time and settings.question != 3:
            limits.append(exact(settings.cycle_time))
        if settings.demand and settings.hours:
            limits.append(exact(takt(settings.demand, settings.hours, settings.unit)))
        is_single = bool(chosen and chosen.balance.size == 1)
        return cls(min(limits, default=None), settings.question == 3 or not limits, is_single)

    def is_met_by(self, option: Result) -> bool:
        """Say whether a row meets the user's takt."""
        return not self.takt or option.balance.cycle_time <= self.takt * option.balance.precision


def _best_of(options: Sequence[Result], aim: Wish) -> Result | None:
    """Return the row with the fewest stations that meets the takt, or else the least idle time."""
    rivals = list(filter(aim.is_met_by, options))
    if not aim.least_idle_time:
        return min(rivals, key=lambda option: option.balance.size, default=None)
    several = [option for option in rivals if aim.allows_one_station or option.balance.size > 1]
    return min(several or rivals, key=_paid_time, default=None)


def _paid_time(option: Result) -> tuple[Fraction, Fraction]:
    """It ranks as the idle time does, but also where slow people would hide that."""
    return option.balance.operators * option.balance.cycle_time, option.balance.cycle_time


def _note(option: Result, aim: Wish, is_best: bool, current: Balance | None) -> str:
    """A row is "current" only if the Balance sheet shows its very figures."""
    notes, balance = [], option.balance
    if is_best and aim.least_idle_time:
        notes.append(f"best: least {'paid' if balance.people else 'idle'} time")
    elif is_best:
        notes.append(f"best for {show_down(aim.takt or 0)}")
    elif not aim.is_met_by(option):
        notes.append(f"too slow for {show_down(aim.takt or 0)}")
    if current and current.size == balance.size:
        pairs = (current.cycle_time, balance.cycle_time), (current.efficiency, balance.efficiency)
        if all(math.isclose(*pair, rel_tol=1e-5) for pair in pairs):
            notes.append("current")
        else:
            notes.append(f"now {float(current.efficiency):.1%} at {show_up(current.cycle_time)}")
    return ", ".join(notes).capitalize()


def _figures(option: Result) -> list[object]:
    output = float(per_hour(option.balance.cycle_time, option.line.unit))
    return [option.cycle_time, output, option.idle_time, option.efficiency, proof_of(option)]


def _option_rows(
    options: Sequence[Result], aim: Wish, current: Balance | None = None
) -> list[list[object]]:
    best = _best_of(options, aim)
    return [
        [option.balance.size, *_figures(option), _note(option, aim, option is best, current)]
        for option in options
    ]


def _cost_rows(options: Sequence[Result], costs: Costs | None, aim: Wish) -> list[list[object]]:
    if costs is None:
        return []
    in_time = list(filter(aim.is_met_by, options))
    cheapest = [o for o, each in zip(in_time, price(in_time, costs), strict=True) if each.cheapest]
    rows: list[list[object]] = [["Cost", "Cost per unit", "Verdict"]]
    for option, each in zip(options, price(options, costs), strict=True):
        verdict = "" if each.within_budget else "Over budget"
        if not each.meets_demand:
            verdict = "Short of demand"
        elif cheapest and option is cheapest[0]:
            verdict = "Cheapest"
        rows.append([each.cost, each.cost_per_unit, verdict])
    return rows


def _further_columns(
    options: Sequence[Result],
    costs: Costs | None,
    aim: Wish,
    as_u: Sequence[Result],
    cycle_of: Callable[[Balance], object] = lambda balance: plain(balance.cycle_time),
) -> list[list[object]]:
    """With their headers."""
    parts = [_cost_rows(options, costs, aim)]
    if any(option.balance.size != option.stations for option in options):
        parts.append([[cell] for cell in ("Stations", *(each.stations for each in options))])
    elif any(option.balance.size != option.balance.staff for option in options):
        parts.append([[cell] for cell in ("Operators", *(each.balance.staff for each in options))])
    if as_u:
        rows: list[list[object]] = [
            [
                cycle_of(u.balance),
                plain(straight.balance.cycle_time - u.balance.cycle_time),
                "Proven" if u.status == "optimal" else "Not proven",
            ]
            for straight, u in zip(options, as_u, strict=True)
        ]
        parts.append([["Cycle time as a U", "A U saves", "Proof for the U"], *rows])
    return [list(chain(*row)) for row in zip(*filter(None, parts), strict=True)]


def table(
    options: Sequence[Result], costs: Costs | None, aim: Wish, as_u: Sequence[Result]
) -> list[list[object]]:
    """Return the Options sheet as one table with its headers."""
    priced = _further_columns(options, costs, aim, as_u) or [[]] * (len(options) + 1)
    rows = [headers_of("options", options[0].question.counts), *_option_rows(options, aim)]
    return [[*row, *more] for row, more in zip(rows, priced, strict=True)]


def confidence_table(results: Mapping[float, Result | None]) -> list[list[object]]:
    """Return what each confidence costs, in the columns of the options above it."""
    rows: list[list[object]] = [["Confidence", *HEADERS["options"][1:-1], "Needs"]]
    for confidence, result in results.items():
        cells: list[object] = [None] * 4 + ["No balance was found", None]
        if result:
            needs = counted(result.balance.size, result.question.counts)
            cells = [float(show_up(result.cycle_time)), *_figures(result)[1:], needs]
        rows.append([f"{show(100 * confidence)}%", *cells])
    return rows if results else []


def _write_confidences(book: Book, results: Mapping[float, Result | None]) -> None:
    if rows := confidence_table(results):
        for row, result in zip(rows[1:], results.values(), strict=True):
            row[1] = result and book.cycle_of(result.balance)
        above = book.area("options")
        place = above._replace(top=above.bottom + 2, bottom=above.bottom + 2, right=above.left)
        book.put_or_define("confidences", place)
        book.put_block("confidences", rows)


def write(
    book: Book,
    options: Sequence[Result],
    balance: Balance,
    costs: Costs | None,
    aim: Wish,
    as_u: Sequence[Result],
    confidences: Mapping[float, Result | None],
) -> None:
    """Fill the Options sheet and its chart."""
    rows = _option_rows(options, aim, balance if balance.assignment else None)
    for row, option in zip(rows, options, strict=True):
        row[HEADERS["options"].index("Cycle time")] = book.cycle_of(option.balance)
    if book.has("confidences") and book.in_use("confidences"):
        book.put_block("confidences", [])
    book.put_block("options", rows)
    _write_confidences(book, confidences)
    book.put_block("costs", _further_columns(options, costs, aim, as_u, book.cycle_of))
    # Before format 4, the chart's legend called its dark bar "Least idle time".
    best = _best_of(options, aim) if aim.least_idle_time or book.has("best_in_chart") else None
    pairs = zip(rows, options, strict=True)
    bars = [
        [row[0], *((None, row[1]) if option is best else (row[1], None))] for row, option in pairs
    ]
    book.write(book.cell("option_bars"), [*bars, *[[None] * 3] * (CHART_OPTIONS - len(bars))])
    book.show_rows("option_bars", max(1, len(bars)))
    counts = options[0].question.counts if options else "station"
    book.name_the_size("options", counts)
    moves = options[0].question.max_moves if options else None
    within = "" if moves is None else f", with at most {counted(moves, 'move')}"
    text = (
        f"The shortest cycle time ({balance.line.unit}) for each number of {counts}s{within}, "
        "and the figures at that cycle time. Select a row and click Use this option."
    )
    if confidences:
        text += " Confidence takes task times as independent, and their sum as normal."
    caption(book, SHEET, text)
