"""The precedence diagram: layered left to right (Sugiyama), with each task's station."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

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
from alb_xl.model.line import Line, station_name, time_of, working_order
from alb_xl.model.task import Task
from alb_xl.pictures.style import NotebookFigure, literal, shortened
from alb_xl.solve.station.graph import Graph

MOST_TASKS = 1000
_LONGEST_ID = 9
_BADGE, _GAP_ACROSS, _GAP_DOWN = 0.24, 0.22, 0.07  # in inches
_LETTERS, _MOST_LINES, _LINE = 24, 3, 0.14  # of a description
_COLOURS = [*colormaps["Pastel1"](range(9)), *colormaps["Set3"]([0, 3, 4, 5, 6, 9, 11])]

Point = tuple[float, float]


class Box(NamedTuple):
    """The size of every task's box, in inches."""

    width: float = 0.68
    height: float = 0.34

    @property
    def column(self) -> float:
        """The distance from one box to the next, across."""
        return self.width + _GAP_ACROSS

    @property
    def row(self) -> float:
        """The same, down."""
        return self.height + _GAP_DOWN


def _words(task: Task) -> list[str]:
    """Return the lines under a task's id. An id that is a name in words stands there itself."""
    words = task.description or (task.id if len(task.id) > _LONGEST_ID else "")
    return textwrap.wrap(words, _LETTERS, max_lines=_MOST_LINES, placeholder=" …")


def _box_for(tasks: Sequence[Task]) -> Box:
    lines = max(len(_words(task)) for task in tasks)
    return Box(1.75, 0.24 + _LINE * lines) if lines else Box()


def precedence_figure(
    line: Line, assignment: Mapping[str, int], names: Sequence[str] = ()
) -> Figure:
    """Draw the tasks and their links, coloured by station."""
    if len(line.tasks) > MOST_TASKS:
        raise InputError(f"A diagram has at most {MOST_TASKS:,} tasks. Draw the line in sections.")
    tasks = working_order(line)
    number = {task.id: index for index, task in enumerate(tasks)}
    pairs = [(number[before], number[task.id]) for task in tasks for before in task.predecessors]
    box = _box_for(tasks)
    places, arrows = layout(len(tasks), Graph([0] * len(tasks), pairs).pairs, box)
    width, height = (max(axis) for axis in zip(*places.values(), strict=True))
    figure = NotebookFigure(figsize=(width + box.column, height + box.row))
    axes = figure.add_axes(
        (0, 0, 1, 1),
        xlim=(-box.column / 2, width + box.column / 2),
        ylim=(height + box.row / 2, -box.row / 2),
    )
    axes.set_axis_off()
    paths = [_curve(places[a], places[b], a < len(tasks), b < len(tasks), box) for a, b in arrows]
    axes.add_collection(
        PathCollection(paths, facecolors="none", edgecolors=palette.MUTED, linewidths=0.8),
        autolim=False,
    )
    # No two stations share a colour, so with very many none has one.
    is_coloured = max(assignment.values(), default=0) <= len(_COLOURS)
    for index, task in enumerate(tasks):
        station = assignment.get(task.id)
        fill = to_hex(_COLOURS[station - 1]) if station and is_coloured else "white"
        _box(axes, places[index], box, line, task, station_name(names, station), fill)
    return figure


def layout(
    count: int, pairs: list[tuple[int, int]], box: Box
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
            style[node]: (layers.index(y) * box.column, top + (x - left) / 10 * box.row)
            for node, (x, y) in points
        }
        arrows += [(style[a], style[b]) for a, b in links or ()]
        top = max(y for _, y in places.values()) + box.row
    across = max([round(count**0.5), *(round(x / box.column) + 1 for x, _ in places.values())])
    for index, task in enumerate([task for task in range(count) if task not in places]):
        places[task] = index % across * box.column, top + index // across * box.row
    return places, arrows


def _curve(start: Point, end: Point, from_box: bool, to_box: bool, box: Box) -> Path:
    (x0, y0), (x1, y1) = start, end
    leave, arrive = x0 + box.width / 2, x1 - box.width / 2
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


def _box(
    axes: Axes, place: Point, box: Box, line: Line, task: Task, station: str, fill: str
) -> None:
    def write(x: float, y: float, text: str, size: float, **look: Any) -> None:
        axes.text(x, y, text, size=size, ha="center", va="center_baseline", **look, **literal())

    x, y = place
    corner = x - box.width / 2, y - box.height / 2
    axes.add_artist(
        Rectangle(corner, box.width, box.height, fc=fill, ec=palette.INK, lw=0.6, zorder=2)
    )
    if station:
        axes.add_artist(Rectangle(corner, _BADGE, box.height, fc=palette.NAVY, zorder=2))
        label, turn = shortened(station, round(21 * box.height)), 90 * (len(station) > 3)
        size = (
            10.5 if len(label) < 3 else min(7 if box == Box() else 9, 106 * box.height / len(label))
        )
        write(corner[0] + _BADGE / 2, y, label, size, color="white", rotation=turn)
        x += _BADGE / 2
    time = f"{float(time_of(line, task)):.4g}"
    if box == Box():
        write(x, y - 0.075, task.id, min(10.5, 43 / len(task.id)), weight="bold")
        write(x, y + 0.085, time, 10.5)
        return
    name = task.id if task.description or len(task.id) <= _LONGEST_ID else ""
    heading, top = f"{shortened(name, 24)}  ({time})" if name else time, corner[1] + 0.12
    write(x, top, heading, min(9.5, 170 / len(heading)), weight="bold")
    for number, words in enumerate(_words(task), 1):
        write(x, top + 0.01 + number * _LINE, words, 8)
