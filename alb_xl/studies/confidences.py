"""What confidence costs: the answer to one question at each of the usual confidences."""

from dataclasses import replace

from alb_xl.balance.balance import Balance
from alb_xl.balance.check import check
from alb_xl.balance.result import Result
from alb_xl.base.clock import Clock
from alb_xl.errors import NoBalanceError
from alb_xl.model.combinations import CONFIDENCE, takes
from alb_xl.model.line import Line, deviation_of
from alb_xl.model.question import Question
from alb_xl.solve.answer import solve

CONFIDENCES = (0.5, 0.9, 0.95, 0.99)
_GRACE_SECONDS = 1


def at_confidences(
    line: Line, question: Question, seconds: float, known: Result | None = None
) -> dict[float, Result | None]:
    """Return the answer at each confidence, or nothing if no time varies.

    None stands for no balance found. On a very long line, those with no time left are left out.
    """
    varies = any(deviation_of(line, task, question.variation) for task in line.tasks)
    if not varies or not takes(question, CONFIDENCE, line):
        return {}
    found: dict[float, Result | None] = {}
    if known and (question.confidence or not line.is_mixed):  # where a load that fits is 50%
        found[question.confidence or 0.5] = known
    rest = sorted({*CONFIDENCES} - {*found}, reverse=True)
    question = replace(question, fewest_moves=False, method="best-first")
    grace = Clock.start(seconds + _GRACE_SECONDS)
    clock = grace.share(1, at_most=seconds)
    for done, confidence in enumerate(rest):
        if not grace.left:
            break
        asked = replace(question.without_later_goals, confidence=confidence)
        surer = [result for level, result in sorted(found.items()) if result and level > confidence]
        start: Balance | None = surer[0].balance if surer else None
        start = start if start and not check(start, asked) else None
        try:
            share = clock.share(1 / (len(rest) - done))
            found[confidence] = solve(line, asked, share, start, advise=False)
        except NoBalanceError:
            found[confidence] = None
    return dict(sorted(found.items()))
