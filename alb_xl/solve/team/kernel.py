"""The kernel: from the nodes of one station to those of the next, with each free person in turn.

Each person's time has a price. Every task that is left costs at least its cheapest person's time,
and the free people have one cycle each to sell. The ratio of the two bounds the cycle that the rest
needs, whatever the prices are. It rules nodes out, and ranks those that remain.
"""

import math

from alb_xl.solve.compiled import Grid, Row
from alb_xl.solve.team.tables import (
    BITS,
    FINISHED,
    LOST,
    MADE,
    NEXT_PARENT,
    NEXT_PERSON,
    NONE,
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

_ROUNDS, _FIRST_ROUNDS = 6, 200  # of the prices, at a node and at the root
_STEPS_FOR_A_CHILD = 200
_MOST_RIVALS = 1500
_ROUNDING = 1e-9


def expand(tasks: Tasks, level: Level, space: Workspace, worst: float, until: int) -> None:
    """Add the children that score no worse than this, up to a parent or until there is no room."""
    counters = level.counters
    while counters[NEXT_PARENT] < until:
        node = counters[NEXT_PARENT]
        count, people = _unpack(tasks, level.parents, space, node)
        left = min(tasks.size + 1 - level.station, people)
        rounds = _FIRST_ROUNDS if level.station == 1 else _ROUNDS
        bound = 0.0
        if not counters[NEXT_PERSON]:
            bound = _set_prices(tasks, level, space, node, count, people, left, rounds)
        while counters[NEXT_PERSON] < people and bound <= 1 + _ROUNDING:
            if counters[USED] + level.most_children > len(level.children):
                return
            person = space.free[counters[NEXT_PERSON]]
            twin = tasks.twin[person]
            if twin == NONE or _has(level.parents, node, tasks.task_words * BITS + twin):
                _try_person(tasks, level, space, node, person, count, people, left, worst)
            counters[NEXT_PERSON] += 1
        counters[NEXT_PARENT] += level.stride
        counters[NEXT_PERSON] = 0


def undominated(nodes: Grid, order: Row, task_words: int, kept: Row) -> int:
    """List the nodes for which no other has finished as much or more with the same people.

    `order` has those with the same people together, and among them the most finished first.
    """
    count = start = 0
    for node in order:
        if count and nodes[kept[count - 1], TEAM_KEY] != nodes[node, TEAM_KEY]:
            start = count
        is_covered = count > start and _covers(nodes, kept[count - 1], node, task_words)
        rival = start
        while not is_covered and rival < min(count, start + _MOST_RIVALS):
            is_covered = _covers(nodes, kept[rival], node, task_words)
            rival += 1
        if not is_covered:
            kept[count] = node
            count += 1
    return count


def _covers(nodes: Grid, one: int, other: int, task_words: int) -> bool:
    for column in range(WORDS, WORDS + task_words):
        if nodes[other, column] & ~nodes[one, column]:
            return False
    differing = 0
    for column in range(WORDS + task_words, nodes.shape[1]):
        differing |= nodes[other, column] ^ nodes[one, column]
    return differing == 0


def _has(nodes: Grid, node: int, member: int) -> bool:
    return bool(nodes[node, WORDS + member // BITS] >> member % BITS & 1)


def _unpack(tasks: Tasks, nodes: Grid, space: Workspace, node: int) -> tuple[int, int]:
    """List a node's unfinished tasks and free people, and return how many there are."""
    count = people = 0
    for task in range(len(space.waiting)):
        space.waiting[task] = 0
    for task in range(len(space.waiting)):
        if not _has(nodes, node, task):
            space.rest[count] = task
            count += 1
            _release(tasks, space, task, -1)
    for person in range(len(space.free)):
        if not _has(nodes, node, tasks.task_words * BITS + person):
            space.free[people] = person
            people += 1
    return count, people


def _release(tasks: Tasks, space: Workspace, task: int, step: int) -> None:
    for link in range(tasks.successors[task], tasks.successors[task + 1]):
        space.waiting[tasks.successors[link]] -= step


def _set_prices(
    tasks: Tasks,
    level: Level,
    space: Workspace,
    node: int,
    count: int,
    people: int,
    left: int,
    rounds: int,
) -> float:
    """Raise the prices of those who are asked too much of, and return the best bound on the way."""
    for index in range(people):
        space.trial[space.free[index]] = level.prices[node, space.free[index]]
    best, step = -1.0, 0.3 if rounds > _ROUNDS else 0.12
    for _ in range(rounds):
        supply, lowest = float(left), math.inf
        for index in range(people):
            lowest = min(lowest, space.trial[space.free[index]])
        for index in range(people):
            person = space.free[index]
            price = space.trial[person] / lowest if left == people else space.trial[person]
            space.trial[person], space.loads[person] = max(1.0, price), 0.0
            supply += space.trial[person] - 1
        bound = _share_out(tasks, space, count, people) / supply
        if bound > best:
            best = bound
            for index in range(people):
                level.prices[node, space.free[index]] = space.trial[space.free[index]]
        if not 0 < bound <= 1 + _ROUNDING:
            break
        for index in range(people):
            person = space.free[index]
            space.trial[person] *= 1 + step * min(2.0, space.loads[person] / bound - 1)
        step *= 0.98 if rounds > _ROUNDS else 0.8
    for index in range(people):
        space.trial[space.free[index]] = level.prices[node, space.free[index]]
    _share_out(tasks, space, count, people)
    return best


def _share_out(tasks: Tasks, space: Workspace, count: int, people: int) -> float:
    """Give each task to its cheapest person at the trial prices, and return what all cost."""
    total = 0.0
    for place in range(count):
        task, first, second, who = space.rest[place], math.inf, math.inf, space.free[0]
        for index in range(people):
            person = space.free[index]
            cost = tasks.shares[task, person] * space.trial[person]
            second = min(second, max(first, cost))
            who = person if cost < first else who
            first = min(first, cost)
        space.first[task], space.second[task], space.cheapest[task] = first, second, who
        space.loads[who] += tasks.shares[task, who]
        total += first
    return total


def _try_person(
    tasks: Tasks,
    level: Level,
    space: Workspace,
    node: int,
    person: int,
    count: int,
    people: int,
    left: int,
    worst: float,
) -> None:
    """Add the loads that this person could take. Of too many, only the better ones are kept."""
    supply, demand = left - level.prices[node, person], 0.0
    for index in range(people):
        supply += level.prices[node, space.free[index]] - 1
    for place in range(count):
        task = space.rest[place]
        cost = space.second[task] if space.cheapest[task] == person else space.first[task]
        is_due = left == 1 or tasks.deadline[task] <= level.station
        space.worth[task] = 2 * supply + 1 if is_due else min(cost, 2 * supply + 1)
        demand += space.worth[task]
    need = demand - worst * supply - _ROUNDING * (1 + demand)
    listed = _list_candidates(tasks, space, person, level.station, count)
    most, first = _find_best(tasks, space, person, listed), level.counters[USED]
    for attempt in range(5):
        if most < need or _list_loads(tasks, level, space, node, person, listed, need):
            break
        level.counters[LOST] = 1
        if attempt == 4 or level.counters[USED] == first:
            break
        lowest = highest = level.scores[first]
        for child in range(first, level.counters[USED]):
            lowest, highest = min(lowest, level.scores[child]), max(highest, level.scores[child])
        need, level.counters[USED] = (lowest + 3 * highest) / 4 - _ROUNDING * (1 + demand), first
    for child in range(first, level.counters[USED]):
        level.scores[child] = (demand - level.scores[child]) / max(supply, _ROUNDING)


def _list_candidates(tasks: Tasks, space: Workspace, person: int, station: int, count: int) -> int:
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
        _release(tasks, space, space.candidates[position], -1)
    return listed


def _is_better(tasks: Tasks, space: Workspace, person: int, one: int, other: int) -> bool:
    """Say whether one task has more worth for its time than another."""
    times = tasks.times
    return bool(space.worth[one] * times[person, other] > space.worth[other] * times[person, one])


def _find_best(tasks: Tasks, space: Workspace, person: int, listed: int) -> float:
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


def _list_loads(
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
    _release(tasks, space, task, step)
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
