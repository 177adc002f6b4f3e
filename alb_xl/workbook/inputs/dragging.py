"""Taking over the moves that the user has made on the Board."""

import math
from collections import defaultdict
from copy import copy
from typing import NamedTuple

from alb_xl.balance.station_names import key_of
from alb_xl.base.quantities import listed
from alb_xl.model.line import station_name
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import ShapePlace
from alb_xl.workbook.inputs import placing
from alb_xl.workbook.inputs.inputs import Inputs


class Drag(NamedTuple):
    """Where a task was dropped."""

    station: str
    side: str


def drags_in(book: Book) -> dict[str, Drag]:
    """Return, by task id, those whose shape is now clearly at another station.

    A shape that is deleted, copied or only made wider moves nothing.
    """
    if not (book.has("board") and book.memory.shapes):
        return {}
    corner, grid, copies = book.cell("board"), book.grid_of("board"), defaultdict(list)
    for place in book.host.shapes_on(corner.sheet):
        copies[place.name].append(place)
    # The headers say where the stations are, even if columns have been inserted.
    headers = {column: grid.text(corner.row, column) for column in grid.rows.get(corner.row, ())}
    columns, drags = {header: column for column, header in headers.items()}, {}
    for name, (task, header, _) in book.memory.shapes.items():
        if not (home := columns.get(header)):
            continue
        found = {headers.get(_column_of(place, home), "") for place in copies[name]}
        targets = book.memory.board_columns
        if (
            len(found) == 1
            and (there := found.pop()) in targets
            and targets[there] != targets.get(header)
        ):
            drags[task] = Drag(*targets[there])
    return drags


def _column_of(place: ShapePlace, home: int) -> int:
    if place.left <= home + 0.5 <= place.right:
        return home
    return math.floor((place.left + place.right) / 2)


def take_drags(inputs: Inputs) -> list[str]:
    """Write the dragged tasks' stations, and return a line that names them, if there are any."""
    book, ids = inputs.book, {task.id for task in inputs.line.tasks}
    drags = {task: drag for task, drag in drags_in(book).items() if task in ids}
    if not drags:
        return []
    numbers, names = inputs.reading.station_column
    typed = [
        task
        for task, _, drawn in book.memory.shapes.values()
        if task in ids
        and (now := key_of(station_name(names, numbers.get(task)))) != key_of(drawn)
        and not (task in drags and now == key_of(drags[task].station))
    ]
    question = (
        f"The Board has moved {listed([*drags], 4)}, and the Station column has moved "
        f"{listed(typed, 4)}. Should the Board count? With Yes its moves are made as well. With "
        "No, its shapes go back."
    )
    if typed and not book.host.ask(question):
        return []
    stations = {task: drag.station for task, drag in drags.items()}
    placing.move_tasks(
        inputs, stations, {task: drag.side for task, drag in drags.items() if drag.side}
    )
    known = book.memory.station_order.get("station", ())
    if known and (new := [name for name in dict.fromkeys(stations.values()) if name not in known]):
        book.remember(station_order={**book.memory.station_order, "station": [*known, *new]})
    book.dragged = copy(book)
    return [f"From the Board: {listed([f'{task} to {at}' for task, at in stations.items()])}."]
