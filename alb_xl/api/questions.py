"""The questions, and the check of a balance made by hand."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Unpack

from alb_xl.api.keywords import Keywords, Progress, with_options
from alb_xl.api.reading import as_line
from alb_xl.balance.check import check as find_faults
from alb_xl.balance.layouts import Placement, as_it_stands
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.base.quantities import exact
from alb_xl.model.line import Line, stations_of, with_stations
from alb_xl.model.question import Question
from alb_xl.model.rules import refuse_faults
from alb_xl.model.settings import FEWEST_MOVES
from alb_xl.model.skills import refuse_team
from alb_xl.solve.answer import solve

if TYPE_CHECKING:
    import pandas as pd


def _solve(line: "Line | pd.DataFrame", question: Question, progress: Progress) -> Result:
    return solve(as_line(line), question, Clock.start(question.time_limit, progress))


@with_options
def minimize_stations(
    line: "Line | pd.DataFrame",
    cycle_time: float,
    *,
    progress: Progress = None,
    **options: Unpack[Keywords],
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


@with_options
def minimize_cycle_time(
    line: "Line | pd.DataFrame",
    stations: int,
    *,
    progress: Progress = None,
    **options: Unpack[Keywords],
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


@with_options
def minimize_idle_time(
    line: "Line | pd.DataFrame",
    cycle_range: tuple[float | None, float | None] | None = None,
    station_range: tuple[int | None, int | None] | None = None,
    *,
    method: str = "best-first",
    progress: Progress = None,
    **options: Unpack[Keywords],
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


@with_options
def minimize_moves(
    line: "Line | pd.DataFrame",
    cycle_time: float,
    stations: int | None = None,
    *,
    progress: Progress = None,
    **options: Unpack[Keywords],
) -> Result:
    """Meet a cycle time with the fewest moves from today's stations, and then the fewest stations.

    The result's status and bound are about the cost of the moves.

    Args:
        line: A Line, or a DataFrame of tasks, with today's stations.
        cycle_time: The most time at a station, in the line's unit.
        stations: The most. By default today's, or the fewest above that which meet the cycle time.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> tasks = [Task("A", 30, station=1), Task("B", 40, station=1), Task("C", 10, station=2)]
        >>> minimize_moves(Line(tasks), 45).assignment
        {'A': 2, 'B': 1, 'C': 2}
    """
    return _solve(line, Question(FEWEST_MOVES, cycle_time, stations, **options), progress)


@with_options
def check_balance(
    line: Line,
    assignment: Mapping[str, int],
    cycle_time: float,
    *,
    sides: Mapping[str, str] | None = None,
    starts: Mapping[str, float] | None = None,
    **options: Unpack[Keywords],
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
