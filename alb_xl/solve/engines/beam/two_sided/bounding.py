"""The bounds of the two-sided search: whether the rest of the work can still fit, and in time."""

from alb_xl.base.compiled import Flags, Grid
from alb_xl.solve.engines.beam.two_sided.tables import (
    FREE,
    NEEDED,
    OPERATORS,
    REST,
    STAFFED,
    STATION,
    WORDS,
    Layer,
    SidedPass,
)
from alb_xl.solve.engines.search.tables import BITS
from alb_xl.solve.station.timing import LEFT, RIGHT


def is_done(nodes: Grid, node: int, task: int) -> bool:
    """Say whether a node has started a task."""
    return bool(nodes[node, WORDS + task // BITS] >> task % BITS & 1)


def find_tails(given: SidedPass, followers: Flags) -> None:
    """Raise `tail` to what each task's followers need, on both sides or on their own."""
    count, cycle = len(given.times), given.cycle
    for task in range(count - 1, -1, -1):
        tail, both, left, right = given.tail[task], 0, 0, 0
        for place in range(count - 1 - task):
            other = given.by_tail[place]
            if followers[task, other]:
                time = given.times[other]
                both += time
                left += time * (given.sides[other] == LEFT)
                right += time * (given.sides[other] == RIGHT)
                tail = max(tail, given.tail[other] + max(time, (both + 1) // 2, left, right))
        if tail % cycle + given.times[task] > cycle:
            tail += -tail % cycle
        given.tail[task] = tail
        place = count - 1 - task
        while place and given.tail[given.by_tail[place - 1]] < tail:
            given.by_tail[place] = given.by_tail[place - 1]
            place -= 1
        given.by_tail[place] = task


def list_ready(given: SidedPass, nodes: Grid, node: int, layer: Layer) -> tuple[int, int]:
    """List the tasks that are ready. Return their count, and the latest start of the next one.

    None is ready if, even with the most urgent first, some task would be too late.
    """
    predecessors = given.line.predecessors
    passed = (nodes[node, STATION] - 1) * given.cycle
    left, right = passed + nodes[node, FREE], passed + nodes[node, FREE + 1]
    end = latest = given.most_stations * given.cycle
    both, count = left + right, 0
    for place in range(len(given.times)):
        task = given.by_tail[place]
        if is_done(nodes, node, task):
            continue
        time, due = given.times[task], end - given.tail[task]
        both += time
        on_its_side = 0
        if given.sides[task] == LEFT:
            left = on_its_side = left + time
        elif given.sides[task] == RIGHT:
            right = on_its_side = right + time
        if on_its_side > due or min(left, due) + min(right, due) + both - left - right > 2 * due:
            return 0, 0
        latest = min(latest, due - time)
        link = predecessors[task]
        while link < predecessors[task + 1] and is_done(nodes, node, predecessors[link]):
            link += 1
        layer.ready[count] = task
        count += link == predecessors[task + 1]
    return count, latest


def has_room(given: SidedPass, nodes: Grid, node: int) -> bool:
    """Say whether the operators and stations that are left can take the rest of the work."""
    cycle, station = given.cycle, nodes[node, STATION]
    later = given.most_stations - station
    operators = given.most_operators - nodes[node, OPERATORS]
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
    needed = max(needed, given.fewest_stations - station)
    return bool(nodes[node, REST] <= room and needed <= operators)
