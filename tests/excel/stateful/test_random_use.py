"""Edits and clicks in random order, on both hosts. ALB_RUNS=200 makes a long run of it."""

import hashlib
import os
import random

import pytest

from alb_xl.model.settings import SETTINGS, SOLVING
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets.captions import caption_key
from alb_xl.workbook.state.out_of_date import DERIVED
from alb_xl.workbook.template import build_template
from tests.excel.stateful import edits, promises
from tests.excel.stateful.users import ACTIONS, FileUser, LiveUser

RUNS = int(os.environ.get("ALB_RUNS", "0"))
FOR_OTHER_WORKBOOKS = {"NewLine", "OpenExample", "UseSelection", "Help"}
BUTTONS = [
    *sorted(ACTIONS.keys() - FOR_OTHER_WORKBOOKS),
    *["Solve", "Check", "RestorePrevious", "Manning", "Board"] * 2,
]
SOLVING_BUTTONS = {"Solve", "SolveLonger", "KeepMyEdits", "UseOption", "BringBack"}


@pytest.fixture(autouse=True)
def pictures_as_cells(monkeypatch):
    """A picture is compared by a fingerprint in the cell where it would be."""

    def place(book, key, picture):
        book.put_block(key, [[f"picture {hashlib.sha256(picture.png).hexdigest()}"], [None]])

    monkeypatch.setattr(Book, "place_picture", place)


def select_for(button, user, rng):
    book = user.look()
    cell = book.cell("question")
    if button == "UseOption":
        key = rng.choice(["options", "trade_off", "manning_options"])
        cell = book.cell(key)._replace(row=rng.choice([*book.block(key)] or [1]))
    elif book.in_use("manning") and button not in ("UpdateTasks", "Columns") and rng.random() < 0.3:
        cell = book.cell("manning")
    if button == "BringBack":
        area = book.area("scenarios")
        cell = area.corner._replace(column=rng.randint(min(2, area.right), area.right))
    user.select(cell)


def use(user, seed, steps):
    rng, was_solved, compared = random.Random(seed), bool(user.look().memory.proposed), 0
    for step in range(steps):
        if rng.random() < 0.45:
            for cell, value in edits.random_edit(user.look(), rng):
                print(step, "types", repr(value), "into", cell)
                user.type(cell, value)
            is_calculated = user.sees_formulas
        else:
            button = rng.choice(BUTTONS if was_solved else ["Solve", "Solve", *BUTTONS[::5]])
            select_for(button, user, rng)
            if user.look().memory.shapes and rng.random() < 0.4:
                user.drag(*(dragged := (rng.choice("ABCDEF"), rng.choice((-1, 1)))))
                print(step, "drags", dragged, error := user.press("Board"))
                if error:
                    user.press("RestorePrevious")
            before = promises.typed_cells(user.look())
            print(step, "presses", button, error := user.press(button, f"kept {step}"))
            promises.assert_nothing_is_lost(user, before)
            assert_today_was_asked_for(button, before, user.look(), was_solved)
            was_solved |= button in SOLVING_BUTTONS and not error
            was_solved &= bool(user.look().memory.proposed) or button != "RestorePrevious"
            is_calculated = user.sees_formulas
            if not (error or button in ("Team", "Walks")):  # which write no result
                promises.assert_a_second_click_changes_nothing(user)
                is_calculated = True
            if 'need a column "Sub-assembly"' in error:  # no edit would ever add that column
                user.type(user.look().cell("keep_subassemblies"), "no")
        if is_calculated:
            compared += promises.assert_current_sheets_are_right(user)
            promises.assert_the_status_is_true(user)
    return compared


def assert_today_was_asked_for(button, before, book, was_solved):
    after = promises.typed_cells(book)
    old, new = promises.today_of(before), promises.today_of(after)
    old = {task: at for task, at in old.items() if ("tasks", task, "Task") in after}
    if old == new or button in ("MakeThisToday", "RestorePrevious"):
        return
    assert not old
    assert not was_solved or promises.asks_for_a_rebalance(after)
    assert all(before.get(("tasks", task, "Station"), at).upper() == at for task, at in new.items())


@pytest.mark.parametrize("seed", range(RUNS or len(edits.KINDS)))
def test_on_a_file(seed, tmp_path):
    user = FileUser(edits.first_workbook(edits.KINDS[seed % len(edits.KINDS)], tmp_path))
    assert use(user, seed, steps=40 if RUNS else 14)


@pytest.mark.parametrize("desk", ["windows", "mac"] if RUNS else ["windows"], indirect=True)
@pytest.mark.parametrize("seed", range(RUNS // 20 or 1))
@pytest.mark.long
def test_in_live_excel(seed, desk, tmp_path, monkeypatch):
    seed = 2 * seed + desk.mac
    path = edits.first_workbook(edits.KINDS[seed % len(edits.KINDS)], tmp_path)
    assert use(LiveUser(path, desk, monkeypatch), 1000 + seed, steps=40 if RUNS else 5)


def test_every_sheet_with_a_caption_declares_its_inputs():
    captions = {name for name in build_template().names() if name.endswith("_caption")}
    assert captions - {"albxl_caption"} == {f"albxl_{caption_key(sheet)}" for sheet in DERIVED}


def test_every_setting_that_shapes_a_result_is_an_input_of_some_sheet():
    declared = {key for sheet in DERIVED for key in sheet.settings}
    how_to_work = {key for key, setting in SETTINGS.items() if setting.group == SOLVING}
    assert SETTINGS.keys() - declared == {*how_to_work, "time_limit", "follow"}
