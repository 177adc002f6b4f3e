"""The children and bookmarks that a visit leaves in the batch, and how they join the tree."""

from alb_xl.solve.engines.search.pruning import costs_no_more, count_labels
from alb_xl.solve.engines.search.tables import (
    DOMINATED,
    GOAL,
    HASH,
    IDLE,
    KIND,
    LABELS,
    LEVEL,
    NONE,
    OPEN,
    PARENT,
    POSITION,
    RANK,
    SIZE,
    STATION,
    TASKS,
    WORDS,
    Batch,
    SearchTables,
    Tree,
    Workspace,
)
from alb_xl.solve.engines.search.tree import add_node, flip, recall, remember


def add_child(
    problem: SearchTables,
    tree: Tree,
    workspace: Workspace,
    batch: Batch,
    slot: int,
    node: int,
    crew: int,
    depth: int,
    idle: int,
) -> None:
    """Keep the load, unless its set of finished tasks was reached before at no greater cost."""
    nodes = tree.nodes
    level, rank, key = nodes[node, LEVEL] + crew, nodes[node, RANK], nodes[node, HASH]
    station, idle_before = nodes[node, STATION] + 1, nodes[node, IDLE]
    held, needed = count_labels(problem, workspace)
    labels = nodes[node, LABELS] + held
    if problem.rules.most_labels != NONE and labels + needed > problem.rules.most_labels:
        return
    if depth == 0 and station >= problem.rules.last_release:
        return  # an empty load is of use only while it waits for a fixed station
    rank += held * problem.order.label_price + depth * problem.order.task_price
    rank += int(idle * problem.order.idle_price)
    key ^= (station - 1) * problem.rules.station_key ^ station * problem.rules.station_key
    if problem.least_load:
        rank += _idle_deviation(problem, tree, level, idle_before + idle)
        rank -= _idle_deviation(problem, tree, level - crew, idle_before)
    for index in range(depth):
        rank -= problem.order.merit[workspace.load[index]]
        key ^= problem.keys[workspace.load[index]]
    _flip_load(problem, workspace, depth)
    if not costs_no_more(tree, _twin(tree, workspace, key, depth), level, labels):
        rows, row = batch.children, _new_row(workspace, batch, slot, node)
        rows[row, KIND], rows[row, LEVEL], rows[row, RANK], rows[row, HASH] = OPEN, level, rank, key
        rows[row, STATION], rows[row, IDLE] = station, idle_before + idle
        rows[row, LABELS], rows[row, TASKS] = labels, nodes[node, TASKS] + depth
    _flip_load(problem, workspace, depth)


def add_bookmark(
    problem: SearchTables,
    tree: Tree,
    workspace: Workspace,
    batch: Batch,
    slot: int,
    node: int,
    choice: int,
    depth: int,
) -> None:
    """Note where the listing of a node's loads has stopped."""
    _flip_load(problem, workspace, depth)
    rows, row = batch.children, _new_row(workspace, batch, slot, node)
    _flip_load(problem, workspace, depth)
    rows[row, KIND], rows[row, POSITION] = choice, workspace.taken[depth] + 1
    rows[row, LEVEL], rows[row, IDLE] = tree.nodes[node, LEVEL], tree.nodes[node, IDLE]
    rows[row, TASKS] = tree.nodes[node, TASKS]
    rows[row, RANK] = tree.nodes[batch.entries[slot], RANK] + problem.order.delay


def adopt_children(
    problem: SearchTables, tree: Tree, workspace: Workspace, batch: Batch, slot: int
) -> None:
    """Add what a slot holds to the tree, but for children that have just come from elsewhere."""
    rows, nodes, first = batch.children, tree.nodes, slot * batch.rows_per_slot
    for row in range(first, first + batch.made[slot]):
        if rows[row, KIND] != OPEN:
            add_node(tree, rows, row)
            continue
        for word in range(len(workspace.words)):
            workspace.words[word] = rows[row, WORDS + word]
        level, tasks = rows[row, LEVEL], rows[row, TASKS]
        twin = _twin(tree, workspace, rows[row, HASH], tasks - nodes[rows[row, PARENT], TASKS])
        if costs_no_more(tree, twin, level, rows[row, LABELS]):
            continue
        child = add_node(tree, rows, row)
        remember(tree, child)
        if (
            twin != NONE
            and rows[row, STATION] >= problem.rules.last_release
            and costs_no_more(tree, child, nodes[twin, LEVEL], nodes[twin, LABELS])
        ):
            nodes[twin, KIND] = DOMINATED
        is_whole = tasks == len(problem.bounds.by_time)
        if is_whole and (level == tree.counters[SIZE] or not problem.least_load):
            tree.counters[GOAL] = child


def _twin(tree: Tree, workspace: Workspace, key: int, tasks: int) -> int:
    """Return a node with the set in the workspace, which a load of this many tasks has reached.

    After an empty load the parent has the same set, but no other way on.
    """
    return recall(tree, workspace.words, key) if tasks else NONE


def _new_row(workspace: Workspace, batch: Batch, slot: int, parent: int) -> int:
    row: int = slot * batch.rows_per_slot + batch.made[slot]
    batch.made[slot] += 1
    batch.children[row, PARENT] = parent
    for word in range(len(workspace.words)):
        batch.children[row, WORDS + word] = workspace.words[word]
    return row


def _flip_load(problem: SearchTables, workspace: Workspace, depth: int) -> None:
    for index in range(depth):
        flip(workspace.words, problem.task_of[workspace.load[index]])


def _idle_deviation(problem: SearchTables, tree: Tree, level: int, idle: int) -> int:
    fair = problem.order.all_idle * level // tree.counters[SIZE]
    return int(abs(idle - fair) * (100 * problem.order.delay // problem.cycle))
