"""One job on every host: a file, both stand-ins, and real Excel where there is one."""

import shutil
import sys

import pytest
import xlwings as xw

from alb_xl import InputError
from alb_xl.base.xlsx.package import Package
from alb_xl.excel.host import LiveHost
from alb_xl.workbook.book import Book
from alb_xl.workbook.files.host import FileHost
from alb_xl.workbook.inputs.inputs import change_settings, read_inputs
from alb_xl.workbook.jobs import job, reports
from tests.files import TEMPLATES

AWKWARD = ["=A1", "+x", "@x", "1-2", "007", "TRUE", "A*", "B?", "1", "11", "'q", "_x0041_"]
IN_MEMORY = [pytest.param(each, marks=pytest.mark.long) for each in ("windows", "mac")]


@pytest.fixture(params=["file", *IN_MEMORY, pytest.param("excel", marks=pytest.mark.excel)])
def reopen(request, tmp_path):
    """Each call gives the blank workbook as it now is."""
    path = shutil.copy(TEMPLATES / "blank.xlsx", tmp_path / "line.xlsx")
    if request.param == "file":
        hosts = [FileHost(Package(path.read_bytes()))]
        yield (
            lambda: (
                hosts.append(FileHost(Package(hosts[-1].finish().to_bytes()))) or Book(hosts[-1])
            )
        )
    elif request.param != "excel":
        book = request.getfixturevalue(request.param).open(path)
        yield lambda: Book(LiveHost(book))
    else:
        if sys.platform not in ("win32", "darwin"):
            pytest.skip("there is no Excel here")
        try:
            app = xw.App(visible=False)
        except Exception:
            pytest.skip("Excel is not installed")
        with app:
            book = app.books.open(str(path))
            yield lambda: Book(LiveHost(book))


def enter(reopen, rows, **settings):
    book = reopen()
    book.write(book.cell("tasks")._replace(row=15), rows)
    change_settings(book, settings)
    book.commit()


def solve(reopen):
    book = reopen()
    result = job.solve(read_inputs(book))
    book.commit()
    return result


def test_text_comes_back_as_the_same_text(reopen):
    rows = [
        [name, name, 10, before] for before, name in zip([None, *AWKWARD], AWKWARD, strict=False)
    ]
    enter(reopen, rows, cycle_time=10)
    solve(reopen)
    book = reopen()
    reports.REPORTS["stations"](inputs := read_inputs(book))
    book.commit()
    assert [(t.id, t.description, t.station) for t in inputs.reading.line.tasks] == [
        (name, name, station) for station, name in enumerate(AWKWARD, 1)
    ]
    assert [row[4] for row in reopen().block("loads").values()] == AWKWARD
    printed = [row[:2] for row in reopen().block("station_sheets").values()]
    assert all([name, name] in printed for name in AWKWARD)


def test_a_second_solve_with_fewer_stations_leaves_nothing_stale(reopen):
    enter(reopen, [[f"T{i}", None, 10, None] for i in range(25)], cycle_time=10)
    assert solve(reopen).stations == 25
    enter(reopen, [], cycle_time=130)
    solve(reopen)
    book = reopen()
    assert [row[:2] for row in book.block("loads").values()] in (
        [[1, 130], [2, 120]],
        [[1, 120], [2, 130]],
    )
    assert max(book.grid_of("loads").rows) == 18
    assert book.value("figure_idle_time") == 10
    assert [row[0] for row in book.block("options").values()] == [1, 2, 3, 4, 5]


def test_a_fault_changes_nothing(reopen):
    enter(reopen, [["a", None, 5, None], ["b", None, 5, "a"]], cycle_time=5)
    solve(reopen)
    enter(reopen, [["a", None, 5, "b"]])
    before = reopen().grid_of("tasks").rows
    with pytest.raises(InputError, match=r"Line!D15: .* a → b → a"):
        solve(reopen)
    assert reopen().grid_of("tasks").rows == before
