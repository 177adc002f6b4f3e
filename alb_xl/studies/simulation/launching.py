"""The order in which a mixed line launches its models."""

import random
from collections import Counter
from collections.abc import Mapping

from alb_xl.base.quantities import common_step, exact
from alb_xl.model.line import Line
from alb_xl.studies.units import Unit, with_options

_LONGEST_ORDER, _UNITS_WITH_OPTIONS = 2000, 20_000


def launch_order(mix: Mapping[str, float]) -> list[str]:
    """Return the shortest order that repeats: next is the model furthest behind its share."""
    demand = {model: exact(units) for model, units in mix.items() if units}
    step = max(common_step({*demand.values()}), sum(demand.values()) / exact(_LONGEST_ORDER))
    counts = {model: max(1, round(units / step)) for model, units in demand.items()}
    total, behind, order = sum(counts.values()), dict.fromkeys(counts, 0), []
    for _ in range(total):
        behind = {model: lag + counts[model] for model, lag in behind.items()}
        order.append(max(behind, key=behind.__getitem__))
        behind[order[-1]] -= total
    return order


def launched_units(line: Line) -> list[Unit]:
    """Return units that repeat: the models in their order, and the options at random among them."""
    models = launch_order(line.mix) or [""]
    if not line.options:
        return [Unit(model) for model in models]
    models *= -(-_UNITS_WITH_OPTIONS // len(models))
    units = with_options(line, Counter(models))
    random.Random(0).shuffle(units)
    waiting = {model: [unit for unit in units if unit.model == model] for model in set(models)}
    return [waiting[model].pop() for model in models]
