"""The vocabulary in words.toml, and how a cell's text is compared with it."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise

from alb_xl.model.rules import COLUMNS

_UNSPACED_SCRIPT = re.compile(r"[\u1100-\u11ff\u3040-\u9fff\uac00-\ud7af]")
_BRACKETS = re.compile(r"[(\[（【](.*?)[)\]）】]")
_WORD_JOIN = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d_])(?=\d)")


@lru_cache(maxsize=50_000)
def fold(text: str) -> str:
    """Return a text in lower case, without accents, and with a space for any punctuation."""
    letters = unicodedata.normalize("NFKD", text.replace("ı", "i").replace("º", " "))
    bare = "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f")
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare).casefold()))


@cache
def _sections() -> dict[str, dict[str, frozenset[str]]]:
    data = tomllib.loads(files(__package__).joinpath("words.toml").read_text("utf-8"))
    data["whole"] |= {name: f"{rule.header}|{rule.other_headers}" for name, rule in COLUMNS.items()}
    return {
        section: {name: frozenset(map(fold, words.split("|"))) for name, words in lists.items()}
        for section, lists in data.items()
    }


def meaning(section: str, text: str) -> str | None:
    """Return the name of the list in this section that holds the whole text."""
    folded = fold(text)
    return next((name for name, words in _sections()[section].items() if folded in words), None)


def is_word(name: str, text: str) -> bool:
    """Say whether a text is one of a list of words."""
    return fold(text) in _sections()["cells"][name]


def _holds(folded: str, words: frozenset[str]) -> bool:
    parts = folded.split()
    pairs = map(" ".join, pairwise(parts))
    if not words.isdisjoint([*parts, *pairs]):
        return True
    return bool(_UNSPACED_SCRIPT.search(folded)) and any(
        word in folded for word in words if _UNSPACED_SCRIPT.match(word)
    )


def mentions(section: str, name: str, text: str) -> bool:
    """Say whether a text holds one of a list of words."""
    words = _sections()[section][name]
    return _holds(fold(text), words) or _holds(fold(_WORD_JOIN.sub(" ", text)), words)


@lru_cache(maxsize=50_000)
def role_of(header: str) -> str | None:
    """Return what a column with this header holds, such as "time"."""
    if header.strip() in ("#", "№"):
        return "serial"
    if len(header) > 80:
        return None
    for text in (_BRACKETS.sub(" ", header), header):
        if role := meaning("whole", text):
            return role
        for role in _sections()["anywhere"]:
            if mentions("anywhere", role, text):
                return "time" if role == "rating" and _ends_in_time(text) else role
    is_timed = is_word("observed", _BRACKETS.sub(" ", header))
    return "time" if is_timed or (len(header) > 2 and meaning("units", header)) else None


def _ends_in_time(header: str) -> bool:
    """Tell "Performance time" from "Time performance"."""
    words = [word for word in fold(header).split() if not meaning("units", word)]
    return mentions("anywhere", "time", " ".join(words[-1:])) and "%" not in header


def unit_in(header: str) -> str | None:
    """Return the unit that a header names, as in "Zeit [min]" or "time_sec"."""
    if re.search(r"\w:\w", header):
        return None  # a clock format such as (mm:ss)
    for text in _BRACKETS.findall(header):
        if units := [unit for word in fold(text).split() if (unit := meaning("units", word))]:
            return units[0]
    words = fold(re.sub(r"(?i)(/|\bper )\s*\w+", " ", header)).split()  # not in "pieces/hr"
    # A lone letter is a unit only in "Time s": "Time D" and "Time M" may be models.
    named = (meaning("units", word) for word in reversed(words) if len(word) > 1 or word == "s")
    return next(filter(None, named), None)


def holds_head_counts(header: str) -> bool:
    """Say whether a column has a bulletin's own people for each operation."""
    return is_word("actual_head_count", header) or is_word("head_count", header)
