"""All that is known so far: the best solutions found, and what is proven impossible.

Both carry over. A solution also serves any larger size or longer cycle, and what is impossible
stays so with fewer operators or a shorter cycle. Every answer and bound is read from here.
"""

from alb_xl.solve.engines.bounds import CycleBounds
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution


class Findings:
    """The best solution of each size, and the longest cycle at which each size is impossible."""

    def __init__(self, instance: Instance) -> None:
        self._cycle_bounds = CycleBounds(instance)
        self._solutions: dict[int, tuple[int, Solution]] = {}
        self._impossible: dict[int, int] = {}
        self.proven_by = "bounds"

    def record(self, solution: Solution | None) -> None:
        """Keep a solution, if it is the fastest of its size."""
        if solution and (
            solution.size not in self._solutions
            or solution.cycle < self._solutions[solution.size][0]
        ):
            self._solutions[solution.size] = solution.cycle, solution

    def rule_out(self, size: int, cycle: int, by: str = "bounds") -> None:
        """Note a proof that nothing fits at this size and cycle."""
        if size >= 1 and (cycle >= self.least_cycle(size) or size >= self.least_size(cycle)):
            self._impossible[size] = cycle
            if by != "bounds":
                self.proven_by = by

    @property
    def solutions(self) -> list[Solution]:
        """The fastest solution of each size."""
        return [solution for _, solution in self._solutions.values()]

    def smallest(self, cycle: int) -> Solution | None:
        """Return the best solution so far for Type I."""
        sizes = [size for size, (needs, _) in self._solutions.items() if needs <= cycle]
        return self._solutions[min(sizes)][1] if sizes else None

    def fastest(self, size: int) -> Solution | None:
        """Return the best solution so far for Type II."""
        known = [(cycle, -each) for each, (cycle, _) in self._solutions.items() if each <= size]
        return self._solutions[-min(known)[1]][1] if known else None

    def least_size(self, cycle: int) -> int:
        """Return the proven lower bound for Type I."""
        proven = (size for size, impossible in self._impossible.items() if impossible >= cycle)
        return max(max(proven, default=0) + 1, self._cycle_bounds.least_size(cycle))

    def least_cycle(self, size: int) -> int:
        """Return the proven lower bound for Type II."""
        proven = (cycle for larger, cycle in self._impossible.items() if larger >= size)
        return self._cycle_bounds.next_load(
            max(max(proven, default=0) + 1, self._cycle_bounds.least_cycle(size))
        )

    def open_cycles(self, size: int, shortest: int, longest: int) -> range:
        """Return the cycles within the limits that might work at this size, and would be a gain."""
        if best := self.fastest(size):
            longest = min(longest, best.cycle - 1)
        return range(max(shortest, self.least_cycle(size)), longest + 1)

    def open_sizes(self, cycle: int, largest: int) -> range:
        """Return the sizes within the limit that might work at this cycle, and would be a gain."""
        if best := self.smallest(cycle):
            largest = min(largest, best.size - 1)
        return range(self.least_size(cycle), largest + 1)
