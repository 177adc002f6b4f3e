"""The least spread: the most idle time at a station, less the least."""

import math
import random
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from alb_xl.base.clock import Clock
from alb_xl.model.question import Question
from alb_xl.solve.engines.anneal.engine import Target
from alb_xl.solve.engines.search.engine import SearchEngine
from alb_xl.solve.engines.search.levelling import SUPPORTS, Levelling
from alb_xl.solve.goals.even_loads import evened
from alb_xl.solve.goals.goal import SecondGoal
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution

if TYPE_CHECKING:
    from alb_xl.solve.engines.milp.digits import Expression
    from alb_xl.solve.engines.milp.model import Model


class LevelLoads(SecondGoal):
    """The least spread of the loads."""

    name = "spread"

    @staticmethod
    def is_asked(question: Question) -> bool:
        return question.level

    def cost(self, solution: Solution) -> int:
        return solution.spread(self.cycle)

    @property
    def step(self) -> int:
        return 1 + self.instance.tolerance

    def least(self) -> int:
        instance = self.instance
        if instance.team:
            return instance.tolerance
        return int(instance.max_operators == 1 and instance.work % self.size > 0)

    def start(self, solution: Solution, clock: Clock) -> Solution:
        """Start from the balance without levelling, and allow no larger crews than it has.

        One station with all the operators would always be level, and no plant would build it.
        """
        start = evened(self.solver, self.instance, solution, self.size, self.cycle, clock)
        if timing := self.instance.timing:  # each side that is staffed now, stays so
            staffed = len(start.idle_times(self.cycle))
            self.instance = replace(self.instance, timing=timing._replace(needed_operators=staffed))
        elif self.instance.max_operators > 1:
            self.instance = replace(
                self.instance, max_operators=max(start.crews), fewest_stations=len(start.crews)
            )
        return start

    def objective(self, model: "Model") -> "Expression":
        return model.spread

    def within(self, instance: Instance, cost: int) -> Instance:
        return replace(instance, most_spread=cost)

    def better(self, best: Solution, rng: random.Random) -> Target:
        """Aim at a narrower window of idle times, near the present one."""
        idle, width = best.idle_times(self.cycle), self.cost(best) - 1
        mean = sum(idle) // len(idle)
        least = min(idle) + rng.choice([0, 1, 0, 1, rng.randint(-width // 4, width // 4 + 1)])
        least = max(0, min(least, mean), mean + 1 - width)
        return Target(self.instance, self.cycle, (least, least + width))

    @property
    def has_search(self) -> bool:
        return (
            self.instance is self.solver.instance
            and self.solver.engines.searches
            and self.instance.has_only(SUPPORTS)
        )

    def search(self, best: Solution, offer: Callable[[Solution], None], clock: Clock) -> int:
        solver, search = self.solver, self.solver.engines.search
        assert isinstance(search, SearchEngine)
        search.narrow_cycle(self.size, 1, self.cycle, math.inf, clock.share(1 / 5))
        highs = range(solver.findings.least_cycle(self.size), self.cycle + 1)
        levelling = Levelling(search, best, highs)
        levelling.work(offer, clock)
        return levelling.spread if levelling.is_proven else 0
