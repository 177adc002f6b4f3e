"""Balancing with a team, beside an exhaustive search over stations and people."""

import contextlib
import itertools
import random
from dataclasses import replace

import pytest

import alb_xl
from alb_xl import InputError, Line, NoBalanceError, Operator, Task
from alb_xl.balance.seating import cheapest_seating
from alb_xl.model.question import Question
from alb_xl.solve.engines.heuristics import team_first_fit
from alb_xl.solve.problem import Problem
from alb_xl.solve.station.solution import is_valid
from tests import oracle
from tests.lines import LAMP, unlinked

MACHINES = ["Press", "Drill", "Saw"]


def small_case(seed):
    rng = random.Random(seed)
    has = {name: rng.random() < 0.25 for name in ("fixed", "apart", "together", "zone", "mix")}
    tasks = [
        Task(
            i,
            rng.randint(0, 12),
            [before for before in range(i) if rng.random() < 0.25],
            station=rng.randint(1, 3),
            machine=rng.choice(MACHINES),
            fixed_station=rng.randint(1, 3) if has["fixed"] and rng.random() < 0.25 else None,
            apart="a" * (has["apart"] and rng.random() < 0.4),
            together="t" * (has["together"] and rng.random() < 0.4),
            zone=rng.choice(["", "", "x", "y"]) * has["zone"],
            model_times={m: rng.randint(1, 12) for m in "AB"} if has["mix"] else {},
        )
        for i in range(5)
    ]
    tasks[0] = replace(tasks[0], time=7)
    shares = rng.choice([[0.5, 1, 1.25, 2], [0.83, 0.91, 0.77, 1.07, 1.13, 0.9]])
    team = [
        Operator(
            f"P{w}",
            rng.choice(shares),
            {key: rng.choice([0, *shares]) for key in rng.sample([tasks[1].machine, "2", "3"], 2)},
            {"4": rng.randint(1, 9)} if rng.random() < 0.3 and not has["mix"] else {},
            station=w + 1,
        )
        for w in range(rng.randint(3, 4))
    ]
    rules = {"max_machines": 2} if rng.random() < 0.2 else {}
    rules |= {"max_moves": rng.randint(1, 3)} if rng.random() < 0.2 else {}
    rules |= {"model_cap": rng.randint(14, 24)} if has["mix"] else {}
    return Line(tasks, mix={"A": 1, "B": 2} if has["mix"] else {}), team, rules


@pytest.mark.parametrize("engine", ["auto", "pulp"])
@pytest.mark.parametrize("seed", [*range(12), 59, 98])
def test_all_three_types_agree_with_brute_force(seed, engine):
    line, team, rules = small_case(seed)
    options = {"team": team, "engine": engine} | rules
    every = oracle.balances(line, 4, **options)
    if not (on_three := [(each.cycle, each.moves) for each in every if each.size == 3]):
        with pytest.raises(NoBalanceError):
            alb_xl.minimize_cycle_time(line, 3, **options)
        return
    cycle, moves = min(on_three)
    got = alb_xl.minimize_cycle_time(line, 3, fewest_moves=True, **options)
    assert (got.status, got.balance.cycle_time, len(got.balance.moves)) == ("optimal", cycle, moves)
    got = alb_xl.minimize_stations(line, cycle, level=True, **options)
    fewest, spread = min((each.size, each.spread) for each in every if each.cycle <= cycle)
    assert (got.status, got.stations, got.balance.spread) == ("optimal", fewest, spread)
    got = alb_xl.minimize_stations(line, cycle, fewest_machines=True, **options)
    assert got.to_dict()["machines"] == min(
        len(e.machine_times) for e in every if e.size == fewest and e.cycle <= cycle
    )
    got = alb_xl.minimize_idle_time(line, (None, 1.5 * cycle), (2, None), **options)
    least = min(
        each.size * each.cycle for each in every if each.size > 1 and each.cycle <= 1.5 * cycle
    )
    assert (got.status, got.objective) == ("optimal", least)


@pytest.mark.parametrize("seed", range(10))
def test_the_cheapest_seating_is_the_cheapest(seed):
    rng = random.Random(seed)
    costs = [[rng.randint(0, 9) for _ in range(5)] for _ in range(rng.randint(1, 5))]

    def total(people):
        return sum(own[person] for own, person in zip(costs, people, strict=True))

    people = cheapest_seating(costs)
    assert len(set(people)) == len(costs)
    assert total(people) == min(map(total, itertools.permutations(range(5), len(costs))))


def test_a_load_that_just_fits_is_not_rounded_out():
    team = [Operator("A", 0.9), *(Operator(n, e) for n, e in enumerate([0.83, 0.77, 0.71, 0.67]))]
    result = alb_xl.minimize_stations(unlinked(10, 44), 60, team=team).to_dict()
    assert (result["station_team"], result["loads"], result["resolution"]) == (["A"], [60], None)


def test_an_absence_moves_nobody_who_can_stay():
    team = [Operator(name) for name in "ABCDEF"]
    first = alb_xl.minimize_cycle_time(LAMP, 5, team=team[:5])
    today = Line([replace(task, station=first.assignment[task.id]) for task in LAMP.tasks])
    seated = [replace(person, station=n) for n, person in zip([5, 3, 1, 2], team, strict=False)]
    after = alb_xl.minimize_cycle_time(today, 5, team=[*seated, team[5]], fewest_moves=True)
    assert (after.to_dict()["station_team"], after.balance.moves) == (list("CDBFA"), [])


def test_the_station_of_an_absent_person_closes():
    line = Line([Task(n, 20, [n - 1] * (n > 1), station=n) for n in (1, 2, 3)])
    team = [Operator("Q", station=2), Operator("R", station=3)]
    balance = alb_xl.minimize_stations(
        line, 40, team=team, fewest_moves=True, renumber=True
    ).balance
    assert (balance.origins, len(balance.moves), balance.people_moved) == ((2, 3), 1, [])


@pytest.mark.parametrize("seed", range(20))
def test_with_renumbering_the_most_people_keep_their_seats(seed):
    rng = random.Random(seed)
    homes = sorted([1, 2, 3, 4, rng.randint(1, 4)])
    line = Line(
        [
            Task(n, rng.randint(1, 4), [b for b in range(n) if rng.random() < 0.5], station=home)
            for n, home in enumerate(homes)
        ]
    )
    team = [Operator(n, rng.choice([1, 1, 0.5]), station=n) for n in rng.sample(range(1, 5), 3)]
    cycle_time = 10
    result = alb_xl.minimize_stations(line, cycle_time, team=team, fewest_moves=True, renumber=True)
    every = oracle.balances(line, result.stations, team=team, renumber=True)
    best = min((each.moves, -each.people_at_home) for each in every if each.cycle <= cycle_time)
    at_home = result.operators - len(result.balance.people_moved)
    assert (len(result.balance.moves), -at_home) == best


def test_a_task_that_nobody_can_do_is_named_and_one_that_hangs_on_one_person_too():
    line, trained = unlinked(5, 5, B={"machine": "Press"}), Operator("Ann")
    others = [Operator(name, skills={"press": 0}) for name in "XY"]
    with pytest.raises(NoBalanceError, match=r'Nobody present can do task "B" \(Press\)'):
        alb_xl.minimize_stations(line, 9, team=others)
    notes = alb_xl.minimize_stations(line, 9, team=[*others, trained]).notes
    assert any('only Ann can do task "B"' in note for note in notes)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"layout": "two-sided", "fewest_machines": True}, "Turn that goal off"),
        ({"max_operators": 2}, "use Manning"),
        ({"team": []}, "Nobody in the team"),
        ({"team": [Operator("A")] * 2}, "twice"),
        ({"team": [Operator(n) for n in range(201)]}, "may have 200 people"),
        ({"team": [Operator("A", times={"Z": 1})]}, "no task"),
        ({"team": [Operator("A", skills={"Z": 1})]}, "no task and no machine"),
    ],
)
def test_what_cannot_be_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        alb_xl.minimize_stations(unlinked(5, 5), 9, **{"team": [Operator("A")]} | options)


@pytest.mark.parametrize("engine", ["auto", "pulp"])
def test_an_empty_station_needs_nobody(engine):
    line = Line([Task("a", 5), Task("b", 5, "a", fixed_station=3)])
    options = {"team": [Operator("P"), Operator("Q")], "engine": engine}
    for result in (
        alb_xl.minimize_stations(line, 5, **options),
        alb_xl.minimize_cycle_time(line, 3, **options),
        alb_xl.minimize_idle_time(line, (5, 5), **options),
    ):
        assert (result.status, result.stations, result.operators) == ("optimal", 3, 2)
        assert result.to_dict()["station_team"].count(None) == 1
    assert not alb_xl.check_balance(line, {"a": 1, "b": 3}, 5, team=options["team"])


def test_more_stations_than_people_are_refused():
    with pytest.raises(NoBalanceError, match="3 stations need 3 people, and the team has 2"):
        alb_xl.minimize_cycle_time(LAMP, 3, team=[Operator("A"), Operator("B")])


def test_a_hand_balance_is_checked_in_the_times_of_the_best_people():
    team = [Operator("Slow", 0.5), Operator("Quick", 2)]
    assert alb_xl.check_balance(unlinked(40, 10), {"A": 1, "B": 2}, 20, team=team) == []
    assert (
        "overloaded" in alb_xl.check_balance(unlinked(40, 11), {"A": 1, "B": 2}, 20, team=team)[0]
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_search_and_the_model_agree_when_stations_may_open_anywhere(seed):
    line, team, rules = small_case(seed)
    found = set()
    for engine in "auto", "pulp":
        options = {"team": team, "engine": engine, "renumber": True, "fewest_moves": True} | rules
        with contextlib.suppress(NoBalanceError):
            got = alb_xl.minimize_cycle_time(line, len(team), **options)
            found.add((got.status, got.cycle_time, len(got.balance.moves)))
    assert {each[0] for each in found} <= {"optimal"}
    assert len(found) <= 1


@pytest.mark.parametrize("seed", range(8))
def test_a_team_on_a_u_agrees_with_brute_force(seed):
    line, team, rules = small_case(seed)
    options = {"team": team, "layout": "u", "engine": ["auto", "pulp"][seed % 2]} | rules
    every = oracle.balances(line, 3, **options)
    if not every:
        with pytest.raises(NoBalanceError):
            alb_xl.minimize_cycle_time(line, 3, **options)
        return
    got = alb_xl.minimize_cycle_time(line, 3, fewest_moves=True, **options)
    best = min((each.cycle, each.moves) for each in every)
    assert (got.status, got.balance.cycle_time, len(got.balance.moves)) == ("optimal", *best)


def test_a_large_team_has_a_good_first_balance_without_any_search():
    rng = random.Random(1)
    tasks = [
        alb_xl.Task(
            str(n),
            rng.randint(5, 45),
            [str(rng.randrange(n))] if n else [],
            machine=rng.choice("ABCD"),
        )
        for n in range(300)
    ]
    team = [
        alb_xl.Operator(
            f"P{n}", 0, {kind: rng.randint(14, 24) / 20 for kind in rng.sample("ABCD", 2)}
        )
        for n in range(60)
    ]
    problem = Problem(alb_xl.Line(tasks), Question(type=2, stations=60, team=team))
    instance, cycles = problem.instance, range(int(problem.shortest) + 1, problem.longest)
    best = [*filter(None, team_first_fit.shorter_cycles(instance, 60, cycles))][-1]
    assert is_valid(instance, best)
    assert best.cycle < 1.4 * sum(instance.times) / 60
