"""The fewest tasks that leave today's stations."""

import random
from dataclasses import replace
from typing import TYPE_CHECKING

from alb_xl.base.clock import Clock
from alb_xl.model.question import Question
from alb_xl.solve.engines.anneal.engine import OtherSearch, Target
from alb_xl.solve.engines.beam.moves import engine as beam
from alb_xl.solve.engines.heuristics import exchanges
from alb_xl.solve.engines.move_bounds import least_moves
from alb_xl.solve.goals.goal import SecondGoal
from alb_xl.solve.goals.near_today import near_today, suits
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution
from alb_xl.solve.station.translation import with_origins

if TYPE_CHECKING:
    from alb_xl.solve.engines.milp.digits import Expression
    from alb_xl.solve.engines.milp.model import Model


class FewestMoves(SecondGoal):
    """The least cost of moves from today's stations."""

    name = "moves"

    @staticmethod
    def is_asked(question: Question) -> bool:
        return question.fewest_moves

    def cost(self, solution: Solution) -> int:
        costs = self.instance.costs_of_moves(solution.stations) or []
        return sum(costs) if self.instance.moves_differ else len(costs)

    def least(self) -> int:
        return least_moves(self.instance, self.size, self.cycle, self.instance.moves_differ)

    def start(self, solution: Solution, clock: Clock) -> Solution:
        best = self._sent_home(solution)
        if suits(self.instance, self.size) and not self.solver.engines.wants_pulp:
            least, others = self.least(), near_today(self.instance, self.size, self.cycle, clock)
            with clock.interruptible():
                while self.cost(best) > least and (other := next(others, None)):
                    if self.instance.keeps_totals(other.stations):
                        best = min(best, self._sent_home(other), key=self.cost)
        return best

    def _sent_home(self, solution: Solution) -> Solution:
        """Return a solution of exactly this size, with tasks put back on today's stations."""
        instance = self.instance
        if not instance.has_only(exchanges.SUPPORTS):
            return solution.padded(self.size)
        if instance.renumbers:
            instance = with_origins(instance, instance.origins(solution.stations, self.size) or ())
        changing = exchanges.Exchanges(instance, solution, self.cycle)
        changing.pad(self.size)
        changing.go_home()
        return min(changing.solution, solution.padded(self.size), key=self.cost)

    def other_search(self, start: Solution) -> OtherSearch | None:
        instance = self.kept(self.cost(start))
        if not instance.has_only(beam.SUPPORTS):
            return None
        return beam.MoveSearch(instance, self.size, self.cycle)

    def special_case(self) -> "FewestMoves | None":
        """Return the goal in which every station keeps its number."""
        if not self.instance.renumbers:
            return None
        instance = with_origins(self.instance, tuple(range(1, self.size + 1)))
        windows = zip(instance.first, instance.last, strict=True)
        is_possible = all(1 <= first <= min(last, self.size) for first, last in windows)
        return replace(self, instance=instance) if is_possible else None

    def objective(self, model: "Model") -> "Expression":
        return model.moves.cost if self.instance.moves_differ else model.moves.count

    def within(self, instance: Instance, cost: int) -> Instance:
        if self.instance.moves_differ:
            return replace(instance, max_move_cost=cost)
        return replace(instance, max_moves=cost)


class NoNeedlessMoves(FewestMoves):
    """The fewest moves as the last goal.

    Under a mere cap, they only break the ties that others leave.
    """

    @staticmethod
    def is_asked(question: Question) -> bool:
        return question.rebalances and not question.fewest_moves

    def start(self, solution: Solution, clock: Clock) -> Solution:
        return super().start(solution, clock) if self.instance.most_spread is None else solution

    def better(self, best: Solution, rng: random.Random) -> Target:
        target, idle = super().better(best, rng), best.idle_times(self.cycle)
        is_level = self.instance.most_spread is not None
        return target._replace(idle=(min(idle), max(idle))) if is_level else target
