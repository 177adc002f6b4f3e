import csv
import datetime as dt
import io
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alb_xl import InputError, Line
from alb_xl.reading.choices import Choices
from alb_xl.reading.files.sources import read_source
from alb_xl.reading.grid import Grid
from alb_xl.reading.reader import read_grids
from tests.conftest import DATA
from tests.lines import random_line

NAMES = [
    str,
    "T{}".format,
    "{:03}".format,
    "Fit part {}".format,
    "10-{}".format,
    lambda i: chr(64 + i),
]


@settings(max_examples=300)
@given(
    seed=st.integers(0, 999),
    count=st.integers(3, 14),
    naming=st.sampled_from(NAMES),
    form=st.sampled_from(["Predecessors", "Successors", "columns", "pairs"]),
    joiner=st.sampled_from([", ", ";", " / ", ","]),
    none=st.sampled_from(["", "-", "none"]),
    mark=st.sampled_from(".,"),
    delimiter=st.sampled_from(",;\t|"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    margin=st.integers(0, 2),
)
def test_any_line_in_any_form_reads_back(
    seed, count, naming, form, joiner, none, mark, delimiter, encoding, ending, margin
):
    line = random_line(seed, count)
    name = {task.id: naming(int(task.id[1:]) + 1) for task in line.tasks}
    expected = {name[t.id]: (t.time / 4, {name[b] for b in t.predecessors}) for t in line.tasks}
    pairs = sorted((before, own) for own, (_, befores) in expected.items() for before in befores)
    rows = [["Task", "Time", *{"columns": ["Predecessor 1"], "pairs": []}.get(form, [form])]]
    for own, (time, befores) in expected.items():
        linked = sorted(befores) if form != "Successors" else [b for a, b in pairs if a == own]
        links = {"columns": linked, "pairs": []}.get(form, [joiner.join(linked) or none])
        rows.append([f" {own} ", str(time).replace(".", mark), *links])
    if form == "pairs":
        rows += [[], ["From", "To"], *pairs]
    text = io.StringIO()
    padded = [[""] * margin + list(row) for row in [["Line 7"]] * margin + rows]
    csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows(padded)
    read = read_source(text.getvalue().encode(encoding), ".csv", Choices()).line
    assert {task.id: (task.time, set(task.predecessors)) for task in read.tasks} == expected


WORDS = [
    "Task",
    "Time",
    "Predecessors",
    "Successors",
    "From",
    "To",
    "Station",
    "Fixed station",
    "Zone",
    "Total",
]
WORDS += ["A", "B", "1,2", "1-3", "#REF!", "3 min", "1e99", "1:2", "Description", "(", "1;2"]
CELLS = st.one_of(
    st.none(),
    st.sampled_from(WORDS),
    st.integers(-1, 4),
    st.floats(),
    st.text(max_size=4),
    st.sampled_from([True, dt.date(2026, 4, 6), dt.time(0, 1), dt.timedelta(days=2), 10**400]),
)


def line_or_our_error(read):
    try:
        assert isinstance(read().line, Line)
    except InputError as error:
        assert str(error)


@pytest.mark.long
@settings(max_examples=500)
@given(
    st.lists(st.sampled_from(WORDS[:9]), max_size=4),
    st.lists(st.lists(CELLS, max_size=5), max_size=6),
)
def test_any_grid_gives_a_line_or_our_error(headers, rows):
    for grids in (
        [[["Task", "Time", *headers], *rows]],
        [rows],
        [[["Task", "Time"], [1, 2], [2, 3]], [headers, *rows]],
    ):
        sheets = [Grid.of(each, str(number)) for number, each in enumerate(grids)]
        line_or_our_error(lambda sheets=sheets: read_grids(sheets, Choices()))


@settings(max_examples=300)
@given(
    st.one_of(st.binary(), st.text('12,;"\n -.<>e', max_size=30).map(str.encode)),
    st.sampled_from([".csv", ".txt", ".alb", ".in2"]),
)
def test_any_bytes_give_a_line_or_our_error(data, ending):
    line_or_our_error(lambda: read_source(data, ending, Choices()))


SAMPLES = [
    path.read_bytes() for path in sorted(DATA.glob("*/*.txt")) + sorted(DATA.glob("*/*.csv"))
]
SAMPLES += [
    b"<number of tasks>\n2\n<cycle time>\n9\n<number of stations>\n2\n"
    b"<task times>\n1 4\n2 6\n<precedence relations>\n1,2\n<end>"
]
SCRAPS = [
    *'\n\t ,;"-.:/<>#0e',
    "9" * 400,
    "1e99",
    "1/0",
    "²",
    "٣",
    "nan",
    "-1,-1",
    "Total",
    " to ",
    "min",
    "->",
    "\n\n",
]


def damaged(rng):
    data = bytearray(rng.choice(SAMPLES))
    for _ in range(rng.randint(1, 5)):
        start = rng.randrange(len(data) + 1)
        data[start : start + rng.choice([0, 0, 1, 3, 40])] = rng.choice([*SCRAPS, ""]).encode()
    return bytes(data)


def test_damaged_files_give_a_line_or_our_error():
    for seed in range(500):
        data = damaged(random.Random(seed))
        line_or_our_error(lambda data=data: read_source(data, ".txt", Choices()))
