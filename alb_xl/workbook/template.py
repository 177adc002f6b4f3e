"""The empty workbook, built with XlsxWriter: all its sheets, or one that an older format lacks."""

import io
from collections.abc import Collection, Sequence

import xlsxwriter

from alb_xl.base.xlsx.package import Package
from alb_xl.workbook.sheets import (
    balance,
    board,
    charts,
    columns,
    diagram,
    line,
    machines,
    manning,
    manning_options,
    mends,
    methods,
    moves,
    options,
    orders,
    periods,
    plan_view,
    scenarios,
    sequence,
    settings,
    shift_board,
    simulation,
    slips,
    standard_work,
    standing_plan,
    stations,
    team,
    trade_off,
    walks,
    working_cells,
)

SHEETS = {
    "Line": line.build,
    "Balance": balance.build,
    "Board": board.build,
    "Mends": mends.build,
    "Options": options.build,
    "Settings": settings.build,
    "Columns": columns.build,
    "Walks": walks.build,
    "Team": team.build,
    "Manning": manning.build,
    "Manning options": manning_options.build,
    "Shift board": shift_board.build,
    "Slips": slips.build,
    "Machines": machines.build,
    "Standing plan": standing_plan.build,
    "Orders": orders.build,
    "Sequence": sequence.build,
    "Simulation": simulation.build,
    "Moves": moves.build,
    "Trade-off": trade_off.build,
    "Plan": periods.build,
    "Stations": stations.build,
    "Standard work": standard_work.build,
    "Diagram": diagram.build,
    "Plan view": plan_view.build,
    "Methods": methods.build,
    "Scenarios": scenarios.build,
    "Calc": working_cells.build,
}


def build_template(taken: Collection[str] = (), only: Sequence[str] = tuple(SHEETS)) -> Package:
    """Return the empty workbook. `taken` are the names of sheets that these will stand beside."""
    names = {sheet: _free_name(sheet, {name.casefold() for name in taken}) for sheet in SHEETS}
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_size(2400, 1500)
        book.calc_sheet = names["Calc"]  # for the charts that read it
        for sheet in only:
            SHEETS[sheet](book, names[sheet])
    package = Package(file.getvalue())
    if "Balance" in only:
        part, band = "xl/charts/chart1.xml", working_cells.yamazumi_band(names["Calc"])
        package.parts[part] = charts.with_labels_from_cells(
            package.parts[part].decode(), band
        ).encode()
    return package


def _free_name(name: str, taken: set[str]) -> str:
    options = (
        name,
        f"{name} (alb-xl)",
        *(f"{name} (alb-xl {n})" for n in range(2, len(taken) + 3)),
    )
    return next(option for option in options if option.casefold() not in taken)
