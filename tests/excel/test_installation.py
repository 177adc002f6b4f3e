"""The built add-in as oletools sees it, and installing it into a made-up home folder."""

import importlib.util
import re
import subprocess
import sys
import zipfile
from importlib.metadata import version

import pytest
from oletools.olevba import VBA_Parser
from pyopenvba.apps.excel import ExcelApplication

from alb_xl import InputError
from alb_xl.excel import build, buttons, doctor
from alb_xl.excel.install import Places, install, remove
from tests import files
from tests.conftest import ROOT


def modules_of(path):
    return {
        name.partition(".")[0]: code for *_, name, code in VBA_Parser(str(path)).extract_macros()
    }


def test_the_ribbon_names_only_callbacks_that_exist(addin):
    modules = modules_of(addin)
    assert {"xlwings", "Dictionary", "Ribbon", "Functions", "FunctionHelp"} <= set(modules)
    assert "RibbonMyAddin" not in modules
    with zipfile.ZipFile(addin) as archive:
        actions = re.findall(
            r'onAction="(\w+)\.(\w+)"', archive.read("customUI/customUI.xml").decode()
        )
    assert len(actions) == 16
    assert all(f"Public Sub {sub}(control As IRibbonControl)" in modules[m] for m, sub in actions)
    assert all(
        callable(getattr(buttons, name))
        for name in re.findall(r'Press\w* "(\w+)"', modules["Ribbon"])
    )


def test_a_workbook_has_no_say_in_what_python_runs(addin):
    source = modules_of(addin)["xlwings"]
    assert 'Optional source As String = "user"' in source
    assert not re.search(r'GetConfig\([^)]*"(sheet|directory)"', source)
    assert not re.search(r"ActiveWorkbook\.(FullName|Name)|= ActiveWorkbook\s", source)
    assert re.findall(r'ADD_WORKBOOK_TO_PYTHONPATH", "(\w+)"', source) == ["false", "false"]
    assert {line.count('";"') for line in re.findall("PYTHONPATH = AddExcelDir.*", source)} == {5}
    assert 'PYTHONPATH + ";"' not in source
    assert re.findall(r"(\S+) -c ", source) == ["-P", "-P"]


def test_the_python_command_ignores_modules_in_the_current_folder(tmp_path):
    for name in ("alb_xl", "xlwings"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('shadowed')")
    command = (
        "import xlwings.utils as u; u.prepare_sys_path('false;;;;;'); import alb_xl; "
        "print(alb_xl.Line)"
    )
    done = subprocess.run(
        [sys.executable, "-P", "-c", command], cwd=tmp_path, capture_output=True, text=True
    )
    assert "alb_xl.line.Line" in done.stdout, done.stderr


def test_the_build_fails_loudly_when_xlwings_has_changed():
    with pytest.raises(InputError, match="PROJECT_NAME"):
        build.patched("Sub Other()")


@pytest.fixture(params=["win32", "darwin"])
def places(request, tmp_path):
    home = tmp_path / "José Ü & Co"
    (own := home / "own data").mkdir(parents=True)
    (own / "log").write_text("")
    (home / ".xlwings").mkdir()
    (home / ".xlwings" / "xlwings.conf").write_text("theirs")
    return Places.on(request.param, home, home / "Roaming", (own,))


def problems(places):
    return [finding.state for finding in doctor.examine(places=places) if finding.fix]


def test_install_upgrade_and_remove_leave_only_what_was_there(places, tmp_path):
    assert problems(places)[0] == "not installed"
    install(places, print, "/José Ü/python")
    assert '","/José Ü/python"' in places.config.read_text(places.encoding)
    assert problems(places) == [f"{places.config} names another Python than this one"]
    install(places, print)
    assert problems(places) == []
    remove(places, print)
    assert [(p.name, p.read_text()) for p in tmp_path.rglob("*") if p.is_file()] == [
        ("xlwings.conf", "theirs")
    ]


def test_the_doctor_sees_an_add_in_from_another_xlwings(places, monkeypatch):
    install(places, print)
    monkeypatch.setattr(doctor, "version", lambda name: "9.9")
    assert problems(places) == [f"built for xlwings {version('xlwings')}, but 9.9 is installed"]


def test_a_path_that_vba_cannot_read_is_refused(places):
    with pytest.raises(InputError, match="plainer name"):
        install(places, print, "/\U0001f600/python")
    assert not places.addin.exists()


def test_an_xlsm_has_a_button_that_calls_the_add_in(tmp_path):
    files.run("new", path := tmp_path / "line.xlsm", "--example")
    assert "'alb_xl.xlam'!SolveActiveLine" in modules_of(path)["SolveButton"]
    assert ExcelApplication.open(path).sheet("Line").shape("Solve").macro.endswith("SolveLine")
    assert files.solve_json(path) == files.solve_json(files.TEMPLATES / "kettle.xlsx")


@pytest.fixture
def bootstrap():
    spec = importlib.util.spec_from_file_location("bootstrap", ROOT / "addin" / "bootstrap.py")
    spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    return module


def test_the_installer_makes_an_environment_once_and_then_upgrades(bootstrap, tmp_path):
    def steps(failing=""):
        ran = []
        problem = bootstrap.install(
            tmp_path, lambda c: ran.append(f"{c[2]} {c[3]}") or ran[-1] == failing
        )
        return ran, problem

    assert steps() == (["venv --clear", "pip install", "alb_xl addin"], None)
    bootstrap.python_in(tmp_path).parent.mkdir()
    bootstrap.python_in(tmp_path).touch()
    assert steps() == (["pip --version", "pip install", "alb_xl addin"], None)
    assert "internet connection" in steps("pip install")[1]


@pytest.mark.skipif(sys.platform == "win32", reason="the Mac script needs a POSIX shell")
def test_the_mac_installer_says_when_python_is_missing(tmp_path):
    script = ["/bin/sh", ROOT / "addin" / "install.command"]
    done = subprocess.run(script, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert (done.returncode, done.stdout.split(".")[0]) == (1, "alb-xl needs Python 3")
