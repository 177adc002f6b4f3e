"""What is left over becomes a question, and the user's answers are followed."""

import random

import pytest

import alb_xl
from alb_xl import InputError
from alb_xl.reading import kept_choices
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.choices import ChoiceError, Choices, without_flags
from alb_xl.reading.files.text import grid_of_text
from alb_xl.reading.grid import Grid
from alb_xl.reading.reader import read_grids
from alb_xl.reading.report import Report
from alb_xl.reading.tables.accounting import refuse_doubts
from tests import files

HEAD = ["Task", "Time", "Predecessors"]
BODY = [["A", 22, None], ["B", 35, "A"], ["C", 17, "A"], ["D", 28, "B, C"], ["E", 13, "D"]]
TIMES = [row[1] for row in BODY]


def read(*sheets, **choices):
    grids = [
        grid_of_text(rows) if isinstance(rows, str) else Grid.of(rows, f"S{number}")
        for number, rows in enumerate(sheets, 1)
    ]
    return read_grids(grids, Choices(**choices))


def times(*sheets, **choices):
    return [task.time for task in read(*sheets, **choices).line.tasks]


def links(reading):
    return {(first, task.id) for task in reading.line.tasks for first in task.predecessors}


LINKS = links(read([HEAD, *BODY]))


def spaced(rows):
    return "\n".join(" ".join(str(cell) for cell in row if cell is not None) for row in rows)


# The kinds that need no question.


@pytest.mark.parametrize("ids", ["ABCDE", "HMSDT", "qrstu", ["h", "hr", "s", "sec", "d"]])
@pytest.mark.parametrize("unit", ["", " s", " min"])
def test_a_predecessor_that_looks_like_a_unit(ids, unit):
    name = dict(zip("ABCDE", ids, strict=True))
    lines = [
        f"{name[task]} {time}{unit} {', '.join(name[p] for p in (before or '').split(', ') if p)}"
        for task, time, before in BODY
    ]
    reading = read("\n".join(["Task Time Predecessors", *lines]))
    assert [task.time for task in reading.line.tasks] == TIMES
    assert links(reading) == {(name[a], name[b]) for a, b in LINKS}
    assert reading.line.unit == (unit.strip() or "s")


@pytest.mark.parametrize("is_reversed", [False, True])
@pytest.mark.parametrize(
    "above", [[], [["Line", 4], ["Observer", "P"], ["Time taken", "8:00"], []]]
)
def test_numbered_readings_under_one_header(above, is_reversed):
    rows = [["Element", "Observations (minutes)", None, None], [None, 1, 2, 3]]
    rows += [[n, time - 1, time, time + 1] for n, time in enumerate(TIMES[:3], 1)]
    line = read([*above, *(row[::-1] if is_reversed else row for row in rows)]).line
    assert ([task.time for task in line.tasks], line.unit) == (TIMES[:3], "min")


def test_tabs_with_a_short_first_line():
    text = "Element\tReadings (s)\n\tObs 1\tObs 2\nFit base\t18\t20\nRoute it\t29\t31\nClose\t5\t7"
    assert times(text) == [19, 30, 6]


def test_a_performance_time_is_a_time_and_a_performance_is_a_rating():
    reading = read([["Task", "Performance time", "Predecessors"], *BODY])
    assert (reading.report.warnings, links(reading)) == ([], LINKS)
    assert times([["Task", "Observed time", "Performance"], ["A", 10, 110], ["B", 10, 90]]) == [
        11,
        9,
    ]


@pytest.mark.parametrize("word", ["Station", "Op", "Operator", "Process"])
@pytest.mark.parametrize("label_at", [0, 1])
def test_a_staircase_with_rows_under_its_totals(word, label_at):
    rows = [["Task", "Note", *(f"{word} {n}" for n in range(1, 6))]]
    rows += [[f"Fit part {n}", None, *[None] * (n // 2), 10 + n % 3] for n in range(10)]
    totals = [20 + 2 * n % 3 + (2 * n + 1) % 3 for n in range(5)]
    for label, cells in ("Total", totals), ("TT", [30] * 5), ("Planned", [28]):
        rows.append([*[None] * label_at, label, *[None] * (1 - label_at), *cells])
    line = read(rows).line
    assert [(t.time, t.station) for t in line.tasks] == [
        (10 + n % 3, 1 + n // 2) for n in range(10)
    ]


def test_a_bare_list_of_times_with_a_file_of_pairs():
    reading = read("14\n27\n9\n31", precedence=[grid_of_text("1,2\n1,3\n3,4")])
    assert links(reading) == {("1", "2"), ("1", "3"), ("3", "4")}


@pytest.mark.parametrize(
    "text", ["1 0 2 24\n2 1 3,4 17\n3 2 0 33\n4 2 0 21", "1 2 0 24\n2 3,4 1 17\n3 0 2 33\n4 0 2 21"]
)
def test_predecessors_and_successors_side_by_side(text):
    assert links(read(text)) == {("1", "2"), ("2", "3"), ("2", "4")}


@pytest.mark.parametrize(
    "other",
    [
        [["Task", "Station", "Time", "Idle time"], *([row[0], 1, row[1], 3] for row in BODY)],
        [["Task", "Time"], *([row[0], n % 2] for n, row in enumerate(BODY))],
        [["Task", "S1", "S2"], *([row[0], n % 2, 1 - n % 2] for n, row in enumerate(BODY))],
    ],
)
def test_results_and_flags_are_neither_chosen_nor_offered(other):
    reading = read(other, [HEAD[:2], *(row[:2] for row in BODY)], predecessor_column="none")
    assert reading.table.grid.name == "S2"
    assert not any("S1" in warning.message for warning in reading.report.warnings)


@pytest.mark.parametrize("first", ["SL", "Sl. No.", "Sl No", "Task"])
@pytest.mark.parametrize("last", ["Must follow", "Immediate predecessors", "Comes after"])
@pytest.mark.parametrize("dress", [spaced, list])
def test_headers_of_several_words(first, last, dress):
    rows = [[first, "Work element", "Time (s)", last]]
    rows += [[10, "Fit the base", 22, "-"], [20, "Add feet", 35, 10], [30, "Pack it", 17, "10, 20"]]
    line = read(dress(rows)).line
    assert [(t.id, t.description, t.time) for t in line.tasks] == [
        (str(r[0]), *r[1:3]) for r in rows[1:]
    ]
    assert line.tasks[2].predecessors == ("10", "20")


def test_an_allowance_of_the_jobs_time_divides_and_says_so():
    rows = [["Task", "Observed time"], ["A", 16], ["B", 8]]
    reading = read(rows, allowance=0.2, allowance_of="job")
    assert [task.time for task in reading.line.tasks] == [20, 10]
    assert "÷ (1 − 20%)" in reading.summary
    assert "× (1 + 20%)" in read(rows, allowance=0.2).summary


def test_the_directions_of_an_alb_file_are_its_sides(tmp_path):
    text = "<task times>\n1 4\n2 5\n3 6\n<task directions>\n1 L\n2 E\n3 R\n"
    text += "<precedence relations>\n1,2\n<end>"
    (path := tmp_path / "a.alb").write_text(text)
    assert [task.side for task in alb_xl.read_line(path).tasks] == ["left", "", "right"]


# The questions.


@pytest.mark.parametrize(
    ("rows", "words", "answer"),
    [
        ([HEAD, *BODY, ["F 41 D, E"]], "row 7 may hold a task", {"leave_out": [7]}),
        ([HEAD, *BODY, ["Total", 156]], "total is 156, but .* 115", {"leave_out": [7]}),
        (
            [["Code", "Place"], *([row[0], row[1]] for row in sorted(BODY, key=lambda r: r[1]))],
            "only count up",
            {"columns": {"B": "Time"}},
        ),
        ([["Code", "Qty"], *(row[:2] for row in BODY)], "nothing says", {"columns": {"B": "Time"}}),
        (
            [HEAD, *BODY[:4], ["E", 13, "D", None, "B"]],
            '"B" was not read',
            {"columns": {"E": "Leave alone"}},
        ),
    ],
)
def test_what_is_left_over_is_asked_about(rows, words, answer):
    with pytest.raises(ChoiceError, match=words) as asked:
        read(rows)
    assert "--" in str(asked.value) and "--" not in str(without_flags(asked.value))
    assert sorted(times(rows, **answer)) == sorted(TIMES)


def test_an_id_that_was_taken_for_a_unit_is_asked_about():
    with pytest.raises(ChoiceError, match='"s" was taken for the unit'):
        read([["Task", "Time (min)"], ["r", 1.2], ["s", 1.5], ["t", "1.8 s"]])


@pytest.mark.parametrize("lost", range(5))
def test_the_check_notices_any_row_that_the_reader_drops(lost):
    reading = read([HEAD, *BODY])
    rows = [row for place, row in enumerate(reading.rows) if place != lost]
    ids = Ids(reading.table.grid.text(row, 1) for row in rows)
    with pytest.raises(ChoiceError, match=f"row {lost + 2} may hold a task"):
        refuse_doubts(reading.table, rows, ids, Choices(), Report())


def test_an_unreadable_table_gives_a_few_lines():
    rows = [HEAD, *([n, 5 + n % 7, f"shelf {n}x"] for n in range(1, 102))]
    with pytest.raises(InputError) as refused:
        read(rows)
    assert len(refused.value.faults) == 4
    assert 'cells of "Predecessors" (column C) cannot be read' in str(refused.value)


ID_SERIES = [
    "ABCDEFGHIJKLMNOPQRSTUVW",
    "abcdefghijklmnopqrstuvw",
    ["s", "m", "h", "d", "min", "sec", "hr", "ms", "dk", "sn", "mn", "hm", "tmu"],
    [str(n) for n in range(1, 30)],
    [str(n) for n in range(10, 300, 10)],
    [f"{n}{letter}" for n in range(1, 9) for letter in "hsm"],
]


def dressed(rng):
    """A text whose ids may look like units and numbers, with the line that it stands for."""
    series, count = rng.choice(ID_SERIES), rng.randint(4, 11)
    start = rng.randint(0, len(series) - count)
    ids, is_whole = series[start : start + count], rng.random() < 0.5
    line = {
        name: (
            rng.randint(1, 40) if is_whole else rng.randint(1, 60) / 10,
            {*rng.sample(ids[:n], min(n, rng.randint(n == count - 1, 3)))},
        )
        for n, name in enumerate(ids)
    }
    none, joiner = rng.choice(["-", "", "none"]), rng.choice([", ", ",", " "])
    unit, is_described = rng.choice(["", "", " s", " min"]), rng.random() < 0.4
    rows = [["Task", *["Description"] * is_described, "Time", "Predecessors"]] * (
        rng.random() < 0.8
    )
    for name, (time, before) in line.items():
        words = [f"{rng.choice(['Fit', 'Sew'])} {rng.choice(['the lid', 'arm'])}"] * is_described
        rows.append([name, *words, f"{time}{unit}", joiner.join(sorted(before)) or none])
    if rng.random() < 0.3:
        rows.append(["Total", *[""] * is_described, f"{sum(t for t, _ in line.values()):.10g}"])
    return "\n".join(map(rng.choice([" ", " ", "\t", ";"]).join, rows)), line


@pytest.mark.parametrize("seed", range(20))
def test_a_dressed_line_is_the_right_line_or_a_question(seed):
    rng, asked = random.Random(seed), 0
    for _ in range(100):
        text, line = dressed(rng)
        try:
            tasks = read(text).line.tasks
        except InputError:
            asked += 1
            continue
        assert {t.id: (t.time, {*t.predecessors}) for t in tasks} == line, text
    assert asked < 30


# The answers.


def test_columns_are_read_as_the_user_says(tmp_path):
    rows = [["Zone", "Ref", "Time", "Rank", "Gear", "Needs"]]
    rows += [["x", name, 1, time, "saw", before] for name, time, before in BODY]
    path = files.write_csv(tmp_path / "a.csv", rows)
    columns = {"A": "leave alone", "Rank": "Time", "E": "Machine", "F": "Predecessors"}
    line = alb_xl.read_line(path, columns=columns)
    assert [(t.time, t.zone, t.machine) for t in line.tasks] == [(t, "", "saw") for t in TIMES]
    flags = [each for pair in columns.items() for each in ("--column", "=".join(pair))]
    written = files.solved(path, tmp_path / "a.xlsx", "--stations", 2, *flags)
    assert files.table(written)["Machine"] == ["saw"] * 5
    again = alb_xl.read_line(written).tasks
    assert [(t.time, t.zone, t.machine) for t in again] == [(t, "", "saw") for t in TIMES]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"Z": "Time"}, 'no column "Z"'),
        ({"B": "Tiem"}, 'cannot hold "Tiem"'),
        ({"B": "Time", "C": "Time"}, "both said to hold the Time"),
        ({"B": "Time Eco"}, "demand for each model"),
    ],
)
def test_a_choice_that_cannot_be_followed(columns, words):
    with pytest.raises(InputError, match=words):
        read([HEAD, *BODY], columns=columns)


def test_the_header_row_and_rows_to_leave_out():
    rows = [["Task", "Time"], ["X", 9], ["Stk", "Dauer?"], *(row[:2] for row in BODY), ["F", 3]]
    assert times(rows, header_row=3, leave_out=[9]) == TIMES
    assert times(BODY, header_row=0, columns={"B": "Time", "C": "Predecessors"}) == TIMES


def test_choices_outlast_new_rows_and_columns():
    rows = [["Ref", "Rank"], *(row[:2] for row in BODY), ["F", 3]]
    choices = Choices(columns={"$B": "Time"}, header_row=1, leave_out=[7])
    grid = Grid.of(rows)
    facts = kept_choices.kept(choices, grid, read_grids([grid], choices).table)
    rows = [["Plant 2"], ["Ref", "Qty", "Rank"], ["N", 1, 5], *([a, 1, b] for a, b in rows[1:])]
    assert times(rows, **kept_choices.for_grid(facts, Grid.of(rows))) == [5, *TIMES]


@pytest.mark.parametrize(
    "above", [[], [["# Exported: May"], ["# Source: ERP"]], [["Details", "Values"]]]
)
@pytest.mark.parametrize("step", [1, -1])
def test_a_time_study_under_other_rows_or_from_right_to_left(above, step):
    rows = [[None, "c1", "c2", "c3", "Average"]]
    rows += [[f"Fit part {name}", time - 1, time + 1, time, time] for name, time, _ in BODY]
    tasks = read([*above * (step == 1), *(row[::step] for row in rows)]).line.tasks
    assert [(t.id, t.time, t.deviation) for t in tasks] == [
        (row[0], row[-1], 1) for row in rows[1:]
    ]
