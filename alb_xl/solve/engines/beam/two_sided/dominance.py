"""Dropping each two-sided node for which another has done the same tasks, and is no worse off."""

from alb_xl.base.compiled import Grid
from alb_xl.solve.engines.beam.two_sided.tables import (
    DROPPED,
    FREE,
    FRONT,
    HASH,
    MOVE_COST,
    MOVES,
    NEXT,
    OPERATORS,
    ORIGIN,
    RANK,
    RUNNING,
    STAFFED,
    STATION,
    USED,
    WORDS,
    Layer,
    Nodes,
    SidedPass,
)
from alb_xl.solve.engines.search.tables import NONE
from alb_xl.solve.station.load import leaves_as_much_room
from alb_xl.solve.station.timing import EITHER


def reindex(layer: Layer) -> None:
    """Put the nodes of a layer in their buckets anew."""
    nodes = layer.nodes.rows
    for bucket in range(len(layer.buckets)):
        layer.buckets[bucket] = NONE
    for node in range(layer.counters[USED]):
        bucket = nodes[node, HASH] & len(layer.buckets) - 1
        nodes[node, NEXT], layer.buckets[bucket] = layer.buckets[bucket], node


def keep_unless_outdone(given: SidedPass, layer: Layer, node: int) -> None:
    """Add a new node to its layer, and drop those that it outdoes."""
    nodes = layer.nodes.rows
    bucket = nodes[node, HASH] & len(layer.buckets) - 1
    other = layer.buckets[bucket]
    while other != NONE:
        if nodes[other, RANK] != DROPPED and _are_alike(given, nodes, node, other):
            if _outdoes(given, layer.nodes, other, node):
                return
            if _outdoes(given, layer.nodes, node, other):
                nodes[other, RANK] = DROPPED
        other = nodes[other, NEXT]
    nodes[node, NEXT], layer.buckets[bucket] = layer.buckets[bucket], node
    layer.counters[USED] += 1


def _are_alike(given: SidedPass, nodes: Grid, one: int, other: int) -> bool:
    """Compare all columns from the tasks on, up to those of today's stations, which come last."""
    column, end = WORDS, given.today.at or nodes.shape[1]
    while column < end and nodes[one, column] == nodes[other, column]:
        column += 1
    return bool(column == end)


def _outdoes(given: SidedPass, layer: Nodes, one: int, other: int) -> bool:
    nodes = layer.rows
    ahead = nodes[other, STATION] - nodes[one, STATION]
    lacking = nodes[other, STAFFED] & (EITHER if ahead else ~nodes[one, STAFFED])
    if nodes[one, OPERATORS] + (lacking + 1) // 2 + max(0, ahead - 1) > nodes[other, OPERATORS]:
        return False
    if ahead:
        return bool(ahead > 0 and not given.numbered)
    if not _is_free_as_soon(nodes, one, other):
        return False
    is_staffed_alike = nodes[one, STAFFED] == nodes[other, STAFFED]
    if (given.people.at or given.spread.at) and not is_staffed_alike:
        return False
    if given.spread.at and nodes[one, OPERATORS] != nodes[other, OPERATORS]:
        return False
    if given.today.at and not _has_moved_no_more(given.today.at, nodes, one, other):
        return False
    return not given.has_loads or leaves_as_much_room(given.line, layer.loads, one, other)


def _is_free_as_soon(nodes: Grid, one: int, other: int) -> bool:
    left, right = nodes[other, FREE], nodes[other, FREE + 1]
    if nodes[one, FREE] > left or nodes[one, FREE + 1] > right:
        return False
    if nodes[one, RUNNING] in (NONE, nodes[other, RUNNING]):
        return True
    return bool(max(nodes[one, FREE], nodes[one, FREE + 1]) <= min(left, right))


def _has_moved_no_more(at: int, nodes: Grid, one: int, other: int) -> bool:
    return bool(
        nodes[one, at + ORIGIN] == nodes[other, at + ORIGIN]
        and nodes[one, at + FRONT] == nodes[other, at + FRONT]
        and nodes[one, at + MOVES] <= nodes[other, at + MOVES]
        and nodes[one, at + MOVE_COST] <= nodes[other, at + MOVE_COST]
    )
