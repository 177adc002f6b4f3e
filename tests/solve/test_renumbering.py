"""Stations that open and close anywhere, and moves that differ in cost, against brute force."""

import random
from dataclasses import replace

import pytest

import alb_xl
from alb_xl import Line, Task
from alb_xl.balance.matching import Stay, match
from tests import oracle
from tests.lines import large_line, random_line

MOST = 4


def floor_line(seed):
    rng = random.Random(seed)
    tasks = []
    for task in random_line(seed, 5).tasks:
        own = {"station": rng.choice([1, 2, 3, 1, 2, 3, None])}
        own["move_cost"] = rng.choice([0, 1, 2.5, 9]) if seed % 2 else 1
        if seed % 3 == 1 and rng.random() < 0.35:
            own["fixed_station"] = rng.randint(1, 3)
        if seed % 3 == 2 and rng.random() < 0.35:
            own |= rng.choice([{"fixed_station": (2, 3)}, {"allowed_stations": [1, 3]}])
        own["apart"] = ["x"] * (rng.random() < 0.2)
        tasks.append(replace(task, **own))
    return Line([replace(tasks[0], station=3), *tasks[1:]])


@pytest.mark.parametrize("seed", range(54))
def test_the_least_cost_of_moves_matches_brute_force(seed):
    line, renumber = floor_line(seed), seed % 9 != 0
    options = {
        "renumber": renumber,
        "fewest_moves": True,
        "engine": ("auto", "pulp")[seed % 4 == 3],
    }
    options["max_moves"] = 2 if seed % 5 == 0 else None
    every = oracle.balances(line, MOST, **options)
    if not every:
        with pytest.raises(alb_xl.NoBalanceError):
            alb_xl.minimize_cycle_time(line, MOST, **options)
        return
    cycle = sorted({each.cycle for each in every})[:2][-1]
    results = [
        (alb_xl.minimize_stations(line, cycle, **options), lambda m, c: m if c <= cycle else 99),
        (alb_xl.minimize_cycle_time(line, MOST, **options), lambda m, c: c),
        (
            alb_xl.minimize_idle_time(line, None, (2, MOST), **options),
            lambda m, c: (max(m, 2) * c, c),
        ),
    ]
    for result, value in results:
        best = min((value(each.size, each.cycle), each.move_cost) for each in every)
        figures = result.to_dict()
        assert (value(result.stations, result.cycle_time), figures["move_cost"]) == best
        assert (result.status, figures["moves_proven"]) == ("optimal", True)


@pytest.mark.parametrize("seed", range(1, 25))
def test_fixed_stations_follow_todays_without_any_rebalancing(seed):
    line, layout = floor_line(3 * seed + 1 + seed % 2), ("straight", "u")[seed % 3 == 0]
    best = oracle.least_cycles(oracle.balances(line, 3, renumber=True, layout=layout)).get(3)
    try:
        result = alb_xl.minimize_cycle_time(line, 3, renumber=True, layout=layout)
    except alb_xl.NoBalanceError:
        assert best is None
    else:
        assert (result.status, result.cycle_time) == ("optimal", best)


@pytest.mark.parametrize("seed", range(60))
def test_the_match_is_the_cheapest(seed):
    rng = random.Random(seed)
    stays = [Stay(rng.randint(1, 4), rng.randint(1, 4), rng.randint(1, 5)) for _ in range(7)]
    bound = [(rng.randint(1, 4), rng.sample(range(1, 5), 2)) for _ in range(seed % 3)]

    def cost(origins):
        return sum(stay.cost for stay in stays if origins[stay.station - 1] != stay.today)

    valid = [o for o in oracle.matches(4, 4) if all(o[s - 1] in own for s, own in bound)]
    found = match(4, stays, bound)
    assert (found in valid and cost(found) == min(map(cost, valid))) or not (valid or found)


def eight_full_stations():
    times = [20] * 24
    tasks = [Task(n, t, [n - 1] * (n > 0), station=1 + n // 3) for n, t in enumerate(times)]
    tasks[6] = replace(tasks[6], predecessors=["X"])
    return Line([*tasks, Task("X", 50, ["5"])])


def test_a_new_station_in_the_middle_moves_nothing():
    figures = alb_xl.minimize_stations(
        eight_full_stations(), 60, fewest_moves=True, renumber=True
    ).to_dict()
    assert (figures["moves"], figures["station_origins"]) == ([], [1, 2, None, 3, 4, 5, 6, 7, 8])


def test_without_renumbering_a_note_says_what_it_would_save():
    result = alb_xl.minimize_stations(eight_full_stations(), 60, fewest_moves=True)
    assert "It takes 18 moves" in result.message
    assert "it would take 0 moves" in result.notes[0]


@pytest.mark.parametrize("layout", ["straight", "u", "two-sided"])
def test_the_label_moves_and_the_press_stays(layout):
    sided = {"side": "left", "station": 1}
    line = Line(
        [
            Task("press", 30, move_cost=20, **sided),
            Task("a", 20, **sided),
            Task("b", 20, **sided),
            Task("c", 20, side="left", station=2),
        ]
    )
    result = alb_xl.minimize_stations(line, 60, fewest_moves=True, layout=layout)
    assert [move["task"] for move in result.to_dict()["moves"]] in (["a"], ["b"])
    line = Line([replace(task, time=50) if task.id == "press" else task for task in line.tasks])
    result = alb_xl.minimize_stations(line, 60, fewest_moves=True, layout=layout)
    assert "It takes 2 moves at a cost of 2, the least possible" in result.message


def test_a_plan_carries_a_fixed_station_along():
    line = eight_full_stations()
    line = Line([replace(t, fixed_station=8) if t.id == "23" else t for t in line.tasks])
    plan = alb_xl.plan_periods(line, {"May": 60, "June": 60}, hours=1, renumber=True)
    assert [(r.assignment["23"], r.to_dict()["moves"]) for r in plan.values()] == [(9, [])] * 2


def test_a_range_of_fixed_stations_keeps_the_proofs_of_a_longer_line():
    line = large_line(3, 60)
    today = alb_xl.minimize_stations(line, 3000).assignment
    ranges = {name: (max(1, today[name] - 1), today[name] + 1) for name in ("5", "30", "55")}
    line = Line(
        [replace(t, station=today[t.id], fixed_station=ranges.get(t.id)) for t in line.tasks]
    )
    result = alb_xl.minimize_stations(line, 4000, renumber=True)
    assert (result.status, result.stations) == (
        "optimal",
        -(-sum(t.time for t in line.tasks) // 4000),
    )
