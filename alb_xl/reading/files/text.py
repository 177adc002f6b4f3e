"""Text files: their encoding and their separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from alb_xl.errors import Cell, Fault, InputError
from alb_xl.reading.files.pasted import one_cell_to_a_line, split_at_spaces
from alb_xl.reading.grid import Grid
from alb_xl.reading.report import Report
from alb_xl.reading.words import role_of

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("cp1252", "cp1254", "cp932", "gb18030", "cp949", "cp950", "mac_roman", "cp850")
_DELIMITERS = ("\t", ";", ",", "|", " ")
_SAMPLE_LINES = 60


def decode(data: bytes, report: Report) -> str:
    """Decode a file by its mark, or as UTF-8, or else by the code page in which the headers make
    sense.
    """
    encoding = next((name for mark, name in _MARKED if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data.count(0) > len(data) // 8:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text, encoding = _by_code_page(data)
        report.warn(None, f"the file is not UTF-8, and was read as {encoding}. Check any accents.")
    text = text.rstrip("\x1a\x00")
    if re.search("[\x00-\x08\x0e-\x19]", text[:4096]):
        raise InputError(
            "This file is neither a workbook nor a text table. Save it as .xlsx or .csv."
        )
    return re.sub("\r\r\n|\r\n?", "\n", text)


def _by_code_page(data: bytes) -> tuple[str, str]:
    readings = []
    for encoding in _CODE_PAGES:
        try:
            readings.append((data.decode(encoding), encoding))
        except UnicodeDecodeError:
            continue

    def sense(reading: tuple[str, str]) -> int:
        return len({role_of(word) for word in re.split("[\t;,|\r\n]", reading[0][:2000])} - {None})

    return max(readings, key=sense)


def grid_of_text(text: str) -> Grid:
    """Split a text into cells, at whichever delimiter it uses."""
    declared = re.match(r'"?sep=(.)"?\n', text)
    if declared:
        text = text[declared.end() - 1 :]
    delimiter = declared[1] if declared else _delimiter_of(text)
    if not declared and (pasted := _pasted(text, delimiter)):
        return Grid.of(pasted)
    try:
        # Stray text beside a closing quote does no harm, but an open quote swallows the rows below.
        rows = _rows(text, delimiter, strict=text.count('"') % 2 == 1)
        grid = Grid.of([_unwrap(value) for value in row] for row in rows)
    except csv.Error:
        lines = enumerate(text.split("\n"), 1)
        line = next((number for number, each in lines if each.count('"') % 2), 1)
        message = "a quote is never closed, or a value is far too long. Correct this line."
        raise InputError(Fault(message, Cell("", line, 1))) from None
    grid.delimiter = delimiter
    return grid


def _pasted(text: str, delimiter: str) -> list[list[str]] | None:
    lines = text.split("\n")
    if all(re.search("->|→", line) for line in lines[1:] if line.strip()) and re.search(
        "->|→", text
    ):
        return [[line] for line in lines]
    headers, share_that_splits = _fitness(text, delimiter)
    if headers > 1 and share_that_splits == 1:  # though a row such as A,4,OP10 reads like a header
        return None
    if rows := one_cell_to_a_line(lines):
        return rows
    spaced = delimiter == " " or (
        delimiter == ","
        and not re.search(r",\S|\t", text)
        and "," not in text.strip().partition("\n")[0]
    )
    return split_at_spaces(lines) if spaced and not re.search(r'\S {2,}\S|"', text) else None


def _rows(text: str, delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    if delimiter == " ":
        # Columns that are lined up with spaces may hold single spaces themselves.
        wide = re.search(r"\S {2,}\S", text)
        text = re.sub(r"(?m)^ +| +$", "", text)
        text, delimiter = re.sub(" {2,}" if wide else "(?<![,;]) ", "\t", text), "\t"
    return csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)


def _unwrap(value: str) -> str:
    """Take a text out of the ="007" with which exports guard it from Excel."""
    return value[2:-1] if re.fullmatch(r'=".*"', value) else value


def _delimiter_of(text: str) -> str:
    """Find the separator.

    A mark that parts every row alike wins over spaces, whatever headers those would show.
    """
    best = max(_DELIMITERS, key=lambda delimiter: _fitness(text, delimiter))
    if best == " " and _fitness(text, "\t")[1] > 0.75:  # though some lines are short
        return "\t"
    for delimiter in _DELIMITERS[:-1] if best == " " else ():
        with suppress(csv.Error):
            rows = islice(filter(any, _rows(text[:20_000], delimiter)), _SAMPLE_LINES)
            if len(widths := {len(row) for row in rows}) == 1 and widths != {1}:
                return delimiter
    return best


def _fitness(text: str, delimiter: str) -> tuple[int, float]:
    """Return the most headers that one row shows, and then how many rows have the usual width."""
    try:
        rows = [row for row in islice(_rows(text[:20_000], delimiter), _SAMPLE_LINES) if any(row)]
    except csv.Error:
        return 0, 0
    roles = [{role_of(value) for value in row} - {None} for row in rows]
    headers = max((len(each) for each in roles if "time" in each and len(each) > 1), default=0)
    widths = Counter(len(row) for row in rows if len(row) > 1)
    split = widths.total() / max(len(rows), 1)
    if delimiter == " ":  # descriptions are full of spaces, so this is the last resort
        return min(headers, 1), split / 2
    return headers * (split > 0.3), split
