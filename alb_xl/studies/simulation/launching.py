"""The order in which a mixed line launches its models."""

from collections.abc import Mapping

from alb_xl.base.quantities import common_step, exact

_LONGEST_ORDER = 2000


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
