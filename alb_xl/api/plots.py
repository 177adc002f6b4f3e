"""Figures for a notebook or a report."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from alb_xl.balance.result import Result
from alb_xl.model.line import Line, stations_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def plot_yamazumi(result: Result) -> "Figure":
    """Draw each station's tasks in a `result` as a stacked bar, under the cycle time.

    Example:
        >>> figure = plot_yamazumi(minimize_stations(Line([Task("A", 30)]), 60))
    """
    from alb_xl.pictures.yamazumi import yamazumi_figure

    return yamazumi_figure(result.balance)


def plot_precedence(subject: Line | Result) -> "Figure":
    """Draw the precedence diagram of a `subject`: a result with its stations, or a line.

    Example:
        >>> figure = plot_precedence(Line([Task("A", 30), Task("B", 40, ["A"])]))
    """
    from alb_xl.pictures.precedence import precedence_figure

    if isinstance(subject, Result):
        return precedence_figure(subject.line, subject.assignment, subject.balance.names)
    return precedence_figure(subject, stations_of(subject), subject.station_names)


def plot_frontier(options: Sequence[Result]) -> "Figure":
    """Draw the cycle time against the stations, for the `options` that `frontier` returned.

    Example:
        >>> figure = plot_frontier(frontier(Line([Task("A", 30), Task("B", 40)])))
    """
    from alb_xl.pictures.frontier import frontier_figure

    return frontier_figure(options)
