"""The arrays that the kernel works on."""

from typing import Any, NamedTuple

# A numpy array, or for uncompiled runs a memoryview of one.
Table = Any

# Sets hold this many members per word, so that no shift overflows a signed integer.
BITS = 62
FULL_WORD = (1 << BITS) - 1
NONE = -1

# The columns of a node. Its set of finished tasks starts at WORDS.
PARENT, LEVEL, IDLE, RANK, CHILD, SIBLING, HASH, NEXT, KIND, POSITION, WORDS = range(11)
# KIND is one of these, or for a bookmark in a half-listed node the crew that it was listing for.
OPEN, CLOSED, OUTDONE, SPENT = 0, -1, -2, -3

# The counters of a tree.
SIZE, USED, SWEEP, WORK, GOAL = range(5)

# What a run of the kernel ends with.
PAUSED, FOUND, EXHAUSTED, FULL = range(4)


class Problem(NamedTuple):
    """One direction of the line at one cycle time. Tasks are in topological order."""

    cycle: int
    max_crew: int
    last_release: int
    grain: int  # ticks per bit of Workspace.reach
    patience: int  # steps spent on a node before it waits for its next turn
    children_per_turn: int  # children made of a node before it waits for its next turn
    delay: int  # what each such wait adds to its rank
    times: Table
    successors: Table  # those of task i run from successors[i] to successors[i + 1]
    clashes: Table  # likewise
    bound: Table  # by task: 1 if it has a clash, an amount or a label
    amounts: Table  # [task, k] is its weight under capacity k
    amount_caps: Table  # [k, crew] is the most of that weight at a station
    labels: Table  # as for successors
    variety_of: Table  # by label
    variety_caps: Table
    place_row: Table  # by task: its row of `places`, or 0 if it has no gaps
    places: Table  # [row, station] is 1 if the task may go there
    release: Table  # the first station that a task may have
    tail: Table  # the least time from a task's end to the end of the line
    span: Table  # the least stations from a task's own to the end of the line
    end_idle: Table  # [k] is the least idle time in the last k stations, as far as it is known
    by_tail: Table
    by_time: Table
    by_priority: Table  # least urgent first
    dominators: Table  # [j, i] is 1 if task i may take the place of task j
    weights: Table
    weight_caps: Table
    merit: Table  # nodes whose finished tasks have the most merit go first
    keys: Table
    everything: Table  # the set of all tasks


class Tree(NamedTuple):
    """Every partial balance met so far. A node's level is the operators that it has used."""

    counters: Table
    nodes: Table
    buckets: Table
    queues: Table  # the best open node of each level


class Workspace(NamedTuple):
    """Room to list the loads of one node."""

    done: Table
    waiting: Table  # by task: predecessors that are neither done nor in the load
    barred: Table  # by task: tasks in the load that clash with it
    chain: Table  # by task: the longest chain of unfinished tasks that ends with it
    stack: Table
    candidates: Table
    past: Table  # by position: the first candidate that does not hang on this one
    reach: Table  # by position: the sums that the candidates from there on can make
    taken: Table  # by depth: the position of each task in the load
    allowed: Table  # by depth: the most idle time that the load could have, before that task
    passed: Table  # tasks that were free to join the load, and were left out
    passed_count: Table  # by depth
    amount_room: Table  # by capacity
    holders: Table  # by label: the tasks in the load that have it
    label_room: Table  # by variety
    weight_left: Table
    words: Table
