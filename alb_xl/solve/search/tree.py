"""The search's memory: sets of finished tasks, and a queue of them for each level."""

from alb_xl.solve.compiled import Grid, Row
from alb_xl.solve.search.tables import (
    BITS,
    CHILD,
    CLOSED,
    HASH,
    KIND,
    LEVEL,
    NEXT,
    NONE,
    OPEN,
    PARENT,
    RANK,
    SIBLING,
    USED,
    WORDS,
    Tree,
)


def has(nodes: Grid, node: int, task: int) -> int:
    member: int = nodes[node, WORDS + task // BITS] >> task % BITS & 1
    return member


def flip(words: Row, task: int) -> None:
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
    bucket = tree.nodes[node, HASH] & len(tree.buckets) - 1
    tree.nodes[node, NEXT] = tree.buckets[bucket]
    tree.buckets[bucket] = node


def add_node(tree: Tree, parent: int, level: int, rank: int, words: Row, key: int) -> int:
    nodes = tree.nodes
    node: int = tree.counters[USED]
    tree.counters[USED] += 1
    nodes[node, PARENT] = parent
    nodes[node, LEVEL] = level
    nodes[node, RANK] = rank
    nodes[node, HASH] = key
    nodes[node, KIND] = OPEN
    for word in range(len(words)):
        nodes[node, WORDS + word] = words[word]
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


def reindex(tree: Tree, requeue: bool) -> None:
    """Fill empty buckets, and empty queues if asked, from the nodes."""
    for node in range(tree.counters[USED]):
        kind = tree.nodes[node, KIND]
        if kind in (OPEN, CLOSED):
            remember(tree, node)
        if requeue and kind >= OPEN:
            push(tree, node)
