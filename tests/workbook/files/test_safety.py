"""Never damage a workbook."""

import errno
import io
import os
import re
import shutil
import zipfile

import pytest
import xlsxwriter
from matplotlib.figure import Figure
from pyopenvba import ExcelFile

from alb_xl.base.xlsx import package
from alb_xl.model.settings import SETTINGS
from tests import files
from tests.conftest import DATA
from tests.files import LAMP_CSV, TEMPLATES, block, column, edited, named, run, solved, stored
from tests.lines import LAMP_ROWS


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewritten(source, path, change):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts(source).items():
            archive.writestr(name, change(name, content))
    return path


@pytest.fixture
def rich(tmp_path):
    """A workbook with all that a careless library loses, and sheets named like ours."""
    with ExcelFile.create_new(tmp_path / "macros.xlsm") as macros:
        macros.set_module("Module1", "Sub Theirs()\r\nEnd Sub\r\n")
        macros.save()
    Figure(figsize=(1, 1)).savefig(picture := io.BytesIO())
    with xlsxwriter.Workbook(path := tmp_path / "rich.xlsm") as book:
        book.add_vba_project(
            io.BytesIO(parts(tmp_path / "macros.xlsm")["xl/vbaProject.bin"]), is_stream=True
        )
        tasks, own = book.add_worksheet("Line"), book.add_worksheet("balance")
        headers = [{"header": text} for text in ("Task", "Time", "Predecessors", "Owner")]
        data = [[name, time, ", ".join(before), "QA"] for name, _, time, before in LAMP_ROWS]
        tasks.add_table("A1:D13", {"columns": headers, "data": data})
        own.write_formula(
            "A1",
            "=SUM(Line!B2:B13)",
            book.add_format({"bold": True, "num_format": "0.00 \\s"}),
            299,
        )
        own.conditional_format(
            "A1", {"type": "no_blanks", "format": book.add_format({"italic": True})}
        )
        (chart := book.add_chart({"type": "bar"})).add_series({"values": "=Line!$B$2:$B$13"})
        own.insert_chart("C1", chart)
        own.insert_image("C20", "p.png", {"image_data": picture})
        own.insert_textbox("K1", "Keep me")
        own.add_sparkline("A2", {"range": "Line!B2:B13"})
        own.write_comment("A3", "And me")
    return path


def test_all_else_survives_solves_and_reports(rich, tmp_path):
    before = parts(rich)
    run("solve", rich, "--stations", 5)
    assert parts(rich) == before
    output = tmp_path / "rich.balanced.xlsm"
    run("solve", output, "--stations", 4, "--in-place")
    for _ in range(2):
        run("report", "diagram", output, "--in-place")
    after = parts(output)
    indexes = {
        "[Content_Types].xml",
        "xl/_rels/workbook.xml.rels",
        "xl/workbook.xml",
        "xl/styles.xml",
    }
    first = "xl/worksheets/sheet1.xml"  # no longer the selected one
    assert {name for name in before if before[name] != after[name]} <= {first, *indexes}
    assert before[first].splitlines()[1] == after[first].splitlines()[1].replace(
        b'Selected="0"', b'Selected="1"'
    )
    assert sum(name.endswith(".png") for name in after) == 2
    book = stored(output)
    assert book.sheetnames[:4] == ["Line", "balance", "Line (alb-xl)", "Balance (alb-xl)"]
    total = book["balance"]["A1"]
    assert (total.value, total.font.b, total.number_format) == (299, True, "0.00 \\s")
    assert (
        named(book, "figure_cycle_time").value,
        named(book, "figure_efficiency").number_format,
    ) == (80, "0.0%")


def test_an_xlsx_of_a_workbook_with_macros_comes_with_a_warning(rich, tmp_path):
    assert "no macros" in run("solve", rich, "--stations", 5, "-o", tmp_path / "a.xlsx").stderr
    assert not re.search(
        rb"vbaProject\.bin|macroEnabled", b"".join(parts(tmp_path / "a.xlsx").values())
    )


@pytest.fixture
def kettle(tmp_path):
    return shutil.copy(TEMPLATES / "kettle.xlsx", tmp_path / "kettle.xlsx")


def test_the_users_own_columns_rows_and_names_for_our_sheets_are_fine(kettle, tmp_path):
    from pyopenvba.apps.excel import ExcelApplication

    excel = ExcelApplication.open(
        edited(kettle, kettle, H14="Old time", H15="=C15*2", A27="M", C27=9, D27="L")
    )
    excel.add_module(
        """Sub Rearrange()
        Worksheets("Settings").Rows(3).Insert
        Worksheets("Settings").Columns(1).Insert
        Worksheets("Options").Move Before:=Worksheets(1)
        End Sub"""
    )
    excel.run("Rearrange")

    def rename(_, xml):
        xml = re.sub(rb"'?Line'?!", b"'Bob''s line'!", xml)
        return xml.replace(b'name="Line"', b'name="Bob\'s line"')

    renamed = rewritten(excel.save(kettle), tmp_path / "renamed.xlsx", rename)
    book = files.without_charts(solved(renamed, tmp_path / "out.xlsx"))
    assert book["Bob's line"]["H15"].value == "=C15*2"
    assert book["Bob's line"].tables["albxl_tasks"].column_names[-1] == "Old time"
    assert (
        column(book, "E", 13, "Bob's line")[-1]
        == named(stored(tmp_path / "out.xlsx"), "figure_stations").value
    )


def test_a_column_inserted_among_the_loads_is_left_alone(kettle, tmp_path):
    book = files.without_charts(kettle)
    book["Balance"].insert_cols(3)
    book["Balance"]["C16"], book["Balance"]["C17"] = "Who", "Ann"
    for key, cells in ("loads", "$A$16:$G$26"), ("more_loads", "$H$16"):
        book.defined_names[f"albxl_{key}"].value = f"Balance!{cells}"
    book.save(kettle)
    rows = block(stored(solved(kettle, tmp_path / "out.xlsx", "--cycle-time", 300)), "loads")
    assert rows[1][:4] == [1, 278, "Ann", 22]


def test_a_station_column_of_the_users_own_is_not_written_to(kettle, tmp_path):
    path = edited(kettle, kettle, B14="Workstation", B15="bench")
    assert column(stored(solved(path, tmp_path / "out.xlsx")), "B", 1) == ["bench"]


@pytest.mark.long
def test_a_workbook_that_libreoffice_saved_solves_again(kettle, tmp_path):
    (saved,) = files.convert([kettle], "xlsx", tmp_path)
    assert run("check", saved).stdout.startswith("Optimal: 6 stations")
    book = stored(solved(saved, tmp_path / "out.xlsx", "--stations", 3))
    assert max(row[1] for row in block(book, "loads")[1:]) == 94


def change_book(path, change):
    book = files.without_charts(path)
    change(book)
    book.save(path)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (
            lambda p: change_book(p, lambda b: b["Balance"].protection.enable()),
            '"Balance" is protected',
        ),
        (
            lambda p: change_book(p, lambda b: b.defined_names.pop("albxl_cycle_time")),
            '"albxl_cycle_time" is missing',
        ),
        (lambda p: change_book(p, lambda b: b.remove(b["Options"])), '"albxl_options" is missing'),
        (lambda p: edited(p, p, format=99), "format version 99"),
        (lambda p: edited(p, p, cycle_time="fast"), "Line!C5: Cycle time"),
        (lambda p: p.write_bytes(p.read_bytes()[:5000]), "truncated"),
        (lambda p: p.write_text("hello"), "not a workbook"),
        (
            lambda p: p.write_bytes(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")),
            "password",
        ),
        (lambda p: p.with_name(f"~${p.name}").touch(), "open in Excel"),
        (lambda p: p.chmod(0o444), "read-only"),
    ],
)
def test_a_file_that_cannot_be_used_says_why_and_stays_as_it_is(kettle, spoil, words):
    spoil(kettle)
    before = kettle.read_bytes()
    assert words in run("solve", kettle, "--in-place", status=2).stderr
    assert kettle.read_bytes() == before


def test_a_full_disk_leaves_the_old_file_whole(kettle, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space")

    monkeypatch.setattr(os, "fsync", full)
    assert "disk is full" in run("solve", kettle, "--in-place", "--stations", 2, status=2).stderr
    assert [path.read_bytes() for path in kettle.parent.iterdir()] == [
        (TEMPLATES / "kettle.xlsx").read_bytes()
    ]


def test_the_input_is_not_overwritten_by_accident(kettle):
    assert "--in-place" in run("solve", kettle, "-o", kettle, status=2).stderr
    assert "exists already" in run("new", kettle, status=2).stderr
    assert (
        "--in-place works on"
        in run("solve", LAMP_CSV, "--stations", 5, "--in-place", status=2).stderr
    )


@pytest.mark.long
def test_a_sheet_formatted_to_its_last_row_is_ordinary(tmp_path):
    rows = "".join(
        f'<row r="{r}" s="0" customFormat="1"><c r="A{r}" s="0"/></row>'
        for r in range(14, 2**20 + 1)
    )
    padding = f"{rows}</sheetData>".encode()
    path = rewritten(
        DATA / "good" / "clean.xlsx",
        tmp_path / "a.xlsx",
        lambda _, xml: xml.replace(b"</sheetData>", padding),
    )
    assert files.solve_json(path, "--stations", 5)["cycle_time"] == 69


def test_a_workbook_that_unpacks_too_large_is_refused(kettle, monkeypatch):
    monkeypatch.setattr(package, "MOST_UNPACKED_BYTES", 1000)
    assert "unpacks to more than" in run("solve", kettle, status=2).stderr


def test_zeros_that_stand_in_for_results_are_not_read_as_times(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["Task", "Time"])
        sheet.write_row("A2", ["a", "=3*4"])
    assert "no stored result" in run("solve", tmp_path / "a.xlsx", "--stations", 1, status=2).stderr


@pytest.mark.parametrize(
    "path", sorted((DATA / "formats").glob("*.xlsx")), ids=lambda path: path.name
)
def test_each_released_format_opens_whole(path, tmp_path):
    output = tmp_path / "out.xlsx"
    assert run("check", path).stdout.startswith("Optimal: 5 stations")
    run("solve", path, "--stations", 3, "-o", output)
    for kind in ("options", "plan", "stations", "methods", "diagram"):
        run("report", kind, output, "--in-place")
    run("scenario", "restore", output, "400 a shift", "--in-place")
    assert block(stored(output), "loads") == block(stored(path), "loads")


def test_a_version_1_workbook_gains_the_new_settings_and_keeps_its_own_cells(tmp_path):
    old, new = DATA / "formats" / "version-1.xlsx", tmp_path / "new.xlsx"
    run("check", old, "-o", new)
    before, after = stored(old), stored(new)
    assert {f"albxl_{key}" for key in SETTINGS} <= set(after.defined_names)
    for sheet in ("Line", "Settings", "Plan", "Scenarios"):
        kept = [cell for row in before[sheet] for cell in row if cell.value not in (None, "")]
        assert [after[sheet][cell.coordinate].value for cell in kept] == [c.value for c in kept]
    in_order = files.edited(new, tmp_path / "edited.xlsx", in_order="yes")
    assert "the row order" in run("solve", in_order, "--json").stderr
