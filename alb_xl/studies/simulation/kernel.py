"""The kernel: an unpaced line, from one finished unit to the next.

A station's finished units wait in one queue. Those beyond the places of its buffer are still with
an operator, who is blocked.
"""

from typing import NamedTuple

from alb_xl.base.compiled import Grid, RealGrid, Reals, Row

DONE = -1
# The counters of a RunningLine. WAKING is the station that is to look for work next, or DONE.
LAUNCHED, BUILT, BUSY, WAKING, SHIFTS, SHIFTS_MET = range(6)


class Floor(NamedTuple):
    """The line that is simulated, as the kernel takes it."""

    kinds: int  # of unit
    shift: float  # the time in which the demand must be built
    crews: Row
    buffers: Row  # after each station
    launch_order: Row
    rows: Grid  # [station, kind] is the row of `draws` with its times


class RunningLine(NamedTuple):
    """The state of a simulation, which lasts from one call of the kernel to the next."""

    counters: Row
    now: Reals  # one number
    draws: RealGrid  # the times that are still to be used
    drawn: Row  # by row of `draws`: how many of them are used up
    ends: Reals  # a heap of the times at which the busy operators finish
    jobs: Row  # beside each entry of `ends`: its station × kinds + kind
    queues: Grid  # by station: a ring of the kinds of its finished units
    heads: Row
    finished: Row
    working: Row
    since: Reals  # by station: the time of its last change
    time_working: Reals
    time_blocked: Reals
    departures: Reals  # a ring as long as the demand


def advance(floor: Floor, state: RunningLine, until: int) -> int:
    """Go on until so many units are built. If a row of draws runs out first, return that row."""
    counters, last = state.counters, len(floor.crews) - 1
    while True:
        while counters[WAKING] != DONE:
            station = counters[WAKING]
            has_started = False
            while _can_start(floor, state, station):
                kind = _next_kind(floor, state, station)
                row = floor.rows[station, kind]
                if state.drawn[row] == state.draws.shape[1]:
                    return int(row)
                _start(floor, state, station, kind)
                has_started = True
            counters[WAKING] = station - 1 if has_started else DONE
        if counters[BUILT] >= until:
            return DONE
        state.now[0] = state.ends[0]
        station, kind = divmod(_pop(state), floor.kinds)
        account(floor, state, station)
        state.working[station] -= 1
        if station == last:
            _depart(floor, state)
        else:
            place = (state.heads[station] + state.finished[station]) % state.queues.shape[1]
            state.queues[station, place] = kind
            state.finished[station] += 1
        is_taken = station < last and _can_start(floor, state, station + 1)
        counters[WAKING] = station + is_taken


def account(floor: Floor, state: RunningLine, station: int) -> None:
    """Add the time since a station's last change to its sums."""
    elapsed, state.since[station] = state.now[0] - state.since[station], state.now[0]
    state.time_working[station] += elapsed * state.working[station]
    state.time_blocked[station] += elapsed * _blocked(floor, state, station)


def _blocked(floor: Floor, state: RunningLine, station: int) -> int:
    return int(max(0, state.finished[station] - floor.buffers[station]))


def _can_start(floor: Floor, state: RunningLine, station: int) -> bool:
    is_free = state.working[station] + _blocked(floor, state, station) < floor.crews[station]
    return bool(is_free and (station == 0 or state.finished[station - 1] > 0))


def _next_kind(floor: Floor, state: RunningLine, station: int) -> int:
    if station == 0:
        return int(floor.launch_order[state.counters[LAUNCHED] % len(floor.launch_order)])
    return int(state.queues[station - 1, state.heads[station - 1]])


def _start(floor: Floor, state: RunningLine, station: int, kind: int) -> None:
    row = floor.rows[station, kind]
    if station == 0:
        state.counters[LAUNCHED] += 1
    else:
        account(floor, state, station - 1)
        state.finished[station - 1] -= 1
        state.heads[station - 1] = (state.heads[station - 1] + 1) % state.queues.shape[1]
    account(floor, state, station)
    state.working[station] += 1
    end, place = state.now[0] + state.draws[row, state.drawn[row]], state.counters[BUSY]
    state.drawn[row] += 1
    state.counters[BUSY] += 1
    while place and state.ends[(place - 1) // 2] > end:
        parent = (place - 1) // 2
        state.ends[place], state.jobs[place], place = state.ends[parent], state.jobs[parent], parent
    state.ends[place], state.jobs[place] = end, station * floor.kinds + kind


def _pop(state: RunningLine) -> int:
    """Take the job that ends first off the heap."""
    first, count = state.jobs[0], state.counters[BUSY] - 1
    state.counters[BUSY], place, child = count, 0, 1
    while child < count:
        child += child + 1 < count and state.ends[child + 1] < state.ends[child]
        if state.ends[child] >= state.ends[count]:
            break
        state.ends[place], state.jobs[place] = state.ends[child], state.jobs[child]
        place, child = child, 2 * child + 1
    state.ends[place], state.jobs[place] = state.ends[count], state.jobs[count]
    return int(first)


def _depart(floor: Floor, state: RunningLine) -> None:
    """Count a unit, and whether the last shift's worth of them took no more than a shift."""
    counters = state.counters
    place = counters[BUILT] % len(state.departures)
    if counters[BUILT] >= len(state.departures):
        counters[SHIFTS] += 1
        counters[SHIFTS_MET] += state.now[0] - state.departures[place] <= floor.shift
    state.departures[place] = state.now[0]
    counters[BUILT] += 1
