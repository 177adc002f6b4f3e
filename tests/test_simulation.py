"""The simulation, beside exact values and a plain SimPy model."""

import csv
from statistics import NormalDist

import pytest

import alb_xl
from alb_xl import InputError, Line, Operator, Task, simulate
from alb_xl.base.clock import Clock
from alb_xl.studies.simulation.drawing import Breakdowns
from alb_xl.studies.simulation.improving import Buffering, bottleneck
from alb_xl.studies.simulation.launching import launch_order
from alb_xl.studies.simulation.running import Shift, Simulator
from tests import simpy_line
from tests.lines import LAMP


def chain(times, spread=0.0, **options):
    tasks = [
        Task(n, t, [n - 1] * bool(n), deviation=spread * t, apart="a") for n, t in enumerate(times)
    ]
    return alb_xl.minimize_stations(Line(tasks), options.pop("cycle", max(times)), **options)


@pytest.mark.parametrize("places", [0, 1, 3])
def test_two_exponential_stations_make_what_theory_says(places):
    got = simulate(chain([36, 36], 1), buffers=places, units=100_000)
    assert got.output_per_hour == pytest.approx(100 * (places + 2) / (places + 3), rel=0.01)
    assert got.blocked[0] == pytest.approx(1 / (places + 3), abs=0.01)
    assert (got.starved[0], got.blocked[1]) == (0, 0)
    assert all(
        sum(each) == pytest.approx(1)
        for each in zip(got.working, got.blocked, got.starved, strict=True)
    )


def test_the_margin_covers_the_truth_about_19_times_in_20():
    result = chain([36, 36], 1)
    runs = [simulate(result, buffers=2, units=20_000, seed=seed) for seed in range(100)]
    assert 88 <= sum(abs(run.output_per_hour - 80) <= run.margin for run in runs) <= 99


@pytest.mark.parametrize("buffers", [0, 4])
def test_with_fixed_times_it_makes_exactly_the_output_on_paper(buffers):
    for result in (
        alb_xl.minimize_cycle_time(LAMP, 5),
        chain([20, 88, 41], cycle=30, max_operators=3),
    ):
        got = simulate(result, buffers=buffers, units=1000)
        assert (got.output_per_hour, got.margin) == (pytest.approx(got.on_paper, rel=1e-9), 0)


def test_crews_agree_with_simpy():
    got = simulate(chain([25, 85, 55], 0.5, cycle=30, max_operators=3), buffers=[0, 2])
    stations = [{0: [(t, t / 2)]} for t in (25, 85, 55)]
    judged = simpy_line.output_per_hour(stations, [1, 3, 2], [0, 2], [0], 10_000)
    assert got.output_per_hour == pytest.approx(judged, rel=0.015)


@pytest.mark.parametrize("spread", [0, 0.3])
def test_mixed_models_agree_with_simpy(spread):
    times = [{"A": 20, "B": 50}, {"A": 40, "B": 10}, {"A": 30, "B": 30}]
    tasks = [Task(n, 0, [n - 1] * bool(n), model_times=own) for n, own in enumerate(times)]
    result = alb_xl.minimize_cycle_time(Line(tasks, mix={"A": 200, "B": 100}), 3, variation=spread)
    got = simulate(result)
    stations = [{m: [(t, spread * t)] for m, t in own.items()} for own in times]
    judged = simpy_line.output_per_hour(stations, [1, 1, 1], [0, 0], "ABA", 9_000)
    assert (got.launch_order, got.output_per_hour) == (
        list("ABA"),
        pytest.approx(judged, rel=0.015),
    )


def test_a_team_works_at_its_own_pace():
    assert (
        simulate(chain([36], cycle=99, team=[Operator("A", 0.5)]), units=100).output_per_hour == 50
    )


def test_the_launch_order_spreads_each_model_out():
    assert "".join(launch_order({"A": 30, "B": 10, "C": 10, "D": 10, "E": 0})) == "ABACDA"


def test_the_same_seed_gives_the_same_figures():
    first, again, other = (simulate(chain([9, 9], 0.3), units=500, seed=seed) for seed in (1, 1, 2))
    assert first == again != other


def test_a_place_goes_where_it_buys_most_and_the_bottleneck_is_found():
    simulator = Simulator(chain([10, 10, 30, 31, 10], 0.5).balance, [Breakdowns()] * 5)
    now = simulator.run([0] * 4, 20_000, 1, Shift(100, 1))
    gain = next(Buffering(simulator, 20_000, 1, None).gains([0] * 4, now, Clock.start(60)))
    assert (gain.gaps, bottleneck(simulator, [0] * 4, now, 1, Clock.start(60))) == ([2], 3)
    assert gain.simulation.output_per_hour > now.output_per_hour + now.margin
    assert 0 < now.demand_met < 0.2


def test_esc_stops_a_long_run():
    def press_esc(text):
        raise KeyboardInterrupt

    with pytest.raises(InputError, match="was stopped"):
        simulate(chain([9, 9], 0.3), units=10**9, progress=press_esc)


@pytest.mark.parametrize(
    ("options", "given", "words"),
    [
        ({"layout": "u"}, {}, "Only a straight line"),
        ({"layout": "two-sided"}, {}, "Only a straight line"),
        ({}, {"buffers": [1]}, "has 4 gaps"),
        ({}, {"buffers": -1}, "0 to 1,000 places"),
        ({}, {"mtbf": 30}, "need both"),
        ({}, {"mtbf": [30], "mttr": 2}, "has 5 stations"),
        ({}, {"mtbf": -1, "mttr": 2}, "0 or more"),
        ({}, {"buffers": 1, "drift": 0.2}, "has no buffers"),
        ({}, {"units": 0}, "Units to simulate"),
    ],
)
def test_what_cannot_be_is_refused(options, given, words):
    with pytest.raises(InputError, match=words):
        simulate(alb_xl.minimize_cycle_time(LAMP, 5, **options), **given)


@pytest.mark.parametrize(("demand", "words"), [(104, "demand is met"), (500, "gain nothing more")])
def test_the_buffer_list_goes_on_until_the_demand_is_met_or_nothing_is_gained(demand, words):
    simulator, shift = (
        Simulator(chain([30] * 4, 1).balance, [Breakdowns()] * 4),
        Shift(8 * demand, 8),
    )
    buffering = Buffering(simulator, 20_000, 1, shift)
    gains = list(
        buffering.gains([0] * 3, simulator.run([0] * 3, 20_000, 1, shift), Clock.start(60))
    )
    assert sum(len(gain.gaps) for gain in gains) > 20
    assert words in buffering.why_it_ended


def test_breakdowns_agree_with_the_exact_values(benchmarks):
    for case in csv.DictReader((benchmarks / "breakdowns.csv").read_text().splitlines()):
        times, mtbf, mttr = (
            [*map(float, case[key].split())] for key in ("seconds", "mtbf", "mttr")
        )
        run = simulate(chain(times, 1), buffers=int(case["buffer"]), mtbf=mtbf, mttr=mttr)
        assert run.output_per_hour == pytest.approx(float(case["output_per_hour"]), rel=0.015)
        shares = zip(run.working, run.blocked, run.starved, run.down, strict=True)
        assert [*map(sum, shares)] == pytest.approx([1, 1])
        assert run.down[0] / run.working[0] == pytest.approx(mttr[0] / mtbf[0])


def test_an_option_is_drawn_by_its_rate_and_stays_with_its_unit():
    roof = {"take_rate": 0.25, "option": "Roof"}
    tasks = [Task("A", 40, apart="a", **roof), Task("B", 40, ["A"], apart="a", **roof)]
    result = alb_xl.minimize_stations(Line(tasks), 10)
    run = simulate(result, buffers=1000, units=40_000)
    assert run.output_per_hour == pytest.approx(360, rel=0.02)
    # With no buffer, a unit passes on when the slower of two neighbours is done: 40 × (1 − 0.75²).
    assert simulate(result).output_per_hour == pytest.approx(3600 / 17.5, rel=0.02)


@pytest.mark.parametrize("layout", ["straight", "u", "two-sided"])
def test_a_paced_line_with_fixed_times_never_stops(layout):
    result = alb_xl.minimize_stations(LAMP, 70, layout=layout)
    run = simulate(result, drift=0, units=500)
    assert [run.output_per_hour, run.on_paper] == pytest.approx([3600 / 70] * 2)
    assert run.needs_help == run.stops_the_line == [0] * result.stations


def test_with_no_drift_a_paced_station_needs_help_as_often_as_it_is_late():
    run = simulate(chain([50, 56], 0.05, cycle=60), drift=0, units=20_000)
    late = [1 - NormalDist(time, 0.05 * time).cdf(60) for time in (50, 56)]
    assert run.needs_help == pytest.approx(late, abs=0.01)
    assert run.stops_the_line == pytest.approx(late, abs=0.01)
    assert run.output_per_hour < run.output_with_helpers == 60
    assert simulate(chain([50, 56], 0.05, cycle=60), drift=0.25, units=2000).needs_help == [0, 0]


def test_a_run_that_the_time_limit_cuts_short_ends_the_list_of_buffers_and_keeps_the_figures():
    tasks = [alb_xl.Task(name, 30, deviation=9, apart="a") for name in "ABC"]
    balance = alb_xl.minimize_stations(alb_xl.Line(tasks), 30).balance
    simulator = Simulator(balance, [Breakdowns()] * 3)
    now = simulator.run([0, 0], 1000, 1)
    simulator.go_on_within(Clock.start(0), now)
    buffering = Buffering(simulator, 1000, 1, None)
    assert list(buffering.gains([0, 0], now, Clock.start(60))) == []
    assert buffering.why_it_ended.startswith("The time limit ended")
    assert bottleneck(simulator, [0, 0], now, 1, Clock.start(60)) in range(3)
