"""The arrays that the kernel works on.

A step of the beam fills one station. That is the next of today's, or with renumbering a later one
or a new one. A node's stop is how many of today's stations it has passed.
"""

from typing import NamedTuple

from alb_xl.base.compiled import Flags, Grid, RealGrid, Reals, Row
from alb_xl.solve.station.tables import LineTables

# The columns of a node. KEPT is the cost of moving the tasks that it has left at home, and SLACK
# the idle time that the rest of the line may still have. A child lists its load from LOAD on.
PARENT, STOP, KEPT, SLACK, HASH, LOAD = range(6)
NEW = 0  # in place of a stop, for a station that is none of today's
TOO_LATE = 1e8  # in usual moves: the rank of a task that no later station can take


class MoveTables(NamedTuple):
    """The line in one direction, at one size and cycle, with the prices of one pass."""

    line: LineTables
    cycle: int
    spare_time: int  # what a margin may fill past the cycle
    keys: Row  # by task: its part of a set's hash
    earliest: Row  # by task: the first step that can take it
    latest: Row
    allowed: Flags  # [stop, task]
    stays: Grid  # [stop, task]: the cost that is saved if the task is there
    orders: Grid  # by stop: the tasks in a topological order that has the wanted ones first
    waits: RealGrid  # [stop, task]: what it adds to a rank, for as long as it is not done
    usual_move: float  # its cost, which is the unit of a rank
    slack_price: float  # at each station that is left, for each factor e of its share of the slack
    least_share: float  # in ticks: it keeps that price finite
    reserves: Reals  # by the stations that are left: the slack that they are taken to need anyway


class Step(NamedTuple):
    """The nodes of one step, and the best children of some of them."""

    number: int
    left: int  # the stations after this one
    nodes: Grid
    done: Flags  # [node, task]
    to_beat: Reals  # by stop: the rank below which a child is worth keeping
    children: Grid  # each job has an equal part of the rows
    ranks: Reals  # by child, and infinite for a row that is not used


class Workspace(NamedTuple):
    """Room to list the loads of one node."""

    loads: Grid  # one row: the load that is being filled
    waiting: Row  # by task: its predecessors that are neither done nor in the load
    chain: Row  # by task: the longest chain of unfinished tasks that ends with it
    candidates: Row
    changes: Reals  # by position: what taking that candidate adds to the rank
    least_change: Reals  # by position: the least that one or more from there on can add
    taken: Row  # by depth: a position
    shortest: Row  # by depth: the shortest task that was left out, though it would cost nothing
