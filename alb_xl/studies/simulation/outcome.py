"""What a simulation has found."""

from dataclasses import asdict, dataclass
from typing import Any


@dataclass(frozen=True)
class Simulation:
    """What a line really builds. `simulate` returns one.

    Attributes:
        output_per_hour, margin: The mean, and half of its 95% interval.
        on_paper: The output of the slowest station, if no time varied.
        working, blocked, starved: By station, shares of the time that sum to 1.
        launch_order: On a mixed line, the order of the models, which repeats.
        demand_met: The share of shifts that met the demand, if there was one to meet.
    """

    output_per_hour: float
    margin: float
    on_paper: float
    working: list[float]
    blocked: list[float]
    starved: list[float]
    launch_order: list[str]
    demand_met: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return the figures, ready for JSON."""
        return {key: value for key, value in asdict(self).items() if value is not None}
