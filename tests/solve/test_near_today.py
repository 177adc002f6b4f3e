"""Rebalancing a long line by refilling today's stations."""

import random

import pytest

import alb_xl
from alb_xl import Line, Task
from alb_xl.base.clock import Clock
from alb_xl.model.line import with_stations
from alb_xl.model.question import Question
from alb_xl.solve.engines.heuristics import priority_rules
from alb_xl.solve.goals.fewest_moves import FewestMoves
from alb_xl.solve.goals.near_today import near_today
from alb_xl.solve.solver import solver_for
from alb_xl.solve.station.solution import is_valid
from alb_xl.solve.way_back import assignment_of
from tests.lines import large_line, random_line


def refilled(line, size, cycle_time):
    solver = solver_for(line, Question(1, cycle_time), Clock.start(60))
    return solver, near_today(solver.instance, size, solver.problem.longest, solver.clock)


@pytest.mark.parametrize(("urgent", "free"), ["ab", "ba"])
def test_a_station_gives_up_the_task_that_holds_up_no_other(urgent, free):
    first = [Task(name, 5, station=1) for name in "ab"]
    solver, found = refilled(Line([*first, Task("c", 7, [urgent], station=2)]), 3, 7)
    assert assignment_of(solver.problem, next(found)) == {urgent: 1, "c": 2, free: 3}


def solutions_are_valid(line, today, cycle_time):
    size = alb_xl.minimize_stations(line, cycle_time, time_limit=0.3).stations
    solver, found = refilled(with_stations(line, today), size, cycle_time)
    solutions = list(found)
    for solution in solutions:
        assert is_valid(solver.instance, solution)
        assert solution.size <= size
        assert solution.cycle <= solver.problem.longest
    return len(solutions)


def test_any_stations_of_today_give_valid_solutions():
    """Today's may break precedence, lie past the end of the line, or be missing."""
    count = 0
    for seed in range(20):
        line, rng = random_line(seed, 12), random.Random(seed)
        today = {task.id: rng.randint(1, 8) for task in line.tasks[seed % 3 :]}
        count += solutions_are_valid(line, today, 2 * max(task.time for task in line.tasks))
    assert count > 40


@pytest.mark.parametrize("longest", [1000, 1_000_000])
@pytest.mark.parametrize("change", [0.96, 1.04])
def test_a_new_takt_gives_valid_solutions(longest, change):
    line = large_line(3, 120, longest)
    today = alb_xl.minimize_stations(line, 3 * longest, time_limit=0.3).assignment
    assert solutions_are_valid(line, today, round(3 * longest * change))


def test_the_fewest_moves_start_near_today_on_a_long_line():
    def by_rule(line, cycle_time, rule):
        solver = solver_for(line, Question(1, cycle_time), Clock.start(60))
        return solver, priority_rules.fill_stations(solver.instance, solver.problem.longest, rule)

    line = large_line(3, 300)
    solver, today = by_rule(line, 3000, priority_rules.largest_candidate)
    line = with_stations(line, assignment_of(solver.problem, today))
    solver, fresh = by_rule(line, 2880, priority_rules.ranked_positional_weight)
    goal = FewestMoves(solver, solver.instance, fresh.size, solver.problem.longest)
    assert goal.cost(goal.start(fresh, solver.clock)) < goal.cost(fresh) / 3


def test_every_station_hands_one_small_task_to_the_end_of_a_long_line():
    chain = [Task(f"c{n}", 24, [f"c{n - 1}"] * (n > 1), station=n) for n in range(1, 73)]
    small = [Task(f"s{n}", 1, station=n) for n in range(1, 73)]
    result = alb_xl.minimize_stations(Line(chain + small), 24, fewest_moves=True).to_dict()
    assert (result["stations"], len(result["moves"]), result["moves_proven"]) == (75, 72, True)
