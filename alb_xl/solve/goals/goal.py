"""What every second goal provides."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from alb_xl.base.clock import Clock
from alb_xl.model.question import Question
from alb_xl.solve.engines.anneal.engine import OtherSearch, Target
from alb_xl.solve.solver import Solver
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution

if TYPE_CHECKING:
    from alb_xl.solve.engines.milp.digits import Expression
    from alb_xl.solve.engines.milp.model import Model


@dataclass
class SecondGoal:
    """A whole number to minimise among the solutions of one size and within one cycle.

    `instance` also keeps what the goals before this one have reached.
    """

    solver: Solver
    instance: Instance
    size: int
    cycle: int

    name = ""  # under which a Result looks for its proof

    @staticmethod
    def is_asked(question: Question) -> bool:
        """Say whether a question has this goal."""
        raise NotImplementedError

    def cost(self, solution: Solution) -> int:
        """Return the number to minimise."""
        raise NotImplementedError

    @property
    def step(self) -> int:
        """The least difference of two costs that is not just one of rounding."""
        return 1

    def least(self) -> int:
        """Return a bound that needs no search."""
        return 0

    def start(self, solution: Solution, clock: Clock) -> Solution:
        """Return a good first solution, from any."""
        return solution

    def objective(self, model: "Model") -> "Expression":
        """Return the cost in the integer model."""
        raise NotImplementedError

    def within(self, instance: Instance, cost: int) -> Instance:
        """Return the instance in which nothing may cost more, if an instance can say so."""
        return instance

    def kept(self, cost: int) -> Instance:
        """Return the goal's own instance, in which nothing may cost more."""
        return self.within(self.instance, cost)

    def better(self, best: Solution, rng: random.Random) -> Target:
        """Return what the local search should aim at, to beat a solution."""
        return Target(self.kept(self.cost(best) - 1), self.cycle)

    def other_search(self, start: Solution) -> OtherSearch | None:
        """Return a search of the goal's own, to take turns with the annealing."""
        return None

    def special_case(self) -> "SecondGoal | None":
        """Return the goal with less freedom, which may be easier. Its solutions serve this one."""
        return None

    @property
    def has_search(self) -> bool:
        """Whether the fast search can help the local search and the model."""
        return False

    def search(self, best: Solution, offer: Callable[[Solution], None], clock: Clock) -> int:
        """Run the goal's exact method, which offers what it finds and returns a bound.

        As a rule, that asks for a cost of one less, again and again.
        """
        least = self.least()
        while (cost := self.cost(best)) > least and clock.running():
            better, is_impossible = self.solver.engines.decide(
                self.kept(cost - 1), self.size, self.cycle, clock
            )
            if not better:
                return cost if is_impossible else least
            offer(best := better.padded(self.size))
        return least
