"""What a manning is asked for: its target, its people, and the plan that it starts from."""

import math
from functools import cached_property

from alb_xl.base.quantities import listed
from alb_xl.errors import Fault, InputError
from alb_xl.model.operators import MOST_PEOPLE
from alb_xl.studies.manning import head_counts
from alb_xl.studies.manning.plan import Manning, OperatorLimits
from alb_xl.studies.manning.standing import StandingPlan, changes_in_words
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.sheets import standing_plan

_MOST_CHANGES_LISTED = 12


class ManningInputs:
    """The inputs of a workbook, as a manning takes them."""

    def __init__(self, inputs: Inputs) -> None:
        inputs.reading.need_no_precedence()
        self.inputs, self.book, self.line = inputs, inputs.book, inputs.line
        self.limits, self.present = OperatorLimits.of(inputs.settings), inputs.roster.present
        self.head_counts = head_counts.head_counts_of(self.line)

    def name_of(self, typed: str) -> str:
        """Return a name as the team spells it."""
        person = self.inputs.roster.find(typed)
        return person.name if person else typed

    @cached_property
    def standing(self) -> StandingPlan | None:
        """The standing plan, unless it was made for other people altogether."""
        jobs, roster = standing_plan.read(self.book), self.inputs.roster
        if not jobs or (roster.people and not any(roster.find(job.operator) for job in jobs)):
            return None
        return StandingPlan.of(
            (j._replace(operator=self.name_of(j.operator)) for j in jobs), self.line
        )

    @cached_property
    def output_to_hold(self) -> float | None:
        """The standing plan's own output, unless the style or the number of people is another."""
        standing, operators = self.standing, self.inputs.settings.operators
        if (
            not standing
            or standing.is_another_style
            or operators not in (None, len(standing.shares))
        ):
            return None
        return standing_plan.output_to_hold(self.book)

    @property
    def target(self) -> float | None:
        """The output to reach. With none, it is made as high as can be."""
        settings = self.inputs.settings
        if target := settings.output_per_hour or self.output_to_hold:
            return target
        if settings.demand and settings.hours and not (settings.operators or self.present):
            return settings.demand / settings.hours
        return None

    @property
    def operators(self) -> int | None:
        """How many people there are, if the team does not say that."""
        settings, standing = self.inputs.settings, self.standing
        if settings.operators or self.present is not None:
            return settings.operators
        if self.target:
            return None
        if standing:
            return len(standing.shares)
        if self.head_counts:
            return min(math.ceil(sum(self.head_counts.values()) - 1e-6) or 1, MOST_PEOPLE)
        message = (
            'manning needs people or an output. Fill in "Operators to man", "Output to reach" or '
            "the Team sheet."
        )
        raise InputError(Fault(message, self.book.cell("operators")))

    def notes_on(self, manning: Manning) -> list[str]:
        """Return all that is said under a manning's status, with what changes near the top."""
        changes, standing = list[str](), self.standing
        if standing:
            changes = [f"{words}." for words in changes_in_words(manning, standing)]
        if len(changes) > _MOST_CHANGES_LISTED:
            changes = [f"The {len(changes)} changes are marked on the Shift board."]
        first = 1 if manning.missed else 0
        notes = [
            *manning.notes[:first],
            *changes,
            *manning.notes[first:],
            *self._on_the_standing_plan(),
        ]
        if self.head_counts:
            notes.append(head_counts.in_words(manning, self.head_counts))
        return [*notes, *map(str, self.inputs.roster.warnings)]

    def _on_the_standing_plan(self) -> list[str]:
        standing, roster, notes = self.standing, self.inputs.roster, []
        if not standing:
            is_typed = standing_plan.typed(self.book)
            return (
                ["Nobody of the standing plan is in the team, so it was not used."]
                if is_typed
                else []
            )
        if roster.people and (unknown := [n for n in standing.shares if not roster.find(n)]):
            notes.append(f"In the standing plan, and not in the team: {listed(unknown)}.")
        if standing.others and not standing.is_another_style:
            names = dict.fromkeys(f'"{job.description or job.task}"' for job in standing.others)
            notes.append(f"In the standing plan, and no task of this line: {listed([*names])}.")
        return notes
