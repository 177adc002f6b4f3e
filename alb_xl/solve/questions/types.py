"""The three questions in one shape: work on it, the best plan so far, and the bound."""

from fractions import Fraction
from typing import NamedTuple, Protocol

from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.solution import Plan
from alb_xl.solve.questions.least_idle_time import IdleTime
from alb_xl.solve.solver import Study


class Standing(NamedTuple):
    """The best plan, and the size and cycle at which it answers the question."""

    plan: Plan
    size: int
    cycle: int


class Goal(Protocol):
    def pursue(self, clock: Clock) -> None: ...

    def standing(self) -> Standing | None: ...

    def bound(self) -> Fraction | None:
        """In operators, ticks or their product. None if it is proven that no balance exists."""


class FewestStations:
    def __init__(self, study: Study) -> None:
        self._study, self._cycle = study, study.longest
        study.ledger.record(study.todays_plan(None, self._cycle))

    def pursue(self, clock: Clock) -> None:
        self._study.minimize_size(self._cycle, self._study.instance.largest_size, clock)

    def standing(self) -> Standing | None:
        plan = self._study.ledger.smallest(self._cycle)
        return Standing(plan, plan.size, self._cycle) if plan else None

    def bound(self) -> Fraction | None:
        least = self._study.ledger.least_size(self._cycle)
        return Fraction(least) if least <= self._study.instance.largest_size else None


class ShortestCycle:
    def __init__(self, study: Study, size: int) -> None:
        self._study, self._size = study, size
        # Operators beyond this many would have nothing to do.
        self._useful = min(size, study.instance.largest_size)
        study.ledger.record(study.todays_plan(size, study.longest))

    def pursue(self, clock: Clock) -> None:
        self._study.minimize_cycle(self._useful, self._study.longest, clock)

    def standing(self) -> Standing | None:
        plan = self._study.ledger.fastest(self._size)
        return Standing(plan, self._size, plan.cycle) if plan else None

    def bound(self) -> Fraction | None:
        least = self._study.ledger.least_cycle(self._useful)
        return Fraction(least) if least <= self._study.longest else None


class LeastIdleTime:
    def __init__(self, study: Study) -> None:
        self._method, self._idle_time = study.question.method, IdleTime(study)
        today = study.todays_plan(None, study.longest)
        if today and self._method != "b":  # Method B is defined by its descent alone
            most = len(today.crews) * study.instance.max_operators
            for size in range(today.size, min(most + 1, self._idle_time.sizes.stop)):
                study.ledger.record(study.todays_plan(size, study.longest))

    def pursue(self, clock: Clock) -> None:
        self._idle_time.run(self._method, clock)

    def standing(self) -> Standing | None:
        if not (plan := self._idle_time.best()):
            return None
        choice = self._idle_time.choice_of(plan)
        return Standing(plan, choice.size, int(choice.cycle))

    def bound(self) -> Fraction | None:
        return self._idle_time.bound()


def goal_of(study: Study) -> Goal:
    question = study.question
    if question.type == 2 and question.stations:
        return ShortestCycle(study, question.stations)
    return FewestStations(study) if question.type == 1 else LeastIdleTime(study)
