"""Proofs about fine times, where a solver that counts in floating point goes wrong."""

import itertools
import random

import pulp
import pytest

import alb_xl
from alb_xl import Line, Task
from alb_xl.base import pulp_runner
from alb_xl.base.clock import Clock
from alb_xl.solve.engines.milp.digits import LARGEST, Digits
from tests import fine_lines


def line_of(times, pairs, today=()):
    return Line(
        [
            Task(n, time, [a for a, b in pairs if b == n], station=today[n] if today else None)
            for n, time in enumerate(times)
        ]
    )


@pytest.mark.parametrize("engine", ["auto", "pulp"])
def test_four_decimals_with_a_limit_on_moves(engine):
    line = line_of(
        [4.8313, 19.8356, 4.0416, 14.3475, 16.4524, 14.8309, 17.3344, 9.9206, 10.6082],
        [(2, 4), (2, 5), (2, 8), (3, 5), (3, 8), (4, 8), (6, 8)],
        [1, 1, 2, 2, 3, 3, 3, 3, 3],
    )
    result = alb_xl.minimize_cycle_time(line, 3, max_moves=4, engine=engine)
    assert (result.status, result.cycle_time) == ("optimal", 38.0513)


@pytest.mark.parametrize("engine", ["auto", "pulp"])
def test_a_confidence(engine):
    line = line_of([2, 18, 11, 8, 5, 19], [(0, 2), (0, 5), (2, 4), (3, 5)])
    result = alb_xl.minimize_cycle_time(line, 2, variation=0.2, confidence=0.9, engine=engine)
    assert (result.status, result.cycle_time) == ("optimal", pytest.approx(37.4372, abs=2e-4))


@pytest.mark.parametrize("seed", range(40))
def test_no_claim_about_a_fine_line_is_false(seed):
    verdict = fine_lines.judge(seed)
    assert verdict.claims
    assert not verdict.false


@pytest.mark.parametrize("seed", range(10))
def test_digits_tell_a_sum_from_one_tick_less(seed):
    rng = random.Random(seed)
    weights = [rng.randint(10**8, 10**9) for _ in range(6)]
    sums = sorted(sum(each) for each in itertools.combinations(weights, 3))
    for most, fits in (sums[0], True), (sums[0] - 1, False):
        problem = pulp.LpProblem()
        taken = [problem.add_variable(f"x_{n}", 0, 1, "Integer") for n in range(6)]
        problem += pulp.lpSum(taken) == 3
        Digits(problem).require(pulp.lpDot(weights, taken) <= most)
        problem.setObjective(pulp.lpSum(taken))
        verdict = pulp_runner.run(problem, "HiGHS", Clock.start(10), True)
        assert verdict.has_solution == fits
        assert max(map(abs, problem.solverModel.getLp().a_matrix_.value_)) <= LARGEST


def test_a_second_run_overturns_a_false_proof(monkeypatch):
    run, runs = pulp_runner._run_highs, []

    def first_run_errs(highs, clock):
        runs.append(run(highs, clock))
        return pulp_runner.INFEASIBLE if len(runs) == 1 else runs[-1]

    monkeypatch.setattr(pulp_runner, "_run_highs", first_run_errs)
    problem = pulp.LpProblem()
    problem += problem.add_variable("x", 2, 5, "Integer")
    assert pulp_runner.run(problem, "HiGHS", Clock.start(10), True) == pulp_runner.Verdict(True, 2)
