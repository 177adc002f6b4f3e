"""Tasks of different zones never share a station."""

from collections.abc import Iterator, Sequence

from alb_xl.errors import Fault
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Kinds
from alb_xl.model.rules.rule import ColumnRule, Station, breach


class Zone(ColumnRule):
    """Tasks of different zones never share a station."""

    field, header = "zone", "Zone"
    other_headers = "zona|bolge|区域|ゾーン|구역"
    hint = "Tasks of different zones never share a station"

    def constraints(self, line: Line, question: Question) -> Iterator[Kinds]:
        yield Kinds(
            {task.id: (task.zone,) for task in line.tasks if task.zone},
            most=1,
            says=lambda task: f'is in zone "{task.zone}"',
            field=self.field,
            alert="With a task of another zone",
        )

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        for station in stations:
            zoned = [task for task in station.tasks if task.zone]
            for task in zoned:
                if task.zone != zoned[0].zone:
                    yield breach(task, f'shares a station with "{zoned[0].id}" of another zone')
