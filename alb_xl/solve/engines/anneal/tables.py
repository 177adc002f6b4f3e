"""The arrays that the annealing works on."""

from typing import NamedTuple

from alb_xl.base.compiled import Grid, Reals, Row

NO_LIMIT = 2**60
# The counters of a State.
EXCESS, MOVES, MOVE_COST, RANDOM, STEPS, TROUBLED, CHANGED = range(7)


class Tasks(NamedTuple):
    """The line as the annealing takes it.

    A place is a station, or on a U one leg of a station. No task's is before a predecessor's.
    """

    max_crew: int
    usual_time: float
    times: Grid  # [person, task]. Without a team there is one row, for all
    variances: Row
    predecessors: Row  # those of task i run from predecessors[i] to predecessors[i + 1]
    successors: Row  # likewise
    homes: Row  # likewise: today's stations of its members
    move_costs: Row  # beside each entry of `homes`
    capacities: Row  # as for predecessors
    weights: Row  # beside each entry of `capacities`
    labels: Row  # as for predecessors
    label_times: Row  # beside each entry of `labels`
    place_row: Row  # by task: its row of `allowed`
    allowed: Grid  # [row, station] is 1 if the task may go there
    station_of: Row  # by place
    caps: Grid  # [capacity, crew] is the most weight at a station
    usual_weight: Row  # by capacity
    variety_of: Row  # by label
    variety_caps: Row
    variety_units: Row  # the work at a station for which a label counts once


class Aim(NamedTuple):
    """What a solution must reach, and what each move and label costs on the way there."""

    cycle: int
    least_idle: int
    most_idle: int
    most_moves: int
    most_move_cost: int
    most_kinds: Row  # by variety, summed over the stations
    spare_times: Row  # by crew: what a margin may fill past the cycle
    move_price: float  # of each move
    cost_price: float  # of each unit of its cost
    extra_move_price: float
    kind_price: float


class Schedule(NamedTuple):
    """The temperature falls over `steps`. `penalty` is the price of a broken constraint."""

    steps: int
    first_temperature: float
    last_temperature: float
    penalty: float
    growth: float  # of the pressure on a station, for as long as it breaks a constraint
    decay: float  # and of the pressure on any other


class State(NamedTuple):
    counters: Row
    place: Row  # by task
    movable: Row  # the tasks of the stretch of stations that this run works on
    stretch: Row  # its first and last station
    crews: Row  # by station
    people: Row  # by station, and past the last one those who have none
    loads: Row  # by station
    variances: Row  # by station
    pressure: Reals  # by station: a factor on its penalty. That of moves past their limit is at 0
    troubled: Row  # the stations that broke a constraint at the last look
    sums: Grid  # [station, capacity]
    holders: Grid  # [station, label]
    label_work: Grid  # [station, label]
    kinds: Grid  # [station, variety], and in row 0 each variety's count over the whole line
    count: Row  # by station: its tasks, which are a linked list from `head` through `after`
    head: Row
    after: Row
    before: Row
    changed: Grid  # the task and the old place of each change in this step
