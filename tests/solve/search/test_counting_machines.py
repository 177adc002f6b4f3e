"""The search for the fewest machines alone. In a solve, the model settles a small line first."""

import random
from dataclasses import replace

import pytest

import alb_xl
from alb_xl import Line, Task
from alb_xl.base.clock import Clock
from alb_xl.model.question import Question
from alb_xl.solve.engines.anneal.engine import LocalSearch, Target
from alb_xl.solve.engines.search import direction
from alb_xl.solve.goals.fewest_kinds import FewestMachines, FewestSplits
from alb_xl.solve.solver import solver_for
from alb_xl.solve.station.solution import is_valid
from tests import oracle
from tests.features import ruled_line
from tests.lines import random_line

RULES = ["fixed", "apart", "zones", "models", "operators", "allowed", "limits"]
LAYOUTS = ["straight", "u"]


def goal_for(line, size, cycle_time, layout="straight", **options):
    question = Question(1, cycle_time, layout=layout, **options)
    solver = solver_for(line, question, Clock.start(60))
    return FewestMachines(solver, solver.instance, size, solver.problem.longest)


def assert_the_fewest_is(machines, goal):
    def decide(cost):
        return goal.solver.engines.decide(goal.kept(cost), goal.size, goal.cycle, goal.solver.clock)

    assert decide(machines - 1) == (None, True)
    found = [decide(4 * len(goal.solver.line.tasks))[0]]
    assert goal.search(found[0], found.append, goal.solver.clock) == machines
    assert goal.cost(found[-1]) == machines
    assert all(is_valid(goal.instance, solution) for solution in found)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("seed", range(11, 25))
def test_it_matches_the_oracle_under_every_rule(seed, layout):
    rng = random.Random(seed)
    line, options = ruled_line(seed, ["machines", RULES[seed % 7], *rng.sample(RULES, seed % 2)])
    options["max_machines"] += 1
    every = oracle.balances(line, 4, layout=layout, **options)
    for size, cycle_time in rng.sample(sorted((b.size, b.cycle) for b in every), 3):
        fitting = (b for b in every if b.size <= size and b.cycle <= cycle_time)
        goal = goal_for(line, size, cycle_time, layout, **options)
        assert_the_fewest_is(min(b.machines_at(cycle_time) for b in fitting), goal)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("seed", [0, 1, 17, 86])
def test_it_matches_the_model_when_every_load_leaves_a_bookmark(seed, layout, monkeypatch):
    """Seed 17 reaches one set of tasks twice with different machines. 86 needs a bookmark."""
    monkeypatch.setattr(direction, "_CHILDREN_PER_TURN", 1)
    rng, tasks = random.Random(seed), random_line(seed, 10).tasks
    line = Line(
        [
            replace(task, machine=rng.choice(["a", "b", "c", "", "a, b"][: 4 + seed % 2]))
            for task in tasks
        ]
    )
    cycle_time, options = max(task.time for task in tasks) + 3, {"max_operators": 1 + seed % 2}
    known = alb_xl.minimize_stations(
        line, cycle_time, layout=layout, engine="pulp", fewest_machines=True, **options
    ).to_dict()
    assert known["machines_proven"]
    goal = goal_for(line, known["operators"], cycle_time, layout, **options)
    assert_the_fewest_is(known["machines"], goal)


def test_it_stands_back_where_a_node_would_have_two_sums_to_keep():
    line = Line([Task(n, 1, machine="ab"[n % 2], subassembly="pq"[n // 2]) for n in range(4)])
    machines = goal_for(line, 2, 2)
    assert machines.has_search
    assert not FewestSplits(machines.solver, machines.kept(2), 2, machines.cycle).has_search
    assert not replace(machines, instance=replace(machines.instance, max_moves=1)).has_search


@pytest.mark.parametrize("seed", range(6))
def test_the_local_search_counts_machines_at_a_crew_as_the_oracle_does(seed):
    line, options = ruled_line(seed, ["machines", "operators"])
    options["max_machines"] = 3
    every = oracle.balances(line, 4, **options)
    cycle_time = min(each.cycle for each in every)
    least = min(b.machines_at(cycle_time) for b in every if b.cycle == cycle_time)
    goal = goal_for(line, 4, cycle_time, **options)
    for cost, reached in (least, True), (least - 1, False):
        target = Target(goal.kept(cost), goal.cycle)
        local = LocalSearch(4, None, target, lambda *_: None, goal.cost)
        local.try_briefly(6, goal.solver.clock)
        assert (local.best is not None and goal.cost(local.best) == cost) == reached
        assert reached or local.best is None
