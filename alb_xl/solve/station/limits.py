"""What may be limited at a station besides its time: a sum, or the number of different labels."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

ENDLESS = 2**60  # in ticks


class SumLimit(NamedTuple):
    """A limit on the sum of the tasks' weights, at a station or for each of its operators."""

    weights: Mapping[int, int]  # above 0, by task
    most: int
    per_operator: bool = False

    @property
    def is_pairwise(self) -> bool:
        """Any one of its tasks fits and no two do, which clashes can say more cheaply."""
        lightest = sorted(self.weights.values())
        return not self.per_operator and sum(lightest[:2]) > self.most >= lightest[-1]


class KindLimit(NamedTuple):
    """A limit on the labels at each station, and maybe on their count over the whole line.

    At a station, a label counts once for every `unit` of its work or part of one, as machines do.
    """

    labels: Mapping[int, Mapping[int, int]]  # by task: its work under each of its labels
    most: int  # different ones at a station
    total: int | None = None  # the most of their count
    unit: int = ENDLESS

    def kinds(self, tasks: Iterable[int]) -> int:
        """Count the different labels of these tasks."""
        return len({label for task in tasks for label in self.labels.get(task, ())})

    def count_on(self, stations: Sequence[int]) -> int:
        """Count the labels at each of these stations, and add the counts up."""
        work = Counter[tuple[int, int]]()
        for task, labels in self.labels.items():
            for label, ticks in labels.items():
                work[stations[task], label] += ticks
        return sum(max(1, -(-ticks // self.unit)) for ticks in work.values())

    def least_counts(self, room: int) -> list[int]:
        """Return each label's least count, if a station has this much room for work."""
        unit = min(room, self.unit)
        return [max(1, -(-sum(work.values()) // unit)) for work in self.work_by_label]

    def most_at_a_station(self, crew: int) -> int:
        """Return a limit on the count at one station with this many operators."""
        if self.unit == ENDLESS:
            return self.most
        return min(self.most * crew, self.most + crew * max(map(len, self.labels.values())) - 1)

    @property
    def work_by_label(self) -> list[dict[int, int]]:
        """For each label, the work of each task that has it."""
        found: dict[int, dict[int, int]] = {}
        for task, labels in self.labels.items():
            for label, ticks in labels.items():
                found.setdefault(label, {})[task] = ticks
        return list(found.values())


class LabelTable(NamedTuple):
    """The labels of all limits on kinds, numbered through, as the kernels take them."""

    labels: list[list[int]]  # by task
    work: list[list[int]]  # beside each entry of `labels`
    limit_of: list[int]  # by label


def label_table(kind_limits: Sequence[KindLimit], tasks: range) -> LabelTable:
    """Number the labels of some limits through, and list them by task."""
    table = LabelTable([[] for _ in tasks], [[] for _ in tasks], [])
    for number, kind_limit in enumerate(kind_limits):
        for holders in kind_limit.work_by_label:
            for task, ticks in holders.items():
                table.labels[tasks.index(task)].append(len(table.limit_of))
                table.work[tasks.index(task)].append(ticks)
            table.limit_of.append(number)
    return table
