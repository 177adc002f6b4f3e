"""Assembly line balancing, with proven answers.

The names below are the whole public interface. The modules behind them may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from alb_xl.api.comparing import compare_costs, compare_moves, frontier, plan_periods
    from alb_xl.api.floor import plan_manning, plan_sequence, simulate
    from alb_xl.api.plots import plot_frontier, plot_precedence, plot_yamazumi
    from alb_xl.api.questions import (
        check_balance,
        minimize_cycle_time,
        minimize_idle_time,
        minimize_moves,
        minimize_stations,
    )
    from alb_xl.api.reading import read_line
    from alb_xl.balance.result import Result
    from alb_xl.errors import AlbError, InputError, NoBalanceError
    from alb_xl.model.line import Line
    from alb_xl.model.operators import Operator
    from alb_xl.model.task import Task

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
    "minimize_moves",
    "minimize_stations",
    "plan_manning",
    "plan_periods",
    "plan_sequence",
    "plot_frontier",
    "plot_precedence",
    "plot_yamazumi",
    "read_line",
    "simulate",
]
_MODULES = ("errors", "model.task", "model.line", "model.operators", "balance.result")
_MODULES_OF_FUNCTIONS = ("api.reading", "api.questions", "api.comparing", "api.floor", "api.plots")


def __getattr__(name: str) -> object:
    """Import a name on first use, so that the doctor works even where a library is blocked."""
    for place in (*_MODULES, *_MODULES_OF_FUNCTIONS) if name in __all__ else ():
        module = import_module(f"alb_xl.{place}")
        if hasattr(module, name):
            globals()[name] = getattr(module, name)
            return globals()[name]
    raise AttributeError(f"module 'alb_xl' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *globals()]
