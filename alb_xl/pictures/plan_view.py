"""The line from above, in strips: the product's way, and the tasks at each station."""

import math
from itertools import pairwise
from textwrap import TextWrapper
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc, Rectangle

from alb_xl.balance.balance import NAME, WAY_BACK, WAY_OUT, Balance
from alb_xl.balance.decimals import decimals_of
from alb_xl.base import palette
from alb_xl.base.quantities import counted
from alb_xl.errors import InputError
from alb_xl.pictures.style import NotebookFigure, literal

MOST_STATIONS = 120
_MOST_ACROSS = 6
_MOST_LISTED = 20
# In inches.
STEP = 1 / 3
_WIDTH, _MARGIN, _GAP, _LINE, _WAY, _LETTER = 9.8, 0.45, 0.1, 0.19, 0.36, 0.07


class _Lane(NamedTuple):
    """One part of the cross-section, along one strip."""

    kind: str
    stations: range
    top: float
    height: float


def plan_figure(balance: Balance) -> tuple[Figure, list[int]]:
    """And the height of each strip, in steps of the gap between them."""
    count = len(balance.crews)
    if count > MOST_STATIONS:
        raise InputError(f"A plan view has at most {MOST_STATIONS} stations. Use station sheets.")
    strips = -(-count // _MOST_ACROSS)
    across = -(-count // strips)
    lanes, ends, top, pitch = [], [0], 0.0, (_WIDTH - 2 * _MARGIN) / across
    for first in range(1, count + 1, across):
        stations = range(first, min(first + across, count + 1))
        for kind in balance.cross_section:
            most = max(len(_lines(balance, station, kind, pitch)) for station in stations)
            height = _WAY if kind in (WAY_OUT, WAY_BACK, NAME) else (most + 1) * _LINE
            lanes.append(_Lane(kind, stations, top, height))
            top += height + _GAP / 2
        top = STEP * (math.ceil(top / STEP) + 1)
        ends.append(round(top / STEP))
    figure = NotebookFigure(figsize=(_WIDTH, top - STEP))
    axes = figure.add_axes(
        (0, 0, 1, 1), xlim=(-_MARGIN / 2, _WIDTH - _MARGIN / 2), ylim=(top - STEP, 0)
    )
    axes.set_axis_off()
    for lane in lanes:
        draw = {WAY_OUT: _way, WAY_BACK: _way, NAME: _names}.get(lane.kind, _boxes)
        draw(axes, balance, lane, pitch)
    if lanes[-1].kind == WAY_BACK:
        _turn(axes, [lane for lane in lanes if lane.kind == WAY_OUT][-1], lanes[-1], pitch)
    return figure, [end - start for start, end in pairwise(ends)]


def _lines(balance: Balance, station: int, side: str, pitch: float) -> list[str]:
    """The load on one side of a station, and then its tasks."""
    tasks = [t for t in balance.stations[station - 1] if balance.sides.get(t.id, "") == side]
    work = f"{float(balance.work_of(tasks)):.{decimals_of(balance).loads}f}"
    load = f"{work} {balance.line.unit}" if tasks else "no work"
    wrapper = TextWrapper(
        int((pitch - 2 * _GAP) / _LETTER),
        subsequent_indent="    ",
        max_lines=2 if len(tasks) <= _MOST_LISTED // 3 else 1,
        placeholder="…",
    )
    lines = [part for task in tasks for part in wrapper.wrap(f"{task.id}  {task.description}")]
    if len(lines) > _MOST_LISTED:
        lines[_MOST_LISTED - 1 :] = [f"and {len(lines) - _MOST_LISTED + 1} more"]
    return [f"{side.title() or 'Load'}: {load}", *lines]


def _way(axes: Axes, balance: Balance, lane: _Lane, pitch: float) -> None:
    middle, length = lane.top + lane.height / 2, pitch * len(lane.stations)
    axes.plot([0, length], [middle, middle], color=palette.RULE, lw=14, solid_capstyle="butt")
    places = [pitch * (index + 0.5) for index in range(len(lane.stations))]
    marker = ">" if lane.kind == WAY_OUT else "<"
    axes.plot(places, [middle] * len(places), marker, color=palette.NAVY, ms=8)


def _turn(axes: Axes, out: _Lane, back: _Lane, pitch: float) -> None:
    centre = pitch * len(out.stations), (out.top + back.top + _WAY) / 2
    turn = Arc(centre, 2 * _MARGIN, back.top - out.top, theta1=-90, theta2=90)
    turn.set(color=palette.RULE, lw=14)
    axes.add_patch(turn)


def _names(axes: Axes, balance: Balance, lane: _Lane, pitch: float) -> None:
    for index, station in enumerate(lane.stations):
        left, crew = index * pitch + _GAP / 2, balance.crews[station - 1]
        axes.add_patch(Rectangle((left, lane.top), pitch - _GAP, lane.height, fc=palette.NAVY))
        name = f"Station {balance.name_of(station)}"
        if crew > 1 and not balance.starts:
            name += f"\n{counted(crew, 'operator')}"
        place = (index + 0.5) * pitch, lane.top + lane.height / 2
        axes.text(
            *place,
            name,
            color="white",
            ha="center",
            va="center",
            size=10,
            weight="bold",
            **literal(),
        )


def _boxes(axes: Axes, balance: Balance, lane: _Lane, pitch: float) -> None:
    for index, station in enumerate(lane.stations):
        left, lines = index * pitch + _GAP / 2, _lines(balance, station, lane.kind, pitch)
        fill = palette.PANEL if len(lines) > 1 else "white"
        axes.add_patch(
            Rectangle((left, lane.top), pitch - _GAP, lane.height, fc=fill, ec=palette.RULE)
        )
        for row, text in enumerate(lines, 1):
            place, weight = (
                (left + _GAP / 2, lane.top + row * _LINE),
                "bold" if row == 1 else "normal",
            )
            axes.text(*place, text, va="center", size=9.5, weight=weight, **literal())
