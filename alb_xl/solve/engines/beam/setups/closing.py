"""The kernel's other half: whether a station may end as it is, and the node that it then makes."""

from alb_xl.solve.engines.beam.setups.tables import (
    BITS,
    CHECK,
    COUNT,
    DONE,
    DUE,
    KEY,
    LAST_ORIGIN,
    LEFT,
    LENGTH,
    LOAD,
    MOVE_COST,
    MOVES,
    NEVER,
    NONE,
    ORIGIN,
    PARENT,
    PERSON,
    SET_CHECK,
    SET_KEY,
    SPENT,
    TASK,
    TOTALS,
    WORK,
    Limits,
    Nodes,
    Rules,
    Tasks,
    Work,
)


def first_bit(rules: Rules) -> int:
    """Return the column at which a node's set starts."""
    return SPENT + len(rules.most_spent)


def first_task(tasks: Tasks, rules: Rules) -> int:
    """Return the column at which the tasks of its station start."""
    return first_bit(rules) + (len(tasks.least) + len(tasks.times)) // BITS + 1


def close(
    tasks: Tasks,
    rules: Rules,
    parents: Nodes,
    children: Nodes,
    work: Work,
    limits: Limits,
    parent: int,
    person: int,
    origin: int,
    depth: int,
) -> None:
    """Add the station as a child, if it fits with its return and the rest may fit after it."""
    step, before, after = work.steps[depth], parents.rows[parent], tasks.size - limits.station
    load = step[LOAD] + _returns(tasks, work, depth)
    if load > tasks.cycle or step[DUE] or before[WORK] - step[DONE] > after * tasks.cycle:
        return
    if work.worth[depth] < limits.least_score or (before[LEFT] > depth and not after):
        return
    for row in range(len(work.weights)):
        if work.weights[row] > after * tasks.caps[row]:
            return
    if tasks.fills_up and _could_take_more(tasks, work, depth, person, tasks.cycle - load):
        return
    if children.counts[0] == len(children.rows):
        children.counts[1] = 1
        return
    child = children.rows[children.counts[0]]
    for column in range(first_task(tasks, rules)):
        child[column] = before[column]
    child[KEY], child[CHECK], child[PARENT] = step[SET_KEY], step[SET_CHECK], parent
    child[PERSON], child[ORIGIN], child[LENGTH] = person, origin, depth
    child[LAST_ORIGIN] = max(before[LAST_ORIGIN], origin)
    child[WORK], child[LEFT] = before[WORK] - step[DONE], before[LEFT] - depth
    score = work.worth[depth]
    if rules.has_any:
        if not _spend(tasks, rules, work, children, before[LAST_ORIGIN], depth):
            return
        for column in range(len(rules.prices)):
            score -= rules.prices[column] * (child[SPENT + column] - before[SPENT + column])
    for place in range(depth + tasks.has_team):
        bit = work.steps[place + 1, TASK] if place < depth else len(tasks.least) + person
        child[first_bit(rules) + bit // BITS] |= 1 << bit % BITS
        if place < depth:
            child[first_task(tasks, rules) + place] = bit
        else:
            child[KEY] ^= tasks.keys[0, bit]
            child[CHECK] ^= tasks.keys[1, bit]
    _add(rules, children, score if child[LEFT] else 1e300)


def _returns(tasks: Tasks, work: Work, depth: int) -> int:
    time, kinds = 0, tasks.back.shape[1]
    for model in range(len(tasks.needs)):
        first, last = work.ends[depth, 2 * model], work.ends[depth, 2 * model + 1]
        if last != NONE:
            time += tasks.back[model * kinds + tasks.kinds[last], tasks.kinds[first]]
            time -= tasks.leaving[last] + tasks.entering[first] + tasks.returning
    return int(time)


def _could_take_more(tasks: Tasks, work: Work, depth: int, person: int, room: int) -> bool:
    """Say whether a ready task would fit in anywhere after its last predecessor."""
    kinds, first, last = tasks.kinds, work.steps[1, TASK], work.steps[depth, TASK]
    whole_return = tasks.back[kinds[last], kinds[first]]
    for place in range(work.steps[depth, COUNT]):
        task = work.ready[depth, place]
        left = room - tasks.times[person, task] + tasks.leaving[task] + tasks.entering[task]
        own = kinds[task]
        if left < 0:
            continue
        if tasks.forward[kinds[last], own] + tasks.back[own, kinds[first]] - whole_return <= left:
            return True
        for spot in range(depth, 0, -1):
            following = work.steps[spot, TASK]
            if _precedes(tasks, following, task):
                break
            more = tasks.forward[own, kinds[following]]
            if spot > 1:
                before = kinds[work.steps[spot - 1, TASK]]
                more += tasks.forward[before, own] - tasks.forward[before, kinds[following]]
            else:
                more += tasks.back[kinds[last], own] - whole_return
            if more <= left:
                return True
    return False


def _precedes(tasks: Tasks, one: int, other: int) -> bool:
    found = False
    for link in range(tasks.successors[one], tasks.successors[one + 1]):
        found = found or tasks.successors[link] == other
    return found


def _spend(
    tasks: Tasks, rules: Rules, work: Work, children: Nodes, before: int, depth: int
) -> bool:
    """Add a station's moves and labels to its node, and say whether the limits can still be kept.

    A task's move is counted as soon as it is certain: when it is placed, or its station is passed.
    `before` is the last of today's stations that was passed before this one.
    """
    child = children.rows[children.counts[0]]
    if rules.most_spent[MOVES] < NEVER or rules.most_spent[MOVE_COST] < NEVER:
        origin, passed = child[ORIGIN], child[LAST_ORIGIN]
        for place in range(depth):
            task = work.steps[place + 1, TASK]
            if rules.homes[task] > before and rules.homes[task] != origin:
                child[SPENT + MOVES] += 1
                child[SPENT + MOVE_COST] += rules.costs[task]
        for task in range(len(tasks.least)):
            if work.waiting[task] != NONE and before < rules.homes[task] <= passed:
                child[SPENT + MOVES] += 1
                child[SPENT + MOVE_COST] += rules.costs[task]
    for column in range(len(rules.most_spent)):
        to_come = 0
        if column >= TOTALS and rules.most_spent[column] < NEVER:
            child[SPENT + column] += work.held[column - TOTALS]
            for label in range(len(rules.limit_of)):
                to_come += rules.limit_of[label] == column - TOTALS and work.labels_left[label] > 0
        if child[SPENT + column] + to_come > rules.most_spent[column]:
            return False
    return True


def _add(rules: Rules, children: Nodes, score: float) -> None:
    """Count the row after the last as a node, unless one with the same future is there."""
    new = children.counts[0]
    child, slot = children.rows[new], children.rows[new, KEY] % len(children.slots)
    while children.slots[slot] != NONE:
        other = children.rows[children.slots[slot]]
        is_as_good = other[KEY] == child[KEY] and other[CHECK] == child[CHECK]
        is_as_good = is_as_good and other[LAST_ORIGIN] == child[LAST_ORIGIN]
        for column in range(SPENT, first_bit(rules)):
            is_as_good = is_as_good and other[column] <= child[column]
        if is_as_good:
            return
        slot = (slot + 1) % len(children.slots)
    children.slots[slot], children.scores[new] = new, score
    children.counts[0] += 1


def index(children: Nodes) -> None:
    """Enter the nodes in the slots anew, after some were dropped."""
    for slot in range(len(children.slots)):
        children.slots[slot] = NONE
    for node in range(children.counts[0]):
        slot = children.rows[node, KEY] % len(children.slots)
        while children.slots[slot] != NONE:
            slot = (slot + 1) % len(children.slots)
        children.slots[slot] = node
