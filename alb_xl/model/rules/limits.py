"""A column's sum at a station is at most so much: strain, weight, floor space or bins."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from alb_xl.base.quantities import (
    CELL_PRECISION,
    LONGEST_TIME,
    common_step,
    exact,
    is_number,
    plain,
    show_down,
    show_up,
)
from alb_xl.errors import Fault
from alb_xl.model.line import Line
from alb_xl.model.question import Question
from alb_xl.model.rules.constraints import Capacity
from alb_xl.model.rules.rule import Loosening, Rule, Station, name_key
from alb_xl.model.task import Task, cell_of


def limited_columns(line: Line, question: Question) -> Iterator[tuple[str, Fraction]]:
    """Return each limit, under its column's name as the line spells it."""
    known = {name_key(name): name for name in _columns(line)} if question.limits else {}
    for name, most in (question.limits or {}).items():
        yield known.get(name_key(name), name), exact(most)


def amount_of(tasks: Iterable[Task], name: str) -> Fraction:
    """Return the sum of one column of numbers over some tasks."""
    return sum((exact(amount) for task in tasks for amount in _given(task, name)), Fraction())


def _given(task: Task, name: str) -> list[float]:
    return [amount for header, amount in task.amounts.items() if name_key(header) == name_key(name)]


def _columns(line: Line) -> list[str]:
    names = (name for task in line.tasks for name in (*task.amounts, *task.origin.others))
    return list(dict.fromkeys(names))


class ColumnLimits(Rule):
    """The sum of a column of numbers is limited at each station."""

    def faults(self, line: Line, question: Question) -> Iterator[Fault]:
        for name, _ in limited_columns(line, question):
            if name not in _columns(line):
                numeric = [c for c in _columns(line) if any(c in t.amounts for t in line.tasks)]
                others = ", ".join(f'"{column}"' for column in numeric) or "none"
                yield Fault(
                    f'there is a limit on "{name}", but no such column is filled in. Add it, or '
                    f"correct the limit. Other columns with numbers: {others}."
                )
            for task in line.tasks:
                usable = all(is_number(n) and 0 <= n <= LONGEST_TIME for n in _given(task, name))
                if not usable or f"amount {name}" in task.origin.unclear:
                    yield Fault(
                        f'the {name} of task "{task.id}" must be a number, 0 or more. Correct it, '
                        "or leave it empty.",
                        cell_of(task, name),
                    )

    def obstacles(self, line: Line, question: Question) -> Iterator[Fault]:
        for name, most in limited_columns(line, question):
            for task in line.tasks:
                if (amount := amount_of([task], name)) > most * CELL_PRECISION:
                    yield Fault(
                        f'task "{task.id}" alone has a {name} of {show_up(amount)}, above the '
                        f"limit of {show_down(most)}. Split the task, or raise the limit.",
                        cell_of(task, name),
                    )

    def loosenings(self, line: Line, question: Question) -> Iterator[Loosening]:
        limits = dict(limited_columns(line, question))

        def loosening(name: str) -> Loosening:
            amounts = [amount_of([task], name) for task in line.tasks]
            return Loosening(
                limits[name],
                common_step(amounts),
                sum(amounts, Fraction()),
                lambda most: replace(
                    question, limits={n: plain(m) for n, m in (limits | {name: most}).items()}
                ),
                lambda most: f"a limit of {show_up(most)} on {name}",
            )

        return map(loosening, limits)

    def constraints(self, line: Line, question: Question) -> Iterator[Capacity]:
        for name, most in limited_columns(line, question):
            yield Capacity(
                {task.id: amount_of([task], name) for task in line.tasks},
                most,
                says=f"the {name} of a station may add up to at most {show_down(most)}",
                field=name,
                alert=f"Too much {name}",
            )

    def breaches(
        self, line: Line, question: Question, stations: Sequence[Station]
    ) -> Iterator[Fault]:
        for name, most in (question.limits or {}).items():
            for station, tasks, *_ in stations:
                if (total := amount_of(tasks, name)) > exact(most) * CELL_PRECISION:
                    yield Fault(
                        f"station {station} has a {name} of {show_up(total)}, above the limit of "
                        f"{show_down(most)}.",
                        cell_of(tasks[-1], "station"),
                    )
