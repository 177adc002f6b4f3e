"""What the floor makes of a line: its manning, and its simulation."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from alb_xl.api.keywords import Progress
from alb_xl.api.reading import as_line
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.errors import InputError
from alb_xl.model.line import Line
from alb_xl.model.operators import Operator, as_team
from alb_xl.model.settings import Settings
from alb_xl.studies.manning.plan import Manning, OperatorLimits
from alb_xl.studies.simulation.outcome import Simulation

if TYPE_CHECKING:
    import pandas as pd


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
    return plan(
        as_line(line), people, given.operators, output_per_hour, OperatorLimits.of(given), clock
    )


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
