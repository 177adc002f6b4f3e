"""What would raise a line's output: which station to speed up, and where to add buffer places."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from alb_xl.base.clock import Clock
from alb_xl.studies.simulation.outcome import Simulation
from alb_xl.studies.simulation.running import MOST_PLACES, Shift, Simulator, StoppedError

_CANDIDATES, _FUTILE_STEPS = 6, 3
_LEAST_GAIN, _OF_THE_SHIFTS = 0.001, 0.95
_WORK_OF_A_TRIAL = 200_000  # units times stations
_OUT_OF_TIME = "The time limit ended this list, and more places may gain more."


class Gain(NamedTuple):
    """The line with more places, one in the gap after each of these stations (from 0)."""

    gaps: list[int]
    simulation: Simulation


def _trial_units(simulator: Simulator, units: int) -> int:
    return min(units, max(1000, _WORK_OF_A_TRIAL // len(simulator.balance.crews)))


def bottleneck(
    simulator: Simulator, buffers: Sequence[int], now: Simulation, seed: int, clock: Clock
) -> int:
    """Return the station (from 0) at which 5% less time would raise the output most.

    Where the time runs out, it is the best of the busiest stations that were tried.
    """
    busiest = sorted(range(len(now.working)), key=lambda at: -now.working[at] - now.down[at])
    units, outputs = _trial_units(simulator, _WORK_OF_A_TRIAL), {}
    for station in busiest[: 2 * _CANDIDATES] if simulator.varies else ():
        if clock.left:
            with suppress(StoppedError):
                outputs[station] = simulator.run(
                    buffers, units, seed, faster=station
                ).output_per_hour
    return max(outputs, key=outputs.__getitem__, default=busiest[0])


class Buffering:
    """Adds buffer places step by step. `why_it_ended` is set once `gains` has no more."""

    def __init__(self, simulator: Simulator, units: int, seed: int, shift: Shift | None) -> None:
        self._simulator, self._units, self._seed, self._shift = simulator, units, seed, shift
        self.why_it_ended = ""

    def gains(self, buffers: Sequence[int], now: Simulation, clock: Clock) -> Iterator[Gain]:
        """Yield each step, until the demand is met, nothing more is gained, or the time is up."""
        places, added, futile = list(buffers), 0, 0
        while not (reason := self._reason_to_end(places, now, futile, clock)):
            try:
                gaps = self._best_gaps(places, now, max(1, added // 3, len(places) // 8))
                for gap in gaps:
                    places[gap] += 1
                before, now = now, self._simulator.run(places, self._units, self._seed, self._shift)
            except StoppedError:
                reason = _OUT_OF_TIME
                break
            added += len(gaps)
            is_a_gain = now.output_per_hour > (1 + _LEAST_GAIN) * before.output_per_hour
            futile = 0 if is_a_gain else futile + 1
            yield Gain(gaps, now)
        self.why_it_ended = reason

    def _reason_to_end(self, places: list[int], now: Simulation, futile: int, clock: Clock) -> str:
        if (now.demand_met or 0) >= _OF_THE_SHIFTS and self._simulator.varies:
            return f"The demand is met in {_OF_THE_SHIFTS:.0%} of the shifts or more."
        is_at_the_top = now.output_per_hour > (1 - _LEAST_GAIN) * self._simulator.most_output
        is_full = min(places, default=MOST_PLACES) >= MOST_PLACES
        if is_at_the_top or is_full or futile == _FUTILE_STEPS or not self._simulator.varies:
            return "More places gain nothing more."
        return "" if clock.left else _OUT_OF_TIME

    def _best_gaps(self, places: Sequence[int], now: Simulation, count: int) -> list[int]:
        """Return gaps where most waiting meets. For one place, short trials choose among those.

        The trials have a seed of their own, so that a lucky one does not flatter the figure.
        """
        more, chosen = list(places), []

        def waiting(gap: int) -> float:
            wait = (now.blocked[gap] + 1e-9) * (now.starved[gap + 1] + 1e-9)
            return wait / (1 + more[gap]) if more[gap] < MOST_PLACES else -1

        def trial(gap: int) -> float:
            tried = [number + (each == gap) for each, number in enumerate(places)]
            units = _trial_units(self._simulator, self._units)
            return self._simulator.run(tried, units, self._seed + 1).output_per_hour

        if count == 1:
            likely = sorted(range(len(more)), key=waiting)[-_CANDIDATES:]
            return [max((gap for gap in likely if more[gap] < MOST_PLACES), key=trial)]
        for _ in range(count):
            if waiting(gap := max(range(len(more)), key=waiting)) >= 0:
                chosen.append(gap)
                more[gap] += 1
        return chosen
