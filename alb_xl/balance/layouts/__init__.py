"""What a balance is on each layout, and how it is checked there."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from alb_xl.balance.balance import Balance
from alb_xl.balance.floor import on_the_floor
from alb_xl.balance.layouts.two_sided import TwoSidedBalance
from alb_xl.balance.layouts.u_shaped import UBalance
from alb_xl.balance.matching import Origins
from alb_xl.balance.ordering import in_good_order
from alb_xl.balance.seating import best_people
from alb_xl.base.quantities import CELL_PRECISION, exact
from alb_xl.model.combinations import refuse_combinations
from alb_xl.model.line import Line, stations_of
from alb_xl.model.operators import Operator
from alb_xl.model.question import Question
from alb_xl.model.settings import STRAIGHT, TWO_SIDED, U_SHAPED
from alb_xl.model.setups import Setups
from alb_xl.model.task import Task

BALANCES = {STRAIGHT: Balance, U_SHAPED: UBalance, TWO_SIDED: TwoSidedBalance}


class Placement(NamedTuple):
    """Where the tasks were put by hand or by an earlier solve, by task id."""

    stations: Mapping[str, int]
    names: Sequence[str] = ()  # of stations 1, 2, 3 and so on
    sides: Mapping[str, str] = {}
    starts: Mapping[str, Fraction] = {}
    origins: Origins | None = None  # how its stations were matched to today's, if they were
    people: Sequence[Operator | None] | None = None  # as a Balance has them
    order: Mapping[str, float] = {}  # each task's turn at its station


def todays_placement(line: Line) -> Placement:
    """Return where the tasks are today."""
    return Placement(stations_of(line), line.station_names)


def as_it_stands(
    line: Line, question: Question, cycle_time: Fraction | None, placement: Placement
) -> Balance:
    """Return the balance of a placement, valid or not, with the operators that it needs."""
    refuse_combinations(question, line)
    single, share = (
        _with_one_operator_each(line, question, cycle_time, placement),
        question.usable_share,
    )
    cycle_time = cycle_time or single.least_cycle_time or Fraction(1)

    def crew(tasks: list[Task], load: Fraction, need: Fraction) -> int:
        needs = [load / (cycle_time * share), need / cycle_time]
        if question.model_cap:
            needs += [
                single.peak_work_of(tasks, m) / exact(question.model_cap) for m in line.model_shares
            ]
        return min(max(1, math.ceil(max(needs) / CELL_PRECISION)), question.max_operators)

    crews = single.crews
    if question.max_operators > 1:
        crews = tuple(map(crew, single.stations, single.loads, single.needs))
    balance = replace(single, cycle_time=cycle_time, crews=crews)
    return on_the_floor(balance, question, placement.names[: len(crews)], placement.origins)


def _with_one_operator_each(
    line: Line, question: Question, cycle_time: Fraction | None, placement: Placement
) -> Balance:
    """Work out the people, sides and starts that the placement does not give."""
    assignment = {t.id: placement.stations[t.id] for t in line.tasks if t.id in placement.stations}
    given = BALANCES[question.layout](
        line,
        Fraction(1),
        assignment,
        (1,) * max(assignment.values(), default=1),
        question.usable_share,
        placement.sides,
        placement.starts,
        variation=question.variation,
        confidence=question.confidence,
        setups=Setups.of(line, question.tool_change),
    )
    given = in_good_order(given, placement.order)
    within = cycle_time and cycle_time * question.usable_share
    cap = exact(question.model_cap) if question.model_cap else None
    if not question.team:
        return given.completed(within, cap)
    if placement.people is not None:
        return given.with_people(placement.people).completed(within, cap)
    with_sides = replace(given.completed(within, cap), starts=given.starts)
    balance = given.with_people(best_people(with_sides, question)).completed(within, cap)
    if isinstance(balance, TwoSidedBalance) and balance.starts != given.starts:
        # People were chosen by their loads, and others might wait less for each other.
        return replace(balance, in_doubt=frozenset(assignment.values()))
    return balance
