"""Nothing typed is lost, and each click that changes typed cells can be undone."""

import pytest

from alb_xl.workbook.files import saving
from tests import files
from tests.conftest import DATA
from tests.files import block, edited, named, run, stored, table
from tests.workbook.test_source import ROWS, changed

STUDY = [["Task", "Obs 1", "Obs 2", "Predecessors"], ["A", 10, 12], ["B", 20, 22, "A"]]
MODELS = [["Task", "Time X", "Time Y", "Predecessors"], ["a", 10, 50], ["b", 10, 50, "a"]]


def from_their_sheet(rows, folder):
    theirs = files.write_xlsx(folder / "theirs.xlsx", Mine=rows)
    return files.solved(theirs, folder / "line.xlsx", "--cycle-time", 50)


@pytest.mark.long
def test_a_time_typed_over_a_study_stays_when_the_source_changes(tmp_path):
    path = from_their_sheet(STUDY, tmp_path)
    changed(edited(path, path, C15=15), path, "Mine", B3=24)
    said = run("solve", path, "--in-place").stderr
    assert table(path)["Time"] == [15, 23]
    assert "Changed 1 task: B" in said
    assert "The time of A was typed here, and stays" in said
    run("scenario", "restore", path, "--in-place")
    assert (table(path)["Time"], table(path)["Obs 1"]) == ([15, 21], [10, 20])
    assert files.without_charts(path)["Line"]["C16"].value.startswith("=AVERAGE")


@pytest.mark.long
def test_a_row_that_the_source_lost_comes_back_with_all_that_was_typed(tmp_path):
    path = from_their_sheet(ROWS, tmp_path)
    own = {"I14": "Notes", "I17": "007", "J14": "Std dev", "J17": 4, "K14": "x2", "K17": "=C17*2"}
    before = table(edited(path, path, **own))
    changed(path, path, "Mine", A4=None, B4=None, C4=None, D4=None)
    assert "Restore previous undoes that" in run("solve", path, "--in-place").stderr
    assert table(path)["Task"] == ["A", "B"]
    edited(path, path, I15="typed since")
    run("scenario", "restore", path, "--in-place")
    after = table(path)
    assert all(after[key] == before[key] for key in ("Task", "Time", "Station", "Std dev"))
    assert after["Notes"] == ["typed since", None, "007"]
    assert files.without_charts(path)["Line"]["K17"].value == "=C17*2"
    run("scenario", "restore", path, "--in-place")
    assert table(path)["Task"] == ["A", "B"]


@pytest.mark.long
def test_a_scenario_holds_the_mix_and_the_team_and_shows_what_differs(tmp_path):
    team = files.write_csv(
        tmp_path / "team.csv", [["Name", "Present"], *([n, "yes"] for n in "PQR")]
    )
    flags = "--mix", "X=9", "--mix", "Y=1", "--demand", 900, "--hours", 8, "--team", team
    path = files.solved(files.write_csv(tmp_path / "t.csv", MODELS), tmp_path / "a.xlsx", *flags)
    run("scenario", "keep", path, "light", "--in-place")
    flags = "--mix", "X=1", "--mix", "Y=9", "--demand", 500, "--absent", "P"
    run("solve", path, *flags, "--in-place")
    run("scenario", "keep", path, "heavy", "--in-place")
    rows = {row[0]: row[1:] for row in block(stored(path), "scenarios")}
    assert [rows[label] for label in ("Demand", "Demand for Y", "Absent")] == [
        [900, 500],
        [1, 9],
        ["-", "P"],
    ]
    assert "Optimal: 1 station" in run("scenario", "restore", path, "light", "--in-place").stdout
    assert block(stored(path), "mix")[1:] == [["X", 9], ["Y", 1]]
    assert "the model mix and the Team sheet" in named(stored(path), "message").value
    assert "Optimal: 2 stations" in run("scenario", "restore", path, "--in-place").stdout


@pytest.mark.parametrize("name", ["", "  "])
def test_a_scenario_needs_a_name(name, tmp_path):
    said = run(
        "scenario",
        "keep",
        files.TEMPLATES / "kettle.xlsx",
        name,
        "-o",
        tmp_path / "a.xlsx",
        status=2,
    )
    assert "needs a name" in said.stderr


def test_a_team_that_a_file_replaced_comes_back(tmp_path):
    before = files.TEMPLATES / "sewing-team.xlsx"
    team = files.write_csv(tmp_path / "team.csv", [["Name", "Present"], ["Z", "yes"]])
    run("check", before, "--team", team, "-o", path := tmp_path / "a.xlsx", status=1)
    assert "Optimal" in run("scenario", "restore", path, "--in-place").stdout
    rows = [[row for row in stored(each)["Team"].values if any(row)] for each in (before, path)]
    assert rows[0] == rows[1]


def test_check_leaves_a_note_in_the_station_column(tmp_path):
    path = edited(files.TEMPLATES / "kettle.xlsx", tmp_path / "a.xlsx", E16="tbd")
    run("check", path, "--in-place", status=1)
    assert table(path)["Station"][1] == "tbd"


@pytest.mark.parametrize("click", ["solve", "adopt", "update"])
def test_what_format_3_could_undo_can_still_be_undone(click, tmp_path):
    old, path = DATA / "formats" / "undo" / f"version-3-{click}.xlsx", tmp_path / "a.xlsx"
    said = run("scenario", "restore", old, "-o", path).stdout
    assert said.startswith("Optimal: 2 stations")
    assert [table(path)[header] for header in ("Task", "Time", "Station", "Today")] == [
        ["A", "B", "C"],
        [30, 20, 40],
        [1, 1, 2],
        [1, 2, 3],
    ]


def test_the_next_save_clears_the_draft_of_one_that_was_killed(tmp_path):
    for name in ".alb-xl-0123abcd.tmp", ".alb-xl-notes.tmp":
        (tmp_path / name).touch()
    saving.save(tmp_path / "a.xlsx", b"new")
    assert sorted(path.name for path in tmp_path.iterdir()) == [".alb-xl-notes.tmp", "a.xlsx"]


def test_a_save_whose_draft_another_has_cleared_tries_again(tmp_path, monkeypatch):
    others = [lambda: None, lambda: saving._clear_drafts(tmp_path)]
    monkeypatch.setattr(saving.os, "fsync", lambda _: others.pop()())
    saving.save(tmp_path / "a.xlsx", b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]
