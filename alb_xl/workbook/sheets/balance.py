"""The Balance sheet. Its cells are filled by the live formulas."""

from typing import Any

from alb_xl.base import palette
from alb_xl.model.line import VALUE_CLASSES
from alb_xl.model.workbook_format import FIGURES, OPERATOR
from alb_xl.workbook.formulas.station_rows import OVER_THE_CYCLE
from alb_xl.workbook.sheets import charts
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import CENTRED, LAST_ROW, LINED, NUMBER, PERCENT, WORDS, Page
from alb_xl.workbook.sheets.working_cells import yamazumi_band

_FIGURE_LOOKS = {
    "efficiency": PERCENT,
    "balance_delay": PERCENT,
    "output": looks.TENTHS,
    "smoothness": NUMBER | {"num_format": "0.00"},
    "stations": NUMBER,
    "minimum": NUMBER,
}


def build(book: Any, name: str) -> None:
    """Lay out the empty Balance sheet."""
    columns = [
        (19, CENTRED),
        (12, NUMBER),
        (10, NUMBER),
        (11, PERCENT),
        (48, WORDS | looks.WRAPPED),
    ]
    columns += [(16, WORDS | looks.WRAPPED), *[(10, NUMBER | looks.WRAPPED)] * 13]
    page = Page(book, name, "Balance", columns)
    page.sheet.set_landscape()
    page.status("A2:F2", "balance_status")
    page.write("A3:F3", "", looks.NOTES, key="notes")
    page.write("A4", "", looks.CAPTION, key="caption")
    for row, (key, label) in enumerate(FIGURES.items(), 5):
        page.sheet.set_row(row - 1, 25)
        page.write(f"A{row}", label, LINED, {"font_color": palette.MUTED})
        figure = {"bold": True, "font_size": 14, "shrink": True} | _FIGURE_LOOKS.get(key, NUMBER)
        page.write(f"B{row}", None, LINED, figure, key=f"figure_{key}")
        if key not in _FIGURE_LOOKS:
            page.rows(f"B{row}", decimals={"B": looks.LOAD if key == "bottleneck" else looks.CYCLE})
    chart = charts.yamazumi(book, yamazumi_band(book.calc_sheet), (600, 294))
    page.sheet.insert_chart(
        "C5", chart, {"x_offset": 12, "y_offset": 2, "description": "Yamazumi chart"}
    )
    # The key to the colours shows only once the tasks have value classes.
    page.write("A14", None, looks.UNSEEN, key="classes")
    for column, kind, (fill, text) in zip("BCD", VALUE_CLASSES, palette.VALUE_COLOURS, strict=True):
        page.write(f"{column}14", kind, looks.UNSEEN, CENTRED, {"shrink": True})
        page.when(
            f"{column}14", '$A$14<>""', {"bg_color": fill, "font_color": text, "num_format": "@"}
        )
    page.write("A15:F15", "", {"bold": True, "align": "left", "shrink": True}, key="machines")
    page.rows(
        f"A17:F{LAST_ROW}",
        (
            f'LEFT($F17,{len(OVER_THE_CYCLE)})="{OVER_THE_CYCLE}"',
            LINED | {"bg_color": palette.CAUTION_FILL},
        ),
        ('AND($F17<>"",$F17<>"OK")', looks.ALERT),
        ('$A17<>""', LINED),
        decimals={"B": looks.LOAD, "C": looks.CYCLE},
    )
    page.rows(
        f"G17:S{LAST_ROW}",
        (f'AND($A17<>"",LEFT(G$16&" ",{len(OPERATOR) + 1})="{OPERATOR} ")', looks.INPUT),
        ('AND($A17<>"",G$16<>"")', LINED),
        decimals={"*": f'IF(LEFT(G$16,5)="Load ",{looks.LOAD},0)'},
    )
    page.block("loads", "A16")
    page.further_columns("more_loads", "G16:S16")
    page.sheet.repeat_rows(15)
