"""The arrays that the kernel works on."""

from typing import NamedTuple

from alb_xl.base.compiled import Flags, Grid, Row

# Sets hold this many members per word, so that no shift overflows a signed integer.
BITS = 62
FULL_WORD = (1 << BITS) - 1
NONE = -1

# The columns of a node. Its set of finished tasks starts at WORDS.
PARENT, LEVEL, STATION, IDLE, TASKS, LABELS, POSITION, KIND = range(8)
RANK, CHILD, SIBLING, HASH, NEXT, WORDS = range(8, 14)
# KIND is one of these, or for a bookmark in a half-listed node the choice that it was listing for.
OPEN, CLOSED, DOMINATED, SPENT = 0, -1, -2, -3

# The counters of a tree.
SIZE, USED, SWEEP, WORK, VISITS, TAKEN, GOAL = range(7)

# What a run of the kernel ends with.
PAUSED, FOUND, EXHAUSTED, FULL = range(4)


class Rules(NamedTuple):
    """What keeps tasks from a station, or from each other."""

    station_key: int  # above 0, nodes at different stations never stand for each other
    last_release: int
    release: Row  # the first station that a task may have
    deadline: Row  # the last one, where `span` cannot say it
    place_row: Row  # by task: its row of `places`, or 0 if it has no gaps
    places: Grid  # [row, station] is 1 if the task may go there
    bound: Row  # by task: 1 if it has a clash, an amount or a label
    clashes: Row  # those of task i run from clashes[i] to clashes[i + 1]
    amounts: Grid  # [task, k] is its weight under capacity k
    amount_caps: Grid  # [k, crew] is the most of that weight at a station
    labels: Row  # as for clashes
    label_times: Row  # beside each entry of `labels`
    limit_of: Row  # by label
    kind_caps: Row
    kind_units: Row  # the work at a station for which a label counts once
    most_labels: int  # of the last limit on kinds, summed over the stations, or NONE
    # With a confidence, `times` hold the least share of a margin, and these decide what fits.
    means: Row
    variances: Row
    spare_times: Row  # by crew: what a margin may fill past the cycle
    packing_error: (
        int  # the most by which a load needs more than its `times`, or 0 with no confidence
    )


class Bounds(NamedTuple):
    """What shows that a partial balance leads nowhere, or nowhere new."""

    grain: int  # ticks per bit of Workspace.reach
    tail: Row  # the least time from a task's end to the end of the line
    span: Row  # the least stations from a task's own to the end of the line
    end_idle: Row  # [k] is the least idle time in the last k stations, as far as it is known
    by_tail: Row
    by_time: Row
    dominators: Flags  # [j, i] is 1 if task i may take the place of task j
    weights: Grid
    weight_caps: Row


class Order(NamedTuple):
    """Which nodes go first. None of this can change an answer, only how soon it comes."""

    merit: Row  # nodes whose finished tasks have the most merit go first
    by_priority: Row  # least urgent first
    patience: int  # steps spent on a node before it waits for its next turn
    children_per_turn: int  # children made of a node before it waits for its next turn
    delay: int  # what each such wait adds to its rank
    label_price: int  # what each label that is summed adds to a rank
    all_idle: int  # with a least load: nodes go first whose idle time is their fair share of this
    idle_price: float = 0.0  # what each tick of idle time adds to a rank
    task_price: int = 0  # what each finished task adds


class SearchTables(NamedTuple):
    """One direction of the line at one cycle time. Tasks are in topological order."""

    cycle: int
    max_crew: int
    least_load: int  # above 0, loads need not be maximal and a solution has exactly the full size
    station_choices: int  # each crew, with each number of the labels that are summed
    task_of: Row  # on a U each task is listed again, in reverse. Sets hold only its first number
    times: Row
    successors: Row  # those of task i run from successors[i] to successors[i + 1]
    keys: Row  # by task: its part of a set's hash
    rules: Rules
    bounds: Bounds
    order: Order


class Tree(NamedTuple):
    """Every partial balance met so far. A node's level is the operators that it has used."""

    counters: Row
    nodes: Grid
    buckets: Row
    queues: Row  # the best open node of each level


class Batch(NamedTuple):
    """The nodes that are visited side by side. Each has a slot."""

    rows_per_slot: int
    entries: Row  # by slot: an open node or a bookmark
    kinds: Row  # by slot: what its KIND was
    made: Row  # by slot: the rows that it has filled
    steps: Row  # by slot
    children: Grid  # with the columns of a node
    share: int = 0  # which of the equal parts of the slots one thread visits
    shares: int = 1


class Workspace(NamedTuple):
    """Room for one thread to list the loads of one node."""

    done: Row
    waiting: Row  # by task: predecessors that are neither done nor in the load, and 1 if done
    barred: Row  # by task: tasks in the load that clash with it
    chain: Row  # by task: the longest chain of unfinished tasks that ends with it
    stack: Row
    candidates: Row
    past: Row  # by position: the first candidate that does not hang on this one
    reach: Grid  # by position: the sums that the candidates from there on can make
    load: Row  # by depth: each task in the load
    taken: Row  # by depth: its position
    allowed: Row  # by depth: the most idle time that the load could have, before that task
    passed: Row  # tasks that were free to join the load, and were left out
    passed_count: Row  # by depth
    true_load: Row  # the room that its means leave, its variance, and its crew's spare time
    amount_room: Row  # by capacity
    holders: Row  # by label: the tasks in the load that have it
    label_load: Row  # by label: their work
    label_room: Row  # by limit on kinds
    label_work: Row  # by label: the time of its tasks that are neither done nor in the load
    weight_left: Row
    words: Row
