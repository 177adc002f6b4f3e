"""The workbooks in templates/, as they are or with a Solve button."""

import tempfile
from pathlib import Path

from alb_xl.base.shipped import shipped, vba_source
from alb_xl.base.xlsx.package import MAIN, Element, Package
from alb_xl.base.xlsx.parts import allow_macros

EXAMPLES = (
    "kettle",
    "e-bike",
    "rules",
    "rebalance",
    "trade-off",
    "mixed-models",
    "washer",
    "sewing",
    "sewing-team",
    "varying-times",
    "u-cell",
    "two-sided",
    "gear-cell",
    "planning",
    "what-if",
)


def new_workbook(name: str, button: bool = False) -> bytes:
    """Return the content of an example or of the blank workbook."""
    content = (shipped("templates") / f"{name}.xlsx").read_bytes()
    return _with_button(content) if button else content


def _with_button(content: bytes) -> bytes:
    from pyopenvba import ExcelFile
    from pyopenvba.apps.excel import ExcelApplication

    package = Package(content)
    allow_macros(package, True)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "line.xlsm"
        path.write_bytes(package.to_bytes())
        excel = ExcelApplication.open(path, with_vba=False)
        excel.sheet("Line").add_button(
            name="Solve", left=610, top=3, width=90, height=22, text="Solve", macro="SolveLine"
        )
        excel.save(path)
        with ExcelFile(path) as file:
            file.add_vba_project()
            file.vba_project().add_module("SolveButton", vba_source("SolveButton"))
            file.save()
        package = Package(path.read_bytes())
    _put_tables_last(package.edit(package.sheet_parts()["Line"]))
    return package.to_bytes()


def _put_tables_last(sheet: Element) -> None:
    """pyOpenVBA adds a button after a sheet's tables, and the format wants it before them."""
    for tag in ("tableParts", "extLst"):
        sheet.extend(sheet.findall(MAIN + tag))
