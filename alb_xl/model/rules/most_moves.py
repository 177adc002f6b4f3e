"""At most so many tasks leave today's stations."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from alb_xl.base.quantities import counted
from alb_xl.errors import Fault
from alb_xl.model.line import Line, stations_of
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import MoveLimit
from alb_xl.model.rules.rule import Loosening, Rule, Station


class MostMoves(Rule):
    """At most so many tasks leave the station that they have today."""

    def loosenings(self, line: Line, question: Question) -> Iterator[Loosening]:
        if question.max_moves is not None:
            yield Loosening(
                Fraction(question.max_moves),
                Fraction(1),
                Fraction(len(stations_of(line))),
                lambda most: replace(question, max_moves=int(most)),
                lambda most: counted(int(most), "move"),
            )

    def constraints(self, line: Line, question: Question) -> Iterator[MoveLimit]:
        """Yield the limit, unless no balance could pass it. Every engine then stays in use."""
        if (most := question.max_moves) is not None and most < len(today := stations_of(line)):
            yield MoveLimit(today, most, says=f"at most {counted(most, 'task')} may move")

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        moves = sum(task.station not in (None, s.today) for s in stations for task in s.tasks)
        if question.max_moves is not None and moves > question.max_moves:
            yield Fault(
                f'this balance takes {counted(moves, "move")}, and "Most moves" is '
                f"{question.max_moves}. Move tasks back, or raise that."
            )
