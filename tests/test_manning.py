"""Manning, beside an exhaustive search over who does which tasks."""

import itertools
import random
from dataclasses import replace

import pytest

from alb_xl import InputError, Line, NoBalanceError, Operator, Task, plan_manning
from alb_xl.studies.manning.plan import breaches
from tests.lines import LAMP, unlinked


def small_case(seed):
    rng = random.Random(seed)
    line = Line([Task(i, rng.randint(10, 60), machine=rng.choice("xyz")) for i in range(4)])
    team = [Operator(name, rng.choice([0.5, 0.8, 1, 1.25])) for name in "ABC"]
    return (
        line,
        team,
        {"most_tasks": 2, "max_machines": rng.randint(1, 2), "reach": rng.randint(1, 3)},
    )


def every_share_out(line, team, most_tasks, max_machines, reach):
    """Each is (output, tasks by person). By Hall's theorem, the worst set of tasks decides."""
    rows = range(len(line.tasks))
    sets = [own for size in range(len(rows) + 1) for own in itertools.combinations(rows, size)]

    def machines(own):
        return len({line.tasks[i].machine for i in own})

    allowed = [
        own
        for own in sets
        if len(own) <= most_tasks
        and machines(own) <= max_machines
        and (not own or own[-1] - own[0] <= reach)
    ]
    for plan in itertools.product(allowed, repeat=len(team)):
        output = min(
            3600
            * sum(p.efficiency for p, own in zip(team, plan, strict=True) if set(own) & set(some))
            / sum(line.tasks[i].time for i in some)
            for some in sets[1:]
        )
        yield round(output, 6), plan


def every_plan(line, team, **limits):
    """Each is (output, operators, machines)."""
    for output, plan in every_share_out(line, team, **limits):
        machines = sum(len({line.tasks[i].machine for i in own}) for own in plan)
        yield output, sum(map(bool, plan)), machines


@pytest.mark.parametrize("seed", range(10))
def test_output_operators_and_machines_agree_with_brute_force(seed):
    line, team, limits = small_case(seed)
    every = set(every_plan(line, team, **limits))
    if not (most := max(every)[0]):
        with pytest.raises(NoBalanceError, match="No manning exists"):
            plan_manning(line, team=team, **limits)
        return
    got = plan_manning(line, team=team, **limits)
    assert (got.status, got.output_per_hour) == ("optimal", pytest.approx(most))
    assert sum(got.machines.values()) == min(each[2] for each in every if each[0] == most)
    got = plan_manning(line, team=team, output_per_hour=most / 2, **limits)
    fewest = min(each[1:] for each in every if each[0] >= most / 2)
    assert (got.status, got.operators, sum(got.machines.values())) == ("optimal", *fewest)


def test_operators_who_are_alike_reach_the_ideal_and_are_numbered():
    got = plan_manning(LAMP, operators=14, time_limit=1.5).to_dict()
    assert (got["status"], got["output_per_hour"]) == ("optimal", pytest.approx(14 * 3600 / 299))
    assert list(got["shares"]) == [str(n) for n in range(1, 15)]
    assert plan_manning(LAMP, output_per_hour=100, time_limit=1.5).operators == 9


def test_the_check_finds_what_is_wrong():
    good = plan_manning(unlinked(30, 30, 30), operators=3, reach=1)
    bad = replace(good, shares={"1": {"A": 0.6, "C": 0.6}})
    assert list(breaches(bad)) == ["1 has more than an hour of work.", "1 has tasks too far apart."]


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        ({}, InputError, "Give one"),
        ({"operators": 3, "output_per_hour": 5}, InputError, "not both"),
        ({"operators": 201}, InputError, "1 to 200"),
        ({"operators": 3}, NoBalanceError, "3 operators cover all 12 tasks"),
        (
            {"team": [Operator(n) for n in "ABCD"], "output_per_hour": 99},
            NoBalanceError,
            "cannot pass 47.3",
        ),
    ],
)
def test_what_cannot_be_is_refused(given, error, words):
    with pytest.raises(error, match=words):
        plan_manning(LAMP, **given)


@pytest.mark.parametrize("output", [1e-308, 5e-324, 1e-12])
def test_a_tiny_output_needs_only_that_every_task_is_covered(output):
    line = Line([Task(n, 10 * n) for n in range(1, 5)])
    manning = plan_manning(line, output_per_hour=output, most_tasks=3)
    assert (manning.status, manning.operators) == ("optimal", 2)


@pytest.mark.parametrize("seed", range(8))
def test_changes_and_a_stock_of_machines_agree_with_brute_force(seed):
    line, team, limits = small_case(seed)
    limits |= {"max_machines": 2, "reach": 3}
    rng, kind = random.Random(seed), line.tasks[0].machine
    today = {person.name: rng.sample(range(4), 2) for person in team}
    changes_for = []
    for output, plan in every_share_out(line, team, **limits):
        if sum(any(line.tasks[i].machine == kind for i in own) for own in plan) <= 2:
            new = (set(own) - set(had) for own, had in zip(plan, today.values(), strict=True))
            changes_for.append((output, sum(map(len, new))))
    given = limits | {"team": team, "today": today, "machine_stock": {kind: 2}}

    target = 0.9 * max(changes_for)[0]
    got = plan_manning(line, output_per_hour=target, **given)
    assert len(got.changes) == min(n for output, n in changes_for if output >= target)
    assert (got.status, got.to_dict()["changes_proven"]) == ("optimal", True)

    got = plan_manning(line, most_changes=2, **given)
    assert got.output_per_hour == pytest.approx(max(out for out, n in changes_for if n <= 2))


def test_with_nothing_changed_nothing_changes():
    first = plan_manning(LAMP, output_per_hour=100, time_limit=1.5)
    again = plan_manning(LAMP, output_per_hour=100, today=first.shares, time_limit=1.5)
    assert (again.status, again.changes) == ("optimal", [])


def test_nobody_gets_less_than_the_smallest_share():
    line = unlinked(102, 98)
    assert plan_manning(line, operators=2).output_per_hour == pytest.approx(36)
    got = plan_manning(line, operators=2, least_share=0.1)
    assert min(share for own in got.shares.values() for share in own.values()) >= 0.1 - 1e-9
    assert got.status == "optimal"
    # Each spends at least a tenth on the other's task, and so the two can still even out.
    assert got.output_per_hour == pytest.approx(36)
    assert got.shares["1"].keys() == got.shares["2"].keys()


def test_an_output_out_of_reach_carries_the_best_plan_and_what_would_close_it():
    line = Line([Task("A", 60, machine="Buttonhole"), Task("B", 10, machine="Flat")])
    given = {"team": [Operator(name) for name in "PQR"], "machine_stock": {"buttonhole": 1}}
    with pytest.raises(NoBalanceError, match="one more Buttonhole would give") as raised:
        plan_manning(line, output_per_hour=90, **given)
    best = raised.value.best
    assert (best.output_per_hour, best.machines["Buttonhole"]) == (60, 1)
    assert best.message.startswith("Short of 90 an hour, by 30.")
    assert best.notes[0].startswith("30 minutes of overtime")


@pytest.mark.parametrize("skilled", [False, True])
def test_a_long_line_has_a_plan_however_short_the_time(skilled):
    rng = random.Random(1)
    line = Line([Task(i, rng.randint(5, 40), machine=rng.choice("xyz")) for i in range(400)])
    team = [Operator(f"P{w}", rng.choice([0.8, 1, 1.2]) if skilled else 1) for w in range(100)]
    got = plan_manning(line, team=team, most_tasks=6, time_limit=0.3)
    assert not list(breaches(got))
    assert got.status == "feasible"
    assert got.output_per_hour > 0.6 * got.bound
