"""Files and DataFrames. A file is known by its contents, since its ending may be wrong."""

import io
from pathlib import Path
from typing import TYPE_CHECKING, Any

from alb_xl.errors import InputError
from alb_xl.reading.benchmark_files import read_alb, read_in2
from alb_xl.reading.grid import Grid, as_text
from alb_xl.reading.package import DAMAGED, Package
from alb_xl.reading.reader import Reading, read_grids
from alb_xl.reading.report import Choices, Report
from alb_xl.reading.text import decode, grid_of_text
from alb_xl.reading.xlsx import read_sheets

if TYPE_CHECKING:
    import pandas as pd

MOST_FILE_BYTES = 200 * 2**20
MOST_TEXT_BYTES = 20 * 2**20
_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0"
_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".ods")
_PROTECTED = "The file is password-protected. Save a copy without the password, and use that."


def load(path: Path) -> Package | bytes:
    """An .xlsx or .xlsm workbook as its parts, and any other file as it is."""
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
        raise InputError(_PROTECTED)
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
    report = Report()
    if isinstance(source, Package):
        return read_grids(read_sheets(source), choices)
    if source.startswith((_ZIP, _COMPOUND)):
        return read_grids(_other_workbook(source), choices)
    if len(source) > MOST_TEXT_BYTES:
        raise InputError(
            f"A text table may have {MOST_TEXT_BYTES // 2**20} MB. Save the tasks alone."
        )
    if suffix.lower() == ".in2":  # only its closing notes have letters, so their code page is moot
        return read_in2(decode(source, Report()), report)
    text = decode(source, report)
    if suffix.lower() == ".alb" or "<task times>" in text[:1000]:
        return read_alb(text, report)
    return read_grids([grid_of_text(text)], choices, report)


def _other_workbook(data: bytes) -> list[Grid]:
    import python_calamine as calamine

    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = []
        for sheet in book.sheets_metadata:
            rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            grids.append(Grid.of(rows, sheet.name))
            grids[-1].hidden = sheet.visible != calamine.SheetVisibleEnum.Visible
    except calamine.PasswordError:
        raise InputError(_PROTECTED) from None
    except calamine.CalamineError:
        raise InputError(DAMAGED) from None
    return grids


def grid_of_frame(frame: "pd.DataFrame") -> Grid:
    """As if it were saved to a sheet: the headers are row 1. An index of ids is a column."""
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
