"""One contender on one case."""

import math
import random
import time
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import alb_xl
from benchmarks import bbr, data

PEERS = {"CABS": "didp", "CP-SAT": "cpsat", "P-1 on HiGHS": "highs", "P-1 on CBC": "cbc"}
OURS: dict[str, dict[str, Any]] = {
    "alb-xl": {},
    "alb-xl, two threads": {"threads": 2},
    "alb-xl, PuLP engine": {"engine": "pulp"},
    "alb-xl, on a U": {"layout": "u"},
    "alb-xl, Method A": {"method": "a"},
}


class Run(NamedTuple):
    """`value` and `bound` are stations, cycle time or idle time. Infinite means no balance."""

    value: float
    bound: float
    proven: bool
    seconds: float


@cache
def warm_up() -> None:
    from alb_xl.base.clock import Clock
    from alb_xl.kernels import KERNELS

    for kernel in KERNELS:
        kernel.load(Clock.start(1))


def run(suite: str, contender: str, case: dict[str, Any], limit: float) -> Run:
    if contender == "BBR":
        stations, proven, seconds = bbr.solve(*data.arrays_of(case), limit)
        return Run(stations, 0, proven, seconds)
    if contender in PEERS:
        peer, arrays = data.supplied("peers").PEERS[PEERS[contender]], data.arrays_of(case)
        start = time.perf_counter()
        stations, proven = peer(*arrays, limit)
        return Run(stations or math.inf, 0, proven, time.perf_counter() - start)
    warm_up()
    line = data.line_of(case)
    options: dict[str, Any] = {"threads": 1, "time_limit": limit} | OURS[contender]
    cycle_time = data.arrays_of(case)[2] if suite in ("type1", "otto", "rules") else 0
    if suite == "rules":
        line = with_rules(line, cycle_time, seed=case["file"])
    start = time.perf_counter()
    try:
        if suite == "type2":
            result = alb_xl.minimize_cycle_time(line, case["stations"], **options)
            value, bound = result.cycle_time, result.bound
        elif suite == "type3":
            result = alb_xl.minimize_idle_time(
                line, None, (case["min_stations"], case["max_stations"]), **options
            )
            value, bound = result.idle_time, result.bound - sum(task.time for task in line.tasks)
        else:
            result = alb_xl.minimize_stations(line, cycle_time, **options)
            value, bound = result.stations, result.bound
    except alb_xl.NoBalanceError:
        return Run(math.inf, 0, False, time.perf_counter() - start)
    return Run(value, bound, result.status == "optimal", time.perf_counter() - start)


def with_rules(line: alb_xl.Line, cycle_time: int, seed: str) -> alb_xl.Line:
    """Rules of all four kinds on a tenth of the tasks, taken from a random balance."""
    rng = random.Random(seed)
    at = _random_balance(line, cycle_time, rng)
    tasks, free = {task.id: task for task in line.tasks}, list(at)
    rng.shuffle(free)

    def pair(same_station: bool) -> tuple[str, str]:
        found = next(
            (a, b) for a in free for b in free if a != b and (at[a] == at[b]) == same_station
        )
        free[:] = [name for name in free if name not in found]
        return found

    for group in range(len(tasks) // 100):
        changes: dict[str, dict[str, Any]] = {
            name: {"together": f"t{group}"} for name in pair(True)
        }
        changes |= {name: {"apart": f"a{group}"} for name in pair(False)}
        changes |= {name: {"zone": f"z{at[name] % 2}"} for name in [free.pop() for _ in range(3)]}
        for slack in (0, 1, 2):
            name = free.pop()
            changes[name] = {"fixed_station": (max(1, at[name] - slack), at[name] + slack)}
        tasks |= {name: replace(tasks[name], **rules) for name, rules in changes.items()}
    return alb_xl.Line(list(tasks.values()))


def _random_balance(line: alb_xl.Line, cycle_time: int, rng: random.Random) -> dict[str, int]:
    at: dict[str, int] = {}
    station, free = 1, float(cycle_time)
    while len(at) < len(line.tasks):
        ready = [
            t
            for t in line.tasks
            if t.id not in at and t.time <= free and at.keys() >= set(t.predecessors)
        ]
        if ready:
            task = rng.choice(ready)
            at[task.id], free = station, free - task.time
        else:
            station, free = station + 1, cycle_time
    return at
