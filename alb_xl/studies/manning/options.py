"""The mannings that a supervisor chooses from, and the one that we would choose."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import even_without_numba
from alb_xl.base.quantities import counted
from alb_xl.errors import NoBalanceError
from alb_xl.model.line import Line
from alb_xl.model.operators import Operator
from alb_xl.studies.manning.changing import Changes, FewestChanges
from alb_xl.studies.manning.models import prices_of
from alb_xl.studies.manning.plan import PRECISION, Manning, OperatorLimits, Option
from alb_xl.studies.manning.planner import Planner, Wanted
from alb_xl.studies.manning.shop import Flags, Shares
from alb_xl.studies.manning.standing import StandingPlan, movers

NEARLY = 0.98  # of the output, which a calmer plan may give up
_FIRST_COUNTS = 6  # of changes, which each get a row. Beyond them the steps grow
_SECONDS_TO_SHARE_OUT = 1


@even_without_numba
def options_for(
    line: Line,
    team: Sequence[Operator] | None,
    limits: OperatorLimits,
    wanted: Wanted,
    standing: StandingPlan | None,
    accepted: float,
    clock: Clock,
) -> list[Option]:
    """Return the plans, with the one to show first.

    If the target is out of reach, a standing plan that still makes the `accepted` output stays.
    """
    if standing and not standing.is_another_style:
        planner = Planner(line, team, limits, wanted._replace(today=standing.shares))
        return _FromAStandingPlan(planner, wanted.output, standing).options(accepted, clock)
    planner = Planner(line, team, limits, wanted)
    best = _answer(planner, clock.share(0.55 if standing else 0.8))
    label = "Fewest operators" if best.target else "Most output"
    options = [Option(label, best, best.status == "optimal")]
    if standing and team and movers(best, standing):
        options[:0] = _on_their_machines(planner, best, standing, clock.share(0.7))
    return [*options, *_simplest(planner, best, clock)]


def _answer(planner: Planner, clock: Clock) -> Manning:
    """Return the plan, even if it falls short."""
    try:
        return planner.plan(clock)
    except NoBalanceError as error:
        if isinstance(error.best, Manning):
            return error.best
        raise


def _fewest(planner: Planner, free: Flags, output: float, clock: Clock) -> FewestChanges:
    """Search for the fewest tasks that are not free, with no more people than the answer has."""
    changes = Changes(planner.shop, planner.best.operators, free)
    search = FewestChanges(changes, output, planner.best)
    with clock.interruptible():
        search.work(clock)
    return search


def _simplest(planner: Planner, best: Manning, clock: Clock) -> Iterator[Option]:
    if not best.split_jobs:
        return
    output = NEARLY * (best.target or best.output_per_hour)
    search = _fewest(planner, planner.shop.rates < 0, output, clock)
    simplest = planner.other_manning(search.best or planner.best, "The simplest within 2%")
    if simplest.split_jobs < best.split_jobs:
        yield Option(simplest.heading, simplest, not search.is_open)


def _on_their_machines(
    planner: Planner, best: Manning, standing: StandingPlan, clock: Clock
) -> Iterator[Option]:
    stays = {
        person.name: {t.id: standing.stays_on_machine(person.name, t) for t in best.line.tasks}
        for person in best.team
    }
    output = best.target or NEARLY * best.output_per_hour
    search = _fewest(planner, planner.hours_of(stays) > 0, output, clock)
    heading = "On their own machines" if best.target else "On their own machines, within 2%"
    staying = planner.other_manning(search.best or planner.best, heading)
    if len(movers(staying, standing)) < len(movers(best, standing)):
        yield Option(heading, staying, not search.is_open)


class _FromAStandingPlan:
    """The plan with the fewest changes, and what each other number of changes would make."""

    def __init__(self, planner: Planner, target: float | None, standing: StandingPlan) -> None:
        assert planner.changes
        self._planner, self._changes, self._target = planner, planner.changes, target
        self._hours = planner.hours_of(standing.shares)
        self._as_it_is = Shares(planner.shop, self._hours)
        self._most = prices_of(planner.shop, planner.count).bound
        self._is_whole = self._as_it_is.keeps_the_limits(planner.count)

    def options(self, accepted: float, clock: Clock) -> list[Option]:
        options = self._main_options(accepted, clock.share(0.7))
        count = len(options[0].manning.changes)
        counts, clock = _counts_up_to(count + 2), clock.share(1, at_most=1 + count)
        return [*options, *self._by_count(options, counts, clock)]

    def _makes(self, output: float | None) -> bool:
        return self._is_whole and self._as_it_is.output * (1 + PRECISION) >= (output or math.inf)

    def _main_options(self, accepted: float, clock: Clock) -> list[Option]:
        planner, target = self._planner, self._target
        if target and self._makes(target):
            same = planner.other_manning(self._as_it_is, "Optimal, with no change")
            return [Option("As it stands", same, True), *self._leaner(self._as_it_is, clock)]
        best = _answer(planner, clock.share(0.9 if target and target <= self._most else 0.6))
        if target and not best.missed:
            near = self._nearest(planner.best, target, "", to_search=True)
            answer = replace(near, bound=best.bound, least_changes=best.least_changes)
            fewest = Option("Reaches the target", answer, answer.changes_proven)
            return [fewest, *self._leaner(planner.best, clock, answer.operators)]
        most = Option("Most output", best, best.status == "optimal")
        if self._makes(accepted):
            same = planner.other_manning(self._as_it_is, "No change")
            return [Option("As it stands", same, True), most]
        return [*self._calmer(best, clock), most]

    def _nearest(
        self, plan: Shares, output: float, heading: str, to_search: bool = False
    ) -> Manning:
        clock = Clock.start(_SECONDS_TO_SHARE_OUT)
        near = self._changes.nearest(plan, output, self._hours, to_search, clock)
        return self._planner.other_manning(near, heading)

    def _leaner(self, plan: Shares, clock: Clock, operators: int = 0) -> Iterator[Option]:
        lean = self._changes.leanest(plan, self._target or 0, clock.share(1, at_most=0.5))
        if lean.operators < (operators or plan.operators):
            manning = self._planner.other_manning(lean, "With fewer people")
            yield Option(manning.heading, manning, False)

    def _calmer(self, best: Manning, clock: Clock) -> Iterator[Option]:
        """The last few pieces an hour would cost a change for almost everyone."""
        output = NEARLY * best.output_per_hour
        search = FewestChanges(self._changes, output, self._planner.best)
        with clock.interruptible():
            search.work(clock.share(0.9))
        if search.best and (count := self._changes.of(search.best)) < len(best.changes):
            heading = f"{counted(count, 'change')}, within 2% of the most output found"
            calm = self._nearest(search.best, search.best.output, heading)
            yield Option("Within 2% of the most", calm, not search.is_open)

    def _by_count(self, main: list[Option], counts: list[int], clock: Clock) -> Iterator[Option]:
        """Yield the most output for each count, where that is more than fewer changes make."""
        known = [option.manning for option in main]
        changes, plans, proven = self._changes, dict[int, Shares | None](), set[int]()
        with clock.interruptible():
            if not changes.is_small:
                plans |= changes.best_by_changes(max(counts), self._most, clock.share(0.7))
            for count in takewhile(lambda _: clock.running(), counts):
                plan, bound = changes.proven_most(count, self._most, plans.get(count), clock)
                plans[count] = plan
                if plan and plan.output * (1 + 3 * PRECISION) >= bound:
                    proven.add(count)
        for count in counts:
            plan = plans.get(count)
            made = max((m.output_per_hour for m in known if len(m.changes) <= count), default=0)
            if plan and plan.output > 1.001 * made:
                heading = f"With {counted(count, 'change')}"
                known.append(self._nearest(plan, plan.output, heading))
                yield Option(heading, known[-1], count in proven)


def _counts_up_to(most: int) -> list[int]:
    counts = list(range(min(most, _FIRST_COUNTS) + 1))
    while (further := math.ceil(1.4 * counts[-1])) <= most:
        counts.append(further)
    return counts
