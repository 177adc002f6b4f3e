"""On a mixed line: among equal balances, one whose stations differ least from unit to unit.

What counts most is how far units run past the cycle, since that is what a conveyor cannot forgive.
"""

from collections.abc import Sequence
from functools import lru_cache

from alb_xl.base.clock import Clock
from alb_xl.base.quantities import exact
from alb_xl.model.line import option_of, time_of
from alb_xl.solve.engines.heuristics.exchanges import Exchanges
from alb_xl.solve.problem import Problem
from alb_xl.solve.station.solution import Solution

_USUAL_DRIFT = 0.25
_WEIGHT_OF_A_RIDE, _WEIGHT_OF_EVEN_TIMES = 0.1, 0.004
_MOST_OPTIONS = 5  # at a station. Any further ones count by their averages
_HOTTEST, _COLDEST = 1e-3, 5e-6
_STEPS_PER_PAIR, _MOST_STEPS = 40, 200_000


class Unsteadiness:
    """The cost of a station, over its kinds of unit. Times are in cycles."""

    def __init__(self, problem: Problem, cycle: int) -> None:
        line, length = problem.line, cycle * problem.cycle_per_tick
        if problem.question.type == 1 and problem.question.cycle_time:
            length = exact(problem.question.cycle_time)
        self._rates = {"": 1.0} | {name: float(rate) for name, rate in line.options.items()}
        self._models = [
            (
                float(share),
                [
                    [(option_of(t), float(time_of(line, t, model, True) / length)) for t in tasks]
                    for tasks in problem.instance.members
                ],
            )
            for model, share in line.model_shares.items()
            if share
        ]
        self._known = lru_cache(maxsize=2**16)(self._cost)

    def __call__(self, tasks: Sequence[int], crew: int) -> float:
        return self._known(tuple(tasks), crew)

    def of(self, solution: Solution) -> float:
        """Return the cost of all stations."""
        return round(sum(map(self, solution.tasks_by_station(), solution.crews)), 10)

    def _cost(self, tasks: tuple[int, ...], crew: int) -> float:
        cost = 0.0
        for share, parts in self._models:
            sums = {"": 0.0}
            for task in tasks:
                for option, time in parts[task]:
                    sums[option] = sums.get(option, 0) + time / crew
            kinds = [(share, sums.pop(""))]
            for count, (option, time) in enumerate(sums.items()):
                rate = self._rates[option]
                if count < _MOST_OPTIONS:
                    kinds = [(w * (1 - rate), t) for w, t in kinds] + [
                        (w * rate, t + time) for w, t in kinds
                    ]
                else:
                    kinds = [(w, t + rate * time) for w, t in kinds]
            for weight, time in kinds:
                cost += weight * (_WEIGHT_OF_EVEN_TIMES * time * time + _overrun(time - 1))
        return crew * cost


def _overrun(past_the_cycle: float) -> float:
    """A launch order can make up for most of a ride, and for nothing past the window."""
    ride = min(max(0.0, past_the_cycle), _USUAL_DRIFT)
    return _WEIGHT_OF_A_RIDE * ride**2 / _USUAL_DRIFT + max(0.0, past_the_cycle - _USUAL_DRIFT)


def steady(changing: Exchanges, cost: Unsteadiness, tasks: int, clock: Clock) -> None:
    """Anneal for a fixed number of steps, so that the outcome is the same every time."""
    steps = min(_STEPS_PER_PAIR * tasks**2, _MOST_STEPS)
    heats = (_HOTTEST * (_COLDEST / _HOTTEST) ** (step / steps) for step in range(steps))
    changing.anneal(cost, heats, clock)
