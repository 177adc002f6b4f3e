"""Standard times from a time study, worked out here by hand."""

import datetime as dt

import pytest

from alb_xl import InputError
from tests import files
from tests.reading.tables.test_forms import read
from tests.reading.tables.test_pages import times

STUDY = [
    ["Element", "Obs 1", "Obs 2", "Obs 3", "Rating", "Allowance", "Frequency"],
    ["Pick", 9, 10, 11, "110%", "10%", None],
    ["Fit", 20, None, 22, 100, 20, 4],
    ["Fetch", 200, 190, 210, 0.9, 0.15, "1/20"],
]


def test_the_standard_time():
    reading = read(STUDY)
    assert times(reading) == [12.1, 100.8, 10.35]
    assert '(column D) × "Rating" (column E) × (1 + "Allowance" (column F)) ×' in reading.summary
    assert "123.25 s of work" in reading.summary


@pytest.mark.parametrize(
    ("rows", "allowance", "expected"),
    [
        ([["Task", "Observed time"], ["A", 10], ["B", 20]], 0.12, [11.2, 22.4]),
        (
            [
                ["Allowance:", "15%"],
                [],
                ["Task", "Observed", "Rating"],
                ["A", 10, 120],
                ["B", 20, 100],
            ],
            None,
            [13.8, 23],
        ),
        (
            [["Task", "Basic time", "Rating", "Allowance"], ["A", 10, 120, 10], ["B", 20, 80, 10]],
            None,
            [11, 22],
        ),
        (
            [["Task", "Observed time", "Rating", "SMV"], ["A", 10, 120, 7], ["B", 20, 80, 8]],
            0.1,
            [7, 8],
        ),
        (
            [["Task", "T1", "T2", "T3", "Standard time"], ["A", 9, 9, 9, 7], ["B", 5, 5, 5, 8]],
            None,
            [7, 8],
        ),
        (
            [["Task", "Readings"], [None, 1, 2, 3], ["A", 9, 10, 11], ["B", 19, 20, 21]],
            None,
            [10, 20],
        ),
        ([["Task", "Readings"], ["A", 9, 10, 11], ["B", 19, 20, 21]], None, [10, 20]),
        ([["Task", 1, 2, 3], ["A", 9, 10, 11], ["B", 19, 20, 21]], None, [10, 20]),
        ([["Task", "Time", "Rating"], ["A", 10, 120], ["B", 20, 80]], 0.1, [10, 20]),
    ],
)
def test_forms(rows, allowance, expected):
    assert times(read(rows, allowance=allowance)) == expected


def test_factors_beside_a_plain_time_are_said_to_be_unused():
    warnings = read([["Task", "Time", "Rating"], ["A", 10, 120], ["B", 20, 80]]).report.warnings
    assert '"Rating" (column C) was not used' in warnings[0].message


def test_a_far_reading_is_kept_and_told():
    reading = read(
        [
            ["Task", "R1", "R2", "R3", "R4"],
            ["A", 10, 11, 31, 12],
            ["B", 5, 5, 6, 4],
            ["C", 7, 7, 7, 7],
        ]
    )
    assert times(reading) == [16, 5, 7]
    assert [str(w.cell) for w in reading.report.warnings if "far from" in w.message] == ["S1!D2"]


@pytest.mark.parametrize("readings", [(-9, 11), (-9, None), (11, -9)])
def test_a_negative_reading_is_refused_however_few_there_are(readings):
    with pytest.raises(InputError, match=r"S1![BC]2: this reading is negative"):
        read([["Task", "Obs 1", "Obs 2"], ["A", *readings], ["B", 20, 21], ["C", 8, 7]])


def test_a_watch_that_runs_on_is_not_averaged():
    with pytest.raises(InputError):
        read([["Task", "Cycle 1", "Cycle 2"], ["A", 10, 70], ["B", 30, 91], ["C", 60, 119]])


@pytest.mark.parametrize(
    ("column", "value"),
    [(4, "fast"), (4, 0.05), (5, 1.12), (6, dt.datetime(2026, 1, 20)), (2, "oops")],
)
def test_a_faulty_factor_names_its_cell(column, value):
    rows = [list(row) for row in STUDY]
    rows[1][column] = value
    with pytest.raises(InputError, match=f"S1!{'ABCDEFG'[column]}2"):
        read(rows)


@pytest.mark.long
def test_the_workbook_works_it_out_live(tmp_path):
    rows = [row[:5] for row in STUDY]
    source = files.write_csv(tmp_path / "a.csv", rows)
    path = files.solved(source, tmp_path / "a.xlsx", "--stations", 1, "--allowance", 0.1)
    assert files.table(path)["Time"] == [12.1, 23.1, 198]
    edited = files.edited(path, tmp_path / "b.xlsx", G15=12, J16=50, C17=7, allowance=0.2)
    (calculated,) = files.convert([edited], "xlsx", tmp_path)
    assert files.table(calculated)["Time"] == pytest.approx([14.52, 12.6, 7])
    assert files.solve_json(edited)["cycle_time"] == pytest.approx(34.12)
