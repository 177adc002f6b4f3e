"""Each kind of file that we write passes the outside judges, and each judge catches a fault."""

import sys

import pytest
from pyopenvba import ExcelFile

from alb_xl.base.xlsx.package import MAIN, Package
from alb_xl.workbook.jobs.reports import REPORTS
from tests import files, judges
from tests.conftest import DATA

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="we write the same files there")


def with_every_sheet(source, path, *flags):
    files.solved(source, path, "--time-limit", 1, "--hours", 8, "--units", 100, *flags)
    files.run("adopt", path, "--in-place")
    files.run("scenario", "keep", path, "first", "--in-place")
    more = {"plan": ["--period", "May=90"], "manning": ["--operators", 6]}
    for kind in [kind for kind in REPORTS if kind != "sequence"]:  # which the washer has
        files.run("report", kind, path, *more.get(kind, []), "--in-place")
    return path


@pytest.mark.long
@pytest.mark.parametrize("path", sorted(files.TEMPLATES.glob("*.xlsx")), ids=lambda p: p.stem)
def test_a_template(path):
    assert judges.schema_faults(path) == []


@pytest.mark.long
@pytest.mark.parametrize("old", sorted((DATA / "formats").glob("*.xlsx")), ids=lambda p: p.stem)
def test_an_upgraded_workbook_with_every_sheet(old, tmp_path):
    path = with_every_sheet(old, tmp_path / "a.xlsx", "--layout", "straight")
    assert judges.schema_faults(path) == []


@pytest.mark.long
@pytest.mark.parametrize("name", ["clean.csv", "factory_sheet.xlsx"])
def test_a_users_table_with_our_sheets(name, tmp_path):
    theirs = DATA / "good" / name
    before = judges.schema_faults(theirs) if theirs.suffix == ".xlsx" else []
    path = with_every_sheet(theirs, tmp_path / "a.xlsx", "--stations", 4)
    assert judges.schema_faults(path) == before


@pytest.fixture(params=["alb_xl.xlam", "line.xlsm"])
def with_macros(request, tmp_path):
    command = ["addin", "build"] if request.param.endswith("xlam") else ["new"]
    files.run(*command, tmp_path / request.param)
    return tmp_path / request.param


@pytest.mark.long
def test_the_add_in_and_a_workbook_with_a_button(with_macros, tmp_path):
    assert judges.schema_faults(with_macros) == []
    assert judges.vba_faults(with_macros, tmp_path) == ["", ""]


@pytest.mark.long
def test_a_solved_workbook_with_a_button(tmp_path):
    files.run("new", path := tmp_path / "line.xlsm", "--example")
    assert judges.schema_faults(with_every_sheet(path, tmp_path / "solved.xlsm")) == []


@pytest.mark.long
def test_the_schemas_catch_elements_in_the_wrong_order(tmp_path):
    package = Package((files.TEMPLATES / "blank.xlsx").read_bytes())
    sheet = package.edit(package.sheet_parts()["Line"])
    sheet.append(sheet.find(f"{MAIN}mergeCells"))
    (path := tmp_path / "a.xlsx").write_bytes(package.to_bytes())
    assert "mergeCells" in judges.schema_faults(path)[0]


@pytest.mark.long
def test_both_judges_of_the_vba_catch_a_misspelt_variable(with_macros, tmp_path):
    with ExcelFile(with_macros) as file:
        source = "Option Explicit\r\nSub Planted()\r\nDim total\r\ntotl = 1\r\nEnd Sub\r\n"
        file.vba_project().add_module("Planting", source)
        file.save()
    assert all("totl" in said for said in judges.vba_faults(with_macros, tmp_path))


def test_the_object_model_catches_a_misspelt_member():
    members = [("Range", "Formula"), ("Range", "Formular")]
    assert judges.unknown_members(members) == [("Range", "Formular")]
