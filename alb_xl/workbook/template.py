"""All the sheets together."""

import io
from collections.abc import Collection

import xlsxwriter

from alb_xl.workbook.format import SHEETS
from alb_xl.workbook.sheets import charts, input_sheets, output_sheets
from alb_xl.xlsx.package import Package


def build_template(taken: Collection[str] = ()) -> Package:
    """`taken` are the names of sheets that these will stand beside."""
    names = {sheet: _free_name(sheet, {name.casefold() for name in taken}) for sheet in SHEETS}
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_size(2400, 1500)
        input_sheets.line(book, names["Line"])
        output_sheets.balance(book, names["Balance"], names["Calc"])
        output_sheets.options(book, names["Options"], names["Calc"])
        input_sheets.settings(book, names["Settings"])
        output_sheets.moves(book, names["Moves"])
        input_sheets.plan(book, names["Plan"])
        output_sheets.stations(book, names["Stations"])
        output_sheets.diagram(book, names["Diagram"])
        output_sheets.methods(book, names["Methods"])
        output_sheets.scenarios(book, names["Scenarios"])
        output_sheets.calc(book, names["Calc"])
    package = Package(file.getvalue())
    yamazumi, band = "xl/charts/chart1.xml", output_sheets.yamazumi_band(names["Calc"])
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
