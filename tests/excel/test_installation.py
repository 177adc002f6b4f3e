"""The built add-in as oletools sees it, and installing it into a made-up home folder."""

import importlib
import re
import subprocess
import sys
import zipfile

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba.apps.excel import ExcelApplication

from alb_xl import InputError
from alb_xl.excel import build, buttons, doctor
from alb_xl.excel.install import Locations, install, remove, scripts
from tests import files
from tests.conftest import ROOT


def modules_of(path):
    return {
        name.partition(".")[0]: code for *_, name, code in VBA_Parser(str(path)).extract_macros()
    }


def test_the_ribbon_names_only_callbacks_that_exist(addin):
    modules = modules_of(addin)
    with zipfile.ZipFile(addin) as archive:
        actions = re.findall(
            r'onAction="(\w+)\.(\w+)"', archive.read("customUI/customUI.xml").decode()
        )
    assert len(actions) > 18
    assert all(f"Public Sub {sub}(control As IRibbonControl)" in modules[m] for m, sub in actions)
    assert all(
        callable(getattr(buttons, name))
        for name in re.findall(r'Press\w* "(\w+)"', modules["AlbRibbon"])
    )


HARMLESS = {
    "EscWasPressed": "takes nothing, and gives True or False",
    "ShapePlaces": "only reads where the shapes of a sheet are",
    "InColumns": "only calculates",
}


def test_a_cell_can_start_nothing_but_our_nine_functions(addin):
    code = re.sub("(?m)^\\s*'.*", "", "\n".join(modules_of(addin).values()))
    reachable = re.findall(
        r"(?i)(?<!end )(?<!exit )\b(?:function|property +get) +(\w+) *(?:\(|lib)", code
    )
    ours = "STATIONS CYCLE_TIME IDLE_TIME MOVES BALANCE SUMMARY FRONTIER CHECK PLAN"
    assert sorted(reachable) == sorted([*HARMLESS, *(f"ALB_{name}" for name in ours.split())])


def test_nothing_runs_when_excel_starts_or_closes(addin):
    code = "".join(modules_of(addin).values())
    assert not re.search(r"(?i)sub (auto_|workbook_)|\bwithevents\b", code)
    with zipfile.ZipFile(addin) as archive:
        assert not re.search(rb' (onLoad|get\w+)="', archive.read("customUI/customUI.xml"))


def test_no_compiler_constant_is_negated(addin):
    assert not re.search(r"(?im)^\s*#(else)?if .*\bnot\b", "".join(modules_of(addin).values()))


def test_the_add_in_names_its_python_in_any_letters(windows):
    source = build.modules('C:\\José "Ü" & Co\\python.exe')["PythonLink"]
    assert source.isascii()
    path = re.search("python = (.*)", source)[1].strip()
    assert windows.evaluate(path) == 'C:\\José "Ü" & Co\\python.exe'


@pytest.fixture
def mac_click(tmp_path):
    """Runs the installed shell script, and gives what it had osascript show."""

    def run(python):
        places = Locations.on("darwin", tmp_path, tmp_path, ())
        script = scripts(places, str(python))[places.scripts / "alb_xl.sh"]
        (tmp_path / "osascript").write_text('#!/bin/sh\necho "$@"')
        (tmp_path / "osascript").chmod(0o755)
        system = {"HOME": str(tmp_path), "PATH": f"{tmp_path}:/usr/bin:/bin"}
        command = ["/bin/sh", "-c", script.decode(), "sh", "solve"]
        done = subprocess.run(command, env=system, cwd=tmp_path, capture_output=True, text=True)
        return done.stdout + done.stderr

    if sys.platform != "linux":
        pytest.skip("this would click in a real Excel, or needs a POSIX shell")
    return run


def test_a_mac_shows_a_missing_python_and_not_what_libraries_print(mac_click, tmp_path):
    python = tmp_path / "it's a python"
    assert "could not start Python" in mac_click(python)
    python.write_text('#!/bin/sh\necho "Matplotlib is building the font cache" >&2')
    python.chmod(0o755)
    assert mac_click(python) == ""


def test_a_mac_that_refuses_automation_is_sent_to_its_settings(mac_click, tmp_path):
    python = tmp_path / "python"
    python.write_text('#!/bin/sh\nprintf "\\tOSERROR: -1743\\n\\tMESSAGE\\n\\tCOMMAND\\n"; exit 1')
    python.chmod(0o755)
    said = mac_click(python)
    assert "Privacy & Security, Automation" in said and "installer" not in said


@pytest.mark.long
def test_nothing_is_imported_from_the_current_folder(mac_click, tmp_path):
    (tmp_path / "xlwings.py").write_text("raise SystemExit('shadowed')")
    assert "No module named 'pywintypes'" in mac_click(sys.executable)


@pytest.fixture(params=["win32", "darwin"])
def places(request, tmp_path):
    home = tmp_path / "José Ü & Co"
    (own := home / "own data").mkdir(parents=True)
    (own / "log").write_text("")
    (home / ".xlwings").mkdir()
    (home / ".xlwings" / "xlwings.conf").write_text("theirs")
    return Locations.on(request.param, home, home / "Roaming", (own,))


def problems(places):
    return [finding.state for finding in doctor.examine(places=places) if finding.fix]


@pytest.mark.long
def test_install_upgrade_and_remove_leave_only_what_was_there(places, tmp_path):
    assert problems(places)[0] == "not installed"
    install(places, print, "/José Ü/python")
    assert problems(places) == ["built for another Python, xlwings or alb-xl than this one"]
    install(places, print)
    assert problems(places) == []
    remove(places, print)
    assert [(p.name, p.read_text()) for p in tmp_path.rglob("*") if p.is_file()] == [
        ("xlwings.conf", "theirs")
    ]


def test_the_doctor_sees_an_add_in_from_another_xlwings(places, monkeypatch):
    install(places, print)
    monkeypatch.setattr(build, "version", lambda name: "9.9")
    assert problems(places) == ["built for another Python, xlwings or alb-xl than this one"]


def test_a_path_that_the_dll_cannot_take_is_refused():
    with pytest.raises(InputError, match="plainer name"):
        build._in_the_code_page("/\U0001f600/python", "cp1252")


def test_installer_and_doctor_refuse_the_stores_python(places, monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\Python.3.13_x64")
    with pytest.raises(InputError, match="Microsoft Store"):
        install(places, print)
    assert "Microsoft Store" in problems(places)[0]


def test_an_xlsm_has_a_button_that_calls_the_add_in(tmp_path):
    files.run("new", path := tmp_path / "line.xlsm", "--example")
    assert "'alb_xl.xlam'!SolveActiveLine" in modules_of(path)["SolveButton"]
    assert ExcelApplication.open(path).sheet("Line").shape("Solve").macro.endswith("SolveLine")
    assert files.solve_json(path) == files.solve_json(files.TEMPLATES / "kettle.xlsx")


@pytest.fixture
def bootstrap(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "addin")
    return importlib.import_module("bootstrap")


@pytest.mark.parametrize(
    ("python", "said"),
    [
        (((3, 13), "win-amd64"), ""),
        (((3, 14), "macosx-arm64"), ""),
        (((3, 13), "win-arm64"), "This is an ARM Python"),
        (((3, 13), "win32"), "This is a 32-bit Python"),
        (((3, 10), "win-amd64"), "This is Python 3.10"),
        (((3, 14), "macosx-x86_64"), "This is Python 3.14"),
    ],
)
def test_pythons_that_will_not_do_are_named(bootstrap, python, said):
    assert bootstrap.problem(*python, "/usr").partition(",")[0] == said


def test_the_installer_makes_an_environment_once_and_takes_pinned_wheels(bootstrap, tmp_path):
    def steps(failing="?"):
        ran = []
        problem = bootstrap.install(
            tmp_path, lambda c: ran.append(" ".join(map(str, c[1:]))) or failing in ran[-1]
        )
        return ran, problem

    ran, problem = steps()
    assert ([step.split()[1] for step in ran], problem) == (["venv", "pip", "pip", "alb_xl"], None)
    assert re.search("--no-deps --only-binary=:all: -r .*requirements.txt", ran[1])
    bootstrap.python_in(tmp_path).parent.mkdir()
    bootstrap.python_in(tmp_path).touch()
    assert not any("-m venv" in step for step in steps()[0])
    assert "internet" in steps("pip install")[1]


def test_a_bundle_gets_the_libraries_of_its_own_computer(bootstrap):
    pins = importlib.import_module("bundle").pins
    names = {c: dict(pin.split("==") for pin in pins(c, "3.13")) for c in ("windows", "intel-mac")}
    assert ("pywin32" in names["windows"], "appscript" in names["windows"]) == (True, False)
    assert names["intel-mac"]["numba"] == "0.62.1"


@pytest.mark.skipif(sys.platform == "win32", reason="the Mac script needs a POSIX shell")
def test_the_mac_installer_says_when_python_is_missing(tmp_path):
    script = ["/bin/sh", ROOT / "addin" / "install.command"]
    done = subprocess.run(script, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split(".")[0]) == (1, "alb-xl needs Python 3")
