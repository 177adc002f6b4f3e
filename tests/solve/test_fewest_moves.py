"""The fewest moves as the question."""

import pytest

import alb_xl
from alb_xl import InputError, Line, NoBalanceError, Task
from tests import files, oracle
from tests.features import ruled_line

TODAY = {"A": (30, 1), "B": (25, 1), "C": (20, 2), "D": (20, 3), "E": (25, 4), "F": (10, 4)}
LINE = Line([Task(name, time, station=at) for name, (time, at) in TODAY.items()])
ROWS = [["Task", "Time", "Station"], *([name, *cells] for name, cells in TODAY.items())]


def test_it_keeps_a_station_that_the_fewest_stations_would_close():
    result = alb_xl.minimize_moves(LINE, 50)
    assert (result.status, result.bound, result.stations) == ("optimal", 1, 4)
    assert result.message == (
        "Optimal: 1 move, with 4 stations, is the least possible on at most 4 stations."
    )
    other = alb_xl.minimize_stations(LINE, 50, fewest_moves=True)
    assert other.stations == 3
    assert any(n.startswith("Keeping today's 4 stations would take 1 move,") for n in other.notes)


def test_a_line_that_meets_the_cycle_stays_as_it_is():
    result = alb_xl.minimize_moves(LINE, 200, 9)
    assert (result.status, result.gap, result.stations, result.balance.moves) == (
        "optimal",
        0,
        4,
        [],
    )


def test_the_line_grows_only_if_it_must_and_may():
    result = alb_xl.minimize_moves(LINE, 30)
    assert result.stations == 5
    assert (
        "Today's 4 stations cannot meet this cycle time. 5 is the fewest that can." in result.notes
    )
    with pytest.raises(
        NoBalanceError, match="4 stations cannot meet a cycle time of 30 s, and 5 can"
    ):
        alb_xl.minimize_moves(LINE, 30, 4)


def test_it_needs_todays_stations():
    with pytest.raises(InputError, match="today's stations"):
        alb_xl.minimize_moves(Line([Task("A", 5)]), 10)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("renumber", [False, True])
def test_it_matches_the_brute_force(seed, renumber):
    line, options = ruled_line(seed, ["moves"])
    options |= {"renumber": renumber, "max_moves": None}
    every = oracle.balances(line, 4, **options)
    cycle_time = round(1.3 * float(min(each.cycle for each in every)), 2)
    result = alb_xl.minimize_moves(line, cycle_time, 4, **options)
    best = min((each.move_cost, each.size) for each in every if each.cycle <= cycle_time)
    assert (result.status, result.balance.move_cost, result.stations) == ("optimal", *best)


def test_from_the_command_line_and_then_in_the_workbook(tmp_path):
    flags = "--cycle-time", 50, "--stations", 4, "--fewest-moves", "--hours", 1
    path = files.solved(files.write_csv(tmp_path / "t.csv", ROWS), tmp_path / "a.xlsx", *flags)
    assert files.named(files.stored(path), "question").value == "Fewest moves"
    assert files.run("check", path).stdout.startswith("Optimal: 1 move, with 4 stations")
    again = files.solve_json(path, "--cycle-time", 60)
    assert (again["type"], again["bound"], again["moves"]) == (4, 0, [])
    files.run("report", "plan", path, "--period", "May=60", "--period", "June=72", "--in-place")
    rows = files.block(files.stored(path), "plan")[1:]
    assert [(row[1], row[3]) for row in rows] == [(4, 0), (4, 1)]
