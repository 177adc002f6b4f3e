"""A station's load in the compiled searches: add a task, take one out, and see what is too much.

A load is one row of a grid, with the columns that `tables.py` names. The annealing and both beams
know a station's limits only through this file.
"""

import math

from alb_xl.base.compiled import Grid
from alb_xl.model.unit_kinds import MOST_OPTIONS
from alb_xl.solve.station.limits import ENDLESS
from alb_xl.solve.station.tables import (
    COUNTED,
    COUNTS,
    CREW,
    EXCESS,
    TIME,
    VARIANCE,
    LineTables,
)


def shift(
    line: LineTables, loads: Grid, row: int, mode: int, task: int, sign: int, counting_row: int
) -> float:
    """Add a task to a load (sign 1) or take it out (sign −1), and count its labels in a row.

    Returns what that adds to the excess over sums and kinds, in units of a usual task.
    """
    loads[row, TIME] += sign * line.times[mode, task]
    loads[row, VARIANCE] += sign * line.variances[mode, task]
    if len(line.units.model_shares):
        _shift_units(line, loads, row, mode, task, sign)
    broken = 0.0
    for link in range(line.capacities[task], line.capacities[task + 1]):
        capacity = line.capacities[link]
        excess = -_sum_excess(line, loads, row, capacity)
        loads[row, line.sums_at + capacity] += sign * line.weights[mode, link]
        excess += _sum_excess(line, loads, row, capacity)
        loads[row, EXCESS] += excess
        broken += excess / line.usual_weight[capacity]
    for link in range(line.labels[task], line.labels[task + 1]):
        broken += _shift_label(line, loads, row, link, sign, counting_row)
    return broken


def _column_of(line: LineTables, model: int, option: int) -> int:
    """Return where a load has its time for a model and an option. The variance is next."""
    return line.units_at + MOST_OPTIONS + 2 * (model * len(line.units.rates) + option)


def _shift_units(line: LineTables, loads: Grid, row: int, mode: int, task: int, sign: int) -> None:
    units, models = line.units, len(line.units.model_shares)
    for link in range(units.parts[task], units.parts[task + 1]):
        part = units.parts[link]
        for model in range(models):
            column = _column_of(line, model, units.option_of[part])
            loads[row, column] += sign * units.times[mode, part * models + model]
            loads[row, column + 1] += sign * units.variances[mode, part * models + model]


def lateness(line: LineTables, loads: Grid, row: int, room: int) -> int:
    """Return 0 if a load's kinds of unit keep the confidence, or else about the time they lack."""
    chance = lacking = 0.0
    for model in range(len(line.units.model_shares)):
        base_time = base_variance = count = 0
        for option in range(len(line.units.rates)):
            column = _column_of(line, model, option)
            if option and count < MOST_OPTIONS and (loads[row, column] or loads[row, column + 1]):
                loads[row, line.units_at + count] = option
                count += 1
            else:
                base_time += loads[row, column]
                base_variance += loads[row, column + 1]
        for taken in range(1 << count):
            share, time, variance = line.units.model_shares[model], base_time, base_variance
            for place in range(count):
                option = loads[row, line.units_at + place]
                if taken >> place & 1:
                    share *= line.units.rates[option]
                    time += loads[row, _column_of(line, model, option)]
                    variance += loads[row, _column_of(line, model, option) + 1]
                else:
                    share *= 1 - line.units.rates[option]
            in_time = 1.0 if time <= room else 0.0
            if in_time and variance:
                in_time = math.erfc((time - room) / math.sqrt(2.0 * variance)) / 2
            chance += share * in_time
            lacking += share * (1 - in_time) * (max(0, time - room) + math.sqrt(variance))
    if chance >= line.units.confidence:
        return 0
    return 1 + int(lacking / (1 - chance) * min(1.0, 0.2 + 4 * (line.units.confidence - chance)))


def _shift_label(
    line: LineTables, loads: Grid, row: int, link: int, sign: int, counting_row: int
) -> int:
    label = line.labels[link]
    kind_limit, work = line.limit_of[label], loads[row, line.work_at + label]
    unit, ticks = line.kind_units[kind_limit], sign * line.label_times[link]
    more = excess = 0
    if max(work, work + ticks) > unit:
        more = max(0, work + ticks - 1) // unit - max(0, work - 1) // unit
    loads[row, line.work_at + label] += ticks
    loads[row, line.holders_at + label] += sign
    if loads[row, line.holders_at + label] == max(sign, 0):  # the first came, or the last went
        kinds = loads[row, line.kinds_at + kind_limit]
        excess = sign * (max(kinds, kinds + sign) > line.kind_caps[kind_limit])
        loads[row, line.kinds_at + kind_limit] += sign
        loads[row, EXCESS] += excess
        more += sign
    if line.is_counted[kind_limit]:
        loads[counting_row, COUNTS + kind_limit] += more
        loads[counting_row, COUNTED] += more
    return int(excess)


def change_crew(line: LineTables, loads: Grid, row: int, more: int) -> float:
    """Give a load more operators or fewer, and return what that adds to its excess, as `shift`."""
    broken = 0.0
    for capacity in range(len(line.caps)):
        total, crew = loads[row, line.sums_at + capacity], loads[row, CREW]
        excess = max(0, total - line.caps[capacity, crew + more])
        excess -= _sum_excess(line, loads, row, capacity)
        loads[row, EXCESS] += excess
        broken += excess / line.usual_weight[capacity]
    loads[row, CREW] += more
    return broken


def _sum_excess(line: LineTables, loads: Grid, row: int, capacity: int) -> int:
    return int(max(0, loads[row, line.sums_at + capacity] - line.caps[capacity, loads[row, CREW]]))


def idle_time(loads: Grid, row: int, cycle: int) -> int:
    """Return what a load leaves of its operators' cycles, which is below 0 for an overload."""
    return int(loads[row, CREW] * cycle - loads[row, TIME])


def margin(loads: Grid, row: int, spare: int) -> int:
    """Return the idle time that a load needs for the confidence, with so much spare anyway."""
    variance = loads[row, VARIANCE]
    if not variance:
        return 0
    root = int(math.sqrt(variance))  # then rounded up exactly, which a float cannot do
    while root * root < variance:
        root += 1
    return max(0, root - spare)


def takes_only_time(line: LineTables, mode: int, task: int) -> bool:
    """Say whether a task can stand in another's way only by the time that it takes."""
    has_sums = line.capacities[task] < line.capacities[task + 1]
    has_labels = line.labels[task] < line.labels[task + 1]
    return not (has_sums or has_labels or line.variances[mode, task])


def keep_only_counts(line: LineTables, loads: Grid, row: int) -> None:
    """Empty a load for the next station. The labels that it has counted along the line stay."""
    loads[row, TIME] = loads[row, VARIANCE] = loads[row, EXCESS] = 0
    for column in range(line.kinds_at, line.columns):
        loads[row, column] = 0


def leaves_as_much_room(line: LineTables, loads: Grid, one: int, other: int) -> bool:
    """Say whether, but for the time, any tasks that can join the other load can join this one."""
    if loads[one, VARIANCE] > loads[other, VARIANCE]:
        return False
    for kind_limit in range(len(line.kind_caps)):
        if loads[one, COUNTS + kind_limit] > loads[other, COUNTS + kind_limit]:
            return False
    for column in range(line.sums_at, line.holders_at):
        if loads[one, column] > loads[other, column]:
            return False
    for label in range(len(line.limit_of)):
        holders, work = line.holders_at + label, line.work_at + label
        if (loads[one, holders] > 0) != (loads[other, holders] > 0):
            return False
        unit = line.kind_units[line.limit_of[label]]
        if loads[other, work] < loads[one, work] and unit < ENDLESS:
            return False
        if loads[one, work] <= unit < loads[other, work]:  # the other has paid for a second one
            return False
    return True
