"""Demand and money: what a balance costs, and a rebalance for each period."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from alb_xl.balance.floor import adopted, adopted_team
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.base.quantities import CELL_PRECISION, exact, per_hour, show_down, takt
from alb_xl.errors import AlbError, Fault, InputError, NoBalanceError
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.settings import FEWEST_MOVES
from alb_xl.solve.answer import solve


class Costs(NamedTuple):
    """`hours`, `demand`, `per_station` and `budget` are all for one period, such as a shift."""

    hours: float
    per_operator_hour: float = 0
    per_station: float = 0
    demand: float | None = None
    budget: float | None = None


class Price(NamedTuple):
    """What one row of a frontier costs over a period."""

    cost: float
    cost_per_unit: float
    meets_demand: bool
    within_budget: bool
    cheapest: bool = False


def price(options: Sequence[Result], costs: Costs) -> list[Price]:
    """Price each option. Those with work are paid for the whole period, up to the demand."""
    prices = []
    for option in options:
        wages = option.balance.staff * exact(costs.hours) * exact(costs.per_operator_hour)
        cost = wages + option.stations * exact(costs.per_station)
        capacity = per_hour(option.balance.cycle_time, option.line.unit) * exact(costs.hours)
        demand = exact(costs.demand) if costs.demand else capacity
        prices.append(
            Price(
                float(cost),
                float(cost / min(capacity, demand)),
                meets_demand=capacity * CELL_PRECISION >= demand,
                within_budget=costs.budget is None or cost <= exact(costs.budget),
            )
        )
    eligible = [each for each in prices if each.meets_demand and each.within_budget]
    cheapest = min(eligible, key=lambda each: each.cost_per_unit, default=None)
    return [each._replace(cheapest=each is cheapest) for each in prices]


class Period(NamedTuple):
    """A month, a week or a shift, with its demand and its working time."""

    name: str
    demand: float
    hours: float


def plan(
    line: Line, periods: Sequence[Period], question: Question, clock: Clock
) -> Iterator[Result | None]:
    """Yield the fewest stations for each period's takt, with the fewest moves from the one before.

    If the question is the fewest moves, those come first. A period with no demand is a shutdown.
    It yields None, and leaves the line as it stands.
    """
    to_solve = sum(period.demand > 0 for period in periods)
    for period in periods:
        if not period.demand:
            yield None
            continue
        cycle_time = takt(period.demand, period.hours, line.unit)
        running = any(task.station for task in line.tasks)
        try:
            asked = replace(
                question.at_cycle(cycle_time),
                fewest_moves=running,
                max_moves=question.max_moves if running else None,
            )
            if running and question.type == FEWEST_MOVES:
                asked = replace(asked, type=FEWEST_MOVES)
        except InputError as error:
            raise _in_period(error, f'period "{period.name}"') from None
        try:
            result = solve(line, asked, clock.share(1 / to_solve))
        except NoBalanceError as error:
            where = f'period "{period.name}", at a takt of {show_down(cycle_time)} {line.unit}'
            raise _in_period(error, where) from None
        yield result
        line, to_solve = adopted(result.balance), to_solve - 1
        if question.team:
            question = replace(question, team=adopted_team(result.balance, question.team))


def _in_period(error: AlbError, where: str) -> AlbError:
    (message, cell), *others = error.faults
    return type(error)(Fault(f"in {where}: {message[:1].lower()}{message[1:]}", cell), *others)
