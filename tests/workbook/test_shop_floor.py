"""What the sheets tell a plant: notes, each model's own times, and figures that can be typed."""

import pytest

from tests import files
from tests.files import TEMPLATES, block, named, run, solved, stored

MIXED = [
    ["Task", "Predecessors", "Time A", "Time B"],
    ["fit", "", 30, 30],
    ["extra", "fit", 0, 200],
]


def test_a_model_over_the_cycle_shows_on_each_sheet_and_stays_there(tmp_path):
    table, flags = files.write_csv(tmp_path / "t.csv", MIXED), ["--mix", "A=90", "--mix", "B=10"]
    path = solved(table, tmp_path / "t.xlsx", "--cycle-time", 60, *flags)
    run("report", "stations", path, "--in-place")
    book = stored(path)
    for key in ("message", "notes"):
        assert 'Model "B" needs 230 s at station 1' in named(book, key).value
    assert block(book, "loads")[1][-1] == "Over the cycle: B"
    assert [[*row[:3], row[6]] for row in block(book, "station_sheets")] == [
        ["Station 1", None, "Time", "Note"],
        ["fit", None, 30, None],
        ["extra", None, 200, "Only for B"],
        [None, "Idle time", 30, "Model A"],
        [None, "Overload", 170, "Model B"],
    ]


def test_advice_outlasts_a_check_and_an_empty_station_says_so(tmp_path):
    table = files.write_csv(tmp_path / "t.csv", [["Task", "Time"], ["a", 50], ["b", 25], ["c", 25]])
    path = solved(table, tmp_path / "t.xlsx", "--stations", 4)
    assert "2 stations reach this cycle too" in run("check", path, "--in-place").stderr
    book = stored(path)
    assert named(book, "notes").value.startswith("2 stations reach this cycle too.\nTask")
    assert block(book, "loads")[4][4] == "No work, so no operator"


def test_a_cycle_time_is_never_shown_shorter_than_fits(tmp_path):
    table = files.write_csv(tmp_path / "t.csv", [["Task", "Time"], ["a", 100]])
    book = stored(solved(table, tmp_path / "t.xlsx", "--stations", 3, "--max-operators", 3))
    assert named(book, "figure_cycle_time").value == 33.34
    assert [row[1] for row in block(book, "options")[1:]] == [100, 50, 33.34]


def test_no_balance_is_one_error(tmp_path):
    rows = [["Task", "Time", "Apart"], *([name, 5, "heat"] for name in "abc")]
    said = run("solve", files.write_csv(tmp_path / "t.csv", rows), "--stations", 2, status=1).stderr
    assert said.count("Error:") == 1
    assert "3 stations would do" in said and 'C4: task "c"' in said


def test_a_shutdown_has_its_row_in_the_plan(tmp_path):
    periods = ["--period", "Jul=400", "--period", "Aug=0", "--period", "Sep=400", "--hours", 7.5]
    run("report", "plan", TEMPLATES / "kettle.xlsx", *periods, "-o", tmp_path / "p.xlsx")
    book = stored(tmp_path / "p.xlsx")
    assert [row[1::2] for row in block(book, "plan")[2:]] == [[0, None], [5, 0]]
    assert block(book, "plan_stations")[0] == ["Task", "Jul", "Sep"]


@pytest.mark.parametrize(("cell", "value"), [("B6", "many"), ("C6", -1)])
def test_a_faulty_period_is_named_with_its_cell(tmp_path, cell, value):
    book = files.without_charts(TEMPLATES / "planning.xlsx")
    book["Plan"][cell] = value
    book.save(tmp_path / "p.xlsx")
    said = run("report", "plan", tmp_path / "p.xlsx", "--in-place", status=2).stderr
    assert f'Plan!{cell}: in period "February"' in said


def test_a_balance_that_misses_the_demand_says_so(tmp_path):
    flags = "--cycle-time", 60, "--demand", 600, "--hours", 7.5
    note = "This balance builds 450 in 7.5 h, short of the demand of 600. "
    note += "That needs a cycle time of 45 s."
    assert files.solve_json(files.LAMP_CSV, *flags)["notes"] == [note]
    assert named(stored(solved(files.LAMP_CSV, tmp_path / "t.xlsx", *flags)), "notes").value == note
    assert not files.solve_json(files.LAMP_CSV, *flags[2:])["notes"]


def test_a_hand_method_that_does_better_is_not_hidden(tmp_path):
    rows = [["Task", "Time", "Station"], ["a", 5, 1], ["b", 5, 2]]
    table = files.write_csv(tmp_path / "t.csv", rows)
    said = run("report", "methods", table, "--cycle-time", 10, "-o", tmp_path / "t.xlsx").stdout
    assert "Nothing: the method saves 1 station" in said
