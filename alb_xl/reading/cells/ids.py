"""From what a cell says to the tasks that it names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from alb_xl.reading.grid import DATES, as_text, unreadable
from alb_xl.reading.words import fold, is_word

_SEPARATOR = re.compile(r"([\s,;/|&+、，；・()\[\]{}\"']+)")
_DASH = re.compile(r"\s*(?:[-‐–—~〜～]|\.\.+|…)\s*")
_NUMERIC = re.compile(r"\d{1,30}(\.\d{1,30})?")
_SCIENTIFIC = re.compile(r"\d(\.\d{1,30})?e\+\d\d")
_NUMBERED = re.compile(r"(.*?)(\d{1,30})")


class Named(NamedTuple):
    """The tasks that a cell names.

    Ids that name no task come back as they were written, for the caller to report.
    """

    ids: list[str]
    warning: str = ""
    fault: str = ""


def _loosely(text: str) -> str:
    """Return a key that is equal for 1, 1.0 and 001, and whatever the case and spacing."""
    text = " ".join(unicodedata.normalize("NFKC", text).replace("İ", "i").casefold().split())
    number = _NUMERIC.fullmatch(text) or _SCIENTIFIC.fullmatch(text)
    return format(Decimal(text).normalize(), "f") if number else text


class Ids:
    """The ids of a line's tasks, to find them in cells however they are spelt."""

    def __init__(self, ids: Iterable[str], descriptions: Mapping[str, str] | None = None) -> None:
        self._exact = dict.fromkeys(ids)
        self._loose: dict[str, list[str]] = defaultdict(list)
        for name in self._exact:
            self._loose[_loosely(name)].append(name)
        described: dict[str, list[str]] = defaultdict(list)
        for name, description in (descriptions or {}).items():
            if description:
                described[_loosely(description)].append(name)
        self._loose = described | self._loose
        self._most_parts = max((len(_SEPARATOR.split(key)) for key in self._loose), default=1) + 2

    def __contains__(self, name: str) -> bool:
        return name in self._exact

    def __iter__(self) -> Iterator[str]:
        return iter(self._exact)

    def __len__(self) -> int:
        return len(self._exact)

    def find(self, text: str) -> str | None:
        """Return the one task that this text names."""
        if text in self._exact:
            return text
        matches = self._loose.get(_loosely(text), [])
        return matches[0] if len(matches) == 1 else None

    def listed(self, value: object, owner: str = "") -> Named:
        """Return the tasks in a list of predecessors or successors."""
        if value is None:
            return Named([])
        if isinstance(value, DATES):
            return Named(
                [],
                fault="Excel has made a date of this list. Format the column as Text, and type "
                "the list again.",
            )
        text = as_text(value)
        if problem := unreadable(value):
            return Named([], fault=problem)
        if text in self and not (text == owner and _means_none(text)):
            return Named([text])
        parts = text.split(", ")
        if self._most_parts <= 3 and len(parts) > 1 and all(part in self._exact for part in parts):
            return Named(list(dict.fromkeys(parts)))  # the usual list, of ids without separators
        found = self.find(text)
        # "x" or "Start" beside a task of that name, in another case, is that task.
        if _means_none(text) and found in (None, owner):
            return Named([])
        if found:
            return Named([found])
        if _NUMERIC.fullmatch(text):
            return self._from_number(text, owner)
        return self._from_text(text)

    def _from_number(self, text: str, owner: str) -> Named:
        """Read a number as a list.

        Excel turns "4,6" into 4.6, "2,10" into 2.1, and "1,200" into 1200.
        """
        whole, point, decimals = text.partition(".")
        splits = [(whole, decimals + "0" * zeros) for zeros in range(4)]
        readings = [
            [first, second]
            for one, other in (splits if point else [(text[:-3], text[-3:])])
            if (first := self.find(one)) and (second := self.find(other))
            if owner not in (first, second) and first != second
            if other[0] != "0" or second == other
        ]
        shown = [f'"{", ".join(reading)}"' for reading in readings]
        way_out = "Format the column as Text, and type the list again."
        if len(readings) > 1:
            return Named(
                [], fault=f"the number {text} may be the list {' or '.join(shown)}. {way_out}"
            )
        if readings:
            return Named(readings[0], f"the number {text} was read as the list {shown[0]}.")
        return Named([text])

    def _from_text(self, text: str) -> Named:
        """Read a text as a list.

        Words alternate with separators. The longest run that is an id wins.
        """
        parts = _SEPARATOR.split(text)
        ids: list[str] = []
        warning, start = "", 0
        while start < len(parts):
            length, found = self._longest_id(parts, start)
            if length == 1 and (span := self._range_at(parts, start, spaced=bool(found))):
                length, members = span
                ids += members
                warning = f'"{text}" was read as a range: {_first_few(members)}.'
            else:
                ids += [found] if found else self._from_word(parts[start])
            start += length + 1
        return Named(list(dict.fromkeys(ids)), warning)

    def _longest_id(self, parts: list[str], start: int) -> tuple[int, str | None]:
        """Find the longest id that starts here.

        An id may hold separators, and may start or end with one, as "&OP1" and "Weld (L)" do.
        """
        before = parts[start - 1] if start else ""
        for length in range(min(self._most_parts, len(parts) - start) - 1 | 1, 0, -2):
            core = "".join(parts[start : start + length])
            after = "".join(parts[start + length : start + length + 1])
            for lead in dict.fromkeys((before[-1:].strip(" ,;"), "")):
                for trail in dict.fromkeys((after[:2].strip(" ,;"), after[:1].strip(" ,;"), "")):
                    if core and (found := self.find(lead + core + trail)):
                        return length, found
        return 1, None

    def _range_at(
        self, parts: list[str], start: int, spaced: bool = False
    ) -> tuple[int, list[str]] | None:
        """Read a range that starts here: "3-6" in one word, or "3 - 6" and "3 to 6" in three."""
        words = parts[start : start + 5]
        if len(words) == 5 and not (words[1] + words[3]).strip() and not self.find(words[2]):
            joined = _DASH.fullmatch(words[2]) or is_word("to", words[2])
            if joined and (members := self._between(words[0], words[4])):
                return 5, members
        for dash in () if spaced else _DASH.finditer(words[0]):
            if members := self._between(words[0][: dash.start()], words[0][dash.end() :]):
                return 1, members
        return None

    def _between(self, low: str, high: str) -> list[str]:
        first, last = self.find(low), self.find(high)
        if not (first and last):
            return []
        (kind, start), (other_kind, end) = _position(first), _position(last)
        places = ((name, *_position(name)) for name in self._exact)
        inside = [(at, name) for name, each, at in places if each == kind and start <= at <= end]
        return [name for _, name in sorted(inside)] if kind == other_kind and start < end else []

    def _from_word(self, word: str) -> list[str]:
        if _means_none(word) or is_word("and", word):
            return []
        # "3FS" is a project planner's finish-to-start link, "1-2-5" and "1.2.5" are lists.
        for pieces in ([re.sub(r"(?i)fs$|\.$", "", word)], _DASH.split(word), word.split(".")):
            found = [self.find(piece) for piece in pieces]
            if all(found) and (len(pieces) != 2 or not _NUMERIC.fullmatch(word)):
                return [name for name in found if name]
        return [word]


def _means_none(text: str) -> bool:
    return not fold(text).strip("0 ") or is_word("none", text) or text == "FALSE"


def _position(name: str) -> tuple[str, int]:
    """Return an id's series and its place there: "OP12" is 12 of "op", and "C" is a letter."""
    if numbered := _NUMBERED.fullmatch(name):
        return numbered[1].casefold(), int(numbered[2])
    return ("a letter", ord(name.upper()[0])) if len(name) == 1 else (f"only {name}", 0)


def _first_few(ids: list[str]) -> str:
    return ", ".join(ids if len(ids) <= 8 else [*ids[:4], "…", ids[-1]])
