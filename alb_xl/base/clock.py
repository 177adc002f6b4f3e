"""One time limit over a whole solve, and the pulse that progress reports ride on."""

import logging
import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

Progress = Callable[[str], None]

_SECONDS_BETWEEN_REPORTS = 0.5


@dataclass
class _Watch:
    """What a clock and all its shares have in common."""

    limit: float
    progress: Progress | None
    started: float
    describe: Callable[[], str] = str
    reported: float = 0.0
    stopped: bool = False

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started


class Clock:
    """A deadline within a time limit, with the progress that is reported on the way."""

    def __init__(self, watch: _Watch, deadline: float) -> None:
        self._watch = watch
        self._deadline = deadline

    @classmethod
    def start(cls, seconds: float, progress: Progress | None = None) -> "Clock":
        """Start a time limit of so many seconds."""
        return cls(_Watch(seconds, progress, time.perf_counter()), seconds)

    @property
    def left(self) -> float:
        """The seconds that remain. There are none once the user has stopped the work."""
        return 0.0 if self._watch.stopped else max(0.0, self._deadline - self._watch.elapsed)

    def running(self) -> bool:
        """Say whether there is time left. Long loops call this, so it also reports progress."""
        watch = self._watch
        if watch.progress and watch.elapsed - watch.reported >= _SECONDS_BETWEEN_REPORTS:
            watch.reported = watch.elapsed
            left = max(0.0, watch.limit - watch.elapsed)
            with self.interruptible():
                until = f"{left:.0f} s left." if math.isfinite(left) else ""
                watch.progress(f"{watch.describe()} {until}".strip())
        return self.left > 0

    def share(self, fraction: float, at_most: float = float("inf")) -> "Clock":
        """Return a clock for one step, which may use this much of the time that is left."""
        return Clock(self._watch, self._watch.elapsed + min(self.left * fraction, at_most))

    def follow(self, describe: Callable[[], str]) -> None:
        """Take the text of later progress reports from this function."""
        self._watch.describe = describe

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Run a step that Ctrl-C or Esc may end.

        That uses up the time, so the best so far is the answer.
        """
        try:
            yield
        except KeyboardInterrupt:
            self._watch.stopped = True

    @contextmanager
    def paused(self, reason: str | None) -> Iterator[None]:
        """Keep the time inside this block out of the limit, and report any reason."""
        if reason:
            with self.interruptible():
                (self._watch.progress or logging.getLogger("alb_xl").warning)(reason)
        before = time.perf_counter()
        try:
            yield
        finally:
            self._watch.started += time.perf_counter() - before
