"""Whole units of a mixed line: each a model with its options, as ordered or made from the mix."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from alb_xl.base.quantities import listed
from alb_xl.errors import UnclearError
from alb_xl.model.line import Line, option_of
from alb_xl.model.rules.rule import name_key
from alb_xl.model.task import Task
from alb_xl.model.task_checks import suggestion


class Unit(NamedTuple):
    """One unit. On a line without models, its model has no name."""

    model: str
    options: frozenset[str] = frozenset()

    def needs(self, task: Task) -> bool:
        """Say whether this unit has the option that a task belongs to, if it belongs to any."""
        return not option_of(task) or option_of(task) in self.options

    @property
    def labels(self) -> list[str]:
        """Its model and its options."""
        return [*filter(None, [self.model]), *sorted(self.options)]

    @property
    def name(self) -> str:
        """As in "Pro + Steam"."""
        return " + ".join(self.labels) or "no options"


def unit_with(line: Line, labels: Iterable[object]) -> Unit:
    """Return the unit that has these labels, however they are spelt. Raises UnclearError."""
    known = {name_key(name): name for name in (*line.options, *line.mix)}
    names = []
    for label in map(str, labels):
        if name_key(label) not in known:
            way_out = suggestion(label, known.values())
            if not way_out.startswith("Did"):
                way_out = f"It has {listed([*known.values()], 12) or 'none'}."
            raise UnclearError(f'"{label}" is no model or option of this line. {way_out}')
        names.append(known[name_key(label)])
    models = [*dict.fromkeys(name for name in names if name in line.mix)]
    if not models and len(line.model_shares) == 1:
        models = [*line.model_shares]
    if len(models) != 1:
        raise UnclearError(f"an order has one model. Give it one of {listed([*line.mix], 12)}.")
    return Unit(models[0], frozenset(name for name in names if name in line.options))


def _shared_out(sizes: Sequence[Fraction]) -> list[int]:
    """Round some numbers to whole ones with the same sum: those that lose most are rounded up."""
    counts = [math.floor(size) for size in sizes]
    by_loss = sorted(range(len(sizes)), key=lambda index: counts[index] - sizes[index])
    for index in by_loss[: math.floor(sum(sizes, Fraction(1, 2))) - sum(counts)]:
        counts[index] += 1
    return counts


def with_options(line: Line, models: Counter[str]) -> list[Unit]:
    """Give so many units of each model their options, each at its rate and evenly spread."""
    groups = {Unit(model): count for model, count in models.items()}
    for option, rate in line.options.items():
        taken, split = _shared_out([rate * count for count in groups.values()]), {}
        for (unit, count), having in zip(groups.items(), taken, strict=True):
            split[unit] = count - having
            split[Unit(unit.model, unit.options | {option})] = having
        groups = {unit: count for unit, count in split.items() if count}
    return [unit for unit, count in groups.items() for _ in range(count)]


def units_from_the_mix(line: Line, count: int) -> list[Unit]:
    """Return so many units that have the demand for each model and the rate of each option."""
    counts = _shared_out([share * count for share in line.model_shares.values()])
    return with_options(line, Counter(dict(zip(line.model_shares, counts, strict=True))))
