"""What would raise a line's output: which station to speed up, and where to add buffer places."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from alb_xl.studies.simulation.outcome import Simulation
from alb_xl.studies.simulation.running import MOST_PLACES, Simulator

_CANDIDATES = 6
_WORK_OF_A_TRIAL = 200_000  # units times stations


class Gain(NamedTuple):
    """The line with one more place, in the gap after this station (from 0)."""

    gap: int
    simulation: Simulation


def _trial_units(simulator: Simulator, units: int) -> int:
    return min(units, max(1000, _WORK_OF_A_TRIAL // len(simulator.balance.crews)))


def bottleneck(simulator: Simulator, buffers: Sequence[int], now: Simulation, seed: int) -> int:
    """Return the station (from 0) at which 5% less time would raise the output most."""
    busiest = sorted(range(len(now.working)), key=lambda station: -now.working[station])
    if not simulator.varies:
        return busiest[0]
    units = _trial_units(simulator, _WORK_OF_A_TRIAL)
    return max(
        busiest[: 2 * _CANDIDATES],
        key=lambda station: simulator.run(buffers, units, seed, faster=station).output_per_hour,
    )


def more_places(
    simulator: Simulator, buffers: Sequence[int], now: Simulation, units: int, seed: int
) -> Iterator[Gain]:
    """Add one place after another, each in the gap where short trials show the most gain.

    The trials have a seed of their own, so that a lucky one does not flatter the figure.
    """
    places, short = list(buffers), _trial_units(simulator, units)

    def trial(gap: int) -> float:
        more = [count + (each == gap) for each, count in enumerate(places)]
        return simulator.run(more, short, seed + 1).output_per_hour

    while simulator.varies and (gaps := [g for g, n in enumerate(places) if n < MOST_PLACES]):
        waits = {gap: now.blocked[gap] * now.starved[gap + 1] / (1 + places[gap]) for gap in gaps}
        gap = max(sorted(gaps, key=waits.__getitem__)[-_CANDIDATES:], key=trial)
        places[gap] += 1
        yield Gain(gap, now := simulator.run(places, units, seed))
