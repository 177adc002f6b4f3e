"""The cells of a skill matrix: percentages, ticks or levels, and the table of what levels mean."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import product

from alb_xl.errors import UnclearError
from alb_xl.model.operators import is_efficiency
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.optional_columns import number_in
from alb_xl.reading.words import meaning

USUAL_LEVELS = {"1": 0.5, "2": 0.7, "3": 0.85, "4": 1.0}
_ILUO = dict(zip("ILUO", "1234", strict=True))
_TICKS, _CROSSES = set("✓✔☑✅√●■◉○〇+*"), set("✗✘☐❌×-–—/")
_LEAST_PERCENT, _HIGHEST_LEVEL = 10, 5


def answer_in(value: object) -> bool | None:
    """Return whether a cell says yes or no, or None if it says neither."""
    text = as_text(value).replace("\ufe0f", "")
    if text in _TICKS or text == "1":
        return True
    said = "no" if text in _CROSSES or text == "0" else meaning("answers", text)
    return None if said is None else said == "yes"


def efficiency_in(value: object) -> float:
    """Read 85%, 85 or 0.85. Raises UnclearError."""
    text = as_text(value)
    number = number_in(text.rstrip("% ").replace(",", "."))
    if number is not None and ("%" in text or number >= _LEAST_PERCENT):
        number /= 100
    elif number is not None and number > 2:
        number = None
    if number is None or not is_efficiency(number):
        raise UnclearError(f'"{text}" is no efficiency. Write it as in 85%, or 0 for cannot.')
    return float(f"{number:.12g}")


def _level_in(value: object) -> str:
    """Return "3" for 3, "L3", "Level 3" and "U", and any other text in capitals."""
    text = as_text(value).upper()
    bare = text.removeprefix("LEVEL").removeprefix("L").strip()
    return _ILUO.get(text, bare if bare.isdecimal() else text)


def take_levels(grid: Grid) -> dict[str, float]:
    """Find the table of levels, down or across the page, and take it out of the grid."""
    for row, values in grid.rows.items():
        for column in (c for c, v in values.items() if meaning("team", as_text(v)) == "level"):
            # The efficiency is next to the level, or beyond its description.
            for (down, across), apart in product(((1, 0), (0, 1)), (1, 2)):
                levels, count = _levels_from(grid, row, column, down, across, apart)
                if count > 1:
                    for along, aside in product(range(count + 1), range(apart + 1)):
                        place = (
                            row + along * down + aside * across,
                            column + along * across + aside * down,
                        )
                        grid.put(*place, None)
                    return levels
    return {}


def _levels_from(
    grid: Grid, row: int, column: int, down: int, across: int, apart: int
) -> tuple[dict[str, float], int]:
    levels, count = dict[str, float](), 0
    with suppress(UnclearError):
        while names := grid.text(row := row + down, column := column + across):
            means = efficiency_in(grid.value(row + apart * across, column + apart * down))
            of_this_row = {
                _level_in(name.strip()): means for name in names.replace(" or ", "/").split("/")
            }
            if of_this_row.keys() & levels.keys():
                return {}, 0  # a column of each person's level
            levels, count = levels | of_this_row, count + 1
    return levels, count


class SkillCells:
    """Reads all cells of one matrix alike, so that 1 is either 100% or level 1 throughout."""

    def __init__(
        self, values: Iterable[object], levels: Mapping[str, float], is_ours: bool
    ) -> None:
        filled = list(values)
        numbers = {number for value in filled if (number := number_in(value)) is not None}
        self._levels = dict(levels or USUAL_LEVELS)
        highest = max([_HIGHEST_LEVEL, *(int(key) for key in levels if key.isdecimal())])
        are_whole = all(number % 1 == 0 and 0 <= number <= highest for number in numbers)
        has_own_table = bool(levels) and not is_ours
        self._numbers_are_levels = are_whole and (max(numbers, default=0) > 1 or has_own_table)
        letters = {as_text(value).upper() for value in filled} & {*_ILUO}
        self._o_is_a_tick = letters == {"O"} and not has_own_table
        self.used_levels = False

    def read(self, value: object, usual: float) -> float:
        """Return a cell's efficiency. A tick is the person's usual one. Raises UnclearError."""
        text, level, is_number = as_text(value), _level_in(value), number_in(value) is not None
        if not text:
            return 0
        if text.upper() == "O" and self._o_is_a_tick:
            return usual
        if level in self._levels and (self._numbers_are_levels or not is_number):
            self.used_levels = True
            return self._levels[level]
        if is_number and self._numbers_are_levels and level != "0":
            raise UnclearError(f"level {text} is not in the table of levels. Add it there.")
        if not is_number and (answer := answer_in(value)) is not None:
            return usual * answer
        try:
            return efficiency_in(value)
        except UnclearError:
            raise UnclearError(
                f'"{text}" is no skill here. Write a percentage such as 85%, or x, or leave it '
                "empty for cannot. Levels from 1 to 4 cannot be mixed with percentages."
            ) from None
