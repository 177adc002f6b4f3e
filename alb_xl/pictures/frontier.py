"""The frontier: cycle time against stations."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from alb_xl.balance.result import Result
from alb_xl.base import palette
from alb_xl.pictures.style import NotebookFigure


def frontier_figure(options: Sequence[Result]) -> Figure:
    """Draw the cycle time for each size.

    Each bar is labelled with its efficiency, and hatched if its cycle time is not proven.
    """
    figure = NotebookFigure(figsize=(max(6.0, 0.4 * len(options) + 2), 4), layout="constrained")
    axes = figure.subplots()
    for option in options:
        hatch = "" if option.status == "optimal" else "//"
        bar = axes.bar(
            option.balance.size, option.cycle_time, color=palette.VALUE_COLOURS[0][0], hatch=hatch
        )
        axes.bar_label(bar, [f"{option.efficiency:.0%}"], size=8)
    unit = f" ({options[0].line.unit})" if options else ""
    axes.set(
        xlabel="Stations", ylabel=f"Cycle time{unit}", title="Shortest cycle time, and efficiency"
    )
    axes.set_xticks([option.balance.size for option in options])
    axes.spines[["top", "right"]].set_visible(False)
    return figure
