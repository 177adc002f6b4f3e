"""Which tasks could join the next station, and which loads they could add up to."""

from alb_xl.base.compiled import Grid
from alb_xl.solve.engines.search.tables import (
    BITS,
    FULL_WORD,
    NONE,
    WORDS,
    SearchTables,
    Tree,
    Workspace,
)
from alb_xl.solve.engines.search.tree import has


def unpack(problem: SearchTables, tree: Tree, workspace: Workspace, node: int) -> int:
    """Put a node in the workspace with an empty load, and return the work that it has left."""
    for word in range(len(workspace.words)):
        workspace.words[word] = tree.nodes[node, WORDS + word]
    work = 0
    for task in range(len(workspace.done)):
        done = has(tree.nodes, node, problem.task_of[task])
        workspace.done[task] = workspace.waiting[task] = done
    for task in range(len(workspace.done)):
        if not workspace.done[task]:
            work += problem.times[task] * (problem.task_of[task] == task)
            for link in range(problem.successors[task], problem.successors[task + 1]):
                workspace.waiting[problem.successors[link]] += 1
    return work


def sum_label_work(problem: SearchTables, workspace: Workspace) -> None:
    """Add up the work that remains under each label."""
    if problem.rules.most_labels == NONE:
        return
    for label in range(len(workspace.label_work)):
        workspace.label_work[label] = 0
    for task in range(len(problem.bounds.by_time)):
        if not workspace.done[task]:
            for link in range(problem.rules.labels[task], problem.rules.labels[task + 1]):
                workspace.label_work[problem.rules.labels[link]] += problem.rules.label_times[link]


def equip_station(problem: SearchTables, workspace: Workspace, choice: int) -> int:
    """Give the station room for as many labels as this choice has, and return its crew.

    A load that is maximal for its number of labels may stop short of one more, so each is tried.
    """
    labels, helpers = divmod(choice - 1, problem.max_crew)
    if problem.rules.most_labels != NONE:
        workspace.label_room[len(workspace.label_room) - 1] = labels
    return 1 + helpers


def list_candidates(
    problem: SearchTables, workspace: Workspace, station: int, capacity: int
) -> int:
    """List the tasks that might join, each right after the predecessor that frees it.

    The list is thus a forest in preorder, and leaving a task out skips all that hangs on it.
    """
    count = height = 0
    for place in range(len(workspace.done)):
        task = problem.order.by_priority[place]
        workspace.chain[task] = 0
        if workspace.waiting[task] == 0 and not workspace.done[task]:
            workspace.stack[height] = task
            height += 1
    while height:
        height -= 1
        task = workspace.stack[height]
        if task < 0:  # the mark under a candidate's own successors
            workspace.past[~task] = count
            continue
        chain = workspace.chain[task] + problem.times[task]
        if chain > capacity or problem.rules.release[task] > station:
            continue
        if (
            problem.rules.place_row[task]
            and not problem.rules.places[problem.rules.place_row[task], station]
        ):
            continue
        workspace.candidates[count] = task
        workspace.stack[height] = ~count
        height += 1
        count += 1
        for link in range(problem.successors[task], problem.successors[task + 1]):
            after = problem.successors[link]
            workspace.chain[after] = max(workspace.chain[after], chain)
            workspace.waiting[after] -= 1
            if workspace.waiting[after] == 0:
                workspace.stack[height] = after
                height += 1
    for position in range(count):
        _free_successors(problem, workspace, workspace.candidates[position], -1)
    return count


def is_ready(problem: SearchTables, workspace: Workspace, task: int) -> bool:
    """Say whether a task may join the load.

    A task that is listed twice has had its turn, if it was ready the first time.
    """
    first = problem.task_of[task]
    return bool(workspace.waiting[task] == 0 and (first == task or workspace.waiting[first] > 0))


def find_reach(problem: SearchTables, workspace: Workspace, count: int) -> None:
    """Work out the sums that the candidates can make, by a knapsack over the forest.

    A time between two grains counts as both, so no sum is lost.
    """
    reach, width = workspace.reach, workspace.reach.shape[1]
    for word in range(width):
        reach[count, word] = 0
    reach[count, 0] = 1
    for position in range(count - 1, -1, -1):
        past = workspace.past[position]
        for word in range(width):
            reach[position, word] = reach[past, word]
        grains, rest = divmod(problem.times[workspace.candidates[position]], problem.bounds.grain)
        _add_shifted(reach, position, grains)
        if rest:
            _add_shifted(reach, position, grains + 1)


def _add_shifted(reach: Grid, position: int, shift: int) -> None:
    words, bits = divmod(shift, BITS)
    carry = 0
    for word in range(reach.shape[1] - words):
        source = reach[position + 1, word]
        reach[position, word + words] |= (source & FULL_WORD >> bits) << bits | carry
        carry = source >> BITS - bits


def can_fill(
    problem: SearchTables, workspace: Workspace, position: int, free: int, allowed: int
) -> bool:
    """Say whether the candidates from here on might leave no more idle time than is allowed."""
    if allowed < 0 or free <= allowed:
        return allowed >= 0
    low, high = free - allowed, free
    if problem.bounds.grain > 1:
        low, high = low // problem.bounds.grain, high // problem.bounds.grain
    mask = FULL_WORD >> low % BITS << low % BITS
    for word in range(low // BITS, high // BITS):
        if workspace.reach[position, word] & mask:
            return True
        mask = FULL_WORD
    return bool(workspace.reach[position, high // BITS] & mask & (2 << high % BITS) - 1)


def shift_load(problem: SearchTables, workspace: Workspace, task: int, step: int) -> None:
    """Put a task in the load (step 1), or take it out again (step −1)."""
    _free_successors(problem, workspace, task, step)
    if problem.rules.packing_error:
        workspace.true_load[0] -= step * problem.rules.means[task]
        workspace.true_load[1] += step * problem.rules.variances[task]
    if not problem.rules.bound[task]:
        return
    for link in range(problem.rules.clashes[task], problem.rules.clashes[task + 1]):
        workspace.barred[problem.rules.clashes[link]] += step
    for capacity in range(len(workspace.amount_room)):
        workspace.amount_room[capacity] -= step * problem.rules.amounts[task, capacity]
    for link in range(problem.rules.labels[task], problem.rules.labels[task + 1]):
        label = problem.rules.labels[link]
        before = count_of(problem, workspace, label, 0, 0)
        workspace.holders[label] += step
        workspace.label_load[label] += step * problem.rules.label_times[link]
        workspace.label_work[label] -= step * problem.rules.label_times[link]
        after = count_of(problem, workspace, label, 0, 0)
        workspace.label_room[problem.rules.limit_of[label]] -= after - before


def count_of(problem: SearchTables, workspace: Workspace, label: int, tasks: int, work: int) -> int:
    """Return how often a label would count in the load, with these more tasks and their work."""
    work += workspace.label_load[label]
    unit = problem.rules.kind_units[problem.rules.limit_of[label]]
    return int(-(-work // unit) if work > unit else min(1, workspace.holders[label] + tasks))


def _free_successors(problem: SearchTables, workspace: Workspace, task: int, step: int) -> None:
    for link in range(problem.successors[task], problem.successors[task + 1]):
        workspace.waiting[problem.successors[link]] -= step
