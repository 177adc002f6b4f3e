"""A worksheet function's arguments, as a line and its settings."""

from collections.abc import Sequence
from typing import Any

from alb_xl.errors import Fault, InputError
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.reader import Reading, read_grids
from alb_xl.reading.report import Choices
from alb_xl.reading.words import fold
from alb_xl.workbook import settings
from alb_xl.workbook.settings import SETTINGS, Values

Block = Sequence[Sequence[Any]]

DEFAULT_TIME_LIMIT = 2
_KEYS = {fold(name): key for key, setting in SETTINGS.items() for name in (key, setting.label)}


def first_row(origin: str | None) -> int:
    return int((origin or "1").partition("|")[0])


def read(
    tasks: Block, origin: str | None, block: Block | None, **given: object
) -> tuple[Reading, Values]:
    """`origin` is "row|column|clock columns". `block` holds labels and values of settings."""
    _, left, clocks = (origin or "1|1|").split("|")
    grid = Grid.of(tasks, top=first_row(origin), left=int(left))
    grid.shows_clock = lambda row, column: str(column) in clocks.split()
    typed, mix = _labelled(block or [])
    typed |= {key: value for key, value in given.items() if value is not None}
    unit = settings.parse({"unit": (typed.get("unit"), None)}).get("unit")
    reading = read_grids([grid], Choices(mix=mix, unit=unit))
    values = settings.parse({key: (value, None) for key, value in typed.items()}, reading.line.unit)
    own = {"time_limit": DEFAULT_TIME_LIMIT, "unit": reading.line.unit}
    return reading, settings.DEFAULTS | own | values


def _labelled(block: Block) -> tuple[dict[str, object], dict[str, float]]:
    typed, mix = {}, {}
    for label, *values in block:
        text, value = as_text(label).strip(), next((v for v in values if v is not None), None)
        if not text or value is None:
            continue
        if text.lower().startswith("mix "):
            mix[text[4:].strip()] = settings.demand_of(value)
        elif fold(text) in _KEYS:
            typed[_KEYS[fold(text)]] = value
        else:
            raise InputError(
                Fault(f'there is no setting "{text}". Use the labels of the Settings sheet.')
            )
    return typed, mix
