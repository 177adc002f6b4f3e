"""The launch order of a paced line, against every order there is."""

import itertools
import random
from collections import Counter
from dataclasses import replace

import pytest

import alb_xl
from alb_xl import InputError, Line, Task, plan_sequence
from tests.lines import LAMP

MIX = {"A": 2, "B": 1, "C": 1}


def mixed(seed, **options):
    """A balance at a cycle of 10, with one or two tasks at each station, and some orders."""
    rng, tasks = random.Random(seed), []
    for station in range(1, 4):
        crew = 2 if station == 2 and options.get("max_operators") else 1
        times = {model: crew * rng.randint(4, 9) for model in MIX} | {"C": crew * 11}
        tasks.append(Task(f"t{station}", model_times=times, fixed_station=station))
        option = rng.choice(["Roof", "Hook"])
        tasks.append(Task(f"o{station}", 2.5, fixed_station=station, option=option, take_rate=0.2))
    result = alb_xl.minimize_stations(Line(tasks, mix=MIX), 10, **options)
    labels = sorted(result.line.options)
    return result, [[rng.choice("ABC"), *rng.sample(labels, rng.randint(0, 1))] for _ in range(6)]


def overloads(result, units, drift):
    """By station, straight from the definition."""
    found = []
    for tasks, crew in zip(result.balance.stations, result.balance.crews, strict=True):
        cycle, starts, total = crew * result.cycle_time, [0] * crew, 0
        for place, labels in enumerate(units):
            done = [task for task in tasks if not task.option or task.option in labels]
            end = starts[place % crew] + sum(t.model_times.get(labels[0], t.time) for t in done)
            total += max(0, end - cycle * (1 + drift))
            starts[place % crew] = max(0, min(end, cycle * (1 + drift)) - cycle)
        found.append(total)
    return found


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("options", [{}, {"max_operators": 2}, {"engine": "pulp"}], ids=str)
def test_it_is_the_best_of_all_orders(seed, options):
    result, orders = mixed(seed, **options)
    found = plan_sequence(result, orders=orders, drift=0.15)
    least = min(sum(overloads(result, each, 0.15)) for each in itertools.permutations(orders))
    assert (found.status, found.overload) == ("optimal", pytest.approx(least))
    assert sorted(found.order) == [*range(6)]
    launched = [orders[index] for index in found.order]
    assert found.station_overloads == pytest.approx(overloads(result, launched, 0.15))


@pytest.mark.parametrize("seed", range(8))
def test_a_long_order_is_annealed_and_its_bound_holds(seed):
    result, orders = mixed(seed, max_operators=2)
    found = plan_sequence(result, orders=orders * 30, drift=0.2, time_limit=0.2)
    launched = [(orders * 30)[index] for index in found.order]
    assert found.bound <= found.overload == pytest.approx(sum(overloads(result, launched, 0.2)))


def test_the_users_own_order_is_checked_as_it_is():
    result, _ = mixed(0)
    orders = [["C"]] * 4 + [["A"]] * 4
    found = plan_sequence(result, orders=orders, keep_order=True)
    assert (found.order, found.status) == ([*range(8)], "feasible")
    assert found.overload == pytest.approx(sum(overloads(result, orders, 0.25)))
    assert found.message.startswith("Checked: in your order")


def test_units_from_the_mix_have_its_demand_and_its_rates():
    result, _ = mixed(1)
    labels = Counter(itertools.chain(*plan_sequence(result, units=40, time_limit=0.1).orders))
    assert labels == {"A": 20, "B": 10, "C": 10, **dict.fromkeys(result.line.options, 8)}


@pytest.mark.parametrize("seed", range(20))
def test_every_order_that_keeps_a_ratio_rule_has_no_overload_there(seed):
    rng = random.Random(seed)
    tasks = [Task("base", model_times={m: rng.randint(6, 9) for m in "AB"})]
    tasks.append(Task("roof", rng.randint(3, 5), option="Roof", take_rate=0.1))
    result = alb_xl.minimize_cycle_time(Line(tasks, mix={"A": 1, "B": 1}), 1)
    result = replace(result, balance=replace(result.balance, cycle_time=10))
    kinds = [[model, *option] for model in "AB" for option in ([], ["Roof"])]
    rules = plan_sequence(result, orders=kinds, drift=0.5).to_dict()["ratio_rules"]
    assert bool(rules) == (max(tasks[0].model_times.values()) + tasks[1].time > 10)
    for rule, units in itertools.product(rules, itertools.product(kinds, repeat=6)):
        has = [{*rule["labels"]} <= {*unit} for unit in units]
        if all(sum(has[n : n + rule["among"]]) <= rule["most"] for n in range(6)):
            assert overloads(result, units, 0.5) == [0]


def test_on_two_sides_the_waiting_counts():
    tasks = [Task("L", 10, side="left", take_rate=0.5), Task("R", 4, ["L"], side="right")]
    result = alb_xl.minimize_stations(Line(tasks), 10, layout="two-sided")
    assert plan_sequence(result, orders=[["L"]], drift=0.1).overload == 3


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"orders": [["A", "Rof"]]}, r'orders\[0\], "Rof" is no model or option.*"Roof"'),
        ({"orders": [["A", "B"]]}, "has one model"),
        ({"orders": [["A"]] * 2001}, "1 to 2,000 units"),
        ({"orders": []}, "1 to 2,000 units"),
        ({"drift": -1}, "Drift"),
    ],
)
def test_what_cannot_be_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        plan_sequence(mixed(0)[0], **given)


def test_a_u_is_refused():
    with pytest.raises(InputError, match="two units at once"):
        plan_sequence(alb_xl.minimize_stations(LAMP, 70, layout="u"))
