"""Cyclic best-first search (Sewell and Jacobson): take the best node of each level in turn.

A node with many loads lists a few at a time and leaves a bookmark, so none is ever lost, and
empty queues prove that the tasks do not fit. Work is counted in steps and never in seconds, so
the search can pause anywhere and still take the same course every time.
"""

from alb_xl.solve.search.loads import (
    can_fill,
    equip_station,
    find_reach,
    is_ready,
    list_candidates,
    shift_load,
    sum_label_work,
    unpack,
)
from alb_xl.solve.search.pruning import (
    costs_no_more,
    count_labels,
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
from alb_xl.solve.search.tables import (
    CLOSED,
    DOMINATED,
    EXHAUSTED,
    FOUND,
    FULL,
    GOAL,
    HASH,
    IDLE,
    KIND,
    LABELS,
    LEVEL,
    NONE,
    OPEN,
    PARENT,
    PAUSED,
    POSITION,
    RANK,
    SIZE,
    SPENT,
    STATION,
    SWEEP,
    USED,
    WORK,
    Problem,
    Tree,
    Workspace,
)
from alb_xl.solve.search.tree import add_node, flip, has, pop, recall, remember


def advance(problem: Problem, tree: Tree, workspace: Workspace, until: int) -> int:
    """Search on until the count of steps reaches `until`."""
    counters = tree.counters
    counters[GOAL] = NONE
    while counters[WORK] < until:
        if counters[USED] + (
            2 * problem.order.children_per_turn + 1
        ) * problem.station_choices > len(tree.nodes):
            return FULL
        level = _next_level(tree)
        if level == NONE:
            return EXHAUSTED
        _visit(problem, tree, workspace, pop(tree, level))
        if counters[GOAL] != NONE:
            return FOUND
    return PAUSED


def _next_level(tree: Tree) -> int:
    size = tree.counters[SIZE]
    for _ in range(size):
        level: int = tree.counters[SWEEP] % size
        tree.counters[SWEEP] = level + 1
        if tree.queues[level] != NONE:
            return level
    return NONE


def _visit(problem: Problem, tree: Tree, workspace: Workspace, entry: int) -> None:
    """Make children of an open node, or more children of the node that a bookmark points to."""
    nodes = tree.nodes
    kind = nodes[entry, KIND]
    node = nodes[entry, PARENT] if kind > OPEN else entry
    tree.counters[WORK] += 1
    if nodes[node, KIND] == DOMINATED:
        return
    nodes[entry, KIND] = CLOSED if kind == OPEN else SPENT
    tree.counters[WORK] += len(workspace.done) // 2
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
            depth = _list_loads(problem, tree, workspace, node, entry, crew, allowed)
            if depth == NONE or extra:
                break
            _add_bookmark(problem, tree, workspace, node, entry, choice, depth)
            if kind != OPEN or slack <= 0 or problem.least_load:
                break
            # The first few of very many loads are rarely full ones, so look for some that are.
            allowed, extra = slack // (4 * left), True


def _list_loads(
    problem: Problem,
    tree: Tree,
    workspace: Workspace,
    node: int,
    entry: int,
    crew: int,
    allowed: int,
) -> int:
    """Decide for each candidate in turn whether it joins the load, and backtrack.

    Returns the depth at which it stopped to give other nodes their turn, or NONE if it finished.
    """
    nodes = tree.nodes
    left = tree.counters[SIZE] - nodes[node, LEVEL] - crew
    free = crew * problem.cycle
    station = nodes[node, STATION] + 1
    count = list_candidates(problem, workspace, station, free)
    find_reach(problem, workspace, count)
    workspace.true_load[0] = free
    for capacity in range(len(workspace.amount_room)):
        workspace.amount_room[capacity] = problem.rules.amount_caps[capacity, crew]
    # Up to here, the decisions are those of the bookmark.
    replay = 0 if entry == node else nodes[entry, POSITION]
    position = depth = passed = steps = 0
    first_child = tree.counters[USED]
    undone, stopped = False, NONE
    while True:
        steps += 1
        if position < count and (position < replay or allowed >= 0):
            task = workspace.candidates[position]
            ready = is_ready(problem, workspace, task)
            if (
                ready
                and not undone
                and problem.times[task] <= free
                and fits_constraints(problem, workspace, task)
                and (position >= replay or has(nodes, entry, problem.task_of[task]))
            ):
                workspace.taken[depth], workspace.allowed[depth] = position, allowed
                workspace.passed_count[depth] = passed
                shift_load(problem, workspace, task, 1)
                allowed = idle_if_taken(problem, workspace, task, passed, allowed)
                free -= problem.times[task]
                depth += 1
                position += 1
            else:
                if problem.bounds.span[task] > left or problem.rules.deadline[task] == station:
                    allowed = -1  # it cannot wait for a later station
                elif ready and not problem.least_load:
                    allowed = idle_if_passed(problem, workspace, task, depth, allowed)
                    workspace.passed[passed] = task
                    passed += 1
                position = workspace.past[position]
            undone = False
            if position < replay or can_fill(problem, workspace, position, free, allowed):
                continue
        elif free <= allowed and is_maximal(problem, workspace, passed, free, depth):
            steps += 4 * depth
            if not too_heavy(problem, workspace, depth, left):
                _add_child(problem, tree, workspace, node, crew, depth, free)
        if depth == 0:
            break
        depth -= 1
        position, allowed = workspace.taken[depth], workspace.allowed[depth]
        passed = workspace.passed_count[depth]
        shift_load(problem, workspace, workspace.candidates[position], -1)
        free += problem.times[workspace.candidates[position]]
        undone, replay = True, 0
        if _had_its_turn(problem, steps, tree.counters[USED] - first_child, count):
            stopped = depth
            break
    for index in range(depth):
        shift_load(problem, workspace, workspace.candidates[workspace.taken[index]], -1)
    tree.counters[WORK] += steps + count * (1 + workspace.reach.shape[1] // 8)
    return stopped


def _had_its_turn(problem: Problem, steps: int, children: int, candidates: int) -> bool:
    """Say whether a node must now wait for its next turn.

    A turn with no child stalls the whole dive, so the first one may take much longer.
    """
    patience = problem.order.patience + 4 * candidates
    return children >= problem.order.children_per_turn or steps > (
        patience if children else 16 * patience
    )


def _flip_load(problem: Problem, workspace: Workspace, depth: int) -> None:
    for index in range(depth):
        flip(workspace.words, problem.task_of[workspace.candidates[workspace.taken[index]]])


def _add_child(
    problem: Problem, tree: Tree, workspace: Workspace, node: int, crew: int, depth: int, idle: int
) -> None:
    """Keep the load, unless its set of finished tasks was reached before at no greater cost."""
    nodes = tree.nodes
    level, rank, key = nodes[node, LEVEL] + crew, nodes[node, RANK], nodes[node, HASH]
    station, idle_before = nodes[node, STATION] + 1, nodes[node, IDLE]
    held, needed = count_labels(problem, workspace)
    labels = nodes[node, LABELS] + held
    if problem.rules.most_labels != NONE and labels + needed > problem.rules.most_labels:
        return
    rank += held * problem.order.label_price
    key ^= (station - 1) * problem.rules.station_key ^ station * problem.rules.station_key
    if problem.least_load:
        rank += _idle_deviation(problem, tree, level, idle_before + idle)
        rank -= _idle_deviation(problem, tree, level - crew, idle_before)
    for index in range(depth):
        task = workspace.candidates[workspace.taken[index]]
        rank -= problem.order.merit[task]
        key ^= problem.keys[task]
    _flip_load(problem, workspace, depth)
    # An empty load waits for a fixed station. Its parent has the same set, but no other way on.
    twin = recall(tree, workspace.words, key) if depth else NONE
    waits_in_vain = depth == 0 and station >= problem.rules.last_release
    if not waits_in_vain and not costs_no_more(tree, twin, level, labels):
        child = add_node(tree, node, level, rank, workspace.words, key)
        nodes[child, STATION], nodes[child, IDLE] = station, idle_before + idle
        nodes[child, LABELS] = labels
        if (
            twin != NONE
            and station >= problem.rules.last_release
            and costs_no_more(tree, child, nodes[twin, LEVEL], nodes[twin, LABELS])
        ):
            nodes[twin, KIND] = DOMINATED
        remember(tree, child)
        if _is_complete(problem, workspace) and (
            level == tree.counters[SIZE] or not problem.least_load
        ):
            tree.counters[GOAL] = child
    _flip_load(problem, workspace, depth)


def _idle_deviation(problem: Problem, tree: Tree, level: int, idle: int) -> int:
    fair = problem.order.all_idle * level // tree.counters[SIZE]
    return int(abs(idle - fair) * (100 * problem.order.delay // problem.cycle))


def _is_complete(problem: Problem, workspace: Workspace) -> bool:
    missing = 0
    for word in range(len(workspace.words)):
        missing |= workspace.words[word] ^ problem.everything[word]
    return missing == 0


def _add_bookmark(
    problem: Problem,
    tree: Tree,
    workspace: Workspace,
    node: int,
    entry: int,
    choice: int,
    depth: int,
) -> None:
    nodes = tree.nodes
    _flip_load(problem, workspace, depth)
    rank = nodes[entry, RANK] + problem.order.delay
    bookmark = add_node(tree, node, nodes[node, LEVEL], rank, workspace.words, 0)
    _flip_load(problem, workspace, depth)
    nodes[bookmark, KIND] = choice
    nodes[bookmark, IDLE] = nodes[node, IDLE]
    nodes[bookmark, POSITION] = workspace.taken[depth] + 1
