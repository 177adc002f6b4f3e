"""A paced line with varying times: how often each station needs a helper, or stops the conveyor.

With no helper, the conveyor waits for the operator who is furthest past their window, and all
others go on working meanwhile. A repair always stops it. Several runs go side by side.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import numpy as np
from numpy.typing import NDArray

from alb_xl.balance.balance import Balance
from alb_xl.balance.layouts.u_shaped import EXIT
from alb_xl.base.clock import Clock
from alb_xl.base.quantities import per_hour
from alb_xl.errors import InputError
from alb_xl.model.task import SIDES, Task
from alb_xl.studies.simulation.drawing import Breakdowns, Times, WorkTime
from alb_xl.studies.simulation.launching import launch_order, launched_units
from alb_xl.studies.simulation.outcome import BATCHES, STUDENT, Simulation, as_shares
from alb_xl.studies.simulation.running import refuse_no_work

_WARM_UP, _CYCLES_IN_A_DRAW = 100, 250


class _Units:
    """The launched units, which repeat, and their times at each workplace."""

    def __init__(self, balance: Balance, seed: int) -> None:
        self._balance, self._rng = balance, np.random.default_rng(seed)
        units = launched_units(balance.line)
        kinds = {unit: number for number, unit in enumerate(dict.fromkeys(units))}
        self._launched = np.array([kinds[unit] for unit in units])
        self._firsts = self._rng.integers(len(units), size=BATCHES)
        self._times = {}  # by task: its different times, and which of them each kind has
        for task in balance.line.tasks:
            keys = [(unit.model, unit.needs(task)) for unit in kinds]
            examples = dict(zip(keys, kinds, strict=True))
            times = [WorkTime.of(balance, [task], unit) for unit in examples.values()]
            self._times[task.id] = times, np.array([*map([*examples].index, keys)])

    def _draw(self, task: Task, cycles: NDArray[np.int64]) -> Times:
        """Return a task's time in these cycles, by run, on the unit that is then at its place."""
        balance = self._balance
        place = balance.assignment[task.id]
        if balance.sides.get(task.id) == EXIT:
            place = 2 * len(balance.crews) + 1 - place
        times, of_kind = self._times[task.id]
        which = of_kind[
            self._launched[(cycles[:, None] + self._firsts - place) % len(self._launched)]
        ]
        drawn = np.zeros(which.shape)
        for number, time in enumerate(times):
            drawn[which == number] = time.draw(self._rng, int((which == number).sum()))
        return drawn

    def at_workplaces(self, cycles: NDArray[np.int64]) -> Times:
        """Return when each workplace is through, by cycle and run. Sides wait for each other."""
        balance, ends = self._balance, dict[str, Times]()
        free = {place[:2]: np.zeros((len(cycles), BATCHES)) for place in balance.workplaces}
        for station, tasks in enumerate(balance.stations, 1):
            for task in tasks:
                place, time = (station, balance.side_of(task)), self._draw(task, cycles)
                start = free[place]
                if place[1] in SIDES:
                    before = [
                        ends[n] for n in task.predecessors if balance.assignment[n] == station
                    ]
                    start = np.maximum.reduce([start, *before])
                    ends[task.id] = start + time
                free[place] = np.where(time > 0, start + time, free[place])
        return np.stack(list(free.values()), axis=-1)


def simulate_paced(
    balance: Balance,
    drift: float,
    breakdowns: Sequence[Breakdowns],
    units: int,
    seed: int,
    clock: Clock,
) -> Simulation:
    """Run so many units twice with the same times: with helpers, and with a conveyor that stops."""
    refuse_no_work(balance)
    drawn, cycle = _Units(balance, seed), float(balance.cycle_time)
    crews = np.array([place.operators for place in balance.workplaces])
    stations = np.array([place.station - 1 for place in balance.workplaces])
    first_places = np.searchsorted(stations, range(len(balance.crews)))
    windows, firsts = crews * cycle * (1 + drift) * (1 + 1e-12), np.cumsum(crews) - crews
    helped, stopped = np.zeros((2, BATCHES, crews.sum()))  # when each operator can next start
    calls, stops = np.zeros((2, len(balance.crews)))
    waits, length = np.zeros(BATCHES), -(-units // BATCHES)
    for first in range(-_WARM_UP, length, _CYCLES_IN_A_DRAW):
        clock.follow(
            partial("Simulated {:,} of {:,} units.".format, max(0, first) * BATCHES, units)
        )
        if not clock.running():
            raise InputError("The simulation was stopped, so it has no figures.")
        cycles = np.arange(first, min(first + _CYCLES_IN_A_DRAW, length))
        for number, times in zip(cycles, drawn.at_workplaces(cycles), strict=True):
            operators = firsts + number % crews
            ends = helped[:, operators] + times
            helped[:, operators] = np.maximum(np.minimum(ends, windows) - crews * cycle, 0)
            late = stopped[:, operators] + times - windows
            wait = np.maximum(late.max(axis=1), 0)
            stopped[:, operators] += times - crews * cycle
            np.maximum(stopped - wait[:, None], 0, out=stopped)
            if number >= 0:
                calls += np.logical_or.reduceat(ends > windows, first_places, axis=1).sum(axis=0)
                np.add.at(stops, stations[late.argmax(axis=1)], wait > 0)
                waits += wait
    counted = length * BATCHES
    return _figures(balance, breakdowns, cycle + waits / length, calls / counted, stops / counted)


def _figures(
    balance: Balance, breakdowns: Sequence[Breakdowns], cycles: Times, calls: Times, stops: Times
) -> Simulation:
    """`cycles` has each run's mean cycle with its stops."""
    loads, unit = np.array([*map(float, balance.loads)]), balance.line.unit
    repairs = loads * [each.per_work for each in breakdowns]  # for each unit
    real = float(cycles.mean() + repairs.sum())
    output = float(per_hour(Fraction(real), unit))
    working, down = loads / np.maximum(balance.crews, 1) / real, repairs / real
    stands = (real - float(balance.cycle_time)) / real
    blocked = np.clip(stands - down, 0, np.maximum(1 - working - down, 0))
    return Simulation(
        output_per_hour=float(f"{output:.10g}"),
        margin=STUDENT * round(float(cycles.std(ddof=1)) / math.sqrt(BATCHES) / real, 9) * output,
        on_paper=float(per_hour(balance.cycle_time, unit)),
        working=as_shares(working),
        blocked=as_shares(blocked),
        starved=as_shares(1 - working - blocked - down),
        down=as_shares(down),
        launch_order=launch_order(balance.line.mix),
        needs_help=as_shares(calls),
        stops_the_line=as_shares(stops),
        output_with_helpers=float(per_hour(balance.cycle_time + Fraction(repairs.sum()), unit)),
    )
