"""The floor under Today, the names of stations, the work order, and help with hand edits."""

import shutil

import pytest

from alb_xl.balance.station_names import names_for, read_labels
from tests import files
from tests.conftest import DATA
from tests.files import edited, run, solve_json, table

CHAIN = [
    ("A", 30, "", 1),
    ("B", 30, "A", 1),
    ("N", 50, "B", 0),
    ("C", 40, "N", 2),
    ("D", 20, "C", 2),
    ("E", 45, "D", 3),
]


def chain(path, names=("1", "2", "3"), **columns):
    rows = [
        [*row[:3], ("", *names)[row[3]], *(c.get(row[0]) for c in columns.values())]
        for row in CHAIN
    ]
    headers = [header.replace("_", " ") for header in columns]
    return files.write_csv(path, [["Task", "Time", "Predecessors", "Station", *headers], *rows])


def rebalanced(tmp_path, *flags, **columns):
    flags = "--cycle-time", 60, "--fewest-moves", "--renumber", *flags
    return files.solved(chain(tmp_path / "line.csv", **columns), tmp_path / "line.xlsx", *flags)


@pytest.mark.parametrize(
    ("labels", "names"),
    [
        ("1 2 4", ""),
        ("1 2 3 4 5 30", ""),
        ("30 10 20", "10 20 30"),
        ("103 101 102", "101 102 103"),
        ("OP100 OP20 op20 OP20A OP3", "OP3 OP20 OP20A OP100"),
        ("WS4 WS1 WS2", "WS1 WS2 WS3 WS4"),
        ("WS-B WS-A Pack", "WS-B WS-A Pack"),
        ("A1 B1 A2", "A1 B1 A2"),
        ("2 0 1", "0 1 2"),
        ("1 2 1.5 3", "1 1.5 2 3"),
    ],
)
def test_the_order_of_names(labels, names):
    assert read_labels(labels.split()).names == tuple(names.split())


@pytest.mark.parametrize(
    ("today", "origins", "names"),
    [
        ("10 20 30", [None, 1, None, 2, 3, None], "5|10|15|20|30|40"),
        ("OP010 OP020", [1, None, None, 2], "OP010|OP013|OP016|OP020"),
        ("WS1 WS2", [1, None, 2, None], "WS1|WS1A|WS2|WS3"),
        ("Weld Pack", [None, 1, None, 2], "Before Weld|Weld|Weld 2|Pack"),
        ("10 20 30", [1, None, 3], "10|10A|30"),
    ],
)
def test_a_new_station_gets_a_name_between_its_neighbours(today, origins, names):
    assert names_for(today.split(), origins) == tuple(names.split("|"))


def test_solving_again_counts_from_the_same_floor(tmp_path):
    path = shutil.copy(files.TEMPLATES / "rebalance.xlsx", tmp_path / "line.xlsx")
    first, floor = solve_json(path), table(path)["Today"]
    assert first["moves"]
    for flags in (["--cycle-time", 50], ["--cycle-time", 62], []):
        run("solve", path, *flags, "--in-place")
        run("scenario", "restore", path, "--in-place") if not flags else None
    assert table(path)["Today"] == floor
    assert len(solve_json(path, "--cycle-time", 62)["moves"]) == len(first["moves"])


def test_our_own_proposal_is_no_floor(tmp_path):
    path = files.solved(files.TEMPLATES / "kettle.xlsx", tmp_path / "a.xlsx", "--cycle-time", 80)
    assert list(table(path))[6:] == ["Could go to"]


@pytest.mark.parametrize("version", [1, 2])
def test_an_older_workbook_keeps_its_stations_under_today(version, tmp_path):
    old = DATA / "formats" / f"version-{version}.xlsx"
    path = files.solved(old, tmp_path / "a.xlsx", "--cycle-time", 90, "--fewest-moves")
    run("solve", path, "--cycle-time", 50, "--in-place")
    assert table(path)["Today"] == table(old)["Station"] != table(path)["Station"]


def test_names_show_on_every_sheet(tmp_path):
    path = rebalanced(
        tmp_path, names=("OP10", "OP20", "OP30"), Fixed_station={"E": "op30", "C": "10 to 20"}
    )
    assert table(path)["Station"] == ["OP10", "OP10", "OP15", "OP20", "OP20", "OP30"]
    assert table(path)["Could go to"][2] == "-"
    assert solve_json(path)["station_names"] == ["OP10", "OP15", "OP20", "OP30"]
    run("report", "stations", path, "--in-place")
    run("scenario", "keep", path, "first", "--in-place")
    book = files.stored(path)
    assert [row[0] for row in files.block(book, "loads")[1:]] == ["OP10", "OP15", "OP20", "OP30"]
    assert "Station OP15" in [row[0] for row in files.block(book, "station_sheets")]
    assert files.block(book, "scenarios")[-1] == ["E", "OP30"]
    assert book["Calc"]["A12"].value == "OP15"


def test_tens_are_three_stations_and_not_thirty(tmp_path):
    rows = [["Task", "Time", "Station"], ["A", 50, 10], ["B", 50, 30], ["C", 50, 20]]
    path = tmp_path / "a.xlsx"
    run("check", files.write_csv(tmp_path / "a.csv", rows), "--cycle-time", 50, "-o", path)
    assert files.named(files.stored(path), "figure_efficiency").value == 1


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"Fixed_station": {"E": "OP40"}}, 'E7: "OP40" is not among today\'s stations'),
        ({"Move_cost": {"B": -1}}, 'E3: "-1" is not a move cost'),
        ({"Move_cost": {"B": "dear"}}, 'E3: "dear" is not a move cost'),
    ],
)
def test_faults_name_their_cell(columns, words, tmp_path):
    source = chain(tmp_path / "a.csv", ("OP10", "OP20", "OP30"), **columns)
    assert words in run("solve", source, "--cycle-time", 60, status=2).stderr


def test_adopting_takes_fixed_stations_along_and_can_be_undone(tmp_path):
    path = rebalanced(tmp_path, Fixed_station={"E": 3})
    before = table(path)
    assert (before["Today"], before["Station"]) == ([1, 1, None, 2, 2, 3], [1, 1, 2, 3, 3, 4])
    run("adopt", path, "--in-place")
    after = table(path)
    assert (after["Today"], after["Fixed station"][-1]) == (before["Station"], 4)
    assert solve_json(path)["station_origins"] == [1, 2, 3, 4]
    run("scenario", "restore", path, "--in-place")
    assert table(path) == before


def test_the_work_order_opens_closes_and_moves_machines(tmp_path):
    machines = {"C": "Press", "N": "Glue gun", "D": "Driver"}
    path = rebalanced(tmp_path, "--cycle-time", 55, Machine=machines)
    order = files.block(files.stored(path), "work_order")
    assert sum(row[1] == "Open" for row in order) == 3
    assert ["Glue gun", "Is new", None, "Machine"] in order
    leaving, arriving = (
        [row[0] for row in order if row[1] == way] for way in ("Leaves for", "Comes from")
    )
    assert sorted(leaving) == sorted(arriving)
    assert len(leaving) == 3  # one of A and B, and one of C and D with its machine


@pytest.mark.long
def test_moves_and_marks_follow_a_hand_edit(tmp_path):
    paths = []
    for kind, names, typed in ("plain", ("1", "2", "3"), 4), ("named", ("10", "20", "30"), 30):
        solved = rebalanced(tmp_path, names=names)
        paths.append(files.edited(solved, tmp_path / f"{kind}.xlsx", E19=typed))
    for path, home in zip(files.convert(paths, "xlsx", tmp_path), ("2", "20"), strict=True):
        book = files.stored(path)
        assert files.named(book, "status").value.endswith("2 flagged. Moves from today: 1.")
        assert table(path)["Move"] == [None, None, "new", None, f"from {home}", None]
        assert table(path)["Could go to"][3] == "?"


def test_keeping_edits_solves_the_rest(tmp_path):
    kettle = files.TEMPLATES / "kettle.xlsx"
    path = files.edited(kettle, tmp_path / "a.xlsx", E16=4)
    for _ in range(2):
        said = run("solve", path, "--keep-edits", "--in-place").stdout
        assert "the least possible around the 1 task placed by hand" in said
        assert table(path)["Station"][1] == 4
    assert (
        "No task was placed by hand"
        in run("solve", kettle, "--keep-edits", "--json", status=2).stderr
    )


def test_options_call_a_row_current_only_if_the_line_reaches_its_cycle(tmp_path):
    rows = [["Task", "Time", "Predecessors", "Station"]]
    rows += [["A", 30, "", 1], ["B", 30, "A", 2], ["C", 30, "B", 2], ["D", 30, "C", 2]]
    line, out = files.write_csv(tmp_path / "line.csv", rows), tmp_path / "line.xlsx"
    run("report", "options", line, "--stations", 2, "-o", out)
    notes = {row[0]: (row[1], row[-1]) for row in files.block(files.stored(out), "options")[1:]}
    assert notes[2] == (60, "Now 66.7% at 90")


def test_a_station_typed_after_a_solve_makes_no_floor(tmp_path):
    path = edited(files.TEMPLATES / "kettle.xlsx", tmp_path / "a.xlsx", E16=4)
    run("solve", path, "--in-place")
    assert list(table(path))[6:] == ["Could go to"]
    book = files.stored(path)
    assert book["Moves"].sheet_state == "hidden"
    assert "typed for B were replaced" in files.named(book, "message").value
    run("scenario", "restore", path, "--in-place")
    assert table(path)["Station"][1] == 4


def test_a_mistyped_station_is_asked_about_and_then_forgotten(tmp_path):
    path = rebalanced(tmp_path, names=("OP10", "OP20", "OP30"))
    said = run("check", edited(path, path, E18="OP2O"), "--in-place", status=1).stderr
    assert 'E18: "OP2O" is a station that this line has not had. Did you mean "OP20"?' in said
    edited(path, path, E18="OP20", E15="OP10")
    assert run("check", path, "--in-place").stderr.count("has not had") == 0
    assert solve_json(path)["station_names"] == ["OP10", "OP15", "OP20", "OP30"]
    assert files.named(files.stored(path), "figure_stations").value == 4


def test_a_station_that_is_renamed_keeps_its_new_name(tmp_path):
    path = rebalanced(tmp_path, names=("OP10", "OP20", "OP30"))
    run("check", edited(path, path, E17="OP12"), "--in-place")
    assert table(path)["Station"][2] == "OP12"
