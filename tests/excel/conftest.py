"""A desk on which xlwings' own Windows or Mac code runs, over stand-ins for COM or appscript."""

import sys
from types import SimpleNamespace

import platformdirs
import pytest
import xlwings as xw

from alb_xl.excel import cells, log, new_workbooks
from alb_xl.excel.build import build_addin
from tests import judges
from tests.excel import apple_events, com
from tests.excel.desk import Desk

CACHE = platformdirs.user_cache_path()


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "alb_xl.xlam"
    path.write_bytes(build_addin())
    return path


def open_desk(mac, addin, tmp_path, monkeypatch):
    if sys.platform != "linux":
        pytest.skip("the stand-ins would take the place of this computer's own COM or appscript")
    windows, udfs = com.xlwings_modules()
    engine = xw.main.Engine(impl=(apple_events.xlwings_module() if mac else windows).engine)
    for name, module in (apple_events.MODULES if mac else com.MODULES).items():
        monkeypatch.setitem(sys.modules, name, module)
    for name, value in {"func": udfs.xlfunc, "arg": udfs.xlarg}.items():
        monkeypatch.setattr(xw, name, value)
    monkeypatch.setattr(xw.engines, "active", engine)
    monkeypatch.setattr(xw.engines, "engines_by_name", {"excel": engine})
    monkeypatch.setattr(cells, "sys", SimpleNamespace(platform="darwin" if mac else "win32"))
    monkeypatch.setattr(new_workbooks, "user_documents_path", lambda: tmp_path)
    monkeypatch.setattr(log, "log_folder", lambda: tmp_path / "logs")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(CACHE))
    (tmp_path / "Library/Containers/com.microsoft.Excel/Data").mkdir(parents=True)
    return Desk(addin, mac)


# The buttons' logic is the same on both platforms. This marks the tests of what is not.
on_both = pytest.mark.parametrize("desk", ["windows", "mac"], indirect=True)


def judged(desk):
    """After a test, each member of Excel that it has used must be in the object model."""
    yield desk
    assert judges.unknown_members(desk.excel.members) == []


@pytest.fixture
def desk(request, addin, tmp_path, monkeypatch):
    mac = getattr(request, "param", "windows") == "mac"
    yield from judged(open_desk(mac, addin, tmp_path, monkeypatch))


@pytest.fixture
def windows(addin, tmp_path, monkeypatch):
    yield from judged(open_desk(False, addin, tmp_path, monkeypatch))


@pytest.fixture
def mac(addin, tmp_path, monkeypatch):
    yield from judged(open_desk(True, addin, tmp_path, monkeypatch))
