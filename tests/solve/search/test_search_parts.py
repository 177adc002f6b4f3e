"""Each bound and dominance rule by itself, on cases small enough to see through."""

import itertools
import random

import numpy as np
import pytest

from alb_xl import Line, Task
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import for_python
from alb_xl.model.question import Question
from alb_xl.solve.engines.bounds import CycleBounds, Weights, packing_weights, station_windows
from alb_xl.solve.engines.heuristics import priority_rules
from alb_xl.solve.engines.search import loads, pruning, tree
from alb_xl.solve.engines.search.directed import DirectedSearch
from alb_xl.solve.engines.search.direction import Direction
from alb_xl.solve.engines.search.packing import price_weights, raised_times
from alb_xl.solve.engines.search.tables import HASH, IDLE, LEVEL, NONE, WORDS
from alb_xl.solve.solver import solver_for
from tests.lines import LAMP, unlinked


def instance_of(line):
    return solver_for(line, Question(2, stations=1), Clock.start(1)).instance


def chain(*times):
    return Line([Task(i, time, [i - 1] if i else []) for i, time in enumerate(times)])


def at_the_root(line, cycle, size=9):
    instance = instance_of(line)
    times = np.array(instance.times)

    def run(function, *arguments):
        return function(*map(for_python, arguments))

    walk = DirectedSearch(
        run, Direction(instance, False), size, cycle, times, packing_weights(times, cycle, 4)
    )
    problem, memory, workspace = map(for_python, (walk.problem, walk.tree, walk.workspaces[0]))
    loads.unpack(problem, memory, workspace, 0)
    return problem, memory, workspace


def test_tails_know_that_a_task_cannot_straddle_stations():
    problem, _, workspace = at_the_root(chain(3, 8, 3, 5), 10)
    assert list(problem.bounds.span) == [3, 2, 1, 1]
    assert [pruning.runs_late(problem, workspace.done, left) for left in (2, 3)] == [True, False]


def test_tails_know_that_a_follower_in_another_zone_starts_a_station():
    zones = ["wet", "wet", "dry", None, "wet"]
    tasks = [Task(i, 1, [i - 1] if i else [], zone=zone) for i, zone in enumerate(zones)]
    problem, _, _ = at_the_root(Line(tasks), 10)
    assert list(problem.bounds.span) == [3, 3, 2, 1, 1]


def test_room_that_nothing_fits_is_idle():
    problem, _, workspace = at_the_root(unlinked(8, 8, 7, 3, 3, 1), 10)
    assert pruning.unavoidable_idle(problem, workspace.done) == 3


def test_tasks_over_a_third_go_two_to_a_station():
    problem, _, workspace = at_the_root(unlinked(7, 7, 7, 7, 8), 20)
    pruning.weigh_rest(problem, workspace)
    assert [pruning.too_heavy(problem, workspace, 0, left) for left in (2, 3)] == [True, False]


@pytest.mark.parametrize("seed", range(30))
def test_no_load_outweighs_its_cap(seed):
    rng = random.Random(seed)
    cycle = rng.choice([12, 30, 100, 7001])
    times = np.array([rng.randint(0, cycle) for _ in range(9)])
    prices = price_weights(times, cycle, Clock.start(60))
    raised = Weights(raised_times(times, cycle)[None], np.array([cycle]))
    picks = np.array(list(itertools.product((0, 1), repeat=9)))
    fitting = picks[picks @ times <= cycle]
    for rows, caps in (packing_weights(times, cycle, 99), prices, raised):
        assert (fitting @ rows.T <= caps).all()


def test_prices_see_what_the_sum_of_times_cannot():
    assert (
        price_weights(np.array([6, 6, 6, 5, 5, 5, 5, 2]), 10, Clock.start(60)).least_stations == 5
    )


def test_a_task_that_nothing_can_join_takes_the_whole_cycle():
    assert raised_times(np.array([8, 7, 3, 0]), 10).tolist() == [10, 7, 3, 0]


def test_jackson_needs_no_less_time_and_all_the_followers():
    tasks = [
        Task("a", 5),
        Task("b", 4),
        Task("c", 6),
        Task("x", 1, ["a", "b", "c"]),
        Task("y", 2, ["a"]),
    ]
    problem, _, _ = at_the_root(Line(tasks), 10)
    assert [[problem.bounds.dominators[j, i] for i in range(3)] for j in range(3)] == [
        [0, 0, 0],
        [1, 0, 1],
        [0, 0, 0],
    ]


@pytest.mark.parametrize(
    "rules", [{"B": {"fixed_station": 1}}, {"B": {"apart": "x"}, "C": {"apart": "x"}}]
)
def test_rules_switch_jackson_off(rules):
    assert at_the_root(unlinked(5, 4, 1), 10)[0].bounds.dominators[1, 0]
    assert not at_the_root(unlinked(5, 4, 1, **rules), 10)[0].bounds.dominators[1, 0]


def test_jackson_holds_within_a_zone():
    line = unlinked(5, 4, 1, A={"zone": "wet"}, B={"zone": "wet"}, C={"zone": "dry"})
    dominators = at_the_root(line, 10)[0].bounds.dominators
    assert (dominators[1, 0], dominators[2, 0]) == (1, 0)


def test_a_task_that_is_left_out_limits_the_idle_time():
    problem, _, workspace = at_the_root(unlinked(7, 4, 1), 10)
    assert pruning.idle_if_passed(problem, workspace, 0, 0, 99) == 6
    workspace.load[0] = 1
    assert pruning.idle_if_passed(problem, workspace, 0, 1, 99) == 2
    assert pruning.idle_if_taken(problem, workspace, 1, 1, 99) == 2


def test_a_load_is_maximal_if_what_would_fit_clashes():
    problem, _, workspace = at_the_root(unlinked(3, 4, A={"apart": "x"}, B={"apart": "x"}), 10)
    assert not pruning.is_maximal(problem, workspace, 1, 6)
    loads.shift_load(problem, workspace, 1, 1)
    assert pruning.is_maximal(problem, workspace, 1, 6)


def test_reach_holds_only_sums_that_precedence_allows():
    problem, _, workspace = at_the_root(chain(3, 4, 70), 100)
    loads.find_reach(problem, workspace, loads.list_candidates(problem, workspace, 1, 100))
    assert [free for free in range(101) if loads.can_fill(problem, workspace, 0, free, 0)] == [
        0,
        3,
        7,
        77,
    ]


def test_memory_compares_whole_sets_and_not_hashes():
    _, memory, workspace = at_the_root(unlinked(3, 4), 10)
    assert tree.recall(memory, workspace.words, 0) == 0
    tree.flip(workspace.words, 1)
    assert tree.recall(memory, workspace.words, 0) == NONE


def test_a_node_with_one_more_task_done_outdoes():
    problem, memory, workspace = at_the_root(unlinked(3, 4), 10)

    def add(level, done, key):
        rows = np.zeros((1, WORDS + 1), np.int64)
        rows[0, [LEVEL, IDLE, HASH, WORDS]] = level, 10 * level, key, done
        return tree.add_node(memory, for_python(rows), 0)

    node = add(1, 0, 0)
    for level, expected in (2, False), (1, True):
        tree.remember(memory, add(level, 0b10, problem.keys[1]))
        assert pruning.is_dominated(problem, memory, workspace, node) == expected


def test_the_cycle_steps_to_the_next_load_that_can_occur():
    bounds = CycleBounds(instance_of(unlinked(10, 10, 11)))
    assert (bounds.least_cycle(2), bounds.next_load(12)) == (20, 20)


def test_station_windows():
    assert station_windows(instance_of(chain(6, 6, 6, 1)), 3, 10) == ([1, 2, 2, 2], [2, 2, 3, 3])


def test_ranked_positional_weight_as_worked_on_paper():
    solution = priority_rules.fill_stations(
        instance_of(LAMP), 69, priority_rules.ranked_positional_weight
    )
    assert solution.stations == (1, 4, 1, 2, 2, 3, 3, 3, 4, 4, 5, 5)
