"""The team's bound from a price on each task, beside exhaustive searches."""

import itertools
import random

import pytest

from alb_xl import Line, Operator, Task
from alb_xl.base.clock import Clock
from alb_xl.model.question import Question
from alb_xl.solve.engines.beam.team import task_prices
from alb_xl.solve.solver import solver_for
from alb_xl.solve.station.solution import is_valid

PEOPLE = 5


@pytest.fixture(autouse=True)
def prices_for_any_line(monkeypatch):
    monkeypatch.setattr(task_prices, "least_cycle_of", lambda *_: 0)
    monkeypatch.setattr(task_prices, "_ROUNDS", 12)


def solver_of(seed, size):
    rng = random.Random(seed)
    tasks = [Task(i, 1, [b for b in range(i) if rng.random() < 0.3]) for i in range(9)]
    team = tuple(
        Operator(f"P{who}", 0, times={t.id: rng.randint(1, 60) for t in rng.sample(tasks, 9 - who)})
        for who in range(PEOPLE)
    )
    return solver_for(Line(tasks), Question(2, stations=size, team=team), Clock.start(60))


def has_all_between(followers, load):
    outside = [task for task in range(len(followers)) if task not in load]
    return not any(
        followers[first] >> task & 1 and followers[task] >> last & 1
        for first, task, last in itertools.product(load, outside, load)
    )


@pytest.mark.parametrize("steps", [3, 10**6])
@pytest.mark.parametrize("seed", range(10))
def test_no_load_is_worth_more_than_the_dearest(seed, steps, monkeypatch):
    monkeypatch.setattr(task_prices, "_STEPS_FOR_A_BOUND", steps)
    solver = solver_of(seed, PEOPLE)
    instance, prices = solver.instance, solver.engines.search._prices
    loads = [
        list(load)
        for count in range(10)
        for load in itertools.combinations(range(9), count)
        if has_all_between(instance.graph.followers, load)
    ]
    for cycle in (130, 70, 68, 25):
        worths = prices.at(PEOPLE, cycle, Clock.start(60))
        for times, most in zip(instance.team.times.tolist(), worths.people, strict=True):
            fitting = (load for load in loads if sum(times[task] for task in load) <= cycle)
            dearest = max(worths.tasks[load].sum() for load in fitting)
            assert most == pytest.approx(dearest) or (steps == 3 and most > dearest)


@pytest.mark.parametrize("size", [3, PEOPLE])
@pytest.mark.parametrize("seed", range(12))
def test_the_priced_beams_find_the_optimum_of_the_model_and_rule_out_less(seed, size):
    solver, clock = solver_of(seed, size), Clock.start(60)
    solver.engines.pulp.narrow_cycle(size, 1, solver.problem.longest, float("inf"), clock)
    least = solver.findings.fastest(size).cycle
    assert solver.findings.least_cycle(size) == least
    search = solver.engines.search
    for beam, cycle in itertools.product(search._beams, (least, least - 1)):
        decision = beam.search(size, cycle, 10**4, search._prices.at(size, cycle, clock), clock)
        assert decision.is_impossible == (cycle < least)
        assert cycle < least or is_valid(solver.instance, decision.solution)
