"""What plants call their stations: the order of such names, and a name for a new station."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import count, groupby, pairwise
from statistics import mode
from string import ascii_uppercase
from typing import NamedTuple

_NUMBER = re.compile(r"\d{1,9}(?:\.\d{1,6})?")
_ONE_NUMBER = re.compile(r"(\D*?)(\d{1,9})(?:\.0+)?")
_LAST_NUMBER = re.compile(r"(.*?)(\d{1,9})(\D*)")
_LETTER_AFTER_A_NUMBER = re.compile(r"(?<=\d) ?[a-z]{1,2}$")
_FIRST_OF_A_SERIES = 10  # nobody leaves the stations before this one empty


class Labels(NamedTuple):
    """What the labels in a column of stations mean. Plain numbers have no `names`."""

    names: tuple[str, ...]
    numbers: dict[str, int]  # by label. One that is no station is left out


def read_labels(labels: Iterable[str], known: Sequence[str] = ()) -> Labels:
    """Put the labels of a column in the order of the line.

    `known` are names whose order was settled before, which sorting the table must not change.
    """
    labels = list(dict.fromkeys(labels))
    spelt = {key_of(label): label for label in reversed([*known, *labels])}
    used = list(dict.fromkeys(spelt[key_of(label)] for label in labels))
    if set(used) <= set(known):
        names = list(known[: max((known.index(name) + 1 for name in used), default=0)])
    elif numbered := _numbered(labels):
        return numbered
    elif _is_a_series(used):
        names = sorted(used, key=_natural_order)
    else:
        names = list(dict.fromkeys([*(name for name in known if name in used), *used]))
    number = {key_of(name): station for station, name in enumerate(names, 1)}
    return Labels(tuple(names), {label: number[key_of(label)] for label in labels})


def key_of(name: str) -> str:
    """Return a name without the case and the spaces, which make no difference."""
    return "".join(name.casefold().split())


def _numbered(labels: Sequence[str]) -> Labels | None:
    """Read 1, 2, 4 or WS1, WS2, WS4, where each number is the station's place on the line."""
    found = {label: match for label in labels if (match := _ONE_NUMBER.fullmatch(label))}
    numbers = {label: int(match[2]) for label, match in found.items()}
    prefixes = {key_of(match[1]) for match in found.values()} - {""}
    if len(prefixes) > 1 or 2 * len(found) <= len(labels) or not _are_places({*numbers.values()}):
        return None
    if len(found) < len(labels) and _is_a_series(labels):  # such as 1, 2, 2A, 3
        return None
    if not all(match[1] for match in found.values()):
        return Labels((), numbers)
    spelt, example = {n: label for label, n in reversed(numbers.items())}, found[min(found)]
    places = range(1, max(spelt) + 1)
    names = (spelt.get(n, example[1] + str(n).zfill(len(example[2]))) for n in places)
    return Labels(tuple(names), numbers)


def _are_places(numbers: Collection[int]) -> bool:
    """Tell 1, 2, 4 from names such as 10, 20, 30 or 101, 102, 103."""
    steps = [later - earlier for earlier, later in pairwise([0, *sorted(numbers)])]
    skips = len(steps) > 1 and 2 * sum(step > 1 for step in steps) > len(steps)
    is_sparse = max(numbers) > 2 * len(numbers) and (skips or steps[0] >= _FIRST_OF_A_SERIES)
    return steps[0] > 0 and not is_sparse


def _is_a_series(names: Sequence[str]) -> bool:
    shapes = {_NUMBER.sub("#", _LETTER_AFTER_A_NUMBER.sub("", key_of(name))) for name in names}
    return len(shapes) == 1


def _natural_order(name: str) -> tuple[list[float], str]:
    return [float(number) for number in _NUMBER.findall(name)], key_of(name)


def names_for(today: Sequence[str], origins: Sequence[int | None]) -> tuple[str, ...]:
    """Name each station of a new balance. A new one gets a name between its neighbours'."""
    kept_names = [
        today[origin - 1] if origin and origin <= len(today) else "" for origin in origins
    ]
    names, taken = list[str](), set(map(key_of, today))
    numbers = [int(match[2]) for name in today if (match := _LAST_NUMBER.fullmatch(name))]
    step = mode([b - a for a, b in pairwise(numbers) if b > a] or numbers[:1] or [1]) or 1
    for is_known, run in groupby(kept_names if today else (), bool):
        group = list(run)
        if not is_known:
            before = names[-1] if names else ""
            after = kept_names[len(names) + len(group) :][:1] or [""]
            group = _by_number(before, after[0], len(group), step) or group
            if "" in group or not taken.isdisjoint(map(key_of, group)):
                group = _by_letter(before, after[0] or today[0], len(group), taken)
            taken |= set(map(key_of, group))
        names += group
    return tuple(names)


def _by_number(before: str, after: str, wanted: int, step: int) -> list[str]:
    """Return names such as OP15 between OP10 and OP20, if there is room for them."""
    low, high = _LAST_NUMBER.fullmatch(before), _LAST_NUMBER.fullmatch(after)
    if not (model := low or high) or (before and not low):
        return []
    first = int(low[2]) if low else 0
    if high and (high[1], high[3]) == (model[1], model[3]):
        step = (int(high[2]) - first) // (wanted + 1)
    width = len(model[2]) * model[2].startswith("0")
    numbers = range(first + step, first + step * (wanted + 1), step) if step > 0 else ()
    return [f"{model[1]}{str(number).zfill(width)}{model[3]}" for number in numbers]


def _by_letter(before: str, after: str, wanted: int, taken: Collection[str]) -> list[str]:
    """Return names such as 10A after 10, or Weld 2 after Weld."""
    stem = before or ("0" if after.isdigit() else f"Before {after}")
    letters = [f"{stem}{letter}" for letter in ascii_uppercase] * stem[-1].isdigit()
    names = letters if before else [stem, *letters]
    numbers = count(2)
    while len(free := [name for name in names if key_of(name) not in taken]) < wanted:
        names.append(f"{stem} {next(numbers)}")
    return free[:wanted]
