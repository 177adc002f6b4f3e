"""The answer to a question: a checked balance, and what is proven about it."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from alb_xl.balance import result_tables
from alb_xl.balance.balance import Balance
from alb_xl.balance.equipment import machine_count, subassembly_splits
from alb_xl.balance.message import message_of
from alb_xl.balance.notes import notes_on
from alb_xl.base.quantities import plain
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.settings import FEWEST_MOVES

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Proof:
    """`bound` is in the question's own terms: m, c, m·c or moves. `by` names what proved it."""

    bound: Fraction
    by: str
    second_goals: frozenset[str] = frozenset()  # those that are proven
    resolution: Fraction | None = None
    within: str = ""  # a further limit on what was looked at, as words for the message


@dataclass(frozen=True, repr=False)
class Result:
    """A checked balance, and what is proven about it. The solving functions return one.

    Attributes:
        status: "optimal" only if that is proven, and else "feasible".
        stations, operators, cycle_time, idle_time, efficiency: The answer. A station with no work
            has no operator.
        bound, gap: The proven lower bound, and the share that a better balance might still save.
        assignment: The station of each task id, from 1.
        message, notes: The answer in words, and what to watch out for.

    Example:
        >>> result = minimize_stations(Line([Task("A", 30), Task("B", 20)]), 60)
        >>> result.status, result.assignment, result.to_dict()["loads"]
        ('optimal', {'A': 1, 'B': 1}, [50])
    """

    question: Question
    balance: Balance
    proof: Proof
    remarks: tuple[str, ...] = ()  # the notes that only the solve knows

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What to watch out for in this balance."""
        return (*self.remarks, *notes_on(self.balance, self.question))

    @property
    def line(self) -> Line:
        """The line that was balanced."""
        return self.balance.line

    @property
    def type(self) -> int:
        """The type of the question: 1, 2 or 3, or 4 for the fewest moves."""
        return self.question.type

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """Either "optimal", which is proven, or "feasible"."""
        proven = self.proof.bound >= self.objective and not self._operators_are_open
        return "optimal" if proven else "feasible"

    @property
    def _operators_are_open(self) -> bool:
        """On two sides, Type I asks for the fewest stations and then the fewest operators."""
        asked = self.type == 1 and self.balance.staffs_sides
        return asked and "operators" not in self.proof.second_goals

    @property
    def stations(self) -> int:
        """How many stations there are."""
        return len(self.balance.crews)

    @property
    def operators(self) -> int:
        """How many operators there are to pay."""
        return self.balance.staff

    @property
    def cycle_time(self) -> float:
        """The cycle time, in the line's unit."""
        return plain(self.balance.cycle_time)

    @property
    def idle_time(self) -> float:
        """What all operators together have left of one cycle."""
        return plain(self.balance.idle_time)

    @property
    def efficiency(self) -> float:
        """The share of the operators' time that is work."""
        return float(self.balance.efficiency)

    @property
    def bound(self) -> float:
        """The proven lower bound, in the question's own terms."""
        return plain(self.proof.bound)

    @property
    def gap(self) -> float:
        """The share of the answer that a better balance might still save."""
        return float(1 - self.proof.bound / self.objective) if self.objective else 0.0

    @property
    def assignment(self) -> dict[str, int]:
        """The station of each task id, from 1."""
        return dict(self.balance.assignment)

    @property
    def message(self) -> str:
        """The answer in a sentence or two, as the sheet shows it."""
        return message_of(self)

    @property
    def objective(self) -> Fraction:
        """What the question minimises: the size, the cycle time, their product, or the moves."""
        if self.type == FEWEST_MOVES:
            return self.balance.move_cost
        size, cycle_time = Fraction(self.balance.size), self.balance.cycle_time
        return (size, cycle_time, self.balance.operators * cycle_time)[self.type - 1]

    def is_least(self, goal: str) -> bool:
        """Say whether a second goal is proven. Nothing is less than none."""
        if goal == "moves" and self.type == FEWEST_MOVES:
            return self.status == "optimal"
        figures: dict[str, Callable[[], object]] = {
            "operators": lambda: self.balance.staff,
            "moves": lambda: self.balance.move_cost,
            "machines": lambda: machine_count(self.balance),
            "splits": lambda: subassembly_splits(self.balance),
            "spread": lambda: self.balance.spread,
        }
        return goal in self.proof.second_goals or not figures[goal]()

    def to_dict(self) -> dict[str, Any]:
        """Return the figures that `alb-xl solve --json` prints."""
        return result_tables.figures_of(self)

    def to_frame(self) -> "pd.DataFrame":
        """Return a table with one row for each task, in the order of the line."""
        import pandas as pd

        return pd.DataFrame(result_tables.task_row(self.balance, task) for task in self.line.tasks)

    def __repr__(self) -> str:
        return f"<Result {self.message}>"
