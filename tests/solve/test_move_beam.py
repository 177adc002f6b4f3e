"""The beam for the fewest moves, on its own: against brute force, and on lines of a real size."""

import itertools
from dataclasses import replace

import pytest

import alb_xl
from alb_xl.base.clock import Clock
from alb_xl.model.line import with_stations
from alb_xl.model.question import Question
from alb_xl.solve.engines.beam.moves import engine
from alb_xl.solve.goals.fewest_moves import FewestMoves
from alb_xl.solve.goals.minimizing import minimize
from alb_xl.solve.solver import solver_for
from alb_xl.solve.station.solution import is_valid
from tests import oracle
from tests.features import ruled_line
from tests.lines import large_line

RULES = ["fixed", "together", "apart", "zones", "models", "allowed", "machines", "limits"]
RULES += ["utilization", "confidence", "options"]
SIZE = 4


def after_runs(line, question, size, runs):
    """Return the goal and the beam's best solution, from the first that any method finds."""
    solver = solver_for(line, question, clock := Clock.start(60))
    solver.find_any(cycle := solver.problem.longest, size, clock)
    goal, best = FewestMoves(solver, solver.instance, size, cycle), solver.findings.smallest(cycle)
    search = goal.other_search(best)
    search.load(clock)
    for _ in range(runs):
        found = search.run(best, lambda: True)
        best = min(found or best, best, key=goal.cost)
    return goal, best


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("renumber", [[], ["renumber"]], ids=["numbered", "renumber"])
def test_it_finds_the_least_cost_under_any_rules(seed, renumber):
    for rules in list(itertools.combinations(RULES, 2))[seed::12]:
        line, options = ruled_line(seed, [*rules, "costs", *renumber])
        if not (every := oracle.balances(line, SIZE, **options)):
            continue
        cycle = float(min(each.cycle for each in every)) * 1.2
        question = Question(1, cycle_time=cycle, fewest_moves=True, **options)
        goal, best = after_runs(line, question, SIZE, runs=8)
        assignment = {
            task.id: station
            for tasks, station in zip(goal.instance.members, best.stations, strict=True)
            for task in tasks
        }
        origins = goal.instance.origins(best.stations, SIZE)
        moved = [task for task in line.tasks if origins[assignment[task.id] - 1] != task.station]
        least = min(each.move_cost for each in every if each.cycle <= cycle)
        assert sum(task.move_cost for task in moved) == least, rules


def floor(seed):
    line = large_line(seed, 90)
    return with_stations(line, alb_xl.minimize_stations(line, 3000).assignment)


@pytest.mark.parametrize("seed", range(2))
def test_it_opens_the_station_that_two_of_today_were_squeezed_out_of(seed):
    line = floor(seed)
    size, opened = max(task.station for task in line.tasks), 4 + 7 * seed
    squeezed = {task.id: task.station - (task.station >= opened) for task in line.tasks}
    question = Question(1, cycle_time=3000, fewest_moves=True, renumber=True)
    goal, best = after_runs(with_stations(line, squeezed), question, size, runs=8)
    assert goal.cost(best) <= sum(task.station == opened for task in line.tasks)


@pytest.mark.long
@pytest.mark.parametrize("cycle", [2750, 3350])
def test_it_moves_no_more_where_stations_open_and_close_anywhere(cycle):
    line = floor(3)
    size = alb_xl.minimize_stations(line, cycle).stations
    question = Question(1, cycle_time=cycle, fewest_moves=True)
    numbered, fixed = after_runs(line, question, size, runs=40)
    free, found = after_runs(line, replace(question, renumber=True), size, runs=40)
    assert free.cost(found) <= numbered.cost(fixed)


@pytest.mark.parametrize(
    "feature", ["fixed", "allowed", "costs", "moves", "team", "u", "operators"]
)
def test_a_search_with_todays_numbers_is_a_start_where_stations_open_anywhere(feature):
    tried = 0
    for seed in range(6):
        line, options = ruled_line(seed, [feature, "renumber"])
        every = oracle.balances(line, SIZE, **options | {"renumber": False})
        cycle = sum(task.time for task in line.tasks) * 2
        solver = solver_for(
            line, Question(1, cycle_time=cycle, fewest_moves=True, **options), Clock.start(60)
        )
        solver.find_any(ticks := solver.problem.longest, SIZE, Clock.start(60))
        goal = FewestMoves(solver, solver.instance, SIZE, ticks)
        if not every:
            continue
        numbered, start = goal.special_case(), solver.findings.smallest(ticks).padded(SIZE)
        assert not numbered.instance.renumbers
        best, _ = minimize(numbered, start, Clock.start(60))
        if is_valid(numbered.instance, best):
            assert is_valid(goal.instance, best)
            assert goal.cost(best) <= numbered.cost(best)
            tried += 1
    assert tried


@pytest.mark.long
@pytest.mark.parametrize("seed", range(2))
def test_passes_that_follow_the_best_one_keep_the_rules(seed, monkeypatch):
    monkeypatch.setattr(engine, "_LONG_LINE", 1)
    for rule in RULES:
        line, options = ruled_line(seed, [rule, "costs", "renumber"])
        if every := oracle.balances(line, SIZE, **options):
            cycle = float(min(each.cycle for each in every)) * 1.2
            question = Question(1, cycle_time=cycle, fewest_moves=True, **options)
            goal, best = after_runs(line, question, SIZE, runs=36)
            assert is_valid(goal.instance, best)
            assert goal.cost(best) == goal.cost(minimize(goal, best, Clock.start(60))[0])
