"""Machines, limits, allowed stations and the target: from a table, and with bad values."""

import pytest

import alb_xl
from alb_xl import InputError, NoBalanceError
from alb_xl.errors import UnclearError
from alb_xl.model.rules import COLUMNS
from alb_xl.reading import settings
from tests import files
from tests.conftest import DATA
from tests.files import run, solve_json
from tests.lines import unlinked

HEAD = ["Task", "Time", "Predecessors"]


def table(tmp_path, header, *values):
    rows = [[name, 5, None, value] for name, value in zip("abcd", values, strict=False)]
    return files.write_xlsx(tmp_path / "t.xlsx", Line=[[*HEAD, header], *rows])


@pytest.mark.parametrize("header", ["Machine", "M/C Type", "Máquina", "Maschine", "Mesin", "设备"])
def test_machines_are_read_and_manual_work_needs_none(tmp_path, header):
    path = table(tmp_path, header, "SNLS", "snls ", "Helper", "OL")
    assert solve_json(path, "--cycle-time", 20)["station_machines"] == [["SNLS", "OL"]]
    got = solve_json(path, "--cycle-time", 20, "--max-machines", 1, "--fewest-machines")
    assert (got["stations"], got["machines"], got["machines_proven"]) == (2, 2, True)


@pytest.mark.parametrize(
    ("text", "stations"),
    [
        ("1, 4, 6 to 8", [1, 4, 6, 7, 8]),
        ("2 or 5", [2, 5]),
        ("3; 1-2", [1, 2, 3]),
        ("1 4", [1, 4]),
        ("WS2 WS7", [2, 7]),
        ("2 bis 3", [2, 3]),
        ("4", [4]),
    ],
)
def test_lists_of_stations(text, stations):
    assert COLUMNS["allowed_stations"].read(text) == stations


@pytest.mark.parametrize("text", ["1.4", "0", "5 to 2", "pit", ",", "2 not 3", "1 to 99999999"])
def test_what_is_no_list_of_stations(text):
    with pytest.raises(UnclearError):
        COLUMNS["allowed_stations"].read(text)


def test_a_list_is_not_taken_for_a_fixed_range():
    with pytest.raises(UnclearError, match="Allowed stations"):
        COLUMNS["fixed_station"].read("1 or 4")


@pytest.mark.parametrize(
    ("header", "bad", "flags"),
    [
        ("Strain", "high", ["--limit", "Strain=9"]),
        ("Strain", -1, ["--limit", "Strain=9"]),
        ("Strain", "#N/A", ["--limit", "strain=9"]),
        ("Machine", "#REF!", ["--max-machines", 2]),
    ],
)
def test_a_bad_value_names_its_cell_once_it_matters(tmp_path, header, bad, flags):
    path = table(tmp_path, header, 1, bad)
    assert solve_json(path, "--cycle-time", 20)["stations"] == 1
    assert "D3" in run("solve", path, "--cycle-time", 20, *flags, "--json", status=2).stderr


@pytest.mark.parametrize("flags", [["--limit", "Strian=9"], ["--max-machines", 2]])
def test_a_setting_without_its_column_is_refused(tmp_path, flags):
    path = table(tmp_path, "Strain", 1, 2)
    assert "column" in run("solve", path, "--cycle-time", 20, *flags, "--json", status=2).stderr


def test_conflicts_name_the_smallest_set():
    rules = {name: {"machine": name, "together": "g" * (name < "C")} for name in "ABC"}
    with pytest.raises(NoBalanceError) as error:
        alb_xl.minimize_stations(unlinked(1, 1, 1, **rules), 9, max_machines=1, utilization=0.9)
    assert [fault.message for fault in error.value.faults[1:]] == [
        'task "A" is in Together group "g".',
        'task "B" is in Together group "g".',
        "a station may have at most 1 kind of machine.",
    ]
    with pytest.raises(NoBalanceError, match='"A" alone has a Lift of 30'):
        alb_xl.minimize_stations(unlinked(1, A={"amounts": {"Lift": 30}}), 9, limits={"Lift": 25})


@pytest.mark.parametrize("typed", [0.85, 85, "85%", "0,85", "85 %"])
def test_a_share_may_be_typed_in_any_usual_way(typed):
    assert settings.parse({"utilization": (typed, None)}) == {"utilization": 0.85}


@pytest.mark.parametrize("typed", [0, 1.2, "120%", "most"])
def test_what_is_no_share(typed):
    with pytest.raises(InputError, match="Target utilisation"):
        settings.parse({"utilization": (typed, None)})


def test_a_balance_by_hand_is_checked_against_each():
    line = unlinked(
        5, 4, A={"machine": "x", "allowed_stations": [2]}, B={"machine": "y", "amounts": {"kg": 3}}
    )
    options = {"max_machines": 1, "limits": {"kg": 2}, "utilization": 0.8}
    faults = " ".join(alb_xl.check_balance(line, {"A": 1, "B": 1}, 10, **options))
    assert all(word in faults for word in ("not allowed", "2 kinds", "kg of 3", "overloaded"))


def test_an_old_workbooks_own_columns_change_nothing(tmp_path):
    own = {"G14": "Allowed stations", "G15": "ask", "H14": "Machine", "H15": "#N/A"}
    own |= {"I14": "Side", "I15": "front", "J14": "Sub-assembly", "J15": "lid"}
    old = files.edited(DATA / "formats" / "version-1.xlsx", tmp_path / "old.xlsx", **own)
    assert len(alb_xl.read_line(old).tasks) == 12
    assert run("check", old, "--in-place").stdout.startswith("Optimal: 5 stations")
    assert solve_json(old)["stations"] == 5


def test_a_limited_column_is_not_said_to_be_left_out(tmp_path):
    path = table(tmp_path, "Strain", 1, 2)
    assert "Left out: column D" in run("solve", path, "--stations", 2, "--json").stderr
    assert (
        "Left out"
        not in run("solve", path, "--stations", 2, "--json", "--limit", "strain=3").stderr
    )


def test_a_machine_is_the_same_however_it_is_typed(tmp_path):
    path = table(tmp_path, "Machine", "Press", "press.", "Ｐｒｅｓｓ", "Manual.")
    assert solve_json(path, "--stations", 1)["station_machines"] == [["Press"]]


@pytest.mark.parametrize(
    ("cell", "kinds"),
    [
        ("Overlock, SNLS", ["Overlock", "SNLS"]),
        ("SNLS + Iron; snls", ["SNLS", "Iron"]),
        ("Manual, Iron", ["Iron"]),
        ("O/L", ["O/L"]),
        ("Pick & place", ["Pick & place"]),
        ("Press 2,5 t", ["Press 2,5 t"]),
        ("Overlock (4 threads, 2 needles), Iron", ["Overlock (4 threads, 2 needles)", "Iron"]),
    ],
)
def test_a_cell_may_name_several_machines(cell, kinds):
    result = alb_xl.minimize_stations(unlinked(5, A={"machine": cell}), 9).to_dict()
    assert (result["station_machines"], result["machines"]) == ([kinds], len(kinds))


def test_two_machines_in_a_cell_are_no_third_kind():
    machines = {"A": "Overlock, SNLS", "B": "SNLS", "C": "Overlock"}
    line = unlinked(3, 3, 3, **{name: {"machine": each} for name, each in machines.items()})
    result = alb_xl.minimize_stations(line, 9, max_machines=2).to_dict()
    assert (result["stations"], result["machines"]) == (1, 2)


@pytest.mark.parametrize("engine", ["auto", "pulp"])
def test_operators_who_sew_at_once_each_need_a_machine(engine):
    line = unlinked(190, 25, A={"machine": "SNLS"}, B={"machine": "Iron", "predecessors": "A"})
    options = {"max_operators": 4, "fewest_machines": True, "max_machines": 2, "engine": engine}
    result = alb_xl.minimize_stations(line, 60, **options)
    assert "It needs 5 machines, the fewest possible." in result.message
    assert alb_xl.minimize_stations(line, 75, **options).to_dict()["machines"] == 4
    assert alb_xl.minimize_stations(line, 75, utilization=0.8, **options).to_dict()["machines"] == 5
