"""The Balance sheet. Its cells are filled by the live formulas."""

from typing import Any

from alb_xl import palette
from alb_xl.line import VALUE_CLASSES
from alb_xl.workbook.sheets import charts
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import (
    CENTRED,
    LAST_ROW,
    LINED,
    NUMBER,
    PERCENT,
    WORDS,
    Page,
)
from alb_xl.workbook.sheets.working_cells import yamazumi_band
from alb_xl.workbook_format import (
    FIGURES,
)

_FIGURE_LOOKS = {
    "efficiency": PERCENT,
    "balance_delay": PERCENT,
    "output": looks.TENTHS,
    "smoothness": NUMBER | {"num_format": "0.0##"},
}


def build(book: Any, name: str) -> None:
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
    chart = charts.yamazumi(book, yamazumi_band(book.calc_sheet), (905, 392))
    page.sheet.insert_chart(
        "C4", chart, {"x_offset": 12, "y_offset": 2, "description": "Yamazumi chart"}
    )
    # The key to the colours shows only once the tasks have value classes.
    page.write("A13", None, looks.UNSEEN, key="classes")
    for column, kind, (fill, text) in zip("BCD", VALUE_CLASSES, palette.VALUE_COLOURS, strict=True):
        page.write(f"{column}13", kind, looks.UNSEEN, CENTRED, {"font_size": 9})
        page.when(
            f"{column}13", '$A$13<>""', {"bg_color": fill, "font_color": text, "num_format": "@"}
        )
    page.write("A14", None, {"bold": True, "align": "left"}, key="machines")
    overloaded = 'AND($F16<>"",$F16<>"OK")', looks.ALERT
    page.rows(f"A16:F{LAST_ROW}", overloaded, ('$A16<>""', LINED), decimals="BC")
    page.rows(f"G16:S{LAST_ROW}", ('@<>""', LINED), decimals="*")
    page.block("loads", "A15")
    page.further_columns("more_loads", "G15:S15")
    page.sheet.repeat_rows(14)
