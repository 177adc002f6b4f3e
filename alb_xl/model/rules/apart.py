"""No two tasks with the same label share a station."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from alb_xl.errors import Fault
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Capacity
from alb_xl.model.rules.rule import ColumnRule, Station, breach, groups, labels_in, same_for_all
from alb_xl.model.task import Task


class Apart(ColumnRule):
    """Tasks with one label never share a station."""

    field, header = "apart", "Apart"
    other_headers = "separadas|separados|separees|getrennt|separati|ayri|terpisah|分开|分離|분리"
    hint = "No two tasks with the same label share a station"

    def read(self, text: str) -> list[str]:
        return labels_in(text)

    def constraints(self, line: Line, question: Question) -> Iterator[Capacity]:
        for label, tasks in groups(line, self.field).items():
            yield Capacity(
                {task.id: Fraction(1) for task in tasks},
                most=Fraction(1),
                says=same_for_all(f'is in Apart group "{label}"'),
                field=self.field,
                alert="With another task of its Apart group",
            )

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        for station in stations:
            holder: dict[str, Task] = {}
            for task in station.tasks:
                for label in task.apart:
                    if holder.setdefault(label, task) is not task:
                        yield breach(task, f'must not share a station with "{holder[label].id}"')
