"""The arrays that the annealing works on."""

from typing import NamedTuple

from alb_xl.base.compiled import Grid, Reals, Row
from alb_xl.solve.station.tables import LineTables

NO_LIMIT = 2**60
# The counters of a Run. BROKEN is the excess of all stations.
BROKEN, MOVES, MOVE_COST, RANDOM, STEPS, TROUBLED, CHANGED = range(7)


class AnnealedLine(NamedTuple):
    """The line as the annealing takes it.

    A place is a station, or on a U one leg of a station. No task's is before a predecessor's.
    """

    line: LineTables
    max_crew: int
    tasks_per_tick: float  # the inverse of a usual task's time
    station_of: Row  # by place


class Aim(NamedTuple):
    """What a solution must reach, and what each move and label costs on the way there."""

    cycle: int
    least_idle: int
    most_idle: int
    most_moves: int
    most_move_cost: int
    most_kinds: Row  # by limit on kinds, summed over the stations
    spare_times: Row  # by crew: what a margin may fill past the cycle
    move_price: float  # of each move
    cost_price: float  # of each unit of its cost
    extra_move_price: float
    kind_price: float


class Cooling(NamedTuple):
    """The temperature falls over `steps`. `penalty` is the price of a broken constraint."""

    steps: int
    first_temperature: float
    last_temperature: float
    penalty: float
    growth: float  # of the pressure on a station, for as long as it breaks a constraint
    decay: float  # and of the pressure on any other


class Run(NamedTuple):
    """The state of one run."""

    counters: Row
    place: Row  # by task
    movable: Row  # the tasks of the stretch of stations that this run works on
    stretch: Row  # its first and last station
    people: Row  # by station, and past the last one those who have none
    loads: Grid  # by station. Row 0 counts the labels of the whole line
    overtime: Row  # by station: how far its idle time is outside what is wanted
    pressure: Reals  # by station: a factor on its penalty. That of moves past their limit is at 0
    troubled: Row  # the stations that broke a constraint at the last look
    count: Row  # by station: its tasks, which are a linked list from `head` through `after`
    head: Row
    after: Row
    before: Row
    changed: Grid  # the task and the old place of each change in this step
