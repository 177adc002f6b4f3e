"""Tables as plants keep them: each kind gives its right value, or says why it cannot."""

import json

import pytest

import alb_xl
from alb_xl import InputError
from tests import files
from tests.conftest import DATA
from tests.lines import LAMP, LAMP_ROWS, outline
from tests.reading.tables.test_forms import BARE, BODY, HEAD, PAIRS, read

SHOP = DATA / "shop"
LINKS = ("--precedence", SHOP / "split_links.csv")


@pytest.mark.parametrize(
    ("name", "flags", "cycle_time", "said"),
    [
        ("settings_first.xlsx", (), 69, 'sheet "overview"'),
        ("total_row.xlsx", (), 69, "Left out: row 15"),
        ("other_sheets.xlsx", (), 61, "--in-order"),
        ("third_column.txt", ("--predecessor-column", "none"), 61, "Left out: column C"),
        ("links_name_another_column.xlsx", (), 69, 'ids in "Poste"'),
        ("sections.xlsx", (), 69, "rows 2, 7 to 8, 12 to 13, 19"),
        ("unused_slots.xlsx", (), 69, "the matrix at Input!B3"),
        ("no_ids.xlsx", (), 61, "rows numbered"),
        ("in2_as_text.txt", (), 69, ".IN2 format"),
        ("pasted.txt", (), 69, "299 s of work,"),
        ("time_study.xlsx", (), 61, "the averages"),
        ("split_times.csv", LINKS, 69, "split_links.csv"),
        ("split_times.csv", ("--in-order",), 73, "the row order"),
        ("bulletin.xlsx", (), 0.61, "--in-order"),
        ("bulletin.xlsx", ("--in-order",), 0.73, "2.99 min of work"),
    ],
)
def test_each_kind(name, flags, cycle_time, said, tmp_path):
    out = tmp_path / "out.xlsx"
    done = files.run("solve", SHOP / name, "--stations", 5, *flags, "--json", "-o", out)
    assert json.loads(done.stdout)["cycle_time"] == cycle_time
    assert said in done.stderr
    assert files.named(files.stored(out), "read").value == done.stderr.splitlines()[0]
    assert files.solve_json(out)["cycle_time"] == cycle_time


@pytest.mark.parametrize(
    ("name", "said"),
    [("semicolon_marker.txt", '";"'), ("third_column.txt", "--predecessor-column")],
)
def test_two_possible_readings_get_a_question(name, said):
    assert said in files.run("solve", SHOP / name, "--stations", 5, "--json", status=2).stderr


def test_an_assumed_unit_is_told_where_hours_meet_it():
    asked = ("solve", SHOP / "no_unit.csv", "--demand", 600, "--hours", 7.5, "--json")
    assert "--unit" in files.run(*asked).stderr
    assert "--unit" not in files.run(*asked, "--unit", "min").stderr


def test_other_columns_travel_in_their_rows(tmp_path):
    rows = [[*HEAD, "Machine", "Part", "Weight", "Followers"]]
    rows += [[*row, "=SNLS", "007", 1.5, "99"] for row in BODY]
    source = files.write_csv(tmp_path / "t.csv", rows)
    out = files.solved(source, tmp_path / "o.xlsx", "--stations", 5, "--predecessor-column", "D")
    sheet = files.stored(out)["Line"]
    assert [[cell.value for cell in row] for row in sheet["G14:J15"]] == [
        ["Machine", "Part", "Weight", "Followers"],
        ["=SNLS", "007", 1.5, 99],
    ]
    assert outline(alb_xl.read_line(out)) == outline(LAMP)


def test_a_second_file_gives_our_own_workbook_its_precedence(tmp_path):
    first = files.solved(SHOP / "split_times.csv", tmp_path / "a.xlsx", "--stations", 5)
    assert outline(alb_xl.read_line(files.solved(first, tmp_path / "b.xlsx", *LINKS))) == outline(
        LAMP
    )


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(f"{a},{b}" for a, b in PAIRS),
        "\n".join(f"{a} -> {b}" for a, b in PAIRS),
        "Task;Predecessors\n" + "\n".join(f"{row[0]};{row[3]}" for row in BODY),
    ],
)
def test_a_second_file_in_any_form(text, tmp_path):
    (path := tmp_path / "links.txt").write_text(text)
    assert outline(alb_xl.read_line(SHOP / "split_times.csv", precedence=path)) == outline(LAMP)


@pytest.mark.parametrize(
    "rows",
    [
        [HEAD, *BODY, [13, "Gesamt", 300]],
        [HEAD, *BODY, ["X", None, 299, "Toplam"]],
        [HEAD, *BODY, [13, None, 299]],
        [HEAD, ["Total", None, 299], *BODY],
        [HEAD, ["Base", None, 94], *BODY[:4], ["Rest", None, 205], *BODY[4:]],
        [HEAD, [None, "BASE"], *BODY[:4], ["4a", "小计", 94], *BODY[4:], [13], [14]],
        [["Cycle time", "Stations"], [70, 5], [], HEAD, *BODY],
    ],
)
def test_totals_headings_and_settings_are_no_tasks(rows):
    assert outline(read(rows).line) == outline(LAMP)


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ([[*BARE, [13, 299]]], "S1!B14.*sum of the 12 above"),
        ([BARE, PAIRS], "S2!A1.*nothing says.*--predecessor-column none"),
        ([[*BARE[:5], [5], *BARE[6:]]], "S1!B6.*blank"),
        ([[["Task", "Time 1", "Time 2"], ["A", 3, 4], ["B", 5, 6]]], "--time-column"),
    ],
)
def test_what_stays_unclear_is_asked(sheets, words):
    with pytest.raises(InputError, match=words):
        read(*sheets)


def test_operations_of_one_name_are_numbered():
    line = read([["Operation", "SMV"], ["Attach label", 0.3], ["Attach label", 0.4]]).line
    assert [(t.id, t.description) for t in line.tasks] == [
        ("1", "Attach label"),
        ("2", "Attach label"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Task Description Time (s) Immediate predecessors\n"
        + "\n".join(f"{n} {d} {t} {', '.join(b) or '-'}" for n, d, t, b in LAMP_ROWS),
        "Work element Immediate predecessor Task time\n"
        + "\n".join(f"{n} {','.join(b)} {t} sec".replace("  ", " ") for n, _, t, b in LAMP_ROWS),
        "Task\nTime\nPredecessors\n"
        + "\n".join(f"{n}\n{t}\n{','.join(b) or '-'}" for n, _, t, b in LAMP_ROWS),
    ],
)
def test_pasted_text(text, tmp_path):
    (path := tmp_path / "t.txt").write_text(text)
    assert outline(alb_xl.read_line(path)) == outline(LAMP)


@pytest.mark.parametrize(
    ("text", "kind"),
    [('[{"task": 1, "time": 2}]', "JSON"), ("<html><table>", "web page"), ("%PDF-1.7", "PDF")],
)
def test_other_formats_are_named(text, kind, tmp_path):
    (path := tmp_path / "t.txt").write_text(text)
    with pytest.raises(InputError, match=f"{kind}.* does not read"):
        alb_xl.read_line(path)


def test_hand_methods_show_their_stations(tmp_path):
    """Worked on paper. Task 1 has the most followers, and of those then ready only 3 and 2 fit."""
    lamp = files.solved(files.LAMP_CSV, tmp_path / "a.xlsx", "--cycle-time", 69)
    said = files.run("report", "methods", lamp, "--in-place").stdout
    rows = files.block(files.stored(lamp), "methods")
    start = [row[:2] for row in rows].index(["Most following tasks", "Station"])
    assert [row[5] for row in rows[start + 1 : start + 6]] == [
        "1, 3",
        "5, 4",
        "6, 7, 8",
        "9, 10, 2",
        "11, 12",
    ]
    assert "A tie goes to the longer task" in said
