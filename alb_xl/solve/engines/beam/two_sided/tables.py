"""The arrays that the two-sided search works on."""

from typing import NamedTuple

from alb_xl.base.compiled import Grid, Reals, Row
from alb_xl.solve.station.tables import LineTables

# The columns of a node. It has a pair of FREE and of NEEDED, for the left and the right.
PARENT, CHOICE, RANK, MERIT, HASH, NEXT, STATION, STAFFED, OPERATORS, RUNNING, REST = range(11)
FREE, NEEDED = 11, 13
WORDS = 15  # from here on, it has the set of tasks that are done
DROPPED = 2**62  # the rank of a node that another has outdone

# Three more groups of columns are there only where they are needed.
# With today's stations: which of those this one is, or 0, and the first that is not yet past.
ORIGIN, FRONT, MOVES, MOVE_COST, TODAY_COLUMNS = range(5)
# With a limit on the spread: the load of each side, and the least and most that any has had.
SIDE_LOAD, LOWEST, HIGHEST, LEVEL_COLUMNS = 0, 2, 3, 4
# With a team: each side's person, the price of the stations before, the worth of the tasks that
# are done, and then the set of people who have a side.
PERSON, SPENT, EARNED, TEAM_WORDS = 0, 2, 3, 4

# The counters of a Layer.
USED, EXPANDED, TRUNCATED = range(3)
# Nodes compete for room only with those that have left as many sides unstaffed, modulo this.
GROUPS = 8


class Today(NamedTuple):
    """What the search knows of today's stations. A node's columns start `at`, or 0 for none."""

    at: int
    last: int  # with renumbering: the last one that a station can be, and else 0
    most_moves: int
    most_move_cost: int
    usual_cost: float


class Spread(NamedTuple):
    """A limit on how far the loads of the sides differ. A node's columns start `at`, or 0."""

    at: int
    most: int
    sides: int  # that have work, at least


class PricedTeam(NamedTuple):
    """A team, with a price on each person's time. A node's columns start `at`, or 0 for no team."""

    at: int
    size: int
    twin: Row  # by person: the one before them who is just like them, or NONE
    prices: Reals  # by person: of a tick, in units of rank
    worth: Row  # by task: its least cost at those prices
    surplus: int  # by which the price of all who may work is above the worth of all tasks


class SidedPass(NamedTuple):
    """One direction of the line at one size and cycle."""

    line: LineTables
    today: Today
    spread: Spread
    people: PricedTeam
    cycle: int
    fewest_stations: int
    most_stations: int
    most_operators: int
    empty_crew: int  # the operators that a station with no work counts as
    last_release: int  # up to this station, one may be left empty
    numbered: int  # 1 if nodes at different stations never stand for each other
    has_loads: int  # 0 if time is all that a station limits
    most_counts: Row  # by limit on kinds, over the whole line
    idle_price: float
    empty_price: float  # of the time on a side with no operator
    move_price: int
    times: Row  # with a team, the least of each task
    sides: Row
    tail: Row  # the least time from a task's end to the end of the line
    by_tail: Row
    merit: Row
    keys: Row


class Nodes(NamedTuple):
    """Some nodes, and beside each the load of the station that it is filling."""

    rows: Grid
    loads: Grid


class Layer(NamedTuple):
    """The children of one layer of nodes. All have done the same number of tasks."""

    counters: Row
    cutoffs: Row  # by group: the worst rank that is still worth keeping
    nodes: Nodes
    parent: Nodes  # one row: the node that is being expanded, at the station of its next task
    buckets: Row
    ready: Row
