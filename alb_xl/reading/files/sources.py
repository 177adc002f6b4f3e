"""Files and DataFrames. A file is known by its contents, since its ending may be wrong."""

import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from alb_xl.base.xlsx.package import Package
from alb_xl.errors import InputError
from alb_xl.reading.choices import Choices
from alb_xl.reading.files.benchmark_files import is_in2, read_alb, read_in2
from alb_xl.reading.files.other_workbooks import PROTECTED, read_other_workbook
from alb_xl.reading.files.text import decode, grid_of_text
from alb_xl.reading.files.xlsx import read_sheets
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.own_workbook import (
    NamedCells,
    areas_in,
    fingerprint,
    is_ours,
    read_settings,
    read_tasks,
)
from alb_xl.reading.reader import Reading, read_grids, with_chosen_precedence
from alb_xl.reading.report import Report

if TYPE_CHECKING:
    import pandas as pd

MOST_FILE_BYTES = 200 * 2**20
MOST_TEXT_BYTES = 20 * 2**20
_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0"
_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".ods")
_OTHER_FORMATS = {
    "JSON": r'\s*(\[\s*)?\{\s*["}]|\s*\[\s*\[',
    "web page or XML": r"(?i)\s*<(\?xml|!doctype|html|table)",
    "YAML": r"(---\n)?(\w+:.*\n)*\w+:\n\s*- ",
    "rich text": r"\{\\rtf",
}


def load(path: Path) -> Package | bytes:
    """Load an .xlsx or .xlsm workbook as its parts, and any other file as it is."""
    try:
        if path.stat().st_size > MOST_FILE_BYTES:
            raise InputError(
                f'"{path}" is larger than {MOST_FILE_BYTES // 2**20} MB. Save the tasks alone.'
            )
        data = path.read_bytes()
    except FileNotFoundError:
        raise InputError(f'There is no file "{path}". Check its name and folder.') from None
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise InputError(
            f'"{path}" cannot be read: {cause}. Close it, or choose another.'
        ) from None
    if not data.strip():
        raise InputError(f'"{path}" is empty. Enter the tasks, and save it again.')
    if data.startswith(_COMPOUND) and "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(PROTECTED)
    if not data.startswith((_ZIP, _COMPOUND)) and path.suffix.lower() in _WORKBOOK_ENDINGS:
        raise InputError(
            f'"{path}" is not a workbook, despite its name. If it is text, name it .csv.'
        )
    if data.startswith(_ZIP):
        package = Package(data)
        if "content.xml" not in package.parts and "xl/workbook.bin" not in package.parts:
            return package
    return data


def read_source(source: Package | bytes, suffix: str, choices: Choices) -> Reading:
    """Read the line in our own workbook, or in any other file."""
    report = Report()
    if isinstance(source, Package) and is_ours(areas := areas_in(source)):
        book = NamedCells(areas, lambda sheet, within: read_sheets(source, [sheet])[0])
        reading = read_tasks(book, settings := read_settings(book), choices)[1]
        sheets = book.source_sheets() if settings.follow else []
        known = book.memory.source
        if known and sheets and fingerprint(sheets) != known.fingerprint:
            changed = (
                f'the sheet "{sheets[0].name}" has changed since the tasks were copied from it.'
            )
            reading.report.warn(None, f'{changed} Run "alb-xl update" to take that over.')
        return reading
    if isinstance(source, bytes) and not source.startswith((_ZIP, _COMPOUND)):
        # Only the closing notes of an .IN2 file have letters, so their code page is moot.
        text = _text(source, Report())
        if suffix.lower() == ".in2" or is_in2(text):
            return with_chosen_precedence(read_in2(text, choices.unit), choices)
        if suffix.lower() == ".alb" or "<task times>" in text[:1000].lower():
            return with_chosen_precedence(read_alb(text, choices.unit), choices)
    sheets = grids_of(source, report)
    return replace(read_grids(sheets, choices, report.warnings), sheets=sheets)


def precedence_file(path: Path | None) -> list[Grid]:
    """Return a file's sheets.

    A text file's one is named for the file, so that a fault says where it is.
    """
    if path is None:
        return []
    grids = grids_of(load(path), Report())
    for grid in grids:
        grid.name = grid.name or path.name
    return grids


def grids_of(source: Package | bytes, report: Report) -> list[Grid]:
    """Return the sheets of a file of any kind. A text has one."""
    if isinstance(source, Package):
        return read_sheets(source)
    if source.startswith((_ZIP, _COMPOUND)):
        return read_other_workbook(source)
    text = _text(source, report)
    for name, start in _OTHER_FORMATS.items():
        if re.match(start, text):
            raise _not_read(name)
    return [grid_of_text(text)]


def _text(source: bytes, report: Report) -> str:
    if source.startswith(b"%PDF"):
        raise _not_read("PDF")
    if len(source) > MOST_TEXT_BYTES:
        raise InputError(
            f"A text table may have {MOST_TEXT_BYTES // 2**20} MB. Save the tasks alone."
        )
    return decode(source, report)


def _not_read(kind: str) -> InputError:
    return InputError(
        f"This is a {kind} file, which alb-xl does not read. Save the tasks as a table, in .xlsx "
        "or .csv."
    )


def grid_of_frame(frame: "pd.DataFrame") -> Grid:
    """Return a DataFrame as if it were saved to a sheet.

    The headers are row 1, and an index of ids is a column.
    """
    import pandas as pd

    if frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.rename_axis(str(frame.index.name or "Task")).reset_index(
            allow_duplicates=True
        )

    def cell(value: Any) -> object:
        if pd.api.types.is_list_like(value):
            return ", ".join(as_text(cell(each)) for each in value)
        if pd.isna(value):
            return None
        return value.item() if hasattr(value, "item") else value

    headers = [None if isinstance(name, int) else str(name) for name in frame.columns]
    rows = ([cell(value) for value in row] for row in frame.itertuples(index=False, name=None))
    return Grid.of([headers, *rows])
