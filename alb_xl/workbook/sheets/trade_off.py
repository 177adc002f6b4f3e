"""The Trade-off sheet: what each move buys, and the moves of each row."""

from collections.abc import Mapping
from typing import Any

from alb_xl.errors import InputError
from alb_xl.layouts import Placement
from alb_xl.line import Line, station_name, stations_of
from alb_xl.matching import positions_of
from alb_xl.quantities import is_count
from alb_xl.reading.grid import as_text
from alb_xl.result import Result
from alb_xl.solve.trade_off import MOST_ROWS
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import charts, moves
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption, proof_of
from alb_xl.workbook.sheets.page import CENTRED, LAST_ROW, LINED, NUMBER, PERCENT, WORDS, Page
from alb_xl.workbook_format import HEADERS, headers_of

Rows = list[list[object]]


def build(book: Any, name: str) -> None:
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


def table(results: Mapping[int, Result | None]) -> Rows:
    values = [result.objective for result in results.values() if result]
    counts = next(result.question.counts for result in results.values() if result)
    rows: Rows = [headers_of("trade_off", counts)]
    for most, result in results.items():
        if not result:
            rows.append([most, None, None, None, "No balance was found", None])
            continue
        gain = values[0] - values[-1]
        share = float((values[0] - result.objective) / gain) if gain else None
        rows.append(
            [
                most,
                result.balance.size,
                result.cycle_time,
                result.idle_time,
                proof_of(result),
                share,
            ]
        )
    return rows


def move_lists(results: Mapping[int, Result | None]) -> Rows:
    rows: Rows = [list(HEADERS["move_lists"])]
    for most, result in results.items():
        rows += [[most, *row] for row in moves.move_list(result.balance)] if result else []
    return rows


def write(book: Book, results: Mapping[int, Result | None]) -> None:
    last = [result for result in results.values() if result][-1]
    rows, shown = table(results)[1:], last.type
    for row, result in zip(rows, results.values(), strict=True):
        row[HEADERS["trade_off"].index("Cycle time")] = result and book.cycle_of(result.balance)
    book.put_block("trade_off", rows)
    book.name_the_size("trade_off", last.question.counts)
    bars = [[row[0], row[shown]] for row in rows]
    book.write(book.cell("trade_off_bars"), [*bars, *[[None] * 2] * (MOST_ROWS - len(bars))])
    book.show_rows("trade_off_rows", len(rows))
    book.put_block("move_lists", move_lists(results)[1:])
    balances = {str(most): result.balance for most, result in results.items() if result}
    book.remember(trade_off={most: [each.names, each.origins] for most, each in balances.items()})
    what = ("fewest " + last.question.counts + "s", "shortest cycle time", "least idle time")[
        shown - 1
    ]
    caption(
        book,
        "trade_off",
        f"The {what} for each number of moves. Select a row and click Use this option.",
    )


def row_at(book: Book, row: int, line: Line) -> tuple[int, Placement]:
    """The most moves of a row of either table, and the stations that its moves lead to."""
    totals, lists = book.block("trade_off"), book.block("move_lists")
    most = (totals | lists).get(row, [None])[0]
    if not is_count(most, least=0) or not any(r[0] == most and r[1] for r in totals.values()):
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
    return int(as_text(most)), Placement(stations, names, origins=tuple(origins))
