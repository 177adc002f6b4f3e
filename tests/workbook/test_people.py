"""The Team, Manning and Simulation sheets, and the chances on Balance."""

import pytest

import alb_xl
from tests import files
from tests.conftest import DATA
from tests.files import run, solve_json, stored, without_charts

TASKS = [
    ["Task", "Time", "Predecessors", "Machine"],
    ["a", 20, None, "Press"],
    ["b", 20, "a", "Drill"],
    ["c", 30, "b", "Drill"],
    ["d", 10, "c", "Manual"],
]
TEAM = [
    ["Name", "Efficiency", "Press", "Drill"],
    ["Ann", "100%", "100%", "50%"],
    ["Bo", "100%", None, "125%"],
    ["Cy", "80%", "80%", "80%"],
]


def changed(source, path, **sheets):
    book = without_charts(source)
    for sheet, cells in sheets.items():
        for address, value in cells.items():
            book[sheet][address] = value
    book.save(path)
    return path


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("people")
    tasks, team = (files.write_csv(folder / f"{n}.csv", r) for n, r in (("t", TASKS), ("p", TEAM)))
    flags = "--team", team, "--stations", 2, "--variation", "20%"
    files.solved(tasks, folder / "team.xlsx", *flags)
    run("report", "manning", folder / "team.xlsx", "-o", folder / "manning.xlsx")
    run("report", "simulation", folder / "team.xlsx", "--units", 2000, "-o", folder / "run.xlsx")
    return folder


LONG_FIXTURE = "recalculated"


@pytest.fixture(scope="module")
def recalculated(folder):
    edits = {
        "renamed": ("team", {"Balance": {"G17": "bo", "G18": "Cy"}}),
        "twice": ("team", {"Balance": {"G18": "Ann"}}),
        "absent": ("team", {"Team": {"B8": "no"}}),
        "shared": ("manning", {"Manning": {"C1218": 2}}),
        "buffered": ("run", {"Simulation": {"B15": 3}}),
    }
    paths = [
        changed(folder / f"{source}.xlsx", folder / f"{name}.xlsx", **cells)
        for name, (source, cells) in edits.items()
    ]
    return {path.stem: stored(path) for path in files.convert(paths, "xlsx", folder)}


def test_a_team_from_a_file_is_kept_on_its_sheet(folder):
    got = solve_json(folder / "team.xlsx")
    assert (got["station_team"], got["loads"]) == (["Ann", "Bo"], [20, 50])
    assert "with this team" in run("check", folder / "team.xlsx").stdout
    assert solve_json(folder / "team.xlsx", "--absent", "ann")["station_team"] == ["Cy", "Bo"]
    assert "station_team" not in solve_json(folder / "team.xlsx", "--no-use-team")
    assert (
        '"Anne" is not in'
        in run("solve", folder / "team.xlsx", "--absent", "Anne", status=2).stderr
    )


def test_another_name_beside_a_station_changes_its_load_and_its_checks(recalculated, folder):
    book = recalculated["renamed"]
    assert [row[1] for row in files.block(book, "loads")[1:]] == [20, 75]
    assert files.column(book, "F", 1) == ["This station's operator cannot do it"]
    assert files.named(book, "status").value.startswith("Edited by hand")
    assert "Bo cannot do it" in run("check", folder / "renamed.xlsx", status=1).stderr
    assert recalculated["twice"]["Balance"]["F17"].value == "One person at two stations"
    assert files.named(recalculated["absent"], "status").value.startswith("Out of date")


def test_the_floor_keeps_its_people_when_one_is_absent(folder, tmp_path):
    run("adopt", folder / "team.xlsx", "-o", today := tmp_path / "today.xlsx")
    assert [row[0].value for row in stored(today)["Team"]["D8:D10"]] == [1, 2, None]
    run("solve", today, "--absent", "Ann", "--fewest-moves", "--in-place")
    assert ["Station 1", "Staff", None, "With Cy"] in files.block(stored(today), "work_order")
    run("scenario", "restore", today, "--in-place")
    assert stored(today)["Balance"]["G17"].value == "Ann"


def test_before_there_is_a_today_people_count_from_where_balance_has_them(folder, tmp_path):
    flags = "--absent", "Ann", "--fewest-moves"
    path = files.solved(folder / "team.xlsx", tmp_path / "o.xlsx", *flags)
    assert [row[0].value for row in stored(path)["Team"]["D8:D10"]] == [1, 2, None]
    assert solve_json(path)["station_team"] == ["Cy", "Bo"]


@pytest.mark.long
def test_an_old_workbook_gets_the_new_sheets_with_their_charts(tmp_path):
    path = tmp_path / "new.xlsx"
    run("report", "team", DATA / "formats" / "version-1.xlsx", "-o", path)
    run("report", "simulation", path, "--units", 500, "--in-place")
    run("report", "manning", path, "--operators", 9, "--time-limit", 1, "--in-place")
    book = files.openpyxl.load_workbook(path)
    assert book["Team"]["A7"].value == "Name"
    assert [len(book[sheet]._charts) for sheet in ("Manning", "Simulation")] == [1, 1]


def test_edited_shares_and_buffers_show_at_once(recalculated):
    sheet = recalculated["shared"]["Manning"]
    assert sheet["A3"].value.startswith("Edited by hand")
    assert sheet["G1218"].value == "More than an hour"
    assert "Click Simulate" in recalculated["buffered"]["Simulation"]["A3"].value


def test_the_simulation_takes_buffers_from_its_cells(recalculated, folder, tmp_path):
    run("report", "simulation", folder / "buffered.xlsx", "-o", out := tmp_path / "o.xlsx")
    before, after = (stored(path)["Simulation"] for path in (folder / "run.xlsx", out))
    assert (after["B15"].value, after["B7"].value) == (3, 72)
    assert after["D15"].value == pytest.approx(before["D15"].value, abs=0.02)
    bad = changed(out, tmp_path / "bad.xlsx", Simulation={"B15": -1})
    assert "Simulation!B15" in run("report", "simulation", bad, status=2).stderr


def test_options_shows_what_confidence_costs(tmp_path):
    path = files.solved(files.LAMP_CSV, tmp_path / "o.xlsx", "--cycle-time", 80, "--variation", 20)
    rows = files.block(stored(path), "confidences")[1:]
    assert [row[0] for row in rows] == ["50%", "90%", "95%", "99%"]
    line = alb_xl.read_line(files.LAMP_CSV)
    surest = alb_xl.minimize_stations(line, 80, variation=0.2, confidence=0.99).stations
    assert (rows[0][-1], rows[-1][-1]) == ("4 stations", f"{surest} stations")


@pytest.mark.parametrize(
    ("head", "cells", "deviation"),
    [
        (["Time", "Std dev"], [60, 6], 6),
        (["Time", "Variance"], [60, 9], 3),
        (["Time (min)", "Standard deviation (s)"], [1, 6], 0.1),
        (["Time", "Std dev %"], [60, 10], 6),
        (["Obs 1", "Obs 2", "Obs 3", "Rating", "Allowance"], [9, 10, 11, "120%", "25%"], 1.5),
        (["Obs 1", "Obs 2", "Obs 3", "Standard time"], [9, 10, 11, 12], 1.2),
    ],
)
def test_a_deviation_is_read_and_survives_the_copy(head, cells, deviation, tmp_path):
    table = files.write_csv(tmp_path / "t.csv", [["Task", *head], ["a", *cells], ["b", *cells]])
    for path in table, files.solved(table, tmp_path / "o.xlsx", "--stations", 2, "--in-order"):
        assert alb_xl.read_line(path, in_order=True).tasks[0].deviation == pytest.approx(deviation)


def test_a_negative_deviation_names_its_cell(tmp_path):
    table = files.write_csv(tmp_path / "t.csv", [["Task", "Time", "Std dev"], ["a", 5, -1]])
    assert "C2: a deviation cannot be" in run("solve", table, "--stations", 1, status=2).stderr


@pytest.mark.long
def test_a_team_on_a_u_has_its_loads_live_on_the_sheet(folder):
    flags = "--team", folder / "p.csv", "--stations", 2, "--layout", "u"
    files.solved(folder / "t.csv", folder / "u.xlsx", *flags)
    assert "with this team" in run("check", folder / "u.xlsx").stdout
    (again,) = files.convert([changed(folder / "u.xlsx", folder / "live.xlsx")], "xlsx", folder)
    book = stored(again)
    assert [row[1] for row in files.block(book, "loads")[1:]] == [30, 40]
    assert [book["Balance"][cell].value for cell in ("G17", "G18")] == ["Ann", "Bo"]
