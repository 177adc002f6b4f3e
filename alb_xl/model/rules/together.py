"""Tasks with the same label share a station."""

from collections.abc import Iterator, Sequence

from alb_xl.errors import Fault
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Bundle
from alb_xl.model.rules.rule import ColumnRule, Station, breach, groups, labels_in, same_for_all


class Together(ColumnRule):
    """Tasks with one label share a station."""

    field, header = "together", "Together"
    other_headers = "juntas|juntos|ensemble|zusammen|insieme|birlikte|bersama|同工位|同一|함께"
    hint = "Tasks with the same label share a station"

    def read(self, text: str) -> list[str]:
        return labels_in(text)

    def constraints(self, line: Line, question: Question) -> Iterator[Bundle]:
        for label, tasks in groups(line, self.field).items():
            yield Bundle(
                dict.fromkeys(task.id for task in tasks),
                says=same_for_all(f'is in Together group "{label}"'),
                field=self.field,
                alert="Split from its Together group",
            )

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        at = {task.id: station.name for station in stations for task in station.tasks}
        for first, *others in groups(line, self.field).values():
            for task in others:
                if at.get(task.id) != at.get(first.id):
                    yield breach(task, f'must share a station with "{first.id}"')
