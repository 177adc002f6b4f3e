"""What would happen to a balance that was made as if there were no set-ups."""

from contextlib import suppress
from dataclasses import replace

from alb_xl.balance.layouts import Placement, as_it_stands
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.base.quantities import CELL_PRECISION, counted, show_up
from alb_xl.errors import NoBalanceError
from alb_xl.solve import answer


def if_ignored(result: Result, clock: Clock) -> list[str]:
    """Return a note on the overloads of such a balance, with each station in a good order."""
    line, question = result.line, result.question
    if not result.balance.setups:
        return []
    plain_line = replace(line, walking={}, setups={}, return_setups={})
    with suppress(NoBalanceError):
        blind = answer.solve(
            plain_line, replace(question, tool_change=None), clock, advise=False
        ).balance
        placement = Placement(blind.assignment, people=blind.people or None)
        real = as_it_stands(line, question, blind.cycle_time, placement)
        if over := [
            load - real.target for load in real.loads if load > real.target * CELL_PRECISION
        ]:
            return [
                f"A balance that ignores the set-ups has {counted(len(real.loads), 'station')} at "
                f"{show_up(real.cycle_time)} {line.unit}. With them, {len(over)} of those "
                f"would be overloaded, by up to {show_up(max(over))} {line.unit}."
            ]
    return []
