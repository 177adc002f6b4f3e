"""The search's memory: sets of finished tasks, and a queue of them for each level."""

from alb_xl.base.compiled import Grid, Row
from alb_xl.solve.engines.search.tables import (
    BITS,
    CHILD,
    CLOSED,
    HASH,
    KIND,
    LEVEL,
    NEXT,
    NONE,
    OPEN,
    RANK,
    SIBLING,
    USED,
    WORDS,
    Tree,
)


def has(nodes: Grid, node: int, task: int) -> int:
    """Return 1 if a node has done a task, and else 0."""
    member: int = nodes[node, WORDS + task // BITS] >> task % BITS & 1
    return member


def flip(words: Row, task: int) -> None:
    """Put a task into a set, or take it out."""
    words[task // BITS] ^= 1 << task % BITS


def recall(tree: Tree, words: Row, key: int) -> int:
    """Return the latest node with exactly this set. The hash only says where to look."""
    node: int = tree.buckets[key & len(tree.buckets) - 1]
    while node != NONE:
        if tree.nodes[node, HASH] == key and _same_set(tree.nodes, node, words):
            break
        node = tree.nodes[node, NEXT]
    return node


def _same_set(nodes: Grid, node: int, words: Row) -> bool:
    difference = 0
    for word in range(len(words)):
        difference |= nodes[node, WORDS + word] ^ words[word]
    return difference == 0


def remember(tree: Tree, node: int) -> None:
    """Enter a node in the table of the sets that have been reached."""
    bucket = tree.nodes[node, HASH] & len(tree.buckets) - 1
    tree.nodes[node, NEXT] = tree.buckets[bucket]
    tree.buckets[bucket] = node


def add_node(tree: Tree, rows: Grid, row: int) -> int:
    """Copy a row into the tree, and queue it."""
    node: int = tree.counters[USED]
    tree.counters[USED] += 1
    for column in range(rows.shape[1]):
        tree.nodes[node, column] = rows[row, column]
    push(tree, node)
    return node


def push(tree: Tree, node: int) -> None:
    """Put a node in its level's queue.

    The queues are pairing heaps: most nodes are never taken out, and adding one is cheap.
    """
    level = tree.nodes[node, LEVEL]
    tree.nodes[node, CHILD] = NONE
    tree.queues[level] = _meld(tree.nodes, tree.queues[level], node)


def pop(tree: Tree, level: int) -> int:
    """Take the best node out of a level's queue, which is a pairing heap."""
    nodes = tree.nodes
    best: int = tree.queues[level]
    pairs, first = NONE, nodes[best, CHILD]
    while first != NONE:
        second = nodes[first, SIBLING]
        following = NONE if second == NONE else nodes[second, SIBLING]
        pair = _meld(nodes, second, first)
        nodes[pair, SIBLING] = pairs
        pairs, first = pair, following
    root = NONE
    while pairs != NONE:
        following = nodes[pairs, SIBLING]
        root = _meld(nodes, root, pairs)
        pairs = following
    tree.queues[level] = root
    return best


def _meld(nodes: Grid, heap: int, other: int) -> int:
    if heap == NONE:
        return other
    if nodes[other, RANK] < nodes[heap, RANK]:
        heap, other = other, heap
    nodes[other, SIBLING] = nodes[heap, CHILD]
    nodes[heap, CHILD] = other
    return heap


def reindex(tree: Tree) -> None:
    """Fill empty buckets from the nodes."""
    for node in range(tree.counters[USED]):
        if tree.nodes[node, KIND] in (OPEN, CLOSED):
            remember(tree, node)


def requeue(tree: Tree) -> None:
    """Make the queues anew from the nodes."""
    for level in range(len(tree.queues)):
        tree.queues[level] = NONE
    for node in range(tree.counters[USED]):
        if tree.nodes[node, KIND] >= OPEN:
            push(tree, node)
