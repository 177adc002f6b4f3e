"""Teams, confidences and layouts together with the second goals, beside the brute force."""

import os
import random
from dataclasses import replace

import pytest

import alb_xl
from alb_xl import Line, NoBalanceError, Operator, Task
from tests import oracle
from tests.features import ruled_line
from tests.lines import unlinked

RUNS = int(os.environ.get("ALB_RUNS", "0"))
RULES = ["fixed", "together", "apart", "zones", "allowed", "limits", "moves", "costs", "machines"]
ON_TWO_SIDES = [["team"], ["renumber"], ["models"], [], ["team", "models"], ["team", "renumber"]]
SIZE = 3


def case(seed, features):
    rng = random.Random(seed)
    line, options = ruled_line(seed, [*features, *rng.sample(RULES, rng.randint(0, 2))])
    return line, options | {"engine": ["auto", "pulp"][seed // 6 % 2]}, rng


def has_none(line, every, options):
    if not every:
        with pytest.raises(NoBalanceError):
            alb_xl.minimize_cycle_time(line, SIZE, **options)
    return not every


@pytest.mark.parametrize("seed", range(RUNS or 12))
def test_two_sides_reach_each_goal_in_turn(seed):
    line, options, rng = case(seed, ["two-sided", *ON_TWO_SIDES[seed % 6]])
    every = oracle.balances(line, SIZE, **options)
    if has_none(line, every, options):
        return
    result = alb_xl.minimize_cycle_time(line, SIZE, **options)
    best = min((each.cycle, sum(each.crews)) for each in every)
    assert (result.status, result.balance.cycle_time, result.operators) == ("optimal", *best)
    cycle_time = rng.choice(sorted({each.cycle for each in every})[:9])
    rebalances = any(task.station for task in line.tasks)
    got = alb_xl.minimize_stations(line, cycle_time, fewest_moves=rebalances, level=True, **options)
    assert (got.stations, got.operators, got.balance.move_cost, got.balance.spread) == min(
        (each.size, sum(each.crews), each.move_cost, each.spread)
        for each in every
        if each.cycle <= cycle_time
    )
    assert got.status == "optimal" and "not proven" not in got.message
    rules = {key: value for key, value in options.items() if key != "engine"}
    placed = {"sides": got.balance.sides, "starts": got.balance.starts}
    assert not alb_xl.check_balance(line, got.assignment, cycle_time, **placed, **rules)


@pytest.mark.long
@pytest.mark.parametrize("seed", range(RUNS or 12))
def test_a_team_keeps_a_confidence_on_a_straight_line_and_on_a_u(seed):
    further = [[], ["u"], ["utilization"], ["u", "models"], ["renumber"], ["u", "utilization"]]
    line, options, _ = case(seed, ["team", "confidence", *further[seed % 6]])
    every = oracle.balances(line, SIZE, **options)
    if has_none(line, every, options):
        return
    least = min(each.cycle for each in every)
    result = alb_xl.minimize_cycle_time(line, SIZE, **options)
    # A margin is a root, which the solver rounds up in the sixth digit.
    assert (result.status, result.cycle_time) == ("optimal", pytest.approx(float(least), abs=1e-3))
    assert min(result.to_dict()["on_time"]) >= 0.95 - 1e-9
    cycle_time = round(1.21 * float(least), 2) + 0.003
    result = alb_xl.minimize_stations(line, cycle_time, level=True, **options)
    size, spread = min((each.size, each.spread) for each in every if each.cycle <= cycle_time)
    assert (result.status, result.stations) == ("optimal", size)
    assert result.balance.spread == pytest.approx(spread, abs=1e-3)
    rules = {key: value for key, value in options.items() if key != "engine"}
    assert not alb_xl.check_balance(line, result.assignment, cycle_time, **rules)


def test_a_slower_person_also_varies_more():
    line = Line([Task("a", 20, deviation=5)])
    result = alb_xl.minimize_cycle_time(line, 1, team=[Operator("P", 0.5)], confidence=0.95)
    assert result.cycle_time == pytest.approx(40 + 1.644854 * 10, abs=1e-3)


def test_two_sides_name_a_person_for_each_side():
    line = unlinked(10, 30, A={"side": "left"}, B={"side": "right"})
    team = [Operator("Quick", 2), Operator("Slow", 0.5)]
    result = alb_xl.minimize_cycle_time(line, 1, layout="two-sided", team=team)
    assert (result.cycle_time, result.to_dict()["station_team"]) == (20, [["Slow", "Quick"]])
    assert result.to_frame()["Operator"].tolist() == ["Slow", "Quick"]


def test_on_two_sides_people_keep_their_stations():
    line = unlinked(*[10] * 4)
    line = Line([replace(task, station=1 + n // 2) for n, task in enumerate(line.tasks)])
    team = [Operator(name, station=at) for name, at in zip("PQRS", [2, 1, 2, 1], strict=True)]
    result = alb_xl.minimize_stations(line, 10, layout="two-sided", team=team, fewest_moves=True)
    assert [set(pair) for pair in result.to_dict()["station_team"]] == [{"Q", "S"}, {"P", "R"}]


def test_the_check_chooses_sides_that_keep_the_cap():
    times = {"a": (8, 0), "b": (8, 0), "c": (0, 8), "d": (0, 8)}
    tasks = [Task(name, 4, model_times={"X": x, "Y": y}) for name, (x, y) in times.items()]
    line, at = Line(tasks, mix={"X": 1, "Y": 1}), dict.fromkeys(times, 1)
    assert not alb_xl.check_balance(line, at, 16, layout="two-sided", model_cap=8)
    sides = dict(zip(times, ["left", "left", "right", "right"], strict=True))
    faults = alb_xl.check_balance(line, at, 16, layout="two-sided", model_cap=8, sides=sides)
    assert faults[0].startswith('The left side of station 1 is overloaded for model "X": 16 s')
