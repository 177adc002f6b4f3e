"""The kernel: from the nodes of one station to those of the next, with each free person in turn.

Each person's time has a price. Every task that is left costs at least its cheapest person's time,
and the free people have one cycle each to sell. The ratio of the two bounds the cycle that the rest
needs, whatever the prices are. It rules nodes out, and ranks those that remain. A wide pass ranks
by a mean of that bound and the one from the tasks' prices.
"""

from alb_xl.base.compiled import Grid, Row
from alb_xl.solve.engines.beam.team.loads import find_best, list_candidates, list_loads, release
from alb_xl.solve.engines.beam.team.pricing import FIRST_ROUNDS, ROUNDING, ROUNDS, set_prices
from alb_xl.solve.engines.beam.team.tables import (
    BITS,
    LOST,
    NEXT_PARENT,
    NEXT_PERSON,
    NONE,
    TEAM_KEY,
    USED,
    WORDS,
    Level,
    TeamPass,
    TeamWorkspace,
)

_MOST_RIVALS = 1500
_TOO_MUCH = 3.0  # as a share of what the others can do, so that the task must be taken now


def expand(given: TeamPass, level: Level, space: TeamWorkspace, worst: float, until: int) -> None:
    """Add the children that score no worse than this, up to a parent or until there is no room."""
    counters = level.counters
    while counters[NEXT_PARENT] < until:
        node = counters[NEXT_PARENT]
        count, people = _unpack(given, level.parents, space, node)
        left = min(given.size + 1 - level.station, people)
        rounds = FIRST_ROUNDS if level.station == 1 else ROUNDS
        bound = 0.0
        if not counters[NEXT_PERSON]:
            bound = set_prices(given, level, space, node, count, people, left, rounds)
        while counters[NEXT_PERSON] < people and bound <= 1 + ROUNDING:
            if counters[USED] + level.most_children > len(level.children):
                return
            person = space.free[counters[NEXT_PERSON]]
            twin = given.twin[person]
            if twin == NONE or _has(level.parents, node, given.task_words * BITS + twin):
                _try_person(given, level, space, node, person, count, people, left, worst)
            counters[NEXT_PERSON] += 1
        counters[NEXT_PARENT] += level.stride
        counters[NEXT_PERSON] = 0


def undominated(nodes: Grid, order: Row, task_words: int, kept: Row) -> int:
    """List the nodes for which no other has finished as much or more with the same people.

    `order` has those with the same people together, and among them the most finished first.
    """
    count = start = 0
    for node in order:
        if count and nodes[kept[count - 1], TEAM_KEY] != nodes[node, TEAM_KEY]:
            start = count
        is_covered = count > start and _covers(nodes, kept[count - 1], node, task_words)
        rival = start
        while not is_covered and rival < min(count, start + _MOST_RIVALS):
            is_covered = _covers(nodes, kept[rival], node, task_words)
            rival += 1
        if not is_covered:
            kept[count] = node
            count += 1
    return count


def _covers(nodes: Grid, one: int, other: int, task_words: int) -> bool:
    for column in range(WORDS, WORDS + task_words):
        if nodes[other, column] & ~nodes[one, column]:
            return False
    differing = 0
    for column in range(WORDS + task_words, nodes.shape[1]):
        differing |= nodes[other, column] ^ nodes[one, column]
    return differing == 0


def _has(nodes: Grid, node: int, member: int) -> bool:
    return bool(nodes[node, WORDS + member // BITS] >> member % BITS & 1)


def _unpack(given: TeamPass, nodes: Grid, space: TeamWorkspace, node: int) -> tuple[int, int]:
    """List a node's unfinished tasks and free people, and return how many there are."""
    count = people = 0
    for task in range(len(space.waiting)):
        space.waiting[task] = 0
    for task in range(len(space.waiting)):
        if not _has(nodes, node, task):
            space.rest[count] = task
            count += 1
            release(given, space, task, -1)
    for person in range(len(space.free)):
        if not _has(nodes, node, given.task_words * BITS + person):
            space.free[people] = person
            people += 1
    return count, people


def _try_person(
    given: TeamPass,
    level: Level,
    space: TeamWorkspace,
    node: int,
    person: int,
    count: int,
    people: int,
    left: int,
    worst: float,
) -> None:
    """Add the loads that this person could take. Of too many, only the better ones are kept."""
    demand = _set_worths(given, level, space, node, person, count, people, left)
    need = demand - worst - ROUNDING * (1 + demand)
    listed = list_candidates(given, space, person, level.station, count)
    most, first = find_best(given, space, person, listed), level.counters[USED]
    for attempt in range(5):
        if most < need or list_loads(given, level, space, node, person, listed, need):
            break
        level.counters[LOST] = 1
        if attempt == 4 or level.counters[USED] == first:
            break
        lowest = highest = level.scores[first]
        for child in range(first, level.counters[USED]):
            lowest, highest = min(lowest, level.scores[child]), max(highest, level.scores[child])
        need, level.counters[USED] = (lowest + 3 * highest) / 4 - ROUNDING * (1 + demand), first
    for child in range(first, level.counters[USED]):
        level.scores[child] = demand - level.scores[child]


def _set_worths(
    given: TeamPass,
    level: Level,
    space: TeamWorkspace,
    node: int,
    person: int,
    count: int,
    people: int,
    left: int,
) -> float:
    """Work out each task's share of all that the other people can do, and return their sum."""
    time, worth, least = left - level.prices[node, person], 0.0, given.dearest[person]
    for index in range(people):
        other = space.free[index]
        time += level.prices[node, other] - 1
        if other != person:
            worth += given.dearest[other]
            least = min(least, given.dearest[other])
    worth -= (people - left) * least  # of those who get no station
    for_time = (1 - given.task_weight) / max(time, ROUNDING)
    for_worth = given.task_weight / max(worth, ROUNDING)
    demand = 0.0
    for place in range(count):
        task = space.rest[place]
        cost = space.second[task] if space.cheapest[task] == person else space.first[task]
        share = for_time * cost + for_worth * given.task_prices[task]
        is_due = left == 1 or given.deadline[task] <= level.station
        space.worth[task] = _TOO_MUCH if is_due else min(share, _TOO_MUCH)
        demand += space.worth[task]
    return demand
