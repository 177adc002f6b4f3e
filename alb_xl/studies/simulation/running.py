"""Running a balance: its times are drawn, the line warms up, and batches give the margin."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alb_xl.balance.balance import Balance
from alb_xl.base.clock import Clock, Progress
from alb_xl.base.compiled import Kernel, even_without_numba, for_python
from alb_xl.base.quantities import SECONDS_PER_UNIT, is_count, per_hour, show_output
from alb_xl.errors import InputError, SettingFault
from alb_xl.model.line import option_of
from alb_xl.model.setups import longest_machine_cycle
from alb_xl.studies.simulation import kernel
from alb_xl.studies.simulation.drawing import Breakdowns, WorkTime
from alb_xl.studies.simulation.kernel import BUILT, DONE, SHIFTS, SHIFTS_MET, Floor, RunningLine
from alb_xl.studies.simulation.launching import launch_order, launched_units
from alb_xl.studies.simulation.outcome import BATCHES, STUDENT, Simulation, as_shares
from alb_xl.studies.units import Unit

KERNEL = Kernel((kernel,), (kernel.advance,))

MOST_PLACES = 1000
_MOST_DRAWS, _DRAWS_IN_A_ROW = 2**21, 8192
_WORTH_COMPILING = 30_000  # units times stations


class Shift(NamedTuple):
    """The units to build in a working time."""

    demand: int
    hours: float


class StoppedError(InputError):
    """A run was ended before it had figures: by the user, or by the simulator's clock."""


class Simulator:
    """An unpaced straight line that is ready to be run, with any buffers."""

    def __init__(
        self, balance: Balance, breakdowns: Sequence[Breakdowns], progress: Progress | None = None
    ) -> None:
        if not balance.can_be_simulated:
            message = (
                "Only a straight line can be simulated without a pace. On this layout, operators "
                'wait for each other in ways that it does not know. Set "Paced line" to yes.'
            )
            raise InputError(SettingFault(message, "paced"))
        if longest_machine_cycle(balance.line) > balance.bottleneck:
            message = (
                "A machine sets this line's pace, and a run without a pace does not wait for "
                'machines. Set "Paced line" to yes.'
            )
            raise InputError(SettingFault(message, "paced"))
        refuse_no_work(balance)
        self.balance, self.breakdowns = balance, breakdowns
        self.clock, self._order = Clock.start(math.inf, progress), launch_order(balance.line.mix)
        self._found = ""
        units = launched_units(balance.line)
        kinds = {unit: number for number, unit in enumerate(dict.fromkeys(units))}
        self._launched = np.array([kinds[unit] for unit in units])
        rows: dict[tuple[int, Unit], int] = {}  # units that are alike at a station share a row
        self._rows = np.zeros((len(balance.crews), len(kinds)), np.int64)
        for station, tasks in enumerate(balance.stations):
            options = frozenset(map(option_of, tasks))
            here = ((station, Unit(unit.model, unit.options & options)) for unit in kinds)
            self._rows[station] = [rows.setdefault(each, len(rows)) for each in here]
        self._station_of = [station for station, _ in rows]
        self._times = [WorkTime.of(balance, balance.stations[at], unit) for at, unit in rows]

    @property
    def varies(self) -> bool:
        """Whether any station's time differs from unit to unit."""
        fails = any(each.per_work for each in self.breakdowns)
        return fails or self._rows.shape[1] > 1 or any(each.shapes for each in self._times)

    @property
    def most_output(self) -> float:
        """The output of the slowest station with its repairs, which no buffers can raise."""
        pairs = zip(self.balance.paces, self.breakdowns, strict=True)
        slowest = max(pace * Fraction(1 + each.per_work) for pace, each in pairs)
        return float(per_hour(slowest, self.balance.line.unit))

    def go_on_within(self, clock: Clock, known: Simulation) -> None:
        """End all further runs with this clock, and show the known output while they last."""
        self.clock = clock
        self._found = f"This line builds {show_output(known.output_per_hour)} an hour."

    def run(
        self,
        buffers: Sequence[int],
        units: int,
        seed: int,
        shift: Shift | None = None,
        faster: int | None = None,
    ) -> Simulation:
        """Build so many units with these buffers.

        Each station draws from its own stream, so that runs with one seed can be compared.
        The station `faster` takes 5% less time.
        """
        floor, state = self._empty_line(buffers, shift)
        rngs = [np.random.default_rng([seed, row]) for row in range(len(self._times))]
        if units * len(floor.crews) > _WORTH_COMPILING and not Kernel.failure:
            KERNEL.load(self.clock)
        plain = for_python(floor), for_python(state)

        def build(count: int) -> float:
            started, until = float(state.now[0]), int(state.counters[BUILT]) + count
            while (
                row := KERNEL(kernel.advance, floor, state, until)
                if KERNEL.is_loaded
                else kernel.advance(*plain, until)
            ) != DONE:
                state.draws[row] = self._times[row].draw(rngs[row], state.draws.shape[1])
                state.draws[row] *= 0.95 if self._station_of[row] == faster else 1
                self.breakdowns[self._station_of[row]].add_to(state.draws[row], rngs[row])
                state.drawn[row] = 0
                if not self.clock.running():
                    raise StoppedError("The simulation was stopped, so it has no figures.")
            for station in range(len(floor.crews)):
                kernel.account(floor, state, station)
            return float(state.now[0]) - started

        # With fixed times the line repeats itself, and a batch must hold whole repeats.
        period = len(floor.launch_order) * math.lcm(*self.balance.crews)
        period = period if period <= units // BATCHES or not self.varies else 1
        batch, room = (
            period * -(-units // BATCHES // period),
            int(sum(buffers) + floor.crews.sum()),
        )
        warm_up = max(units // 10, min(units, 20 * room), 2 * int(floor.crews.sum()))
        self.clock.follow(
            lambda: (
                self._found or f"Simulated {state.counters[BUILT]:,} of {warm_up + units:,} units."
            )
        )
        build(warm_up)
        state.time_working[:] = state.time_blocked[:] = state.counters[SHIFTS:] = 0
        return self._figures(
            floor, state, batch, np.array([build(batch) for _ in range(BATCHES)]), shift
        )

    def _empty_line(self, buffers: Sequence[int], shift: Shift | None) -> tuple[Floor, RunningLine]:
        crews, rows = np.array(self.balance.crews), len(self._times)
        length = (
            shift.hours * 3600 / float(SECONDS_PER_UNIT[self.balance.line.unit]) if shift else 0
        )
        floor = Floor(
            self._rows.shape[1],
            length * (1 + 1e-9),
            crews,
            np.array([*buffers, 0]),
            self._launched,
            self._rows,
        )
        width, count = min(_DRAWS_IN_A_ROW, max(16, _MOST_DRAWS // rows)), len(crews)
        return floor, RunningLine(
            counters=np.zeros(SHIFTS_MET + 1, np.int64),
            now=np.zeros(1),
            draws=np.zeros((rows, width)),
            drawn=np.full(rows, width),
            ends=np.zeros(crews.sum()),
            jobs=np.zeros(crews.sum(), np.int64),
            queues=np.zeros((count, (floor.buffers + crews).max()), np.int64),
            heads=np.zeros(count, np.int64),
            finished=np.zeros(count, np.int64),
            working=np.zeros(count, np.int64),
            since=np.zeros(count),
            time_working=np.zeros(count),
            time_blocked=np.zeros(count),
            departures=np.zeros(shift.demand if shift else 1),
        )

    def _figures(
        self,
        floor: Floor,
        state: RunningLine,
        batch: int,
        times: NDArray[np.float64],
        shift: Shift | None,
    ) -> Simulation:
        unit, paid = self.balance.line.unit, times.sum() * floor.crews
        output = batch / times.mean() * 3600 / float(SECONDS_PER_UNIT[unit])
        error = times.std(ddof=1) / math.sqrt(BATCHES) / times.mean()
        busy, blocked = state.time_working / paid, state.time_blocked / paid
        working = busy / (1 + np.array([each.per_work for each in self.breakdowns]))
        shifts, met = state.counters[SHIFTS:].tolist()
        return Simulation(
            output_per_hour=float(f"{output:.10g}"),
            margin=float(STUDENT * round(error, 9) * output),
            on_paper=float(per_hour(self.balance.bottleneck, unit)),
            working=as_shares(working),
            blocked=as_shares(blocked),
            starved=as_shares(1 - busy - blocked),
            down=as_shares(busy - working),
            launch_order=self._order,
            demand_met=met / shifts if shift and shifts else None,
        )


def refuse_no_work(balance: Balance) -> None:
    """Raise for a line that has nothing to simulate."""
    if not balance.work:
        raise InputError("Every task takes no time, so there is nothing to simulate.")


def places_between(balance: Balance, buffers: int | Sequence[int]) -> list[int]:
    """Return the places of each gap, from one number for all or from a list."""
    gaps = len(balance.crews) - 1
    given = list(buffers) if isinstance(buffers, Iterable) else [buffers]
    if not all(is_count(each, least=0) and each <= MOST_PLACES for each in given):
        raise InputError(f"A buffer has 0 to {MOST_PLACES:,} places, not {buffers!r}.")
    if isinstance(buffers, Iterable) and len(given) != gaps:
        raise InputError(
            f"This line has {gaps} gaps between its stations, and {len(given)} buffers are given. "
            "Give one for each gap, or one number for all."
        )
    return [int(each) for each in (given * gaps)[:gaps]]


@even_without_numba
def simulate(
    simulator: Simulator, buffers: int | Sequence[int], units: int, seed: int
) -> Simulation:
    """Run a line once, with these buffers."""
    return simulator.run(places_between(simulator.balance, buffers), units, seed)
