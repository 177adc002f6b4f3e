"""A line of a real size: station sheets to issue, notes by weight, and the first screen."""

from datetime import date

import pytest

from alb_xl.model.settings import SETTINGS
from tests import boards, files
from tests.files import block, named, run, stored


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder, rows = tmp_path_factory.mktemp("issued"), boards.plant(15)
    rows[1][-2:] = "=1+1", "Gloves"
    flags = "--cycle-time", 76, "--stations", 3, "--fewest-moves"
    path = files.solved(files.write_csv(folder / "t.csv", rows), folder / "a.xlsx", *flags)
    titles = "--line-name", "Washer 2", "--product", "WM 800", "--revision", "1-2"
    run("report", "stations", path, *titles, "--step-columns", "parts; Safety", "--in-place")
    return path


def test_the_title_block_and_the_users_columns_stay_text(issued):
    sheet = stored(issued)["Stations"]
    assert [sheet[f"{c}4"].value for c in "ABF"] == ["Washer 2", "WM 800", "1-2"]
    assert abs(date.fromisoformat(sheet["C4"].value) - date.today()).days <= 1
    assert [sheet["H6"].value, sheet["H7"].value] == [
        "Parts and Safety",
        "Parts: =1+1\nSafety: Gloves",
    ]


def test_what_changed_since_today_is_marked_at_both_stations(issued):
    rows, moved = block(stored(issued), "station_sheets"), files.solve_json(issued)["moves"]
    assert sum(str(row[6]).startswith("New here, from OP") for row in rows) == len(moved) > 0
    assert any(str(row[1]).startswith("No longer here: W") for row in rows)


def test_a_column_that_is_not_there_is_named(issued):
    said = run("report", "stations", issued, "--step-columns", "Part", status=2).stderr
    assert 'no column "Part"' in " ".join(said.split())


def test_what_would_hurt_is_on_top_in_red_and_the_rest_is_below(issued, tmp_path):
    assert named(stored(issued), "calm")[1][0].value == 1
    path = files.edited(issued, tmp_path / "a.xlsx", demand=500, hours=8)
    run("solve", path, "--variation", "30%", "--in-place")
    book = stored(path)
    on_top = named(book, "notes").value.splitlines()
    assert [note[:19] for note in on_top[:1]] == ["This balance builds"]
    assert ("is the riskiest" in on_top[1], named(book, "calm")[1][0].value) == (True, 0)


def seen(path):
    book = files.without_charts(path)
    cells = {key: named(book, key) for key in SETTINGS}
    return {key for key, cell in cells.items() if not cell.parent.row_dimensions[cell.row].hidden}


def test_a_first_timer_sees_only_the_inputs_of_the_first_question():
    inputs = {"question", "cycle_time", "demand", "hours", "stations", "unit"}
    assert seen(files.TEMPLATES / "blank.xlsx") == seen(files.TEMPLATES / "kettle.xlsx") == inputs


def test_settings_open_when_the_line_uses_them(issued, tmp_path):
    assert {"renumber", "revision", "max_machines"} <= seen(issued)
    assert seen(issued).isdisjoint({"engine", "solver", "seed", "min_cycle"})
    run("solve", issued, "--cycle-range", 60, 90, "-o", tmp_path / "a.xlsx")
    assert "min_cycle" in seen(tmp_path / "a.xlsx")
