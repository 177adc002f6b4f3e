"""What a balance is on each layout, and how it is checked there."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from alb_xl.balance import Balance
from alb_xl.layouts.two_sided import TwoSidedBalance
from alb_xl.layouts.u_shaped import UBalance
from alb_xl.line import Line, Task, stations_of, work_of
from alb_xl.quantities import CELL_PRECISION, exact
from alb_xl.question import STRAIGHT, TWO_SIDED, U_SHAPED, Question

BALANCES = {STRAIGHT: Balance, U_SHAPED: UBalance, TWO_SIDED: TwoSidedBalance}


def as_it_stands(
    line: Line,
    question: Question,
    cycle_time: Fraction | None,
    sides: Mapping[str, str] | None = None,
    starts: Mapping[str, Fraction] | None = None,
) -> Balance:
    """The balance in the tasks' own stations, valid or not, with the operators that it needs."""
    assignment, share = stations_of(line), question.usable_share
    crews = (1,) * max(assignment.values(), default=1)
    single = BALANCES[question.layout](
        line, Fraction(1), assignment, crews, share, sides or {}, starts or {}
    ).completed(cycle_time and cycle_time * share)
    cycle_time = cycle_time or single.bottleneck / share or Fraction(1)

    def crew(tasks: list[Task]) -> int:
        needs = [work_of(line, tasks) / (cycle_time * share)]
        if question.model_cap:
            needs += [work_of(line, tasks, m) / exact(question.model_cap) for m in line.mix]
        return min(max(1, math.ceil(max(needs) / CELL_PRECISION)), question.max_operators)

    crews = tuple(map(crew, single.stations)) if question.max_operators > 1 else single.crews
    return replace(single, cycle_time=cycle_time, crews=crews)
