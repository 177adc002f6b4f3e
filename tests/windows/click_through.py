"""Every worksheet function and every button, from the installed add-in's VBA to the cells.

The installed Python runs this file, in a folder in which a workbook's sender has left programs.
"""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
sys.path.append(str(ROOT))  # after the installed alb_xl

import pythoncom  # noqa: E402

import alb_xl  # noqa: E402
from alb_xl.base.compiled import cache_root  # noqa: E402
from alb_xl.excel.install import Locations  # noqa: E402
from tests.excel import com, desk  # noqa: E402
from tests.windows import served  # noqa: E402

TASKS = 'Range("A1:D13")'


def functions(at):
    at.excel.open(shutil.copy(ROOT / "tests" / "data" / "good" / "clean.xlsx", "lamp.xlsx"))
    at.excel.vba.evaluate("Workbooks(1).Activate")
    cells = com.Dispatch(at.excel, at.excel.api).ActiveSheet
    cells.Range("F1:H1").Formula = [["May", 400, 7.5]]
    cells.Range("J1:J12").Formula = [[1]] * 12
    answers = {
        "STATIONS": (", 69", lambda got: got == 5),
        "CYCLE_TIME": (", 5", lambda got: got == 69),
        "IDLE_TIME": (", 40, 90, , 8", lambda got: got == 21),
        "MOVES": (", 69", lambda got: "today's stations" in got),
        "BALANCE": (", 69", lambda got: max(got[1:]) == [5]),
        "SUMMARY": (", , 5", lambda got: dict(got)["Cycle time"] == 69),
        "FRONTIER": (", 2, 3", lambda got: [row[1] for row in got[1:]] == [151, 101]),
        "CHECK": (', Range("J1:J12"), 299', lambda got: got == "OK"),
        "PLAN": (', Range("F1:H1")', lambda got: got[1][3:5] == [67.5, 6]),
    }
    source = (ROOT / "addin" / "Functions.bas").read_text()
    assert set(answers) == set(re.findall(r"Public Function ALB_(\w+)", source))
    for name, (arguments, is_right) in answers.items():
        got = at.evaluate(f"ALB_{name}({TASKS}{arguments})")
        assert is_right(got), (name, got)
        print("ok", name, flush=True)


def buttons(at, addin):
    excel, pressed = com.Dispatch(at.excel, at.excel.api), set()

    def named(key):
        return excel.ActiveWorkbook.Names(f"albxl_{key}").RefersToRange

    def press(button, says=""):
        said = at.press(button)
        assert says in said and bool(says) == bool(said), (button, said)
        pressed.add(button)
        print("ok", button, flush=True)

    def select(key, row, column):
        named(key).Worksheet.Activate()
        named(key).Cells(row, column).Select()

    press("UseSelection", "12 tasks")
    named("cycle_time").Value = 69
    press("Solve")
    assert named("status").Value == "Optimal: 5 stations is the least possible."
    press("SolveLonger")
    press("UpdateTasks", "No task has changed")
    press("Columns")
    press("Check", "Optimal")
    at.excel.vba.answer_dialogs("five")
    press("KeepScenario")
    press("CompareOptions")
    select("options", 4, 1)
    press("UseOption")
    assert named("figure_cycle_time").Value == 101
    press("RestorePrevious")
    select("scenarios", 1, 2)
    press("BringBack")
    assert named("figure_stations").Value == 5
    named("cycle_time").Value = 80
    named("status").Worksheet.Range("E26").Value = 6
    press("KeepMyEdits")
    press("MakeThisToday", "today's floor")
    press("CompareMoves")
    press("Board")
    press("Mend", "nothing to mend")
    named("periods").Worksheet.Range("A5:C5").Formula = [["May", 400, 7.5]]
    press("PlanPeriods")
    for button in ("HandMethods", "StationSheets", "StandardWork", "Diagram", "PlanView"):
        press(button)
    press("Walks", "give the tasks a column")
    assert [len(each.held) for each in at.excel.pictures.values()] == [1, 1]
    named("variation").Value, named("units").Value = 0.15, 2000
    press("Sequence", "All units of this line are alike")
    press("Simulate")
    assert named("simulation_status").Value.startswith("This line builds")
    named("operators").Value, named("time_limit").Value = 8, 2
    press("Manning")
    press("Team", "Type each person's name")
    named("team").Worksheet.Range("E7:P7").Formula = [[""] * 12]
    named("team").Worksheet.Range("A8:A13").Formula = [[name] for name in "ABCDEF"]
    press("Solve")
    assert "with this team" in named("status").Value
    press("NewLine")
    press("OpenExample")
    assert excel.ActiveWorkbook.Name == "e-bike.xlsx"
    at.system.run_python("import alb_xl.excel.windows as w; w.browse = lambda page: None")
    press("Help")
    ribbon = zipfile.ZipFile(addin).read("customUI/customUI.xml").decode()
    assert pressed == set(re.findall(r'onAction="AlbRibbon\.On(\w+)"', ribbon))


def main():
    assert "Programs" in alb_xl.__file__
    for name in ("cmd.exe", "python.exe"):
        Path(name).write_text("not a program")
    Path("xlwings.py").write_text("raise SystemExit('shadowed')")
    pythoncom.CoInitialize()
    com.HWND = served.excel_window()
    addin = Locations.here().addin
    at = desk.Desk(addin, mac=False, system=served.RealSystem)
    served.answer_messages(at.excel)
    functions(at)
    buttons(at, addin)
    for name in ("TEMP", "LOCALAPPDATA", "USERPROFILE"):
        assert at.system.evaluate(f"__import__('os').environ['{name}']") == os.environ[name], name
    assert not list(cache_root().glob("search-*")), "a kernel was compiled"
    print("The installer, with Excel open:", end=" ")
    print(subprocess.run([sys.argv[1], "/S"]).returncode)


if __name__ == "__main__":
    main()
