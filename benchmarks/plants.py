"""Lines as plants have them, beside CP-SAT where OR-Tools is installed, and a change of takt."""

import importlib.util
import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import alb_xl
from alb_xl.base.clock import Clock
from alb_xl.model.line import with_stations
from alb_xl.solve.engines.move_bounds import least_moves
from alb_xl.solve.solver import solver_for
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


def cell(value: object, proven: bool) -> str:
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
                    cell(second if plant.make(family, graph, seed).second else size, proven)
                )
                if HAS_PEER:
                    theirs.append(
                        cell(*there.submit(_peer, family, graph, seed, limit, size).result())
                    )
            yield f"| `{family}` | {' '.join(ours)} | {' '.join(theirs) or 'not installed'} |"


def zones_on_a_tight_line(limit: float) -> Iterator[str]:
    """The family `zones-2` on ARC111, over ten seeds."""
    yield "| Seed | alb-xl | CP-SAT |\n| --- | --- | --- |"
    with own_process() as here, own_process() as there:
        for seed in range(1, 11):
            case = "zones-2", "ARC111", seed, limit
            value, proven = here.submit(_ours, *case).result()
            theirs = cell(*there.submit(_peer, *case, None).result()) if HAS_PEER else ""
            yield f"| {seed} | {cell(value and value[0], proven)} | {theirs or 'not installed'} |"


def change_of_takt(limit: float) -> Iterator[str]:
    """Each 1,000-task line is balanced, and then rebalanced for a cycle time that is 4% shorter."""
    warm_up()
    headers = "Line | Stations before | Stations after | Moves | With `renumber`: stations | Moves"
    yield f"| {headers} | Their bound |\n" + "| --- " * 7 + "|"
    for case in data.cases("otto", 1):
        if case["file"].startswith("n1000_"):
            line, cycle_time = data.line_of(case), data.arrays_of(case)[2]
            before = alb_xl.minimize_stations(line, cycle_time, time_limit=limit)
            today, figures = with_stations(line, before.assignment), [before.stations]
            shorter = max(0.96 * cycle_time, *(task.time for task in line.tasks))
            for renumber in (False, True):
                after = alb_xl.minimize_stations(
                    today, shorter, time_limit=limit, fewest_moves=True, renumber=renumber
                )
                figures += [after.stations, len(after.balance.moves)]
            solver = solver_for(today, after.question, Clock.start(limit))
            figures.append(least_moves(solver.instance, after.stations, solver.problem.longest))
            yield f"| {case['file']} | {' | '.join(map(str, figures))} |"


def _renumbered(case: Any, limit: float, renumber: bool) -> Any:
    warm_up()
    if renumber:
        return data.supplied("renumbering").ours(*case, limit)
    times, arcs, cycle, today, costs = case
    tasks = [
        alb_xl.Task(str(i), t, [a for a, b in arcs if b == i], station=today[i], move_cost=costs[i])
        for i, t in enumerate(times)
    ]
    result = alb_xl.minimize_stations(
        alb_xl.Line(tasks), cycle, fewest_moves=True, time_limit=limit
    )
    return result.stations, result.to_dict()["move_cost"], result.is_least("moves")


def _renumbering_case(family: str, graph: str, seed: int) -> Any:
    return data.supplied("renumbering").make(family, graph, seed)


def _renumbered_by_peer(case: Any, limit: float, size: int) -> Any:
    return data.supplied("renumbering").cpsat(*case, limit, size)


def renumbering(seed: int, limit: float) -> Iterator[str]:
    """The cost of the moves where stations open and close anywhere. The peer gets our stations."""
    yield "| Family | alb-xl | Without `renumber` | CP-SAT |\n" + "| --- " * 4 + "|"
    with own_process() as here, own_process() as there:
        for family in ("faster", "slower", "heavy"):
            columns: tuple[list[str], ...] = [], [], []
            for graph in data.supplied("plant").GRAPHS:
                case = here.submit(_renumbering_case, family, graph, seed).result()
                for column, renumber in (columns[1], False), (columns[0], True):
                    size, *found = here.submit(_renumbered, case, limit, renumber).result()
                    column.append(cell(*found))
                if HAS_PEER:
                    found = there.submit(_renumbered_by_peer, case, limit, size).result()
                    columns[2].append(cell(*found))
            yield f"| `{family}` | {' | '.join(map(' '.join, columns))} |"
