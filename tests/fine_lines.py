"""Seeded small lines with fine times, and every claim about them that a brute force refutes.

Fine times are where a solver that counts in floating point goes wrong.
"""

import itertools
import random
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import alb_xl
from alb_xl import Line, NoBalanceError, Operator, Task
from tests import oracle

FEATURES = ("mix", "team", "confidence", "moves", "utilization", "crews", "fixed", "costs")
_CHANCES = (0.25, 0.25, 0.3, 0.5, 0.15, 0.1, 0.15, 0.15)


class Case(NamedTuple):
    line: Line
    stations: int
    decimals: int
    options: dict


class Verdict(NamedTuple):
    """How many claims were looked at, how many of them were proofs, and the false ones."""

    claims: int = 0
    proofs: int = 0
    false: tuple = ()

    def __add__(self, other):
        return Verdict(*(a + b for a, b in zip(self, other, strict=True)))


def _exact(number):
    return Fraction(str(number))


def make_case(seed):
    rng = random.Random(seed)
    decimals, stations = rng.randint(2, 6), rng.choice([2, 3, 3, 3, 4])
    features = {f for f, chance in zip(FEATURES, _CHANCES, strict=True) if rng.random() < chance}
    if "team" in features:
        features -= {"confidence", "crews"}
    count = rng.randint(5, 7 if stations == 4 or features & {"team", "crews"} else 9)
    options = {"engine": rng.choice(["auto", "pulp"]), "threads": 1}
    # Some lines have many equal loads, and some have tasks of very different lengths.
    pool = [round(rng.uniform(1, 20), decimals) for _ in range(rng.choice([3, 50, 50]))]
    pool += [round(rng.uniform(0.01, 0.2), decimals)] * (len(pool) // 10)
    mix = {"A": rng.randint(1, 9), "B": rng.randint(1, 9)} if "mix" in features else {}
    today = sorted(rng.randint(1, stations) for _ in range(count))
    tasks = []
    for number in range(count):
        before = [str(other) for other in range(number) if rng.random() < 0.2]
        task = Task(str(number), rng.choice(pool), before)
        if mix:
            task = replace(task, model_times={model: rng.choice(pool) for model in mix})
        if "moves" in features:
            task = replace(task, station=today[number])
        if "costs" in features:
            task = replace(task, move_cost=round(rng.uniform(1, 9), 4))
        if "fixed" in features and number == count // 2:
            task = replace(task, fixed_station=(stations, stations))
        tasks.append(task)
    if "moves" in features:
        options["max_moves"] = rng.randint(1, 5)
    if "confidence" in features:
        options |= {"variation": rng.choice([0.1, 0.2]), "confidence": rng.choice([0.9, 0.95])}
    if "utilization" in features:
        options["utilization"] = rng.choice([0.85, 0.9])
    if "crews" in features:
        options["max_operators"] = 2
    if "team" in features:
        paces = [0.7, 0.85, 0.9, 1, 1, 1.1, 1.3]
        options["team"] = [
            Operator(name, rng.choice(paces), {str(rng.randrange(count)): rng.choice([0, 1.2])})
            for name in "PQRS"[: stations + rng.randint(-1 if "fixed" in features else 0, 1)]
        ]
    return Case(Line(tasks, mix=mix), stations, decimals, options)


def _judge(what, solve, best, slack=1e-9):
    """Compare a solve with the best value, which is None if no balance exists."""
    try:
        value, bound, is_proven = solve()
    except NoBalanceError as error:
        is_false = best is not None and "in time" not in str(error)
        return Verdict(1, 1, (f"{what}: no balance, but {float(best)} works",) if is_false else ())
    if best is None or value < best * (1 - slack) or bound > best * (1 + slack) + 1e-12:
        return Verdict(1, is_proven, (f"{what}: {value} with a bound of {bound}, not {best}",))
    return Verdict(1, is_proven)


def _figures(result, value):
    return value, result.bound, result.status == "optimal"


def _second_goal(result, key, proof):
    figures = result.to_dict()
    return figures[key], figures[key] * figures[proof], figures[proof]


def judge_balancing(seed):
    """Ask Type II, and then Type I at or just below that cycle time, or Type III."""
    line, stations, decimals, options = make_case(seed)
    every, rng = sorted(oracle.balances(line, stations, **options)), random.Random(-seed)
    least = min((each.cycle for each in every), default=None)
    # A margin is a root, which the solver rounds up in the sixth digit.
    slack = 3e-5 if "confidence" in options else 1e-9

    def shortest_cycle():
        result = alb_xl.minimize_cycle_time(line, stations, **options)
        return _figures(result, result.cycle_time)

    verdict = _judge("Type II", shortest_cycle, least, slack)
    if least is None:
        return verdict
    if rng.random() < 0.2:

        def least_idle_time():
            result = alb_xl.minimize_idle_time(line, None, (2, stations), **options)
            return _figures(result, result.balance.size * result.cycle_time)

        paid = min(max(2, each.size) * each.cycle for each in every)
        return verdict + _judge("Type III", least_idle_time, paid, slack)

    cycle_time = rng.choice([least, least, rng.choice(every).cycle])
    step = cycle_time / 10**4 if "confidence" in options else Fraction(1, 10**decimals)
    cycle_time += rng.choice([step, -step] if "confidence" in options else [0, -step])
    fitting = [each for each in every if each.cycle <= cycle_time]
    if not fitting:  # more stations may do, and the brute force has not tried those
        return verdict
    size = min(each.size for each in fitting)
    fitting = [each for each in fitting if each.size == size]
    goal = {}
    if "max_moves" in options:
        goal = {"fewest_moves": True}
    elif "max_operators" not in options and rng.random() < 0.5:
        goal = {"level": True}

    @cache
    def solved():
        return alb_xl.minimize_stations(line, cycle_time, **options, **goal)

    verdict += _judge("Type I", lambda: _figures(solved(), solved().balance.size), size)
    if verdict.false:
        return verdict
    if "fewest_moves" in goal:
        cheapest = min(each.move_cost for each in fitting)
        verdict += _judge(
            "moves", lambda: _second_goal(solved(), "move_cost", "moves_proven"), cheapest
        )
    if "level" in goal:
        spread = min(each.spread for each in fitting)
        verdict += _judge(
            "spread", lambda: _second_goal(solved(), "spread", "spread_proven"), spread, 1e-6
        )
    return verdict


def judge_two_sides(seed):
    rng = random.Random(seed)
    decimals = rng.randint(2, 6)
    tasks = [
        Task(
            str(number),
            _exact(round(rng.uniform(1, 20), decimals)),
            [str(other) for other in range(number) if rng.random() < 0.3],
            side=rng.choice(["", "left", "right"]),
        )
        for number in range(5)
    ]
    line = Line(tasks)
    least = min(each.cycle for each in oracle.balances(line, 2, layout="two-sided"))

    def shortest_cycle():
        result = alb_xl.minimize_cycle_time(line, 2, layout="two-sided", engine="pulp")
        return _figures(result, result.cycle_time)

    return _judge("two sides", shortest_cycle, least)


def _most_output(times, paces, tasks_of):
    """With the people's tasks given: no set of tasks gets more than the hours of its people."""
    return min(
        3600
        * sum(pace for pace, own in zip(paces, tasks_of, strict=True) if set(own) & set(tasks))
        / sum(times[task] for task in tasks)
        for count in range(len(times))
        for tasks in itertools.combinations(range(len(times)), count + 1)
    )


def judge_manning(seed):
    """The most output, and then the fewest machines for it."""
    rng = random.Random(seed)
    decimals, count = rng.randint(2, 6), rng.randint(3, 4)
    times = [round(rng.uniform(5, 60), decimals) for _ in range(count)]
    paces, kinds = rng.choices([0.7, 0.85, 1, 1, 1.1], k=3), rng.choices("abc", k=count)
    line = Line([Task(str(n), times[n], machine=kinds[n]) for n in range(count)])
    team = [Operator(name, pace) for name, pace in zip("PQR", paces, strict=True)]
    choices = [own for n in range(3) for own in itertools.combinations(range(count), n)]
    plans = [
        (_most_output(times, paces, plan), sum(len({kinds[t] for t in own}) for own in plan))
        for plan in itertools.product(choices, repeat=3)
        if len({task for own in plan for task in own}) == count
    ]
    most = max(output for output, _ in plans)
    manning = alb_xl.plan_manning(line, team=team, most_tasks=2)
    output, false = manning.output_per_hour, []
    if output > most * (1 + 1e-8) or manning.bound < most * (1 - 3e-6):
        false.append(f"manning: {output} with a bound of {manning.bound}, not {most}")
    fewest = min(machines for each, machines in plans if each >= output * (1 - 1e-9))
    if manning.fewest_machines_proven and sum(manning.machines.values()) > fewest:
        false.append(f"manning: {manning.machines}, not {fewest} machines")
    return Verdict(2, (manning.status == "optimal") + manning.fewest_machines_proven, tuple(false))


def judge(seed):
    """Of twenty lines, one has two sides and one is manned."""
    verdict = {0: judge_two_sides, 10: judge_manning}.get(seed % 20, judge_balancing)(seed)
    return verdict._replace(false=tuple(f"line {seed}, {text}" for text in verdict.false))
