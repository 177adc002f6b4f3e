"""One step of the beam search: every way to start one more task, in the order of the starts.

Since no later task starts earlier, only the last task of the busier side can still be running.
A node is thus a set of tasks, its station, when each side is free, and that one task.
"""

from alb_xl.base.compiled import Flags, Grid
from alb_xl.solve.engines.beam.two_sided.tables import (
    CHOICE,
    DROPPED,
    EXPANDED,
    FREE,
    GROUPS,
    HASH,
    MERIT,
    NEEDED,
    NEXT,
    OPERATORS,
    PARENT,
    RANK,
    REST,
    RUNNING,
    STAFFED,
    STATION,
    TRUNCATED,
    USED,
    WORDS,
    Layer,
    Problem,
)
from alb_xl.solve.engines.search.tables import BITS, NONE

_EITHER = 3


def find_tails(problem: Problem, followers: Flags) -> None:
    """Raise `tail` to what each task's followers need, on both sides or on their own."""
    count, cycle = len(problem.times), problem.cycle
    for task in range(count - 1, -1, -1):
        tail, both, left, right = problem.tail[task], 0, 0, 0
        for place in range(count - 1 - task):
            other = problem.by_tail[place]
            if followers[task, other]:
                time = problem.times[other]
                both += time
                left += time * (problem.sides[other] == 1)
                right += time * (problem.sides[other] == 2)
                tail = max(tail, problem.tail[other] + max(time, (both + 1) // 2, left, right))
        if tail % cycle + problem.times[task] > cycle:
            tail += -tail % cycle
        problem.tail[task] = tail
        place = count - 1 - task
        while place and problem.tail[problem.by_tail[place - 1]] < tail:
            problem.by_tail[place] = problem.by_tail[place - 1]
            place -= 1
        problem.by_tail[place] = task


def expand(problem: Problem, parents: Grid, layer: Layer, room: int) -> None:
    """Go on making children, for as long as the layer has this much room."""
    counters = layer.counters
    while counters[EXPANDED] < len(parents) and counters[USED] + room <= len(layer.nodes):
        _expand(problem, parents, counters[EXPANDED], layer)
        counters[EXPANDED] += 1


def reindex(layer: Layer) -> None:
    for bucket in range(len(layer.buckets)):
        layer.buckets[bucket] = NONE
    for node in range(layer.counters[USED]):
        bucket = layer.nodes[node, HASH] & len(layer.buckets) - 1
        layer.nodes[node, NEXT], layer.buckets[bucket] = layer.buckets[bucket], node


def _is_done(nodes: Grid, node: int, task: int) -> bool:
    return bool(nodes[node, WORDS + task // BITS] >> task % BITS & 1)


def _expand(problem: Problem, nodes: Grid, node: int, layer: Layer) -> None:
    count, latest = _list_ready(problem, nodes, node, layer)
    station = nodes[node, STATION]
    # No task starts after the time at which another could have ended, and none waits for the
    # next station if it fits here.
    soonest = problem.cycle + 1
    for index in range(count):
        task = layer.ready[index]
        for side in range(2):
            staffed = problem.sides[task] & nodes[node, STAFFED] & 1 << side
            if staffed and _is_unbound(problem, task, station):
                start = _start(problem, nodes, node, task, side)
                soonest = min(soonest, start + max(1, problem.times[task]))
    final = min(max(station + 1, problem.last_release), problem.most_stations)
    for there in range(max(1, station), (final if soonest > problem.cycle else station) + 1):
        for index in range(count):
            task = layer.ready[index]
            for side in range(2):
                start = _start(problem, nodes, node, task, side) if there == station else 0
                if (
                    problem.sides[task] >> side & 1
                    and problem.allowed[problem.place_row[task], there]
                    and start < soonest
                    and start + problem.times[task] <= problem.cycle
                    and (there - 1) * problem.cycle + start <= latest
                ):
                    _make_child(problem, nodes, node, layer, task, there, side, start)


def _list_ready(problem: Problem, nodes: Grid, node: int, layer: Layer) -> tuple[int, int]:
    """List the tasks that are ready.

    Return their count, and the latest time at which the next may start.

    None is ready if, even with the most urgent first, some task would be too late.
    """
    passed = (nodes[node, STATION] - 1) * problem.cycle
    left, right = passed + nodes[node, FREE], passed + nodes[node, FREE + 1]
    end = latest = problem.most_stations * problem.cycle
    both, count, moves = left + right, 0, nodes[node, problem.moves]
    for place in range(len(problem.times)):
        task = problem.by_tail[place]
        if _is_done(nodes, node, task):
            continue
        time, due = problem.times[task], end - problem.tail[task]
        both += time
        left += time * (problem.sides[task] == 1)
        right += time * (problem.sides[task] == 2)
        moves += 0 < problem.homes[task] < nodes[node, STATION]
        own = left if problem.sides[task] == 1 else right if problem.sides[task] == 2 else 0
        if own > due or min(left, due) + min(right, due) + both - left - right > 2 * due:
            return 0, 0
        latest = min(latest, due - time)
        link = problem.predecessors[task]
        while link < problem.predecessors[task + 1] and _is_done(
            nodes, node, problem.predecessors[link]
        ):
            link += 1
        layer.ready[count] = task
        count += link == problem.predecessors[task + 1]
    return count * (moves <= problem.most_moves), latest


def _is_unbound(problem: Problem, task: int, station: int) -> bool:
    """Say whether taking the task here can stand in no other's way."""
    bound = problem.labels[task] < problem.labels[task + 1] or problem.homes[task] not in (
        0,
        station,
    )
    for capacity in range(len(problem.amount_caps)):
        bound |= problem.amounts[task, capacity] > 0
    return bool(not bound and problem.allowed[problem.place_row[task], station])


def _start(problem: Problem, nodes: Grid, node: int, task: int, side: int) -> int:
    for link in range(problem.predecessors[task], problem.predecessors[task + 1]):
        if problem.predecessors[link] == nodes[node, RUNNING]:
            return int(max(nodes[node, FREE], nodes[node, FREE + 1]))
    return int(nodes[node, FREE + side])


def _make_child(
    problem: Problem,
    parents: Grid,
    parent: int,
    layer: Layer,
    task: int,
    station: int,
    side: int,
    start: int,
) -> None:
    nodes, node = layer.nodes, layer.counters[USED]
    for column in range(nodes.shape[1]):
        nodes[node, column] = parents[parent, column]
    if station > nodes[node, STATION]:
        nodes[node, OPERATORS] += problem.empty_crew * (station - nodes[node, STATION] - 1)
        nodes[node, STATION], nodes[node, STAFFED], nodes[node, RUNNING] = station, 0, NONE
        nodes[node, FREE] = nodes[node, FREE + 1] = 0
        for column in range(problem.sums, nodes.shape[1]):
            nodes[node, column] = 0
    time = problem.times[task]
    end, other = start + time, max(start, nodes[node, FREE + 1 - side])
    nodes[node, FREE + side], nodes[node, FREE + 1 - side] = end, other
    if end >= other:
        nodes[node, RUNNING] = task if end > other else NONE
    nodes[node, OPERATORS] += 1 - (nodes[node, STAFFED] >> side & 1)
    nodes[node, STAFFED] |= 1 << side
    nodes[node, REST] -= time
    nodes[node, NEEDED + side] -= time * (problem.sides[task] != _EITHER)
    if not (_has_room(problem, nodes, node) and _keeps_constraints(problem, nodes, node, task)):
        return
    nodes[node, MERIT] += problem.merit[task]
    nodes[node, RANK] = _rank(problem, nodes, node)
    if nodes[node, RANK] > layer.cutoffs[(2 * station - nodes[node, OPERATORS]) % GROUPS]:
        layer.counters[TRUNCATED] = 1
        return
    nodes[node, PARENT], nodes[node, CHOICE] = (
        parent,
        2 * (station * len(problem.times) + task) + side,
    )
    nodes[node, WORDS + task // BITS] |= 1 << task % BITS
    nodes[node, HASH] ^= problem.keys[task]
    _keep_unless_outdone(problem, layer, node)


def _has_room(problem: Problem, nodes: Grid, node: int) -> bool:
    """Say whether the operators and stations that are left can take the rest of the work."""
    cycle, station = problem.cycle, nodes[node, STATION]
    later = problem.most_stations - station
    operators = problem.most_operators - nodes[node, OPERATORS]
    paid = unstaffed = needed = 0
    for side in range(2):
        room = cycle - nodes[node, FREE + side]
        if nodes[node, NEEDED + side] > room + later * cycle:
            return False
        if nodes[node, STAFFED] >> side & 1:
            paid += room
            needed += max(0, nodes[node, NEEDED + side] - room + cycle - 1) // cycle
        else:
            unstaffed = room
            needed += (nodes[node, NEEDED + side] + cycle - 1) // cycle
    room = paid + cycle * min(operators, 2 * later) + unstaffed * (operators > 2 * later)
    return bool(
        nodes[node, REST] <= room and max(needed, problem.fewest_stations - station) <= operators
    )


def _keeps_constraints(problem: Problem, nodes: Grid, node: int, task: int) -> bool:
    nodes[node, problem.moves] += problem.homes[task] not in (0, nodes[node, STATION])
    kept = nodes[node, problem.moves] <= problem.most_moves
    for capacity in range(len(problem.amount_caps)):
        nodes[node, problem.sums + capacity] += problem.amounts[task, capacity]
        kept &= nodes[node, problem.sums + capacity] <= problem.amount_caps[capacity]
    for link in range(problem.labels[task], problem.labels[task + 1]):
        label = problem.labels[link]
        variety, held = problem.variety_of[label], nodes[node, problem.held + label]
        unit, count = problem.variety_units[variety], int(held == 0)
        nodes[node, problem.kinds + variety] += count
        now = max(1, held)
        if unit <= problem.cycle:
            now = min(now + problem.times[task], unit + 2)
            count += held < now == unit + 2
        nodes[node, problem.held + label] = now
        nodes[node, problem.totals + variety] += count * (problem.variety_totals[variety] > 0)
        kept &= nodes[node, problem.kinds + variety] <= problem.variety_caps[variety]
        kept &= nodes[node, problem.totals + variety] <= problem.variety_totals[variety]
    return bool(kept)


def _rank(problem: Problem, nodes: Grid, node: int) -> int:
    """Return the paid time that has passed, less the merit of what was done in it."""
    passed = (
        2 * (nodes[node, STATION] - 1) * problem.cycle + nodes[node, FREE] + nodes[node, FREE + 1]
    )
    paid = nodes[node, OPERATORS] * problem.cycle
    for side in range(2):
        paid -= (problem.cycle - nodes[node, FREE + side]) * (nodes[node, STAFFED] >> side & 1)
    counted = 0
    for column in range(problem.moves, problem.sums):
        counted += nodes[node, column]
    time = int(problem.idle_price * paid + problem.empty_price * (passed - paid))
    return int(time + problem.move_price * counted - nodes[node, MERIT])


def _keep_unless_outdone(problem: Problem, layer: Layer, node: int) -> None:
    nodes = layer.nodes
    bucket = nodes[node, HASH] & len(layer.buckets) - 1
    other = layer.buckets[bucket]
    while other != NONE:
        if nodes[other, RANK] != DROPPED and _are_alike(nodes, node, other):
            if _outdoes(problem, nodes, other, node):
                return
            if _outdoes(problem, nodes, node, other):
                nodes[other, RANK] = DROPPED
        other = nodes[other, NEXT]
    nodes[node, NEXT], layer.buckets[bucket] = layer.buckets[bucket], node
    layer.counters[USED] += 1


def _are_alike(nodes: Grid, one: int, other: int) -> bool:
    column = WORDS
    while column < nodes.shape[1] and nodes[one, column] == nodes[other, column]:
        column += 1
    return bool(column == nodes.shape[1])


def _outdoes(problem: Problem, nodes: Grid, one: int, other: int) -> bool:
    ahead = nodes[other, STATION] - nodes[one, STATION]
    lacking = nodes[other, STAFFED] & (_EITHER if ahead else ~nodes[one, STAFFED])
    if nodes[one, OPERATORS] + (lacking + 1) // 2 + max(0, ahead - 1) > nodes[other, OPERATORS]:
        return False
    if ahead:
        return bool(ahead > 0 and not problem.numbered)
    left, right = nodes[other, FREE], nodes[other, FREE + 1]
    return bool(
        nodes[one, FREE] <= left
        and nodes[one, FREE + 1] <= right
        and (
            nodes[one, RUNNING] in (NONE, nodes[other, RUNNING])
            or max(nodes[one, FREE], nodes[one, FREE + 1]) <= min(left, right)
        )
    )
