"""Balances side by side: by stations, by moves, by cost and by period."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Unpack

from alb_xl.api.keywords import Keywords, Progress, with_options
from alb_xl.api.reading import as_line
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.base.quantities import is_number
from alb_xl.errors import InputError
from alb_xl.model.line import Line, stations_of
from alb_xl.model.question import Question
from alb_xl.studies import planning
from alb_xl.studies.frontier import frontier as find_frontier
from alb_xl.studies.trade_off import trade_off

if TYPE_CHECKING:
    import pandas as pd


@with_options
def frontier(
    line: "Line | pd.DataFrame",
    cycle_range: tuple[float | None, float | None] | None = None,
    station_range: tuple[int | None, int | None] | None = None,
    *,
    progress: Progress = None,
    **options: Unpack[Keywords],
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
    return find_frontier(as_line(line), question, Clock.start(question.time_limit, progress))


@with_options
def compare_moves(
    line: "Line | pd.DataFrame",
    *,
    cycle_time: float | None = None,
    stations: int | None = None,
    progress: Progress = None,
    **options: Unpack[Keywords],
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
    line = as_line(line)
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


@with_options
def plan_periods(
    line: Line,
    demand: Mapping[str, float],
    *,
    hours: float,
    progress: Progress = None,
    **options: Unpack[Keywords],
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
