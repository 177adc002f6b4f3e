"""Putting a balance on the sheets: the Station column, the status, the figures and the chart."""

import math
from collections.abc import Mapping
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.balance.chances import has_chances
from alb_xl.balance.decimals import cycle_to_show, decimals_of
from alb_xl.base.quantities import CELL_PRECISION, SECONDS_PER_UNIT, counted, per_hour, plain
from alb_xl.base.xlsx.references import absolute
from alb_xl.errors import Cell
from alb_xl.model.workbook_format import CHART_STATIONS, COULD_GO_TO, FIGURES, MOVE, PREFIX, TASKS
from alb_xl.reading.grid import unreadable
from alb_xl.workbook.formulas.band import SLACK, Band, rounded
from alb_xl.workbook.formulas.chart_rows import ChartRows
from alb_xl.workbook.formulas.check_column import check_formula, row_in_table
from alb_xl.workbook.formulas.edit_hints import EditHints
from alb_xl.workbook.formulas.layouts.straight import StraightCells
from alb_xl.workbook.formulas.station_rows import NOT_COUNTED, StationRows
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.formulas.watching import Watching
from alb_xl.workbook.host import Formula
from alb_xl.workbook.inputs import placing
from alb_xl.workbook.inputs.inputs import Inputs, station_cell
from alb_xl.workbook.sheets import balance as balance_sheet
from alb_xl.workbook.state.notes import Notes

OUT_OF_DATE = "Out of date: the tasks or settings have changed since this balance. Click Solve."
_EDITED = "Edited by hand, so no longer proven. "
_SUMMARY = (
    *("message", "cycle", "used", "operators", "work", "changed", "edited", "stale", "status"),
    *("notes", "moves"),
)


def show(inputs: Inputs, balance: Balance, message: str, notes: Notes) -> None:
    """Write the balance and all its live formulas."""
    book, table = inputs.book, inputs.table
    book.grid_of(TASKS)  # so that the table has the columns that were just added
    summary = Band(book.cell("working"), _SUMMARY, 1)
    watching = Watching(inputs, summary)
    task_rows = TaskRows(inputs, balance, watching.settings)
    for header in task_rows.layout.headers:
        placing.claim(inputs, header)
    stations = StationRows(balance, task_rows, summary)
    if task_rows.plain_times:
        stations.fill(*map(task_rows.column, (table.times[""], table.optional["station"])))
    else:
        stations.fill(task_rows.band.span("time"), task_rows.band.span("station"))
    corner, further = book.cell("yamazumi"), stations.further_columns()
    widths = balance_sheet.widths_for(
        book, len(balance.crews) * len(balance.station_sides), further
    )
    chart = ChartRows(balance, task_rows, stations, summary, corner, widths.of_the_chart)
    task_rows.fill(stations.overloads)
    hints = EditHints(balance, task_rows, chart.found, summary.at("stale"))
    shows_room = bool(balance.assignment)
    live = {
        "move": placing.live_column(inputs, MOVE, inputs.has_today),
        "room": placing.live_column(inputs, COULD_GO_TO, shows_room),
    }
    if shows_room:
        hints.fill_room(inputs.rules_with_moves)
    if inputs.has_today:
        summary.set("moves", 0, hints.fill_moves())
    watching.fill(task_rows.band, hints.band)
    _summarise(summary, inputs, balance, message, watching, task_rows, stations)

    summary.set("notes", 0, "\n".join(notes.on_top))
    # The table grows first, so that every formula finds the columns and rows that it names.
    area = book.area(TASKS)
    book.resize(TASKS, area._replace(bottom=table.bottom, right=max(area.right, *table.headers)))
    bands = [summary, watching.counts, watching.settings]
    if task_rows.people:
        bands += [task_rows.people.paces, task_rows.people.band]
    bands += [task_rows.band, task_rows.links, task_rows.rules.band, *stations.bands]
    bands += [chart.found, *watching.copies]
    book.put_block("working", [row for band in bands for row in band.rows])
    book.put_or_define("station_names", stations.band.area("name"))
    for key in filter(live.get, live):
        book.put_or_define(f"hint_{key}", hints.band.area(key))
    book.resize("checked", task_rows.band.area("checked"))
    book.resize("problems", task_rows.band.area("problem"))
    book.resize("overloads", stations.band.area("check"))
    book.resize("stale", summary.area("stale"))
    watching.define_names()
    task_rows.layout.define_names(book, task_rows.band)
    book.write(corner, chart.band.rows)
    book.show_rows("yamazumi", chart.found.height)
    _write_task_columns(inputs, balance, task_rows, hints, live)

    balance_sheet.write_tables(book, stations.table(), further, widths)
    # Of the rows that wait for further stations, one is printed.
    balance_sheet.write_notes(book, notes, summary, stations.count + 1 if stations.count else 12)
    for key, figure in _figures(balance, summary, stations).items():
        book.put(f"figure_{key}", figure)
    for key in ("status", "balance_status"):
        book.put(key, Formula(summary.from_afar("status"), message))
    book.put_decimals(decimals_of(balance))
    book.put("machines", _line_above_the_table(stations))
    book.put_lines("caption", [_caption(task_rows.layout, len(notes.below))])
    book.put("classes", "yes" if any(task.value_class for task in balance.line.tasks) else None)


def _line_above_the_table(stations: StationRows) -> Formula | None:
    parts = [stations.chances.riskiest()] if stations.chances else []
    parts += filter(None, [stations.machines.needed()])
    text, value = "&".join(each.text for each in parts), "".join(str(p.value) for p in parts)
    return Formula(text, value) if parts else None


def _summarise(
    summary: Band,
    inputs: Inputs,
    balance: Balance,
    message: str,
    watching: Watching,
    task_rows: TaskRows,
    stations: StationRows,
) -> None:
    table, tasks, at = inputs.table, task_rows.band, summary.at
    column = task_rows.column(table.optional["station"])

    def put(key: str, text: str, value: float | str) -> None:
        summary.set(key, 0, Formula(text, value))

    summary.set("message", 0, message)
    put(
        "cycle",
        _cycle_formula(inputs, balance, stations.band.span("load")),
        plain(balance.cycle_time),
    )
    numbers = tasks.span("station") if task_rows.names else column
    highest = f"MAX(INT(MAX({numbers})),IF({at('edited')}=0,{stations.count},0))"
    put("used", f"MIN({highest},{stations.band.height})", stations.count)
    first, paid = stations.band.at(stations.paid), stations.band.span(stations.paid)
    operators = f"IF({at('used')}=0,0,SUM({first}:INDEX({paid},{at('used')})))"
    put("operators", operators, balance.operators if stations.count else 0)
    put("work", f"SUM({stations.band.span('load')})", plain(sum(balance.loads, Fraction())))
    put("changed", watching.of_the_balance(), 0)
    names = f",{task_rows.people.band.span('edited')}" if task_rows.people else ""
    put("edited", f"SUM({tasks.span('edited')}{names})", 0)
    put("stale", f"IFERROR({at('changed')}+{at('edited')},1)", 0)
    faults = f'ROWS({tasks.span("problem")})-COUNTIF({tasks.span("problem")},"OK")'
    flagged = f'"See the Check column: "&({faults})&" flagged."'
    verdict = f'IF({faults}=0,"{task_rows.layout.when_all_is_well}",{flagged})'
    if balance.setups:
        verdict = f'"{NOT_COUNTED}."'
    if inputs.has_today and (most := inputs.settings.max_moves) is not None:
        too_many = f"More moves than the {most} allowed."
        verdict = f'IF(AND({faults}=0,{at("moves")}>{most}),"{too_many}",{verdict})'
    if inputs.has_today:
        verdict += f'&" Moves from today: "&{at("moves")}&"."'
    status = (
        f'IF({at("changed")}>0,"{OUT_OF_DATE}",IF({at("edited")}>0,'
        f'"{_EDITED}"&{verdict},{at("message")}))'
    )
    if not balance.assignment:
        status = f"IF(COUNT({column})=0,{at('message')},{status})"
    put("status", f'IFERROR({status},"{OUT_OF_DATE}")', message)


def _cycle_formula(inputs: Inputs, balance: Balance, loads: str) -> str:
    """A cycle time that is given follows the settings. One that was found stays."""
    found = repr(plain(balance.cycle_time))
    if not balance.assignment:
        found = f"IF(MAX({loads})>0,MAX({loads})/{plain(balance.usable_share)!r},{found})"
    if not inputs.settings.gives_the_cycle or not isinstance(
        inputs.book.value("cycle_time"), int | float | None
    ):
        return found
    typed, demand, hours = (PREFIX + key for key in ("cycle_time", "demand", "hours"))
    if isinstance(inputs.book.value("hours"), int | float | None):
        per_hour_of_unit = plain(3600 / SECONDS_PER_UNIT[balance.line.unit])
        found = f"IF(N({demand})*N({hours})>0,{hours}*{per_hour_of_unit!r}/{demand},{found})"
    return f"IF(N({typed})>0,{typed},{found})"


def _write_task_columns(
    inputs: Inputs,
    balance: Balance,
    task_rows: TaskRows,
    hints: EditHints,
    live: Mapping[str, int | None],
) -> None:
    table, grid = inputs.table, inputs.table.grid
    ids = dict(zip(inputs.reading.rows, (task.id for task in balance.line.tasks), strict=True))
    station, check = table.optional["station"], table.columns("check")[-1]
    last = table.bottom
    while last not in ids and grid.value(last, table.id) is not None:
        last -= 1  # a total row is the user's own
    rows = range(table.top + 1, last + 1)

    def header(column: int) -> str:
        return str(grid.raw(table.top, column))

    layout, predecessors = task_rows.layout, next(map(header, table.predecessors), None)
    text = check_formula(
        header(table.id), predecessors, header(station), layout.checks_new_rows, bool(balance.names)
    )
    others = {row: "Unassigned" if grid.raw(row, table.id) is not None else "" for row in rows}
    checks = [
        [Formula(text, task_rows.problems[ids[row]] if row in ids else others[row])] for row in rows
    ]
    stations = [[_station_in_row(inputs, balance, ids.get(row, ""), row)] for row in rows]
    inputs.book.write(Cell(grid.name, rows[0], station), stations)
    inputs.book.write(Cell(grid.name, rows[0], check), checks)
    tasks, number = {task.id: task for task in balance.line.tasks}, row_in_table(header(table.id))
    for key, column in live.items():
        if column:
            cells = [[hints.in_table(key, ids.get(row, ""), number)] for row in rows]
            inputs.book.write(Cell(grid.name, rows[0], column), cells)
    placed = [layout.in_table(tasks.get(ids.get(row, "")), number) for row in rows]
    for index, name in enumerate(layout.headers):
        corner = Cell(grid.name, rows[0], placing.column_of(inputs, name) or 0)
        inputs.book.write(corner, [[cells[index]] for cells in placed])


def _station_in_row(inputs: Inputs, balance: Balance, task: str, row: int) -> object:
    """Words that are no station, such as "tbd", stay until the task gets one."""
    if task in balance.assignment:
        return station_cell(balance.names, balance.assignment[task])
    typed = inputs.table.grid.raw(row, inputs.table.optional["station"])
    is_a_note = isinstance(typed, str) and task not in inputs.reading.station_column.numbers
    return typed if is_a_note and not unreadable(typed) else None


def _figures(balance: Balance, summary: Band, stations: StationRows) -> dict[str, Formula]:
    cycle, used, operators, work = map(summary.from_afar, ("cycle", "used", "operators", "work"))
    paces, ends, in_use = (
        absolute(stations.operators.band.area(column)) for column in ("pace", "end", "staffed")
    )
    hour = plain(3600 / SECONDS_PER_UNIT[balance.line.unit])
    placed = sum(balance.loads, Fraction())
    paid = balance.operators * balance.cycle_time
    decimals = decimals_of(balance).cycle
    shown, rounded_up = cycle_to_show(balance, decimals), f"ROUNDUP({cycle},{max(decimals, 2)})"
    figures: dict[str, tuple[str, Fraction | float]] = {
        "stations": (used, len(balance.crews)),
        "cycle_time": (cycle if shown == balance.cycle_time else rounded_up, shown),
        "bottleneck": (f"MAX({ends})", balance.bottleneck),
        "idle_time": (f"ROUND({operators}*{cycle}-{work},10)", paid - placed),
        "efficiency": (f"{work}/({operators}*{cycle})", placed / paid),
        "balance_delay": (f"ROUND(1-{work}/({operators}*{cycle}),12)", 1 - placed / paid),
        "smoothness": (f"SQRT(SUMPRODUCT({in_use}*(MAX({paces})-{paces})^2))", balance.smoothness),
        "minimum": (
            f"MAX(1,ROUNDUP({work}/{cycle}/{SLACK},0))",
            max(1, math.ceil(placed / balance.cycle_time / CELL_PRECISION)),
        ),
        "output": (
            f"{hour!r}/MAX({cycle},{ends})",
            per_hour(max(balance.cycle_time, balance.bottleneck), balance.line.unit),
        ),
    }
    for key in FIGURES.keys() - {"stations", "cycle_time"} if balance.setups else ():
        text, value = figures[key]
        figures[key] = f'IF({summary.from_afar("edited")}>0,"?",{text})', value
    return {
        key: Formula(
            f'IF({used}=0,"",{figures[key][0]})', float(figures[key][1]) if stations.count else ""
        )
        for key in FIGURES
    }


def _caption(layout: StraightCells, notes_below: int) -> str:
    balance = layout.balance
    said = [f"Times are in {balance.line.unit}. Dashed: the cycle time."]
    if balance.usable_share < 1:
        said.append(f"Dotted: the target of {rounded(plain(100 * balance.usable_share))}%.")
    if balance.line.is_mixed:
        said.append("A load is the average over all units, and the peak is the slowest unit's.")
    if balance.people:
        said.append("Loads are in each person's own times.")
    if has_chances(balance):
        said.append("%: the share of the units that are on time.")
    said += filter(None, [layout.caption])
    if balance.operators > len(balance.workplaces):
        said.append(
            f"There are {balance.operators} operators, and a bar is the load on one of them."
        )
    if len(balance.crews) > (most := CHART_STATIONS // len(layout.sides)):
        said.append(f"The chart shows the first {most} stations.")
    if notes_below:
        said.append(f"Under the table: {counted(notes_below, 'more note')}.")
    return " ".join(said)
