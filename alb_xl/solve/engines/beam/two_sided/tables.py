"""The arrays that the two-sided search works on."""

from typing import NamedTuple

from alb_xl.base.compiled import Grid, Row

# The columns of a node. It has a pair of FREE and of NEEDED, for the left and the right.
PARENT, CHOICE, RANK, MERIT, HASH, NEXT, STATION, STAFFED, OPERATORS, RUNNING, REST = range(11)
FREE, NEEDED = 11, 13
# From here on, the columns say which nodes can be compared: the set of tasks that are done, and
# then what the constraints have to know.
WORDS = 15
DROPPED = 2**62  # the rank of a node that another has is_dominated

# The counters of a Layer.
USED, EXPANDED, TRUNCATED = range(3)
# Nodes compete for room only with those that have left as many sides unstaffed, modulo this.
GROUPS = 8


class Problem(NamedTuple):
    """One direction of the line at one cycle time. Tasks are in topological order."""

    cycle: int
    fewest_stations: int
    most_stations: int
    most_operators: int
    empty_crew: int  # the operators that a station with no work counts as
    last_release: int  # up to this station, one may be left empty
    numbered: int  # 1 if nodes at different stations never stand for each other
    most_moves: int
    idle_price: float
    empty_price: float  # of the time on a side with no operator
    move_price: int
    times: Row
    sides: Row
    predecessors: Row  # those of task i run from predecessors[i] to predecessors[i + 1]
    place_row: Row  # by task: its row of `allowed`
    allowed: Grid  # [row, station] is 1 if the task may go there
    homes: Row  # by task: today's station, or 0
    tail: Row  # the least time from a task's end to the end of the line
    by_tail: Row
    merit: Row
    keys: Row
    amounts: Grid  # [task, k] is its weight under capacity k
    amount_caps: Row
    labels: Row  # as for predecessors
    variety_of: Row  # by label
    variety_caps: Row
    variety_totals: Row  # or 0 where there is no limit
    variety_units: Row  # the work at a station past which a label counts twice
    # The first columns of what is summed over the line, and over the present station.
    moves: int
    totals: int
    sums: int
    kinds: int
    held: int  # by label: 0, or 1 and as much of its work as can matter


class Layer(NamedTuple):
    """The children of one layer of nodes. All have done the same number of tasks."""

    counters: Row
    cutoffs: Row  # by group: the worst rank that is still worth keeping
    nodes: Grid
    buckets: Row
    ready: Row
