"""What the stations of a balance need besides people: machines, and their sub-assemblies' parts."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import CELL_PRECISION
from alb_xl.model.rules.machines import machines_of
from alb_xl.model.rules.subassembly import subassemblies_of


def machines_by_station(balance: Balance) -> list[dict[str, int]]:
    """Return how many machines of each kind each station needs.

    Operators who work side by side each need one, so a kind's work counts in whole cycles.
    """
    cycle = balance.target * CELL_PRECISION
    stations = _work_by_label(balance, machines_of(balance.line))
    return [
        {kind: min(max(1, math.ceil(work / cycle)), crew) for kind, work in kinds.items()}
        for kinds, crew in zip(stations, balance.crews, strict=True)
    ]


def machine_count(balance: Balance) -> int:
    """Count the machines of the whole line."""
    return sum(sum(kinds.values()) for kinds in machines_by_station(balance))


def subassembly_splits(balance: Balance) -> int:
    """Count each station of a sub-assembly after its first."""
    labels = subassemblies_of(balance.line)
    return sum(map(len, _work_by_label(balance, labels))) - len(set(labels.values()))


def _work_by_label(
    balance: Balance, labels: Mapping[str, Sequence[str]]
) -> list[dict[str, Fraction]]:
    """Return each station's work under each label that it holds, such as a kind of machine."""
    order = list(dict.fromkeys(label for held in labels.values() for label in held))
    found = []
    for tasks in balance.stations:
        work = defaultdict[str, Fraction](Fraction)
        for task in tasks:
            for label in labels.get(task.id, ()):
                work[label] += balance.time_of(task)
        found.append({label: work[label] for label in sorted(work, key=order.index)})
    return found
