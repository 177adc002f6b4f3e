"""The least spread of the loads, by asking the search whether all of them fit in a window.

To beat a spread, the highest load must be some h and the lowest more than h less that spread. One
wide window settles many h at once if nothing fits in it. If something does, the range is halved.
"""

from collections.abc import Callable

from alb_xl.base.clock import Clock
from alb_xl.solve.engines.search.engine import SearchEngine
from alb_xl.solve.engines.search.tables import EXHAUSTED
from alb_xl.solve.station.features import STATION_RULES, Feature
from alb_xl.solve.station.solution import Solution, ceil_div

SUPPORTS = STATION_RULES | {Feature.U_SHAPE, Feature.ONE_TOTAL}


class Levelling:
    """The search for the least spread. `highs` are the values that the highest load might have."""

    def __init__(self, search: SearchEngine, best: Solution, highs: range) -> None:
        self._search, self._highs, self.best = search, highs, best
        self._size, self._work = best.size, sum(best.loads)
        self._empty: list[tuple[int, int]] = []  # windows in which nothing fits

    @property
    def spread(self) -> int:
        """The largest load of the best solution less its smallest."""
        return max(self.best.loads) - min(self.best.loads)

    @property
    def is_proven(self) -> bool:
        """Whether no smaller spread is possible."""
        return not self._open(self._highs)

    def _open(self, highs: range) -> range:
        """Drop those highest loads at either end that cannot beat the best spread."""
        spread, size = self.spread, self._size
        # The other stations must leave enough work for the highest load.
        top = (self._work + (size - 1) * (spread - 1)) // size
        start, stop = highs.start, min(highs.stop, top + 1)
        for low, high in sorted(self._empty):
            if low <= start - spread + 1:
                start = max(start, high + 1)
        for low, high in sorted(self._empty, key=lambda window: -window[1]):
            if high >= stop - 1:
                stop = min(stop, low + spread - 1)
        return range(start, stop) if spread > (self._work % size > 0) else range(0)

    def work(self, offer: Callable[[Solution], None], clock: Clock) -> None:
        """Narrow the spread with growing effort, and offer each gain."""
        effort = 1
        while not self.is_proven and clock.running():
            before = self.spread
            self._try_narrow_windows(effort, clock)
            self._settle(self._highs, effort, 2, clock)
            offer(self.best)
            effort *= 2 if self.spread == before else 1

    def _try_narrow_windows(self, effort: int, clock: Clock) -> None:
        """Try windows that are much narrower than the best spread.

        Those are often no harder to fill.
        """
        for part in (8, 2):
            if highs := self._open(self._highs):
                width = max(1, self.spread // part)
                high = max(highs.start, ceil_div(self._work, self._size) + width // 2)
                self._probe(high - width, min(high, highs[-1]), effort, clock)

    def _settle(self, highs: range, effort: int, patience: int, clock: Clock) -> None:
        """Probe a range of highest loads, and then its halves.

        `patience` is how often a range may still be halved for being too hard.
        """
        if not ((highs := self._open(highs)) and clock.running()):
            return
        before = self.spread
        settled = self._probe(highs.start - before + 1, highs[-1], effort, clock)
        if self.spread == before and len(highs) > 1 and (settled or patience):
            for half in highs[: len(highs) // 2], highs[len(highs) // 2 :]:
                self._settle(half, effort, patience - (not settled), clock)

    def _probe(self, low: int, high: int, effort: int, clock: Clock) -> bool:
        loads = self.best.loads
        if low <= min(loads) and max(loads) <= high:
            return True
        if any(a <= low and high <= b for a, b in self._empty):
            return True
        outcome, found = self._search.fit_window(self._size, low, high, effort, clock)
        if outcome == EXHAUSTED:
            self._empty.append((low, high))
        if found and max(found.loads) - min(found.loads) < self.spread:
            self.best = found
        return outcome == EXHAUSTED or found is not None
