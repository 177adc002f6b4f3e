"""The sheets that alb-xl fills. All but Balance and Options are hidden until they are needed."""

from collections.abc import Sequence
from typing import Any

from alb_xl import palette
from alb_xl.line import VALUE_CLASSES
from alb_xl.workbook.format import CHART_OPTIONS, CHART_STATIONS, FIGURES, FORMAT_VERSION
from alb_xl.workbook.sheets import charts
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import (
    CENTRED,
    LAST_ROW,
    LINED,
    NUMBER,
    PERCENT,
    TEXT,
    WORDS,
    Page,
)
from alb_xl.workbook.sheets.scenarios import HEAD
from alb_xl.xlsx.references import Area

_FIGURE_LOOKS = {
    "efficiency": PERCENT,
    "balance_delay": PERCENT,
    "output": looks.TENTHS,
    "smoothness": NUMBER | {"num_format": "0.0##"},
}
_SHARE = LINED | {"num_format": "0.0%"}
_UNSEEN: looks.Look = {"num_format": ";;;"}


def yamazumi_band(calc: str) -> Area:
    return Area(calc, 11, 1, 10 + CHART_STATIONS, 1)


def options_band(calc: str) -> Area:
    return Area(calc, 81, 1, 80 + CHART_OPTIONS, 1)


def balance(book: Any, name: str, calc: str) -> None:
    columns = [
        (21, CENTRED),
        (12, NUMBER),
        (12, NUMBER),
        (12, PERCENT),
        (82, WORDS | {"text_wrap": True}),
    ]
    page = Page(book, name, "Balance", [*columns, (23, WORDS), *[(15, NUMBER)] * 13])
    page.status("A2:F2", "balance_status")
    page.write("A3", "", looks.CAPTION, key="caption")
    for row, (key, label) in enumerate(FIGURES.items(), 4):
        page.sheet.set_row(row - 1, 33)
        page.write(f"A{row}", label, LINED, {"font_color": palette.MUTED})
        figure = {"bold": True, "font_size": 14, "shrink": True} | _FIGURE_LOOKS.get(key, NUMBER)
        page.write(f"B{row}", None, LINED, figure, key=f"figure_{key}")
        if key not in _FIGURE_LOOKS:
            page.rows(f"B{row}", decimals="B")
    chart = charts.yamazumi(book, yamazumi_band(calc), (905, 392))
    page.sheet.insert_chart(
        "C4", chart, {"x_offset": 12, "y_offset": 2, "description": "Yamazumi chart"}
    )
    # The key to the colours shows only once the tasks have value classes.
    page.write("A13", None, _UNSEEN, key="classes")
    for column, kind, (fill, text) in zip("BCD", VALUE_CLASSES, palette.VALUE_COLOURS, strict=True):
        page.write(f"{column}13", kind, _UNSEEN, CENTRED, {"font_size": 9})
        page.when(
            f"{column}13", '$A$13<>""', {"bg_color": fill, "font_color": text, "num_format": "@"}
        )
    overloaded = 'LEFT($F16,8)="Overload"', looks.ALERT
    page.rows(f"A16:F{LAST_ROW}", overloaded, ('$A16<>""', LINED), decimals="BC")
    page.rows(f"G16:S{LAST_ROW}", ('@<>""', LINED), decimals="*")
    page.block("loads", "A15")
    _further_columns(page, "more_loads", "G15:S15")
    page.sheet.repeat_rows(14)


def _further_columns(page: Page, key: str, headers: str) -> None:
    """Columns that only some lines have. Solve writes their headers too."""
    corner = headers.partition(":")[0]
    page.define(key, corner)
    page.when(headers, f'{corner}<>""', looks.HEADER)


def options(book: Any, name: str, calc: str) -> None:
    columns = [
        (10, CENTRED),
        (12, NUMBER),
        (16, looks.TENTHS),
        (12, NUMBER),
        (12, PERCENT),
        (27, WORDS),
        (27, WORDS),
    ]
    page = Page(
        book, name, "Options", [*columns, (13, looks.MONEY), (14, looks.MONEY), (18, WORDS)]
    )
    page.caption("options", "Solve fills this sheet, and Compare options extends it.")
    page.sheet.set_row(2, 230)
    chart = charts.frontier(book, options_band(calc), (845, 296))
    page.sheet.insert_chart(
        "A3", chart, {"y_offset": 4, "description": "Cycle time against stations"}
    )
    page.rows("A5:G200", ('LEFT($G5,4)="Best"', looks.BEST), ('$A5<>""', LINED), decimals="BD")
    page.rows("H5:J200", ('$J5="Cheapest"', looks.BEST), ('$H5<>""', LINED))
    page.block("options", "A4")
    _further_columns(page, "costs", "H4:J4")


def _report(
    book: Any, name: str, key: str, columns: Sequence[tuple[float, looks.Look]], title: str
) -> Page:
    page = Page(book, name, title, columns)
    page.caption(key)
    page.sheet.hide()
    return page


def moves(book: Any, name: str) -> None:
    page = _report(
        book, name, "moves", [(22, TEXT), (12, NUMBER), (12, NUMBER), (48, TEXT | WORDS)], "Moves"
    )
    page.block("changes", "A4")
    page.rows("A5:C11", ('$A5="Efficiency"', _SHARE), ("TRUE", LINED), decimals="BC")
    page.rows(f"A14:D{LAST_ROW}", ('$A14<>""', LINED))
    page.block("moves", "A13")


def stations(book: Any, name: str) -> None:
    page = _report(
        book,
        name,
        "station_sheets",
        [(16, TEXT), (52, TEXT), *[(11, NUMBER)] * 3],
        "Station sheets",
    )
    page.define("station_sheets", "A4")
    page.rows(
        f"A4:E{LAST_ROW}",
        ('$C4="Time"', looks.HEADER),
        ('$A4<>""', LINED),
        ('$B4="Overload"', looks.ALERT),
        ('$B4<>""', {"italic": True, "bg_color": palette.PANEL}),
        decimals="CDE",
    )


def diagram(book: Any, name: str) -> None:
    page = _report(book, name, "diagram", [(100, TEXT)], "Precedence diagram")
    page.define("diagram", "A4")
    page.sheet.set_landscape()
    page.sheet.fit_to_pages(1, 1)


def methods(book: Any, name: str) -> None:
    columns = [(28, TEXT), *[(12, NUMBER)] * 3, (12, PERCENT), (34, WORDS)]
    page = _report(book, name, "methods", columns, "Against the hand methods")
    page.rows(
        f"A5:F{LAST_ROW}",
        ("ROW()=ROW($A$5)", looks.BEST),
        ('$B5="Station"', looks.HEADER),
        ('$F5<>""', LINED),
        decimals="CD",
    )
    page.block("methods", "A4")


def scenarios(book: Any, name: str) -> None:
    page = Page(book, name, "Scenarios", [(24, TEXT), *[(18, NUMBER | {"shrink": True})] * 50])
    page.write(
        "A2",
        "Select a scenario's column and click Bring back. Delete a column to drop it.",
        looks.CAPTION,
    )
    page.write("A3", None, _UNSEEN, key="scenario_name")
    page.define("scenarios", "A4")
    page.sheet.set_row(3 + HEAD.index("Record"), None, None, {"hidden": True})
    heading = f'AND(A$4<>"",OR(ROW()=4,ROW()={3 + len(HEAD)}))', looks.HEADER
    shares, rest = ('AND(@<>"",$A4="Efficiency")', _SHARE), ('AND(A$4<>"",$A4<>"")', LINED)
    page.rows(f"A4:AY{LAST_ROW}", heading, shares, rest, decimals="*")
    page.sheet.hide()


def calc(book: Any, name: str) -> None:
    page = Page(book, name, "Working cells of alb-xl. Solve rewrites them.", [])
    page.write("A3", "Format version")
    page.write("C3", FORMAT_VERSION, key="format")
    page.write("A4", "Record")
    page.define("record", "C4")
    page.define("yamazumi", yamazumi_band(name).address)
    page.define("option_bars", options_band(name).address)
    page.define("previous", "A151")
    # Solve moves these to where their cells are.
    for key in ("working", "checked", "problems", "overloads", "stale"):
        page.define(key, "D151")
    page.sheet.hide()
