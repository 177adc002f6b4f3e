"""The Board: what it shows, and what becomes of a drag."""

import shutil
import subprocess

import pytest

from alb_xl.base.xlsx.package import Package
from alb_xl.errors import Cell
from tests import boards, files, judges
from tests.conftest import need
from tests.excel.stateful.users import FileUser
from tests.files import block, named, run, stored, table

ROWS = [
    ["Task", "Description", "Time", "Predecessors", "Station"],
    ["A", "Place the <base> & clamp it", 20, None, "OP10"],
    ["B", "=Fit the motor", 25, "A", "OP10"],
    ["C", "Wire it", 10, "A", "OP20"],
    ["D", "Close the case", 30, "B, C", "OP20"],
    ["E", "Test", 10, "D", "OP30"],
]
AS_TYPED = ["OP10", "OP10", "OP20", "OP20", "OP30"]


@pytest.fixture(scope="module")
def content(tmp_path_factory):
    folder = tmp_path_factory.mktemp("board")
    run(
        "report",
        "board",
        files.write_csv(folder / "t.csv", ROWS),
        "--cycle-time",
        50,
        "--no-follow",
        "-o",
        folder / "a.xlsx",
    )
    return (folder / "a.xlsx").read_bytes()


@pytest.fixture
def path(content, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(content)
    return tmp_path / "a.xlsx"


def stations_after(path, change, *flags, status=0):
    run("check", boards.changed(path, change), "--in-place", *flags, status=status)
    return table(path)["Station"]


def test_a_shapes_height_is_its_time_and_its_text_is_whole(path):
    shapes = boards.drawn(path)
    assert [shapes[task][0] for task in "ABCDE"] == [1, 1, 2, 2, 3]
    assert shapes["D"][1] / shapes["C"][1] == pytest.approx(3, rel=1e-4)
    assert shapes["A"][2] == "A (20) Place the <base> & clamp it"
    assert block(stored(path), "board") == [
        ["OP10", "OP20", "OP30", "OP40 (new)"],
        ["45 s", "40 s", "10 s", None],
    ]
    assert judges.schema_faults(path) == []


def test_a_drag_moves_the_task_and_is_undone(path):
    assert stations_after(path, lambda p: boards.drag(p, "D", 1))[3] == "OP30"
    assert boards.drawn(path)["D"][0] == 3
    run("scenario", "restore", path, "--in-place")
    assert (table(path)["Station"], boards.drawn(path)["D"][0]) == (AS_TYPED, 2)


def test_a_task_that_breaks_a_rule_is_marked_with_the_reason(path):
    stations_after(path, lambda p: boards.drag(p, "E", -2), status=1)
    assert boards.drawn(path)["E"][2].startswith("▲ E")
    assert 'earlier station than its predecessor "D"' in block(stored(path), "board_foot")[1][0]
    assert block(stored(path), "board")[1][0] == "▲ 55 s, 5 over"


def test_a_drop_past_the_end_opens_a_station_without_a_warning(path):
    boards.changed(path, lambda p: boards.drag(p, "E", 1))
    assert "has not had" not in run("check", path, "--in-place").stderr
    assert table(path)["Station"][-1] == "OP40"


@pytest.mark.parametrize(
    "change",
    [
        lambda p: [each.getparent().remove(each) for each in boards.shapes_of(p, "D")],
        lambda p: boards.copy(p, "D", 1),
        lambda p: boards.shift(boards.shapes_of(p, "D")[0], 2, ["to"]),
        lambda p: boards.drag(p, "D", 9),
    ],
    ids=["deleted", "copied", "widened", "dropped beside the bars"],
)
def test_a_mishap_moves_nothing_and_the_shape_comes_back(path, change):
    before = boards.drawn(path)
    assert stations_after(path, change) == AS_TYPED
    assert boards.drawn(path) == before
    assert len(boards.shapes_of(Package(path.read_bytes()), "D")) == 1


@pytest.mark.parametrize(("flag", "station"), [("--board", "OP30"), ("--no-board", "OP20")])
def test_if_both_have_changed_the_user_is_asked(path, flag, station):
    user = FileUser(path)
    user.drag("D", 1)
    user.type(Cell("Line", files.FIRST_TASK_ROW + 4, 5), "OP40")
    assert "(--board or --no-board)" in " ".join(
        run("check", user.save(path), status=2).stderr.split()
    )
    run("check", path, "--in-place", flag)
    assert table(path)["Station"][3:] == [station, "OP40"]


def test_the_way_back_from_a_solve_leads_to_the_drag(path):
    (user := FileUser(path)).drag("D", 1)
    assert user.press("Solve") == user.press("RestorePrevious") == ""
    assert table(user.save(path))["Station"][3] == "OP30"


def test_today_stands_beside_the_proposal_with_the_moves_marked(path):
    run("solve", path, "--cycle-time", 40, "--stations", 3, "--fewest-moves", "--in-place")
    user = FileUser(path)
    user.type(user.look().cell("board_today"), "yes")
    assert user.press("Board") == ""
    assert block(stored(user.save(path)), "board")[0][:3] == ["OP10 today", "OP10", "OP20 today"]
    texts = [
        " ".join(t.text for t in a.iterfind(".//{*}t"))
        for a in boards.shapes_of(user.host.package, "B")
    ]
    assert [text[-7:] for text in texts] == ["to OP20", "om OP10"]


def test_on_two_sides_a_drag_chooses_the_side_too(tmp_path):
    run("report", "board", files.TEMPLATES / "two-sided.xlsx", "-o", path := tmp_path / "a.xlsx")
    before = table(path)
    row = next(n for n, side in enumerate(before["Placed on"]) if side == "left")
    (user := FileUser(path)).drag(before["Task"][row], 1)
    assert user.press("Check") == ""
    after = table(user.save(path))
    assert (after["Station"][row], after["Placed on"][row]) == (before["Station"][row], "right")


@pytest.mark.long
def test_a_long_line_shows_a_range_of_stations(tmp_path):
    source = files.write_csv(tmp_path / "t.csv", boards.plant(400))
    run("report", "board", source, "--cycle-time", 120, "-o", path := tmp_path / "a.xlsx")
    assert "stations OP10 to OP600." in named(stored(path), "board_message").value
    user = FileUser(path)
    user.type(user.look().cell("board_first"), "OP500")
    assert user.press("Board") == ""
    assert block(stored(user.save(path)), "board")[0][::31] == ["OP500", "OP810 (new)"]


MOVE_A_SHAPE = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script"
  script:name="Module1" script:language="StarBasic">
Sub Main(path)
  Dim hidden(0) As New com.sun.star.beans.PropertyValue
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  book = StarDesktop.loadComponentFromURL(ConvertToURL(path), "_blank", 0, hidden())
  page = book.Sheets.getByName("Board").DrawPage
  For index = 0 To page.Count - 1
    shape = page.getByIndex(index)
    If Right(shape.Name, 2) = " D" Then
      place = shape.Position
      place.X = place.X + 0.8 * shape.Size.Width : place.Y = place.Y + 300
      shape.Position = place
    End If
  Next
  book.store()
  book.close(True)
End Sub
</script:module>"""


@pytest.mark.long
def test_libreoffice_moves_a_shape_and_saves_the_file(path, tmp_path):
    need(shutil.which("soffice"), "LibreOffice is not installed")
    office = ["soffice", f"-env:UserInstallation={(tmp_path / 'office').as_uri()}", "--headless"]
    subprocess.run([*office, "--terminate_after_init"], check=True, timeout=120)
    (tmp_path / "office/user/basic/Standard/Module1.xba").write_text(MOVE_A_SHAPE)
    subprocess.run([*office, f'macro:///Standard.Module1.Main("{path}")'], check=True, timeout=120)
    assert b"LibreOffice" in Package(path.read_bytes()).content("docProps/app.xml")
    run("check", path, "--in-place")
    assert table(path)["Station"] == ["OP10", "OP10", "OP20", "OP30", "OP30"]
    assert [boards.drawn(path)[task][0] for task in "ABCDE"] == [1, 1, 2, 3, 3]
