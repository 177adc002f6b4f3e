"""What the floor makes of a line: its manning, its launch order and its simulation."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from alb_xl.api.keywords import Progress
from alb_xl.api.reading import as_line
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.base.quantities import is_count
from alb_xl.errors import InputError, UnclearError
from alb_xl.model.line import Line
from alb_xl.model.operators import Operator, as_team
from alb_xl.model.settings import Settings
from alb_xl.studies.manning.plan import Manning, OperatorLimits
from alb_xl.studies.simulation.outcome import Simulation
from alb_xl.studies.units import Unit, unit_with

if TYPE_CHECKING:
    import pandas as pd

    from alb_xl.studies.sequence.outcome import LaunchOrder


def plan_manning(
    line: "Line | pd.DataFrame",
    *,
    operators: int | None = None,
    team: Sequence[Operator] | None = None,
    output_per_hour: float | None = None,
    most_tasks: int = 3,
    max_machines: int = 2,
    reach: int = 5,
    today: Mapping[str, Iterable[str]] | None = None,
    most_changes: int | None = None,
    least_share: float = 0,
    machine_stock: Mapping[str, int] | None = None,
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
        today: Each person's task ids in the standing plan. An output is then reached with the
            fewest changes. A change is a task that a person gets and did not have.
        most_changes: A limit on those.
        least_share: The smallest share of an hour that anyone spends on a task, such as 0.1.
        machine_stock: How many machines of some kinds there are.
        time_limit: In seconds.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> plan_manning(Line([Task("A", 30), Task("B", 90)]), operators=2).status
        'optimal'
    """
    from alb_xl.studies.manning.planner import Planner, Wanted

    given = Settings(
        operators=operators,
        output_per_hour=output_per_hour,
        most_tasks=most_tasks,
        most_machines=max_machines,
        reach=reach,
        least_share=least_share,
        machine_stock=machine_stock,
        time_limit=time_limit,
    )
    if not (most_changes is None or is_count(most_changes, least=0)):
        raise InputError(f"most_changes must be a whole number, 0 or more, not {most_changes!r}.")
    people, clock = None if team is None else as_team(team), Clock.start(time_limit, progress)
    wanted = Wanted(given.operators, output_per_hour, _standing_plan(today), most_changes)
    return Planner(as_line(line), people, OperatorLimits.of(given), wanted).plan(clock)


def _standing_plan(today: Mapping[str, Iterable[str]] | None) -> dict[str, set[str]] | None:
    if today is None:
        return None
    if not (isinstance(today, Mapping) and all(isinstance(t, Iterable) for t in today.values())):
        raise InputError('Give each person\'s tasks today as in {"P": ["T1", "T2"]}.')
    lists = {name: [tasks] if isinstance(tasks, str) else tasks for name, tasks in today.items()}
    return {str(name): set(map(str, tasks)) for name, tasks in lists.items()}


def plan_sequence(
    result: Result,
    *,
    orders: Iterable[Iterable[str] | str] | None = None,
    units: int | None = None,
    drift: float = 0.25,
    keep_order: bool = False,
    time_limit: float = 10,
    progress: Progress = None,
) -> "LaunchOrder":
    """Find the order in which to launch units on a paced line, so that helpers are needed least.

    Args:
        result: The balance, with its models and options.
        orders: The units to build. Each is a list of labels: its model and its options.
        units: Without orders, how many to make from the mix and the take rates. The default is 100.
        drift: How far past the cycle an operator may ride with a unit, as a share of the cycle.
        keep_order: Checks the orders as they stand, and changes nothing.
        time_limit: In seconds.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> line = Line([Task("A", 40), Task("B", 40, take_rate=0.5, option="Roof")])
        >>> orders = [["Roof"], ["Roof"], [], []]
        >>> plan_sequence(minimize_stations(line, 60), orders=orders, drift=0.4).overload
        0
    """
    from alb_xl.studies.sequence import planner

    if not isinstance(result, Result):
        raise InputError("Give plan_sequence the Result of a solve.")
    given = Settings(
        launch_units=units,
        drift=drift,
        keep_order=keep_order,
        time_limit=time_limit,
        engine=result.question.engine,
        solver=result.question.solver,
    )
    if orders is None:
        ordered = planner.orders_from_the_mix(result.balance, given)
    else:
        planner.refuse_limits(result.balance, len(orders := list(orders)))
        ordered = [_unit_of(result.line, index, labels) for index, labels in enumerate(orders)]
    return planner.plan(result.balance, ordered, given, Clock.start(time_limit, progress))


def _unit_of(line: Line, index: int, labels: Iterable[str] | str) -> Unit:
    try:
        is_one = isinstance(labels, str) or not isinstance(labels, Iterable)
        return unit_with(line, [labels] if is_one else labels)
    except UnclearError as problem:
        raise InputError(f"In orders[{index}], {problem}") from None


def simulate(
    result: Result,
    *,
    buffers: int | Sequence[int] = 0,
    mtbf: float | Sequence[float | None] | None = None,
    mttr: float | Sequence[float | None] | None = None,
    drift: float | None = None,
    units: int = 50_000,
    seed: int = 1,
    progress: Progress = None,
) -> Simulation:
    """Run a line with varying times, and find what it really builds.

    Args:
        result: The balance, with its crews, team and model mix.
        buffers: The places between two stations: one number for every gap, or a list.
        mtbf, mttr: The minutes of work between failures, and to repair: one number, or a list.
        drift: Makes it a paced line, with no buffers, whose operators may ride this share of a
            cycle too far. A U and a two-sided line need that.
        units: How many to build, after a warm-up. More of them narrow the margin.
        seed: The same seed gives the same figures.
        progress: A function that is given a line of text twice a second.

    Example:
        >>> result = minimize_cycle_time(Line([Task("A", 30), Task("B", 40)]), 2)
        >>> simulate(result, units=1000).output_per_hour
        90.0
    """
    from alb_xl.studies.simulation import running
    from alb_xl.studies.simulation.drawing import breakdowns_of
    from alb_xl.studies.simulation.paced import simulate_paced

    if not isinstance(result, Result):
        raise InputError("Give simulate the Result of a solve.")
    given, balance = Settings(units=units, seed=seed, drift=drift or 0), result.balance
    breakdowns = breakdowns_of(balance, mtbf, mttr)
    if drift is None:
        simulator = running.Simulator(balance, breakdowns, progress)
        return running.simulate(simulator, buffers, given.units, given.seed)
    if any(running.places_between(balance, buffers)):
        raise InputError("A paced line has no buffers. Leave out the buffers, or the drift.")
    clock = Clock.start(math.inf, progress)
    return simulate_paced(balance, given.drift, breakdowns, given.units, given.seed, clock)
