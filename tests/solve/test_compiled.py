"""The compiled kernels: where they are kept, and what happens where numba does not load."""

import shutil
import subprocess
import sys

import pytest

import alb_xl
from alb_xl.base import compiled
from alb_xl.excel import doctor
from alb_xl.kernels import KERNELS, load_and_try
from tests.conftest import ROOT
from tests.lines import large_line


@pytest.fixture
def without_numba(monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr(compiled.Kernel, "failure", "")
    for kernel in KERNELS:
        monkeypatch.setattr(kernel, "_compiled", {})


@pytest.mark.parametrize("layout", ["straight", "u", "two-sided"])
def test_without_numba_the_models_answer_and_a_note_says_why(without_numba, layout):
    line = large_line(0, 32)
    result = alb_xl.minimize_cycle_time(line, 3, layout=layout, time_limit=1)
    assert "The fast search could not load (import of numba halted" in result.notes[0]
    assert not alb_xl.check_balance(
        line,
        result.assignment,
        result.cycle_time,
        layout=layout,
        starts=result.balance.starts,
        sides=result.balance.sides,
    )


def test_without_numba_a_frontier_is_still_found(without_numba):
    rows = alb_xl.frontier(large_line(0, 32), station_range=(2, 3), time_limit=1)
    assert [row.stations for row in rows] == [2, 3]


def test_the_doctor_finds_that_numba_does_not_load(without_numba):
    (finding,) = (each for each in doctor.examine() if each.subject == "Compiled search")
    assert "numba" in finding.state and "Visual C++" in finding.fix


def test_compiling_is_announced_once(monkeypatch):
    monkeypatch.setattr(compiled.Kernel, "is_cached", False)
    for kernel in KERNELS:
        monkeypatch.setattr(kernel, "_compiled", {})
    load_and_try((said := []).append)
    assert said == [compiled.COMPILING]


def test_kernels_are_found_again_under_another_path(tmp_path):
    load_and_try(print)
    shutil.copytree(ROOT / "alb_xl", tmp_path / "alb_xl")
    code = (
        "import alb_xl; from alb_xl.kernels import *;"
        "load_and_try(print); print(alb_xl.__file__);"
        "print(sum(len(f.stats.cache_misses) for k in KERNELS for f in k._compiled.values()))"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True
    )
    source, misses = done.stdout.splitlines()
    assert (tmp_path.name in source, misses) == (True, "0")
