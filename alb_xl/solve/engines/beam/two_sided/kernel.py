"""One step of the beam search: every way to start one more task, in the order of the starts.

Since no later task starts earlier, only the last task of the busier side can still be running.
A node is thus a set of tasks, its station, when each side is free, and that one task.
"""

from alb_xl.base.compiled import Grid
from alb_xl.solve.engines.beam.two_sided import counting
from alb_xl.solve.engines.beam.two_sided.bounding import has_room, list_ready
from alb_xl.solve.engines.beam.two_sided.dominance import keep_unless_outdone
from alb_xl.solve.engines.beam.two_sided.tables import (
    CHOICE,
    EXPANDED,
    FREE,
    GROUPS,
    HASH,
    MERIT,
    MOVE_COST,
    NEEDED,
    OPERATORS,
    ORIGIN,
    PARENT,
    PERSON,
    RANK,
    REST,
    RUNNING,
    STAFFED,
    STATION,
    TRUNCATED,
    USED,
    WORDS,
    Layer,
    Nodes,
    SidedPass,
)
from alb_xl.solve.engines.search.tables import BITS, NONE
from alb_xl.solve.station.load import keep_only_counts, takes_only_time
from alb_xl.solve.station.tables import COUNTED
from alb_xl.solve.station.timing import EITHER


def expand(given: SidedPass, parents: Nodes, layer: Layer, room: int) -> None:
    """Go on making children, for as long as the layer has this much room."""
    counters = layer.counters
    while counters[EXPANDED] < len(parents.rows) and counters[USED] + room <= len(layer.nodes.rows):
        _expand(given, parents, counters[EXPANDED], layer)
        counters[EXPANDED] += 1


def _expand(given: SidedPass, parents: Nodes, node: int, layer: Layer) -> None:
    count, latest = list_ready(given, parents.rows, node, layer)
    if not count:
        return
    station = final = parents.rows[node, STATION]
    soonest = _soonest_end(given, parents.rows, node, layer, count)
    if soonest > given.cycle:
        final = min(max(station + 1, given.last_release), given.most_stations)
    for there in range(max(1, station), final + 1):
        first = last = there
        if there > station and given.today.last:  # the one before the first stands for a new one
            first, last = counting.first_origin(given, parents.rows, node) - 1, given.today.last
        for origin in range(first, last + 1):
            _copy(given, parents, node, layer.parent, 0)
            layer.parent.rows[0, PARENT] = node
            is_new = given.today.last and origin == first
            if there == station or _open(given, layer.parent, there, 0 if is_new else origin):
                _start_each(
                    given, layer, count, min(soonest, latest + 1 - (there - 1) * given.cycle)
                )


def _soonest_end(given: SidedPass, nodes: Grid, node: int, layer: Layer, count: int) -> int:
    """Return the time from which no task need start, since another could have ended by then.

    Up to the cycle, that also means that none need wait for the next station.
    """
    soonest = given.cycle + 1
    for index in range(0 if given.spread.at else count):
        task = layer.ready[index]
        for side in range(2):
            if nodes[node, STAFFED] >> side & 1:
                mode = 2 * _person_on(given, nodes, node, side) + side
                if _is_in_no_way(given, nodes, node, mode, task):
                    start = _start(given, nodes, node, task, side)
                    soonest = min(soonest, start + max(1, given.line.times[mode, task]))
    return soonest


def _is_in_no_way(given: SidedPass, nodes: Grid, node: int, mode: int, task: int) -> bool:
    """Say whether taking the task here can cost nothing but its time."""
    if given.today.at and counting.is_taken_early(given, nodes, node, task):
        return False
    return _is_allowed(given, nodes, node, task) and takes_only_time(given.line, mode, task)


def _is_allowed(given: SidedPass, nodes: Grid, node: int, task: int) -> bool:
    station = nodes[node, given.today.at + ORIGIN] if given.today.last else nodes[node, STATION]
    return bool(given.line.allowed[given.line.place_row[task], station])


def _person_on(given: SidedPass, nodes: Grid, node: int, side: int) -> int:
    return int(nodes[node, given.people.at + PERSON + side]) if given.people.at else 0


def _start(given: SidedPass, nodes: Grid, node: int, task: int, side: int) -> int:
    predecessors = given.line.predecessors
    for link in range(predecessors[task], predecessors[task + 1]):
        if predecessors[link] == nodes[node, RUNNING]:
            return int(max(nodes[node, FREE], nodes[node, FREE + 1]))
    return int(nodes[node, FREE + side])


def _copy(given: SidedPass, source: Nodes, row: int, target: Nodes, to: int) -> None:
    for column in range(source.rows.shape[1]):
        target.rows[to, column] = source.rows[row, column]
    for column in range(given.line.columns * given.has_loads):
        target.loads[to, column] = source.loads[row, column]


def _open(given: SidedPass, parent: Nodes, station: int, origin: int) -> bool:
    """Move the parent on to a later station, which is this one of today's. False if it may not."""
    nodes = parent.rows
    if given.today.at and not counting.pass_todays_stations(given, nodes, 0, origin):
        return False
    if given.spread.at and not counting.close_sides(given, nodes, 0):
        return False
    if given.people.at:
        counting.pay_people(given, nodes, 0)
    if given.has_loads:
        keep_only_counts(given.line, parent.loads, 0)
    nodes[0, OPERATORS] += given.empty_crew * (station - nodes[0, STATION] - 1)
    nodes[0, STATION], nodes[0, STAFFED], nodes[0, RUNNING] = station, 0, NONE
    nodes[0, FREE] = nodes[0, FREE + 1] = 0
    return True


def _start_each(given: SidedPass, layer: Layer, count: int, too_late: int) -> None:
    """Make a child for each ready task, each side, and each person who might have that side."""
    parent = layer.parent.rows
    for index in range(count):
        task = layer.ready[index]
        for side in range(2):
            if not (given.sides[task] >> side & 1 and _is_allowed(given, parent, 0, task)):
                continue
            start = _start(given, parent, 0, task, side)
            is_open = given.people.at and not parent[0, STAFFED] >> side & 1
            first = 0 if is_open else _person_on(given, parent, 0, side)
            for person in range(first, given.people.size if is_open else first + 1):
                end = start + given.line.times[2 * person + side, task]
                if start >= too_late or end > given.cycle:
                    continue
                if not is_open or counting.may_be_seated(given, parent, 0, person):
                    _make_child(given, layer, task, 2 * person + side, start)


def _make_child(given: SidedPass, layer: Layer, task: int, mode: int, start: int) -> None:
    nodes, node, side = layer.nodes.rows, layer.counters[USED], mode % 2
    if node == len(nodes):
        layer.counters[TRUNCATED] = 1
        return
    _copy(given, layer.parent, 0, layer.nodes, node)
    end, other = start + given.line.times[mode, task], max(start, nodes[node, FREE + 1 - side])
    nodes[node, FREE + side], nodes[node, FREE + 1 - side] = end, other
    if end >= other:
        nodes[node, RUNNING] = task if end > other else NONE
    nodes[node, OPERATORS] += 1 - (nodes[node, STAFFED] >> side & 1)
    nodes[node, STAFFED] |= 1 << side
    nodes[node, REST] -= given.times[task]
    nodes[node, NEEDED + side] -= given.times[task] * (given.sides[task] != EITHER)
    if not (has_room(given, nodes, node) and _keeps_limits(given, layer.nodes, node, task, mode)):
        return
    station = nodes[node, STATION]
    nodes[node, MERIT] += given.merit[task]
    nodes[node, RANK] = _rank(given, layer.nodes, node)
    if nodes[node, RANK] > layer.cutoffs[(2 * station - nodes[node, OPERATORS]) % GROUPS]:
        layer.counters[TRUNCATED] = 1
        return
    nodes[node, CHOICE] = (station * len(given.times) + task) * len(given.line.times) + mode
    nodes[node, WORDS + task // BITS] |= 1 << task % BITS
    nodes[node, HASH] ^= given.keys[task]
    keep_unless_outdone(given, layer, node)


def _keeps_limits(given: SidedPass, layer: Nodes, node: int, task: int, mode: int) -> bool:
    nodes, side, time = layer.rows, mode % 2, given.line.times[mode, task]
    if given.today.at and not counting.count_move(given, nodes, node, task):
        return False
    if given.spread.at and not counting.add_to_side(given, nodes, node, side, time):
        return False
    if given.people.at and not counting.seat(given, nodes, node, task, side, mode // 2):
        return False
    return not given.has_loads or counting.add_to_load(given, layer.loads, node, mode, task)


def _rank(given: SidedPass, layer: Nodes, node: int) -> int:
    """Return the price of the time that has passed, less the merit of what was done in it."""
    nodes, cycle = layer.rows, given.cycle
    passed = 2 * (nodes[node, STATION] - 1) * cycle + nodes[node, FREE] + nodes[node, FREE + 1]
    paid = nodes[node, OPERATORS] * cycle
    for side in range(2):
        paid -= (cycle - nodes[node, FREE + side]) * (nodes[node, STAFFED] >> side & 1)
    price = given.empty_price * (passed - paid)
    if given.people.at:
        price += counting.price_so_far(given, nodes, node)
    else:
        price += given.idle_price * paid
    if given.today.at:
        price += given.move_price * nodes[node, given.today.at + MOVE_COST] / given.today.usual_cost
    if given.has_loads:
        price += given.move_price * layer.loads[node, COUNTED]
    return int(int(price) - nodes[node, MERIT])
