"""On a mixed-model line, no single model asks more than so much of an operator."""

from collections.abc import Iterator, Sequence

from alb_xl.errors import Fault
from alb_xl.line import Line, cell_of, time_of, work_of
from alb_xl.quantities import CELL_PRECISION, exact, show
from alb_xl.question import Question
from alb_xl.rules.constraints import Capacity
from alb_xl.rules.rule import Rule, Station


class ModelCap(Rule):
    def constraints(self, line: Line, question: Question) -> Iterator[Capacity]:
        if (cap := question.model_cap) is None:
            return
        for model in line.mix:
            yield Capacity(
                {task.id: time_of(line, task, model) for task in line.tasks},
                most=exact(cap),
                per_operator=True,
                says=f'model "{model}" may load an operator with at most {show(cap)} {line.unit}',
                alert="Overload for one model",
            )

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        if (cap := question.model_cap) is None:
            return
        for number, tasks, operators in stations:
            for model in line.mix:
                load, most = work_of(line, tasks, model), operators * exact(cap)
                if load > most * CELL_PRECISION:
                    yield Fault(
                        f'station {number} is overloaded for model "{model}": {show(load)} '
                        f"{line.unit}, where {show(most)} {line.unit} are allowed.",
                        cell_of(tasks[-1], "station"),
                    )
