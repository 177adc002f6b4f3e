"""The Trade-off sheet: what each move buys, and the moves of each row."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple, cast

from alb_xl.balance.layouts import Placement
from alb_xl.balance.matching import positions_of
from alb_xl.balance.result import Result
from alb_xl.base.quantities import exact, is_count, is_number
from alb_xl.errors import InputError
from alb_xl.model.line import Line, station_name, stations_of
from alb_xl.model.workbook_format import HEADERS, headers_of
from alb_xl.reading.grid import as_text
from alb_xl.studies.trade_off import MOST_ROWS
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import charts, moves
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption, proof_of
from alb_xl.workbook.sheets.page import CENTRED, LAST_ROW, LINED, NUMBER, PERCENT, WORDS, Page
from alb_xl.workbook.state import derived

Rows = list[list[object]]


SHEET = derived.DerivedSheet(
    "trade_off",
    "Compare moves",
    inputs=(*derived.THE_LINE, derived.DESCRIPTIONS, derived.FLOOR, derived.BALANCE),
    settings=derived.THE_QUESTION,
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Trade-off sheet."""
    columns = [(13, CENTRED), *[(13, NUMBER)] * 3, (34, WORDS), (13, PERCENT)]
    page = Page.hidden(book, name, "trade_off", columns, "What each move buys")
    last = 4 + MOST_ROWS
    page.sheet.set_row(2, 210)
    page.block("trade_off", "A4")
    page.define("trade_off_rows", f"A5:A{last}")
    page.define("trade_off_bars", f"H5:I{last}")
    page.sheet.set_column("H:I", 1, page.format(looks.UNSEEN))
    chart = charts.trade_off(book, page.area(f"H5:H{last}"), (720, 270))
    page.sheet.insert_chart(
        "A3", chart, {"y_offset": 4, "description": "The answer against the moves"}
    )
    page.rows(f"A5:F{last}", ('$A5<>""', LINED), decimals={"CD": looks.CYCLE})
    page.block("move_lists", f"A{last + 2}")
    page.sheet.repeat_rows(last + 1)
    page.rows(f"A{last + 3}:E{LAST_ROW}", (f'$A{last + 3}<>""', LINED))


class PlanRow(NamedTuple):
    """The best plan that was found within some moves, if any."""

    result: Result | None
    proof: str


def each_plan_once(results: Mapping[int, Result | None]) -> dict[int, PlanRow]:
    """Return a row for each plan that does better than all with fewer moves, by its moves.

    Of the limits that allow no balance, the highest has a row too.
    """
    rows = {}
    if without := [most for most, result in results.items() if not result]:
        rows[max(without)] = PlanRow(None, "No balance was found")
    best = None
    for result in filter(None, results.values()):
        if best is None or result.objective < best:
            best, moves = result.objective, len(result.balance.moves)
            rows[moves] = PlanRow(
                result, _proof(result, results.get(moves - 1), moves - 1 in results)
            )
    return dict(sorted(rows.items()))


def _proof(result: Result, with_a_move_less: Result | None, was_tried: bool) -> str:
    is_needed = was_tried and (not with_a_move_less or with_a_move_less.bound > result.objective)
    if result.status != "optimal" or not result.balance.moves or is_needed:
        return proof_of(result)
    if result.question.fewest_moves and result.is_least("moves"):
        return proof_of(result)
    return "Proven, but fewer moves may do"


def table(plans: Mapping[int, PlanRow]) -> Rows:
    """Return a row for each plan, with what it gains."""
    results = [result for result, _ in plans.values() if result]
    gain = results[0].objective - results[-1].objective
    rows: Rows = [headers_of("trade_off", results[0].question.counts)]
    for most, (result, proof) in plans.items():
        if result:
            share = float((results[0].objective - result.objective) / gain) if gain else None
            figures = [result.balance.size, result.cycle_time, result.idle_time]
            rows.append([most, *figures, proof, share])
        else:
            rows.append([most, None, None, None, proof, None])
    return rows


def move_lists(plans: Mapping[int, PlanRow]) -> Rows:
    """Return the moves of every plan, as one table."""
    rows: Rows = [list(HEADERS["move_lists"])]
    for most, (result, _) in plans.items():
        rows += [[most, *row] for row in moves.move_list(result.balance)] if result else []
    return rows


def write(book: Book, plans: Mapping[int, PlanRow]) -> None:
    """Fill the Trade-off sheet and its chart."""
    results = {most: row.result for most, row in plans.items()}
    last = [result for result in results.values() if result][-1]
    rows, shown = table(plans)[1:], last.type
    for row, result in zip(rows, results.values(), strict=True):
        row[HEADERS["trade_off"].index("Cycle time")] = result and book.cycle_of(result.balance)
    book.put_block("trade_off", rows)
    book.name_the_size("trade_off", last.question.counts)
    bars = [[row[0], row[shown]] for row in rows]
    book.write(book.cell("trade_off_bars"), [*bars, *[[None] * 2] * (MOST_ROWS - len(bars))])
    book.show_rows("trade_off_rows", len(rows))
    book.put_block("move_lists", move_lists(plans)[1:])
    balances = {str(most): result.balance for most, result in results.items() if result}
    book.remember(trade_off={most: [each.names, each.origins] for most, each in balances.items()})
    what = ("fewest " + last.question.counts + "s", "shortest cycle time", "least idle time")[
        shown - 1
    ]
    caption(
        book,
        SHEET,
        f"The {what} for each number of moves that gains something. "
        "Select a row and click Use this option.",
    )


def row_at(book: Book, row: int, line: Line) -> tuple[int, Fraction, Placement]:
    """Return the moves of a row of either table, and the cycle time and stations they lead to."""
    totals, lists = book.block("trade_off"), book.block("move_lists")
    most = (totals | lists).get(row, [None])[0]
    if not is_count(most, least=0) or not any(
        r[0] == most and is_number(r[2]) for r in totals.values()
    ):
        raise InputError("Select a row that has a balance, and click again.")
    names, origins = book.memory.trade_off.get(as_text(most), [(), ()])
    today, position = stations_of(line), positions_of(origins)
    stations = {name: position.get(at, at) for name, at in today.items()}
    for _, task, old, new, _ in (each for each in lists.values() if each[0] == most):
        name, label = as_text(task), as_text(new)
        is_known = label in names if names else is_count(new)
        if (station_name(line.station_names, today.get(name)) or "new") != as_text(
            old
        ) or not is_known:
            raise InputError(
                "Today's stations have changed since this sheet was made. Click Compare moves."
            )
        stations[name] = names.index(label) + 1 if names else int(label)
    cycle_time = next(each[2] for each in totals.values() if each[0] == most)
    placement = Placement(stations, names, origins=tuple(origins))
    return int(as_text(most)), exact(cast(float, cycle_time)), placement
