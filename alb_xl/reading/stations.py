"""The columns Station and Today, and the names of stations in other cells."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from alb_xl.balance.station_names import key_of, read_labels
from alb_xl.base.quantities import listed
from alb_xl.errors import UnclearError
from alb_xl.model.rules.rule import stations_in
from alb_xl.model.task_checks import MOST_STATIONS
from alb_xl.reading.choices import Choices
from alb_xl.reading.grid import DATES, as_text, unreadable
from alb_xl.reading.report import Report
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import is_word

_UNDECIDED = ("new", "tbd", "tba", "?")


class Stations(NamedTuple):
    """Each task's station, by its id, and the names of stations 1, 2, 3 and so on, if any."""

    numbers: Mapping[str, int] = {}
    names: tuple[str, ...] = ()


def stations_from(cells: Mapping[str, object], known: Sequence[str] = ()) -> Stations:
    """Read a cell for each task id. One that holds no station is left out."""
    texts = {name: as_text(value) for name, value in cells.items() if _could_be_a_station(value)}
    names, numbers = read_labels(texts.values(), known)
    found = {name: numbers.get(text, 0) for name, text in texts.items()}
    return Stations({name: n for name, n in found.items() if 0 < n <= MOST_STATIONS}, names)


def _could_be_a_station(value: object) -> bool:
    if type(value) is int:
        return value >= 0
    if unreadable(value) or isinstance(value, (*DATES, bool)) or _is_empty(value):
        return False
    return not re.fullmatch(r"-\d.*|\d+(\s*(?:[,;/]|to)\s*\d+)+", as_text(value))


def _is_empty(value: object) -> bool:
    text = as_text(value)
    return set(text) <= set("-–—") or text.casefold() in _UNDECIDED or is_word("no_station", text)


def read_stations(
    table: Table, ids: Mapping[int, str], role: str, choices: Choices, report: Report
) -> Stations:
    """Read the column that has this role. `ids` are the tasks by row."""
    if not (column := table.optional.get(role)):
        return Stations()
    cells = {name: table.grid.value(row, column) for row, name in ids.items()}
    stations = stations_from(cells, choices.station_order.get(role, table.station_order))
    for row, name in ids.items():
        if name not in stations.numbers and not _is_empty(cells[name]):
            message = f'"{as_text(cells[name])}" is not a station number, and was passed over.'
            report.warn(table.grid.cell(row, column), message)
    return stations


def with_numbers(text: str, names: Sequence[str]) -> str:
    """Put each station's number in place of its name, as in "OP10 to OP30"."""
    parts_by_name = {name: stations_in(name) for name in names}
    if all(number == (place, place) for place, number in enumerate(parts_by_name.values(), 1)):
        return text  # there are no names, or they are such as WS1, WS2, WS3
    number = {key_of(name): str(station) for station, name in enumerate(names, 1)}
    if all(parts_by_name.values()) and len(set(parts_by_name.values())) == len(
        names
    ):  # 20 will do for OP20
        number = {
            str(n[0]): number[key_of(name)] for name, n in parts_by_name.items() if n
        } | number
    elif not any(parts_by_name.values()):  # where no name has a number, one is a place on the line
        number = {place: place for place in number.values()} | number
    longest_first = sorted(number, key=len, reverse=True)
    pattern = "|".join(r"\s*".join(map(re.escape, key)) for key in longest_first)
    parts = re.split(rf"(?<![^\W_])({pattern})(?![^\W_])", text.casefold())
    if len(parts) == 1 or any(re.search(r"\d", part) for part in parts[::2]):
        raise UnclearError(
            f'"{text}" is not among today\'s stations, which are {listed(names)}. Use those names.'
        )
    parts[1::2] = [number[key_of(name)] for name in parts[1::2]]
    return "".join(parts)
