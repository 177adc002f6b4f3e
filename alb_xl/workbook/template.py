"""All the sheets together."""

import io
from collections.abc import Collection

import xlsxwriter

from alb_xl.workbook.sheets import (
    balance,
    charts,
    diagram,
    line,
    methods,
    moves,
    options,
    periods,
    scenarios,
    settings,
    stations,
    working_cells,
)
from alb_xl.workbook_format import SHEETS
from alb_xl.xlsx.package import Package


def build_template(taken: Collection[str] = ()) -> Package:
    """`taken` are the names of sheets that these will stand beside."""
    names = {sheet: _free_name(sheet, {name.casefold() for name in taken}) for sheet in SHEETS}
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_size(2400, 1500)
        line.build(book, names["Line"])
        balance.build(book, names["Balance"], names["Calc"])
        options.build(book, names["Options"], names["Calc"])
        settings.build(book, names["Settings"])
        moves.build(book, names["Moves"])
        periods.build(book, names["Plan"])
        stations.build(book, names["Stations"])
        diagram.build(book, names["Diagram"])
        methods.build(book, names["Methods"])
        scenarios.build(book, names["Scenarios"])
        working_cells.build(book, names["Calc"])
    package = Package(file.getvalue())
    yamazumi, band = "xl/charts/chart1.xml", working_cells.yamazumi_band(names["Calc"])
    package.parts[yamazumi] = charts.with_labels_from_cells(
        package.parts[yamazumi].decode(), band
    ).encode()
    return package


def _free_name(name: str, taken: set[str]) -> str:
    options = (
        name,
        f"{name} (alb-xl)",
        *(f"{name} (alb-xl {n})" for n in range(2, len(taken) + 3)),
    )
    return next(option for option in options if option.casefold() not in taken)
