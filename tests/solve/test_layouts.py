"""U-shaped and two-sided lines against the oracle, through both engines."""

import random
from dataclasses import replace

import pytest

import alb_xl
from alb_xl import InputError, Line, NoBalanceError, Task
from tests import oracle
from tests.features import RULES, ruled_line
from tests.lines import large_line, random_line, unlinked

ON_TWO_SIDES = [feature for feature in RULES if feature not in ("models", "operators")]
CHAIN = Line([Task("a", 4), Task("b", 10, "a"), Task("c", 6, "b")])


def line_for(seed, features):
    """Every third has no rules, and more tasks."""
    rng = random.Random(seed)
    if seed % 3 == 0:
        return random_line(seed, 6), {}
    return ruled_line(seed, [features[seed % len(features)], *rng.sample(features, seed % 3 - 1)])


def with_sides(line, seed):
    rng = random.Random(seed)
    return Line([replace(t, side=rng.choice(["left", "right", "", ""])) for t in line.tasks])


def assert_no_balance(line, size, **options):
    with pytest.raises(NoBalanceError, match=r"No balance exists|alone needs"):
        alb_xl.minimize_cycle_time(line, size, **options)


@pytest.mark.parametrize("seed", [*range(20), 31, 191])
def test_a_u_matches_the_oracle(seed):
    line, options = line_for(seed, RULES)
    least = oracle.least_cycles(oracle.balances(line, 4, layout="u", **options))
    for engine in ("auto", "pulp"):
        asked = options | {"layout": "u", "engine": engine}
        for size in set(range(1, 5)) - least.keys():
            assert_no_balance(line, size, **asked)
        for size, cycle_time in least.items():
            result = alb_xl.minimize_cycle_time(line, size, **asked)
            assert (result.status, result.cycle_time) == ("optimal", float(cycle_time))
            result = alb_xl.minimize_stations(line, cycle_time, **asked)
            fewest = min(m for m, c in least.items() if c <= cycle_time)
            assert (result.status, result.balance.size) == ("optimal", fewest)
        if products := [m * c for m, c in least.items() if m >= 2]:
            method = "direct" if engine == "pulp" else "best-first"
            result = alb_xl.minimize_idle_time(line, None, (2, 4), method=method, **asked)
            assert (result.status, result.bound) == ("optimal", float(min(products)))


@pytest.mark.parametrize("seed", range(12))
def test_second_goals_on_a_u_match_the_oracle(seed):
    line, options = ruled_line(seed, ["moves", "machines", *["together"] * (seed % 2)])
    options |= {"max_moves": None, "max_machines": 4}
    every = oracle.balances(line, 3, layout="u", **options)
    cycle_time = random.Random(seed).choice(sorted(every)).cycle
    fitting = (b for b in every if b.cycle <= cycle_time)
    goals = dict.fromkeys(["fewest_moves", "fewest_machines", "level"], True)
    got = alb_xl.minimize_stations(line, cycle_time, layout="u", **goals, **options).to_dict()
    assert (got["stations"], len(got["moves"]), got["machines"], got["spread"]) == min(
        (b.size, b.moves, len(b.machine_times), b.spread) for b in fitting
    )


@pytest.mark.parametrize("seed", range(5))
def test_the_search_on_a_u_agrees_with_the_model_on_longer_lines(seed):
    rng = random.Random(seed)
    tasks = [
        Task(
            i,
            rng.randint(2, 12),
            rng.sample(range(max(0, i - 2), i), min(i, 1 + (rng.random() < 0.6))),
        )
        for i in range(11)
    ]
    search, model = (
        alb_xl.frontier(Line(tasks), None, (4, 6), layout="u", engine=engine, time_limit=60)
        for engine in ("search", "pulp")
    )
    assert [(r.status, r.cycle_time) for r in search] == [("optimal", r.cycle_time) for r in model]


@pytest.mark.parametrize("seed", range(18))
def test_two_sides_match_the_oracle(seed):
    line, options = line_for(seed, ON_TWO_SIDES)
    line = with_sides(line, seed)
    every = oracle.balances(line, 3, layout="two-sided", **options)
    for engine in ("auto", "pulp"):
        asked = options | {"layout": "two-sided", "engine": engine}
        for size in range(1, 4):
            if not (
                best := min(
                    ((b.cycle, sum(b.crews)) for b in every if b.size == size), default=None
                )
            ):
                assert_no_balance(line, size, **asked)
                continue
            result = alb_xl.minimize_cycle_time(line, size, **asked)
            assert (result.status, result.stations) == ("optimal", size)
            assert (result.cycle_time, result.operators) == best
            result = alb_xl.minimize_stations(line, best[0] + seed % 2, **asked)
            fewest = min((b.size, sum(b.crews)) for b in every if b.cycle <= result.cycle_time)
            assert (result.status, result.stations, result.operators) == ("optimal", *fewest)
        if products := [(sum(b.crews) + b.crews.count(0)) * b.cycle for b in every if b.size >= 2]:
            method = "direct" if engine == "pulp" else ["best-first", "a"][seed % 2]
            result = alb_xl.minimize_idle_time(line, None, (2, 3), method=method, **asked)
            if all(result.balance.stations):
                assert (result.status, result.bound) == ("optimal", min(products))
            else:  # the search pays for an empty station, so it proves nothing of this balance
                assert result.bound <= min(sum(b.crews) * b.cycle for b in every if b.size >= 2)
            assert result.stations in (2, 3)
            for row in alb_xl.frontier(line, None, (2, 3), **asked):
                assert row.cycle_time == min(b.cycle for b in every if b.size == row.stations)


@pytest.mark.parametrize("seed", range(12))
def test_second_goals_on_two_sides_match_the_oracle(seed):
    line, _ = ruled_line(seed, ["moves", "machines"])
    line = with_sides(line, seed)
    every = oracle.balances(line, 3, layout="two-sided")
    cycle_time = random.Random(seed).choice(sorted(every)).cycle
    options = {"fewest_moves": True, "fewest_machines": True, "engine": ["auto", "pulp"][seed % 2]}
    got = alb_xl.minimize_stations(line, cycle_time, layout="two-sided", **options).to_dict()
    assert (got["stations"], got["operators"], len(got["moves"]), got["machines"]) == min(
        (b.size, sum(b.crews), b.moves, b.machines_at(cycle_time))
        for b in every
        if b.cycle <= cycle_time
    )
    assert got["moves_proven"] and got["machines_proven"]


@pytest.mark.parametrize("seed", range(20))
def test_the_check_finds_a_timing_wherever_there_is_one(seed):
    line = with_sides(random_line(seed, 6), seed)
    least = min(b.cycle for b in oracle.balances(line, 1, layout="two-sided"))
    at = {task.id: 1 for task in line.tasks}
    assert not alb_xl.check_balance(line, at, least, layout="two-sided")
    assert "overloaded" in alb_xl.check_balance(line, at, least - 0.5, layout="two-sided")[0]


@pytest.mark.parametrize("engine", ["auto", "pulp"])
def test_an_empty_station_has_no_operator(engine):
    line = Line([Task("a", 10), Task("b", 10, "a"), Task("c", 5, "b"), Task("d", 5, "c")])
    result = alb_xl.minimize_cycle_time(line, 4, layout="two-sided", engine=engine)
    assert (result.cycle_time, result.operators, result.efficiency) == (10, 3, 1)
    assert "3 operators, the fewest possible" in result.message


def test_a_u_joins_the_two_ends_of_a_chain():
    result = alb_xl.minimize_stations(CHAIN, 10, layout="u").to_dict()
    assert result["message"] == "Optimal: 2 stations is the least possible on a U."
    assert result["assignment"] == {"a": 1, "b": 2, "c": 1}
    assert result["sides"] == {"a": "entry", "b": "entry", "c": "exit"}
    assert alb_xl.minimize_stations(CHAIN, 10).stations == 3


def test_the_check_knows_a_u():
    assert not alb_xl.check_balance(CHAIN, {"a": 1, "b": 2, "c": 1}, 10, layout="u")
    assert alb_xl.check_balance(CHAIN, {"a": 2, "b": 1, "c": 2}, 10, layout="u") == [
        'Task "c" comes earlier on the U than its predecessor "b".'
    ]
    assert alb_xl.check_balance(
        CHAIN, {"a": 1, "b": 2, "c": 1}, 10, layout="u", sides={"c": "entry"}
    )


def test_the_check_takes_given_sides_and_starts_as_they_are():
    line = Line([Task("a", 4, side="left"), Task("b", 5, "a"), Task("c", 3)])

    def faults(sides, starts):
        given = {"sides": dict(zip("abc", sides.split(), strict=True))}
        given["starts"] = dict(zip("abc", starts, strict=True))
        return alb_xl.check_balance(line, dict.fromkeys("abc", 1), 9, layout="two-sided", **given)

    assert not faults("left right right", (0, 4, 0))
    assert faults("left right right", (0, 3, 0)) == ['Task "b" starts before "a" has ended.']
    assert faults("left left left", (0, 4, 6)) == ['Task "c" starts before "b" has ended.']
    assert faults("right right left", (0, 4, 0)) == ['Task "a" needs the left side.']
    assert "10 s with 2 s of waiting" in faults("left right right", (0, 5, 0))[0]


@pytest.mark.parametrize("options", [{"max_operators": 2}, {"confidence": 0.9, "variation": 0.1}])
def test_what_has_no_meaning_on_two_sides_is_refused(options):
    with pytest.raises(InputError, match="The two-sided layout"):
        alb_xl.minimize_stations(CHAIN, 10, layout="two-sided", **options)


def test_sides_change_nothing_on_other_layouts():
    line = unlinked(5, 5, A={"side": "left"}, B={"side": "right"})
    assert alb_xl.minimize_stations(line, 10).operators == 1
    assert alb_xl.minimize_stations(line, 10, layout="two-sided").operators == 2


@pytest.mark.parametrize("layout", ["u", "two-sided"])
def test_the_compiled_search_proves_a_long_line(layout):
    line = with_sides(large_line(3, 70), 3)
    result = alb_xl.minimize_stations(line, 4000, layout=layout, time_limit=60)
    assert (result.status, result.operators) == ("optimal", result.to_dict()["theoretical_minimum"])


def test_two_sides_get_a_balance_with_no_time_at_all():
    line = with_sides(large_line(1, 300), 1)
    assert alb_xl.minimize_stations(line, 3000, layout="two-sided", time_limit=1e-6).stations < 45
    assert alb_xl.minimize_cycle_time(line, 30, layout="two-sided", time_limit=1e-6).gap < 0.3


def test_a_check_that_gives_up_says_so(monkeypatch):
    line, at = unlinked(5, 5, 4, 4, 3, 3), dict.fromkeys("ABCDEF", 1)
    assert "may exist" not in alb_xl.check_balance(line, at, 11, layout="two-sided")[0]
    monkeypatch.setattr("alb_xl.balance.layouts.two_sided._MOST_TRIALS", 0)
    assert "may exist" in alb_xl.check_balance(line, at, 11, layout="two-sided")[0]
