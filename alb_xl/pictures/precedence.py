"""The precedence diagram: layered left to right (Sugiyama), with each task's station."""

from collections.abc import Mapping, Sequence
from typing import Any

from fast_sugiyama import from_edges
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.path import Path

from alb_xl.base import palette
from alb_xl.errors import InputError
from alb_xl.model.line import Line, Task, station_name, time_of, working_order
from alb_xl.pictures.style import NotebookFigure, literal, shortened
from alb_xl.solve.station.graph import Graph

MOST_TASKS = 1000
# In inches.
_BOX_WIDTH, _BOX_HEIGHT, _BADGE, _COLUMN, _ROW = 0.68, 0.34, 0.24, 0.9, 0.41
_COLOURS = [*colormaps["Pastel1"](range(9)), *colormaps["Set3"]([0, 3, 4, 5, 6, 9, 11])]

Point = tuple[float, float]


def precedence_figure(
    line: Line, assignment: Mapping[str, int], names: Sequence[str] = ()
) -> Figure:
    """Draw the tasks and their links, coloured by station."""
    if len(line.tasks) > MOST_TASKS:
        raise InputError(f"A diagram has at most {MOST_TASKS:,} tasks. Draw the line in sections.")
    tasks = working_order(line)
    number = {task.id: index for index, task in enumerate(tasks)}
    pairs = [(number[before], number[task.id]) for task in tasks for before in task.predecessors]
    places, arrows = layout(len(tasks), Graph([0] * len(tasks), pairs).pairs)
    width, height = (max(axis) for axis in zip(*places.values(), strict=True))
    figure = NotebookFigure(figsize=(width + _COLUMN, height + _ROW))
    axes = figure.add_axes(
        (0, 0, 1, 1), xlim=(-_COLUMN / 2, width + _COLUMN / 2), ylim=(height + _ROW / 2, -_ROW / 2)
    )
    axes.set_axis_off()
    paths = [_curve(places[a], places[b], a < len(tasks), b < len(tasks)) for a, b in arrows]
    axes.add_collection(
        PathCollection(paths, facecolors="none", edgecolors=palette.MUTED, linewidths=0.8),
        autolim=False,
    )
    # No two stations share a colour, so with very many none has one.
    is_coloured = max(assignment.values(), default=0) <= len(_COLOURS)
    for index, task in enumerate(tasks):
        station = assignment.get(task.id)
        fill = to_hex(_COLOURS[station - 1]) if station and is_coloured else "white"
        _box(axes, places[index], line, task, station_name(names, station), fill)
    return figure


def layout(
    count: int, pairs: list[tuple[int, int]]
) -> tuple[dict[int, Point], list[tuple[int, int]]]:
    """Lay out a diagram.

    Places in inches, and the links between them. Numbers from `count` up are bends of arrows.
    """
    places: dict[int, Point] = {}
    arrows: list[tuple[int, int]] = []
    top, linked = 0.0, {task for pair in pairs for task in pair}
    for points, _, _, links in (
        from_edges(sorted(pairs), vertex_spacing=10, dummy_vertices=True, dummy_size=0.25)
        if pairs
        else ()
    ):
        style = {
            node: node if node in linked else count + len(places) + i
            for i, (node, _) in enumerate(points)
        }
        left = min(x for _, (x, _) in points)
        layers = sorted({y for _, (_, y) in points}, reverse=True)
        places |= {
            style[node]: (layers.index(y) * _COLUMN, top + (x - left) / 10 * _ROW)
            for node, (x, y) in points
        }
        arrows += [(style[a], style[b]) for a, b in links or ()]
        top = max(y for _, y in places.values()) + _ROW
    across = max([round(count**0.5), *(round(x / _COLUMN) + 1 for x, _ in places.values())])
    for index, task in enumerate([task for task in range(count) if task not in places]):
        places[task] = index % across * _COLUMN, top + index // across * _ROW
    return places, arrows


def _curve(start: Point, end: Point, from_box: bool, to_box: bool) -> Path:
    (x0, y0), (x1, y1) = start, end
    leave, arrive = x0 + _BOX_WIDTH / 2, x1 - _BOX_WIDTH / 2
    middle = (leave + arrive) / 2
    points = [
        (leave if from_box else x0, y0),
        (leave, y0),
        (middle, y0),
        (middle, y1),
        (arrive, y1),
    ]
    codes = [Path.MOVETO, Path.LINETO, *[Path.CURVE4] * 3]
    if to_box:
        points += [(arrive - 0.06, y1 - 0.03), (arrive, y1), (arrive - 0.06, y1 + 0.03)]
        return Path(points, [*codes, Path.MOVETO, Path.LINETO, Path.LINETO])
    return Path([*points, (x1, y1)], [*codes, Path.LINETO])


def _box(axes: Axes, place: Point, line: Line, task: Task, station: str, fill: str) -> None:
    def write(x: float, y: float, text: str, size: float, **look: Any) -> None:
        axes.text(x, y, text, size=size, ha="center", va="center_baseline", **look, **literal())

    x, y = place
    corner = x - _BOX_WIDTH / 2, y - _BOX_HEIGHT / 2
    axes.add_artist(
        Rectangle(corner, _BOX_WIDTH, _BOX_HEIGHT, fc=fill, ec=palette.INK, lw=0.6, zorder=2)
    )
    if station:
        axes.add_artist(Rectangle(corner, _BADGE, _BOX_HEIGHT, fc=palette.NAVY, zorder=2))
        label, turn = shortened(station, 7), 90 * (len(station) > 3)
        size = 10.5 if len(label) < 3 else min(7, 36 / len(label))
        write(corner[0] + _BADGE / 2, y, label, size, color="white", rotation=turn)
        x += _BADGE / 2
    name = task.id if len(task.id) <= 9 else shortened(task.id, 6) + task.id[-3:]
    write(x, y - 0.075, name, min(10.5, 43 / len(name)), weight="bold")
    write(x, y + 0.085, f"{float(time_of(line, task)):.4g}", 10.5)
