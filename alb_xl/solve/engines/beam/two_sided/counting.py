"""What a two-sided node counts besides its timing: moves, the spread, its people and its load.

Each has a function for a station that opens and one for a task that starts. Both return False
where a limit can no longer be kept.
"""

from alb_xl.base.compiled import Grid
from alb_xl.solve.engines.beam.two_sided.bounding import is_done
from alb_xl.solve.engines.beam.two_sided.tables import (
    EARNED,
    FREE,
    FRONT,
    HIGHEST,
    LOWEST,
    MOVE_COST,
    MOVES,
    OPERATORS,
    ORIGIN,
    PERSON,
    REST,
    SIDE_LOAD,
    SPENT,
    STAFFED,
    TEAM_WORDS,
    SidedPass,
)
from alb_xl.solve.engines.search.tables import BITS, NONE
from alb_xl.solve.station.load import shift
from alb_xl.solve.station.tables import COUNTS, EXCESS


def first_origin(given: SidedPass, nodes: Grid, node: int) -> int:
    """Return the first of today's stations that a node's next station can be."""
    at = given.today.at
    return int(nodes[node, at + FRONT] + (nodes[node, at + ORIGIN] > 0))


def pass_todays_stations(given: SidedPass, nodes: Grid, node: int, origin: int) -> bool:
    """Open one of today's stations, or with 0 a new one. Tasks that are left behind have moved."""
    at, line = given.today.at, given.line
    passed, front = nodes[node, at + FRONT], origin or first_origin(given, nodes, node)
    nodes[node, at + ORIGIN], nodes[node, at + FRONT] = origin, front
    for task in range(len(given.times)):
        for link in range(line.homes[task], line.homes[task + 1]):
            if passed <= line.homes[link] < front and not is_done(nodes, node, task):
                nodes[node, at + MOVES] += 1
                nodes[node, at + MOVE_COST] += line.move_costs[link]
    return _has_moves_left(given, nodes, node)


def is_taken_early(given: SidedPass, nodes: Grid, node: int, task: int) -> bool:
    """Say whether a task's own station is still to come."""
    homes = given.line.homes
    has_home = homes[task] < homes[task + 1]
    return bool(has_home and homes[homes[task]] >= first_origin(given, nodes, node))


def count_move(given: SidedPass, nodes: Grid, node: int, task: int) -> bool:
    """Count a task that starts before its own station."""
    if is_taken_early(given, nodes, node, task):
        nodes[node, given.today.at + MOVES] += 1
        nodes[node, given.today.at + MOVE_COST] += given.line.move_costs[given.line.homes[task]]
    return _has_moves_left(given, nodes, node)


def _has_moves_left(given: SidedPass, nodes: Grid, node: int) -> bool:
    today = given.today
    is_few = nodes[node, today.at + MOVES] <= today.most_moves
    return bool(is_few and nodes[node, today.at + MOVE_COST] <= today.most_move_cost)


def close_sides(given: SidedPass, nodes: Grid, node: int) -> bool:
    """Take the loads of a station's sides as final."""
    at = given.spread.at
    for side in range(2):
        if nodes[node, STAFFED] >> side & 1:
            load = nodes[node, at + SIDE_LOAD + side]
            nodes[node, at + LOWEST] = min(nodes[node, at + LOWEST], load)
        nodes[node, at + SIDE_LOAD + side] = 0
    return bool(nodes[node, at + HIGHEST] - nodes[node, at + LOWEST] <= given.spread.most)


def add_to_side(given: SidedPass, nodes: Grid, node: int, side: int, time: int) -> bool:
    """Add to a side's load, and see that the rest of the work is enough for all other sides."""
    spread, at = given.spread, given.spread.at
    nodes[node, at + SIDE_LOAD + side] += time
    highest = max(nodes[node, at + HIGHEST], nodes[node, at + SIDE_LOAD + side])
    nodes[node, at + HIGHEST] = highest
    least = highest - spread.most
    if nodes[node, at + LOWEST] < least:
        return False
    lacking = max(0, spread.sides - nodes[node, OPERATORS]) * max(0, least)
    for each in range(2):
        if nodes[node, STAFFED] >> each & 1:
            lacking += max(0, least - nodes[node, at + SIDE_LOAD + each])
    return bool(given.people.at or lacking <= nodes[node, REST])  # a team may take longer


def may_be_seated(given: SidedPass, nodes: Grid, node: int, person: int) -> bool:
    """Say whether a person is free, and is the first such of those who are just like them."""
    twin = given.people.twin[person]
    if _is_seated(given, nodes, node, person):
        return False
    return bool(twin == NONE or _is_seated(given, nodes, node, twin))


def _is_seated(given: SidedPass, nodes: Grid, node: int, person: int) -> bool:
    return bool(nodes[node, given.people.at + TEAM_WORDS + person // BITS] >> person % BITS & 1)


def pay_people(given: SidedPass, nodes: Grid, node: int) -> None:
    """Pay for the whole cycle of those at a station that is done with."""
    at = given.people.at
    for side in range(2):
        if nodes[node, STAFFED] >> side & 1:
            price = given.people.prices[nodes[node, at + PERSON + side]]
            nodes[node, at + SPENT] += int(price * given.cycle)
        nodes[node, at + PERSON + side] = 0


def price_so_far(given: SidedPass, nodes: Grid, node: int) -> int:
    """Return the price of all the people's time that has passed."""
    at = given.people.at
    price = nodes[node, at + SPENT]
    for side in range(2):
        if nodes[node, STAFFED] >> side & 1:
            person = nodes[node, at + PERSON + side]
            price += int(given.people.prices[person] * nodes[node, FREE + side])
    return int(price)


def seat(given: SidedPass, nodes: Grid, node: int, task: int, side: int, person: int) -> bool:
    """Have a person do a task, and see that not too much of the team's time was wasted."""
    people, at = given.people, given.people.at
    nodes[node, at + PERSON + side] = person
    nodes[node, at + TEAM_WORDS + person // BITS] |= 1 << person % BITS
    nodes[node, at + EARNED] += people.worth[task]
    return bool(price_so_far(given, nodes, node) - nodes[node, at + EARNED] <= people.surplus)


def add_to_load(given: SidedPass, loads: Grid, node: int, mode: int, task: int) -> bool:
    """Add a task to the station's sums and kinds, and to the counts of the whole line."""
    shift(given.line, loads, node, mode, task, 1, node)
    for kind_limit in range(len(given.most_counts)):
        if loads[node, COUNTS + kind_limit] > given.most_counts[kind_limit]:
            return False
    return not loads[node, EXCESS]
