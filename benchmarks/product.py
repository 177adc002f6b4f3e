"""The product as a whole: start-up, growth with the size of the line, memory and threads."""

import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import alb_xl
from alb_xl.reading.choices import Choices
from alb_xl.workbook.files.document import Document
from alb_xl.workbook.jobs import job
from benchmarks import data
from benchmarks.processes import COMMAND_LINE, usage_of
from benchmarks.runs import run


def _best_of(repeats: int, action: Callable[[], object]) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def _python(*arguments: str | Path) -> str:
    return subprocess.run(
        [sys.executable, *arguments], check=True, capture_output=True, text=True
    ).stdout


def generated(count: int, path: Path) -> Path:
    rng = random.Random(count)
    rows = (
        f"{i},{rng.randint(5, 40)},{rng.randint(max(0, i - 20), i - 1)}"
        for i in range(1, count + 1)
    )
    path.write_text("\n".join(["Task,Time,Predecessors", *rows]))
    return path


def start_up(folder: Path) -> Iterator[str]:
    peer = _best_of(5, partial(_python, "-c", "import xlwings, pulp, openpyxl"))
    command = (
        "-m",
        "alb_xl",
        "solve",
        str(data.FOLDER / "scholl" / "SAWYER30.IN2"),
        "-o",
        str(folder / "out.xlsx"),
    )
    for flags in ("--cycle-time 41", "--stations 7", "--cycle-range 34 102 --station-range 1 10"):
        ours = _best_of(5, partial(_python, *command, *flags.split()))
        yield f"30 tasks, {flags}: {ours:.2f} s, {ours / peer:.1f} times the imports ({peer:.2f} s)"


def _write(source: Path, output: Path) -> None:
    document = Document.open(source, Choices())
    job.check(document.inputs())
    document.save(output)


def _recalculate(path: Path) -> None:
    """LibreOffice calculates every formula of a file that has no stored results."""
    command = [
        "soffice",
        "--headless",
        "--convert-to",
        "ods",
        "--outdir",
        str(path.parent),
        str(path),
    ]
    subprocess.run(command, check=True, capture_output=True)


def growth(folder: Path) -> Iterator[str]:
    import openpyxl

    seconds: dict[str, dict[int, float]] = {
        "reading": {},
        "reading and writing": {},
        "recalculation": {},
    }
    for count in (10, 100, 1000):
        solved, bare = folder / f"{count}.xlsx", folder / f"{count}-bare.xlsx"
        table = generated(count, folder / "line.csv")
        _python(
            "-m", "alb_xl", "solve", table, "--cycle-time", "120", "--time-limit", "2", "-o", solved
        )
        seconds["reading"][count] = _best_of(3, partial(alb_xl.read_line, solved))
        seconds["reading and writing"][count] = _best_of(
            3, partial(_write, solved, folder / "out.xlsx")
        )
        if shutil.which("soffice"):
            openpyxl.load_workbook(solved).save(bare)
            seconds["recalculation"][count] = _best_of(3, partial(_recalculate, bare))
    for name, by_count in seconds.items():
        if by_count:
            times = ", ".join(f"{time:.2f} s at {count:,}" for count, time in by_count.items())
            ratio = by_count[1000] / by_count[100]
            yield f"{name}: {times} tasks; {ratio:.1f} times from 100 to 1,000"


def _through_openpyxl(table: Path, path: Path) -> None:
    import openpyxl

    book = openpyxl.Workbook()
    for row in table.read_text().splitlines():
        book.worksheets[0].append([int(v) if v.isdigit() else v for v in row.split(",")])
    book.save(path)
    list(openpyxl.load_workbook(path).worksheets[0].values)


def large_table(folder: Path) -> Iterator[str]:
    table, limit = generated(10_000, folder / "large.csv"), 2
    flags = "--cycle-time", "90", "--time-limit", str(limit), "-o", folder / "large.xlsx"
    ours = _best_of(3, partial(_python, "-m", "alb_xl", "solve", table, *flags)) - limit
    peer = _best_of(3, partial(_through_openpyxl, table, folder / "peer.xlsx"))
    yield (
        f"10,000 tasks from a text file to a workbook, without the solve: {ours:.1f} s, "
        f"{ours / peer:.1f} times what openpyxl needs to write and read that table ({peer:.2f} s)"
    )


def _time_study(table: Path, path: Path) -> Path:
    """Write the same line with five readings for each task."""
    rng, rows = random.Random(0), ["Task,Predecessors,Obs 1,Obs 2,Obs 3,Obs 4,Obs 5"]
    for task, seconds, before in (row.split(",") for row in table.read_text().splitlines()[1:]):
        readings = (f"{int(seconds) * rng.uniform(0.9, 1.1):.1f}" for _ in range(5))
        rows.append(",".join([task, before, *readings]))
    path.write_text("\n".join(rows))
    return path


def updates(folder: Path) -> Iterator[str]:
    plain, book = generated(10_000, folder / "plain.csv"), folder / "followed.xlsx"
    tables = {"plain table": plain, "time study": _time_study(plain, folder / "study.csv")}
    for name, table in tables.items() if sys.platform == "linux" else ():
        flags = "--cycle-time", "90", "--time-limit", "2", "-o", book
        solving = usage_of(COMMAND_LINE, "solve", table, *flags)
        table.write_text(table.read_text().rpartition("\n")[0])
        updating = usage_of(COMMAND_LINE, "update", book, "--in-place")
        yield f"a {name} of 10,000 tasks: solved in {solving}, and updated in {updating}"


def _timed(line: alb_xl.Line, cycle_time: int, limit: float) -> tuple[float, alb_xl.Result]:
    start = time.perf_counter()
    result = alb_xl.minimize_stations(line, cycle_time, time_limit=limit)
    return time.perf_counter() - start, result


def large_lines(folder: Path) -> Iterator[str]:
    cases = [case for case in data.cases("otto", 1) if case["file"].startswith("n1000_")]
    worst = max(run("otto", "alb-xl", case, 1).seconds for case in cases)
    yield (
        f"1,000 tasks with a limit of 1 s: all {len(cases)} balanced, the slowest in {worst:.2f} s"
    )
    seconds, result = _timed(alb_xl.read_line(generated(5000, folder / "line.csv")), 61, 10)
    yield f"5,000 tasks: {result.stations} stations, bound {result.bound}, in {seconds:.1f} s"
    if sys.platform == "linux":
        path = data.FOLDER / "otto" / cases[-1]["file"]
        solve = (
            f"import alb_xl as a; a.minimize_cycle_time(a.read_line({str(path)!r}), "
            "560, time_limit=60)"
        )
        ours = usage_of(solve).megabytes
        peer = usage_of("import xlwings, pulp, openpyxl").megabytes
        yield (
            f"memory, 1,000 tasks for 60 s: {ours} MB, {ours / peer:.1f} times that of the imports"
        )


def scaling(folder: Path) -> Iterator[str]:
    cases = data.cases("type1", 3)
    plain = scaled = 0.0
    for case in cases:
        line = data.line_of(case)
        longer = alb_xl.Line([replace(task, time=task.time * 1000) for task in line.tasks])
        plain += _timed(line, case["cycle_time"], 10)[0]
        scaled += _timed(longer, case["cycle_time"] * 1000, 10)[0]
    yield (
        f"all times multiplied by 1,000: {scaled / plain:.2f} times as long, over "
        f"{len(cases)} cases"
    )
    arcus = [case for case in data.cases("type2", 1) if case["graph"].startswith("ARC")]
    hard = [case for case in arcus if case["stations"] in range(15, 20)]
    one, two = (
        sum(run("type2", who, case, 10).seconds for case in hard)
        for who in ("alb-xl", "alb-xl, two threads")
    )
    yield (
        f"two threads: {one / two:.2f} times as fast as one, over {len(hard)} harder Type II cases"
    )


def measure() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        for part in (start_up, growth, large_table, updates, large_lines, scaling):
            yield from part(Path(folder))
