"""The bars of the Board: which stations it shows, and the shape of each task."""

import textwrap
from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from alb_xl.balance.balance import Balance
from alb_xl.balance.matching import positions_of
from alb_xl.balance.station_names import names_for
from alb_xl.base import palette
from alb_xl.base.quantities import show
from alb_xl.model.line import station_name
from alb_xl.model.task import VALUE_CLASSES, Task, value_index
from alb_xl.workbook.host import SHAPE_FONT, SHAPE_ROW, Shape

BY_VALUE, BY_MACHINE, BY_ZONE = COLOURINGS = ("value class", "machine", "zone")
ROWS, MOST_TASKS, MOST_BARS = 26, 300, 60
NO_STATION = "No station"

_FLOOR = ROWS * SHAPE_ROW
_HEIGHT = _FLOOR - SHAPE_ROW - 3  # the top row has the key to the colours
_LEAST_HEIGHT, _ABOVE_THE_CYCLE = 2, 1.05
_LETTERS, _MOST_LETTERS, _LINE = 24, 250, 1.22 * SHAPE_FONT
_THICK = 2.25


class Bar(NamedTuple):
    """One column of the Board. `station` is the name that a task gets there, if it gets any."""

    header: str
    station: str
    side: str = ""
    tasks: Sequence[Task] = ()
    balance: Balance | None = None  # which has these tasks there
    crew: int = 1
    is_today: bool = False


def _bars_at(balance: Balance, number: int, station: str, is_today: bool = False) -> Iterator[Bar]:
    name, tasks = balance.name_of(number), balance.stations[number - 1]
    crew = 1 if balance.staffs_sides else balance.crews[number - 1]
    for side in balance.station_sides:
        header = " ".join(filter(None, [name, side, "today" if is_today else ""]))
        own = [task for task in tasks if balance.side_of(task) == side]
        yield Bar(header, station, side, own, balance, crew, is_today)


def bars_of(balance: Balance, today: Balance | None, first: int) -> tuple[list[Bar], range]:
    """Return the bars from a station on, as many as the Board takes, and their stations."""
    count, bars = len(balance.crews), list[Bar]()
    tasks = [task for task in balance.line.tasks if task.id not in balance.assignment]
    if tasks:
        bars.append(Bar(NO_STATION, "", tasks=tasks[: MOST_TASKS // 3], balance=balance))
    kept = positions_of(balance.origins or tuple(range(1, count + 1)))
    shown = range(first, first)
    for number in range(first, count + 1):
        more = [*_bars_at(balance, number, balance.name_of(number))]
        ours = [bar for bar in bars if not bar.is_today] + more
        is_full = sum(bool(bar.station) for bar in ours) > MOST_BARS
        if shown and (is_full or sum(len(bar.tasks) for bar in ours) > MOST_TASKS):
            return bars, shown
        shown = range(first, number + 1)
        if today:
            more[:0] = _todays_bars(today, balance, kept, number)
        bars += more
    if today:
        bars += _todays_bars(today, balance, kept, count + 1)
    name = names_for(balance.names, range(1, count + 2))[-1] if balance.names else str(count + 1)
    return [*bars, Bar(f"{name} (new)", name)], shown


def _todays_bars(
    today: Balance, balance: Balance, kept: Mapping[int, int], number: int
) -> Iterator[Bar]:
    """Yield the station that this one is today, after any that close just before it."""
    before = max((old for old, new in kept.items() if new < number), default=0)
    last = len(today.crews) if number > len(balance.crews) else balance.origin_of(number) or 0
    for old in range(before + 1, min(last, len(today.crews)) + 1):
        yield from _bars_at(today, old, balance.name_of(kept[old]) if old in kept else "", True)


class Drawing:
    """Turns bars into shapes. `unlabelled` then has the ids that found no room, by column."""

    def __init__(
        self,
        balance: Balance,
        bars: Sequence[Bar],
        model: str,
        colouring: str,
        faulty: Collection[str],
    ) -> None:
        self._balance, self._bars, self._model, self._faulty = balance, bars, model, faulty
        self._colouring, self._moved = colouring, {task.id for task in balance.moves}
        kinds = dict.fromkeys(filter(None, map(self._kind_of, balance.line.tasks)))
        fills = palette.KIND_COLOURS
        self.key = {kind: (fills[n % len(fills)], palette.INK) for n, kind in enumerate(kinds)}
        if colouring == BY_VALUE and kinds:
            self.key = dict(zip(VALUE_CLASSES, palette.VALUE_COLOURS, strict=True))
        ends = [self.end_of(bar) for bar in bars if bar.header != NO_STATION]
        self._scale = _HEIGHT / max(_ABOVE_THE_CYCLE * balance.cycle_time, *map(float, ends))
        self.unlabelled: dict[int, list[str]] = {}

    def _kind_of(self, task: Task) -> str:
        return {BY_MACHINE: task.machine, BY_ZONE: task.zone}.get(self._colouring, task.value_class)

    def _spans(self, bar: Bar) -> Iterator[tuple[Task, Fraction, Fraction]]:
        """Yield each task with its start and its time, for one operator."""
        if not (balance := bar.balance):
            return
        now, model = Fraction(), self._model
        starts = balance.model_starts[model] if model else balance.starts
        for task in bar.tasks:
            time = balance.peak_work_of([task], model) if model else balance.time_of(task)
            start = starts.get(task.id, now) if time else now
            yield task, start, (time - self._setup_after(bar, task)) / bar.crew
            now = start + time / bar.crew

    def end_of(self, bar: Bar) -> Fraction:
        """Return when a bar's last task ends."""
        ends = (
            start + time + self._setup_after(bar, task) for task, start, time in self._spans(bar)
        )
        return max(ends, default=Fraction())

    def _setup_after(self, bar: Bar, task: Task) -> Fraction:
        return bar.balance.setup_after(task, self._model) if bar.balance else Fraction()

    def setups(self) -> Iterator[Shape]:
        """Yield a shape of waste for the walk or the set-up after each task."""
        fill, ink = palette.VALUE_COLOURS[-1]
        for column, bar in enumerate(self._bars):
            scale = min(self._scale, _HEIGHT / float(self.end_of(bar) or 1))
            for number, (task, start, time) in enumerate(self._spans(bar), 1):
                if setup := self._setup_after(bar, task):
                    height = scale * float(setup)
                    top = max(0, _FLOOR - scale * float(start + time) - height)
                    words = [f"Walk or set-up ({show(round(setup, 3))})"] if height >= _LINE else []
                    place = range(column, column + 1), top, height
                    yield Shape(
                        f"set-up {column + 1}.{number}", *place, fill, fill, lines=words, ink=ink
                    )

    def tasks(self) -> Iterator[tuple[Bar, Task, Shape]]:
        """Yield a shape for each task of each bar."""
        for column, bar in enumerate(self._bars):
            scale = min(self._scale, _HEIGHT / float(self.end_of(bar) or 1))
            for number, (task, start, time) in enumerate(self._spans(bar), 1):
                height = max(scale * float(time), _LEAST_HEIGHT)
                top = max(0, _FLOOR - scale * float(start) - height)
                if not (lines := self._label(bar, task, time * bar.crew, height)):
                    self.unlabelled.setdefault(column, []).append(task.id)
                name = f"{column + 1}.{number} {_one_line(task.id)[:40]}".strip()
                fill, ink = self._colours(bar, task)
                place = range(column, column + 1), top, height
                yield bar, task, Shape(name, *place, fill, *self._border(bar, task), lines, ink)

    def _colours(self, bar: Bar, task: Task) -> tuple[str, str]:
        if bar.is_today:
            return palette.CAUTION_FILL if task.id in self._moved else palette.PANEL, palette.INK
        if self._colouring == BY_VALUE:
            return palette.VALUE_COLOURS[value_index(task)]
        return self.key.get(self._kind_of(task), (palette.RULE, palette.INK))

    def _border(self, bar: Bar, task: Task) -> tuple[str, float]:
        if task.id in self._faulty and not bar.is_today:
            return palette.ALERT, _THICK
        return (palette.INK, _THICK) if task.id in self._moved else ("#FFFFFF", 0.75)

    def _label(self, bar: Bar, task: Task, time: Fraction, height: float) -> list[str]:
        """Return the fullest label that fits. No part of it is ever cut short."""
        balance, name, move = self._balance, _one_line(task.id), list[str]()
        if task.id in self._faulty and not bar.is_today:
            name = f"▲ {name}"
        if task.id in self._moved and task.id in balance.assignment:
            home = station_name(balance.line.station_names, task.station)
            there = balance.name_of(balance.assignment[task.id])
            move = [f"to {there}" if bar.is_today else f"from {home}"]
        timed, words = f"{name} ({show(float(f'{float(time):.4g}'))})", _one_line(task.description)
        labels = [timed, words, *move], [f"{name} {words}", *move], [timed, *move], [timed], [name]
        letters = int(_LETTERS * (0.8 if words.isupper() else 1))
        for label in labels:
            lines = [_one_line(line) for line in label if line]
            needed = sum(len(textwrap.wrap(line, letters)) for line in lines)
            if needed * _LINE <= height and sum(map(len, lines)) < _MOST_LETTERS:
                return lines
        return []

    def key_shapes(self) -> Iterator[Shape]:
        """Yield a shape for each colour, with what it stands for."""
        for column, (kind, (fill, ink)) in enumerate(islice(self.key.items(), MOST_BARS)):
            place = range(column, column + 1), 2, SHAPE_ROW - 3
            yield Shape(
                f"key {column + 1}", *place, fill, fill, lines=[_one_line(kind)[:40]], ink=ink
            )

    def lines_across(self) -> Iterator[Shape]:
        """Yield the line of the cycle time, and that of any target below it."""
        balance, columns = self._balance, range(len(self._bars))
        times = {"cycle": (balance.cycle_time, palette.ALERT)}
        if balance.usable_share < 1:
            times["target"] = balance.target, palette.NAVY
        for name, (time, colour) in times.items():
            yield Shape(
                name, columns, _FLOOR - self._scale * float(time) - 0.5, 0.5, colour, colour
            )


def _one_line(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
