"""The kernel. Precedence and places always hold, and any other constraint may break at a price.

A step moves a task, with the neighbours that precedence drags along, and often moves others back
or onwards to make room. Each change returns what it adds to the energy.
"""

import math

from alb_xl.solve.engines.anneal.tables import (
    CHANGED,
    EXCESS,
    MOVE_COST,
    MOVES,
    NO_LIMIT,
    RANDOM,
    STEPS,
    TROUBLED,
    Aim,
    Schedule,
    State,
    Tasks,
)

MOST_CHANGES = 24
_STEPS_AT_ONE_TEMPERATURE = 256
_MOST_PRESSURE = 1e6
_NONE = -1


def anneal(tasks: Tasks, aim: Aim, schedule: Schedule, state: State, until: int) -> bool:
    """Go on until the state meets the aim, or the count of steps reaches `until`."""
    counters, penalty = state.counters, schedule.penalty
    while counters[STEPS] < until:
        _review(tasks, aim, schedule, state)
        done = counters[STEPS] / schedule.steps
        heat = _between(schedule.first_temperature, schedule.last_temperature, done)
        counters[STEPS] += _STEPS_AT_ONE_TEMPERATURE
        for _ in range(_STEPS_AT_ONE_TEMPERATURE):
            if counters[EXCESS] == 0 and _within_totals(aim, state):
                return True
            if tasks.max_crew > 1 and _random(state, 50) == 0:
                _lend_an_operator(tasks, aim, state, penalty, heat)
            elif len(tasks.times) > 1 and _random(state, 10) == 0:
                _swap_people(tasks, aim, state, penalty, heat)
            else:
                _step(tasks, aim, state, penalty, heat)
    return False


def place_all(tasks: Tasks, aim: Aim, state: State) -> None:
    """Fill an empty state from its `place`."""
    for task in range(len(state.place)):
        _count(tasks, aim, state, task, 1, 0.0)
        _link(tasks, state, task)


def _between(first: float, last: float, share: float) -> float:
    return first * math.exp(share * math.log(last / first))


def _random(state: State, below: int) -> int:
    """Draw a whole number below a limit.

    This is Marsaglia's multiply-with-carry in base 2³¹, which never overflows a signed integer.
    """
    seed = state.counters[RANDOM]
    state.counters[RANDOM] = seed = 2147483085 * (seed & 0x7FFFFFFF) + (seed >> 31)
    drawn: int = (seed & 0x7FFFFFFF) * below >> 31
    return drawn


def _accepts(state: State, rise: float, heat: float) -> bool:
    return rise <= 0 or (
        rise < 16 * heat and _random(state, 2**30) < 2**30 * math.exp(-rise / heat)
    )


def _moves_too_much(aim: Aim, state: State) -> bool:
    counters = state.counters
    return bool(counters[MOVES] > aim.most_moves or counters[MOVE_COST] > aim.most_move_cost)


def _within_totals(aim: Aim, state: State) -> bool:
    within = not _moves_too_much(aim, state)
    for variety in range(len(aim.most_kinds)):
        within &= state.kinds[0, variety] <= aim.most_kinds[variety]
    return bool(within)


def _step(tasks: Tasks, aim: Aim, state: State, penalty: float, heat: float) -> None:
    task = _pick(state)
    old, new = state.place[task], _destination(tasks, aim, state, task)
    if new == old:
        return
    state.counters[CHANGED] = 0
    rise = _drag(tasks, aim, state, task, new, penalty)
    for _ in range(3):
        station = tasks.station_of[new]
        if rise == math.inf or rise <= 0 or state.count[station] < 2 or _random(state, 10) < 2:
            break
        other = _member(state, station, 1 + _random(state, state.count[station] - 1))
        onward = old if _random(state, 10) < 7 else _destination(tasks, aim, state, other)
        rise += _drag(tasks, aim, state, other, onward, penalty)
        if _random(state, 10) < 6:
            break
        if _random(state, 2):
            old, new = new, onward
    if not _accepts(state, rise, heat):
        for change in range(state.counters[CHANGED] - 1, -1, -1):
            _move(tasks, aim, state, state.changed[change, 0], state.changed[change, 1], penalty)


def _pick(state: State) -> int:
    """Pick any task, or half of the time one at a station that breaks a constraint."""
    if state.counters[TROUBLED] and _random(state, 2):
        station = state.troubled[_random(state, state.counters[TROUBLED])]
        if state.count[station]:
            return _member(state, station, _random(state, state.count[station]))
    task: int = state.movable[_random(state, len(state.movable))]
    return task


def _member(state: State, station: int, index: int) -> int:
    """Return one of a station's tasks. The newest is at index 0."""
    task: int = state.head[station]
    for _ in range(index):
        task = state.after[task]
    return task


def _destination(tasks: Tasks, aim: Aim, state: State, task: int) -> int:
    """Pick a new place for a task: today's, one that precedence allows, or now and then one just
    beyond.
    """
    here: int = state.place[task]
    places, draw = len(tasks.station_of) - 1, _random(state, 100)
    if draw < 30 and aim.move_price > 0 and tasks.homes[task] < tasks.homes[task + 1]:
        home: int = tasks.homes[tasks.homes[task]]
        if home != tasks.station_of[here] and 0 < home < len(state.loads):
            return home if here < len(state.loads) else places + 1 - home
    first, last = 1, places
    for link in range(tasks.predecessors[task], tasks.predecessors[task + 1]):
        first = max(first, state.place[tasks.predecessors[link]])
    for link in range(tasks.successors[task], tasks.successors[task + 1]):
        last = min(last, state.place[tasks.successors[link]])
    if draw >= 85 or first == last:
        first, last = max(1, first - 1), min(places, last + 1)
    if draw % 2:
        first, last = max(first, here - 2), min(last, here + 2)
    drawn = first + _random(state, last - first)
    return min(drawn + (drawn >= here), last)


def _drag(tasks: Tasks, aim: Aim, state: State, task: int, place: int, penalty: float) -> float:
    """Move a task and all that it would pass. Infinite if that is not allowed, or too much."""
    if place == state.place[task]:
        return 0.0
    later, change = place > state.place[task], state.counters[CHANGED]
    links = tasks.successors if later else tasks.predecessors
    rise = _change(tasks, aim, state, task, place, penalty)
    while change < state.counters[CHANGED] and rise < math.inf:
        moved = state.changed[change, 0]
        change += 1
        for link in range(links[moved], links[moved + 1]):
            there = state.place[links[link]]
            if there < place if later else there > place:
                rise += _change(tasks, aim, state, links[link], place, penalty)
        if state.counters[CHANGED] > 3 and _random(state, 4) == 0:  # long drags seldom pay
            return math.inf
    return rise


def _change(tasks: Tasks, aim: Aim, state: State, task: int, place: int, penalty: float) -> float:
    change = state.counters[CHANGED]
    station = tasks.station_of[place]
    if change == MOST_CHANGES or not tasks.allowed[tasks.place_row[task], station]:
        return math.inf
    if not state.stretch[0] <= station <= state.stretch[1]:
        return math.inf
    state.changed[change, 0], state.changed[change, 1] = task, state.place[task]
    state.counters[CHANGED] += 1
    return _move(tasks, aim, state, task, place, penalty)


def _move(tasks: Tasks, aim: Aim, state: State, task: int, place: int, penalty: float) -> float:
    rise = _count(tasks, aim, state, task, -1, penalty)
    _unlink(tasks, state, task)
    state.place[task] = place
    _link(tasks, state, task)
    return rise + _count(tasks, aim, state, task, 1, penalty)


def _count(tasks: Tasks, aim: Aim, state: State, task: int, sign: int, penalty: float) -> float:
    """Add a task to its station's sums (sign 1), or take it out of them (sign −1)."""
    station = tasks.station_of[state.place[task]]
    excess = -_time_excess(aim, state, station)
    state.loads[station] += sign * tasks.times[state.people[station], task]
    state.variances[station] += sign * tasks.variances[task]
    excess += _time_excess(aim, state, station)
    state.counters[EXCESS] += excess
    broken, rise = excess / tasks.usual_time, 0.0
    for link in range(tasks.capacities[task], tasks.capacities[task + 1]):
        capacity = tasks.capacities[link]
        excess = -_sum_excess(tasks, state, station, capacity)
        state.sums[station, capacity] += sign * tasks.weights[link]
        excess += _sum_excess(tasks, state, station, capacity)
        state.counters[EXCESS] += excess
        broken += excess / tasks.usual_weight[capacity]
    for link in range(tasks.labels[task], tasks.labels[task + 1]):
        label = tasks.labels[link]
        variety, work = tasks.variety_of[label], state.label_work[station, label]
        unit, ticks = tasks.variety_units[variety], sign * tasks.label_times[link]
        more = 0
        if max(work, work + ticks) > unit:
            more = max(0, work + ticks - 1) // unit - max(0, work - 1) // unit
        state.label_work[station, label] += ticks
        state.holders[station, label] += sign
        if state.holders[station, label] == max(sign, 0):  # the first came, or the last went
            kinds = state.kinds[station, variety]
            excess = sign * (max(kinds, kinds + sign) > tasks.variety_caps[variety])
            state.kinds[station, variety] += sign
            state.counters[EXCESS] += excess
            broken += excess
            more += sign
        state.kinds[0, variety] += more
        rise += more * aim.kind_price * (aim.most_kinds[variety] < NO_LIMIT)
    if aim.move_price > 0:
        for link in range(tasks.homes[task], tasks.homes[task + 1]):
            if tasks.homes[link] != station:
                extra = _moves_too_much(aim, state)
                state.counters[MOVES] += sign
                state.counters[MOVE_COST] += sign * tasks.move_costs[link]
                extra = extra or _moves_too_much(aim, state)
                price = aim.move_price + aim.cost_price * tasks.move_costs[link]
                rise += sign * price * (1 + extra * aim.extra_move_price * state.pressure[0])
    return float(rise + penalty * state.pressure[station] * broken)


def _time_excess(aim: Aim, state: State, station: int) -> int:
    idle = state.crews[station] * aim.cycle - state.loads[station]
    margin = 0
    if state.variances[station]:
        margin = math.ceil(math.sqrt(state.variances[station]))
        margin = max(0, margin - aim.spare_times[state.crews[station]])
    return int(max(0, max(margin, aim.least_idle) - idle) + max(0, idle - aim.most_idle))


def _sum_excess(tasks: Tasks, state: State, station: int, capacity: int) -> int:
    return int(max(0, state.sums[station, capacity] - tasks.caps[capacity, state.crews[station]]))


def _review(tasks: Tasks, aim: Aim, schedule: Schedule, state: State) -> None:
    """Press harder where a constraint stays broken, so that an overload is passed down the line."""
    counters = state.counters
    counters[EXCESS] = counters[TROUBLED] = 0
    _press(schedule, state, 0, _moves_too_much(aim, state))
    for station in range(1, len(state.loads)):
        excess = _time_excess(aim, state, station)
        for capacity in range(len(tasks.caps)):
            excess += _sum_excess(tasks, state, station, capacity)
        for variety in range(len(tasks.variety_caps)):
            excess += max(0, state.kinds[station, variety] - tasks.variety_caps[variety])
        _press(schedule, state, station, excess > 0)
        counters[EXCESS] += excess
        state.troubled[counters[TROUBLED]] = station
        counters[TROUBLED] += excess > 0


def _press(schedule: Schedule, state: State, row: int, is_broken: bool) -> None:
    pressure = state.pressure[row] * (1 + schedule.growth if is_broken else 1 - schedule.decay)
    state.pressure[row] = min(max(1.0, pressure), _MOST_PRESSURE)


def _lend_an_operator(tasks: Tasks, aim: Aim, state: State, penalty: float, heat: float) -> None:
    giver, taker = (
        1 + _random(state, len(state.crews) - 1),
        1 + _random(state, len(state.crews) - 1),
    )
    if giver != taker and state.crews[giver] > 1 and state.crews[taker] < tasks.max_crew:
        broken = _staff(tasks, aim, state, giver, -1) + _staff(tasks, aim, state, taker, 1)
        if not _accepts(state, penalty * broken, heat):
            _staff(tasks, aim, state, giver, 1)
            _staff(tasks, aim, state, taker, -1)


def _staff(tasks: Tasks, aim: Aim, state: State, station: int, more: int) -> float:
    broken = 0.0
    for sign in (-1, 1):
        excess = sign * _time_excess(aim, state, station)
        state.counters[EXCESS] += excess
        broken += excess / tasks.usual_time
        for capacity in range(len(tasks.caps)):
            excess = sign * _sum_excess(tasks, state, station, capacity)
            state.counters[EXCESS] += excess
            broken += excess / tasks.usual_weight[capacity]
        state.crews[station] += more * (sign < 0)
    return float(state.pressure[station] * broken)


def _swap_people(tasks: Tasks, aim: Aim, state: State, penalty: float, heat: float) -> None:
    one, other = 1 + _random(state, len(state.loads) - 1), 1 + _random(state, len(tasks.times))
    first, second = state.people[one], state.people[other]
    broken = _seat(tasks, aim, state, one, second) + _seat(tasks, aim, state, other, first)
    if not _accepts(state, penalty * broken, heat):
        _seat(tasks, aim, state, one, first)
        _seat(tasks, aim, state, other, second)


def _seat(tasks: Tasks, aim: Aim, state: State, station: int, person: int) -> float:
    state.people[station] = person
    if station >= len(state.loads):
        return 0.0
    excess, task = -_time_excess(aim, state, station), state.head[station]
    state.loads[station] = 0
    while task != _NONE:
        state.loads[station] += tasks.times[person, task]
        task = state.after[task]
    excess += _time_excess(aim, state, station)
    state.counters[EXCESS] += excess
    return float(state.pressure[station] * excess / tasks.usual_time)


def _link(tasks: Tasks, state: State, task: int) -> None:
    station = tasks.station_of[state.place[task]]
    state.before[task], state.after[task] = _NONE, state.head[station]
    if state.head[station] != _NONE:
        state.before[state.head[station]] = task
    state.head[station] = task
    state.count[station] += 1


def _unlink(tasks: Tasks, state: State, task: int) -> None:
    station = tasks.station_of[state.place[task]]
    before, after = state.before[task], state.after[task]
    if before == _NONE:
        state.head[station] = after
    else:
        state.after[before] = after
    if after != _NONE:
        state.before[after] = before
    state.count[station] -= 1
