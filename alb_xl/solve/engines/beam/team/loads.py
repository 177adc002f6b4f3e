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
    Tasks,
    Workspace,
)

_STEPS_FOR_A_CHILD = 200


def release(tasks: Tasks, space: Workspace, task: int, step: int) -> None:
    for link in range(tasks.successors[task], tasks.successors[task + 1]):
        space.waiting[tasks.successors[link]] -= step


def list_candidates(tasks: Tasks, space: Workspace, person: int, station: int, count: int) -> int:
    """List the tasks that might join, each right after the predecessor that frees it."""
    listed = height = 0
    for place in range(count):
        task = space.rest[place]
        space.chain[task] = 0
        if space.waiting[task] == 0:
            slot = height
            while slot and _is_better(tasks, space, person, space.stack[slot - 1], task):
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
        chain = space.chain[task] + tasks.times[person, task]
        if chain > tasks.cycle or not tasks.allowed[task, station]:
            continue
        space.candidates[listed], space.stack[height] = task, ~listed
        height += 1
        listed += 1
        for link in range(tasks.successors[task], tasks.successors[task + 1]):
            after = tasks.successors[link]
            space.chain[after] = max(space.chain[after], chain)
            space.waiting[after] -= 1
            if space.waiting[after] == 0:
                space.stack[height] = after
                height += 1
    for position in range(listed):
        release(tasks, space, space.candidates[position], -1)
    return listed


def _is_better(tasks: Tasks, space: Workspace, person: int, one: int, other: int) -> bool:
    """Say whether one task has more worth for its time than another."""
    times = tasks.times
    return bool(space.worth[one] * times[person, other] > space.worth[other] * times[person, one])


def find_best(tasks: Tasks, space: Workspace, person: int, listed: int) -> float:
    """Work out the most worth that fits, by a knapsack over the forest with times rounded down."""
    grain = tasks.cycle // space.best.shape[1] + 1
    rooms = tasks.cycle // grain + 1
    space.ahead[listed] = 0
    for room in range(rooms):
        space.best[listed, room] = 0.0
    for position in range(listed - 1, -1, -1):
        task, past = space.candidates[position], space.past[position]
        grains, worth = tasks.times[person, task] // grain, space.worth[task]
        space.ahead[position] = space.ahead[position + 1] + tasks.times[person, task]
        for room in range(grains):
            space.best[position, room] = space.best[past, room]
        for room in range(grains, rooms):
            with_it = worth + space.best[position + 1, room - grains]
            space.best[position, room] = max(space.best[past, room], with_it)
    return float(space.best[0, rooms - 1])


def list_loads(
    tasks: Tasks, level: Level, space: Workspace, node: int, person: int, listed: int, need: float
) -> bool:
    """Add each maximal load that has this much worth, and say whether there was room for all."""
    grain, last = tasks.cycle // space.best.shape[1] + 1, level.counters[USED] + level.most_children
    steps = (level.most_children + listed) * _STEPS_FOR_A_CHILD
    position = depth = 0
    room, worth, shortest = tasks.cycle, 0.0, tasks.cycle + 1
    while steps and level.counters[USED] < last:
        steps -= 1
        may_be_maximal = room - space.ahead[position] < shortest
        if may_be_maximal and worth + space.best[position, room // grain] >= need:
            if position < listed:
                task = space.candidates[position]
                if _fits(tasks, space, person, task, room):
                    space.taken[depth], space.shortest[depth] = position, shortest
                    _shift(tasks, space, person, task, 1)
                    room -= tasks.times[person, task]
                    worth += space.worth[task]
                    position, depth = position + 1, depth + 1
                else:
                    position = space.past[position]
                continue
            if (depth or tasks.may_wait) and _is_maximal(tasks, space, person, listed, room):
                _add_child(tasks, level, space, node, person, depth, worth)
        if depth == 0:
            return True
        depth -= 1
        task, shortest = space.candidates[space.taken[depth]], space.shortest[depth]
        _shift(tasks, space, person, task, -1)
        room += tasks.times[person, task]
        worth -= space.worth[task]
        position = space.past[space.taken[depth]]
        if _has_no_rules(tasks, task):
            shortest = min(shortest, tasks.times[person, task])
    for index in range(depth):
        _shift(tasks, space, person, space.candidates[space.taken[index]], -1)
    return False


def _has_no_rules(tasks: Tasks, task: int) -> bool:
    has_no_sums = tasks.capacities[task] == tasks.capacities[task + 1]
    return bool(has_no_sums and tasks.labels[task] == tasks.labels[task + 1])


def _fits(tasks: Tasks, space: Workspace, person: int, task: int, room: int) -> bool:
    if space.waiting[task] or tasks.times[person, task] > room:
        return False
    if _has_no_rules(tasks, task):
        return True
    _count(tasks, space, person, task, 1)
    fits = True
    for link in range(tasks.capacities[task], tasks.capacities[task + 1]):
        fits &= space.sums[tasks.capacities[link]] <= tasks.caps[tasks.capacities[link]]
    for variety in range(len(tasks.variety_caps)):
        fits &= space.kinds[variety] <= tasks.variety_caps[variety]
    _count(tasks, space, person, task, -1)
    return bool(fits)


def _shift(tasks: Tasks, space: Workspace, person: int, task: int, step: int) -> None:
    """Put a task in the load (step 1), or take it out again (step −1)."""
    space.in_load[task] += step
    release(tasks, space, task, step)
    _count(tasks, space, person, task, step)


def _count(tasks: Tasks, space: Workspace, person: int, task: int, step: int) -> None:
    for link in range(tasks.capacities[task], tasks.capacities[task + 1]):
        space.sums[tasks.capacities[link]] += step * tasks.weights[person, link]
    for link in range(tasks.labels[task], tasks.labels[task + 1]):
        label = tasks.labels[link]
        space.holders[label] += step
        if space.holders[label] == max(step, 0):  # the first came, or the last went
            space.kinds[tasks.variety_of[label]] += step


def _is_maximal(tasks: Tasks, space: Workspace, person: int, listed: int, room: int) -> bool:
    for position in range(listed):
        task = space.candidates[position]
        if not space.in_load[task] and _fits(tasks, space, person, task, room):
            return False
    return True


def _add_child(
    tasks: Tasks, level: Level, space: Workspace, node: int, person: int, depth: int, worth: float
) -> None:
    children, child = level.children, level.counters[USED]
    level.counters[USED] += 1
    level.counters[MADE] += 1
    for column in range(children.shape[1]):
        children[child, column] = level.parents[node, column]
    children[child, PARENT], children[child, PERSON], level.scores[child] = node, person, worth
    children[child, FINISHED] += depth
    children[child, TEAM_KEY] ^= tasks.keys[len(space.waiting) + person]
    children[child, WORDS + tasks.task_words + person // BITS] |= 1 << person % BITS
    for index in range(depth):
        task = space.candidates[space.taken[index]]
        children[child, TASK_KEY] ^= tasks.keys[task]
        children[child, WORDS + task // BITS] |= 1 << task % BITS
