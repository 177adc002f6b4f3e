"""LibreOffice recalculates our workbooks, as they are written and after edits by hand."""

import zipfile
from functools import cache

import pytest
from lxml import etree

from alb_xl.base.xlsx.package import Package
from alb_xl.reading.files.xlsx import read_sheets
from alb_xl.workbook.files.examples import EXAMPLES
from tests import files
from tests.conftest import DATA
from tests.files import TEMPLATES, block, column, edited, named, solved, stored

AWKWARD = ["A*", "AB", "B?", "BC", "1", "11", "=A1", "~"]
HEAD = ["Task", "Time", "Predecessors"]
CHAIN = [HEAD, ["a", 6], ["b", 9, "a"], ["c", 7, "b"], ["d", 4, "c"]]
PLANT = [
    [*HEAD, "Machine", "Strain", "Allowed stations"],
    ["a", 6, "", "SNLS", 1],
    ["b", 9, "a", "OL", 4],
    ["c", 7, "b", "Manual", 3],
    ["d", 4, "c", "snls", None, "1, 3"],
]


def cells(prefix, values):
    return {f"{prefix}{row}": value for row, value in enumerate(values, files.FIRST_TASK_ROW)}


def rearranged(source, path):
    """The four tasks in reverse order, as after a sort."""
    book = files.without_charts(source)
    rows = [[cell.value for cell in row] for row in book["Line"]["A15:E18"]]
    for row, values in zip(book["Line"]["A15:E18"], reversed(rows), strict=True):
        for cell, value in zip(row, values, strict=True):
            cell.value = value
    book.save(path)
    return path


LONG_FIXTURE = "books"


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """By name: the workbook as we wrote it, if we did, and as LibreOffice calculates it."""
    folder = tmp_path_factory.mktemp("formulas")

    def line(name, rows, *flags):
        table = files.write_csv(folder / f"{name}.csv", rows)
        return solved(table, folder / f"{name}-ours.xlsx", *flags)

    chain = line("chain", CHAIN, "--cycle-time", 12)
    awkward = [
        HEAD,
        *([name, 5, before] for before, name in zip(["", *AWKWARD], AWKWARD, strict=False)),
    ]
    ours = {name: TEMPLATES / f"{name}.xlsx" for name in ("blank", "rules")}
    ours |= {"chain": chain, "awkward": line("awkward", awkward, "--cycle-time", 5)}
    ours["thirds"] = line("thirds", [HEAD, ["a", 0.1], ["b", 0.2], ["c", "1/3"]], "--stations", 2)
    ours["factory"] = solved(
        DATA / "good" / "factory_sheet.xlsx", folder / "f.xlsx", "--cycle-range", 40, 90
    )
    ours["crowded"] = line("crowded", [HEAD, *([i, 1] for i in range(1, 231))], "--stations", 2)
    typed = edited(chain, folder / "t.xlsx", C15="6 sec", A16=" b ", D17="B")
    ours["typed"] = solved(typed, folder / "typed-ours.xlsx")
    files.run(
        "check",
        edited(ours["rules"], folder / "b.xlsx", E15=None, E19=5, E25=4),
        "-o",
        folder / "c.xlsx",
        status=1,
    )
    ours["faulty"] = folder / "c.xlsx"
    flags = "--cycle-time", 20, "--utilization", "85%", "--max-machines", 1, "--limit", "strain=6"
    ours["plant"] = line("plant", PLANT, *flags)
    ours["crews"] = line("crews", PLANT, "--stations", 7, "--max-operators", 3)
    by_hand = (
        cells("A", "xyz")
        | cells("C", [5, 6, 7])
        | cells("D", [None, "X", "x; y"])
        | cells("E", [2, 1, 2])
    )
    edits = {
        "moved": (chain, {"E18": 1}),
        "moved-well": (chain, {"E18": 4}),
        "cleared": (chain, {"E16": None}),
        "retimed": (chain, {"C16": 14}),
        "relinked": (chain, {"D15": "d"}),
        "added": (chain, {"A19": "e", "C19": 3, "D19": "d", "E19": 1}),
        "faster": (chain, {"cycle_time": 10}),
        "awkward-moved": (ours["awkward"], {"E15": 9, "E19": 9}),
        "rules-broken": (ours["rules"], {"E19": 1, "E16": 1, "E20": 3, "E25": 7, "E23": 7}),
        "machines-broken": (ours["plant"], {"E16": 1}),
        "limit-broken": (ours["plant"], {"E17": 2}),
        "list-broken": (ours["plant"], {"E18": 5}),
        "target-broken": (ours["plant"], {"cycle_time": 10}),
        "by-hand": (ours["blank"], by_hand | {"cycle_time": 11}),
    }
    paths = [edited(path, folder / f"{name}.xlsx") for name, path in ours.items()]
    paths += [
        edited(path, folder / f"{name}.xlsx", **changes) for name, (path, changes) in edits.items()
    ]
    paths.append(rearranged(chain, folder / "sorted.xlsx"))
    return {path.stem: (ours.get(path.stem), path) for path in files.convert(paths, "xlsx", folder)}


@cache
def values(path):
    sheets = read_sheets(Package(path.read_bytes()))
    return {
        str(sheet.cell(row, column)): value
        for sheet in sheets
        for row, cells in sheet.rows.items()
        for column, value in cells.items()
    }


def test_every_stored_result_is_what_libreoffice_calculates(books):
    for name, (ours, theirs) in books.items():
        if ours and name != "blank":  # its hidden cells wait for a first task
            assert values(theirs) == pytest.approx(values(ours), abs=1e-8), name


@pytest.mark.long
def test_each_example_stores_what_libreoffice_calculates(tmp_path):
    names = sorted(set(EXAMPLES) - {"what-if"})  # whose functions need the add-in
    copies = [edited(TEMPLATES / f"{name}.xlsx", tmp_path / f"{name}.xlsx") for name in names]
    for theirs in files.convert(copies, "xlsx", tmp_path):
        assert values(theirs) == pytest.approx(values(TEMPLATES / theirs.name), abs=1e-8), theirs


def test_no_edit_leads_to_an_error_value(books):
    for name, (_, path) in books.items():
        assert not [
            place for place, value in values(path).items() if str(value).startswith(("#", "Err:"))
        ], name


@pytest.mark.parametrize(
    ("name", "status", "checks", "loads"),
    [
        ("chain", "Optimal: 3 stations", ["OK"] * 4, [6, 9, 11]),
        ("sorted", "Optimal: 3 stations", ["OK"] * 4, [6, 9, 11]),
        (
            "moved",
            "Edited by hand",
            ["OK", "OK", "OK", "Predecessor c is on a later station"],
            [10, 9, 7],
        ),
        ("moved-well", "Edited by hand, so no longer proven. No rule", ["OK"] * 4, [6, 9, 7, 4]),
        ("cleared", "Edited by hand", ["OK", "Unassigned", "OK", "OK"], [6, 0, 11]),
        ("retimed", "Out of date", ["OK", "Overload of 2", "OK", "OK"], [6, 14, 11]),
        ("faster", "Out of date", ["OK", "OK", "Overload of 1", "Overload of 1"], [6, 9, 11]),
        (
            "relinked",
            "Out of date",
            ["A predecessor is on a later station", "OK", "OK", "OK"],
            [6, 9, 11],
        ),
        ("added", "Out of date", ["OK"] * 4 + ["A predecessor is on a later station"], [9, 9, 11]),
        (
            "by-hand",
            "Out of date",
            ["Overload of 1", "A predecessor is on a later station", "Overload of 1"],
            [6, 12],
        ),
    ],
)
def test_edits_show_at_once(books, name, status, checks, loads):
    book = stored(books[name][1])
    assert named(book, "status").value.startswith(status)
    assert column(book, "F", len(checks)) == checks
    assert [row[1] for row in block(book, "loads")[1:]] == loads
    cycle_time = named(book, "figure_cycle_time").value
    assert named(book, "figure_idle_time").value == len(loads) * cycle_time - sum(loads)


def test_the_chart_follows_a_moved_task(books):
    first_bar = [cell.value for cell in stored(books["moved"][1])["Calc"][11]]
    assert (first_bar[7:10], first_bar[31:33]) == ([6, 4, 0], ["a", "d"])


def test_ids_are_matched_literally(books):
    flagged = [
        check
        for check in column(stored(books["awkward-moved"][1]), "F", 8)
        if "Predecessor" in check
    ]
    assert flagged == [
        "Predecessor A* is on a later station",
        "Predecessor 1 is on a later station",
    ]


def test_broken_rules_show_in_the_check_column(books):
    checks = dict(
        zip("ABCDEFGHIJKL", column(stored(books["rules-broken"][1]), "F", 12), strict=True)
    )
    assert [checks[task] for task in "BFIK"] == [
        "With another task of its Apart group",
        "Split from its Together group",
        "With a task of another zone",
        "Not on its fixed station",
    ]


@pytest.mark.parametrize("example", ["kettle", "e-bike"])
def test_the_chart_is_light_and_labels_every_task(example):
    with zipfile.ZipFile(files.TEMPLATES / f"{example}.xlsx") as archive:
        chart = archive.read("xl/charts/chart1.xml")
    assert len(chart) < 200_000
    for series in etree.fromstring(chart).iter("{*}ser"):
        texts = series.findall(".//{*}dlblRangeCache/{*}pt")
        labelled = {point.get("val") for point in series.findall(".//{*}dLbl/{*}idx")}
        assert {each.get("idx") for each in texts if each[0].text} <= labelled


@pytest.mark.parametrize(
    ("name", "checks"),
    [
        ("plant", ["OK"] * 4),
        ("machines-broken", [*["Too many kinds of machine"] * 2, "OK", "OK"]),
        ("limit-broken", ["OK", *["Too much Strain"] * 2, "OK"]),
        ("list-broken", [*["OK"] * 3, "Not on an allowed station"]),
        ("target-broken", ["OK", *["Overload of 0.5"], *["Overload of 2.5"] * 2]),
    ],
)
def test_machines_limits_lists_and_the_target_are_checked_live(books, name, checks):
    assert column(stored(books[name][1]), "F", 4) == checks


def test_machines_and_sums_follow_a_moved_task(books):
    before, after = (stored(books[name][1]) for name in ("plant", "machines-broken"))
    assert named(before, "machines").value == "Machines needed: 3 (2 × SNLS, 1 × OL)"
    assert block(after, "more_loads") == [
        ["Strain (limit 6)", "Machines"],
        [5, "SNLS, OL"],
        [0, None],
        [3, "SNLS"],
    ]
