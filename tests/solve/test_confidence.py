"""Balancing to a confidence, beside an exhaustive search."""

import math
import random
from dataclasses import replace

import pytest

import alb_xl
from alb_xl import InputError, Line, NoBalanceError, Task
from alb_xl.model.question import Question
from alb_xl.solve.explain.remedies import cycle_for, too_long
from alb_xl.studies import confidences
from tests import oracle
from tests.features import ruled_line
from tests.lines import LAMP, unlinked


def small_case(seed):
    rng = random.Random(seed)
    tasks = [
        Task(
            i,
            time := rng.randint(1, 20),
            [before for before in range(i) if rng.random() < 0.2],
            deviation=rng.choice([0, 0.1, 0.3, 0.6]) * time,
            station=rng.randint(1, 3),
            apart="a" * (seed % 3 == 0 and i in (1, 4)),
        )
        for i in range(6)
    ]
    rules = [{}, {"max_operators": 2}, {}, {"max_moves": 5}][seed % 4]
    rules["utilization"] = [1, 0.85, 0.7][seed % 3]
    return Line(tasks), rng.choice([0.8, 0.95, 0.999]), rules


@pytest.mark.parametrize("engine", ["auto", "pulp"])
@pytest.mark.parametrize("seed", range(12))
def test_all_three_types_agree_with_brute_force(seed, engine):
    line, confidence, rules = small_case(seed)
    every = oracle.balances(line, 4, confidence=confidence, **rules)
    options = {"confidence": confidence, "engine": engine} | rules
    cycle = min(each.cycle for each in every if each.size <= 3)
    got = alb_xl.minimize_cycle_time(line, 3, **options)
    assert got.status == "optimal"
    assert cycle - 1e-9 <= got.cycle_time <= cycle + 2e-4
    assert min(got.to_dict()["on_time"]) >= confidence - 1e-9
    longer = math.ceil(1.15 * cycle)
    got = alb_xl.minimize_stations(line, longer, fewest_moves=True, **options)
    fewest = min((each.size, each.moves) for each in every if each.cycle <= longer)
    assert (got.status, got.balance.size, len(got.balance.moves)) == ("optimal", *fewest)
    got = alb_xl.minimize_idle_time(line, None, (3, 4), **options)
    least = min(max(3, each.size) * each.cycle for each in every if each.size <= 4)
    assert (got.status, float(got.objective)) == ("optimal", pytest.approx(least, abs=1e-3))


@pytest.mark.parametrize("layout", ["straight", "u"])
@pytest.mark.parametrize("cycle_time", [62, 75])
def test_the_search_and_the_model_agree_on_a_longer_line(cycle_time, layout):
    options = {"confidence": 0.95, "variation": 0.2, "layout": layout}
    answers = {
        (result.status, result.stations)
        for engine in ("search", "pulp")
        for result in [alb_xl.minimize_stations(LAMP, cycle_time, engine=engine, **options)]
    }
    assert len(answers) == 1


@pytest.mark.parametrize("engine", ["auto", "pulp"])
def test_a_target_utilisation_and_a_confidence_each_hold_on_their_own(engine):
    line = unlinked(40, 40, A={"deviation": 3}, B={"deviation": 3})
    options = {"confidence": 0.95, "engine": engine}
    assert alb_xl.minimize_stations(line, 100, utilization=0.85, **options).stations == 1
    assert alb_xl.minimize_stations(line, 100, utilization=0.79, **options).stations == 2
    assert alb_xl.minimize_stations(line, 86, utilization=0.95, **options).stations == 2


def test_deviations_alone_change_no_balance_and_give_each_chance():
    varied = Line([replace(task, deviation=task.time / 5) for task in LAMP.tasks])
    plain, result = (alb_xl.minimize_stations(line, 70) for line in (LAMP, varied))
    assert result.assignment == plain.assignment
    assert "on_time" not in plain.to_dict()
    one = alb_xl.minimize_stations(unlinked(30, 20, A={"deviation": 3}, B={"deviation": 4}), 55)
    assert one.to_dict()["on_time"] == [pytest.approx(0.841345)]
    assert "Station 1 is the riskiest: it finishes within the cycle 84.1%" in one.notes[0]


def test_the_cycle_that_is_shown_works_when_it_is_typed_back():
    options = {"confidence": 0.9, "variation": 0.15}
    shown = float(alb_xl.minimize_cycle_time(LAMP, 4, **options).message.split()[5])
    assert alb_xl.minimize_stations(LAMP, shown, **options).stations == 4


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"confidence": 0.4}, "50% to 99.99%"),
        ({"confidence": 1}, "50% to 99.99%"),
        ({"layout": "two-sided"}, "takes no confidence"),
        ({"variation": None}, "how much the times vary"),
    ],
)
def test_what_cannot_be_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        alb_xl.minimize_stations(LAMP, 90, **{"confidence": 0.9, "variation": 0.1} | options)


def test_a_task_that_cannot_meet_the_confidence_alone_is_named():
    with pytest.raises(NoBalanceError, match=r'"A" takes at a confidence of 95% up to 66\.4486 s'):
        alb_xl.minimize_stations(unlinked(50, A={"deviation": 10}), 60, confidence=0.95)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("feature", ["models", "options", "operators", "utilization"])
def test_the_quick_look_misses_no_task_that_is_too_long(feature, seed):
    line, options = ruled_line(seed, ["confidence", feature])
    for cycle_time in range(1, 30):
        question = Question(1, cycle_time=cycle_time, **options)
        expected = [task for task in line.tasks if cycle_for(line, question, task) > cycle_time]
        assert too_long(line, question) == expected


def test_the_table_of_confidences_leaves_out_what_it_has_no_time_for(monkeypatch):
    question = Question(1, cycle_time=70, variation=0.15)
    known = alb_xl.minimize_stations(LAMP, 70, variation=0.15)
    assert [*confidences.at_confidences(LAMP, question, 60, known)] == [0.5, 0.9, 0.95, 0.99]
    monkeypatch.setattr(confidences, "_GRACE_SECONDS", 0)
    assert confidences.at_confidences(LAMP, question, 0, known) == {0.5: known}
