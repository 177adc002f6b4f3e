"""Tables from pages, exercises and plants: each kind is read whole, or a question is asked."""

import csv
import json
import re
import shlex

import pytest

import alb_xl
from alb_xl import InputError
from tests import files
from tests.conftest import need
from tests.lines import LAMP, outline
from tests.reading.tables.test_forms import BODY, HEAD, read


def times(reading):
    return [task.time for task in reading.line.tasks]


def pasted(tmp_path, text, **choices):
    (path := tmp_path / "t.txt").write_text(text)
    return alb_xl.read_line(path, in_order=True, **choices)


def test_the_supplied_pages(benchmarks, monkeypatch):
    need((pages := benchmarks.parent / "inputs" / "pages").is_dir(), "the sample pages are absent")
    monkeypatch.chdir(pages)
    for row in csv.DictReader((pages / "expected.csv").read_text().splitlines()):
        got = json.loads(
            files.run("solve", row["file"], *shlex.split(row["flags"]), "--json").stdout
        )
        found = len(got["assignment"]), sum(got["loads"]), got["unit"], got["stations"]
        work = pytest.approx(float(row["work"]))
        assert found == (int(row["tasks"]), work, row["unit"], int(row["stations"])), row["file"]


@pytest.mark.parametrize(
    ("text", "expected", "unit"),
    [
        (
            "No. Operation Target/hr SMV Operators\n1 Hem it 120 0.5 1\n2 Sew it 75 0.8 2",
            [0.5, 0.8],
            "min",
        ),
        ("No. Operation Time Output per hour\n1 Hem it 30 120\n2 Sew it 48 75", [30, 48], "s"),
        (
            "No. Operation SMV Machine\n1 Sew 2 cuffs 0.5 OL\n2 Hem 0.8 Twin needle",
            [0.5, 0.8],
            "min",
        ),
        (
            "Task Description Time Immediate\n(min) predecessors\nA Cut it 3 -\nB Fold it 4 A",
            [3, 4],
            "min",
        ),
        (
            "No. Operation SAM\n1 Join the two\nhalves 0.4\n2 Press 0.3\nTotal 0.7",
            [0.4, 0.3],
            "min",
        ),
        ("Operation Time (s)\nCut the tube 12\nBend it 15", [12, 15], "s"),
        ("Task Time Task Time\nA 3 D 6\nB 4 E 7\nC 5", [3, 4, 5, 6, 7], "s"),
        ("1 13 4 16\n2 14 5 17\n3 15 6 18", [13, 14, 15, 16, 17, 18], "s"),
        ("No. Element Observed time Rating\n1 Pick it 10 110\n2 Fit it 20 90", [11, 18], "s"),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_pasted_words_line_up_with_their_headers(text, expected, unit, tmp_path):
    line = pasted(tmp_path, text)
    assert ([task.time for task in line.tasks], line.unit) == (expected, unit)


def test_words_that_cannot_be_lined_up_are_asked_about(tmp_path):
    text = "No. Operation Foo bar Time Baz qux\n1 Hem it 7 30 9\n2 Sew it 8 48 5"
    with pytest.raises(InputError, match="spaces do not show"):
        pasted(tmp_path, text)


def test_two_lines_side_by_side_are_asked_about():
    rows = [["Task", "Time", None, "Task", "Time"], ["A", 1, None, "A", 3], ["B", 2, None, "B", 4]]
    with pytest.raises(InputError, match="--time-column B or --time-column E"):
        read(rows)
    assert times(read(rows, time_column="E")) == [3, 4]


def test_a_fault_in_the_second_half_names_its_own_cell():
    rows = [["Task", "Time", "Task", "Time"], ["A", 1, "C", 3], ["B", 2, "D", -4]]
    with pytest.raises(InputError, match="S1!D3"):
        read(rows)


@pytest.mark.parametrize(
    "rows",
    [
        [
            HEAD,
            *BODY[:6],
            [],
            *([*[None] * 5, *row] for row in [["Step", "Duration"], [7, 24], [8, 29]]),
        ],
        [
            *([row[0], row[2]] for row in BODY[:4]),
            [],
            ["Task", "Time"],
            *([r[0], r[2]] for r in BODY[4:]),
        ],
    ],
)
def test_tasks_that_are_left_over_are_asked_about(rows):
    with pytest.raises(InputError, match="more tasks with times"):
        read(rows)


def test_a_question_offers_only_what_works_with_all_its_flags(tmp_path):
    two = [["Task", "Time old", "Time new", "Time plan"], ["A", 1, 2, 3], ["B", 4, 5, None]]
    one = [["Task", "Time"], ["A", 7], ["B", 8]]
    path = files.write_xlsx(tmp_path / "a.xlsx", First=two, Second=one, Third=[*one, ["C", -1]])
    said = files.run("solve", path, "--stations", 1, "--json", status=2).stderr
    offers = re.search("Pass (.*), or select", said)[1].split(" or ")
    cycles = [
        files.solve_json(path, "--stations", 1, *each.split())["cycle_time"] for each in offers
    ]
    assert cycles == [5, 7, 15]


def test_a_faulty_sheet_is_not_passed_over_for_its_rival():
    with pytest.raises(InputError, match=r'(?s)"S1" cannot be read.*--sheet S2.*S1!C14'):
        read([HEAD, *BODY, [13, "Ship", "soon"]], [HEAD, *BODY])


@pytest.mark.parametrize(
    "links",
    [
        [["Task", "Predecessors", "Time"], ["B", "A", 2], ["A", None, 1]],
        [["Task", "Time", "A", "B"], ["A", 1, 0, 1], ["B", 2, 0, 0]],
    ],
)
def test_precedence_never_comes_from_another_lines_table(links):
    reading = read([["Task", "Time"], ["A", 5], ["B", 6]], [["Precedence"], *links], sheet="S1")
    assert outline(reading.line) == {"A": (5, set()), "B": (6, set())}


def test_a_staircase_gives_times_and_named_stations():
    rows = [["Unit", "min"], ["Task", "Front", "Back"], ["Weld", None, 4], ["Cut", 1], ["Bend", 2]]
    line = read(rows).line
    assert [(t.time, t.station) for t in line.tasks] == [(4, 2), (1, 1), (2, 1)]
    assert (line.station_names, line.unit) == (("Front", "Back"), "min")


@pytest.mark.parametrize("header", ["Type", "VA / NVA", "Wertschöpfung"])
def test_value_classes_under_any_header(header):
    rows = [["Task", header, "Time"], ["A", "VA", 1], ["B", "nnva", 2], ["C", "Verschwendung", 3]]
    assert [t.value_class for t in read(rows).line.tasks] == ["value-adding", "necessary", "waste"]


def test_a_table_of_results_beside_the_tasks_is_no_more_tasks():
    beside = [["Station", "Load"], *([n, 60] for n in range(1, 6)), *[[]] * 7]
    rows = [[*row, None, *more] for row, more in zip([HEAD, *BODY], beside, strict=True)]
    assert outline(read(rows).line) == outline(LAMP)
