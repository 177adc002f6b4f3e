"""Every pair of features: it is refused with a reason, or both engines match the oracle."""

import itertools

import pytest

import alb_xl
from alb_xl import InputError, NoBalanceError
from tests import oracle
from tests.features import FEATURES, ruled_line

PAIRS = [pair for pair in itertools.combinations(FEATURES, 2) if pair != ("u", "two-sided")]
SETUPS = "walks", "setups"
# Written out, so that a new row in the product's table of refusals fails here.
REFUSED = {("operators", "team"), ("operators", "two-sided"), ("confidence", "two-sided")}
REFUSED |= {("operators", "machine time"), ("team", "machine time")}
REFUSED |= set(itertools.product(["operators", "confidence", "u", "two-sided"], SETUPS))
SIZE = 3


@pytest.mark.parametrize("pair", PAIRS, ids=" and ".join)
def test_a_pair_of_features(pair):
    line, options = ruled_line(PAIRS.index(pair), pair)
    rebalances = any(task.station for task in line.tasks)
    if pair in REFUSED:
        with pytest.raises(InputError):
            alb_xl.minimize_cycle_time(line, SIZE, fewest_moves=rebalances, **options)
        return
    every = oracle.balances(line, SIZE, **options)
    for engine in ("auto", "pulp"):
        assert_both_types_match(line, every, options | {"engine": engine}, rebalances)


def assert_both_types_match(line, every, options, rebalances):
    if not every:
        with pytest.raises(NoBalanceError):
            alb_xl.minimize_cycle_time(line, SIZE, **options)
        return
    least = min(each.cycle for each in every)
    result = alb_xl.minimize_cycle_time(line, SIZE, **options)
    # A margin is a root, which the solver rounds up in the sixth digit.
    assert (result.status, result.cycle_time) == ("optimal", pytest.approx(float(least), rel=3e-5))
    cycle_time = round(1.21 * least, 2)
    result = alb_xl.minimize_stations(line, cycle_time, fewest_moves=rebalances, **options)
    size, cost = min((e.size, e.move_cost) for e in every if float(e.cycle) <= cycle_time)
    assert (result.status, result.balance.size) == ("optimal", size)
    if options.get("layout") != "two-sided":  # where the operators come before the moves
        assert result.balance.move_cost == cost
    if rebalances:
        result = alb_xl.minimize_moves(line, cycle_time, SIZE, **options)
        best = min((e.move_cost, e.size) for e in every if float(e.cycle) <= cycle_time)
        assert (result.status, result.bound) == ("optimal", pytest.approx(float(best[0])))
        assert (result.balance.move_cost, result.balance.size) == best


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(
    "others", ["", "models", "team", "moves renumber costs", "models team apart"]
)
@pytest.mark.long
def test_all_kinds_of_setups_together(others, seed):
    line, options = ruled_line(seed, {*SETUPS[: 1 + seed % 2], "machines", *others.split()})
    every = oracle.balances(line, SIZE, **options)
    for engine in ("auto", "pulp"):
        assert_both_types_match(line, every, options | {"engine": engine}, "moves" in others)


@pytest.mark.parametrize(
    "third", sorted({*FEATURES} - {"options", "confidence", "two-sided", *SETUPS})
)
@pytest.mark.long
def test_a_confidence_over_models_and_options_with_a_third_feature(third):
    line, options = ruled_line(FEATURES.index(third), {"models", "options", "confidence", third})
    options["model_cap"] += 10
    every = oracle.balances(line, SIZE, **options)
    for engine in ("auto", "pulp"):
        rebalances = any(task.station for task in line.tasks)
        assert_both_types_match(line, every, options | {"engine": engine}, rebalances)
