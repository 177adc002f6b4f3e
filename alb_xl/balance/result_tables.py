"""A result as plain values: the keys of its JSON, and the rows of its table."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from alb_xl.balance.balance import Balance
from alb_xl.balance.chances import on_time
from alb_xl.balance.equipment import machine_count, machines_by_station, subassembly_splits
from alb_xl.base.quantities import per_hour, plain
from alb_xl.model.rules import COLUMNS
from alb_xl.model.rules.limits import amount_of
from alb_xl.model.task import Task
from alb_xl.model.workbook_format import ORDER, PLACED_ON, STARTS_AT

if TYPE_CHECKING:
    from alb_xl.balance.result import Result

Figures = Iterator[tuple[str, Any]]


def figures_of(result: "Result") -> dict[str, Any]:
    """Return the figures that every result has, and then those of its features."""
    balance, proof, unit = result.balance, result.proof, result.line.unit
    return {
        "type": result.type,
        "status": result.status,
        "stations": result.stations,
        "cycle_time": result.cycle_time,
        "idle_time": result.idle_time,
        "efficiency": result.efficiency,
        "bound": result.bound,
        "gap": result.gap,
        "proven_by": proof.by if result.status == "optimal" else None,
        "operators": result.operators,
        "bottleneck": plain(balance.bottleneck),
        "balance_delay": float(1 - balance.efficiency),
        "smoothness_index": balance.smoothness,
        "theoretical_minimum": balance.theoretical_minimum,
        "output_per_hour": plain(per_hour(balance.cycle_time, unit)),
        "spread": plain(balance.spread),
        "unit": unit,
        "resolution": proof.resolution and plain(proof.resolution),
        "message": result.message,
        "notes": list(result.notes),
        "assignment": result.assignment,
        "loads": [plain(load) for load in balance.loads],
        "station_operators": balance.staff_by_station,
        "task_order": [[task.id for task in tasks] for tasks in balance.stations],
        **dict(_of_the_stations(result)),
        **dict(_of_the_goals(result)),
    }


def _of_the_stations(result: "Result") -> Figures:
    balance = result.balance
    if balance.names:
        yield "station_names", list(balance.names)
    if result.question.renumber:
        yield "station_origins", _origins(balance)
    if chances := on_time(balance):
        yield "on_time", chances
    if balance.people:
        yield "station_team", _station_team(balance)
    if balance.sides:
        yield "sides", dict(balance.sides)
    if balance.starts:
        yield "starts", {name: plain(start) for name, start in balance.starts.items()}
    if balance.setups:
        yield "setup_times", [plain(time) for time in balance.setup_times]
    if balance.line.mix:
        yield "model_loads", {model: _model_loads(balance, model) for model in balance.line.mix}
    if balance.line.is_mixed:
        yield "peak_loads", [plain(peak.load) for peak in balance.peaks]
    if result.question.limits:
        yield "station_amounts", {name: _amounts(balance, name) for name in result.question.limits}


def _of_the_goals(result: "Result") -> Figures:
    balance, question = result.balance, result.question
    if question.rebalances:
        yield "moves_proven", result.is_least("moves")
        yield "move_cost", plain(balance.move_cost)
        yield "moves", [_move(balance, task) for task in balance.moves]
    machines = machines_by_station(balance)
    if any(machines) or COLUMNS["machine"].is_in_use(question):
        yield "machines", machine_count(balance)
        yield "machines_proven", result.is_least("machines")
        yield "station_machines", [list(kinds) for kinds in machines]
    if question.keep_subassemblies:
        yield "splits", subassembly_splits(balance)
        yield "splits_proven", result.is_least("splits")
    if question.level:
        yield "spread_proven", result.is_least("spread")


def _model_loads(balance: Balance, model: str) -> list[float]:
    return [plain(balance.work_of(tasks, model)) for tasks in balance.stations]


def _amounts(balance: Balance, name: str) -> list[float]:
    return [plain(amount_of(tasks, name)) for tasks in balance.stations]


def _move(balance: Balance, task: Task) -> dict[str, Any]:
    return {"task": task.id, "from": task.station, "to": balance.assignment[task.id]}


def _station_team(balance: Balance) -> list[Any]:
    """Return each station's person, or on two sides a list of the left one and the right one."""
    names = [person and person.name for person in balance.people]
    if len(balance.station_sides) == 1:
        return names
    return [names[seat : seat + 2] for seat in range(0, len(names), 2)]


def _origins(balance: Balance) -> list[int | None]:
    if balance.origins:
        return list(balance.origins)
    today = max((task.station or 0 for task in balance.line.tasks), default=0)
    return [number if number <= today else None for number in range(1, len(balance.crews) + 1)]


def task_row(balance: Balance, task: Task) -> dict[str, Any]:
    """Return a task's cells by their headers."""
    station = balance.assignment[task.id]
    row: dict[str, Any] = {
        "Task": task.id,
        "Description": task.description,
        "Time": plain(balance.own_time_of(task)),
        "Predecessors": ", ".join(task.predecessors),
        "Station": station,
    }
    if balance.names:
        row["Station name"] = balance.name_of(station)
    if person := balance.person_of(task):
        row["Operator"] = person.name
    if balance.setups:
        row |= {ORDER: balance.order[task.id], "Set-up after": plain(balance.setup_after(task))}
    if balance.sides:
        row[PLACED_ON] = balance.sides[task.id]
    if balance.starts:
        row[STARTS_AT] = plain(balance.starts[task.id])
    return row
