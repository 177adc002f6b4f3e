"""Where a task could go, and what mends a station, against trying every move with the check."""

import itertools
from dataclasses import replace

import pytest

import alb_xl
from alb_xl.balance.check import check
from alb_xl.balance.hand_moves import HandMoves
from tests import files
from tests.features import FEATURES, ruled_line


def solved(feature, seed):
    line, options = ruled_line(seed, [feature])
    try:
        result = alb_xl.minimize_cycle_time(line, 3, **options)
    except alb_xl.NoBalanceError:
        pytest.skip("this line has no balance")
    balance = result.balance
    return replace(balance, cycle_time=balance.cycle_time * 5 / 4), result.question


@pytest.mark.parametrize("feature", sorted({*FEATURES} - {"operators"}))
@pytest.mark.parametrize("seed", range(2))
def test_a_task_is_offered_just_the_stations_where_the_check_passes(feature, seed):
    balance, rules = solved(feature, seed)
    moves = HandMoves(balance, rules)
    for task in balance.line.tasks:
        others = {1, 2, 3} - {balance.assignment[task.id]}
        valid = {to for to in others if not check(moves.after({task.id: to}), rules)}
        offered = set(moves.places_for(task))
        assert offered <= valid if feature == "renumber" else offered == valid, task.id


@pytest.mark.parametrize("feature", FEATURES)
def test_a_wrong_move_is_mended_with_one(feature):
    balance, rules = solved(feature, 1)
    for task, to in itertools.product(balance.line.tasks, (1, 2, 3)):
        moves = HandMoves(wrong := HandMoves(balance, rules).after({task.id: to}), rules)
        for station in moves.faulty_stations():
            for mend in moves.mends(station):
                assert len(check(moves.after(mend), rules)) < len(check(wrong, rules))
            can_go_back = balance.assignment[task.id] <= len(wrong.crews) and feature != "together"
            if station == to and len(check(wrong, rules)) == 1 and can_go_back:
                assert len(next(moves.mends(station))) == 1


def test_a_swap_is_offered_and_made_with_one_command(tmp_path):
    rows = [["Task", "Time", "Station"], ["A", 30, 1], ["B", 25, 1], ["C", 20, 2], ["D", 22, 2]]
    path, out = files.write_csv(tmp_path / "t.csv", rows), tmp_path / "a.xlsx"
    said = files.run("check", path, "--cycle-time", 50, "-o", out, status=1).stderr
    assert "To mend station 1 (--mend 1): Swap B with C of station 2." in said
    assert [row[2] for row in files.block(files.stored(out), "mends")] == [
        "Swap B with C of station 2",
        "Swap A with D of station 2",
    ]
    files.run("check", out, "--mend", 2, "--in-place")
    assert files.table(out)["Station"] == [2, 1, 2, 1]
    assert files.table(out)["Could go to"] == ["-"] * 4
