"""The functions that programs call. Heavy libraries are imported only by those that need them."""

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict, TypeVar, Unpack

from alb_xl.balance.check import check as find_faults
from alb_xl.balance.layouts import Placement, as_it_stands
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.base.quantities import exact, is_number
from alb_xl.errors import InputError
from alb_xl.model.line import Line, stations_of, with_stations
from alb_xl.model.operators import Operator, as_team
from alb_xl.model.question import Question
from alb_xl.model.rules import refuse_faults
from alb_xl.model.settings import SETTINGS, Settings
from alb_xl.model.skills import refuse_team
from alb_xl.solve.answer import solve
from alb_xl.studies import planning
from alb_xl.studies.frontier import frontier as find_frontier
from alb_xl.studies.manning.plan import Limits, Manning
from alb_xl.studies.simulation.outcome import Simulation
from alb_xl.studies.trade_off import trade_off

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


class Options(TypedDict, total=False):
    """The keywords of every solving function. Each is declared in settings.py."""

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
    variation: float | None
    confidence: float | None
    team: Sequence[Operator] | None


Progress = Callable[[str], None] | None
Function = TypeVar("Function", bound=Callable[..., object])


def _with_options(function: Function) -> Function:
    """Add the keywords that all solving functions share to one's help."""
    lines = [
        f"        {key}: {each.label}. {each.hint}. The default is {each.default!r}."
        for key, each in SETTINGS.items()
        if key in Options.__annotations__
    ]
    lines.append("        team: The Operators to choose from, one for each station.")
    lines.append("        threads: How many cores to use. The default is all.")
    function.__doc__ = "\n".join([function.__doc__ or "", "    Options:", *lines])
    return function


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
    """Read the tasks in a file or a DataFrame. What had to be assumed comes as a UserWarning.

    Args:
        source: A workbook, a text table, an .alb or .IN2 file, or a DataFrame.
        sheet: The sheet with the tasks, if several could hold them.
        task_column, time_column, predecessor_column: A column's header or letter. The last may
            also be "none".
        mix: The demand for each model of a mixed line, in any proportion.
        unit: The unit of the times, if the table does not name it: "s", "min", "h" and others.
        in_order: Whether each task comes after the one in the row above it.
        precedence: A second file, with the precedence.
        allowance: A share such as 0.12, for a time study that has none of its own.

    Example:
        >>> import pandas as pd
        >>> line = read_line(pd.DataFrame({"Task": ["A", "B"], "Time": [3, 4]}), in_order=True)
        >>> line.tasks[1].predecessors
        ('A',)
    """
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


@_with_options
def minimize_stations(
    line: "Line | pd.DataFrame",
    cycle_time: float,
    *,
    progress: Progress = None,
    **options: Unpack[Options],
) -> Result:
    """Find the fewest stations at a cycle time (Type I).

    Args:
        line: A Line, or a DataFrame of tasks.
        cycle_time: The most time at a station, in the line's unit.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> minimize_stations(Line([Task("A", 30), Task("B", 40)]), 60).stations
        2
    """
    return _solve(line, Question(1, cycle_time=cycle_time, **options), progress)


@_with_options
def minimize_cycle_time(
    line: "Line | pd.DataFrame",
    stations: int,
    *,
    progress: Progress = None,
    **options: Unpack[Options],
) -> Result:
    """Find the shortest cycle time on a number of stations (Type II).

    Args:
        line: A Line, or a DataFrame of tasks.
        stations: How many there are. With `max_operators`, this counts operators.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> minimize_cycle_time(Line([Task("A", 30), Task("B", 40)]), 2).cycle_time
        40
    """
    return _solve(line, Question(2, stations=stations, **options), progress)


@_with_options
def minimize_idle_time(
    line: "Line | pd.DataFrame",
    cycle_range: tuple[float | None, float | None] | None = None,
    station_range: tuple[int | None, int | None] | None = None,
    *,
    method: str = "best-first",
    progress: Progress = None,
    **options: Unpack[Options],
) -> Result:
    """Find the least idle time over ranges of the cycle time and the stations (Type III).

    Args:
        line: A Line, or a DataFrame of tasks.
        cycle_range, station_range: The lowest and the highest. None leaves a limit open.
        method: "best-first", or Shin and Lee's "a", "b" or "direct".
        progress: A function that is given a line of text twice a second.

    Example:
        >>> minimize_idle_time(Line([Task("A", 30), Task("B", 40)]), (30, 60)).idle_time
        10
    """
    ranges = cycle_range or (None, None), station_range or (None, None)
    return _solve(line, Question(3, None, None, *ranges, method=method, **options), progress)


@_with_options
def frontier(
    line: "Line | pd.DataFrame",
    cycle_range: tuple[float | None, float | None] | None = None,
    station_range: tuple[int | None, int | None] | None = None,
    *,
    progress: Progress = None,
    **options: Unpack[Options],
) -> list[Result]:
    """Find the shortest cycle time for each number of stations, fewest first, up to 60 of them.

    Args:
        line: A Line, or a DataFrame of tasks.
        cycle_range, station_range: The lowest and the highest. None leaves a limit open.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> [each.cycle_time for each in frontier(Line([Task("A", 30), Task("B", 40)]))]
        [70, 40]
    """
    fewest, most = station_range or (None, None)
    question = Question(3, None, None, cycle_range or (None, None), (fewest or 1, most), **options)
    return find_frontier(_as_line(line), question, Clock.start(question.time_limit, progress))


@_with_options
def compare_moves(
    line: "Line | pd.DataFrame",
    *,
    cycle_time: float | None = None,
    stations: int | None = None,
    progress: Progress = None,
    **options: Unpack[Options],
) -> dict[int, Result]:
    """Find the best answer for at most 0, 1, 2, … moves from today's stations, by that number.

    Args:
        line: A Line or a DataFrame, with today's stations.
        cycle_time: Asks for the fewest stations at this cycle time.
        stations: Asks for the shortest cycle time on these. With neither, it is on today's.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> line = Line([Task("A", 30, station=1), Task("B", 40, station=1)])
        >>> {k: each.cycle_time for k, each in compare_moves(line, stations=2).items()}
        {0: 70, 1: 40}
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


@_with_options
def check_balance(
    line: Line,
    assignment: Mapping[str, int],
    cycle_time: float,
    *,
    sides: Mapping[str, str] | None = None,
    starts: Mapping[str, float] | None = None,
    **options: Unpack[Options],
) -> list[str]:
    """List what is wrong with a balance made by hand. An empty list means that it is valid.

    With a team, the stations get the people who run them quickest.

    Args:
        line: The tasks.
        assignment: The station of each task id, from 1.
        cycle_time: The most time at a station.
        sides, starts: By task id, for a layout that has them. Any that are missing are worked out.

    Example:
        >>> check_balance(Line([Task("A", 30), Task("B", 40)]), {"A": 1, "B": 1}, 60)
        ['Station 1 is overloaded: 70 s, where 60 s are allowed.']
    """
    question = Question(1, cycle_time, **options)
    refuse_faults(line, question)
    if question.team:
        refuse_team(line, question.team)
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
    """Price each row of a frontier over one period, and mark the cheapest for each unit built.

    Args:
        options: What `frontier` returned.
        hours: The length of the period, such as a shift.
        operator_cost: The cost of one operator for one hour.
        station_cost: The fixed cost of one station for the period.
        demand, budget: For the period. The cheapest row must meet both.

    Example:
        >>> options = frontier(Line([Task("A", 30), Task("B", 40)]))
        >>> compare_costs(options, hours=8, operator_cost=20)["cost"].tolist()
        [160.0, 320.0]
    """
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


@_with_options
def plan_periods(
    line: Line,
    demand: Mapping[str, float],
    *,
    hours: float,
    progress: Progress = None,
    **options: Unpack[Options],
) -> dict[str, Result]:
    """Find the fewest stations for each period, with the fewest moves from the one before.

    Args:
        line: The tasks, with today's stations if the line is running.
        demand: The units to build, by period. A period with none is a shutdown, and is left out.
        hours: The working time in each period.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> plan = plan_periods(Line([Task("A", 30), Task("B", 40)]), {"May": 400}, hours=7.5)
        >>> plan["May"].stations
        2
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


def plan_manning(
    line: "Line | pd.DataFrame",
    *,
    operators: int | None = None,
    team: Sequence[Operator] | None = None,
    output_per_hour: float | None = None,
    most_tasks: int = 3,
    max_machines: int = 2,
    reach: int = 5,
    time_limit: float = 10,
    progress: Progress = None,
) -> Manning:
    """Share out the hour of each operator, on a line where bundles wait between the tasks.

    Args:
        line: The tasks, in the order in which they stand on the floor.
        operators: How many there are. With a team, how many of its people to choose.
        team: The people, if they differ.
        output_per_hour: Asks for the fewest operators who make this. Without it, the output is
            made as high as can be.
        most_tasks, max_machines: The most tasks, and kinds of machine, of one operator.
        reach: The most rows between an operator's first task and their last.
        time_limit: In seconds.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> plan_manning(Line([Task("A", 30), Task("B", 90)]), operators=2).status
        'optimal'
    """
    from alb_xl.studies.manning.planner import plan

    given = Settings(
        operators=operators,
        output_per_hour=output_per_hour,
        most_tasks=most_tasks,
        most_machines=max_machines,
        reach=reach,
        time_limit=time_limit,
    )
    people, clock = None if team is None else as_team(team), Clock.start(time_limit, progress)
    return plan(_as_line(line), people, given.operators, output_per_hour, Limits.of(given), clock)


def simulate(
    result: Result,
    *,
    buffers: int | Sequence[int] = 0,
    units: int = 50_000,
    seed: int = 1,
    progress: Progress = None,
) -> Simulation:
    """Run a straight line with varying times, and find what it really builds.

    Args:
        result: The balance, with its crews, team and model mix.
        buffers: The places between two stations: one number for every gap, or a list.
        units: How many to build, after a warm-up. More of them narrow the margin.
        seed: The same seed gives the same figures.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> result = minimize_cycle_time(Line([Task("A", 30), Task("B", 40)]), 2)
        >>> simulate(result, units=1000).output_per_hour
        90.0
    """
    from alb_xl.studies.simulation.running import simulate as run

    if not isinstance(result, Result):
        raise InputError("Give simulate the Result of a solve.")
    given = Settings(units=units, seed=seed)
    return run(result.balance, buffers, given.units, given.seed, progress)


def plot_yamazumi(result: Result) -> "Figure":
    """Draw each station's tasks in a `result` as a stacked bar, under the cycle time.

    Example:
        >>> figure = plot_yamazumi(minimize_stations(Line([Task("A", 30)]), 60))
    """
    from alb_xl.pictures.yamazumi import yamazumi_figure

    return yamazumi_figure(result.balance)


def plot_precedence(subject: Line | Result) -> "Figure":
    """Draw the precedence diagram of a `subject`: a result with its stations, or a line.

    Example:
        >>> figure = plot_precedence(Line([Task("A", 30), Task("B", 40, ["A"])]))
    """
    from alb_xl.pictures.precedence import precedence_figure

    if isinstance(subject, Result):
        return precedence_figure(subject.line, subject.assignment, subject.balance.names)
    return precedence_figure(subject, stations_of(subject), subject.station_names)


def plot_frontier(options: Sequence[Result]) -> "Figure":
    """Draw the cycle time against the stations, for the `options` that `frontier` returned.

    Example:
        >>> figure = plot_frontier(frontier(Line([Task("A", 30), Task("B", 40)])))
    """
    from alb_xl.pictures.frontier import frontier_figure

    return frontier_figure(options)
