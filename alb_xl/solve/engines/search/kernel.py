"""Cyclic best-first search (Sewell and Jacobson): take the best node of each level in turn.

A node with many loads lists a few at a time and leaves a bookmark, so none is ever lost, and
empty queues prove that the tasks do not fit. Work is counted in steps and never in seconds, so
the search can pause anywhere and still take the same course every time.

Nodes are taken in batches. A visit only reads the tree, and its children join the tree when the
whole batch is done, so threads can share a batch and their number changes nothing.
"""

from alb_xl.solve.engines.search.children import add_bookmark, add_child, adopt_children
from alb_xl.solve.engines.search.loads import (
    can_fill,
    equip_station,
    find_reach,
    is_ready,
    list_candidates,
    shift_load,
    sum_label_work,
    unpack,
)
from alb_xl.solve.engines.search.pruning import (
    fits_constraints,
    idle_if_passed,
    idle_if_taken,
    is_dominated,
    is_maximal,
    misses_deadline,
    runs_late,
    too_heavy,
    unavoidable_idle,
    weigh_rest,
)
from alb_xl.solve.engines.search.tables import (
    CLOSED,
    DOMINATED,
    EXHAUSTED,
    FOUND,
    FULL,
    GOAL,
    KIND,
    LEVEL,
    NONE,
    OPEN,
    PARENT,
    PAUSED,
    POSITION,
    SIZE,
    SPENT,
    STATION,
    SWEEP,
    TAKEN,
    USED,
    VISITS,
    WORK,
    Batch,
    SearchTables,
    Tree,
    Workspace,
)
from alb_xl.solve.engines.search.tree import has, pop


def advance(
    problem: SearchTables, tree: Tree, workspace: Workspace, batch: Batch, until: int
) -> int:
    """End the batch, and search on one node at a time until the count of steps reaches `until`.

    If `until` is NONE, only visit one thread's share of the batch. That is no function of its own,
    because numba would then compile a visit twice.
    """
    while True:
        if until != NONE:
            if _end_batch(problem, tree, workspace, batch):
                return FOUND
            if tree.counters[WORK] >= until:
                return PAUSED
            outcome = take_batch(tree, batch, 1)
            if outcome != PAUSED:
                return outcome
        taken, share, shares = tree.counters[TAKEN], batch.share, batch.shares
        for slot in range(taken * share // shares, taken * (share + 1) // shares):
            _visit(problem, tree, workspace, batch, slot)
        if until == NONE:
            return PAUSED


def take_batch(tree: Tree, batch: Batch, most: int) -> int:
    """Take up to `most` open nodes and bookmarks. PAUSED means that there are some to visit."""
    nodes, count = tree.nodes, 0
    if tree.counters[USED] + most * batch.rows_per_slot > len(nodes):
        return FULL
    while count < most:
        level = _next_level(tree)
        if level == NONE:
            break
        entry = pop(tree, level)
        kind = nodes[entry, KIND]
        if nodes[nodes[entry, PARENT] if kind > OPEN else entry, KIND] != DOMINATED:
            nodes[entry, KIND] = CLOSED if kind == OPEN else SPENT
            batch.entries[count], batch.kinds[count] = entry, kind
            count += 1
    tree.counters[TAKEN] = count
    tree.counters[VISITS] += count
    return PAUSED if count else EXHAUSTED


def _end_batch(problem: SearchTables, tree: Tree, workspace: Workspace, batch: Batch) -> bool:
    """Add the children of a batch to the tree, and say whether one of them is a whole balance."""
    tree.counters[GOAL] = NONE
    for slot in range(tree.counters[TAKEN]):
        tree.counters[WORK] += batch.steps[slot]
        adopt_children(problem, tree, workspace, batch, slot)
    tree.counters[TAKEN] = 0
    return bool(tree.counters[GOAL] != NONE)


def _next_level(tree: Tree) -> int:
    size = tree.counters[SIZE]
    for _ in range(size):
        level: int = tree.counters[SWEEP] % size
        tree.counters[SWEEP] = level + 1
        if tree.queues[level] != NONE:
            return level
    return NONE


def _visit(
    problem: SearchTables, tree: Tree, workspace: Workspace, batch: Batch, slot: int
) -> None:
    """Make children of an open node, or more children of the node that a bookmark points to."""
    nodes, entry, kind = tree.nodes, batch.entries[slot], batch.kinds[slot]
    node = nodes[entry, PARENT] if kind > OPEN else entry
    batch.made[slot], batch.steps[slot] = 0, 1 + len(workspace.done) // 2
    left = tree.counters[SIZE] - nodes[node, LEVEL]
    work = unpack(problem, tree, workspace, node)
    slack = left * problem.cycle - work
    weigh_rest(problem, workspace)
    if (
        work < left * problem.least_load
        or runs_late(problem, workspace.done, left)
        or misses_deadline(problem, workspace.done, nodes[node, STATION])
        or too_heavy(problem, workspace, 0, left)
        or (problem.max_crew == 1 and unavoidable_idle(problem, workspace.done) > slack)
        or (not problem.least_load and is_dominated(problem, tree, workspace, node))
    ):
        return
    slack -= problem.bounds.end_idle[left - 1]
    if problem.least_load:
        slack = min(slack, problem.cycle - problem.least_load)
    sum_label_work(problem, workspace)
    for choice in range(1, problem.station_choices + 1):
        crew = equip_station(problem, workspace, choice)
        allowed, extra = slack, False
        while kind in (OPEN, choice) and crew <= left:
            depth = _list_loads(problem, tree, workspace, batch, slot, node, crew, allowed)
            if depth == NONE or extra:
                break
            add_bookmark(problem, tree, workspace, batch, slot, node, choice, depth)
            if kind != OPEN or slack <= 0 or problem.least_load:
                break
            # The first few of very many loads are rarely full ones, so look for some that are.
            allowed, extra = slack // (4 * left), True


def _list_loads(
    problem: SearchTables,
    tree: Tree,
    workspace: Workspace,
    batch: Batch,
    slot: int,
    node: int,
    crew: int,
    allowed: int,
) -> int:
    """Decide for each candidate in turn whether it joins the load, and backtrack.

    Returns the depth at which it stopped to give other nodes their turn, or NONE if it finished.
    """
    nodes, entry = tree.nodes, batch.entries[slot]
    left = tree.counters[SIZE] - nodes[node, LEVEL] - crew
    free = crew * problem.cycle
    station = nodes[node, STATION] + 1
    count = list_candidates(problem, workspace, station, free)
    find_reach(problem, workspace, count)
    workspace.true_load[0], workspace.true_load[2] = free, problem.rules.spare_times[crew]
    for capacity in range(len(workspace.amount_room)):
        workspace.amount_room[capacity] = problem.rules.amount_caps[capacity, crew]
    # Up to here, the decisions are those of the bookmark.
    replay = 0 if entry == node else nodes[entry, POSITION]
    position = depth = passed = steps = 0
    first_child = batch.made[slot]
    undone, stopped = False, NONE
    while True:
        steps += 1
        if position < count and (position < replay or allowed >= 0):
            task = workspace.candidates[position]
            ready, rest = is_ready(problem, workspace, task), free - problem.times[task]
            if (
                ready
                and not undone
                and rest >= 0
                and fits_constraints(problem, workspace, task)
                and (position >= replay or has(nodes, entry, problem.task_of[task]))
            ):
                with_it = idle_if_taken(problem, workspace, task, passed, allowed)
                if position < replay or can_fill(problem, workspace, position + 1, rest, with_it):
                    workspace.load[depth], workspace.taken[depth] = task, position
                    workspace.allowed[depth], workspace.passed_count[depth] = allowed, passed
                    shift_load(problem, workspace, task, 1)
                    free, allowed, depth, position = rest, with_it, depth + 1, position + 1
                    continue
                steps += 1
            if problem.bounds.span[task] > left or problem.rules.deadline[task] == station:
                allowed = -1  # it cannot wait for a later station
            elif ready and not problem.least_load:
                allowed = idle_if_passed(problem, workspace, task, depth, allowed)
                workspace.passed[passed] = task
                passed += 1
            position, undone = workspace.past[position], False
            if position < replay or can_fill(problem, workspace, position, free, allowed):
                continue
        elif free <= allowed and is_maximal(problem, workspace, passed, free, depth):
            steps += 4 * depth
            if not too_heavy(problem, workspace, depth, left):
                add_child(problem, tree, workspace, batch, slot, node, crew, depth, free)
        if depth == 0:
            break
        depth -= 1
        position, allowed = workspace.taken[depth], workspace.allowed[depth]
        passed = workspace.passed_count[depth]
        shift_load(problem, workspace, workspace.load[depth], -1)
        free += problem.times[workspace.load[depth]]
        undone, replay = True, 0
        if _had_its_turn(problem, steps, batch.made[slot] - first_child, count):
            stopped = depth
            break
    for index in range(depth):
        shift_load(problem, workspace, workspace.load[index], -1)
    batch.steps[slot] += steps + count * (1 + workspace.reach.shape[1] // 8)
    return stopped


def _had_its_turn(problem: SearchTables, steps: int, children: int, candidates: int) -> bool:
    """Say whether a node must now wait for its next turn.

    A turn with no child stalls the whole dive, so the first one may take much longer.
    """
    patience = problem.order.patience + 4 * candidates
    return children >= problem.order.children_per_turn or steps > (
        patience if children else 16 * patience
    )
