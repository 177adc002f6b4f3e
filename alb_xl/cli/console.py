"""What the command line prints."""

import math
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from itertools import groupby
from typing import Any

import click
from rich import box
from rich.console import Console
from rich.table import Table

from alb_xl.balance.chances import has_chances, on_time
from alb_xl.balance.equipment import machines_by_station
from alb_xl.balance.result import Result
from alb_xl.base.clock import Progress
from alb_xl.base.compiled import COMPILING
from alb_xl.base.quantities import counted, exact, show, show_down, show_up
from alb_xl.cli.flag_hints import with_flags
from alb_xl.errors import AlbError, Fault, InputError, NoBalanceError
from alb_xl.model.rules.machines import machine_list
from alb_xl.workbook.sheets.moves import move_list

_MOST_LINES, _MOST_STATIONS = 100, 150
_SECONDS_BETWEEN_LOG_LINES = 2


def say(text: str, error: bool = False) -> None:
    """Print a text. A letter that the console's code page lacks becomes a question mark."""
    encoding = (sys.stderr if error else sys.stdout).encoding or "utf-8"
    click.echo(text.encode(encoding, "replace").decode(encoding), err=error)


def tell(kind: str, faults: Sequence[Fault], as_one: bool = False) -> None:
    """Print the first of these errors or warnings."""
    for index, fault in enumerate(faults[:_MOST_LINES]):
        text = with_flags(str(fault))
        say(f"  {text}" if as_one and index else f"{kind}: {text}", error=True)
    if len(faults) > _MOST_LINES:
        say(f"... and {len(faults) - _MOST_LINES:,} more.", error=True)


def fail(error: AlbError) -> int:
    """Print an error, and return the exit status. What follows "no balance" is its detail."""
    tell("Error", error.faults, as_one=isinstance(error, NoBalanceError))
    return 2 if isinstance(error, InputError) else 1


@contextmanager
def progress() -> Iterator[Progress]:
    """Show progress as one changing line on a terminal, and as a line now and then in a log."""
    console = Console(stderr=True)
    if console.is_terminal:
        with console.status("Solving. Ctrl-C stops with the best balance so far.") as status:
            yield status.update
        return
    last = time.monotonic()

    def log(text: str) -> None:
        nonlocal last
        if text == COMPILING or time.monotonic() - last >= _SECONDS_BETWEEN_LOG_LINES:
            last = time.monotonic()
            say(text, error=True)

    yield log


def table(rows: Sequence[Sequence[object]]) -> None:
    """Tables with an empty row between them. The first row of each holds its headers."""
    for filled, part in groupby(rows, bool):
        if filled:
            _table(list(part))
        else:
            say("")


def _table(rows: Sequence[Sequence[object]]) -> None:
    if len(rows[0]) == len(rows) == 1:
        say(str(rows[0][0]))
        return
    shares = (
        "Efficiency",
        "Utilisation",
        "Share of gain",
        "On time",
        "Working",
        "Blocked",
        "Starved",
        "Down",
    )

    def text(value: object, *labels: object) -> str:
        if not isinstance(value, int | float | Fraction):
            return str(value or "")
        if any(label in shares for label in labels):
            return f"{float(value):.1%}"
        return (show_down if labels[0] in ("Output per hour", "Idle time") else show_up)(value)

    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, header in enumerate(rows[0]):
        words = all(isinstance(row[index], str | None) for row in rows[1:])
        grid.add_column(str(header), justify="left" if words else "right", overflow="fold")
    for row in rows[1:]:
        grid.add_row(
            *(text(value, header, row[0]) for value, header in zip(row, rows[0], strict=True))
        )
    console = Console(
        markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 120
    )
    with console.capture() as captured:
        console.print(grid)
    say("\n".join(line.rstrip() for line in captured.get().splitlines()))


def summary(result: Result) -> None:
    """Print a result's message, figures and stations."""
    balance, unit = result.balance, result.line.unit
    figures = result.to_dict()
    say(f"\n{result.message}\n")
    staff = ""
    if balance.staff != result.stations:
        staff = f" with {counted(balance.staff, 'operator')}"
    output = figures["output_per_hour"]
    output = f"{math.floor(10 * exact(output)) / 10:,.1f}" if output >= 1 else show_down(output)
    say(
        f"Stations {result.stations}{staff}, cycle time {show_up(balance.cycle_time)} {unit}, "
        f"bottleneck {show_up(balance.bottleneck)} {unit}, "
        f"idle time {show(result.idle_time)} {unit}\n"
        f"Efficiency {result.efficiency:.1%}, smoothness index {balance.smoothness:.3g}, "
        f"output {output} per hour"
        + (f", proven by {figures['proven_by']}\n" if figures["proven_by"] else "\n")
    )
    rows = list(_station_rows(result, figures))
    table(rows[: 1 + _MOST_STATIONS])
    if result.stations > _MOST_STATIONS:
        say(f"... and {result.stations - _MOST_STATIONS:,} more stations in the workbook.")
    if figures.get("moves"):
        say("")
        table([["Task", "From", "To"], *(row[:3] for row in move_list(balance))])


def _station_rows(result: Result, figures: dict[str, Any]) -> Iterable[Sequence[object]]:
    balance = result.balance
    columns: dict[str, Iterable[object]] = {
        "Station": balance.names or range(1, result.stations + 1)
    }
    if balance.origins and not balance.names:
        columns["Today"] = [origin or "new" for origin in balance.origins]
    if max(balance.crews) > 1:
        columns["Operators"] = balance.staff_by_station
    for side in balance.station_sides if balance.people else ():
        people = (balance.person_at(station + 1, side) for station in range(result.stations))
        columns[f"Operator {side}".strip()] = [person and person.name for person in people]
    columns |= {"Load": balance.loads, "Idle time": balance.idle_times}
    if has_chances(balance):
        columns["On time"] = [
            math.floor(1000 * chance + 1e-6) / 1000 for chance in on_time(balance)
        ]
    if balance.line.is_mixed:
        columns["Peak load"] = [peak.load for peak in balance.peaks]
        columns["Peak unit"] = [peak.name for peak in balance.peaks]
    columns |= {f"Load {model}": loads for model, loads in figures.get("model_loads", {}).items()}
    columns |= {f"Sum of {name}": sums for name, sums in figures.get("station_amounts", {}).items()}
    if "station_machines" in figures:
        columns["Machines"] = map(machine_list, machines_by_station(balance))
    for side in sorted(set(balance.sides.values())) or [""]:
        columns[(side or "tasks").title()] = [
            ", ".join(task.id for task in tasks if balance.sides.get(task.id, "") == side)
            for tasks in balance.stations
        ]
    return [list(columns), *zip(*columns.values(), strict=True)]
