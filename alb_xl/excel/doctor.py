"""Checks of an installation, each with its remedy.

Each check imports what it needs, so that the others still run where a library is blocked.
"""

import platform
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from importlib.metadata import distributions, version
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from alb_xl.errors import InputError
from alb_xl.excel import log, policies

if TYPE_CHECKING:
    from alb_xl.excel.install import Locations

NUMBA_CURE = (
    "Until it does, Solve uses the slower integer models. Install alb-xl again. On Windows take "
    "the .exe installer, which brings the Visual C++ runtime that numba needs."
)
_REINSTALL = 'Close Excel, and run the installer again or "alb-xl addin install".'
_UNLESS_BLOCKED = "If a line about Windows below names a block, mend that. Else install again."
_LOG_LINES = 80
_LIBRARIES = {"alb-xl", "xlwings", "pywin32", "appscript", "pyopenvba", "numpy", "numba", "pandas"}
_LIBRARIES |= {"pulp", "highspy", "openpyxl", "lxml", "matplotlib"}


class Finding(NamedTuple):
    """The outcome of one check. There is a `fix` only if something is wrong."""

    subject: str
    state: str
    fix: str = ""

    def __str__(self) -> str:
        if self.fix:
            return f"PROBLEM {self.subject}: {self.state}\n        {self.fix}"
        return f"ok      {self.subject}: {self.state}"


def examine(with_excel: bool = False, places: "Locations | None" = None) -> Iterator[Finding]:
    """Yield the finding of each check."""
    yield (buttons := _guarded("Buttons", _buttons, _UNLESS_BLOCKED))
    policies.leave_for_excel(found := list(policies.obstacles()))
    for obstacle in found:
        yield Finding("Windows", obstacle.cause, obstacle.cure)
    if buttons.fix:
        return
    from alb_xl.excel.install import Locations

    yield _guarded("Interpreter", _python, "Then run the alb-xl installer again.")
    yield _guarded("Solver", _solver, "Install alb-xl again, which brings PuLP and HiGHS.")
    yield _guarded("Compiled search", _search, NUMBA_CURE)
    try:
        places = places or Locations.here()
    except InputError as error:
        yield Finding("Add-in", str(error), "Leave out --excel." if with_excel else "")
        return
    yield _guarded("Add-in", lambda: _addin(places), _REINSTALL)
    yield _guarded("Starts from Excel", lambda: _starts(places), _REINSTALL)
    if with_excel:
        fix = f"Allow macros in the Trust Center. {_REINSTALL}"
        yield _guarded("Excel", lambda: _excel(places), fix)


def write_report(findings: Sequence[Finding], path: Path) -> None:
    """Write what is needed to trace a failure, with no task, name or folder of the user's."""
    installed = {each.name.lower(): each.version for each in distributions()}
    lines = [f"{platform.platform()}, Python {platform.python_version()}"]
    lines += [f"{name} {installed[name]}" for name in sorted(_LIBRARIES & installed.keys())]
    lines += ["", "Checks"]
    for finding in findings:
        if re.search(r"[\\/]", finding.state):
            finding = finding._replace(state="(left out, as it names a folder)")
        lines.append(str(finding))
    if not any(finding.subject == "Windows" for finding in findings):
        lines.append("No policy that we know of is on.")
    lines += ["", "The end of the log", *log.without_private_words(_LOG_LINES), ""]
    try:
        path.write_text("\n".join(lines), "utf-8")
    except OSError as error:
        raise InputError(f'"{path}" was not written: {error.strerror}. Choose another.') from None


def in_place_of_a_command(arguments: Sequence[str]) -> int:
    """Examine an installation whose command line does not load, and return the exit status."""
    print("alb-xl cannot start.", *(findings := list(examine())), sep="\n", file=sys.stderr)
    if "--report" in arguments[:-1]:
        write_report(findings, Path(arguments[arguments.index("--report") + 1]))
    return 1


def _guarded(subject: str, check: Callable[[], str], fix: str) -> Finding:
    try:
        return Finding(subject, check())
    except Exception as error:  # a broken installation can fail in any way
        return Finding(subject, str(error) or type(error).__name__, fix)


def _expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise RuntimeError(otherwise)


def _buttons() -> str:
    from alb_xl.excel.first_click import rehearse

    return rehearse()


def _python() -> str:
    from alb_xl.excel.install import refuse_unfit_python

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
    from alb_xl.kernels import KERNELS, load_and_try

    state = "ready" if all(kernel.is_cached for kernel in KERNELS) else "compiled now"
    load_and_try(lambda text: None)
    return f"loads and answers, {state} in {KERNELS[0].folder.parent}"


def _addin(places: "Locations") -> str:
    from alb_xl.excel.build import is_current
    from alb_xl.excel.install import scripts

    _expect(places.addin.exists(), "not installed")
    _expect(is_current(places.addin), "built for another Python, xlwings or alb-xl than this one")
    for path, content in scripts(places).items():
        _expect(path.exists() and path.read_bytes() == content, f"{path} is missing or out of date")
    return f"{places.addin}, matching this Python and xlwings {version('xlwings')}"


def _starts(places: "Locations") -> str:
    installed = datetime.min
    if places.addin.exists():
        installed = datetime.fromtimestamp(int(places.addin.stat().st_mtime))
    failure = log.last_failed_start(after=installed)
    _expect(not failure, f"Python could not start on {failure}")
    return "none has failed since the add-in was installed"


def _excel(places: "Locations") -> str:
    from alb_xl.excel.trial import in_excel

    return in_excel(places)
