"""Running a balance: its times are drawn, the line warms up, and batches give the margin."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alb_xl.balance.balance import Balance
from alb_xl.base.clock import Clock, Progress
from alb_xl.base.compiled import Kernel, even_without_numba, for_python
from alb_xl.base.quantities import SECONDS_PER_UNIT, is_count, per_hour
from alb_xl.errors import InputError, SettingFault
from alb_xl.studies.simulation import kernel
from alb_xl.studies.simulation.kernel import BUILT, DONE, SHIFTS, SHIFTS_MET, Floor, RunningLine
from alb_xl.studies.simulation.launching import launch_order
from alb_xl.studies.simulation.outcome import Simulation

KERNEL = Kernel((kernel,), (kernel.advance,))

MOST_PLACES = 1000
_BATCHES, _STUDENT = 20, 2.093  # the t quantile for 95%, with one degree of freedom fewer
_MOST_DRAWS, _DRAWS_IN_A_ROW = 2**21, 8192
_WORTH_COMPILING = 30_000  # units times stations


class Shift(NamedTuple):
    """The units to build in a working time."""

    demand: int
    hours: float


class _StationTime(NamedTuple):
    """One model's time at one station: a fixed part, and a gamma's shape for each scale."""

    fixed: float
    shapes: dict[float, float]

    @classmethod
    def of(cls, balance: Balance, station: int, model: str | None) -> "_StationTime":
        fixed, shapes = 0.0, Counter[float]()
        for task in balance.stations[station]:
            mean, deviation = float(balance.time_of(task, model)), balance.deviation_of(task, model)
            if mean and deviation > mean / 10**7:
                shapes[float(f"{deviation**2 / mean:.12g}")] += (mean / deviation) ** 2  # type: ignore[assignment]
            else:
                fixed += mean
        return cls(fixed, dict(shapes))

    def draw(self, rng: np.random.Generator, into: NDArray[np.float64]) -> None:
        into[:] = self.fixed
        for scale, shape in self.shapes.items():
            into += rng.gamma(shape, scale, len(into))


class Simulator:
    """A balance that is ready to be run, with any buffers."""

    def __init__(self, balance: Balance, progress: Progress | None = None) -> None:
        if not balance.can_be_simulated:
            message = (
                "Only a straight line can be simulated. On this layout, operators wait for each "
                "other in ways that the simulation does not know. Set the layout to straight."
            )
            raise InputError(SettingFault(message, "layout"))
        if not balance.work:
            raise InputError("Every task takes no time, so there is nothing to simulate.")
        self.balance, self.clock = balance, Clock.start(math.inf, progress)
        self._order = launch_order(balance.line.mix)
        self._models: list[str | None] = [*dict.fromkeys(self._order)] or [None]
        stations = range(len(balance.crews))
        self._times = [
            _StationTime.of(balance, s, model) for s in stations for model in self._models
        ]

    @property
    def varies(self) -> bool:
        """Whether any station's time differs from unit to unit."""
        return len(self._models) > 1 or any(each.shapes for each in self._times)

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
                self._times[row].draw(rngs[row], state.draws[row])
                state.draws[row] *= 0.95 if row // floor.models == faster else 1
                state.drawn[row] = 0
                if not self.clock.running():
                    raise InputError("The simulation was stopped, so it has no figures.")
            for station in range(len(floor.crews)):
                kernel.account(floor, state, station)
            return float(state.now[0]) - started

        # With fixed times the line repeats itself, and a batch must hold whole repeats.
        period = len(floor.launch_order) * math.lcm(*self.balance.crews)
        period = period if period <= units // _BATCHES or not self.varies else 1
        batch, room = (
            period * -(-units // _BATCHES // period),
            int(sum(buffers) + floor.crews.sum()),
        )
        warm_up = max(units // 10, min(units, 20 * room), 2 * int(floor.crews.sum()))
        self.clock.follow(
            lambda: f"Simulated {state.counters[BUILT]:,} of {warm_up + units:,} units."
        )
        build(warm_up)
        state.time_working[:] = state.time_blocked[:] = state.counters[SHIFTS:] = 0
        return self._figures(
            floor, state, batch, np.array([build(batch) for _ in range(_BATCHES)]), shift
        )

    def _empty_line(self, buffers: Sequence[int], shift: Shift | None) -> tuple[Floor, RunningLine]:
        crews, rows = np.array(self.balance.crews), len(self._times)
        order = np.array([self._models.index(model) for model in self._order] or [0])
        length = (
            shift.hours * 3600 / float(SECONDS_PER_UNIT[self.balance.line.unit]) if shift else 0
        )
        floor = Floor(len(self._models), length * (1 + 1e-9), crews, np.array([*buffers, 0]), order)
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
        error = times.std(ddof=1) / math.sqrt(_BATCHES) / times.mean()
        working, blocked = state.time_working / paid, state.time_blocked / paid
        shifts, met = state.counters[SHIFTS:].tolist()
        return Simulation(
            output_per_hour=float(f"{output:.10g}"),
            margin=float(_STUDENT * round(error, 9) * output),
            on_paper=float(per_hour(self.balance.bottleneck, unit)),
            working=_shares(working),
            blocked=_shares(blocked),
            starved=_shares(1 - working - blocked),
            launch_order=self._order,
            demand_met=met / shifts if shift and shifts else None,
        )


def _shares(values: NDArray[np.float64]) -> list[float]:
    return list((values.round(10).clip(0, 1) + 0.0).tolist())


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
    balance: Balance, buffers: int | Sequence[int], units: int, seed: int, progress: Progress | None
) -> Simulation:
    """Run a balance once, with these buffers."""
    return Simulator(balance, progress).run(places_between(balance, buffers), units, seed)
