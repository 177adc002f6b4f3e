"""Values from the literature, on the graphs of Scholl (1993, 1999)."""

import csv

import pytest

import alb_xl

# Shin and Lee print the same for Mertens and Jackson, but 27 × 3 and 18 × 5 for Bowman, and 41 × 8
# and 35 × 10 for Sawyer. Their Bowman data must differ from the standard graph, whose longest task
# is above their lowest cycle time. The standard Sawyer graph has no idle time at 81 × 4.
EXPECTED = {
    "MERTENS": ((6, 30), 7, (29, 1), (7, 5), {1: 29, 2: 15, 3: 10, 4: 9, 5: 7, 6: 6}),
    "BOWMAN8": ((16, 32), 7, (28, 3), (17, 5), {3: 28, 4: 22, 5: 17}),
    "JACKSON": ((7, 21), 9, (12, 4), (7, 8), {3: 16, 4: 12, 5: 10, 6: 9, 7: 8, 8: 7}),
    "SAWYER30": (
        (34, 102),
        10,
        (81, 4),
        (41, 8),
        {4: 81, 5: 65, 6: 55, 7: 47, 8: 41, 9: 37, 10: 34},
    ),
}


@pytest.mark.parametrize("engine", ["auto", "pulp"])
@pytest.mark.parametrize("graph", EXPECTED)
@pytest.mark.long
def test_type_three_and_the_frontier(benchmarks, graph, engine):
    line = alb_xl.read_line(benchmarks / "scholl" / f"{graph}.IN2")
    cycles, most, best, local, frontier = EXPECTED[graph]
    options = {"engine": engine, "time_limit": 300}
    for method in ("best-first", "a", "b", "direct" if engine == "pulp" else "a"):
        result = alb_xl.minimize_idle_time(line, cycles, (None, most), method=method, **options)
        expected = ("feasible", *local) if method == "b" else ("optimal", *best)
        assert (result.status, result.cycle_time, result.stations) == expected
    rows = alb_xl.frontier(line, cycles, (None, most), **options)
    assert {row.stations: row.cycle_time for row in rows if row.status == "optimal"} == frontier


def cases(benchmarks, table, step):
    with (benchmarks / table).open(newline="") as file:
        for row in list(csv.DictReader(file))[::step]:
            line = alb_xl.read_line(benchmarks / "scholl" / row.pop("graph"))
            yield line, *map(int, row.values())


def test_type_one_optima(benchmarks):
    for line, cycle_time, _, stations in cases(benchmarks, "type1.csv", 3):
        result = alb_xl.minimize_stations(line, cycle_time, time_limit=60)
        assert (result.status, result.stations) == ("optimal", stations)


def test_type_two_bounds_never_contradict_published_ones(benchmarks):
    for line, stations, low, high in cases(benchmarks, "type2.csv", 6):
        result = alb_xl.minimize_cycle_time(line, stations, time_limit=0.3)
        assert result.bound <= high
        assert result.cycle_time >= low


def test_wee_mag_has_a_balance_below_its_published_least_idle_time(benchmarks):
    """The table gives 31 × 52 for 26 to 31 stations. This checks 31 × 51 from the raw file."""
    path = benchmarks / "scholl" / "WEE-MAG.IN2"
    at = alb_xl.minimize_cycle_time(alb_xl.read_line(path), 31).assignment
    rows = path.read_text("latin-1").split()
    times, pairs = rows[1:76], [row.split(",") for row in rows[76 : rows.index("-1,-1")]]
    assert all(at[a] <= at[b] for a, b in pairs)
    assert {
        sum(int(t) for i, t in enumerate(times, 1) if at[str(i)] == j) <= 51 for j in range(1, 32)
    } == {True}
    assert set(at.values()) == set(range(1, 32))
