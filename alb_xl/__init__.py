"""Assembly line balancing, with proven answers.

The names below are the whole public interface. The modules behind them may change.
"""

from alb_xl.api.comparing import compare_costs, compare_moves, frontier, plan_periods
from alb_xl.api.floor import plan_manning, simulate
from alb_xl.api.plots import plot_frontier, plot_precedence, plot_yamazumi
from alb_xl.api.questions import (
    check_balance,
    minimize_cycle_time,
    minimize_idle_time,
    minimize_stations,
)
from alb_xl.api.reading import read_line
from alb_xl.balance.result import Result
from alb_xl.errors import AlbError, InputError, NoBalanceError
from alb_xl.model.line import Line, Task
from alb_xl.model.operators import Operator

__all__ = [
    "AlbError",
    "InputError",
    "Line",
    "NoBalanceError",
    "Operator",
    "Result",
    "Task",
    "check_balance",
    "compare_costs",
    "compare_moves",
    "frontier",
    "minimize_cycle_time",
    "minimize_idle_time",
    "minimize_stations",
    "plan_manning",
    "plan_periods",
    "plot_frontier",
    "plot_precedence",
    "plot_yamazumi",
    "read_line",
    "simulate",
]
