"""The frontier: the least cycle time for each number of stations."""

from dataclasses import replace
from fractions import Fraction

from alb_xl.line import Line
from alb_xl.question import Question
from alb_xl.result import Result
from alb_xl.solve.answer import prepare, to_result
from alb_xl.solve.core.clock import Clock
from alb_xl.solve.core.solution import staffed
from alb_xl.solve.heuristics.exchanges import Floor
from alb_xl.solve.questions.least_idle_time import IdleTime
from alb_xl.solve.second_goals.choosing import Finished
from alb_xl.solve.solver import EFFORTS, Study

MOST_ROWS = 60
_GRACE_SECONDS = 0.2


def frontier(
    line: Line, question: Question, clock: Clock, known: Result | None = None, around: int = 1
) -> list[Result]:
    """A Type II result for each size within a Type III question's ranges.

    The rows end where more stations cannot shorten the cycle. All rows get a little effort before
    any gets more. A known result seeds its own row. If there are too many rows, those
    nearest to it, or to the size `around`, are kept.
    """
    question = replace(question, fewest_moves=False, level=False)
    study = prepare(line, question, clock)
    ledger, sizes = study.ledger, IdleTime(study).sizes
    if known:
        _seed(study, known)
    centre = known.operators if known else around
    sizes = sizes[max(0, centre - sizes.start - MOST_ROWS // 2) :][:MOST_ROWS]
    rows = sorted(sizes, key=lambda size: abs(size - centre))
    floor = max(int(study.shortest), ledger.least_cycle(study.instance.largest_size))

    def useful(size: int) -> bool:
        plan = ledger.fastest(size - 1)
        return size == sizes.start or not plan or plan.cycle > floor

    clock.follow(lambda: f"Comparing {len(rows)} options.")
    with clock.interruptible():
        work = clock.share(0.8)
        for size in filter(useful, rows):
            if work.running():
                study.start_from_rules(size, study.longest, work)
        for effort in EFFORTS:
            for size in filter(useful, rows):
                if work.running():
                    study.minimize_cycle(size, study.longest, work, effort)
    # Checking a row takes time too, which on a very long line may not be there for all of them.
    grace, found = Clock.start(clock.left + _GRACE_SECONDS), {}
    for size in filter(useful, rows):
        if grace.running() and (row := _row(study, size, clock)):
            found[size] = row
    return [found[size] for size in sorted(found)]


def _seed(study: Study, known: Result) -> None:
    """Keep the plan, and for the two types that minimise the cycle, its proof."""
    stations = [known._balance.assignment[tasks[0].id] for tasks in study.instance.members]
    plan = staffed(study.instance, stations, study.longest)
    crews = known._balance.crews[: len(plan.crews)]
    plan = replace(plan, crews=crews)
    study.ledger.record(plan)
    at_lower_limit = known.type == 3 and plan.cycle <= study.shortest
    if known.status == "optimal" and known.type != 1 and not at_lower_limit:
        study.ledger.rule_out(known.operators, plan.cycle - 1, known._proof.by)


def _row(study: Study, size: int, clock: Clock) -> Result | None:
    plan = study.ledger.fastest(size)
    if not plan or plan.cycle > study.longest:
        return None
    floor = Floor(study.instance, plan, plan.cycle)
    floor.fill(size)
    floor.even_out(clock)
    bound = study.counted_cycle(study.ledger.least_cycle(size))
    question = replace(study.question, type=2, stations=size)
    return to_result(study, question, Finished(floor.plan), Fraction(bound))
