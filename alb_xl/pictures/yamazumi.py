"""The Yamazumi chart: one stacked bar per station, or per side of one."""

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from alb_xl.balance.balance import Balance
from alb_xl.balance.chances import on_time
from alb_xl.base import palette
from alb_xl.base.quantities import show, show_up
from alb_xl.model.task import VALUE_CLASSES, value_index
from alb_xl.pictures.style import NotebookFigure, literal, shortened

_WASTE = palette.VALUE_COLOURS[-1][0]


def yamazumi_figure(balance: Balance) -> Figure:
    """Draw each workplace's tasks as a stacked bar."""
    line, count, cycle_time = balance.line, len(balance.workplaces), float(balance.cycle_time)
    width = min(max(6.0, 0.45 * count + 2), 60)
    figure = NotebookFigure(figsize=(width, 4.8), layout="constrained")
    axes = figure.subplots()
    letters = max(3, int(9 * (width - 2) / count))
    for number, (*_, tasks, crew) in enumerate(balance.workplaces, 1):
        bottom = 0.0
        for task in tasks:
            height = float(balance.own_time_of(task) / crew)
            if (wait := float(balance.starts.get(task.id, 0)) - bottom) > cycle_time / 10**6:
                axes.bar(number, wait, 0.75, bottom, color="white", ec=palette.RULE, hatch="//")
                bottom += wait
            fill, ink = palette.VALUE_COLOURS[value_index(task)]
            axes.bar(number, height, 0.75, bottom, color=fill, edgecolor="white")
            if height > cycle_time / 30:
                name = shortened(task.id, letters)
                axes.text(
                    number,
                    bottom + height / 2,
                    name,
                    color=ink,
                    ha="center",
                    va="center",
                    size=8,
                    **literal(),
                )
            bottom += height
            if setup := float(balance.setup_after(task)):
                axes.bar(number, setup, 0.75, bottom, color=_WASTE, edgecolor="white")
                bottom += setup
        axes.annotate(
            f"{bottom:.4g}",
            (number, bottom),
            (0, 3),
            textcoords="offset points",
            ha="center",
            size=8,
        )
    key = [
        axes.axhline(
            cycle_time,
            color=palette.ALERT,
            linestyle="--",
            label=f"Cycle time {show_up(cycle_time)}",
        )
    ]
    if balance.usable_share < 1:
        label = f"Target {show(balance.target)}"
        key.append(axes.axhline(float(balance.target), color=palette.NAVY, ls=":", label=label))
    classes = zip(VALUE_CLASSES, palette.VALUE_COLOURS, strict=True)
    patches = [Patch(color=fill, label=kind) for kind, (fill, _) in classes]
    used = any(task.value_class for task in line.tasks)
    waiting = []
    if balance.starts:
        waiting.append(Patch(fc="white", ec=palette.RULE, hatch="//", label="Waiting"))
    if balance.setups:
        waiting.append(Patch(color=_WASTE, label="Walking and set-ups"))
    figure.legend(
        handles=[*key, *patches * used, *waiting],
        loc="outside upper center",
        ncols=4,
        frameon=False,
    )
    axes.set(
        xlabel="Station",
        ylabel=f"Load ({line.unit})",
        xlim=(0.4, count + 0.6),
        ylim=(0, cycle_time * 1.1),
    )
    names = [balance.name_of(each.station) + each.side[:1].upper() for each in balance.workplaces]
    for bar, place in enumerate(balance.workplaces):
        if person := balance.person_at(place.station, place.side):
            names[bar] += f"\n{shortened(person.name, letters)}"
    for station, chance in enumerate(on_time(balance)):
        names[station] += f"\n{int(100 * chance + 1e-9)}%"
    axes.set_xticks(range(1, count + 1, step := 1 + count // 130), names[::step], **literal())
    axes.spines[["top", "right"]].set_visible(False)
    return figure
