"""Checks of an installation, each with its remedy."""

import platform
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from alb_xl.errors import InputError
from alb_xl.excel import policies
from alb_xl.excel.build import ADDIN_FILE, is_current
from alb_xl.excel.install import NUMBA_CURE, Locations, refuse_unfit_python, scripts
from alb_xl.kernels import KERNELS, load_and_try
from alb_xl.workbook.files.examples import new_workbook

_REINSTALL = 'Close Excel, and run the installer again or "alb-xl addin install".'
_PATIENCE_SECONDS = 60


class Finding(NamedTuple):
    """There is a `fix` only if something is wrong."""

    subject: str
    state: str
    fix: str = ""


def examine(with_excel: bool = False, places: Locations | None = None) -> Iterator[Finding]:
    """Yield the finding of each check."""
    yield _guarded("Interpreter", _python, "Then run the alb-xl installer again.")
    yield _guarded("Solver", _solver, "Install alb-xl again, which brings PuLP and HiGHS.")
    yield _guarded("Compiled search", _search, NUMBA_CURE)
    try:
        places = places or Locations.here()
    except InputError as error:
        yield Finding("Add-in", str(error), "Leave out --excel." if with_excel else "")
        return
    yield _guarded("Add-in", lambda: _addin(places), _REINSTALL)
    for cause, cure in policies.obstacles():
        yield Finding("Windows", cause, cure)
    if with_excel:
        yield _guarded(
            "Excel", lambda: _excel(places), f"Allow macros in the Trust Center. {_REINSTALL}"
        )


def _guarded(subject: str, check: Callable[[], str], fix: str) -> Finding:
    try:
        return Finding(subject, check())
    except Exception as error:  # a broken installation can fail in any way
        return Finding(subject, str(error) or type(error).__name__, fix)


def _expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise RuntimeError(otherwise)


def _python() -> str:
    refuse_unfit_python()
    return f"Python {platform.python_version()} at {sys.executable}"


def _solver() -> str:
    import pulp

    from alb_xl.base import pulp_runner
    from alb_xl.base.clock import Clock

    problem = pulp.LpProblem("doctor")
    count = problem.add_variable("count", 0, 9, "Integer")
    problem.setObjective(1 * count)
    problem += 2 * count >= 5
    _expect(
        pulp_runner.run(problem, pulp_runner.find_solver("HiGHS"), Clock.start(10)).bound == 3,
        "a wrong answer",
    )
    return f"HiGHS {version('highspy')} answers through PuLP {version('pulp')}"


def _search() -> str:
    state = "ready" if all(kernel.is_cached for kernel in KERNELS) else "compiled now"
    load_and_try(lambda text: None)
    return f"loads and answers, {state} in {KERNELS[0].folder.parent}"


def _addin(places: Locations) -> str:
    _expect(places.addin.exists(), "not installed")
    _expect(is_current(places.addin), "built for another Python, xlwings or alb-xl than this one")
    for path, content in scripts(places).items():
        _expect(path.exists() and path.read_bytes() == content, f"{path} is missing or out of date")
    return f"{places.addin}, matching this Python and xlwings {version('xlwings')}"


def _excel(places: Locations) -> str:
    import xlwings as xw

    from alb_xl.excel import cells

    system = cells.platform()  # which also keeps xlwings from touching other Excels at exit
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, ExitStack() as stack:
        stack.callback(system.quit_excel, app := xw.App())
        path = Path(folder) / "example.xlsx"
        path.write_bytes(new_workbook("kettle"))
        if places.scripts is None:  # on Windows, an Excel that a program starts loads no add-ins
            app.books.open(str(places.addin))
        system.open_workbook(app, path)
        return try_out(app.books[path.name], with_functions=places.scripts is None)


def try_out(book: Any, with_functions: bool) -> str:
    """Ask the example a new question through the Solve macro, and then through a function."""
    book.names["albxl_question"].refers_to_range.value = "Type II"
    book.names["albxl_stations"].refers_to_range.value = 3
    book.app.macro(f"'{ADDIN_FILE}'!SolveActiveLine")()
    status, deadline = (
        book.names["albxl_status"].refers_to_range,
        time.monotonic() + _PATIENCE_SECONDS,
    )
    while not str(status.value).startswith("Optimal") and time.monotonic() < deadline:
        time.sleep(0.5)  # on a Mac the macro returns before Python is done
    _expect(str(status.value).startswith("Optimal"), f'Solve left the status at "{status.value}"')
    if not with_functions:
        return "Solve works. Worksheet functions need Windows"
    cell = status.sheet.range("H1")
    cell.formula = "=ALB_CYCLE_TIME(albxl_tasks[#All], 3)"
    solved = book.names["albxl_figure_cycle_time"].refers_to_range.value
    _expect(cell.value == solved, f'ALB_CYCLE_TIME gave "{cell.value}", and Solve {solved}')
    return "Solve and the worksheet functions work"
