"""The keywords that all solving functions share."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypedDict, TypeVar

from alb_xl.model.operators import Operator
from alb_xl.model.settings import SETTINGS


class Keywords(TypedDict, total=False):
    """The keywords of every solving function. Each is declared in settings.py."""

    time_limit: float
    engine: str
    solver: str
    threads: int | None
    max_operators: int
    model_cap: float | None
    fewest_moves: bool
    max_moves: int | None
    level: bool
    max_machines: int | None
    tool_change: float | None
    fewest_machines: bool
    keep_subassemblies: bool
    limits: Mapping[str, float] | None
    utilization: float | None
    layout: str
    renumber: bool
    variation: float | None
    confidence: float | None
    team: Sequence[Operator] | None


Progress = Callable[[str], None] | None
Function = TypeVar("Function", bound=Callable[..., object])


def with_options(function: Function) -> Function:
    """Add the keywords that all solving functions share to one's help."""
    lines = [
        f"        {key}: {each.label}. {each.hint}. The default is {each.default!r}."
        for key, each in SETTINGS.items()
        if key in Keywords.__annotations__
    ]
    lines.append("        team: The Operators to choose from, one for each station.")
    lines.append("        threads: How many cores to use. The default is all.")
    function.__doc__ = "\n".join([function.__doc__ or "", "    Options:", *lines])
    return function
