"""On a mixed-model line, no single model asks more than so much of an operator."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from alb_xl.base.quantities import CELL_PRECISION, common_step, exact, plain, show_down, show_up
from alb_xl.errors import Fault
from alb_xl.model.line import Line, cell_of, time_of, work_of
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Capacity
from alb_xl.model.rules.rule import Loosening, Rule, Station


class ModelCap(Rule):
    """No one model asks more than so much of an operator."""

    def loosenings(self, line: Line, question: Question) -> Iterator[Loosening]:
        if question.model_cap is not None:
            times = {time_of(line, task, model) for task in line.tasks for model in line.mix}
            yield Loosening(
                exact(question.model_cap),
                common_step(times) / math.lcm(*range(1, question.max_operators + 1)),
                max(work_of(line, line.tasks, model) for model in line.mix),
                lambda cap: replace(question, model_cap=plain(cap)),
                lambda cap: f"a cap of {show_up(cap)} {line.unit} on one model's load",
            )

    def constraints(self, line: Line, question: Question) -> Iterator[Capacity]:
        if (cap := question.model_cap) is None:
            return
        for model in line.mix:
            yield Capacity(
                {task.id: time_of(line, task, model) for task in line.tasks},
                most=exact(cap),
                per_operator=True,
                model=model,
                says=f'model "{model}" may load an operator with at most {show_down(cap)} '
                + line.unit,
                alert="Overload for one model",
            )

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        if (cap := question.model_cap) is None:
            return
        for station, tasks, _, loads in stations:
            for model, side, load, operators in loads:
                if load > (most := operators * exact(cap)) * CELL_PRECISION:
                    place = f"the {side} side of station" if side else "station"
                    yield Fault(
                        f'{place} {station} is overloaded for model "{model}": {show_up(load)} '
                        f"{line.unit}, where {show_down(most)} {line.unit} are allowed.",
                        cell_of(tasks[-1], "station"),
                    )
