"""One pool of threads for all the compiled work of a solve."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cached_property
from typing import TypeVar

Answer = TypeVar("Answer")
Item = TypeVar("Item")


def cores() -> int:
    """Count the cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Threads:
    """Up to `count` threads at work at once. They start when needed, and end with this object."""

    def __init__(self, count: int) -> None:
        self.count = count

    @cached_property
    def _helpers(self) -> ThreadPoolExecutor:
        return ThreadPoolExecutor(self.count)

    def start(self, work: Callable[[], Answer]) -> Future[Answer]:
        """Begin some work beside the caller's thread."""
        return self._helpers.submit(work)

    def map(self, work: Callable[[Item], Answer], items: Sequence[Item]) -> list[Answer]:
        """Work on the first item in the caller's thread, and on the others beside it."""
        if self.count == 1:
            return list(map(work, items))
        others = [self._helpers.submit(work, item) for item in items[1:]]
        first = work(items[0])
        wait(others)
        return [first, *(each.result() for each in others)]
