"""The hidden Calc sheet. The live formulas fill it."""

from typing import Any

from alb_xl.base.xlsx.references import Area
from alb_xl.model.workbook_format import CHART_OPTIONS, CHART_STATIONS, FORMAT_VERSION
from alb_xl.workbook.sheets.page import Page


def yamazumi_band(calc: str) -> Area:
    """Return the first column of the cells that the Balance chart reads."""
    return Area(calc, 11, 1, 10 + CHART_STATIONS, 1)


def options_band(calc: str) -> Area:
    """Return the first column of the cells that the Options chart reads."""
    return Area(calc, 81, 1, 80 + CHART_OPTIONS, 1)


def build(book: Any, name: str) -> None:
    """Lay out the hidden Calc sheet."""
    page = Page(book, name, "Working cells of alb-xl. Solve rewrites them.", [])
    page.write("A3", "Format version")
    page.write("C3", FORMAT_VERSION, key="format")
    page.write("A4", "Record")
    page.define("record", "C4")
    page.write("A5", "Decimals")
    page.write("C5", 0, key="decimals")
    page.write("C6", 0, key="cycle_decimals")
    page.write("A7", "No note is urgent")
    page.define("calm", "C7:C8")  # on Line, and on Balance
    page.define("yamazumi", yamazumi_band(name).address)
    page.define("option_bars", options_band(name).address)
    page.define("memory", "C151:C190")
    # Solve moves these to where their cells are.
    for key in ("working", "checked", "problems", "overloads", "stale"):
        page.define(key, "D151")
    page.sheet.hide()
