"""The product passes stations 1 to m on the entry leg, and returns past them on the exit leg."""

from dataclasses import replace
from fractions import Fraction

from alb_xl.balance.balance import NAME, WAY_BACK, WAY_OUT, Balance
from alb_xl.model.line import working_order
from alb_xl.model.task import Task

ENTRY, EXIT = LEGS = ("entry", "exit")


def place_of(station: int, leg: str | None) -> tuple[int, int]:
    """Return a key that sorts places in the order in which the product passes them."""
    return (1, -station) if leg == EXIT else (0, station)


class UBalance(Balance):
    """A balance on a U. `sides` gives each task's leg."""

    in_words, cross_section = " on a U", (WAY_OUT, ENTRY, NAME, EXIT, WAY_BACK)
    can_be_simulated = False

    def completed(self, within: Fraction | None, model_cap: Fraction | None = None) -> Balance:
        """Add the legs: a task is on the entry leg unless that is too early."""
        legs: dict[str, str] = {}
        for task in working_order(self.line):
            if station := self.assignment.get(task.id):
                before = (each for each in task.predecessors if each in legs)
                late = any(legs[each] == EXIT or self.assignment[each] > station for each in before)
                legs[task.id] = LEGS[late]
        return replace(self, sides={name: legs[name] for name in self.assignment}, starts={})

    @property
    def working_order(self) -> list[Task]:
        return sorted(working_order(self.line), key=lambda task: self.sides.get(task.id) == EXIT)
