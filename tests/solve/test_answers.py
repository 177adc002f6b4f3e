import subprocess
import sys
from dataclasses import replace
from types import SimpleNamespace

import pulp
import pytest

import alb_xl
from alb_xl import InputError, Line, NoBalanceError, Task
from alb_xl.base import clock
from alb_xl.model.line import with_stations
from alb_xl.solve.engines.search import directed
from tests.lines import LAMP, LAMP_FRONTIER, large_line, random_line, unlinked


@pytest.mark.parametrize("engine", ["search", "pulp"])
@pytest.mark.parametrize(
    ("times", "cycle_time"),
    [
        ((0.1, 0.2), 0.3),
        ((1 / 3,) * 3, 1),
        ((0.333333333333333,) * 3, 1),
        ((0, 0, 5), 5),
        ((0, 0), 1),
    ],
)
def test_decimal_and_zero_times_are_exact(times, cycle_time, engine):
    result = alb_xl.minimize_stations(unlinked(*times), cycle_time, engine=engine).to_dict()
    assert (result["stations"], result["status"], result["resolution"]) == (1, "optimal", None)


def test_unruly_times_are_rounded_and_the_result_says_so():
    line = unlinked(8.587638888888891, 3.14159265358979, 5.4, 2)
    result = alb_xl.minimize_cycle_time(line, 2)
    assert result.to_dict()["resolution"] == 0.0001
    assert "rounded up to a resolution of 0.0001 s" in result.message
    assert (result.status, result.cycle_time) == ("optimal", pytest.approx(10.54159265358979))
    assert alb_xl.minimize_stations(line, 8.587638888888891).stations == 3


def test_the_last_station_is_not_left_nearly_empty():
    assert sorted(alb_xl.minimize_stations(unlinked(*[5] * 9), 20).to_dict()["loads"]) == [15] * 3


def test_the_figures_follow_their_definitions():
    line = Line([Task("A", 6), Task("B", 9, "A"), Task("C", 7, "B")])
    figures = alb_xl.minimize_stations(line, 12).to_dict()
    expected = {"type": 1, "stations": 3, "cycle_time": 12, "bottleneck": 9, "idle_time": 14}
    expected |= {"efficiency": 22 / 36, "balance_delay": 14 / 36, "smoothness_index": 13**0.5}
    expected |= {"theoretical_minimum": 2, "output_per_hour": 300, "bound": 3, "gap": 0}
    assert {key: figures[key] for key in expected} == pytest.approx(expected)
    assert alb_xl.minimize_stations(line, 12).to_frame()["Station"].tolist() == [1, 2, 3]


@pytest.mark.parametrize("engine", ["auto", "pulp"])
def test_at_the_limit_the_best_balance_comes_with_its_bound(engine):
    result = alb_xl.minimize_stations(large_line(0, 300), 1100, time_limit=1e-6, engine=engine)
    assert result.status == "feasible"
    assert result.gap == pytest.approx(1 - result.bound / result.stations)
    assert result.message.startswith("Not proven")


@pytest.mark.parametrize("engine", ["auto", "pulp"])
def test_ctrl_c_returns_the_best_so_far(engine, monkeypatch):
    monkeypatch.setattr(clock, "_SECONDS_BETWEEN_REPORTS", 0)
    reports = []

    def interrupt(text):
        reports.append(text)
        if sum("Best" in each for each in reports) == 3:
            raise KeyboardInterrupt

    result = alb_xl.minimize_stations(
        large_line(0, 300), 1100, time_limit=600, engine=engine, progress=interrupt
    )
    assert (result.status, len(result.assignment)) == ("feasible", 300)


def test_todays_balance_is_the_starting_point():
    line = large_line(3, 60)
    first = alb_xl.minimize_cycle_time(line, 12, time_limit=1)
    again = alb_xl.minimize_cycle_time(with_stations(line, first.assignment), 12, time_limit=1e-6)
    assert again.cycle_time <= first.cycle_time


@pytest.mark.parametrize("seed", range(6))
def test_the_balance_is_the_same_on_any_cores_and_when_solved_again(seed):
    line = large_line(seed, 45)
    one, two = (alb_xl.minimize_stations(line, 2100, threads=threads) for threads in (1, 2))
    again = alb_xl.minimize_stations(with_stations(line, one.assignment), 2100)
    assert one.assignment == two.assignment == again.assignment


@pytest.mark.parametrize("seed", range(16))
def test_the_search_and_the_models_agree(seed):
    line = random_line(seed, 14)
    cycle_time = max(task.time for task in line.tasks) + seed
    found = [
        alb_xl.minimize_stations(line, cycle_time, engine=e, time_limit=60)
        for e in ("search", "pulp")
    ]
    assert {(each.status, each.stations) for each in found} == {("optimal", found[0].stations)}


def test_a_search_that_had_to_forget_proves_nothing_false(monkeypatch):
    line = large_line(2, 120)
    known = alb_xl.minimize_stations(line, 1300, time_limit=1)
    monkeypatch.setattr(directed, "MOST_BYTES", 450_000)
    cramped = alb_xl.minimize_stations(line, 1300, time_limit=1)
    assert cramped.bound <= known.stations
    assert cramped.stations >= known.bound


def test_a_chain_of_five_thousand_tasks():
    line = Line([Task(i, 7, [i - 1] if i else []) for i in range(5000)])
    result = alb_xl.minimize_stations(line, 75)
    assert (result.status, result.stations) == ("optimal", 500)


def test_a_small_line_needs_no_heavy_library_and_gets_the_compiled_answer():
    code = (
        "import sys, alb_xl; from tests.lines import LAMP;"
        "print(alb_xl.minimize_cycle_time(LAMP, 6).assignment);"
        "print({'numba', 'pandas', 'xlwings', 'matplotlib'} & set(sys.modules))"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    alb_xl.minimize_stations(large_line(0, 45), 1100)
    assert printed.splitlines() == [str(alb_xl.minimize_cycle_time(LAMP, 6).assignment), "set()"]


def test_other_solvers_can_be_named():
    with pytest.raises(InputError, match=r'"nope" is not installed. Use one of: .*HiGHS'):
        alb_xl.minimize_stations(LAMP, 60, solver="nope")
    if "PULP_CBC_CMD" not in pulp.listSolvers(onlyAvailable=True):
        pytest.skip("this PuLP has no CBC")
    result = alb_xl.minimize_cycle_time(LAMP, 5, solver="cbc").to_dict()
    assert (result["cycle_time"], result["proven_by"]) == (69, "PuLP (PULP_CBC_CMD)")


def test_a_small_set_of_conflicting_rules_is_named():
    rules = {
        "4": {"together": "g"},
        "8": {"together": "g"},
        "7": {"apart": "h"},
        "5": {"zone": "x"},
    }
    rules |= {"2": {"fixed_station": (1, 3)}, "12": {"apart": "h"}}
    rules["8"]["apart"] = "h"
    line = Line([replace(task, **rules.get(task.id, {})) for task in LAMP.tasks])
    with pytest.raises(NoBalanceError) as error:
        alb_xl.minimize_stations(line, 100)
    assert str(error.value).splitlines()[1:] == [
        'Task "4" is in Together group "g".',
        'Task "8" is in Together group "g".',
        'Task "7" is in Apart group "h".',
        'Task "8" is in Apart group "h".',
    ]


@pytest.mark.parametrize(
    ("ask", "kind", "words"),
    [
        (
            lambda: alb_xl.minimize_stations(LAMP, 37),
            NoBalanceError,
            r'"5" takes 38 s.*Most operators per station',
        ),
        (
            lambda: alb_xl.minimize_idle_time(LAMP, (40, 50), (2, 4)),
            NoBalanceError,
            "at most 50 s and at most 4 stations",
        ),
        (lambda: alb_xl.minimize_idle_time(LAMP, (40, None), (None, 8)), InputError, "one station"),
        (lambda: alb_xl.minimize_idle_time(LAMP, (90, 40)), InputError, "lowest first"),
        (lambda: alb_xl.minimize_stations(LAMP, float("nan")), InputError, "above 0"),
        (lambda: alb_xl.minimize_cycle_time(LAMP, 2.5), InputError, "whole number"),
        (lambda: alb_xl.minimize_cycle_time(unlinked(0, 0), 2), InputError, "no time"),
        (lambda: alb_xl.minimize_stations(LAMP, 60, max_moves=2), InputError, "today's stations"),
        (
            lambda: alb_xl.minimize_idle_time(
                large_line(0, 12, 10**6), None, (3, 6), method="direct"
            ),
            InputError,
            "Narrow the cycle range",
        ),
    ],
)
def test_questions_without_an_answer_say_why(ask, kind, words):
    with pytest.raises(kind, match=words):
        ask()


def test_the_frontier_ends_where_a_rule_leaves_further_stations_empty():
    line = with_stations(unlinked(*[10] * 8), dict.fromkeys("ABCDEFGH", 1))
    rows = alb_xl.frontier(line, max_moves=2)
    assert [(row.stations, row.cycle_time) for row in rows] == [(1, 80), (2, 60), (3, 60)]


def test_the_cheapest_option_that_meets_demand_within_budget():
    options = alb_xl.frontier(LAMP, station_range=(2, 9))
    assert {option.stations: option.cycle_time for option in options} == LAMP_FRONTIER
    costs = {"hours": 8, "operator_cost": 30, "station_cost": 10, "demand": 500}
    cheapest = alb_xl.compare_costs(options, **costs).query("cheapest")
    assert cheapest[["stations", "cost", "cost_per_unit"]].values.tolist() == [[6, 1500, 3]]
    assert not alb_xl.compare_costs(options, **costs, budget=1499)["cheapest"].any()


def test_each_period_moves_from_the_one_before():
    solution = alb_xl.plan_periods(
        unlinked(*[10] * 6), {"May": 120, "June": 180, "July": 180}, hours=1
    )
    assert [result.stations for result in solution.values()] == [2, 3, 3]
    assert [len(result.to_dict().get("moves", [])) for result in solution.values()] == [0, 2, 0]


def test_the_check_finds_each_kind_of_fault():
    line = unlinked(
        *[4] * 7,
        B={"predecessors": "A", "zone": "wet"},
        C={"fixed_station": 2, "zone": "dry"},
        D={"together": "t", "apart": "a"},
        E={"together": "t"},
        F={"apart": "a"},
    )
    faults = alb_xl.check_balance(line, {"A": 2, "B": 1, "C": 1, "D": 3, "E": 2, "F": 3}, 7)
    words = [
        "no station",
        "its predecessor",
        "fixed station",
        "must share",
        "must not",
        "another zone",
    ]
    assert all(
        word in fault for word, fault in zip([*words, *["overloaded"] * 3], faults, strict=True)
    )


def test_a_run_that_closes_its_gap_keeps_its_proof():
    from alb_xl.base import pulp_runner

    if not hasattr(pulp_runner.pulp, "LpSolveStatus"):
        pytest.skip("only PuLP 4 tells a closed gap from an optimum")
    closed = SimpleNamespace(status=pulp_runner.pulp.LpSolveStatus.GapLimit, has_solution=True)
    problem = SimpleNamespace(objective=7)
    assert pulp_runner._pulp_verdict(problem, closed, in_time=True) == (True, 7)
    assert pulp_runner._pulp_verdict(problem, closed, in_time=False).bound < 0
