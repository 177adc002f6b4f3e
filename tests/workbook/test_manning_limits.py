"""A manning that falls short, and a skill matrix that serves several styles."""

import pytest

from alb_xl import Line, Task
from alb_xl.studies.manning.standing import Job, StandingPlan
from tests import files
from tests.files import block, named, run, stored

TASKS = [["Task", "Time", "Machine"], ["Holes", 60, "Buttonhole"], ["Hem", 10, "Flat"]]


def man(folder, headers, *flags, status=0):
    team = [["Name", *headers], *([name, *["x"] * len(headers)] for name in ("P", "Q", "R"))]
    tasks, team = files.write_csv(folder / "t.csv", TASKS), files.write_csv(folder / "p.csv", team)
    given = "--team", team, "-o", folder / "out.xlsx", *flags
    return run("report", "manning", tasks, *given, status=status)


def test_a_plan_that_falls_short_is_written_and_the_status_is_1(tmp_path):
    flags = "--output-per-hour", 90, "--machine-stock", "Buttonhole = 1"
    assert "one more Buttonhole" in man(tmp_path, ["Buttonhole", "Flat"], *flags, status=1).stdout
    book = stored(tmp_path / "out.xlsx")
    assert named(book, "manning_status").value.startswith("Short of 90 an hour, by 30.")
    assert [book["Manning"][cell].value for cell in ("B5", "B6")] == [60, 90]


def test_columns_of_other_styles_are_passed_over(tmp_path):
    said = man(tmp_path, ["Card no", "Buttonhole", "Bartack", "Flat"])
    assert "Optimal" in said.stdout
    assert "no column" not in said.stderr


@pytest.mark.parametrize("headers", [["Flat"], ["Flat", "(Buttonhole)"]])
def test_a_machine_without_a_column_is_named(tmp_path, headers):
    assert 'no column for "Buttonhole"' in man(tmp_path, headers).stderr


def test_a_mistyped_machine_is_refused(tmp_path):
    assert '"Buttonhole"' in man(tmp_path, ["Flat", "Butonhole"], status=2).stderr


def test_a_copied_matrix_keeps_its_other_columns(tmp_path):
    team = [["Name", "Card no", "Flat", "Buttonhole", "Eyelet"], ["P", 4711, 4, 2, 3]]
    tasks, team = (
        files.write_csv(tmp_path / "t.csv", TASKS),
        files.write_csv(tmp_path / "p.csv", team),
    )
    run("report", "manning", tasks, "--team", team, "-o", tmp_path / "out.xlsx")
    headers, cells = stored(tmp_path / "out.xlsx")["Team"].iter_rows(7, 8, values_only=True)
    assert (
        dict(zip(headers, cells, strict=True)).items() >= {"Card no": "4711", "Eyelet": 85}.items()
    )


def test_a_manning_has_no_warning_about_precedence_and_a_balance_has(tmp_path):
    assert "Warning" not in man(tmp_path, ["Buttonhole", "Flat"]).stderr
    assert "Warning" not in run("adopt", tmp_path / "out.xlsx", "--in-place").stderr
    assert "No precedence was found" in run("solve", tmp_path / "out.xlsx", "--json").stderr


def test_a_bulletins_head_counts_give_the_people_and_are_compared(tmp_path):
    rows = [["Operation", "SAM", "Manning"], ["Join", 1, 1], ["Hem", 0.5, 2]]
    bulletin = files.write_csv(tmp_path / "t.csv", rows)
    said = " ".join(run("report", "manning", bulletin, "-o", tmp_path / "o.xlsx").stdout.split())
    assert "Optimal: 120 an hour with 3 operators" in said
    assert "they make 60 an hour, held back by Join. This plan differs most at Join (+1.0)" in said
    assert ["Hem", 2, 1, -1] in [
        row[:4] for row in block(stored(tmp_path / "o.xlsx"), "manning_options")
    ]


def test_a_standing_plan_that_was_short_stays_until_something_changes(tmp_path):
    flags = "--output-per-hour", 90, "--machine-stock", "Buttonhole = 1"
    man(tmp_path, ["Buttonhole", "Flat"], *flags, status=1)
    run("adopt", out := tmp_path / "out.xlsx", "--in-place")
    assert "No change: 60 an hour" in run("report", "manning", out, "--in-place", status=1).stdout


def test_the_same_id_in_another_style_is_another_task():
    line = Line([Task("1", 9, description="Set the hood"), Task("2", 9, description="Hem sleeves")])
    jobs = [Job("P", "1", "Hem sleeves", "", 1), Job("Q", "2", "Join shoulders", "", 1)]
    standing = StandingPlan.of([*jobs, Job("R", "1", "Set the hod", "", 0.5)], line)
    assert standing.shares == {"P": {"2": 1}, "Q": {}, "R": {"1": 0.5}}
