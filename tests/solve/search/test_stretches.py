import random
from dataclasses import replace

import pytest

from alb_xl import Line
from alb_xl.base.clock import Clock
from alb_xl.model.question import Question
from alb_xl.solve.engines.search.stretches import can_be_cut, with_a_new_stretch
from alb_xl.solve.solver import solver_for
from alb_xl.solve.station.solution import staffed
from tests.lines import LAMP, large_line

SIZE = 20


def solver_of(line, **options):
    return solver_for(line, Question(2, stations=SIZE, **options), Clock.start(10))


def station_of(index):
    return 1 + index // 3


RULES = {
    "zones": lambda index: {"zone": f"z{station_of(index) // 4 % 2}"} if index % 2 else {},
    "apart": lambda index: {"apart": f"a{index // 9}"} if index % 3 == 0 else {},
    "fixed": lambda index: {"fixed_station": station_of(index)} if index % 11 == 0 else {},
}


@pytest.mark.parametrize("rule", RULES)
def test_stretches_shorten_the_cycle_and_keep_the_rules(rule):
    plain = large_line(3, 3 * SIZE).tasks
    line = Line([replace(task, **RULES[rule](index)) for index, task in enumerate(plain)])
    solver = solver_of(line)
    instance, rng = solver.instance, random.Random(1)
    stations = [station_of(line.tasks.index(own[0])) for own in instance.members]
    first = best = staffed(instance, stations, instance.work)
    for _ in range(25):
        found = with_a_new_stretch(instance, best, rng, Clock.start(10)) or best
        assert (found.size, found.cycle <= best.cycle) == (SIZE, True)
        assert all(found.stations[a] <= found.stations[b] for a, b in instance.graph.pairs)
        for task, station in enumerate(found.stations):
            mates = sum(1 << other for other, at in enumerate(found.stations) if at == station)
            assert instance.allows(task, station)
            assert not instance.clashes[task] & mates
        best = found
    assert best.cycle < 0.9 * first.cycle


def test_only_a_long_line_whose_stations_are_independent_is_cut():
    line = large_line(3, 60)
    assert can_be_cut(solver_of(line).instance)
    assert not can_be_cut(solver_of(LAMP).instance)
    assert not can_be_cut(solver_of(line, layout="u").instance)
    assert not can_be_cut(solver_of(line, max_operators=2).instance)
