"""Listing the maximal loads that one person could take at the next station."""

from alb_xl.solve.engines.beam.team.tables import (
    BITS,
    FINISHED,
    MADE,
    PARENT,
    PERSON,
    TASK_KEY,
    TEAM_KEY,
    USED,
    WORDS,
    Level,
    TeamPass,
    TeamWorkspace,
)
from alb_xl.solve.station.load import idle_time, margin, shift, takes_only_time
from alb_xl.solve.station.tables import EXCESS

_STEPS_FOR_A_CHILD = 200


def release(given: TeamPass, space: TeamWorkspace, task: int, step: int) -> None:
    """Have a task's successors wait for one task fewer (step 1), or for one more (step −1)."""
    for link in range(given.line.successors[task], given.line.successors[task + 1]):
        space.waiting[given.line.successors[link]] -= step


def list_candidates(
    given: TeamPass, space: TeamWorkspace, person: int, station: int, count: int
) -> int:
    """List the tasks that might join, each right after the predecessor that frees it."""
    listed = height = 0
    for place in range(count):
        task = space.rest[place]
        space.chain[task] = 0
        if space.waiting[task] == 0:
            slot = height
            while slot and _is_better(given, space, person, space.stack[slot - 1], task):
                space.stack[slot] = space.stack[slot - 1]
                slot -= 1
            space.stack[slot] = task
            height += 1
    while height:
        height -= 1
        task = space.stack[height]
        if task < 0:  # the mark under a candidate's own successors
            space.past[~task] = listed
            continue
        chain = space.chain[task] + given.line.times[person, task]
        if chain > given.cycle or not given.line.allowed[given.line.place_row[task], station]:
            continue
        space.candidates[listed], space.stack[height] = task, ~listed
        height += 1
        listed += 1
        for link in range(given.line.successors[task], given.line.successors[task + 1]):
            after = given.line.successors[link]
            space.chain[after] = max(space.chain[after], chain)
            space.waiting[after] -= 1
            if space.waiting[after] == 0:
                space.stack[height] = after
                height += 1
    for position in range(listed):
        release(given, space, space.candidates[position], -1)
    return listed


def _is_better(given: TeamPass, space: TeamWorkspace, person: int, one: int, other: int) -> bool:
    """Say whether one task has more worth for its time than another."""
    times = given.line.times
    return bool(space.worth[one] * times[person, other] > space.worth[other] * times[person, one])


def find_best(given: TeamPass, space: TeamWorkspace, person: int, listed: int) -> float:
    """Work out the most worth that fits, by a knapsack over the forest with times rounded down."""
    grain = given.cycle // space.best.shape[1] + 1
    rooms = given.cycle // grain + 1
    space.ahead[listed] = 0
    for room in range(rooms):
        space.best[listed, room] = 0.0
    for position in range(listed - 1, -1, -1):
        task, past = space.candidates[position], space.past[position]
        grains, worth = given.line.times[person, task] // grain, space.worth[task]
        space.ahead[position] = space.ahead[position + 1] + given.line.times[person, task]
        for room in range(grains):
            space.best[position, room] = space.best[past, room]
        for room in range(grains, rooms):
            with_it = worth + space.best[position + 1, room - grains]
            space.best[position, room] = max(space.best[past, room], with_it)
    return float(space.best[0, rooms - 1])


def list_loads(
    given: TeamPass,
    level: Level,
    space: TeamWorkspace,
    node: int,
    person: int,
    listed: int,
    need: float,
) -> bool:
    """Add each maximal load that has this much worth, and say whether there was room for all."""
    grain, last = given.cycle // space.best.shape[1] + 1, level.counters[USED] + level.most_children
    steps = (level.most_children + listed) * _STEPS_FOR_A_CHILD
    position = depth = 0
    room, worth, shortest = given.cycle, 0.0, given.cycle + 1
    while steps and level.counters[USED] < last:
        steps -= 1
        may_be_maximal = room - space.ahead[position] < shortest
        if may_be_maximal and worth + space.best[position, room // grain] >= need:
            if position < listed:
                task = space.candidates[position]
                if _fits(given, space, person, task, room):
                    space.taken[depth], space.shortest[depth] = position, shortest
                    _shift(given, space, person, task, 1)
                    room -= given.line.times[person, task]
                    worth += space.worth[task]
                    position, depth = position + 1, depth + 1
                else:
                    position = space.past[position]
                continue
            if (depth or given.may_wait) and _is_maximal(given, space, person, listed, room):
                _add_child(given, level, space, node, person, depth, worth)
        if depth == 0:
            return True
        depth -= 1
        task, shortest = space.candidates[space.taken[depth]], space.shortest[depth]
        _shift(given, space, person, task, -1)
        room += given.line.times[person, task]
        worth -= space.worth[task]
        position = space.past[space.taken[depth]]
        if not given.varies and takes_only_time(given.line, person, task):
            shortest = min(shortest, given.line.times[person, task])
    for index in range(depth):
        _shift(given, space, person, space.candidates[space.taken[index]], -1)
    return False


def _fits(given: TeamPass, space: TeamWorkspace, person: int, task: int, room: int) -> bool:
    if space.waiting[task] or given.line.times[person, task] > room:
        return False
    if takes_only_time(given.line, person, task):
        return bool(given.line.times[person, task] + margin(space.load, 0, given.spare) <= room)
    shift(given.line, space.load, 0, person, task, 1, 0)
    has_time = margin(space.load, 0, given.spare) <= idle_time(space.load, 0, given.cycle)
    fits = has_time and not space.load[0, EXCESS]
    shift(given.line, space.load, 0, person, task, -1, 0)
    return fits


def _shift(given: TeamPass, space: TeamWorkspace, person: int, task: int, step: int) -> None:
    """Put a task in the load (step 1), or take it out again (step −1)."""
    space.in_load[task] += step
    release(given, space, task, step)
    shift(given.line, space.load, 0, person, task, step, 0)


def _is_maximal(given: TeamPass, space: TeamWorkspace, person: int, listed: int, room: int) -> bool:
    for position in range(listed):
        task = space.candidates[position]
        if not space.in_load[task] and _fits(given, space, person, task, room):
            return False
    return True


def _add_child(
    given: TeamPass,
    level: Level,
    space: TeamWorkspace,
    node: int,
    person: int,
    depth: int,
    worth: float,
) -> None:
    children, child = level.children, level.counters[USED]
    level.counters[USED] += 1
    level.counters[MADE] += 1
    for column in range(children.shape[1]):
        children[child, column] = level.parents[node, column]
    children[child, PARENT], children[child, PERSON], level.scores[child] = node, person, worth
    children[child, FINISHED] += depth
    children[child, TEAM_KEY] ^= given.keys[len(space.waiting) + person]
    children[child, WORDS + given.task_words + person // BITS] |= 1 << person % BITS
    for index in range(depth):
        task = space.candidates[space.taken[index]]
        children[child, TASK_KEY] ^= given.keys[task]
        children[child, WORDS + task // BITS] |= 1 << task % BITS
