"""A company's PC: each block is named, and a failure can be reported without giving data away."""

import os
import re
import subprocess
import sys
from datetime import datetime
from unittest.mock import MagicMock

import pytest

from alb_xl.excel import build, doctor, log, policies, trial
from tests import files
from tests.conftest import ROOT
from tests.excel.desk import Desk

CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
WIN32_CALLS = "92E97FA1-2EDF-4476-BDD6-9DD0B4DDDC7B"


def causes(flags=0, **values):
    def registry(key, name):
        is_ours = name != CHILD_PROCESSES or key.startswith(r"Software\Policies")
        return [values[name]] if name in values and is_ours else []

    return " | ".join(each.cause for each in policies.obstacles(registry, lambda: flags))


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({}, ""),
        ({CHILD_PROCESSES: "1"}, '.*child processes" is on, by group policy'),
        ({CHILD_PROCESSES: "2"}, ""),
        ({"ASRRules": f"{CHILD_PROCESSES}=2|{WIN32_CALLS}=1"}, '[^|]*macros" is on, by Intune'),
        ({"ASRRules": f"{CHILD_PROCESSES}=6"}, '.*child processes" is on, by Intune'),
        ({"VerifiedAndReputablePolicyState": "1", "flags": 5}, "Smart App Control is on[^|]*"),
        ({"VerifiedAndReputablePolicyState": "2"}, ""),
        ({"flags": 5}, r".*\(WDAC\) is enforced.*"),
        ({"flags": 13}, ""),
        ({"NoExtensibilityCustomizationFromDocument": "1"}, ".*hide our tab"),
    ],
)
def test_a_policy_is_named_unless_it_only_audits(values, said):
    assert re.fullmatch(said, causes(**values))


@pytest.mark.parametrize(
    ("left", "error", "said"),
    [
        (
            "Smart App Control is on.",
            "Python process exited",
            "not start. Smart App Control is on.",
        ),
        (
            "",
            "Could not create Python process. An Application Control policy has",
            "(WDAC) blocked",
        ),
    ],
)
def test_excel_names_the_block(windows, left, error, said):
    windows.system.blocks, windows.system.broken = left, error
    windows.press("Solve")
    assert said in str(windows.excel.vba.dialogs)


def test_the_vba_declares_only_the_dll_of_xlwings_by_its_whole_path():
    source = build.modules(sys.executable)["PythonLink"]
    libraries = re.findall(' Lib "(.*?)"', source)
    assert [re.sub(r"^(/|\w:).*\\|-.*", "", each) for each in libraries] == [
        "xlwings64",
        "xlwings32",
    ]


def test_a_folder_with_no_plain_name_is_entered_for_the_dll(windows, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", "C:\\Łucja")
    (addin := tmp_path / "alb_xl.xlam").write_bytes(build.build_addin())
    desk = Desk(addin, mac=False)
    desk.press("NewLine")
    assert (desk.system.library[:9], desk.system.folders) == (
        "xlwings64",
        ["C:\\Łucja", "H:\\Plant"],
    )


@pytest.fixture
def blocked(tmp_path):
    """Runs Python as on a PC that refuses to load numpy."""
    (tmp_path / "numpy.py").write_text("raise ImportError('DLL load failed while importing _core')")
    (tmp_path / "win32api.py").write_text("import numpy")
    places = {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}", "XDG_STATE_HOME": str(tmp_path)}

    def run(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.run(command, env=os.environ | places, capture_output=True, text=True)

    if sys.platform != "linux":
        pytest.skip("this would write into the real log")
    return run


def test_a_failed_start_is_logged_and_the_doctor_finds_it(blocked, tmp_path, monkeypatch):
    assert blocked("-c", "from alb_xl.excel.server import serve; serve('')").returncode == 1
    monkeypatch.setattr(log, "log_folder", lambda: tmp_path / "alb-xl" / "log")
    assert log.last_failed_start(datetime.min).endswith("load failed while importing _core")
    assert log.last_failed_start(datetime.max) == ""


def test_the_doctor_answers_for_any_command_where_a_library_is_blocked(blocked, tmp_path):
    done = blocked("-m", "alb_xl", "doctor", "--report", tmp_path / "report.txt")
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert "PROBLEM Buttons: DLL load failed" in done.stderr
    assert "ImportError while importing _core" in (tmp_path / "report.txt").read_text()


def test_a_report_has_versions_and_the_log_but_nothing_of_the_users(tmp_path, monkeypatch):
    monkeypatch.setattr(log, "log_folder", lambda: tmp_path)
    try:
        exec(compile("raise KeyError('Weld frame\\nOp K')", "/home/pat/plans/x.py", "exec"))
    except KeyError:
        log.log_failure()
    findings = [
        doctor.Finding("Add-in", r"C:\Users\pat\alb_xl.xlam"),
        doctor.Finding("Solver", "x"),
    ]
    monkeypatch.setattr(doctor, "examine", lambda with_excel: findings)
    files.run("doctor", "--report", path := tmp_path / "report.txt")
    report = path.read_text()
    assert re.search(r"xlwings \d.*Solver: x.*No policy.*  x.py, line 1.*KeyError", report, re.S)
    assert not re.search(r"Weld|Op K|pat\b|plans|Users", report)


@pytest.mark.long
def test_the_trial_in_excel_names_a_file_that_is_refused(desk, tmp_path, monkeypatch):
    monkeypatch.setattr(trial, "EXAMPLES", ["kettle"])
    assert "without repair" in trial.open_every_example(desk.app, tmp_path, with_functions=False)
    monkeypatch.setattr(trial, "new_workbook", lambda *_, **__: b"PK damaged")
    with pytest.raises(RuntimeError, match=r"does not open kettle\.xlsx"):
        trial.open_every_example(desk.app, tmp_path, with_functions=False)


def test_the_trial_in_excel_tells_functions_that_do_not_calculate():
    stored = files.stored(files.TEMPLATES / "what-if.xlsx")["What if"]["C5:D14"]
    book = MagicMock()
    results = book.sheets["What if"].range.return_value
    results.value = [[cell.value for cell in row] for row in stored]
    trial.recalculate_what_if(book)
    assert book.app.api.CalculateFull.called
    results.value[0][0] = "needs the add-in"
    with pytest.raises(RuntimeError, match="needs the add-in"):
        trial.recalculate_what_if(book)
