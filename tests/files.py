"""Running the command line, and looking into files with programs other than ours."""

import atexit
import csv
import json
import os
import shutil
import signal
import subprocess
import tempfile
import time
from functools import cache
from pathlib import Path
from unittest.mock import patch

import openpyxl
from click.testing import CliRunner

from alb_xl.cli import main
from tests.conftest import DATA, ROOT, need

LAMP_CSV = DATA / "good" / "clean.csv"
TEMPLATES = ROOT / "templates"
FIRST_TASK_ROW = 15


def run(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def solve_json(*arguments):
    return json.loads(run("solve", *arguments, "--json").stdout)


def solved(source, path, *flags):
    run("solve", source, *flags, "-o", path)
    return path


def write_csv(path, rows, encoding="utf-8", **dialect):
    with path.open("w", newline="", encoding=encoding) as file:
        csv.writer(file, **dialect).writerows(rows)
    return path


def write_xlsx(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    book.save(path)
    return path


def without_charts(path, **options):
    """openpyxl takes seconds over the chart's labels and the conditional formats."""
    with (
        patch("openpyxl.reader.excel.find_images", return_value=([], [])),
        patch("openpyxl.worksheet._reader.WorkSheetParser.parse_formatting"),
    ):
        return openpyxl.load_workbook(path, **options)


def stored(path):
    return without_charts(path, data_only=True)


def named(book, key):
    """The cell of a name, or the rows of cells of a block."""
    sheet, address = next(book.defined_names[f"albxl_{key}"].destinations)
    return book[sheet][address]


def block(book, key):
    rows = [[cell.value for cell in row] for row in named(book, key)]
    return [row for row in rows if any(value not in (None, "") for value in row)]


def column(book, letter, count, sheet="Line"):
    return [
        book[sheet][f"{letter}{row}"].value for row in range(FIRST_TASK_ROW, FIRST_TASK_ROW + count)
    ]


def edited(source, path, **cells):
    """A copy with cells of the Line sheet or names changed, and no formula's result stored."""
    book = without_charts(source)
    for place, value in cells.items():
        (book["Line"][place] if place[0].isupper() else named(book, place)).value = value
    book.save(path)
    return path


@cache
def _libreoffice():
    """Start LibreOffice for the rest of this process. Later commands hand their files to it."""
    need(shutil.which("soffice"), "LibreOffice is not installed")
    profile = Path(tempfile.mkdtemp())
    command = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    subprocess.run([*command, "--terminate_after_init"], check=True, capture_output=True)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    running = subprocess.Popen([*command, "--norestore"], start_new_session=True, **quiet)
    atexit.register(shutil.rmtree, profile, ignore_errors=True)
    atexit.register(os.killpg, running.pid, signal.SIGKILL)
    while not (profile / ".lock").exists():
        assert running.poll() is None, "LibreOffice did not start"
        time.sleep(0.05)
    return command


def convert(paths, ending, folder):
    """Through LibreOffice, which calculates every formula that has no stored result."""
    command = [*_libreoffice(), "--convert-to", ending, "--outdir", folder / "out"]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=300)
    return [folder / "out" / f"{Path(path).stem}.{ending}" for path in paths]


def table(path):
    """The task table's columns by header, down to its last task."""
    rows = stored(path)["Line"].iter_rows(min_row=FIRST_TASK_ROW - 1, values_only=True)
    headers, *tasks = [row for row in rows if row[0] is not None]
    return {
        h: [row[n] if row[n] != "" else None for row in tasks] for n, h in enumerate(headers) if h
    }
