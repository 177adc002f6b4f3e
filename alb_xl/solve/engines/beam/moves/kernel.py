"""The best loads of a node, by a depth-first search with a bound on their rank."""

import math
from typing import NamedTuple

from alb_xl.base.compiled import Grid
from alb_xl.solve.engines.beam.moves.tables import (
    HASH,
    KEPT,
    LOAD,
    NEW,
    PARENT,
    SLACK,
    STOP,
    TOO_LATE,
    MoveTables,
    Step,
    Workspace,
)
from alb_xl.solve.station import load
from alb_xl.solve.station.tables import EXCESS, TIME

_PATIENCE = 2000  # the steps after which a job is content with the children that it has
_LONGER_STRIDES = 2.5
_TOLERANCE = 1e-4


class _Job(NamedTuple):
    node: int
    at: int  # the stop of its next station, or NEW
    candidates: int
    rank: float  # of a child with no load, without the price of its slack
    first_row: int  # of its children
    rows: int


def make_children(given: MoveTables, step: Step, workspace: Workspace, jobs: Grid) -> None:
    """Do each job: a node, and the stop of its next station, or NEW."""
    rows = len(step.ranks) // len(jobs)
    for job in range(len(jobs)):
        _do_job(given, step, workspace, jobs[job, 0], jobs[job, 1], job * rows, rows)


def _do_job(
    given: MoveTables, step: Step, workspace: Workspace, node: int, at: int, first: int, rows: int
) -> None:
    """Fill the job's rows with its best children.

    It lists those of ever higher ranks, so that it has the best ones when its patience ends.
    """
    stop = max(at, step.nodes[node, STOP])
    count = _list_candidates(given, step, workspace, node, at, stop)
    job = _Job(node, at, count, _rank_with_no_load(given, step, node, stop), first, rows)
    hope = min(0.0, workspace.least_change[0]) if count else 0.0
    low = job.rank + hope + _price_of_slack(given, step, step.nodes[node, SLACK]) - _TOLERANCE
    stride, steps = given.usual_move, 0
    while steps < _PATIENCE:
        to_beat = min(step.to_beat[stop], step.ranks[_worst_row(step, job)])
        if low >= to_beat:
            return
        high = min(to_beat, low + stride)
        steps += _list_loads(given, step, workspace, job, low, high)
        low, stride = high, stride * _LONGER_STRIDES


def _list_loads(
    given: MoveTables, step: Step, workspace: Workspace, job: _Job, low: float, high: float
) -> int:
    """Look for children with a rank from `low` to `high`, and return the steps that it took.

    It decides for each candidate in turn whether it joins the load, and backtracks.
    """
    rank, slack = job.rank, step.nodes[job.node, SLACK]
    least_price = _price_of_slack(given, step, slack)
    position = depth = steps = 0
    shortest = given.cycle + 1
    while True:
        steps += 1
        free = given.cycle - workspace.loads[0, TIME]
        if (
            position < job.candidates
            and rank + workspace.least_change[position] + least_price < high
        ):
            task = workspace.candidates[position]
            fits = given.line.times[0, task] <= free and not workspace.waiting[task]
            if fits and _take(given, workspace, task):
                workspace.taken[depth], workspace.shortest[depth] = position, shortest
                rank += workspace.changes[position]
                depth += 1
            position += 1
            continue
        if free <= slack and free < shortest and rank + least_price < high:
            with_slack = rank + _price_of_slack(given, step, slack - free)
            if low <= with_slack < high:
                row = _worst_row(step, job)
                _write_child(given, step, workspace, job, depth, row)
                step.ranks[row] = with_slack
                high = min(high, step.ranks[_worst_row(step, job)])
        if depth == 0:
            return steps
        depth -= 1
        position, shortest = workspace.taken[depth], workspace.shortest[depth]
        task = workspace.candidates[position]
        _shift(given, workspace, task, -1)
        rank -= workspace.changes[position]
        if workspace.changes[position] <= 0 and load.takes_only_time(given.line, 0, task):
            shortest = min(shortest, given.line.times[0, task])
        position += 1
        if steps > _PATIENCE:
            high = -math.inf


def _list_candidates(
    given: MoveTables, step: Step, workspace: Workspace, node: int, at: int, stop: int
) -> int:
    """List the tasks that might join, each after its predecessors, and return their number."""
    line, count = given.line, 0
    for place in range(len(given.keys)):
        task = given.orders[stop, place]
        if step.done[node, task]:
            continue
        workspace.chain[task] = given.cycle + 1
        if given.earliest[task] > step.number or not given.allowed[at, task]:
            continue
        waiting = before = 0
        for link in range(line.predecessors[task], line.predecessors[task + 1]):
            if not step.done[node, line.predecessors[link]]:
                waiting += 1
                before = max(before, workspace.chain[line.predecessors[link]])
        workspace.chain[task] = before + line.times[0, task]
        if workspace.chain[task] <= given.cycle:
            workspace.waiting[task], workspace.candidates[count] = waiting, task
            workspace.changes[count] = -given.stays[at, task] - _wait(given, step, stop, task)
            count += 1
    least = math.inf
    for position in range(count - 1, -1, -1):
        least = min(least, workspace.changes[position] + min(least, 0.0))
        workspace.least_change[position] = least
    return count


def _rank_with_no_load(given: MoveTables, step: Step, node: int, stop: int) -> float:
    rank = -float(step.nodes[node, KEPT])
    for task in range(len(given.keys)):
        if not step.done[node, task]:
            rank += _wait(given, step, stop, task)
    return rank


def _wait(given: MoveTables, step: Step, stop: int, task: int) -> float:
    """Return what a task adds to the rank if it is left for a later station."""
    if given.latest[task] <= step.number:
        return TOO_LATE * given.usual_move
    return float(given.waits[stop, task])


def _price_of_slack(given: MoveTables, step: Step, slack: int) -> float:
    """Return what the later stations will pay for having so little.

    Each halving of a station's idle time takes about as many further moves as the one before.
    """
    share = (slack - given.reserves[step.left]) / max(1, step.left) / given.least_share
    return -given.slack_price * step.left * (math.log1p(share) if share > 0 else share)


def _take(given: MoveTables, workspace: Workspace, task: int) -> bool:
    """Put a task in the load, if that keeps every rule."""
    _shift(given, workspace, task, 1)
    loads = workspace.loads
    fits = not loads[0, EXCESS]
    fits = fits and loads[0, TIME] + load.margin(loads, 0, given.spare_time) <= given.cycle
    if fits and len(given.line.units.model_shares):
        fits = not load.lateness(given.line, loads, 0, given.cycle + given.spare_time)
    if not fits:
        _shift(given, workspace, task, -1)
    return fits


def _shift(given: MoveTables, workspace: Workspace, task: int, sign: int) -> None:
    load.shift(given.line, workspace.loads, 0, 0, task, sign, 0)
    for link in range(given.line.successors[task], given.line.successors[task + 1]):
        workspace.waiting[given.line.successors[link]] -= sign


def _write_child(
    given: MoveTables, step: Step, workspace: Workspace, job: _Job, depth: int, row: int
) -> None:
    children, nodes, node, at = step.children, step.nodes, job.node, job.at
    children[row, PARENT], children[row, STOP] = node, nodes[node, STOP] if at == NEW else at
    children[row, SLACK] = nodes[node, SLACK] - given.cycle + workspace.loads[0, TIME]
    children[row, KEPT], children[row, HASH] = nodes[node, KEPT], nodes[node, HASH]
    for index in range(children.shape[1] - LOAD):
        task = len(given.keys)  # which is none
        if index < depth:
            task = workspace.candidates[workspace.taken[index]]
            children[row, KEPT] += given.stays[at, task]
            children[row, HASH] ^= given.keys[task]
        children[row, LOAD + index] = task


def _worst_row(step: Step, job: _Job) -> int:
    worst = job.first_row
    for row in range(job.first_row + 1, job.first_row + job.rows):
        if step.ranks[row] > step.ranks[worst]:
            worst = row
    return worst
