"""Teams, manning, confidence and the simulation, each beside its peer."""

import math
import time
from collections.abc import Iterator
from typing import Any

import alb_xl
from benchmarks import data
from benchmarks.plants import HAS_PEER, cell, own_process
from benchmarks.runs import warm_up

_UNITS, _SEEDS = 200_000, 10


def _call(module: str, function: str, *arguments: Any) -> Any:
    if "cpsat" not in function:
        warm_up()
    return getattr(data.supplied(module), function)(*arguments)


def _side_by_side(module: str, ours: str, peer: str, cases: list[Any]) -> Iterator[tuple[Any, Any]]:
    with own_process() as here, own_process() as there:
        for case in cases:
            found = here.submit(_call, module, ours, *case).result()
            yield (
                found,
                there.submit(_call, module, peer, *case).result() if HAS_PEER else (None, 0),
            )


def skills(step: int, limit: float) -> Iterator[str]:
    cases, read = data.cases("alwabp", step), data.supplied("people").read_alwabp
    given = [(*read(case), limit) for case in cases]
    runs = list(_side_by_side("people", "skills_ours", "skills_cpsat", given))
    yield "| Contender | Best known or better | Proven | Best of the two |"
    yield "| --- | --- | --- | --- |"
    for index, name in enumerate(("alb-xl", "CP-SAT")):
        values = [(run[index][0] or math.inf, run[1 - index][0] or math.inf) for run in runs]
        best = sum(v <= int(case["cycle_high"]) for (v, _), case in zip(values, cases, strict=True))
        proven, ahead = sum(run[index][1] for run in runs), sum(v <= o for v, o in values)
        yield f"| {name} | {best} of {len(cases)} | {proven} | {ahead} |"


def manning(seed: int, limit: float) -> Iterator[str]:
    cases = data.supplied("people").bulletins(seed)
    runs = _side_by_side(
        "people", "manning_ours", "manning_cpsat", [(c, limit) for c in cases.values()]
    )
    yield "| Bulletin | alb-xl | CP-SAT | Of the ideal |\n| --- | --- | --- | --- |"
    for (name, case), (ours, theirs) in zip(cases.items(), runs, strict=True):
        share = "" if case.skilled else f"{ours[0] * sum(case.minutes) / 60 / len(case.team):.2%}"
        yield f"| {name} | {cell(round(ours[0], 2), ours[1])} | {cell(*theirs)} | {share} |"


def absence(seed: int, limit: float) -> Iterator[str]:
    module = data.supplied("absence")
    cases = [(module.make(size, seed), limit) for size in module.SIZES]
    runs = list(_side_by_side("absence", "ours", "cpsat", cases))
    yield f"| Contender | {' | '.join(map(str, module.SIZES))} |\n|{' --- |' * (1 + len(cases))}"
    for index, name in enumerate(("alb-xl", "CP-SAT")):
        yield f"| {name} | {' | '.join(cell(*run[index]) for run in runs)} |"


def confidence(seed: int, limit: float) -> Iterator[str]:
    module = data.supplied("variation")
    cases = [(*module.make(g, high, seed), limit) for g in module.GRAPHS for high in (False, True)]
    runs = list(_side_by_side("variation", "ours", "cpsat", cases))
    yield "| Contender | Stations |\n| --- | --- |"
    for index, name in enumerate(("alb-xl", "CP-SAT")):
        yield f"| {name} | {' '.join(cell(*run[index]) for run in runs)} |"


def _chain(means: list[float], spread: float) -> alb_xl.Result:
    tasks = [
        alb_xl.Task(str(n), time, [str(n - 1)] * bool(n), deviation=spread * time, apart=["a"])
        for n, time in enumerate(means)
    ]
    return alb_xl.minimize_stations(alb_xl.Line(tasks, unit="h"), max(means))


def simulation() -> Iterator[str]:
    from tests import simpy_line

    warm_up()
    errors, covered = [], []
    for case in data.cases("throughput", 1):
        result = _chain([*map(float, case["means"].split())], float(case["erlang"]) ** -0.5)
        for seed in range(1, _SEEDS + 1):
            run = alb_xl.simulate(result, buffers=int(case["buffer"]), units=_UNITS, seed=seed)
            errors.append(abs(run.output_per_hour / float(case["throughput"]) - 1))
            covered.append(errors[-1] * float(case["throughput"]) <= run.margin)
    yield (
        f"- Of {len(errors)} runs, the worst is {max(errors):.2%} from the exact value, and the "
        f"margin covers it in {sum(covered) / len(covered):.1%}."
    )
    result, times = _chain([1.0] * 10, 0.3), [time.perf_counter()]
    alb_xl.simulate(result, buffers=1, units=_UNITS)
    times.append(time.perf_counter())
    simpy_line.output_per_hour([{0: [(1, 0.3)]}] * 10, [1] * 10, [1] * 9, [0], _UNITS // 10)
    ratio = 10 * (time.perf_counter() - times[1]) / (times[1] - times[0])
    yield f"- On 10 stations it builds {ratio:.0f} times as many units a second as SimPy."
