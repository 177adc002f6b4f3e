"""What the kernel reads and writes."""

from typing import NamedTuple

from alb_xl.base.compiled import Grid, Reals, Row

NONE, NEVER, BITS = -1, 2**60, 62

# The columns of a node. After them come the sums that are limited, the set of its finished tasks
# and used people, and the tasks of its last station in their order.
KEY, CHECK, PARENT, PERSON, ORIGIN, LAST_ORIGIN, LENGTH, WORK, LEFT, SPENT = range(10)
MOVES, MOVE_COST, TOTALS = range(3)  # the sums, from SPENT on


class Tasks(NamedTuple):
    """A line in one direction. Lists by task run from table[i] to table[i + 1].

    Each task has taken a part of the set-ups into its time: see shifting.py.
    """

    cycle: int
    size: int
    times: Grid  # [person, task]. Without a team there is one row, which is never used up
    has_team: bool
    least: Row  # by task: its time with the quickest person
    values: Reals  # by task: what getting it done is worth to the beam
    most_value: float  # for each tick
    successors: Row
    latest: Row  # by task: its last possible station
    weights: Grid  # [row, task], of which a station holds no more than `caps`
    caps: Row
    kinds: Row  # by task
    needs: Grid  # [model, task]
    forward: Grid  # [model × kinds + kind, kind]
    back: Grid  # likewise
    leaving: Row  # by task: what it has taken of the set-up after it
    entering: Row  # and of the one before it
    returning: int  # what the cycle has taken of each return
    fills_up: bool  # whether only loads that could take no further task need be tried
    keys: Grid  # [2, ·]: random numbers for the tasks, the people, and each model's first and last


class Rules(NamedTuple):
    """What limits a station beside its time, and the whole line."""

    has_any: bool
    may_be_empty: bool
    origins: int  # with stations that open and close anywhere: today's number of them. Else 0
    allowed: Grid  # [task, origin], with no rows if every task may go anywhere
    homes: Row  # by task: its station today, 0 if that has closed, or NONE
    costs: Row  # by task: of its move
    amounts: Grid  # [limit, task]
    most_amounts: Row
    labels: Row  # the lists by task
    limit_of: Row  # by label
    most_labels: Row  # by limit
    most_spent: Row  # as the sums of a node
    prices: Reals  # of those, to the beam


class Nodes(NamedTuple):
    """The nodes of one station, each with its score."""

    rows: Grid
    scores: Reals
    slots: Row  # finds a row by its key
    counts: Row  # the rows in use, and whether any load was left untried


class Work(NamedTuple):
    """The station that is being filled. Tables by depth have a row for each task that it holds."""

    waiting: Row  # by task: its unfinished predecessors, or NONE once it is done itself
    ready: Grid  # by depth: the tasks that could come next, the most promising first
    ranks: Reals  # beside those of the deepest row
    steps: Grid  # by depth: the columns below
    worth: Reals  # by depth
    ends: Grid  # by depth: each model's first and last task
    amounts: Row
    labels: Row  # by label: how many tasks of the station have it
    labels_left: Row  # by label: how many unfinished tasks have it
    held: Row  # by limit: the different labels of the station
    weights: Row  # of the unfinished tasks
    seen: Grid  # the beginnings that were tried: their check, their load, and whose they were


COUNT, NEXT, TASK, LOAD, DONE, DUE, DUE_WORK, SET_KEY, SET_CHECK, STEP_COLUMNS = range(10)


class Limits(NamedTuple):
    """How hard one pass tries."""

    station: int
    most_steps: int  # for each parent, person and origin
    least_score: float
