"""A U and two sides in a workbook: solved, edited by hand, checked and brought back."""

import pytest

from alb_xl.model.rules import COLUMNS
from tests import files
from tests.files import block, column, edited, named, run, solve_json, solved, stored

HEAD = ["Task", "Time", "Predecessors", "Side"]
CHAIN = [HEAD, ["a", 4], ["b", 10, "a"], ["c", 6, "b"]]
CAB = [HEAD, ["a", 4, "", "L"], ["b", 5, "a", "Right"], ["c", 3, "", "r"], ["d", 5, "", "L"]]


LONG_FIXTURE = "books"


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """By name: as we wrote it, or as LibreOffice calculates it after an edit."""
    folder = tmp_path_factory.mktemp("layouts")
    ours = {
        name: solved(
            files.write_csv(folder / "t.csv", rows),
            folder / f"{name}.xlsx",
            *("--cycle-time", 10, "--layout", name),
        )
        for name, rows in (("u", CHAIN), ("two-sided", CAB))
    }
    edits = {
        "u-straightened": ("u", {"E17": 3}),
        "u-broken": ("u", {"E15": 2, "E16": 1, "E17": 2}),
        "u-relinked": ("u", {"D17": "a"}),
        "moved": ("two-sided", {"E18": 2}),
        "wrong-side": ("two-sided", {"H17": "left"}),
        "no-side": ("two-sided", {"H18": None}),
        "restarted": ("two-sided", {"I16": 0}),
    }
    paths = [
        edited(ours[of], folder / f"{name}.xlsx", **cells) for name, (of, cells) in edits.items()
    ]
    return ours | {path.stem: path for path in files.convert(paths, "xlsx", folder)}


def test_formulas_work_out_the_legs(books):
    assert column(stored(books["u"]), "G", 3) == ["entry", "entry", "exit"]
    assert block(stored(books["u"]), "loads")[1][4] == "a, c (exit)"
    assert column(stored(books["u-straightened"]), "G", 3) == ["entry"] * 3
    assert column(stored(books["u-broken"]), "F", 3)[2] == "Predecessor b comes later on the U"
    assert column(stored(books["u-relinked"]), "F", 3)[2] == "Changed: click Check"


def test_two_sides_show_starts_and_waiting(books):
    book = stored(books["two-sided"])
    assert column(book, "H", 4) == ["left", "right", "right", "left"]
    assert column(book, "I", 4) == [0, 4, 0, 4]
    assert block(book, "more_loads")[:2] == [["Operators", "Load left", "Load right"], [2, 9, 8]]
    assert [(book["Calc"][f"A{row}"].value, book["Calc"][f"F{row}"].value) for row in (11, 12)] == [
        ("1L", 0),
        ("1R", 1),
    ]


def test_edits_on_two_sides_show_at_once_and_ask_for_a_check(books):
    for name in ("moved", "restarted"):
        assert named(stored(books[name]), "status").value.endswith("two sides: click Check.")
    assert block(stored(books["moved"]), "more_loads")[1:] == [[2, 4, 8], [1, 5, 0]]
    assert column(stored(books["wrong-side"]), "F", 3)[::2] == [
        "Overload of 2 on the left",
        "Needs the right side",
    ]
    assert column(stored(books["no-side"]), "F", 4)[3] == "Type left or right under Placed on"


@pytest.mark.long
def test_the_sheet_pays_nobody_at_an_empty_station(tmp_path):
    rows = [HEAD, ["a", 10], ["b", 10, "a"], ["c", 5, "b"], ["d", 5, "c"]]
    table = files.write_csv(tmp_path / "t.csv", rows)
    ours = solved(table, tmp_path / "ours.xlsx", "--stations", 4, "--layout", "two-sided")
    calculated = files.convert([edited(ours, tmp_path / "again.xlsx")], "xlsx", tmp_path)[0]
    for book in map(stored, (ours, calculated)):
        assert sorted(row[0] for row in block(book, "more_loads")[1:]) == [0, 1, 1, 1]
        assert [row[2] for row in block(book, "loads")[1:]] == [0] * 4
        assert named(book, "figure_efficiency").value == 1


def test_check_works_out_the_timing(books, tmp_path):
    out = tmp_path / "out.xlsx"
    assert "Optimal" in run("check", books["two-sided"]).stdout
    run("check", edited(books["two-sided"], tmp_path / "a.xlsx", I16=0), "-o", out)
    assert column(stored(out), "I", 4) == [0, 4, 0, 4]
    slower = edited(books["two-sided"], tmp_path / "b.xlsx", C15=5, C16=5.5)
    assert "10.5 s with 2 s of waiting" in run("check", slower, "-o", out, status=1).stderr
    assert column(stored(out), "F", 2)[1] == "Overload of 0.5 on the right"


def test_another_layout_clears_the_columns_and_restore_fills_them_again(books, tmp_path):
    out = solved(books["two-sided"], tmp_path / "out.xlsx", "--layout", "straight")
    assert column(stored(out), "H", 4) == column(stored(out), "I", 4) == [None] * 4
    assert (
        "Optimal: 1 station with 2 operators"
        in run("scenario", "restore", out, "--in-place").stdout
    )
    assert column(stored(out), "I", 4) == [0, 4, 0, 4]


def test_nothing_of_the_users_is_written_over(tmp_path):
    table = files.write_csv(
        tmp_path / "t.csv", [["Task", "Time", "Placed on"], ["a", 4, "Trolley"]]
    )
    refusal = run("solve", table, "--cycle-time", 9, "--layout", "u", status=2).stderr
    assert 'Line!G15: alb-xl writes the column "Placed on" here' in refusal


@pytest.mark.parametrize("command", ["solve", "check"])
def test_crews_on_two_sides_are_refused_at_the_layout_cell(command, books, tmp_path):
    flags = "--max-operators", 2, "-o", tmp_path / "o.xlsx"
    refusal = run(command, books["two-sided"], *flags, status=2).stderr
    assert "Settings!B10: The two-sided layout has one operator on each side" in refusal


@pytest.mark.parametrize("command", ["solve", "check"])
@pytest.mark.parametrize(
    ("flag", "value", "label"),
    [
        ("--model-cap", 10**16, "Most load of one model"),
        ("--limit", f"Time={10**16}", "Limits per station"),
    ],
)
def test_a_vast_cap_is_refused_by_its_own_name(command, flag, value, label, books, tmp_path):
    refusal = run(command, books["u"], flag, value, "-o", tmp_path / "o.xlsx", status=2).stderr
    assert f"Error: {label}: " in refusal


@pytest.mark.parametrize(
    ("text", "side"), [("L", "left"), ("rechts", "right"), ("Either", ""), ("Izquierda", "left")]
)
def test_the_usual_words_for_a_side(text, side):
    assert COLUMNS["side"].read(text) == side


def test_an_unclear_side_matters_only_on_two_sides(tmp_path):
    table = files.write_csv(tmp_path / "t.csv", [HEAD, ["a", 4, "", "front"]])
    assert solve_json(table, "--cycle-time", 9)["stations"] == 1
    refusal = run("solve", table, "--cycle-time", 9, "--layout", "two-sided", status=2).stderr
    assert 'D2: "front" is not a side' in refusal


def test_options_show_what_a_u_would_save(tmp_path):
    table = files.write_csv(tmp_path / "t.csv", CHAIN)
    book = stored(solved(table, tmp_path / "out.xlsx", "--stations", 2, "--compare-u"))
    assert [row[1] for row in block(book, "options")[1:3]] == [20, 14]
    assert [row[:2] for row in block(book, "costs")[:3]] == [
        ["Cycle time as a U", "A U saves"],
        [20, 0],
        [10, 4],
    ]


def test_station_sheets_show_sides_and_waiting(books, tmp_path):
    run("report", "stations", books["two-sided"], "-o", tmp_path / "out.xlsx")
    assert [row[:5] for row in block(stored(tmp_path / "out.xlsx"), "station_sheets")[4:8]] == [
        ["Station 1, right", None, "Time", "Start", "End"],
        ["c", None, 3, 0, 3],
        [None, "Wait for the other side", 1, 3, 4],
        ["b", None, 5, 4, 9],
    ]


@pytest.mark.parametrize("name", ["u-cell", "two-sided"])
def test_solving_again_keeps_every_side(name, tmp_path):
    before = files.TEMPLATES / f"{name}.xlsx"
    after = solved(before, tmp_path / "out.xlsx")
    assert [column(stored(after), c, 18) for c in "EGHI"] == [
        column(stored(before), c, 18) for c in "EGHI"
    ]


def test_a_straight_line_ignores_columns_of_the_same_names(tmp_path):
    rows = [["Task", "Time", "Placed on", "Starts at"], ["a", 4, "left", 3]]
    out = solved(files.write_csv(tmp_path / "t.csv", rows), tmp_path / "out.xlsx", "--stations", 1)
    run("report", "stations", out, "--in-place")
    assert block(stored(out), "station_sheets")[1][:5] == ["a", None, 4, 0, 4]
    assert [column(stored(out), letter, 1) for letter in "GH"] == [["left"], [3]]
