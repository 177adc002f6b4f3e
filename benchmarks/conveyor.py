"""Mixed lines on a conveyor: launch orders beside CP-SAT, and what a steady balance saves."""

import random
from collections.abc import Iterator
from dataclasses import replace

import alb_xl
from alb_xl import Line, Result, Task
from benchmarks import data

_GRAPHS = ("KILBRID", "TONGE70", "ARC83", "LUTZ3", "MUKHERJE", "ARC111")
_MIX, _RATES = {"A": 5, "B": 3, "C": 2}, {"P": 0.15, "Q": 0.25, "R": 0.35, "S": 0.5}
_TASKS_AT_A_STATION, _UNITS, _SECONDS_FOR_AN_ORDER = 6, 200, 1


def sequences(seed: int, limit: float) -> Iterator[str]:
    """Yield the overload of each seeded case, for us and for CP-SAT. A star is a proof."""
    cases = data.supplied("sequencing")
    yield "| Stations, models, units | alb-xl | CP-SAT |\n| --- | --- | --- |"
    for size in cases.SIZES:
        runs = (solve(cases.make(*size, seed), limit) for solve in (cases.ours, cases.cpsat))
        yield (
            f"| {size} | " + " | ".join(f"{v}{'*' if proven else ''}" for v, proven in runs) + " |"
        )


def _mixed(graph: str, rng: random.Random) -> Line:
    """Give a third of the tasks times that differ by model, and an eighth an option."""
    tasks = []
    for task in alb_xl.read_line(data.FOLDER / "scholl" / f"{graph}.IN2").tasks:
        spread = 0.5 if rng.random() < 1 / 3 else 0
        times = {m: round(task.time * rng.uniform(1 - spread, 1 + spread)) for m in _MIX}
        option = rng.choice([*_RATES]) if rng.random() < 1 / 8 else ""
        tasks.append(replace(task, model_times=times, option=option, take_rate=_RATES.get(option)))
    return Line(tasks, mix=_MIX)


def _overload(result: Result) -> float:
    return alb_xl.plan_sequence(result, units=_UNITS, time_limit=_SECONDS_FOR_AN_ORDER).overload


def steadiness(seed: int, limit: float) -> Iterator[str]:
    """Yield the overload of our balance, and of one that only evens out the average loads."""
    yield "| Graph | Stations | Even averages | Steady | Ratio |\n| --- | --- | --- | --- | --- |"
    for graph in _GRAPHS:
        line = _mixed(graph, random.Random(f"{graph} {seed}"))
        averages = {name: float(time) for name, time in line.exact_times.items()}
        share = _TASKS_AT_A_STATION * sum(averages.values()) / len(averages)
        cycle = round(max(share, *averages.values()) + 0.5)
        steady = alb_xl.minimize_stations(line, cycle, time_limit=limit)
        plain = Line([Task(t.id, averages[t.id], t.predecessors) for t in line.tasks])
        even = alb_xl.minimize_stations(plain, cycle, time_limit=limit).balance
        before = _overload(replace(steady, balance=replace(even, line=line)))
        after = _overload(steady)
        ratio = f"{after / before:.2f}" if before else "-"
        yield f"| {graph} | {steady.stations} | {before:,.0f} | {after:,.0f} | {ratio} |"
