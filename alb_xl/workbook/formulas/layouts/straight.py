"""On a straight line, a task's station is also its place, and its bar in the chart."""

from collections.abc import Iterator
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.model.task import Task
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.band import Band
from alb_xl.workbook.formulas.rule_checks import Test


class StraightCells:
    """The cells of a straight line, which the other layouts build on."""

    headers: tuple[str, ...] = ()  # of its columns in the task table
    columns: tuple[str, ...] = ()  # of its own, in each task's row on Calc
    # Which columns hold what must not fall along precedence, a task's bar, and its name in a list.
    place, bar, listed = "station", "station", "id"
    sides: tuple[str, ...] = ("",)  # a station has a bar for each
    too_late = "is on a later station"
    checks_new_rows = True
    when_all_is_well = "No rule is broken."
    caption = ""

    def __init__(self, balance: Balance) -> None:
        self.balance = balance

    def place_of(self, name: str) -> int:
        """Return a number that rises along the product's way, for a task's place."""
        return self.balance.assignment.get(name, 0)

    def bar_of(self, task: Task) -> int:
        """Return the bar of the chart that a task belongs to."""
        return self.balance.assignment.get(task.id, 0)

    def name_in_list(self, task: Task) -> str:
        """Return a task as its station lists it."""
        return task.id

    def waiting(self, tasks: list[Task]) -> Fraction:
        """Return how long the operator of these tasks waits for another."""
        return Fraction()

    def follow(self, band: Band, index: int, task: Task, earlier: str | None) -> Iterator[Test]:
        """Fill the task's own columns. `earlier` is the range of its predecessors' places."""
        yield from ()

    def edits(self, band: Band, index: int, task: Task) -> list[str]:
        """Formulas that are true once something other than its station was changed by hand."""
        return []

    def in_table(self, task: Task | None, row: str) -> list[object]:
        """Return a cell for each header. `row` is a formula for the row's number in the table."""
        return []

    def define_names(self, book: Book, band: Band) -> None:
        """Name the cells that the formulas in the table read."""
