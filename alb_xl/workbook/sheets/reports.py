"""The sheets that hold plain values: Options, Moves, Plan, Stations and Methods."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from alb_xl.balance import Balance
from alb_xl.line import time_of
from alb_xl.planning import Costs, Period, Price, price
from alb_xl.quantities import counted, per_hour, show
from alb_xl.result import Result
from alb_xl.solve.hand_methods import Worked
from alb_xl.workbook.book import Book
from alb_xl.workbook.format import CHART_OPTIONS, HEADERS, PREFIX
from alb_xl.workbook.host import Formula

STALE = "Out of date: the Line sheet has changed since this was made."

# The figures by which balances are set side by side, on Moves and on Scenarios.
COMPARED: dict[str, Callable[[Balance], object]] = {
    "Stations": lambda balance: len(balance.crews),
    "Operators": lambda balance: balance.operators,
    "Cycle time": lambda balance: balance.cycle_time,
    "Bottleneck": lambda balance: balance.bottleneck,
    "Idle time": lambda balance: balance.idle_time,
    "Efficiency": lambda balance: balance.efficiency,
    "Smoothness index": lambda balance: balance.smoothness,
}


def caption(book: Book, key: str, text: str) -> None:
    """The line under a sheet's title, which gives way to a warning once the balance changes."""
    book.put(f"{key}_caption", Formula(f'IF({PREFIX}stale>0,"{STALE}","{text}")', text))


def _proof(result: Result) -> str:
    return "Proven" if result.status == "optimal" else f"Not proven: {show(result.bound)} or more"


def _option_rows(
    options: Sequence[Result], current: int | None = None, chosen: Result | None = None
) -> list[list[object]]:
    """`chosen` is a Type III answer, whose row is the best even if it has one station."""
    single = chosen and chosen.operators == 1
    rivals = [option for option in options if single or option.operators > 1] or options
    best = min(
        rivals, key=lambda option: (option.balance.idle_time, option.cycle_time), default=None
    )
    return [
        [
            option.operators,
            option.cycle_time,
            float(per_hour(option.balance.cycle_time, option.line.unit)),
            option.idle_time,
            option.efficiency,
            _proof(option),
            ", ".join(
                ["Best: least idle time"] * (option is best)
                + ["current"] * (option.operators == current)
            ).capitalize(),
        ]
        for option in options
    ]


def _cost_rows(options: Sequence[Result], costs: Costs | None) -> list[list[object]]:
    def verdict(each: Price) -> str:
        if not each.meets_demand:
            return "Short of demand"
        return "Cheapest" if each.cheapest else "" if each.within_budget else "Over budget"

    if costs is None:
        return []
    rows: list[list[object]] = [
        [p.cost, p.cost_per_unit, verdict(p)] for p in price(options, costs)
    ]
    return [["Cost", "Cost per unit", "Verdict"], *rows]


def options_table(options: Sequence[Result], costs: Costs | None) -> list[list[object]]:
    """The Options sheet as one table with its headers."""
    priced = _cost_rows(options, costs) or [[]] * (len(options) + 1)
    rows = [HEADERS["options"], *_option_rows(options)]
    return [[*row, *more] for row, more in zip(rows, priced, strict=True)]


def write_options(
    book: Book,
    options: Sequence[Result],
    balance: Balance,
    costs: Costs | None,
    chosen: Result | None,
) -> None:
    rows = _option_rows(options, balance.operators if balance.assignment else None, chosen)
    book.put_block("options", rows)
    book.put_block("costs", _cost_rows(options, costs))
    bars = [
        [row[0], *((None, row[1]) if str(row[-1]).startswith("Best") else (row[1], None))]
        for row in rows
    ]
    book.write(book.cell("option_bars"), [*bars, *[[None] * 3] * (CHART_OPTIONS - len(bars))])
    book.show_rows("option_bars", max(1, len(bars)))
    counts = (
        "operators" if any(option.question.max_operators > 1 for option in options) else "stations"
    )
    caption(
        book,
        "options",
        f"The shortest cycle time ({balance.line.unit}) for each number of {counts}. Select "
        "a row and click Use this option.",
    )


def figures(balance: Balance) -> dict[str, object]:
    return {label: figure(balance) for label, figure in COMPARED.items()}


def write_moves(book: Book, before: Balance, after: Balance) -> None:
    old, new = figures(before), figures(after)
    book.put_block(
        "changes", [[label, old[label] if before.assignment else None, new[label]] for label in new]
    )
    moved = [task for task in after.line.tasks if task.station != after.assignment[task.id]]
    rows = [
        [task.id, task.station or "new", after.assignment[task.id], task.description]
        for task in moved
    ]
    book.put_block("moves", rows)
    caption(
        book,
        "moves",
        f"{counted(len(after.moves), 'task')} to move. Times are in {after.line.unit}.",
    )


def _plan_row(result: Result) -> list[object]:
    moves = len(result.balance.moves) if result.question.rebalances else None
    proof = _proof(result) + ", but not the moves" * (
        result.status == "optimal" and bool(moves) and "moves" not in result.proof.second_goals
    )
    return [result.cycle_time, result.operators, result.efficiency, moves, proof]


def plan_table(periods: Sequence[Period], results: Sequence[Result]) -> list[list[object]]:
    rows = zip(periods, map(_plan_row, results), strict=True)
    return [[*HEADERS["periods"], *HEADERS["plan"]], *([*period, *row] for period, row in rows)]


def write_plan(book: Book, periods: Mapping[int, Period], results: Sequence[Result]) -> None:
    by_row = dict(zip(periods, map(_plan_row, results), strict=True))
    book.put_block(
        "plan",
        [by_row.get(row, []) for row in range(book.area("periods").top + 1, max(periods) + 1)],
    )
    line, assignments = results[0].line, [result.assignment for result in results]
    rows = [[task.id, *(assignment[task.id] for assignment in assignments)] for task in line.tasks]
    book.put_block(
        "plan_stations", [["Task", *(period.name for period in periods.values())], *rows]
    )
    caption(
        book,
        "plan",
        "The fewest stations for each period, with the fewest moves from the one before. "
        f"Takt is in {line.unit}.",
    )


def write_stations(book: Book, balance: Balance) -> None:
    rows: list[list[object]] = []
    for number, (tasks, crew) in enumerate(zip(balance.stations, balance.crews, strict=True), 1):
        staff = f"{crew} operators, each on a unit for {crew} cycles" if crew > 1 else None
        rows.append([f"Station {number}", staff, "Time", "Start", "End"])
        start = Fraction()
        for task in tasks:
            time = time_of(balance.line, task)
            rows.append([task.id, task.description, time, start, start + time])
            start += time
        end = crew * balance.cycle_time
        rows += [
            [
                None,
                "Idle time" if start <= end else "Overload",
                abs(end - start),
                *sorted((start, end)),
            ],
            [],
        ]
    book.put_block("station_sheets", rows)
    caption(
        book,
        "station_sheets",
        f"Cycle time {show(balance.cycle_time)} {balance.line.unit}. Tasks are in working order.",
    )


def method_rows(
    balance: Balance, label: str, methods: Mapping[str, Worked | None]
) -> list[list[object]]:
    def row(name: str, each: Balance, saving: str | None) -> list[object]:
        return [name, each.operators, each.cycle_time, each.idle_time, each.efficiency, saving]

    def saving(other: Balance) -> str:
        stations, time = other.operators - balance.operators, other.cycle_time - balance.cycle_time
        if stations > 0:
            return counted(
                stations, "operator" if other.operators > len(other.crews) else "station"
            )
        return f"{show(time)} {balance.line.unit} per cycle" if time > 0 else "Nothing"

    return [row(label, balance, None)] + [
        row(name, other.balance, saving(other.balance))
        if other
        else [name, *[None] * 4, "The method cannot keep the rules"]
        for name, other in methods.items()
    ]


def method_work(methods: Mapping[str, Worked | None]) -> list[list[object]]:
    """Each method's stations, to be checked against a textbook's."""
    rows: list[list[object]] = []
    for name, worked in methods.items():
        if not worked:
            continue
        balance = worked.balance
        rows += [
            [],
            [name, "Station", "Load", "Idle time", "Utilisation", "Tasks in the order chosen"],
        ]
        for index, ids in enumerate(worked.chosen):
            used = balance.paces[index] / balance.cycle_time
            figures = balance.loads[index], balance.idle_times[index], used
            rows.append([None, index + 1, *figures, ", ".join(ids)])
    return rows
