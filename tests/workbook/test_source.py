"""The user's own table stays the source of the line."""

import pytest

import alb_xl
from tests import files
from tests.files import run, solve_json, table

ROWS = [
    ["Task", "Time", "Predecessors", "Machine"],
    ["A", 30, None, "Press"],
    ["B", 20, "A", None],
    ["C", 40, "B", "Saw"],
]


def changed(source, path, sheet, **cells):
    book = files.without_charts(source)
    for address, value in cells.items():
        book[sheet][address] = value
    book.save(path)
    return path


@pytest.fixture
def solved(tmp_path):
    theirs = files.write_xlsx(tmp_path / "theirs.xlsx", Mine=ROWS)
    return files.solved(theirs, tmp_path / "line.xlsx", "--cycle-time", 50)


def test_a_change_in_their_sheet_is_followed_and_told(solved):
    done = run("solve", changed(solved, solved, "Mine", B3=25), "--in-place")
    assert "Changed 1 task: B (Time 20 → 25)" in done.stderr
    assert (table(solved)["Time"], solve_json(solved)["stations"]) == ([30, 25, 40], 3)
    assert "was followed" not in run("solve", solved, "--json").stderr


def test_python_is_told_of_a_change(solved):
    with pytest.warns(UserWarning, match='"Mine" has changed'):
        alb_xl.read_line(changed(solved, solved, "Mine", B3=25))


def test_when_both_have_changed_the_user_chooses(solved):
    both = changed(changed(solved, solved, "Mine", B3=25), solved, "Line", C15=10)
    said = run("solve", both, "--json", status=2).stderr
    assert all(words in said for words in ("alb-xl update", "--no-follow", "Time 30 → 10"))
    assert sum(solve_json(both, "--no-follow")["loads"]) == 70
    run("update", both, "--in-place")
    assert table(both)["Time"] == [30, 25, 40]


def test_our_own_edit_is_used_and_told(solved):
    done = run("solve", changed(solved, solved, "Line", C15=10), "--json")
    assert "differ from your own table" in done.stderr


@pytest.mark.long
def test_the_status_is_out_of_date_at_once(solved, tmp_path):
    edits = {"same": {}, "time": {"B3": 25}, "link": {"C4": "A"}, "row": {"A5": "D"}}
    paths = [changed(solved, tmp_path / f"{name}.xlsx", "Mine", **e) for name, e in edits.items()]
    books = map(files.stored, files.convert(paths, "xlsx", tmp_path))
    assert [files.named(book, "status").value[:7] for book in books] == [
        "Optimal",
        *["Out of "] * 3,
    ]


def test_an_update_keeps_stations_and_rules_and_can_be_undone(solved, tmp_path):
    changed(solved, solved, "Line", I14="Zone", I17="wet", G17="Laser")
    run("scenario", "keep", solved, "first", "--in-place")
    before = table(solved)
    rows = [ROWS[0], ["A", 35, None, "Press"], ["N", 5, "A", "Glue"], ["C", 40, "N", "Saw"]]
    said = run(
        "update", solved, "--from", files.write_csv(tmp_path / "new.csv", rows), "--in-place"
    ).stdout
    assert all(w in said for w in ("Added 1 task: N", "Removed 1 task: B", "A (Time 30 → 35)"))
    after = table(solved)
    assert (after["Task"], after["Station"]) == (["A", "N", "C"], [1, None, 2])
    assert (after["Machine"], after["Zone"]) == (["Press", "Glue", "Laser"], [None, None, "wet"])
    assert "first" in run("scenario", "compare", solved).stdout
    run("scenario", "restore", solved, "--in-place")
    assert table(solved) == before


def test_a_text_file_is_followed_and_rows_without_ids_keep_their_stations(tmp_path):
    rows = [["Operation", "Time"], ["Press seam", 30], ["Sew side", 30], ["Press seam", 50]]
    source = files.write_csv(tmp_path / "a.csv", rows)
    path = files.solved(source, tmp_path / "a.xlsx", "--cycle-time", 60, "--in-order")
    files.write_csv(source, [rows[0], ["Cut cloth", 55], *rows[1:]])
    assert "Added 1 task: 4." in run("update", path, "--in-place").stdout
    assert (table(path)["Task"], table(path)["Station"]) == (["4", "1", "2", "3"], [None, 1, 1, 2])
    source.unlink()
    assert "was not found" in run("solve", path, "--json").stderr


def test_a_column_of_the_users_formulas_is_not_shifted(solved, tmp_path):
    changed(solved, solved, "Line", I14="Twice", I17="=C17*2")
    rows = [ROWS[0], ["B", 20], ["C", 40, "B"], ["D", 9, "C"], ["E", 9, "D"]]
    run("update", solved, "--from", files.write_csv(tmp_path / "new.csv", rows), "--in-place")
    sheet = files.without_charts(solved)["Line"]
    assert (sheet["A17"].value, sheet["I17"].value) == ("C", "=C17*2")
    assert sorted(solve_json(solved)["assignment"]) == list("BCDE")
