"""The local search, the bounds on moves, levelling and the trade-off, against the oracle."""

import itertools
import random
from types import SimpleNamespace

import pytest

import alb_xl
from alb_xl.base.clock import Clock
from alb_xl.model.line import with_stations
from alb_xl.model.question import Question
from alb_xl.solve.engines.anneal.engine import LocalSearch, Target
from alb_xl.solve.engines.move_bounds import least_moves, moves_for_places
from alb_xl.solve.engines.search.levelling import Levelling
from alb_xl.solve.solver import solver_for
from alb_xl.solve.station.solution import is_valid, staffed
from tests import oracle
from tests.features import RULES, ruled_line
from tests.lines import LAMP, large_line, random_line


def solver_of(line, size, **options):
    return solver_for(line, Question(2, stations=size, **options), Clock.start(60))


def every_solution(instance, size, cycle):
    for stations in itertools.product(range(1, size + 1), repeat=len(instance.times)):
        solution = staffed(instance, stations, cycle)
        if solution.size <= size and is_valid(instance, solution):
            yield solution


@pytest.mark.parametrize("seed", range(20))
def test_the_local_search_alone_reaches_the_optimum(seed):
    line, options = ruled_line(seed, random.Random(seed).sample(RULES, 1 + seed % 3))
    cycles = [each.cycle for each in oracle.balances(line, 4, **options) if each.size == 4]
    solver = solver_of(line, 4, **options)
    instance = solver.instance

    def faster(best, _):
        return Target(instance, best.cycle - 1) if best.cycle > 1 else None

    local = LocalSearch(
        4, None, Target(instance, solver.problem.longest), faster, lambda each: each.cycle
    )
    local.try_briefly(11, solver.clock)
    assert (local.best and local.best.cycle * solver.problem.scale.tick) == min(
        cycles, default=None
    )
    assert not local.best or is_valid(instance, local.best)


@pytest.mark.parametrize("seed", range(30))
def test_no_solution_beats_the_bounds_on_moves(seed):
    line, options = ruled_line(seed, ["moves", *random.Random(seed).sample(RULES, seed % 3)])
    instance = solver_of(line, 4, **options | {"max_moves": None}).instance
    for cycle in range(max(instance.times), instance.work + 1, 1 + instance.work // 4):
        least, by_place = least_moves(instance, 4, cycle), moves_for_places(instance, 4, cycle)
        for solution in every_solution(instance, 4, cycle):
            moves = instance.moves(solution.stations)
            assert least <= max(by_place[t, s] for t, s in enumerate(solution.stations)) <= moves


def is_levelled_with_proof(seed):
    line = random_line(seed, 7) if seed % 2 else ruled_line(seed, ["zones", "fixed"][: seed % 3])[0]
    solver = solver_of(line, 3)
    cycle = solver.instance.work
    found = [each.padded(3) for each in every_solution(solver.instance, 3, cycle)]
    if found and min(max(each.loads) for each in found) > min(each.spread(cycle) for each in found):
        spreads = [each.spread(cycle) for each in found]
        levelling = Levelling(
            solver.engines.search,
            found[spreads.index(max(spreads))],
            range(-(-cycle // 3), cycle + 1),
        )
        looks = itertools.count()
        levelling.work(lambda _: None, SimpleNamespace(running=lambda: next(looks) < 60))
        assert levelling.spread == min(spreads) or not levelling.is_proven
        return levelling.is_proven
    return False


def test_the_levelling_search_proves_the_least_spread():
    assert sum(map(is_levelled_with_proof, range(30))) >= 10


def test_levelling_a_line_that_is_too_long_for_the_small_model():
    line = large_line(1, 34)
    result = alb_xl.minimize_stations(line, 3000, level=True).to_dict()
    assert result["spread_proven"]
    assert result["spread"] < alb_xl.minimize_stations(line, 3000).to_dict()["spread"]


@pytest.mark.parametrize("seed", range(12))
def test_what_each_move_buys_matches_the_oracle(seed):
    line, options = ruled_line(seed, ["moves", *random.Random(seed).sample(RULES[1:4], seed % 2)])
    del options["max_moves"]
    every = oracle.balances(line, 4, **options)
    for most, result in alb_xl.compare_moves(line, stations=4, **options).items():
        best = min(each.cycle for each in every if each.moves <= most)
        assert (result.status, result.cycle_time) == ("optimal", best)
        assert len(result.to_dict()["moves"]) <= most
    assert best == min(each.cycle for each in every)


def test_one_move_may_buy_it_all():
    """Today the last station has 33 + 18 + 35 + 14 s. Task 10 fits beside task 9."""
    today = dict(zip(map(str, range(1, 13)), [1, 5, 1, 2, 2, 3, 3, 3, 4, 5, 5, 5], strict=True))
    results = alb_xl.compare_moves(with_stations(LAMP, today))
    assert {most: each.cycle_time for most, each in results.items()} == {0: 100, 1: 69}
    assert results[1].to_dict()["moves"] == [{"task": "10", "from": 5, "to": 4}]
