"""The suites of cases: who runs on which, and the table that comes of it."""

import multiprocessing
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks import bbr, data
from benchmarks.runs import Run, run


class Suite(NamedTuple):
    """`low` and `high` are the columns with the published bounds. The first contender is ours."""

    title: str
    table: str
    contenders: tuple[str, ...]
    low: str = ""
    high: str = ""
    step: int = 1


_SLOW_PEERS = ("alb-xl, PuLP engine", "CP-SAT", "P-1 on HiGHS", "P-1 on CBC")
SUITES = {
    "type1": Suite("Type I", "type1", ("alb-xl", "CABS"), "stations_low", "stations_high"),
    "peers": Suite(
        "Type I, every tenth",
        "type1",
        ("alb-xl", *_SLOW_PEERS),
        "stations_low",
        "stations_high",
        10,
    ),
    "type2": Suite("Type II", "type2", ("alb-xl",), "cycle_low", "cycle_high"),
    "type3": Suite("Type III", "type3", ("alb-xl", "alb-xl, Method A"), "idle_low", "idle_high"),
    "u": Suite("Type I on a U", "type1", ("alb-xl, on a U",), high="stations_high"),
    "otto": Suite("Otto", "otto", ("alb-xl", "CABS")),
    "rules": Suite("Otto 100 with rules", "otto", ("alb-xl", "alb-xl, PuLP engine")),
}
if bbr.PROGRAM:
    SUITES["bbr"] = SUITES["type1"]._replace(contenders=("alb-xl", "BBR"))
HEADER = (
    "| Cases | Contender | Best known or better | Proven | Seconds | Times ours |\n"
    + "| --- " * 6
    + "|"
)


def measure(
    name: str, step: int, limit: float, jobs: int
) -> tuple[list[dict[str, Any]], dict[str, list[Run]]]:
    """Each contender has processes of its own: OR-Tools and highspy cannot share one."""
    suite = SUITES[name]
    cases = data.cases(suite.table, step * suite.step)
    cases = [case for case in cases if name != "rules" or case["file"].startswith("n100_")]
    kind, runs = "type1" if name in ("peers", "u", "bbr") else name, {}
    for contender in suite.contenders:
        print(f"{suite.title}: {contender}", file=sys.stderr)
        with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn")) as pool:
            waiting = [pool.submit(run, kind, contender, case, limit) for case in cases]
            runs[contender] = [each.result() for each in waiting]
    return cases, runs


def rows(suite: Suite, cases: list[dict[str, Any]], runs: dict[str, list[Run]]) -> Iterator[str]:
    """Where nothing is published, the best known is the best of this run."""
    best = [
        case[suite.high] if suite.high else min(r[i].value for r in runs.values())
        for i, case in enumerate(cases)
    ]
    ours = sum(each.seconds for each in runs[suite.contenders[0]])
    for contender, own in runs.items():
        found = sum(each.value <= known for each, known in zip(own, best, strict=True))
        proven, seconds = sum(each.proven for each in own), sum(each.seconds for each in own)
        yield (
            f"| {suite.title} ({len(cases)}) | {contender} | {found} | {proven} | "
            f"{seconds:.1f} | {seconds / ours:.1f} |"
        )


def remarks(suite: Suite, cases: list[dict[str, Any]], runs: dict[str, list[Run]]) -> Iterator[str]:
    ours = runs[suite.contenders[0]]
    unproven = [each.value - each.bound for each in ours if not each.proven]
    yield (
        f"{suite.title}: longest run {max(each.seconds for each in ours):.2f} s; gaps "
        f"left {sorted(unproven)}"
    )
    for case, each in zip(cases, ours, strict=True):
        if suite.high and (each.bound > case[suite.high] or each.value < case.get(suite.low, 0)):
            yield (
                f"{suite.title}: {each.value} (bound {each.bound}) is outside the "
                f"published bounds of {case}"
            )
    for contender in suite.contenders[1:]:
        both = [(a, b) for a, b in zip(ours, runs[contender], strict=True) if a.proven and b.proven]
        ratio = sum(b.seconds for _, b in both) / max(sum(a.seconds for a, _ in both), 1e-9)
        yield (
            f"{suite.title}: {contender} takes {ratio:.1f} times ours on the {len(both)} "
            "that both prove"
        )
    if suite.low == "cycle_low":
        excess = max(
            each.value / case[suite.high] - 1 for case, each in zip(cases, ours, strict=True)
        )
        yield f"{suite.title}: at most {excess:.3%} above the best known"
    if suite.high:
        better = sum(each.value < case[suite.high] for case, each in zip(cases, ours, strict=True))
        yield f"{suite.title}: {better} better than the best known"


def plot(runs: dict[str, list[Run]], limit: float, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    for (contender, own), style in zip(runs.items(), ("-", "--"), strict=False):
        times = sorted(each.seconds for each in own if each.proven)
        axes.step(
            [*times, limit],
            [*range(1, len(times) + 1), len(times)],
            style,
            where="post",
            label=contender,
        )
    axes.set(xscale="log", xlabel="Seconds for one case", ylabel="Type I cases proven")
    axes.legend(frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)
