"""The notes on a balance, in the order of their weight."""

from collections.abc import Sequence
from typing import NamedTuple

from alb_xl.balance.notes import notes_on, what_would_hurt
from alb_xl.base.quantities import listed
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.inputs.question_of_settings import shortfall
from alb_xl.workbook.state.saved_balance import Standing

_MOST_ON_TOP = 3


class Notes(NamedTuple):
    """What would hurt if it were overlooked, and what is only good to know."""

    urgent: Sequence[str] = ()
    others: Sequence[str] = ()

    @property
    def all(self) -> list[str]:
        """Every note, the weightiest first."""
        return [*self.urgent, *self.others]

    @property
    def on_top(self) -> Sequence[str]:
        """The few that stand under the status. They are all urgent, or none is."""
        return (self.urgent or self.others)[:_MOST_ON_TOP]

    @property
    def below(self) -> list[str]:
        """Those that stand under the table of stations."""
        return self.all[len(self.on_top) :]


def notes_of(inputs: Inputs, shown: Standing) -> Notes:
    """Return what to watch out for in a valid balance."""
    if shown.faults or not shown.balance.assignment:
        return Notes()
    balance, question = shown.balance, inputs.rules_and_goals
    urgent = [*shortfall(inputs.settings, balance), *what_would_hurt(balance, question)]
    others = [*shown.remarks, *notes_on(balance, question)]
    if inputs.roster.absent:
        others.append(f"Absent: {listed(sorted(inputs.roster.absent), 20)}.")
    return Notes(urgent, [note for note in others if note not in urgent])
