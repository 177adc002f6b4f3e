"""What is said beside an answer, and in place of one. Each number must work when typed back."""

import random
import re

import pytest

import alb_xl
from alb_xl import InputError, Line, NoBalanceError, Task
from alb_xl.base.quantities import show_down, show_up
from tests.lines import LAMP, random_line, unlinked

NINETY_TEN = Line(
    [
        Task("fit", model_times={"A": 30, "B": 30}),
        Task("extra", predecessors="fit", model_times={"B": 200}),
    ],
    mix={"A": 90, "B": 10},
)


def refusal(solve, *arguments, **options):
    with pytest.raises(NoBalanceError) as error:
        solve(*arguments, **options)
    return str(error.value)


def number_after(words, text):
    return float(re.search(rf"{words} (\d+\.?\d*)", text)[1])


@pytest.mark.parametrize(
    ("number", "up", "down"),
    [
        (800 / 17, "47.0589", "47.0588"),
        (0.1 + 0.2, "0.3", "0.3"),
        (1e6 / 3, "333333.34", "333333.33"),
    ],
)
def test_numbers_are_rounded_towards_what_fits(number, up, down):
    assert (show_up(number), show_down(number)) == (up, down)


def test_the_advised_cycle_time_fits_every_task():
    line = unlinked(35, 40)
    message = refusal(alb_xl.minimize_stations, line, 30, utilization=0.85)
    assert message.count("raise the cycle time to 47.0589 s") == 2
    assert alb_xl.minimize_stations(line, 47.0589, utilization=0.85).stations == 2


def test_the_advised_cycle_time_keeps_the_rules_and_the_stations():
    line = unlinked(35, 40, 10, A={"together": "g"}, B={"together": "g"})
    assert "raise the cycle time to 75 s" in refusal(alb_xl.minimize_stations, line, 30)
    message = refusal(alb_xl.minimize_idle_time, LAMP, (None, 30), (2, 4))
    assert "raise the longest cycle time to 80 s" in message


@pytest.mark.parametrize("seed", range(24))
def test_a_shown_cycle_time_gives_no_more_stations_when_typed_back(seed):
    rng, line = random.Random(seed), random_line(seed, 7)
    options = [{"utilization": 0.85}, {"max_operators": 3}, {}][seed % 3]
    if not options:
        line = Line([Task(t.id, rng.uniform(3, 9), t.predecessors) for t in line.tasks])
    result = alb_xl.minimize_cycle_time(line, 3, **options)
    for typed in number_after("cycle time of", result.message), result.cycle_time:
        assert alb_xl.minimize_stations(line, typed, **options).operators <= 3


def test_a_near_miss_is_told():
    result = alb_xl.minimize_stations(LAMP, 3600 / 52.2)
    assert result.stations == 6
    assert result.notes == ("At a cycle time of 69 s, only a little longer, 5 stations would do.",)
    assert not alb_xl.minimize_stations(LAMP, 60.5).notes


def test_an_overload_never_reads_as_what_is_allowed():
    (fault,) = alb_xl.check_balance(unlinked(40), {"A": 1}, 47.0588, utilization=0.85)
    assert "40 s, where 39.9999 s are allowed" in fault


def test_a_model_over_the_cycle_is_named():
    assert alb_xl.minimize_stations(NINETY_TEN, 60).notes == (
        'Model "B" needs 230 s at station 1, more than the cycle time of 60 s. The line keeps pace '
        'only on average. To limit this, set the cap "Most load of one model".',
    )
    assert not alb_xl.minimize_stations(NINETY_TEN, 230).notes


def test_on_two_sides_a_models_waiting_counts():
    left, right = NINETY_TEN.tasks
    sided = [Task("fit", model_times=left.model_times, side="left")]
    sided.append(Task("extra", 0, "fit", model_times=right.model_times, side="right"))
    result = alb_xl.minimize_stations(Line(sided, mix=NINETY_TEN.mix), 210, layout="two-sided")
    assert result.notes[0].startswith('Model "B" needs 230 s at station 1')


def test_spare_stations_and_the_task_that_sets_the_cycle_are_named():
    assert alb_xl.minimize_cycle_time(unlinked(50, 25, 25), 4).notes == (
        "2 stations reach this cycle too.",
        'Task "A" takes 50 s, and sets the cycle time. More stations cannot shorten it: split it, '
        'or allow several operators at a station with "Most operators per station".',
        "Station 4 has no work, and so needs no operator. It is empty because the line has only "
        "3 tasks.",
    )
    assert not alb_xl.minimize_cycle_time(LAMP, 5).notes
    line = unlinked(30, 30, 10, A={"together": "g"}, B={"together": "g"})
    assert '"A" and "B" must share a station' in alb_xl.minimize_cycle_time(line, 2).notes[0]


def test_empty_stations_are_listed_without_hiding_any_that_has_work():
    fixed = {name: {"fixed_station": 10 * n} for n, name in enumerate("ABC", 1)}
    (note,) = alb_xl.minimize_stations(unlinked(5, 5, 5, **fixed), 9).notes
    assert note.startswith("Stations 1 to 9, 11 to 19 and 21 to 29 have no work")
    assert note.endswith('because task "C" may not be before station 30.')


def test_an_empty_station_has_no_operator_to_pay():
    result = alb_xl.minimize_cycle_time(unlinked(5, 5, B={"fixed_station": 3}), 3)
    costs = alb_xl.compare_costs([result], hours=8, operator_cost=30, station_cost=10)
    assert costs[["stations", "operators", "cost"]].values.tolist() == [[3, 2, 2 * 240 + 30]]


def test_two_sides_that_share_a_machine_are_told():
    sides = {"A": {"machine": "Press", "side": "left"}, "B": {"machine": "Press", "side": "right"}}
    shared, own = (
        alb_xl.minimize_stations(unlinked(6, 6, **sides), c, layout="two-sided") for c in (12, 11)
    )
    assert (shared.to_dict()["machines"], own.to_dict()["machines"], own.notes) == (1, 2, ())
    assert "both sides: Press at station 1" in shared.notes[0]


STRAINED = unlinked(*[5] * 7, **{name: {"amounts": {"Strain": 4}} for name in "ABCDEFG"})
THREE_KINDS = unlinked(1, 1, 1, **{name: {"machine": name} for name in "ABC"})
ON_ONE = unlinked(5, 5, 5, **{name: {"station": 1} for name in "ABC"})


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (
            lambda: alb_xl.minimize_cycle_time(STRAINED, 3, limits={"Strain": 6}),
            "No balance exists with at most 3 stations, because the Strain of a station may add up "
            "to at most 6. But 7 stations would do, and so would a limit of 12 on Strain.",
        ),
        (
            lambda: alb_xl.minimize_idle_time(LAMP, (40, 50), (2, 4)),
            "No balance exists with a cycle time of at most 50 s and at most 4 stations. But 8 "
            "stations would do, and so would a cycle time of 80 s.",
        ),
        (
            lambda: alb_xl.minimize_cycle_time(THREE_KINDS, 2, max_machines=1),
            "But 3 stations would do, and so would 2 kinds of machine at a station.",
        ),
        (
            lambda: alb_xl.minimize_stations(ON_ONE, 5, max_moves=0),
            "because at most 0 tasks may move. But a cycle time of 15 s would do, and so would "
            "2 moves.",
        ),
        (
            lambda: alb_xl.minimize_stations(NINETY_TEN, 60, model_cap=90),
            "But a cap of 200 s on one model's load would do.",
        ),
        (
            lambda: alb_xl.minimize_cycle_time(unlinked(1, A={"fixed_station": 4}), 2),
            'because task "A" is fixed to station 4. But 4 stations would do.',
        ),
        (
            lambda: alb_xl.minimize_stations(STRAINED, 9, limits={"Strain": 3.5}),
            "raise the limit. A limit of 4 on Strain would do.",
        ),
    ],
)
def test_one_message_says_what_would_work(ask, message):
    first, *others = refusal(ask).splitlines()
    assert first.endswith(message)
    assert not others or "alone has" in first


def test_no_move_is_proven_the_fewest():
    none = alb_xl.compare_moves(ON_ONE, stations=3)[0].to_dict()
    assert none["moves_proven"] and "It takes 0 moves, the fewest possible." in none["message"]


def test_a_period_with_no_demand_is_a_shutdown():
    line = unlinked(*[10] * 6)
    plan = alb_xl.plan_periods(line, {"July": 120, "August": 0, "September": 180}, hours=1)
    assert {name: result.stations for name, result in plan.items()} == {"July": 2, "September": 3}
    assert len(plan["September"].to_dict()["moves"]) == 2


def test_a_faulty_period_is_named():
    with pytest.raises(InputError, match='period "May"'):
        alb_xl.plan_periods(LAMP, {"April": 10, "May": -1}, hours=1)
    message = refusal(alb_xl.plan_periods, LAMP, {"April": 10, "May": 100}, hours=1)
    assert message.startswith('In period "May", at a takt of 36 s: task "5" takes 38 s')


def test_a_rule_that_sets_the_number_of_stations_is_named():
    (note,) = alb_xl.minimize_stations(unlinked(5, 5, 5, C={"fixed_station": 3}), 10).notes
    assert note.startswith('Task "C" may not be before station 3, so the line has that many.')


def test_two_sides_name_their_operators_and_a_station_out_of_range():
    result = alb_xl.minimize_cycle_time(unlinked(5, 5, 5), 2, layout="two-sided")
    assert "It needs 3 operators, the fewest possible." in result.message
    line = unlinked(5, 5, 5, C={"fixed_station": 7})
    said = refusal(alb_xl.minimize_idle_time, line, (5, 20), (2, 6), layout="two-sided")
    assert said.endswith("But 7 stations would do.")
