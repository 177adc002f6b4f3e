import random
from fractions import Fraction

import pytest

import alb_xl
from alb_xl import NoBalanceError
from tests import oracle
from tests.features import RULES, ruled_line
from tests.lines import random_line

ENGINES = ["search", "pulp"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", range(40))
def test_types_one_and_two_match_the_oracle(seed, engine):
    line, rng = random_line(seed, 3 + seed % 6), random.Random(seed)
    least = oracle.frontier(line)
    for stations, cycle_time in least.items():
        result = alb_xl.minimize_cycle_time(line, stations, engine=engine)
        assert (result.status, result.cycle_time, result.bound) == (
            "optimal",
            cycle_time,
            cycle_time,
        )
        assert set(result.assignment.values()) == set(range(1, stations + 1))
    for cycle_time in {rng.randint(min(least.values()), least[1] + 2) for _ in range(4)}:
        result = alb_xl.minimize_stations(line, cycle_time, engine=engine)
        fewest = min(m for m, c in least.items() if c <= cycle_time)
        assert (result.status, result.stations, result.cycle_time) == (
            "optimal",
            fewest,
            cycle_time,
        )


def descend(choices):
    """Method B, on the choices from the most stations down."""
    best = choices[0]
    for choice in choices[1:]:
        if choice[0] >= best[0]:
            break
        best = choice
    return best


@pytest.mark.parametrize("engine", ["auto", "pulp"])
@pytest.mark.parametrize("method", ["best-first", "a", "b", "direct"])
@pytest.mark.parametrize("seed", range(25))
def test_type_three_matches_the_oracle(seed, method, engine):
    line, rng = random_line(seed, 4 + seed % 5), random.Random(seed)
    least = oracle.frontier(line)
    low = rng.randint(1, least[2]) + rng.choice([0, 0, Fraction(1, 2)])
    high = max(low, rng.randint(least[3], least[1]))
    fewest, most = sorted(rng.choices(list(least), k=2))
    choices = [
        (m * max(low, c), max(low, c), m)
        for m, c in least.items()
        if fewest <= m <= most and c <= high
    ]

    def solve():
        return alb_xl.minimize_idle_time(
            line, (low, high), (fewest, most), method=method, engine=engine
        )

    if not choices:
        with pytest.raises(NoBalanceError, match="No balance exists"):
            solve()
        return
    result, best = solve(), min(choices)
    if method == "b":
        first = min((m for _, c, m in choices if c == max(low, min(least.values()))), default=most)
        local = descend([choice for choice in reversed(choices) if choice[2] <= first])
        assert (result.cycle_time, result.stations) == local[1:]
        assert result.bound <= best[0]
        assert result.status == "feasible" or local[0] == best[0]
    else:
        assert (result.status, result.bound, result.cycle_time, result.stations) == (
            "optimal",
            *best,
        )


MOST = 5
CASES = [(seed, [feature]) for feature in RULES for seed in range(6)]
CASES += [(seed, random.Random(seed).sample(RULES, 2 + seed % 4)) for seed in range(100, 145)]
CASES += [(seed, ["fixed", "operators"]) for seed in range(200, 210)]


@pytest.mark.parametrize(("seed", "features"), CASES)
def test_rules_match_the_oracle_alone_and_together(seed, features):
    line, options = ruled_line(seed, features)
    least = oracle.least_cycles(oracle.balances(line, MOST, **options))
    for engine in ("auto", "pulp", *["search"] * ("moves" not in features)):
        for size in range(1, MOST + 1):
            if size not in least:
                with pytest.raises(NoBalanceError, match=r"No balance exists|alone needs"):
                    alb_xl.minimize_cycle_time(line, size, engine=engine, **options)
                continue
            result = alb_xl.minimize_cycle_time(line, size, engine=engine, **options)
            assert (result.status, result.balance.size) == ("optimal", size)
            assert result.cycle_time == float(least[size])
            result = alb_xl.minimize_stations(line, least[size], engine=engine, **options)
            fewest = min(m for m, c in least.items() if c <= least[size])
            assert (result.status, result.balance.size) == ("optimal", fewest)
        if choices := [(m * c, c, m) for m, c in least.items() if m >= 2]:
            method = "direct" if engine == "pulp" else "best-first"
            result = alb_xl.minimize_idle_time(
                line, None, (2, MOST), method=method, engine=engine, **options
            )
            assert (result.status, result.balance.size) == ("optimal", min(choices)[2])


@pytest.mark.parametrize("seed", range(40))
def test_second_objectives_match_the_oracle(seed):
    rng = random.Random(seed)
    line, options = ruled_line(seed, ["moves", *rng.sample(RULES[:-1], seed % 3)])
    del options["max_moves"]
    every = oracle.balances(line, 4, **options)
    if not every:
        with pytest.raises(NoBalanceError):
            alb_xl.minimize_cycle_time(line, 4, level=True, **options)
        return
    cycle_time = rng.choice(sorted(every)).cycle
    size = min(b.size for b in every if b.cycle <= cycle_time)
    best = [b for b in every if b.size == size and b.cycle <= cycle_time]

    def spread(balance):
        idle = [
            crew * cycle_time - load
            for load, crew in zip(balance.loads, balance.crews, strict=True)
        ]
        return float(max(idle) - min(idle))

    def with_no_larger_crews(**goals):
        plain = alb_xl.minimize_stations(line, cycle_time, **goals, **options).to_dict()
        crews = plain["station_operators"]
        return [b for b in best if len(b.crews) >= len(crews) and max(b.crews) <= max(crews)]

    level = alb_xl.minimize_stations(line, cycle_time, level=True, **options).to_dict()
    least = min(map(spread, with_no_larger_crews()))
    assert (level["spread"], level["spread_proven"]) == (least, True)
    both = alb_xl.minimize_stations(
        line, cycle_time, level=True, fewest_moves=True, **options
    ).to_dict()
    assert len(both["moves"]) == min(b.moves for b in best)
    assert (len(both["moves"]), both["spread"]) == min(
        (b.moves, spread(b)) for b in with_no_larger_crews(fewest_moves=True)
    )
    assert both["moves_proven"]


@pytest.mark.parametrize("seed", range(42))
def test_fewest_machines_and_splits_match_the_oracle(seed):
    rng = random.Random(seed)
    features = ["machines", "moves", *rng.sample(RULES[:-1], seed % 3)]
    line, options = ruled_line(seed, features + ["operators"] * (seed >= 24))
    options |= {"max_moves": None, "max_machines": 3}
    every = oracle.balances(line, 4, **options)
    if not every:
        with pytest.raises(NoBalanceError):
            alb_xl.minimize_cycle_time(line, 4, fewest_machines=True, **options)
        return
    cycle_time = rng.choice(sorted(every)).cycle
    size = min(b.size for b in every if b.cycle <= cycle_time)
    best = [b for b in every if b.size == size and b.cycle <= cycle_time]
    options |= {"fewest_machines": True, "keep_subassemblies": True, "fewest_moves": seed % 2 > 0}
    options["engine"] = ["auto", "pulp"][seed % 4 // 2]
    got = alb_xl.minimize_stations(line, cycle_time, **options).to_dict()
    subassemblies = len({task.subassembly for task in line.tasks} - {""})
    figures = len(got.get("moves", [])), got["machines"], got["splits"] + subassemblies
    assert figures == min(
        (b.moves * (seed % 2), b.machines_at(cycle_time), b.subassembly_stations) for b in best
    )
    assert got["machines_proven"] and got["splits_proven"]


@pytest.mark.parametrize("seed", range(20))
def test_a_target_utilisation_matches_the_oracle(seed):
    line, options = ruled_line(seed, random.Random(seed).sample(RULES, seed % 3))
    options |= {"utilization": 0.85, "engine": ["auto", "pulp"][seed % 2]}
    least = oracle.least_cycles(oracle.balances(line, 4, **options))
    for size, cycle_time in least.items():
        result = alb_xl.minimize_cycle_time(line, size, **options)
        assert (result.status, result.cycle_time) == ("optimal", float(cycle_time))
        assert result.bound == result.cycle_time
        result = alb_xl.minimize_stations(line, cycle_time, **options)
        assert result.balance.size == min(m for m, c in least.items() if c <= cycle_time)
        assert result.efficiency <= 0.85
    if choices := [(m * max(c, 9), max(c, 9), m) for m, c in least.items() if m >= 2]:
        result = alb_xl.minimize_idle_time(line, (9, None), (2, 4), **options)
        assert (result.status, result.bound) == ("optimal", float(min(choices)[0]))
