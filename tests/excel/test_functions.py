"""From each wrapper's VBA, through xlwings' call_udf and converters, to Python and back."""

import importlib
import re

import pytest
from pyopenvba import ExcelFile

from alb_xl.base.shipped import vba_source
from alb_xl.base.xlsx.package import Package
from alb_xl.base.xlsx.references import Area
from alb_xl.reading.grid import Grid
from tests import files
from tests.conftest import DATA, ROOT
from tests.lines import LAMP, LAMP_FRONTIER

TASKS = 'Range("A1:D13")'
SOURCE = (ROOT / "addin" / "Functions.bas").read_text().replace("_\n", "")
WRAPPERS = dict(re.findall(r"Public Function (ALB_\w+)\((.*)\)", SOURCE))


@pytest.fixture
def sheet(desk):
    importlib.import_module("alb_xl.excel.functions")._outcome.cache_clear()
    return desk.open(DATA / "good" / "clean.xlsx").sheets[0]


@pytest.mark.parametrize(
    "tasks", [TASKS, 'Range("A2:D13")', 'Range("A1:D40")', 'Range("A:D")', f"{TASKS}.Value"]
)
def test_any_range_gives_the_answers(desk, sheet, tasks):
    assert desk.evaluate(f"ALB_STATIONS({tasks}, 69)") == 5
    assert desk.evaluate(f"ALB_CYCLE_TIME({tasks}, 5)") == 69
    assert desk.evaluate(f"ALB_IDLE_TIME({tasks}, 40, 90, , 8)") == 4 * 80 - 299


def test_balance_is_row_for_row_and_passes_the_check(desk, sheet):
    sheet.range("A1:D14").value = [
        *sheet.range("A1:D6").value,
        [None] * 4,
        *sheet.range("A7:D13").value,
    ]
    rows = desk.evaluate('ALB_BALANCE(Range("A1:D15"), , 5)')
    assert [rows[0], rows[6], rows[13], rows[14]] == [["Station"], [""], [5], [""]]
    sheet.range("F1").value = rows
    assert desk.evaluate('ALB_CHECK(Range("A1:D15"), Range("F1:F15"), 69)') == "OK"
    assert "overloaded" in str(desk.evaluate('ALB_CHECK(Range("A1:D15"), Range("F2:F15"), 68)'))
    sheet.range("F14").value = 1
    assert 'its predecessor "11"' in desk.evaluate('ALB_CHECK(Range("A1:D15"), Range("F1:F15"))')


def test_summary_answers_each_type(desk, sheet):
    for arguments, bound in ("69", 5), (", 5", 69), (", , 40, 90", 320):
        summary = dict(desk.evaluate(f"ALB_SUMMARY({TASKS}, {arguments})"))
        assert (summary["Status"], summary["Bound"]) == ("optimal", bound)


def test_frontier_plan_and_settings(desk, sheet):
    assert {
        row[0]: row[1] for row in desk.evaluate(f"ALB_FRONTIER({TASKS}, 2, 9)")[1:]
    } == LAMP_FRONTIER
    sheet.range("G1").value = [
        ["Cost per operator-hour", 30],
        ["Available time (hours)", 8],
        ["Demand", 400],
    ]
    rows = desk.evaluate(f'ALB_FRONTIER({TASKS}, 2, 9, , Range("G1:H5"))')
    assert [(row[0], row[-2]) for row in rows if row[-1] == "Cheapest"] == [(5, 5 * 8 * 30 / 400)]
    sheet.range("J1").value = [["Period", "Demand", "Hours"], ["May", 360, 8], ["June", 480, 8]]
    assert [row[3:5] for row in desk.evaluate(f'ALB_PLAN({TASKS}, Range("J1:L9"))')[1:]] == [
        [80, 4],
        [60, 6],
    ]
    sheet.range("G7").value = ["Most operators per station", 2]
    assert desk.evaluate(f'ALB_STATIONS({TASKS}, 30, , Range("G7:H7"))') == 11


def test_rules_models_moves_and_levelling_reach_the_solver(desk, sheet):
    sheet.range("M1").value = [
        ["Task", "Time A", "Time B", "Apart", "Station"],
        *(["p", 8, 0, "x", 2], ["q", 0, 8, "x", 2], ["r", 4, 4, None, 1]),
    ]
    sheet.range("S1").value = [
        ["Mix A", 1],
        ["Mix B", 1],
        ["Move the fewest tasks", "yes"],
        ["Level the loads", True],
    ]
    summary = dict(desk.evaluate('ALB_SUMMARY(Range("M1:Q4"), 12, , , , , , , Range("S1:T4"))'))
    assert (summary["Stations"], summary["Moves"], summary["Spread"]) == (2, 1, 4)


def test_clock_cells_are_read_as_seconds(desk, sheet):
    desk.open(DATA / "good" / "clock_times.xlsx")
    assert desk.evaluate(f"ALB_CYCLE_TIME({TASKS}, 5)") == 69


def test_arguments_typed_as_clocks_mean_what_they_show(desk, sheet):
    sheet.range("G1").value = [
        ["Available time (hours)", 7.5 / 24],
        ["Demand", 400],
        [None, 69 / 86400],
    ]
    sheet.range("J1").value = [["May", 360, 8 / 24]]
    for cell in ("H1", "H3", "L1"):
        sheet.range(cell).number_format = "h:mm:ss"
    assert desk.evaluate(f'ALB_STATIONS({TASKS}, Range("H3"))') == 5
    summary = desk.evaluate(f'ALB_SUMMARY({TASKS}, , , , , , , , Range("G1:H2"))')
    assert dict(summary)["Cycle time"] == 67.5
    assert desk.evaluate(f'ALB_PLAN({TASKS}, Range("J1:L1"))')[1][2:5] == [8, 80, 4]


@pytest.mark.parametrize("name", ["solve", "", "alb_stations alb_cycle_time", "ALB_STATIONS"])
def test_ask_accepts_only_the_eight_names(desk, sheet, name):
    trial = f'Function Trial()\nDim a\nAsk "{name}", Array(1), a\nTrial = a\nEnd Function'
    desk.excel.vba.add_module(trial, name="Trials")
    assert (desk.evaluate("Trial()"), desk.system.commands) == (
        "ALB: there is no such function.",
        [],
    )


def test_cells_with_the_same_question_share_one_solve(desk, sheet):
    for function in ("STATIONS", "BALANCE", "SUMMARY"):
        desk.evaluate(f"ALB_{function}({TASKS}, 69)")
    cache = importlib.import_module("alb_xl.excel.functions")._outcome.cache_info()
    assert (cache.misses, cache.hits, cache.maxsize) == (1, 2, 128)


def test_an_unproven_number_is_text(desk, sheet):
    answer = desk.evaluate(f"ALB_CYCLE_TIME({TASKS}, 5, 0.000000001)")
    assert re.fullmatch(r"\d+ \(not proven: \d+ or more\)", answer)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (f"ALB_STATIONS({TASKS}, 30)", 'ALB: C2: task "1" takes 32 s'),
        (f'ALB_STATIONS({TASKS}, "soon")', 'ALB: Cycle time: "soon" is not a number'),
        (f'ALB_STATIONS({TASKS}, Range("C2:C3"))', "ALB: Cycle_time must be one value"),
        (f"ALB_CYCLE_TIME({TASKS}, 2.5)", "ALB: Stations: enter a whole number"),
        (f"ALB_SUMMARY({TASKS})", "ALB: Give a cycle time"),
        ('ALB_STATIONS(Range("X1"), 60)', "ALB: No table of tasks"),
        ('ALB_STATIONS(Range("A3:D13"), 60)', 'ALB: D3: task "2" lists predecessor "1"'),
    ],
)
def test_bad_input_gives_a_short_reason(desk, sheet, call, reason):
    answer = desk.evaluate(call)
    assert answer.startswith(reason)
    assert len(answer) <= 255


def test_an_error_cell_is_named(desk, sheet):
    sheet.range("C6").formula = "=1/0"
    assert desk.evaluate(f"ALB_STATIONS({TASKS}, 69)").startswith(
        "ALB: C6: this cell shows the error #DIV/0!"
    )


def test_a_function_answers_whatever_state_the_toolbars_are_in():
    """They are disabled while a workbook opens, as well as while Insert Function is shown."""
    assert "CommandBars" not in (ROOT / "addin" / "PythonLink.bas").read_text()
    assert "Volatile" not in SOURCE


def test_no_text_in_an_array_is_too_long_for_excel(desk, sheet):
    sheet.range("F1").value = [["😀" * 200, 300, 7.5]]
    _, (period, *_) = desk.evaluate(f'ALB_PLAN({TASKS}, Range("F1:H1"))')
    assert period == "😀" * 127 + "…"


@pytest.mark.parametrize(
    ("folder", "said", "cure"),
    [
        ("C:\\Office", "Could not create Python process. Zugriff verweigert", "Defender's rule"),
        ("C:\\Office", "Could not activate Python COM server", "virus scanner"),
        ("C:\\Program Files\\WindowsApps\\Office", "Could not activate", "Microsoft Store"),
        ("C:\\Office", "Python process exited before", "installer again. (Error 1000: Python"),
    ],
)
def test_a_python_that_will_not_start_is_tried_once_and_explained(desk, sheet, folder, said, cure):
    desk.excel.folder, desk.system.broken = folder, said
    answers = [desk.evaluate(f"ALB_STATIONS({TASKS}, {cycle})") for cycle in (60, 70, 80)]
    assert all(cure in answer and len(answer) <= 255 for answer in answers)
    assert len(desk.system.command_lines) == 1
    desk.system.broken = ""
    desk.press("NewLine")
    desk.excel.vba.activate_workbook(desk.excel.vba.workbooks()[0])
    assert desk.evaluate(f"ALB_STATIONS({TASKS}, 69)") == 5


def test_a_skill_matrix_below_the_settings_is_the_team(desk):
    arguments = importlib.import_module("alb_xl.excel.arguments")
    rows = [["Time limit (seconds)", 5], ["Name", "Efficiency"], ["P", 0.5], ["Q", 2]]
    block = arguments.Block(Grid.of(rows), Area("", 1, 1, 4, 2))
    team = arguments.team_in(block, LAMP)
    assert [(person.name, person.efficiency) for person in team] == [("P", 0.5), ("Q", 2)]


def test_a_mac_is_pointed_to_the_ribbon(mac):
    assert "use the alb-xl ribbon" in mac.evaluate("ALB_STATIONS(1, 69)")


def test_each_function_and_argument_is_described_in_the_file(addin):
    package = Package(addin.read_bytes())
    functions = package.xml(package.book).iterfind(".//{*}ext/{*}definedNames/*")
    assert {each.get("name"): len(each[0]) for each in functions} == {
        name: arguments.count(",") + 1 for name, arguments in WRAPPERS.items()
    }
    with ExcelFile(addin) as file:
        source = file.vba_project().get_module("Functions").source
    assert re.findall(r"Attribute (\w+)\.VB_Description", source) == list(WRAPPERS)


def test_no_name_in_our_workbook_hides_a_function():
    names = files.stored(files.TEMPLATES / "blank.xlsx").defined_names
    assert {name.upper() for name in names}.isdisjoint(WRAPPERS)


def test_the_what_if_example_stores_what_the_functions_give(desk, sheet):
    stored = list(
        files.stored(files.TEMPLATES / "what-if.xlsx")["What if"].iter_rows(5, values_only=True)
    )
    desk.open(files.TEMPLATES / "what-if.xlsx")
    tasks = 'Worksheets("Line").ListObjects(1).Range'
    assert [desk.evaluate(f"ALB_STATIONS({tasks}, {row[1]})") for row in stored] == [
        row[2] for row in stored
    ]


def test_a_layout_spills_its_sides_and_starts(desk, sheet):
    sheet.range("K1").value = [["Layout", "two-sided"]]
    rows = desk.evaluate(f'ALB_BALANCE({TASKS}, 100, , , , , , , Range("K1:L1"))')
    assert rows[0] == ["Station", "Placed on", "Starts at"]
    sheet.range("F1").value = rows
    assert desk.evaluate(f'ALB_CHECK({TASKS}, Range("F1:H13"), 100, Range("K1:L1"))') == "OK"
    assert "overloaded" in str(desk.evaluate(f'ALB_CHECK({TASKS}, Range("F1:F13"), 100)'))


def test_machines_limits_and_a_target_come_from_the_settings(desk, sheet):
    sheet.range("K1").value = [
        ["Task", "Time", "Machine", "Strain"],
        *([name, 5, machine, 2] for name, machine in zip("abcd", "xyzz", strict=True)),
    ]
    for label, value, stations in (
        ("Most machines per station", 1, 3),
        ("Limit Strain", 2, 4),
        ("Target utilisation", 0.5, 2),
    ):
        sheet.range("P1").value = [[label, value]]
        assert desk.evaluate('ALB_STATIONS(Range("K1:N5"), 20, , Range("P1:Q1"))') == stations


def test_every_worksheet_function_may_be_asked_of_python():
    allowed = re.search(r"WORKSHEET_FUNCTIONS As String = (.*)", vba_source("PythonLink"))[1]
    asked = re.findall(r'Ask "(\w+)"', vba_source("Functions"))
    assert sorted(re.findall(r"alb_\w+", allowed)) == sorted(asked)
