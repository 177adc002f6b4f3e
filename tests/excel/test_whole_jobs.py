"""Three whole jobs through the ribbon, each from the user's table, as the manual has them."""

import csv
import random
import re
from collections import Counter

import pytest

from alb_xl.workbook.host import SHAPE_COLUMN
from tests import files, sewing
from tests.excel.conftest import on_both


def select_table(desk, path, **sheets):
    sheet = desk.open(files.write_xlsx(path, **sheets)).sheets[0]
    sheet.activate()
    sheet.range("A2").select()
    return sheet


def rows_of(desk, key):
    return [row for row in desk.named(key).options(ndim=2).value if row[0] is not None]


def column(desk, header):
    """Return the cells of a column of the task table."""
    table = desk.book.sheets["Line"].tables[0]
    index = table.range.rows[0].value.index(header)
    return table.range[1:, index]


def by_task(desk, header):
    cells = zip(column(desk, "Task").value, column(desk, header).value, strict=True)
    return {task: value for task, value in cells if task is not None}


def fill_in(desk, **cells):
    for key, value in cells.items():
        desk.named(key).value = value


def press(desk, *buttons):
    for button in buttons:
        assert desk.press(button) == "", button


@on_both
@pytest.mark.long
def test_fifteen_tasks_with_a_typo_and_a_hand_edit(desk, tmp_path):
    """It takes three clicks and one typed figure, and no other sheet than Line and Balance."""
    rows = [
        [f"T{n}", f"Step {n}", 10 + 7 * n % 23, f"T{n // 2}" if n > 1 else None]
        for n in range(1, 16)
    ]
    rows[8][3] = "T44"
    theirs = select_table(
        desk, tmp_path / "mine.xlsx", Mine=[["Task", "What", "Time", "After"], *rows]
    )
    assert re.search(r'D10.*"T9".*"T44"', desk.press("UseSelection"))
    theirs.range("D10").value = "T4"
    assert "Read 15 tasks" in desk.press("UseSelection")

    fill_in(desk, cycle_time=60)
    press(desk, "Solve")
    assert desk.named("status").value == "Optimal: 6 stations is the least possible."
    assert set(by_task(desk, "Check").values()) == {"OK"}

    column(desk, "Station")[0].value = 6
    assert desk.named("status").value.startswith("Edited by hand")
    assert "T1" in by_task(desk, "Check")["T2"]
    assert len(desk.system.commands) == 3


def washer(next_month=False):
    """The 70 tasks of the washer, with their places and the plant's own stations."""
    source = files.TEMPLATES / "sources" / "washer.csv"
    head, *tasks = csv.reader(source.read_text(encoding="utf-8").splitlines())
    rng, rows, station, load = random.Random(1), [[*head, "Location", "Station"]], 10, 0
    for task in tasks:
        task[2:5] = [float(time or 0) for time in task[2:5]]
        if load + max(task[2:5]) > 90:
            station, load = station + 10, 0
        load += max(task[2:5])
        rows.append([*task, rng.choice(["Front", "Top", "Rear"]), f"OP{station}"])
    if next_month:
        rows[5][2:5] = [time + 9 for time in rows[5][2:5]]
        rows.append(
            ["900", "Stick on the new energy label", 12, 12, 12, "10", *[""] * 3, "Front", ""]
        )
    return [[None if cell == "" else cell for cell in row] for row in rows]


def loads(desk):
    return [row[1] for row in rows_of(desk, "loads") if isinstance(row[1], float)]


@pytest.mark.long
def test_an_appliance_line_from_todays_floor_to_next_month(desk, tmp_path):
    table = washer()
    select_table(desk, tmp_path / "washer.xlsx", Routing=table)
    assert "Read 70 tasks" in desk.press("UseSelection")
    floor = by_task(desk, "Station")
    assert list(floor.values()) == [row[-1] for row in table[1:]]
    desk.named("mix")[1:4, 1].value = [[110], [170], [80]]
    fill_in(desk, question="Fewest moves", cycle_time=80, time_limit=4, launch_units=24)
    assert "walk" in desk.press("Walks")
    desk.book.sheets["Walks"].range("C5").value = [[1.5], [4], [2]]

    press(desk, "Solve")
    proposal = by_task(desk, "Station")
    moves = [task for task in floor if proposal[task] != floor[task]]
    assert by_task(desk, "Today") == floor
    assert 0 < len(moves) < 20
    assert f"{len(moves)} moves" in desk.named("status").value
    assert max(loads(desk)) <= 80

    press(desk, "Board")
    first = next(iter(floor))
    shape = next(s for s in desk.book.sheets["Board"].shapes if s.name.endswith(f" {first}"))
    shape.left += 2 * SHAPE_COLUMN
    press(desk, "Board")
    assert by_task(desk, "Station")[first] != proposal[first]
    assert set(by_task(desk, "Check").values()) != {"OK"}
    press(desk, "RestorePrevious")
    assert by_task(desk, "Station") == proposal

    press(desk, "Sequence", "StationSheets")
    assert f"today's floor, after {len(moves)} moves" in desk.press("MakeThisToday")
    assert len(rows_of(desk, "sequence")) == 24
    issued = str(desk.book.sheets["Stations"].used_range.value)
    assert all(name in issued for name in {*proposal.values(), *(row[1] for row in table[1:])})
    assert by_task(desk, "Today") == proposal

    line = desk.book
    select_table(desk, tmp_path / "june.xlsx", Routing=washer(next_month=True))
    assert "Added 1 task: 900" in desk.press("UpdateTasks")
    line.activate()
    press(desk, "Solve")
    june = by_task(desk, "Station")
    assert len(june) == 71
    assert by_task(desk, "Today").items() >= proposal.items()
    assert sum(june[task] != proposal[task] for task in proposal) < 10
    assert max(loads(desk)) <= 80
    assert "energy label" in str(desk.book.sheets["Stations"].used_range.value)


def shift_board(desk):
    return {row[0]: row[1] for row in rows_of(desk, "shift_board")}


@pytest.mark.long
def test_a_sewing_line_with_two_absences_and_a_new_style(desk, tmp_path):
    select_table(desk, tmp_path / "polo.xlsx", Bulletin=sewing.POLO)
    assert "Read 35 tasks" in desk.press("UseSelection")
    assert "Type each person" in desk.press("Team")
    team, (head, *people) = desk.book.sheets["Team"], sewing.matrix()
    headers = team.range("A7:N7").value
    typed = [
        [dict(zip(head, row, strict=True)).get(header) for header in headers] for row in people
    ]
    team.range("A8").value = typed
    fill_in(desk, output_per_hour=78, time_limit=4)
    press(desk, "Manning")
    assert "operators for 78 an hour" in desk.named("manning_status").value
    assert "now the standing plan" in desk.press("MakeThisToday")
    monday = shift_board(desk)

    absent = list(monday)[3], list(monday)[12]
    for name in absent:
        team.range((8 + sewing.NAMES.index(name), 2)).value = "no"
    press(desk, "Manning")
    assert shift_board(desk).keys().isdisjoint(absent)
    assert (
        Counter(shift_board(desk).get(n) == work for n, work in monday.items())[True]
        > len(monday) / 2
    )

    line = desk.book
    select_table(desk, tmp_path / "hoodie.xlsx", Bulletin=sewing.HOODIE)
    assert "Added" in desk.press("UpdateTasks")
    line.activate()
    press(desk, "Manning")
    assert "A new style" in desk.named("manning_notes").value
    assert "Set the hood" in str(shift_board(desk))
