"""Repacking a long line, on its own."""

import random

import pytest

import alb_xl
from alb_xl.base.clock import Clock
from alb_xl.model.question import Question
from alb_xl.solve.engines.repacking.engine import KERNEL, Repacking, RepackingEngine
from alb_xl.solve.solver import solver_for
from alb_xl.solve.station.solution import is_valid, staffed


def line_of_pairs(count, seed, **first_task):
    """Return a line whose tasks fill count / 2 stations of 100 exactly, two at each."""
    rng, tasks = random.Random(seed), []
    for number in range(count):
        time = 100 - tasks[-1].time if number % 2 else rng.randint(30, 70)
        earlier = rng.sample(range(number), min(number, rng.randint(0, 2)))
        more = {} if number else first_task
        tasks.append(alb_xl.Task(str(number), time, [str(n) for n in earlier], **more))
    return alb_xl.Line(tasks)


def instance_of(line):
    return solver_for(line, Question(1, cycle_time=100), Clock.start(60)).instance


@pytest.mark.parametrize("seed", range(5))
def test_it_empties_stations_and_keeps_the_cycle_and_the_precedence(seed):
    instance, clock = instance_of(line_of_pairs(200, seed)), Clock.start(60)
    one_at_each = staffed(instance, range(1, 201), 100)
    KERNEL.load(clock)
    found = Repacking(instance, one_at_each, 100, 110, clock).run(seed)
    assert 100 <= found.size <= 110
    assert all(0 < load <= 100 for load in found.loads)
    assert is_valid(instance, found)


def test_it_takes_no_short_line_and_none_with_a_rule():
    assert RepackingEngine.takes(instance_of(line_of_pairs(200, 0)))
    assert not RepackingEngine.takes(instance_of(line_of_pairs(100, 0)))
    assert not RepackingEngine.takes(instance_of(line_of_pairs(200, 0, fixed_station=1)))
