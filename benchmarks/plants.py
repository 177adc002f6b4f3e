"""Lines as plants have them, beside CP-SAT where OR-Tools is installed, and a change of takt."""

import importlib.util
import multiprocessing
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import alb_xl
from alb_xl.line import with_stations
from benchmarks import data
from benchmarks.runs import warm_up

HAS_PEER = importlib.util.find_spec("ortools") is not None


def own_process() -> ProcessPoolExecutor:
    """OR-Tools and highspy cannot share one."""
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))


def _ours(family: str, graph: str, seed: int, limit: float) -> Any:
    warm_up()
    plant = data.supplied("plant")
    return plant.ours(plant.make(family, graph, seed), limit)


def _peer(family: str, graph: str, seed: int, limit: float, size: int | None) -> Any:
    plant = data.supplied("plant")
    case = plant.make(family, graph, seed)
    return plant.cpsat(case, limit, size if case.second else None)


def _cell(value: object, proven: bool) -> str:
    return "-" if value is None else str(value) + "\\*" * proven


def table(seed: int, limit: float) -> Iterator[str]:
    """For a second goal, the peer is given our number of stations."""
    plant = data.supplied("plant")
    yield "| Family | alb-xl | CP-SAT |\n| --- | --- | --- |"
    with own_process() as here, own_process() as there:
        for family in (*plant.FAMILIES, *plant.MORE_FAMILIES):
            ours, theirs = [], []
            for graph in plant.GRAPHS:
                value, proven = here.submit(_ours, family, graph, seed, limit).result()
                size, second = value or (None, None)
                ours.append(
                    _cell(second if plant.make(family, graph, seed).second else size, proven)
                )
                if HAS_PEER:
                    theirs.append(
                        _cell(*there.submit(_peer, family, graph, seed, limit, size).result())
                    )
            yield f"| `{family}` | {' '.join(ours)} | {' '.join(theirs) or 'not installed'} |"


def change_of_takt(limit: float) -> Iterator[str]:
    """Each 1,000-task line is balanced, and then rebalanced for a cycle time that is 4% shorter."""
    warm_up()
    yield "| Line | Stations before | Stations after | Moves | Seconds |\n" + "| --- " * 5 + "|"
    for case in data.cases("otto", 1):
        if case["file"].startswith("n1000_"):
            line, cycle_time = data.line_of(case), data.arrays_of(case)[2]
            before = alb_xl.minimize_stations(line, cycle_time, time_limit=limit)
            start, today = time.perf_counter(), with_stations(line, before.assignment)
            shorter = max(0.96 * cycle_time, *(task.time for task in line.tasks))
            after = alb_xl.minimize_stations(today, shorter, time_limit=limit, fewest_moves=True)
            figures = before.stations, after.stations, len(after.to_dict()["moves"])
            yield (
                f"| {case['file']} | {' | '.join(map(str, figures))} | "
                f"{time.perf_counter() - start:.1f} |"
            )
