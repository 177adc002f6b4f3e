"""The launch order as an integer model, after Yano and Rachamadugu: the formulation of record."""

import math
from collections import Counter
from collections.abc import Sequence

import pulp

from alb_xl.base import pulp_runner
from alb_xl.base.clock import Clock
from alb_xl.studies.sequence.kernel import PacedLine

_MOST_VARIABLES = 60_000
_CYCLE, _TOLERANCE = 1000, 1e-4  # the model's times are in thousandths of the cycle


def solve_model(
    line: PacedLine, kinds: Sequence[int], solver: str, clock: Clock
) -> tuple[list[int], int]:
    """Return the solver's order, or none, and its bound on the overload in ticks.

    x: the place holds a unit of the kind. s: the operator's start. o: what a helper takes over.
    """
    counts, places, scale = Counter(kinds), range(len(kinds)), _CYCLE / line.cycle
    if len(kinds) * (len(counts) + 2 * len(line.crews)) > _MOST_VARIABLES:
        return [], 0
    problem = pulp.LpProblem("launch_order")
    x = [{k: problem.add_variable(f"x_{n}_{k}", 0, 1, "Integer") for k in counts} for n in places]
    for place in x:
        problem += pulp.lpSum(place.values()) == 1
    for kind, count in counts.items():
        problem += pulp.lpSum(place[kind] for place in x) == count
    helped = []
    for row, (crew, times) in enumerate(zip(line.crews.tolist(), line.times.tolist(), strict=True)):
        cycle, window = crew * line.cycle * scale, crew * line.window * scale
        starts = [0] * crew
        for n, place in enumerate(x):
            helped.append(problem.add_variable(f"o_{row}_{n}", 0))
            work = pulp.lpSum(times[kind] * scale * is_here for kind, is_here in place.items())
            following = problem.add_variable(f"s_{row}_{n}", 0, window - cycle)
            problem += following >= starts[n % crew] + work - helped[-1] - cycle
            starts[n % crew] = following
    problem.setObjective(pulp.lpSum(helped))
    verdict = pulp_runner.run(problem, pulp_runner.find_solver(solver), clock)
    bound = math.ceil((verdict.bound - _TOLERANCE) / scale) if math.isfinite(verdict.bound) else 0
    if not verdict.has_solution:
        return [], bound
    return [max(place, key=lambda kind: place[kind].value() or 0) for place in x], bound
