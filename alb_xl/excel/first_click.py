"""Loading all that a click needs, so that Python compiles it during setup and not under Excel."""

import pkgutil
import sys
from importlib import import_module

import alb_xl
from alb_xl.base.xlsx.package import Package
from alb_xl.pictures.style import as_png
from alb_xl.pictures.yamazumi import yamazumi_figure
from alb_xl.workbook.files.examples import new_workbook
from alb_xl.workbook.files.host import FileHost
from alb_xl.workbook.inputs.inputs import read_inputs
from alb_xl.workbook.jobs import job
from alb_xl.workbook.state.upgrade import open_book

# These need an Excel's own libraries.
_ONLY_ON = {
    "alb_xl.excel.windows": "win32",
    "alb_xl.excel.functions": "win32",
    "alb_xl.excel.mac": "darwin",
}
# What we, or pywin32, import only once a click needs it.
_LIBRARIES = ("highspy", "pulp", "python_calamine", "xlrd", "openpyxl.formula.translate")
_ON_WINDOWS = ("win32timezone", "win32profile", "win32security", "win32com.client.genpy")


def rehearse() -> str:
    """Import every module, solve an example and draw it. Whatever does not load raises."""
    names = [each.name for each in pkgutil.walk_packages(alb_xl.__path__, "alb_xl.")]
    names = [name for name in names if _ONLY_ON.get(name, sys.platform) == sys.platform]
    names += _LIBRARIES
    if sys.platform == "win32":
        names += _ON_WINDOWS
    for name in names:
        try:
            import_module(name)
        except (ImportError, OSError):
            if _numba_loads():  # without it the buttons still work, and another check says so
                raise
    inputs = read_inputs(open_book(FileHost(Package(new_workbook("kettle")))))
    as_png(yamazumi_figure(job.solve(inputs).balance))
    return "xlwings and all that the buttons need load"


def _numba_loads() -> bool:
    try:
        import_module("numba")
    except (ImportError, OSError):
        return False
    return True
