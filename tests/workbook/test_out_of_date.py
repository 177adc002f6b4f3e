"""A sheet of results follows its inputs, or says that it is out of date."""

import shutil

import pytest

from alb_xl.workbook.sheets.captions import caption_key
from alb_xl.workbook.state.out_of_date import DERIVED
from tests import files
from tests.conftest import DATA
from tests.files import block, edited, named, run, stored

ROWS = [
    ["Task", "Description", "Time", "Predecessors", "Station", "Std dev"],
    ["A", "Cut", 30, None, 1, 2],
    ["B", "Sew", 20, "A", 2, 2],
    ["C", "Fold", 25, "B", 2, 2],
    ["D", "Pack", 20, "C", 3, 2],
]
OF_A_MANNING = {"Manning", "Manning options", "Shift board", "Slips"}
MANNING = {"operators": 3, "output_per_hour": 9, "most_tasks": 1, "most_machines": 1, "reach": 0}


def out_of_date(path):
    """The sheets whose captions say so."""
    book = stored(path)
    keys = [key for key in map(caption_key, DERIVED) if f"albxl_{key}" in book.defined_names]
    stale = [key for key in keys if str(named(book, key).value).startswith("Out of date")]
    return {named(book, key).parent.title for key in stale}


@pytest.fixture(scope="module")
def full(tmp_path_factory):
    folder = tmp_path_factory.mktemp("full")
    flags = "--cycle-time", 50, "--hours", 8, "--units", 100, "--operators", 4, "--no-follow"
    path = files.solved(files.write_csv(folder / "t.csv", ROWS), folder / "full.xlsx", *flags)
    run("report", "plan", path, "--period", "May=400", "--in-place")
    for kind in "manning", "simulation", "stations":
        run("report", kind, path, "--in-place")
    return path


LONG_FIXTURE = "calculated"


@pytest.fixture(scope="module")
def calculated(full, tmp_path_factory):
    """By name: the workbook after an edit, as LibreOffice calculates it with no click."""
    folder = tmp_path_factory.mktemp("calculated")
    edits = {key: {key: value} for key, value in (MANNING | {"seed": 2, "units": 200}).items()}
    edits |= {"nothing": {}, "no moves": {"max_moves": 0}, "words": {"B15": "Cut out"}}
    paths = [edited(full, folder / f"{name}.xlsx", **cells) for name, cells in edits.items()]
    book = files.without_charts(full)
    book["Plan"]["B5"] = 1000
    book.save(folder / "demand.xlsx")
    return {p.stem: p for p in files.convert([*paths, folder / "demand.xlsx"], "xlsx", folder)}


@pytest.mark.parametrize(
    ("edit", "sheets"),
    [
        ("nothing", set()),
        ("seed", {"Simulation"}),
        ("units", {"Simulation"}),
        ("demand", {"Plan"}),
        ("words", {*OF_A_MANNING, "Stations", "Moves"}),
        *((key, OF_A_MANNING) for key in MANNING),
    ],
)
@pytest.mark.long
def test_an_edit_marks_at_once_the_sheets_that_rest_on_it(calculated, edit, sheets):
    assert out_of_date(calculated[edit]) == sheets
    book = stored(calculated[edit])
    assert named(book, "status").value.startswith("Optimal")
    assert named(book, "manning_status").value.startswith("Optimal") == ("Manning" not in sheets)


def test_a_click_names_what_has_changed(full, tmp_path):
    path = edited(full, tmp_path / "a.xlsx", H15=10, H16=10)
    run("solve", path, "--in-place")
    assert out_of_date(path) == {"Simulation", "Plan"}
    assert named(stored(path), "simulation_caption").value == (
        "Out of date, after a change to the deviations. Click Simulate."
    )
    assert named(stored(path), "simulation_status").value.startswith("Out of date")
    run("report", "simulation", path, "--in-place")
    assert out_of_date(path) == {"Plan"}


@pytest.mark.long
def test_no_moves_are_not_the_same_as_no_limit(calculated, full):
    assert named(stored(calculated["no moves"]), "status").value.startswith("Out of date")
    assert (
        'takes 2 moves, and "Most moves" is 0'
        in run("check", full, "--max-moves", 0, status=1).stderr
    )


def test_a_scenario_says_when_the_tasks_are_no_longer_its_own(full, tmp_path):
    run("scenario", "keep", full, "first", "-o", path := tmp_path / "a.xlsx")
    for time, status in (29, "Out of date: other tasks"), (30, "Optimal"):
        run("check", edited(path, path, C15=time), "--in-place")
        assert block(stored(path), "scenarios")[2][:2] == ["Status", status]


@pytest.mark.parametrize("old", sorted((DATA / "formats").glob("*.xlsx")), ids=lambda p: p.name)
def test_a_released_format_opens_as_current_and_is_then_watched(old, tmp_path):
    path = shutil.copy(old, tmp_path / "a.xlsx")
    for _ in range(2):
        run("check", path, "--in-place")
        assert out_of_date(path) == out_of_date(old)
    run("check", old, "--operator-cost", 99, "-o", path)
    assert out_of_date(path) == {"Options", *out_of_date(old)}
