"""Building the add-in from the one that xlwings ships, so that the two always match."""

import re
import tempfile
from importlib.metadata import distribution
from pathlib import Path

from alb_xl.errors import InputError
from alb_xl.reading.package import Package
from alb_xl.shipped import shipped, vba_source

NAME = "alb_xl"
ADDIN_FILE = f"{NAME}.xlam"
MODULES = ("Ribbon", "Functions", "FunctionHelp")

# Changes to xlwings' own VBA module. Most keep a workbook from having any say in what Python runs.
PATCHES = (
    # Settings of our own, so that the user's xlwings is not disturbed, and only from their profile.
    ('PROJECT_NAME As String = "myaddin"', f'PROJECT_NAME As String = "{NAME}"'),
    ('"xlwings-" & XLWINGS_VERSION & ".applescript"', f'"{NAME}.applescript"'),
    ('Optional source As String = ""', 'Optional source As String = "user"'),
    # Nothing is imported from the workbook's folder, the current folder or a sheet named *.py.
    ('"ADD_WORKBOOK_TO_PYTHONPATH", "true"', '"ADD_WORKBOOK_TO_PYTHONPATH", "false"'),
    (" -B -c ", " -P -c "),
    # Even an empty entry would put the current folder on Python's path.
    (' & ";" & GetConfig("PYTHONPATH")', ""),
    ('= PYTHONPATH + ";"', "= PYTHONPATH"),
    ("Set wb = ActiveWorkbook", "Set wb = ThisWorkbook"),
    # No workbook's name or path becomes part of a command line.
    ("ActiveWorkbook.FullName", '""'),
    ("ThisWorkbook.FullName", '""'),
    ("ActiveWorkbook.Name", "ThisWorkbook.Name"),
    # On Windows one Python serves all clicks, with or without a workbook open.
    ('"USE UDF SERVER", False', '"USE UDF SERVER", True'),
    ('"BOOK_CALLER", ActiveWorkbook', '"BOOK_CALLER", CallingBook()'),
    # On a Mac the interpreter's path goes to a shell, and may have spaces.
    ('"|" + PythonInterpreter', """"|'" + Replace(PythonInterpreter, "'", "'\\''") + "' -P\""""),
)


def xlwings_file(name: str) -> Path:
    return Path(str(distribution("xlwings").locate_file(f"xlwings/{name}")))


def patched(source: str) -> str:
    for old, new in PATCHES:
        if old not in source:
            raise InputError(
                f"The installed xlwings is not one that alb-xl knows: its VBA has no {old!r}. "
                "Install alb-xl again, which brings a version that it does."
            )
        source = source.replace(old, new)
    return source


def build_addin() -> bytes:
    from pyopenvba import ExcelFile

    package = Package(xlwings_file("quickstart_addin_ribbon.xlam").read_bytes())
    package.parts["customUI/customUI.xml"] = (shipped("addin") / "customUI.xml").read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / ADDIN_FILE
        path.write_bytes(package.to_bytes())
        with ExcelFile(path) as file:
            file.set_module("xlwings", patched(file.get_module("xlwings")))
            project = file.vba_project()
            project.delete_module("RibbonMyAddin")
            for module in MODULES:
                project.add_module(module, vba_source(module))
            file.save()
        return path.read_bytes()


def examine_addin(path: Path) -> tuple[str, bool]:
    """The xlwings version that an add-in was built for, and whether our modules are current."""
    from pyopenvba import ExcelFile

    with ExcelFile(path) as file:
        version = re.search(r'XLWINGS_VERSION As String = "(.*?)"', file.get_module("xlwings"))
        present = set(file.module_names())
        current = all(
            m in present and file.get_module(m).split() == vba_source(m).split() for m in MODULES
        )
    return version[1] if version else "unknown", current
