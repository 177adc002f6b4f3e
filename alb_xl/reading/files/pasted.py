"""Text that was copied from a page or a slide, where nothing but a space parts the columns."""

import re

from alb_xl.errors import Cell, Fault, InputError
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import looks_like_time
from alb_xl.reading.words import meaning, role_of, unit_in

Rows = list[list[str]]


def one_cell_to_a_line(lines: list[str]) -> Rows | None:
    """A table on a slide may be copied as its headers and then each of its cells."""
    cells = [line.strip() for line in lines if line.strip()]
    roles = [role_of(cell) if len(cell.split()) < 5 else None for cell in cells[:8]]
    width = [*roles, None].index(None)
    if width < 2 or "time" not in roles[:width] or len(cells) % width:
        return None
    rows = [cells[start : start + width] for start in range(0, len(cells), width)]
    return rows if all(looks_like_time(row[roles.index("time")]) for row in rows[1:]) else None


def split_at_spaces(lines: list[str]) -> Rows | None:
    """Rows of id, description, time and links, each in the place of its line. None if unsure."""
    top = next((n for n, line in enumerate(lines[:20]) if _is_header(line)), None)
    words = {
        n: line.split()
        for n, line in enumerate(lines)
        if line.strip() and n > (-1 if top is None else top)
    }
    header = "" if top is None else lines[top]
    roles = _roles(header)
    described = any(re.search(r"[^\W\d_]{3}", each[1]) for each in words.values() if each[1:])
    if len(roles) == len(header.split()) and not described:
        return None  # every space parts two columns
    links = "successors" if "successors" in roles else "predecessors"
    time_last = links in roles and roles.index(links) < roles.index("time")
    ids = Ids(each[0] for each in words.values())
    rows: Rows = [[] for _ in lines]
    for number, (name, *rest) in words.items():
        splits = _splits(rest, ids, name, time_last, listed=links in roles or top is None)
        if not splits:
            return None
        if (
            len(splits) > 1
            and splits[0][0]
            and not re.search("[,;]", splits[0][2])
            and " " in splits[0][2]
        ):
            message = "spaces do not show where this line's time is. Put tabs between the columns."
            raise InputError(Fault(message, Cell("", number + 1, 1)))
        rows[number] = [name, *splits[0]]
    if top is not None:
        unit = unit_in(header)
        rows[top] = ["Task", "Description", f"Time ({unit})" if unit else "Time", links.title()]
    return rows


def _roles(header: str) -> list[str | None]:
    return [role_of(word) for word in header.split() if role_of(word) not in (None, "from", "to")]


def _is_header(line: str) -> bool:
    roles = set(_roles(line))
    return "time" in roles and len(roles) > 1 and not any(map(looks_like_time, line.split()))


def _splits(words: list[str], ids: Ids, own: str, time_last: bool, listed: bool) -> Rows:
    """Each way to read the words after an id as a description, a time and a list of tasks."""
    words = words.copy()
    for place in range(len(words) - 1, 0, -1):
        if (
            meaning("units", words[place])
            and words[place] not in ids
            and looks_like_time(words[place - 1])
        ):
            words[place - 1 : place + 1] = [" ".join(words[place - 1 : place + 1])]
    found = []
    for cut in range(min(len(words), 60)):
        time, links = (words[-1], words[cut:-1]) if time_last else (words[cut], words[cut + 1 :])
        text = " ".join(links)
        if looks_like_time(time) and not time.endswith(",") and (listed or not links):
            named = ids.listed(text, own)
            if all(name in ids for name in named.ids) and not named.fault:
                found.append([" ".join(words[:cut]), time, text])
    return found
