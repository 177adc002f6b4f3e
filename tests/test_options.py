"""Models and options: how they are entered, and what the figures say of them."""

from statistics import NormalDist

import pytest

import alb_xl
from alb_xl import InputError, Line, Task
from tests import files

ROOF = Line([Task("A", 50, deviation=2), Task("B", 40, ["A"], deviation=3, take_rate=0.1)])


def test_a_load_is_the_average_and_the_peak_is_the_slowest_unit():
    figures = alb_xl.minimize_stations(ROOF, 60).to_dict()
    assert (figures["loads"], figures["peak_loads"]) == ([54], [90])
    assert figures["on_time"] == [pytest.approx(0.9 * NormalDist(50, 2).cdf(60))]


def test_a_rare_heavy_option_is_never_folded_into_a_normal_curve():
    assert alb_xl.minimize_stations(ROOF, 60, confidence=0.85).stations == 1
    assert alb_xl.minimize_stations(ROOF, 60, confidence=0.95).stations == 2
    assert "95%" in alb_xl.check_balance(ROOF, {"A": 1, "B": 1}, 60, confidence=0.95)[0]


def test_the_cap_limits_the_peak():
    assert alb_xl.minimize_stations(ROOF, 60, model_cap=89).stations == 2


def test_past_ten_options_the_chance_is_cautious_and_says_so():
    tasks = [Task(n, 1, take_rate=0.5, deviation=0) for n in range(12)]
    result = alb_xl.minimize_stations(Line(tasks), 8)
    assert result.to_dict()["on_time"] == [pytest.approx(848 / 1024)]  # at most 6 of the other 10
    assert "cautious estimate" in " ".join(result.notes)


def test_of_equal_balances_the_steadiest_is_chosen():
    times = [(9, 1), (9, 1), (1, 9), (1, 9)]
    tasks = [Task(n, model_times={"X": x, "Y": y}) for n, (x, y) in enumerate(times)]
    result = alb_xl.minimize_stations(Line(tasks, mix={"X": 1, "Y": 1}), 10)
    assert result.to_dict()["peak_loads"] == [10, 10]


def test_an_option_has_one_rate_which_any_of_its_tasks_may_give():
    line = Line([Task("A", 10, option="roof"), Task("B", 20, option="Roof", take_rate=0.3)])
    assert [(t.option, t.take_rate) for t in line.tasks] == [("Roof", 0.3)] * 2


@pytest.mark.parametrize(
    ("rates", "words"),
    [((0.2, 0.3), "another take rate"), ((None, None), "no take rate"), ((35, 35), "0 to 100%")],
)
def test_a_rate_that_cannot_be(rates, words):
    with pytest.raises(InputError, match=words):
        Line([Task(n, 5, option="Roof", take_rate=rate) for n, rate in enumerate(rates)])


@pytest.mark.parametrize(
    ("header", "cell"), [("Take rate", "35%"), ("Penetration (%)", 35), ("Einbaurate", 0.35)]
)
def test_take_rates_under_their_usual_names(header, cell, tmp_path):
    rows = [["Task", "Time", "Option", header], ["A", 10, "all", None], ["B", 20, "Roof", cell]]
    path = files.write_csv(tmp_path / "a.csv", rows)
    assert files.solve_json(path, "--stations", 1)["loads"] == [17]
    again = files.solved(path, tmp_path / "a.xlsx", "--stations", 1)
    assert files.solve_json(again)["peak_loads"] == [30]


def test_a_column_option_with_no_rates_is_a_remark(tmp_path):
    rows = [["Task", "Time", "Option"], ["A", 10, None], ["B", 20, "Roof"]]
    assert files.solve_json(files.write_csv(tmp_path / "a.csv", rows), "--stations", 1)[
        "loads"
    ] == [30]


TICKS = [["Task", "Time", "Eco", "Pro"], ["A", 10, "x", "✓"], ["B", 20, None, 2], ["C", 5, 1, "X"]]


def test_one_time_with_a_tick_or_a_count_for_each_model(tmp_path):
    path, mix = files.write_csv(tmp_path / "a.csv", TICKS), ["--mix", "Eco=3", "--mix", "Pro=1"]
    assert files.solve_json(path, "--stations", 1, *mix)["model_loads"] == {
        "Eco": [15],
        "Pro": [55],
    }
    again = files.solved(path, tmp_path / "a.xlsx", "--stations", 1, *mix)
    assert files.solve_json(again)["loads"] == [25]
    assert "charged in full" in files.run("solve", path, "--stations", 1, "--json").stderr


@pytest.mark.long
def test_the_loads_and_peaks_follow_a_hand_move(tmp_path):
    rows = [["Task", "Time X", "Time Y", "Option", "Take rate", "Std dev"]]
    rows += [
        ["A", 30, 40, None, None, 1],
        ["B", 20, None, "Roof", 0.5, 1],
        ["C", 35, 30, None, None, 1],
    ]
    flags = ["--cycle-time", 50, "--mix", "X=1", "--mix", "Y=1", "--in-order"]
    path = files.solved(files.write_csv(tmp_path / "a.csv", rows), tmp_path / "a.xlsx", *flags)
    moved = files.edited(path, tmp_path / "moved.xlsx", E15=1, E16=1, E17=1)
    same = files.edited(path, tmp_path / "same.xlsx")
    after, again = map(files.stored, files.convert([moved, same], "xlsx", tmp_path))
    assert files.block(again, "more_loads") == files.block(files.stored(path), "more_loads")
    assert files.block(after, "loads")[1][1] == 72.5
    assert files.block(after, "more_loads")[:2] == [
        ["On time (%)", "Peak load", "Peak unit", "Load X", "Load Y"],
        ["?", 85, "X + Roof", 75, 70],
    ]


@pytest.mark.long
def test_orders_from_a_file_are_put_in_order_on_the_sheet(tmp_path):
    rows = [["VIN", "Model", "Steam", "Options", "Qty"], ["V1", "pro", "x", "Wi-Fi", 2]]
    rows += [["V2", "Eco", None, "-", 3], ["V3", "Plus", None, "Hot fill; Auto-dose", None]]
    orders, path = files.write_csv(tmp_path / "orders.csv", rows), tmp_path / "a.xlsx"
    said = files.run(
        "report", "sequence", files.TEMPLATES / "washer.xlsx", "--orders", orders, "-o", path
    )
    assert "Optimal: in this order" in said.stdout
    assert sorted(row[1:4] for row in files.block(files.stored(path), "sequence")) == [
        *[["V1", "Pro", "Steam, Wi-Fi"]] * 2,
        *[["V2", "Eco", None]] * 3,
        ["V3", "Plus", "Auto-dose, Hot fill"],
    ]
    files.write_csv(orders, [*rows, ["V4", "Eco", None, "Steem"]])
    said = files.run("report", "sequence", path, "--orders", orders, "--in-place", status=2)
    assert (
        'Orders!A8: "Steem" is no model or option of this line. Did you mean "Steam"?'
        in said.stderr
    )
