"""Programs that we did not write, as judges of our files, our VBA and our calls into Excel."""

import subprocess
import sys
from pathlib import Path

import vba_reference

# Excel has these and hides them from its reference. xlwings uses them for pictures.
_HIDDEN = {("Worksheet", "Pictures"), ("Shape", "DrawingObject")}
# VBA's own library has this function, and vbalidator's list of it does not.
_UNLISTED = "Option Explicit\nPublic Function GetSetting(a, b, c, d)\nEnd Function\n"


def _is_a_fault(found):
    if "/charts/" in found.part_uri and "/ext[" in found.path:
        # Excel itself writes several elements into one extension of a chart's label.
        return "Choice allows at most 1" not in found.description
    # Text may stand in its cell. The judge only warns that Excel will save it otherwise.
    return "inline-string cell" not in found.description


def schema_faults(path):
    from openxml_audit import FileFormat, OpenXmlValidator

    found = OpenXmlValidator(FileFormat.MICROSOFT_365, max_errors=0).validate(path).errors
    return [f"{each.part_uri}: {each.description}" for each in found if _is_a_fault(each)]


def _complaint(program, *arguments, folder):
    command = [Path(sys.executable).with_name(program), *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return done.stdout + done.stderr if done.returncode else ""


def vba_faults(path, folder):
    """What each of the two judges says against the VBA in a file."""
    from pyopenvba import ExcelFile

    (sources := folder / "sources").mkdir()
    (sources / "Unlisted.bas").write_text(_UNLISTED)
    with ExcelFile(path) as file:
        for module in file.vba_project().modules:
            if "VB_Base" not in module.source:  # a sheet's own module is empty
                (sources / f"{module.name}.bas").write_text(module.source, newline="")
    return [
        _complaint("pyvbaanalysis", path, "--whole-project", folder=folder),
        _complaint("vbalidator", sources, "--host", "excel", "--strict", folder=folder),
    ]


def unknown_members(members):
    """Those of these pairs of a type and a name that Excel's object model does not have."""
    return sorted(each for each in set(members) - _HIDDEN if not vba_reference.get_member(*each))
