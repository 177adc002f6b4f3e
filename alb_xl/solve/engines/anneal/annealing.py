"""The kernel. Precedence and places always hold, and any other constraint may break at a price.

A step moves a task, with the neighbours that precedence drags along, and often moves others back
or onwards to make room. Each change returns what it adds to the energy.
"""

import math

from alb_xl.base.random_numbers import draw
from alb_xl.solve.engines.anneal.tables import (
    BROKEN,
    CHANGED,
    MOVE_COST,
    MOVES,
    RANDOM,
    STEPS,
    TROUBLED,
    Aim,
    AnnealedLine,
    Cooling,
    Run,
)
from alb_xl.solve.station import load
from alb_xl.solve.station.tables import COUNTED, COUNTS, CREW, EXCESS, VARIANCE

MOST_CHANGES = 24
_STEPS_AT_ONE_TEMPERATURE = 256
_MOST_PRESSURE = 1e6
_NONE = -1


def anneal(given: AnnealedLine, aim: Aim, cooling: Cooling, state: Run, until: int) -> bool:
    """Go on until the state meets the aim, or the count of steps reaches `until`."""
    counters, penalty = state.counters, cooling.penalty
    while counters[STEPS] < until:
        _review(given, aim, cooling, state)
        done = counters[STEPS] / cooling.steps
        heat = _between(cooling.first_temperature, cooling.last_temperature, done)
        counters[STEPS] += _STEPS_AT_ONE_TEMPERATURE
        for _ in range(_STEPS_AT_ONE_TEMPERATURE):
            if counters[BROKEN] == 0 and _within_totals(aim, state):
                return True
            if given.max_crew > 1 and _random(state, 50) == 0:
                _lend_an_operator(given, aim, state, penalty, heat)
            elif len(given.line.times) > 1 and _random(state, 10) == 0:
                _swap_people(given, aim, state, penalty, heat)
            else:
                _step(given, aim, state, penalty, heat)
    return False


def place_all(given: AnnealedLine, aim: Aim, state: Run) -> None:
    """Fill an empty state from its `place`."""
    for task in range(len(state.place)):
        _count(given, aim, state, task, 1, 0.0)
        _link(given, state, task)


def _between(first: float, last: float, share: float) -> float:
    return first * math.exp(share * math.log(last / first))


def _random(state: Run, below: int) -> int:
    return draw(state.counters, RANDOM, below)


def _accepts(state: Run, rise: float, heat: float) -> bool:
    return rise <= 0 or (
        rise < 16 * heat and _random(state, 2**30) < 2**30 * math.exp(-rise / heat)
    )


def _moves_too_much(aim: Aim, state: Run) -> bool:
    counters = state.counters
    return bool(counters[MOVES] > aim.most_moves or counters[MOVE_COST] > aim.most_move_cost)


def _within_totals(aim: Aim, state: Run) -> bool:
    within = not _moves_too_much(aim, state)
    for kind_limit in range(len(aim.most_kinds)):
        within &= state.loads[0, COUNTS + kind_limit] <= aim.most_kinds[kind_limit]
    return bool(within)


def _step(given: AnnealedLine, aim: Aim, state: Run, penalty: float, heat: float) -> None:
    task = _pick(state)
    old, new = state.place[task], _destination(given, aim, state, task)
    if new == old:
        return
    state.counters[CHANGED] = 0
    rise = _drag(given, aim, state, task, new, penalty)
    for _ in range(3):
        station = given.station_of[new]
        if rise == math.inf or rise <= 0 or state.count[station] < 2 or _random(state, 10) < 2:
            break
        other = _member(state, station, 1 + _random(state, state.count[station] - 1))
        onward = old if _random(state, 10) < 7 else _destination(given, aim, state, other)
        rise += _drag(given, aim, state, other, onward, penalty)
        if _random(state, 10) < 6:
            break
        if _random(state, 2):
            old, new = new, onward
    if not _accepts(state, rise, heat):
        for change in range(state.counters[CHANGED] - 1, -1, -1):
            _move(given, aim, state, state.changed[change, 0], state.changed[change, 1], penalty)


def _pick(state: Run) -> int:
    """Pick any task, or half of the time one at a station that breaks a constraint."""
    if state.counters[TROUBLED] and _random(state, 2):
        station = state.troubled[_random(state, state.counters[TROUBLED])]
        if state.count[station]:
            return _member(state, station, _random(state, state.count[station]))
    task: int = state.movable[_random(state, len(state.movable))]
    return task


def _member(state: Run, station: int, index: int) -> int:
    """Return one of a station's tasks. The newest is at index 0."""
    task: int = state.head[station]
    for _ in range(index):
        task = state.after[task]
    return task


def _destination(given: AnnealedLine, aim: Aim, state: Run, task: int) -> int:
    """Pick a new place: today's, one that precedence allows, or now and then one just beyond."""
    here: int = state.place[task]
    places, luck = len(given.station_of) - 1, _random(state, 100)
    if luck < 30 and aim.move_price > 0 and given.line.homes[task] < given.line.homes[task + 1]:
        home: int = given.line.homes[given.line.homes[task]]
        if home != given.station_of[here] and 0 < home < len(state.loads):
            return home if here < len(state.loads) else places + 1 - home
    first, last = 1, places
    for link in range(given.line.predecessors[task], given.line.predecessors[task + 1]):
        first = max(first, state.place[given.line.predecessors[link]])
    for link in range(given.line.successors[task], given.line.successors[task + 1]):
        last = min(last, state.place[given.line.successors[link]])
    if luck >= 85 or first == last:
        first, last = max(1, first - 1), min(places, last + 1)
    if luck % 2:
        first, last = max(first, here - 2), min(last, here + 2)
    drawn = first + _random(state, last - first)
    return min(drawn + (drawn >= here), last)


def _drag(
    given: AnnealedLine, aim: Aim, state: Run, task: int, place: int, penalty: float
) -> float:
    """Move a task and all that it would pass. Infinite if that is not allowed, or too much."""
    if place == state.place[task]:
        return 0.0
    later, change = place > state.place[task], state.counters[CHANGED]
    links = given.line.successors if later else given.line.predecessors
    rise = _change(given, aim, state, task, place, penalty)
    while change < state.counters[CHANGED] and rise < math.inf:
        moved = state.changed[change, 0]
        change += 1
        for link in range(links[moved], links[moved + 1]):
            there = state.place[links[link]]
            if there < place if later else there > place:
                rise += _change(given, aim, state, links[link], place, penalty)
        if state.counters[CHANGED] > 3 and _random(state, 4) == 0:  # long drags seldom pay
            return math.inf
    return rise


def _change(
    given: AnnealedLine, aim: Aim, state: Run, task: int, place: int, penalty: float
) -> float:
    change = state.counters[CHANGED]
    station = given.station_of[place]
    if change == MOST_CHANGES or not given.line.allowed[given.line.place_row[task], station]:
        return math.inf
    if not state.stretch[0] <= station <= state.stretch[1]:
        return math.inf
    state.changed[change, 0], state.changed[change, 1] = task, state.place[task]
    state.counters[CHANGED] += 1
    return _move(given, aim, state, task, place, penalty)


def _move(
    given: AnnealedLine, aim: Aim, state: Run, task: int, place: int, penalty: float
) -> float:
    rise = _count(given, aim, state, task, -1, penalty)
    _unlink(given, state, task)
    state.place[task] = place
    _link(given, state, task)
    return rise + _count(given, aim, state, task, 1, penalty)


def _count(
    given: AnnealedLine, aim: Aim, state: Run, task: int, sign: int, penalty: float
) -> float:
    """Add a task to its station's load (sign 1), or take it out (sign −1)."""
    line, station = given.line, given.station_of[state.place[task]]
    counted = state.loads[0, COUNTED]
    broken = _shift(given, aim, state, station, task, sign)
    rise = (state.loads[0, COUNTED] - counted) * aim.kind_price
    if aim.move_price > 0:
        for link in range(line.homes[task], line.homes[task + 1]):
            if line.homes[link] != station:
                extra = _moves_too_much(aim, state)
                state.counters[MOVES] += sign
                state.counters[MOVE_COST] += sign * line.move_costs[link]
                extra = extra or _moves_too_much(aim, state)
                price = aim.move_price + aim.cost_price * line.move_costs[link]
                rise += sign * price * (1 + extra * aim.extra_move_price * state.pressure[0])
    return float(rise + penalty * state.pressure[station] * broken)


def _shift(given: AnnealedLine, aim: Aim, state: Run, station: int, task: int, sign: int) -> float:
    """Change a load, and return what that adds to its excess, in units of a usual task."""
    excess = state.loads[station, EXCESS]
    broken = load.shift(given.line, state.loads, station, state.people[station], task, sign, 0)
    return broken + _note_the_change(given, aim, state, station, excess)


def _note_the_change(given: AnnealedLine, aim: Aim, state: Run, station: int, excess: int) -> float:
    """Count a changed load, which had this excess, and return its further overtime in tasks."""
    overtime = _time_excess(given, aim, state, station) - state.overtime[station]
    state.overtime[station] += overtime
    state.counters[BROKEN] += overtime + state.loads[station, EXCESS] - excess
    return float(overtime * given.tasks_per_tick)


def _time_excess(given: AnnealedLine, aim: Aim, state: Run, station: int) -> int:
    idle = load.idle_time(state.loads, station, aim.cycle)
    least = aim.least_idle
    if state.loads[station, VARIANCE]:
        spare = aim.spare_times[state.loads[station, CREW]]
        least = max(least, load.margin(state.loads, station, spare))
    excess = max(0, least - idle) + max(0, idle - aim.most_idle)
    if len(given.line.units.model_shares):
        crew = state.loads[station, CREW]
        room = crew * aim.cycle + aim.spare_times[crew]
        excess += load.lateness(given.line, state.loads, station, room)
    return int(excess)


def _review(given: AnnealedLine, aim: Aim, cooling: Cooling, state: Run) -> None:
    """Press harder where a constraint stays broken, so that an overload is passed down the line."""
    counters = state.counters
    counters[BROKEN] = counters[TROUBLED] = 0
    _press(cooling, state, 0, _moves_too_much(aim, state))
    for station in range(1, len(state.loads)):
        state.overtime[station] = _time_excess(given, aim, state, station)
        excess = state.overtime[station] + state.loads[station, EXCESS]
        _press(cooling, state, station, excess > 0)
        counters[BROKEN] += excess
        state.troubled[counters[TROUBLED]] = station
        counters[TROUBLED] += excess > 0


def _press(cooling: Cooling, state: Run, row: int, is_broken: bool) -> None:
    pressure = state.pressure[row] * (1 + cooling.growth if is_broken else 1 - cooling.decay)
    state.pressure[row] = min(max(1.0, pressure), _MOST_PRESSURE)


def _lend_an_operator(
    given: AnnealedLine, aim: Aim, state: Run, penalty: float, heat: float
) -> None:
    giver = 1 + _random(state, len(state.loads) - 1)
    taker = 1 + _random(state, len(state.loads) - 1)
    may_lend = state.loads[giver, CREW] > 1 and state.loads[taker, CREW] < given.max_crew
    if giver != taker and may_lend:
        broken = _staff(given, aim, state, giver, -1) + _staff(given, aim, state, taker, 1)
        if not _accepts(state, penalty * broken, heat):
            _staff(given, aim, state, giver, 1)
            _staff(given, aim, state, taker, -1)


def _staff(given: AnnealedLine, aim: Aim, state: Run, station: int, more: int) -> float:
    excess = state.loads[station, EXCESS]
    broken = load.change_crew(given.line, state.loads, station, more)
    broken += _note_the_change(given, aim, state, station, excess)
    return float(state.pressure[station] * broken)


def _swap_people(given: AnnealedLine, aim: Aim, state: Run, penalty: float, heat: float) -> None:
    one, other = 1 + _random(state, len(state.loads) - 1), 1 + _random(state, len(given.line.times))
    first, second = state.people[one], state.people[other]
    broken = _seat(given, aim, state, one, second) + _seat(given, aim, state, other, first)
    if not _accepts(state, penalty * broken, heat):
        _seat(given, aim, state, one, first)
        _seat(given, aim, state, other, second)


def _seat(given: AnnealedLine, aim: Aim, state: Run, station: int, person: int) -> float:
    line, loads, before = given.line, state.loads, state.people[station]
    state.people[station] = person
    if station >= len(loads):
        return 0.0
    excess = loads[station, EXCESS]
    broken, task = 0.0, state.head[station]
    while task != _NONE:
        broken += load.shift(line, loads, station, before, task, -1, 0)
        broken += load.shift(line, loads, station, person, task, 1, 0)
        task = state.after[task]
    broken += _note_the_change(given, aim, state, station, excess)
    return float(state.pressure[station] * broken)


def _link(given: AnnealedLine, state: Run, task: int) -> None:
    station = given.station_of[state.place[task]]
    state.before[task], state.after[task] = _NONE, state.head[station]
    if state.head[station] != _NONE:
        state.before[state.head[station]] = task
    state.head[station] = task
    state.count[station] += 1


def _unlink(given: AnnealedLine, state: Run, task: int) -> None:
    station = given.station_of[state.place[task]]
    before, after = state.before[task], state.after[task]
    if before == _NONE:
        state.head[station] = after
    else:
        state.after[before] = after
    if after != _NONE:
        state.before[after] = before
    state.count[station] -= 1
