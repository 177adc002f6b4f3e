"""What a simulation has found."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

BATCHES, STUDENT = 20, 2.093  # the t quantile for 95%, with one degree of freedom fewer


@dataclass(frozen=True)
class Simulation:
    """What a line really builds. `simulate` returns one.

    Attributes:
        output_per_hour, margin: The mean, and half of its 95% interval.
        on_paper: The output of the slowest station, if no time varied.
        working, blocked, starved, down: By station, shares of the time that sum to 1.
        launch_order: On a mixed line, the order of the models, which repeats.
        demand_met: The share of shifts that met the demand, if there was one to meet.
        needs_help: On a paced line, by station, the share of the units that a helper must finish.
        stops_the_line: There, with no helper, the share of the cycles in which a station stops it.
        output_with_helpers: There, the output if helpers keep the line from stopping.
    """

    output_per_hour: float
    margin: float
    on_paper: float
    working: list[float]
    blocked: list[float]
    starved: list[float]
    down: list[float]
    launch_order: list[str]
    demand_met: float | None = None
    needs_help: list[float] | None = None
    stops_the_line: list[float] | None = None
    output_with_helpers: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return the figures, ready for JSON."""
        return {key: value for key, value in asdict(self).items() if value is not None}


def as_shares(values: NDArray[np.float64]) -> list[float]:
    """Return shares as plain numbers from 0 to 1, without the noise of their last digits."""
    return list((values.round(10).clip(0, 1) + 0.0).tolist())
