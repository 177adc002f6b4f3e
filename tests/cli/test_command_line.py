import shutil

import highspy
import pandas as pd
import pytest

import alb_xl
from alb_xl.pictures.precedence import Box, layout
from alb_xl.workbook.files.examples import EXAMPLES
from tests import files, oracle
from tests.files import LAMP_CSV, TEMPLATES, block, column, named, run, solve_json, solved, stored
from tests.lines import LAMP, LAMP_FRONTIER, unlinked


def test_sawyer_from_the_command_line(benchmarks, tmp_path):
    ranges = ("--cycle-range", 34, 102, "--station-range", 1, 10)
    book = stored(solved(benchmarks / "scholl" / "SAWYER30.IN2", tmp_path / "out.xlsx", *ranges))
    assert named(book, "status").value.startswith(
        "Optimal: an idle time of 0 s (4 stations at 81 s)"
    )
    assert [row[1] for row in block(book, "loads")[1:]] == [81] * 4
    assert block(book, "options")[1][-1] == "Best: least idle time, current"


def test_solve_prints_a_summary_and_writes_beside_the_file(tmp_path):
    printed = run("solve", shutil.copy(LAMP_CSV, tmp_path), "--stations", 5).output
    assert 'times in "Time" (column C)' in printed
    assert "Optimal: a cycle time of 69 s" in printed
    frame = pd.read_excel(
        tmp_path / "clean.balanced.xlsx", "Line", header=13, engine="openpyxl"
    ).dropna(subset="Task")
    assert frame.groupby("Station")["Time"].sum().max() == 69
    assert set(frame["Check"]) == {"OK"}


def test_the_kettle_figures_below_are_the_oracles():
    least = oracle.frontier(alb_xl.read_line(TEMPLATES / "kettle.xlsx"))
    assert [least[stations] for stations in range(2, 7)] == [146, 94, 74, 61, 55]


def test_json_alone_writes_nothing(tmp_path):
    result = solve_json(shutil.copy(LAMP_CSV, tmp_path), "--cycle-time", 70)
    expected = {
        "type": 1,
        "status": "optimal",
        "stations": 5,
        "cycle_time": 70,
        "idle_time": 51,
        "bound": 5,
    }
    assert expected.items() <= result.items()
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", (1, 6, 60)),
        ("--demand 360 --hours 7.5", (1, 4, 75)),
        ("--cycle-time 1.25min", (1, 4, 75)),
        ("--stations 3", (2, 3, 94)),
        ("--station-range 2 -", (3, 3, 94)),
        ("--cycle-range 40 70 --method a --engine pulp", (3, 5, 61)),
    ],
)
def test_flags_override_the_workbook_and_are_kept_in_the_output(tmp_path, flags, expected):
    result = solve_json(TEMPLATES / "kettle.xlsx", *flags.split(), "-o", tmp_path / "out.xlsx")
    assert (result["type"], result["stations"], result["cycle_time"]) == expected
    assert solve_json(tmp_path / "out.xlsx")["assignment"] == result["assignment"]


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        ("", 2, "Say what to solve for"),
        ("--stations 3 --cycle-time 60", 2, "not several"),
        ("--station-range 3 4 --cycle-time 60", 2, "not several"),
        ("--cycle-time 0", 2, "above 0"),
        ("--cycle-time 36", 1, 'C6: task "5" takes 38 s'),
        ("--cycle-range 40 50 --station-range 2 3", 1, "No balance exists"),
    ],
)
def test_exit_status(flags, status, words):
    result = run("solve", LAMP_CSV, "--json", *flags.split(), status=status)
    assert (result.stdout, words in result.stderr) == ("", True)


@pytest.mark.parametrize(("flags", "objective"), [("--cycle-time 60", 6), ("--stations 5", 69)])
def test_an_exported_model_has_the_same_optimum_and_none_of_the_users_text(
    tmp_path, monkeypatch, flags, objective
):
    solve_json(
        files.DATA / "good" / "factory_sheet.xlsx",
        *flags.split(),
        "--export-model",
        path := tmp_path / "m.lp",
    )
    highs = highspy.Highs()
    monkeypatch.chdir(tmp_path)  # on Windows, HiGHS reads no path that is not ASCII
    highs.readModel(path.name)
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(objective)
    assert "OP0" not in path.read_text()


@pytest.mark.parametrize("name", sorted(set(EXAMPLES) - {"trade-off"}))  # that is as of today
def test_each_example_is_solved_and_stays_as_it_is(name, tmp_path):
    run("new", path := tmp_path / "line.xlsx", "--which", name)
    assert named(stored(path), "status").value.startswith("Optimal")
    assignment = solve_json(path)["assignment"]
    assert list(assignment.values()) == column(stored(path), "E", len(assignment))


def test_reports(tmp_path):
    path = solved(LAMP_CSV, tmp_path / "a.xlsx", "--cycle-time", 69)
    for kind in ("options", "stations", "methods"):
        run("report", kind, path, "--in-place")
    run(
        "report",
        "plan",
        path,
        "--period",
        "May=360",
        "--period",
        "June=480",
        "--hours",
        8,
        "--in-place",
    )
    book = stored(path)
    assert {row[0]: row[1] for row in block(book, "options")[2:10]} == LAMP_FRONTIER
    assert [row[:2] for row in block(book, "plan")[1:]] == [[80, 4], [60, 6]]
    assert [row[1] for row in block(book, "methods")[1:3]] == [5, 5]
    assert [row[:5] for row in block(book, "station_sheets")[:4]] == [
        ["Station 1", None, "Time", "Start", "End"],
        ["1", "Press base plate", 32, 0, 32],
        ["3", "Mount arm bracket", 27, 32, 59],
        [None, "Idle time", 10, 59, 69],
    ]
    run("solve", path, "--stations", 2, "--in-place")
    book = stored(path)
    assert named(book, "methods_caption").value.startswith("Out of date")
    assert sum(row[2] == "Time" for row in block(book, "station_sheets")) == 2


def test_the_hand_methods_show_the_saving():
    rows = block(stored(TEMPLATES / "e-bike.xlsx"), "methods")[1:5]
    assert [(row[1], row[5]) for row in rows] == [(10, None), *[(11, "1 station")] * 3]


def test_rebalancing_lists_the_moves_and_can_be_taken_back(tmp_path):
    rows = [
        ["Task", "Time", "Station"],
        *([name, 10, 1 + i // 3] for i, name in enumerate("abcdef")),
    ]
    path = solved(
        files.write_csv(tmp_path / "a.csv", rows),
        tmp_path / "a.xlsx",
        "--cycle-time",
        20,
        "--fewest-moves",
    )
    book = stored(path)
    assert block(book, "changes")[1] == ["Stations", 2, 3]
    assert [row[1:3] for row in block(book, "moves")[1:]] == [[1, 3], [2, 3]]
    run("scenario", "restore", path, "--in-place")
    assert column(stored(path), "E", 6) == [1, 1, 1, 2, 2, 2]


def test_mixed_models_from_a_plain_table(tmp_path):
    rows = [["Task", "Time A", "Time B"], ["p", 12, ""], ["q", 12, 0], ["r", "", 4], ["s", 0, 4]]
    flags = ("--mix", "A=1", "--mix", "B=3", "--stations", 2, "--model-cap", 12)
    book = stored(solved(files.write_csv(tmp_path / "a.csv", rows), tmp_path / "a.xlsx", *flags))
    assert named(book, "figure_cycle_time").value == 6
    assert block(book, "more_loads") == [
        ["Peak load", "Peak unit", "Load A", "Load B"],
        [12, "A", 12, 4],
        [12, "A", 12, 4],
    ]


def test_conflicting_rules_are_named_with_their_cells(tmp_path):
    rows = [
        ["Task", "Time", "Predecessors", "Fixed station"],
        ["a", 1, "", 3],
        ["b", 1, "a"],
        ["c", 1, "b", "1 to 2"],
    ]
    told = run(
        "solve", files.write_csv(tmp_path / "a.csv", rows), "--cycle-time", 9, status=1
    ).stderr
    assert 'D2: task "a" is fixed to station 3' in told
    assert 'D4: task "c" is fixed to station 1 to 2' in told


def test_figures_for_notebooks():
    result = alb_xl.minimize_cycle_time(LAMP, 5)
    chart = alb_xl.plot_yamazumi(result).axes[0]
    assert sum(bar.get_height() for bar in chart.patches) == 299
    assert len(alb_xl.plot_precedence(result).axes[0].patches) == 2 * 12  # a box and its station
    assert alb_xl.plot_precedence(unlinked(1, 2))._repr_png_()[1:4] == b"PNG"
    assert [
        bar.get_height()
        for bar in alb_xl.plot_frontier(alb_xl.frontier(LAMP, None, (2, 3))).axes[0].patches
    ] == [151, 101]


def test_the_diagram_runs_left_to_right_with_no_two_tasks_in_one_place():
    pairs = [(0, 1), (1, 2), (2, 3), (0, 4), (4, 3), (5, 6)]
    places, _ = layout(9, pairs, Box())
    assert all(places[before][0] < places[after][0] for before, after in pairs)
    assert len({places[task] for task in range(9)}) == 9


def test_the_doctor_finds_the_solver():
    assert "ok      Solver: HiGHS" in files.CliRunner().invoke(files.main, ["doctor"]).output


def test_an_example_says_that_it_has_precedence():
    assert "precedence from" in named(stored(files.TEMPLATES / "kettle.xlsx"), "read").value
