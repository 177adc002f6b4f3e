"""The headers of pasted text, where nothing but a space parts one from the next."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from alb_xl.reading.cells.times import looks_like_time
from alb_xl.reading.tables.study_columns import FACTORS, kind_of
from alb_xl.reading.tables.table import ID_ROLES
from alb_xl.reading.words import is_word, meaning, mentions, role_of

ID, TEXT, NUMBER, LINKS, WORD, UNKNOWN = "id", "text", "number", "links", "word", "unknown"
_KINDS = {
    **dict.fromkeys((*ID_ROLES, "machine", "value_class"), TEXT),
    **dict.fromkeys(("time", "average", *FACTORS), NUMBER),
    **dict.fromkeys(("predecessors", "successors"), LINKS),
    **dict.fromkeys(("station", "today", "side", "zone"), WORD),
}


class Column(NamedTuple):
    """A column of a pasted table, and the kind of words that it takes."""

    header: str
    kind: str


def _words(line: str) -> list[str]:
    """Split a line of headers into words.

    What is in brackets is one word, and so is a reading with its number, such as "Cycle 1".
    """
    words: list[str] = []
    for word in re.findall(r"[(\[][^)\]]*[)\]]|[^\s(\[]+(?:\([a-z]{1,2}\)(?=\s|$))?", line):
        if (words and word.isdecimal() and is_word("readings", words[-1])) or (
            words and _is_one_phrase(words[-1], word)
        ):
            words[-1] += f" {word}"
        else:
            words.append(word)
    return words


def _is_one_phrase(first: str, second: str) -> bool:
    """Say whether two words name links only together, as "Must follow" does."""
    links = ("predecessors", "successors")
    is_either = role_of(first) in links or role_of(second) in links
    return not is_either and role_of(f"{first} {second}") in links and second[0] not in "(["


def is_timed(header: str) -> bool:
    """Say whether a header stands over times."""
    is_a_reading = header[-1:].isdigit() and mentions("cells", "readings", header)
    return is_a_reading or role_of(header) in ("time", "average")


def _role(word: str) -> str | None:
    return None if (role := role_of(word)) in ("from", "to") else role


def _is_unit(word: str) -> bool:
    is_abbreviation = meaning("units", word) and not kind_of(word)
    return word[0] in "([%" or bool(is_abbreviation)


def _leads_on(word: str) -> bool:
    """Say whether a word only adds to the next, as in "Immediate predecessors"."""
    is_a_kind = kind_of(word) and not (meaning("units", word) or word[-1].isdigit())
    return word[0] not in "([" and word != "s" and (is_word("qualifiers", word) or bool(is_a_kind))


def header_lines(lines: Sequence[str]) -> range:
    """Return the line of the headers, with a second one if they are wrapped."""

    def is_of_headers(number: int) -> bool:
        words = _words(lines[number]) if 0 <= number < len(lines) else []
        return bool(words) and all(_role(w) or _is_unit(w) or _leads_on(w) for w in words)

    for top, line in enumerate(lines[:20]):
        if any(map(looks_like_time, _words(line))) or not line.strip():
            continue
        span = range(top, top + 1 + is_of_headers(top + 1))
        words = [word for number in span for word in _words(lines[number])]
        roles = {"time" if is_timed(word) else _role(word) for word in words} - {None}
        if "time" in roles and len(roles) > 1 and any(map(_role, _words(line))):
            return span
    return range(0)


def columns_of(lines: Sequence[str]) -> list[Column]:
    """Group the words of the headers. A word that we do not know stands alone for now."""
    words = [word for line in lines for word in _words(line)]
    if len(lines) > 1 and (units := [w for w in _words(lines[1]) if _is_unit(w)]):
        timed = [n for n, word in enumerate(_words(lines[0])) if _role(word) == "time"]
        if len(units) == len(timed):  # a wrapped unit belongs to its own time
            words = [*_words(lines[0]), *(w for w in _words(lines[1]) if not _is_unit(w))]
            for place, unit in reversed([*zip(timed, units, strict=True)]):
                words.insert(place + 1, unit)
    for parts in (3, 2):  # of a table that was printed side by side
        if words and words == (part := words[: len(words) // parts]) * parts:
            return columns_of([" ".join(part)]) * parts
    groups: list[list[str]] = []
    for word in words:
        if groups and _goes_on(groups, word):
            groups[-1].append(word)
        else:
            groups.append([word])
    headers = [" ".join(group) for group in groups]
    kinds = [NUMBER if is_timed(h) else _KINDS.get(_role(h) or "", UNKNOWN) for h in headers]
    return [Column(*each) for each in zip(headers, kinds, strict=True)]


def _goes_on(groups: Sequence[Sequence[str]], word: str) -> bool:
    group, role = groups[-1], _role(word)
    last, so_far = group[-1], _role(" ".join(group))
    if word[0] in "([%" or is_word("joining", word) or is_word("joining", last):
        return True
    if _is_unit(word) and so_far in ("time", "average"):
        return True
    if _leads_on(last) and (role == "time" if kind_of(last) else role):
        return True
    if so_far in ("predecessors", "successors") and role == "task":  # "Preceding tasks"
        return not word[0].isupper()
    # "Task time" is one header, but not where nothing else names the task.
    is_named = any(_role(" ".join(each)) in ID_ROLES for each in groups[:-1])
    if so_far == "task" and role == "time":
        return is_named and (word[0].islower() or any(last in each for each in groups[:-1]))
    return so_far == "task" and (role in ("code", "serial") or (is_named and role == "description"))
