"""Text that was copied from a page or a slide, where nothing but a space parts the columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import compress, groupby, islice, pairwise, product

from alb_xl.errors import Cell, Fault, InputError
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import looks_like_time
from alb_xl.reading.files.pasted_headers import (
    ID,
    LINKS,
    NUMBER,
    TEXT,
    UNKNOWN,
    WORD,
    Column,
    columns_of,
    header_lines,
    is_timed,
)
from alb_xl.reading.tables.rows import shape_of
from alb_xl.reading.words import is_word, meaning, mentions, role_of

Rows = list[list[str]]
Words = dict[int, list[str]]  # by line

_MOST_WORDS, _MOST_LAYOUTS, _MOST_WAYS = 80, 64, 6
_SAMPLE_LINES = 40


def one_cell_to_a_line(lines: list[str]) -> Rows | None:
    """Read a table copied from a slide: its headers, and then each cell on its own line."""
    cells = [line.strip() for line in lines if line.strip()]
    roles = [role_of(cell) if len(cell.split()) < 5 else None for cell in cells[:8]]
    width = [*roles, None].index(None)
    if width < 2 or "time" not in roles[:width] or len(cells) % width:
        return None
    rows = [cells[start : start + width] for start in range(0, len(cells), width)]
    return rows if all(looks_like_time(row[roles.index("time")]) for row in rows[1:]) else None


def split_at_spaces(lines: list[str]) -> Rows | None:
    """Line the words up with the headers. Each row is in the place of its line.

    Every way to do so is tried, and they must agree on the times. None leaves the text to be
    split at each space.
    """
    top = header_lines(lines)
    words = _tasks_words(lines, top.stop)
    timed = {
        n: line_words for n, line_words in words.items() if any(map(_is_number, line_words[1:]))
    }
    timed = {
        n: line_words
        for n, line_words in timed.items()
        if not mentions("cells", "summary", line_words[0])
    }
    columns = columns_of([lines[number] for number in top])
    is_described = any(re.search(r"[^\W\d_]{3}", line_words[1]) for line_words in timed.values())
    is_even = len(top) == 1 and {*map(len, timed.values())} == {len(lines[top[0]].split())}
    if not timed or not (top or is_described):
        return None
    ids, sample = (
        Ids(line_words[0] for line_words in timed.values()),
        dict(islice(timed.items(), _SAMPLE_LINES)),
    )
    layouts = _with_headers(columns, timed) if top else _without_headers()
    fitting = [each for each in layouts if _fits(each, sample, ids)]
    readings = [(each, _cells_of(each, timed, ids)) for each in (fitting if top else fitting[:1])]
    if len({_times_in(*each) for each in readings}) != 1:
        if is_even or not top:
            return None
        raise _unclear(top[0], "which words stand under which of these headers")
    layout, cells = readings[0]
    is_used = [c.header or any(row[n] for row in cells.values()) for n, c in enumerate(layout)]
    layout = list(compress(layout, is_used))
    cells = {number: list(compress(row, is_used)) for number, row in cells.items()}
    rows: Rows = [[] for _ in lines]
    for number, line_words in words.items():
        rows[number] = cells.get(number) or [" ".join(line_words)]
    if top:
        rows[top[-1]] = [column.header for column in layout]
    return rows


def _unclear(line: int, what: str) -> InputError:
    message = f"spaces do not show {what}. Put tabs between the columns."
    return InputError(Fault(message, Cell("", line + 1, 1)))


def _is_number(word: str) -> bool:
    return not word.endswith((",", ";")) and looks_like_time(word.removesuffix("%"))


def _units_in(lines: Sequence[Sequence[str]]) -> set[str]:
    """Return the words that are units. One that is also an id must follow a number on each line."""
    after_numbers = [
        {word for before, word in pairwise(words[1:]) if _is_number(before)}
        for words in lines
        if any(map(_is_number, words[1:]))
    ]
    ids, units = Ids(words[0] for words in lines), set()
    for word in set().union(*after_numbers):
        is_everywhere = all(word in each for each in after_numbers)
        is_unit = word == "%" or (meaning("units", word) and not word.endswith((",", ";")))
        may_be_an_id = ids.find(word) or (len(word) == 1 and word not in "s%")
        if is_unit and (is_everywhere or not may_be_an_id):
            units.add(word)
    return units


def _tasks_words(lines: Sequence[str], first: int) -> Words:
    """Return the words of each line. A unit joins its number, and a wrapped line its start."""
    found: Words = {}
    split = {n: line.split()[:_MOST_WORDS] for n, line in islice(enumerate(lines), first, None)}
    units = _units_in(list(filter(None, split.values())))
    for number, words in split.items():
        for place in range(len(words) - 1, 1, -1):
            if words[place] in units and _is_number(words[place - 1]):
                words[place - 1 : place + 1] = [" ".join(words[place - 1 : place + 1])]
        above = found.get(number - 1, [])
        is_open = above[1:] and shape_of(above[0]) != "name" and not any(map(_is_number, above[1:]))
        if words and is_open and words[0][0].islower() and words[0][1:]:
            above += words
        elif words:
            found[number] = words
    return found


def _with_headers(columns: list[Column], timed: Words) -> Iterator[list[Column]]:
    """Yield each layout that the headers allow. Unknown words may be one header or several."""
    headers = [column.header for column in columns]
    width = [*headers, headers[0]].index(headers[0], 1)
    parts = len(headers) // width if headers == headers[:width] * (len(headers) // width) else 1
    columns = columns[: len(columns) // parts]
    firsts = [line_words[0] for line_words in timed.values()]
    codes = [first for first in firsts if shape_of(first) != "name"]
    words = [first for first in codes if first.isalpha() and first[1:]]  # such as "Fit" and "Sew"
    if 2 * len(codes) > len(firsts) and all(map(str.isupper, words)):
        rest = columns[1:] if columns[0].kind in (TEXT, UNKNOWN, WORD) else columns
        is_named = columns[0].kind == TEXT and TEXT not in [column.kind for column in rest[:1]]
        is_named &= any(shape_of(line_words[1]) == "name" for line_words in timed.values())
        first = Column(columns[0].header * (rest is not columns), ID)
        columns = [first, Column("", TEXT), *rest] if is_named else [first, *rest]
    runs = [
        _ways_to_head([column.header for column in run]) if is_unknown else [list(run)]
        for is_unknown, run in groupby(columns, lambda column: column.kind == UNKNOWN)
    ]
    for choice in islice(product(*runs), _MOST_LAYOUTS):
        yield [column for run in choice for column in run] * parts


def _ways_to_head(words: list[str]) -> list[list[Column]]:
    """Return each way that unknown words could head columns of numbers, and one of text."""
    ways = [[Column(word, NUMBER) for word in words]]
    for count in range(len(words) - 1, -1, -1):
        numbers, text = [Column("", NUMBER)] * count, Column(" ".join(words) * (not count), TEXT)
        ways += [numbers, [text, *numbers], [*numbers, text]] if count else [[text]]
    return ways


def _without_headers() -> Iterator[list[Column]]:
    start = [Column("", ID), Column("", TEXT), Column("", NUMBER)]
    yield [*start, Column("", LINKS)]
    for more in range(8):
        yield [*start, *[Column("", NUMBER)] * more]
        yield [*start, *[Column("", NUMBER)] * more, Column("", TEXT)]


def _ways(
    layout: Sequence[Column], words: Sequence[str], ids: Ids | None, part: int = 0
) -> Iterator[list[str]]:
    """Yield each way to deal words out to columns. Without `ids`, a list is known by its commas.

    In a table with parts of `part` columns, the last lines may lack some, and no text has a number.
    """
    if not layout or not words:
        needed = layout[: len(layout) % part] if part else layout
        is_optional = all(column.kind in (TEXT, LINKS) for column in needed)
        if is_optional and not words:
            yield [""] * len(layout)
        return
    kind = layout[0].kind
    counts = {TEXT: range(len(words) + 1), LINKS: range(len(words), -1, -1)}
    for count in counts.get(kind, [1]):
        leading = words[:count]
        if (
            leading
            and (kind == NUMBER or (kind == TEXT and part))
            and _is_number(leading[-1]) == (kind == TEXT)
        ):
            return
        if kind == ID and leading[0].endswith(","):
            return
        if kind == LINKS and leading and not _is_a_list(leading, ids):
            continue
        yield from (
            [" ".join(leading), *rest] for rest in _ways(layout[1:], words[count:], ids, part)
        )


def _is_a_list(words: Sequence[str], ids: Ids | None) -> bool:
    if ids:
        named = ids.listed(" ".join(words))
        if all(name in ids for name in named.ids) and not named.fault:
            return True
    is_joined = all(word.endswith((",", ";")) or is_word("and", word) for word in words[:-1])
    is_short = all(shape_of(w.strip(",;")) != "name" or is_word("none", w) for w in words)
    return not ids and is_joined and is_short and not words[-1].endswith((",", ";"))


def _all_ways(layout: Sequence[Column], words: Sequence[str], ids: Ids) -> list[list[str]]:
    """Return the ways to deal out one line.

    With headers, a list that names no task is still read, so that its fault is told.
    """
    if part := _part_of(layout):
        return list(islice(_ways(layout, words, None, part), _MOST_WAYS))
    ways = list(islice(_ways(layout, words, ids), _MOST_WAYS))
    is_headed = any(column.header for column in layout)
    return ways or list(islice(_ways(layout, words, None), _MOST_WAYS * is_headed))


def _part_of(layout: Sequence[Column]) -> int:
    """Return the columns of each part, if the table is in several."""
    return layout.index(layout[0], 1) if layout[0].header and layout[0] in layout[1:] else 0


def _fits(layout: Sequence[Column], sample: Words, ids: Ids) -> bool:
    """Say whether every line can be dealt out to a layout.

    A text that ends or starts with a number on every line hides a column of numbers.
    """
    rows = [_all_ways(layout, words, ids) for words in sample.values()]
    texts = [place for place, column in enumerate(layout) if column.kind == TEXT]

    def hides_a_number(way: list[str]) -> bool:
        return any(_is_number(way[n].split()[end]) for n in texts if way[n] for end in (0, -1))

    return all(rows) and (
        len(rows) < 2 or not all(all(map(hides_a_number, cells)) for cells in rows)
    )


def _cells_of(layout: Sequence[Column], timed: Words, ids: Ids) -> Words:
    """Deal out each line. Where there are several ways, the other lines' numbers may tell which."""
    numeric = [place for place, column in enumerate(layout) if column.kind == NUMBER]
    ways = {number: _all_ways(layout, words, ids) for number, words in timed.items()}

    def looks(cells: Sequence[str]) -> frozenset[tuple[str, bool]]:
        return frozenset((layout[n].header, cells[n].isdecimal()) for n in numeric if cells[n])

    usual = {looks(splits[0]) for splits in ways.values() if len(splits) == 1}
    found: Words = {}
    above, in_parts = set[str](), bool(_part_of(layout))
    for number, splits in ways.items():
        splits = [way for way in splits if looks(way) in usual] or splits
        if in_parts:  # the id of the next part is one word, and no list
            splits = [way for way in splits if _has_plain_ids(layout, way)] or splits
        if splits and not in_parts and _is_plainly_listed(layout, splits[0], ids, above):
            splits = splits[:1]
        above.add(timed[number][0])
        places = [
            n for n, c in enumerate(layout) if c.kind != TEXT and (c.kind != LINKS or in_parts)
        ]
        if len({tuple(way[place].strip("-–—") for place in places) for way in splits}) != 1:
            raise _unclear(number, "where this line's time is")
        found[number] = splits[0]
    return found


def _has_plain_ids(layout: Sequence[Column], way: list[str]) -> bool:
    names = [text for column, text in zip(layout, way, strict=True) if column.kind == ID and text]
    is_alike = len(set(map(shape_of, names))) == 1 and not any("," in name for name in names)
    texts = (text for column, text in zip(layout, way, strict=True) if column.kind == TEXT and text)
    return is_alike and not any(shape_of(text.split()[0]) == shape_of(names[0]) for text in texts)


def _is_plainly_listed(layout: Sequence[Column], way: list[str], ids: Ids, above: set[str]) -> bool:
    """Say whether this way is the plain one.

    In "2 Fit feet 14 1", the 1 is a predecessor, and the description is not "Fit feet 14".
    """
    cells = list(zip(layout, way, strict=True))
    lists = [(column.header, text) for column, text in cells if column.kind == LINKS and text]
    if not any(text for column, text in cells if column.kind == TEXT):
        return True
    return bool(lists) and all(
        re.search("[,;]", text)
        or (
            " " not in text
            and (role_of(header) == "successors" or {*ids.listed(text).ids} <= above)
        )
        for header, text in lists
    )


def _times_in(layout: Sequence[Column], cells: Words) -> tuple[object, ...]:
    places = [n for n, column in enumerate(layout) if is_timed(column.header)]
    return tuple(row[place] for row in cells.values() for place in places)
