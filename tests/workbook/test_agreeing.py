"""Options and Trade-off agree with the balance on the Line sheet."""

import alb_xl
from alb_xl import Line, Task
from alb_xl.balance.layouts import Placement, as_it_stands
from alb_xl.base.clock import Clock
from alb_xl.model.question import Question
from alb_xl.studies.trade_off import trade_off
from alb_xl.workbook.sheets.trade_off import each_plan_once
from tests import files
from tests.files import block, named, run, stored
from tests.lines import large_line

CHAIN = [["Task", "Time", "Predecessors"], *([n, 75, n - 1] for n in range(1, 7))]


def test_options_recommend_the_fewest_stations_that_meet_the_takt(tmp_path):
    flags = "--cycle-time", 90, "--hours", 8, "--operator-cost", 20
    path = files.solved(files.write_csv(tmp_path / "t.csv", CHAIN), tmp_path / "a.xlsx", *flags)
    book = stored(path)
    notes = {row[0]: (row[1], row[-1]) for row in block(book, "options")[1:]}
    assert notes[3] == (150, "Too slow for 90")
    assert notes[6] == (75, "Best for 90, now 83.3% at 90")
    assert round(named(book, "figure_efficiency").value, 3) == 0.833
    assert [row[2] for row in block(book, "costs")[1:]] == [None, None, None, "Cheapest"]


def test_the_trade_off_is_no_worse_than_a_known_balance():
    line = large_line(2, 120)
    today = alb_xl.minimize_stations(line, 2600, time_limit=0.5).assignment
    line = Line([Task(**vars(task) | {"station": today[task.id]}) for task in line.tasks])
    known = alb_xl.minimize_stations(line, 3000, fewest_moves=True, time_limit=2).balance
    question = Question(1, cycle_time=3000)
    on_the_sheet = as_it_stands(line, question, known.cycle_time, Placement(known.assignment))
    plans = each_plan_once(trade_off(line, question, Clock.start(1e-3), [on_the_sheet]))
    within = [row.result.stations for most, row in plans.items() if most <= len(known.moves)]
    assert within[-1] <= known.size < within[0]


def test_the_trade_off_shows_each_plan_once(tmp_path):
    rows = [["Task", "Time", "Predecessors", "Station"]]
    rows += [[n, 10, n - 1, station] for n, station in enumerate([1, 1, 1, 2, 2, 2], 1)]
    path = tmp_path / "a.xlsx"
    run(
        "report", "moves", files.write_csv(tmp_path / "t.csv", rows), "--cycle-time", 60, "-o", path
    )
    assert [[*row[:2], row[4]] for row in block(stored(path), "trade_off")[1:]] == [
        [0, 2, "Proven"],
        [3, 1, "Proven"],
    ]
