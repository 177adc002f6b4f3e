"""From each button's VBA, through xlwings' own Book and Range, to the cells."""

import re
import shutil

import pytest
from lxml import etree
from pyopenvba.interpreter._values import error

from alb_xl.base import clock
from alb_xl.excel import cells
from alb_xl.excel.host import LiveHost
from alb_xl.excel.trial import try_out
from alb_xl.workbook.book import Book
from alb_xl.workbook.jobs import reports
from alb_xl.workbook.state.upgrade import need_sheet
from tests import files
from tests.conftest import DATA, ROOT
from tests.excel.conftest import on_both
from tests.files import LAMP_CSV, TEMPLATES
from tests.lines import LAMP_FRONTIER, LAMP_ROWS

BUTTONS = re.findall(r'onAction="AlbRibbon.On(\w+)"', (ROOT / "addin" / "customUI.xml").read_text())


@pytest.fixture(scope="module")
def lamp_file(tmp_path_factory):
    return files.solved(LAMP_CSV, tmp_path_factory.mktemp("lamp") / "lamp.xlsx", "--stations", 5)


@pytest.fixture
def lamp(desk, lamp_file):
    return desk.open(lamp_file)


def stations(book, count=12):
    return book.sheets["Line"].range(f"E15:E{14 + count}").value


@pytest.mark.long
def test_solve_fills_in_the_sixty_task_example(desk, tmp_path):
    line = desk.open(TEMPLATES / "e-bike.xlsx").sheets["Line"]
    line.range("E15:E74").value = [[None]] * 60
    assert desk.named("status").value.startswith("Edited by hand")
    assert desk.press("Solve") == ""
    assert desk.named("status").value == "Optimal: 10 stations is the least possible."
    rows = line.range("A15:F74").value
    at = {row[0]: row[4] for row in rows}
    assert max(sum(row[2] for row in rows if row[4] == j) for j in range(1, 11)) <= 7.5 * 3600 / 124
    assert all(at[before] <= row[4] for row in rows if row[3] for before in row[3].split(", "))
    assert {row[5] for row in rows} == {"OK"}


@pytest.mark.long
@on_both
def test_a_new_line_grows_with_pasted_rows_and_solves(desk):
    desk.press("NewLine")
    assert desk.named("status").value.startswith("Not solved yet")
    rows = [[f"T{i}", None, 10, f"T{i - 1}" if i else None] for i in range(30)]
    desk.book.sheets["Line"].range("A15").value = rows
    desk.named("cycle_time").value = 60
    assert desk.press("Solve") == ""
    assert stations(desk.book, 30) == [1 + i // 6 for i in range(30)]
    assert desk.book.sheets["Line"].tables[0].range.address == "$A$14:$G$44"
    assert desk.named("figure_efficiency").value == 1


@on_both
def test_a_fault_selects_its_cell_and_keeps_the_result(desk, lamp):
    before = stations(lamp)
    lamp.sheets["Line"].range("D21").value = "4, 60"
    lamp.sheets["Balance"].activate()
    assert 'Line!D21: task "7" lists predecessor "60"' in desk.press("Solve")
    assert (lamp.app.selection.sheet.name, lamp.app.selection.address) == ("Line", "$D$21")
    assert "Line!D21" in desk.named("message").value
    assert stations(lamp) == before


@pytest.mark.parametrize("mode", ["automatic", "manual"])
@pytest.mark.parametrize(
    "breaks", [None, "alb_xl.solve.answer.solve", "alb_xl.excel.host.LiveHost.write"]
)
def test_excels_state_is_always_restored(desk, lamp, monkeypatch, tmp_path, mode, breaks):
    lamp.app.calculation = mode
    if breaks:
        monkeypatch.setattr(breaks, lambda *_: 1 / 0)
    message = desk.press("Solve")
    assert (lamp.app.calculation, lamp.app.screen_updating, lamp.app.status_bar) == (
        mode,
        True,
        False,
    )
    if breaks:
        log = tmp_path / "logs" / "alb-xl.log"
        assert message == f"alb-xl met an unexpected error, and the details are in {log}"
        assert "ZeroDivisionError" in log.read_text()


@on_both
@pytest.mark.long
def test_the_status_bar_shows_best_bound_and_time_left(desk, lamp, monkeypatch):
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    desk.named("stations").value = 4
    desk.press("SolveLonger")
    pattern = r"alb-xl: Best: cycle time \d+ s\. Bound: \d+ s\. (60|5\d) s left\. Esc stops\."
    assert any(re.fullmatch(pattern, str(text)) for text in desk.excel.status_texts)


@on_both
@pytest.mark.long
def test_calls_into_excel_do_not_grow_with_the_tasks(desk, tmp_path):
    counts = []
    for count in (24, 120):
        rows = [["Task", "Time", "Predecessors"], *([i, 5, i - 1] for i in range(1, count + 1))]
        table = files.write_csv(tmp_path / "line.csv", rows)
        desk.open(files.solved(table, tmp_path / f"{count}.xlsx", "--stations", 6))
        desk.named("stations").value = 4
        desk.excel.calls = 0
        assert desk.press("Solve") == ""
        counts.append(desk.excel.calls)
    assert abs(counts[1] - counts[0]) <= 3  # one name more or less may have to move
    assert desk.mac or counts[0] < 1000


@pytest.mark.long
def test_options_can_be_compared_used_and_taken_back(desk, lamp):
    before = stations(lamp)
    desk.press("CompareOptions")
    rows = lamp.sheets["Options"].range("A6:B13").value
    assert dict(rows) == LAMP_FRONTIER
    lamp.sheets["Options"].range("C7").select()
    assert desk.press("UseOption") == ""
    assert (desk.named("stations").value, desk.named("figure_cycle_time").value) == (3, 101)
    desk.press("RestorePrevious")
    assert (stations(lamp), desk.named("stations").value) == (before, 5)
    assert desk.named("status").value == "Optimal: a cycle time of 69 s is the least possible."
    assert "Select a row" in desk.press("UseOption")


@pytest.mark.long
def test_scenarios_are_kept_and_brought_back(desk, lamp):
    before = stations(lamp)
    desk.excel.vba.answer_dialogs('=five "now"')
    desk.press("KeepScenario")
    desk.named("stations").value = 3
    desk.press("Solve")
    desk.excel.vba.answer_dialogs("three")
    desk.press("KeepScenario")
    sheet = lamp.sheets["Scenarios"]
    assert sheet.range("B4:C4").value == ['=five "now"', "three"]
    assert sheet.range("A9:C9").value == ["Cycle time", 69, 101]
    sheet.range("B9").select()
    assert desk.press("BringBack") == ""
    assert stations(lamp) == before


def test_check_reports_a_hand_edit_and_changes_no_station(desk, lamp):
    lamp.sheets["Line"].range("E26").value = 1
    assert 'task "12" is on an earlier station than its predecessor "11"' in desk.press("Check")
    assert stations(lamp)[-1] == 1
    assert lamp.sheets["Line"].range("F26").value == "Predecessor 11 is on a later station"


@pytest.mark.long
@on_both
def test_a_layout_adds_its_columns(desk, lamp):
    desk.named("layout").value = "two-sided"
    assert desk.press("Solve") == ""
    assert desk.named("status").value.count("the least possible on two sides.") == 1
    assert lamp.sheets["Line"].range("H14:I14").value == ["Placed on", "Starts at"]
    assert lamp.sheets["Line"].tables[0].range.address.startswith("$A$14:$I$")
    assert lamp.sheets["Balance"].page_setup.print_area == "A1:S22"


@on_both
@pytest.mark.long
def test_reports_reveal_their_sheets(desk, lamp):
    desk.named("page_per_station").value = "yes"
    for button, sheet in (
        ("StationSheets", "Stations"),
        ("HandMethods", "Methods"),
        ("PlanView", "Plan view"),
        ("Diagram", "Diagram"),
    ):
        assert not lamp.sheets[sheet].visible
        assert desk.press(button) == ""
        assert lamp.sheets.active.name == sheet
    desk.press("Diagram")
    assert [picture.png[1:4] for picture in desk.excel.pictures["Diagram"].held] == [b"PNG"]
    firsts = [
        lamp.sheets["Stations"].range(f"A{int(row)}").value
        for row in desk.excel.page_breaks["Stations"]
    ]
    assert firsts == [f"Station {number}" for number in range(2, 6)]
    assert "Enter each period" in desk.press("PlanPeriods")
    lamp.sheets["Plan"].range("A5").value = [["May", 360, 8], ["June", 480, 8]]
    assert desk.press("PlanPeriods") == ""
    assert lamp.sheets["Plan"].range("D5:E6").value == [[80, 4], [60, 6]]


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "sheet", "selected"),
    [
        ("factory_sheet", "Gamme", "A6:E18"),
        ("clock_times", "Sheet1", "B3"),
        ("matrix", "Tasks", "A:B"),
    ],
)
@on_both
def test_use_selection_copies_a_table_and_leaves_it(desk, tmp_path, name, sheet, selected):
    theirs = desk.open(shutil.copy(DATA / "good" / f"{name}.xlsx", tmp_path)).sheets[sheet]
    before = theirs.used_range.value
    theirs.activate()
    theirs.range(selected).select()
    assert "Read 12 tasks" in desk.press("UseSelection")
    assert theirs.used_range.value == before
    assert desk.book.sheets["Line"].range("C15:C26").value == [row[2] for row in LAMP_ROWS]
    desk.named("question").value, desk.named("stations").value = "Type II", 5
    desk.press("Solve")
    assert desk.named("figure_cycle_time").value == 69


@pytest.mark.parametrize("foreign", [False, True])
@pytest.mark.parametrize("button", BUTTONS)
def test_every_button_copes_with_no_workbook_or_a_foreign_one(
    desk, tmp_path, monkeypatch, button, foreign
):
    pages = []
    monkeypatch.setenv("SYSTEMROOT", "Windows")
    monkeypatch.setattr(cells.platform().subprocess, "Popen", pages.extend)
    if foreign:
        desk.open(files.write_xlsx(tmp_path / "theirs.xlsx", Notes=[["hello"]]))
    message = desk.press(button)
    assert len(desk.system.commands) == 1
    if button == "Help":
        assert (pages[0].name, pages[1][-9:]) == ("explorer.exe", "help.html")
    elif button in ("NewLine", "OpenExample"):
        assert (message, desk.book.sheets[0].name) == ("", "Line")
    else:
        assert re.match(
            "No table of tasks|This workbook has no alb-xl" if foreign else "No workbook is open",
            message,
        )


def test_every_ribbon_button_has_an_icon_and_a_tip():
    found = list(etree.parse(ROOT / "addin" / "customUI.xml").iter("{*}button"))
    assert len(found) == len({button.get("id") for button in found}) == len(BUTTONS)
    assert all(button.get("imageMso") and button.get("supertip") for button in found)


@pytest.mark.long
def test_a_team_a_manning_and_a_simulation_from_the_ribbon(desk, tmp_path):
    rows = [["Task", "Time", "Predecessors"], ["a", 30], ["b", 20, "a"]]
    table = files.write_csv(tmp_path / "t.csv", rows)
    book = desk.open(files.solved(table, tmp_path / "t.xlsx", "--stations", 2, "--units", 200))
    assert "Type each person's name" in desk.press("Team")
    book.sheets["Team"].range("A8:F9").value = [["P", *[None] * 4, "x"], ["Q", *[None] * 3, 50, 50]]
    assert [desk.press(button) for button in ("Solve", "Manning", "Simulate")] == [""] * 3
    assert book.sheets["Balance"].range("G17:G18").value == ["Q", "P"]
    assert [book.sheets[name].range("B5").value for name in ("Manning", "Simulation")] == [60, 60]


def test_every_report_has_a_button():
    source = (ROOT / "alb_xl" / "excel" / "buttons.py").read_text()
    named = set(re.findall(r'(?:_report\(click, |REPORTS\[)"([\w-]+)"', source))
    called = {kind for kind, job in reports.REPORTS.items() if f"either.{job.__name__}(" in source}
    assert named | called == set(reports.REPORTS)


@pytest.mark.long
def test_the_doctors_trial_presses_solve(windows):
    desk = windows
    book = desk.open(TEMPLATES / "kettle.xlsx")
    assert try_out(book, with_functions=False).startswith("Solve works")
    assert desk.named("figure_stations").value == 3


@pytest.mark.parametrize(("answer", "cycle_time"), [("Yes", 0.73), ("No", 0.61)])
@on_both
@pytest.mark.long
def test_solve_asks_once_whether_the_rows_are_in_order(desk, answer, cycle_time):
    desk.open(DATA / "shop" / "bulletin.xlsx")
    assert "taken as independent" in desk.press("UseSelection")
    desk.named("question").value, desk.named("stations").value = "Type II", 5
    desk.excel.answer = answer
    assert "order of their rows?" in desk.press("Solve")
    assert (desk.named("in_order").value, desk.named("figure_cycle_time").value) == (
        answer.lower(),
        cycle_time,
    )


@on_both
@pytest.mark.long
def test_a_version_1_workbook_gains_the_trade_off_and_applies_a_row(desk):
    book = desk.open(DATA / "formats" / "version-1.xlsx")
    desk.named("question").value, desk.named("stations").value = "Type II", 4
    before = stations(book)
    assert desk.press("CompareMoves") == ""
    listed = book.sheets["Trade-off"].range("A5:F29").value
    rows = [row for row in listed if row[1]]
    book.sheets["Trade-off"].range(f"A{5 + listed.index(rows[0])}").select()
    assert desk.press("UseOption") == ""
    assert desk.named("figure_cycle_time").value == rows[0][2] > rows[-1][2]
    assert sum(a != b for a, b in zip(before, stations(book), strict=True)) == rows[0][0]


@pytest.mark.parametrize("may_open_files", [True, False])
@pytest.mark.long
def test_windows_copies_a_newer_sheet_whole_where_it_may(windows, may_open_files, monkeypatch):
    def refuse(path):
        raise error(1004)

    book = windows.open(DATA / "formats" / "version-2.xlsx")
    books = [each.name for each in book.app.books]
    if not may_open_files:
        monkeypatch.setattr(windows.excel, "open", refuse)
    need_sheet(ours := Book(LiveHost(book)), "manning", "Manning")
    sheet = book.sheets["Manning"]
    assert sheet.range("A1").value
    assert Book(LiveHost(book)).area("manning") == ours.area("manning")
    assert bool(sheet.range("A1").api.Font.Bold) == may_open_files
    assert [each.name for each in book.app.books] == books
    assert book.app.display_alerts


@pytest.mark.parametrize(("answer", "count"), [("No", 3), ("Yes", 4)])
@pytest.mark.long
def test_check_asks_about_a_station_that_it_does_not_know(desk, tmp_path, answer, count):
    rows = [
        ["Task", "Time", "Station"],
        *zip("ABCD", [4, 5, 6, 3], ["OP10", "OP20", "OP30", "OP30"], strict=True),
    ]
    table, path = files.write_csv(tmp_path / "t.csv", rows), tmp_path / "t.xlsx"
    files.run("check", table, "--cycle-time", 10, "-o", path)
    desk.open(path).sheets["Line"].range("E18").value = "OP3O"
    desk.excel.answer = answer
    assert 'Did you mean "OP30"?\n\nIs this a new station?' in desk.press("Check")
    assert desk.named("figure_stations").value == count


@pytest.mark.parametrize("recovers", [True, False])
def test_a_write_that_fails_halfway_is_put_back_or_told(desk, lamp, monkeypatch, recovers):
    write, failed = LiveHost.write, []

    def fail_on_balance(host, corner, rows):
        if (corner.sheet == "Balance" and not failed) or (failed and not recovers):
            failed.append(corner)
            raise OSError
        write(host, corner, rows)

    lamp.sheets["Line"].range("E15").formula = "=0+1"
    before = stations(lamp)
    desk.named("stations").value = 3
    monkeypatch.setattr(LiveHost, "write", fail_on_balance)
    said = desk.press("Solve")
    if recovers:
        assert "were put back as they were. These sheets are half written: Calc and" in said
        assert (stations(lamp), lamp.sheets["Line"].range("E15").formula) == (before, "=0+1")
        assert desk.named("balance_status").value.startswith("Out of date")
    else:
        assert re.search(r"were written: Calc!.*Line!E15:E30.* Balance!A17:\w+ may be", said)
