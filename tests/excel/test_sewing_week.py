"""A supervisor's week through the ribbon: a plan, absences, an edit, a new style, and back."""

import re

import pytest

from alb_xl.errors import Cell
from tests import files, sewing
from tests.excel.conftest import on_both
from tests.excel.stateful.users import FileUser


def rows_of(user, key):
    return [row for row in user.look().block(key).values() if row[0]]


def board(user):
    return {row[0]: row[1:5] for row in rows_of(user, "shift_board")}


def said(user, key):
    return user.look().value(key)


def set_present(user, answer, *names):
    for name in names:
        user.type(Cell("Team", 8 + sewing.NAMES.index(name), 2), answer)


def with_style(user, rows, folder):
    path, bulletin = user.save(folder / "line.xlsx"), files.write_csv(folder / "style.csv", rows)
    files.run("update", path, "--from", bulletin, "--in-place")
    return FileUser(path)


@pytest.mark.long
def test_a_week_on_a_polo_line(tmp_path):
    polo = files.write_csv(tmp_path / "polo.csv", sewing.POLO)
    flags = ["--team", files.write_csv(tmp_path / "team.csv", sewing.matrix()), "--time-limit", 5]
    flags += ["--machine-stock", "Buttonhole = 1; Overlock = 9", "--least-share", 0.1]
    files.run("report", "manning", polo, *flags, "--output-per-hour", 78, "-o", tmp_path / "a.xlsx")
    user = FileUser(tmp_path / "a.xlsx")
    assert "operators for 78 an hour" in said(user, "manning_status")
    assert "1 × Buttonhole (of 1 owned)" in said(user, "manning_machines")
    assert min(row[2] for row in rows_of(user, "manning_shares")) >= 0.1 - 1e-9
    assert user.press("MakeThisToday") == user.press("KeepScenario", "Polo") == ""
    monday = board(user)
    spare = next(name for name in sewing.NAMES if name not in monday)

    set_present(user, "no", spare)
    assert user.press("Manning") == ""
    assert said(user, "manning_status").startswith("Optimal, with no change")
    assert board(user) == monday

    holes = next(name for name, work in monday.items() if "buttonholes" in work[0])
    absent = holes, next(name for name, work in monday.items() if "side seams" in work[0])
    set_present(user, "no", *absent)
    set_present(user, "yes", spare)
    assert user.press("Manning") == ""
    changes = said(user, "shift_board_changes")
    assert re.search(f"add Sew three buttonholes, [0-9]+ minutes an hour, for {holes}", changes)
    assert changes.count(": add ") <= 12
    assert board(user).keys().isdisjoint(absent)
    set_present(user, "yes", *absent)
    assert user.press("RestorePrevious") == ""
    assert board(user) == monday

    # A helper joins the last operation by hand, and stays there.
    first = user.look().cell("manning_shares")
    row = first.row + len(rows_of(user, "manning_shares"))
    for column, value in enumerate([spare, "Final inspection", 0.5], first.column):
        user.type(Cell(first.sheet, row, column), value)
    assert user.press("MakeThisToday") == user.press("Manning") == ""
    assert board(user)[spare][:3] == ["Final inspection", "Manual", 30]
    assert user.press("StationSheets") == user.press("PlanView") == ""
    assert sum(row[2] == "Minutes" for row in rows_of(user, "slips")) == len(monday) + 1
    assert ["Buttonhole", 1, "1, so 0 spare"] in rows_of(user, "machine_layout")

    user = with_style(user, sewing.HOODIE, tmp_path)
    assert said(user, "manning_status").startswith("Out of date")
    assert user.press("Manning") == ""
    stay, of = re.search("A new style: ([0-9]+) of ([0-9]+)", said(user, "manning_notes")).groups()
    assert 2 * int(stay) > int(of)
    assert "Set the hood" in str(rows_of(user, "slips"))
    user.select(kept := user.look().cell("scenarios")._replace(column=2))
    assert "does not fit" in user.press("BringBack")

    user = with_style(user, sewing.POLO, tmp_path)
    user.select(kept)
    assert user.press("BringBack") == ""
    assert [(n, work[0]) for n, work in board(user).items()] == [
        (n, w[0]) for n, w in monday.items()
    ]


@on_both
@pytest.mark.long
def test_the_simplest_plan_can_be_chosen_and_undone(desk, tmp_path):
    table = files.write_csv(tmp_path / "t.csv", [["Task", "Time"], ["a", 60], ["b", 61]])
    files.run("report", "manning", table, "--operators", 2, "-o", tmp_path / "line.xlsx")
    sheets, status = desk.open(tmp_path / "line.xlsx").sheets, desk.named("manning_status")
    assert status.value.startswith("Optimal: 59.5 an hour")
    sheets["Manning options"].activate()
    sheets["Manning options"].range("A6").select()
    assert desk.press("UseOption") == ""
    assert status.value == "The simplest within 2%: 59 an hour with 2 operators."
    assert sheets["Shift board"].range("B7:B8").value == ["a", "b"]
    desk.named("manning_shares")[0, 2].value = 0.5
    assert sheets["Shift board"].range("A3").value.startswith("Out of date")
    assert desk.press("RestorePrevious") == ""
    assert status.value.startswith("Optimal: 59.5 an hour")
