"""The kernel that finds each person's dearest load, at a price for each task.

A load fits the cycle, and has every task that lies between two of its own.
"""

from typing import NamedTuple

from alb_xl.base.compiled import Grid, RealGrid, Reals, Row

# A task is outside the load, in it, or outside and after it, so that no follower can join.
_OUTSIDE, _INSIDE, _AFTER = range(3)


class LoadSearch(NamedTuple):
    """What the search is given, its room to work in, and what it finds."""

    times: Grid  # [person, task]
    predecessors: Row
    cycle: int
    prices: Reals  # by task
    ahead: RealGrid  # [task, room] is the most that the tasks from there on could add
    place: Row  # by task: _OUTSIDE, _INSIDE or _AFTER
    taken: Row  # by depth: a task of the load
    loads: Grid  # [person, task] is 1 in the dearest load that was found
    most: Reals  # by person: what no load of theirs is worth more than


def find_loads(search: LoadSearch, steps: int) -> None:
    """Find each person's dearest load, with at most so many steps for each."""
    grain = search.cycle // search.ahead.shape[1] + 1
    for person in range(len(search.most)):
        _fill_knapsack(search, person, grain)
        search.most[person] = _dearest(search, person, grain, steps)


def _fill_knapsack(search: LoadSearch, person: int, grain: int) -> None:
    """Work out `ahead`, with no precedence and the times rounded down."""
    for task in range(len(search.prices) - 1, -1, -1):
        grains = search.times[person, task] // grain
        for room in range(search.cycle // grain + 1):
            most = search.ahead[task + 1, room]
            if grains <= room:
                most = max(most, search.prices[task] + search.ahead[task + 1, room - grains])
            search.ahead[task, room] = most


def _dearest(search: LoadSearch, person: int, grain: int, steps: int) -> float:
    """Return the worth of the dearest load, or the knapsack's bound if the steps run out."""
    count, room = len(search.prices), search.cycle
    task = depth = 0
    worth, most = 0.0, _worth_of_last_load(search, person)
    for _ in range(steps):
        if task < count and worth + search.ahead[task, room // grain] > most:
            before = _latest_place_before(search, task)
            if before != _AFTER and search.times[person, task] <= room:
                search.place[task], search.taken[depth] = _INSIDE, task
                room -= search.times[person, task]
                worth += search.prices[task]
                depth += 1
                if worth > most:
                    most = worth
                    _note_load(search, person, depth)
                task += 1
                continue
        elif depth:
            depth -= 1
            task = search.taken[depth]
            before = _latest_place_before(search, task)
            room += search.times[person, task]
            worth -= search.prices[task]
        else:
            return most
        search.place[task] = _OUTSIDE if before == _OUTSIDE else _AFTER
        task += 1
    return float(search.ahead[0, search.cycle // grain])


def _worth_of_last_load(search: LoadSearch, person: int) -> float:
    """Return what the load of the last search is worth now. One that no longer fits is dropped."""
    time, worth = 0, 0.0
    for task in range(len(search.prices)):
        if search.loads[person, task]:
            time += search.times[person, task]
            worth += search.prices[task]
    if time <= search.cycle:
        return worth
    _note_load(search, person, 0)
    return 0.0


def _latest_place_before(search: LoadSearch, task: int) -> int:
    latest = _OUTSIDE
    for link in range(search.predecessors[task], search.predecessors[task + 1]):
        latest = max(latest, search.place[search.predecessors[link]])
    return latest


def _note_load(search: LoadSearch, person: int, depth: int) -> None:
    for task in range(len(search.prices)):
        search.loads[person, task] = 0
    for index in range(depth):
        search.loads[person, search.taken[index]] = 1
