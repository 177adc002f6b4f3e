"""The arrays that the team's kernel works on."""

from typing import NamedTuple

from alb_xl.base.compiled import Grid, RealGrid, Reals, Row
from alb_xl.solve.station.tables import LineTables

BITS = 62
NONE = -1
# The columns of a node. From WORDS on, it has its finished tasks and then its people, as bits.
PARENT, PERSON, FINISHED, TASK_KEY, TEAM_KEY, WORDS = range(6)
# The counters of a level: the next parent and person, the children that are kept, those that were
# made, and whether any is lost.
NEXT_PARENT, NEXT_PERSON, USED, MADE, LOST = range(5)


class TeamPass(NamedTuple):
    """One direction of the line at one size and cycle. Its stations count in that direction."""

    line: LineTables
    cycle: int
    varies: int  # 1 with a confidence
    spare: int  # what a margin may fill past the cycle
    size: int
    task_words: int
    may_wait: int  # 1 if a station may be empty, for the sake of a fixed station after it
    shares: RealGrid  # [task, person] is the time in cycles, or infinite if it does not fit
    keys: Row  # by task, and then by person: its part of a hash
    twin: Row  # by person: the one before them who is just like them, or NONE
    deadline: Row
    task_weight: float  # of the bound from the tasks' prices, in a node's score
    task_prices: Reals
    dearest: Reals  # by person: what no load of theirs is worth more than, at those prices


class Level(NamedTuple):
    """The nodes that have filled one number of stations, and the room for their children."""

    station: int  # the one to fill
    stride: int  # from one parent to the next, where several threads share them
    most_children: int  # of one parent with one person
    counters: Row
    parents: Grid
    prices: RealGrid  # [parent, person] is what their time is worth: at least 1
    children: Grid
    scores: Reals  # by child: a bound on the cycle that the rest needs, as a share of ours


class TeamWorkspace(NamedTuple):
    """Room to list the loads of one node."""

    rest: Row  # the tasks that are not finished
    free: Row  # the people who have no station
    waiting: Row  # by task: its predecessors that are neither finished nor in the load
    cheapest: Row  # by task: the person at whose price it costs least
    chain: Row
    stack: Row
    candidates: Row
    past: Row  # by position: the first candidate that does not hang on this one
    ahead: Row  # by position: the time of all candidates from there on
    taken: Row  # by depth: the position of each task in the load
    shortest: Row  # by depth: the shortest task that was left out before it
    in_load: Row
    load: Grid  # one row
    first: Reals  # by task: its least cost
    second: Reals  # by task: its least cost without that person
    worth: Reals  # by task: what it would cost the other people
    trial: Reals  # by person: a price
    loads: Reals  # by person
    best: RealGrid  # [position, room] is the most worth that the candidates from there on have
