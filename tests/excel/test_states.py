"""The states that Excel is ordinarily in: clocks, errors, odd selections, and a long solve."""

import shutil
import sys
import time
from types import SimpleNamespace

import pytest
from pyopenvba.interpreter._values import error

from alb_xl.base import clock
from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Cell
from alb_xl.excel import cells
from alb_xl.excel.clock_formats import is_clock_format
from alb_xl.excel.host import LiveHost
from alb_xl.reading.grid import CellError
from tests import files
from tests.conftest import DATA
from tests.excel import apple_events, com
from tests.excel.conftest import on_both
from tests.files import TEMPLATES

KETTLE = TEMPLATES / "kettle.xlsx"


def type_clock(cell, hours, shown="h:mm"):
    cell.value, cell.number_format = hours / 24, shown


@on_both
def test_error_cells_neither_shift_nor_drop_their_neighbours(desk, monkeypatch):
    sheet = desk.open(DATA / "good" / "clean.xlsx").sheets[0]
    sheet.range("F1:H3").formula = [[1, "=1/0", 3], ["=NA()", "#2", 6], [7, 8, "=NA()"]]
    expected = [[1, "#DIV/0!", 3], ["#N/A", "#2", 6], [7, 8, "#N/A"]]
    assert cells.platform().values(sheet.range("F1:H3")) == expected
    if desk.mac:
        monkeypatch.setattr(apple_events.desktop, "error_texts", {2007: "#DIV/0!", 2042: "#NV"})
        assert cells.platform().values(sheet.range("F2:H2")) == [[CellError("#NV"), "#2", 6]]


@on_both
def test_an_error_among_the_predecessors_is_named(desk):
    desk.open(DATA / "good" / "clean.xlsx").sheets[0].range("D5").formula = "=NA()"
    assert "D5: this cell shows the error #N/A" in desk.press("UseSelection")


@on_both
@pytest.mark.long
def test_clocks_in_settings_and_plans_mean_what_they_show(desk):
    book = desk.open(KETTLE)
    type_clock(desk.named("cycle_time"), 75 / 3600, "h:mm:ss")
    assert (desk.press("Solve"), desk.named("figure_cycle_time").value) == ("", 75)
    desk.named("cycle_time").value, desk.named("demand").value = None, 400
    type_clock(desk.named("hours"), 7.5)
    assert (desk.press("Solve"), desk.named("figure_cycle_time").value) == ("", 67.5)
    assert desk.named("status").value.startswith("Optimal")
    plan = book.sheets["Plan"]
    plan.range("A5").value = [["day", 300, None], ["week", 1500, None]]
    type_clock(plan.range("C6"), 37.5, "[h]:mm")
    assert (desk.press("PlanPeriods"), plan.range("D5:D6").value) == ("", [90, 90])


def test_hours_typed_as_text_are_hours_and_minutes():
    assert files.solve_json(KETTLE, "--demand", 400, "--hours", "7:30")["cycle_time"] == 67.5


@pytest.mark.parametrize("state", ["all cells", "chart sheet", "OneDrive", "never saved"])
@on_both
def test_use_selection_in_any_state(desk, state):
    sheet = desk.open(DATA / "good" / "clean.xlsx").sheets[0]
    if state == "all cells":
        desk.excel.vba.evaluate("Cells.Select")
    elif state == "OneDrive":
        desk.excel.addresses["clean.xlsx"] = "https://example.invalid/Documents/clean.xlsx"
    elif state == "never saved":
        rows = sheet.used_range.value
        desk.excel.vba.evaluate("Workbooks.Add.Name")
        desk.book.sheets[0].range("A1").value = rows
    desk.excel.chart_in_front = state == "chart sheet"
    assert "12 tasks" in desk.press("UseSelection")


@on_both
def test_several_selected_blocks_are_refused(desk):
    desk.open(DATA / "good" / "clean.xlsx")
    desk.excel.vba.evaluate('Range("A1:A13,C1:D13").Select')
    assert "Select one" in desk.press("UseSelection")


@on_both
def test_a_workbook_of_the_same_name_is_no_obstacle(desk, tmp_path):
    for name in ("Line 1.xlsx", "e-bike.xlsx"):
        desk.open(shutil.copy(DATA / "good" / "clean.xlsx", tmp_path / name))
        desk.excel.addresses[name] = f"https://example.invalid/{name}"
    assert (desk.press("NewLine"), desk.book.name) == ("", "Line 2.xlsx")
    assert "close it and click again" in desk.press("OpenExample")


def test_a_cell_being_edited_gets_a_plain_message(mac, monkeypatch):
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    mac.open(KETTLE)
    mac.excel.on_status = lambda text: setattr(mac.excel, "editing", "Esc" in str(text))
    assert mac.press("Solve").startswith("Excel is busy: a cell is being edited")


def test_windows_knows_edit_mode_by_its_error(windows):
    errors = (
        com.ComError(com.EXCEPTION, com.IN_EDIT_MODE),
        com.ComError(com.EXCEPTION, -1),
        KeyError(),
    )
    assert list(map(cells.platform().is_busy, errors)) == [True, False, False]


@pytest.mark.long
def test_a_table_that_is_sorted_during_a_solve_is_not_written_to(mac, monkeypatch):
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    ids = mac.open(KETTLE).sheets["Line"].range("A15:A16")
    mac.named("cycle_time").value = 100
    mac.excel.on_status = lambda text: "Esc" in str(text) and setattr(ids, "value", [["B"], ["A"]])
    assert "nothing was written" in mac.press("Solve")
    assert mac.named("figure_stations").value == 6


def test_a_second_click_waits_for_the_first(mac):
    mac.open(KETTLE)
    with cells.platform().working(mac.app):
        assert "still working" in mac.press("Solve")


@on_both
def test_esc_keeps_the_best_balance_so_far(desk, monkeypatch):
    def press_esc(text):
        if "Best" in str(text) and not com.desktop.esc:
            monkeypatch.setattr(com.desktop, "esc", True)
            if desk.mac:
                desk.excel.vba.run(desk.keys["{ESC}"].partition("!")[2])
            time.sleep(0.3)

    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    desk.open(KETTLE)
    desk.named("question").value, desk.named("stations").value = "Type II", 4
    desk.excel.on_status = press_esc
    assert desk.press("Solve") == ""
    assert desk.named("status").value.startswith("Not proven")
    assert desk.named("figure_stations").value == 4


def test_windows_neither_waits_with_a_box_nor_offers_debug(windows):
    windows.press("NewLine")
    assert (windows.system.while_python_ran, windows.app.display_alerts) == ((False, 0), True)


def test_excel_shows_a_status_before_python_starts(windows):
    windows.press("NewLine")
    assert (windows.system.at_the_start, windows.app.status_bar) == ("alb-xl: starting", False)


@on_both
def test_a_broken_python_is_told_at_once(desk):
    desk.system.broken = "Python process exited before it was possible to create the interface"
    desk.press("Solve")
    assert "run the alb-xl installer again" in str(desk.excel.vba.dialogs)
    assert desk.app.display_alerts and not desk.app.status_bar


def test_python_is_started_by_its_whole_path_and_with_no_shell(windows):
    windows.press("NewLine")
    assert windows.system.command_lines[0].startswith(f'"{sys.executable}" -P -c ')


@pytest.mark.parametrize(
    "shown",
    """h:mm mm:ss.0 [h]:mm [$-F400]h:mm:ss\\ AM/PM мм:сс ч:мм:сс gg:mm u:mm tt:mm mm.ss t.mm.ss
    ó:pp:mm ss:dd:nn h"時"mm"分" [Rot]mm:ss;@ ss,00""".replace("\\ ", "\\-").split(),
)
def test_a_clock_is_known_in_any_language(shown):
    assert is_clock_format(shown)


@pytest.mark.parametrize(
    "shown",
    [
        "General",
        "Standard",
        "Основной",
        "G/標準",
        "0.00",
        '0,0"s"',
        "#.##0,00\\€",
        "0.00E+00",
        "@",
        "0%",
        "dd/mm/yyyy",
        "TT.MM.JJJJ",
        "gg/mm/aa",
        "d-mmm",
        "m/d/yy_h:mm",
        "#_?/?",
        "[$R$-416]0,00",
        'General"h"',
        "p.k.vvvv",
    ],
)
def test_what_is_no_clock(shown):
    assert not is_clock_format(shown)


@pytest.mark.parametrize(("shown", "seconds"), [("мм:сс", 0), ("[ч]:мм", 86400)])
@on_both
def test_times_in_a_localised_excel_are_not_fractions_of_a_day(desk, monkeypatch, shown, seconds):
    sheet = desk.open(DATA / "good" / "clean.xlsx").sheets[0]
    sheet.range("F1").value = 1 + 32 / 86400
    get = desk.excel.get
    monkeypatch.setattr(
        desk.excel,
        "get",
        lambda target, name, *a, **k: (
            shown if name == "NumberFormat" else get(target, name, *a, **k)
        ),
    )
    read = cells.read_cells(sheet, Area("", 1, 6, 1, 6)).value(1, 6)
    assert read.total_seconds() == pytest.approx(seconds + 32)


@pytest.mark.long
def test_every_filter_on_our_sheets_is_cleared_and_none_of_the_users(windows):
    book, evaluate = windows.open(KETTLE), windows.excel.vba.evaluate
    book.sheets.add("Mine").range("A1").value = [["n"], [1], [2]]
    evaluate('Worksheets("Mine").Range("A1:A3").AutoFilter(1, ">1")')
    evaluate('Worksheets("Line").ListObjects(1).Range.AutoFilter(3, ">30")')
    evaluate('Worksheets("Options").Range("A4:G9").AutoFilter(1, ">5")')
    windows.press("Check")
    filtered = [
        evaluate(f'Worksheets("{name}").FilterMode') for name in ("Mine", "Line", "Options")
    ]
    assert filtered == [True, False, False]


@on_both
def test_a_record_too_long_to_be_typed_is_written_whole(desk):
    book, text = desk.open(KETTLE), "=" + "x" * 20_000
    LiveHost(book).write(Cell("Line", 1, 9), [[1, text]])
    assert book.sheets["Line"].range("I1:J1").value == [1, text]


def test_quitting_one_excel_kills_no_other(windows, monkeypatch):
    asked = []
    monkeypatch.setattr(com.xlwings_modules()[0].Apps, "cleanup", lambda: asked.append("kill"))
    monkeypatch.setattr(windows.excel, "get", lambda target, name: asked.append(name))
    cells.platform().quit_excel(SimpleNamespace(api=com.Dispatch(windows.excel, windows.excel.api)))
    assert asked == ["Quit"]


def test_a_filter_that_cannot_be_cleared_stops_the_click(desk, monkeypatch):
    def refuse(*_):
        raise error(1004)

    desk.open(KETTLE)
    desk.excel.vba.evaluate('Worksheets("Line").ListObjects(1).Range.AutoFilter(3, ">30")')
    monkeypatch.setattr("pyopenvba.apps.excel._autofilter.show_all_data", refuse)
    desk.press("Solve")
    assert not desk.system.commands
    assert 'A filter hides rows on the sheet "Line"' in str(desk.excel.vba.dialogs).replace(
        "\\", ""
    )


def test_a_clock_may_have_its_units_between_its_fields():
    assert all(map(is_clock_format, ["h時mm分", "h时mm分ss秒", "h시 mm분"]))
    assert not is_clock_format("yyyy年m月d日 h時mm分")
