"""The Board in a live workbook, through the add-in's own VBA."""

import pytest

from alb_xl.excel.trial import try_the_board
from tests import boards, files, judges
from tests.excel import memory
from tests.excel.conftest import on_both


def opened(desk, folder, count):
    source = files.write_csv(folder / f"{count}.csv", boards.plant(count, count // 2))
    files.run("check", source, "--cycle-time", 900, "--no-follow", "-o", folder / f"{count}.xlsx")
    return desk.open(folder / f"{count}.xlsx")


@on_both
@pytest.mark.long
def test_a_drag_is_taken_over_by_any_button(desk, tmp_path):
    sheets = opened(desk, tmp_path, 4).sheets
    assert desk.press("Board") == ""
    shape = sheets["Board"].shapes["alb-xl shape 1.2 W1020"]
    shape.left += 90
    sheets["Line"].range("E18").value = "OP10"
    desk.excel.answer = "Yes"
    assert "Should the Board count?" in desk.press("Check")
    assert sheets["Line"].range("E15:E18").value == ["OP10", "OP20", "OP20", "OP10"]
    assert sheets["Board"].shapes["alb-xl shape 2.1 W1020"].left == pytest.approx(108, abs=6)
    assert judges.unknown_members(memory.looks) == []
    assert 0xDEB07F in memory.looks["ColorFormat", "RGB"]


@pytest.mark.long
def test_the_calls_do_not_grow_with_the_tasks(windows, tmp_path):
    calls = []
    for count in 4, 16:
        opened(windows, tmp_path, count)
        windows.press("Board")
        before = windows.excel.calls
        assert windows.press("Board") == ""
        calls.append(windows.excel.calls - before)
    assert calls[1] <= 1.05 * calls[0]


@on_both
@pytest.mark.long
def test_the_doctor_tries_the_board(desk, tmp_path):
    assert try_the_board(opened(desk, tmp_path, 4)) == "The Board draws, and sees a move"
