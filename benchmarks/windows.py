"""What matters on Windows: the calls into Excel, and the speed of the installer's kernels."""

import json
import os
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from alb_xl.base.compiled import ANY_PROCESSOR
from benchmarks.product import generated

_KETTLE = Path(__file__).parents[1] / "templates" / "kettle.xlsx"
# Steps are counted and not timed, so both builds do the same work.
_TIME_KERNELS = """
import json, time, alb_xl
from alb_xl.base.compiled import Kernel
from alb_xl.kernels import load_and_try
from benchmarks import data
load_and_try(lambda text: None)
call, spent = Kernel.__call__, []
def timed(*arguments):
    start = time.process_time()
    outcome = call(*arguments)
    spent.append(time.process_time() - start)
    return outcome
Kernel.__call__ = timed
for case in data.cases("type2", 1):
    if case["graph"][:5] in ("ARC83", "SCHOL", "BARTH"):
        alb_xl.minimize_cycle_time(data.line_of(case), case["stations"], threads=1, time_limit=60)
print(json.dumps(sum(spent)))
"""


def _calls_of_a_solve(workbook: Path, folder: Path) -> Counter[str]:
    """Press Solve on the tests' in-memory Excel, and count the calls by our function."""
    import pytest
    from pyopenvba.apps.excel._calc import Calculator

    from alb_xl.excel.build import build_addin
    from tests.excel.conftest import open_desk

    calls = Counter[str]()

    def counting(action: Any) -> Any:
        def call(*arguments: Any, **named: Any) -> Any:
            frame: Any = sys._getframe()  # noqa: SLF001
            while frame and Path(frame.f_code.co_filename).parts[-3:-1] != ("alb_xl", "excel"):
                frame = frame.f_back
            calls[frame.f_code.co_name if frame else "others"] += 1
            # The stand-in would take many minutes over a long line's formulas.
            return None if arguments[1] == "Formula" else action(*arguments, **named)

        return call

    (addin := folder / "alb_xl.xlam").write_bytes(build_addin())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Calculator, "value_of", lambda *_, **__: "OK")
        desk = open_desk(False, addin, Path(tempfile.mkdtemp(dir=folder)), patch)
        desk.open(workbook)
        desk.named("cycle_time").value *= 1.2
        desk.excel.get, desk.excel.set = counting(desk.excel.get), counting(desk.excel.set)
        if said := desk.press("Solve"):
            raise RuntimeError(said)
    return calls


def calls_into_excel(folder: Path) -> Iterator[str]:
    table, long = generated(1000, folder / "line.csv"), folder / "long.xlsx"
    flags = "--cycle-time", "600", "--time-limit", "0.4", "-o", str(long)
    subprocess.run([sys.executable, "-m", "alb_xl", "solve", table, *flags], capture_output=True)
    for name, workbook in ("12 tasks", _KETTLE), ("1,000 tasks", long):
        calls = _calls_of_a_solve(workbook, folder)
        callers = ", ".join(f"{caller} {count}" for caller, count in calls.most_common())
        yield f"COM calls of one Solve, {name}: {calls.total()} ({callers})"


def shipped_kernels() -> Iterator[str]:
    def seconds(environment: dict[str, str]) -> float:
        command = [sys.executable, "-c", _TIME_KERNELS]
        done = subprocess.run(
            command, env=os.environ | environment, capture_output=True, check=True
        )
        return float(json.loads(done.stdout))

    runs = [(seconds(ANY_PROCESSOR), seconds({})) for _ in range(2)]
    shipped, own = map(min, zip(*runs, strict=True))
    yield f"the installer's kernels: {shipped / own:.2f} times as long as our own ({own:.1f} s)"


def measure() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        yield from calls_into_excel(Path(folder))
    yield from shipped_kernels()
