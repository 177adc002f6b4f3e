"""Precedence among tasks that are numbered in topological order."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]


def members_of(tasks: int) -> Iterator[int]:
    """Yield the tasks in a set, which is an int with one bit per task."""
    while tasks:
        lowest = tasks & -tasks
        yield lowest.bit_length() - 1
        tasks ^= lowest


def as_matrix(sets: Sequence[int]) -> NDArray[np.uint8]:
    """Return a square 0/1 matrix with one set of tasks per row."""
    width = (len(sets) + 7) // 8
    packed = np.frombuffer(b"".join(each.to_bytes(width, "little") for each in sets), np.uint8)
    return np.unpackbits(packed.reshape(-1, width), axis=1, count=len(sets), bitorder="little")


def flatten(lists: Sequence[Sequence[int]]) -> Ints:
    """Pack lists into one array: first where each starts and the last one ends, then the lists."""
    starts = accumulate(map(len, lists), initial=len(lists) + 1)
    return np.array([*starts, *(item for each in lists for item in each)], np.int64)


class Graph:
    """The line in one direction. Task i of the reversed line is task n − 1 − i of this one."""

    def __init__(self, times: Sequence[int], pairs: Iterable[tuple[int, int]]) -> None:
        self.times = list(times)
        self.successors: list[list[int]] = [[] for _ in times]
        self.predecessors: list[list[int]] = [[] for _ in times]
        # Every task that must follow, directly or not.
        self.followers = [0] * len(times)
        self.pairs = []
        for before, after in sorted(pairs, key=lambda pair: (-pair[0], pair[1])):
            if not self.followers[before] >> after & 1:  # else other pairs imply this one
                self.followers[before] |= self.followers[after] | 1 << after
                self.successors[before].append(after)
                self.predecessors[after].append(before)
                self.pairs.append((before, after))

    @cached_property
    def reversed(self) -> "Graph":
        """The same line from its end, with the tasks numbered backwards."""
        last = len(self.times) - 1
        return Graph(self.times[::-1], [(last - b, last - a) for a, b in self.pairs])

    @cached_property
    def positional_weights(self) -> Ints:
        """Each task's time plus that of all its followers (Helgeson and Birnie)."""
        times = np.array(self.times, np.int64)
        weights: Ints = times + np.einsum("ij,j->i", as_matrix(self.followers), times)
        return weights
