"""The kernel: all the ways in which one more station can be filled, task after task.

It runs as plain Python too. A load is dropped only if it cannot lead to a solution, or else the
pass is marked as incomplete.
"""

from alb_xl.solve.engines.beam.setups.closing import close, first_bit
from alb_xl.solve.engines.beam.setups.tables import (
    BITS,
    CHECK,
    COUNT,
    DONE,
    DUE,
    DUE_WORK,
    KEY,
    LAST_ORIGIN,
    LEFT,
    LOAD,
    NEXT,
    NONE,
    SET_CHECK,
    SET_KEY,
    TASK,
    WORK,
    Limits,
    Nodes,
    Rules,
    Tasks,
    Work,
)

_PRICE_OF_A_SETUP = 4.0  # against the value of a task, in choosing what to try first


def expand(
    tasks: Tasks,
    rules: Rules,
    parents: Nodes,
    children: Nodes,
    work: Work,
    limits: Limits,
    start: int,
    steps: int,
) -> int:
    """Add the children of the parents from `start` on, for about so many steps. Return the next."""
    parent, people = start, len(tasks.times)
    while parent < parents.counts[0] and steps > 0 and 2 * children.counts[0] < len(children.rows):
        _unpack(tasks, rules, parents, work, parent)
        steps -= 1 + len(tasks.least) // 16
        first, last = limits.station, limits.station
        if rules.origins:
            first, last = parents.rows[parent, LAST_ORIGIN], rules.origins
        for person in range(people):
            if tasks.has_team and _has(rules, parents, parent, len(tasks.least) + person):
                continue
            for number in range(first, last + 1):
                origin = 0 if rules.origins and number == first else number
                steps -= _fill(
                    tasks, rules, parents, children, work, limits, parent, person, origin
                )
        parent += 1
    return parent


def _has(rules: Rules, nodes: Nodes, node: int, bit: int) -> bool:
    return bool(nodes.rows[node, first_bit(rules) + bit // BITS] >> bit % BITS & 1)


def _unpack(tasks: Tasks, rules: Rules, parents: Nodes, work: Work, parent: int) -> None:
    """Set the station up, empty, after a parent."""
    count = len(tasks.least)
    for task in range(count):
        work.waiting[task] = NONE if _has(rules, parents, parent, task) else 0
    for row in range(len(work.weights)):
        work.weights[row] = 0
    for label in range(len(work.labels_left)):
        work.labels_left[label] = 0
    for task in range(count):
        if work.waiting[task] != NONE:
            for link in range(tasks.successors[task], tasks.successors[task + 1]):
                work.waiting[tasks.successors[link]] += 1
            for row in range(len(work.weights)):
                work.weights[row] += tasks.weights[row, task]
            for link in range(rules.labels[task], rules.labels[task + 1]):
                work.labels_left[rules.labels[link]] += 1


def _fill(
    tasks: Tasks,
    rules: Rules,
    parents: Nodes,
    children: Nodes,
    work: Work,
    limits: Limits,
    parent: int,
    person: int,
    origin: int,
) -> int:
    """Go through the orders of one station, depth first. Return the steps that this took."""
    row, steps, count = parents.rows[parent], work.steps, 0
    for column in range(steps.shape[1]):
        steps[0, column] = 0
    for task in range(len(tasks.least)):
        if work.waiting[task] == 0:
            work.ready[0, count] = task
            count += 1
        if work.waiting[task] != NONE and tasks.latest[task] <= limits.station:
            steps[0, DUE] += 1
            steps[0, DUE_WORK] += tasks.least[task]
    for end in range(work.ends.shape[1]):
        work.ends[0, end] = NONE
    steps[0, COUNT], steps[0, SET_KEY], steps[0, SET_CHECK] = count, row[KEY], row[CHECK]
    work.worth[0] = parents.scores[parent]
    work.seen[0, 2] += 1  # which makes all that was seen another station's
    _sort(tasks, work, 0, person)
    # The work that this station must take, if the rest is to fit on those after it.
    needed = row[WORK] - (tasks.size - limits.station) * tasks.cycle
    if rules.may_be_empty and row[LEFT]:
        close(tasks, rules, parents, children, work, limits, parent, person, origin, 0)
    depth = taken = 0
    while depth >= 0:
        if steps[depth, NEXT] == steps[depth, COUNT] or taken >= limits.most_steps:
            children.counts[1] |= steps[depth, NEXT] < steps[depth, COUNT]
            if depth:
                _put_back(tasks, rules, work, steps[depth, TASK])
            depth -= 1
            continue
        task = work.ready[depth, steps[depth, NEXT]]
        steps[depth, NEXT] += 1
        if not _step(tasks, work, limits, depth, task, person, needed):
            continue
        room = tasks.cycle - steps[depth + 1, LOAD]
        if work.worth[depth + 1] + room * tasks.most_value < limits.least_score:
            continue  # the pass is incomplete already, or there would be no least score
        if (rules.has_any and not _allows(rules, work, task, origin)) or _was_seen(
            tasks, work, depth + 1
        ):
            continue
        taken, depth = taken + 1, depth + 1
        _take(tasks, rules, work, depth, task)
        if steps[depth, DONE] >= needed and not steps[depth, DUE]:
            close(tasks, rules, parents, children, work, limits, parent, person, origin, depth)
        _sort(tasks, work, depth, person)
    return taken


def _setup_before(tasks: Tasks, work: Work, depth: int, task: int) -> int:
    """Return what is left of the set-ups before a task that comes next."""
    time, kinds = 0, tasks.forward.shape[1]
    for model in range(len(tasks.needs)):
        last = work.ends[depth, 2 * model + 1]
        if last != NONE and tasks.needs[model, task]:
            time += tasks.forward[model * kinds + tasks.kinds[last], tasks.kinds[task]]
            time -= tasks.leaving[last] + tasks.entering[task]
    return int(time) if time >= 0 else tasks.cycle + 1  # only one that cannot be next is below 0


def _sort(tasks: Tasks, work: Work, depth: int, person: int) -> None:
    """Put the ready tasks in the order in which to try them. Those that are too long come last."""
    ready, room = work.ready[depth], tasks.cycle - work.steps[depth, LOAD]
    fitting, work.steps[depth, NEXT] = 0, 0
    for place in range(work.steps[depth, COUNT]):
        task, spot = ready[place], place
        rank = -1e300
        if tasks.times[person, task] <= room:
            waste = (
                _setup_before(tasks, work, depth, task)
                + tasks.times[person, task]
                - tasks.least[task]
            )
            rank = tasks.values[task] - _PRICE_OF_A_SETUP * waste
            fitting += 1
        while spot and work.ranks[spot - 1] < rank:
            ready[spot], work.ranks[spot] = ready[spot - 1], work.ranks[spot - 1]
            spot -= 1
        ready[spot], work.ranks[spot] = task, rank
    work.steps[depth, COUNT] = fitting  # no further task makes room for the others


def _step(
    tasks: Tasks, work: Work, limits: Limits, depth: int, task: int, person: int, needed: int
) -> bool:
    """Work out the next row of the steps, and say whether the station may still come off."""
    now, then = work.steps[depth], work.steps[depth + 1]
    then[LOAD] = now[LOAD] + _setup_before(tasks, work, depth, task) + tasks.times[person, task]
    then[DONE], room = now[DONE] + tasks.least[task], tasks.cycle - then[LOAD]
    is_due = tasks.latest[task] <= limits.station
    then[DUE], then[DUE_WORK] = now[DUE] - is_due, now[DUE_WORK] - is_due * tasks.least[task]
    if room < then[DUE_WORK] or then[DONE] + room < needed:
        return False
    then[TASK], work.worth[depth + 1] = task, work.worth[depth] + tasks.values[task]
    then[SET_KEY] = now[SET_KEY] ^ tasks.keys[0, task]
    then[SET_CHECK] = now[SET_CHECK] ^ tasks.keys[1, task]
    for model in range(len(tasks.needs)):
        first, last = work.ends[depth, 2 * model], work.ends[depth, 2 * model + 1]
        if tasks.needs[model, task]:
            first, last = task if first == NONE else first, task
        work.ends[depth + 1, 2 * model], work.ends[depth + 1, 2 * model + 1] = first, last
    return True


def _was_seen(tasks: Tasks, work: Work, depth: int) -> bool:
    """Say whether the same tasks with the same ends have been tried in no more time."""
    if depth < 4 and len(tasks.needs) == 1:
        return False
    key, check, count = work.steps[depth, SET_KEY], work.steps[depth, SET_CHECK], len(tasks.least)
    for end in range(work.ends.shape[1]):
        if work.ends[depth, end] != NONE:
            place = len(tasks.times) + (1 + end) * count + work.ends[depth, end]
            key, check = key ^ tasks.keys[0, place], check ^ tasks.keys[1, place]
    seen, load = work.seen[1 + key % (len(work.seen) - 1)], work.steps[depth, LOAD]
    if seen[2] == work.seen[0, 2] and seen[0] == check and seen[1] <= load:
        return True
    seen[0], seen[1], seen[2] = check, load, work.seen[0, 2]
    return False


def _allows(rules: Rules, work: Work, task: int, origin: int) -> bool:
    if len(rules.allowed) and not rules.allowed[task, origin]:
        return False
    for limit in range(len(rules.most_amounts)):
        if work.amounts[limit] + rules.amounts[limit, task] > rules.most_amounts[limit]:
            return False
    _count_labels(rules, work, task, 1)
    fits = True
    for limit in range(len(rules.most_labels)):
        fits = fits and work.held[limit] <= rules.most_labels[limit]
    _count_labels(rules, work, task, -1)
    return fits


def _count_labels(rules: Rules, work: Work, task: int, sign: int) -> None:
    for link in range(rules.labels[task], rules.labels[task + 1]):
        label = rules.labels[link]
        work.held[rules.limit_of[label]] += sign * (work.labels[label] == (sign < 0))
        work.labels[label] += sign
        work.labels_left[label] -= sign


def _count(tasks: Tasks, rules: Rules, work: Work, task: int, sign: int) -> None:
    for row in range(len(work.weights)):
        work.weights[row] -= sign * tasks.weights[row, task]
    for limit in range(len(rules.most_amounts)):
        work.amounts[limit] += sign * rules.amounts[limit, task]
    _count_labels(rules, work, task, sign)


def _take(tasks: Tasks, rules: Rules, work: Work, depth: int, task: int) -> None:
    _count(tasks, rules, work, task, 1)
    work.waiting[task], count = NONE, 0
    for place in range(work.steps[depth - 1, COUNT]):
        if work.ready[depth - 1, place] != task:
            work.ready[depth, count] = work.ready[depth - 1, place]
            count += 1
    for link in range(tasks.successors[task], tasks.successors[task + 1]):
        after = tasks.successors[link]
        work.waiting[after] -= 1
        if not work.waiting[after]:
            work.ready[depth, count] = after
            count += 1
    work.steps[depth, COUNT] = count


def _put_back(tasks: Tasks, rules: Rules, work: Work, task: int) -> None:
    _count(tasks, rules, work, task, -1)
    work.waiting[task] = 0
    for link in range(tasks.successors[task], tasks.successors[task + 1]):
        work.waiting[tasks.successors[link]] += 1
