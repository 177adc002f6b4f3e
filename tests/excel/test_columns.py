"""The Columns step, from Use selection to a solved line, and again later."""

import re

import pytest

from alb_xl.base.shipped import vba_source
from alb_xl.base.xlsx.package import Package
from alb_xl.reading.choices import Choices
from alb_xl.reading.files.sources import grids_of, load, read_source
from alb_xl.reading.report import Report
from alb_xl.workbook.files.document import workbook_with_a_question
from alb_xl.workbook.files.host import FileHost
from alb_xl.workbook.inputs.columns_step import inputs_of
from alb_xl.workbook.inputs.source import Place
from alb_xl.workbook.state.upgrade import open_book
from tests import files
from tests.conftest import DATA, ROOT
from tests.excel.conftest import on_both

ROWS = [
    ["Line 2"],
    ["Ref", "What", "Place", "Spent", "Needs", "Gear"],
    ["A", "Cut the tube", 1, 22, None, "saw"],
    ["B", "Bend it", 2, 35, "A", "press"],
    ["C", "Weld", 3, 17, "A", None],
    ["D", "Trial only", 4, 9, None, None],
    ["E", "Pack", 5, 28, "B, C", None],
]


def choose(desk, **roles):
    block = desk.named("columns")
    letters = block.value[2]
    for letter, role in roles.items():
        block[1, letters.index(letter)].value = role


def mark(desk, row, word):
    block = desk.named("columns")
    block[[cells[2] for cells in block.value].index(row), 1].value = word


def tasks(desk):
    rows = desk.book.sheets["Line"].range("A15:D24").value
    return {row[0]: row[2] for row in rows if row[0]}


def start(desk, tmp_path, rows=ROWS):
    theirs = desk.open(files.write_xlsx(tmp_path / "plant.xlsx", Data=rows))
    theirs.sheets[0].range("A3").select()
    return theirs, desk.press("UseSelection")


@on_both
@pytest.mark.long
def test_a_question_is_answered_on_the_sheet_and_remembered(desk, tmp_path):
    theirs, said = start(desk, tmp_path)
    assert "could each hold the task times" in said and "--" not in said
    assert desk.book.sheets.active.name == "Columns"
    assert desk.named("columns").value[0][3:] == [None, None, *["Is this right?"] * 2, None, None]
    choose(desk, C="Leave alone", D="Time", E="Predecessors", F="Machine")
    mark(desk, 6, "Leave out")
    desk.named("columns_unit").value = "min"
    assert "cycle time" in desk.press("Solve").lower()
    assert tasks(desk) == {"A": 22, "B": 35, "C": 17, "E": 28}
    desk.named("cycle_time").value = 60
    assert desk.press("Solve") == ""
    assert desk.named("status").value.startswith("Optimal: 2 stations")
    assert desk.named("unit").value == "min"

    theirs.sheets[0].range("A3:F8").value = [["N", "New", 0, 5, None, None], *ROWS[2:]]
    assert "Added 1 task: N" in desk.press("UpdateTasks")
    assert tasks(desk) == {"N": 5, "A": 22, "B": 35, "C": 17, "E": 28}

    assert desk.press("Columns") == ""
    assert desk.named("columns").value[1][3:] == [
        *("Task", "Description", "Leave alone", "Time", "Predecessors", "Machine")
    ]
    mark(desk, 7, "Task")
    assert desk.press("Solve") == ""
    assert "Added 1 task: D" in desk.named("message").value
    desk.press("RestorePrevious")
    assert "D" not in tasks(desk)


@pytest.mark.parametrize(
    "rows",
    [
        [["Task", "Time Eco", "Time Pro"], ["A", 10, 30], ["B", 20, None]],
        [["Task", "Eco", "Pro"], ["A", 10, 12], ["B", 12, None], ["C", None, 8], ["D", 8, 10]],
        [
            ["Task", "Time", "Eco", "Pro"],
            ["A", 10, "x", 2],
            ["B", 10, "x", "x"],
            ["C", 10, 1, None],
        ],
    ],
)
@pytest.mark.long
def test_models_are_listed_for_their_demand(rows, desk, tmp_path):
    assert "Eco and Pro were taken for models" in start(desk, tmp_path, rows)[1]
    assert '"Eco" has no demand' in desk.press("Solve")
    assert desk.named("mix").value[1:3] == [["Eco", None], ["Pro", None]]
    desk.named("mix")[1, 1].value, desk.named("mix")[2, 1].value = 3, 1
    desk.named("cycle_time").value, desk.named("in_order").value = 30, "no"
    assert desk.press("Solve") == ""
    assert "30 s of work" in desk.named("read").value


def test_a_fault_is_shown_on_the_sheet_and_can_be_mended_there(desk, tmp_path):
    start(desk, tmp_path, [["Task", "Time"], ["A", 10], ["B", 20], ["C 15"], ["D", 9]])
    assert desk.named("columns").value[6][:3] == ["?", "Task", 4]
    assert desk.press("Solve").startswith('Columns!E14: task "C 15" has no time')
    desk.book.sheets["Columns"].range("D14").value = ["C", 15]
    desk.press("Solve")
    assert tasks(desk) == {"A": 10, "B": 20, "C": 15, "D": 9}


SAMPLES = sorted(p for kind in ("good", "shop") for p in (DATA / kind).glob("*.xlsx"))


@pytest.mark.long
@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_our_guess_as_it_is_shown_reads_the_same_line(path):
    reading = read_source(load(path), path.suffix, Choices())
    sheets = grids_of(load(path), Report())
    grid = next(sheet for sheet in sheets if sheet.name == reading.table.grid.name)
    content, _ = workbook_with_a_question(Place(grid, sheets, path))
    line = inputs_of(open_book(FileHost(Package(content)))).line
    assert line.unit == reading.line.unit
    assert [(t.id, pytest.approx(t.time), {*t.predecessors}) for t in line.tasks] == [
        (t.id, t.time, {*t.predecessors}) for t in reading.line.tasks
    ]


def test_only_the_command_line_names_a_flag():
    """A question's flags are left out in Excel, and the doctor is a command."""
    package, flag = ROOT / "alb_xl", re.compile(r"(?<![\w-])--[a-z]{3}")
    paths = {*package.rglob("*.py")} - {*package.glob("cli/*.py"), package / "excel/doctor.py"}
    lines = [line for path in paths for line in path.read_text("utf-8").splitlines()]
    named = [line for line in lines if flag.search(line) and '"""' not in line]
    assert [line for line in named if "flags=[" not in line] == []
    assert not flag.search(vba_source("AlbRibbon") + vba_source("PythonLink"))
