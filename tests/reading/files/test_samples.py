import pandas as pd
import pytest

import alb_xl
from tests import files
from tests.conftest import DATA
from tests.lines import LAMP, outline

FAULTS = {
    "loop": ["3 → 4 → 7 → 3"],
    "unknown_predecessor": ["D8", '"60"'],
    "duplicate_task": ["A9", "A10"],
    "blank_time": ["C6", "blank"],
    "negative_time": ["C6", "negative"],
    "error_cell": ["C6", "#REF!"],
    "formula_without_result": ["C6", "Open the file in Excel and save it"],
    "list_became_date": ["D8", "made a date"],
    "ambiguous_list": ["D12", '"2, 1" or "2, 10"'],
    "two_time_columns": ["Observed time", "Standard time", "--time-column"],
}


@pytest.mark.parametrize("path", sorted((DATA / "good").iterdir()), ids=lambda path: path.name)
def test_each_form_gives_the_same_answer_and_a_workbook_that_does_too(path, tmp_path):
    expected = (0.69, 0.46) if "minutes" in path.name else (69, 46)
    first = files.solve_json(path, "--stations", 5, "-o", tmp_path / "out.xlsx")
    assert (first["cycle_time"], first["idle_time"]) == expected
    assert files.solve_json(tmp_path / "out.xlsx")["assignment"] == first["assignment"]


@pytest.mark.parametrize("name", FAULTS)
def test_each_fault_is_named_and_nothing_is_written(name, tmp_path):
    result = files.run(
        "solve",
        DATA / "faulty" / f"{name}.xlsx",
        "--stations",
        5,
        "-o",
        tmp_path / "out.xlsx",
        status=2,
    )
    assert all(words in result.stderr for words in FAULTS[name])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("choice", ["standard TIME", "C"])
def test_a_flag_picks_the_time_column(choice):
    path = DATA / "faulty" / "two_time_columns.xlsx"
    assert outline(alb_xl.read_line(path, time_column=choice)) == outline(LAMP)


@pytest.mark.long
def test_xls_and_ods(tmp_path):
    sources = [DATA / "good" / "clean.xlsx", DATA / "good" / "clock_times.xlsx"]
    rows = [["Task", "Time", "Predecessors"], [1, 2], [], [2, 2, "=NA()"]]
    sources.append(files.write_xlsx(tmp_path / "error.xlsx", Tasks=rows))
    for ending in ("xls", "ods"):
        *good, faulty = files.convert(sources, ending, tmp_path)
        assert all(outline(alb_xl.read_line(path)) == outline(LAMP) for path in good)
        with pytest.raises(alb_xl.InputError, match=r"Tasks!C4: this cell shows the error #N/A"):
            alb_xl.read_line(faulty)


def test_data_frames():
    frame = pd.read_csv(files.LAMP_CSV)
    lists = frame.assign(Predecessors=[list(map(int, task.predecessors)) for task in LAMP.tasks])
    for each in (frame, frame.set_index("Task"), frame.convert_dtypes(), lists):
        assert outline(alb_xl.read_line(each)) == outline(LAMP)
    assert alb_xl.minimize_cycle_time(frame, 5).cycle_time == 69


def test_research_formats(tmp_path):
    alb = (
        "<number of tasks>\n2\n<cycle time>\n9\n<task times>\n1 4\n2 6\n<precedence "
        "relations>\n1,2\n<end>"
    )
    (tmp_path / "a.alb").write_text(alb)
    (tmp_path / "a.IN2").write_text("2\n4\n6\n1,2\n-1,-1\nnotes")
    for name in ("a.alb", "a.IN2"):
        assert outline(alb_xl.read_line(tmp_path / name)) == {"1": (4, set()), "2": (6, {"1"})}
    assert files.solve_json(tmp_path / "a.alb")["cycle_time"] == 9
    (tmp_path / "a.alb").write_text(alb[:-12])
    assert "no <end>" in files.run("solve", tmp_path / "a.alb", status=2).stderr


def test_a_short_csv_whose_rows_read_like_headers(tmp_path):
    (path := tmp_path / "a.csv").write_text("Task,Time,Station\nA,4,OP10\nB,5,OP20\nC,6,OP30\n")
    assert alb_xl.read_line(path, in_order=True).station_names == ("OP10", "OP20", "OP30")
