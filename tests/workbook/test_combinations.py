"""Features together in the workbook: solved, calculated by LibreOffice, and edited by hand."""

import pytest

from tests import files
from tests.files import block, column, named, run, stored
from tests.workbook.test_formulas import values
from tests.workbook.test_people import changed

pytestmark = pytest.mark.long

TASKS = [
    ["Task", "Time X", "Time Y", "Predecessors", "Side", "Station"],
    ["a", 20, 20, None, "L", 1],
    ["b", 30, 10, None, "R", 2],
    ["c", 10, 30, "a", "L", 3],
    ["d", 24, 16, "b", "R", 3],
]
TEAM = [["Name", "Efficiency"], ["P", "100%"], ["Q", "100%"], ["R", "50%"], ["S", "50%"]]
FLAGS = {
    "two sides": ("--layout", "two-sided", "--cycle-time", 40, "--model-cap", 54, "--level"),
    "renumbered": ("--layout", "two-sided", "--cycle-time", 40, "--renumber", "--fewest-moves"),
    "sure": ("--layout", "u", "--cycle-time", 49, "--variation", "10%", "--confidence", "95%"),
}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """By name: the workbook as we wrote it, and as LibreOffice calculates it."""
    folder = tmp_path_factory.mktemp("combined")
    tasks, team = files.write_csv(folder / "t.csv", TASKS), files.write_csv(folder / "p.csv", TEAM)
    common = "--mix", "X=1", "--mix", "Y=1", "--team", team
    ours = {n: files.solved(tasks, folder / f"{n} 0.xlsx", *common, *f) for n, f in FLAGS.items()}
    edits = {name: (name, {}) for name in FLAGS}
    edits["slower"] = "two sides", {"Balance": {"H17": "R"}}
    edits["less sure"] = "sure", {"Balance": {"G18": "S"}}
    paths = [
        changed(ours[n], folder / f"{name}.xlsx", **cells) for name, (n, cells) in edits.items()
    ]
    calculated = {path.stem: path for path in files.convert(paths, "xlsx", folder)}
    return {name: (path, calculated[name]) for name, path in zip(edits, paths, strict=True)} | {
        name: (path, calculated[name]) for name, path in ours.items()
    }


@pytest.mark.parametrize("name", FLAGS)
def test_the_stored_results_are_what_libreoffice_calculates(books, name):
    ours, theirs = books[name]
    assert values(theirs) == pytest.approx(values(ours), abs=1e-8)
    assert named(stored(theirs), "status").value.startswith("Optimal")
    assert column(stored(theirs), "F", 4) == ["OK"] * 4
    assert run("check", ours).stdout.count("Optimal") == 1


def test_two_sides_name_the_two_quick_people(books):
    book = stored(books["two sides"][1])
    assert [row[1] for row in block(book, "loads")[1:]] == [80]
    assert {book["Balance"][cell].value for cell in ("G17", "H17")} == {"P", "Q"}


def test_a_slower_person_on_one_side_overloads_it_at_once(books):
    edited, calculated = books["slower"]
    assert [row[1] for row in block(stored(calculated), "loads")[1:]] == [120]
    assert "Overload of 40" in column(stored(calculated), "F", 4)[1]
    said = run("check", edited, status=1).stderr
    assert "right side of station" in said and 'is overloaded for model "X": 108 s' in said


def test_a_slower_person_misses_the_confidence_at_once(books):
    edited, calculated = books["less sure"]
    assert sorted(row[1] for row in block(stored(calculated), "loads")[1:]) == [40, 80]
    assert column(stored(calculated), "F", 4).count("OK") == 2
    assert "at a confidence of 95%" in run("check", edited, status=1).stderr
