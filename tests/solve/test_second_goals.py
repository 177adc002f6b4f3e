"""What a second goal may never cost, and the order in which the goals count."""

import random

import pytest

import alb_xl
from alb_xl import Line, Task
from tests import oracle
from tests.features import ruled_line

ENGINES = ["auto", "pulp"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("goal", ["fewest_machines", "fewest_moves", "keep_subassemblies"])
def test_no_goal_costs_a_person_on_two_sides(goal, engine):
    line = Line(
        [
            Task("a", 50, machine="x", subassembly="p", station=1),
            Task("b", 25, machine="x", subassembly="p", station=1),
            Task("c", 25, machine="y", subassembly="q", station=2),
        ]
    )
    result = alb_xl.minimize_cycle_time(line, 2, layout="two-sided", engine=engine, **{goal: True})
    assert (result.cycle_time, result.operators) == (50, 2)


def chain(*times):
    return Line([Task(n, time, [n - 1] * (n > 0)) for n, time in enumerate(times)])


@pytest.mark.parametrize("engine", ENGINES)
def test_levelling_merges_no_stations(engine):
    options = {"max_operators": 4, "level": True, "engine": engine}
    result = alb_xl.minimize_stations(chain(55, 50, 58, 45), 60, **options).to_dict()
    assert (result["station_operators"], result["spread"]) == ([1, 1, 1, 1], 13)
    result = alb_xl.minimize_stations(chain(55, 110, 58, 45), 60, **options).to_dict()
    assert result["station_operators"] == [1, 2, 1, 1]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("cap", [2, 3, 99])
def test_a_cap_on_moves_leaves_the_goal_that_was_asked_for_first(cap, engine):
    line = Line([Task(n, time, station=1 + n // 2) for n, time in enumerate([30, 30, 10, 10])])
    options = {"level": True, "max_moves": cap, "engine": engine}
    result = alb_xl.minimize_stations(line, 60, **options).to_dict()
    assert (result["spread"], len(result["moves"]), result["moves_proven"]) == (0, 2, True)
    result = alb_xl.minimize_stations(line, 60, fewest_moves=True, **options).to_dict()
    assert (result["spread"], result["moves"]) == (40, [])


@pytest.mark.parametrize("seed", range(16))
def test_moves_under_a_cap_break_the_last_ties(seed):
    line, options = ruled_line(seed, ["moves", "machines"])
    options |= {"max_machines": 4, "max_moves": 1 + options["max_moves"]}
    every = oracle.balances(line, 4, **options)
    cycle_time = random.Random(seed).choice(sorted(every)).cycle
    machines, level = seed % 3 != 0, seed % 3 != 1
    options |= {"fewest_machines": machines, "level": level, "engine": ENGINES[seed % 2]}
    got = alb_xl.minimize_stations(line, cycle_time, **options).to_dict()
    figures = got["stations"], got["machines"] * machines, got["spread"] * level, len(got["moves"])
    assert figures == min(
        (b.size, len(b.machine_times) * machines, (max(b.loads) - min(b.loads)) * level, b.moves)
        for b in every
        if b.cycle <= cycle_time
    )
