"""A manning that falls short, and a skill matrix that serves several styles."""

import pytest

from tests import files
from tests.files import named, run, stored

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
