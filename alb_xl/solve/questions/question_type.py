"""The three questions in one shape: work on it, the best solution so far, and the bound."""

from fractions import Fraction
from typing import NamedTuple, Protocol

from alb_xl.base.clock import Clock
from alb_xl.solve.station.solution import Solution


class Best(NamedTuple):
    """The best solution, and the size and cycle at which it answers the question."""

    solution: Solution
    size: int
    cycle: int


class QuestionType(Protocol):
    """What each of the three types provides."""

    def work(self, clock: Clock) -> None:
        """Improve the answer or its bound, for as long as there is time."""

    def best(self) -> Best | None:
        """Return the best answer so far."""

    def bound(self) -> Fraction | None:
        """Return the proven bound, in operators, ticks or their product.

        None means that no balance exists.
        """
