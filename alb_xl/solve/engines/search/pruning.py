"""Why a partial balance can be dropped. `left` is the operators that it may still use."""

from alb_xl.base.compiled import Flags, Row
from alb_xl.solve.engines.search.loads import count_of
from alb_xl.solve.engines.search.tables import (
    HASH,
    IDLE,
    LABELS,
    LEVEL,
    NONE,
    SearchTables,
    Tree,
    Workspace,
)
from alb_xl.solve.engines.search.tree import flip, recall

_NO_TIME = 2**61  # longer than any. Adding it is quicker than a branch that cannot be foreseen


def find_tails(problem: SearchTables, followers: Flags) -> None:
    """Raise `tail` and `span` to what each task's followers need, and sort `by_tail`.

    Johnson's bound: lay the stations end to end. The followers end no sooner than if those with
    the longest tails went first, and a task cannot straddle two stations. Followers that are marked
    2 cannot share the task's station, so they start a new one.
    """
    count, cycle = len(problem.times), problem.cycle
    for task in range(count - 1, -1, -1):
        tail, span = problem.bounds.tail[task], problem.bounds.span[task]
        elapsed = elapsed_later = tail_later = 0
        for place in range(count - 1 - task):
            other = problem.bounds.by_tail[place]
            if followers[task, other]:
                elapsed += problem.times[other]
                tail = max(tail, elapsed + problem.bounds.tail[other])
                span = max(span, problem.bounds.span[other])
            if followers[task, other] == 2:
                elapsed_later += problem.times[other]
                tail_later = max(tail_later, elapsed_later + problem.bounds.tail[other])
                tail_later = max(tail_later, problem.bounds.span[other] * cycle)
                span = max(span, problem.bounds.span[other] + 1)
        tail = max(tail, tail_later + -tail_later % cycle)
        if problem.max_crew == 1 and tail % cycle + problem.times[task] > cycle:
            tail += -tail % cycle
        problem.bounds.tail[task] = tail
        problem.bounds.span[task] = max(span, -(-(tail + problem.times[task]) // cycle))
        place = count - 1 - task
        while place and problem.bounds.tail[problem.bounds.by_tail[place - 1]] < tail:
            problem.bounds.by_tail[place] = problem.bounds.by_tail[place - 1]
            place -= 1
        problem.bounds.by_tail[place] = task


def runs_late(problem: SearchTables, done: Row, left: int) -> bool:
    """Say whether some task would be too late, even with the most urgent first and no idle time."""
    elapsed = 0
    for place in range(len(problem.bounds.by_tail)):
        task = problem.bounds.by_tail[place]
        if not done[task]:
            elapsed += problem.times[task]
            if (
                elapsed + problem.bounds.tail[task] > left * problem.cycle
                or problem.bounds.span[task] > left
            ):
                return True
    return False


def misses_deadline(problem: SearchTables, done: Row, station: int) -> bool:
    """Say whether a task that must be done by this station is not."""
    missed = False
    for task in range(len(done) if problem.max_crew > 1 else 0):
        missed |= problem.rules.deadline[task] <= station and not done[task]
    return missed


def unavoidable_idle(problem: SearchTables, done: Row) -> int:
    """Return the room beside tasks over half a cycle that no other task can fill (Martello and
    Toth).
    """
    count, cycle = len(problem.bounds.by_time), problem.cycle
    idle = filler = short = 0
    for place in range(count - 1, -1, -1):
        task = problem.bounds.by_time[place]
        room = cycle - problem.times[task]
        if 2 * room >= cycle:
            break
        if not done[task]:
            while problem.times[problem.bounds.by_time[short]] <= room:
                if not done[problem.bounds.by_time[short]]:
                    filler += problem.times[problem.bounds.by_time[short]]
                short += 1
            idle += max(0, room - filler)
            filler = max(0, filler - room)
    return idle


def weigh_rest(problem: SearchTables, workspace: Workspace) -> None:
    """Add up each row of weights over the tasks that remain."""
    for row in range(len(problem.bounds.weight_caps)):
        total = 0
        for task in range(len(problem.bounds.by_time)):
            total += problem.bounds.weights[row, task] * (1 - workspace.done[task])
        workspace.weight_left[row] = total


def too_heavy(problem: SearchTables, workspace: Workspace, depth: int, left: int) -> bool:
    """Say whether, under some weighting, what remains after the load outweighs the stations that
    are left.
    """
    for row in range(len(problem.bounds.weight_caps)):
        rest = workspace.weight_left[row]
        for index in range(depth):
            rest -= problem.bounds.weights[row, workspace.load[index]]
        if rest > left * problem.bounds.weight_caps[row]:
            return True
    return False


def count_labels(problem: SearchTables, workspace: Workspace) -> tuple[int, int]:
    """Return how many of the summed labels the load has, and the fewest that the rest needs."""
    held = needed = 0
    if problem.rules.most_labels != NONE:
        last = len(problem.rules.kind_caps) - 1
        unit = min(problem.rules.kind_units[last], problem.cycle * problem.max_crew)
        for label in range(len(problem.rules.limit_of)):
            if problem.rules.limit_of[label] == last:
                held += count_of(problem, workspace, label, 0, 0)
                needed -= -workspace.label_work[label] // unit
    return held, needed


def costs_no_more(tree: Tree, node: int, level: int, labels: int) -> bool:
    """Say whether a node exists, and has used at most these operators and these labels."""
    return bool(
        node != NONE and tree.nodes[node, LEVEL] <= level and tree.nodes[node, LABELS] <= labels
    )


def is_dominated(problem: SearchTables, tree: Tree, workspace: Workspace, node: int) -> bool:
    """Say whether another node has finished the same tasks and one more, at no greater cost."""
    for task in range(len(workspace.done)):
        if workspace.waiting[task] == 0 and not workspace.done[task]:
            if problem.times[task] > tree.nodes[node, IDLE]:
                continue  # these stations have no room for it
            flip(workspace.words, problem.task_of[task])
            other = recall(tree, workspace.words, tree.nodes[node, HASH] ^ problem.keys[task])
            flip(workspace.words, problem.task_of[task])
            if costs_no_more(tree, other, tree.nodes[node, LEVEL], tree.nodes[node, LABELS]):
                return True
    return False


def idle_if_passed(
    problem: SearchTables, workspace: Workspace, task: int, depth: int, allowed: int
) -> int:
    """Return the most idle time that a load may have if it leaves out a task that was free to join.

    Only maximal loads are needed, so the task must not fit in the idle time. By Jackson's rule it
    must not fit in place of a task that it dominates either.
    """
    longest = 0
    for index in range(depth):
        other = workspace.load[index]
        longest = max(longest, problem.bounds.dominators[other, task] * problem.times[other])
    if problem.rules.bound[task] and not longest:
        return allowed
    return int(min(allowed, problem.times[task] + problem.rules.packing_error - longest - 1))


def idle_if_taken(
    problem: SearchTables, workspace: Workspace, task: int, passed: int, allowed: int
) -> int:
    """Return the most idle time that a load may have, if a task joins after one that dominates it
    was left out.
    """
    shortest = _NO_TIME
    for index in range(passed):
        other = workspace.passed[index]
        is_weaker = 1 - problem.bounds.dominators[task, other]
        shortest = min(shortest, problem.times[other] + is_weaker * _NO_TIME)
    return int(min(allowed, shortest + problem.rules.packing_error - problem.times[task] - 1))


def _keeps_margin(problem: SearchTables, workspace: Workspace, task: int, other: int) -> bool:
    """Say whether a task fits with its margin, in place of another one or of NONE."""
    room = workspace.true_load[0] - problem.rules.means[task]
    variance = workspace.true_load[1] + problem.rules.variances[task]
    if other != NONE:
        room += problem.rules.means[other]
        variance -= problem.rules.variances[other]
    margin = room + workspace.true_load[2]
    return bool(room >= 0 and variance <= float(margin) * margin)


def fits_constraints(problem: SearchTables, workspace: Workspace, task: int) -> bool:
    """Say whether a task may join the load that is being filled."""
    if problem.rules.packing_error and not _keeps_margin(problem, workspace, task, NONE):
        return False
    if not problem.rules.bound[task]:
        return True
    for capacity in range(len(workspace.amount_room)):
        if problem.rules.amounts[task, capacity] > workspace.amount_room[capacity]:
            return False
    new, kind_limit = 0, NONE
    for link in range(problem.rules.labels[task], problem.rules.labels[task + 1]):
        label = problem.rules.labels[link]
        if problem.rules.limit_of[label] != kind_limit:
            new, kind_limit = 0, problem.rules.limit_of[label]
        new += count_of(problem, workspace, label, 1, problem.rules.label_times[link])
        new -= count_of(problem, workspace, label, 0, 0)
        if new > workspace.label_room[kind_limit]:
            return False
    return bool(workspace.barred[task] == 0)


def is_maximal(
    problem: SearchTables, workspace: Workspace, passed: int, free: int, depth: int = 0
) -> bool:
    """Say whether no task that was left out still fits.

    Under a constraint, only a complete load tells.
    """
    for index in range(passed):
        task = workspace.passed[index]
        if problem.times[task] <= free and fits_constraints(problem, workspace, task):
            return False
        for place in range(depth if problem.rules.packing_error else 0):
            other = workspace.load[place]
            if problem.bounds.dominators[other, task] and _keeps_margin(
                problem, workspace, task, other
            ):
                return False
    return True
