"""The functions that programs call. Heavy libraries are imported only by those that need them."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict, Unpack

from alb_xl import planning
from alb_xl.balance import check as find_faults
from alb_xl.errors import InputError
from alb_xl.layouts import Placement, as_it_stands
from alb_xl.line import Line, stations_of, with_stations
from alb_xl.quantities import exact, is_number
from alb_xl.question import Question
from alb_xl.result import Result
from alb_xl.rules import refuse_faults
from alb_xl.solve.answer import solve
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.frontier import frontier as find_frontier
from alb_xl.solve.trade_off import trade_off

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Options(TypedDict, total=False):
    """What every solving function accepts. docs/api.md explains each."""

    time_limit: float
    engine: str
    solver: str
    threads: int | None
    max_operators: int
    model_cap: float | None
    fewest_moves: bool
    max_moves: int | None
    level: bool
    max_machines: int | None
    fewest_machines: bool
    keep_subassemblies: bool
    limits: Mapping[str, float] | None
    utilization: float | None
    layout: str
    renumber: bool


Progress = Callable[[str], None] | None


def read_line(
    source: "str | os.PathLike[str] | pd.DataFrame",
    *,
    sheet: str | None = None,
    task_column: str | None = None,
    time_column: str | None = None,
    predecessor_column: str | None = None,
    mix: Mapping[str, float] | None = None,
    unit: str | None = None,
    in_order: bool = False,
    precedence: "str | os.PathLike[str] | None" = None,
    allowance: float | None = None,
) -> Line:
    """Read the tasks in a file or a DataFrame. What had to be assumed comes as a UserWarning."""
    from alb_xl.reading.files.sources import grid_of_frame, load, precedence_file, read_source
    from alb_xl.reading.reader import read_grids
    from alb_xl.reading.report import Choices

    choices = Choices(
        sheet,
        task_column,
        time_column,
        predecessor_column,
        dict(mix or {}),
        unit,
        in_order,
        allowance,
        precedence_file(Path(precedence) if precedence else None),
    )
    if isinstance(source, str | os.PathLike):
        reading = read_source(load(Path(source)), Path(source).suffix, choices)
    else:
        reading = read_grids([grid_of_frame(source)], choices)
    for warning in reading.report.warnings:
        warnings.warn(str(warning), stacklevel=2)
    return reading.line


def _as_line(line: "Line | pd.DataFrame") -> Line:
    return line if isinstance(line, Line) else read_line(line)


def _solve(line: "Line | pd.DataFrame", question: Question, progress: Progress) -> Result:
    return solve(_as_line(line), question, Clock.start(question.time_limit, progress))


def minimize_stations(
    line: "Line | pd.DataFrame",
    cycle_time: float,
    *,
    progress: Progress = None,
    **options: Unpack[Options],
) -> Result:
    """Type I: the fewest stations at a cycle time."""
    return _solve(line, Question(1, cycle_time=cycle_time, **options), progress)


def minimize_cycle_time(
    line: "Line | pd.DataFrame",
    stations: int,
    *,
    progress: Progress = None,
    **options: Unpack[Options],
) -> Result:
    """Type II: the shortest cycle time on a number of stations."""
    return _solve(line, Question(2, stations=stations, **options), progress)


def minimize_idle_time(
    line: "Line | pd.DataFrame",
    cycle_range: tuple[float | None, float | None] | None = None,
    station_range: tuple[int | None, int | None] | None = None,
    *,
    method: str = "best-first",
    progress: Progress = None,
    **options: Unpack[Options],
) -> Result:
    """Type III: the least idle time over ranges of both. None leaves a limit open."""
    ranges = cycle_range or (None, None), station_range or (None, None)
    return _solve(line, Question(3, None, None, *ranges, method, **options), progress)


def frontier(
    line: "Line | pd.DataFrame",
    cycle_range: tuple[float | None, float | None] | None = None,
    station_range: tuple[int | None, int | None] | None = None,
    *,
    progress: Progress = None,
    **options: Unpack[Options],
) -> list[Result]:
    """The shortest cycle time for each number of stations, fewest first, up to 60 of them."""
    fewest, most = station_range or (None, None)
    question = Question(3, None, None, cycle_range or (None, None), (fewest or 1, most), **options)
    return find_frontier(_as_line(line), question, Clock.start(question.time_limit, progress))


def compare_moves(
    line: "Line | pd.DataFrame",
    *,
    cycle_time: float | None = None,
    stations: int | None = None,
    progress: Progress = None,
    **options: Unpack[Options],
) -> dict[int, Result]:
    """The best answer for 0, 1, 2, … moves from today's stations, where there is one.

    That is the fewest stations at a cycle time, or else the shortest cycle time on these or
    today's stations.
    """
    line = _as_line(line)
    if cycle_time is not None and stations is not None:
        raise InputError("Give a cycle time or a number of stations, not both.")
    size = stations or max(stations_of(line).values(), default=1)
    question = (
        Question(2, stations=size, **options)
        if cycle_time is None
        else Question(1, cycle_time, **options)
    )
    results = trade_off(line, question, Clock.start(question.time_limit, progress))
    return {most: result for most, result in results.items() if result}


def check_balance(
    line: Line,
    assignment: Mapping[str, int],
    cycle_time: float,
    *,
    sides: Mapping[str, str] | None = None,
    starts: Mapping[str, float] | None = None,
    **options: Unpack[Options],
) -> list[str]:
    """What is wrong with a balance made by hand. An empty list means that it is valid.

    Any sides and starts that a layout needs, and that are not given, are worked out.
    """
    question = Question(1, cycle_time, **options)
    refuse_faults(line, question)
    placed = with_stations(line, {str(task): station for task, station in assignment.items()})
    sides = {str(task): side for task, side in (sides or {}).items()}
    given = {str(task): exact(start) for task, start in (starts or {}).items()}
    placement = Placement(stations_of(placed), (), sides, given)
    balance = as_it_stands(line, question, exact(cycle_time), placement)
    balance = replace(balance, sides={**balance.sides, **sides}, starts={**balance.starts, **given})
    return list(map(str, find_faults(balance, question)))


def compare_costs(
    options: Sequence[Result],
    *,
    hours: float,
    operator_cost: float = 0,
    station_cost: float = 0,
    demand: float | None = None,
    budget: float | None = None,
) -> "pd.DataFrame":
    """What each row of a frontier costs over a period of `hours`, and which is the cheapest."""
    import pandas as pd

    if not hours > 0:
        raise InputError(f"The hours must be above 0, not {hours!r}.")
    prices = planning.price(
        options, planning.Costs(hours, operator_cost, station_cost, demand, budget)
    )
    return pd.DataFrame(
        {
            "stations": option.stations,
            "operators": option.balance.staff,
            "cycle_time": option.cycle_time,
        }
        | each._asdict()
        for option, each in zip(options, prices, strict=True)
    )


def plan_periods(
    line: Line,
    demand: Mapping[str, float],
    *,
    hours: float,
    progress: Progress = None,
    **options: Unpack[Options],
) -> dict[str, Result]:
    """For each period in turn: the fewest stations, with the fewest moves from the one before.

    A period with no demand is a shutdown, and is left out of what is returned.
    """
    if not (is_number(hours) and hours > 0):
        raise InputError(f"The hours must be above 0, not {hours!r}.")
    if faults := [
        f'The demand of period "{name}" must be a number, 0 or more, not {units!r}.'
        for name, units in demand.items()
        if not (is_number(units) and units >= 0)
    ]:
        raise InputError(*faults)
    question = Question(1, cycle_time=1, **options)
    periods = [planning.Period(name, units, hours) for name, units in demand.items()]
    results = planning.plan(line, periods, question, Clock.start(question.time_limit, progress))
    return {name: result for name, result in zip(demand, results, strict=True) if result}


def plot_yamazumi(result: Result) -> "Figure":
    """Each station's tasks as a stacked bar, under the cycle time."""
    from alb_xl.pictures.yamazumi import yamazumi_figure

    return yamazumi_figure(result.balance)


def plot_precedence(subject: Line | Result) -> "Figure":
    """The precedence diagram, with a result's stations or a line's own."""
    from alb_xl.pictures.precedence import precedence_figure

    if isinstance(subject, Result):
        return precedence_figure(subject.line, subject.assignment, subject.balance.names)
    return precedence_figure(subject, stations_of(subject), subject.station_names)


def plot_frontier(options: Sequence[Result]) -> "Figure":
    """Cycle time against stations, for what `frontier` returned."""
    from alb_xl.pictures.frontier import frontier_figure

    return frontier_figure(options)
