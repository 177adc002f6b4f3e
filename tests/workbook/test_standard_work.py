"""Walks, set-ups and machine times in a workbook: entering them, editing, and the sheets."""

import csv
import random
from pathlib import Path

import pytest

import alb_xl
from alb_xl import InputError
from alb_xl.errors import Cell
from alb_xl.workbook.inputs.inputs import read_inputs
from alb_xl.workbook.sheets.standard_work import MACHINE, MANUAL, SETUP, TAKT, WAITING
from tests import files
from tests.excel.stateful.users import FileUser
from tests.files import run, solve_json, write_csv

ROWS = [
    ["Task", "Time", "Predecessors", "Location", "Machine time"],
    ["A", 10, None, "Front", 35],
    ["B", 10, "A", "Rear", None],
    ["C", 10, "A", "Front", None],
    ["D", 10, "B", "Rear", None],
]
WALK = Cell("Walks", 5, 3)


def cell_of(user, task, header):
    book = user.look()
    grid, top = book.grid_of("tasks"), book.area("tasks").top
    row = next(row for row in grid.rows if row > top and grid.text(row, 1) == task)
    return grid.cell(row, next(c for c, text in grid.rows[top].items() if text == header))


def loads(user):
    return [(row[1], row[4]) for row in user.look().block("loads").values() if row[0]]


@pytest.fixture(scope="module")
def content(tmp_path_factory):
    folder = tmp_path_factory.mktemp("walks")
    flags = "--cycle-time", 50, "--no-follow", "-o", folder / "a.xlsx"
    run("report", "walks", write_csv(folder / "t.csv", ROWS), *flags)
    user = FileUser(folder / "a.xlsx")
    assert user.look().grid_of("walks").rows[5] == {1: "Front", 2: "Rear"}
    user.type(WALK, 4)
    assert user.press("Solve") == ""
    return user.save(folder / "a.xlsx").read_bytes()


@pytest.fixture
def user(content, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(content)
    return FileUser(tmp_path / "a.xlsx")


def test_solve_chooses_the_order_and_says_what_the_walking_takes(user):
    assert loads(user) in ([(48, "A, C, B, D")], [(48, "A, B, D, C")])
    assert "8 s a unit, which is 16.0% of the paid time" in user.look().value("message")
    assert user.press("Check") == ""
    assert user.look().value("status").startswith("Optimal")


def test_an_order_typed_by_hand_counts_and_a_solve_over_it_can_be_undone(user):
    for task, turn in zip("ABCD", (1, 2, 2.5, 4), strict=True):
        user.type(cell_of(user, task, "Order in station"), turn)
    user.press("Check")
    assert loads(user) == [(56, "A, B, C, D")]
    user.press("Solve")
    assert loads(user)[0][0] == 48
    user.press("RestorePrevious")
    assert loads(user) == [(56, "A, B, C, D")]


def test_an_order_against_the_precedence_is_a_fault(user):
    user.type(cell_of(user, "A", "Order in station"), 9)
    user.press("Check")
    assert "fault" in user.look().value("status")


def test_a_scenario_keeps_its_order(user):
    user.type(user.look().cell("cycle_time"), 60)
    for task, turn in zip("ABCD", range(1, 5), strict=True):
        user.type(cell_of(user, task, "Order in station"), turn)
    assert user.press("KeepScenario", "Zigzag") == user.press("Solve") == ""
    user.select(user.look().cell("scenarios")._replace(column=2))
    assert user.press("BringBack") == ""
    assert loads(user) == [(56, "A, B, C, D")]


def test_what_ignoring_the_walks_would_overload_is_said(user):
    user.type(WALK, 6)
    user.press("Solve")
    assert len(loads(user)) == 2
    assert "1 of those would be overloaded, by up to 2 s" in user.look().value("message")


@pytest.mark.long
def test_after_an_edit_no_load_is_shown_without_its_walks(user, tmp_path):
    path = user.save(tmp_path / "a.xlsx")
    edits = [{}, {cell_of(user, "D", "Station").address: 2}]
    edits += [{cell_of(user, "C", h).address: 9} for h in ("Order in station", "Location")]
    copies = [files.edited(path, tmp_path / f"{n}.xlsx", **e) for n, e in enumerate(edits)]
    same, moved, turned, placed = map(files.stored, files.convert(copies, "xlsx", tmp_path))
    assert files.named(same, "status").value.startswith("Optimal")
    assert files.block(same, "loads")[1][1] == 48
    assert [row[1] for row in files.block(moved, "loads")[1:3]] == ["?", "?"]
    for book in moved, turned:
        assert files.named(book, "figure_bottleneck").value == "?"
        assert "Set-ups not counted yet" in files.named(book, "status").value
    assert files.named(placed, "status").value.startswith("Out of date")


def test_the_combination_chart_is_to_scale(user):
    assert user.press("StandardWork") == ""
    _, *rows = user.look().block("standard_work").values()
    cells = [cell for row in rows for cell in row[6:]]
    counts = [cells.count(code) for code in (MANUAL, MACHINE, SETUP, WAITING, TAKT)]
    assert counts == [80, 70, 16, 4, len(rows)]
    assert {"Walk to Rear", "Idle time"} <= {row[1] for row in rows}


@pytest.mark.parametrize(
    "table",
    [
        {(5, 5): "A", (5, 6): "B", (5, 7): 3},
        {(4, 6): "B", (4, 7): "C", (4, 8): "D", (5, 5): "A", (5, 6): 3},
    ],
    ids=["list", "matrix"],
)
def test_setups_are_a_list_or_a_matrix(user, table):
    for place, value in table.items():
        user.type(Cell("Walks", *place), value)
    line = read_inputs(user.look()).line
    assert line.setups == line.return_setups == {("A", "B"): 3}


@pytest.mark.parametrize(
    ("cell", "value", "words"),
    [
        (("B", "Location"), None, "has no location"),
        (("B", "Location"), "Roof", 'no walk leads from "Front" to "Roof"'),
        (("B", "Machine time"), -3, "cannot be negative"),
        (WALK, "far", "far"),
    ],
)
def test_a_fault_names_its_cell(user, cell, value, words):
    cell = cell if cell is WALK else cell_of(user, *cell)
    user.type(cell, value)
    error = user.press("Solve")
    assert words in error
    assert cell.address in error


def test_a_unit_without_an_option_is_charged_its_walk_in_every_study():
    tasks = [
        alb_xl.Task("A", 10, location="Front"),
        alb_xl.Task("B", 10, ["A"], location="Front", take_rate=0.5),
        alb_xl.Task("C", 10, ["B"], location="Rear"),
    ]
    line = alb_xl.Line(tasks, walking={("Front", "Rear"): 5})
    result = alb_xl.minimize_stations(line, 35, variation=1e-6)
    assert "launch order with Sequence" in result.notes[0]
    assert (result.to_dict()["loads"], result.to_dict()["on_time"]) == ([35], [0.5])
    assert alb_xl.simulate(result).output_per_hour == pytest.approx(3600 / 35, rel=0.01)
    assert alb_xl.plan_sequence(result, orders=[[], ["B"]], drift=0).overload == 5
    assert sorted(kind.load for kind in result.balance.unit_kinds[0]) == [30, 40]


def test_metres_and_a_walking_speed(tmp_path):
    rows = [["Task", "Time", "Location"], ["A", 10, 0], ["B", 10, "2.5 m"], ["C", 10, 5]]
    path, flags = write_csv(tmp_path / "t.csv", rows), ["--cycle-time", 60, "--walking-speed", 1.25]
    assert solve_json(path, *flags)["setup_times"] == [8]
    assert solve_json(files.solved(path, tmp_path / "a.xlsx", *flags))["loads"] == [38]


def test_a_machine_time_is_still_the_task_time_where_there_is_no_other(tmp_path):
    alone = write_csv(tmp_path / "a.csv", [["Task", "Machine time"], ["A", 5], ["B", 7]])
    both = write_csv(tmp_path / "b.csv", [["Task", "Time", "Machine time (min)"], ["A", 5, 1.5]])
    assert [(t.time, t.machine_time) for t in alb_xl.read_line(alone).tasks] == [(5, 0), (7, 0)]
    assert [(t.time, t.machine_time) for t in alb_xl.read_line(both).tasks] == [(5, 90)]
    (task,) = alb_xl.read_line(both, time_column="Machine time (min)").tasks
    assert (task.time, task.machine_time) == (1.5, 0)


def test_the_setups_of_an_alb_file_reach_the_workbook(tmp_path):
    text = "<cycle time>\n30\n<task times>\n1 5\n2 7\n<precedence relations>\n1,2\n"
    text += "<setup times forward>\n1,2:3\n2,1:4\n<setup times backward>\n2,1:1\n<end>"
    (path := tmp_path / "a.alb").write_text(text)
    assert solve_json(files.solved(path, tmp_path / "a.xlsx"))["loads"] == [16]
    path.write_text(text.replace("1,2:3", "1,9:3"))
    with pytest.raises(InputError, match="Line 9"):
        alb_xl.read_line(path)


@pytest.mark.long
def test_an_appliance_line_with_models_and_walks_from_the_users_own_table(tmp_path):
    source, rng = Path(__file__).parents[2] / "templates/sources/washer.csv", random.Random(1)
    head, *tasks = csv.reader(source.read_text(encoding="utf-8").splitlines())
    rows = [[*head, "Location"]]
    rows += [[*row, rng.choice(["Front", "Top", "Rear"])] for row in tasks]
    flags = ["--mix", "Eco=110", "--mix", "Plus=170", "--mix", "Pro=80", "--cycle-time", 90]
    flags += ["--time-limit", 3, "--tool-change", 2, "--launch-units", 12, "--units", 200]
    theirs = files.write_xlsx(tmp_path / "theirs.xlsx", Mine=rows)
    run("report", "walks", theirs, *flags, "-o", tmp_path / "a.xlsx")
    user = FileUser(tmp_path / "a.xlsx")
    for row, time in enumerate((1.5, 4, 2), WALK.row):
        user.type(WALK._replace(row=row), time)
    for button in "Solve", "MakeThisToday", "Board", "StandardWork", "StationSheets", "Sequence":
        assert user.press(button) == ""
    before = loads(user)
    assert max(load for load, _ in before) <= 90
    user.drag(before[0][1].split(", ")[-1], 1)
    assert user.press("Board") == ""
    assert loads(user)[0] < before[0]
    user.type(WALK, 2.5)
    user.type(user.look().cell("question"), "Fewest moves")
    user.type(user.look().cell("stations"), len(before) + 1)
    assert user.press("Solve") == user.press("Simulate") == ""
    assert max(load for load, _ in loads(user)) <= 90
    assert user.look().value("standard_work_caption").startswith("Out of date")
