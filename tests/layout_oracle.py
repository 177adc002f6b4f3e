"""Every valid balance of a U or of two sides, from the definitions alone."""

import itertools
from fractions import Fraction
from functools import cache

from tests import oracle


def _fits_a_u(line, at, count):
    for exits in itertools.product((False, True), repeat=len(at)):
        place = {
            name: 2 * count + 1 - j if back else j
            for (name, j), back in zip(at.items(), exits, strict=True)
        }
        if all(place[b] <= place[task.id] for task in line.tasks for b in task.predecessors):
            return True
    return False


def u_balances(line, most, **options):
    """As `oracle.balances` gives them."""
    return oracle.balances(
        line, most, in_order=lambda line, at: _fits_a_u(line, at, most), **options
    )


@cache
def _least_ends(tasks):
    """The earliest end of these tasks at one station, for each number of operators."""
    least = {}
    for order in itertools.permutations(tasks):
        later = [{task.id for task in order[place:]} for place in range(len(order))]
        if any(ids & set(task.predecessors) for task, ids in zip(order, later, strict=True)):
            continue
        for sides in itertools.product(*([t.side] if t.side else ["left", "right"] for t in order)):
            ends, free = {}, {}
            for task, side in zip(order, sides, strict=True):
                start = max([free.get(side, 0), *(ends.get(b, 0) for b in task.predecessors)])
                ends[task.id] = free[side] = start + Fraction(task.time)
            operators, end = len(free), max(ends.values(), default=0)
            least[operators] = min(end, least.get(operators, end))
    return least


def two_sided_balances(line, most, **options):
    """Each is (stations, operators, cycle time, moves, work on machines, empty stations)."""
    found = set()
    for at, on, moves, (machines, _) in oracle.assignments(line, most, **options):
        for count in range(max(at.values()), most + 1):
            for choice in itertools.product(*(_least_ends(tuple(t)).items() for t in on[:count])):
                operators, ends = zip(*choice, strict=True)
                found.add((count, sum(operators), max(ends), moves, machines, operators.count(0)))
    return found
