"""On a mixed-model line, no unit asks more than so much of an operator, whatever its options."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from alb_xl.base.quantities import (
    CELL_PRECISION,
    common_step,
    exact,
    plain,
    show_down,
    show_up,
    total,
)
from alb_xl.errors import Fault
from alb_xl.model.line import Line, peak_time_of
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Capacity
from alb_xl.model.rules.rule import Loosening, Rule, Station
from alb_xl.model.task import cell_of


def _unit(line: Line, model: str) -> str:
    unit = f'model "{model}"' if model else "a unit"
    return f"{unit} with all its options" if line.options else unit


class ModelCap(Rule):
    """No one model asks more than so much of an operator."""

    def loosenings(self, line: Line, question: Question) -> Iterator[Loosening]:
        if question.model_cap is not None:
            by_model = [[peak_time_of(line, t, m) for t in line.tasks] for m in line.model_shares]
            times = {time for each in by_model for time in each}
            yield Loosening(
                exact(question.model_cap),
                common_step(times) / math.lcm(*range(1, question.max_operators + 1)),
                max(map(total, by_model)),
                lambda cap: replace(question, model_cap=plain(cap)),
                lambda cap: f"a cap of {show_up(cap)} {line.unit} on one model's load",
            )

    def constraints(self, line: Line, question: Question) -> Iterator[Capacity]:
        if (cap := question.model_cap) is None:
            return
        for model in line.model_shares:
            yield Capacity(
                {task.id: peak_time_of(line, task, model) for task in line.tasks},
                most=exact(cap),
                per_operator=True,
                model=model,
                says=f"{_unit(line, model)} may load an operator with at most {show_down(cap)} "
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
                        f"{place} {station} is overloaded for {_unit(line, model)}: "
                        f"{show_up(load)} {line.unit}, where {show_down(most)} {line.unit} "
                        "are allowed.",
                        cell_of(tasks[-1], "station"),
                    )
