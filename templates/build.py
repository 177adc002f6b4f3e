"""Rebuild the workbooks here, or those named, from sources/: python templates/build.py [NAME]"""

import io
import sys
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from typing import Any

import xlsxwriter

import alb_xl
from alb_xl import Line, Task
from alb_xl.base.xlsx.package import Package
from alb_xl.model.line import with_stations, working_order
from alb_xl.model.settings import FEWEST_MOVES
from alb_xl.model.settings import IN_A_NEW_WORKBOOK as NEW
from alb_xl.reading.choices import Choices
from alb_xl.reading.reader import Reading
from alb_xl.reading.report import Report
from alb_xl.studies.planning import Period
from alb_xl.workbook.files.document import Document
from alb_xl.workbook.formulas.check_column import check_formula
from alb_xl.workbook.host import Formula
from alb_xl.workbook.inputs.inputs import read_inputs
from alb_xl.workbook.jobs import job, reports
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import Page
from alb_xl.workbook.sheets.periods import write_periods

HERE = Path(__file__).parent
HOURS = 7.5
MIX = {"Basic": 300, "Steel": 150, "Smart": 50}


def source(name: str, **choices: Any) -> Line:
    return alb_xl.read_line(HERE / "sources" / f"{name}.csv", **choices)


def solved(line: Line, beside: Package | None = None, **settings: Any) -> Document:
    document = Document.of(Reading(line, Report()), NEW | settings, beside)
    job.solve(document.inputs())
    return document


def blank() -> Document:
    """The live formulas are built around one task, which is then taken out of the table."""
    document = Document.of(Reading(Line([Task("1", 1)]), Report()), NEW)
    inputs = document.inputs()
    job.check(inputs)
    inputs.book.put("read", None)
    first = inputs.book.cell("tasks")._replace(row=inputs.table.top + 1)
    inputs.book.write(
        first, [[None] * 5 + [Formula(check_formula("Task", "Predecessors", "Station"), "")]]
    )
    return document


def e_bike() -> Document:
    document = solved(source("e-bike"), demand=124, hours=HOURS)
    for report in ("board", "stations", "diagram", "methods"):
        reports.REPORTS[report](read_inputs(document.inputs().book))
    return document


def rules() -> Document:
    extra: dict[str, dict[str, Any]] = {
        "B": {"apart": "heat"},
        "E": {"together": "switch", "apart": "heat"},
        "F": {"together": "switch"},
        "I": {"zone": "dry"},
        "K": {"zone": "wet", "fixed_station": (5, 6)},
    }
    tasks = [replace(task, **extra.get(task.id, {})) for task in source("kettle").tasks]
    return solved(Line(tasks), cycle_time=65)


def rebalance() -> Document:
    """The kettle line runs at 75 s. It gains a task, and must now run at 62 s."""
    line = source("kettle")
    today = with_stations(line, alb_xl.minimize_stations(line, 75).assignment)
    tasks = [*today.tasks, Task("M", 11, ["I"], "Print the rating label")]
    document = solved(Line(tasks), cycle_time=62, question=FEWEST_MOVES)
    document.inputs().book.put("board_today", "yes")
    reports.REPORTS["board"](read_inputs(document.inputs().book))
    return document


def trade_off() -> Document:
    """The e-bike line was balanced in the order of its rows, six tasks to a station."""
    line = source("e-bike")
    by_hand = {task.id: 1 + row // 6 for row, task in enumerate(working_order(line))}
    settings = {"question": 2, "stations": 10, "max_moves": 8}
    document = Document.of(Reading(with_stations(line, by_hand), Report()), NEW | settings)
    for report in ("options", "moves"):
        reports.REPORTS[report](read_inputs(document.inputs().book))
    return document


def sewing() -> Document:
    """An operation bulletin lists no predecessors."""
    settings = {"cycle_time": 1.5, "max_machines": 2, "fewest_machines": True}
    document = Document.open(
        HERE / "sources" / "sewing.csv", Choices(in_order=True), lambda _: NEW | settings
    )
    document.source = None
    job.solve(read_inputs(document.inputs().book))
    return document


def sewing_team() -> Document:
    """The same bulletin with its people. One is absent, and the others share out the hour."""
    settings = {"question": 2, "max_machines": 3}
    document = Document.open(
        HERE / "sources" / "sewing.csv", Choices(in_order=True), lambda _: NEW | settings
    )
    document.source = None
    document.take_team(HERE / "sources" / "sewing-team.csv", ())
    job.solve(read_inputs(document.inputs().book))
    for report in ("stations", "manning"):
        reports.REPORTS[report](read_inputs(document.inputs().book))
    return document


def varying_times() -> Document:
    """The kettle line in three models, with times that vary by 10% to 25%."""
    line = source("mixed-models", mix=MIX)
    tasks = [
        replace(task, deviation=round((0.1 + 0.05 * (row % 4)) * line.exact_times[task.id], 1))
        for row, task in enumerate(line.tasks)
    ]
    document = solved(replace(line, tasks=tasks), demand=340, hours=HOURS, confidence=0.9)
    reports.REPORTS["simulation"](read_inputs(document.inputs().book))
    return document


def washer() -> Document:
    """Three models and four options on a conveyor, with the launch order of one shift."""
    line = source("washer", mix={"Eco": 110, "Plus": 170, "Pro": 80})
    document = solved(line, demand=360, hours=HOURS, model_cap=105)
    reports.REPORTS["sequence"](read_inputs(document.inputs().book))
    return document


def gear_cell() -> Document:
    """Machines that run alone, with walks around them and tools to change."""
    places = "Rack", "Lathe", "Hobber", "Washer", "Press", "Bench", "Rack"
    walking = dict(zip(pairwise(places), (2, 2.5, 2, 1.5, 2, 3), strict=True))
    line = replace(source("gear-cell"), walking=walking | {("Lathe", "Bench"): 2.5})
    document = solved(line, cycle_time=72, tool_change=2)
    for report in ("board", "stations", "standard-work"):
        reports.REPORTS[report](read_inputs(document.inputs().book))
    return document


def with_plan_view(document: Document) -> Document:
    for report in ("stations", "layout"):
        reports.REPORTS[report](read_inputs(document.inputs().book))
    return document


def planning() -> Document:
    document = solved(
        source("kettle"), demand=400, hours=HOURS, operator_cost=28, station_cost=40, budget=1600
    )
    inputs = read_inputs(document.inputs().book)
    demand = {"January": 400, "February": 440, "March": 520, "April": 600, "May": 480, "June": 350}
    write_periods(inputs.book, [Period(month, units, HOURS) for month, units in demand.items()])
    reports.REPORTS["options"](inputs)
    reports.REPORTS["plan"](inputs)
    job.keep(inputs, "400 a shift")
    return document


def what_if() -> Document:
    """The stored results are what the functions give, so that the sheet reads well anywhere."""
    line, file = source("kettle"), io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        page = Page(book, "What if", "Demand against stations", [(22, looks.NUMBER)] * 4)
        page.write(
            "A2",
            "Worksheet functions on the tasks of the Line sheet. They need the add-in, on Windows.",
            looks.CAPTION,
        )
        for column, header in zip(
            "ABCD", ("Demand", "Takt (s)", "Fewest stations", "Shortest cycle (s)"), strict=True
        ):
            page.write(f"{column}4", header, looks.HEADER, looks.NUMBER)
        for row, demand in enumerate(range(250, 701, 50), 5):
            takt = HOURS * 3600 / demand
            stations = alb_xl.minimize_stations(line, takt).stations
            cycle_time = alb_xl.minimize_cycle_time(line, stations).cycle_time
            page.write(f"A{row}", demand, looks.INPUT)
            page.sheet.write_formula(
                f"B{row}", f"=albxl_hours*3600/A{row}", page.format(looks.TENTHS), takt
            )
            for column, call, value in (
                ("C", f"ALB_STATIONS(albxl_tasks[#All],B{row})", stations),
                ("D", f"ALB_CYCLE_TIME(albxl_tasks[#All],C{row})", cycle_time),
            ):
                page.sheet.write_formula(
                    f"{column}{row}", f'=IFERROR({call},"needs the add-in")', None, value
                )
    return solved(line, Package(file.getvalue()), demand=400, hours=HOURS)


def main() -> None:
    examples: dict[str, Callable[[], Document]] = {
        "blank": blank,
        "kettle": lambda: solved(source("kettle"), cycle_time=60),
        "e-bike": e_bike,
        "rules": rules,
        "rebalance": rebalance,
        "trade-off": trade_off,
        "mixed-models": lambda: solved(
            source("mixed-models", mix=MIX), cycle_time=68, model_cap=90
        ),
        "washer": washer,
        "sewing": sewing,
        "sewing-team": sewing_team,
        "varying-times": varying_times,
        "u-cell": lambda: with_plan_view(solved(source("pump"), cycle_time=60, layout="u")),
        "two-sided": lambda: with_plan_view(
            solved(source("cab"), cycle_time=130, layout="two-sided")
        ),
        "gear-cell": gear_cell,
        "planning": planning,
        "what-if": what_if,
    }
    for name in sys.argv[1:] or examples:
        document = examples[name]()
        document.inputs().book.reveal("question")
        document.save(HERE / f"{name}.xlsx")


if __name__ == "__main__":
    main()
